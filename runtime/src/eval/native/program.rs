//! The way into native code, and back out of it.

use std::cell::Cell;
use std::sync::Arc;

use super::{Any, Cx, Entity, HANDING_OVER, Truth, Value};
use crate::eval::{Context, marks};
use crate::schema::{FormulaId, RuleId, Tables};
use crate::{Logical, Schema};

/// A schema's generated functions, by their positions in the tables.
pub struct Native {
    /// The WHERE rules.
    pub rules: &'static [Rule],
    /// The derived attributes, bounds and widths.
    pub formulas: &'static [Formula],
}

/// The function of a WHERE rule.
pub enum Rule {
    /// An entity's rule that is TRUE or FALSE wherever it does not hand over.
    Boolean(fn(Cx<'_>, Entity<'_>) -> bool),
    /// Any other rule of an entity.
    Logical(fn(Cx<'_>, Entity<'_>) -> Truth),
    /// A rule of a defined type.
    OfValue(fn(Cx<'_>, Any<'_>) -> Truth),
    /// A clause of a global rule.
    Global(fn(Cx<'_>) -> Truth),
    /// A rule of a declaration that was not selected.
    LeftOut,
}

/// The function of a derived attribute.
pub enum Formula {
    /// One that calls nothing and has no loop, and so is not worth remembering.
    Simple(fn(Cx<'_>, Entity<'_>) -> Value),
    /// Any other.
    Nested(fn(Cx<'_>, Entity<'_>) -> Value),
    /// A bound or a width, or the attribute of an entity that was not selected.
    General,
}

thread_local! {
    static HAND_OVERS: Cell<u64> = const { Cell::new(0) };
}

/// How many evaluations native code has handed over on this thread.
pub fn hand_overs() -> u64 {
    HAND_OVERS.get()
}

impl Schema {
    /// Joins the compiler's tables with native code for their expressions.
    ///
    /// # Panics
    /// If the tables are not from a compiler of this [`VERSION`](crate::support::VERSION).
    #[doc(hidden)]
    pub fn from_tables(tables: &'static str, native: &'static Native) -> Self {
        Self(Arc::new(Tables { native: Some(Box::new(native)), ..Tables::read(tables.into()) }))
    }
}

impl Native {
    /// The code that [`Schema::from_tables`] was given.
    pub(in crate::eval) fn of(tables: &Tables) -> Option<&'static Self> {
        tables.native.as_ref()?.downcast_ref().copied()
    }
}

impl Context<'_> {
    /// The result of native code; none if there is none to run, or it hands over.
    #[inline]
    pub(in crate::eval) fn natively<T>(&self, code: impl FnOnce(Cx<'_>) -> T) -> Option<T> {
        if self.native.is_none() || self.is_attempting() || self.runs_as_written() || !self.budget.admits_native() {
            return None;
        }
        let steps = self.budget.steps();
        self.budget.is_native.set(true);
        let result = code(Cx(self));
        self.budget.is_native.set(false);
        if !HANDING_OVER.replace(false) && !self.budget.has_stopped() {
            return Some(result);
        }
        HAND_OVERS.set(HAND_OVERS.get() + 1);
        self.budget.resume_at(steps);
        None
    }

    /// Evaluates a WHERE rule on SELF, which is `?` for a global rule.
    #[inline]
    pub(in crate::eval) fn native_rule(&self, rule: RuleId, this: Value) -> Option<Logical> {
        match &self.native?.rules[rule.0 as usize] {
            Rule::LeftOut => Some(self.left_out().logical()),
            code => self.natively(|cx| match code {
                Rule::Boolean(code) => code(cx, cx.cast(this)).into(),
                Rule::Logical(code) => code(cx, cx.cast(this)).get(),
                Rule::OfValue(code) => code(cx, cx.any(this)).get(),
                Rule::Global(code) => code(cx).get(),
                Rule::LeftOut => Logical::Unknown,
            }),
        }
    }

    /// [`broken_among`](Self::broken_among), where the rule has native code. All are in doubt if that hands over.
    #[inline]
    pub(in crate::eval) fn natively_broken_among(&self, rule: RuleId, instances: &[u32]) -> Option<u32> {
        let code = &self.native?.rules[rule.0 as usize];
        let broken = self.natively(|cx| match code {
            Rule::Boolean(code) => marks(instances, |it| !code(cx, Entity::stored(cx, it))),
            Rule::Logical(code) => marks(instances, |it| code(cx, Entity::stored(cx, it)).get() == Logical::False),
            _ => u32::MAX,
        });
        Some(broken.unwrap_or(u32::MAX))
    }

    /// Evaluates a derived attribute on SELF.
    #[inline]
    pub(in crate::eval) fn native_formula(&self, formula: FormulaId, this: Value) -> Option<Value> {
        match self.native?.formulas[formula.0 as usize] {
            Formula::General => None,
            _ => self.natively(|cx| cx.derive(formula, cx.cast(this))),
        }
    }
}
