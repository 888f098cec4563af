//! Builds expressions: literals decoded, and operators grouped by precedence.

use super::Builder;
use super::tree::{Children, Node, Rule};
use crate::ast::{Expr, ExprKind, Qualifier, UnaryOperator};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::Operator;
use crate::lexer::Kind;

impl Builder<'_> {
    /// The expression of a node whose children are operands and operators in a row.
    pub(super) fn expr(&mut self, node: Node) -> Expr {
        self.chain(&mut node.children(), 0)
    }

    /// The expression that the grammar requires in `node`.
    pub(super) fn inner_expr(&mut self, node: Node) -> Expr {
        self.expr(node.child(Rule::expression))
    }

    pub(super) fn optional_expr(&mut self, node: Node) -> Option<Expr> {
        node.find(Rule::expression).map(|expr| self.expr(expr))
    }

    pub(super) fn exprs(&mut self, node: Node) -> Vec<Expr> {
        // Most lists have one member, for which `collect` would make room for four.
        let mut exprs = Vec::with_capacity(node.all(Rule::expression).count());
        exprs.extend(node.all(Rule::expression).map(|expr| self.expr(expr)));
        exprs
    }

    /// Takes operands for as long as the operators between them bind at least as tightly as `least`.
    fn chain(&mut self, row: &mut Children, least: u8) -> Expr {
        let mut left = self.factor(row);
        while let Some((_, level)) = next_operator(row).filter(|&(_, level)| level >= least) {
            let (mut rest, mut span) = (Vec::with_capacity(1), left.span);
            while let Some((operator, _)) = next_operator(row).filter(|&(_, next)| next == level) {
                row.next();
                let right = self.chain(row, level + 1);
                span = span.to(right.span);
                rest.push((operator, right));
            }
            left = Expr { kind: ExprKind::Chain(Box::new(left), rest), span };
        }
        left
    }

    fn factor(&mut self, row: &mut Children) -> Expr {
        let node = row.next().expect("the grammar requires an operand");
        let mut span = node.span();
        let kind = match node.rule() {
            Rule::simple_id => match row.next_if(Rule::actual_parameter_list) {
                Some(arguments) => {
                    span = span.to(arguments.span());
                    ExprKind::Call(node.name(), self.exprs(arguments))
                }
                None => ExprKind::Name(node.name()),
            },
            Rule::unary_op => {
                let operator = match node.kind() {
                    Kind::NOT => UnaryOperator::Not,
                    Kind::Minus => UnaryOperator::Minus,
                    _ => UnaryOperator::Plus,
                };
                let operand = self.factor(row);
                span = span.to(operand.span);
                ExprKind::Unary(operator, Box::new(operand))
            }
            Rule::built_in_constant if node.kind() == Kind::SELF => ExprKind::This,
            Rule::built_in_constant if node.text() != "?" => ExprKind::Faulty,
            Rule::built_in_constant => ExprKind::Indeterminate,
            Rule::literal => literal(node).unwrap_or_else(|message| {
                self.diagnostics.push(Diagnostic::error(Code::BadLiteral, span, message));
                ExprKind::Indeterminate
            }),
            Rule::parenthesised => self.inner_expr(node).kind,
            Rule::query_expression => {
                let operands = node.required(Rule::expression).map(|expr| self.expr(expr));
                ExprKind::Query(node.id(), Box::new(operands))
            }
            Rule::interval => ExprKind::Interval(
                Box::new(node.required(Rule::interval_item).map(|item| self.expr(item))),
                node.required(Rule::interval_op).map(|op| op.kind() == Kind::LessOrEqual),
            ),
            _ => ExprKind::Aggregate(node.all(Rule::element).map(|e| self.one_or_two(e)).collect()),
        };
        self.qualified(Expr { kind, span }, row)
    }

    fn one_or_two(&mut self, node: Node) -> (Expr, Option<Expr>) {
        (self.inner_expr(node), node.all(Rule::expression).nth(1).map(|expr| self.expr(expr)))
    }

    fn qualified(&mut self, value: Expr, row: &mut Children) -> Expr {
        let is_qualifier = |node: &Node| {
            matches!(node.rule(), Rule::attribute_qualifier | Rule::group_qualifier | Rule::index_qualifier)
        };
        let count = row.clone().take_while(is_qualifier).count();
        if count == 0 {
            return value;
        }
        let (mut qualifiers, mut span) = (Vec::with_capacity(count), value.span);
        for node in row.take(count) {
            qualifiers.push(match node.rule() {
                Rule::attribute_qualifier => Qualifier::Attribute(node.id()),
                Rule::group_qualifier => Qualifier::Group(node.id()),
                _ => {
                    let (first, last) = self.one_or_two(node);
                    Qualifier::Index(Box::new(first), last.map(Box::new), node.span())
                }
            });
            span = span.to(node.span());
        }
        Expr { kind: ExprKind::Qualified(Box::new(value), qualifiers), span }
    }
}

