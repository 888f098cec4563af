//! One thread's share of a validation, and how its findings are made.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::batches::Batches;
use super::identities::Identities;
use super::locate::Locator;
use super::packed::Findings;
use super::repeats::Repeats;
use super::structure::{Plans, Unproved};
use super::unique::Hashes;
use crate::eval::{Context, Evaluator};
use crate::schema::{AttributeId, RuleId, RuleScope, Tables};
use crate::{Finding, FindingKind, Logical, RuleCoverage, Severity, UntypedModel, ValidateOptions};

/// More than a schema within the limit on a file's size has rules.
const JOBS_PER_PASS: u32 = 1 << 24;

pub(super) struct Checker<'m> {
    pub model: &'m UntypedModel,
    /// Those of the model's schema, or of a pack.
    pub tables: &'m Tables,
    /// 0 for the schema, and from 1 for the packs.
    pub pass: u32,
    pub cx: Context<'m>,
    /// The one rule to check, if not everything.
    pub only: Option<RuleId>,
    allowed: FxHashSet<RuleId>,
    pub waives_defects: bool,
    /// For the corrected conditions of the rules with known defects.
    pub corrected: OnceCell<Option<Evaluator<'m>>>,
    /// For each rule, whether it is not to be evaluated.
    skipped: Vec<bool>,
    locator: Locator<'m>,
    pub outcome: Outcome,
    /// The rules that this thread has reported as left out of the bindings.
    pub left_out: FxHashSet<RuleId>,
    /// The rules that have run to a limit in this job, once for each time.
    pub over_limit: Vec<RuleId>,
    /// The work that explanations have done in this job.
    pub fuel_spent: u64,
    /// The indices that lead from an attribute to the member that is being checked.
    pub indices: Vec<i64>,
    pub plans: Plans,
    pub unproved: Unproved,
    pub batches: Batches,
    pub repeats: Repeats,
    pub identities: Identities<'m>,
    pub hashes: Hashes,
    /// Whether instances may be cleared in batches, which know neither of verdicts nor of dependent entities.
    pub uses_batches: bool,
    /// For trying a broken rule again, where the file's encoding is a guess.
    pub other_encodings: Vec<Context<'m>>,
    /// For trying it again where the model has records of unknown entities. Whether it has is found out once.
    pub wary: OnceCell<Option<Context<'m>>>,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// The latest findings, which a check may still amend.
    pub findings: Vec<Found>,
    pub packed: Findings,
    /// The findings that the bindings leave a rule out.
    pub left_out: Vec<Finding>,
    pub evaluations: u64,
    pub waived: usize,
    waives_administrative: bool,
    /// If it is asked for: one for each rule of the tables, unless this pass does not check it.
    pub coverage: Vec<Option<RuleCoverage>>,
    pub pass: u32,
}

impl Outcome {
    pub fn of(finding: Finding) -> Self {
        Self { findings: vec![Found { finding, order: (u32::MAX, u32::MAX), left_out: None }], ..Self::default() }
    }

    /// How many latest findings there are, and how many have been waived.
    pub fn mark(&self) -> (usize, usize) {
        (self.findings.len(), self.waived)
    }

    /// Whether an error has been found, or anything waived. What is derived from such an instance only repeats its fault.
    pub fn has_fault_since(&self, (found, waived): (usize, usize)) -> bool {
        self.waived != waived || self.findings[found..].iter().any(|it| it.finding.severity == Severity::Error)
    }

    /// Puts the latest findings with the others.
    pub fn pack(&mut self) {
        for found in self.findings.drain(..) {
            match found.left_out {
                Some(_) => self.left_out.push(found.finding),
                // Not sooner, since the checks of a record ask whether it has a fault.
                None if found.finding.is_administrative && self.waives_administrative => self.waived += 1,
                None => self.packed.push(found.finding, found.order),
            }
        }
    }
}

pub(super) struct Found {
    pub finding: Finding,
    /// The instance's index, then the job within it. One job's findings are in order already.
    pub order: (u32, u32),
    /// The rule, if the finding is that the bindings leave it out. Only the first of each is kept.
    pub left_out: Option<RuleId>,
}

/// An attribute of an instance, or the instance as a whole.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub index: u32,
    pub attribute: Option<AttributeId>,
}

impl Place {
    pub fn instance(index: u32) -> Self {
        Self { index, attribute: None }
    }
}

impl<'m> Checker<'m> {
    pub fn new(model: &'m UntypedModel, options: &ValidateOptions<'_>, only: Option<RuleId>) -> Self {
        Self::with_tables(model, model.tables(), options, only)
    }

    pub fn of_pack(model: &'m UntypedModel, tables: &'m Tables, pass: u32, options: &ValidateOptions<'_>) -> Self {
        Self { pass, ..Self::with_tables(model, tables, options, None) }
    }

