//! Global rules of the form "there is no instance such that", and the instances that break them.

use super::general::Frame;
use super::value::Repr;
use super::{Context, Stop, Value};
use crate::schema::RuleId;
use crate::schema::code::{Builtin, Expr, Operator, Routine};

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

impl Context<'_> {
    /// The instances in what a global rule demands to be empty, each once, in file order. There are none if the rule
    /// has another form, or if a member is no instance of the model.
    pub(crate) fn offenders(&self, rule: RuleId) -> Result<Vec<u32>, Stop> {
        let code = self.tables.written(Routine::Rule(rule));
        let Some(aggregate) = code.result.as_ref().and_then(must_be_empty) else { return Ok(Vec::new()) };
        let find = || {
            let value = Frame::enter(self, code, Value::INDETERMINATE, &[], |frame| {
                frame.run(&code.statements);
                if let Expr::Count(query) = aggregate { frame.query(query) } else { frame.value(aggregate) }
            });
            let stored = |member: Value| match member.0 {
                Repr::Instance(index) if (index as usize) < self.model.records.rows.len() => Some(index),
                _ => None,
            };
            self.aggregate(value).and_then(|all| self.members(all).map(stored).collect::<Option<Vec<_>>>())
        };
        let mut found = self.evaluate(|| self.attempt(find, || {}))?.unwrap_or_default();
        found.sort_unstable();
        found.dedup();
        Ok(found)
    }
}
