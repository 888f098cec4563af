//! The records that have been read, their names, and joining them into one text.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::repetitions::Repetition;
use super::{END_OF_TEXT, Reader};
use crate::schema::{AttributeId, ShapeId, TypeKind};
use crate::text::excerpt;
use crate::xml::Fault;
use crate::xml::words::{values_at, write_name};

pub(super) struct Records<'x> {
    /// Each record without its name, in the order in which their elements end.
    pub text: String,
    /// How much of `text` belongs to finished records.
    finished: usize,
    /// In the order in which their elements start.
    pub list: Vec<Record>,
    pub by_name: FxHashMap<u64, usize>,
    /// `i12` is `#12`. Other ids, and elements with none, get the names above this one.
    largest_written: u64,
    last_given: u64,
    /// Each of the other ids, with its name and where it first stands.
    given: FxHashMap<Cow<'x, str>, (u64, usize)>,
    /// The references that are no attribute's value, which validation never sees: each id, its name and its place.
    pub loose: Vec<(Cow<'x, str>, u64, usize)>,
    pub links: Vec<Link>,
    pub repetitions: Vec<Repetition>,
}

pub(super) struct Record {
    pub name: u64,
    pub offset: usize,
    pub text: Range<usize>,
    pub shape: Option<ShapeId>,
    /// It only repeats another.
    pub is_dropped: bool,
}

/// The instance `name` stands in an inverse of `owner`, so its `attribute` refers to that.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub name: u64,
    pub attribute: AttributeId,
    pub owner: u64,
    pub rank: Option<u32>,
    pub offset: usize,
}

/// The number that `text` starts with, if it could be a name, and its length.
pub(super) fn leading_number(text: &[u8]) -> Option<(u64, usize)> {
    let digits = &text[..text.iter().take(19).take_while(|byte| byte.is_ascii_digit()).count()];
    let number = || digits.iter().fold(0, |number, digit| 10 * number + u64::from(digit - b'0'));
    (matches!(digits, [b'1'..=b'9', ..]) && digits.len() < 19).then(|| (number(), digits.len()))
}

impl<'x> Records<'x> {
    pub fn new(document: &str) -> Self {
        let text = document.as_bytes();
        let starts = [b"\"i", b"'i", b"#i"].into_iter().flat_map(|quote| memchr::memmem::find_iter(text, quote));
        let numbers = starts.filter_map(|start| {
            let (number, length) = leading_number(&text[start + 2..])?;
            matches!(text.get(start + 2 + length), Some(b'"' | b'\'')).then_some(number)
        });
        let largest_written = numbers.max().unwrap_or(0);
        let (text, list, by_name, given, links, repetitions) = Default::default();
        Self {
            text,
            finished: 0,
            list,
            by_name,
            largest_written,
            last_given: largest_written,
            given,
            loose: Vec::new(),
            links,
            repetitions,
        }
    }

    pub fn has_known(&self) -> bool {
        self.list.iter().any(|record| record.shape.is_some())
    }

    /// The name for an `id`, a `ref` or an `href`.
    pub fn name_of(&mut self, id: Cow<'x, str>, offset: usize) -> u64 {
        match id {
            Cow::Borrowed(id) => self.name(Cow::Borrowed(id.strip_prefix('#').unwrap_or(id)), offset),
            Cow::Owned(id) => self.name_of_text(&id, offset),
        }
    }

    pub fn name_of_text(&mut self, id: &str, offset: usize) -> u64 {
        self.name(Cow::Owned(id.strip_prefix('#').unwrap_or(id).to_owned()), offset)
    }

    fn name(&mut self, id: Cow<'x, str>, offset: usize) -> u64 {
        match id.as_bytes().strip_prefix(b"i").and_then(leading_number) {
            Some((number, length)) if length + 1 == id.len() && number <= self.largest_written => number,
            _ => {
                let last = &mut self.last_given;
                self.given.entry(id).or_insert_with(|| (next(last), offset)).0
            }
        }
    }

    /// Makes room for a record. Returns its index, its name, and whether its `id` was taken.
    pub fn start(&mut self, id: Option<Cow<'x, str>>, offset: usize) -> (usize, u64, bool) {
        let index = self.list.len();
        let mut name = id.map(|id| self.name_of(id, offset)).unwrap_or_else(|| next(&mut self.last_given));
        let is_duplicate = *self.by_name.entry(name).or_insert(index) != index;
        if is_duplicate {
            name = next(&mut self.last_given);
            self.by_name.insert(name, index);
        }
        self.list.push(Record { name, offset, text: 0..0, shape: None, is_dropped: false });
        (index, name, is_duplicate)
    }

    /// Gives a record what has been added to `text` since the last one.
    pub fn finish(&mut self, index: usize, shape: Option<ShapeId>) {
        let record = &mut self.list[index];
        (record.text, record.shape, self.finished) = (self.finished..self.text.len(), shape, self.text.len());
    }
}

