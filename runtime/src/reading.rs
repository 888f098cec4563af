//! A value that a rule read.

use std::fmt;

use crate::text::Printable;

/// A named value in a [`Finding`](crate::Finding), shortened for people.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// An attribute of the instance, or `#12.Attribute` for another's.
    pub name: String,
    /// The value, much as a file has it.
    pub value: String,
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", Printable(&self.name), Printable(&self.value))
    }
}
