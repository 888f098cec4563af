//! From a view's XML to its roots and concepts.

use std::collections::HashMap;
use std::sync::Arc;

use express_runtime::Schema;
use express_runtime::reflect::{EntityId, Named};
use roxmltree::Node;

use super::compare::Precision;
use super::query::Variants;
use super::scope::Scope;
use super::syntax::{Connective, Logic};
use super::template::{Scopes, Templates};
use super::units::Units;
use super::vocabulary::{self, flag, uuid};
use crate::document::{Document, DocumentError, attribute, child, children, is, one_line};

/// The concepts that one may be based on, each on the next.
const BASE_LIMIT: usize = 64;

/// The views of one file, and which of their checks are wanted.
pub(super) struct Compiled {
    pub roots: Vec<Root>,
    pub exchanges: Vec<Exchange>,
    pub units: Arc<Units>,
    /// The positions of the only exchanges to check.
    pub chosen: Option<Vec<usize>>,
    /// Notes, by the names of concepts.
    pub defects: HashMap<String, Arc<str>>,
}

/// An ExchangeRequirement.
pub(super) struct Exchange {
    pub name: String,
    /// Its uuid and its code.
    pub other_names: Vec<String>,
}

/// A ConceptRoot.
pub(super) struct Root {
    pub view: String,
    pub name: String,
    pub uuid: Option<String>,
    pub entity: EntityId,
    pub applicability: Option<Applicability>,
    /// Other roots, by uuid, and whether they are overridden for this one's instances or else applied to them.
    pub specializations: Vec<(String, bool)>,
    pub concepts: Vec<Concept>,
}

pub(super) struct Applicability {
    pub test: Test,
    pub min: usize,
    pub max: usize,
    pub message: Option<Arc<str>>,
}

