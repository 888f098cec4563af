//! Infix operators: their operands' types, their results' types, and what folds.

use super::{Frame, severity_of_mixing};
use crate::ast;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::*;
use crate::lower::compatibility::Sorts;
use crate::lower::types::aggregate_of;

/// A longer run of AND or of OR becomes a balanced tree, which evaluates in the same order.
const LONGEST_UNBALANCED_RUN: usize = 24;

const ORDERED: Sorts = Sorts::NUMBER.or(Sorts::LOGICAL).or(Sorts::STRING).or(Sorts::BINARY).or(Sorts::ITEM);

fn is_comparison(operator: Operator) -> bool {
    use Operator::*;
    matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Same | NotSame | In)
}

impl<'a> Frame<'_, 'a> {
    pub(super) fn chain(&mut self, first: &'a ast::Expr, rest: &'a [(Operator, ast::Expr)], context: &Type) -> Expr {
        if let [(operator, second)] = rest
            && is_comparison(*operator)
        {
            return self.comparison(*operator, first, second);
        }
        let is_logical = |operator| matches!(operator, Operator::And | Operator::Or | Operator::Xor);
        let context = if is_logical(rest[0].0) { &Type::Generic } else { context };
        let mut left = self.expr_for(first, context);
        if rest[0].0 == Operator::Combine {
            left = self.joined(first, left);
        }
        for run in rest.chunk_by(|a, b| a.0 == b.0) {
            let operator = run[0].0;
            if is_logical(operator) && run.len() > LONGEST_UNBALANCED_RUN {
                let operands = [left].into_iter().chain(run.iter().map(|(_, operand)| self.expr(operand)));
                let operands = operands.collect();
                left = self.balanced(operator, operands);
                continue;
            }
            for (_, syntax) in run {
                let right = self.expr_for(syntax, if *context == Type::Generic { &left.ty } else { context });
                let right = if operator == Operator::Combine { self.joined(syntax, right) } else { right };
                left = self.operation(operator, left, right);
            }
        }
        left
    }

    /// Each side is the other's context, so one that may be an enumeration item goes second.
    fn comparison(&mut self, operator: Operator, left: &'a ast::Expr, right: &'a ast::Expr) -> Expr {
        let needs_context = match &left.kind {
            ast::ExprKind::Name(name) => self.value_named(name).is_none(),
            ast::ExprKind::Aggregate(_) => true,
            _ => false,
        };
        let (first, second) = if needs_context {
            let right = self.expr(right);
            (self.expr_for(left, &right.ty), right)
        } else {
            let left = self.expr(left);
            let right = self.expr_for(right, &left.ty);
            (left, right)
        };
        if matches!(operator, Operator::Equal | Operator::NotEqual)
            && matches!((&first.ty, &second.ty), (Type::Entity(_), Type::Entity(_)))
            && let Some(entity) = self.part_named(left, &first)
            && self.part_named(right, &second) == Some(entity)
        {
            let [first, second] = [first, second].map(|value| self.part(value, entity));
            return self.operation(operator, first, second);
        }
        self.operation(operator, first, second)
    }

    fn balanced(&mut self, operator: Operator, mut operands: Vec<Expr>) -> Expr {
        if operands.len() == 1 {
            return operands.remove(0);
        }
        let later = operands.split_off(operands.len().div_ceil(2));
        let (left, right) = (self.balanced(operator, operands), self.balanced(operator, later));
        self.operation(operator, left, right)
    }

    fn operation(&mut self, operator: Operator, mut left: Expr, mut right: Expr) -> Expr {
        let span = left.span.to(right.span);
        let has_result = self.check_operands(operator, &left, &right);
        if operator == Operator::Add
            && let Some(suffix) = self.literal_string(&right)
            && self.literal_string(&left).is_some()
        {
            let text = match left.kind {
                ExprKind::String(text) => text,
                _ => self.literal_string(&left).unwrap_or_default().to_owned(),
            };
            return Expr::new(ExprKind::String(text + suffix), Type::String(None), span);
        }
        if let (Operator::Combine, ExprKind::Construct(parts), ExprKind::Construct(more)) =
            (operator, &mut left.kind, &mut right.kind)
            && !super::foreign::is_foreign(parts)
            && !super::foreign::is_foreign(more)
        {
            parts.append(more);
            return self.construct(std::mem::take(parts), span);
        }
        if let Some(folded) = self.type_test(operator, &mut left, &mut right) {
            return Expr { span, ..folded };
        }
        if matches!(operator, Operator::Add | Operator::Subtract) && self.is_member(&right, &left) {
            right = self.member_operand(right, &left);
        } else if operator == Operator::Add && self.is_member(&left, &right) {
            left = self.member_operand(left, &right);
        }
        let ty = if has_result { self.result_type(operator, &left, &right) } else { Type::Generic };
        self.make(ExprKind::Operation(operator, Box::new(left), Box::new(right)), ty, span)
    }

    /// The text of a string literal, or of a constant that is one.
    pub(super) fn literal_string<'e>(&'e self, expr: &'e Expr) -> Option<&'e str> {
        match &expr.kind {
            ExprKind::String(text) => Some(text),
            ExprKind::Constant(id) => match &self.cx.constants[id.index()].0.syntax.kind {
                ast::ExprKind::String(text) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether the operator may apply, with a diagnostic if not.
    pub(super) fn check_operands(&self, operator: Operator, left: &Expr, right: &Expr) -> bool {
        use Operator::*;
        let cx = self.cx;
        let (l, r) = (cx.sorts(&left.ty), cx.sorts(&right.ty));
        let both = |sorts: Sorts| l.and(r).meets(sorts);
        let is_possible = match operator {
            Add => both(Sorts::NUMBER.or(Sorts::STRING).or(Sorts::BINARY)) || l.or(r).meets(Sorts::AGGREGATE),
            Subtract => both(Sorts::NUMBER) || l.meets(Sorts::AGGREGATE),
            Multiply => both(Sorts::NUMBER.or(Sorts::AGGREGATE)),
            Divide | IntegerDivide | Modulo | Power => both(Sorts::NUMBER),
            Combine => both(Sorts::ENTITY),
            And | Or | Xor => both(Sorts::LOGICAL),
            Like => both(Sorts::STRING),
            Less | Greater => both(ORDERED),
            LessOrEqual | GreaterOrEqual => both(ORDERED.or(Sorts::AGGREGATE)),
            Equal | NotEqual | Same | NotSame => both(Sorts::ANY),
            In => r.meets(Sorts::AGGREGATE) && l.meets(cx.sorts(&cx.member_of(&right.ty))),
        };
        if is_possible {
            return true;
        }
        // Values of different sorts are simply never equal.
        let has_meaning = matches!(operator, Equal | NotEqual | Same | NotSame | In);
        let may_be_dead = [left, right].iter().any(|it| cx.as_select(&it.ty).is_some() && self.may_be_dead(&it.ty));
        let severity = if has_meaning || may_be_dead { Severity::Warning } else { severity_of_mixing(l, r) };
        let (a, b) = (cx.ir.describe(&left.ty), cx.ir.describe(&right.ty));
        let message = format!("`{}` does not apply to `{a}` and `{b}`", operator.spelling());
        let diagnostic = Diagnostic::new(severity, Code::OperandType, left.span.to(right.span), message);
        cx.report(match operator {
            Combine if both(Sorts::STRING) => diagnostic.with_help("strings are joined with `+`"),
            Combine => diagnostic.with_help("`||` joins entity values; conditions are joined with `OR`"),
            _ => diagnostic,
        });
        has_meaning
    }

    fn result_type(&self, operator: Operator, left: &Expr, right: &Expr) -> Type {
        use Operator::*;
        let cx = self.cx;
        let (l, r) = (cx.sorts(&left.ty), cx.sorts(&right.ty));
        let numeric = || match (self.numeric_type(&left.ty), self.numeric_type(&right.ty)) {
            (Type::Real, _) | (_, Type::Real) => Type::Real,
            (Type::Integer, Type::Integer) if operator != Power => Type::Integer,
            _ => Type::Number,
        };
        let may_be_aggregate = match operator {
            Add => l.or(r),
            Subtract => l,
            _ => l.and(r),
        };
        match operator {
            Add | Subtract | Multiply if may_be_aggregate.meets(Sorts::AGGREGATE) => {
                self.aggregate_result(operator, left, right)
            }
            Add => match l.and(r).and(Sorts::NUMBER.or(Sorts::STRING).or(Sorts::BINARY)) {
                Sorts::NUMBER => numeric(),
                Sorts::STRING => Type::String(None),
                Sorts::BINARY => Type::Binary(None),
                _ => Type::Generic,
            },
            Subtract | Multiply | Power => numeric(),
            Divide => Type::Real,
            IntegerDivide | Modulo => Type::Integer,
            Combine => match (&left.ty, &right.ty) {
                (&Type::Entity(a), &Type::Entity(b)) => Type::Entity(self.most_specific([a, b])),
                _ => Type::GenericEntity,
            },
            _ => Type::Logical,
        }
    }

    /// The type of a union, a difference or an intersection (clause 12.6).
    fn aggregate_result(&self, operator: Operator, left: &Expr, right: &Expr) -> Type {
        use AggregateKind::{Any, Bag, Set};
        let cx = self.cx;
        let (whole, other) = match (cx.as_aggregate(&left.ty), cx.as_aggregate(&right.ty)) {
            (Some(aggregate), _) => (aggregate, right),
            (None, Some(aggregate)) if !cx.sorts(&left.ty).meets(Sorts::AGGREGATE) => (aggregate, left),
            _ => return Type::Generic,
        };
        let kind = match (operator, whole.kind, self.kind_of(&other.ty)) {
            (Operator::Multiply, Set, _) | (Operator::Multiply, _, Set) => Set,
            (Operator::Multiply, Bag, Bag) => Bag,
            (Operator::Multiply, ..) | (_, AggregateKind::Array, _) => Any,
            (_, kind, _) => kind,
        };
        let is_empty = |expr: &Expr| matches!(&expr.kind, ExprKind::Aggregate(members) if members.is_empty());
        let holds_aggregates = cx.sorts(&whole.member).meets(Sorts::AGGREGATE);
        let member = match cx.as_aggregate(&other.ty) {
            _ if operator != Operator::Add || is_empty(other) || other.ty == whole.member => whole.member.clone(),
            Some(added) if added.member == whole.member || is_empty(left) => added.member.clone(),
            Some(added) if !holds_aggregates => cx.common(&whole.member, &added.member),
            None if !cx.sorts(&other.ty).meets(Sorts::AGGREGATE) => cx.common(&whole.member, &other.ty),
            _ => Type::Generic,
        };
        aggregate_of(kind, member)
    }
}
