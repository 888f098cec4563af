//! The values on a tape, decoded as they are asked for.

use std::borrow::Cow;
use std::ops::Range;

use super::numbers::{parse, short_real};
use super::word::UNKNOWN_TYPE;
use super::{Charset, Tag, Tape, Word, joined, strings};
use crate::schema::{ItemId, Tables, TypeId, TypeKind};
use crate::text::{excerpt, some_of};

/// Part 21 text with the words that were read from it.
#[derive(Clone, Default)]
pub(crate) struct Segment {
    pub text: Vec<u8>,
    pub words: Tape,
    pub charset: Charset,
}

impl Segment {
    pub fn new(text: Vec<u8>, words: Vec<Word>) -> Self {
        Self { text, words: Tape::of(&words), charset: Charset::default() }
    }

    #[inline]
    pub fn cell(&self, position: u32) -> Cell<'_> {
        Cell { segment: self, position, word: self.words.get(position) }
    }

    /// The positions of the members of the list at `position`.
    #[inline(always)]
    pub fn members(&self, position: u32) -> Range<u32> {
        let short = self.words.short(position);
        if short.is(Tag::List) { short.members(position) } else { self.members_of_wide(position) }
    }

    #[inline(never)]
    fn members_of_wide(&self, position: u32) -> Range<u32> {
        self.cell(position).members()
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
            Tag::Integer => Token::Integer(word.small_integer()),
            Tag::WideInteger => parse(self.bytes()).map_or(Token::Bad, Token::Integer),
            Tag::Real => Token::Real,
            Tag::PlainString | Tag::EscapedString => Token::String,
            Tag::Binary => Token::Binary,
            Tag::Item => Token::Item(ItemId(word.payload() as u32)),
            Tag::UnknownItem => Token::UnknownItem,
            Tag::Bad => Token::Bad,
            Tag::Reference => Token::Reference(word.payload() as u32),
            Tag::Name | Tag::WideName => word.unresolved(&self.segment.text).map_or(Token::Bad, Token::Dangling),
            Tag::List => Token::List(self.members()),
            Tag::Typed => {
                let ty = (word.count() != UNKNOWN_TYPE).then_some(TypeId(word.count()));
                Token::Typed(ty, self.segment.cell(self.position.wrapping_sub(word.distance())))
            }
        }
    }

    /// The positions of the members of a [`Tag::List`].
    #[inline(always)]
    fn members(self) -> Range<u32> {
        let first = self.position.wrapping_sub(self.word.distance());
        first..first + self.word.count()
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