pub(super) struct Concept {
    pub name: String,
    pub uuid: Option<String>,
    /// The uuid of its first template, which tells what it is a case of.
    pub template: Option<String>,
    pub overrides: bool,
    pub base: Option<String>,
    /// Each with its position among the exchanges, if it names one.
    pub requirements: Vec<(Level, Option<usize>)>,
    pub test: Test,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Level {
    Mandatory,
    Excluded,
    Recommended,
    NotRecommended,
    NotRelevant,
}

pub(super) type Test = Logic<Check>;

pub(super) enum Check {
    /// A TemplateRule, with its author's message.
    Rule(Variants, Option<Arc<str>>),
    /// Rules that must hold wherever a condition does. If it has templates of its own, that is the instance itself.
    Guarded { condition: Box<Applicability>, shares_template: bool, test: Box<Test> },
}

pub(super) fn compile(document: &Document<'_>, schema: &Schema) -> Result<Compiled, DocumentError> {
    if !is(document.root(), "mvdXML") {
        return Err(document.error(document.root(), "it is no model view, whose root element is mvdXML"));
    }
    vocabulary::warn_of_slips(document, document.root());
    let settings = child(document.root(), "DefaultSettings");
    let precision = settings.into_iter().fold(Precision::default(), Precision::at);
    let elements = |name| document.root().descendants().filter(move |&it| is(it, name));
    let exchanges = elements("ExchangeRequirement").map(|it| Exchange {
        name: name_of(it),
        other_names: uuid(it, "uuid").into_iter().chain(attribute(it, "code").map(str::to_owned)).collect(),
    });
    let exchanges: Vec<_> = exchanges.collect();
    let names = exchanges
        .iter()
        .enumerate()
        .rev()
        .flat_map(|(at, it)| it.other_names.iter().map(move |name| (name.clone(), at)));
    let mut compiler = Compiler {
        document,
        templates: Templates::new(document, schema, precision),
        exchanges: names.collect(),
        concepts: elements("Concept").filter_map(|it| Some((uuid(it, "uuid")?, it))).collect(),
    };
    let (views, mut roots): (Vec<_>, _) = (elements("ModelView").collect(), Vec::new());
    if views.is_empty() {
        return Err(document.error(document.root(), "it has no ModelView, so there is nothing to check"));
    }
    for &view in &views {
        warn_of_limits(document, view, &views, schema);
        for root in children(view, "Roots", "ConceptRoot") {
            roots.extend(compiler.root(root, name_of(view))?);
        }
    }
    Ok(Compiled {
        roots,
        exchanges,
        units: Arc::new(Units::new(document, settings)),
        chosen: None,
        defects: HashMap::new(),
    })
}

fn warn_of_limits(document: &Document<'_>, view: Node<'_, '_>, views: &[Node<'_, '_>], schema: &Schema) {
    let stem = |name: &str| name.trim().split('_').next().map(str::to_ascii_uppercase);
    if let Some(wanted) = attribute(view, "applicableSchema")
        && !wanted.split([';', ' ']).any(|name| stem(name) == stem(schema.name()))
    {
        document.warn(
            view,
            format!("the view is for {wanted}; only the rules that {} can follow are checked", schema.name()),
        );
    }
    let Some(base) = child(view, "BaseView") else { return };
    let name = uuid(base, "ref").or(uuid(base, "href")).or(base.text().map(|it| it.trim().to_ascii_lowercase()));
    let is_elsewhere = |name: &String| {
        !name.trim_matches(['0', '-']).is_empty() && views.iter().all(|&it| uuid(it, "uuid").as_ref() != Some(name))
    };
    if let Some(name) = name.filter(is_elsewhere) {
        document.warn(base, format!("the base view `{name}` is not in this file, and is not checked"));
    }
}

fn name_of(node: Node<'_, '_>) -> String {
    ["name", "code", "applicableRootEntity", "uuid"]
        .iter()
        .find_map(|it| attribute(node, it))
        .unwrap_or_default()
        .to_owned()
}

/// The author's message for a failure, in English if there is a choice.
fn message_of(node: Node<'_, '_>) -> Option<Arc<str>> {
    let messages = children(node, "", "RuleMessage").into_iter();
    let failures = messages.filter(|&it| matches!(attribute(it, "state"), None | Some("failure" | "warning")));
    let chosen = failures.min_by_key(|&it| attribute(it, "lang").is_some_and(|lang| !lang.starts_with("en")));
    Some(one_line(chosen?.text()?).into())
}

struct Compiler<'a, 'i> {
    document: &'a Document<'i>,
    templates: Templates<'a, 'i>,
    /// Positions, by uuid or code.
    exchanges: HashMap<String, usize>,
    concepts: HashMap<String, Node<'a, 'i>>,
}

impl<'a, 'i> Compiler<'a, 'i> {
    /// None if the schema lacks its entity.
    fn root(&mut self, node: Node<'a, 'i>, view: String) -> Result<Option<Root>, DocumentError> {
        let name = attribute(node, "applicableRootEntity").unwrap_or_default();
        let (named, entity) = match self.templates.named(node, name) {
            Some(named @ Named::Entity(entity)) => (named, entity),
            Some(Named::Type(_)) => {
                return Err(self.document.error(node, format!("`{name}` is a type, not an entity")));
            }
            None => return Ok(None),
        };
        let outer = vec![(None, Scope { named: Some(named), ..Scope::default() })];
        let applicability = child(node, "Applicability").map(|it| self.applicability(it, &outer)).transpose()?;
        let specializations = children(node, "Specializations", "Specialization").into_iter().flat_map(|it| {
            let others = children(it, "", "ConceptRoot").into_iter().filter_map(|other| uuid(other, "ref"));
            others.map(move |other| (other, flag(it, "override") == Some(true)))
        });
        let concepts = children(node, "Concepts", "Concept").into_iter().map(|it| self.concept(it, named));
        let (concepts, specializations) = (concepts.collect::<Result<_, _>>()?, specializations.collect());
        Ok(Some(Root {
            view,
            name: name_of(node),
            uuid: uuid(node, "uuid"),
            entity,
            applicability,
            specializations,
            concepts,
        }))
    }

