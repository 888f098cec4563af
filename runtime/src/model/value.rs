//! Values of any type: borrowed ones for reading, and owned ones for writing.

use std::fmt;

use super::TypeName;
use crate::typed::support::ToParameter;
use crate::{Binary, Instance, List, Logical, Text, UntypedKey};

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

/// A value to write. Typed setters take one too, as the way round their compile-time checks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Parameter {
    /// `$`
    Unset,
    /// `*`
    Derived,
    /// An integer, written as a real where one is declared.
    Integer(i64),
    /// A real. NaN and the infinities are refused.
    Real(f64),
    /// A BOOLEAN or a LOGICAL.
    Logical(Logical),
    /// A string.
    String(String),
    /// A binary.
    Binary(Binary),
    /// An enumeration item, without its dots.
    Enumeration(String),
    /// A reference.
    Reference(UntypedKey),
    /// An aggregate of any kind.
    List(Vec<Parameter>),
    /// A value with its type's name, which is written only where a SELECT needs it.
    Typed(String, Box<Parameter>),
    /// Stands for a member that could not be copied from a model, with the reason. It is refused.
    Unreadable(String),
}

impl ToParameter for Value<'_> {
    fn to_parameter(&self) -> Parameter {
        match self {
            Self::Unset => Parameter::Unset,
            Self::Derived => Parameter::Derived,
            Self::Integer(value) => Parameter::Integer(*value),
            Self::Real(value) => Parameter::Real(*value),
            Self::Logical(value) => Parameter::Logical(*value),
            Self::String(text) => Parameter::String(text.to_string()),
            Self::Binary(bits) => Parameter::Binary(bits.clone()),
            Self::Enumeration(item) => Parameter::Enumeration(item.to_string()),
            Self::Instance(instance) => Parameter::Reference(instance.key()),
            Self::List(list) => list.to_parameter(),
            Self::Typed(keyword, value) => Parameter::Typed(keyword.to_string(), Box::new(value.to_parameter())),
        }
    }
}

impl<T: ToParameter> From<&T> for Parameter {
    fn from(value: &T) -> Self {
        value.to_parameter()
    }
}
