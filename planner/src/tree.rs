//! Questions about expressions and statements, and small changes to them.

use express_parser::ir::*;

use crate::helper::Piece;

/// What an expression reads from around it. SELF is none.
#[derive(Default, PartialEq)]
pub(crate) struct Free(pub Vec<Option<VariableId>>);

impl Free {
    pub fn of<'a>(exprs: impl IntoIterator<Item = &'a Expr>) -> Self {
        let mut free = Self::default();
        exprs.into_iter().for_each(|expr| free.add(expr, &mut Vec::new()));
        free
    }

    pub fn of_pieces(pieces: &[Piece]) -> Self {
        let mut free = Self::default();
        free.add_pieces(pieces, &mut Vec::new());
        free
    }

    fn add(&mut self, expr: &Expr, bound: &mut Vec<VariableId>) {
        let (variable, outside, inside) = match &expr.kind {
            ExprKind::Variable(variable) if bound.contains(variable) => return,
            ExprKind::This | ExprKind::Variable(_) => {
                let name = as_variable(expr);
                return self.0.extend((!self.0.contains(&name)).then_some(name));
            }
            ExprKind::Query(it) | ExprKind::Count(it) | ExprKind::CountUpTo(it, _) => {
                (it.variable, &it.source, &it.condition)
            }
            ExprKind::Let(variable, value, body) => (*variable, &**value, &**body),
            kind => return kind.for_each_operand(|operand| self.add(operand, bound)),
        };
        self.add(outside, bound);
        bound.push(variable);
        self.add(inside, bound);
        bound.pop();
    }

    fn add_pieces(&mut self, pieces: &[Piece], bound: &mut Vec<VariableId>) {
        for piece in pieces {
            match piece {
                Piece::One(expr) | Piece::All(expr) => self.add(expr, bound),
                Piece::If(condition, inner) => {
                    self.add(condition, bound);
                    self.add_pieces(inner, bound);
                }
                Piece::Each(variable, source, inner) => {
                    self.add(source, bound);
                    bound.push(*variable);
                    self.add_pieces(inner, bound);
                    bound.pop();
                }
                Piece::Found => {}
            }
        }
    }

    pub fn has(&self, variable: VariableId) -> bool {
        self.0.contains(&Some(variable))
    }

    pub fn has_any(&self, variables: &[VariableId]) -> bool {
        variables.iter().any(|&variable| self.has(variable))
    }

    /// Whether it reads nothing else.
    pub fn is_within(&self, variable: VariableId) -> bool {
        self.0.iter().all(|&it| it == Some(variable))
    }
}

pub(crate) fn as_variable(expr: &Expr) -> Option<VariableId> {
    if let ExprKind::Variable(variable) = expr.kind { Some(variable) } else { None }
}

/// An expression of another kind, with the type and the place of `like`.
pub(crate) fn like(like: &Expr, kind: ExprKind) -> Expr {
    Expr::new(kind, like.ty.clone(), like.span)
}

/// Takes an expression out, and leaves `?`.
pub(crate) fn take(expr: &mut Expr) -> Expr {
    let hole = like(expr, ExprKind::Indeterminate);
    std::mem::replace(expr, hole)
}

/// Whether `test` holds for an expression or for any inside it.
pub(crate) fn contains(expr: &Expr, test: &impl Fn(&ExprKind) -> bool) -> bool {
    let mut found = test(&expr.kind);
    expr.kind.for_each_operand(|operand| found = found || contains(operand, test));
    found
}

pub(crate) fn size(expr: &Expr) -> usize {
    let mut nodes = 1;
    expr.kind.for_each_operand(|operand| nodes += size(operand));
    nodes
}

pub(crate) fn substitute(expr: &mut Expr, variable: VariableId, value: &Expr) {
    if as_variable(expr) == Some(variable) {
        return expr.clone_from(value);
    }
    expr.kind.for_each_operand_mut(|operand| substitute(operand, variable, value));
}

/// Gives every variable of written code another identifier, where it is bound and where it is read.
pub(crate) fn rename(expr: &mut Expr, new: &mut dyn FnMut(VariableId) -> VariableId) {
    match &mut expr.kind {
        ExprKind::Variable(variable) => *variable = new(*variable),
        ExprKind::Query(query) | ExprKind::Count(query) => query.variable = new(query.variable),
        _ => {}
    }
    expr.kind.for_each_operand_mut(|operand| rename(operand, new));
}

pub(crate) fn rename_pieces(pieces: &mut [Piece], new: &mut dyn FnMut(VariableId) -> VariableId) {
    for piece in pieces {
        if let Piece::Each(variable, ..) = piece {
            *variable = new(*variable);
        }
        match piece {
            Piece::One(expr) | Piece::All(expr) => rename(expr, new),
            Piece::If(expr, inner) | Piece::Each(_, expr, inner) => {
                rename(expr, new);
                rename_pieces(inner, new);
            }
            Piece::Found => {}
        }
    }
}

/// The value without conversions that keep its members and their order, though perhaps not their repeats.
pub(crate) fn unconverted(mut expr: &Expr) -> &Expr {
    while let ExprKind::ToAggregate { value, kind, .. } = &expr.kind
        && *kind != AggregateKind::Array
    {
        expr = value;
    }
    expr
}

pub(crate) fn is_empty_aggregate(expr: &Expr) -> bool {
    matches!(&unconverted(expr).kind, ExprKind::Aggregate(members) if members.is_empty())
}

/// The operands of a run of one operator, from left to right.
pub(crate) fn run(expr: &Expr, operator: Operator) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Operation(own, left, right) if *own == operator => {
            [run(left, operator), run(right, operator)].concat()
        }
        _ => vec![expr],
    }
}