    /// The concept, then each that it is based on without overriding it.
    fn lineage(&self, concept: Node<'a, 'i>) -> Result<Vec<Node<'a, 'i>>, DocumentError> {
        let (mut lineage, mut node) = (vec![concept], concept);
        while let Some(name) = uuid(node, "baseConcept").filter(|it| !it.trim_matches(['0', '-']).is_empty()) {
            let Some(&base) = self.concepts.get(&name) else {
                self.document.warn(node, format!("the base concept `{name}` is not in this file, and is not checked"));
                break;
            };
            if flag(node, "override") == Some(true) {
                break;
            }
            if lineage.contains(&base) || lineage.len() > BASE_LIMIT {
                return Err(self
                    .document
                    .error(node, format!("base concepts form a cycle, or a chain of more than {BASE_LIMIT}")));
            }
            node = base;
            lineage.push(base);
        }
        Ok(lineage)
    }

    /// The rules of the first concept, on the first templates that its lineage has.
    fn rules_of(&mut self, lineage: &[Node<'a, 'i>], entity: Named, is_optional: bool) -> Result<Test, DocumentError> {
        let rules: Vec<_> = lineage[0].descendants().filter(|&it| is(it, "TemplateRule")).collect();
        let user = lineage.iter().copied().find(|&it| child(it, "Template").is_some()).unwrap_or(lineage[0]);
        let scopes = if rules.is_empty() { Scopes::new() } else { self.templates.of(user, entity)? };
        // mvdXML 1.0 had tables of options and no operators, and tools still write such a table as a conjunction.
        let is_row = |&rule: &Node<'_, '_>| {
            attribute(rule, "Parameters").is_some_and(|it| it.ends_with(';') && !it.contains('['))
        };
        let is_table = is_optional && rules.iter().all(is_row);
        self.test_of(lineage[0], &scopes, if is_table { Connective::Or } else { Connective::And }, None)
    }

    fn concept(&mut self, node: Node<'a, 'i>, entity: Named) -> Result<Concept, DocumentError> {
        let lineage = self.lineage(node)?;
        let mut lists = lineage.iter().map(|&it| children(it, "Requirements", "Requirement")).enumerate();
        let (holder, requirements) = lists.find(|(_, list)| !list.is_empty()).unwrap_or((lineage.len(), Vec::new()));
        let requirements: Vec<_> = requirements.into_iter().map(|it| self.requirement(it)).collect::<Result<_, _>>()?;
        let is_optional =
            requirements.iter().all(|(level, _)| matches!(level, Level::Recommended | Level::NotRelevant));
        // Without requirements of its own, it only adds rules to a base that is checked anyway.
        let sources = if holder == 0 { lineage.len() } else { 1 };
        let tests = (0..sources).map(|at| self.rules_of(&lineage[at..], entity, is_optional));
        let mut tests = tests.collect::<Result<Vec<_>, _>>()?;
        tests.retain(|it| !it.leaves().is_empty());
        let test = if tests.len() == 1 { tests.remove(0) } else { Logic::joined(Connective::And, tests) };
        Ok(Concept {
            name: name_of(node),
            uuid: uuid(node, "uuid"),
            template: child(node, "Template").and_then(|it| uuid(it, "ref")),
            overrides: flag(node, "override") == Some(true),
            base: uuid(node, "baseConcept"),
            requirements,
            test,
        })
    }

