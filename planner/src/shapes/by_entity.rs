//! A value that is the same for a whole entity, because all that is asked of the instance is its type.

use express_parser::ir::*;

use super::{Rewriter, hoist};
use crate::helper::Shape;
use crate::tree::{self, Free};

/// How many calls a parameter is followed through.
const CALLS: u32 = 8;

impl Rewriter<'_> {
    /// Has an expression evaluated once for each entity if that is enough, and returns whether it is.
    pub(super) fn by_entity(&mut self, expr: &mut Expr) -> bool {
        // Tests of single names are faster than a look-up, and the runtime keeps TYPEOF itself.
        let is_slow = |kind: &ExprKind| matches!(kind, ExprKind::Call(..) | ExprKind::Builtin(Builtin::Typeof, _));
        if matches!(expr.kind, ExprKind::Builtin(Builtin::Typeof, _)) || !tree::contains(expr, &is_slow) {
            return false;
        }
        let free = Free::of([&*expr]);
        if free.0.is_empty() || hoist::constructs(expr) {
            return false;
        }
        if !matches!(free.0[..], [subject] if asks_only_type(self.ir, expr, subject, &mut { CALLS })) {
            return self.by_entity_of_operand(expr).is_some();
        }
        let mut value = tree::take(expr);
        if tree::contains(&value, &|kind| matches!(kind, ExprKind::Population(_))) {
            self.apart(&mut value);
        }
        *expr = self.helper(expr, free, Shape::ByEntity(value));
        true
    }

    /// The same for an expression such as `SIZEOF(TYPEOF(a.b) - [names])`, in which all but `a.b` is constant.
    fn by_entity_of_operand(&mut self, expr: &mut Expr) -> Option<()> {
        let subject = only_subject(expr)?;
        let variable = self.variable("subject", &subject.ty);
        let mut value = std::mem::replace(subject, tree::like(subject, ExprKind::Variable(variable)));
        self.expr(&mut value);
        let rest = Shape::ByEntity(tree::take(expr));
        let body = self.helper(expr, Free(vec![Some(variable)]), rest);
        expr.kind = ExprKind::Let(variable, Box::new(value), Box::new(body));
        Some(())
    }
}

/// The argument of a TYPEOF that only operators and SIZEOF join with literals.
fn only_subject(expr: &mut Expr) -> Option<&mut Expr> {
    let is_literal = |it: &Expr| {
        !tree::contains(it, &|kind| {
            !matches!(kind, ExprKind::String(_) | ExprKind::Integer(_) | ExprKind::Aggregate(_) | ExprKind::AsMember(_))
        })
    };
    match &mut expr.kind {
        ExprKind::Builtin(Builtin::Typeof, arguments) => arguments.first_mut(),
        ExprKind::Builtin(Builtin::Sizeof, arguments) => only_subject(&mut arguments[0]),
        ExprKind::Operation(_, left, right) => match (is_literal(left), is_literal(right)) {
            (true, _) => only_subject(right),
            (_, true) => only_subject(left),
            _ => None,
        },
        _ => None,
    }
}

/// The subject is a variable, or none for SELF.
fn asks_only_type(ir: &Ir, expr: &Expr, subject: Option<VariableId>, calls: &mut u32) -> bool {
    let is_subject =
        |it: &Expr| matches!(it.kind, ExprKind::This | ExprKind::Variable(_)) && tree::as_variable(it) == subject;
    match &expr.kind {
        _ if is_subject(expr) => false,
        ExprKind::Is(value, _) | ExprKind::CountTypes(value, _) if is_subject(value) => true,
        ExprKind::Builtin(Builtin::Typeof, arguments) if is_subject(&arguments[0]) => true,
        ExprKind::Call(function, arguments) => {
            arguments.iter().zip(ir[*function].body.variables.ids()).all(|(argument, parameter)| {
                match is_subject(argument) {
                    true if *calls == 0 => false,
                    true => {
                        *calls -= 1;
                        body_asks_only_type(ir, &ir[*function].body.statements, parameter, calls)
                    }
                    false => asks_only_type(ir, argument, subject, calls),
                }
            })
        }
        kind => {
            let mut all = true;
            kind.for_each_operand(|operand| all = all && asks_only_type(ir, operand, subject, calls));
            all
        }
    }
}

fn body_asks_only_type(ir: &Ir, body: &[Statement], parameter: VariableId, calls: &mut u32) -> bool {
    let mut all = true;
    tree::for_each_expr(body, |expr| all = all && asks_only_type(ir, expr, Some(parameter), calls));
    all && !tree::assigned(body).contains(&parameter)
}
