//! A model's words, nearly all in 32 bits each. After the file itself, they are what takes most memory.
//!
//! A short word has its tag, a bit that says whether it is wide, and 27 bits. Those hold a number as it is, a list's
//! distance above its length, or a token's place above its length. That place is the low bits of the token's offset,
//! and each block of words has a base that gives the others. A word that does not fit is wide, and is kept whole beside the tape.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::memory::reserve_large;
use super::word::{LENGTH_BITS, TAG_BITS};
use super::{Tag, Word};
use crate::parallel;
use crate::schema::TypeId;

const WIDE: u32 = 1 << TAG_BITS;
const PAYLOAD_SHIFT: u32 = TAG_BITS + 1;
const PAYLOAD_BITS: u32 = u32::BITS - PAYLOAD_SHIFT;
/// How many of those bits a token's length takes, a list's length, and a typed value's type.
const TOKEN_LENGTH_BITS: u32 = 9;
const LIST_LENGTH_BITS: u32 = 8;
const TYPE_BITS: u32 = 13;
/// How far after its block's base a token may start.
const REACH: u64 = 1 << (PAYLOAD_BITS - TOKEN_LENGTH_BITS);
/// How many words share a base.
const BLOCK: usize = 128;
/// The base of a block that has no token yet.
const NO_BASE: u64 = u64::MAX;

/// A bit for each tag whose payload is a plain number.
const NUMBERS: u32 = 1 << Tag::Unset as u32
    | 1 << Tag::Star as u32
    | 1 << Tag::Integer as u32
    | 1 << Tag::Item as u32
    | 1 << Tag::Reference as u32
    | 1 << Tag::Name as u32;

#[derive(Clone, Default)]
pub(crate) struct Tape {
    short: Vec<Short>,
    bases: Vec<u64>,
    /// By position.
    wide: FxHashMap<u32, Word>,
    /// How many words only fill up a block.
    padding: usize,
    /// Room for a [`Run`], kept from one to the next.
    open: Vec<Short>,
    nests: Vec<(u32, Word)>,
}

/// A word as the tape holds it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Short(u32);

impl Short {
    const UNSET: Self = Self(Tag::Unset as u32);

    /// The word in 32 bits, or only its tag if it is wide. The first token of a block sets its base.
    #[inline(always)]
    fn of(word: Word, base: &mut u64) -> Self {
        let tag = word.0 as u32 % WIDE;
        let (high, low, low_bits) = if NUMBERS >> tag & 1 == 1 {
            (word.payload(), 0, 0)
        } else if word.is(Tag::List) || word.is(Tag::Typed) {
            return Self::of_nest(word);
        } else if word.is(Tag::WideName) {
            // `resolve` looks for these among the wide words.
            return Self(WIDE | tag);
        } else {
            let start = word.payload() >> LENGTH_BITS;
            if *base == NO_BASE {
                // It lies halfway, because a record's first tokens come after those of its lists.
                *base = start.saturating_sub(REACH / 2);
            }
            (
                if start.wrapping_sub(*base) < REACH { start % REACH } else { REACH },
                word.length() as u64,
                TOKEN_LENGTH_BITS,
            )
        };
        Self::of_halves(tag, high, low, low_bits)
    }

    #[inline(always)]
    fn of_nest(word: Word) -> Self {
        let (distance, count) = (word.distance().into(), word.count().into());
        match word.is(Tag::List) {
            true => Self::of_halves(Tag::List as u32, distance, count, LIST_LENGTH_BITS),
            false => Self::of_halves(Tag::Typed as u32, distance, count, TYPE_BITS),
        }
    }

    #[inline(always)]
    fn of_halves(tag: u32, high: u64, low: u64, low_bits: u32) -> Self {
        let fits = high >> (PAYLOAD_BITS - low_bits) | low >> low_bits == 0;
        Self(if fits { ((high << low_bits | low) as u32) << PAYLOAD_SHIFT | tag } else { WIDE | tag })
    }

    #[inline(always)]
    pub(super) fn of_number(tag: Tag, number: u64) -> Option<Self> {
        (number >> PAYLOAD_BITS == 0).then_some(Self((number as u32) << PAYLOAD_SHIFT | tag as u32))
    }

