//! A schema's declarations, by index.

use std::any::Any;
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Shape;
use super::routines::Routines;
use super::types::Type;
use crate::{FindingKind, Logical};

macro_rules! ids {
    ($($name:ident $(in $field:ident: $item:ty)?,)*) => {$(
        /// A position in the schema tables.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl From<u32> for $name {
            fn from(index: u32) -> Self {
                Self(index)
            }
        }

        $(impl std::ops::Index<$name> for Tables {
            type Output = $item;

            #[inline]
            fn index(&self, id: $name) -> &$item {
                &self.$field[id.0 as usize]
            }
        })?
    )*};
}

ids! {
    EntityId in entities: Entity,
    AttributeId in attributes: Attribute,
    TypeId in types: Type,
    RuleId in rules: Rule,
    ItemId in items: Box<str>,
    FormulaId,
}

impl AttributeId {
    /// Stands for the attribute of a value that the schema does not account for.
    pub(crate) const UNKNOWN: Self = Self(u32::MAX);
}

pub(crate) struct Tables {
    pub name: String,
    /// Instances of entities that are not declared are no fault.
    pub partial: bool,
    /// The mapping to XML, as text until a document is read or written.
    pub xml: String,
    pub entities: Vec<Entity>,
    pub attributes: Vec<Attribute>,
    /// The named types, then the unnamed ones that declarations use.
    pub types: Vec<Type>,
    pub rules: Vec<Rule>,
    /// The parameter types, then the result type, of each function.
    pub signatures: Vec<Vec<TypeId>>,
    pub items: Vec<Box<str>>,
    /// The items `F`, `U` and `T`.
    pub logical_items: [ItemId; 3],
    pub entity_keywords: FxHashMap<Box<[u8]>, EntityId>,
    pub type_keywords: FxHashMap<Box<[u8]>, TypeId>,
    pub item_keywords: FxHashMap<Box<[u8]>, ItemId>,
    /// Every name that TYPEOF can give, the simple ones first.
    pub type_names: Vec<Box<str>>,
    /// The shape of each entity's instances, made when first met.
    pub simple_shapes: Vec<OnceLock<Shape>>,
    pub interface: Interface,
    /// The types defined on a select that holds more than entities, ascending. A file writes their keywords.
    pub select_keywords: Vec<TypeId>,
    pub constants: Vec<Box<str>>,
    pub alphabets: Vec<Alphabet>,
    pub routines: Routines,
    /// What other crates have asked for by name.
    pub looked_up: [OnceLock<Ids>; 256],
    /// Native code, of a type that only the evaluator knows.
    pub native: Option<Box<dyn Any + Send + Sync>>,
}

/// An entity, and its attribute if it has that.
pub type Ids = Option<(EntityId, Option<AttributeId>)>;

/// What the tables hold and the schema does not have in full. It is empty unless there are imports or errors.
#[derive(Default)]
pub(crate) struct Interface {
    /// The entities that an error has left without one of their supertypes.
    pub incomplete: FxHashSet<EntityId>,
    /// The entities of imported schemas that are not interfaced.
    pub foreign: FxHashSet<EntityId>,
    /// The entities whose instances may exist only to be referred to.
    pub dependent: FxHashSet<EntityId>,
    pub foreign_types: FxHashSet<TypeId>,
    /// The items that an enumeration has only from extensions that are not interfaced.
    pub foreign_items: FxHashSet<(TypeId, ItemId)>,
}

/// The characters that the strings of a type are limited to, where a standard says so outside its EXPRESS.
pub(crate) struct Alphabet {
    pub ty: TypeId,
    pub characters: String,
    /// Those that may stand first.
    pub first: String,
    pub reason: String,
}

/// How deep aggregates and typed values may nest in one value.
pub(crate) const NESTING_LIMIT: usize = 128;

/// The first of [`Tables::type_names`].
pub(crate) const SIMPLE_TYPE_NAMES: [&str; 11] =
    ["INTEGER", "REAL", "NUMBER", "BOOLEAN", "LOGICAL", "STRING", "BINARY", "ARRAY", "LIST", "SET", "BAG"];

pub(crate) struct Entity {
    pub name: Box<str>,
    pub keyword: Box<str>,
    pub type_names: std::ops::Range<u32>,
    pub is_abstract: bool,
    /// Every supertype in Part 21 order, and last the entity itself.
    pub lineage: Vec<EntityId>,
    pub attributes: Vec<AttributeId>,
    pub rules: Vec<RuleId>,
    pub constraints: Vec<Constraint>,
    /// The selects that list it, at any depth.
    pub selects: Vec<TypeId>,
}

pub(crate) struct Constraint {
    pub express: String,
    pub total_over: Vec<EntityId>,
    pub expression: Option<SubtypeExpr>,
}

pub(crate) enum SubtypeExpr {
    Entity(EntityId),
    OneOf(Vec<SubtypeExpr>),
    And(Vec<SubtypeExpr>),
    AndOr(Vec<SubtypeExpr>),
}

pub(crate) struct Attribute {
    pub name: Box<str>,
    pub entity: EntityId,
    /// The first declaration: itself, unless it redeclares.
    pub origin: AttributeId,
    /// The first attribute of the schema with the same name.
    pub namesake: AttributeId,
    pub ty: TypeId,
    pub kind: AttributeKind,
}

#[derive(Clone, Copy)]
pub(crate) enum AttributeKind {
    Explicit { optional: bool },
    Derived(FormulaId),
    Inverse(EntityId, AttributeId),
    ExternalInverse,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: Box<str>,
    pub scope: RuleScope,
    pub express: Arc<str>,
    pub description: Option<Arc<str>>,
    pub defect: Option<Arc<str>>,
}

#[derive(Debug)]
pub(crate) enum RuleScope {
    Entity,
    Type,
    Global,
    Unique(EntityId, Vec<AttributeId>),
}

impl Rule {
    pub fn finding_kind(&self) -> FindingKind {
        match self.scope {
            RuleScope::Entity | RuleScope::Type => FindingKind::Where,
            RuleScope::Global => FindingKind::Global,
            RuleScope::Unique(..) => FindingKind::Unique,
        }
    }
}

/// Looks a Part 21 keyword up in any letter case, with no copy for the usual upper case.
#[inline]
pub(crate) fn by_keyword<T: Copy>(keywords: &FxHashMap<Box<[u8]>, T>, keyword: &[u8]) -> Option<T> {
    keywords.get(keyword).or_else(|| keywords.get(&*keyword.to_ascii_uppercase())).copied()
}

impl Tables {
    pub fn entity_named(&self, name: &str) -> Option<EntityId> {
        by_keyword(&self.entity_keywords, name.as_bytes())
    }

    pub fn rule_named(&self, name: &str) -> Option<RuleId> {
        self.rules.iter().position(|rule| rule.name.eq_ignore_ascii_case(name)).map(|index| RuleId(index as u32))
    }

    #[inline]
    pub fn logical(&self, item: ItemId) -> Option<Logical> {
        let position = self.logical_items.iter().position(|&known| known == item)?;
        Some([Logical::False, Logical::Unknown, Logical::True][position])
    }

    /// The explicit attributes that `entity` declares for the first time.
    pub fn own_slots(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        let is_slot =
            |&id: &AttributeId| self[id].origin == id && matches!(self[id].kind, AttributeKind::Explicit { .. });
        self[entity].attributes.iter().copied().filter(is_slot)
    }
}
