//! From stored values to Rust types.

use std::borrow::Cow;

use super::Field;
use crate::part21::{NESTING_LIMIT, Token, whole_number};
use crate::schema::{TypeId, TypeKind};
use crate::{Binary, Instance, List, Logical, Result, Text, Value};

/// A Rust type that an attribute can be read as.
pub trait Read<'m>: Sized {
    /// Converts the value, or says why it is not one.
    fn read(field: Field<'m>) -> Result<Self>;

    /// The value of an attribute that the model's schema lacks, if that is no error.
    #[inline]
    fn absent() -> Option<Self> {
        None
    }
}

macro_rules! read_simple {
    ($($ty:ty: |$field:ident| { $($token:pat => $value:expr,)* })*) => {$(
        impl<'m> Read<'m> for $ty {
            #[inline]
            fn read(field: Field<'m>) -> Result<Self> {
                let $field = field.bare();
                let value = match $field.cell.token() {
                    $($token => $value,)*
                    _ => None,
                };
                value.ok_or_else(|| field.mismatch())
            }
        }
    )*};
}

read_simple! {
    i64: |field| {
        Token::Integer(value) => Some(value),
        Token::Real => narrowed_integer(field),
    }
    f64: |field| {
        Token::Real => Some(field.cell.real()),
        Token::Integer(value) => Some(value as f64),
    }
    Logical: |field| { Token::Item(item) => field.owner.model.tables().logical(item), }
    bool: |field| {
        Token::Item(item) => field.owner.model.tables().logical(item).filter(|&it| it != Logical::Unknown).map(Logical::is_true),
    }
    Text<'m>: |field| { Token::String => Some(field.cell.string()), }
    Binary: |field| { Token::Binary => Some(Binary::bits_of_token(field.cell.bytes()).collect()), }
    Instance<'m>: |field| { Token::Reference(index) => Some(field.owner.model.at(index)), }
}

/// A whole number with a point, which is how a NUMBER or a REAL is written even where a subtype narrows it to INTEGER.
#[cold]
fn narrowed_integer(field: Field<'_>) -> Option<i64> {
    let tables = field.owner.model.tables();
    let first = tables[tables.attributes.get(field.attribute.0 as usize)?.origin].ty;
    let member = |&ty: &TypeId| if let TypeKind::Aggregate(it) = &tables[ty].kind { Some(it.member) } else { None };
    let innermost = std::iter::successors(Some(first), member).take(NESTING_LIMIT).last()?;
    let is_narrowed = !matches!(tables[innermost].kind, TypeKind::Integer);
    let is_redeclared = tables[field.attribute].origin != field.attribute;
    whole_number(field.cell.real()).filter(|_| is_redeclared && is_narrowed)
}

impl<'m, T: Read<'m>> Read<'m> for Option<T> {
    #[inline]
    fn read(field: Field<'m>) -> Result<Self> {
        if field.is_unset() { Ok(None) } else { T::read(field).map(Some) }
    }

    fn absent() -> Option<Self> {
        Some(None)
    }
}

impl<'m> Read<'m> for Value<'m> {
    fn read(field: Field<'m>) -> Result<Self> {
        let (tables, cell) = (field.owner.model.tables(), field.cell);
        Ok(match cell.token() {
            Token::Unset => Self::Unset,
            Token::Star => Self::Derived,
            Token::Integer(value) => Self::Integer(value),
            Token::Real => Self::Real(cell.real()),
            Token::String => Self::String(cell.string()),
            Token::Binary => Self::Binary(Binary::read(field)?),
            Token::Item(item) => match tables.logical(item) {
                Some(logical) if !matches!(field.kind(), TypeKind::Enumeration(_)) => Self::Logical(logical),
                _ => Self::Enumeration(Cow::Borrowed(&tables[item])),
            },
            Token::UnknownItem => Self::Enumeration(cell.spelling()),
            Token::Reference(index) => Self::Instance(field.owner.model.at(index)),
            Token::List(_) => Self::List(List::read(field)?),
            Token::Typed(ty, value) => {
                Self::Typed(cell.keyword(tables), Box::new(Self::read(Field { cell: value, ty, ..field })?))
            }
            Token::Bad | Token::Dangling(_) => return Err(field.mismatch()),
        })
    }
}
