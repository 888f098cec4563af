//! The Rust type that holds each EXPRESS type in generated logic.

use express_parser::ir::*;

/// Aggregates nested deeper have members of any type. A type may hold itself, so this must end somewhere.
const LEVELS: u32 = 3;

/// `bool`, or one of the types of the runtime's `native` module.
#[derive(Clone, PartialEq)]
pub(super) enum Repr {
    Bool,
    Truth,
    Integer,
    Real,
    Text,
    Item,
    Entity,
    List(Box<Repr>),
    Any,
}

impl Repr {
    pub fn of(ir: &Ir, ty: &Type) -> Self {
        Self::within(ir, ty, 0)
    }

    fn within(ir: &Ir, ty: &Type, level: u32) -> Self {
        let is_entity = |ty: &Type| matches!(ir.resolve(ty), Type::Entity(_) | Type::GenericEntity);
        match ir.resolve(ty) {
            Type::Integer => Self::Integer,
            Type::Real | Type::Number => Self::Real,
            Type::Boolean | Type::Logical => Self::Truth,
            Type::String(_) => Self::Text,
            Type::Entity(_) | Type::GenericEntity => Self::Entity,
            Type::Aggregate(aggregate) if level < LEVELS => Self::within(ir, &aggregate.member, level + 1).list(),
            Type::Named(id) => match &ir[*id].kind {
                NamedKind::Enumeration(_) => Self::Item,
                NamedKind::Select(select) if select.leaves.iter().all(|&leaf| is_entity(&leaf.into())) => Self::Entity,
                _ => Self::Any,
            },
            _ => Self::Any,
        }
    }

    pub fn list(self) -> Self {
        Self::List(Box::new(self))
    }

    pub fn member(&self) -> Option<&Self> {
        if let Self::List(member) = self { Some(member) } else { None }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer | Self::Real)
    }

    /// The narrowest type that holds the values of both.
    pub fn common(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Bool | Self::Truth, Self::Bool | Self::Truth) => Self::Truth,
            _ if self == other => self.clone(),
            _ if self.is_number() && other.is_number() => Self::Real,
            (Self::List(a), Self::List(b)) => a.common(b).list(),
            _ => Self::Any,
        }
    }

    /// The type's name, with this lifetime, which may be empty.
    pub fn name(&self, lifetime: &str) -> String {
        self.name_in("", lifetime)
    }

    /// The same, with `path` before each type that the runtime declares.
    pub fn name_in(&self, path: &str, lifetime: &str) -> String {
        let borrowing = |name: &str| if lifetime.is_empty() { name.to_owned() } else { format!("{name}<{lifetime}>") };
        let name = match self {
            Self::Bool => return "bool".to_owned(),
            Self::Truth => "Truth".to_owned(),
            Self::Integer => "Integer".to_owned(),
            Self::Real => "Real".to_owned(),
            Self::Item => "Item".to_owned(),
            Self::Text => borrowing("Text"),
            Self::Entity => borrowing("Entity"),
            Self::Any => borrowing("Any"),
            Self::List(member) if lifetime.is_empty() => format!("List<{}>", member.name_in(path, "")),
            Self::List(member) => format!("List<{lifetime}, {}>", member.name_in(path, lifetime)),
        };
        format!("{path}{name}")
    }
}
