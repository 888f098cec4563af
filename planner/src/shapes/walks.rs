//! Recursive walks. One that carries a set of visited instances is reachability, and what is gathered along such a
//! walk can be shared between all the instances that it passes.

use express_parser::ir::*;

use super::{Rewriter, summary};
use crate::helper::{Graph, Piece, Shape};
use crate::tree::{self, Free};

/// A function of an instance and a set, which returns all that can be reached from the one without passing the other.
struct Walk {
    item: VariableId,
    visited: VariableId,
    /// The successors of `item`.
    next: Vec<Piece>,
    start_is_visited: Option<bool>,
}

impl Walk {
    fn of(ir: &Ir, function: AlgorithmId) -> Option<Self> {
        let parameters: Vec<_> = ir[function].body.variables.ids().take(ir[function].parameter_count).collect();
        let &[first, second] = &parameters[..] else { return None };
        let pieces = summary::collector(&ir[function])?.pieces;
        [(first, second), (second, first)].into_iter().find_map(|(item, visited)| {
            let mut walk = Self { item, visited, next: Vec::new(), start_is_visited: None };
            walk.next = walk.successors(function, &pieces)?;
            (walk.start_is_visited.is_some() && Free::of_pieces(&walk.next).is_within(item)).then_some(walk)
        })
    }

    /// The pieces with `n` in place of each `IF NOT (n IN visited) THEN result := result + n + f(n, visited)`.
    fn successors(&mut self, function: AlgorithmId, pieces: &[Piece]) -> Option<Vec<Piece>> {
        let successor = |piece: &Piece| match piece {
            Piece::Each(variable, source, inner) => {
                Some(Piece::Each(*variable, source.clone(), self.successors(function, inner)?))
            }
            Piece::If(condition, inner) => {
                let conjuncts = tree::run(condition, Operator::And).into_iter();
                let (tests, others): (Vec<_>, Vec<_>) = conjuncts.partition(|it| Free::of([*it]).has(self.visited));
                let [test] = tests[..] else {
                    return Some(Piece::If(condition.clone(), self.successors(function, inner)?));
                };
                let next = Piece::One(self.step(function, test, inner)?.clone());
                Some(tree::joined(&others, Operator::And).map_or(next.clone(), |rest| Piece::If(rest, vec![next])))
            }
            Piece::One(_) | Piece::All(_) | Piece::Found => None,
        };
        pieces.iter().map(successor).collect()
    }

    /// The instance that is tested, added and walked from.
    fn step<'e>(&mut self, function: AlgorithmId, test: &'e Expr, then: &[Piece]) -> Option<&'e Expr> {
        let ExprKind::Not(test) = &test.kind else { return None };
        let ExprKind::Operation(Operator::In, next, tested) = &test.kind else { return None };
        let [Piece::One(added) | Piece::All(added), Piece::All(call)] = then else { return None };
        let ExprKind::Call(called, arguments) = &tree::unconverted(call).kind else { return None };
        let is_next = |it: &Expr| tree::same(member(it), next);
        (*called == function && is_next(added) && tree::same(&arguments[self.item.index()], next)).then_some(())?;
        // Whether a set is `visited` with the item, and with the next.
        let extras = |set: &Expr| {
            let mut terms = summary::terms(tree::unconverted(set));
            while let first @ [_, _, ..] = &summary::terms(tree::unconverted(terms[0]))[..] {
                terms.splice(0..1, first.iter().copied());
            }
            (tree::as_variable(tree::unconverted(terms[0])) == Some(self.visited)).then_some(())?;
            let is_item = |it: &Expr| tree::as_variable(member(it)) == Some(self.item);
            let all_known = terms[1..].iter().all(|it| is_item(it) || is_next(it));
            all_known.then(|| (terms[1..].iter().any(|it| is_item(it)), terms[1..].iter().any(|it| is_next(it))))
        };
        let start_is_visited = match (extras(tested)?, extras(&arguments[self.visited.index()])?) {
            ((true, false), (true, _)) => true,
            ((false, false), (false, true)) => false,
            _ => return None,
        };
        (*self.start_is_visited.get_or_insert(start_is_visited) == start_is_visited).then_some(next)
    }
}

