//! What the runtime knows of a schema.

mod binding;
mod combination;
mod express;
mod link;
mod listing;
mod pack;
mod routines;
mod selects;
mod shape;
mod tables;
mod types;
mod unknown_layout;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

pub(crate) use binding::{Binding, Move};
pub(crate) use express_tables::code;
use express_tables::declarations::Declarations;
pub(crate) use express_tables::declarations::{
    AggregateType, Alphabet, AttributeKind, Bound, Leaf, Rule, RuleScope, Select, SubtypeExpr, TypeKind, Width,
};
pub use express_tables::{AggregateKind, AttributeId, EntityId, FormulaId, ItemId, RuleId, TypeId, VERSION};
pub use listing::{AttributeInfo, EntityInfo};
pub use pack::Pack;
pub(crate) use shape::{Access, Shape, ShapeId, Shapes, Slot};
pub use tables::Ids;
pub(crate) use tables::*;
pub use types::Load;
pub(crate) use types::*;

use crate::FindingKind;

/// A schema, ready to read and check models. Clones share everything.
#[derive(Clone)]
pub struct Schema(pub(crate) Arc<Tables>);

impl Schema {
    /// A schema from the compiler's tables alone, whose code the general evaluator runs.
    ///
    /// # Panics
    /// If the tables are not from a compiler of this [`VERSION`].
    #[doc(hidden)]
    pub fn interpreted(tables: impl Into<Cow<'static, str>>) -> Self {
        Self(Arc::new(Tables::read(tables.into())))
    }

    /// The same from the declarations, and a function that gives a routine's code when it is first needed.
    #[doc(hidden)]
    pub fn with_code_on_demand(declarations: Declarations, code: routines::CodeOnDemand) -> Self {
        Self(Arc::new(Tables::link(declarations, code)))
    }

    /// Gives it the means to compile its rules' corrected conditions, unless its tables have them.
    #[doc(hidden)]
    #[must_use]
    pub fn with_corrections(self, tables: impl FnOnce() -> Option<String> + Send + 'static) -> Self {
        _ = self.0.corrections.set(Corrections::new(Box::new(tables)));
        self
    }

    /// Whether two schemas' names are the same but for a suffix such as `_RC2`.
    pub(crate) fn are_variants(a: &str, b: &str) -> bool {
        a.split('_').next().zip(b.split('_').next()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
    }

    /// The name as declared.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Every WHERE, UNIQUE and global rule.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleInfo<'_>> {
        self.0.rules.iter().map(RuleInfo)
    }

    /// The rule named `Owner.Label`, in any letter case.
    pub fn rule(&self, name: &str) -> Option<RuleInfo<'_>> {
        self.0.rule_named(name).map(|rule| RuleInfo(&self.0[rule]))
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Schema").field(&self.name()).finish()
    }
}

/// One rule of a [`Schema`].
#[derive(Clone, Copy, Debug)]
pub struct RuleInfo<'s>(&'s Rule);

impl<'s> RuleInfo<'s> {
    /// The name in findings: `Owner.Label`.
    pub fn name(self) -> &'s str {
        &self.0.name
    }

    /// The kind of finding that breaking it gives.
    pub fn kind(self) -> FindingKind {
        finding_kind(self.0)
    }

    /// Its EXPRESS text.
    pub fn express(self) -> &'s str {
        &self.0.express
    }

    /// What the schema's documentation says of it.
    pub fn description(self) -> Option<&'s str> {
        self.0.description.as_deref()
    }

    /// Why it is known to be wrong as published.
    pub fn known_defect(self) -> Option<&'s str> {
        self.0.defect.as_deref()
    }
}