    fn requirement(&self, node: Node<'_, '_>) -> Result<(Level, Option<usize>), DocumentError> {
        let level = match &*attribute(node, "requirement").unwrap_or_default().to_ascii_lowercase() {
            "mandatory" => Level::Mandatory,
            "excluded" => Level::Excluded,
            "recommended" => Level::Recommended,
            "not-recommended" => Level::NotRecommended,
            "not-relevant" | "optional" => Level::NotRelevant,
            other => return Err(self.document.error(node, format!("`{other}` is no kind of requirement"))),
        };
        let wanted = uuid(node, "exchangeRequirement");
        let exchange = wanted.as_ref().and_then(|it| self.exchanges.get(it)).copied();
        if let (Some(wanted), None) = (wanted, exchange) {
            self.document.warn(node, format!("this file has no exchange requirement `{wanted}`"));
        }
        Ok((level, exchange))
    }

    fn applicability(&mut self, node: Node<'a, 'i>, outer: &Scopes) -> Result<Applicability, DocumentError> {
        let entity = outer.first().and_then(|(_, scope)| scope.named);
        let own = child(node, "Template").and(entity).map(|entity| self.templates.of(node, entity)).transpose()?;
        let test = self.test_of(node, own.as_ref().unwrap_or(outer), Connective::And, None)?;
        let bound = |name, default| match attribute(node, name) {
            None | Some("unbounded") => Ok(default),
            Some(text) => text.parse().map_err(|_| self.document.error(node, format!("{name} `{text}` is no count"))),
        };
        Ok(Applicability {
            test,
            min: bound("minOccurrence", 0)?,
            max: bound("maxOccurrence", usize::MAX)?,
            message: message_of(node),
        })
    }

    /// The rules directly in an element. `all` stands for the operator `and`, and `message` is that of the rules around.
    fn test_of(
        &mut self,
        node: Node<'a, 'i>,
        scope: &Scopes,
        all: Connective,
        message: Option<&Arc<str>>,
    ) -> Result<Test, DocumentError> {
        let (connective, negate) = match &*attribute(node, "operator").unwrap_or("and").to_ascii_lowercase() {
            "and" => (all, false),
            "or" => (Connective::Or, false),
            "xor" => (Connective::Xor, false),
            "nand" | "not" => (Connective::And, true),
            "nor" => (Connective::Or, true),
            "nxor" => (Connective::Xor, true),
            other => return Err(self.document.error(node, format!("`{other}` is no operator"))),
        };
        let mut operands = Vec::new();
        // mvdXML 1.0 wraps a concept's rules in `Rules`.
        let is_rule = |&it: &Node<'_, '_>| ["TemplateRule", "TemplateRules", "Rules"].iter().any(|name| is(it, name));
        for part in node.children().filter(|it| is_rule(it) || vocabulary::is_stray(*it)) {
            self.templates.count(part)?;
            let message = message_of(part).or(message.cloned());
            let has_no_text = || !part.attributes().any(|it| it.name().eq_ignore_ascii_case("Parameters"));
            let mut test = match attribute(part, "Parameters") {
                // What a slip has made unreadable must not count as met.
                _ if !is_rule(&part) || is(part, "TemplateRule") && has_no_text() => {
                    self.document
                        .warn(part, "this is no TemplateRule with Parameters, so its concept is not evaluated");
                    Logic::Leaf(Check::Rule(Variants::default(), message))
                }
                Some(_) => Logic::Leaf(Check::Rule(self.templates.variants(part, scope), message)),
                None => self.test_of(part, scope, all, message.as_ref())?,
            };
            if test.leaves().is_empty() {
                continue;
            }
            test = test.negated_if(flag(part, "negation") == Some(true));
            if let Some(guard) = child(part, "Applicability") {
                let (condition, shares_template) =
                    (Box::new(self.applicability(guard, scope)?), child(guard, "Template").is_none());
                test = Logic::Leaf(Check::Guarded { condition, shares_template, test: Box::new(test) });
            }
            operands.push(test);
        }
        let is_empty = operands.is_empty();
        Ok(Logic::joined(connective, operands).negated_if(negate && !is_empty))
    }
}
