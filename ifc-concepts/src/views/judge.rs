//! The verdict of a concept's rules on one instance, and why it is what it is.

use std::sync::Arc;

use express_runtime::{Instance, Logical, Value};

use super::compare::{Binding, Comparison, OWN};
use super::compile::{Applicability, Check, Test};
use super::query::Query;
use super::syntax::{Connective, Logic, Metric};
use super::walk::{Row, Stopped, Walker};
use crate::document::excerpt;

const NO_OTHER: &str = "; no other rule that would do is met either";

/// The rule that decided, and what it saw.
pub(super) struct Reason {
    pub rule: String,
    pub message: Option<Arc<str>>,
    pub because: String,
}

impl<'m> Walker<'m> {
    pub fn judge(&mut self, test: &Test, instance: Instance<'m>) -> Logical {
        test.evaluate(&mut |check| self.check(check, instance).unwrap_or(Logical::Unknown))
    }

    fn check(&mut self, check: &Check, instance: Instance<'m>) -> Result<Logical, Stopped> {
        match check {
            Check::Rule(query, _) => {
                let query = query.of(instance).ok_or(Stopped)?;
                Ok(Logical::from(self.meets(&query.root, instance)?).and(|| self.verdict(query, instance)))
            }
            Check::Guarded { condition, shares_template, test } => {
                let cases = self.cases(condition, *shares_template, instance)?;
                let is_in_bounds = (condition.min..=condition.max).contains(&cases.len());
                let each = |so_far: Logical, case| so_far.and(|| self.within(case, |this| this.judge(test, instance)));
                Ok(cases.into_iter().fold(is_in_bounds.into(), each))
            }
        }
    }

    fn within<R>(&mut self, case: Vec<(usize, usize)>, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.pinned.len();
        self.pinned.extend(case);
        let result = work(self);
        self.pinned.truncate(outer);
        result
    }

    /// Each choice of members for which the condition holds. The first of its rules proposes them.
    fn cases(
        &mut self,
        condition: &Applicability,
        shares_template: bool,
        instance: Instance<'m>,
    ) -> Result<Vec<Vec<(usize, usize)>>, Stopped> {
        let mut cases = match first_rule(condition, instance) {
            Some(query) if shares_template => {
                self.rows(query, instance, &[])?.into_iter().map(|row| row.choices).collect()
            }
            _ => vec![Vec::new()],
        };
        cases.dedup();
        let mut kept = Vec::new();
        for case in cases {
            match self.within(case.clone(), |this| this.judge(&condition.test, instance)) {
                Logical::True => kept.push(case),
                Logical::False => {}
                Logical::Unknown => return Err(Stopped),
            }
        }
        Ok(kept)
    }

    /// Follows the operands that gave `test` its verdict down to one rule.
    pub fn reason(&mut self, test: &Test, instance: Instance<'m>) -> Option<Reason> {
        self.steps = 0;
        let verdict = self.judge(test, instance);
        match test {
            Logic::Not(operand) => self.reason(operand, instance),
            Logic::Chain(operands) => {
                let deciding = operands.iter().find(|(_, operand)| self.judge(operand, instance) == verdict);
                let mut reason = self.reason(&deciding.or(operands.first())?.1, instance)?;
                let are_alternatives = operands.len() > 1 && operands.iter().all(|(it, _)| *it == Connective::Or);
                if are_alternatives && verdict == Logical::False && !reason.because.ends_with(NO_OTHER) {
                    reason.because += NO_OTHER;
                }
                Some(reason)
            }
            Logic::Leaf(Check::Rule(query, message)) => {
                let query = query.of(instance)?;
                let because =
                    if verdict.is_true() { self.why_so(query, instance) } else { self.why_not(query, instance) };
                Some(Reason { rule: query.text.clone(), message: message.clone(), because: because.ok()? })
            }
            Logic::Leaf(Check::Guarded { condition, shares_template, test }) => {
                let cases = self.cases(condition, *shares_template, instance).ok()?;
                let because = occurrences(condition, cases.len(), "the rule's condition");
                let mut deciding = cases.into_iter().filter_map(|case| {
                    self.within(case, |this| {
                        (this.judge(test, instance) == verdict).then(|| this.reason(test, instance))?
                    })
                });
                deciding.next().or_else(|| {
                    let query = first_rule(condition, instance)?;
                    Some(Reason { rule: query.text.clone(), message: condition.message.clone(), because })
                })
            }
        }
    }

