//! The forms of expression that need no file of their own.

use super::{Frame, faulty, unknown};
use crate::Span;
use crate::ast::{self, UnaryOperator};
use crate::diagnostics::Code;
use crate::ir::*;
use crate::lower::compatibility::Sorts;
use crate::lower::types::aggregate_of;

impl<'a> Frame<'_, 'a> {
    pub(super) fn expr(&mut self, syntax: &'a ast::Expr) -> Expr {
        self.expr_for(syntax, &Type::Generic)
    }

    /// Lowers an expression. `context` is the type that it, or its members, will meet, and decides
    /// what a bare enumeration item means.
    pub(super) fn expr_for(&mut self, syntax: &'a ast::Expr, context: &Type) -> Expr {
        let span = syntax.span;
        let literal = |kind, ty| Expr::new(kind, ty, span);
        let expr = match &syntax.kind {
            ast::ExprKind::Indeterminate => unknown(span),
            ast::ExprKind::Faulty => faulty("its condition", span),
            ast::ExprKind::Integer(value) => literal(ExprKind::Integer(*value), Type::Integer),
            ast::ExprKind::Real(value) => literal(ExprKind::Real(*value), Type::Real),
            ast::ExprKind::String(text) => literal(ExprKind::String(self.string(text)), Type::String(None)),
            ast::ExprKind::Binary(bits) => literal(ExprKind::Binary(bits.clone()), Type::Binary(None)),
            ast::ExprKind::This => self.this(span),
            ast::ExprKind::Name(name) => self.name(name, context),
            ast::ExprKind::Call(name, arguments) => self.call(name, arguments, span),
            ast::ExprKind::Qualified(value, qualifiers) => self.qualified(value, qualifiers),
            ast::ExprKind::Unary(operator, operand) => self.unary(*operator, operand, span),
            ast::ExprKind::Chain(first, rest) => self.chain(first, rest, context),
            ast::ExprKind::Interval(operands, inclusive) => self.interval(operands, *inclusive, span),
            ast::ExprKind::Query(variable, operands) => self.query(variable, operands, span),
            ast::ExprKind::Aggregate(members) => {
                let members = members.iter().map(|(member, times)| {
                    let member = self.expr_for(member, context);
                    (member, times.as_ref().map(|times| self.number(times, "a repetition")))
                });
                let members = members.collect();
                self.initialiser(members, span)
            }
        };
        Expr { span, ..expr }
    }

    pub(super) fn this(&self, span: Span) -> Expr {
        let Some(ty) = &self.this else {
            self.cx.error(Code::Misplaced, span, "SELF has a meaning only in an entity or a type");
            return unknown(span);
        };
        Expr::new(ExprKind::This, ty.clone(), span)
    }

    pub(super) fn initialiser(&mut self, members: Vec<(Expr, Option<Expr>)>, span: Span) -> Expr {
        let member = self.common_type(members.iter().map(|(member, _)| member));
        self.make(ExprKind::Aggregate(members), aggregate_of(AggregateKind::Any, member), span)
    }

    /// A type that holds all the values, of which `?` has no say.
    pub(super) fn common_type<'e>(&self, values: impl IntoIterator<Item = &'e Expr>) -> Type {
        let typed = values.into_iter().filter(|value| !matches!(value.kind, ExprKind::Indeterminate));
        let types = typed.map(|value| value.ty.clone());
        types.reduce(|a, b| self.cx.common(&a, &b)).unwrap_or(Type::Generic)
    }

    fn unary(&mut self, operator: UnaryOperator, operand: &'a ast::Expr, span: Span) -> Expr {
        if operator == UnaryOperator::Not {
            let operand = self.expr(operand);
            self.expect(&operand, Sorts::LOGICAL, "`NOT`", "a logical value");
            return self.make(ExprKind::Not(Box::new(operand)), Type::Logical, span);
        }
        let operand = self.number(operand, "a sign");
        let ty = self.numeric_type(&operand.ty);
        let kind = match operand.kind {
            _ if operator == UnaryOperator::Plus => return operand,
            ExprKind::Integer(value) => ExprKind::Integer(-value),
            ExprKind::Real(value) => ExprKind::Real(-value),
            _ => ExprKind::Negate(Box::new(operand)),
        };
        self.make(kind, ty, span)
    }

    /// INTEGER, REAL or NUMBER: what a value of this type is, if it is a number.
    pub(super) fn numeric_type(&self, ty: &Type) -> Type {
        match self.cx.ir.resolve(ty) {
            ty @ (Type::Integer | Type::Real) => ty.clone(),
            _ => Type::Number,
        }
    }

    fn interval(&mut self, [low, value, high]: &'a [ast::Expr; 3], inclusive: [bool; 2], span: Span) -> Expr {
        let value = self.expr(value);
        let [low, high] = [low, high].map(|end| self.expr_for(end, &value.ty));
        self.check_operands(Operator::Less, &low, &value);
        self.check_operands(Operator::Less, &value, &high);
        let operands = Box::new([low, value, high]);
        self.make(ExprKind::Interval { operands, inclusive }, Type::Logical, span)
    }

    fn query(&mut self, name: &'a ast::Name, [source, condition]: &'a [ast::Expr; 2], span: Span) -> Expr {
        let source = self.expr_for(source, &Type::GenericEntity);
        self.expect(&source, Sorts::AGGREGATE, "QUERY", "an aggregate");
        let member = self.cx.member_of(&source.ty);
        let ty = aggregate_of(self.kind_of(&source.ty), member.clone());
        let variable = self.add_variable(&name.text, member, VariableKind::Query);
        self.bindings.push((name, self.variable(variable, name.span)));
        let condition = self.condition(condition);
        self.bindings.pop();
        self.make(ExprKind::Query(Box::new(Query { variable, source, condition })), ty, span)
    }

    pub(super) fn kind_of(&self, ty: &Type) -> AggregateKind {
        self.cx.as_aggregate(ty).map_or(AggregateKind::Any, |aggregate| aggregate.kind)
    }
}
