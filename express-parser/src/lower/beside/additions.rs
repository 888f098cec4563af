//! A pack's declarations: its own code, and what it adds to the schema's entities.

use crate::Span;
use crate::ast::{self, DeclarationKind};
use crate::caseless::{Caseless, NameMap};
use crate::diagnostics::{Code, Diagnostic, Severity, nearest};
use crate::ir::{EntityId, RuleOwner};
use crate::lower::scopes::{ScopeId, Symbol};
use crate::lower::{Context, Site};

const ONLY_RULES: &str = "a pack can add only DERIVE, UNIQUE and WHERE to an entity";

impl<'a> Context<'a> {
    /// Declares the functions, procedures, constants and global rules. Returns the ENTITY declarations.
    pub(super) fn declare_packs(&mut self) -> Vec<Site<'a, ast::Entity>> {
        let mut entities = Vec::new();
        for scope in self.pack_scopes() {
            for declaration in &self.schemas[scope].body.declarations {
                match &declaration.kind {
                    DeclarationKind::Entity(syntax) => entities.push(Site { name: &declaration.name, syntax, scope }),
                    DeclarationKind::Rule(rule) if rule.entities.iter().any(|it| self.passes_over(it, scope)) => {}
                    _ if self.is_only_code(declaration) => self.declare(declaration, scope, None),
                    _ => _ = self.excused.insert(declaration.name.key()),
                }
            }
        }
        entities
    }

    /// Whether a declaration and those inside it leave the schema's types as they are, with an error if not.
    fn is_only_code(&mut self, declaration: &'a ast::Declaration) -> bool {
        let what = match &declaration.kind {
            DeclarationKind::Constant(..) => return true,
            DeclarationKind::Algorithm(ast::Algorithm { body, .. })
            | DeclarationKind::Rule(ast::GlobalRule { body, .. }) => {
                return body.declarations.iter().filter(|inner| !self.is_only_code(inner)).count() == 0;
            }
            DeclarationKind::Entity(_) => "an entity inside an algorithm",
            DeclarationKind::Type(_) => "a type",
            DeclarationKind::SubtypeConstraint(..) => "a subtype constraint",
        };
        let error = Diagnostic::error(Code::NotInPack, declaration.name.span, format!("a pack cannot declare {what}"));
        self.report(error.with_help("a pack has functions, procedures, constants, global rules and entities' rules"));
        false
    }

    /// Whether the schema lacks this entity and the pack does not say that it has it, with a warning if so.
    fn passes_over(&self, entity: &ast::Name, scope: ScopeId) -> bool {
        let is_lacking = !self.is_limited(scope) && self.find(scope, &entity.text, Symbol::declared).is_none();
        if is_lacking {
            let message = format!("{} has no entity `{entity}`, so its rules are passed over", self.ir.root().name);
            let near = nearest(&entity.text, self.visible(scope, Symbol::entity));
            self.report(Diagnostic::warning(Code::PassedOver, entity.span, message).with_suggestion(near));
        }
        is_lacking
    }

    /// Returns the UNIQUE rules that were added.
    pub(super) fn add_to_entities(&mut self, sites: &[Site<'a, ast::Entity>]) -> Vec<(EntityId, usize)> {
        let present = sites.iter().filter(|site| !self.passes_over(site.name, site.scope));
        let mut found: Vec<_> = present.filter_map(|&it| Some((self.require_entity(it.scope, it.name)?, it))).collect();
        // Supertypes come first, so that a name that a subtype repeats is seen to be taken.
        found.sort_by_key(|&(entity, _)| self.ir[entity].lineage.len());
        found.iter().for_each(|&(entity, site)| self.add_attributes(entity, site));
        let mut unique_rules = Vec::new();
        for (entity, site) in found {
            self.warn_of_taken_labels(entity, site.syntax);
            self.add_rules(entity, site);
            let before = self.ir[entity].unique_rules.len();
            self.entities[entity.index()] = site;
            self.define_unique_rules(entity);
            let added = self.ir.entities[entity].unique_rules.iter_mut().enumerate().skip(before);
            for ((position, rule), syntax) in added.zip(&site.syntax.unique_rules) {
                if syntax.label.is_none() {
                    rule.label = (position + 1).to_string();
                }
                unique_rules.push((entity, position));
            }
        }
        unique_rules
    }

    fn add_attributes(&mut self, entity: EntityId, Site { name, syntax, scope }: Site<'a, ast::Entity>) {
        if !syntax.supertypes.is_empty() || syntax.constraint.is_abstract || syntax.constraint.expression.is_some() {
            self.refuse(name.span, format!("a pack cannot say what the supertypes or subtypes of `{name}` are"));
        }
        for attribute in &syntax.attributes {
            let name = &attribute.name;
            if !matches!(attribute.kind, ast::AttributeKind::Derived(_)) {
                self.refuse(name.span, format!("`{name}` is not derived, so it would change the schema"));
                self.excused.insert(name.key());
            } else if attribute.redeclares.is_some() {
                self.refuse(name.span, format!("a pack cannot redeclare `{name}`"));
            } else if let Some(taken) = self.lookup_name(entity, &name.text) {
                self.duplicate(Severity::Error, name, self.ir[taken.attribute].span);
            } else if let Some(id) = self.declare_attribute(entity, attribute, scope) {
                self.ir.entities[entity].attributes.push(id);
                for heir in self.descendants(&[entity]).into_iter().chain([entity]) {
                    self.ir.entities[heir].derived.push(id);
                }
            }
        }
    }

    fn refuse(&self, span: Span, message: String) {
        self.report(Diagnostic::error(Code::NotInPack, span, message).with_help(ONLY_RULES));
    }

    fn add_rules(&mut self, entity: EntityId, site: Site<'a, ast::Entity>) {
        let added = self.declare_rules(&site.syntax.rules, RuleOwner::Entity(entity), site.scope);
        for (id, syntax) in added.into_iter().zip(&site.syntax.rules) {
            self.ir.entities[entity].rules.push(id);
            if syntax.label.is_none() {
                self.ir.rules[id].label = self.ir[entity].rules.len().to_string();
            }
        }
    }

    /// Two rules of one name are both checked, but neither a finding nor a waiver can tell them apart.
    fn warn_of_taken_labels(&self, entity: EntityId, syntax: &ast::Entity) {
        let (ir, entity) = (&self.ir, &self.ir[entity]);
        let unique = entity.unique_rules.iter().map(|it| (&it.label, it.span));
        let taken = entity.rules.iter().map(|&it| (&ir[it].label, ir[it].span)).chain(unique);
        let taken: NameMap<_> = taken.map(|(it, span)| (Caseless(it), span)).collect();
        let labels = syntax.rules.iter().map(|it| &it.label).chain(syntax.unique_rules.iter().map(|it| &it.label));
        for label in labels.flatten() {
            taken.get(&label.key()).into_iter().for_each(|&first| self.duplicate(Severity::Warning, label, first));
        }
    }
}
