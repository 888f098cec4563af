//! The resolved, typed form of a schema. Back ends read it and look up no name.
//!
//! Declarations and types are stable API. Expressions and statements are hidden and are not: their forms change with
//! the optimisations, and the code generator and the interpreter are released with them.

mod addition;
mod arena;
mod corrections;
mod declarations;
mod documentation;
mod expressions;
#[doc(hidden)]
pub mod links;
#[doc(hidden)]
pub mod merge;
mod operands;
mod queries;
mod statements;
mod types;
#[doc(hidden)]
pub mod walk;
#[doc(hidden)]
pub mod xml;

use std::sync::Arc;

#[doc(hidden)]
pub use addition::{Addition, Counts};
pub use arena::{Arena, Id};
pub use declarations::*;
pub use documentation::*;
#[doc(hidden)]
pub use expressions::*;
pub(crate) use links::{Mention, Need};
#[doc(hidden)]
pub use statements::*;
pub use types::*;

use crate::{Sources, Span};

/// A schema and all the schemas that it imports. It is free of errors, or else goes [as far as it can](crate::Compiler::keep_going).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Ir {
    /// The schema that was asked for, then the ones that it imports.
    pub schemas: Arena<Schema>,
    /// Entities, in source order.
    pub entities: Arena<Entity>,
    /// Attribute declarations of every kind, redeclarations included.
    pub attributes: Arena<Attribute>,
    /// Defined types, enumerations, selects and external names.
    pub types: Arena<NamedType>,
    /// Functions and procedures, nested ones included.
    pub algorithms: Arena<Algorithm>,
    /// Constants of schemas. Those of algorithms are initialised variables.
    pub constants: Arena<Constant>,
    /// RULE declarations.
    pub global_rules: Arena<GlobalRule>,
    /// The WHERE clauses of entities, types and global rules.
    pub rules: Arena<Rule>,
    /// Derived attributes' expressions, and bounds and widths that are not constant.
    pub formulas: Arena<Formula>,
    /// Enumeration items in upper case, each spelling once however many types list it.
    pub items: Arena<Item>,
    /// Whether the schema describes only part of a model, so that unknown instances are no fault.
    pub partial: bool,
    /// Set where no `SCHEMA` line and no user has named the schema: the name that its folder or first file gives it.
    #[doc(hidden)]
    pub named_after: Option<String>,
    /// Whether it is a published schema, which will not change, so that a new file need not record its layout.
    #[doc(hidden)]
    pub published: bool,
    /// Where its XML departs from the default mapping.
    #[doc(hidden)]
    pub xml: xml::Configuration,
    /// The string types that are limited to some characters, from [`Ir::note_alphabet`].
    #[doc(hidden)]
    pub alphabets: Vec<(TypeId, [String; 3])>,
    /// The rules from [`note_administrative`](Self::note_administrative).
    #[doc(hidden)]
    pub administrative: Vec<RuleId>,
    /// The entities from the same, which the schema need not declare.
    #[doc(hidden)]
    pub administrative_entities: &'static [&'static str],
    /// The conditions from [`note_correction`](Self::note_correction), as EXPRESS.
    #[doc(hidden)]
    pub corrections: Vec<(RuleId, String)>,
    /// From [`Ir::note_earlier_editions`].
    #[doc(hidden)]
    pub earlier_editions: &'static str,
    /// What needs what, and what is interfaced.
    #[doc(hidden)]
    pub links: links::Links,
    /// What packs and expressions have added, in the result of [`Beside::compile`](crate::Beside::compile).
    #[doc(hidden)]
    pub addition: Option<Addition>,
    /// The files that spans point into.
    pub sources: Arc<Sources>,
}

macro_rules! index_by {
    ($($alias:ident: $item:ident in $field:ident,)*) => {$(
        #[doc = concat!("Identifies one of [`Ir::", stringify!($field), "`].")]
        pub type $alias = Id<$item>;

        impl std::ops::Index<$alias> for Ir {
            type Output = $item;

            fn index(&self, id: $alias) -> &$item {
                &self.$field[id]
            }
        }
    )*};
}

index_by! {
    SchemaId: Schema in schemas,
    EntityId: Entity in entities,
    AttributeId: Attribute in attributes,
    TypeId: NamedType in types,
    AlgorithmId: Algorithm in algorithms,
    ConstantId: Constant in constants,
    GlobalRuleId: GlobalRule in global_rules,
    RuleId: Rule in rules,
    FormulaId: Formula in formulas,
    ItemId: Item in items,
}

impl Ir {
    /// The schema that was asked for.
    pub fn root(&self) -> &Schema {
        &self.schemas[Id::new(0)]
    }

    /// The EXPRESS text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    /// The entity of this name, in any letter case.
    pub fn entity_named(&self, name: &str) -> Option<EntityId> {
        self.entities.iter().find(|(_, entity)| entity.name.eq_ignore_ascii_case(name)).map(|(id, _)| id)
    }

    /// A rule's name in findings: `Owner.Label`.
    pub fn rule_name(&self, id: RuleId) -> String {
        let owner = match self[id].owner {
            RuleOwner::Entity(entity) => &self[entity].name,
            RuleOwner::Type(ty) => &self[ty].name,
            RuleOwner::Global(rule) => &self[rule].name,
        };
        format!("{owner}.{}", self[id].label)
    }

    /// Records that the rule `Owner.Label` is known to be wrong, so that its findings say so.
    /// Returns whether there is such a rule.
    pub fn note_defect(&mut self, rule: &str, note: &str) -> bool {
        self.note_correction(rule, note, &[]);
        self.rule_called(rule).is_some()
    }

    /// Marks the global rules of these names, where there are any, as asking for paperwork, and these entities as
    /// holding it. Their findings say so.
    #[doc(hidden)]
    pub fn note_administrative(&mut self, names: &[&str], entities: &'static [&'static str]) {
        self.administrative_entities = entities;
        let named =
            self.global_rules.values().filter(|it| names.iter().any(|name| name.eq_ignore_ascii_case(&it.name)));
        self.administrative = named.flat_map(|it| it.rules.iter().copied()).collect();
    }

    /// Records what the earlier editions allow, if the text's first line is `schema` and this schema's name.
    #[doc(hidden)]
    pub fn note_earlier_editions(&mut self, text: &'static str) {
        let named = text.strip_prefix("schema ").and_then(|rest| rest.split_once('\n'));
        if let Some((_, lines)) = named.filter(|(name, _)| name.eq_ignore_ascii_case(&self.root().name)) {
            self.earlier_editions = lines;
        }
    }

    /// Limits the strings of the type of this name, if there is one, to some characters and fewer first ones, for a
    /// reason that findings give.
    #[doc(hidden)]
    pub fn note_alphabet(&mut self, [ty, characters, first, reason]: [&str; 4]) {
        let found = self.types.iter().find(|(_, named)| named.name.eq_ignore_ascii_case(ty)).map(|(id, _)| id);
        self.alphabets.retain(|(id, _)| Some(*id) != found);
        self.alphabets.extend(found.map(|id| (id, [characters, first, reason].map(str::to_owned))));
    }
}
