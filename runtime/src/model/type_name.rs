//! The name of a value's type.

use std::fmt;
use std::ops::Deref;

use crate::Text;

/// The name of a [`Value`](crate::Value)'s type. It equals a string in any letter case, as names in EXPRESS do.
#[derive(Clone)]
pub struct TypeName<'m>(pub(super) Text<'m>);

impl Deref for TypeName<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl<T: AsRef<str> + ?Sized> PartialEq<T> for TypeName<'_> {
    fn eq(&self, other: &T) -> bool {
        self.eq_ignore_ascii_case(other.as_ref())
    }
}

impl Eq for TypeName<'_> {}

impl AsRef<str> for TypeName<'_> {
    fn as_ref(&self) -> &str {
        self
    }
}

impl fmt::Display for TypeName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

impl fmt::Debug for TypeName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, f)
    }
}
