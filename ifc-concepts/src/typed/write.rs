//! The Rust values that each kind of property takes.

use std::marker::PhantomData;

use express_runtime::support::ToParameter;
use express_runtime::{Is, Key, Logical, Parameter, Text};

use super::{Enumerated, Measure};
use crate::{Bounded, PropertyValue};

/// A measure in SI units, which is written in the project's. A plain `f64` is in the project's units already.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Si(pub f64);

/// Marks a property that is a table from `A` to `B`.
#[derive(Debug)]
pub struct Table<A, B>(PhantomData<fn(A, B)>);

/// Marks a property that refers to an `E`.
#[derive(Debug)]
pub struct Reference<E>(PhantomData<fn(E)>);

/// A value on its way into a property.
#[derive(Clone, Debug)]
pub enum Assigned {
    Plain(Parameter),
    Si(f64),
    List(Vec<Assigned>),
    Bounded(Box<Bounded<Assigned>>),
    Table(Vec<(Assigned, Assigned)>),
}

/// A Rust value that can be written to a property of type `T`.
///
/// | The property reads as | It takes |
/// | --- | --- |
/// | `Text`, `bool`, `Logical`, `i64`, `f64` | The same, and `&str` or `String` for a text |
/// | [`Measure`] | An `f64` in the project's units, [`Si`], or a `Measure` |
/// | An enumeration | One item, or an array or a `Vec` of them |
/// | A list, a table | An array or a `Vec` of values, or of pairs |
/// | [`Bounded`] | A `Bounded` of what its values take |
/// | A handle | A `Key` |
/// | [`PropertyValue`], for want of a type in its library | What `set_custom_property` takes |
#[diagnostic::on_unimplemented(message = "`{Self}` cannot be written to a property of type `{T}`")]
pub trait Assign<T> {
    #[doc(hidden)]
    fn assigned(self) -> Assigned;
}

macro_rules! plain {
    ($($property:ty: $($value:ty),*;)*) => {$($(
        impl Assign<$property> for $value {
            fn assigned(self) -> Assigned {
                Assigned::Plain(self.to_parameter())
            }
        }
    )*)*};
}

plain! {
    Text<'static>: &str, String, &String, Text<'_>;
    bool: bool;
    Logical: Logical, bool;
    i64: i64;
    f64: f64;
    Measure: f64;
}

impl Assign<Measure> for Si {
    fn assigned(self) -> Assigned {
        Assigned::Si(self.0)
    }
}

impl Assign<Measure> for Measure {
    fn assigned(self) -> Assigned {
        Assigned::Si(self.si())
    }
}

impl<E: Enumerated> Assign<E> for E {
    fn assigned(self) -> Assigned {
        Assigned::Plain(self.spelling().to_parameter())
    }
}

impl<E: Enumerated> Assign<Vec<E>> for E {
    fn assigned(self) -> Assigned {
        Assigned::List(vec![Assign::<E>::assigned(self)])
    }
}

macro_rules! collections {
    ($([$($generics:tt)*] $list:ty, $table:ty;)*) => {$(
        impl<T, V: Assign<T>, $($generics)*> Assign<Vec<T>> for $list {
            fn assigned(self) -> Assigned {
                Assigned::List(self.into_iter().map(V::assigned).collect())
            }
        }

        impl<A, B, V: Assign<A>, W: Assign<B>, $($generics)*> Assign<Table<A, B>> for $table {
            fn assigned(self) -> Assigned {
                Assigned::Table(self.into_iter().map(|(from, to)| (from.assigned(), to.assigned())).collect())
            }
        }
    )*};
}

collections! {
    [] Vec<V>, Vec<(V, W)>;
    [const N: usize] [V; N], [(V, W); N];
}

impl<T, V: Assign<T>> Assign<Bounded<T>> for Bounded<V> {
    fn assigned(self) -> Assigned {
        let [lower, upper, set_point] = [self.lower, self.upper, self.set_point].map(|it| it.map(V::assigned));
        Assigned::Bounded(Box::new(Bounded { lower, upper, set_point }))
    }
}

impl<T, E: Is<T>> Assign<Reference<T>> for Key<E> {
    fn assigned(self) -> Assigned {
        Assigned::Plain(self.to_parameter())
    }
}

impl<V: ToParameter> Assign<PropertyValue<'static>> for V {
    fn assigned(self) -> Assigned {
        match self.to_parameter() {
            Parameter::List(members) => Assigned::List(members.into_iter().map(Assigned::Plain).collect()),
            value => Assigned::Plain(value),
        }
    }
}
