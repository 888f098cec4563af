//! Slips that show in one expression: a wrong index, a comparison with `?`, an idle QUERY, a repeated label.

use rustc_hash::FxHashMap;

use super::{integer, literal, quote, unconverted};
use crate::Span;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::*;

pub(super) fn check(ir: &Ir, expr: &Expr) -> Option<Diagnostic> {
    match &expr.kind {
        ExprKind::Index(whole, index) => {
            // What an operator or a QUERY gives need not keep to the bounds of its operands.
            let is_declared = matches!(whole.kind, ExprKind::This | ExprKind::Attribute(..) | ExprKind::Index(..));
            check_index(ir, &whole.ty, is_declared, index, expr.span)
        }
        ExprKind::Range(whole, first, _) => check_index(ir, &whole.ty, false, first, expr.span),
        ExprKind::Operation(operator, left, right) => compares_with_unset(ir, *operator, [left, right], expr.span),
        ExprKind::Query(query) | ExprKind::Count(query) => ignores_variable(query),
        _ => None,
    }
}

pub(super) fn check_place(ir: &Ir, place: &Place, body: &Body) -> Option<Diagnostic> {
    let Step::Index(index) = place.path.first()? else { return None };
    check_index(ir, &body.variables[place.variable].ty, false, index, index.span)
}

fn check_index(ir: &Ir, ty: &Type, keeps_bounds: bool, index: &Expr, span: Span) -> Option<Diagnostic> {
    let constant = |bound| if let Bound::Constant(value) = bound { Some(value) } else { None };
    let index = if let ExprKind::Constant(id) = unconverted(index).kind { &ir[id].formula.value } else { index };
    let (index, ty) = (integer(index)?, ir.resolve(ty));
    let (first, last) = match ty {
        Type::Aggregate(it) if it.kind == AggregateKind::Array => (constant(it.low), constant(it.high)),
        Type::Aggregate(it) if it.kind != AggregateKind::Any => (Some(1), constant(it.high).filter(|_| keeps_bounds)),
        Type::String(_) | Type::Binary(_) => (Some(1), None),
        _ => return None,
    };
    let below = first.filter(|&first| index < first).map(|first| format!("its first index is {first}"));
    let above = || last.filter(|&last| index > last).map(|last| format!("its last index is at most {last}"));
    let reason = below.or_else(above)?;
    let message = format!("`{}` is out of bounds: {} has no index {index}", quote(ir, span), ir.describe(ty));
    let help = format!("{reason}; LOINDEX and HIINDEX give the range of an aggregate");
    Some(Diagnostic::warning(Code::IndexOutOfBounds, span, message).with_help(help))
}

fn compares_with_unset(ir: &Ir, operator: Operator, operands: [&Expr; 2], span: Span) -> Option<Diagnostic> {
    use Operator::*;

    let is_unset =
        |it: &Expr| matches!(unconverted(it).kind, ExprKind::Indeterminate) && ir.text(it.span).contains('?');
    let other = operands[1 - operands.into_iter().position(is_unset)?];
    let not = match operator {
        Equal | Same => "NOT ",
        NotEqual | NotSame | Less | LessOrEqual | Greater | GreaterOrEqual => "",
        _ => return None,
    };
    let message = "a comparison with `?` is always UNKNOWN, whether or not the other value is set";
    let help = format!("write `{not}EXISTS({})`", quote(ir, other.span));
    Some(Diagnostic::warning(Code::ComparedWithUnset, span, message).with_help(help))
}

fn ignores_variable(query: &Query) -> Option<Diagnostic> {
    let (mut is_meant, mut reads_other) = (false, false);
    walk::expressions(&query.condition, &mut |part| match part.kind {
        ExprKind::Variable(variable) if variable == query.variable => is_meant = true,
        // A faulty part may have read it.
        ExprKind::Unavailable(_) | ExprKind::Indeterminate => is_meant = true,
        // "If there is any such member, there must be one of another kind" is written so.
        ExprKind::Query(_) | ExprKind::Count(_) => is_meant = true,
        ExprKind::Variable(_) | ExprKind::This => reads_other = true,
        _ => {}
    });
    (reads_other && !is_meant).then(|| {
        let message = "this condition does not read the variable of its QUERY, so it keeps every member or none";
        Diagnostic::warning(Code::UnusedQueryVariable, query.condition.span, message)
            .with_help("read the variable that stands before `<*`, or move the test out of the QUERY")
    })
}

pub(super) fn check_labels(ir: &Ir, case: &Case) -> Vec<Diagnostic> {
    let mut seen = FxHashMap::default();
    let repeated = case.arms.iter().flat_map(|(labels, _)| labels).filter_map(|label| {
        let first = *seen.entry(literal(label)?).or_insert(label.span);
        (first != label.span).then(|| {
            let message =
                format!("this CASE has the label `{}` twice, and only the first counts", quote(ir, label.span));
            Diagnostic::warning(Code::RepeatedLabel, label.span, message)
                .with_related(first, "first here")
                .with_help("correct one of the labels, or remove the second")
        })
    });
    repeated.collect()
}
