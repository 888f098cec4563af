//! Joins: a QUERY that is evaluated again and again, each time for the members that equal something else.
//!
//! Its source is narrowed through an index. The whole condition is still tested on what is left.

use express_parser::ir::*;

use super::{Rewriter, summary};
use crate::helper::{Join, Piece, Shape, Side};
use crate::tree::{self, Free};

impl Rewriter<'_> {
    /// Narrows the source of a QUERY if it is a join, and returns whether it is.
    pub(super) fn look_up(&mut self, query: &mut Query) -> bool {
        let of_source = Free::of([&query.source]);
        let is_repeated = match self.loops.last() {
            Some(around) => !of_source.has_any(&around.varying),
            None => of_source.0.is_empty(),
        };
        if !is_repeated || !Free::of([&query.condition]).0.iter().any(|&it| it != Some(query.variable)) {
            return false;
        }
        let conjuncts = tree::run(&query.condition, Operator::And);
        // Instances narrow more than the strings and numbers that `=` is mostly for.
        let direct = conjuncts.iter().filter_map(|it| join(it, query.variable)).min_by_key(|join| join.by_value);
        let direct = direct.map(|mut join| {
            if join.probe.many {
                // The runtime takes `?` for a probe that could not be worked out.
                let none = tree::like(&join.probe.value, ExprKind::Aggregate(Vec::new()));
                let members = tree::take(&mut join.probe.value);
                join.probe.value.kind = ExprKind::Builtin(Builtin::Nvl, vec![members, none]);
            }
            join
        });
        let Some(mut join) = direct.or_else(|| conjuncts.iter().find_map(|it| self.join_by_search(it, query.variable)))
        else {
            return false;
        };
        let mut source = tree::take(&mut query.source);
        if self.costs.of(&source) >= crate::cost::COSTLY && of_source.0.len() <= 1 {
            self.remember(&mut source);
        } else {
            self.apart(&mut source);
        }
        self.apart(&mut join.key.value);
        self.apart(&mut join.probe.value);
        let free = Free::of([&source, &join.probe.value]);
        query.source = self.helper(&query.source, free, Shape::Lookup { variable: query.variable, source, join });
        true
    }

    /// `f(x, y)`, where `f` searches from `x` for an instance that joins with `y`: the probes are those of all it can reach.
    fn join_by_search(&mut self, condition: &Expr, variable: VariableId) -> Option<Join> {
        let ExprKind::Call(function, arguments) = &condition.kind else { return None };
        let algorithm = &self.ir[*function];
        let pieces = summary::search(algorithm)?;
        let (Piece::If(test, found), rest) = pieces.split_first()? else { return None };
        let parameters = || algorithm.body.variables.ids().zip(arguments);
        let (sought, _) = parameters().find(|(_, argument)| tree::as_variable(argument) == Some(variable))?;
        let Join { mut key, probe, by_value } =
            tree::run(test, Operator::And).iter().find_map(|it| join(it, sought))?;
        let &[Some(item)] = &Free::of([&probe.value]).0[..] else { return None };
        let start = arguments.get(item.index()).filter(|start| !Free::of([*start]).has(variable))?;
        let next = successors(rest, *function, item, sought)?;
        (matches!(found[..], [Piece::Found]) && Free::of_pieces(&next).is_within(item)).then_some(())?;

        tree::rename(&mut key.value, &mut self.renaming(*function, (sought, variable)));
        let graph = self.graph(*function, item, next, start.clone(), None);
        let mut each = vec![if probe.many { Piece::All(probe.value) } else { Piece::One(probe.value) }];
        self.import(*function, (item, graph.node), &mut each);
        let like = Expr::new(ExprKind::Indeterminate, Type::Generic, start.span);
        let value = self.helper(&like, Free::of([start]), Shape::Gather { graph, each, with_start: true });
        Some(Join { key, probe: Side { value, many: true }, by_value })
    }
}

/// The pieces with `n` in place of each `IF f(n, sought) THEN RETURN (TRUE)`.
fn successors(pieces: &[Piece], function: AlgorithmId, item: VariableId, sought: VariableId) -> Option<Vec<Piece>> {
    let inner = |pieces| successors(pieces, function, item, sought);
    let successor = |piece| match piece {
        &Piece::If(Expr { kind: ExprKind::Call(called, ref arguments), .. }, ref then) if called == function => {
            let applies =
                matches!(then[..], [Piece::Found]) && tree::as_variable(&arguments[sought.index()]) == Some(sought);
            applies.then(|| Piece::One(arguments[item.index()].clone()))
        }
        Piece::If(condition, then) => Some(Piece::If(condition.clone(), inner(then)?)),
        Piece::Each(variable, source, body) => Some(Piece::Each(*variable, source.clone(), inner(body)?)),
        Piece::One(_) | Piece::All(_) | Piece::Found => None,
    };
    pieces.iter().map(successor).collect()
}

/// A condition as a join, whose key depends on `variable` alone and whose probe depends on something else.
fn join(condition: &Expr, variable: VariableId) -> Option<Join> {
    let side = |value: &Expr, many| Side { value: value.clone(), many };
    let (left, right, many, by_value) =
        match (tree::said_to_have_members(condition).map(|it| &it.kind), &condition.kind) {
            (Some(ExprKind::Operation(Operator::Multiply, left, right)), _) => (left, right, [true, true], false),
            (_, ExprKind::Operation(Operator::In, left, right)) => (left, right, [false, true], false),
            (_, ExprKind::Operation(Operator::Same, left, right)) => (left, right, [false, false], false),
            (_, ExprKind::Operation(Operator::Equal, left, right)) => (left, right, [false, false], true),
            _ => return None,
        };
    let is_key = |it: &Expr| Free::of([it]).0 == [Some(variable)];
    let is_probe = |it: &Expr| matches!(Free::of([it]), free if !free.0.is_empty() && !free.has(variable));
    match (side(left, many[0]), side(right, many[1])) {
        (key, probe) | (probe, key) if is_key(&key.value) && is_probe(&probe.value) => {
            Some(Join { key, probe, by_value })
        }
        _ => None,
    }
}
