//! Where each record starts in the text, in little more than 16 bits.

use rustc_hash::FxHashMap;

use super::memory::reserve_large;

/// Records follow one another, so a thousand of them share all but the low bits of their offsets.
#[derive(Clone, Default)]
pub(super) struct Offsets {
    low: Vec<u16>,
    /// Each record at which the high bits change, and what they are from there on.
    high: Vec<(u32, usize)>,
    /// The records that edits have moved.
    moved: FxHashMap<u32, usize>,
}

impl Offsets {
    #[inline]
    pub fn push(&mut self, offset: usize) {
        if self.high.last().is_none_or(|&(_, high)| high != offset >> u16::BITS) {
            self.high.push((self.low.len() as u32, offset >> u16::BITS));
        }
        self.low.push(offset as u16);
    }

    #[inline]
    pub fn get(&self, index: u32) -> Option<usize> {
        let low = *self.low.get(index as usize)?;
        let as_pushed =
            || self.high[self.high.partition_point(|it| it.0 <= index) - 1].1 << u16::BITS | usize::from(low);
        Some(self.moved.get(&index).copied().unwrap_or_else(as_pushed))
    }

    pub fn set(&mut self, index: u32, offset: usize) {
        // A new record gets its text just after its row.
        if index as usize + 1 == self.low.len() {
            self.low.pop();
            self.high.pop_if(|it| it.0 == index);
            self.moved.remove(&index);
            self.push(offset);
        } else {
            self.moved.insert(index, offset);
        }
    }

    /// Adds those of a piece that has just been read.
    pub fn append(&mut self, piece: &Self) {
        let first = self.low.len() as u32;
        self.high.extend(piece.high.iter().map(|&(index, high)| (index.wrapping_add(first), high)));
        self.low.extend_from_slice(&piece.low);
    }

    pub fn clear(&mut self) {
        self.low.clear();
        self.high.clear();
        self.moved.clear();
    }

    pub fn reserve(&mut self, count: usize) {
        reserve_large(&mut self.low, count);
    }

    pub fn shrink_to_fit(&mut self) {
        self.low.shrink_to_fit();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_come_back_as_they_were_pushed_appended_and_set() {
        let mut plain = vec![0, 65_535, 65_536, 65_537, 400_000, usize::MAX / 2, 3];
        let [mut offsets, mut piece] = [(); 2].map(|()| Offsets::default());
        plain[..3].iter().for_each(|&it| offsets.push(it));
        plain[3..].iter().for_each(|&it| piece.push(it));
        offsets.append(&piece);
        for (index, offset) in [(6, 1 << 20), (2, 7), (6, usize::MAX / 2 + 1), (0, 1 << 30), (2, 70_000), (6, 5)] {
            offsets.set(index, offset);
            plain[index as usize] = offset;
            assert_eq!((0..).map_while(|it| offsets.get(it)).collect::<Vec<_>>(), plain);
        }
    }
}
