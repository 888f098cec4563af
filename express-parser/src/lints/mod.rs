//! Code that has a meaning, but hardly the one that its author intended.
//!
//! A lint speaks only where it is certain. It reads the finished IR, and runs only when it is asked for.

mod conditions;
mod cycles;
mod expressions;
mod returns;
mod unset;

use crate::ir::*;
use crate::lexer::tokens_of;
use crate::{Diagnostic, Span};

pub(crate) fn check(ir: &Ir) -> Vec<Diagnostic> {
    let mut found = cycles::check(ir);
    for algorithm in ir.algorithms.values() {
        found.extend(returns::check(ir, algorithm));
        found.extend(unset::check(ir, &algorithm.body, &[]));
    }
    for rule in ir.global_rules.values() {
        let conditions: Vec<_> = rule.rules.iter().map(|&id| &ir[id].condition).collect();
        found.extend(unset::check(ir, &rule.body, &conditions));
    }

    let truths = conditions::Truths::new(ir);
    let mut outermost = Vec::new();
    for (id, rule) in ir.rules.iter() {
        match truths.check_rule(id) {
            Some(warning) => found.push(warning),
            None => outermost.push(&rule.condition),
        }
    }
    let formulas = ir.formulas.values().chain(ir.constants.values().map(|it| &it.formula));
    outermost.extend(formulas.map(|formula| &formula.value));
    for body in ir.algorithms.values().map(|it| &it.body).chain(ir.global_rules.values().map(|it| &it.body)) {
        walk::statements(&body.statements, &mut |part| match part {
            walk::Part::Expr(expr) => outermost.push(expr),
            walk::Part::Place(place) => found.extend(expressions::check_place(ir, place, body)),
            walk::Part::Statement(Statement::Case(case)) => found.extend(expressions::check_labels(ir, case)),
            walk::Part::Statement(_) => {}
        });
    }
    for expr in outermost {
        truths.check_parts(expr, None, &mut found);
        walk::expressions(expr, &mut |part| found.extend(expressions::check(ir, part)));
    }
    found
}

/// The expression as it is written, without the conversions that lowering has put around it.
fn unconverted(expr: &Expr) -> &Expr {
    match &expr.kind {
        ExprKind::ToDefined(value, _) | ExprKind::ToAggregate { value, .. } | ExprKind::AsMember(value) => {
            unconverted(value)
        }
        _ => expr,
    }
}

/// An expression's tokens, which are the same however it is laid out, capitalised or bracketed.
fn spelling(ir: &Ir, expr: &Expr) -> Vec<String> {
    let text = ir.text(expr.span);
    let token = |token: &str| if token.starts_with('\'') { token.to_owned() } else { token.to_ascii_lowercase() };
    let mut tokens: Vec<_> = tokens_of(text).map(|range| token(&text[range])).collect();
    let mut depths = tokens.iter().scan(0, |depth, token| {
        *depth += i32::from(token == "(") - i32::from(token == ")");
        Some(*depth)
    });
    if tokens.len() > 1 && depths.position(|depth| depth == 0) == Some(tokens.len() - 1) {
        tokens.pop();
        tokens.remove(0);
    }
    tokens
}

/// The text of a span on one line, short enough for a message.
fn quote(ir: &Ir, span: Span) -> String {
    const LONGEST: usize = 60;
    let line = ir.text(span).split_whitespace().take(LONGEST).collect::<Vec<_>>().join(" ");
    if line.len() > LONGEST { format!("{}...", &line[..line.floor_char_boundary(LONGEST)]) } else { line }
}

fn integer(expr: &Expr) -> Option<i64> {
    match &unconverted(expr).kind {
        ExprKind::Integer(value) => Some(*value),
        ExprKind::Negate(value) => integer(value)?.checked_neg(),
        _ => None,
    }
}

/// A literal that is equal to no other.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Literal<'a> {
    Integer(i64),
    String(&'a str),
    Item(ItemId),
    Logical(Option<bool>),
}

fn literal(expr: &Expr) -> Option<Literal<'_>> {
    match &unconverted(expr).kind {
        ExprKind::String(text) => Some(Literal::String(text)),
        ExprKind::Item(_, item) => Some(Literal::Item(*item)),
        ExprKind::Logical(value) => Some(Literal::Logical(*value)),
        _ => integer(expr).map(Literal::Integer),
    }
}