    /// A token within the reach of a [`Run`].
    #[inline(always)]
    pub(super) fn of_token(tag: Tag, range: Range<usize>) -> Option<Self> {
        let length = (range.end - range.start) as u32;
        let payload = (range.start as u32) << TOKEN_LENGTH_BITS | length;
        (length >> TOKEN_LENGTH_BITS == 0).then_some(Self(payload << PAYLOAD_SHIFT | tag as u32))
    }

    /// Whether it has this tag and is not wide.
    #[inline(always)]
    pub fn is(self, tag: Tag) -> bool {
        self.0 % (2 * WIDE) == tag as u32
    }

    /// Whether its tag is one of those with a bit in `tags`.
    #[inline(always)]
    pub fn is_among(self, tags: u16) -> bool {
        u32::from(tags) >> (self.0 % WIDE) & 1 == 1
    }

    /// The index of a reference or an item, or an integer.
    #[inline(always)]
    pub fn number(self) -> u32 {
        self.0 >> PAYLOAD_SHIFT
    }

    #[inline(always)]
    fn halves(self, low_bits: u32) -> (u32, u32) {
        (self.number() >> low_bits, self.number() % (1 << low_bits))
    }

    /// The positions of the members of the list at `position`.
    #[inline(always)]
    pub fn members(self, position: u32) -> Range<u32> {
        let (distance, length) = self.halves(LIST_LENGTH_BITS);
        position.wrapping_sub(distance)..position.wrapping_sub(distance).wrapping_add(length)
    }
}

impl Tape {
    pub fn of(words: &[Word]) -> Self {
        let mut tape = Self::default();
        tape.extend(words);
        tape
    }

    pub fn len(&self) -> usize {
        self.short.len()
    }

    /// How many of its words are values.
    pub fn values(&self) -> usize {
        self.short.len() - self.padding
    }

    #[inline(always)]
    pub fn short(&self, position: u32) -> Short {
        self.short[position as usize]
    }

    /// Reads some words in order, which gets them into the cache sooner than reading them here and there does.
    pub fn warm(&self, positions: Range<u32>) {
        const CACHE_LINE: usize = 64 / size_of::<Short>();
        const MOST_LINES: usize = 1 << 12;

        let words = self.short.get(positions.start as usize..positions.end as usize).unwrap_or_default();
        std::hint::black_box(words.iter().step_by(CACHE_LINE).take(MOST_LINES).fold(0, |sum, word| sum ^ word.0));
    }

    #[inline(always)]
    pub fn shorts(&self, positions: Range<u32>) -> &[Short] {
        &self.short[positions.start as usize..positions.end as usize]
    }

    #[inline]
    pub fn get(&self, position: u32) -> Word {
        let short = self.short(position);
        let nest = |(distance, count): (u32, u32)| u64::from(distance) << 32 | u64::from(count << TAG_BITS);
        let bits = match () {
            () if short.0 & WIDE != 0 => return self.wide(position),
            () if short.is_among(NUMBERS as u16) => u64::from(short.number() << TAG_BITS),
            () if short.is(Tag::List) => nest(short.halves(LIST_LENGTH_BITS)),
            () if short.is(Tag::Typed) => nest(short.halves(TYPE_BITS)),
            () => return self.token(short, position),
        };
        Word(bits | u64::from(short.0 % WIDE))
    }

    /// The word of a token that stays in the text, and is not wide.
    #[inline(always)]
    pub fn token(&self, short: Short, position: u32) -> Word {
        let (place, length) = short.halves(TOKEN_LENGTH_BITS);
        let base = self.bases[position as usize / BLOCK];
        let start = base + u64::from(place).wrapping_sub(base) % REACH;
        Word((start << LENGTH_BITS | u64::from(length)) << TAG_BITS | u64::from(short.0 % WIDE))
    }

    #[inline(never)]
    fn wide(&self, position: u32) -> Word {
        self.wide[&position]
    }

    pub fn set(&mut self, position: u32, word: Word) {
        let short = Short::of(word, &mut self.bases[position as usize / BLOCK]);
        self.short[position as usize] = short;
        if short.0 & WIDE != 0 {
            self.wide.insert(position, word);
        }
    }

