//! The tables of rule packs and expressions, which refer to those of their schema.

use crate::declarations::{Attribute, Rule, Type};
use crate::{EntityId, FormulaId, Routine};

coded! {
    /// What is added to a schema. Each list continues the schema's, whose rules are taken to end before the UNIQUE ones.
    struct Addition {
        schema: Outline,
        /// Derived attributes.
        attributes: Vec<Attribute>,
        /// The unnamed types that they use, numbered from the end of the schema's named types.
        types: Vec<Type>,
        /// The WHERE rules, then the UNIQUE rules.
        rules: Vec<AddedRule>,
        constants: Vec<Box<str>>,
        /// Each with the entity of its SELF.
        expressions: Vec<(FormulaId, Option<EntityId>)>,
        /// How many routines there are of each kind, with the schema's.
        routines: [u32; Routine::KINDS],
    }

    /// Enough of a schema to place an addition, and to notice that it was made for another.
    struct Outline {
        name: String,
        named_types: u32,
        items: u32,
        /// Of the names of its entities, attributes, named types and items, in this order.
        digest: u32,
        routines: [u32; Routine::KINDS],
    }

    record AddedRule {
        rule: Rule,
        /// The entity whose WHERE rule it is.
        entity: Option<EntityId>,
        /// Whether to break it is only a warning.
        is_warning: bool,
    }
}

impl Outline {
    /// FNV-1a, which is the same on the machine that compiles and on the one that runs.
    pub fn digest<'a>(names: impl Iterator<Item = &'a str>) -> u32 {
        let bytes = names.flat_map(|name| name.bytes().chain([b' ']));
        bytes.fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte.to_ascii_uppercase())).wrapping_mul(0x0100_0193))
    }
}

impl Addition {
    /// The routines that are not the schema's.
    pub fn added_routines(&self) -> impl Iterator<Item = Routine> + use<> {
        let own = self.schema.routines;
        Routine::all(self.routines).filter(move |routine| !routine.is_among(own))
    }
}
