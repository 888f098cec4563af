//! Arithmetic operators and functions. A result that mathematics leaves undefined is `?`.

use super::value::Repr;
use super::{Context, Stop, Value};
use crate::Logical;

macro_rules! real_functions {
    ($($name:ident = $method:ident,)*) => {$(
        #[doc = concat!("The built-in `", stringify!($name), "`.")]
        pub fn $name(&self, value: Value) -> Value {
            value.as_real().map_or(Value::INDETERMINATE, |value| Value::real(value.$method()))
        }
    )*};
}

impl Context<'_> {
    #[inline]
    fn checked(&self, result: Option<i64>) -> Value {
        result.map_or_else(|| self.stop(Stop::Overflow), Value::integer)
    }

    /// The result for two numbers; none for other operands.
    #[inline]
    fn numeric(
        &self,
        left: Value,
        right: Value,
        integers: fn(i64, i64) -> Option<i64>,
        reals: fn(f64, f64) -> f64,
    ) -> Option<Value> {
        match (left.0, right.0) {
            (Repr::Integer(_, a), Repr::Integer(_, b)) => Some(self.checked(integers(a, b))),
            _ => Some(Value::real(reals(left.as_real()?, right.as_real()?))),
        }
    }

    /// `left + right`, of numbers, strings, binaries or aggregates.
    pub fn add(&self, left: Value, right: Value) -> Value {
        if let Some(set) = self.with_plain_member(left, right) {
            return set;
        }
        self.numeric(left, right, i64::checked_add, |a, b| a + b).unwrap_or_else(|| match () {
            () if !left.exists() || !right.exists() => Value::INDETERMINATE,
            () if self.aggregate(left).is_some() || self.aggregate(right).is_some() => self.union(left, right),
            () => self.concatenate(left, right),
        })
    }

    /// `left - right`, of numbers or aggregates.
    pub fn subtract(&self, left: Value, right: Value) -> Value {
        let of_aggregates = || Some(self.difference(self.aggregate(left).filter(|_| right.exists())?, right));
        self.numeric(left, right, i64::checked_sub, |a, b| a - b).or_else(of_aggregates).unwrap_or(Value::INDETERMINATE)
    }

    /// `left * right`, of numbers or aggregates.
    pub fn multiply(&self, left: Value, right: Value) -> Value {
        let of_aggregates = || Some(self.intersection(self.aggregate(left)?, self.aggregate(right)?));
        self.numeric(left, right, i64::checked_mul, |a, b| a * b).or_else(of_aggregates).unwrap_or(Value::INDETERMINATE)
    }

    /// `left / right`, which is always a real.
    pub fn divide(&self, left: Value, right: Value) -> Value {
        left.as_real().zip(right.as_real()).map_or(Value::INDETERMINATE, |(a, b)| Value::real(a / b))
    }

    /// Reals are truncated first. The remainder has the divisor's sign `c`, and `quotient * divisor + c * remainder`
    /// is the dividend (ISO 10303-11, 12.1).
    fn quotient_and_remainder(&self, left: Value, right: Value) -> Option<(i128, i128)> {
        let truncated = |value: Value| {
            let whole = value.as_integer().or(Value::real(value.as_real()?.trunc()).as_integer());
            self.checked(whole).as_integer()
        };
        let (a, b) = (i128::from(truncated(left)?), i128::from(truncated(right).filter(|&divisor| divisor != 0)?));
        Some((a.div_euclid(b), a.rem_euclid(b) * b.signum()))
    }

    /// `left DIV right`
    pub fn integer_divide(&self, left: Value, right: Value) -> Value {
        self.quotient_and_remainder(left, right)
            .map_or(Value::INDETERMINATE, |(it, _)| self.checked(it.try_into().ok()))
    }

    /// `left MOD right`
    pub fn modulo(&self, left: Value, right: Value) -> Value {
        self.quotient_and_remainder(left, right)
            .map_or(Value::INDETERMINATE, |(_, it)| self.checked(it.try_into().ok()))
    }

    /// `base ** exponent`, which is an integer if both are and the exponent is not negative.
    pub fn power(&self, base: Value, exponent: Value) -> Value {
        match (base.0, exponent.0) {
            (Repr::Integer(_, base @ -1..=1), Repr::Integer(_, exponent @ 1..)) => {
                Value::integer(base.pow(2 - exponent as u32 % 2))
            }
            (Repr::Integer(_, base), Repr::Integer(_, exponent @ 0..)) => {
                self.checked(exponent.try_into().ok().and_then(|exponent| base.checked_pow(exponent)))
            }
            _ => base.as_real().zip(exponent.as_real()).map_or(Value::INDETERMINATE, |(a, b)| Value::real(a.powf(b))),
        }
    }

    /// `-value`
    pub fn negate(&self, value: Value) -> Value {
        self.numeric(Value::integer(-1), value, i64::checked_mul, |a, b| a * b).unwrap_or(Value::INDETERMINATE)
    }

    /// `ABS`
    pub fn abs(&self, value: Value) -> Value {
        self.numeric(value, value, |a, _| a.checked_abs(), |a, _| a.abs()).unwrap_or(Value::INDETERMINATE)
    }

    /// `ATAN`: the angle between -π/2 and π/2 whose tangent is `rise / run`.
    pub fn atan(&self, rise: Value, run: Value) -> Value {
        rise.as_real()
            .zip(run.as_real())
            .map_or(Value::INDETERMINATE, |(rise, run)| Value::real((rise / (run + 0.0)).atan()))
    }

    /// `TAN`, which is `?` at an odd multiple of π/2, as nearly as a real can be one (ISO 10303-11, 15.24).
    pub fn tan(&self, value: Value) -> Value {
        let angle = value.as_real().filter(|angle| angle.cos().abs() > (angle.abs() * f64::EPSILON).min(1e-9));
        angle.map_or(Value::INDETERMINATE, |angle| Value::real(angle.tan()))
    }

    /// `ODD`
    pub fn odd(&self, value: Value) -> Logical {
        value.as_integer().map_or(Logical::Unknown, |value| (value % 2 != 0).into())
    }

    real_functions! {
        acos = acos,
        asin = asin,
        cos = cos,
        exp = exp,
        log = ln,
        log2 = log2,
        log10 = log10,
        sin = sin,
        sqrt = sqrt,
    }
}