fn next_operator(row: &Children) -> Option<(Operator, u8)> {
    operator(row.peek()?.kind())
}

/// The infix operator that a token is, with its precedence (clause 12.1).
pub(super) fn operator(kind: Kind) -> Option<(Operator, u8)> {
    Some(match kind {
        Kind::Equal => (Operator::Equal, 0),
        Kind::NotEqual => (Operator::NotEqual, 0),
        Kind::Less => (Operator::Less, 0),
        Kind::LessOrEqual => (Operator::LessOrEqual, 0),
        Kind::Greater => (Operator::Greater, 0),
        Kind::GreaterOrEqual => (Operator::GreaterOrEqual, 0),
        Kind::Same => (Operator::Same, 0),
        Kind::NotSame => (Operator::NotSame, 0),
        Kind::IN => (Operator::In, 0),
        Kind::LIKE => (Operator::Like, 0),
        Kind::Plus => (Operator::Add, 1),
        Kind::Minus => (Operator::Subtract, 1),
        Kind::OR => (Operator::Or, 1),
        Kind::XOR => (Operator::Xor, 1),
        Kind::Star => (Operator::Multiply, 2),
        Kind::Slash => (Operator::Divide, 2),
        Kind::DIV => (Operator::IntegerDivide, 2),
        Kind::MOD => (Operator::Modulo, 2),
        Kind::AND => (Operator::And, 2),
        Kind::Combine => (Operator::Combine, 2),
        Kind::Power => (Operator::Power, 3),
        _ => return None,
    })
}

fn literal(node: Node) -> Result<ExprKind, &'static str> {
    let text = node.text();
    match node.kind() {
        Kind::Integer => text.parse().map(ExprKind::Integer).map_err(|_| "this integer does not fit in 64 bits"),
        Kind::Real => {
            let value = text.parse().ok().filter(|value: &f64| value.is_finite());
            value.map(ExprKind::Real).ok_or("this real number does not fit in 64 bits")
        }
        Kind::Binary => Ok(ExprKind::Binary(text[1..].to_owned())),
        _ => {
            let inner = &text[1..text.len() - 1];
            if text.starts_with('"') {
                return encoded_string(inner).map(ExprKind::String).ok_or(
                    "a string in `\"` holds eight hexadecimal digits for each Unicode character; \
                     plain text goes in `'`",
                );
            }
            let has_quotes = inner.contains('\'');
            Ok(ExprKind::String(if has_quotes { inner.replace("''", "'") } else { inner.into() }))
        }
    }
}

fn encoded_string(digits: &str) -> Option<String> {
    let (characters, []) = digits.as_bytes().as_chunks::<8>() else { return None };
    let code =
        |digits: &[u8; 8]| digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?));
    characters.iter().map(|digits| char::from_u32(code(digits)?)).collect()
}
