//! Values as 64-bit words, which stand one after another on a tape.
//!
//! A list's members are consecutive words, and the list's own holds their distance, modulo 2³².
//! A run of words can therefore be moved as it is, and the reader's threads need no fixing up.
//! Text and reals stay in the file's bytes and are decoded when asked for.

use std::ops::Range;

use super::numbers::parse;
use super::quotes;
use crate::schema::{ItemId, TypeId};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Tag {
    Unset,
    Star,
    Integer,
    /// An integer too wide for a word.
    WideInteger,
    Real,
    /// A string whose bytes are its characters.
    PlainString,
    EscapedString,
    Binary,
    Item,
    UnknownItem,
    /// A token that is no value.
    Bad,
    /// An instance's index.
    Reference,
    /// An instance's name: every reference while reading, and afterwards a reference to nothing.
    Name,
    /// A name too wide for a word.
    WideName,
    List,
    Typed,
}

/// A tag in the low four bits, and a payload above them.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct Word(pub(super) u64);

pub(super) const TAG_BITS: u32 = 4;
pub(super) const LENGTH_BITS: u32 = 24;
/// The length of a string or a binary that is this long or longer, whose end is then found by scanning.
const LONG: usize = (1 << LENGTH_BITS) - 1;
const COUNT_BITS: u32 = 28;
/// The most members that one list can have.
pub(super) const MEMBER_LIMIT: usize = (1 << COUNT_BITS) - 1;
/// In place of a type: the keyword is not in the schema, and is the word before the value.
pub(super) const UNKNOWN_TYPE: u32 = MEMBER_LIMIT as u32;

impl Word {
    pub const UNSET: Self = Self(Tag::Unset as u64);
    pub const STAR: Self = Self(Tag::Star as u64);

    #[inline]
    fn new(tag: Tag, payload: u64) -> Self {
        Self(payload << TAG_BITS | tag as u64)
    }

    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        (value << TAG_BITS >> TAG_BITS == value).then(|| Self::new(Tag::Integer, value as u64))
    }

    #[inline]
    pub fn name(name: u64) -> Option<Self> {
        (name.leading_zeros() >= TAG_BITS).then(|| Self::new(Tag::Name, name))
    }

    #[inline]
    pub fn reference(index: u32) -> Self {
        Self::new(Tag::Reference, index.into())
    }

    #[inline]
    pub fn item(item: ItemId) -> Self {
        Self::new(Tag::Item, item.0.into())
    }

    /// A token that stays in the text.
    #[inline]
    pub fn text(tag: Tag, range: Range<usize>) -> Self {
        Self::new(tag, (range.start as u64) << LENGTH_BITS | range.len().min(LONG) as u64)
    }

    /// Until [`placed`](Self::placed), a list or a typed value holds its first child's position, not the distance.
    #[inline]
    pub(super) fn list(first: usize, count: usize) -> Self {
        Self::new(Tag::List, u64::from(first as u32) << COUNT_BITS | count as u64)
    }

    #[inline]
    pub(super) fn typed(value: usize, ty: Option<TypeId>) -> Self {
        Self::new(Tag::Typed, u64::from(value as u32) << COUNT_BITS | u64::from(ty.map_or(UNKNOWN_TYPE, |ty| ty.0)))
    }

    /// The word as it stands at `position` on the tape.
    #[inline]
    pub(super) fn placed(self, position: usize) -> Self {
        if matches!(self.tag(), Tag::List | Tag::Typed) {
            Self(u64::from((position as u32).wrapping_sub(self.distance())) << 32 | u64::from(self.0 as u32))
        } else {
            self
        }
    }

    /// The word at `from` as it must stand at `to`, with its members where they are.
    pub fn moved(self, from: u32, to: u32) -> Self {
        // Placing a placed word gives back its first child's position.
        self.placed(from as usize).placed(to as usize)
    }

    /// The word at `position` for a list of `count` members from `first` on.
    pub fn list_at(position: u32, first: u32, count: u32) -> Self {
        Self::list(first as usize, count as usize).placed(position as usize)
    }

    #[inline]
    pub fn tag(self) -> Tag {
        match self.0 & 15 {
            0 => Tag::Unset,
            1 => Tag::Star,
            2 => Tag::Integer,
            3 => Tag::WideInteger,
            4 => Tag::Real,
            5 => Tag::PlainString,
            6 => Tag::EscapedString,
            7 => Tag::Binary,
            8 => Tag::Item,
            9 => Tag::UnknownItem,
            10 => Tag::Bad,
            11 => Tag::Reference,
            12 => Tag::Name,
            13 => Tag::WideName,
            14 => Tag::List,
            _ => Tag::Typed,
        }
    }

    /// The same as comparing [`tag`](Self::tag), in one instruction.
    #[inline(always)]
    pub fn is(self, tag: Tag) -> bool {
        self.0 & 15 == tag as u64
    }

    /// The index of a reference.
    #[inline(always)]
    fn index(self) -> u32 {
        self.payload() as u32
    }

    /// The value of a [`Tag::Integer`].
    #[inline(always)]
    pub fn small_integer(self) -> i64 {
        self.0 as i64 >> TAG_BITS
    }

    /// The length of a token that stays in the text, or a lower bound of it for the very longest.
    #[inline(always)]
    pub fn length(self) -> usize {
        self.payload() as usize & LONG
    }

    #[inline]
    pub fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    pub(super) fn payload(self) -> u64 {
        self.0 >> TAG_BITS
    }

    #[inline]
    pub(super) fn distance(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A list's length, or a typed value's type.
    #[inline]
    pub(super) fn count(self) -> u32 {
        self.0 as u32 >> TAG_BITS
    }

    /// The instance that a resolved reference is to.
    #[inline]
    pub fn target(self) -> Option<u32> {
        self.is(Tag::Reference).then_some(self.index())
    }

    /// The name that an unresolved reference is to.
    #[inline(always)]
    pub fn unresolved(self, text: &[u8]) -> Option<u64> {
        match self.tag() {
            Tag::Name => Some(self.payload()),
            Tag::WideName => self.wide_name(text),
            _ => None,
        }
    }

    #[cold]
    fn wide_name(self, text: &[u8]) -> Option<u64> {
        parse(self.bytes(text))
    }

    /// The token's bytes, without quotes or dots around them.
    #[inline]
    pub fn bytes(self, text: &[u8]) -> &[u8] {
        let (start, length) = ((self.payload() >> LENGTH_BITS) as usize, self.length());
        if length < LONG { &text[start..start + length] } else { self.long_bytes(text, start) }
    }

    #[cold]
    fn long_bytes(self, text: &[u8], start: usize) -> &[u8] {
        let end = match self.tag() {
            Tag::PlainString | Tag::EscapedString => quotes::string_end(text, start).map(|(end, _)| end),
            Tag::Binary => memchr::memchr(b'"', &text[start..]).map(|length| start + length),
            _ => None,
        };
        &text[start..end.unwrap_or(start + LONG)]
    }
}
