//! What a function does, with its local variables and its counters worked out of it.
//!
//! Two kinds of function have a summary: one that adds to a SET and returns it, and one that searches and returns
//! whether it has found. However the statements were arranged, the shapes then see the same [`Piece`]s.

use express_parser::ir::*;

use crate::helper::Piece;
use crate::tree::{self, Free};

/// Putting values in place of variables can double an expression at each statement.
const MOST_NODES: usize = 200;

/// A function that returns the SET of what its pieces give.
pub(super) struct Collector<'a> {
    pub pieces: Vec<Piece>,
    /// The statement that makes the set empty.
    pub start: (&'a Place, &'a Expr),
    /// The statement that returns it.
    pub end: &'a Statement,
}

pub(super) fn collector(function: &Algorithm) -> Option<Collector<'_>> {
    let (end @ Statement::Return(Some(result)), body) = function.body.statements.split_last()? else { return None };
    let set = tree::as_variable(tree::unconverted(result)).filter(|set| set.index() >= function.parameter_count)?;
    let first = body.iter().position(|it| tree::assigned(std::slice::from_ref(it)).contains(&set))?;
    let Statement::Assign(place, empty) = &body[first] else { return None };
    let ExprKind::ToAggregate { kind: AggregateKind::Set, bounds, .. } = &empty.kind else { return None };
    let is_fixed = Free::of(&**bounds).0.is_empty() && Free::of([result]).is_within(set);
    (place.path.is_empty() && tree::is_empty_aggregate(empty) && is_fixed).then_some(())?;
    let mut reader = Reader::new(function, Some(set));
    let mut pieces = reader.block(&body[..first])?;
    pieces.extend(reader.block(&body[first + 1..])?);
    Some(Collector { pieces, start: (place, empty), end })
}

/// The pieces of a function that returns TRUE where it comes to [`Piece::Found`], and FALSE otherwise.
pub(super) fn search(function: &Algorithm) -> Option<Vec<Piece>> {
    let (Statement::Return(Some(result)), body) = function.body.statements.split_last()? else { return None };
    matches!(result.kind, ExprKind::Logical(Some(false))).then(|| Reader::new(function, None).block(body))?
}

struct Reader {
    set: Option<VariableId>,
    /// The value of each variable in terms of the parameters, where it is known.
    values: Vec<Known>,
}

#[derive(Clone)]
enum Known {
    Nothing,
    /// It stands for itself: a parameter as it was passed, or the variable of a QUERY.
    Itself,
    Value(Expr),
    /// It counts through this aggregate, and in the pieces stands for the member.
    IndexOf(Expr),
}

impl Reader {
    fn new(function: &Algorithm, set: Option<VariableId>) -> Self {
        let known = |variable: &Variable| match variable.kind {
            VariableKind::Parameter | VariableKind::Query => Known::Itself,
            _ => Known::Nothing,
        };
        Self { set, values: function.body.variables.values().map(known).collect() }
    }

    fn block(&mut self, block: &[Statement]) -> Option<Vec<Piece>> {
        let mut pieces = Vec::new();
        for statement in block {
            match statement {
                Statement::Assign(place, _) if !place.path.is_empty() => return None,
                Statement::Assign(place, value) if Some(place.variable) == self.set => {
                    let terms = terms(tree::unconverted(value));
                    (tree::as_variable(terms[0]) == self.set).then_some(())?;
                    for term in &terms[1..] {
                        pieces.push(match self.value(term)? {
                            Expr { kind: ExprKind::AsMember(member), .. } => Piece::One(*member),
                            value => Piece::All(value),
                        });
                    }
                }
                Statement::Assign(place, value) => {
                    self.values[place.variable.index()] = self.value(value).map_or(Known::Nothing, Known::Value)
                }
                Statement::If(condition, then, otherwise) => pieces.extend(self.branches(condition, then, otherwise)?),
                Statement::Repeat(repeat) => {
                    let (counter, source) = tree::counted_through(repeat)?;
                    let source = self.value(source)?;
                    self.forget(&repeat.body);
                    self.values[counter.variable.index()] = Known::IndexOf(source.clone());
                    pieces.push(Piece::Each(counter.variable, source, self.block(&repeat.body)?));
                    self.forget(std::slice::from_ref(statement));
                }
                Statement::Return(Some(Expr { kind: ExprKind::Logical(Some(true)), .. })) if self.set.is_none() => {
                    pieces.push(Piece::Found)
                }
                _ => return None,
            }
        }
        Some(pieces)
    }

    fn branches(&mut self, condition: &Expr, then: &[Statement], otherwise: &[Statement]) -> Option<Vec<Piece>> {
        let condition = self.value(condition)?;
        let inner = self.block(then)?;
        self.forget(then);
        // After a branch that returns, the other is only what comes next.
        let rest = if matches!(inner[..], [Piece::Found]) || otherwise.is_empty() {
            self.block(otherwise)?
        } else {
            return None;
        };
        let is_exact = matches!(condition.kind, ExprKind::Operation(Operator::Equal, ..));
        let guarded = tree::said_to_have_members(&condition).filter(|_| !is_exact);
        let is_needless =
            |it: &Expr| inner.iter().all(|piece| matches!(piece, Piece::Each(_, source, _) if tree::same(source, it)));
        let own = if guarded.is_some_and(is_needless) { inner } else { vec![Piece::If(condition, inner)] };
        Some([own, rest].concat())
    }

    fn forget(&mut self, block: &[Statement]) {
        tree::assigned(block).into_iter().for_each(|variable| self.values[variable.index()] = Known::Nothing);
    }

    fn value(&self, expr: &Expr) -> Option<Expr> {
        let mut value = expr.clone();
        (self.fill(&mut value) && tree::size(&value) <= MOST_NODES && !super::hoist::constructs(&value))
            .then_some(value)
    }

    /// Puts values in place of variables, and returns whether all are known.
    fn fill(&self, expr: &mut Expr) -> bool {
        if let ExprKind::Index(indexed, index) = &expr.kind
            && let Some(counter) = tree::as_variable(index)
            && let Known::IndexOf(source) = &self.values[counter.index()]
        {
            let is_member = self.value(indexed).is_some_and(|it| tree::same(&it, source));
            expr.kind = ExprKind::Variable(counter);
            return is_member;
        }
        match tree::as_variable(expr).map(|variable| &self.values[variable.index()]) {
            Some(Known::Nothing | Known::IndexOf(_)) => return false,
            Some(Known::Itself) => {}
            Some(Known::Value(value)) => expr.clone_from(value),
            None => {
                let mut all = true;
                expr.kind.for_each_operand_mut(|operand| all = all && self.fill(operand));
                return all;
            }
        }
        true
    }
}

/// The operands of `a + b + c`. Brackets on the right matter, since `+` of two instances is `?`.
pub(super) fn terms(sum: &Expr) -> Vec<&Expr> {
    match &sum.kind {
        ExprKind::Operation(Operator::Add, left, right) => [terms(left), vec![right]].concat(),
        _ => vec![sum],
    }
}
