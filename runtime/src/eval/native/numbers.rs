//! INTEGER, REAL and NUMBER.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use super::{Cx, Load, Truth, Typed, UNKNOWN, Value, equality, hand_over, truth, typed};
use crate::eval::value::{Repr, Tag};

/// An `f64` holds every integer that is smaller than this.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// An INTEGER: an `i64`, or `?`. A result that overflows hands over.
#[derive(Clone, Copy)]
pub struct Integer {
    pub(super) value: Option<i64>,
    tag: Tag,
}

/// A REAL or a NUMBER: a finite `f64`, or NaN for `?`.
#[derive(Clone, Copy)]
pub struct Real {
    value: f64,
    tag: Tag,
    /// An INTEGER is a REAL too, and stays an INTEGER in a variable that is declared REAL.
    is_integer: bool,
}

/// An INTEGER.
#[inline]
pub fn integer(value: i64) -> Integer {
    Integer::of(Some(value))
}

/// A REAL, or `?` for what has no finite value.
#[inline]
pub fn real(value: f64) -> Real {
    Real { value: if value.is_finite() { value } else { f64::NAN }, tag: Tag::NONE, is_integer: false }
}

impl Integer {
    #[inline]
    pub(super) const fn of(value: Option<i64>) -> Self {
        Self { value, tag: Tag::NONE }
    }

    /// The same number, for arithmetic with reals.
    #[inline]
    pub fn real(self) -> Real {
        self.value.map_or(Real::UNSET, |value| Real { tag: self.tag, ..Real::result(value as f64, true) })
    }

    /// `ABS`
    #[inline]
    pub fn abs(self) -> Self {
        self.checked(self, |value, _| value.checked_abs())
    }

    #[inline]
    fn checked(self, other: Self, operator: impl FnOnce(i64, i64) -> Option<i64>) -> Self {
        Self::of(self.value.zip(other.value).and_then(|(a, b)| operator(a, b).or_else(|| hand_over(None))))
    }

    #[inline]
    fn order(self, other: impl Into<Self>) -> Option<Ordering> {
        Some(self.value?.cmp(&other.into().value?))
    }
}

impl Real {
    const UNSET: Self = Self { value: f64::NAN, tag: Tag::NONE, is_integer: false };

    #[inline]
    fn result(value: f64, is_integer: bool) -> Self {
        match is_integer {
            false => real(value),
            // An integer has no negative zero.
            true if value.abs() < EXACT => Self { value: value + 0.0, tag: Tag::NONE, is_integer },
            true => hand_over(Self::UNSET),
        }
    }

    /// `ABS`
    #[inline]
    pub fn abs(self) -> Self {
        Self::result(self.value.abs(), self.is_integer)
    }

    /// `SQRT`
    #[inline]
    pub fn sqrt(self) -> Self {
        real(self.value.sqrt())
    }

    /// `{low < self <= high}`, with whether each comparison is inclusive.
    #[inline]
    pub fn between(self, low: impl Into<Self>, high: impl Into<Self>, inclusive: [bool; 2]) -> Truth {
        let holds = |order: Ordering, inclusive| order.is_lt() || inclusive && order.is_eq();
        match (low.into().order(self), self.order(high)) {
            (Some(first), Some(second)) => truth(holds(first, inclusive[0]) && holds(second, inclusive[1])),
            _ => UNKNOWN,
        }
    }

    #[inline]
    fn order(self, other: impl Into<Self>) -> Option<Ordering> {
        self.value.partial_cmp(&other.into().value)
    }
}

macro_rules! arithmetic {
    ($($operator:ident::$method:ident = $checked:ident,)*) => {$(
        impl<Other: Into<Self>> $operator<Other> for Integer {
            type Output = Self;

            #[inline]
            fn $method(self, other: Other) -> Self {
                self.checked(other.into(), i64::$checked)
            }
        }

        impl<Other: Into<Self>> $operator<Other> for Real {
            type Output = Self;

            #[inline]
            fn $method(self, other: Other) -> Self {
                let other = other.into();
                Self::result(self.value.$method(other.value), self.is_integer && other.is_integer)
            }
        }
    )*};
}

