//! Checks a model against every constraint of its schema.

mod alphabets;
mod batches;
mod checker;
mod coverage;
mod defects;
mod finding;
mod guesses;
mod identities;
mod inputs;
mod locate;
mod options;
mod packed;
mod packs;
mod print;
mod repeats;
mod report;
mod rules;
mod structure;
mod tally;
mod unique;
#[cfg(feature = "xml")]
mod xml;

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use coverage::RuleCoverage;
pub use finding::Finding;
pub use options::ValidateOptions;
pub use print::{Format, Printer};
pub use report::Report;
pub use tally::Tally;

use self::alphabets::Limited;
use self::checker::{Checker, Outcome, Place};
use crate::eval::{Context, Value, with_ample_stack};
use crate::schema::{AttributeId, RuleId, RuleScope};
use crate::{Error, ErrorKind, Instance, Logical, Result, UntypedModel, parallel};

const INSTANCES_PER_JOB: u32 = 2048;

enum Job {
    /// A rule that is checked over the whole model at once.
    Whole(RuleId),
    Instances(Range<u32>),
}

impl UntypedModel {
    /// Checks the file's form and every constraint of the schema.
    pub fn validate(&self) -> Report {
        self.validate_with(&ValidateOptions::new())
    }

    /// The same, with options.
    pub fn validate_with(&self, options: &ValidateOptions<'_>) -> Report {
        self.run(options, None)
    }

    /// Checks only the rule named `Owner.Label`, on all that it applies to.
    pub fn validate_rule(&self, rule: &str) -> Result<Report> {
        let unknown = || Error::new(ErrorKind::NotFound, format!("{} has no rule {rule}", self.schema().name()));
        Ok(self.run(&ValidateOptions::new(), Some(self.tables().rule_named(rule).ok_or_else(unknown)?)))
    }

    /// What reading found wrong with the file's form, and the records that have the wrong number of values or an entity
    /// that the schema lacks.
    /// [`validate`](Self::validate) includes these.
    pub fn read_findings(&self) -> Vec<Finding> {
        self.findings_of_reading(self.unknown_records())
    }

    /// The same without the unknown entities, which a conversion carries over.
    #[doc(hidden)]
    pub fn findings_of_form(&self) -> Vec<Finding> {
        self.findings_of_reading(std::iter::empty())
    }

    fn findings_of_reading(&self, unknown: impl Iterator<Item = u32>) -> Vec<Finding> {
        let mut checker = Checker::new(self, &ValidateOptions::new(), None);
        checker.notes(None);
        if !self.unfollowed.lacks_short_names {
            unknown.for_each(|index| checker.unknown_entity(Place::instance(index)));
        }
        let miscounted = (0..self.records.rows.len() as u32).filter(|&index| self.has_wrong_count(index));
        miscounted.for_each(|index| checker.wrong_count(index));
        Report::new(vec![checker.finish()], 0).into_findings()
    }

    fn run(&self, options: &ValidateOptions<'_>, only: Option<RuleId>) -> Report {
        let count = self.records.rows.len() as u32;
        let mut checker = Checker::new(self, options, only);
        if self.unfollowed.lacks_short_names && only.is_none() {
            // Every other finding would only follow from that.
            checker.notes(None);
            return Report::new(vec![checker.finish()], 0);
        }
        let rules = self.tables().rules.iter().zip((0..).map(RuleId)).filter(|&(_, id)| !checker.skips(id));
        // Global rules go first, because they are the longest jobs.
        let whole = rules.filter(|(rule, _)| matches!(rule.scope, RuleScope::Global)).map(|(_, id)| Job::Whole(id));
        let starts = (0..count).step_by(INSTANCES_PER_JOB as usize);
        let jobs: Vec<_> =
            whole.chain(starts.map(|start| Job::Instances(start..count.min(start + INSTANCES_PER_JOB)))).collect();
        let (done, total) = (AtomicUsize::new(0), jobs.len());
        let shares = parallel::share(self.threads, jobs.into_iter(), |jobs| {
            let mut checker = Checker::new(self, options, only);
            with_ample_stack(|| {
                for job in jobs {
                    checker.over_limit.clear();
                    checker.unproved.over_limit.clear();
                    checker.fuel_spent = 0;
                    match job {
                        Job::Whole(rule) => checker.whole_rule(rule),
                        Job::Instances(indices) => checker.instances(indices),
                    }
                    checker.outcome.pack();
                    options.report_progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
                }
            });
            (std::mem::take(&mut checker.hashes), checker.finish())
        });
        let mut outcomes: Vec<Outcome> = Vec::new();
        for (hashes, outcome) in shares {
            checker.hashes.append(hashes);
            outcomes.push(outcome);
        }
        with_ample_stack(|| checker.compare_hashed(None));
        checker.notes(None);
        outcomes.push(checker.finish());
        outcomes.extend(self.run_packs(options));
        Report::new(outcomes, self.len())
    }

    /// Evaluates one WHERE rule, on SELF as `this` gives it.
    pub(crate) fn verdict(
        &self,
        rule: RuleId,
        on: Option<Instance<'_>>,
        this: impl FnOnce(&Context<'_>) -> Value,
    ) -> Result<Logical> {
        let verdict = Context::resume(self, |cx| {
            let run = || cx.run_rule(rule, || this(cx));
            if matches!(self.tables()[rule].scope, RuleScope::Global) { cx.over_populations(run) } else { run() }
        });
        verdict.map_err(|stop| {
            let message = format!("{} was not evaluated: {stop}", self.tables()[rule].name);
            match on {
                Some(instance) => instance.error(ErrorKind::NotEvaluated, AttributeId::UNKNOWN, &message),
                None => Error::new(ErrorKind::NotEvaluated, message),
            }
        })
    }
}

impl Instance<'_> {
    /// The findings that validating the whole model gives for this instance.
    /// Its UNIQUE rules, if it has any, cost a pass over the model.
    pub fn validate(self) -> Report {
        let mut checker = Checker::new(self.model, &ValidateOptions::new(), None);
        checker.notes(Some(self.index));
        checker.instance(self.index);
        Limited::all_of(self.model.tables(), self.shape()).iter().for_each(|it| checker.alphabet(it, self.index));
        for (rule, id) in self.model.tables().rules.iter().zip((0..).map(RuleId)) {
            if matches!(rule.scope, RuleScope::Unique(entity, _) if self.shape().is(entity)) {
                checker.unique_rule(id, Some(self.index));
            }
        }
        Report::new(vec![checker.finish()], 1)
    }
}
