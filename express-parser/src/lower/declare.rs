//! Gives every declaration its place in the IR and its name in a scope.

use std::collections::hash_map::Entry;

use super::code::{Job, placeholder};
use super::scopes::{Scope, ScopeId, Symbol};
use super::signatures::Signature;
use super::{Context, Site, label};
use crate::ast::{self, DeclarationKind};
use crate::caseless::Caseless;
use crate::diagnostics::Severity;
use crate::ir::*;

impl<'a> Context<'a> {
    pub(super) fn declare_schemas(&mut self) {
        for (index, schema) in self.schemas.iter().enumerate() {
            self.ir.schemas.push(Schema {
                name: schema.name.text.to_string(),
                documentation: schema.documentation.clone(),
                span: schema.name.span,
            });
            self.schema_scopes.insert(schema.name.key(), index);
            self.scopes.push(Scope { schema: index, ..Scope::default() });
            self.scopes[index].names.reserve(schema.body.declarations.len());
            self.excused.extend(schema.body.unparsed.iter().map(|name| Caseless(name)));
        }
        for (scope, schema) in self.schemas.iter().enumerate() {
            for declaration in &schema.body.declarations {
                self.declare(declaration, scope, None);
            }
        }
    }

    pub(super) fn declare(&mut self, declaration: &'a ast::Declaration, scope: ScopeId, parent: Option<Parent>) {
        let ast::Declaration { name, span, .. } = declaration;
        let (schema, span) = (self.schema_of(scope), *span);
        let documentation = declaration.documentation.clone();
        let symbol = match &declaration.kind {
            DeclarationKind::Entity(syntax) => {
                let owner = RuleOwner::Entity(Id::new(self.ir.entities.len()));
                let rules = self.declare_rules(&syntax.rules, owner, scope);
                self.entities.push(Site { name, syntax, scope });
                let entity = Entity { rules, documentation, span, ..self.new_entity(name, scope) };
                Symbol::Entity(self.ir.entities.push(entity))
            }
            DeclarationKind::Type(syntax) => {
                let owner = RuleOwner::Type(Id::new(self.ir.types.len()));
                let rules = self.declare_rules(&syntax.rules, owner, scope);
                self.types.push(Site { name, syntax, scope });
                let ty = NamedType { rules, documentation, span, ..self.new_type(name, scope) };
                Symbol::Type(self.ir.types.push(ty))
            }
            DeclarationKind::Constant(ty, syntax) => {
                self.constants.push((Site { name, syntax, scope }, ty));
                let (name, formula) = (name.text.to_string(), placeholder(syntax.span));
                let constant = Constant { name, schema, ty: Type::Generic, formula, documentation, span };
                let id = self.ir.constants.push(constant);
                self.jobs.push(Job::Constant(id));
                Symbol::Constant(id)
            }
            DeclarationKind::Algorithm(syntax) => {
                let id = self.ir.algorithms.push(Algorithm {
                    name: name.text.to_string(),
                    schema,
                    parent,
                    parameter_count: 0,
                    result: None,
                    body: Body::default(),
                    documentation,
                    span,
                });
                self.algorithms.push(Signature::new(Site { name, syntax, scope: self.scopes.len() }));
                self.jobs.push(Job::Algorithm(id));
                self.declare_body(&syntax.body, scope, Parent::Algorithm(id));
                Symbol::Algorithm(id)
            }
            DeclarationKind::Rule(syntax) => {
                let id = Id::new(self.ir.global_rules.len());
                let rules = self.declare_rules(&syntax.rules, RuleOwner::Global(id), scope);
                self.ir.global_rules.push(GlobalRule {
                    name: name.text.to_string(),
                    schema,
                    entities: Vec::new(),
                    body: Body::default(),
                    rules,
                    documentation,
                    span,
                });
                self.global_rules.push(Site { name, syntax, scope: self.scopes.len() });
                self.jobs.push(Job::GlobalRule(id));
                self.declare_body(&syntax.body, scope, Parent::Rule(id));
                Symbol::Constraint
            }
            DeclarationKind::SubtypeConstraint(entity, syntax) => {
                self.subtype_constraints.push((Site { name, syntax, scope }, entity, span));
                Symbol::Constraint
            }
        };
        self.mention(name.span, symbol);
        self.ir.links.nested.extend(parent.and(symbol.need()));
        self.bind(scope, name, symbol);
    }

