//! The result of validating.

use std::collections::{BTreeMap, BTreeSet};

use super::checker::Outcome;
use super::packed::Findings;
use crate::text::{counted, some_of};
use crate::{Error, ErrorKind, Finding, FindingKind, RuleCoverage, Severity, Tally, ValidateOptions};

/// The order of a finding that comes after the others of its line.
const LAST: (u32, u32) = (u32::MAX, u32::MAX);

/// The findings of one validation, with its counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub(super) findings: Findings,
    instances: usize,
    evaluations: u64,
    waived: usize,
    coverage: Vec<RuleCoverage>,
    tallies: Vec<Tally>,
}

impl Report {
    /// Puts the threads' findings in an order that does not depend on which thread found them.
    pub(super) fn new(outcomes: Vec<Outcome>, instances: usize) -> Self {
        let mut report = Self { instances, ..Self::default() };
        let (mut left_out, mut coverage) = (Vec::new(), BTreeMap::<_, RuleCoverage>::new());
        for mut outcome in outcomes {
            outcome.pack();
            report.findings.append(outcome.packed);
            left_out.append(&mut outcome.left_out);
            report.evaluations += outcome.evaluations;
            report.waived += outcome.waived;
            for (rule, part) in outcome.coverage.into_iter().enumerate().filter_map(|(rule, it)| Some((rule, it?))) {
                coverage.entry((outcome.pass, rule)).and_modify(|sum| sum.add(&part)).or_insert(part);
            }
        }
        report.coverage = coverage.into_values().collect();
        if let Some(first) = left_out.first() {
            let rules: BTreeSet<_> = left_out.iter().filter_map(|it| it.rule.as_deref()).collect();
            report.findings.push(Finding { file: first.file.clone(), ..not_generated(&rules) }, LAST);
        }
        report.findings.sort();
        report
    }

    fn of_one(finding: Finding) -> Self {
        let mut report = Self::default();
        report.findings.push(finding, LAST);
        report
    }

    /// The report of these findings, put in the order of their lines.
    #[cfg(feature = "migrate")]
    pub(crate) fn of_findings(findings: Vec<Finding>, instances: usize, evaluations: u64) -> Self {
        let mut report = Self { instances, ..Self::default() };
        report.merge(findings, evaluations, &ValidateOptions::new());
        report
    }

    /// The report of a file that could not be opened because of what it holds: one error on its first line.
    /// None if the cause is another, such as a missing file.
    pub fn of_refusal(file: &str, error: &Error) -> Option<Self> {
        let kind = match error.kind() {
            ErrorKind::Format | ErrorKind::Limit => FindingKind::Syntax,
            ErrorKind::Schema => FindingKind::Header,
            _ => return None,
        };
        let finding = Finding::new(Severity::Error, kind, error.message().to_owned());
        Some(Self::of_one(Finding { file: Some(file.into()), line: Some(1), ..finding }))
    }

    /// Stands for a model that could not be checked, on a page with the reports of others.
    #[doc(hidden)]
    pub fn of_failure(reason: &str) -> Self {
        let finding = Finding::new(Severity::Error, FindingKind::NotEvaluated, format!("it was not checked: {reason}"));
        Self::of_one(finding)
    }

    /// Adds the findings of another crate's check, which reached `evaluations` verdicts, each after those of its line.
    /// The options waive and skip them by the names of their rules.
    #[doc(hidden)]
    pub fn merge(&mut self, findings: Vec<Finding>, evaluations: u64, options: &ValidateOptions<'_>) {
        self.evaluations += evaluations;
        for finding in findings {
            match finding.rule.as_deref() {
                Some(rule) if options.skips(rule) => {}
                Some(rule) if options.waives(rule, finding.known_defect.is_some()) => self.waived += 1,
                _ => self.findings.push(finding, LAST),
            }
        }
        self.findings.sort();
    }

    /// Adds the counts of one specification of another crate's check.
    #[doc(hidden)]
    pub fn add_tally(&mut self, tally: Tally) {
        self.tallies.push(tally);
    }

    /// The counts of each specification that was checked beside the schema, in the order of checking.
    pub fn tallies(&self) -> &[Tally] {
        &self.tallies
    }

    /// The findings, in file order, with those of global rules last.
    ///
    /// A report keeps its findings packed until this is first called. Counting and printing them does not unpack them.
    pub fn findings(&self) -> &[Finding] {
        self.findings.as_slice()
    }

    /// The findings, owned.
    pub fn into_findings(self) -> Vec<Finding> {
        self.findings.unpacked().collect()
    }

    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.count(Severity::Error) == 0
    }

    /// The number of findings of one severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.sorts().filter(|finding| finding.severity == severity).count()
    }

    /// How many of the errors come from rules that are known to be wrong as published.
    pub fn known_defects(&self) -> usize {
        self.findings.sorts().filter(|it| it.severity == Severity::Error && it.known_defect.is_some()).count()
    }

    /// The number of instances checked.
    pub fn instances(&self) -> usize {
        self.instances
    }

    /// The number of verdicts reached: one for each rule and each instance or value that it applies to.
    pub fn rules_evaluated(&self) -> u64 {
        self.evaluations
    }

    /// How each rule fared, in the schema's order and then the packs'. It is empty without [`ValidateOptions::coverage`].
    pub fn coverage(&self) -> &[RuleCoverage] {
        &self.coverage
    }

    /// The number of findings left out because their rule was allowed.
    pub fn waived(&self) -> usize {
        self.waived
    }
}

/// The one finding for all the rules that apply to a model, and that its bindings were generated without.
fn not_generated(rules: &BTreeSet<&str>) -> Finding {
    let (count, names) = (counted(rules.len(), "rule"), some_of(rules.iter().map(|&it| it.to_owned()), rules.len()));
    let message = format!("these bindings were generated for some entities only, and leave out {count}: {names}");
    Finding::new(Severity::Warning, FindingKind::NotEvaluated, message)
}
