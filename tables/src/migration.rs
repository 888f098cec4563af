//! The plan of a migration: what the two schemas' tables do not tell of each other.

use crate::{AttributeId, EntityId, TypeId};

coded! {
    /// The maps' expressions are in an [addition](crate::addition::Addition) to the old schema.
    struct Plan {
        /// The successor of each of the old schema's entities.
        entities: Vec<Option<EntityId>>,
        /// The successor of each of the old schema's named types.
        types: Vec<Option<TypeId>>,
        /// The first declarations of the attributes that were renamed, old and new, ascending.
        renamed_attributes: Vec<(AttributeId, AttributeId)>,
        /// In the order in which they are tried.
        maps: Vec<Map>,
    }

    /// One MAP.
    record Map {
        name: String,
        from: EntityId,
        to: EntityId,
        condition: Condition,
        /// First declarations in the new schema, each with the position of its expression.
        values: Vec<(AttributeId, u32)>,
    }

    #[derive(Copy)]
    enum Condition {
        Always = "always",
        Where(expression: u32) = "where",
        /// It is for the instances whose own entity has no successor.
        Otherwise = "otherwise",
    }
}

/// A map's code runs on the old schema, so a value of the new one is constructed as this entity. Its arguments are
/// the number of its operands, its [`Foreign`] kind, the id of what it is in the new schema, and the operands.
pub const FOREIGN: EntityId = EntityId(u32::MAX);

/// The kinds of value that a map can make of the new schema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foreign {
    /// An instance, from all its entity's stored attributes.
    Whole,
    /// A part of an instance, from the attributes that its entity declares.
    Part,
    /// Two of either, joined by `||`.
    Joined,
    /// A value of a defined type.
    Defined,
    /// An enumeration item.
    Item,
}

impl Foreign {
    /// By their numbers.
    pub const ALL: [Self; 5] = [Self::Whole, Self::Part, Self::Joined, Self::Defined, Self::Item];
}
