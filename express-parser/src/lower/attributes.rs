//! Attributes: their order in an instance, and finding one by name.

use rustc_hash::FxHashMap;

use super::code::{Job, faulty, placeholder};
use super::scopes::ScopeId;
use super::types::Setting;
use super::{Context, Site, label};
use crate::ast;
use crate::caseless::{Caseless, NameMap};
use crate::diagnostics::{Code, Diagnostic, Severity, nearest};
use crate::ir::*;

/// Every attribute declaration by name.
#[derive(Default)]
pub(super) struct AttributeIndex<'a> {
    /// Parallel to the IR's attributes.
    pub syntax: Vec<&'a ast::Attribute>,
    names: NameMap<'a, NameId>,
    /// For each name, its declarations in all entities.
    namesakes: Vec<Vec<AttributeId>>,
    own: FxHashMap<(EntityId, NameId), AttributeId>,
}

/// An attribute's name, hashed once for many look-ups.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct NameId(u32);

impl<'a> AttributeIndex<'a> {
    fn intern(&mut self, name: &'a str) -> NameId {
        *self.names.entry(Caseless(name)).or_insert_with(|| {
            self.namesakes.push(Vec::new());
            NameId(self.namesakes.len() as u32 - 1)
        })
    }

    /// Enters the next attribute.
    pub fn enter(&mut self, id: AttributeId, entity: EntityId, name: &'a str, syntax: &'a ast::Attribute) {
        let name = self.intern(name);
        self.own.entry((entity, name)).or_insert(id);
        self.namesakes[name.0 as usize].push(id);
        self.syntax.push(syntax);
    }

    /// None if no entity has an attribute of this name.
    pub fn name(&self, name: &str) -> Option<NameId> {
        self.names.get(&Caseless(name)).copied()
    }

    pub fn namesakes(&self, name: NameId) -> &[AttributeId] {
        &self.namesakes[name.0 as usize]
    }

    /// The declaration in the entity itself.
    pub fn own(&self, entity: EntityId, name: NameId) -> Option<AttributeId> {
        self.own.get(&(entity, name)).copied()
    }
}

/// What a name means in an entity.
#[derive(Clone, Copy)]
pub(super) struct Found {
    /// The last declaration under that name.
    pub attribute: AttributeId,
    /// A different attribute of that name, from another supertype.
    pub rival: Option<AttributeId>,
}

impl<'a> Context<'a> {
    /// Declares an entity's attributes and lays out its instances. Its supertypes are done.
    pub(super) fn define_attributes(&mut self, entity: EntityId) {
        let Site { syntax, scope, .. } = self.entities[entity.index()];
        // Each first declaration with the one in force.
        let mut layout = self.inherited_layout(entity);
        for attribute in &syntax.attributes {
            let Some(id) = self.declare_attribute(entity, attribute, scope) else { continue };
            self.ir.entities[entity].attributes.push(id);
            match self.ir[id].redeclares {
                None => layout.push(Slot { origin: id, current: id }),
                Some(origin) => {
                    layout.iter_mut().filter(|slot| slot.origin == origin).for_each(|slot| slot.current = id);
                }
            }
        }
        for slot in layout {
            let entity = &mut self.ir.entities[entity];
            match self.attributes.syntax[slot.origin.index()].kind {
                ast::AttributeKind::Explicit { .. } => entity.slots.push(slot),
                ast::AttributeKind::Derived(_) => entity.derived.push(slot.current),
                ast::AttributeKind::Inverse(_) => entity.inverses.push(slot.current),
            }
        }
    }

    /// The attributes of every kind that an entity has, each as first and as last declared.
    pub(super) fn layout(&self, entity: EntityId) -> impl Iterator<Item = Slot> {
        let Entity { slots, derived, inverses, .. } = &self.ir[entity];
        let others = derived.iter().chain(inverses);
        slots.iter().copied().chain(others.map(|&current| Slot { origin: self.origin(current), current }))
    }

