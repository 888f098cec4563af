//! Types as they are written in attributes, variables and TYPE declarations.

use std::sync::Arc;

use super::Context;
use super::scopes::{ScopeId, Symbol};
use crate::ast::{self, TypeKind};
use crate::diagnostics::Code;
use crate::ir::{AggregateKind, AggregateType, Bound, Declared, EntityId, Type, Width};

/// Where a type is written, which decides what becomes of a bound that is not constant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Setting {
    /// In an entity, whose attributes it may use.
    Entity(EntityId),
    /// In a TYPE or a constant of a schema.
    Schema,
    /// In an algorithm, which computes it when it runs.
    Algorithm,
}

impl From<Declared> for Type {
    fn from(declared: Declared) -> Self {
        match declared {
            Declared::Entity(id) => Self::Entity(id),
            Declared::Type(id) => Self::Named(id),
        }
    }
}

/// An aggregate whose bounds are not known.
pub(super) fn aggregate_of(kind: AggregateKind, member: Type) -> Type {
    let (low, high) = (Bound::Open, Bound::Open);
    Type::Aggregate(Arc::new(AggregateType { kind, low, high, unique: false, optional: false, member }))
}

impl<'a> Context<'a> {
    pub(super) fn lower_type(&mut self, ty: &'a ast::Type, scope: ScopeId, setting: Setting) -> Type {
        let lowered = match &ty.kind {
            TypeKind::Integer => Type::Integer,
            TypeKind::Real => Type::Real,
            TypeKind::Number => Type::Number,
            TypeKind::Boolean => Type::Boolean,
            TypeKind::Logical => Type::Logical,
            TypeKind::String(width) => Type::String(self.width(width, scope, setting)),
            TypeKind::Binary(width) => Type::Binary(self.width(width, scope, setting)),
            // A map's code only passes on a value of a type that only its target has.
            TypeKind::Named(name)
                if self.in_target(name).is_some() && self.find(scope, &name.text, Symbol::declared).is_none() =>
            {
                Type::Generic
            }
            TypeKind::Named(name) => self.named_type(name, scope).map_or(Type::Generic, Type::from),
            TypeKind::Generic(_) => Type::Generic,
            // An ordinary name in the first edition.
            TypeKind::GenericEntity(_) => {
                let name = ast::Name { text: "generic_entity".into(), span: ty.span };
                self.resolve(scope, &name, Symbol::declared).map_or(Type::GenericEntity, Type::from)
            }
            TypeKind::Aggregate(aggregate) => {
                let ast::AggregateType { kind, optional, unique, .. } = **aggregate;
                let [mut low, mut high] = match &aggregate.bounds {
                    Some(bounds) => bounds.each_ref().map(|bound| self.bound(bound, scope, setting)),
                    None => [Bound::Open; 2],
                };
                match (low, high) {
                    (Bound::Constant(least), Bound::Constant(most)) if least > most => {
                        let message = format!("the lower bound {least} is above the upper bound {most}");
                        self.error(Code::BadBounds, ty.span, message);
                        [low, high] = [Bound::Open; 2];
                    }
                    (Bound::Constant(..0), _) if kind != AggregateKind::Array => {
                        self.error(Code::BadBounds, ty.span, "only an ARRAY can have a negative bound");
                        [low, high] = [Bound::Open; 2];
                    }
                    _ => {}
                }
                let member = self.lower_type(&aggregate.member, scope, setting);
                Type::Aggregate(Arc::new(AggregateType { kind, low, high, unique, optional, member }))
            }
        };
        self.check_generality(ty, &lowered, setting);
        lowered
    }

    /// A type that leaves its values open is for algorithms, and for abstract entities, whose subtypes narrow it.
    fn check_generality(&mut self, ty: &ast::Type, lowered: &Type, setting: Setting) {
        let general = match &ty.kind {
            TypeKind::Generic(_) => "GENERIC",
            TypeKind::GenericEntity(_) if *lowered == Type::GenericEntity => "GENERIC_ENTITY",
            TypeKind::Aggregate(it) if it.kind == AggregateKind::Any => "AGGREGATE",
            TypeKind::Aggregate(it) if it.kind == AggregateKind::Array && it.bounds.is_none() => {
                "an ARRAY without bounds"
            }
            _ => return,
        };
        let is_allowed = match setting {
            Setting::Entity(entity) => {
                // The attributes that a page hides are GENERIC too.
                let entity = self.entities[entity.index()].syntax;
                entity.constraint.is_abstract || entity.has_unlisted
            }
            Setting::Schema => false,
            Setting::Algorithm => true,
        };
        if !is_allowed {
            let message = format!("{general} is only for algorithms and for the attributes of abstract entities");
            self.warn(Code::GeneralType, ty.span, message);
        }
    }

    /// The entity or type of this name, which is declared as external if the scope is open.
    pub(super) fn named_type(&mut self, name: &'a ast::Name, scope: ScopeId) -> Option<Declared> {
        if self.is_external(scope, name) {
            self.declare_external_type(scope, name);
        }
        self.require(scope, name, "a type or an entity", Symbol::declared)
    }

    fn width(&mut self, width: &'a Option<Box<ast::Width>>, scope: ScopeId, setting: Setting) -> Option<Width> {
        let width = width.as_ref()?;
        let limit = self.bound(&width.limit, scope, setting);
        if matches!(limit, Bound::Constant(..0)) {
            self.error(Code::BadBounds, width.limit.span, "a width cannot be negative");
            return None;
        }
        Some(Width { limit, fixed: width.fixed })
    }
}
