//! What is inside a generated type, so that one generic function can serve them all.

use std::borrow::Cow;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};

use crate::model::ToParameter;
use crate::text::excerpt;
use crate::{Binary, Error, ErrorKind, Instance, List, Logical, Parameter, Result, Text, Value};

/// A type that can be seen as a [`Value`], which borrows any text from it.
pub trait Contents {
    /// The value, with a type's name only where a select holds it.
    fn contents(&self) -> Value<'_>;
}

macro_rules! simple_contents {
    ($($ty:ty => |$it:ident| $value:expr,)*) => {$(
        impl Contents for $ty {
            fn contents(&self) -> Value<'_> {
                let $it = self;
                $value
            }
        }
    )*};
}

simple_contents! {
    i64 => |it| Value::Integer(*it),
    f64 => |it| Value::Real(*it),
    bool => |it| Value::Logical((*it).into()),
    Logical => |it| Value::Logical(*it),
    Binary => |it| Value::Binary(it.clone()),
    Text<'_> => |it| Value::String(Cow::Borrowed(it)),
    Instance<'_> => |it| Value::Instance(*it),
    Value<'_> => |it| match it {
        Value::String(text) => text.contents(),
        Value::Enumeration(item) => Value::Enumeration(Cow::Borrowed(item)),
        Value::Typed(keyword, value) => Value::Typed(Cow::Borrowed(keyword), Box::new(value.contents())),
        _ => it.clone(),
    },
}

impl<T> Contents for List<'_, T> {
    fn contents(&self) -> Value<'_> {
        self.to_value()
    }
}

/// A member of a select that is no entity.
pub trait Held: Debug + Display + ToParameter + Contents {}

impl<T: Debug + Display + ToParameter + Contents> Held for T {}

/// What a select's Rust enum holds.
#[derive(Clone, Copy)]
pub enum Choice<'a> {
    /// An entity.
    Instance(Instance<'a>),
    /// Any other member, with its type's name.
    Value(&'static str, &'a dyn Held),
}

impl<'a> Choice<'a> {
    /// The choice of a select that holds none of its other members.
    pub fn entity(instance: Option<Instance<'a>>) -> Self {
        Self::Instance(instance.expect("the other members are entities"))
    }

    /// The name of the type or the entity. The select's `instance` is borrowed for longer than the choice is.
    pub fn type_name<'m>(self, instance: Option<Instance<'m>>) -> &'m str {
        match self {
            Self::Value(name, _) => name,
            Self::Instance(_) => instance.map_or("", |it| &it.shape().name),
        }
    }

    /// The value without its type's name.
    pub fn bare(self) -> Value<'a> {
        match self {
            Self::Instance(instance) => Value::Instance(instance),
            Self::Value(_, held) => held.contents(),
        }
    }

    /// The value with its type's name.
    pub fn typed(self) -> Value<'a> {
        match self {
            Self::Instance(_) => self.bare(),
            Self::Value(name, _) => Value::Typed(name.into(), Box::new(self.bare())),
        }
    }

    /// The string or the enumeration item.
    pub fn as_str(self) -> Option<&'a str> {
        match self.bare().bare() {
            Value::String(Cow::Borrowed(text)) | Value::Enumeration(Cow::Borrowed(text)) => Some(text),
            _ => None,
        }
    }

    /// The value to write.
    pub fn to_parameter(self) -> Parameter {
        match self {
            Self::Instance(instance) => instance.to_parameter(),
            Self::Value(_, held) => held.to_parameter(),
        }
    }
}

impl Display for Choice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instance(instance) => Display::fmt(instance, f),
            Self::Value(_, held) => Display::fmt(held, f),
        }
    }
}

impl Debug for Choice<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Instance(instance) => Debug::fmt(instance, f),
            Self::Value(_, held) => Debug::fmt(held, f),
        }
    }
}

impl PartialEq for Choice<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.to_parameter() == other.to_parameter()
    }
}

impl Hash for Choice<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_parameter().fingerprint().hash(state);
    }
}

/// Prints a handle: its name and its entity, or with `{:#}` its record.
pub fn display(instance: Instance<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if f.alternate() { Display::fmt(&instance, f) } else { f.pad(&format!("{instance:?}")) }
}

/// Prints a variant that holds a handle, as a derived `Debug` would.
pub fn debug_variant((name, instance): (&str, Instance<'_>), f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.debug_tuple(name).field(&instance).finish()
}

/// Prints the variant at this position, of some whose names stand between spaces, as a derived `Debug` would.
pub fn debug_item(variants: &str, position: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(variants.split_whitespace().nth(position).unwrap_or_default())
}

/// Adds values of a defined type as the numbers that they are.
pub fn sum<N: std::iter::Sum>(all: impl Iterator<Item: Into<N>>) -> N {
    all.map(Into::into).sum()
}

/// The item that a text names, in any letter case and with or without its dots.
pub fn parse_item<T: Copy>(text: &str, ty: &str, all: &[T], spelling: fn(T) -> &'static str) -> Result<T> {
    let name = text.strip_prefix('.').and_then(|it| it.strip_suffix('.')).unwrap_or(text);
    let found = all.iter().copied().find(|&item| spelling(item).eq_ignore_ascii_case(name));
    found.ok_or_else(|| Error::new(ErrorKind::NotFound, format!("{ty} has no item `{}`", excerpt(text))))
}
