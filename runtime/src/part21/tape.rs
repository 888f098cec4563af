//! Values as one flat array of 64-bit words.
//!
//! A list's members are consecutive words, and the list's own holds their distance, modulo 2³².
//! A run of words can therefore be moved as it is, and the reader's threads need no fixing up.
//! Text and reals stay in the file's bytes and are decoded when asked for.

use std::borrow::Cow;
use std::ops::Range;

use super::{Charset, joined, quotes, strings};
use crate::schema::{ItemId, Tables, TypeId, TypeKind};
use crate::text::{excerpt, some_of};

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
pub(crate) struct Word(u64);

const TAG_BITS: u32 = 4;
const LENGTH_BITS: u32 = 24;
/// The length of a string or a binary that is this long or longer, whose end is then found by scanning.
const LONG: usize = (1 << LENGTH_BITS) - 1;
const COUNT_BITS: u32 = 28;
/// The most members that one list can have.
pub(super) const MEMBER_LIMIT: usize = (1 << COUNT_BITS) - 1;
/// In place of a type: the keyword is not in the schema, and is the word before the value.
const UNKNOWN_TYPE: u32 = MEMBER_LIMIT as u32;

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

    pub fn bits(self) -> u64 {
        self.0
    }

    #[inline]
    fn payload(self) -> u64 {
        self.0 >> TAG_BITS
    }

    #[inline]
    fn distance(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// A list's length, or a typed value's type.
    #[inline]
    fn count(self) -> u32 {
        self.0 as u32 >> TAG_BITS
    }

    /// The instance that a resolved reference is to.
    #[inline]
    pub fn target(self) -> Option<u32> {
        (self.tag() == Tag::Reference).then_some(self.payload() as u32)
    }

    /// The name that an unresolved reference is to.
    #[inline]
    pub fn unresolved(self, text: &[u8]) -> Option<u64> {
        match self.tag() {
            Tag::Name => Some(self.payload()),
            Tag::WideName => parse(self.bytes(text)),
            _ => None,
        }
    }

    /// The token's bytes, without quotes or dots around them.
    #[inline]
    pub fn bytes(self, text: &[u8]) -> &[u8] {
        let (start, length) = ((self.payload() >> LENGTH_BITS) as usize, self.payload() as usize & LONG);
        let end = match self.tag() {
            Tag::PlainString | Tag::EscapedString if length == LONG => {
                quotes::string_end(text, start).map(|(end, _)| end)
            }
            Tag::Binary if length == LONG => memchr::memchr(b'"', &text[start..]).map(|length| start + length),
            _ => None,
        };
        &text[start..end.unwrap_or(start + length)]
    }
}

#[inline]
pub(super) fn parse<T: std::str::FromStr>(bytes: &[u8]) -> Option<T> {
    let parse = |bytes| str::from_utf8(bytes).ok()?.parse().ok();
    parse(bytes).or_else(|| str::from_utf8(&joined(bytes)).ok()?.parse().ok())
}

/// A real of at most 15 digits and no exponent. Its digits and their scale are both exact, so one division rounds right.
#[inline]
fn short_real(token: &[u8]) -> Option<f64> {
    let unsigned = token.strip_prefix(b"-").unwrap_or(token);
    if unsigned.len() > 16 {
        return None;
    }
    let (mut digits, mut scale, mut step) = (0i64, 1i64, 1);
    for &byte in unsigned {
        match byte {
            b'0'..=b'9' => (digits, scale) = (digits * 10 + i64::from(byte - b'0'), scale * step),
            b'.' => step = 10,
            _ => return None,
        }
    }
    let value = digits as f64 / scale as f64;
    Some(if unsigned.len() < token.len() { -value } else { value })
}

/// Part 21 text with the words that were read from it.
#[derive(Clone, Default)]
pub(crate) struct Segment {
    pub text: Vec<u8>,
    pub words: Vec<Word>,
    pub charset: Charset,
}

impl Segment {
    pub fn new(text: Vec<u8>, words: Vec<Word>) -> Self {
        Self { text, words, charset: Charset::default() }
    }

    #[inline]
    pub fn cell(&self, position: u32) -> Cell<'_> {
        Cell { segment: self, position, word: self.words[position as usize] }
    }

    #[inline]
    pub fn cells(
        &self,
        positions: Range<u32>,
    ) -> impl DoubleEndedIterator<Item = Cell<'_>> + ExactSizeIterator + Clone {
        positions.map(|position| self.cell(position))
    }
}

/// One value on a tape.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'s> {
    pub segment: &'s Segment,
    pub position: u32,
    pub word: Word,
}

/// What a [`Cell`] holds. Reals, strings and binaries are decoded by its methods.
pub(crate) enum Token<'s> {
    Unset,
    Star,
    Integer(i64),
    Real,
    String,
    Binary,
    Item(ItemId),
    UnknownItem,
    Bad,
    Reference(u32),
    Dangling(u64),
    /// The members' positions.
    List(Range<u32>),
    Typed(Option<TypeId>, Cell<'s>),
}

