//! Schemas, entities, attributes, algorithms and rules.

use super::{
    AlgorithmId, Arena, AttributeId, Documentation, EntityId, Expr, FormulaId, GlobalRuleId, Id, RuleId, SchemaId,
    Statement, Type, TypeId,
};
use crate::Span;

/// A SCHEMA.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Schema {
    /// The name as declared.
    pub name: String,
    /// Its description.
    pub documentation: Documentation,
    /// Its name in the source.
    pub span: Span,
}

/// An ENTITY.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entity {
    /// The name as declared.
    pub name: String,
    /// The name in exchange files, in upper case: the root schema's name for it, if it has one.
    pub exchange_name: String,
    /// Its names in TYPEOF, as upper-case `SCHEMA.NAME`: the declaring schema's, then each importer's.
    pub qualified_names: Vec<String>,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// Whether it, or a SUBTYPE_CONSTRAINT for it, says ABSTRACT.
    pub is_abstract: bool,
    /// Whether pages name it as a supertype and do not declare it, so that its attributes are unknown.
    pub external: bool,
    /// Direct supertypes, as declared.
    pub supertypes: Vec<EntityId>,
    /// Direct subtypes, in source order.
    pub subtypes: Vec<EntityId>,
    /// Every supertype once, in the order that their attributes have in Part 21, and last the entity itself.
    pub lineage: Vec<EntityId>,
    /// Its own declarations, in source order: explicit, derived and inverse, redeclarations included.
    pub attributes: Vec<AttributeId>,
    /// The values of an instance, inherited ones included, in Part 21 order.
    pub slots: Vec<Slot>,
    /// Set where nothing gives all that the entity inherits. A record may then have more values than `slots`.
    pub unknown_layout: Option<UnknownLayout>,
    /// Derived attributes that take no slot, inherited ones included, each as last redeclared.
    pub derived: Vec<AttributeId>,
    /// Inverse attributes, inherited ones included, each as last redeclared.
    pub inverses: Vec<AttributeId>,
    /// Its own UNIQUE rules.
    pub unique_rules: Vec<UniqueRule>,
    /// Its own WHERE rules.
    pub rules: Vec<RuleId>,
    /// Its SUPERTYPE OF clause and the SUBTYPE_CONSTRAINTs for it.
    pub constraints: Vec<SubtypeConstraint>,
    /// Its description.
    pub documentation: Documentation,
    /// The whole declaration.
    pub span: Span,
}

/// What can still be said of a record whose inherited attributes are not all known.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownLayout {
    /// The entities whose declarations are lacking: supertypes, and the entity itself if it is only named.
    pub lacking: Vec<EntityId>,
    /// How many of the first [`Entity::slots`] start the record.
    pub leading: usize,
    /// How many of the last ones end it. The positions of those in between cannot be told.
    pub trailing: usize,
}

/// One position of an instance in Part 21.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Slot {
    /// The explicit attribute that made the position.
    pub origin: AttributeId,
    /// The declaration in force: `origin` or its last redeclaration. A derived one means `*`.
    pub current: AttributeId,
}

/// The declaration or redeclaration of an attribute.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Attribute {
    /// The name as declared; after RENAMED, the new one.
    pub name: String,
    /// The entity that holds this declaration.
    pub entity: EntityId,
    /// For a redeclaration, the first declaration, however many lie between.
    pub redeclares: Option<AttributeId>,
    /// The type. An inverse attribute's is an entity, or a SET or BAG of one.
    pub ty: Type,
    /// Where its value comes from.
    pub kind: AttributeKind,
    /// Its description.
    pub documentation: Documentation,
    /// The whole declaration.
    pub span: Span,
}

/// Where an attribute's value comes from.
#[derive(Clone, Debug)]
pub enum AttributeKind {
    /// The file.
    Explicit {
        /// `OPTIONAL`
        optional: bool,
    },
    /// An expression.
    Derived(FormulaId),
    /// The instances that refer to this one.
    Inverse {
        /// What they are.
        entity: EntityId,
        /// The first declaration of the attribute that refers.
        attribute: AttributeId,
    },
    /// An inverse whose entity the pages do not declare.
    ExternalInverse {
        /// The entity's name.
        entity: String,
        /// The name of the attribute that refers.
        attribute: String,
    },
}

/// A UNIQUE rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UniqueRule {
    /// The label as declared, or else the rule's position in the clause, from 1.
    pub label: String,
    /// The first declarations of the attributes that are unique together.
    pub attributes: Vec<AttributeId>,
    /// Its description.
    pub documentation: Documentation,
    /// The whole rule.
    pub span: Span,
}

