//! From offsets to line numbers, worked out only as far as they are asked for.

use std::sync::{Mutex, OnceLock, PoisonError};

use super::UntypedModel;

const BLOCK_SIZE: usize = 4096;

#[derive(Default)]
pub(super) struct Lines {
    /// The byte that ends lines.
    end: OnceLock<u8>,
    /// For each of the first blocks, how many lines end in it and before it.
    totals: Mutex<Vec<u64>>,
}

impl UntypedModel {
    /// The line of an offset in the file as it was read.
    pub(crate) fn line_at(&self, offset: usize) -> Option<u64> {
        #[cfg(feature = "xml")]
        if let Some(origin) = self.xml_origin() {
            return Some(origin.line_at(offset));
        }
        let text = &self.segment.text[..self.original.length];
        let end = *self.lines.end.get_or_init(|| if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' });
        let count = |bytes: &[u8]| memchr::memchr_iter(end, bytes).count() as u64;
        let block = offset / BLOCK_SIZE;
        let within = count(text.get(block * BLOCK_SIZE..offset)?);
        let mut totals = self.lines.totals.lock().unwrap_or_else(PoisonError::into_inner);
        for bytes in text.chunks(BLOCK_SIZE).take(block).skip(totals.len()) {
            let total = totals.last().unwrap_or(&0) + count(bytes);
            totals.push(total);
        }
        Some(totals[..block].last().unwrap_or(&0) + within + 1)
    }

    /// The line on which an instance's record stood when the file was read.
    pub(crate) fn line_of(&self, index: u32) -> Option<u64> {
        match self.edits.records.get(&index) {
            Some(edit) => self.line_at(edit.original.as_ref()?.start),
            None => self.line_at(self.records.offset(index)?),
        }
    }
}
