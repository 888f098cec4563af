//! A schema's declarations, by index.

use std::any::Any;
use std::sync::OnceLock;

use express_tables::declarations::{
    Alphabet, Attribute, AttributeKind, Constraint, Rule, RuleScope, UnknownLayout, Xml,
};
use express_tables::{AttributeId, EntityId, ItemId, RuleId, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Shape;
use super::pack::Added;
use super::routines::Routines;
use super::types::Type;
use crate::{FindingKind, Logical};

macro_rules! index {
    ($($id:ident in $field:ident: $item:ty,)*) => {$(
        impl std::ops::Index<$id> for Tables {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0 as usize]
            }
        }
    )*};
}

index! {
    EntityId in entities: Entity,
    AttributeId in attributes: Attribute,
    TypeId in types: Type,
    RuleId in rules: Rule,
    ItemId in items: Box<str>,
}

pub(crate) struct Tables {
    pub name: String,
    /// Instances of entities that are not declared are no fault.
    pub partial: bool,
    /// Nothing says for certain what files call the schema, so it opens any.
    pub unnamed: bool,
    pub published: bool,
    /// The tables of the rules' corrected conditions. An interpreter compiles them when a rule with one is first broken.
    pub corrections: OnceLock<Corrections>,
    #[cfg_attr(not(feature = "xml"), expect(dead_code))]
    pub xml: Xml,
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
    pub earlier_editions: String,
    pub administrative_entities: Vec<Box<str>>,
    pub routines: Routines,
    /// What other crates have asked for by name, each in the place of its `reflect::Lookup`.
    pub looked_up: [OnceLock<Ids>; 1024],
    /// Native code, of a type that only the evaluator knows.
    pub native: Option<Box<dyn Any + Send + Sync>>,
    pub added: Added,
}

/// An entity, and its attribute if it has that.
pub type Ids = Option<(EntityId, Option<AttributeId>)>;

/// [The tables' interface](express_tables::declarations::Interface), as sets.
#[derive(Clone)]
pub(crate) struct Interface {
    pub incomplete: FxHashSet<EntityId>,
    pub foreign: FxHashSet<EntityId>,
    pub dependent: FxHashSet<EntityId>,
    pub foreign_types: FxHashSet<TypeId>,
    pub foreign_items: FxHashSet<(TypeId, ItemId)>,
    pub unknown_layouts: Vec<UnknownLayout>,
}

/// How deep aggregates and typed values may nest in one value.
pub(crate) const NESTING_LIMIT: usize = 128;

/// The first of [`Tables::type_names`].
pub(crate) const SIMPLE_TYPE_NAMES: [&str; 11] =
    ["INTEGER", "REAL", "NUMBER", "BOOLEAN", "LOGICAL", "STRING", "BINARY", "ARRAY", "LIST", "SET", "BAG"];

#[derive(Clone)]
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

pub(crate) fn finding_kind(rule: &Rule) -> FindingKind {
    match rule.scope {
        RuleScope::Entity | RuleScope::Type => FindingKind::Where,
        RuleScope::Global => FindingKind::Global,
        RuleScope::Unique(..) => FindingKind::Unique,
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

pub(crate) type Corrections = std::sync::LazyLock<Option<String>, Box<dyn FnOnce() -> Option<String> + Send>>;
