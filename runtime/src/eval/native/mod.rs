//! The types that generated rules are written in.
//!
//! Each stands for the [`Value`]s of one EXPRESS type, `?` included, and its methods are the general operators cut
//! down to that type. Wherever that is not enough, native code *hands over*: its result is thrown away, and the
//! general evaluator starts afresh. Handing over is therefore always right, and only ever costs time.

mod any;
mod calls;
mod entity;
mod growing;
mod list;
mod numbers;
mod packs;
mod program;
mod simple;
mod truth;

use std::cell::Cell;

pub use any::Any;
pub use entity::{Attribute, Entity};
pub use list::List;
pub use numbers::{Integer, Real, integer, real};
pub use packs::Embedded;
pub use program::{Formula, Native, Rule, hand_overs};
pub use simple::{Item, Text};
pub use truth::{FALSE, TRUE, Truth, UNKNOWN, truth};

use super::Context;
pub use super::{Step, Value};
use crate::schema::Load;
pub use crate::schema::{AggregateKind as Kind, EntityId, TypeId};

/// `?`, where its type does not matter.
pub const UNSET: Value = Value::INDETERMINATE;

/// The evaluation that native code is part of.
#[derive(Clone, Copy)]
pub struct Cx<'c>(&'c Context<'c>);

thread_local! {
    /// Operators such as `+` and `==` have no context to record it in.
    static HANDING_OVER: Cell<bool> = const { Cell::new(false) };
}

/// Gives up the evaluation, which may run on for a little with `meanwhile` in place of the right value.
#[cold]
fn hand_over<T>(meanwhile: T) -> T {
    HANDING_OVER.set(true);
    meanwhile
}

/// One of the types of this module.
pub trait Typed<'c>: Copy + Into<Value> {
    /// Whether a usual stored value of this sort is one of these.
    fn holds(load: Load) -> bool;

    /// The same value. One of another type hands over.
    fn from_value(cx: Cx<'c>, value: Value) -> Self;
}

/// What every type has.
macro_rules! typed {
    ([$($generics:tt)*] $ty:ty) => {
        impl<$($generics)*> $ty {
            /// `EXISTS`
            #[inline]
            pub fn exists(self) -> bool {
                Value::from(self).exists()
            }

            /// `NVL`
            #[inline]
            pub fn nvl(self, substitute: &dyn Fn() -> Self) -> Self {
                if self.exists() { self } else { substitute() }
            }
        }
    };
}
use typed;

/// `=` and `<>`, from a method `equality` that gives none for `?`. The operators are for operands that are expected
/// to exist, and hand over if one does not.
macro_rules! equality {
    ([$($generics:tt)*] $ty:ty, $($operand:tt)*) => {
        impl<$($generics)*> $ty {
            /// `=`
            #[inline]
            pub fn equals(self, other: impl $($operand)*) -> super::Truth {
                self.equality(other).map_or(super::UNKNOWN, super::truth)
            }

            /// `<>`
            #[inline]
            pub fn differs(self, other: impl $($operand)*) -> super::Truth {
                !self.equals(other)
            }
        }

        impl<$($generics)* Other: Copy + $($operand)*> PartialEq<Other> for $ty {
            #[inline]
            fn eq(&self, other: &Other) -> bool {
                self.equality(*other).unwrap_or_else(|| super::hand_over(false))
            }
        }
    };
}
use equality;
