//! The semantics of EXPRESS expressions, which native code and the general evaluator both drive.
//!
//! A [`Value`] is 16 bytes and `Copy`; what does not fit lives in the model or in the [`Context`]'s heap.
//! No operation returns an error. The first thing that makes evaluation impossible is recorded in the context,
//! after which loops and calls end at once, and whoever started the evaluation discards its result.

mod aggregates;
mod arithmetic;
mod assign;
mod attributes;
mod calls;
mod compare;
mod entities;
mod evaluator;
mod explain;
mod export;
#[cfg(feature = "migrate")]
mod foreign;
mod format;
pub(crate) mod general;
mod heap;
mod learnt;
mod like;
mod limits;
mod load;
mod misfit;
pub mod native;
mod offenders;
mod parts;
mod recent;
mod sets;
mod strings;
mod trace;
mod types;
mod value;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

pub use assign::Step;
pub use evaluator::Evaluator;
#[cfg(feature = "migrate")]
pub(crate) use foreign::{Datum, Further};
pub(crate) use limits::{Fault, Stop, with_ample_stack};
pub(crate) use misfit::{Flaw, Misfit};
pub(crate) use parts::operands;
pub use value::Value;

use crate::schema::{EntityId, RuleId, ShapeId, Tables};
use crate::{Logical, UntypedModel};

/// One thread's state for evaluating expressions on a model.
pub struct Context<'m> {
    model: &'m UntypedModel,
    tables: &'m Tables,
    native: Option<&'static native::Native>,
    mode: general::Mode,
    /// Whether an instance's users count as not known if a record of an unknown entity refers to it.
    is_wary: bool,
    heap: RefCell<heap::Heap>,
    budget: limits::Budget,
    /// How many calls and queries are under way.
    depth: Cell<u32>,
    memory: RefCell<calls::Memory>,
    /// That of written code while planned code runs, and the other way round.
    other_memory: RefCell<calls::Memory>,
    kept: RefCell<general::Kept>,
    trace: trace::Trace,
    recent: recent::Recent,
    /// Saves taking the model's lock for each constructor.
    constructor_shapes: RefCell<FxHashMap<Box<[EntityId]>, ShapeId>>,
}

impl<'m> Context<'m> {
    pub(crate) fn new(model: &'m UntypedModel) -> Self {
        Self::with_tables(model, model.tables())
    }

    /// `tables` are those of the model's schema, or of a pack that fits it.
    pub(crate) fn with_tables(model: &'m UntypedModel, tables: &'m Tables) -> Self {
        Self {
            model,
            tables,
            native: native::Native::of(tables),
            mode: general::Mode::default(),
            is_wary: false,
            heap: RefCell::default(),
            budget: limits::Budget::new(model),
            depth: Cell::new(0),
            memory: RefCell::default(),
            other_memory: RefCell::default(),
            kept: RefCell::default(),
            trace: trace::Trace::default(),
            recent: recent::Recent::default(),
            constructor_shapes: RefCell::default(),
        }
    }

    /// One that stops where a record of an unknown entity might be among an instance's users.
    pub(crate) fn wary(model: &'m UntypedModel, tables: &'m Tables) -> Self {
        Self { is_wary: true, native: None, ..Self::with_tables(model, tables) }
    }

    /// Runs one evaluation with a fresh budget, and frees what it allocated.
    #[inline]
    pub(crate) fn evaluate<T>(&self, evaluation: impl FnOnce() -> T) -> Result<T, Stop> {
        let result = evaluation();
        let mut heap = self.heap.borrow_mut();
        heap.clear();
        if heap.lasting.is_too_large() {
            heap.lasting = heap::Lasting::default();
            self.memory.take();
            self.other_memory.take();
            self.kept.take();
        }
        self.budget.reset().map_or(Ok(result), Err)
    }

    #[inline]
    pub(crate) fn run_rule(&self, rule: RuleId, this: impl FnOnce() -> Value) -> Result<Logical, Stop> {
        self.evaluate(|| {
            let this = this();
            let forget = || {
                if !this.is_on_heap() {
                    self.heap.borrow_mut().clear();
                }
            };
            self.native_rule(rule, this).unwrap_or_else(|| {
                forget();
                self.attempt(|| self.general_rule(rule, this), forget)
            })
        })
    }

    /// A bit for each of up to 32 stored instances that may break a rule of their entity. They share one evaluation,
    /// which is not tried again as written if it stops.
    #[inline]
    pub(crate) fn broken_among(&self, rule: RuleId, instances: &[u32]) -> Result<u32, Stop> {
        let is_broken = |index| self.general_rule(rule, self.model.at(index).into()) == Logical::False;
        self.evaluate(|| {
            self.natively_broken_among(rule, instances).unwrap_or_else(|| self.once(|| marks(instances, is_broken)))
        })
    }

    /// Counts about this many values as lasting, and returns whether evaluation may go on.
    fn may_keep(&self, values: usize) -> bool {
        let mut heap = self.heap.borrow_mut();
        heap.lasting.size += values;
        if heap.lasting.is_too_large() {
            self.stop(Stop::Memory);
        }
        !self.budget.has_stopped()
    }

    /// Runs `inner`, and frees what it allocated unless `keeps` says that its result needs it.
    #[inline]
    fn scoped<T>(&self, inner: impl FnOnce() -> T, keeps: impl FnOnce(&T) -> bool) -> T {
        let outer = self.heap.borrow_mut().open_scope();
        let result = inner();
        self.heap.borrow_mut().close_scope(outer, keeps(&result));
        result
    }
}

/// A bit for each instance that passes the test, the first lowest.
#[inline(always)]
fn marks(instances: &[u32], test: impl Fn(u32) -> bool) -> u32 {
    instances.iter().enumerate().fold(0, |marks, (position, &index)| marks | u32::from(test(index)) << position)
}
