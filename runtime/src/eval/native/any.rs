//! Values whose type only the model knows, and the operators that have no typed form.

use super::{Cx, Entity, Integer, Kind, List, Load, Real, Step, Text, Truth, TypeId, Typed, Value, equality, typed};
use crate::Logical;

/// A GENERIC, a BINARY, or a value of a SELECT that holds more than instances.
#[derive(Clone, Copy)]
pub struct Any<'c> {
    cx: Cx<'c>,
    value: Value,
}

impl<'c> Any<'c> {
    /// The instance that it is; `?` if it is none.
    #[inline]
    pub fn entity(self) -> Entity<'c> {
        Entity::of(self.cx, self.value).unwrap_or(Entity::unset(self.cx))
    }

    /// The aggregate that it is; `?` if it is none.
    #[inline]
    pub fn aggregate(self) -> List<'c, Self> {
        List::of(self.cx, self.value).unwrap_or(List::unset(self.cx))
    }

    /// The value as a condition, which is UNKNOWN unless it is TRUE or FALSE.
    #[inline]
    pub fn logical(self) -> Truth {
        Truth::of(self.value.logical())
    }

    /// The value as the type that it is expected to have.
    #[inline]
    pub fn to<T: Typed<'c>>(self) -> T {
        T::from_value(self.cx, self.value)
    }

    /// The value with the kind and the bounds that a variable or a parameter is declared with.
    pub fn declared(self, kind: Kind, low: impl Into<Value>, high: impl Into<Value>) -> Self {
        self.cx.any(self.cx.0.to_aggregate(self.value, kind, low.into(), high.into()))
    }

    pub(super) fn equality(self, other: impl Into<Value>) -> Option<bool> {
        Some(self.cx.0.equal(self.value, other.into())).filter(|&it| it != Logical::Unknown).map(Logical::is_true)
    }
}

typed!(['c,] Any<'c>);
equality!(['c,] Any<'c>, Into<Value>);

impl From<Any<'_>> for Value {
    #[inline]
    fn from(any: Any<'_>) -> Self {
        any.value
    }
}

impl<'c> Typed<'c> for Any<'c> {
    #[inline(always)]
    fn holds(_: Load) -> bool {
        true
    }

    #[inline]
    fn from_value(cx: Cx<'c>, value: Value) -> Self {
        Self { cx, value }
    }
}

macro_rules! general {
    ($($result:ty { $($method:ident($($operand:ident),*))* })*) => {$($(
        #[doc = concat!("The general evaluator's `", stringify!($method), "`.")]
        pub fn $method(self, $($operand: impl Into<Value>),*) -> $result {
            self.cast(self.0.$method($($operand.into()),*))
        }
    )*)*};
}

#[allow(clippy::should_implement_trait, reason = "the names are those of the general evaluator")]
impl<'c> Cx<'c> {
    /// Any value, without its type.
    #[inline]
    pub fn any(self, value: impl Into<Value>) -> Any<'c> {
        Any { cx: self, value: value.into() }
    }

    /// A value as the type that it is expected to have.
    #[inline]
    pub fn cast<T: Typed<'c>>(self, value: impl Into<Value>) -> T {
        T::from_value(self, value.into())
    }

    /// `?`
    #[inline]
    pub fn unset<T: Typed<'c>>(self) -> T {
        T::from_value(self, Value::INDETERMINATE)
    }

    /// A value with the name of the defined type that it is declared with.
    #[inline]
    pub fn defined<T: Typed<'c>>(self, ty: TypeId, value: T) -> T {
        self.cast(self.0.to_defined(value.into(), ty))
    }

    /// A BINARY, from the characters `0` and `1`.
    pub fn binary(self, bits: &str) -> Any<'c> {
        self.any(self.0.binary(bits))
    }

    /// The part of `whole` that `path` leads to.
    pub fn part(self, whole: impl Into<Value>, path: &[Step]) -> Any<'c> {
        self.any(self.0.part(whole.into(), path))
    }

    /// `whole` with `new` in place of the part that `path` leads to.
    pub fn with<T: Typed<'c>>(self, whole: T, path: &[Step], new: impl Into<Value>) -> T {
        self.cast(self.0.assign(whole.into(), path, new.into()))
    }

    /// `{low < value <= high}`, with whether each comparison is inclusive.
    pub fn interval(self, operands: [Value; 3], inclusive: [bool; 2]) -> Truth {
        Truth::of(self.0.interval(operands, inclusive))
    }

    general! {
        Any<'c> {
            add(left, right) subtract(left, right) multiply(left, right) negate(value) abs(value)
            index(value, index) range(value, first, last) insert(list, member, after) remove(list, index)
        }
        Truth {
            equal(left, right) not_equal(left, right) same(left, right) not_same(left, right)
            less(left, right) less_or_equal(left, right) greater(left, right) greater_or_equal(left, right)
            like(text, pattern) odd(value) value_in(aggregate, wanted) value_unique(aggregate)
        }
        Integer {
            integer_divide(left, right) modulo(left, right) length(text) blength(bits)
            loindex(aggregate) lobound(aggregate) hibound(aggregate)
        }
        Real {
            divide(left, right) power(base, exponent) value(text) sqrt(value) exp(value) log(value) log2(value)
            log10(value) sin(value) cos(value) tan(value) asin(value) acos(value) atan(rise, run)
        }
        Text<'c> { format(number, command) }
        Entity<'c> { combine(left, right) }
        List<'c, Any<'c>> { as_member(value) }
        List<'c, Text<'c>> { type_of(value) rolesof(value) }
        List<'c, Entity<'c>> { usedin(value, role) }
    }
}
