//! Runs statements as the evaluator does, but keeps each state of the variables and each branch taken.

use std::ops::Range;

use super::{Explainer, Term};
use crate::Logical;
use crate::eval::Value;
use crate::schema::code::{Argument, Case, Code, Expr, Repeat, Routine, Statement, Step};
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

#[derive(Clone, Copy)]
pub(super) enum Choice<'m> {
    If {
        condition: &'m Expr,
        truth: Logical,
        untaken: &'m [Statement],
    },
    /// No arm stands for OTHERWISE.
    Case {
        case: &'m Case,
        arm: Option<usize>,
    },
    /// A loop that never ran.
    NoTurn(&'m Repeat),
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

enum Flow<'m> {
    Next,
    Skip,
    Escape,
    Return(Option<Given<'m>>),
    OutOfFuel,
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
        if let Flow::OutOfFuel = self.body(&mut scope) {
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
            Flow::OutOfFuel => None,
            _ => code.result.as_ref().map(|expr| Given { term: Term { expr, scope }, branch: None }),
        };
        self.record.borrow_mut().results.push((term, given));
        given
    }

    fn formula(&self, attribute: Term<'m>) -> Option<FormulaId> {
        if let Access::Derived(formula) = self.access(attribute)? { Some(formula) } else { None }
    }

    fn body(&self, scope: &mut Scope) -> Flow<'m> {
        let first = self.record.borrow().branches.len() as u32;
        let flow = self.run(&self.routine(*scope).0.statements, scope, None);
        let mut record = self.record.borrow_mut();
        record.calls[scope.call as usize].branches = first..record.branches.len() as u32;
        flow
    }

    fn may_go_on(&self) -> bool {
        self.spend(1) && self.record.borrow().slots.len() < MOST_SLOTS
    }

    fn run(&self, statements: &'m [Statement], scope: &mut Scope, branch: Option<u32>) -> Flow<'m> {
        for statement in statements {
            match if self.may_go_on() { self.statement(statement, scope, branch) } else { Flow::OutOfFuel } {
                Flow::Next => {}
                flow => return flow,
            }
        }
        Flow::Next
    }

    fn take(&self, choice: Choice<'m>, scope: Scope, outer: Option<u32>) -> Option<u32> {
        let branches = &mut self.record.borrow_mut().branches;
        branches.push(Branch { choice, scope, outer });
        Some(branches.len() as u32 - 1)
    }

    fn statement(&self, statement: &'m Statement, scope: &mut Scope, branch: Option<u32>) -> Flow<'m> {
        let now = *scope;
        let term = |expr| Term { expr, scope: now };
        match statement {
            Statement::Assign(place, value) if place.path.is_empty() => {
                let given = Given { term: term(value), branch };
                *scope = self.bind(now, place.variable, self.value(given.term), Origin::Assigned(given));
            }
            Statement::If(condition, then, otherwise) => {
                let truth = self.truth(term(condition));
                let (taken, untaken) = if truth.is_true() { (then, otherwise) } else { (otherwise, then) };
                return self.run(taken, scope, self.take(Choice::If { condition, truth, untaken }, now, branch));
            }
            Statement::Case(case) => {
                let selector = self.value(term(&case.selector));
                let matches = |label| {
                    let label = self.value(term(label));
                    self.guarded(|| self.cx.equal(selector, label)) == Some(Logical::True)
                };
                let arm = case.arms.iter().position(|(labels, _)| labels.iter().any(matches));
                let taken = arm.map_or(&case.otherwise, |arm| &case.arms[arm].1);
                return self.run(taken, scope, self.take(Choice::Case { case, arm }, now, branch));
            }
            Statement::Repeat(repeat) => return self.repeat(repeat, scope, branch),
            Statement::Return(value) => return Flow::Return(value.as_ref().map(|it| Given { term: term(it), branch })),
            Statement::Escape => return Flow::Escape,
            Statement::Skip => return Flow::Skip,
            Statement::Assign(place, value) => {
                let changed = self.in_frame(now, |frame| {
                    frame.run(std::slice::from_ref(statement));
                    frame.variable(place.variable).get()
                });
                if let Some(changed) = changed {
                    *scope = self.bind(now, place.variable, changed, Origin::Changed(&place.path[0], term(value)));
                }
            }
            Statement::Insert(place, ..) | Statement::Remove(place, _) => {
                self.unrecorded(std::slice::from_ref(statement), std::iter::once(place.variable), scope)
            }
            Statement::Call(_, arguments) => {
                let changed = arguments.iter().filter_map(|argument| match argument {
                    Argument::Place(place) => Some(place.variable),
                    Argument::Value(_) => None,
                });
                self.unrecorded(std::slice::from_ref(statement), changed, scope)
            }
        }
        Flow::Next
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

    fn repeat(&self, repeat: &'m Repeat, scope: &mut Scope, branch: Option<u32>) -> Flow<'m> {
        let before = *scope;
        let holds = |expr, scope| self.truth(Term { expr, scope }).is_true();
        let mut counter = repeat.counter.as_ref().map(|it| {
            let [from, to, step] = [&it.from, &it.to, &it.step].map(|expr| self.value(Term { expr, scope: before }));
            (it.variable, self.cx.counter(from, to, step))
        });
        for turn in 0u64.. {
            if !self.may_go_on() {
                return Flow::OutOfFuel;
            }
            if let Some((variable, values)) = &mut counter {
                let Some(next) = self.guarded(|| values.next()) else { return Flow::OutOfFuel };
                let Some(value) = next else {
                    if turn == 0 {
                        self.take(Choice::NoTurn(repeat), before, branch);
                    }
                    break;
                };
                *scope = self.bind(*scope, *variable, value, Origin::Counter);
            }
            if repeat.while_condition.as_ref().is_some_and(|it| !holds(it, *scope)) {
                break;
            }
            match self.run(&repeat.body, scope, branch) {
                Flow::Next | Flow::Skip if !repeat.until_condition.as_ref().is_some_and(|it| holds(it, *scope)) => {}
                Flow::Next | Flow::Skip | Flow::Escape => break,
                flow => return flow,
            }
        }
        Flow::Next
    }
}
