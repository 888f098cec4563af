//! Borrowed values of any type, for reading.

use std::fmt;

use super::TypeName;
use crate::{Binary, Instance, List, Logical, Text};

/// A value in a model, whatever its type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'m> {
    /// `$`, or a derived attribute that is `?`.
    Unset,
    /// `*`
    Derived,
    /// An integer.
    Integer(i64),
    /// A real.
    Real(f64),
    /// A BOOLEAN or a LOGICAL.
    Logical(Logical),
    /// A decoded string.
    String(Text<'m>),
    /// A binary.
    Binary(Binary),
    /// An enumeration item, without its dots.
    Enumeration(Text<'m>),
    /// A reference.
    Instance(Instance<'m>),
    /// An aggregate of any kind.
    List(List<'m, Value<'m>>),
    /// A value with its type's keyword, as a SELECT holds it.
    Typed(Text<'m>, Box<Value<'m>>),
}

/// These look through a type's keyword, and give `None` for a value of another kind.
impl<'m> Value<'m> {
    /// The keyword that a SELECT holds the value with, or an instance's entity. For any other value it is the kind:
    /// `INTEGER`, `REAL`, `LOGICAL`, `STRING`, `BINARY`, `ENUMERATION`, `AGGREGATE`, `$` or `*`.
    pub fn type_name(&self) -> TypeName<'m> {
        TypeName(match self {
            Self::Unset => "$".into(),
            Self::Derived => "*".into(),
            Self::Integer(_) => "INTEGER".into(),
            Self::Real(_) => "REAL".into(),
            Self::Logical(_) => "LOGICAL".into(),
            Self::String(_) => "STRING".into(),
            Self::Binary(_) => "BINARY".into(),
            Self::Enumeration(_) => "ENUMERATION".into(),
            Self::Instance(instance) => instance.entity_name(),
            Self::List(_) => "AGGREGATE".into(),
            Self::Typed(keyword, _) => keyword.clone(),
        })
    }

    /// A real, or an integer as one.
    pub fn as_f64(&self) -> Option<f64> {
        if let Self::Real(value) = self.bare() { Some(*value) } else { self.as_i64().map(|value| value as f64) }
    }

    /// An integer.
    pub fn as_i64(&self) -> Option<i64> {
        if let Self::Integer(value) = self.bare() { Some(*value) } else { None }
    }

    /// A string, or an enumeration item.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) | Self::Enumeration(text) = self.bare() { Some(text) } else { None }
    }

    /// TRUE or FALSE; none for UNKNOWN.
    pub fn as_bool(&self) -> Option<bool> {
        match self.bare() {
            Self::Logical(value) if *value != Logical::Unknown => Some(value.is_true()),
            _ => None,
        }
    }

    /// The instance that it refers to.
    pub fn as_instance(&self) -> Option<Instance<'m>> {
        if let Self::Instance(instance) = self.bare() { Some(*instance) } else { None }
    }

    /// An aggregate.
    pub fn as_list(&self) -> Option<List<'m, Self>> {
        if let Self::List(list) = self.bare() { Some(*list) } else { None }
    }

    pub(crate) fn bare(&self) -> &Self {
        if let Self::Typed(_, value) = self { value.bare() } else { self }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.pad("$"),
            Self::Derived => f.pad("*"),
            Self::Integer(value) => value.fmt(f),
            Self::Real(value) => value.fmt(f),
            Self::Logical(value) => value.fmt(f),
            Self::String(text) | Self::Enumeration(text) => text.fmt(f),
            Self::Binary(bits) => bits.fmt(f),
            Self::Instance(instance) => instance.fmt(f),
            Self::List(list) => list.fmt(f),
            Self::Typed(_, value) => value.fmt(f),
        }
    }
}