arithmetic! {
    Add::add = checked_add,
    Sub::sub = checked_sub,
    Mul::mul = checked_mul,
}

impl<Other: Into<Self>> Div<Other> for Real {
    type Output = Self;

    #[inline]
    fn div(self, other: Other) -> Self {
        real(self.value / other.into().value)
    }
}

macro_rules! number {
    ($ty:ident: $($method:ident = $test:ident, $spelling:literal;)*) => {
        typed!([] $ty);
        equality!([] $ty, Into<$ty>);

        impl $ty {
            $(
                #[doc = concat!("`", $spelling, "`")]
                #[inline]
                pub fn $method(self, other: impl Into<Self>) -> Truth {
                    self.order(other).map_or(UNKNOWN, |order| truth(order.$test()))
                }
            )*

            #[inline]
            fn equality(self, other: impl Into<Self>) -> Option<bool> {
                self.order(other).map(Ordering::is_eq)
            }
        }

        impl<Other: Copy + Into<Self>> PartialOrd<Other> for $ty {
            #[inline]
            fn partial_cmp(&self, other: &Other) -> Option<Ordering> {
                self.order(*other).or_else(|| hand_over(None))
            }
        }

        impl Neg for $ty {
            type Output = Self;

            #[inline]
            fn neg(self) -> Self {
                self * -1
            }
        }
    };
    ($($ty:ident),*) => {
        $(number!($ty: less = is_lt, "<"; at_most = is_le, "<="; greater = is_gt, ">"; at_least = is_ge, ">=";);)*
    };
}

number!(Integer, Real);

macro_rules! conversions {
    ($($from:ty => $to:ty: $convert:expr,)*) => {$(
        impl From<$from> for $to {
            #[inline]
            fn from(value: $from) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions! {
    i64 => Integer: integer,
    i64 => Real: |value| integer(value).real(),
    i64 => Value: Value::integer,
    f64 => Real: real,
    f64 => Value: Value::real,
    Integer => Real: Integer::real,
}

impl From<Integer> for Value {
    #[inline]
    fn from(integer: Integer) -> Self {
        integer.value.map_or(Self::INDETERMINATE, |value| Self(Repr::Integer(integer.tag, value)))
    }
}

impl From<Real> for Value {
    #[inline]
    fn from(real: Real) -> Self {
        Self(match real {
            Real { value, .. } if value.is_nan() => Repr::Indeterminate,
            Real { value, tag, is_integer: true } => Repr::Integer(tag, value as i64),
            Real { value, tag, is_integer: false } => Repr::Real(tag, value),
        })
    }
}

impl Typed<'_> for Integer {
    #[inline(always)]
    fn holds(load: Load) -> bool {
        matches!(load, Load::Integer | Load::Size)
    }

    #[inline]
    fn from_value(_: Cx<'_>, value: Value) -> Self {
        match value.0 {
            Repr::Integer(tag, value) => Self { value: Some(value), tag },
            Repr::Indeterminate => Self::of(None),
            _ => hand_over(Self::of(None)),
        }
    }
}

impl Typed<'_> for Real {
    #[inline(always)]
    fn holds(load: Load) -> bool {
        matches!(load, Load::Real | Load::Integer | Load::Size)
    }

    #[inline]
    fn from_value(_: Cx<'_>, value: Value) -> Self {
        match value.0 {
            Repr::Real(tag, value) if value.is_finite() => Self { value, tag, is_integer: false },
            Repr::Integer(tag, value) => Integer { value: Some(value), tag }.real(),
            Repr::Indeterminate => Self::UNSET,
            _ => hand_over(Self::UNSET),
        }
    }
}
