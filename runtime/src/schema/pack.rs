//! A rule pack's tables, joined with those of its schema.

use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

use express_tables::addition::{Addition, Outline};
use express_tables::declarations::{TypeForm, Xml};
use rustc_hash::FxHashSet;

use super::routines::{CodeOnDemand, Routines};
use super::*;

const SAME_SCHEMA: &str = "the schema that the pack was compiled beside";

type NativeCode = Option<Box<dyn Any + Send + Sync>>;

/// Rules that were compiled beside a schema, for [`ValidateOptions::rules`](crate::ValidateOptions::rules). Clones
/// share everything.
#[derive(Clone)]
pub struct Pack {
    schema: Schema,
    /// The schema's tables, and the pack's after them. The entities are the schema's, unchanged, so that a model's
    /// shapes serve both.
    pub(crate) tables: Arc<Tables>,
}

/// What the tables of a pack know beyond their lists. It is empty in those of a schema.
#[derive(Default)]
pub(crate) struct Added {
    /// The rules from this one on are the pack's.
    pub first_rule: u32,
    attributes: Vec<AttributeId>,
    /// The WHERE rules of entities.
    pub entity_rules: Vec<(EntityId, RuleId)>,
    pub warnings: FxHashSet<RuleId>,
    /// Each with the entity of its SELF.
    pub expressions: Vec<(FormulaId, Option<EntityId>)>,
}

impl Pack {
    /// Joins the compiler's tables of a pack with their schema.
    ///
    /// # Panics
    /// If the tables are not from a compiler of this [`VERSION`], or were made for another schema.
    #[doc(hidden)]
    pub fn from_tables(schema: &Schema, tables: impl Into<Cow<'static, str>>) -> Self {
        Self::read(schema, tables.into(), None).expect(SAME_SCHEMA)
    }

    /// The same from values, and a function that gives an added routine's code when it is first needed.
    #[doc(hidden)]
    pub fn with_code_on_demand(schema: &Schema, addition: Addition, code: CodeOnDemand) -> Self {
        Self::link(schema, addition, code, None).expect(SAME_SCHEMA)
    }

    /// None if the tables were made for another schema.
    pub(crate) fn read(schema: &Schema, tables: Cow<'static, str>, native: NativeCode) -> Option<Self> {
        let (addition, code) = express_tables::read_addition(tables).expect("tables from a matching compiler");
        Self::link(schema, addition, Box::new(move |routine| code.forms(routine)), native)
    }

    fn link(schema: &Schema, addition: Addition, code: CodeOnDemand, native: NativeCode) -> Option<Self> {
        schema.0.has_outline(&addition.schema).then(|| {
            let routines = Routines::after(schema.clone(), addition.routines, code);
            let mut tables = Tables { routines, native, ..schema.0.copy() };
            tables.add(addition);
            Self { schema: schema.clone(), tables: Arc::new(tables) }
        })
    }

    /// The schema that it was compiled beside.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// Its WHERE, UNIQUE and global rules, without the schema's.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = RuleInfo<'_>> {
        self.tables.rules[self.tables.added.first_rule as usize..].iter().map(RuleInfo)
    }

    /// Why it cannot run on a model of `schema`, unless that numbers its declarations as the pack's own does.
    pub(crate) fn misfit(&self, schema: &Schema) -> Option<String> {
        let (own, other) = (&*self.schema.0, &*schema.0);
        let which = if own.name == other.name { "another version of " } else { "" };
        (!own.is_numbered_like(other))
            .then(|| format!("it was compiled for {which}{}, and the model is of {}", own.name, other.name))
    }
}

impl fmt::Debug for Pack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pack").field("schema", &self.schema.name()).field("rules", &self.rules().len()).finish()
    }
}

impl Tables {
    fn has_outline(&self, outline: &Outline) -> bool {
        let types = self.types.iter().take(outline.named_types as usize).map(|it| &*it.name);
        let items = self.items.iter().take(outline.items as usize).map(|it| &**it);
        let entities = self.entities.iter().map(|it| &*it.name);
        let names = entities.chain(self.attributes.iter().map(|it| &*it.name)).chain(types).chain(items);
        (&self.name, self.routines.counts(), Outline::digest(names))
            == (&outline.name, outline.routines, outline.digest)
    }