    /// Opens the scope of an algorithm or a global rule.
    fn declare_body(&mut self, body: &'a ast::Body, outer: ScopeId, owner: Parent) {
        let (scope, schema) = (self.scopes.len(), self.scopes[outer].schema);
        let variables = &body.variables;
        self.scopes.push(Scope { parent: Some(outer), schema, variables, ..Scope::default() });
        for (index, variable) in variables.iter().enumerate() {
            self.bind(scope, &variable.name, Symbol::Variable((scope, index)));
        }
        for declaration in &body.declarations {
            self.declare(declaration, scope, Some(owner));
        }
    }

    pub(super) fn declare_rules(
        &mut self,
        rules: &'a [ast::DomainRule],
        owner: RuleOwner,
        scope: ScopeId,
    ) -> Vec<RuleId> {
        self.warn_of_duplicates(rules.iter().filter_map(|rule| rule.label.as_ref()));
        let declared = rules.iter().enumerate().map(|(index, rule)| {
            let Formula { value: condition, variables } = placeholder(rule.condition.span);
            let id = self.ir.rules.push(Rule {
                label: label(&rule.label, index),
                owner,
                condition,
                variables,
                defect: None,
                documentation: rule.documentation.clone(),
                span: rule.span,
            });
            if !matches!(owner, RuleOwner::Global(_)) {
                self.jobs.push(Job::Rule(id, scope, &rule.condition));
            }
            id
        });
        declared.collect()
    }

    fn bind(&mut self, scope: ScopeId, name: &'a ast::Name, symbol: Symbol) {
        match self.scopes[scope].names.entry(name.key()) {
            Entry::Vacant(entry) => drop(entry.insert((symbol, name.span))),
            Entry::Occupied(mut entry) => {
                let (first, span) = *entry.get();
                if first == Symbol::Constraint {
                    entry.insert((symbol, name.span));
                }
                // Nothing refers to a rule, so its name cannot be mistaken.
                let is_harmless = first == Symbol::Constraint || symbol == Symbol::Constraint;
                self.duplicate(if is_harmless { Severity::Warning } else { Severity::Error }, name, span);
            }
        }
    }

    pub(super) fn declare_external_entity(&mut self, scope: ScopeId, name: &'a ast::Name) {
        let entity = Entity { external: true, ..self.new_entity(name, scope) };
        let id = self.ir.entities.push(entity);
        self.bind(self.scopes[scope].schema, name, Symbol::Entity(id));
        self.warn_of_external(name);
    }

    pub(super) fn declare_external_type(&mut self, scope: ScopeId, name: &'a ast::Name) {
        let ty = self.new_type(name, scope);
        let id = self.ir.types.push(ty);
        self.bind(self.scopes[scope].schema, name, Symbol::Type(id));
        self.warn_of_external(name);
    }

    /// An external type in the place of a select's undefined member, so that the select refuses no value.
    pub(super) fn stand_in(&mut self, scope: ScopeId, name: &'a ast::Name) -> Declared {
        let ty = self.new_type(name, scope);
        Declared::Type(*self.stand_ins.entry(name.key()).or_insert_with(|| self.ir.types.push(ty)))
    }

    /// `SCHEMA.NAME`
    pub(super) fn qualified(&self, scope: ScopeId, name: &str) -> String {
        let mut qualified = [&self.ir[self.schema_of(scope)].name, ".", name].concat();
        qualified.make_ascii_uppercase();
        qualified
    }

    fn new_entity(&self, name: &ast::Name, scope: ScopeId) -> Entity {
        Entity {
            name: name.text.to_string(),
            exchange_name: String::new(),
            qualified_names: vec![self.qualified(scope, &name.text)],
            schema: self.schema_of(scope),
            is_abstract: false,
            external: false,
            unknown_layout: None,
            supertypes: Vec::new(),
            subtypes: Vec::new(),
            lineage: Vec::new(),
            attributes: Vec::new(),
            slots: Vec::new(),
            derived: Vec::new(),
            inverses: Vec::new(),
            unique_rules: Vec::new(),
            rules: Vec::new(),
            constraints: Vec::new(),
            documentation: Documentation::default(),
            span: name.span,
        }
    }

    /// A type that stays external unless it is defined later.
    fn new_type(&self, name: &ast::Name, scope: ScopeId) -> NamedType {
        NamedType {
            name: name.text.to_string(),
            exchange_name: String::new(),
            qualified_names: vec![self.qualified(scope, &name.text)],
            schema: self.schema_of(scope),
            kind: NamedKind::External,
            rules: Vec::new(),
            documentation: Documentation::default(),
            span: name.span,
        }
    }
}
