//! From properties to Rust types. Exporters do not always write the declared class or type, so whatever has a clear
//! meaning is read: a single value for an enumerated one, a text for a label. Anything else is an error.

use std::fmt;

use express_runtime::{Entity, Error, Instance, Logical, Result, Text, Value};

use super::{Definition, Properties};
use crate::names::ByName;
use crate::properties::{Content, Datum};
use crate::{Bounded, Property, PropertyValue};

/// A length, an area, a temperature or another physical quantity. It prints in SI.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Measure {
    si: f64,
    written: f64,
}

impl Measure {
    /// The value in SI units: metres, kilograms, seconds, kelvins, radians and what derives from them.
    pub fn si(self) -> f64 {
        self.si
    }

    /// The number that the file has.
    pub fn as_written(self) -> f64 {
        self.written
    }
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.si.fmt(f)
    }
}

/// A generated enumeration of a property's values.
pub trait Enumerated: Copy + 'static {
    /// Every item, each with its spelling in the library.
    const ITEMS: &'static [(Self, &'static str)];

    /// The item as the library spells it.
    fn spelling(self) -> &'static str;
}

/// A Rust type that one value of a property is read as.
pub trait Scalar<'m>: Sized {
    /// The value, which is set and was declared to be of the type `declared`.
    fn read(datum: &Datum<'m>, declared: &str) -> Result<Option<Self>>;
}

fn mismatch(datum: &Datum<'_>, expected: &str) -> Error {
    datum.holder.fault(&format!("expected {expected}, found {}({})", datum.type_name, datum.value))
}

macro_rules! scalars {
    ($($ty:ty, $expected:literal: $($pattern:pat $(if $guard:expr)? => $value:expr),*;)*) => {$(
        impl<'m> Scalar<'m> for $ty {
            fn read(datum: &Datum<'m>, _: &str) -> Result<Option<Self>> {
                match datum.value {
                    $($pattern $(if $guard)? => Ok($value),)*
                    _ => Err(mismatch(datum, $expected)),
                }
            }
        }
    )*};
}

scalars! {
    bool, "true or false": Value::Logical(Logical::Unknown) => None, Value::Logical(it) => Some(it.is_true());
    Logical, "true, false or unknown": Value::Logical(it) => Some(it);
    i64, "a whole number": Value::Integer(it) => Some(it), Value::Real(it) if it as i64 as f64 == it => Some(it as i64);
    f64, "a number": Value::Integer(it) => Some(it as f64), Value::Real(it) => Some(it);
    Text<'m>, "a text": Value::String(ref it) => Some(it.clone());
}

impl<'m> Scalar<'m> for Measure {
    fn read(datum: &Datum<'m>, declared: &str) -> Result<Option<Self>> {
        let written = datum.value.as_f64().ok_or_else(|| mismatch(datum, "a number"))?;
        Ok(Some(Self { si: datum.scale(declared)?.to_si(written), written }))
    }
}

impl<'m> Scalar<'m> for PropertyValue<'m> {
    fn read(datum: &Datum<'m>, _: &str) -> Result<Option<Self>> {
        datum.as_written().map(Some)
    }
}

impl<'m, E: Enumerated> Scalar<'m> for E {
    fn read(datum: &Datum<'m>, _: &str) -> Result<Option<Self>> {
        let text = datum.value.as_str().unwrap_or_default().trim();
        let exact = E::ITEMS.iter().find(|(_, spelling)| *spelling == text);
        let item = exact.or_else(|| E::ITEMS.iter().find(|(_, spelling)| spelling.eq_ignore_ascii_case(text)));
        item.map(|&(item, _)| Some(item)).ok_or_else(|| mismatch(datum, "one of the values that its library lists"))
    }
}

fn scalar<'m, T: Scalar<'m>>(datum: &Datum<'m>, declared: &str) -> Result<Option<T>> {
    if datum.is_unset() { Ok(None) } else { T::read(datum, declared) }
}

/// A property's content, and the types that the model's release declares for it.
struct Found<'m>(Instance<'m>, Content<'m>, [&'static str; 2]);

