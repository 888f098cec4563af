//! Expressions. Chains are flat, so only brackets make the tree deep.

use super::Name;
use crate::Span;
use crate::ir::Operator;

#[derive(Clone, Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum ExprKind {
    Indeterminate,
    /// What stands for an expression with a syntax error.
    Faulty,
    This,
    Integer(i64),
    Real(f64),
    String(String),
    Binary(String),
    /// Any name, `TRUE` and `PI` included.
    Name(Name),
    /// A call of a function or an entity constructor.
    Call(Name, Vec<Expr>),
    Qualified(Box<Expr>, Vec<Qualifier>),
    Unary(UnaryOperator, Box<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    /// The low end, the value and the high end, and whether each comparison is `<=`.
    Interval(Box<[Expr; 3]>, [bool; 2]),
    /// Members, each with its repetitions.
    Aggregate(Vec<(Expr, Option<Expr>)>),
    /// The variable, then the source and the condition.
    Query(Name, Box<[Expr; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOperator {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Debug)]
pub(crate) enum Qualifier {
    Attribute(Name),
    Group(Name),
    /// `[first]` or `[first:last]`, with the span of the brackets.
    Index(Box<Expr>, Option<Box<Expr>>, Span),
}

impl Expr {
    /// The expressions directly inside this one.
    pub fn parts(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Call(_, arguments) => arguments.iter().collect(),
            ExprKind::Qualified(value, qualifiers) => {
                let mut parts = vec![&**value];
                for qualifier in qualifiers {
                    if let Qualifier::Index(first, last, _) = qualifier {
                        parts.push(first);
                        parts.extend(last.as_deref());
                    }
                }
                parts
            }
            ExprKind::Unary(_, operand) => vec![operand],
            ExprKind::Chain(first, rest) => {
                [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect()
            }
            ExprKind::Interval(operands, _) => operands.iter().collect(),
            ExprKind::Aggregate(members) => {
                members.iter().flat_map(|(member, times)| [member].into_iter().chain(times)).collect()
            }
            ExprKind::Query(_, operands) => operands.iter().collect(),
            _ => vec![],
        }
    }
}
