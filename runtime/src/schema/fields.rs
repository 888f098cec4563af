//! The fields of one line of the tables.

use std::str::{FromStr, Split};
use std::sync::Arc;

use super::{Bound, EntityId, FormulaId, Leaf, TypeId, Width};

/// Text in which `%` and six hexadecimal digits stand for a character.
pub(super) fn unescaped(text: &str) -> Option<String> {
    let (mut pieces, mut text) = (text.split('%'), String::with_capacity(text.len()));
    text.push_str(pieces.next()?);
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(6)?;
        text.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
        text.push_str(rest);
    }
    Some(text)
}

pub(super) struct Fields<'a>(pub Split<'a, char>);

impl<'a> Fields<'a> {
    pub fn word(&mut self) -> Option<&'a str> {
        self.0.next()
    }

    pub fn number<T: FromStr>(&mut self) -> Option<T> {
        self.word()?.parse().ok()
    }

    pub fn flag(&mut self) -> Option<bool> {
        Some(!self.word()?.is_empty())
    }

    pub fn id<T: From<u32>>(&mut self) -> Option<T> {
        self.number::<u32>().map(T::from)
    }

    pub fn ids<T: From<u32>>(&mut self) -> Option<Vec<T>> {
        self.word()?.split_ascii_whitespace().map(|word| word.parse::<u32>().ok().map(T::from)).collect()
    }

    pub fn text(&mut self) -> Option<String> {
        unescaped(self.word()?)
    }

    pub fn leaves(&mut self) -> Option<Vec<Leaf>> {
        let leaves = self.word()?.split_ascii_whitespace().map(|word| match word.split_at_checked(1)? {
            ("e", index) => Some(Leaf::Entity(EntityId(index.parse().ok()?))),
            (_, index) => Some(Leaf::Type(TypeId(index.parse().ok()?))),
        });
        leaves.collect()
    }

    pub fn optional_text(&mut self) -> Option<Option<Arc<str>>> {
        Some(Some(self.text()?).filter(|text| !text.is_empty()).map(Arc::from))
    }

    pub fn bound(&mut self) -> Option<Bound> {
        Some(match self.word()? {
            "?" => Bound::Open,
            word => match word.strip_prefix('=') {
                Some(formula) => Bound::Computed(FormulaId(formula.parse().ok()?)),
                None => Bound::Constant(word.parse().ok()?),
            },
        })
    }

    pub fn width(&mut self) -> Option<Width> {
        Some(Width { limit: self.bound()?, fixed: self.flag()? })
    }
}
