//! From a document's elements to Part 21 records.
//!
//! The reader goes by an attribute's type and by what it meets, not by the form that the mapping gives. So it takes
//! IFC4's layout, the older one in which every value is an element, and the mixtures that producers write.

mod aggregates;
mod instances;
mod records;
mod repetitions;
mod values;

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::cursor::{Cursor, Tag};
use super::document::{is_container, is_preamble};
use super::{COMPLEX, Fault, Layout, Origin, Plans, Remark, UNTYPED, header};
use crate::schema::{AttributeId, EntityId, Leaf, Shapes, Tables, TypeId};
use crate::text::excerpt;
use crate::{Error, ErrorKind, Header, Result};
use records::Records;

pub(super) const END_OF_TEXT: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

pub(super) fn start_of_text(header: &Header) -> String {
    format!("ISO-10303-21;\nHEADER;\n{}\nENDSEC;\nDATA;\n", header.records_as_they_are().join("\n"))
}

struct Reader<'x, 's> {
    cursor: Cursor<'x>,
    tables: &'s Tables,
    layout: &'s Layout<'s>,
    plans: Plans<'s>,
    declarations: FxHashMap<String, Leaf>,
    /// The entity that a declared type and the names of some attributes imply.
    implied: FxHashMap<(TypeId, String), Option<EntityId>>,
    /// Whether an attribute's element always holds its instance, and never is it.
    is_older: bool,
    header: Header,
    records: Records<'x>,
    /// The values of the instances that are still open, the innermost last. The next three point into it.
    out: String,
    slots: Vec<Range<usize>>,
    /// The values of the elements that give an attribute once more, each with its position.
    repeats: Vec<(usize, Range<usize>)>,
    items: Vec<aggregates::Item<'x>>,
    /// Within an inverse's element: the attribute that refers, and the instance that it refers to.
    inverse: Option<(AttributeId, u64)>,
}

pub(super) fn translate(
    document: &str,
    layout: &Layout<'_>,
    schemas: Vec<String>,
    mut remarks: Vec<Remark>,
) -> Result<(Vec<u8>, Origin)> {
    let shapes = Shapes::default();
    let mut reader = Reader {
        cursor: Cursor::new(document),
        tables: layout.tables,
        layout,
        plans: Plans::new(&shapes),
        declarations: layout.declarations(),
        implied: FxHashMap::default(),
        is_older: false,
        header: header::blank(),
        records: Records::new(document),
        out: String::new(),
        slots: Vec::new(),
        repeats: Vec::new(),
        items: Vec::new(),
        inverse: None,
    };
    let Some(root) = reader.cursor.next_child() else {
        return Err(Error::new(ErrorKind::Format, "this starts as XML, but has no element that can be read"));
    };
    reader.is_older = root.name == "iso_10303_28";
    reader.children(Some(root), true);
    // The XML of a schema that is not configured has a root of another name.
    let is_model = is_container(&root) || root.name.eq_ignore_ascii_case(layout.root) || reader.records.has_known();
    if !is_model {
        let (root, schema) = (excerpt(root.name), &layout.tables.name);
        return Err(Error::new(ErrorKind::Format, format!("this is XML, but <{root}> holds no instance of {schema}")));
    }
    let header = header::exact(&reader.cursor, &reader.header).unwrap_or_else(|| reader.header.filled());
    let header = Header { schemas, ..header };
    let (text, mut lines) = reader.assemble(start_of_text(&header));
    remarks.append(&mut reader.cursor.remarks);
    remarks.sort_by_key(|remark| remark.place);
    to_lines(document, lines.iter_mut().map(|(_, place)| place));
    to_lines(document, remarks.iter_mut().filter_map(|remark| remark.place.as_mut()));
    Ok((text.into_bytes(), Origin { lines, remarks, has_other_namespace: false }))
}

/// Turns ascending offsets into lines.
fn to_lines<'a>(document: &str, places: impl Iterator<Item = &'a mut u64>) {
    let text = document.as_bytes();
    let end = if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' };
    let (mut counted, mut line) = (0, 1);
    for place in places {
        let offset = (*place as usize).clamp(counted, text.len());
        line += memchr::memchr_iter(end, &text[counted..offset]).count() as u64;
        (counted, *place) = (offset, line);
    }
}

/// Instances nest as deep as a document likes, so the stack grows as needed.
fn with_stack<R>(work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(128 << 10, 4 << 20, work)
}

impl<'x> Reader<'x, '_> {
    fn declaration(&self, name: &str) -> Option<Leaf> {
        self.declarations.get(name).or_else(|| self.declarations.get(&name.to_ascii_lowercase())).copied()
    }

    fn entity(&self, name: &str) -> Option<EntityId> {
        if let Some(Leaf::Entity(entity)) = self.declaration(name) { Some(entity) } else { None }
    }

    /// Reads `first` and its siblings, which are no instance's.
    fn children(&mut self, first: Option<Tag<'x>>, are_roots: bool) {
        let mut next = first;
        while let Some(tag) = next {
            with_stack(|| self.child(tag, are_roots));
            next = self.cursor.next_child();
            if let Some(tag) = next.filter(|_| are_roots) {
                let message = format!("XML has one root element, but <{}> is another, and was read", excerpt(tag.name));
                self.cursor.remark(Fault::Irregular, tag.offset, message);
            }
        }
    }

    fn child(&mut self, tag: Tag<'x>, is_root: bool) {
        if header::is_header(&tag) {
            return header::read(&mut self.cursor, tag, &mut self.header);
        }
        let is_frame = is_container(&tag) || is_preamble(&tag) || tag.name == self.layout.root;
        let element = self.cursor.open(tag);
        let entity = self.entity(tag.name).filter(|_| !is_frame);
        let has_identity = element.id.is_some() || element.type_name.is_some() || !self.cursor.attributes.is_empty();
        if is_preamble(&tag) {
            self.cursor.skip(&element);
        } else if entity.is_some() || matches!(tag.name, COMPLEX | UNTYPED) || has_identity && !is_frame && !is_root {
            let reference = element.reference.clone();
            let name = self.instance(element, entity, None);
            self.records.loose.extend(reference.map(|id| (id, name, tag.offset)));
        } else {
            if !is_frame && !is_root {
                let message = format!(
                    "<{}> is no entity of {}, and was taken for a wrapper",
                    excerpt(tag.name),
                    self.tables.name
                );
                self.cursor.remark(Fault::Irregular, tag.offset, message);
            }
            self.cursor.no_text(&element.text, element.offset);
            self.children(element.first_child, false);
        }
    }
}
