//! BOOLEAN and LOGICAL.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use super::{Cx, Load, Typed, Value, equality, hand_over, typed};
use crate::Logical;
use crate::eval::value::{Repr, Tag};

/// A BOOLEAN or a LOGICAL, or `?`. A condition that cannot be UNKNOWN is a `bool` instead.
#[derive(Clone, Copy)]
pub struct Truth {
    value: Option<Logical>,
    tag: Tag,
}

/// `TRUE`
pub const TRUE: Truth = Truth::of(Logical::True);
/// `FALSE`
pub const FALSE: Truth = Truth::of(Logical::False);
/// `UNKNOWN`
pub const UNKNOWN: Truth = Truth::of(Logical::Unknown);

/// A BOOLEAN.
#[inline]
pub fn truth(holds: bool) -> Truth {
    Truth::of(holds.into())
}

impl Truth {
    const UNSET: Self = Self { value: None, tag: Tag::NONE };

    #[inline]
    pub(super) const fn of(value: Logical) -> Self {
        Self { value: Some(value), tag: Tag::NONE }
    }

    #[inline]
    pub(super) fn get(self) -> Logical {
        self.value.unwrap_or(Logical::Unknown)
    }

    /// The value as a condition, in which `?` is UNKNOWN.
    #[inline]
    pub fn logical(self) -> Self {
        Self::of(self.get())
    }

    /// Whether it is TRUE.
    #[inline]
    pub fn is_true(self) -> bool {
        self.get().is_true()
    }

    /// Whether it is FALSE.
    #[inline]
    pub fn is_false(self) -> bool {
        self.get() == Logical::False
    }

    /// `AND`, where the other operand is too costly to evaluate for nothing.
    #[inline]
    pub fn and(self, other: &dyn Fn() -> Self) -> Self {
        Self::of(self.get().and(|| other().get()))
    }

    /// `OR`, in the same way.
    #[inline]
    pub fn or(self, other: &dyn Fn() -> Self) -> Self {
        Self::of(self.get().or(|| other().get()))
    }

    #[inline]
    fn equality(self, other: impl Into<Self>) -> Option<bool> {
        Some(self.value? == other.into().value?)
    }
}

typed!([] Truth);
equality!([] Truth, Into<Truth>);

impl Not for Truth {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self::of(!self.get())
    }
}

macro_rules! connectives {
    ($($operator:ident::$method:ident = $logic:path,)*) => {$(
        impl<Other: Into<Self>> $operator<Other> for Truth {
            type Output = Self;

            #[inline]
            fn $method(self, other: Other) -> Self {
                Self::of($logic(self.get(), other.into().get()))
            }
        }
    )*};
}

connectives! {
    BitAnd::bitand = Ord::min,
    BitOr::bitor = Ord::max,
    BitXor::bitxor = Logical::xor,
}

impl From<bool> for Truth {
    #[inline]
    fn from(holds: bool) -> Self {
        truth(holds)
    }
}

impl From<Truth> for Value {
    #[inline]
    fn from(truth: Truth) -> Self {
        truth.value.map_or(Self::INDETERMINATE, |value| Self(Repr::Logical(truth.tag, value)))
    }
}

impl Typed<'_> for Truth {
    #[inline(always)]
    fn holds(_: Load) -> bool {
        false
    }

    #[inline]
    fn from_value(_: Cx<'_>, value: Value) -> Self {
        match value.0 {
            Repr::Logical(tag, value) => Self { value: Some(value), tag },
            Repr::Indeterminate => Self::UNSET,
            _ => hand_over(Self::UNSET),
        }
    }
}