/// `x`, for `x` or `[x]` as an operand of `+`.
fn member(term: &Expr) -> &Expr {
    match &term.kind {
        ExprKind::AsMember(member) => member,
        ExprKind::Aggregate(members) if matches!(members[..], [(_, None)]) => &members[0].0,
        _ => term,
    }
}

impl Rewriter<'_> {
    /// Statements that return a function's result from a helper, if it is a walk or gathers along one.
    /// Where the helper declines, the written statements follow.
    pub(super) fn walk(&mut self, function: AlgorithmId) -> Option<[Statement; 2]> {
        let ir = self.ir;
        let summary::Collector { pieces, start: (set, empty), end } = summary::collector(&ir[function])?;
        let ExprKind::ToAggregate { kind, bounds, .. } = &empty.kind else { return None };
        let read =
            |it: VariableId| Expr::new(ExprKind::Variable(it), ir[function].body.variables[it].ty.clone(), empty.span);
        let (free, shape) = match Walk::of(ir, function) {
            Some(walk) => {
                let graph = self.graph(function, walk.item, walk.next, read(walk.item), None);
                let shape =
                    Shape::Walk { graph, visited: read(walk.visited), start_is_visited: walk.start_is_visited? };
                (Free(vec![Some(walk.item), Some(walk.visited)]), shape)
            }
            None => self.gather(pieces)?,
        };
        let value = Box::new(self.helper(&read(set.variable), free, shape));
        let result = tree::like(empty, ExprKind::ToAggregate { value, kind: *kind, bounds: bounds.clone() });
        let exists = Expr::new(ExprKind::Builtin(Builtin::Exists, vec![read(set.variable)]), Type::Boolean, empty.span);
        Some([Statement::Assign(set.clone(), result), Statement::If(exists, vec![end.clone()], Vec::new())])
    }

    /// Pieces that add something for each instance of a walk, and perhaps first the same for its start.
    fn gather(&mut self, mut pieces: Vec<Piece>) -> Option<(Free, Shape)> {
        let ir = self.ir;
        let Piece::Each(node, source, mut each) = pieces.pop()? else { return None };
        let ExprKind::Call(function, arguments) = &tree::unconverted(&source).kind else { return None };
        // A walk that may come back through its start has another order.
        let walk = Walk::of(ir, *function).filter(|it| it.start_is_visited == Some(true))?;
        let start = &arguments[walk.item.index()];
        (tree::is_empty_aggregate(&arguments[walk.visited.index()]) && Free::of_pieces(&each).is_within(node))
            .then_some(())?;
        let with_start = !pieces.is_empty();
        if with_start {
            let mut for_start = each.clone();
            for_start.iter_mut().for_each(|it| it.for_each_expr(&mut |expr| tree::substitute(expr, node, start)));
            alike(&pieces, &for_start).then_some(())?;
        }
        self.pieces(&mut each);
        let graph = self.graph(*function, walk.item, walk.next, start.clone(), Some(node));
        Some((Free::of([start]), Shape::Gather { graph, each, with_start }))
    }

    /// The graph in which `next`, which is code of `function`, gives the successors of its variable `item`.
    pub(super) fn graph(
        &mut self,
        function: AlgorithmId,
        item: VariableId,
        mut next: Vec<Piece>,
        start: Expr,
        node: Option<VariableId>,
    ) -> Graph {
        let node = node.unwrap_or_else(|| self.variable("node", &start.ty));
        self.import(function, (item, node), &mut next);
        Graph { start, node, next }
    }

    /// Makes code of `function` code of this routine, in which one given variable stands for another.
    pub(super) fn import(&mut self, function: AlgorithmId, given: (VariableId, VariableId), pieces: &mut [Piece]) {
        tree::rename_pieces(pieces, &mut self.renaming(function, given));
        self.pieces(pieces);
    }

    pub(super) fn renaming(
        &mut self,
        function: AlgorithmId,
        given: (VariableId, VariableId),
    ) -> impl FnMut(VariableId) -> VariableId {
        let (theirs, mut known) = (&self.ir[function].body.variables, rustc_hash::FxHashMap::from_iter([given]));
        let ours = &mut self.variables;
        move |old| {
            *known.entry(old).or_insert_with(|| ours.push(Variable::bound(&theirs[old].name, theirs[old].ty.clone())))
        }
    }

    /// Simplifies pieces, in which repeats do not matter, and plans their expressions.
    fn pieces(&mut self, pieces: &mut [Piece]) {
        for piece in pieces.iter_mut() {
            if let Piece::Each(variable, source, inner) = piece {
                *source = without_copies(self.ir, source);
                // The members of a QUERY are those of its source that pass.
                while let ExprKind::Query(query) = &source.kind {
                    let Query { variable: own, source: whole, mut condition } = (**query).clone();
                    tree::substitute(
                        &mut condition,
                        own,
                        &Expr::new(ExprKind::Variable(*variable), Type::Generic, source.span),
                    );
                    let exists =
                        ExprKind::Builtin(Builtin::Exists, vec![tree::like(source, ExprKind::Variable(*variable))]);
                    let passes = vec![Piece::If(condition, std::mem::take(inner))];
                    *source = without_copies(self.ir, &whole);
                    *inner = match source.kind {
                        ExprKind::UsedIn(..) | ExprKind::Builtin(Builtin::Usedin, _) => passes,
                        _ => vec![Piece::If(Expr::new(exists, Type::Boolean, source.span), passes)],
                    };
                }
            }
            match piece {
                Piece::One(expr) | Piece::All(expr) => self.apart(expr),
                Piece::If(expr, inner) | Piece::Each(_, expr, inner) => {
                    self.apart(expr);
                    self.pieces(inner);
                }
                Piece::Found => {}
            }
        }
    }
}

