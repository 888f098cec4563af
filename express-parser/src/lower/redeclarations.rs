//! `SELF\supertype.attribute` in a declaration (clause 9.2.3.4).

use super::Context;
use super::scopes::{ScopeId, Symbol};
use crate::ast;
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::{AttributeId, EntityId};

impl Context<'_> {
    /// The entity of this name, which must be `entity` or a supertype of it.
    pub(super) fn supertype_named(
        &self,
        entity: EntityId,
        name: &ast::Name,
        scope: ScopeId,
        code: Code,
    ) -> Option<EntityId> {
        let supertype = self.group(scope, Some(entity), name)?;
        if self.is_subtype(entity, supertype) {
            return Some(supertype);
        }
        if !self.incomplete.contains(&entity) {
            let message = format!("`{name}` is not a supertype of `{}`", self.ir[entity].name);
            self.error(code, name.span, message);
        }
        None
    }

    /// The entity after `\`. A supertype needs no import, since it comes with its subtype.
    pub(super) fn group(&self, scope: ScopeId, of: Option<EntityId>, name: &ast::Name) -> Option<EntityId> {
        let mut lineage = of.into_iter().flat_map(|entity| &self.ir[entity].lineage).copied();
        (self.find(scope, &name.text, Symbol::entity))
            .or_else(|| lineage.find(|&supertype| name.is(&self.ir[supertype].name)))
            .inspect(|&entity| self.mention(name.span, Symbol::Entity(entity)))
            .or_else(|| {
                if self.is_external_type(scope, name) {
                    return None;
                }
                self.require_entity(scope, name)
            })
    }

    /// The attribute that `path` redeclares.
    pub(super) fn redeclared(
        &self,
        entity: EntityId,
        path: &ast::AttributePath,
        scope: ScopeId,
    ) -> Option<AttributeId> {
        let name = path.entity.as_ref()?;
        let supertype = self.supertype_named(entity, name, scope, Code::BadRedeclaration)?;
        if supertype == entity {
            self.error(Code::BadRedeclaration, name.span, format!("`{name}` is not its own supertype"));
            return None;
        }
        self.require_attribute(supertype, &path.attribute, Code::BadRedeclaration)
    }

    /// What a redeclaration replaces in each direct supertype.
    fn replaced(&self, entity: EntityId, origin: AttributeId) -> impl Iterator<Item = AttributeId> {
        let inherited = self.ir[entity].supertypes.iter().flat_map(|&supertype| self.layout(supertype));
        inherited.filter(move |slot| slot.origin == origin).map(|slot| slot.current)
    }

    /// Whether a redeclaration is of a kind that the attribute can become, with an error if not.
    pub(super) fn keeps_kind(&self, entity: EntityId, new: &ast::Attribute, origin: AttributeId) -> bool {
        use ast::AttributeKind::{Derived, Explicit, Inverse};
        for old in self.replaced(entity, origin) {
            let fault = match (&self.attributes.syntax[old.index()].kind, &new.kind) {
                (Derived(_), Explicit { .. } | Inverse(_)) => "is derived, and must stay so",
                (Inverse(_), Explicit { .. } | Derived(_)) => "is an inverse, and must stay one",
                (Explicit { .. }, Inverse(_)) => "is explicit, and cannot become an inverse",
                _ => continue,
            };
            let error = Diagnostic::error(Code::BadRedeclaration, new.span, format!("`{}` {fault}", new.name));
            self.report(error.with_related(self.ir[old].span, "inherited from here"));
            return false;
        }
        true
    }

    /// Compares the type of each redeclaration with what it replaces.
    pub(super) fn check_redeclarations(&self) {
        for (id, attribute) in self.ir.attributes.iter() {
            let Some(origin) = attribute.redeclares else { continue };
            let mut replaced = self.replaced(attribute.entity, origin);
            if let Some((old, (severity, fault))) = replaced.find_map(|old| Some((old, self.fault(id, old)?))) {
                let message = format!("`{}` {fault}", attribute.name);
                let diagnostic = Diagnostic::new(severity, Code::BadRedeclaration, attribute.span, message);
                self.report(diagnostic.with_related(self.ir[old].span, "inherited from here"));
            }
        }
    }

    fn fault(&self, new: AttributeId, old: AttributeId) -> Option<(Severity, String)> {
        use ast::AttributeKind::Explicit;
        let [new_kind, old_kind] = [new, old].map(|id| &self.attributes.syntax[id.index()].kind);
        let (new, old) = (&self.ir[new].ty, &self.ir[old].ty);
        let (severity, fault) = match (old_kind, new_kind) {
            _ if !self.specialises(new, old) => {
                let severity = if self.may_fit(new, old) { Severity::Warning } else { self.severity_of_misfit(old) };
                let (new, old) = (self.ir.describe(new), self.ir.describe(old));
                return Some((severity, format!("becomes `{new}`, which does not narrow `{old}`")));
            }
            (Explicit { optional: false }, Explicit { optional: true }) => {
                (Severity::Warning, "is required, and cannot become OPTIONAL")
            }
            _ => return None,
        };
        Some((severity, fault.to_owned()))
    }
}