    fn why_so(&mut self, query: &Query, instance: Instance<'m>) -> Result<String, Stopped> {
        let rows = self.satisfying(query, instance)?;
        let facts = query.logic.leaves().into_iter().map(|it| seen(query, it, &rows[..rows.len().min(1)], instance));
        Ok(some_of(facts.collect()))
    }

    /// Narrows the rows by one part of the rule after another, and shows those that the first to fail was left with.
    fn why_not(&mut self, query: &Query, instance: Instance<'m>) -> Result<String, Stopped> {
        if !self.meets(&query.root, instance)? {
            return Ok("it does not meet the constraints of the template".to_owned());
        }
        let (mut rows, mut passed) = (self.rows(query, instance, &[])?, Vec::new());
        for part in query.logic.conjuncts() {
            let mut holds = |row: &&Row<'m>| part.evaluate(&mut |it| self.holds(query, it, row).into()).is_true();
            let kept: Vec<_> = rows.iter().filter(&mut holds).cloned().collect();
            let text = if let Logic::Leaf(comparison) = part { Some(&*comparison.text) } else { None };
            if kept.is_empty() {
                let facts = some_of(part.leaves().into_iter().map(|it| seen(query, it, &rows, instance)).collect());
                let context =
                    if passed.is_empty() { String::new() } else { format!("where {}, ", passed.join(" and ")) };
                return Ok(format!(
                    "{context}{facts}{}",
                    text.map(|it| format!(", but the rule asks for {it}")).unwrap_or_default()
                ));
            }
            passed.extend(text);
            rows = kept;
        }
        Err(Stopped)
    }
}

fn first_rule<'c>(condition: &'c Applicability, instance: Instance<'_>) -> Option<&'c Query> {
    if let Check::Rule(variants, _) = condition.test.leaves().first()? { variants.of(instance) } else { None }
}

pub(super) fn occurrences(bounds: &Applicability, count: usize, what: &str) -> String {
    let (side, bound) = if count < bounds.min { ("at least", bounds.min) } else { ("at most", bounds.max) };
    format!("the count of what meets {what} is {count}, and must be {side} {bound}")
}

/// What a comparison's parameter is in these rows.
pub(super) fn seen(query: &Query, comparison: &Comparison, rows: &[Row<'_>], root: Instance<'_>) -> String {
    let name = if comparison.parameter == OWN { "it" } else { &query.parameters[comparison.parameter] };
    let bound = rows.iter().flat_map(|row| &row.bindings).filter(|it| it.parameter == comparison.parameter);
    let values: Vec<_> = bound.map(|binding| shown(binding, comparison.metric, root)).collect();
    match comparison.metric {
        _ if values.is_empty() => format!("there is no {name}"),
        Some(Metric::Size) => format!("the size of {name} is {}", some_of(values)),
        _ => format!("{name} is {}", some_of(values)),
    }
}

fn shown(binding: &Binding<'_>, metric: Option<Metric>, root: Instance<'_>) -> String {
    let value = match (&binding.member().value, metric) {
        (_, Some(Metric::Size)) => binding.size().to_string(),
        (Value::Instance(instance), _) => return format!("{instance:?}"),
        (_, Some(Metric::Type)) => binding.type_name(),
        (Value::String(text), _) => format!("'{}'", excerpt(text)),
        (value, _) => value.to_string(),
    };
    if binding.owner == root { value } else { format!("{value} (in {})", binding.owner) }
}

/// The first few that differ.
pub(super) fn some_of(mut items: Vec<String>) -> String {
    const SHOWN: usize = 4;
    let mut met = std::collections::HashSet::new();
    items.retain(|item| met.insert(item.clone()));
    let last = match items.len() {
        0 | 1 => return items.concat(),
        count if count > SHOWN => format!("{} more", count - SHOWN),
        count => items.remove(count - 1),
    };
    format!("{} and {last}", items[..items.len().min(SHOWN)].join(", "))
}