    /// Whether the ids of the one's declarations mean the same in the other.
    pub fn is_numbered_like(&self, other: &Self) -> bool {
        let same_entity = |(a, b): (&Entity, &Entity)| a.name == b.name && a.lineage == b.lineage;
        let same_type = |(a, b): (&Type, &Type)| a.name == b.name && a.kind == b.kind;
        std::ptr::eq(self, other)
            || (self.entities.len(), self.types.len()) == (other.entities.len(), other.types.len())
                && (&self.attributes, &self.items) == (&other.attributes, &other.items)
                && self.entities.iter().zip(&other.entities).all(same_entity)
                && self.types.iter().zip(&other.types).all(same_type)
    }

    /// What evaluation needs of the declarations, without any code.
    fn copy(&self) -> Self {
        Self {
            name: self.name.clone(),
            partial: self.partial,
            unnamed: self.unnamed,
            published: self.published,
            corrections: OnceLock::new(),
            xml: Xml::default(),
            entities: self.entities.clone(),
            attributes: self.attributes.clone(),
            types: self.types.clone(),
            rules: self.rules.clone(),
            signatures: Vec::new(),
            items: self.items.clone(),
            logical_items: self.logical_items,
            entity_keywords: self.entity_keywords.clone(),
            type_keywords: self.type_keywords.clone(),
            item_keywords: self.item_keywords.clone(),
            type_names: self.type_names.clone(),
            simple_shapes: self.entities.iter().map(|_| OnceLock::new()).collect(),
            interface: self.interface.clone(),
            select_keywords: self.select_keywords.clone(),
            constants: self.constants.clone(),
            alphabets: Vec::new(),
            earlier_editions: String::new(),
            administrative_entities: Vec::new(),
            routines: Routines::new(Default::default(), Box::new(|_| None)),
            looked_up: [const { OnceLock::new() }; _],
            native: None,
            added: Added::default(),
        }
    }

    fn add(&mut self, addition: Addition) {
        let (named, known) = (addition.schema.named_types, self.types.len() as u32);
        let placed = |ty: TypeId| if ty.0 < named { ty } else { TypeId(ty.0 - named + known) };
        for ty in addition.types {
            let TypeForm::Own(mut kind) = ty.form else { unreachable!("only a named type is defined on another") };
            if let TypeKind::Aggregate(aggregate) = &mut kind {
                aggregate.member = placed(aggregate.member);
            }
            let (chain, rules, selects) = Default::default();
            let (name, keyword) = (ty.name, ty.keyword);
            // No value of it is ever loaded from a file, which alone asks for computed bounds.
            self.types.push(Type {
                name,
                keyword,
                type_names: 0..0,
                kind,
                chain,
                rules,
                selects,
                computed_bounds: false,
                load: super::Load::Other,
                members: None,
            });
        }
        for mut attribute in addition.attributes {
            attribute.ty = placed(attribute.ty);
            self.added.attributes.push(AttributeId(self.attributes.len() as u32));
            self.attributes.push(attribute);
        }
        self.added.first_rule = addition.schema.routines[0];
        self.rules.truncate(self.added.first_rule as usize);
        for added in addition.rules {
            let id = RuleId(self.rules.len() as u32);
            self.added.entity_rules.extend(added.entity.map(|entity| (entity, id)));
            self.added.warnings.extend(added.is_warning.then_some(id));
            self.rules.push(added.rule);
        }
        self.constants.extend(addition.constants);
        self.added.expressions = addition.expressions;
    }

    /// Where an instance gets an attribute's value, be it the schema's or a pack's.
    pub fn access(&self, shape: &Shape, attribute: AttributeId) -> Option<Access> {
        shape.access(attribute).or_else(|| {
            self.added.attributes.first().filter(|&&first| attribute >= first)?;
            let added = self.attributes.get(attribute.0 as usize).filter(|it| shape.is(it.entity))?;
            if let AttributeKind::Derived(formula) = added.kind { Some(Access::Derived(formula)) } else { None }
        })
    }

    /// The attribute that a pack gives such an instance under the name of `like`.
    pub(super) fn added_namesake(&self, shape: &Shape, like: AttributeId) -> Option<AttributeId> {
        let is_it = |&id: &AttributeId| self[id].namesake == self[like].namesake && shape.is(self[id].entity);
        self.added.attributes.iter().copied().find(is_it)
    }
}
