//! What one page declares and says, whatever its format and layout.

mod arrangement;
mod attributes;
mod cells;
mod columns;
mod declarations;
mod declared;
mod lists;
mod mentions;
mod prose;
mod subjects;
mod tables;
mod xsd;

use std::ops::Range;
use std::path::Path;

use declarations::{Found, Shape};
pub(super) use declared::Declared;

use super::layout::{self, Block, Format, Kind};
use super::mapped::Mapped;
use super::notation::Notation;
use crate::caseless::{Caseless, NameMap};
use crate::ir::Documentation;

#[derive(Debug, Default)]
pub(super) struct Page {
    /// The page's whole declarations, one after another.
    pub express: Mapped,
    /// The name in each `SCHEMA` line, with the offset in `express` from which it applies.
    pub schemas: Vec<(Named, usize)>,
    pub faults: Vec<Fault>,
    pub subjects: Vec<Subject>,
    pub xsd: Vec<XsdType>,
}

/// The plain text of a piece of HTML.
#[cfg(feature = "views")]
pub(super) fn prose_of_html(html: &str) -> String {
    let (plain, blocks) = layout::flatten(html, Format::Html);
    let (text, mut documentation) = (prose::Text { plain: &plain, code: &[] }, Documentation::default());
    blocks.iter().flatten().for_each(|block| text.write(block, &mut documentation));
    let paragraphs = [documentation.text].into_iter().chain(documentation.history);
    paragraphs.filter(|paragraph| !paragraph.is_empty()).collect::<Vec<_>>().join("\n\n")
}

/// A name, and its offset in the page.
#[derive(Clone, Debug, Default)]
pub(super) struct Named {
    pub name: String,
    pub at: usize,
}

/// A part of a declaration.
#[derive(Debug)]
pub(super) enum Fault {
    Unterminated { keyword: &'static str, name: String, at: usize },
    Headless { keyword: &'static str, at: usize },
    Sketch { at: usize },
}

/// What a page says about one declaration.
#[derive(Debug, Default)]
pub(super) struct Subject {
    pub name: String,
    pub documentation: Documentation,
    pub members: Vec<Member>,
    pub tables: Vec<Table>,
    /// Where each table starts that has names and types, and could not be tied to the declaration.
    pub unrelated: Vec<usize>,
}

impl Subject {
    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.tables.iter().flat_map(|table| &table.groups)
    }
}

/// A table of attributes.
#[derive(Debug, Default)]
pub(super) struct Table {
    pub at: usize,
    /// From the most distant supertype down.
    pub groups: Vec<Group>,
    pub form: Form,
    /// Whether its explicit attributes may be too few, too many, or in another order than in a record.
    pub is_doubtful: bool,
    /// Whether even the order of its groups is in doubt.
    pub is_disordered: bool,
    /// Whether it is of a kind that lists every attribute, derived and inverse ones too.
    pub is_exhaustive: bool,
}

impl Table {
    pub fn rows(&self) -> impl Iterator<Item = &AttributeRow> {
        self.groups.iter().flat_map(|group| &group.rows)
    }
}

/// How a table says which entity declares an attribute.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Form {
    /// It has a row for each entity in the line of inheritance.
    #[default]
    Line,
    /// It has a column for that.
    Owners,
    /// It does not say.
    Flat,
}

/// The description of an attribute, a rule or an item.
#[derive(Debug)]
pub(super) struct Member {
    pub name: String,
    /// Whether it is listed among the attributes, which may share a name with a rule.
    pub is_attribute: bool,
    pub documentation: Documentation,
}

/// The rows of a table that one entity contributes.
#[derive(Debug, Default)]
pub(super) struct Group {
    /// None in a table that names no entity, and so is about the page's own.
    pub entity: Option<Named>,
    /// How many rows the table says there are, hidden or not.
    pub count: Option<usize>,
    pub rows: Vec<AttributeRow>,
    /// Where each row starts that is in no form that we know.
    pub unread: Vec<usize>,
    /// Whether one of those may be an explicit attribute.
    pub lacks_slot: bool,
}

impl Group {
    /// Whether these are the own rows of the page's entity, which has this name.
    pub fn is_of(&self, subject: &str) -> bool {
        self.entity.as_ref().is_none_or(|entity| entity.name.eq_ignore_ascii_case(subject))
    }

    pub fn explicit(&self) -> impl DoubleEndedIterator<Item = &AttributeRow> {
        self.rows.iter().filter(|row| row.is_explicit())
    }
}

#[derive(Debug, Default)]
pub(super) struct AttributeRow {
    pub name: Named,
    /// The position in Part 21, from 1.
    pub position: Option<usize>,
    pub ty: Notation,
    /// Whether `ty` is the type that the attribute is first declared with.
    pub is_typed: bool,
    /// Where in the page the type's last name is.
    pub base_at: usize,
    /// None where the table does not say.
    pub optional: Option<bool>,
    /// Whether it is derived, or is an inverse whose FOR the table leaves out.
    pub is_computed: bool,
    /// Whether a subtype derives it, so that a record may have `*` for it.
    pub is_starred: bool,
    pub documentation: Documentation,
}

