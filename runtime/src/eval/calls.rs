//! Calls of functions and derived attributes, and the results worth remembering.
//!
//! Most calls are cheaper than a hash look-up. So a callable's results are remembered only once one of its calls has
//! proved costly or deep, which is what keeps long chains linear and finds cycles.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::heap::{Aggregate, Members};
use super::value::{Repr, Tag};
use super::{Context, Stop, Value};
use crate::schema::FormulaId;

const COSTLY_STEPS: u64 = 200;
const DEEP: u32 = 16;
const REMEMBERED_ARGUMENTS: usize = 3;

pub(super) type Identities = [[u64; 2]; REMEMBERED_ARGUMENTS];
type Call = (u32, Identities);

#[derive(Default)]
pub(super) struct Memory {
    worthwhile: Vec<bool>,
    outcomes: FxHashMap<Call, Outcome>,
}

#[derive(Clone)]
pub(super) enum Outcome {
    UnderWay,
    Value(Value),
    Aggregate(Tag, Aggregate),
    String(Tag, Arc<str>),
    Stopped(Stop),
}

/// None if there are too many arguments, or one is on the heap.
pub(super) fn identities(arguments: &[Value]) -> Option<Identities> {
    let mut identities = [[0; 2]; REMEMBERED_ARGUMENTS];
    for (position, argument) in arguments.iter().enumerate() {
        *identities.get_mut(position)? = argument.identity()?;
    }
    Some(identities)
}

impl Context<'_> {
    /// Runs the body of the function with this index in the IR.
    #[inline]
    pub fn function(&self, function: u32, arguments: &[Value], body: &mut dyn FnMut() -> Value) -> Value {
        self.call(2 * function, arguments, body)
    }

    /// Runs the body of a procedure. It shares its caller's scope, so it can change a VAR parameter in place.
    pub fn procedure(&self, body: &mut dyn FnMut()) {
        if self.tick() {
            self.deeper(body);
        }
    }

    /// The value of the constant with this index in the IR.
    pub fn constant(&self, constant: u32, body: &dyn Fn() -> Value) -> Value {
        if let Some(&(_, value)) = self.heap.borrow().constants.iter().rfind(|(known, _)| *known == constant) {
            return value;
        }
        let value = self.run(&mut &*body);
        self.heap.borrow_mut().constants.push((constant, value));
        value
    }

    #[inline]
    pub(crate) fn formula(&self, formula: FormulaId, this: Value) -> Value {
        let general = || self.formula_by(formula, this, &mut || self.general_formula(formula, this));
        self.native_formula(formula, this).unwrap_or_else(general)
    }

    /// Runs the body of a derived attribute, a bound or a width.
    #[inline]
    pub(super) fn formula_by(&self, formula: FormulaId, this: Value, body: &mut dyn FnMut() -> Value) -> Value {
        self.call(2 * formula.0 + 1, &[this], body)
    }

    #[inline(always)]
    fn run(&self, body: &mut dyn FnMut() -> Value) -> Value {
        let result = self.tick().then(|| self.deeper(|| self.scoped(body, |value| value.is_on_heap())));
        result.flatten().unwrap_or(Value::INDETERMINATE)
    }

    fn call(&self, callable: u32, arguments: &[Value], body: &mut dyn FnMut() -> Value) -> Value {
        if !self.is_attempting() {
            return self.outermost_call(callable, arguments, body);
        }
        let deep = self.depth.get() >= DEEP;
        let worthwhile = deep || self.memory.borrow().worthwhile.get(callable as usize) == Some(&true);
        if worthwhile && let Some(value) = self.recall(callable, arguments, deep) {
            return value;
        }
        let start = self.budget.steps();
        let value = self.run(body);
        if deep || self.budget.steps() - start >= COSTLY_STEPS {
            self.remember(callable, arguments, value);
        }
        value
    }

    #[inline(never)]
    fn outermost_call(&self, callable: u32, arguments: &[Value], body: &mut dyn FnMut() -> Value) -> Value {
        self.attempt(|| self.call(callable, arguments, body), || {})
    }

    /// A remembered result. Failing that, a deep call is marked as under way.
    #[inline(never)]
    fn recall(&self, callable: u32, arguments: &[Value], deep: bool) -> Option<Value> {
        if !self.spend(0) {
            return Some(Value::INDETERMINATE);
        }
        // What a rule is seen to read must not depend on what this thread has evaluated before.
        let call = (callable, identities(arguments).filter(|_| !self.trace.watches(self.depth.get() + 1))?);
        let mut memory = self.memory.borrow_mut();
        match memory.outcomes.get(&call).cloned() {
            None if deep => memory.outcomes.insert(call, Outcome::UnderWay).and(None),
            None => None,
            Some(outcome) => Some(self.revive(outcome)),
        }
    }

    #[inline]
    pub(super) fn revive(&self, outcome: Outcome) -> Value {
        match outcome {
            Outcome::UnderWay => self.stop(Stop::Cycle),
            Outcome::Value(value) => value,
            Outcome::Aggregate(tag, aggregate) => self.aggregate_value(aggregate).with_tag(tag),
            Outcome::String(tag, text) => self.string(&text).with_tag(tag),
            Outcome::Stopped(reason) => self.stop(reason),
        }
    }

    #[inline(never)]
    fn remember(&self, callable: u32, arguments: &[Value], value: Value) {
        let Some(call) = identities(arguments).map(|it| (callable, it)) else { return };
        let outcome = match self.budget.stop() {
            Some(reason) => reason.is_repeatable().then_some(Outcome::Stopped(reason)),
            None => self.lasting_copy(value),
        };
        let mut memory = self.memory.borrow_mut();
        let Some(outcome) = outcome else {
            memory.outcomes.remove(&call);
            return;
        };
        memory.outcomes.insert(call, outcome);
        let length = memory.worthwhile.len().max(callable as usize + 1);
        memory.worthwhile.resize(length, false);
        memory.worthwhile[callable as usize] = true;
        self.heap.borrow_mut().lasting.size += size_of::<(Call, Outcome)>() / size_of::<Value>();
    }

    /// A string outlives its scope, and so does an aggregate if none of its members is on the heap.
    pub(super) fn lasting_copy(&self, value: Value) -> Option<Outcome> {
        if !value.is_on_heap() {
            return Some(Outcome::Value(value));
        }
        if let Repr::String(tag, _) = value.0 {
            let text = self.owned_text(value).filter(|_| !self.heap.borrow().lasting.is_too_large())?;
            self.heap.borrow_mut().lasting.size += text.len() / size_of::<Value>();
            return Some(Outcome::String(tag, text.into()));
        }
        let Repr::Aggregate(tag, _) = value.0 else { return None };
        let aggregate = self.aggregate(value).filter(|_| !self.heap.borrow().lasting.is_too_large())?;
        if let Members::Lasting(_) = aggregate.members {
            return Some(Outcome::Aggregate(tag, aggregate));
        }
        let members = self.members(aggregate).map(|member| (!member.is_on_heap()).then_some(member));
        let members = members.collect::<Option<_>>()?;
        Some(Outcome::Aggregate(tag, Aggregate { members: self.heap.borrow_mut().lasting.keep(members), ..aggregate }))
    }
}
