//! Rewrites one routine by the shapes that it has. No shape looks at a name.
//!
//! Planned code gives the value of the written code whenever neither stops. It may read less, and so give a verdict
//! where the written code stops. It may also read more; if it then stops, the runtime runs the written code.

mod by_entity;
mod growth;
mod hoist;
mod joins;
mod summary;
mod tests_first;
mod walks;

use express_parser::ir::*;

use self::hoist::Loop;
use crate::cost::Costs;
use crate::helper::{Helper, Shape};
use crate::routine::{Planned, Routine};
use crate::tree::{self, Free};

/// Planning is quadratic at worst, so larger code, which no published schema has, stays as it is written.
const MOST_NODES: usize = 20_000;

/// The planned form of a routine; none if it has no shape.
pub(crate) fn plan(ir: &Ir, costs: Costs<'_>, routine: Routine) -> Option<Planned> {
    let written = routine.written(ir);
    let mut exprs: Vec<_> = written.result.into_iter().collect();
    tree::for_each_expr(written.statements, |expr| exprs.push(expr));
    let is_unavailable = |expr: &&Expr| tree::contains(expr, &|kind| matches!(kind, ExprKind::Unavailable(_)));
    if exprs.iter().any(is_unavailable) || exprs.iter().map(|expr| tree::size(expr)).sum::<usize>() > MOST_NODES {
        return None;
    }
    let is_global = matches!(routine, Routine::Rule(id) if matches!(ir[id].owner, RuleOwner::Global(_)));
    let mut rewriter = Rewriter {
        ir,
        costs,
        variables: written.variables.clone(),
        helpers: Vec::new(),
        first_helper: routine.in_tables().first_helper()?,
        loops: Vec::new(),
        is_certain: false,
        runs_once: is_global,
        rewrites: Vec::new(),
    };
    let (mut statements, mut result) = (written.statements.to_vec(), written.result.cloned());
    rewriter.block(&mut statements);
    if let Routine::Algorithm(function) = routine {
        statements.splice(0..0, rewriter.walk(function).into_iter().flatten());
    }
    match (&mut result, routine) {
        (Some(value), Routine::Formula(_)) if rewriter.is_constant_and_costly(value) => rewriter.remember(value),
        (Some(value), _) => rewriter.expr(value),
        (None, _) => {}
    }
    let rewrites = std::mem::take(&mut rewriter.rewrites);
    let has_changed = !rewrites.is_empty();
    let mut queries = Vec::new();
    exprs.iter().filter(|_| is_global && has_changed).for_each(|expr| rewriter.lone_queries(expr, &mut queries));
    let Rewriter { variables, helpers, .. } = rewriter;
    (has_changed && helpers.len() <= express_tables::Routine::MOST_HELPERS as usize).then_some(Planned {
        variables,
        statements,
        result,
        helpers,
        rewrites,
        queries,
    })
}

struct Rewriter<'a> {
    ir: &'a Ir,
    costs: Costs<'a>,
    variables: Arena<Variable>,
    helpers: Vec<Helper>,
    first_helper: u32,
    /// The loops around the expression at hand, outermost first.
    loops: Vec<Loop>,
    /// Whether each turn of the innermost loop evaluates the expression at hand.
    is_certain: bool,
    /// Whether the routine is a global rule. Any other may run for each instance.
    runs_once: bool,
    /// What has been done so far.
    rewrites: Vec<&'static str>,
}

