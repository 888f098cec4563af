//! Work that does not depend on the loop around it, or on the instance.

use express_parser::ir::*;

use super::Rewriter;
use crate::cost::{CHEAP, COSTLY};
use crate::helper::Shape;
use crate::tree::{self, Free};

/// The runtime remembers a value under at most this many captures.
const MOST_CAPTURES: usize = 3;
/// Each value that is taken out of a QUERY makes the tree one level deeper.
const MOST_HOISTED: usize = 4;

pub(super) struct Loop {
    /// The variables that change from turn to turn.
    pub varying: Vec<VariableId>,
    /// The costs of what is worth evaluating before the first turn, although there may be no turn.
    worth_hoisting: std::ops::Range<u32>,
    hoisted: Vec<(VariableId, Expr)>,
}

impl Loop {
    pub fn of_statements(varying: Vec<VariableId>) -> Self {
        Self { varying, worth_hoisting: 0..0, hoisted: Vec::new() }
    }

    pub fn of_query(ir: &Ir, query: &Query) -> Self {
        let worth_hoisting = match (&query.source.kind, ir.resolve(&query.source.ty)) {
            (ExprKind::Population(_), _) => 1..COSTLY,
            (_, Type::Aggregate(it)) if matches!(it.low, Bound::Constant(1..)) => CHEAP + 1..u32::MAX,
            _ => 0..0,
        };
        Self { worth_hoisting, ..Self::of_statements(vec![query.variable]) }
    }

    pub fn into_hoisted(self) -> Vec<(VariableId, Expr)> {
        self.hoisted
    }
}

impl Rewriter<'_> {
    /// Takes an expression out of the innermost loop if it does not depend on it, and returns whether it did.
    pub(super) fn hoist(&mut self, expr: &mut Expr) -> bool {
        // A literal is no cheaper in a variable.
        let reads = |kind: &ExprKind| {
            matches!(kind, ExprKind::This | ExprKind::Variable(_) | ExprKind::Call(..) | ExprKind::Population(_))
        };
        let Some(innermost) = self.loops.last() else { return false };
        let free = Free::of([&*expr]);
        if free.has_any(&innermost.varying) || !tree::contains(expr, &reads) {
            return false;
        }
        let cost = self.costs.of(expr);
        if self.is_certain && innermost.worth_hoisting.contains(&cost) && innermost.hoisted.len() < MOST_HOISTED {
            let name = match &expr.kind {
                ExprKind::Attribute(_, AttributeRef::Known(it) | AttributeRef::SameName(it)) => &self.ir[*it].name,
                _ => "invariant",
            };
            let variable = self.variable(name, &expr.ty);
            let value = std::mem::replace(expr, tree::like(expr, ExprKind::Variable(variable)));
            self.loops.last_mut().into_iter().for_each(|it| it.hoisted.push((variable, value.clone())));
            self.rewrites.push("a value that does not depend on its QUERY is evaluated before it");
            return true;
        }
        let is_worth_it = cost >= COSTLY && free.0.len() <= MOST_CAPTURES && !constructs(expr);
        if is_worth_it {
            self.remember(expr);
        }
        is_worth_it
    }

    /// Whether a derived value is the same for every instance, and worth keeping.
    pub(super) fn is_constant_and_costly(&self, expr: &Expr) -> bool {
        Free::of([expr]).0.is_empty() && self.costs.of(expr) >= COSTLY && !constructs(expr)
    }

    /// Whether this is a part of a population that is the same every time. Once it is kept, it can be indexed.
    pub(super) fn is_filtered_population(&self, expr: &Expr) -> bool {
        matches!(tree::unconverted(expr).kind, ExprKind::Query(_))
            && tree::contains(expr, &|kind| matches!(kind, ExprKind::Population(_)))
            && self.is_constant_and_costly(expr)
    }

    /// Whether this is a QUERY on a population, or its count, that is the same for every instance.
    pub(super) fn is_query_of_the_model(&self, expr: &Expr) -> bool {
        let (ExprKind::Query(query) | ExprKind::Count(query) | ExprKind::CountUpTo(query, _)) = &expr.kind else {
            return false;
        };
        tree::contains(&query.source, &|kind| matches!(kind, ExprKind::Population(_)))
            && self.is_constant_and_costly(expr)
    }

    pub(super) fn remember(&mut self, expr: &mut Expr) {
        let mut value = tree::take(expr);
        self.apart(&mut value);
        *expr = self.helper(expr, Free::of([&value]), Shape::Remembered(value));
    }
}

/// A constructed instance does not outlive its evaluation.
pub(super) fn constructs(expr: &Expr) -> bool {
    tree::contains(expr, &|kind| matches!(kind, ExprKind::Construct(_)))
}
