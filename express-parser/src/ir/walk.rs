//! The way from statements to the expressions and places in them.

use super::{Argument, Expr, Place, Statement, Step};

/// What a statement is made of.
pub enum Part<'a> {
    /// A statement, before its parts.
    Statement(&'a Statement),
    /// An outermost expression.
    Expr(&'a Expr),
    /// What a statement changes.
    Place(&'a Place),
}

/// Visits statements, those inside them, and their parts.
pub fn statements<'a>(body: &'a [Statement], visit: &mut dyn FnMut(Part<'a>)) {
    for statement in body {
        visit(Part::Statement(statement));
        let (mut places, mut exprs, mut blocks) = (Vec::new(), Vec::new(), Vec::new());
        match statement {
            Statement::Assign(place, value) | Statement::Remove(place, value) => {
                (places, exprs) = (vec![place], vec![value])
            }
            Statement::Insert(place, member, after) => (places, exprs) = (vec![place], vec![member, after]),
            Statement::If(condition, then, otherwise) => (exprs, blocks) = (vec![condition], vec![then, otherwise]),
            Statement::Case(case) => {
                exprs.extend(case.arms.iter().flat_map(|(labels, _)| labels).chain([&case.selector]));
                blocks.extend(case.arms.iter().map(|(_, arm)| arm).chain([&case.otherwise]));
            }
            Statement::Repeat(repeat) => {
                exprs.extend(repeat.counter.iter().flat_map(|counter| [&counter.from, &counter.to, &counter.step]));
                exprs.extend(repeat.while_condition.iter().chain(&repeat.until_condition));
                blocks.push(&repeat.body);
            }
            Statement::Call(_, arguments) => arguments.iter().for_each(|argument| match argument {
                Argument::Value(value) => exprs.push(value),
                Argument::Place(place) => places.push(place),
            }),
            Statement::Return(value) => exprs.extend(value),
            Statement::Escape | Statement::Skip => {}
        }
        for step in places.iter().flat_map(|place| &place.path) {
            match step {
                Step::Attribute(_) => {}
                Step::Index(index) => exprs.push(index),
                Step::Range(first, last) => exprs.extend([first, last]),
            }
        }
        places.into_iter().for_each(|place| visit(Part::Place(place)));
        exprs.into_iter().for_each(|expr| visit(Part::Expr(expr)));
        blocks.into_iter().for_each(|block| statements(block, visit));
    }
}

/// Visits an expression and all those inside it.
pub fn expressions<'a>(expr: &'a Expr, visit: &mut dyn FnMut(&'a Expr)) {
    visit(expr);
    expr.kind.for_each_operand(|operand| expressions(operand, visit));
}
