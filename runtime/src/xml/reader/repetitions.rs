//! The elements that refer to an instance and have content besides. Each has been read as an instance of its own,
//! because only the whole document tells what it is.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Reader;
use super::records::leading_number;
use crate::text::excerpt;
use crate::xml::Fault;
use crate::xml::words::write_name;

#[derive(Clone, Copy)]
pub(super) struct Repetition {
    pub record: usize,
    pub target: u64,
    pub is_nil: bool,
}

impl Reader<'_, '_> {
    pub(super) fn settle_repetitions(&mut self) {
        let (mut aliases, mut adopted, mut repeated) = (FxHashMap::default(), FxHashSet::default(), Vec::new());
        for repetition @ Repetition { record, target, .. } in std::mem::take(&mut self.records.repetitions) {
            let (name, offset) = (self.records.list[record].name, self.records.list[record].offset);
            let first = *self.records.by_name.entry(target).or_insert(record);
            let shape = |index: usize| Some(self.plans.shapes.get(self.tables, self.records.list[index].shape?));
            let is_alike =
                shape(first).zip(shape(record)).is_none_or(|(it, own)| own.parts.iter().all(|&part| it.is(part)));
            let message = if first == record {
                adopted.insert(record);
                aliases.insert(name, target);
                self.records.list[record].name = target;
                "this element refers to an id that none has, so it was read as that instance"
            } else if is_alike && !adopted.contains(&first) {
                aliases.insert(name, target);
                repeated.push((repetition, first));
                continue;
            } else {
                "this element has content of its own and refers to something else; the reference was not read"
            };
            self.cursor.subject = (Some(self.records.list[record].name), None);
            self.cursor.remark(Fault::Irregular, offset, message.to_owned());
        }
        if !aliases.is_empty() {
            self.rename(&aliases);
        }
        let mut definitions = FxHashMap::default();
        for (repetition, first) in repeated {
            let defined = definitions.entry(first).or_insert_with(|| self.values_of_record(first));
            self.compare(repetition, defined);
        }
    }

    /// Where each value is in the text of all records.
    fn values_of_record(&mut self, index: usize) -> Vec<Range<usize>> {
        let (text, shape) = (self.records.list[index].text.clone(), self.records.list[index].shape);
        let record = self.records.text[text.clone()].to_owned();
        self.values_of(&record, shape).into_iter().map(|it| text.start + it.start..text.start + it.end).collect()
    }

    /// Drops content that the instance has already. Other content is kept, unless the element says that it has none.
    fn compare(&mut self, Repetition { record, target, is_nil }: Repetition, defined: &[Range<usize>]) {
        let (values, text) = (self.values_of_record(record), &self.records.text);
        let values = values.into_iter().map(|value| &text[value]).enumerate();
        let mut set = values.filter(|(_, value)| !matches!(*value, "$" | "*" | "''"));
        let other = set.find(|&(slot, value)| defined.get(slot).is_none_or(|it| text[it.clone()] != *value));
        let record = &mut self.records.list[record];
        record.is_dropped = other.is_none() || is_nil;
        let Some((_, value)) = other else { return };
        let (fault, message) = match is_nil {
            true => (Fault::Unplaced, format!("its own value {} has no place", excerpt(value))),
            false => (Fault::Irregular, format!("its own content, which differs, is kept as #{}", record.name)),
        };
        self.cursor.subject = (Some(target), None);
        self.cursor.remark(fault, record.offset, format!("this element refers to the instance, so {message}"));
    }

    fn rename(&mut self, aliases: &FxHashMap<u64, u64>) {
        let renamed = |name: u64| aliases.get(&name).copied().unwrap_or(name);
        let (records, mut text) = (&mut self.records, String::new());
        for record in &mut records.list {
            let start = text.len();
            // Every other piece is within a string.
            for (index, piece) in records.text[record.text.clone()].split_inclusive('\'').enumerate() {
                let mut parts = piece.split(|it| it == '#' && index % 2 == 0);
                text.extend(parts.next());
                for part in parts {
                    match leading_number(part.as_bytes()).filter(|(name, _)| aliases.contains_key(name)) {
                        Some((name, length)) => {
                            write_name(renamed(name), &mut text);
                            text.push_str(&part[length..]);
                        }
                        None => text.extend(["#", part]),
                    }
                }
            }
            record.text = start..text.len();
        }
        records.text = text;
        for link in &mut records.links {
            (link.name, link.owner) = (renamed(link.name), renamed(link.owner));
        }
        self.cursor.remarks.iter_mut().for_each(|remark| remark.instance = remark.instance.map(renamed));
    }
}
