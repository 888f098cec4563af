//! From offsets to line numbers, worked out only when a finding needs one.

use std::sync::OnceLock;

use super::UntypedModel;

const BLOCK_SIZE: usize = 4096;

/// The byte that ends lines, and how many of them come before each block.
#[derive(Clone, Default)]
pub(super) struct Lines(OnceLock<(u8, Vec<u64>)>);

impl UntypedModel {
    /// The line of an offset in the file as it was read.
    pub(crate) fn line_at(&self, offset: usize) -> Option<u64> {
        #[cfg(feature = "xml")]
        if let Some(origin) = self.xml_origin() {
            return Some(origin.line_at(offset));
        }
        let text = &self.segment.text[..self.original.length];
        let count = |end: u8, bytes: &[u8]| memchr::memchr_iter(end, bytes).count() as u64;
        let (end, before) = self.lines.0.get_or_init(|| {
            let end = if memchr::memchr(b'\n', text).is_some() { b'\n' } else { b'\r' };
            let after = text.chunks(BLOCK_SIZE).scan(0, |total, block| {
                *total += count(end, block);
                Some(*total)
            });
            (end, std::iter::once(0).chain(after).collect())
        });
        let block = offset / BLOCK_SIZE;
        let within = count(*end, text.get(block * BLOCK_SIZE..offset)?);
        Some(before[block] + within + 1)
    }

    /// The line on which an instance's record stood when the file was read.
    pub(crate) fn line_of(&self, index: u32) -> Option<u64> {
        match self.edits.records.get(&index) {
            Some(edit) => self.line_at(edit.original.as_ref()?.start),
            None => self.line_at(self.records.offset(index)?),
        }
    }
}
