//! Schemas as written, before any name is resolved.

mod algorithms;
mod expressions;
mod map;
mod outline;

pub(crate) use self::map::{Map, MapCondition, SchemaMap};
pub(crate) use algorithms::*;
pub(crate) use expressions::*;
pub(crate) use outline::Outline;

use compact_str::CompactString;

use crate::Span;
use crate::caseless::Caseless;
use crate::ir::{AggregateKind, Documentation};
use crate::source::FileId;

/// A name where it is written.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// Most names are short enough to need no allocation.
    pub text: CompactString,
    pub span: Span,
}

impl Name {
    pub fn key(&self) -> Caseless<'_> {
        Caseless(&self.text)
    }

    /// Whether this is `other` in any letter case.
    pub fn is(&self, other: &str) -> bool {
        self.text.eq_ignore_ascii_case(other)
    }
}

impl std::fmt::Display for Name {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text)
    }
}

/// What one file or page declares.
#[derive(Clone, Debug, Default)]
pub(crate) struct File {
    pub id: FileId,
    pub schemas: Vec<Schema>,
    /// What stands outside any SCHEMA.
    pub bare: SchemaBody,
}

#[derive(Clone, Debug)]
pub(crate) struct Schema {
    pub name: Name,
    pub body: SchemaBody,
    /// Whether undeclared names are external instead of errors, as for pages with no base.
    pub open: bool,
    /// See [`Ir::named_after`](crate::ir::Ir::named_after).
    pub named_after: Option<String>,
    pub documentation: Documentation,
}

impl Schema {
    pub fn new(name: Name, body: SchemaBody) -> Self {
        Self { name, body, open: false, named_after: None, documentation: Documentation::default() }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SchemaBody {
    pub interfaces: Vec<Interface>,
    pub declarations: Vec<Declaration>,
    /// The names in declarations that have a syntax error. To call them undefined would be noise.
    pub unparsed: Vec<String>,
    /// Whether one of those declarations may be an entity.
    pub lacks_entity: bool,
    /// Whether a remark is tagged `expressc.partial`.
    pub partial: bool,
}

impl SchemaBody {
    pub fn is_empty(&self) -> bool {
        self.interfaces.is_empty() && self.declarations.is_empty()
    }
}

/// `USE FROM` or `REFERENCE FROM`.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    pub is_use: bool,
    pub schema: Name,
    /// Each name with its `AS` name. Empty for the whole schema.
    pub items: Vec<(Name, Option<Name>)>,
}

#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    pub name: Name,
    pub kind: DeclarationKind,
    pub documentation: Documentation,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum DeclarationKind {
    Constant(Type, Expr),
    Type(TypeDeclaration),
    Entity(Entity),
    /// A FUNCTION or a PROCEDURE.
    Algorithm(Algorithm),
    Rule(GlobalRule),
    /// The entity after FOR, and what is said of it.
    SubtypeConstraint(Name, SubtypeConstraint),
}

#[derive(Clone, Debug)]
pub(crate) struct TypeDeclaration {
    pub underlying: Underlying,
    pub rules: Vec<DomainRule>,
}

#[derive(Clone, Debug)]
pub(crate) enum Underlying {
    Defined(Type),
    Enumeration(Choices),
    Select(Choices),
}

/// The items of an ENUMERATION or the members of a SELECT.
#[derive(Clone, Debug, Default)]
pub(crate) struct Choices {
    pub extensible: bool,
    pub generic_entity: bool,
    pub based_on: Option<Name>,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub name: Name,
    pub documentation: Documentation,
}

#[derive(Clone, Debug)]
pub(crate) struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum TypeKind {
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Option<Box<Width>>),
    Binary(Option<Box<Width>>),
    Named(Name),
    Aggregate(Box<AggregateType>),
    /// `GENERIC`, with its label.
    Generic(Option<Name>),
    /// `GENERIC_ENTITY`, with its label.
    GenericEntity(Option<Name>),
}

#[derive(Clone, Debug)]
pub(crate) struct Width {
    pub limit: Expr,
    pub fixed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct AggregateType {
    pub kind: AggregateKind,
    /// The label of `AGGREGATE : label`.
    pub label: Option<Name>,
    pub bounds: Option<[Expr; 2]>,
    pub optional: bool,
    pub unique: bool,
    pub member: Type,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Entity {
    /// ABSTRACT and SUPERTYPE OF.
    pub constraint: SubtypeConstraint,
    pub supertypes: Vec<Name>,
    /// Explicit, derived and inverse attributes, in source order.
    pub attributes: Vec<Attribute>,
    pub unique_rules: Vec<UniqueRule>,
    pub rules: Vec<DomainRule>,
    /// Whether it was written from a page's table, and has attributes that the table does not give.
    pub has_unlisted: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct SubtypeConstraint {
    pub is_abstract: bool,
    pub total_over: Vec<Name>,
    pub expression: Option<SupertypeExpr>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum SupertypeExpr {
    Entity(Name),
    OneOf(Vec<SupertypeExpr>),
    And(Vec<SupertypeExpr>),
    AndOr(Vec<SupertypeExpr>),
}

#[derive(Clone, Debug)]
pub(crate) struct Attribute {
    /// After RENAMED, the new name.
    pub name: Name,
    /// `SELF\entity.attribute`
    pub redeclares: Option<AttributePath>,
    pub ty: Type,
    pub kind: AttributeKind,
    pub documentation: Documentation,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum AttributeKind {
    Explicit {
        optional: bool,
    },
    Derived(Expr),
    /// What follows FOR.
    Inverse(AttributePath),
}

/// An attribute's name, with the entity to look in if one is written.
#[derive(Clone, Debug)]
pub(crate) struct AttributePath {
    pub entity: Option<Name>,
    pub attribute: Name,
}

#[derive(Clone, Debug)]
pub(crate) struct UniqueRule {
    pub label: Option<Name>,
    pub attributes: Vec<AttributePath>,
    pub documentation: Documentation,
    pub span: Span,
}

/// One rule of a WHERE clause.
#[derive(Clone, Debug)]
pub(crate) struct DomainRule {
    pub label: Option<Name>,
    pub condition: Expr,
    pub documentation: Documentation,
    pub span: Span,
}
