//! Bounds and widths, worked out now where they are constant.

use super::Context;
use super::code::{Job, placeholder};
use super::scopes::{ScopeId, Symbol};
use super::types::Setting;
use crate::ast::{self, ExprKind, UnaryOperator, VariableKind};
use crate::ir::{Bound, Operator};
use crate::limits;

impl<'a> Context<'a> {
    pub(super) fn bound(&mut self, expr: &'a ast::Expr, scope: ScopeId, setting: Setting) -> Bound {
        if let Some(value) = self.fold(expr, scope, setting, 0) {
            return Bound::Constant(value);
        }
        let entity = match setting {
            _ if matches!(expr.kind, ExprKind::Indeterminate) => return Bound::Open,
            Setting::Algorithm => return Bound::Open,
            Setting::Entity(entity) => Some(entity),
            Setting::Schema => None,
        };
        let formula = self.ir.formulas.push(placeholder(expr.span));
        self.jobs.push(Job::Bound(formula, scope, entity, expr));
        Bound::Computed(formula)
    }

    /// The value of an expression of integer literals and constants.
    fn fold(&mut self, expr: &ast::Expr, scope: ScopeId, setting: Setting, depth: u16) -> Option<i64> {
        let depth = Some(depth + 1).filter(|&depth| depth < limits::EXPRESSION_DEPTH)?;
        match &expr.kind {
            ExprKind::Integer(value) => Some(*value),
            ExprKind::Unary(UnaryOperator::Plus, operand) => self.fold(operand, scope, setting, depth),
            ExprKind::Unary(UnaryOperator::Minus, operand) => self.fold(operand, scope, setting, depth)?.checked_neg(),
            ExprKind::Chain(first, rest) => {
                let first = self.fold(first, scope, setting, depth)?;
                rest.iter().try_fold(first, |left, (operator, right)| {
                    apply(*operator, left, self.fold(right, scope, setting, depth)?)
                })
            }
            ExprKind::Name(name) => {
                let (value, scope) = self.constant_named(name, scope, setting)?;
                if let Some(&known) = self.folded.get(&value.span) {
                    return known;
                }
                // Until it is known, a constant that needs itself finds no value.
                self.folded.insert(value.span, None);
                let folded = self.fold(value, scope, Setting::Schema, depth);
                self.folded.insert(value.span, folded);
                folded
            }
            _ => None,
        }
    }

    /// The expression of the constant that `name` means, and its scope.
    fn constant_named(&self, name: &ast::Name, scope: ScopeId, setting: Setting) -> Option<(&'a ast::Expr, ScopeId)> {
        let symbol = self.find(scope, &name.text, Symbol::value)?;
        if let Setting::Entity(entity) = setting {
            let lineage = self.ir[entity].lineage.iter().filter_map(|e| self.entities.get(e.index()));
            if lineage.flat_map(|site| &site.syntax.attributes).any(|a| a.name.key() == name.key()) {
                return None;
            }
        }
        self.mention(name.span, symbol);
        match symbol {
            Symbol::Constant(id) => {
                let (site, _) = self.constants[id.index()];
                Some((site.syntax, site.scope))
            }
            Symbol::Variable((scope, index)) => {
                let variable = &self.scopes[scope].variables[index];
                let value = variable.initial.as_ref()?;
                (variable.kind == VariableKind::Constant).then_some((value, scope))
            }
            _ => None,
        }
    }
}

fn apply(operator: Operator, left: i64, right: i64) -> Option<i64> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Power => left.checked_pow(right.try_into().ok()?),
        // How negative operands round is left to the runtime.
        Operator::IntegerDivide if left >= 0 && right > 0 => Some(left / right),
        Operator::Modulo if left >= 0 && right > 0 => Some(left % right),
        _ => None,
    }
}
