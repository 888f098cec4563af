//! WHERE rules and global rules.

use super::checker::{Checker, Place};
use crate::eval::{Context, Stop, Value};
use crate::schema::{AttributeId, Rule, RuleId, RuleScope, finding_kind};
use crate::{Finding, FindingKind, Logical, Reading, Severity};

/// How often a rule may run to a limit within one job. Jobs are fixed, so the findings do not depend on the threads.
const TRIES: usize = 3;

impl<'m> Checker<'m> {
    /// Evaluates a rule of an entity or a type, on SELF as `this` gives it.
    #[inline]
    pub fn where_rule(&mut self, rule: RuleId, place: Place, this: impl Fn(&Context<'m>) -> Value) {
        if self.skips(rule) {
            return;
        }
        if !self.over_limit.is_empty() && self.over_limit.iter().filter(|&&it| it == rule).count() >= TRIES {
            return self.not_evaluated(rule, Some(place), &Stop::GivenUp);
        }
        match self.cx.run_rule(rule, || this(&self.cx)) {
            Ok(Logical::False) => self.explain(rule, place, &this),
            Ok(verdict) => self.count(rule, Some(verdict)),
            Err(stop) => {
                self.over_limit.extend((!stop.is_repeatable()).then_some(rule));
                self.not_evaluated(rule, Some(place), &stop);
            }
        }
    }

    /// Evaluates a broken rule again to see what it reads and why it fails, which would slow down the many that hold.
    #[cold]
    fn explain(&mut self, rule: RuleId, place: Place, this: &dyn Fn(&Context<'m>) -> Value) {
        if let Some(doubt) = self.doubt(|cx| cx.run_rule(rule, || this(cx))) {
            return self.not_evaluated(rule, Some(place), &doubt);
        }
        self.count(rule, Some(Logical::False));
        if !self.waives_failure(rule, Some(place)) {
            // A rule that only hands SELF to a function reads nothing itself.
            let mut traces = (1..=2).map(|depth| self.cx.trace_rule(rule, &|| this(&self.cx), depth).1);
            let values = traces.find(|values| !values.is_empty()).unwrap_or_default();
            let own_name = place.attribute.map(|attribute| self.name_of_value(attribute));
            let because = self.cx.explain_rule(rule, &|| this(&self.cx), own_name.as_deref(), &mut self.fuel_spent);
            self.broken(rule, Some(place), "", values, Some(because));
        }
    }

    /// What a type's rule is about: the attribute's value, or a member of it.
    fn name_of_value(&self, attribute: AttributeId) -> String {
        let name = self.tables[attribute].name.to_string();
        self.indices.iter().fold(name, |name, index| format!("{name}[{index}]"))
    }

    /// Checks a global rule or a UNIQUE rule over the whole model.
    pub fn whole_rule(&mut self, rule: RuleId) {
        match self.tables[rule].scope {
            RuleScope::Global => self.global_rule(rule),
            _ => self.unique_rule(rule, None),
        }
    }

    fn global_rule(&mut self, rule: RuleId) {
        let run = |cx: &Context<'m>| cx.over_populations(|| cx.run_rule(rule, || Value::INDETERMINATE));
        let verdict = match run(&self.cx) {
            Ok(Logical::False) => self.doubt(run).map_or(Ok(Logical::False), Err),
            verdict => verdict,
        };
        if let Ok(verdict) = verdict {
            self.count(rule, Some(verdict));
        }
        match verdict {
            Ok(Logical::False) if self.pass > 0 && self.on_each_offender(rule, false) => {}
            Err(Stop::Damage(..) | Stop::Cycle | Stop::Overflow)
                if self.pass > 0 && self.on_each_offender(rule, true) => {}
            Ok(Logical::False) if !self.waives_failure(rule, None) => {
                let (_, values) = self.cx.over_populations(|| self.cx.trace_rule(rule, &|| Value::INDETERMINATE, 1));
                let explain = || self.cx.explain_rule(rule, &|| Value::INDETERMINATE, None, &mut self.fuel_spent);
                let because = self.cx.over_populations(explain);
                self.broken(rule, None, "", values, Some(because));
            }
            Ok(_) => {}
            Err(stop) => self.not_evaluated(rule, None, &stop),
        }
    }

    pub fn broken(
        &mut self,
        id: RuleId,
        place: Option<Place>,
        detail: &str,
        values: Vec<Reading>,
        because: Option<String>,
    ) {
        let rule = &self.tables[id];
        let severity = if self.tables.added.warnings.contains(&id) { Severity::Warning } else { Severity::Error };
        let known_defect = rule.defect.clone().filter(|_| self.is_excused(id, place));
        let finding = Finding::new(severity, finding_kind(rule), broken_message(rule, detail, known_defect.as_deref()));
        self.rule_finding(id, place, Finding { values, because, known_defect, ..finding }, false);
    }

    #[cold]
    pub fn not_evaluated(&mut self, rule: RuleId, place: Option<Place>, stop: &Stop) {
        self.count(rule, None);
        let left_out = *stop == Stop::LeftOut;
        if self.waives(rule) || left_out && !self.left_out.insert(rule) {
            return;
        }
        let message = format!("{} was not evaluated: {stop}", self.tables[rule].name);
        let mut finding = Finding::new(Severity::Warning, FindingKind::NotEvaluated, message);
        finding.background.follows = stop.fault();
        finding.known_defect = self.tables[rule].defect.clone().filter(|_| self.tables[rule].correction.is_none());
        self.rule_finding(rule, place, finding, left_out);
    }
}

fn broken_message(rule: &Rule, detail: &str, defect: Option<&str>) -> String {
    let mut message = format!("{} is broken{detail}", rule.name);
    if let Some(description) = &rule.description {
        message += &format!(": \"{description}\"");
    }
    if let Some(defect) = defect {
        message += &format!(" (this rule is known to be wrong as published: {defect})");
    }
    message
}
