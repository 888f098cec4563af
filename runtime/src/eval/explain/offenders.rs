//! Why one instance is among those that a global rule allows none of.

use super::{Explainer, FUEL, LEAST_FUEL, Term};
use crate::Logical;
use crate::eval::offenders::must_be_empty;
use crate::eval::{Context, Value, with_ample_stack};
use crate::schema::RuleId;
use crate::schema::code::{Expr, Routine};

impl Context<'_> {
    /// Why the instance passes the rule's QUERY. None if there is no such query.
    pub(crate) fn explain_offender(&self, rule: RuleId, instance: u32, fuel_spent: &mut u64) -> Option<String> {
        let code = self.tables.written(Routine::Rule(rule));
        let aggregate = code.result.as_ref().and_then(must_be_empty)?;
        let fuel = FUEL.saturating_sub(*fuel_spent).max(LEAST_FUEL);
        // The statements run again for each instance, which must not go on for a whole population.
        if !code.statements.is_empty() && fuel == LEAST_FUEL {
            return None;
        }
        let (explainer, mut sentence) = (Explainer::new(self, None, fuel), None);
        _ = with_ample_stack(|| {
            self.evaluate(|| {
                let term = explainer.start(code, Value::INDETERMINATE).map(|it| explainer.resolve(it.with(aggregate)));
                sentence = term.and_then(|term| explainer.why_it_passes(term, self.model.at(instance).into()));
            })
        });
        let repeated = if code.statements.is_empty() { 0 } else { self.model.len() as u64 };
        *fuel_spent += fuel.saturating_sub(explainer.fuel.get()) + repeated;
        sentence
    }
}

impl<'m> Explainer<'_, 'm> {
    fn why_it_passes(&self, term: Term<'m>, member: Value) -> Option<String> {
        let (Expr::Query(query) | Expr::Count(query)) = term.expr else { return None };
        self.why(self.of_member(term, query, member), Logical::True).sentence()
    }
}