/// The users of an instance, for an expression that only copies them into sets. Any other stays as it is.
fn without_copies(ir: &Ir, expr: &Expr) -> Expr {
    fn users<'e>(ir: &Ir, expr: &'e Expr) -> Option<&'e Expr> {
        let expr = tree::unconverted(expr);
        match &expr.kind {
            ExprKind::UsedIn(..) | ExprKind::Builtin(Builtin::Usedin, _) => Some(expr),
            ExprKind::Call(function, arguments) if arguments.len() == 1 => {
                let [Piece::Each(member, source, added)] = &summary::collector(&ir[*function])?.pieces[..] else {
                    return None;
                };
                let copies =
                    matches!(&added[..], [Piece::One(it) | Piece::All(it)] if tree::as_variable(it) == Some(*member));
                (copies && tree::as_variable(source).is_some()).then(|| users(ir, &arguments[0]))?
            }
            _ => None,
        }
    }
    match &tree::unconverted(expr).kind {
        ExprKind::Query(query) if users(ir, &query.source).is_some() => tree::unconverted(expr),
        _ => users(ir, expr).unwrap_or(expr),
    }
    .clone()
}

/// Whether two runs of pieces differ only in the variables that they bind.
fn alike(left: &[Piece], right: &[Piece]) -> bool {
    left.len() == right.len()
        && left.iter().zip(right).all(|pair| match pair {
            (Piece::One(a), Piece::One(b)) | (Piece::All(a), Piece::All(b)) => tree::same(a, b),
            (Piece::If(a, left), Piece::If(b, right)) => tree::same(a, b) && alike(left, right),
            (Piece::Each(ours, a, left), Piece::Each(theirs, b, right)) => {
                let mut right = right.clone();
                tree::rename_pieces(&mut right, &mut |it| if it == *theirs { *ours } else { it });
                tree::same(a, b) && alike(left, &right)
            }
            _ => false,
        })
}
