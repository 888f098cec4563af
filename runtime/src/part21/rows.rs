//! The instances of a model, by index.

use std::ops::Range;

use super::memory::reserve_large;
use super::offsets::Offsets;
use crate::schema::ShapeId;

/// Where an instance's values are on the tape, and what it is.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub first: u32,
    pub count: u32,
    pub shape: ShapeId,
}

impl Row {
    #[inline]
    pub fn positions(self) -> Range<u32> {
        self.first..self.first + self.count
    }
}

#[derive(Clone, Default)]
pub(crate) struct Records {
    names: Column,
    /// Where each record starts in the text.
    offsets: Offsets,
    pub rows: Vec<Row>,
}

impl Records {
    #[inline]
    pub fn push(&mut self, name: u64, offset: usize, row: Row) {
        self.names.push(name);
        self.offsets.push(offset);
        self.rows.push(row);
    }

    #[inline]
    pub fn name(&self, index: u32) -> Option<u64> {
        self.names.get(index as usize)
    }

    pub fn names(&self) -> impl Iterator<Item = u64> {
        self.names.low.iter().enumerate().map(|(index, &low)| self.names.widened(index, low))
    }

    /// Where the record starts in the text.
    #[inline]
    pub fn offset(&self, index: u32) -> Option<usize> {
        self.offsets.get(index)
    }

    pub fn set_offset(&mut self, index: u32, offset: usize) {
        self.offsets.set(index, offset);
    }

    /// How many records start before `offset`. They must be as read, and so in the order of the text.
    pub(super) fn before(&self, offset: usize) -> u32 {
        let (mut low, mut high) = (0, self.rows.len() as u32);
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if self.offset(middle) < Some(offset) { (middle + 1, high) } else { (low, middle) };
        }
        low
    }

    /// Adds the records of a piece whose words now start at `first_word`, and empties it.
    pub(super) fn append(&mut self, piece: &mut Self, first_word: u32) {
        self.names.append(&piece.names);
        self.offsets.append(&piece.offsets);
        self.rows.extend(piece.rows.iter().map(|row| Row { first: row.first.wrapping_add(first_word), ..*row }));
        piece.clear();
    }

    pub(super) fn clear(&mut self) {
        self.names.low.clear();
        self.names.high.clear();
        self.offsets.clear();
        self.rows.clear();
    }

    pub(super) fn reserve(&mut self, count: usize) {
        reserve_large(&mut self.names.low, count);
        self.offsets.reserve(count);
        reserve_large(&mut self.rows, count);
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.names.low.shrink_to_fit();
        self.offsets.shrink_to_fit();
        self.rows.shrink_to_fit();
    }
}

/// Numbers of 64 bits that take 32 each, as long as they fit.
#[derive(Clone, Default)]
struct Column {
    low: Vec<u32>,
    /// Ends after the last number that needs it.
    high: Vec<u32>,
}

impl Column {
    #[inline]
    fn get(&self, index: usize) -> Option<u64> {
        self.low.get(index).map(|&low| self.widened(index, low))
    }

    #[inline]
    fn widened(&self, index: usize, low: u32) -> u64 {
        self.high.get(index).map_or(0, |&high| u64::from(high) << 32) | u64::from(low)
    }

    #[inline]
    fn push(&mut self, value: u64) {
        self.low.push(value as u32);
        if value >> 32 != 0 {
            self.high.resize(self.low.len() - 1, 0);
            self.high.push((value >> 32) as u32);
        }
    }

    fn append(&mut self, other: &Self) {
        if !other.high.is_empty() {
            self.high.resize(self.low.len(), 0);
            self.high.extend_from_slice(&other.high);
        }
        self.low.extend_from_slice(&other.low);
    }
}
