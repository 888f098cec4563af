//! Which values a sound model can be expected to have.
//!
//! Comparing such values needs no third truth value, so it is written with Rust's own operators, which hand over at
//! `?`. A wrong guess here therefore costs time, and never a verdict.

use express_parser::ir::*;

use express_parser::ir::walk;

/// How many derived attributes to look through.
const DERIVATIONS: u32 = 2;

#[derive(Clone, Copy)]
enum Fact<'a> {
    Set(VariableId),
    Exists(&'a Expr),
    Is(&'a Expr, EntityId),
    Forgotten,
}

/// What the conditions and assignments before some place in the code say.
pub(super) struct Facts<'a> {
    ir: &'a Ir,
    variables: &'a Arena<Variable>,
    facts: Vec<Fact<'a>>,
}

impl<'a> Facts<'a> {
    pub fn new(ir: &'a Ir, variables: &'a Arena<Variable>) -> Self {
        Self { ir, variables, facts: Vec::new() }
    }

    /// A place to [go back](Self::back_to) to.
    pub fn mark(&self) -> usize {
        self.facts.len()
    }

    pub fn back_to(&mut self, mark: usize) {
        self.facts.truncate(mark);
    }

    /// Notes what follows from a condition's being TRUE, or FALSE.
    pub fn assume(&mut self, condition: &'a Expr, outcome: bool) {
        match (&condition.kind, outcome) {
            (ExprKind::Not(inner), _) => self.assume(inner, !outcome),
            (ExprKind::Operation(Operator::And, left, right), true)
            | (ExprKind::Operation(Operator::Or, left, right), false) => {
                self.assume(left, outcome);
                self.assume(right, outcome);
            }
            (ExprKind::Builtin(Builtin::Exists, arguments), true) => self.facts.push(Fact::Exists(&arguments[0])),
            (ExprKind::Is(value, Declared::Entity(entity)), true) => self.facts.push(Fact::Is(value, *entity)),
            _ => {}
        }
    }

    /// Notes that a variable has a new value.
    pub fn assign(&mut self, variable: VariableId, is_present: bool) {
        for fact in &mut self.facts {
            let mut is_stale = matches!(*fact, Fact::Set(it) if it == variable && !is_present);
            if let Fact::Exists(value) | Fact::Is(value, _) = *fact {
                walk::expressions(value, &mut |it| {
                    is_stale |= matches!(it.kind, ExprKind::Variable(it) if it == variable)
                });
            }
            if is_stale {
                *fact = Fact::Forgotten;
            }
        }
        self.facts.extend(is_present.then_some(Fact::Set(variable)));
    }

    pub fn is_present(&self, expr: &Expr) -> bool {
        self.has_value(expr, DERIVATIONS)
    }

    fn has_value(&self, expr: &Expr, derivations: u32) -> bool {
        let is_known = self.facts.iter().any(|fact| match *fact {
            Fact::Set(variable) => matches!(expr.kind, ExprKind::Variable(it) if it == variable),
            Fact::Exists(known) | Fact::Is(known, _) => is_same(known, expr),
            Fact::Forgotten => false,
        });
        let has = |expr| self.has_value(expr, derivations);
        is_known
            || match &expr.kind {
                ExprKind::Indeterminate
                | ExprKind::Variable(_)
                | ExprKind::Attribute(_, AttributeRef::SameName(_))
                | ExprKind::Range(..)
                | ExprKind::Call(..)
                | ExprKind::Helper(..)
                | ExprKind::Builtin(Builtin::Hibound | Builtin::Value, _) => false,
                ExprKind::Attribute(of, AttributeRef::Known(attribute)) => {
                    has(of) && self.is(of, self.ir[*attribute].entity) && self.is_required(*attribute, derivations)
                }
                ExprKind::Group(of, entity) => has(of) && self.is(of, *entity),
                ExprKind::Index(of, index) => has(of) && self.is_in_range(&of.ty, index),
                ExprKind::Query(query) | ExprKind::Count(query) | ExprKind::CountUpTo(query, _) => {
                    has(&query.source) && matches!(self.ir.resolve(&query.source.ty), Type::Aggregate(_))
                }
                ExprKind::Builtin(Builtin::Nvl, arguments) => has(&arguments[1]),
                ExprKind::Builtin(Builtin::Typeof | Builtin::Exists, _) => true,
                ExprKind::Builtin(_, arguments) => arguments.iter().all(|it| has(it) && it.ty != Type::Generic),
                ExprKind::Operation(_, left, right) => expr.ty == Type::Logical || has(left) && has(right),
                ExprKind::Negate(value)
                | ExprKind::AsMember(value)
                | ExprKind::UsedIn(value, ..)
                | ExprKind::ToAggregate { value, .. }
                | ExprKind::ToDefined(value, _) => has(value),
                ExprKind::Let(variable, value, body) => {
                    let mut inner = Self { facts: self.facts.clone(), ..*self };
                    inner.assign(*variable, has(value));
                    inner.has_value(body, derivations)
                }
                _ => true,
            }
    }

    fn is(&self, value: &Expr, entity: EntityId) -> bool {
        let includes = |subtype: EntityId| self.ir[subtype].lineage.contains(&entity);
        matches!(*self.ir.resolve(&value.ty), Type::Entity(own) if includes(own))
            || self.facts.iter().any(|fact| matches!(*fact, Fact::Is(it, own) if includes(own) && is_same(it, value)))
    }

    fn is_required(&self, attribute: AttributeId, derivations: u32) -> bool {
        match self.ir[attribute].kind {
            AttributeKind::Explicit { optional } => !optional,
            AttributeKind::Derived(formula) => {
                let formula = &self.ir[formula];
                derivations > 0 && Self::new(self.ir, &formula.variables).has_value(&formula.value, derivations - 1)
            }
            _ => matches!(self.ir[attribute].ty, Type::Aggregate(_)),
        }
    }

    fn is_in_range(&self, ty: &Type, index: &Expr) -> bool {
        let Type::Aggregate(aggregate) = self.ir.resolve(ty) else { return false };
        !aggregate.optional
            && match (&index.kind, aggregate.low) {
                (ExprKind::Variable(variable), _) => self.variables[*variable].kind == VariableKind::Counter,
                (ExprKind::Integer(index), Bound::Constant(least)) => (1..=least).contains(index),
                _ => false,
            }
    }
}

/// Whether two expressions name the same part of the same variable.
fn is_same(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        (ExprKind::This, ExprKind::This) => true,
        (ExprKind::Variable(a), ExprKind::Variable(b)) => a == b,
        (ExprKind::Integer(a), ExprKind::Integer(b)) => a == b,
        (ExprKind::Attribute(a, first), ExprKind::Attribute(b, second)) => first == second && is_same(a, b),
        (ExprKind::Group(a, first), ExprKind::Group(b, second)) => first == second && is_same(a, b),
        (ExprKind::Index(a, first), ExprKind::Index(b, second)) => is_same(a, b) && is_same(first, second),
        _ => false,
    }
}