    pub fn extend(&mut self, mut words: &[Word]) {
        self.bases.resize((self.len() + words.len()).div_ceil(BLOCK), NO_BASE);
        while !words.is_empty() {
            let start = self.len();
            let block;
            (block, words) = words.split_at(words.len().min(BLOCK - start % BLOCK));
            let (mut base, mut all) = (self.bases[start / BLOCK], 0);
            self.short.extend(block.iter().map(|&word| Short::of(word, &mut base)).inspect(|short| all |= short.0));
            self.bases[start / BLOCK] = base;
            if all & WIDE != 0 {
                let placed = (start..).zip(block).filter(|&(position, _)| self.short[position].0 & WIDE != 0);
                self.wide.extend(placed.map(|(position, &word)| (position as u32, word)));
            }
        }
    }

    /// Lets `read` add the words of records from the offset `start` on. It is told at which offset its reach ends.
    pub(super) fn run<T>(&mut self, start: usize, read: impl FnOnce(&mut Run<'_>, usize) -> T) -> T {
        if let Some(base @ &mut NO_BASE) = self.bases.last_mut() {
            *base = start as u64;
        }
        let base = self.bases.last().filter(|_| !self.len().is_multiple_of(BLOCK)).map_or(start as u64, |&it| it);
        let (short, open) = (std::mem::take(&mut self.short), std::mem::take(&mut self.open));
        let mut run = Run { short, open, nests: std::mem::take(&mut self.nests), wide: &mut self.wide };
        let result = read(&mut run, if base <= start as u64 { (base + REACH) as usize } else { start });
        (self.short, self.open, self.nests) = (run.short, run.open, run.nests);
        self.bases.resize(self.len().div_ceil(BLOCK), start as u64);
        result
    }

    /// Cuts it off, or adds `$`s.
    pub fn resize(&mut self, length: usize) {
        if length < self.len() {
            self.wide.retain(|&position, _| (position as usize) < length);
        }
        self.short.resize(length, Short::UNSET);
        self.bases.resize(length.div_ceil(BLOCK), NO_BASE);
    }

    /// Adds another tape as it is, from the start of a block, and returns where that is.
    pub(super) fn append(&mut self, other: &Self) -> u32 {
        let start = self.len().next_multiple_of(BLOCK);
        self.padding += start - self.len();
        self.short.resize(start, Short::UNSET);
        self.short.extend_from_slice(&other.short);
        self.bases.extend_from_slice(&other.bases);
        let live = other.wide.iter().filter(|it| other.short.get(*it.0 as usize).is_some_and(|it| it.0 & WIDE != 0));
        self.wide.extend(live.map(|(position, &word)| (position.wrapping_add(start as u32), word)));
        start as u32
    }

    pub(super) fn reserve(&mut self, count: usize) {
        reserve_large(&mut self.short, count);
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.short.shrink_to_fit();
    }

    /// Turns the names that `index_of` knows into references, and returns the largest of the others.
    pub fn resolve(&mut self, text: &[u8], threads: usize, index_of: impl Fn(u64) -> Option<u32> + Sync) -> u64 {
        const CHUNK: usize = 1 << 16;

        let shares = parallel::share(threads, self.short.chunks_mut(CHUNK).enumerate(), |chunks| {
            let (mut largest, mut left) = (0, Vec::new());
            for (number, chunk) in chunks {
                for (at, short) in chunk.iter_mut().enumerate().filter(|(_, short)| short.is(Tag::Name)) {
                    match index_of(short.number().into()) {
                        Some(index) if index >> PAYLOAD_BITS == 0 => {
                            *short = Short(index << PAYLOAD_SHIFT | Tag::Reference as u32)
                        }
                        Some(_) => left.push((number * CHUNK + at) as u32),
                        None => largest = largest.max(short.number()),
                    }
                }
            }
            (largest, left)
        });
        let mut largest = shares.iter().map(|share| u64::from(share.0)).max().unwrap_or(0);
        let wide = std::mem::take(&mut self.wide);
        let left: Vec<_> = shares.into_iter().flat_map(|share| share.1).map(|it| (it, self.get(it))).collect();
        for (position, word) in wide.into_iter().chain(left) {
            let name = word.unresolved(text);
            let index = name.and_then(&index_of);
            largest = largest.max(name.filter(|_| index.is_none()).unwrap_or(0));
            self.set(position, index.map_or(word, Word::reference));
        }
        largest
    }
}

/// Adds the words of records straight to a tape. A list's members come before its own word there, so words stay open
/// until the list or the record that holds them ends.
pub(super) struct Run<'t> {
    short: Vec<Short>,
    open: Vec<Short>,
    /// The lists and typed values among `open`, by their places there. Their words depend on where they come to stand.
    nests: Vec<(u32, Word)>,
    wide: &'t mut FxHashMap<u32, Word>,
}

