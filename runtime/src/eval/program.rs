//! Native code for a schema, which runs in place of the general evaluator.

use std::sync::Arc;

use super::{Context, Value};
use crate::schema::{FormulaId, RuleId, Tables};
use crate::{Logical, Schema};

/// A schema's expressions, compiled.
pub trait Program: Send + Sync {
    /// Evaluates a WHERE rule on SELF, which is `?` for a global rule.
    fn rule(&self, cx: &Context<'_>, rule: RuleId, this: Value) -> Logical;

    /// Evaluates a derived attribute, a bound or a width on SELF.
    fn formula(&self, cx: &Context<'_>, formula: FormulaId, this: Value) -> Value;
}

impl Schema {
    /// Joins the compiler's tables with native code for their expressions.
    ///
    /// # Panics
    /// If the tables are not from a compiler of this [`VERSION`](crate::support::VERSION).
    #[doc(hidden)]
    pub fn from_tables(tables: &'static str, program: Box<dyn Program>) -> Self {
        Self(Arc::new(Tables { native: Some(Box::new(program)), ..Tables::read(tables.into()) }))
    }
}

/// The program that [`Schema::from_tables`] was given.
pub(super) fn of(tables: &Tables) -> Option<&dyn Program> {
    tables.native.as_ref()?.downcast_ref::<Box<dyn Program>>().map(|program| &**program)
}
