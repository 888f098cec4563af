//! A schema's declarations.

use std::sync::Arc;

use crate::{AggregateKind, AttributeId, EntityId, FormulaId, ItemId, Routine, RuleId, TypeId};

coded! {
    /// All of a schema but its code.
    #[derive(Default)]
    struct Declarations {
        name: String,
        /// Instances of entities that are not declared are no fault.
        partial: bool,
        /// Nothing says for certain what files call the schema, so it opens any.
        unnamed: bool,
        /// It will not change, so a new file need not record its layout.
        published: bool,
        /// The tables of a pack whose expressions are the corrected conditions of the rules with known defects.
        corrections: Option<String>,
        /// The items of all enumerations.
        items: Vec<Box<str>>,
        entities: Vec<Entity>,
        attributes: Vec<Attribute>,
        /// The named types, then the unnamed ones that declarations use.
        types: Vec<Type>,
        /// The WHERE rules, then the UNIQUE rules.
        rules: Vec<Rule>,
        /// The parameter types, then the result type, of each function.
        signatures: Vec<Vec<TypeId>>,
        constants: Vec<Box<str>>,
        alphabets: Vec<Alphabet>,
        /// What its earlier editions allow beyond it, as lines that the runtime describes.
        earlier_editions: String,
        /// The entities whose records hold only paperwork. It need not declare them.
        administrative_entities: Vec<Box<str>>,
        /// How many routines there are of each kind.
        routines: [u32; Routine::KINDS],
        interface: Interface,
        xml: Xml,
    }

    record Entity {
        name: Box<str>,
        /// Its name in a Part 21 file.
        keyword: Box<str>,
        /// What TYPEOF calls it.
        type_names: Vec<Box<str>>,
        is_abstract: bool,
        /// Every supertype in Part 21 order, and last the entity itself.
        lineage: Vec<EntityId>,
        attributes: Vec<AttributeId>,
        rules: Vec<RuleId>,
        constraints: Vec<Constraint>,
    }

    /// Which subtypes one instance may be.
    struct Constraint {
        express: String,
        total_over: Vec<EntityId>,
        expression: Option<SubtypeExpr>,
    }

    enum SubtypeExpr {
        Entity(id: EntityId) = "e",
        OneOf(operands: Vec<SubtypeExpr>) = "oneof",
        And(operands: Vec<SubtypeExpr>) = "and",
        AndOr(operands: Vec<SubtypeExpr>) = "andor",
    }

    record Attribute {
        name: Box<str>,
        entity: EntityId,
        /// The first declaration: itself, unless it redeclares.
        origin: AttributeId,
        /// The first attribute of the schema with the same name.
        namesake: AttributeId,
        ty: TypeId,
        kind: AttributeKind,
    }

    #[derive(Copy)]
    enum AttributeKind {
        Explicit { optional: bool } = "explicit",
        Derived(formula: FormulaId) = "derived",
        Inverse(entity: EntityId, attribute: AttributeId) = "inverse",
        /// The inverse of an attribute that the schema's pages do not declare.
        ExternalInverse = "external",
    }

    record Rule {
        /// `Owner.Label`
        name: Box<str>,
        scope: RuleScope,
        express: Arc<str>,
        description: Option<Arc<str>>,
        /// Why it is known to be wrong as published.
        defect: Option<Arc<str>>,
        /// The position of its corrected condition, if the defect does not explain every failure.
        correction: Option<u32>,
        /// Whether it asks for paperwork, and says nothing of the product.
        is_administrative: bool,
    }

    enum RuleScope {
        Entity = "entity",
        Type = "type",
        Global = "global",
        Unique(entity: EntityId, attributes: Vec<AttributeId>) = "unique",
    }

    record Type {
        /// The declared name, or else the type as EXPRESS writes it.
        name: Box<str>,
        /// Empty unless the type is named.
        keyword: Box<str>,
        /// What TYPEOF calls it.
        type_names: Vec<Box<str>>,
        /// Its own WHERE rules.
        rules: Vec<RuleId>,
        form: TypeForm,
    }

    enum TypeForm {
        /// It has the kind and the rules of this named type.
        DefinedOn(ty: TypeId) = "on",
        Own(kind: TypeKind) = "is",
    }

    enum TypeKind {
        Integer = "integer",
        Real = "real",
        Number = "number",
        Boolean = "boolean",
        Logical = "logical",
        String(width: Width) = "string",
        Binary(width: Width) = "binary",
        Entity(id: EntityId) = "entity",
        Aggregate(aggregate: AggregateType) = "aggregate",
        Enumeration(items: Arc<[ItemId]>) = "enumeration",
        Select(select: Arc<Select>) = "select",
        GenericEntity = "generic-entity",
        /// GENERIC, or a name that the schema's pages do not declare.
        Any = "any",
    }

    struct Select {
        /// The select itself, which a renaming of it shares.
        id: TypeId,
        leaves: Vec<Leaf>,
        /// The selects within it that have WHERE rules.
        nested_with_rules: Vec<TypeId>,
        /// Its members as declared; none if `leaves` can stand for them.
        direct: Vec<Leaf>,
    }

    /// An entity or a named type.
    #[derive(Copy)]
    enum Leaf {
        Entity(id: EntityId) = "e",
        Type(id: TypeId) = "t",
    }

    #[derive(Copy)]
    struct Width {
        limit: Bound,
        fixed: bool,
    }

    #[derive(Copy)]
    struct AggregateType {
        kind: AggregateKind,
        low: Bound,
        high: Bound,
        unique: bool,
        optional: bool,
        member: TypeId,
    }

    #[derive(Copy)]
    enum Bound {
        Constant(value: i64) = "=",
        Open = "?",
        Computed(formula: FormulaId) = "computed",
    }

    /// The characters that the strings of a type are limited to, where a standard says so outside its EXPRESS.
    record Alphabet {
        ty: TypeId,
        characters: String,
        /// Those that may stand first.
        first: String,
        reason: String,
    }

    /// What the tables hold and the schema does not have in full. It is empty unless there are imports or errors.
    #[derive(Default)]
    struct Interface {
        /// The entities that an error has left without one of their supertypes.
        incomplete: Vec<EntityId>,
        /// The entities of imported schemas that are not interfaced.
        foreign: Vec<EntityId>,
        /// The entities whose instances may exist only to be referred to.
        dependent: Vec<EntityId>,
        foreign_types: Vec<TypeId>,
        /// The items that an enumeration has only from extensions that are not interfaced.
        foreign_items: Vec<(TypeId, ItemId)>,
        /// Ascending by entity. If there are any, the last attribute belongs to no entity, and stands for the values
        /// that have no known attribute.
        unknown_layouts: Vec<UnknownLayout>,
    }

    /// An entity whose records may have more values than it has slots.
    record UnknownLayout {
        entity: EntityId,
        /// The entities whose declarations would settle it.
        lacking: Vec<EntityId>,
        /// How many of its first slots start a record, and how many of its last end one.
        leading: u32,
        trailing: u32,
    }

    /// The mapping to XML.
    #[derive(Default)]
    struct Xml {
        namespace: String,
        root: String,
        prefix: String,
        /// Parts of the other namespaces that mean this schema.
        marks: Vec<String>,
        read_only: bool,
        /// For each attribute.
        forms: Vec<XmlForm>,
        /// For each named type, whether its wrapper holds text, and not elements.
        is_text: Vec<bool>,
        /// The names that differ in XML, ascending by id.
        entity_names: Vec<(EntityId, String)>,
        type_names: Vec<(TypeId, String)>,
        attribute_names: Vec<(AttributeId, String)>,
    }

    /// How an attribute stands in its instance's element.
    #[derive(Copy, Eq)]
    enum XmlForm {
        /// An XML attribute, with spaces between the members of an aggregate.
        Attribute = "a",
        /// An element that is itself the instance or the binary.
        Single = "s",
        /// One such element for each member of an inverse.
        Repeated = "p",
        /// An element that holds an element for the value or for each member, named after its entity or type.
        Tagged = "t",
        /// An element that holds an element of text for each inner aggregate.
        Rows = "r",
        /// Not at all.
        Omitted = "-",
    }
}

impl Select {
    /// Its members as declared, or its leaves where those stand for them.
    pub fn members(&self) -> &[Leaf] {
        if self.direct.is_empty() { &self.leaves } else { &self.direct }
    }
}

impl AggregateType {
    /// The fewest and the most members that it takes, given the values of its bounds.
    #[inline]
    pub fn sizes(&self, low: Option<i64>, high: Option<i64>) -> (Option<i64>, Option<i64>) {
        match self.kind {
            AggregateKind::Array => {
                low.zip(high).map(|(low, high)| high.saturating_sub(low).saturating_add(1)).map(|it| (it, it)).unzip()
            }
            _ => (low, high),
        }
    }
}

impl Bound {
    /// Its value, if that is the same for every instance.
    #[inline]
    pub fn constant(self) -> Option<i64> {
        if let Self::Constant(value) = self { Some(value) } else { None }
    }
}
