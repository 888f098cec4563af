//! How often each rule gave each verdict.

use crate::Logical;

/// How one rule fared in a validation with [`ValidateOptions::coverage`](crate::ValidateOptions::coverage).
///
/// A rule is counted once for each instance or value that it applies to, and a global rule once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleCoverage {
    /// The rule, as `Owner.Label`.
    pub rule: String,
    /// How often it was TRUE.
    pub held: u64,
    /// How often it was FALSE, even if that was waived.
    pub broken: u64,
    /// How often it was UNKNOWN or `?`, which breaks no rule.
    pub unknown: u64,
    /// How often it could not be evaluated.
    pub not_evaluated: u64,
}

impl RuleCoverage {
    /// Counts a verdict, or that there was none.
    pub(super) fn count(&mut self, verdict: Option<Logical>) {
        *match verdict {
            Some(Logical::True) => &mut self.held,
            Some(Logical::False) => &mut self.broken,
            Some(Logical::Unknown) => &mut self.unknown,
            None => &mut self.not_evaluated,
        } += 1;
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.held += other.held;
        self.broken += other.broken;
        self.unknown += other.unknown;
        self.not_evaluated += other.not_evaluated;
    }
}
