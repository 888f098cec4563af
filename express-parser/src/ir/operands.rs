//! The way from an expression to those inside it.

use super::{Expr, ExprKind, Type};
use crate::Span;

impl Expr {
    /// An expression of this kind.
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Self {
        let mut deepest = 0;
        kind.for_each_operand(|operand| deepest = operand.depth.max(deepest));
        Self { kind, ty, span, depth: deepest + 1 }
    }
}

impl ExprKind {
    /// Visits the expressions directly inside this one, in the order in which they are written.
    pub fn for_each_operand<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        match self {
            Self::Indeterminate
            | Self::Logical(_)
            | Self::Integer(_)
            | Self::Real(_)
            | Self::String(_)
            | Self::Binary(_)
            | Self::Item(..)
            | Self::This
            | Self::Variable(_)
            | Self::Constant(_)
            | Self::Population(_)
            | Self::Unavailable(_) => {}
            Self::Attribute(value, _)
            | Self::Group(value, _)
            | Self::Not(value)
            | Self::Negate(value)
            | Self::AsMember(value)
            | Self::Is(value, _)
            | Self::CountTypes(value, _)
            | Self::UsedIn(value, ..)
            | Self::ToDefined(value, _) => visit(value),
            Self::Index(left, right) | Self::Operation(_, left, right) | Self::Let(_, left, right) => {
                visit(left);
                visit(right);
            }
            Self::Range(value, first, last) => [&**value, first, last].into_iter().for_each(visit),
            Self::Interval { operands, .. } => operands.iter().for_each(visit),
            Self::Aggregate(members) => {
                for (member, times) in members {
                    visit(member);
                    times.iter().for_each(&mut visit);
                }
            }
            Self::Query(query) | Self::Count(query) | Self::CountUpTo(query, _) => {
                visit(&query.source);
                visit(&query.condition);
            }
            Self::Call(_, arguments) | Self::Builtin(_, arguments) | Self::Helper(_, arguments) => {
                arguments.iter().for_each(visit)
            }
            Self::Construct(parts) => parts.iter().flat_map(|part| &part.1).for_each(visit),
            Self::ToAggregate { value, bounds, .. } => {
                visit(value);
                bounds.iter().for_each(visit);
            }
        }
    }

    /// The same, for changing them.
    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        match self {
            Self::Indeterminate
            | Self::Logical(_)
            | Self::Integer(_)
            | Self::Real(_)
            | Self::String(_)
            | Self::Binary(_)
            | Self::Item(..)
            | Self::This
            | Self::Variable(_)
            | Self::Constant(_)
            | Self::Population(_)
            | Self::Unavailable(_) => {}
            Self::Attribute(value, _)
            | Self::Group(value, _)
            | Self::Not(value)
            | Self::Negate(value)
            | Self::AsMember(value)
            | Self::Is(value, _)
            | Self::CountTypes(value, _)
            | Self::UsedIn(value, ..)
            | Self::ToDefined(value, _) => visit(value),
            Self::Index(left, right) | Self::Operation(_, left, right) | Self::Let(_, left, right) => {
                visit(left);
                visit(right);
            }
            Self::Range(value, first, last) => [&mut **value, first, last].into_iter().for_each(visit),
            Self::Interval { operands, .. } => operands.iter_mut().for_each(visit),
            Self::Aggregate(members) => {
                for (member, times) in members {
                    visit(member);
                    times.iter_mut().for_each(&mut visit);
                }
            }
            Self::Query(query) | Self::Count(query) | Self::CountUpTo(query, _) => {
                visit(&mut query.source);
                visit(&mut query.condition);
            }
            Self::Call(_, arguments) | Self::Builtin(_, arguments) | Self::Helper(_, arguments) => {
                arguments.iter_mut().for_each(visit)
            }
            Self::Construct(parts) => parts.iter_mut().flat_map(|part| &mut part.1).for_each(visit),
            Self::ToAggregate { value, bounds, .. } => {
                visit(value);
                bounds.iter_mut().for_each(visit);
            }
        }
    }
}