    fn inherited_layout(&self, entity: EntityId) -> Vec<Slot> {
        let supertypes = &self.ir[entity].supertypes;
        let inherited = supertypes.iter().flat_map(|&supertype| self.layout(supertype));
        if supertypes.len() < 2 {
            return inherited.collect();
        }
        let (mut layout, mut positions) = (Vec::new(), FxHashMap::default());
        for slot in inherited {
            let position = *positions.entry(slot.origin).or_insert(layout.len());
            match layout.get_mut(position) {
                None => layout.push(slot),
                Some(earlier) if self.overrides(slot.current, earlier.current) => *earlier = slot,
                Some(_) => {}
            }
        }
        layout
    }

    /// Of two declarations of one attribute that an entity inherits, whether `later` is in force.
    fn overrides(&self, later: AttributeId, earlier: AttributeId) -> bool {
        let strictness = |id: AttributeId| match self.ir[id].kind {
            AttributeKind::Derived(_) => 2,
            AttributeKind::Explicit { optional: false } => 1,
            _ => 0,
        };
        let (below, above) = (self.ir[later].entity, self.ir[earlier].entity);
        !self.is_subtype(above, below) && (self.is_subtype(below, above) || strictness(later) > strictness(earlier))
    }

    pub(super) fn declare_attribute(
        &mut self,
        entity: EntityId,
        syntax: &'a ast::Attribute,
        scope: ScopeId,
    ) -> Option<AttributeId> {
        let ty = self.lower_type(&syntax.ty, scope, Setting::Entity(entity));
        let redeclares = match &syntax.redeclares {
            Some(path) => {
                let redeclared = self.redeclared(entity, path, scope);
                if redeclared.is_none() && self.is_open(scope) && self.incomplete.contains(&entity) {
                    let message = "this redeclares an attribute that is not declared, so it is left out";
                    self.warn(Code::ExternalName, syntax.span, message);
                }
                Some(Some(self.origin(redeclared?)).filter(|&origin| self.keeps_kind(entity, syntax, origin))?)
            }
            None => None,
        };
        let id = Id::new(self.ir.attributes.len());
        self.index_attribute(id, entity, syntax, redeclares)?;
        let kind = match &syntax.kind {
            ast::AttributeKind::Explicit { optional } => AttributeKind::Explicit { optional: *optional },
            ast::AttributeKind::Derived(value) => {
                let formula = self.ir.formulas.push(placeholder(value.span));
                self.jobs.push(Job::Derived(formula, id, scope, value));
                AttributeKind::Derived(formula)
            }
            // Resolved once all entities have their attributes.
            ast::AttributeKind::Inverse(path) => AttributeKind::ExternalInverse {
                entity: self.ir.describe(self.inverse_member(&ty)),
                attribute: path.attribute.text.to_string(),
            },
        };
        let (name, documentation) = (syntax.name.text.to_string(), syntax.documentation.clone());
        let attribute = Attribute { name, entity, redeclares, ty, kind, documentation, span: syntax.span };
        Some(self.ir.attributes.push(attribute))
    }

    /// Enters an attribute under its name, unless the entity declares it twice.
    fn index_attribute(
        &mut self,
        id: AttributeId,
        entity: EntityId,
        syntax: &'a ast::Attribute,
        redeclares: Option<AttributeId>,
    ) -> Option<()> {
        let name = self.attributes.intern(&syntax.name.text);
        let mut own = self.ir[entity].attributes.iter().copied();
        let twin = match redeclares {
            // Two supertypes may each have an attribute of this name.
            Some(_) => own.find(|&other| self.ir[other].redeclares == redeclares),
            None => self.attributes.own(entity, name),
        };
        if let Some(first) = twin {
            self.duplicate(Severity::Error, &syntax.name, self.attributes.syntax[first.index()].name.span);
            // Files have a value for it all the same.
            if redeclares.is_some() || !self.keeps_going {
                return None;
            }
        } else if let (None, Some(hidden)) = (redeclares, self.lookup(entity, name)) {
            let (name, owner) = (&syntax.name, &self.ir[self.ir[hidden.attribute].entity].name);
            let message = format!("`{name}` is a second attribute, which hides that of `{owner}`");
            let warning = Diagnostic::warning(Code::HiddenAttribute, name.span, message)
                .with_related(self.ir[hidden.attribute].span, "inherited from here")
                .with_help(format!("to redeclare it, write `SELF\\{owner}.{name}`"));
            self.report(warning);
        }
        self.attributes.enter(id, entity, &syntax.name.text, syntax);
        Some(())
    }