    fn with_tables(
        model: &'m UntypedModel,
        tables: &'m Tables,
        options: &ValidateOptions<'_>,
        only: Option<RuleId>,
    ) -> Self {
        let (cx, rules) = (Context::with_tables(model, tables), &tables.rules);
        options.step_limit.inspect(|&limit| cx.set_step_limit(limit));
        let ids = || rules.iter().zip((0..).map(RuleId));
        let allowed = ids().filter(|(rule, _)| {
            options.waives(&rule.name, rule.defect.is_some() && rule.correction.is_none())
                || rule.is_administrative && options.waives_administrative()
        });
        let skipped = ids().map(|(rule, id)| {
            only.is_some_and(|only| only != id)
                || options.skips(&rule.name)
                || std::ptr::eq(tables, model.tables()) && model.earlier.lacking_rules.contains(&id)
        });
        let skipped: Vec<_> = skipped.collect();
        let coverage = ids().take_while(|_| options.coverage).map(|(rule, id)| {
            let is_checked = id.0 >= tables.added.first_rule && !skipped[id.0 as usize];
            is_checked.then(|| RuleCoverage { rule: rule.name.to_string(), ..RuleCoverage::default() })
        });
        let waives_administrative = options.waives_administrative();
        let outcome = Outcome { coverage: coverage.collect(), waives_administrative, ..Outcome::default() };
        Self {
            model,
            tables,
            pass: 0,
            cx,
            only,
            allowed: allowed.map(|(_, id)| id).collect(),
            waives_defects: options.waives_defects(),
            corrected: OnceCell::new(),
            skipped,
            locator: Locator::new(model),
            outcome,
            left_out: FxHashSet::default(),
            over_limit: Vec::new(),
            fuel_spent: 0,
            indices: Vec::new(),
            plans: Plans::default(),
            unproved: Unproved::default(),
            batches: Batches::default(),
            repeats: Repeats::default(),
            identities: Identities::default(),
            hashes: Hashes::default(),
            uses_batches: !options.coverage
                && model.tables().interface.dependent.is_empty()
                && !model.conventions.without_shortcuts,
            other_encodings: Vec::new(),
            wary: Default::default(),
        }
    }

    pub fn finish(self) -> Outcome {
        Outcome { pass: self.pass, ..self.outcome }
    }

    /// Reports what reading found: all of it, or one instance's.
    pub fn notes(&mut self, of: Option<u32>) {
        #[cfg(feature = "xml")]
        self.xml_remarks(of);
        let (model, only) = (self.model, self.only);
        for note in model.notes(of).filter(|_| only.is_none()) {
            let (severity, kind) = note.problem.classify(model.conventions.strict);
            let message =
                note.problem.message(model.tables(), &model.segment.text[note.offset..], &|it| model.line_of(it));
            let mut finding =
                self.locator.locate(Finding::new(severity, kind, message), note.record.map(Place::instance));
            finding.line = model.line_at(note.offset).or(finding.line);
            self.outcome.findings.push(Found { finding, order: (note.record.unwrap_or(0), 0), left_out: None });
            self.outcome.pack();
        }
        for (severity, offset, message) in model.layout_faults().filter(|_| only.is_none() && of.is_none()) {
            let mut finding = self.locator.locate(Finding::new(severity, FindingKind::Header, message), None);
            finding.line = model.line_at(offset);
            self.outcome.findings.push(Found { finding, order: (0, 0), left_out: None });
        }
    }

    /// Reports a fault that is no rule's.
    #[cold]
    pub fn fault(&mut self, severity: Severity, kind: FindingKind, place: Place, message: String) {
        if self.only.is_none() {
            let mut finding = self.locator.locate(Finding::new(severity, kind, message), Some(place));
            let is_its_entity = |name: &str| finding.entity.as_ref().is_some_and(|it| it.eq_ignore_ascii_case(name));
            finding.is_administrative = self.model.tables().administrative_entities.iter().any(|it| is_its_entity(it));
            self.outcome.findings.push(Found { finding, order: (place.index, 1), left_out: None });
        }
    }

    #[cold]
    pub fn error(&mut self, kind: FindingKind, place: Place, message: String) {
        self.fault(Severity::Error, kind, place, message);
    }

    /// Whether the rule is not to be evaluated at all.
    #[inline]
    pub fn skips(&self, rule: RuleId) -> bool {
        self.skipped[rule.0 as usize]
    }

    /// Counts a rule's verdict, or that it had none.
    #[inline]
    pub fn count(&mut self, rule: RuleId, verdict: Option<Logical>) {
        self.outcome.evaluations += u64::from(verdict.is_some());
        if let Some(Some(coverage)) = self.outcome.coverage.get_mut(rule.0 as usize) {
            coverage.count(verdict);
        }
    }

    /// Whether a finding of this rule is to be left out, in which case it is counted.
    pub fn waives(&mut self, rule: RuleId) -> bool {
        let waived = self.allowed.contains(&rule);
        self.outcome.waived += usize::from(waived);
        waived
    }

    pub fn rule_finding(&mut self, id: RuleId, place: Option<Place>, finding: Finding, left_out: bool) {
        let rule = &self.tables[id];
        let finding = Finding {
            rule: Some(rule.name.to_string()),
            express: Some(rule.express.clone()),
            is_administrative: rule.is_administrative,
            ..self.locator.locate(finding, place)
        };
        let job = if matches!(rule.scope, RuleScope::Entity | RuleScope::Type) { 1 } else { 2 + id.0 };
        let order =
            (place.map_or(u32::MAX, |place| place.index), job.saturating_add(self.pass.saturating_mul(JOBS_PER_PASS)));
        self.outcome.findings.push(Found { finding, order, left_out: left_out.then_some(id) });
    }
}
