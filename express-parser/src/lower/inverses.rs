//! INVERSE attributes (clause 9.2.1.3).

use super::Context;
use super::scopes::ScopeId;
use crate::ast;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::{AggregateKind, AttributeId, AttributeKind, EntityId, Type};

impl Context<'_> {
    /// The type of one value of an inverse attribute.
    pub(super) fn inverse_member<'t>(&self, ty: &'t Type) -> &'t Type {
        match ty {
            Type::Aggregate(set) if matches!(set.kind, AggregateKind::Set | AggregateKind::Bag) => &set.member,
            _ => ty,
        }
    }

    pub(super) fn define_inverses(&mut self, entity: EntityId) {
        let scope = self.entities[entity.index()].scope;
        for index in 0..self.ir[entity].attributes.len() {
            let id = self.ir[entity].attributes[index];
            if let ast::AttributeKind::Inverse(path) = &self.attributes.syntax[id.index()].kind
                && let Some(kind) = self.inverse(id, path, scope)
            {
                self.ir.attributes[id].kind = kind;
            }
        }
    }

    fn inverse(&self, id: AttributeId, path: &ast::AttributePath, scope: ScopeId) -> Option<AttributeKind> {
        let member = self.inverse_member(&self.ir[id].ty);
        let &Type::Entity(entity) = member else {
            if !self.is_unknown(member) {
                let message = "an inverse attribute is an entity, or a SET or BAG of one";
                self.error(Code::BadInverse, self.attributes.syntax[id.index()].ty.span, message);
            }
            return None;
        };
        let owner = match &path.entity {
            Some(name) => self.supertype_named(entity, name, scope, Code::BadInverse)?,
            None => entity,
        };
        let name = &path.attribute;
        let target = self.require_attribute(owner, name, Code::BadInverse)?;
        let attribute = self.origin(target);
        let holder = self.ir[id].entity;
        let diagnostic = if !matches!(self.ir[attribute].kind, AttributeKind::Explicit { .. }) {
            let message = format!("`{name}` is not an explicit attribute, so it has no inverse");
            Diagnostic::error(Code::BadInverse, name.span, message)
        } else if !self.may_refer_to(&self.ir[target].ty, holder) {
            let (ty, holder) = (self.ir.describe(&self.ir[target].ty), &self.ir[holder].name);
            let message = format!("`{name}` is `{ty}`, which cannot refer to `{holder}`");
            Diagnostic::new(self.severity_of_misfit(&self.ir[target].ty), Code::BadInverse, name.span, message)
        } else {
            return Some(AttributeKind::Inverse { entity, attribute });
        };
        let is_usable = diagnostic.severity() != Severity::Error;
        self.report(diagnostic.with_related(self.ir[target].span, "declared here"));
        is_usable.then_some(AttributeKind::Inverse { entity, attribute })
    }

    /// A select may have lost members when its schema was cut down; any other type is a mistake.
    pub(super) fn severity_of_misfit(&self, ty: &Type) -> Severity {
        match self.ir.resolve(ty) {
            Type::Aggregate(aggregate) => self.severity_of_misfit(&aggregate.member),
            ty if self.as_select(ty).is_some() => Severity::Warning,
            _ => Severity::Error,
        }
    }

    fn may_refer_to(&self, ty: &Type, entity: EntityId) -> bool {
        self.contents(ty).iter().any(|content| self.may_fit(&Type::Entity(entity), content))
    }
}
