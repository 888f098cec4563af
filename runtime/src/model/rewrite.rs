//! How the store takes an edited record.
//!
//! An edit writes the record's new text after the file's and reads it like any other, so there is one store and
//! one reader. Saving then swaps the old text for the new, and every other byte stays.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::UntypedModel;
use super::aggregates::OpenAggregates;
use crate::part21::{Dialect, Note, ParsedRecord, parse_record_in};
use crate::{Header, UntypedKey};

#[derive(Clone, Default)]
pub(super) struct Edits {
    pub records: BTreeMap<u32, Edit>,
    pub aggregates: OpenAggregates,
    pub removed: usize,
    /// The copy of each instance that was imported.
    pub imported: FxHashMap<UntypedKey, u32>,
    /// The header as read, once it has been replaced.
    pub old_header: Option<Header>,
    /// The bytes of text that later edits have made useless.
    garbage: usize,
}

#[derive(Clone, Default)]
pub(super) struct Edit {
    /// The record's text in the file; none if it was added.
    pub original: Option<Range<usize>>,
    /// Its text, but for open aggregates; empty if it was removed.
    pub text: Range<usize>,
    /// The faults of form that its untouched values still have.
    pub notes: Vec<Note>,
}

impl UntypedModel {
    /// Where a stored instance's present record starts.
    pub(super) fn offset_of(&self, index: u32) -> usize {
        self.records.offset(index).expect("a stored instance")
    }

    /// The record of a stored instance, as it would be saved.
    pub(super) fn current_text(&self, index: u32) -> Cow<'_, [u8]> {
        match self.edits.records.contains_key(&index) {
            true => self.edited_text(index),
            // A broken record runs up to the next, whose line it must not take with it.
            false => self.segment.text[self.offset_of(index)..self.parse(index).end].trim_ascii_end().into(),
        }
    }

    /// Gives a record text and words of its own, apart from the file's, and returns how far its text moved.
    pub(super) fn make_editable(&mut self, index: u32) -> usize {
        let before = self.offset_of(index);
        if !self.edits.records.contains_key(&index) {
            let text = self.current_text(index);
            self.rewrite(index, &[text.strip_suffix(b";").unwrap_or(&text), b";"].concat());
        }
        self.offset_of(index) - before
    }

    /// Takes a part of an edited record's text out of use, and `overhead` more bytes with it.
    pub(super) fn discard_text(&mut self, index: u32, text: Range<usize>, overhead: usize) {
        self.edits.garbage += text.len() + overhead;
        self.edits.records.entry(index).or_default().notes.retain(|note| !text.contains(&note.offset));
    }

    /// Reads an instance's record again, out of sight of the text that later edits have put after it.
    pub(super) fn parse(&self, index: u32) -> ParsedRecord {
        let end = self.edits.records.get(&index).map_or(self.original.length, |edit| edit.text.end);
        self.parse_text(&self.segment.text[..end], self.offset_of(index))
    }

    pub(super) fn parse_text(&self, text: &[u8], offset: usize) -> ParsedRecord {
        let dialect = Dialect { tables: self.tables(), shapes: &self.shapes, conventions: &self.conventions };
        let mut record = parse_record_in(dialect, text, offset);
        self.conventions.settle(&mut record.notes, text, self.segment.charset);
        record
    }

    /// Takes an instance's present record out of use.
    pub(super) fn retire(&mut self, index: u32) -> &mut Edit {
        self.computed.clear();
        self.index_references(index, false);
        let offset = self.offset_of(index);
        let original =
            (!self.edits.records.contains_key(&index)).then(|| offset..offset + self.current_text(index).len());
        self.edits.garbage += self.drop_aggregates(index);
        let edit = self.edits.records.entry(index).or_insert_with(|| Edit { original, ..Edit::default() });
        self.edits.garbage += edit.text.len();
        edit.notes.clear();
        edit
    }

    pub(super) fn rewrite(&mut self, index: u32, text: &[u8]) {
        self.retire(index);
        self.append(index, text);
        self.index_references(index, true);
        self.collect_garbage_if_due();
    }

    fn append(&mut self, index: u32, text: &[u8]) {
        let offset = self.segment.text.len();
        self.segment.text.extend_from_slice(text);
        let ParsedRecord { row, mut notes, .. } = self.read_appended(offset);
        self.records.set_offset(index, offset);
        self.census.count(index, row.shape);
        self.records.rows[index as usize] = row;
        notes.iter_mut().for_each(|note| note.record = Some(index));
        let edit = self.edits.records.entry(index).or_default();
        (edit.text, edit.notes) = (offset..offset + text.len(), notes);
    }

    /// Reads the record at the end of the text onto the end of the tape, where its row then points.
    pub(super) fn read_appended(&mut self, offset: usize) -> ParsedRecord {
        let mut record = self.parse_text(&self.segment.text, offset);
        self.names.resolve(&mut record.words, &self.segment.text);
        record.row.first += self.segment.words.len() as u32;
        self.segment.words.extend(&record.words);
        record
    }

    fn index_references(&mut self, source: u32, present: bool) {
        self.index_values(source, present);
        let mut counts: FxHashMap<_, u32> = FxHashMap::default();
        self.for_each_reference(source, |attribute, target| {
            *counts.entry((attribute, target)).or_default() += u32::from(present)
        });
        for ((attribute, target), count) in counts {
            self.inverse.set(source, attribute, target, count);
        }
    }

    /// Keeps memory in step with the model's size, however often its records are rewritten.
    pub(super) fn collect_garbage_if_due(&mut self) {
        if self.edits.garbage <= (1 << 20) + (self.segment.text.len() - self.original.length) / 2 {
            return;
        }
        let live = self.edits.records.iter().filter(|(_, edit)| !edit.text.is_empty());
        let texts: Vec<_> = live.map(|(&index, _)| (index, self.edited_text(index).into_owned())).collect();
        self.segment.text.truncate(self.original.length);
        self.segment.words.resize(self.original.words);
        self.edits.aggregates.clear();
        self.edits.garbage = 0;
        texts.into_iter().for_each(|(index, text)| self.append(index, &text));
    }
}
