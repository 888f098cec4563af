//! How a model is validated.

use std::fmt;

use crate::Pack;

/// Options for [`UntypedModel::validate_with`](crate::UntypedModel::validate_with).
#[derive(Clone, Default)]
pub struct ValidateOptions<'a> {
    allowed: Vec<String>,
    skipped: Vec<String>,
    allow_known_defects: bool,
    pub(super) coverage: bool,
    product_data: bool,
    pub(super) step_limit: Option<u64>,
    pub(super) packs: Vec<Pack>,
    progress: Option<&'a (dyn Fn(usize, usize) + Sync)>,
}

impl<'a> ValidateOptions<'a> {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also checks the rules of a pack. A pack that was compiled for another schema gives an error in the report.
    #[must_use]
    pub fn rules(mut self, pack: &Pack) -> Self {
        self.packs.push(pack.clone());
        self
    }

    /// Waives the rule `Owner.Label`, or all the rules of `Owner`, in any letter case.
    /// Their findings are counted and left out.
    #[must_use]
    pub fn allow(mut self, rule: impl Into<String>) -> Self {
        self.allowed.push(rule.into());
        self
    }

    /// Waives the failures that a known defect of their rule explains.
    #[must_use]
    pub fn allow_known_defects(mut self, allow: bool) -> Self {
        self.allow_known_defects = allow;
        self
    }

    /// Asks only whether the product data is sound. It waives the [administrative](crate::Finding::is_administrative)
    /// findings, and what the known defects explain.
    #[must_use]
    pub fn product_data(mut self, product_data: bool) -> Self {
        self.product_data = product_data;
        self
    }

    /// Does not evaluate the rule at all, so that it costs nothing. Names are as for [`allow`](Self::allow).
    #[must_use]
    pub fn skip(mut self, rule: impl Into<String>) -> Self {
        self.skipped.push(rule.into());
        self
    }

    /// The steps that one evaluation of one rule may take. The default grows with the model, from 20 million.
    #[must_use]
    pub fn step_limit(mut self, steps: u64) -> Self {
        self.step_limit = Some(steps);
        self
    }

    /// Counts the verdicts of each rule, for [`Report::coverage`](crate::Report::coverage).
    #[must_use]
    pub fn coverage(mut self, coverage: bool) -> Self {
        self.coverage = coverage;
        self
    }

    /// Calls `progress` with the parts of the work done and their total, from any thread.
    #[must_use]
    pub fn on_progress(mut self, progress: &'a (dyn Fn(usize, usize) + Sync)) -> Self {
        self.progress = Some(progress);
        self
    }

    /// Whether the rule of this name is not to be evaluated.
    #[doc(hidden)]
    pub fn skips(&self, rule: &str) -> bool {
        covers(&self.skipped, rule)
    }

    pub(super) fn waives(&self, rule: &str, is_known_defect: bool) -> bool {
        is_known_defect && self.waives_defects() || covers(&self.allowed, rule)
    }

    pub(super) fn waives_defects(&self) -> bool {
        self.allow_known_defects || self.product_data
    }

    pub(super) fn waives_administrative(&self) -> bool {
        self.product_data
    }

    pub(super) fn report_progress(&self, done: usize, total: usize) {
        if let Some(progress) = self.progress {
            progress(done, total);
        }
    }
}

/// Whether one of `names` is the rule's name, or the part of it before a dot.
fn covers(names: &[String], rule: &str) -> bool {
    names.iter().any(|name| {
        rule.split_at_checked(name.len())
            .is_some_and(|(start, rest)| start.eq_ignore_ascii_case(name) && (rest.is_empty() || rest.starts_with('.')))
    })
}

impl fmt::Debug for ValidateOptions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ValidateOptions")
            .field("allowed", &self.allowed)
            .field("skipped", &self.skipped)
            .field("allow_known_defects", &self.allow_known_defects)
            .field("coverage", &self.coverage)
            .field("product_data", &self.product_data)
            .field("step_limit", &self.step_limit)
            .field("packs", &self.packs)
            .finish()
    }
}