impl Rewriter<'_> {
    /// A call of a new helper, with the type of `like`.
    fn helper(&mut self, like: &Expr, free: Free, shape: Shape) -> Expr {
        let capture = |name: Option<VariableId>| match name {
            Some(it) => Expr::new(ExprKind::Variable(it), self.variables[it].ty.clone(), like.span),
            None => Expr::new(ExprKind::This, Type::Generic, like.span),
        };
        let captures: Vec<_> = free.0.into_iter().map(capture).collect();
        let id = self.first_helper.wrapping_add(self.helpers.len() as u32);
        self.rewrites.push(shape.purpose());
        self.helpers.push(Helper { id, captures: captures.clone(), shape });
        tree::like(like, ExprKind::Helper(id, captures))
    }

    /// A variable that only an expression binds.
    fn variable(&mut self, name: &str, ty: &Type) -> VariableId {
        self.variables.push(Variable::bound(name, ty.clone()))
    }

    fn block(&mut self, block: &mut [Statement]) {
        for statement in block {
            self.add_each(statement);
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Assign(_, value) if self.is_filtered_population(value) => self.remember(value),
            Statement::Assign(_, value) | Statement::Insert(_, value, _) | Statement::Return(Some(value)) => {
                self.expr(value)
            }
            Statement::If(condition, then, otherwise) => {
                self.expr(condition);
                self.block(then);
                self.block(otherwise);
            }
            Statement::Case(case) => {
                self.expr(&mut case.selector);
                case.arms.iter_mut().map(|(_, arm)| arm).chain([&mut case.otherwise]).for_each(|arm| self.block(arm));
            }
            Statement::Repeat(repeat) => {
                let mut varying = tree::assigned(&repeat.body);
                if let Some(counter) = &mut repeat.counter {
                    varying.push(counter.variable);
                    self.expr(&mut counter.to);
                }
                self.loops.push(Loop::of_statements(varying));
                repeat.while_condition.iter_mut().chain(&mut repeat.until_condition).for_each(|it| self.expr(it));
                self.block(&mut repeat.body);
                self.loops.pop();
            }
            Statement::Call(..)
            | Statement::Remove(..)
            | Statement::Return(None)
            | Statement::Escape
            | Statement::Skip => {}
        }
    }

    fn expr(&mut self, expr: &mut Expr) {
        if !self.runs_once && self.loops.is_empty() && self.is_query_of_the_model(expr) {
            self.remember(expr);
        } else if !matches!(expr.kind, ExprKind::Helper(..)) && !self.by_entity(expr) && !self.hoist(expr) {
            self.inside(expr);
        }
    }

    /// Rewrites an expression that stays where it is.
    fn inside(&mut self, expr: &mut Expr) {
        self.rewrites.extend(tests_first::count_only_enough(expr).then_some("a count ends once the answer is known"));
        match &mut expr.kind {
            ExprKind::Query(_) | ExprKind::Count(_) | ExprKind::CountUpTo(..) => self.query(expr),
            ExprKind::Operation(operator @ (Operator::And | Operator::Or), ..) => {
                let operator = *operator;
                let has_moved = tests_first::reorder(self.costs, expr, operator);
                self.rewrites.extend(has_moved.then_some("a cheap test goes before a costly one"));
                self.first_is_certain(expr);
            }
            ExprKind::Builtin(Builtin::Nvl, _) => self.first_is_certain(expr),
            kind => kind.for_each_operand_mut(|operand| self.expr(operand)),
        }
    }

    /// Rewrites the operands of something that may evaluate only the first.
    fn first_is_certain(&mut self, expr: &mut Expr) {
        let was_certain = self.is_certain;
        expr.kind.for_each_operand_mut(|operand| {
            self.expr(operand);
            self.is_certain = false;
        });
        self.is_certain = was_certain;
    }

    fn query(&mut self, expr: &mut Expr) {
        let (ExprKind::Query(query) | ExprKind::Count(query) | ExprKind::CountUpTo(query, _)) = &mut expr.kind else {
            return;
        };
        let own = Loop::of_query(self.ir, query);
        if !self.look_up(query) {
            self.expr(&mut query.source);
        }
        self.loops.push(own);
        let was_certain = std::mem::replace(&mut self.is_certain, true);
        self.expr(&mut query.condition);
        self.is_certain = was_certain;
        for (variable, mut value) in self.loops.pop().into_iter().flat_map(Loop::into_hoisted) {
            self.expr(&mut value);
            let body = Box::new(tree::take(expr));
            expr.kind = ExprKind::Let(variable, Box::new(value), body);
        }
    }

    /// Rewrites an expression as if no loop were around it.
    fn apart(&mut self, expr: &mut Expr) {
        let loops = std::mem::take(&mut self.loops);
        self.inside(expr);
        self.loops = loops;
    }

    /// Plans each written QUERY over a population by itself, so that a broken rule can be explained as fast as it is found.
    fn lone_queries(&mut self, expr: &Expr, planned: &mut Vec<(VariableId, Expr)>) {
        if let ExprKind::Query(query) | ExprKind::Count(query) = &expr.kind
            && tree::contains(expr, &|kind| matches!(kind, ExprKind::Population(_)))
        {
            let mut alone = tree::like(expr, ExprKind::Query(query.clone()));
            self.rewrites.clear();
            self.apart(&mut alone);
            planned.extend((!self.rewrites.is_empty()).then_some((query.variable, alone)));
        }
        expr.kind.for_each_operand(|operand| self.lone_queries(operand, planned));
    }
}