impl Run<'_> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.short.len()
    }

    /// How many words are open.
    #[inline(always)]
    pub fn open(&self) -> usize {
        self.open.len()
    }

    #[inline(always)]
    pub fn push(&mut self, word: Short) {
        self.open.push(word);
    }

    /// Moves the open words from `from` on to the tape, and returns where they start.
    #[inline(always)]
    pub fn close(&mut self, from: usize) -> usize {
        let first = self.short.len();
        match self.open[from..] {
            // A call of `memcpy` would take longer than these few.
            [a] => self.short.push(a),
            [a, b] => self.short.extend_from_slice(&[a, b]),
            [a, b, c] => self.short.extend_from_slice(&[a, b, c]),
            [a, b, c, d] => self.short.extend_from_slice(&[a, b, c, d]),
            ref many => self.short.extend_from_slice(many),
        }
        self.open.truncate(from);
        while let Some((place, nest)) = self.nests.pop_if(|nest| nest.0 as usize >= from) {
            let position = first + place as usize - from;
            let word = nest.placed(position);
            let short = Short::of_nest(word);
            self.short[position] = short;
            if short.0 & WIDE != 0 {
                self.wide.insert(position as u32, word);
            }
        }
        first
    }

    /// Closes a list, and gives what stands for it among the open words, which must be pushed next.
    #[inline(always)]
    pub fn close_list(&mut self, from: usize) -> Short {
        let count = self.open.len() - from;
        let word = Word::list(self.close(from), count);
        self.nests.push((from as u32, word));
        Short::UNSET
    }

    /// The same for a typed value, if it has just one value.
    #[inline(always)]
    pub fn close_typed(&mut self, from: usize, ty: TypeId) -> Option<Short> {
        (self.open.len() == from + 1).then_some(())?;
        let word = Word::typed(self.close(from), Some(ty));
        self.nests.push((from as u32, word));
        Some(Short::UNSET)
    }

    /// Forgets a record that was begun when the tape had this length. Its wide words are left behind, and
    /// [`Tape::append`] passes over them.
    pub fn back_to(&mut self, length: usize) {
        self.short.truncate(length);
        self.open.clear();
        self.nests.clear();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_word_comes_back_on_either_side_of_each_limit() {
        let mut words = vec![Word::UNSET, Word::STAR, Word::typed(0, None)];
        for edge in (1..31).flat_map(|bits| [(1u32 << bits) - 1, 1 << bits]) {
            let (number, small) = (edge as usize, edge as usize % (1 << 28));
            words.extend(
                [Word::integer(edge.into()), Word::integer(-i64::from(edge)), Word::name(edge.into())]
                    .map(Option::unwrap),
            );
            words.extend([Word::reference(edge), Word::list(number, 1), Word::list(1, small)]);
            words.extend([Word::typed(number, Some(1.into())), Word::typed(1, Some((small as u32).into()))]);
            words.extend([Word::text(Tag::Real, number..number + 3), Word::text(Tag::PlainString, 7..7 + number)]);
        }
        let mut tape = Tape::of(&words[..5]);
        tape.extend(&words[5..]);
        let start = tape.append(&Tape::of(&words));
        assert_eq!(tape.values(), 2 * words.len());
        assert!(tape.wide.len() > 100 && tape.wide.len() < words.len());
        for (&word, position) in words.iter().zip(0..) {
            assert_eq!([position, start + position].map(|it| tape.get(it)), [word; 2]);
            tape.set(0, word);
            assert_eq!(tape.get(0), word);
        }
    }
}
