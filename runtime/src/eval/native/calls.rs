//! Calls and loops, which count against the same limits as those of the general evaluator.

use super::{Any, Cx, Entity, Formula, HANDING_OVER, Integer, Typed, Value, hand_over};
use crate::eval::Stop;
use crate::schema::FormulaId;

/// Deeper calls hand over, so that the general evaluator alone decides what is too deep.
const DEEPEST: u32 = 500;

impl<'c> Cx<'c> {
    /// Runs the body of the function with this index in the IR.
    pub fn function<T: Typed<'c>>(self, function: u32, arguments: &[Value], body: &mut dyn FnMut() -> T) -> T {
        self.cast(self.0.function(function, arguments, &mut || self.guarded(|| body().into())))
    }

    /// Runs the body of a procedure.
    pub fn procedure(self, body: &mut dyn FnMut()) {
        self.0.procedure(&mut || {
            if self.may_go_on() {
                body();
            }
        });
    }

    /// The value of the constant with this index in the IR.
    pub fn constant<T: Typed<'c>>(self, constant: u32, body: &dyn Fn() -> T) -> T {
        self.cast(self.0.constant(constant, &|| self.guarded(|| body().into())))
    }

    /// The result of one of the planner's indexes or shared walks.
    pub fn helper(self, helper: u32, arguments: &[Value]) -> Any<'c> {
        self.any(self.0.helper(helper, arguments))
    }

    /// A costly value, which is kept for as long as the captures stay the same.
    pub fn remembered(self, helper: u32, captures: &[Value], value: &dyn Fn() -> Value) -> Any<'c> {
        self.any(self.0.remembered(helper, captures, &|| self.guarded(value)))
    }

    /// A value that depends only on the subject's entities. The general evaluator works it out once for each.
    pub fn by_entity(self, helper: u32, subject: Value) -> Any<'c> {
        let known = self.0.shape_id(subject).and_then(|shape| self.0.known_by_entity(helper, shape));
        self.any(known.unwrap_or_else(|| self.0.helper(helper, &[subject])))
    }

    /// Stands for code that the compiler could not resolve.
    pub fn unavailable(self) -> Any<'c> {
        hand_over(self.unset())
    }

    /// The value of a derived attribute.
    #[inline]
    pub(super) fn derive(self, formula: FormulaId, this: Entity<'c>) -> Value {
        match self.0.native.map(|native| &native.formulas[formula.0 as usize]) {
            Some(Formula::Simple(body)) if self.0.tick() => body(self, this),
            Some(&Formula::Nested(body)) => self.derive_nested(formula, this, body),
            _ => self.0.formula(formula, this.into()),
        }
    }

    fn derive_nested(self, formula: FormulaId, this: Entity<'c>, body: fn(Cx<'_>, Entity<'_>) -> Value) -> Value {
        self.0.formula_by(formula, this.into(), &mut || self.guarded(|| body(self, this)))
    }

    /// Runs a body whose result may be remembered, which it must not be if it has handed over.
    #[inline]
    fn guarded(self, body: impl FnOnce() -> Value) -> Value {
        let result = if self.may_go_on() { body() } else { Value::INDETERMINATE };
        self.may_go_on();
        result
    }

    #[inline]
    fn may_go_on(self) -> bool {
        let ends = HANDING_OVER.get() || self.0.depth.get() > DEEPEST;
        if ends {
            self.0.stop(Stop::HandOver);
        }
        !ends
    }

    /// Counts one turn of a loop, and returns whether it may be taken.
    #[inline]
    pub fn turn(self) -> bool {
        self.may_go_on() && self.0.tick()
    }

    /// The values of the counter of `REPEAT counter := from TO to`.
    #[inline]
    pub fn counting(self, from: impl Into<Integer>, to: impl Into<Integer>) -> Counting<'c> {
        self.counting_by(from, to, 1)
    }

    /// The same, with `BY step`.
    #[inline]
    pub fn counting_by(
        self,
        from: impl Into<Integer>,
        to: impl Into<Integer>,
        step: impl Into<Integer>,
    ) -> Counting<'c> {
        Counting { cx: self, next: from.into(), to: to.into(), step: step.into() }
    }

    /// The same, of any numbers.
    pub fn counter(self, from: Value, to: Value, step: Value) -> impl Iterator<Item = Any<'c>> {
        self.0.counter(from, to, step).map(move |value| self.any(value))
    }
}

/// The values of an INTEGER counter.
pub struct Counting<'c> {
    cx: Cx<'c>,
    next: Integer,
    to: Integer,
    step: Integer,
}

impl Iterator for Counting<'_> {
    type Item = Integer;

    #[inline]
    fn next(&mut self) -> Option<Integer> {
        let (at, to, step) = (self.next.value?, self.to.value?, self.step.value?);
        let current = std::mem::replace(&mut self.next, Integer::of(at.checked_add(step)));
        ((step > 0 && at <= to || step < 0 && at >= to) && self.cx.turn()).then_some(current)
    }
}
