//! How findings are sorted: by how much they matter, and by the kind of constraint.

use std::fmt;

/// How much a [`Finding`](crate::Finding) matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Something irregular was read all the same, or a rule has no verdict.
    Warning,
    /// The model is invalid.
    Error,
}

impl Severity {
    /// That of something forbidden whose meaning is clear.
    pub(crate) fn of_illegal(strict: bool) -> Self {
        if strict { Self::Error } else { Self::Warning }
    }
}

/// The kind of constraint that a [`Finding`](crate::Finding) is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// The file's form.
    Syntax,
    /// The HEADER section.
    Header,
    /// An unknown or abstract entity, an illegal combination, or an instance name defined twice.
    Entity,
    /// The count, presence, type, bounds, width or repeated members of values.
    Attribute,
    /// A reference to nothing or to the wrong entity.
    Reference,
    /// An inverse attribute's cardinality.
    Inverse,
    /// A UNIQUE rule.
    Unique,
    /// An entity's or a defined type's rule that is FALSE.
    Where,
    /// A global rule that is FALSE.
    Global,
    /// A rule stopped by a cycle, a limit or unusable data.
    NotEvaluated,
    /// A property set or a quantity set that departs from its definition.
    Property,
    /// A concept of a model view.
    Concept,
    /// A specification of an Information Delivery Specification.
    Ids,
    /// Something that a migration lost, left without a value, broke or rewrote.
    Migration,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Error { "error" } else { "warning" })
    }
}

impl fmt::Display for FindingKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Syntax => "syntax",
            Self::Header => "header",
            Self::Entity => "entity",
            Self::Attribute => "attribute",
            Self::Reference => "reference",
            Self::Inverse => "inverse",
            Self::Unique => "unique",
            Self::Where => "where",
            Self::Global => "global",
            Self::NotEvaluated => "not-evaluated",
            Self::Property => "property",
            Self::Concept => "concept",
            Self::Ids => "ids",
            Self::Migration => "migration",
        })
    }
}
