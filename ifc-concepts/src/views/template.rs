//! Concept templates as trees of attributes and types, with their references followed and their names resolved.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use express_runtime::Schema;
use express_runtime::reflect::{self, AttributeId, Named};
use roxmltree::Node;

use super::compare::Precision;
use super::query::{Query, Variants};
use super::scope::{Branch, Scope};
use super::syntax::{Connective, Logic};
use super::vocabulary::uuid;
use crate::document::{Document, DocumentError, attribute, children, excerpt, is};
use crate::nearest::hint;
use crate::patterns::Patterns;

/// For the rules of all the templates of a view, with their references followed.
const RULE_LIMIT: usize = 500_000;
const DEPTH_LIMIT: usize = 64;

/// The templates of a concept, and of each sub-template that may stand in for one of them, with the entity that it is
/// for. The most specific comes first.
pub(super) type Scopes = Vec<(Option<Named>, Scope)>;

pub(super) struct Templates<'a, 'i> {
    document: &'a Document<'i>,
    schema: &'a Schema,
    by_uuid: HashMap<String, Node<'a, 'i>>,
    attributes: HashMap<Named, Rc<[(&'a str, AttributeId)]>>,
    /// By a template's offset.
    sub_templates: HashMap<usize, Rc<[Node<'a, 'i>]>>,
    /// The templates that are being expanded, outermost first.
    open: Vec<Node<'a, 'i>>,
    patterns: Patterns,
    depth: usize,
    rules: usize,
    pub precision: Precision,
}

impl<'a, 'i> Templates<'a, 'i> {
    pub fn new(document: &'a Document<'i>, schema: &'a Schema, precision: Precision) -> Self {
        let all = document.root().descendants().filter(|&it| is(it, "ConceptTemplate"));
        let by_uuid = all.filter_map(|it| Some((uuid(it, "uuid")?, it))).collect();
        Self {
            document,
            schema,
            by_uuid,
            attributes: HashMap::new(),
            sub_templates: HashMap::new(),
            open: Vec::new(),
            patterns: Patterns::default(),
            depth: 0,
            rules: 0,
            precision,
        }
    }

    /// Those of a Concept or an Applicability, for the instances of `entity`.
    pub fn of(&mut self, user: Node<'a, 'i>, entity: Named) -> Result<Scopes, DocumentError> {
        let schema = self.schema;
        let depth = |named| if let Named::Entity(it) = named { reflect::lineage(schema, it).len() } else { 0 };
        let (mut scopes, mut general) = (vec![(None, self.whole(user, entity, None)?)], 0);
        for reference in children(user, "", "Template") {
            let template = self.find(reference)?;
            general = self
                .applicable(template)
                .filter(|&it| entity.is_within(schema, it))
                .map(depth)
                .fold(general, usize::max);
            for inner in self.sub_templates(template).iter().copied() {
                let is_related = |it: &Named| it.is_within(schema, entity) || entity.is_within(schema, *it);
                for own in self.applicable(inner).filter(is_related).collect::<Vec<_>>() {
                    scopes.push((Some(own), self.whole(user, entity, Some((reference, inner)))?));
                }
            }
        }
        scopes.sort_by_key(|(own, _)| std::cmp::Reverse(own.map_or(general, depth)));
        Ok(scopes)
    }

    /// At any depth.
    fn sub_templates(&mut self, template: Node<'a, 'i>) -> Rc<[Node<'a, 'i>]> {
        let find = || template.descendants().skip(1).filter(|&it| is(it, "ConceptTemplate")).collect();
        Rc::clone(self.sub_templates.entry(template.range().start).or_insert_with(find))
    }

    /// The templates that an element refers to, as one. `swap` has a reference, and the template that stands in for its own.
    fn whole(
        &mut self,
        user: Node<'a, 'i>,
        entity: Named,
        swap: Option<(Node<'a, 'i>, Node<'a, 'i>)>,
    ) -> Result<Scope, DocumentError> {
        let mut whole = Scope { named: Some(entity), ..Scope::default() };
        for reference in children(user, "", "Template") {
            self.count(reference)?;
            let template = swap.filter(|it| it.0 == reference).map_or_else(|| self.find(reference), |it| Ok(it.1))?;
            let prefix = attribute(reference, "IdPrefix").unwrap_or_default();
            let Some(rule_id) = attribute(reference, "applicableEntityRuleID") else {
                self.add_template(&mut whole, template, prefix)?;
                continue;
            };
            let mut part = Scope::default();
            self.add_template(&mut part, template, prefix)?;
            if !graft(&mut whole, rule_id, &part) {
                return Err(self
                    .document
                    .error(reference, format!("no template before it has the RuleID `{rule_id}`")));
            }
        }
        Ok(whole)
    }

    /// Warns of a name that the schema lacks.
    pub fn named(&self, node: Node<'_, '_>, name: &str) -> Option<Named> {
        Named::find(self.schema, name).or_else(|| {
            let hint = hint(name, Named::all(self.schema).map(|it| it.name(self.schema)));
            self.document.warn(node, format!("{} has no entity or type `{name}`{hint}", self.schema.name()));
            None
        })
    }

    fn find(&self, reference: Node<'_, '_>) -> Result<Node<'a, 'i>, DocumentError> {
        uuid(reference, "ref").and_then(|it| self.by_uuid.get(&it).copied()).ok_or_else(|| {
            let wanted = attribute(reference, "ref").or(attribute(reference, "href")).unwrap_or_default();
            self.document.error(reference, format!("this file has no template `{wanted}`"))
        })
    }

    fn applicable(&self, template: Node<'a, 'i>) -> impl Iterator<Item = Named> {
        let names = attribute(template, "applicableEntity").unwrap_or_default().split_whitespace();
        names.filter_map(|name| Named::find(self.schema, name))
    }

    fn add_template(&mut self, scope: &mut Scope, template: Node<'a, 'i>, prefix: &str) -> Result<(), DocumentError> {
        // A template that holds itself, as for complex properties, is followed once.
        if self.open.contains(&template) {
            return Ok(());
        }
        let owners: Vec<_> = self.applicable(template).chain(scope.named).collect();
        self.open.push(template);
        self.add_branches(scope, &children(template, "Rules", "AttributeRule"), &owners, prefix)?;
        self.open.pop();
        Ok(())
    }

    fn add_branches(
        &mut self,
        scope: &mut Scope,
        rules: &[Node<'a, 'i>],
        owners: &[Named],
        prefix: &str,
    ) -> Result<(), DocumentError> {
        let first = scope.branches.len();
        for &rule in rules {
            let attribute = self.attribute_of(rule, owners);
            let targets = children(rule, "EntityRules", "EntityRule").into_iter();
            let scopes = targets.map(|target| self.scopes(target, prefix)).collect::<Result<Vec<_>, _>>()?.concat();
            self.count(rule)?;
            scope.branches.push(Branch { rule_id: rule_id(rule, prefix), attribute, scopes });
        }
        for (position, &rule) in (first..).zip(rules) {
            // A constraint on a value decides whether the instance that holds the value is meant.
            let targets = children(rule, "EntityRules", "EntityRule").into_iter();
            let on_values = targets.filter(|&target| !self.names_an_entity(target));
            let either: Vec<_> =
                on_values.filter_map(|it| self.constraints(it, scope, Some(position), prefix)).collect();
            let either = (!either.is_empty()).then(|| Logic::joined(Connective::Or, either));
            let own = self.constraints(rule, scope, Some(position), prefix);
            scope.constraints.extend(either.into_iter().chain(own).map(Arc::new));
        }
        Ok(())
    }

    /// That of an EntityRule, and one for each sub-template of a template that it refers to.
    fn scopes(&mut self, rule: Node<'a, 'i>, prefix: &str) -> Result<Vec<Scope>, DocumentError> {
        self.depth += 1;
        self.count(rule)?;
        let named = self.named(rule, attribute(rule, "EntityName").unwrap_or_default());
        let mut scope = Scope { rule_id: rule_id(rule, prefix), named, ..Scope::default() };
        self.add_branches(&mut scope, &children(rule, "AttributeRules", "AttributeRule"), named.as_slice(), prefix)?;
        let mut special = Vec::new();
        for reference in children(rule, "References", "Template") {
            let own = reference.ancestors().take(2).find_map(|it| attribute(it, "IdPrefix")).unwrap_or_default();
            let (template, prefix) = (self.find(reference)?, format!("{prefix}{own}"));
            self.add_template(&mut scope, template, &prefix)?;
            for inner in self.sub_templates(template).iter().copied() {
                let is_meant = |entity: &Named| named.is_some_and(|it| entity.is_within(self.schema, it));
                for entity in self.applicable(inner).filter(is_meant).collect::<Vec<_>>() {
                    let mut scope = Scope { named: Some(entity), ..Scope::default() };
                    self.add_template(&mut scope, inner, &prefix)?;
                    special.push(scope);
                }
            }
        }
        if self.names_an_entity(rule) {
            let constraints = self.constraints(rule, &scope, None, prefix);
            scope.constraints.extend(constraints.map(Arc::new));
        }
        self.depth -= 1;
        special.iter_mut().for_each(|it| it.constraints.extend_from_slice(&scope.constraints));
        special.insert(0, scope);
        Ok(special)
    }

    pub fn count(&mut self, rule: Node<'_, '_>) -> Result<(), DocumentError> {
        self.rules += 1;
        let excess = match () {
            () if self.depth > DEPTH_LIMIT => format!("a template leads through more than {DEPTH_LIMIT} entities"),
            () if self.rules > RULE_LIMIT => format!("the concepts' templates come to more than {RULE_LIMIT} rules"),
            () => return Ok(()),
        };
        Err(self.document.error(rule, excess))
    }

    fn names_an_entity(&self, rule: Node<'_, '_>) -> bool {
        matches!(attribute(rule, "EntityName").and_then(|it| Named::find(self.schema, it)), Some(Named::Entity(_)))
    }

    /// A bare metric speaks of the branch at `own`, or else of the scope's instance.
    fn constraints(
        &self,
        rule: Node<'_, '_>,
        scope: &Scope,
        own: Option<usize>,
        prefix: &str,
    ) -> Option<Logic<Option<Query>>> {
        let queries = children(rule, "Constraints", "Constraint").into_iter().map(|constraint| {
            let (text, precision) = (attribute(constraint, "Expression").unwrap_or_default(), self.precision.at(rule));
            Logic::Leaf(self.or_warn(
                constraint,
                text,
                Query::new(text, scope, self.schema, &self.patterns, precision, own, prefix),
            ))
        });
        let queries: Vec<_> = queries.collect();
        (!queries.is_empty()).then(|| Logic::joined(Connective::And, queries))
    }

    /// It is a fault only if none of the templates can evaluate it.
    pub fn variants(&self, rule: Node<'_, '_>, scopes: &Scopes) -> Variants {
        let (text, precision) = (attribute(rule, "Parameters").unwrap_or_default(), self.precision.at(rule));
        let (mut variants, mut fault) = (Vec::new(), None);
        for (entity, scope) in scopes {
            match Query::new(text, scope, self.schema, &self.patterns, precision, None, "") {
                Ok(query) => variants.push((*entity, query)),
                Err(reason) if entity.is_none() => fault = Some(reason),
                Err(_) => {}
            }
        }
        if let Some(reason) = fault.filter(|_| variants.is_empty()) {
            self.or_warn(rule, text, Err(reason));
        }
        Variants(variants)
    }

    fn or_warn(&self, node: Node<'_, '_>, text: &str, query: Result<Query, String>) -> Option<Query> {
        let start = excerpt(text);
        query.map_err(|reason| self.document.warn(node, format!("the rule `{start}` is left out: {reason}"))).ok()
    }

    fn attribute_of(&mut self, rule: Node<'_, '_>, owners: &[Named]) -> Option<AttributeId> {
        let (name, schema) = (attribute(rule, "AttributeName").unwrap_or_default(), self.schema);
        let mut of =
            |&owner: &Named| Rc::clone(self.attributes.entry(owner).or_insert_with(|| owner.attributes(schema).into()));
        let lists: Vec<_> = owners.iter().map(&mut of).collect();
        let all = || lists.iter().flat_map(|list| list.iter());
        all().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, id)| id).or_else(|| {
            // With no owner, the entity has been warned of.
            let (owner, hint) = (owners.first()?.name(schema), hint(name, all().map(|&(known, _)| known)));
            self.document.warn(rule, format!("{owner} has no attribute `{name}` in {}{hint}", schema.name()));
            None
        })
    }
}

fn rule_id(rule: Node<'_, '_>, prefix: &str) -> Option<String> {
    attribute(rule, "RuleID").map(|id| format!("{prefix}{id}"))
}

/// Adds `part` to whatever the RuleID leads to, and says whether there was any.
fn graft(scope: &mut Scope, rule_id: &str, part: &Scope) -> bool {
    let mut found = false;
    for branch in &mut scope.branches {
        for inner in &mut branch.scopes {
            if [&branch.rule_id, &inner.rule_id].iter().any(|it| it.as_deref() == Some(rule_id)) {
                inner.branches.extend_from_slice(&part.branches);
                inner.constraints.extend_from_slice(&part.constraints);
                found = true;
            } else {
                found |= graft(inner, rule_id, part);
            }
        }
    }
    found
}
