//! Watches the evaluator run statements, and keeps each state of the variables and each branch taken.

use std::cell::Cell;
use std::ops::Range;

use super::{Explainer, Term};
use crate::Logical;
use crate::eval::aggregates::Counter;
use crate::eval::general::Flow;
pub(super) use crate::eval::general::control::Choice;
use crate::eval::general::control::{self, State};
use crate::eval::{Context, Value};
use crate::schema::code::{Argument, Code, Expr, Routine, Statement, Step};
use crate::schema::{Access, FormulaId};

/// The variables' states that one explanation may keep.
const MOST_SLOTS: usize = 2_000_000;

/// One state of the variables of one call. Later states have higher positions.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Scope {
    call: u32,
    pub position: u32,
}

impl Scope {
    pub fn is_the_rules(self) -> bool {
        self.call == 0
    }

    /// What tells this state from every other, even in calls that have no variables.
    pub fn identity(self) -> (u32, u32) {
        (self.call, self.position)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Slot<'m> {
    pub value: Value,
    pub origin: Origin<'m>,
}

/// Where a variable's value came from.
#[derive(Clone, Copy)]
pub(super) enum Origin<'m> {
    /// It was never assigned, or a procedure changed it.
    Unknown,
    Counter,
    Argument(Term<'m>),
    Assigned(Given<'m>),
    /// The part that this step leads to, or into, was given this value.
    Changed(&'m Step, Term<'m>),
    /// It is the variable of a query on this source.
    Member(Term<'m>),
}

/// What an assignment or a RETURN gave, and the innermost branch that it stood in.
#[derive(Clone, Copy)]
pub(super) struct Given<'m> {
    pub term: Term<'m>,
    pub branch: Option<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Branch<'m> {
    pub choice: Choice<'m>,
    pub scope: Scope,
    pub outer: Option<u32>,
}

struct Call<'m> {
    code: &'m Code,
    this: Value,
    /// What SELF is to the caller, for a derived attribute.
    owner: Option<Term<'m>>,
    branches: Range<u32>,
}

pub(super) struct Record<'m> {
    calls: Vec<Call<'m>>,
    slots: Vec<Slot<'m>>,
    branches: Vec<Branch<'m>>,
    results: Vec<(Term<'m>, Option<Given<'m>>)>,
}

impl Record<'_> {
    /// With room for a rule that calls a small function.
    pub fn new() -> Self {
        Self { calls: Vec::with_capacity(4), slots: Vec::with_capacity(24), branches: Vec::new(), results: Vec::new() }
    }
}

impl<'m> Explainer<'_, 'm> {
    pub(super) fn routine(&self, scope: Scope) -> (&'m Code, Value) {
        let call = &self.record.borrow().calls[scope.call as usize];
        (call.code, call.this)
    }

    pub(super) fn owner(&self, scope: Scope) -> Option<Term<'m>> {
        self.record.borrow().calls[scope.call as usize].owner
    }

    pub(super) fn slot(&self, scope: Scope, variable: u32) -> Slot<'m> {
        self.record.borrow().slots[(scope.position + variable) as usize]
    }

    pub(super) fn branch(&self, index: u32) -> Branch<'m> {
        self.record.borrow().branches[index as usize]
    }

    /// The branches that the call of this scope came to, in order.
    pub(super) fn branches(&self, scope: Scope) -> Range<u32> {
        self.record.borrow().calls[scope.call as usize].branches.clone()
    }

    pub(super) fn calls_made(&self) -> usize {
        self.record.borrow().calls.len()
    }

    /// The next state, in which one variable has changed.
    pub(super) fn bind(&self, scope: Scope, variable: u32, value: Value, origin: Origin<'m>) -> Scope {
        let count = self.routine(scope).0.variables.len();
        let slots = &mut self.record.borrow_mut().slots;
        let position = slots.len();
        slots.extend_from_within(scope.position as usize..scope.position as usize + count);
        slots[position + variable as usize] = Slot { value, origin };
        Scope { position: position as u32, ..scope }
    }

    fn open(&self, code: &'m Code, this: Value, owner: Option<Term<'m>>, arguments: &[Slot<'m>]) -> Scope {
        let mut record = self.record.borrow_mut();
        let scope = Scope { call: record.calls.len() as u32, position: record.slots.len() as u32 };
        let unset = std::iter::repeat(Slot { value: Value::INDETERMINATE, origin: Origin::Unknown });
        record.slots.extend(arguments.iter().copied().chain(unset).take(code.variables.len()));
        record.calls.push(Call { code, this, owner, branches: 0..0 });
        scope
    }

    /// A rule's condition, after the statements that a global rule runs first.
    pub(super) fn start(&self, code: &'m Code, this: Value) -> Option<Term<'m>> {
        let first = self.open(code, this, None, &[]);
        let mut scope = first;
        if let Flow::Halted = self.body(&mut scope) {
            // The variables' values still say much, without their history.
            self.record.borrow_mut().slots.truncate(code.variables.len());
            self.record.borrow_mut().calls[0].branches = 0..0;
            self.queries.borrow_mut().clear();
            self.recent.iter().for_each(|it| it.set(None));
            self.evaluated.set(0);
            self.fuel.set(super::LEAST_FUEL);
            scope = first;
            self.unrecorded(&code.statements, 0..code.variables.len() as u32, &mut scope);
        }
        Some(Term { expr: code.result.as_ref()?, scope })
    }

    /// What a call or a derived attribute gave; none for any other term, or if it costs too much to learn.
    pub(super) fn enter(&self, term: Term<'m>) -> Option<Given<'m>> {
        if let Some(&(_, known)) = self.record.borrow().results.iter().rev().take(16).find(|(it, _)| it.is(term)) {
            return known;
        }
        let (routine, owner, arguments) = match term.expr {
            _ if !self.may_go_on() => return None,
            Expr::Call(function, arguments) => (Routine::Function(*function), None, &arguments[..]),
            Expr::Attribute(owner, _) => (Routine::Formula(self.formula(term)?), Some(term.with(owner)), &[][..]),
            _ => return None,
        };
        let argument = |it| Slot { value: self.value(term.with(it)), origin: Origin::Argument(term.with(it)) };
        let arguments: Vec<_> = arguments.iter().map(argument).collect();
        let (code, this) = (self.tables.written(routine), owner.map_or(Value::INDETERMINATE, |it| self.value(it)));
        let mut scope = self.open(code, this, owner, &arguments);
        let given = match self.body(&mut scope) {
            Flow::Return(given) => given,
            Flow::Halted => None,
            _ => code.result.as_ref().map(|expr| Given { term: Term { expr, scope }, branch: None }),
        };
        self.record.borrow_mut().results.push((term, given));
        given
    }

    fn formula(&self, attribute: Term<'m>) -> Option<FormulaId> {
        if let Access::Derived(formula) = self.access(attribute)? { Some(formula) } else { None }
    }

    fn body(&self, scope: &mut Scope) -> Flow<Option<Given<'m>>> {
        let first = self.record.borrow().branches.len() as u32;
        let watcher = Watcher { explainer: self, scope: Cell::new(*scope) };
        let flow = control::run(&watcher, &self.routine(*scope).0.statements, None);
        *scope = watcher.scope.get();
        let mut record = self.record.borrow_mut();
        record.calls[scope.call as usize].branches = first..record.branches.len() as u32;
        flow
    }

    fn may_go_on(&self) -> bool {
        self.spend(1) && self.record.borrow().slots.len() < MOST_SLOTS
    }

    /// Leaves statements to the evaluator, and keeps only the values of the variables that they change.
    fn unrecorded(&self, statements: &[Statement], changed: impl Iterator<Item = u32> + Clone, scope: &mut Scope) {
        let values = self.in_frame(*scope, |frame| {
            frame.run(statements);
            changed.clone().map(|variable| frame.variable(variable).get()).collect::<Vec<_>>()
        });
        for (variable, value) in changed.zip(values.unwrap_or_default()) {
            *scope = self.bind(*scope, variable, value, Origin::Unknown);
        }
    }
}

/// The variables of a call that is being recorded.
struct Watcher<'e, 'c, 'm> {
    explainer: &'e Explainer<'c, 'm>,
    scope: Cell<Scope>,
}

