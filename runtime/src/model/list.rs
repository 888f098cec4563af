//! Aggregates, read as they are walked.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;

use super::{Field, Read};
use crate::part21::Token;
use crate::schema::TypeKind;
use crate::{Result, Value};

/// An ARRAY, LIST, SET or BAG in a model. Each member is read when it is reached, so a bad one harms no other.
pub struct List<'m, T> {
    /// The list's own cell, with its members' type.
    field: Field<'m>,
    first: u32,
    length: u32,
    member: PhantomData<fn() -> T>,
}

impl<'m, T> Read<'m> for List<'m, T> {
    #[inline]
    fn read(field: Field<'m>) -> Result<Self> {
        let bare = field.bare();
        let Token::List(members) = bare.cell.token() else { return Err(field.mismatch()) };
        let ty = if let TypeKind::Aggregate(aggregate) = field.kind() { Some(aggregate.member) } else { None };
        Ok(Self {
            field: Field { ty, ..bare },
            first: members.start,
            length: members.len() as u32,
            member: PhantomData,
        })
    }
}

impl<'m, T> List<'m, T> {
    /// The number of members.
    pub fn len(&self) -> usize {
        self.length as usize
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The members, in file order.
    pub fn iter(&self) -> Members<'m, T> {
        Members { list: *self, positions: 0..self.length }
    }

    /// The same list, as one of values of any type.
    pub(crate) fn to_value(self) -> Value<'m> {
        Value::List(List { field: self.field, first: self.first, length: self.length, member: PhantomData })
    }

    #[cfg(feature = "serde")]
    pub(crate) fn tables(&self) -> &'m crate::schema::Tables {
        self.field.owner.model.tables()
    }
}

impl<'m, T: Read<'m>> List<'m, T> {
    /// The member at `index`, counted from 0 whatever bounds the schema declares.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Result<T>> {
        let cell = (index < self.len()).then(|| self.field.cell.segment.cell(self.first + index as u32))?;
        Some(T::read(Field { cell, ..self.field }))
    }

    /// All members, or the error of the first that cannot be read.
    pub fn to_vec(&self) -> Result<Vec<T>> {
        self.iter().collect()
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

/// Lists are equal if all their members can be read and are equal, in order.
impl<'m, T: Read<'m> + PartialEq> PartialEq for List<'m, T> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().zip(other).all(|pair| matches!(pair, (Ok(a), Ok(b)) if a == b))
    }
}

/// Prints the members much as the file has them.
impl<T> fmt::Display for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members = self.field.cell.segment.cells(self.first..self.first + self.length);
        write!(f, "({})", members.map(|cell| self.field.owner.model.show(cell)).collect::<Vec<_>>().join(", "))
    }
}

impl<T> fmt::Debug for List<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<'m, T: Read<'m>> IntoIterator for List<'m, T> {
    type Item = Result<T>;
    type IntoIter = Members<'m, T>;

    fn into_iter(self) -> Members<'m, T> {
        self.iter()
    }
}

impl<'m, T: Read<'m>> IntoIterator for &List<'m, T> {
    type Item = Result<T>;
    type IntoIter = Members<'m, T>;

    fn into_iter(self) -> Members<'m, T> {
        self.iter()
    }
}

/// The members of a [`List`].
#[derive(Clone, Debug)]
pub struct Members<'m, T> {
    list: List<'m, T>,
    positions: Range<u32>,
}

impl<'m, T: Read<'m>> Iterator for Members<'m, T> {
    type Item = Result<T>;

    #[inline]
    fn next(&mut self) -> Option<Result<T>> {
        self.list.get(self.positions.next()? as usize)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<'m, T: Read<'m>> DoubleEndedIterator for Members<'m, T> {
    fn next_back(&mut self) -> Option<Result<T>> {
        self.list.get(self.positions.next_back()? as usize)
    }
}

impl<'m, T: Read<'m>> ExactSizeIterator for Members<'m, T> {}