impl Tables {
    /// The value inside the keywords of any selects, and of any types defined on them.
    #[inline]
    pub fn without_select_keywords<'s>(&self, mut cell: Cell<'s>) -> Cell<'s> {
        while let Token::Typed(Some(ty), value) = cell.token()
            && let TypeKind::Select(_) = self[ty].kind
        {
            cell = value;
        }
        cell
    }
}

impl<'s> Cell<'s> {
    #[inline(always)]
    pub fn token(self) -> Token<'s> {
        let word = self.word;
        match word.tag() {
            Tag::Unset => Token::Unset,
            Tag::Star => Token::Star,
            Tag::Integer => Token::Integer(word.0 as i64 >> TAG_BITS),
            Tag::WideInteger => parse(self.bytes()).map_or(Token::Bad, Token::Integer),
            Tag::Real => Token::Real,
            Tag::PlainString | Tag::EscapedString => Token::String,
            Tag::Binary => Token::Binary,
            Tag::Item => Token::Item(ItemId(word.payload() as u32)),
            Tag::UnknownItem => Token::UnknownItem,
            Tag::Bad => Token::Bad,
            Tag::Reference => Token::Reference(word.payload() as u32),
            Tag::Name | Tag::WideName => word.unresolved(&self.segment.text).map_or(Token::Bad, Token::Dangling),
            Tag::List => {
                let first = self.position.wrapping_sub(word.distance());
                Token::List(first..first + word.count())
            }
            Tag::Typed => {
                let ty = (word.count() != UNKNOWN_TYPE).then_some(TypeId(word.count()));
                Token::Typed(ty, self.segment.cell(self.position.wrapping_sub(word.distance())))
            }
        }
    }

    #[inline]
    pub fn bytes(self) -> &'s [u8] {
        self.word.bytes(&self.segment.text)
    }

    /// The value of a [`Token::Real`], whose form the reader has checked.
    #[inline]
    pub fn real(self) -> f64 {
        let bytes = self.bytes();
        short_real(bytes).or_else(|| parse(bytes)).unwrap_or(f64::NAN)
    }

    /// The value of a [`Token::String`].
    #[inline]
    pub fn string(self) -> Cow<'s, str> {
        match self.word.tag() {
            Tag::PlainString => Cow::Borrowed(str::from_utf8(self.bytes()).unwrap_or_default()),
            _ => Cow::Owned(strings::decode(self.bytes(), self.segment.charset).0),
        }
    }

    /// The text of a [`Token::UnknownItem`], a [`Token::Bad`] or any other that is no string, without line breaks.
    pub fn spelling(self) -> Cow<'s, str> {
        match joined(self.bytes()) {
            Cow::Borrowed(bytes) => String::from_utf8_lossy(bytes),
            Cow::Owned(bytes) => Cow::Owned(String::from_utf8_lossy(&bytes).into_owned()),
        }
    }

    /// The keyword of a [`Token::Typed`].
    pub fn keyword(self, tables: &'s Tables) -> Cow<'s, str> {
        match self.token() {
            Token::Typed(Some(ty), _) => Cow::Borrowed(&tables[ty].keyword),
            Token::Typed(None, value) => self.segment.cell(value.position - 1).spelling(),
            _ => Cow::Borrowed(""),
        }
    }

    /// Calls `visit` with the target of each reference in the value, at any depth.
    #[inline]
    pub fn for_each_reference(self, visit: &mut impl FnMut(u32)) {
        match self.word.tag() {
            Tag::Reference => visit(self.word.payload() as u32),
            Tag::List | Tag::Typed => self.for_each_nested_reference(visit),
            _ => {}
        }
    }

    fn for_each_nested_reference(self, visit: &mut impl FnMut(u32)) {
        match self.token() {
            Token::List(members) => self.segment.cells(members).for_each(|member| member.for_each_reference(visit)),
            Token::Typed(_, value) => value.for_each_reference(visit),
            _ => {}
        }
    }

    /// The value for a message: much as the file has it, and short.
    pub fn show(self, tables: &Tables, name_of: &dyn Fn(u32) -> u64) -> String {
        match self.token() {
            Token::Unset => "$".to_owned(),
            Token::Star => "*".to_owned(),
            Token::Integer(value) => value.to_string(),
            Token::Real | Token::Bad => excerpt(&self.spelling()),
            Token::String => format!("'{}'", excerpt(&self.string())),
            Token::Binary => format!("\"{}\"", excerpt(&self.spelling())),
            Token::Item(item) => format!(".{}.", tables[item]),
            Token::UnknownItem => format!(".{}.", excerpt(&self.spelling())),
            Token::Reference(index) => format!("#{}", name_of(index)),
            Token::Dangling(name) => format!("#{name}"),
            Token::List(members) => {
                let shown = self.segment.cells(members.clone()).map(|member| member.show(tables, name_of));
                format!("({})", excerpt(&some_of(shown, members.len())))
            }
            Token::Typed(_, value) => {
                format!("{}({})", excerpt(&self.keyword(tables)), value.show(tables, name_of))
            }
        }
    }
}
