//! What rule packs and expressions have added to a copy of their schema's IR.

use super::{EntityId, FormulaId, Ir, Schema};

/// The schema's declarations keep their identifiers, and those that were added follow them.
#[derive(Clone, Debug, Default)]
pub struct Addition {
    /// How many declarations are the schema's own.
    pub own: Counts,
    /// Each added UNIQUE rule, by its entity and its position there.
    pub unique_rules: Vec<(EntityId, usize)>,
    /// The expressions in the order given, each with the entity of its SELF.
    pub expressions: Vec<(FormulaId, Option<EntityId>)>,
}

/// The lengths of those arenas of an [`Ir`] that can be added to.
#[derive(Clone, Copy, Debug, Default)]
#[expect(missing_docs, reason = "they have the names of the arenas")]
pub struct Counts {
    pub schemas: usize,
    pub attributes: usize,
    pub algorithms: usize,
    pub constants: usize,
    pub global_rules: usize,
    pub rules: usize,
    pub formulas: usize,
}

impl Counts {
    pub(crate) fn of(ir: &Ir) -> Self {
        Self {
            schemas: ir.schemas.len(),
            attributes: ir.attributes.len(),
            algorithms: ir.algorithms.len(),
            constants: ir.constants.len(),
            global_rules: ir.global_rules.len(),
            rules: ir.rules.len(),
            formulas: ir.formulas.len(),
        }
    }
}

#[doc(hidden)]
impl Ir {
    /// The schemas that the root schema imports.
    pub fn imports(&self) -> impl Iterator<Item = &Schema> {
        self.schemas.values().take(self.own_schemas()).skip(1)
    }

    /// The schemas of the packs that were compiled beside it.
    pub fn packs(&self) -> impl Iterator<Item = &Schema> {
        self.schemas.values().skip(self.own_schemas())
    }

    fn own_schemas(&self) -> usize {
        self.addition.as_ref().map_or(self.schemas.len(), |it| it.own.schemas)
    }
}
