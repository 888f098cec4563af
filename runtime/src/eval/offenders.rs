//! Global rules of the form "there is no instance such that", and the instances that break them.

use super::general::Frame;
use super::value::Repr;
use super::{Context, Stop, Value};
use crate::schema::RuleId;
use crate::schema::code::{Builtin, Expr, Operator, Query, Routine};

/// The aggregate that a condition demands to be empty. A count stands for the members that it counts.
pub(super) fn must_be_empty(condition: &Expr) -> Option<&Expr> {
    use Operator::*;

    let (is_negated, condition) = if let Expr::Not(inner) = condition { (true, &**inner) } else { (false, condition) };
    let Expr::Operation(operator, left, right) = condition else { return None };
    let is_empty = |expr: &Expr| matches!(expr, Expr::Aggregate(members) if members.is_empty());
    let size = match (is_negated, &**left, operator, &**right) {
        (false, all, Equal, none) | (false, none, Equal, all) if is_empty(none) => return Some(all),
        (false, size, Equal | LessOrEqual, Expr::Integer(0))
        | (false, size, Less, Expr::Integer(1))
        | (false, Expr::Integer(0), Equal | GreaterOrEqual, size)
        | (false, Expr::Integer(1), Greater, size)
        | (true, size, Greater | NotEqual, Expr::Integer(0))
        | (true, size, GreaterOrEqual, Expr::Integer(1))
        | (true, Expr::Integer(0), Less | NotEqual, size) => size,
        _ => return None,
    };
    match size {
        Expr::Count(_) => Some(size),
        Expr::Builtin(Builtin::Sizeof, arguments) => arguments.first(),
        _ => None,
    }
}

/// An instance that breaks a rule, or one for which the rule stopped.
pub(crate) type Offender = (u32, Option<Stop>);

impl Context<'_> {
    /// The instances in what a global rule demands to be empty, each once, in file order. There are none if the rule
    /// has another form, or if a member is no instance of the model.
    ///
    /// With `singly`, each member of a QUERY is judged by itself, so that a damaged one hides no other.
    pub(crate) fn offenders(&self, rule: RuleId, singly: bool) -> Result<Vec<Offender>, Stop> {
        let code = self.tables.written(Routine::Rule(rule));
        let Some(aggregate) = code.result.as_ref().and_then(must_be_empty) else { return Ok(Vec::new()) };
        let find = || {
            Frame::enter(self, code, Value::INDETERMINATE, &[], |frame| {
                frame.run(&code.statements);
                let all = match aggregate {
                    Expr::Count(query) | Expr::Query(query) if singly => return self.judge_singly(frame, query),
                    Expr::Count(query) => frame.query(query),
                    _ => frame.value(aggregate),
                };
                self.members(self.aggregate(all)?).map(|member| Some((self.stored(member)?, None))).collect()
            })
        };
        let mut found: Vec<Offender> = self.evaluate(|| self.attempt(find, || {}))?.unwrap_or_default();
        found.sort_by_key(|it| it.0);
        found.dedup_by_key(|it| it.0);
        Ok(found)
    }

    fn judge_singly(&self, frame: &Frame<'_, '_>, query: &Query) -> Option<Vec<Offender>> {
        let members: Vec<_> = self.members(self.aggregate(frame.value(&query.source))?).collect();
        let mut found = Vec::new();
        for member in members {
            let index = self.stored(member).filter(|_| self.tick())?;
            let judge = || self.attempt(|| frame.holds(query, member), || {});
            let passes = self.deeper(|| self.scoped(judge, |_| false))?;
            match self.budget.stop() {
                Some(stop) if !stop.is_repeatable() => return None,
                None if !passes => {}
                stop => {
                    self.budget.resume_at(self.budget.steps());
                    found.push((index, stop));
                }
            }
        }
        Some(found)
    }

    fn stored(&self, value: Value) -> Option<u32> {
        let Repr::Instance(index) = value.0 else { return None };
        Some(index).filter(|&index| (index as usize) < self.model.records.rows.len())
    }
}
