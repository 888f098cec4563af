//! The result of validating.

use std::collections::{BTreeMap, BTreeSet};

use super::checker::Outcome;
use crate::text::{counted, some_of};
use crate::{Error, ErrorKind, Finding, FindingKind, RuleCoverage, Severity, ValidateOptions};

/// The findings of one validation, with its counts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    findings: Vec<Finding>,
    instances: usize,
    evaluations: u64,
    waived: usize,
    coverage: Vec<RuleCoverage>,
}

impl Report {
    /// Puts the threads' findings in an order that does not depend on which thread found them.
    pub(super) fn new(outcomes: Vec<Outcome>, instances: usize) -> Self {
        let mut report = Self { instances, ..Self::default() };
        let (mut all, mut coverage) = (Vec::new(), BTreeMap::<_, RuleCoverage>::new());
        for mut outcome in outcomes {
            // Findings are large, so the longer list stays where it is.
            if outcome.findings.len() > all.len() {
                std::mem::swap(&mut all, &mut outcome.findings);
            }
            all.append(&mut outcome.findings);
            report.evaluations += outcome.evaluations;
            report.waived += outcome.waived;
            for (rule, part) in outcome.coverage.into_iter().enumerate().filter_map(|(rule, it)| Some((rule, it?))) {
                coverage.entry((outcome.pass, rule)).and_modify(|sum| sum.add(&part)).or_insert(part);
            }
        }
        report.coverage = coverage.into_values().collect();
        all.sort_by_cached_key(|found| (found.finding.line.unwrap_or(u64::MAX), found.order));
        let left_out: Vec<_> = all.extract_if(.., |found| found.left_out.is_some()).collect();
        let rules: BTreeSet<_> = left_out.iter().filter_map(|found| found.finding.rule.as_deref()).collect();
        let summary =
            left_out.first().map(|first| Finding { file: first.finding.file.clone(), ..not_generated(&rules) });
        report.findings = all.into_iter().map(|found| found.finding).collect();
        report.findings.extend(summary);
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
        Some(Self { findings: vec![Finding { file: Some(file.into()), line: Some(1), ..finding }], ..Self::default() })
    }

    /// Stands for a model that could not be checked, on a page with the reports of others.
    #[doc(hidden)]
    pub fn of_failure(reason: &str) -> Self {
        let finding = Finding::new(Severity::Error, FindingKind::NotEvaluated, format!("it was not checked: {reason}"));
        Self { findings: vec![finding], ..Self::default() }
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
                _ => self.findings.push(finding),
            }
        }
        self.findings.sort_by_key(|finding| finding.line.unwrap_or(u64::MAX));
    }

    /// The findings, in file order, with those of global rules last.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The findings, owned.
    pub fn into_findings(self) -> Vec<Finding> {
        self.findings
    }

    /// Whether no finding is an error.
    pub fn is_valid(&self) -> bool {
        self.count(Severity::Error) == 0
    }

    /// The number of findings of one severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    /// How many of the errors come from rules that are known to be wrong as published.
    pub fn known_defects(&self) -> usize {
        self.findings.iter().filter(|it| it.severity == Severity::Error && it.known_defect.is_some()).count()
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
