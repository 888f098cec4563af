//! A value that is the same for a whole entity, because all that is asked of the instance is its type.

use express_parser::ir::*;

use super::{Rewriter, hoist};
use crate::helper::Shape;
use crate::tree::{self, Free};

/// How many calls deep a parameter is followed.
const DEPTH: u32 = 3;

impl Rewriter<'_> {
    /// Has an expression evaluated once for each entity if that is enough, and returns whether it is.
    pub(super) fn by_entity(&mut self, expr: &mut Expr) -> bool {
        // Tests of single names are faster than a look-up, and the runtime keeps TYPEOF itself.
        let is_slow = |kind: &ExprKind| matches!(kind, ExprKind::Call(..) | ExprKind::Builtin(Builtin::Typeof, _));
        if matches!(expr.kind, ExprKind::Builtin(Builtin::Typeof, _)) || !tree::contains(expr, &is_slow) {
            return false;
        }
        let free = Free::of([&*expr]);
        let applies = matches!(free.0[..], [subject] if asks_only_type(&self.plan.ir, expr, subject, DEPTH));
        if !applies || hoist::constructs(expr) {
            return false;
        }
        let mut value = tree::take(expr);
        if tree::contains(&value, &|kind| matches!(kind, ExprKind::Population(_))) {
            self.apart(&mut value);
        }
        *expr = self.helper(expr, free, Shape::ByEntity(value));
        true
    }
}

/// The subject is a variable, or none for SELF.
fn asks_only_type(ir: &Ir, expr: &Expr, subject: Option<VariableId>, depth: u32) -> bool {
    let is_subject =
        |it: &Expr| matches!(it.kind, ExprKind::This | ExprKind::Variable(_)) && tree::as_variable(it) == subject;
    match &expr.kind {
        _ if is_subject(expr) => false,
        ExprKind::Is(value, _) | ExprKind::CountTypes(value, _) if is_subject(value) => true,
        ExprKind::Builtin(Builtin::Typeof, arguments) if is_subject(&arguments[0]) => true,
        ExprKind::Call(function, arguments) => {
            arguments.iter().zip(ir[*function].body.variables.ids()).all(|(argument, parameter)| {
                match is_subject(argument) {
                    true => depth > 0 && body_asks_only_type(ir, &ir[*function].body.statements, parameter, depth - 1),
                    false => asks_only_type(ir, argument, subject, depth),
                }
            })
        }
        kind => {
            let mut all = true;
            kind.for_each_operand(|operand| all = all && asks_only_type(ir, operand, subject, depth));
            all
        }
    }
}

fn body_asks_only_type(ir: &Ir, body: &[Statement], parameter: VariableId, depth: u32) -> bool {
    let mut all = true;
    tree::for_each_expr(body, |expr| all = all && asks_only_type(ir, expr, Some(parameter), depth));
    all && !tree::assigned(body).contains(&parameter)
}