/// The operands joined by an operator, as a tree that is no deeper than it must be.
pub(crate) fn joined(operands: &[&Expr], operator: Operator) -> Option<Expr> {
    if operands.len() < 2 {
        return operands.first().map(|&only| only.clone());
    }
    let (left, right) = operands.split_at(if operands.len() > 8 { operands.len() / 2 } else { operands.len() - 1 });
    let kind = ExprKind::Operation(operator, Box::new(joined(left, operator)?), Box::new(joined(right, operator)?));
    Some(Expr::new(kind, Type::Logical, operands[0].span))
}

/// What `SIZEOF(…) > 0`, however it is put, says has members.
pub(crate) fn said_to_have_members(condition: &Expr) -> Option<&Expr> {
    use ExprKind::Integer;
    use Operator::*;

    let ExprKind::Operation(operator, left, right) = &condition.kind else { return None };
    let size = match (&left.kind, operator, &right.kind) {
        (size, Greater | NotEqual, Integer(0)) | (size, GreaterOrEqual | Equal, Integer(1)) => size,
        (Integer(0), Less | NotEqual, size) | (Integer(1), LessOrEqual | Equal, size) => size,
        _ => return None,
    };
    if let ExprKind::Builtin(Builtin::Sizeof, arguments) = size { arguments.first() } else { None }
}

/// The aggregate whose indices a REPEAT counts through from 1, if that is all that it does.
pub(crate) fn counted_through(repeat: &Repeat) -> Option<(&Counter, &Expr)> {
    let counter = repeat.counter.as_ref()?;
    let ExprKind::Builtin(Builtin::Hiindex | Builtin::Sizeof, arguments) = &counter.to.kind else { return None };
    let from_first = match &counter.from.kind {
        ExprKind::Builtin(Builtin::Loindex, of) => same(&of[0], &arguments[0]),
        from => matches!(from, ExprKind::Integer(1)),
    };
    let is_plain = repeat.while_condition.is_none() && repeat.until_condition.is_none();
    (from_first && is_plain && matches!(counter.step.kind, ExprKind::Integer(1))).then(|| (counter, &arguments[0]))
}

/// Whether two expressions are written alike.
pub(crate) fn same(a: &Expr, b: &Expr) -> bool {
    crate::tables::words(a) == crate::tables::words(b)
}

/// Visits each statement, and after it those within it.
pub(crate) fn for_each_statement<'a>(block: &'a [Statement], visit: &mut dyn FnMut(&'a Statement)) {
    for statement in block {
        visit(statement);
        match statement {
            Statement::If(_, then, otherwise) => [then, otherwise].iter().for_each(|it| for_each_statement(it, visit)),
            Statement::Case(case) => {
                let arms = case.arms.iter().map(|(_, arm)| arm);
                arms.chain([&case.otherwise]).for_each(|arm| for_each_statement(arm, visit));
            }
            Statement::Repeat(repeat) => for_each_statement(&repeat.body, visit),
            _ => {}
        }
    }
}

/// The places that a statement itself changes.
fn places(statement: &Statement) -> Vec<&Place> {
    match statement {
        Statement::Assign(place, _) | Statement::Insert(place, ..) | Statement::Remove(place, _) => vec![place],
        Statement::Call(_, arguments) => {
            arguments.iter().filter_map(|it| if let Argument::Place(place) = it { Some(place) } else { None }).collect()
        }
        _ => Vec::new(),
    }
}

/// The variables that statements change, counters included.
pub(crate) fn assigned(block: &[Statement]) -> Vec<VariableId> {
    let mut variables = Vec::new();
    for_each_statement(block, &mut |statement| {
        variables.extend(places(statement).iter().map(|place| place.variable));
        if let Statement::Repeat(repeat) = statement {
            variables.extend(repeat.counter.as_ref().map(|counter| counter.variable));
        }
    });
    variables
}

/// Visits the outermost expressions of a statement, and not those of the statements within it.
pub(crate) fn for_each_own_expr<'a>(statement: &'a Statement, mut visit: impl FnMut(&'a Expr)) {
    for step in places(statement).into_iter().flat_map(|place| &place.path) {
        match step {
            Step::Attribute(_) => {}
            Step::Index(index) => visit(index),
            Step::Range(first, last) => [first, last].into_iter().for_each(&mut visit),
        }
    }
    match statement {
        Statement::Assign(_, expr) | Statement::Remove(_, expr) | Statement::If(expr, ..) => visit(expr),
        Statement::Insert(_, member, after) => [member, after].into_iter().for_each(visit),
        Statement::Case(case) => {
            case.arms.iter().flat_map(|(labels, _)| labels).chain([&case.selector]).for_each(visit)
        }
        Statement::Repeat(repeat) => {
            let counter = repeat.counter.iter().flat_map(|it| [&it.from, &it.to, &it.step]);
            counter.chain(&repeat.while_condition).chain(&repeat.until_condition).for_each(visit);
        }
        Statement::Call(_, arguments) => arguments
            .iter()
            .filter_map(|it| if let Argument::Value(value) = it { Some(value) } else { None })
            .for_each(visit),
        Statement::Return(value) => value.iter().for_each(visit),
        Statement::Escape | Statement::Skip => {}
    }
}

/// Visits the outermost expressions of statements at any depth.
pub(crate) fn for_each_expr<'a>(block: &'a [Statement], mut visit: impl FnMut(&'a Expr)) {
    for_each_statement(block, &mut |statement| for_each_own_expr(statement, &mut visit));
}
