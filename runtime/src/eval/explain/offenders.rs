//! Why each instance is among those that a global rule allows none of.

use super::{Explainer, FUEL, LEAST_FUEL, Term};
use crate::Logical;
use crate::eval::offenders::must_be_empty;
use crate::eval::{Context, Value, with_ample_stack};
use crate::schema::RuleId;
use crate::schema::code::{Code, Expr, Routine};

/// The steps that each explanation may take without using up the rule's reserve.
const FREE_STEPS: u64 = 500;
/// That reserve, and what is added to it for each instance of the model.
const RESERVE: u64 = 2_000_000;
const RESERVE_PER_INSTANCE: u64 = 10;

/// The explanations of one rule.
///
/// Each runs the rule's statements and its inner queries again, which may go over whole populations. So they end once
/// they have taken too many steps. Their context is their own, so that the count does not depend on what ran before.
pub(crate) struct Explanations<'m> {
    cx: Context<'m>,
    code: &'m Code,
    fuel: u64,
    reserve: u64,
}

impl<'m> Context<'m> {
    pub(crate) fn explanations(&self, rule: RuleId) -> Explanations<'m> {
        let reserve = RESERVE + RESERVE_PER_INSTANCE * self.model.len() as u64;
        Explanations { cx: self.afresh(), code: self.tables.written(Routine::Rule(rule)), fuel: FUEL, reserve }
    }
}

impl Explanations<'_> {
    /// Why the instance passes the rule's QUERY. None if there is no such query, or the reserve is used up.
    pub fn of(&mut self, instance: u32) -> Option<String> {
        let (cx, code) = (&self.cx, self.code);
        let aggregate = code.result.as_ref().and_then(must_be_empty).filter(|_| self.reserve > 0)?;
        let (explainer, mut sentence, mut steps) = (Explainer::new(cx, None, self.fuel.max(LEAST_FUEL)), None, 0);
        let explain = || {
            let term = explainer.start(code, Value::INDETERMINATE).map(|it| explainer.resolve(it.with(aggregate)));
            sentence = term.and_then(|term| explainer.why_it_passes(term, cx.model.at(instance).into()));
            steps = cx.budget.steps();
        };
        _ = with_ample_stack(|| cx.over_populations(|| cx.evaluate(explain)));
        self.fuel = explainer.fuel.get();
        self.reserve = self.reserve.saturating_sub(steps.saturating_sub(FREE_STEPS));
        sentence
    }
}

impl<'m> Explainer<'_, 'm> {
    fn why_it_passes(&self, term: Term<'m>, member: Value) -> Option<String> {
        let (Expr::Query(query) | Expr::Count(query)) = term.expr else { return None };
        self.why(self.of_member(term, query, member), Logical::True).sentence()
    }
}