/// Which subtypes an instance may combine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SubtypeConstraint {
    /// The SUBTYPE_CONSTRAINT's name; none for a SUPERTYPE OF clause.
    pub name: Option<String>,
    /// The combinations allowed.
    pub expression: Option<SubtypeExpr>,
    /// Unless empty, an instance must be at least one of these.
    pub total_over: Vec<EntityId>,
    /// The clause or the declaration.
    pub span: Span,
}

/// A supertype expression.
#[derive(Clone, Debug, PartialEq)]
pub enum SubtypeExpr {
    /// A subtype.
    Entity(EntityId),
    /// `ONEOF`
    OneOf(Vec<SubtypeExpr>),
    /// `AND`
    And(Vec<SubtypeExpr>),
    /// `ANDOR`
    AndOr(Vec<SubtypeExpr>),
}

/// One WHERE rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rule {
    /// The label as declared, or else the rule's position in the clause, from 1.
    pub label: String,
    /// The declaration that holds it.
    pub owner: RuleOwner,
    /// What must not be FALSE.
    pub condition: Expr,
    /// Its QUERY variables. Empty in a global rule, whose [`Body`] holds them.
    pub variables: Arena<Variable>,
    /// Why the rule is known to be wrong, from [`Ir::note_defect`](super::Ir::note_defect).
    pub defect: Option<String>,
    /// Its description.
    pub documentation: Documentation,
    /// The whole rule, with its label.
    pub span: Span,
}

/// The declaration that holds a WHERE rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RuleOwner {
    /// An entity.
    Entity(EntityId),
    /// A named type.
    Type(TypeId),
    /// A global rule.
    Global(GlobalRuleId),
}

/// An expression outside any algorithm.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formula {
    /// The expression.
    pub value: Expr,
    /// Its QUERY variables.
    pub variables: Arena<Variable>,
}

/// A constant of a schema.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Constant {
    /// The name as declared.
    pub name: String,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// The declared type.
    pub ty: Type,
    /// The value.
    pub formula: Formula,
    /// Its description.
    pub documentation: Documentation,
    /// The whole declaration.
    pub span: Span,
}

/// A FUNCTION or a PROCEDURE.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Algorithm {
    /// The name as declared.
    pub name: String,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// The declaration that it is nested in.
    pub parent: Option<Parent>,
    /// How many of the body's variables, from the first, are parameters. The variables that a nested
    /// algorithm takes from around it follow the declared parameters, and every call passes them.
    pub parameter_count: usize,
    /// A function's result; none for a procedure.
    pub result: Option<Type>,
    /// What it does.
    pub body: Body,
    /// Its description.
    pub documentation: Documentation,
    /// The whole declaration.
    pub span: Span,
}

/// What an algorithm is nested in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parent {
    /// A function or a procedure.
    Algorithm(AlgorithmId),
    /// A global rule.
    Rule(GlobalRuleId),
}

/// A RULE.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct GlobalRule {
    /// The name as declared.
    pub name: String,
    /// The schema that declares it.
    pub schema: SchemaId,
    /// The entities after FOR.
    pub entities: Vec<EntityId>,
    /// What runs before each of `rules`.
    pub body: Body,
    /// Its WHERE rules.
    pub rules: Vec<RuleId>,
    /// Its description.
    pub documentation: Documentation,
    /// The whole declaration.
    pub span: Span,
}

/// Variables and statements.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Body {
    /// Parameters first, then every other variable.
    pub variables: Arena<Variable>,
    /// Assignments of the initial values, then the statements as written.
    pub statements: Vec<Statement>,
}

/// Identifies a variable in its [`Body`], [`Formula`] or [`Rule`].
pub type VariableId = Id<Variable>;

/// A parameter or a variable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// The name as declared. Two variables of one body may share it.
    pub name: String,
    /// The type.
    pub ty: Type,
    /// What binds it.
    pub kind: VariableKind,
}

impl Variable {
    /// A variable that the planner adds, which an expression binds.
    #[doc(hidden)]
    pub fn bound(name: &str, ty: Type) -> Self {
        Self { name: name.to_owned(), ty, kind: VariableKind::Query }
    }
}

/// What binds a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    /// A parameter passed by value.
    Parameter,
    /// A procedure's VAR parameter.
    VarParameter,
    /// A local variable or constant, which starts as `?`.
    Local,
    /// The counter of a REPEAT.
    Counter,
    /// The variable of a QUERY.
    Query,
}
