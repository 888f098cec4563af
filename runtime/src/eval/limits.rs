//! What one evaluation may spend, and why it stopped.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::Arc;

use super::{Context, Value};
use crate::UntypedModel;

/// The steps allowed whatever the model's size, and those added for each of its values.
const BASE_STEPS: u64 = 20_000_000;
const STEPS_PER_VALUE: u64 = 100;
/// A global rule runs once and may compare whole populations, so it also gets steps for each pair of instances.
const STEPS_PER_PAIR: u64 = 16;
const MOST_STEPS_FOR_PAIRS: u64 = 1_000_000_000;
const HEAP_LIMIT: usize = 256 << 20;
const DEPTH_LIMIT: u32 = 250_000;
/// Any thread has room for this many calls, so they need not look.
const SHALLOW: u32 = 4;
const STACK_LIMIT: usize = 2 << 30;
const STACK_SEGMENT: usize = 16 << 20;
/// Room for one function's deepest expression in an unoptimised build.
const STACK_MARGIN: usize = 1 << 20;
/// The limits are looked at once in this many steps.
const CHECK_INTERVAL: u64 = 4096;
/// Native code counts steps a little differently. It hands over at this fraction of the limit, so that the general
/// evaluator alone decides what takes too long.
const NATIVE_SHARE: u64 = 4;

/// Why an evaluation has no result.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stop {
    Cycle,
    Steps(u64),
    Memory,
    Depth,
    Overflow,
    /// It needs this, which the model or the schema does not have in a usable form.
    Needs(Arc<str>),
    /// The same, because of a fault that has a finding of its own.
    Damage(Fault, Arc<str>),
    LeftOut,
    /// Native code leaves it to the general evaluator.
    HandOver,
    /// It was not tried, having just run to a limit several times.
    GivenUp,
}

/// Something wrong in a file, from which other findings can follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    /// The record at this index cannot be read, is too short, or is of no known entity.
    Record(u32),
    /// No instance has this name.
    Missing(u64),
    /// The value at this position of the tape is not of its type.
    Value(u32),
}

impl Stop {
    pub(crate) fn fault(&self) -> Option<Fault> {
        if let Self::Damage(fault, _) = self { Some(*fault) } else { None }
    }

    /// Whether a call that stopped so would do the same wherever it was made.
    pub(crate) fn is_repeatable(&self) -> bool {
        !matches!(self, Self::Steps(_) | Self::Memory | Self::Depth | Self::HandOver)
    }
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cycle => {
                write!(f, "it needs a value that depends on itself, through a cycle of references")
            }
            Self::Steps(limit) => write!(f, "it takes more than {limit} steps, which is the limit"),
            Self::Memory => write!(f, "it takes more than {} MiB of memory, which is the limit", HEAP_LIMIT >> 20),
            Self::Depth => write!(f, "its calls nest deeper than the limit"),
            Self::Overflow => write!(f, "it computes an integer that does not fit in 64 bits"),
            Self::Needs(what) | Self::Damage(_, what) => write!(f, "it needs {what}"),
            Self::HandOver => write!(f, "its native code could not decide"),
            Self::GivenUp => write!(f, "it ran to a limit on several instances just before"),
            Self::LeftOut => {
                write!(f, "it needs an entity that these bindings were generated without")
            }
        }
    }
}

pub(super) struct Budget {
    step_limit: Cell<u64>,
    steps_for_pairs: Cell<u64>,
    steps: Cell<u64>,
    /// The count of steps at which to look at the limits; 0 once stopped.
    next_check: Cell<u64>,
    stack: Cell<usize>,
    stop: RefCell<Option<Stop>>,
    /// Whether native code is running, for which every stop is a hand-over.
    pub is_native: Cell<bool>,
}

impl Budget {
    pub fn new(model: &UntypedModel) -> Self {
        let step_limit = (BASE_STEPS + STEPS_PER_VALUE * model.segment.words.values() as u64).into();
        let pairs = (model.records.rows.len() as u64).pow(2);
        Self {
            step_limit,
            steps_for_pairs: pairs.saturating_mul(STEPS_PER_PAIR).min(MOST_STEPS_FOR_PAIRS).into(),
            steps: 0.into(),
            next_check: 1.into(),
            stack: 0.into(),
            stop: None.into(),
            is_native: false.into(),
        }
    }

    #[inline]
    pub fn reset(&self) -> Option<Stop> {
        self.steps.set(0);
        if self.next_check.replace(CHECK_INTERVAL.min(self.step_limit.get())) == 0 { self.stop.take() } else { None }
    }

    #[inline]
    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    #[inline]
    pub fn has_stopped(&self) -> bool {
        self.next_check.get() == 0
    }

    /// Whether native code may start: nothing has stopped, and its share of the steps is enough to be watched.
    #[inline]
    pub fn admits_native(&self) -> bool {
        !self.has_stopped() && self.step_limit.get() >= 2 * NATIVE_SHARE * CHECK_INTERVAL
    }

    /// Forgets the stop, and the steps beyond these.
    pub fn resume_at(&self, steps: u64) {
        self.steps.set(steps);
        self.next_check.set(1);
        self.stop.take();
    }