impl<'m> Found<'m> {
    fn is_not<T>(&self, expected: &str) -> Result<T> {
        Err(self.0.fault(&format!("expected {expected}, as its library declares")))
    }

    fn one(&self) -> Result<Option<&Datum<'m>>> {
        match &self.1 {
            Content::Single(datum) => Ok(Some(datum)),
            Content::List(data) if data.len() < 2 => Ok(data.first()),
            _ => self.is_not("one value"),
        }
    }
}

/// What generated methods call.
#[doc(hidden)]
impl<'m> Properties<'m> {
    fn named(&self, name: &str) -> Option<&Property<'m>> {
        self.0.iter().find(|it| it.name() == name)
    }

    fn find<S, D>(&self, definition: Definition<S, D>) -> Result<Option<Found<'m>>> {
        let Some(property) = self.named(definition.name) else { return Ok(None) };
        let declaration = definition.declaration(property.instance().model().schema().name());
        Ok(Some(Found(property.instance(), property.content()?, declaration.map_or([""; 2], |it| it.types))))
    }

    pub fn single<S, D, T: Scalar<'m>>(&self, definition: Definition<S, D>) -> Result<Option<T>> {
        let Some(found) = self.find(definition)? else { return Ok(None) };
        found.one()?.map_or(Ok(None), |datum| scalar(datum, found.2[0]))
    }

    pub fn list<S, D, T: Scalar<'m>>(&self, definition: Definition<S, D>) -> Result<Vec<T>> {
        let Some(found) = self.find(definition)? else { return Ok(Vec::new()) };
        let data = match &found.1 {
            Content::List(data) => data,
            Content::Single(datum) => std::slice::from_ref(datum),
            _ => return found.is_not("a list of values"),
        };
        data.iter().filter_map(|datum| scalar(datum, found.2[0]).transpose()).collect()
    }

    pub fn bounded<S, D, T: Scalar<'m>>(&self, definition: Definition<S, D>) -> Result<Option<Bounded<T>>> {
        let Some(found) = self.find(definition)? else { return Ok(None) };
        let range = match &found.1 {
            Content::Bounded(range) => range.clone(),
            Content::Single(datum) => Bounded { lower: None, upper: None, set_point: Some(datum.clone()) },
            _ => return found.is_not("a bounded value"),
        };
        range.try_map(|datum| scalar(&datum, found.2[0])).map(Some)
    }

    pub fn table<S, D, A: Scalar<'m>, B: Scalar<'m>>(&self, definition: Definition<S, D>) -> Result<Vec<(A, B)>> {
        let Some(found) = self.find(definition)? else { return Ok(Vec::new()) };
        let Content::Table(rows) = &found.1 else { return found.is_not("a table") };
        let row = |(defining, defined): &(Datum<'m>, Datum<'m>)| {
            let row = scalar(defining, found.2[0])?.zip(scalar(defined, found.2[1])?);
            row.map_or_else(|| found.is_not("a value in each cell"), Ok)
        };
        rows.iter().map(row).collect()
    }

    pub fn reference<S, E: Entity>(&self, definition: Definition<S, super::Reference<E>>) -> Result<Option<E::In<'m>>> {
        let Some(found) = self.find(definition)? else { return Ok(None) };
        let Some(datum) = found.one()?.filter(|it| !it.is_unset()) else { return Ok(None) };
        let target = datum.value.as_instance().and_then(Instance::downcast::<E>);
        target.map(Some).ok_or_else(|| mismatch(datum, &format!("a reference to an {}", found.2[0])))
    }

    pub fn complex<S, D>(&self, definition: Definition<S, D>) -> Result<Vec<Property<'m>>> {
        let Some(property) = self.named(definition.name) else { return Ok(Vec::new()) };
        match property.content()? {
            Content::Complex(parts) => property.parts(parts),
            _ => Err(property.instance().fault("expected a complex property, as its library declares")),
        }
    }

    pub fn any<S, D>(&self, definition: Definition<S, D>) -> Result<Option<Property<'m>>> {
        Ok(self.named(definition.name).cloned())
    }
}
