//! Which of the faults that reading found still stand after edits.

use super::UntypedModel;
use crate::part21::{Note, Problem};
use crate::schema::ShapeId;

impl UntypedModel {
    /// What reading found in the text that the model still has: all of it, or one instance's.
    pub(crate) fn notes(&self, of: Option<u32>) -> impl Iterator<Item = &Note> {
        let exists = |index: u32| self.row(index).1.shape != ShapeId::REMOVED;
        let stands = move |note: &&Note| match (note.record, note.problem) {
            (Some(record), Problem::Duplicate(other)) => exists(record) && exists(other),
            (Some(record), _) => !self.edits.records.contains_key(&record),
            (None, _) if note.offset > self.header.end => true,
            (None, problem) => !self.header_changes().any(|(old, _)| {
                old.contains(&note.offset) || old.start == note.offset && matches!(problem, Problem::Header(_))
            }),
        };
        let as_read = self.notes[of.map_or(0, |index| self.first_note(index))..]
            .iter()
            .take_while(move |note| of.is_none() || note.record == of || note.record.is_none())
            .filter(move |note| of.is_none() || note.record == of);
        let edits = self.edits.records.range(of.map_or(0..=u32::MAX, |index| index..=index));
        as_read.filter(stands).chain(edits.flat_map(|(_, edit)| &edit.notes))
    }

    pub(super) fn first_note(&self, index: u32) -> usize {
        self.notes.partition_point(|note| note.offset < self.original_offset(index))
    }

    fn original_offset(&self, index: u32) -> usize {
        match self.edits.records.get(&index) {
            Some(edit) => edit.original.as_ref().map_or(usize::MAX, |original| original.start),
            None => self.records.offset(index).unwrap_or(usize::MAX),
        }
    }
}