fn next(last: &mut u64) -> u64 {
    *last += 1;
    *last
}

impl Reader<'_, '_> {
    /// Adds the records to the start of a Part 21 text. Returns it, and each record's offset in it and in the document.
    pub(super) fn assemble(&mut self, mut out: String) -> (String, Vec<(usize, u64)>) {
        self.settle_repetitions();
        self.explain_undefined();
        let mut links = Vec::with_capacity(self.records.links.len());
        for link in std::mem::take(&mut self.records.links) {
            match self.records.by_name.get(&link.name) {
                Some(&index) => links.push((index, link)),
                None => self.unlinked(&link, "is not in the file"),
            }
        }
        links.sort_by_key(|(index, link)| (*index, link.attribute, link.rank));
        let mut links = links.chunk_by(|a, b| a.0 == b.0).peekable();

        out.reserve(self.records.text.len() + 12 * self.records.list.len() + END_OF_TEXT.len());
        let mut offsets = Vec::with_capacity(self.records.list.len());
        for index in 0..self.records.list.len() {
            let record = &self.records.list[index];
            if record.is_dropped {
                continue;
            }
            offsets.push((out.len(), record.offset as u64));
            write_name(record.name, &mut out);
            out.push('=');
            let start = out.len();
            out.push_str(&self.records.text[record.text.clone()]);
            let shape = record.shape;
            let own = links.next_if(|links| links[0].0 == index).unwrap_or_default();
            for links in own.chunk_by(|a, b| a.1.attribute == b.1.attribute) {
                self.apply(links, shape, start, &mut out);
            }
            out.push_str(";\n");
        }
        out.push_str(END_OF_TEXT);
        (out, offsets)
    }

    pub(super) fn values_of(&mut self, record: &str, shape: Option<ShapeId>) -> Vec<Range<usize>> {
        let is_complex = shape.is_some_and(|shape| self.plans.get(self.layout, shape).is_complex);
        values_at(record, 1 + usize::from(is_complex)).unwrap_or_default()
    }

    /// Validation will report these by names that the document does not have.
    fn explain_undefined(&mut self) {
        self.cursor.subject = (None, None);
        let undefined = self.records.given.iter().filter(|(_, (name, _))| !self.records.by_name.contains_key(name));
        let mut undefined: Vec<_> = undefined.collect();
        undefined.sort_by_key(|(_, (name, _))| name);
        for (id, &(name, offset)) in undefined {
            let message = format!("no element has the id `{}`; references to it are to #{name}", excerpt(id));
            self.cursor.remark(Fault::Irregular, offset, message);
        }
        for &(ref id, name, offset) in &self.records.loose {
            if name <= self.records.largest_written && !self.records.by_name.contains_key(&name) {
                let message = format!("this element only refers to `{}`, which no element defines", excerpt(id));
                self.cursor.remark(Fault::Irregular, offset, message);
            }
        }
    }

    /// Puts the owners into one attribute of the record that `out` holds from `start` on.
    fn apply(&mut self, links: &[(usize, Link)], shape: Option<ShapeId>, start: usize, out: &mut String) {
        let attribute = links[0].1.attribute;
        let slots = shape.map_or(&[][..], |shape| &self.plans.shapes.get(self.tables, shape).slots);
        let slot = slots.iter().position(|slot| slot.origin == attribute && !slot.derived);
        let values = self.values_of(&out[start..], shape);
        let Some(range) = slot.and_then(|slot| values.get(slot)).map(|it| start + it.start..start + it.end) else {
            return links.iter().for_each(|(_, link)| self.unlinked(link, "has no such attribute"));
        };
        let mut value = out[range.clone()].to_owned();
        let mut present: FxHashSet<_> =
            value.split('#').skip(1).filter_map(|rest| Some(leading_number(rest.as_bytes())?.0)).collect();
        if value == "$" && matches!(self.tables[self.tables[attribute].ty].kind, TypeKind::Aggregate(_)) {
            value = "()".to_owned();
        }
        for (_, link) in links.iter().filter(|(_, link)| present.insert(link.owner)) {
            if value.starts_with('(') {
                value.pop();
                value.push_str(if value.len() == 1 { "" } else { "," });
                write_name(link.owner, &mut value);
                value.push(')');
            } else if value == "$" {
                value = format!("#{}", link.owner);
            } else {
                self.unlinked(link, &format!("has {} there", excerpt(&value)));
            }
        }
        out.replace_range(range, &value);
    }

    fn unlinked(&mut self, link: &Link, reason: &str) {
        let (name, attribute) = (link.name, &self.tables[link.attribute].name);
        self.cursor.subject = (Some(link.owner), None);
        let message = format!("an inverse says that the {attribute} of #{name} refers to this, but #{name} {reason}");
        self.cursor.remark(Fault::Unplaced, link.offset, message);
    }
}
