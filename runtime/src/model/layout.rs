//! The order of attributes that a file was written with.
//!
//! Part 21 gives values by position, so a file cannot otherwise tell that two attributes of one type have changed
//! places since. The order stands in a comment at the end of the header, which other readers pass over.

use std::collections::BTreeMap;
use std::ops::Range;

use memchr::memmem::find;
use rustc_hash::FxHashMap;

use super::UntypedModel;
use crate::schema::{Shape, ShapeId, Tables};
use crate::text::some_of;
use crate::{Header, Severity};

const START: &str = "/* EXPRESS layout";
pub(crate) const END_OF_FILE: &str = "ENDSEC;\nEND-ISO-10303-21;\n";

/// The names of the attributes of each kind of record, by its keywords.
pub(crate) type Lines = BTreeMap<String, Vec<String>>;

#[derive(Clone, Default)]
pub(crate) struct Layout {
    /// The comment in the file as it was read.
    place: Option<Range<usize>>,
    lines: Lines,
    /// For each shape whose line is not the schema's or the start of it, which slots hold another attribute's value.
    differing: FxHashMap<ShapeId, Vec<bool>>,
}

impl Layout {
    #[inline]
    pub fn agrees(&self) -> bool {
        self.differing.is_empty()
    }

    #[cfg(feature = "migrate")]
    pub fn is_recorded(&self) -> bool {
        self.place.is_some()
    }

    #[cfg(feature = "migrate")]
    pub fn differs(&self, shape: ShapeId) -> bool {
        self.differing.contains_key(&shape)
    }

    /// Which slots of a shape hold another attribute's value, if any does.
    pub fn misplaced(&self, shape: ShapeId) -> Option<&[bool]> {
        self.differing.get(&shape).map(Vec::as_slice).filter(|slots| slots.contains(&true))
    }
}

impl Tables {
    /// A new file up to its first record. It has no layout if the schema is a published one, which never changes.
    pub(crate) fn start_of_file(&self, header: &Header, lines: &Lines) -> String {
        let layout = if self.published || self.partial { String::new() } else { comment(lines) + "\n" };
        format!("ISO-10303-21;\nHEADER;\n{}\n{layout}ENDSEC;\nDATA;\n", header.records().join("\n"))
    }

    pub(crate) fn layout_line(&self, shape: &Shape) -> (String, Vec<String>) {
        let keywords: Vec<_> = shape.parts.iter().map(|&part| &*self[part].keyword).collect();
        (keywords.join("+"), shape.slots.iter().map(|slot| self[slot.origin].name.to_string()).collect())
    }
}

fn comment(lines: &Lines) -> String {
    let lines: String = lines.iter().map(|(keyword, names)| format!("\n{keyword}({})", names.join(","))).collect();
    format!("{START}{lines} */")
}

fn parse(content: &[u8]) -> Lines {
    let is_kept = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_+(),".contains(byte);
    let content: String = content.iter().filter(is_kept).map(|&byte| char::from(byte)).collect();
    let lines = content.split(')').filter_map(|line| line.split_once('('));
    lines.map(|(keyword, names)| (keyword.into(), names.split_terminator(',').map(String::from).collect())).collect()
}

/// None if `declared` only adds names at the end. Another name in the same place may be a renaming, unless the number
/// of attributes has changed or one of the two names stands elsewhere.
pub(super) fn compare(recorded: &[String], declared: &[String]) -> Option<Vec<bool>> {
    let has = |names: &[String], name: &str| names.iter().any(|it| it.eq_ignore_ascii_case(name));
    let mut pairs = recorded.iter().zip(declared);
    if recorded.len() <= declared.len() && pairs.all(|(old, new)| old.eq_ignore_ascii_case(new)) {
        return None;
    }
    let is_misplaced = |(position, new): (usize, &String)| match recorded.get(position) {
        Some(old) if old.eq_ignore_ascii_case(new) => false,
        Some(old) if recorded.len() == declared.len() => has(declared, old) || has(recorded, new),
        _ => true,
    };
    Some(declared.iter().enumerate().map(is_misplaced).collect())
}

impl UntypedModel {
    pub(super) fn read_layout(&self) -> Layout {
        let (text, after) = (&self.segment.text[..self.header.end], self.header.records[2].end);
        let place = text.get(after..).and_then(|rest| {
            let start = after + find(rest, START.as_bytes())?;
            Some(start..start + find(&text[start..], b"*/")? + 2)
        });
        let Some(place) = place else { return Layout::default() };
        let lines = parse(&text[place.start + START.len()..place.end]);
        let differing = self.census.shapes().iter().filter_map(|&id| {
            let (keywords, declared) = self.tables().layout_line(self.shape(id));
            Some((id, compare(lines.get(&keywords)?, &declared)?))
        });
        Layout { differing: differing.collect(), place: Some(place), lines }
    }

    /// The comment, and what to save in its place once records have been edited.
    pub(super) fn layout_change(&self) -> Option<(Range<usize>, String)> {
        let place = self.layout.place.clone().filter(|_| !self.edits.records.is_empty())?;
        let mut lines = self.layout.lines.clone();
        let agreeing = self.census.shapes().iter().filter(|id| !self.layout.differing.contains_key(id));
        lines.extend(agreeing.map(|&id| self.tables().layout_line(self.shape(id))));
        Some((place, comment(&lines)))
    }

    /// How the file and the schema differ on a shape.
    pub(crate) fn describe_layout(&self, id: ShapeId) -> String {
        let (keywords, declared) = self.tables().layout_line(self.shape(id));
        let recorded = self.layout.lines.get(&keywords).map_or(&[][..], Vec::as_slice);
        let same = recorded.iter().zip(&declared).take_while(|(old, new)| old.eq_ignore_ascii_case(new)).count();
        let [recorded, declared] = [recorded, &declared].map(|names| {
            let rest = &names[same.saturating_sub(1)..];
            format!("{}{}", if same > 1 { "…, " } else { "" }, some_of(rest.iter().cloned(), rest.len()))
        });
        let name = &self.shape(id).name;
        format!("the file was written for {name}({recorded}), and the schema has {name}({declared}); migrate the file")
    }

    /// A message for each shape on which the file and the schema differ, with its offset.
    pub(crate) fn layout_faults(&self) -> impl Iterator<Item = (Severity, usize, String)> {
        let offset = self.layout.place.as_ref().map_or(0, |place| place.start);
        let differing = self.census.shapes().iter().filter(|id| self.layout.differing.contains_key(id));
        differing.map(move |&id| {
            let severity = if self.layout.misplaced(id).is_some() { Severity::Error } else { Severity::Warning };
            (severity, offset, self.describe_layout(id))
        })
    }

    /// Why no record of this shape can be written: the file's other records of it have another layout.
    pub(super) fn layout_conflict(&self, shape: &Shape) -> Option<String> {
        let is_it = |id: &&ShapeId| std::ptr::eq(self.shape(**id), shape) && self.layout.misplaced(**id).is_some();
        self.layout.differing.keys().find(is_it).map(|&id| self.describe_layout(id))
    }
}
