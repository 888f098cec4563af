//! Expressions and statements, lowered in parallel against the finished declarations.

mod blanks;
mod bodies;
mod builtins;
mod calls;
mod conversions;
mod expressions;
mod foreign;
mod members;
mod names;
mod operators;
mod parts;
mod places;
mod qualifiers;
mod statements;
mod type_tests;

use std::cell::Cell;

use conversions::Shape;
use rustc_hash::{FxHashMap, FxHashSet};

use super::beside::Expression;
use super::compatibility::Sorts;
use super::graph::{Edges, Relation};
use super::scopes::{ScopeId, VariableRef};
use super::{Context, NO_PANIC};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::*;
use crate::{Span, ast, limits, parallel};

/// Something to lower, and where the result goes.
pub(super) enum Job<'a> {
    /// A WHERE rule of an entity or a type.
    Rule(RuleId, ScopeId, &'a ast::Expr),
    Derived(FormulaId, AttributeId, ScopeId, &'a ast::Expr),
    Expression(FormulaId, ScopeId, Expression<'a>),
    /// A bound or a width, in an entity or not.
    Bound(FormulaId, ScopeId, Option<EntityId>, &'a ast::Expr),
    Constant(ConstantId),
    Algorithm(AlgorithmId),
    GlobalRule(GlobalRuleId),
}

enum Done {
    Rule(RuleId, Formula),
    Formula(FormulaId, Formula),
    Constant(ConstantId, Formula),
    Algorithm(AlgorithmId, Body),
    GlobalRule(GlobalRuleId, Body, Vec<Expr>),
}

/// What stands for a formula until it is lowered.
pub(super) fn placeholder(span: Span) -> Formula {
    Formula { value: unknown(span), variables: Arena::default() }
}

/// `?`, which also stands for an expression with an error, since it fits everywhere.
fn unknown(span: Span) -> Expr {
    Expr::new(ExprKind::Indeterminate, Type::Generic, span)
}

/// What stands for code that has an error. Like anything that is unavailable, it stops the rule.
pub(super) fn faulty(what: &str, span: Span) -> Expr {
    Expr::new(ExprKind::Unavailable(format!("{what}, which has an error in the schema")), Type::Generic, span)
}

/// What stands for a statement that needs something unavailable: a test that stops the rule.
pub(super) fn stop(unavailable: Expr) -> Statement {
    Statement::If(unavailable, Vec::new(), Vec::new())
}

impl<'a> Context<'a> {
    pub(super) fn lower_code(&mut self) {
        let jobs = std::mem::take(&mut self.jobs);
        let run = |job: &Job<'a>| self.run(job);
        // External items are numbered as they are met, which must not depend on threads.
        let is_open = self.schemas.iter().any(|schema| schema.open);
        let results = if is_open { jobs.iter().map(run).collect() } else { parallel::map(&jobs, run) };
        results.into_iter().for_each(|done| self.store(done));

        let mut external: Vec<_> = self.items.external.get_mut().expect(NO_PANIC).drain().collect();
        external.sort_unstable_by_key(|&(_, id)| id);
        for (name, _) in external {
            self.ir.items.push(Item { name: name.0.to_ascii_uppercase() });
        }
        self.check_constants();
    }

    fn run(&self, job: &Job<'a>) -> Done {
        match *job {
            Job::Rule(id, scope, condition) => {
                let this = match self.ir[id].owner {
                    RuleOwner::Entity(entity) => Some(Type::Entity(entity)),
                    RuleOwner::Type(ty) => Some(Type::Named(ty)),
                    RuleOwner::Global(_) => None,
                };
                Done::Rule(id, Frame::new(self, scope, this).formula(|frame| frame.condition(condition)))
            }
            Job::Derived(formula, id, scope, value) => {
                let Attribute { entity, ty, .. } = &self.ir[id];
                let frame = Frame::new(self, scope, Some(Type::Entity(*entity)));
                let written = &self.attributes.syntax[id.index()].ty;
                Done::Formula(formula, frame.formula(|frame| frame.value_of(value, written, ty)))
            }
            Job::Expression(formula, scope, Expression { syntax, this, alias, .. }) => {
                let mut frame = Frame::new(self, scope, this.map(Type::Entity));
                frame.bindings = alias.map(|name| (name, frame.this(name.span))).into_iter().collect();
                Done::Formula(formula, frame.formula(|frame| frame.expr(syntax)))
            }
            Job::Bound(formula, scope, entity, value) => {
                let frame = Frame::new(self, scope, entity.map(Type::Entity));
                Done::Formula(formula, frame.formula(|frame| frame.number(value, "a bound")))
            }
            Job::Constant(id) => {
                let (site, written) = self.constants[id.index()];
                let frame = Frame::new(self, site.scope, None);
                Done::Constant(id, frame.formula(|frame| frame.value_of(site.syntax, written, &self.ir[id].ty)))
            }
            Job::Algorithm(id) => {
                let frame = Frame::new(self, self.algorithms[id.index()].site.scope, None);
                Done::Algorithm(id, frame.algorithm(id))
            }
            Job::GlobalRule(id) => {
                let frame = Frame::new(self, self.global_rules[id.index()].scope, None);
                let (body, conditions) = frame.global_rule(id);
                Done::GlobalRule(id, body, conditions)
            }
        }
    }

    fn store(&mut self, done: Done) {
        match done {
            Done::Rule(id, Formula { value, variables }) => {
                let rule = &mut self.ir.rules[id];
                (rule.condition, rule.variables) = (value, variables);
            }
            Done::Formula(id, formula) => self.ir.formulas[id] = formula,
            Done::Constant(id, formula) => self.ir.constants[id].formula = formula,
            Done::Algorithm(id, body) => {
                let (signature, algorithm) = (&self.algorithms[id.index()], &mut self.ir.algorithms[id]);
                algorithm.parameter_count = signature.parameters.len() + signature.captures.len();
                algorithm.body = body;
            }
            Done::GlobalRule(id, body, conditions) => {
                self.ir.global_rules[id].body = body;
                for (&rule, condition) in self.ir.global_rules[id].rules.iter().zip(conditions) {
                    self.ir.rules[rule].condition = condition;
                }
            }
        }
    }

    fn check_constants(&self) {
        fn collect(expr: &Expr, used: &mut Vec<(usize, Span)>) {
            if let ExprKind::Constant(id) = expr.kind {
                used.push((id.index(), expr.span));
            }
            expr.kind.for_each_operand(|operand| collect(operand, used));
        }
        let mut edges: Edges = vec![Vec::new(); self.constants.len()];
        for (constant, used) in self.ir.constants.values().zip(&mut edges) {
            collect(&constant.formula.value, used);
        }
        let relation = Relation { code: Code::DefinitionCycle, verb: "is defined by" };
        self.untangle(&mut edges, &relation, |index| self.constants[index].0.name);
    }
}

/// Published rules often have one instance where they need many, or the reverse. That fails only
/// the rule, when it runs. Any other mixing of sorts is an error.
fn severity_of_mixing(a: Sorts, b: Sorts) -> Severity {
    let is_one_for_many = |one: Sorts, many: Sorts| one.meets(Sorts::ENTITY) && many.meets(Sorts::AGGREGATE);
    if is_one_for_many(a, b) || is_one_for_many(b, a) { Severity::Warning } else { Severity::Error }
}

/// What the code so far has shown of branches that no value takes. A long form drops the members of selects and the
/// subtypes that it does not need, and keeps the code that handles them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Guard {
    None,
    /// It has asked for a value's type.
    Tested,
    /// It has read an attribute that the value's type lacks.
    Missed,
    /// It has tested for a type that is not declared.
    Absent,
}

/// The state of lowering one body or formula.
struct Frame<'c, 'a> {
    cx: &'c Context<'a>,
    scope: ScopeId,
    /// The type of SELF.
    this: Option<Type>,
    /// The algorithm or global rule that this is the body of.
    owner: Option<Parent>,
    variables: Arena<Variable>,
    /// The variables that stand for declared ones, this body's own or captured.
    declared: FxHashMap<VariableRef, VariableId>,
    /// The reverse of `declared`, whose variables come first.
    origins: Vec<VariableRef>,
    /// What the QUERY, REPEAT and ALIAS names in force stand for, innermost last.
    bindings: Vec<(&'a ast::Name, Expr)>,
    /// The computed bounds of variables.
    shapes: FxHashMap<VariableId, Shape>,
    result_shape: Shape,
    /// The local variables that may not have been given a value yet.
    unset: FxHashSet<VariableId>,
    is_in_loop: bool,
    guard: Cell<Guard>,
    /// Whether an expression here has been reported as too deep.
    is_too_deep: bool,
}

impl<'c, 'a> Frame<'c, 'a> {
    fn new(cx: &'c Context<'a>, scope: ScopeId, this: Option<Type>) -> Self {
        Self {
            cx,
            scope,
            this,
            owner: None,
            variables: Arena::default(),
            declared: FxHashMap::default(),
            origins: Vec::new(),
            bindings: Vec::new(),
            shapes: FxHashMap::default(),
            result_shape: Shape::new(),
            unset: FxHashSet::default(),
            is_in_loop: false,
            guard: Cell::new(Guard::None),
            is_too_deep: false,
        }
    }

    fn formula(mut self, lower: impl FnOnce(&mut Self) -> Expr) -> Formula {
        Formula { value: lower(&mut self), variables: self.variables }
    }

    /// An expression, unless it is too deep for the back ends.
    fn make(&mut self, kind: ExprKind, ty: Type, span: Span) -> Expr {
        let expr = Expr::new(kind, ty, span);
        // Initialisers and generic functions can nest a type more deeply than its expression.
        let levels = std::iter::successors(Some(&expr.ty), |ty| match ty {
            Type::Aggregate(aggregate) => Some(&aggregate.member),
            _ => None,
        });
        if levels.count().max(expr.depth.into()) <= limits::EXPRESSION_DEPTH.into() {
            return expr;
        }
        if !std::mem::replace(&mut self.is_too_deep, true) {
            let message = format!("this expression has more than {} levels", limits::EXPRESSION_DEPTH);
            self.cx.error(Code::Limit, span, message);
        }
        unknown(span)
    }

    fn add_variable(&mut self, name: &str, ty: Type, kind: VariableKind) -> VariableId {
        self.variables.push(Variable { name: name.to_owned(), ty, kind })
    }

    fn variable(&self, id: VariableId, span: Span) -> Expr {
        Expr::new(ExprKind::Variable(id), self.variables[id].ty.clone(), span)
    }

    fn raise_guard(&self, guard: Guard) {
        self.guard.set(self.guard.get().max(guard));
    }

    /// Whether what does not suit a value of this type may be meant for one that a long form has dropped.
    fn may_be_dead(&self, ty: &Type) -> bool {
        let is_open = || self.cx.as_select(ty).is_some() || self.cx.is_unknown(ty) || *ty == Type::GenericEntity;
        match self.guard.get() {
            Guard::None => false,
            Guard::Tested | Guard::Missed => is_open(),
            Guard::Absent => is_open() || matches!(self.cx.ir.resolve(ty), Type::Entity(_)),
        }
    }

    /// Reports an operand that can never be of the sorts that its place needs.
    fn expect(&self, operand: &Expr, sorts: Sorts, user: &str, wanted: &str) {
        let found = self.cx.sorts(&operand.ty);
        if !found.meets(sorts) {
            let message = format!("{user} needs {wanted}, not `{}`", self.cx.ir.describe(&operand.ty));
            let severity =
                if self.may_be_dead(&operand.ty) { Severity::Warning } else { severity_of_mixing(found, sorts) };
            self.cx.report(Diagnostic::new(severity, Code::OperandType, operand.span, message));
        }
    }

    fn condition(&mut self, syntax: &'a ast::Expr) -> Expr {
        let condition = self.expr(syntax);
        self.expect(&condition, Sorts::LOGICAL, "a condition", "a logical value");
        condition
    }

    fn number(&mut self, syntax: &'a ast::Expr, user: &str) -> Expr {
        let number = self.expr(syntax);
        self.expect(&number, Sorts::NUMBER, user, "a number");
        number
    }
}
