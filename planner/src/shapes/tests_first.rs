//! A cheap test behind a costly one, and counts of which only the first few matter.

use express_parser::ir::*;

use crate::cost::{CHEAP, COSTLY, Costs};
use crate::tree;

/// Moves the cheap operands of a run of AND or of OR before the costly ones, and returns whether any moved.
pub(super) fn reorder(costs: Costs<'_>, expr: &mut Expr, operator: Operator) -> bool {
    let operands: Vec<_> = tree::run(expr, operator).into_iter().map(|it| (it, costs.of(it))).collect();
    let (before, rest) = operands.split_at(operands.iter().take_while(|(_, cost)| *cost < COSTLY).count());
    let (cheap, others): (Vec<_>, Vec<_>) = rest.iter().partition(|(_, cost)| *cost <= CHEAP);
    if cheap.is_empty() {
        return false;
    }
    let ordered: Vec<_> = before.iter().chain(cheap).chain(others).map(|(operand, _)| *operand).collect();
    tree::joined(&ordered, operator).map(|new| expr.kind = new.kind).is_some()
}

/// Lets a count that is compared with a number end once the answer is known, and returns whether there is one.
pub(super) fn count_only_enough(expr: &mut Expr) -> bool {
    use Operator::*;

    let ExprKind::Operation(operator @ (Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual), left, right) =
        &mut expr.kind
    else {
        return false;
    };
    let (count, enough) = match (&left.kind, *operator, &right.kind) {
        (ExprKind::Count(_), Less | GreaterOrEqual, &ExprKind::Integer(number)) => (left, number),
        (ExprKind::Count(_), _, &ExprKind::Integer(number)) => (left, number.saturating_add(1)),
        (&ExprKind::Integer(number), _, ExprKind::Count(_)) => (right, number.saturating_add(1)),
        _ => return false,
    };
    if let ExprKind::Count(query) = tree::take(count).kind {
        count.kind = ExprKind::CountUpTo(query, enough.max(1));
    }
    true
}
