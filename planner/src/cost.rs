//! A rough cost of evaluating an expression, in reads of a stored attribute.

use std::sync::OnceLock;

use express_parser::ir::*;

use crate::tree;

/// At most this, an expression has no loop and no recursion.
pub(crate) const CHEAP: u32 = 24;
/// From this on, a look-up is much cheaper than the expression.
pub(crate) const COSTLY: u32 = 50;
/// The members that an aggregate is taken to have.
const MEMBERS: u32 = 8;
const POPULATION: u32 = 1000;
/// A loop of statements, or a call that a function makes, whose own calls are not followed.
const UNKNOWN: u32 = 100;

#[derive(Clone, Copy)]
pub(crate) struct Costs<'a> {
    pub ir: &'a Ir,
    /// What a call of each algorithm costs, once that has been asked.
    pub of_functions: &'a [OnceLock<u32>],
}

impl Costs<'_> {
    pub fn of(&self, expr: &Expr) -> u32 {
        self.cost_with(expr, &|function| *self.of_functions[function.index()].get_or_init(|| self.body_cost(function)))
    }

    fn body_cost(&self, function: AlgorithmId) -> u32 {
        let mut cost = 10u32;
        tree::for_each_statement(&self.ir[function].body.statements, &mut |statement| {
            tree::for_each_own_expr(statement, |expr| cost = cost.saturating_add(self.cost_with(expr, &|_| UNKNOWN)));
            let is_unknown = matches!(statement, Statement::Repeat(_) | Statement::Call(..));
            cost = cost.saturating_add(if is_unknown { UNKNOWN } else { 0 });
        });
        cost
    }

    fn cost_with(&self, expr: &Expr, of_call: &dyn Fn(AlgorithmId) -> u32) -> u32 {
        let mut cost = match &expr.kind {
            ExprKind::Query(query) | ExprKind::Count(query) | ExprKind::CountUpTo(query, _) => {
                let members = if matches!(query.source.kind, ExprKind::Population(_)) { POPULATION } else { MEMBERS };
                let turns = self.cost_with(&query.condition, of_call).saturating_add(3).saturating_mul(members);
                return turns.saturating_add(1 + self.cost_with(&query.source, of_call).min(u32::MAX - 1));
            }
            ExprKind::Attribute(_, AttributeRef::Known(id) | AttributeRef::SameName(id)) => match self.ir[*id].kind {
                AttributeKind::Explicit { .. } => 1,
                AttributeKind::Inverse { .. } | AttributeKind::ExternalInverse { .. } => 4,
                AttributeKind::Derived(_) => CHEAP + 1,
            },
            ExprKind::Call(function, _) => of_call(*function),
            ExprKind::Builtin(Builtin::Typeof | Builtin::Usedin | Builtin::Rolesof, _) => 8,
            ExprKind::Builtin(Builtin::ValueIn | Builtin::ValueUnique, _) => COSTLY,
            ExprKind::UsedIn(..) | ExprKind::Construct(_) | ExprKind::Helper(..) => 4,
            ExprKind::Operation(..) if matches!(expr.ty, Type::Aggregate(_)) => MEMBERS,
            ExprKind::Operation(..) | ExprKind::Index(..) | ExprKind::Is(..) | ExprKind::String(_) => 1,
            ExprKind::CountTypes(..) | ExprKind::Aggregate(_) => 2,
            _ => 0,
        };
        expr.kind.for_each_operand(|operand| cost = cost.saturating_add(self.cost_with(operand, of_call)));
        cost
    }
}
