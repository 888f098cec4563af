//! Three-valued logic.

use std::fmt;

/// An EXPRESS LOGICAL, in the standard's order. A rule is broken only when it is `False`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Logical {
    /// `FALSE`
    False,
    /// `UNKNOWN`
    Unknown,
    /// `TRUE`
    True,
}

impl Logical {
    /// Whether this is `True`.
    #[inline]
    pub fn is_true(self) -> bool {
        matches!(self, Self::True)
    }

    /// `AND`. The other operand is not evaluated after `False`.
    #[inline]
    pub fn and(self, other: impl FnOnce() -> Self) -> Self {
        if let Self::False = self { self } else { self.min(other()) }
    }

    /// `OR`. The other operand is not evaluated after `True`.
    #[inline]
    pub fn or(self, other: impl FnOnce() -> Self) -> Self {
        if let Self::True = self { self } else { self.max(other()) }
    }

    /// `XOR`
    #[inline]
    pub fn xor(self, other: Self) -> Self {
        if self == Self::Unknown || other == Self::Unknown { Self::Unknown } else { (self != other).into() }
    }
}

impl std::ops::Not for Logical {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        match self {
            Self::False => Self::True,
            Self::Unknown => Self::Unknown,
            Self::True => Self::False,
        }
    }
}

impl From<bool> for Logical {
    #[inline]
    fn from(value: bool) -> Self {
        if value { Self::True } else { Self::False }
    }
}

impl fmt::Display for Logical {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::False => "FALSE",
            Self::Unknown => "UNKNOWN",
            Self::True => "TRUE",
        })
    }
}

/// A boolean, or the string `UNKNOWN`.
#[cfg(feature = "serde")]
impl serde::Serialize for Logical {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Unknown => serializer.collect_str(self),
            _ => serializer.serialize_bool(self.is_true()),
        }
    }
}

by_hand! {
    <> Logical: |it, out| (*it as u32).write(out),
        |words| [Self::False, Self::Unknown, Self::True].get(u32::read(words)? as usize).copied();
}
