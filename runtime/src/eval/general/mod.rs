//! The general evaluator, which runs the code in the schema tables on values of any type.
//!
//! It runs planned code. A plan may read a value that the written code would not have come to, so an evaluation that
//! stops is made once more as written: a plan can turn `not-evaluated` into a verdict, and never the reverse.

mod conditions;
pub(super) mod control;
mod expressions;
mod lookup;
mod planned;
mod reach;
mod statements;

use std::cell::Cell;

pub(crate) use control::Flow;
pub(super) use planned::Kept;

use super::{Context, Stop, Value};
use crate::Logical;
use crate::schema::code::{Code, Routine};
use crate::schema::{FormulaId, RuleId};

/// Nearly every body has at most this many variables, which then need no allocation.
const ON_STACK: usize = 12;

/// The variables of one call.
#[derive(Clone, Copy)]
pub(crate) struct Frame<'a, 'm> {
    pub cx: &'a Context<'m>,
    pub this: Value,
    variables: &'a [Cell<Value>],
}

impl<'m> Frame<'_, 'm> {
    /// Runs `body` with the variables of `code`: the arguments, and then `?`.
    #[inline(always)]
    pub fn enter<T>(
        cx: &Context<'m>,
        code: &Code,
        this: Value,
        arguments: &[Value],
        body: impl FnOnce(&Frame<'_, 'm>) -> T,
    ) -> T {
        let (mut two, mut few, mut many);
        let variables: &mut [Value] = match code.variables.len() {
            0..=2 => {
                two = [Value::INDETERMINATE; 2];
                &mut two
            }
            3..=ON_STACK => {
                few = [Value::INDETERMINATE; ON_STACK];
                &mut few
            }
            count => {
                many = vec![Value::INDETERMINATE; count];
                &mut many
            }
        };
        variables.iter_mut().zip(arguments).for_each(|(parameter, &argument)| *parameter = argument);
        body(&Frame { cx, this, variables: Cell::from_mut(variables).as_slice_of_cells() })
    }

    #[inline]
    pub fn variable(&self, variable: u32) -> &Cell<Value> {
        &self.variables[variable as usize]
    }
}

/// Which form of the code runs.
#[derive(Default)]
pub(super) struct Mode {
    as_written: Cell<bool>,
    /// Whether an [attempt](Context::attempt) is under way.
    attempting: Cell<bool>,
    /// Whether that attempt has run any code that the planner changed.
    used_plan: Cell<bool>,
}

impl<'m> Context<'m> {
    /// Whether plans and native code are to be left aside. A trace shows what the written code reads.
    #[inline]
    pub(crate) fn runs_as_written(&self) -> bool {
        self.mode.as_written.get() || self.trace.watches(self.depth.get())
    }

    #[inline(always)]
    fn code(&self, routine: Routine) -> &'m Code {
        let forms = self.tables.forms(routine);
        match &forms.planned {
            Some(planned) if !self.runs_as_written() => {
                self.mode.used_plan.set(true);
                planned
            }
            _ => &forms.written,
        }
    }

    #[inline(always)]
    fn run_code(&self, code: &Code, this: Value, arguments: &[Value]) -> Value {
        Frame::enter(self, code, this, arguments, |frame| {
            match (if code.statements.is_empty() { Flow::Next } else { frame.run(&code.statements) }, &code.result) {
                (Flow::Return(value), _) => value,
                (_, Some(result)) => frame.value(result),
                (_, None) => Value::INDETERMINATE,
            }
        })
    }

    /// Evaluates a WHERE rule on SELF, which is `?` for a global rule.
    pub fn general_rule(&self, rule: RuleId, this: Value) -> Logical {
        let code = self.code(Routine::Rule(rule));
        Frame::enter(self, code, this, &[], |frame| {
            if !code.statements.is_empty() {
                frame.run(&code.statements);
            }
            code.result.as_ref().map_or(Logical::Unknown, |condition| frame.condition(condition))
        })
    }

    /// Evaluates a derived attribute, a bound or a width on SELF.
    pub fn general_formula(&self, formula: FormulaId, this: Value) -> Value {
        self.run_code(self.code(Routine::Formula(formula)), this, &[])
    }

    /// Calls the function with this index in the IR.
    pub fn general_function(&self, function: u32, arguments: &[Value]) -> Value {
        self.function(function, arguments, &mut || {
            self.run_code(self.code(Routine::Function(function)), Value::INDETERMINATE, arguments)
        })
    }

    /// The value of the constant with this index in the IR.
    pub fn general_constant(&self, constant: u32) -> Value {
        self.constant(constant, &|| self.run_code(self.code(Routine::Constant(constant)), Value::INDETERMINATE, &[]))
    }

    #[inline]
    pub(super) fn is_attempting(&self) -> bool {
        self.mode.attempting.get() || self.budget.is_native.get()
    }

    /// Runs `evaluation` as planned, and if that stops, as written. `between` runs before the second time.
    #[inline]
    pub(super) fn attempt<T>(&self, mut evaluation: impl FnMut() -> T, between: impl FnOnce()) -> T {
        let (steps, could_start) = (self.budget.steps(), !self.budget.has_stopped());
        let outer = self.mode.attempting.replace(true);
        self.mode.used_plan.set(false);
        let mut result = evaluation();
        if self.budget.has_stopped() && could_start && self.is_worth_retrying() {
            self.budget.resume_at(steps);
            between();
            result = self.as_written(&mut evaluation);
        }
        self.mode.attempting.set(outer);
        result
    }

    /// Runs `evaluation` as planned, and leaves it to the caller if that stops.
    #[inline]
    pub(super) fn once<T>(&self, evaluation: impl FnOnce() -> T) -> T {
        let outer = self.mode.attempting.replace(true);
        let result = evaluation();
        self.mode.attempting.set(outer);
        result
    }

    /// Running to a limit twice is slow, so that is risked only if a plan may be the cause.
    #[cold]
    fn is_worth_retrying(&self) -> bool {
        let worth = |stop: Stop| stop != Stop::LeftOut && (stop.is_repeatable() || self.mode.used_plan.get());
        !self.mode.as_written.get() && self.budget.stop().is_some_and(worth)
    }

    /// Runs `evaluation` with no plan and no native code, and with no result that those have given.
    #[cold]
    fn as_written<T>(&self, evaluation: &mut dyn FnMut() -> T) -> T {
        self.mode.as_written.set(true);
        self.memory.swap(&self.other_memory);
        let result = evaluation();
        self.memory.swap(&self.other_memory);
        self.mode.as_written.set(false);
        result
    }
}
