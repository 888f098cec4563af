//! How a model fared against one named demand.

use std::fmt;

use crate::text::{Printable, counted};

/// How many instances one specification applied to, and how many of them passed. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The specification's name, which is the rule of its findings.
    pub name: String,
    /// The number of instances that it applied to.
    pub applied: usize,
    /// The number of those that passed.
    pub passed: usize,
    /// Whether the model meets it, whatever is waived; none if that could not be decided.
    pub is_met: Option<bool>,
}

impl Tally {
    #[doc(hidden)]
    pub fn new(name: &str, applied: usize, passed: usize, is_met: Option<bool>) -> Self {
        Self { name: name.to_owned(), applied, passed, is_met }
    }

    pub(super) fn verdict(&self) -> &'static str {
        self.is_met.map_or("undecided", |is_met| if is_met { "met" } else { "not met" })
    }

    pub(super) fn counts(&self) -> String {
        match self.applied {
            0 => "applied to nothing".to_owned(),
            applied => format!("applied to {}, {} passed", counted(applied, "instance"), self.passed),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: \"{}\" {}", self.verdict(), Printable(&self.name), self.counts())
    }
}
