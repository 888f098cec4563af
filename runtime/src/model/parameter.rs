//! Owned values, for writing.

use super::Read;
use crate::{Binary, Instance, List, Logical, UntypedKey, Value};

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

/// A value that can be written.
pub trait ToParameter {
    /// The value without its Rust type.
    fn to_parameter(&self) -> Parameter;
}

impl ToParameter for Parameter {
    fn to_parameter(&self) -> Parameter {
        self.clone()
    }
}

impl ToParameter for Instance<'_> {
    fn to_parameter(&self) -> Parameter {
        Parameter::Reference(self.key())
    }
}

impl<'m, V: Read<'m> + ToParameter> ToParameter for List<'m, V> {
    fn to_parameter(&self) -> Parameter {
        let copy = |member: crate::Result<V>| {
            member.map_or_else(|error| Parameter::Unreadable(error.to_string()), |it| it.to_parameter())
        };
        Parameter::List(self.iter().map(copy).collect())
    }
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
