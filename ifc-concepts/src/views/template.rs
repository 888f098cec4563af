//! Concept templates as trees of attributes and types, with their references followed and their names resolved.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use express_runtime::Schema;
use express_runtime::reflect::{AttributeId, Named};
use roxmltree::Node;

use super::ViewError;
use super::compare::Precision;
use super::document::{Document, attribute, children, uuid};
use super::query::Query;
use super::syntax::{Connective, Logic};

/// For the rules of all the templates of a view, with their references followed.
const RULE_LIMIT: usize = 500_000;
const DEPTH_LIMIT: usize = 64;

/// An AttributeRule.
#[derive(Clone)]
pub(super) struct Branch {
    pub rule_id: Option<String>,
    /// None if the schema lacks it.
    pub attribute: Option<AttributeId>,
    pub scopes: Vec<Scope>,
}

/// An EntityRule, or a whole template.
#[derive(Clone, Default)]
pub(super) struct Scope {
    pub rule_id: Option<String>,
    /// None if the schema lacks it.
    pub named: Option<Named>,
    pub branches: Vec<Branch>,
    /// What an instance must meet to be in this scope.
    pub constraints: Vec<Arc<Logic<Option<Query>>>>,
}

pub(super) struct Templates<'a, 'i> {
    document: &'a Document<'i>,
    schema: &'a Schema,
    by_uuid: HashMap<String, Node<'a, 'i>>,
    attributes: HashMap<Named, Rc<[(&'a str, AttributeId)]>>,
    /// The templates that are being expanded, outermost first.
    open: Vec<Node<'a, 'i>>,
    depth: usize,
    rules: usize,
    pub precision: Precision,
}

impl<'a, 'i> Templates<'a, 'i> {
    pub fn new(document: &'a Document<'i>, schema: &'a Schema, precision: Precision) -> Self {
        let all = document.root().descendants().filter(|it| it.has_tag_name("ConceptTemplate"));
        let by_uuid = all.filter_map(|it| Some((uuid(it, "uuid")?, it))).collect();
        Self { document, schema, by_uuid, attributes: HashMap::new(), open: Vec::new(), depth: 0, rules: 0, precision }
    }

    /// The templates that a Concept or an Applicability refers to, as one.
    pub fn of(&mut self, user: Node<'a, 'i>, entity: Named) -> Result<Scope, ViewError> {
        let mut whole = Scope { named: Some(entity), ..Scope::default() };
        for reference in children(user, "", "Template") {
            let prefix = attribute(reference, "IdPrefix").unwrap_or_default();
            let Some(rule_id) = attribute(reference, "applicableEntityRuleID") else {
                self.add_template(&mut whole, self.find(reference)?, prefix)?;
                continue;
            };
            let mut part = Scope::default();
            self.add_template(&mut part, self.find(reference)?, prefix)?;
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

    fn find(&self, reference: Node<'_, '_>) -> Result<Node<'a, 'i>, ViewError> {
        uuid(reference, "ref").and_then(|it| self.by_uuid.get(&it).copied()).ok_or_else(|| {
            let wanted = attribute(reference, "ref").or(attribute(reference, "href")).unwrap_or_default();
            self.document.error(reference, format!("this file has no template `{wanted}`"))
        })
    }

    fn applicable(&self, template: Node<'a, 'i>) -> impl Iterator<Item = Named> {
        let names = attribute(template, "applicableEntity").unwrap_or_default().split_whitespace();
        names.filter_map(|name| Named::find(self.schema, name))
    }

    fn add_template(&mut self, scope: &mut Scope, template: Node<'a, 'i>, prefix: &str) -> Result<(), ViewError> {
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
    ) -> Result<(), ViewError> {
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
    fn scopes(&mut self, rule: Node<'a, 'i>, prefix: &str) -> Result<Vec<Scope>, ViewError> {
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
            for inner in template.descendants().skip(1).filter(|it| it.has_tag_name("ConceptTemplate")) {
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

    fn count(&mut self, rule: Node<'_, '_>) -> Result<(), ViewError> {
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
            Logic::Leaf(self.or_warn(constraint, text, Query::new(text, scope, self.schema, precision, own, prefix)))
        });
        let queries: Vec<_> = queries.collect();
        (!queries.is_empty()).then(|| Logic::joined(Connective::And, queries))
    }

    /// None for a rule that cannot be evaluated.
    pub fn query(&self, rule: Node<'_, '_>, scope: &Scope) -> Option<Query> {
        let text = attribute(rule, "Parameters").unwrap_or_default();
        self.or_warn(rule, text, Query::new(text, scope, self.schema, self.precision.at(rule), None, ""))
    }

    fn or_warn(&self, node: Node<'_, '_>, text: &str, query: Result<Query, String>) -> Option<Query> {
        let start: String = text.chars().take(60).chain(text.chars().nth(60).map(|_| '…')).collect();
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

/// The end of a message, with the name that `wanted` is a slip of the hand away from.
pub(super) fn hint<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> String {
    crate::nearest::nearest(wanted, names).map(|near| format!("; did you mean `{near}`?")).unwrap_or_default()
}