impl AttributeRow {
    pub fn is_explicit(&self) -> bool {
        !self.is_computed && self.ty.inverse_of.is_none()
    }
}

/// The schema that a page without declarations describes.
#[derive(Clone, Copy)]
pub(super) struct Described<'a> {
    pub has: &'a dyn Fn(&str) -> bool,
    pub declared: &'a dyn Fn(&str) -> Declared,
}

/// An `xs:complexType`.
#[derive(Debug)]
pub(super) struct XsdType {
    pub name: Named,
    pub base: Option<Named>,
    pub members: Vec<XsdMember>,
}

/// An `xs:attribute` or an `xs:element`.
#[derive(Debug)]
pub(super) struct XsdMember {
    pub name: Named,
    /// Without a prefix, but for `xs:` before XSD's own.
    pub ty: Option<String>,
    pub is_element: bool,
}

impl Page {
    pub fn read(path: &Path, source: &str, described: Option<Described>) -> Page {
        let format = Format::of(&path.extension().unwrap_or_default().to_string_lossy(), source);
        let (plain, blocks) = layout::flatten(source, format);
        let is_heading = |block: &&Block| matches!(block.kind, Kind::Heading(_));
        let headings: Vec<_> = blocks.iter().flatten().filter(is_heading).map(|block| block.range.clone()).collect();
        let found = declarations::find(&plain.text, &headings);
        let (xsd, mut code) = xsd::read(&plain);
        code.extend(found.iter().map(|found| found.range.clone()));
        let code = merged(code);
        let blocks = blocks.unwrap_or_else(|| layout::copied_blocks(&plain.text, &code));

        let declared: NameMap<_> = found.iter().filter(|f| f.declares()).map(|f| (Caseless(f.name), f)).collect();
        let is_subject = |name: &str| match declared.is_empty() {
            true => described.is_some_and(|schema| (schema.has)(name)),
            false => declared.contains_key(&Caseless(name)),
        };
        let declaration = |name: &str| match declared.get(&Caseless(name)) {
            Some(found) => Declared::parse(&plain.text[found.range.clone()]),
            None => described.map(|schema| (schema.declared)(name)).unwrap_or_default(),
        };
        let text = prose::Text { plain: &plain, code: &code };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let subjects = subjects::Walker::new(text, format, &found, &is_subject, &declaration).walk(&blocks, &stem);

        let mut page = Page { subjects, xsd, ..Page::default() };
        for found in &found {
            page.add(found, &plain, (format == Format::Markdown).then_some(source));
        }
        page
    }

    fn add(&mut self, found: &Found, plain: &Mapped, markdown: Option<&str>) {
        let (keyword, at) = (found.keyword, plain.origin(found.range.start));
        match found.shape {
            Shape::Whole | Shape::Interface => {
                let written = markdown.and_then(|source| source.get(at..=plain.origin(found.range.end - 1)));
                match written.filter(|written| is_unmarked(written, &plain.text[found.range.clone()])) {
                    Some(written) => self.express.push(written, at),
                    None => self.express.push_from(plain, found.range.clone()),
                }
                // A blank line keeps a remark from being read as the next declaration's.
                self.express.text.push_str("\n\n");
            }
            Shape::Unterminated => self.faults.push(Fault::Unterminated { keyword, name: found.name.to_owned(), at }),
            Shape::Headless => self.faults.push(Fault::Headless { keyword, at }),
            Shape::Sketch => self.faults.push(Fault::Sketch { at }),
            Shape::SchemaHead => {
                self.schemas.push((Named { name: found.name.to_owned(), at }, self.express.text.len()))
            }
            Shape::Outline | Shape::SchemaEnd => {}
        }
    }
}

/// Whether EXPRESS was pasted into Markdown as it is. Rendering would then take `a*b*c` for
/// emphasis, so what is written counts.
fn is_unmarked(written: &str, rendered: &str) -> bool {
    const MARKUP: [&str; 11] = ["](", "\\[", "\\_", "\\\\", "\\*", "\\<", "&lt;", "&nbsp;", "</", "<br", "`"];
    let is_emphasis = |word: &str| word.starts_with('_') || word.contains("**") && word.matches("**").count() > 1;
    let is_quoted = |line: &str| line.trim_start().starts_with('>') && !rendered.contains("\n>");
    written.split_whitespace().next() == rendered.split_whitespace().next()
        && written.split_whitespace().next_back() == rendered.split_whitespace().next_back()
        && !MARKUP.iter().any(|markup| written.contains(markup))
        && !written.split_whitespace().any(is_emphasis)
        && !written.lines().find(|line| line.trim_start().starts_with('>')).is_some_and(is_quoted)
}

/// `ranges` in order, with those that overlap joined.
fn merged(mut ranges: Vec<Range<usize>>) -> Vec<Range<usize>> {
    ranges.sort_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        kept.end = if overlaps { kept.end.max(next.end) } else { kept.end };
        overlaps
    });
    ranges
}
