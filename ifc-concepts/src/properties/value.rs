//! The value of a property of any kind.

use std::fmt;

use express_runtime::{Binary, Instance, Result, Text};

/// The value of a [`Property`](crate::Property).
///
/// With the feature `serde` it is serialised bare: a number as a number, a table as a list of pairs, a complex value
/// as a map, a reference as `"#12"`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum PropertyValue<'m> {
    /// The property is there, with no value.
    Unset,
    /// True or false.
    Boolean(bool),
    /// The third value of an IfcLogical.
    Unknown,
    /// A whole number that is no physical quantity.
    Integer(i64),
    /// Any other number.
    Real(f64),
    /// A label, a text, an identifier, a date or a duration.
    Text(Text<'m>),
    /// Raw bits.
    Binary(Binary),
    /// The members of a list value, or the chosen items of an enumerated one.
    List(Vec<PropertyValue<'m>>),
    /// A range.
    Bounded(Box<Bounded<PropertyValue<'m>>>),
    /// The defining and the defined value of each row.
    Table(Vec<(PropertyValue<'m>, PropertyValue<'m>)>),
    /// A person, a material, a time series or the like.
    Reference(Instance<'m>),
    /// The name and the value of each part of a complex property.
    Complex(Vec<(Text<'m>, PropertyValue<'m>)>),
}

/// A range, and perhaps the value within it that is aimed at.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Bounded<T> {
    /// The least value.
    pub lower: Option<T>,
    /// The greatest value.
    pub upper: Option<T>,
    /// The value aimed at. IFC2X3 has none.
    pub set_point: Option<T>,
}

impl<T> Bounded<T> {
    pub(crate) fn try_map<U>(self, mut map: impl FnMut(T) -> Result<Option<U>>) -> Result<Bounded<U>> {
        let mut map = |bound: Option<T>| bound.map_or(Ok(None), &mut map);
        Ok(Bounded { lower: map(self.lower)?, upper: map(self.upper)?, set_point: map(self.set_point)? })
    }
}

impl PropertyValue<'_> {
    /// The number, whole or not.
    pub fn as_f64(&self) -> Option<f64> {
        match *self {
            Self::Real(number) => Some(number),
            Self::Integer(number) => Some(number as f64),
            _ => None,
        }
    }

    /// The text, or the one item of an enumerated value.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::List(items) if items.len() == 1 => items[0].as_str(),
            _ => None,
        }
    }

    /// True or false.
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Boolean(truth) = *self { Some(truth) } else { None }
    }
}

impl fmt::Display for PropertyValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &mut dyn Iterator<Item = String>| parts.collect::<Vec<_>>().join(", ");
        let bound = |bound: &Option<Self>| bound.as_ref().map(Self::to_string).unwrap_or_default();
        match self {
            Self::Unset => f.pad("$"),
            Self::Boolean(truth) => truth.fmt(f),
            Self::Unknown => f.pad("unknown"),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Binary(bits) => bits.fmt(f),
            Self::Reference(instance) => instance.fmt(f),
            Self::List(members) => f.pad(&joined(&mut members.iter().map(Self::to_string))),
            Self::Table(rows) => f.pad(&joined(&mut rows.iter().map(|(from, to)| format!("{from} -> {to}")))),
            Self::Complex(parts) => {
                write!(f, "({})", joined(&mut parts.iter().map(|(name, it)| format!("{name} = {it}"))))
            }
            Self::Bounded(range) => {
                write!(f, "{}..{}", bound(&range.lower), bound(&range.upper))?;
                range.set_point.iter().try_for_each(|point| write!(f, " at {point}"))
            }
        }
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for PropertyValue<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        match self {
            Self::Unset => serializer.serialize_none(),
            Self::Boolean(truth) => serializer.serialize_bool(*truth),
            Self::Integer(number) => serializer.serialize_i64(*number),
            Self::Real(number) => serializer.serialize_f64(*number),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Unknown => serializer.serialize_str("UNKNOWN"),
            Self::Binary(_) | Self::Reference(_) => serializer.collect_str(self),
            Self::List(members) => serializer.collect_seq(members),
            Self::Table(rows) => serializer.collect_seq(rows),
            Self::Complex(parts) => serializer.collect_map(parts.iter().map(|(name, value)| (&**name, value))),
            Self::Bounded(range) => serializer.collect_map([
                ("lower", &range.lower),
                ("upper", &range.upper),
                ("set_point", &range.set_point),
            ]),
        }
    }
}