    pub fn stop(&self) -> Option<Stop> {
        self.stop.borrow().clone()
    }
}

/// Runs many evaluations on a stack that only deep recursion will outgrow, so that they need not each get their own.
pub(crate) fn with_ample_stack<T>(evaluations: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(4 * STACK_MARGIN, STACK_SEGMENT, evaluations)
}

impl Context<'_> {
    pub(crate) fn set_step_limit(&self, limit: u64) {
        self.budget.step_limit.set(limit.max(1));
        self.budget.steps_for_pairs.set(0);
    }

    /// A context with the same limits, which remembers nothing.
    pub(super) fn afresh(&self) -> Self {
        let fresh = Self::with_tables(self.model, self.tables);
        fresh.budget.step_limit.set(self.budget.step_limit.get());
        fresh.budget.steps_for_pairs.set(self.budget.steps_for_pairs.get());
        fresh
    }

    /// Runs an evaluation with the budget of a global rule.
    pub(crate) fn over_populations<T>(&self, evaluation: impl FnOnce() -> T) -> T {
        let usual = self.budget.step_limit.get();
        self.budget.step_limit.set(usual + self.budget.steps_for_pairs.get());
        let result = evaluation();
        self.budget.step_limit.set(usual);
        result
    }

    /// Counts one turn of a loop, and returns whether evaluation may go on.
    #[inline]
    pub fn tick(&self) -> bool {
        self.spend(1)
    }

    /// Counts work that is about to be done, each step of which may allocate a value, and returns whether it may be.
    #[inline]
    pub(super) fn spend(&self, steps: usize) -> bool {
        let total = self.budget.steps.get().saturating_add(steps as u64);
        self.budget.steps.set(total);
        total < self.budget.next_check.get() || self.check_limits(steps)
    }

    #[cold]
    fn check_limits(&self, coming: usize) -> bool {
        let (steps, limit) = (self.budget.steps.get(), self.budget.step_limit.get());
        if steps > limit || self.budget.is_native.get() && steps > limit / NATIVE_SHARE {
            self.stop(Stop::Steps(limit));
        } else if self.heap.borrow().bytes().saturating_add(coming.saturating_mul(size_of::<Value>())) > HEAP_LIMIT {
            self.stop(Stop::Memory);
        } else if self.budget.next_check.get() != 0 {
            self.budget.next_check.set(steps.saturating_add(CHECK_INTERVAL).min(limit));
        }
        self.budget.next_check.get() != 0
    }

    #[cold]
    pub(super) fn stop(&self, reason: Stop) -> Value {
        self.budget.next_check.set(0);
        self.budget.stop.borrow_mut().get_or_insert(if self.budget.is_native.get() { Stop::HandOver } else { reason });
        Value::INDETERMINATE
    }

    #[cold]
    pub(super) fn needs(&self, what: fmt::Arguments<'_>) -> Value {
        self.stop(Stop::Needs(what.to_string().into()))
    }

    #[cold]
    pub(super) fn damaged(&self, fault: Fault, needs: fmt::Arguments<'_>) -> Value {
        self.stop(Stop::Damage(fault, needs.to_string().into()))
    }

    /// Runs `inner` in an evaluation that has not stopped, and forgets whatever stops it.
    pub(super) fn without_stopping<T>(&self, inner: impl FnOnce() -> T) -> T {
        let next_check = self.budget.next_check.get();
        let result = inner();
        self.budget.next_check.set(next_check);
        self.budget.stop.take();
        result
    }

    /// Stops, for want of a name that the schema's pages do not declare.
    pub fn unavailable(&self, name: &str) -> Value {
        self.needs(format_args!("{name}, which the schema does not declare"))
    }

    pub(crate) fn left_out(&self) -> Value {
        self.stop(Stop::LeftOut)
    }

    /// Runs something that may recurse as deep as the data, on more stack if need be; none if it is too deep.
    #[inline]
    pub(super) fn deeper<T>(&self, inner: impl FnOnce() -> T) -> Option<T> {
        self.depth.set(self.depth.get() + 1);
        let result = self.with_stack(inner);
        self.depth.set(self.depth.get() - 1);
        result
    }

    #[inline]
    fn with_stack<T>(&self, inner: impl FnOnce() -> T) -> Option<T> {
        let has_room = || stacker::remaining_stack().is_none_or(|bytes| bytes > STACK_MARGIN);
        if self.depth.get() < SHALLOW || self.depth.get() < DEPTH_LIMIT && has_room() {
            return Some(inner());
        }
        let used = self.budget.stack.get();
        // Growing the stack panics if there is no memory, so first see that there is, with some to spare for other threads.
        let has_memory = || std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(8 * STACK_SEGMENT).is_ok();
        if self.depth.get() >= DEPTH_LIMIT || used >= STACK_LIMIT || !has_memory() {
            self.stop(Stop::Depth);
            return None;
        }
        self.budget.stack.set(used + STACK_SEGMENT);
        let result = stacker::grow(STACK_SEGMENT, inner);
        self.budget.stack.set(used);
        Some(result)
    }
}