    /// The first declaration of an attribute.
    pub(super) fn origin(&self, attribute: AttributeId) -> AttributeId {
        self.ir[attribute].redeclares.unwrap_or(attribute)
    }

    /// The attribute of this name that an entity declares or inherits.
    pub(super) fn lookup(&self, entity: EntityId, name: NameId) -> Option<Found> {
        let lineage = self.ir[entity].lineage.iter().rev();
        let mut declarations = lineage.filter_map(|&owner| self.attributes.own(owner, name));
        let attribute = declarations.next()?;
        let rival = declarations.find(|&other| {
            self.origin(other) != self.origin(attribute)
                && !self.is_subtype(self.ir[attribute].entity, self.ir[other].entity)
        });
        Some(Found { attribute, rival })
    }

    pub(super) fn lookup_name(&self, entity: EntityId, name: &str) -> Option<Found> {
        self.lookup(entity, self.attributes.name(name)?)
    }

    /// The names of an entity's attributes, inherited ones included.
    pub(super) fn attribute_names(&self, entity: EntityId) -> impl Iterator<Item = &str> {
        self.layout(entity).map(|slot| self.ir[slot.current].name.as_str())
    }

    /// The attribute of this name, with an error of this code if the entity surely lacks it.
    pub(super) fn require_attribute(&self, entity: EntityId, name: &ast::Name, code: Code) -> Option<AttributeId> {
        let found = self.lookup_name(entity, &name.text);
        if let Some(Found { attribute, rival: Some(rival) }) = found {
            self.warn_of_ambiguity(name, attribute, rival);
        }
        if found.is_none() && !self.incomplete.contains(&entity) {
            let message = format!("`{}` has no attribute `{name}`", self.ir[entity].name);
            let error = Diagnostic::error(code, name.span, message).with_related(self.ir[entity].span, "declared here");
            self.report(error.with_suggestion(nearest(&name.text, self.attribute_names(entity))));
        }
        found.map(|found| found.attribute)
    }

    pub(super) fn warn_of_ambiguity(&self, name: &ast::Name, one: AttributeId, other: AttributeId) {
        let [first, second] = [other, one].map(|id| &self.ir[self.ir[id].entity].name);
        let message = format!("`{name}` is inherited from both `{first}` and `{second}`");
        let warning = Diagnostic::warning(Code::AmbiguousAttribute, name.span, message);
        self.report(warning.with_help(format!("say which, as in `SELF\\{first}.{name}`")));
    }

    pub(super) fn define_unique_rules(&mut self, entity: EntityId) {
        let Site { syntax, scope, .. } = self.entities[entity.index()];
        self.warn_of_duplicates(syntax.unique_rules.iter().filter_map(|rule| rule.label.as_ref()));
        for (index, rule) in syntax.unique_rules.iter().enumerate() {
            let resolved = rule.attributes.iter().map(|path| {
                let owner = match &path.entity {
                    Some(name) => self.supertype_named(entity, name, scope, Code::UndefinedAttribute)?,
                    None => entity,
                };
                let found = self.require_attribute(owner, &path.attribute, Code::UndefinedAttribute);
                Some(self.origin(found?))
            });
            let attributes: Vec<_> = resolved.flatten().collect();
            if attributes.len() == rule.attributes.len() {
                let (label, documentation) = (label(&rule.label, index), rule.documentation.clone());
                let rule = UniqueRule { label, attributes, documentation, span: rule.span };
                self.ir.entities[entity].unique_rules.push(rule);
            } else if self.is_open(scope) {
                let message = "this rule needs an attribute that is not declared, so it is not checked";
                self.warn(Code::ExternalName, rule.span, message);
            } else if self.keeps_going {
                // As a WHERE rule it can say that it was not evaluated.
                let stopped = self.ir.rules.push(Rule {
                    label: label(&rule.label, index),
                    owner: RuleOwner::Entity(entity),
                    condition: faulty("its condition", rule.span),
                    variables: Arena::default(),
                    defect: None,
                    documentation: rule.documentation.clone(),
                    span: rule.span,
                });
                self.ir.entities[entity].rules.push(stopped);
            }
        }
    }
}