impl<'m> Watcher<'_, '_, 'm> {
    fn term(&self, expr: &'m Expr) -> Term<'m> {
        Term { expr, scope: self.scope.get() }
    }

    fn bind(&self, variable: u32, value: Value, origin: Origin<'m>) {
        self.scope.update(|scope| self.explainer.bind(scope, variable, value, origin));
    }
}

impl<'c, 'm> State<'m, 'c, 'm> for Watcher<'_, 'c, 'm> {
    type Result = Option<Given<'m>>;
    type Branch = Option<u32>;

    fn context(&self) -> &'c Context<'m> {
        self.explainer.cx
    }

    fn evaluate(&self, expr: &'m Expr) -> Value {
        self.explainer.value(self.term(expr))
    }

    fn decide(&self, condition: &'m Expr) -> Logical {
        self.evaluate(condition).logical()
    }

    fn is_label(&self, selector: Value, label: Value) -> bool {
        self.explainer.guarded(|| self.context().equal(selector, label)) == Some(Logical::True)
    }

    fn assign(&self, variable: u32, value: &'m Expr, branch: Option<u32>) {
        self.bind(variable, self.evaluate(value), Origin::Assigned(Given { term: self.term(value), branch }));
    }

    fn alter(&self, statement: &'m Statement) {
        let (explainer, alone, mut scope) = (self.explainer, std::slice::from_ref(statement), self.scope.get());
        match statement {
            Statement::Assign(place, value) => {
                let changed = explainer.in_frame(scope, |frame| {
                    frame.run(alone);
                    frame.variable(place.variable).get()
                });
                if let Some(changed) = changed {
                    let origin = Origin::Changed(&place.path[0], self.term(value));
                    scope = explainer.bind(scope, place.variable, changed, origin);
                }
            }
            Statement::Insert(place, ..) | Statement::Remove(place, _) => {
                explainer.unrecorded(alone, std::iter::once(place.variable), &mut scope)
            }
            Statement::Call(_, arguments) => {
                let changed = arguments.iter().filter_map(|argument| match argument {
                    Argument::Place(place) => Some(place.variable),
                    Argument::Value(_) => None,
                });
                explainer.unrecorded(alone, changed, &mut scope)
            }
            _ => {}
        }
        self.scope.set(scope);
    }

    fn count(&self, variable: u32, values: &mut Counter<'c, 'm>) -> Option<bool> {
        let next = self.explainer.guarded(|| values.next())?;
        Some(next.map(|value| self.bind(variable, value, Origin::Counter)).is_some())
    }

    fn give(&self, value: Option<&'m Expr>, branch: Option<u32>) -> Option<Given<'m>> {
        value.map(|it| Given { term: self.term(it), branch })
    }

    fn choose(&self, choice: Choice<'m>, outer: Option<u32>) -> Option<u32> {
        let branches = &mut self.explainer.record.borrow_mut().branches;
        branches.push(Branch { choice, scope: self.scope.get(), outer });
        Some(branches.len() as u32 - 1)
    }

    fn may_go_on(&self) -> bool {
        self.explainer.may_go_on()
    }

    /// Its fuel is what limits a recorded loop.
    fn may_turn(&self) -> bool {
        true
    }
}
