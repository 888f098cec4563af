//! From a view's XML to its roots and concepts.

use express_runtime::Schema;
use express_runtime::reflect::{EntityId, Named};
use roxmltree::Node;

use super::ViewError;
use super::compare::Precision;
use super::document::{Document, attribute, child, children, flag, uuid};
use super::query::Query;
use super::syntax::{Connective, Logic};
use super::template::{Scope, Templates};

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
    pub message: Option<String>,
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
    /// A TemplateRule, with its author's message; no query if it cannot be evaluated.
    Rule(Option<Box<Query>>, Option<String>),
    /// Rules that must hold wherever a condition does. If it has templates of its own, that is the instance itself.
    Guarded { condition: Box<Applicability>, shares_template: bool, test: Box<Test> },
}

pub(super) fn compile(document: &Document<'_>, schema: &Schema) -> Result<(Vec<Root>, Vec<Exchange>), ViewError> {
    let settings = child(document.root(), "DefaultSettings");
    if let Some(units) = settings.and_then(|it| child(it, "Units")) {
        document.warn(units, "units are not converted: numbers are compared as the model writes them".to_owned());
    }
    let precision = settings.into_iter().fold(Precision::default(), Precision::at);
    let elements = |name| document.root().descendants().filter(move |it| it.has_tag_name(name));
    let exchanges = elements("ExchangeRequirement").map(|it| Exchange {
        name: name_of(it),
        other_names: uuid(it, "uuid").into_iter().chain(attribute(it, "code").map(str::to_owned)).collect(),
    });
    let mut compiler =
        Compiler { document, templates: Templates::new(document, schema, precision), exchanges: exchanges.collect() };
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
    Ok((roots, compiler.exchanges))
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
fn message_of(node: Node<'_, '_>) -> Option<String> {
    let messages = children(node, "", "RuleMessage").into_iter();
    let failures = messages.filter(|&it| matches!(attribute(it, "state"), None | Some("failure" | "warning")));
    let chosen = failures.min_by_key(|&it| attribute(it, "lang").is_some_and(|lang| !lang.starts_with("en")));
    Some(chosen?.text()?.split_whitespace().collect::<Vec<_>>().join(" "))
}

struct Compiler<'a, 'i> {
    document: &'a Document<'i>,
    templates: Templates<'a, 'i>,
    exchanges: Vec<Exchange>,
}

impl<'a, 'i> Compiler<'a, 'i> {
    /// None if the schema lacks its entity.
    fn root(&mut self, node: Node<'a, 'i>, view: String) -> Result<Option<Root>, ViewError> {
        let name = attribute(node, "applicableRootEntity").unwrap_or_default();
        let (named, entity) = match self.templates.named(node, name) {
            Some(named @ Named::Entity(entity)) => (named, entity),
            Some(Named::Type(_)) => {
                return Err(self.document.error(node, format!("`{name}` is a type, not an entity")));
            }
            None => return Ok(None),
        };
        let outer = Scope { named: Some(named), ..Scope::default() };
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

    fn concept(&mut self, node: Node<'a, 'i>, entity: Named) -> Result<Concept, ViewError> {
        let requirements = children(node, "Requirements", "Requirement").into_iter().map(|it| self.requirement(it));
        let requirements: Vec<_> = requirements.collect::<Result<_, _>>()?;
        let rules: Vec<_> = node.descendants().filter(|it| it.has_tag_name("TemplateRule")).collect();
        let scope = if rules.is_empty() { Scope::default() } else { self.templates.of(node, entity)? };
        // mvdXML 1.0 had tables of options and no operators, and tools still write such a table as a conjunction.
        let is_table = requirements.iter().all(|(level, _)| matches!(level, Level::Recommended | Level::NotRelevant))
            && rules
                .iter()
                .all(|&rule| attribute(rule, "Parameters").is_some_and(|it| it.ends_with(';') && !it.contains('[')));
        let test = self.test_of(node, &scope, if is_table { Connective::Or } else { Connective::And })?;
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

    fn requirement(&self, node: Node<'_, '_>) -> Result<(Level, Option<usize>), ViewError> {
        let level = match &*attribute(node, "requirement").unwrap_or_default().to_ascii_lowercase() {
            "mandatory" => Level::Mandatory,
            "excluded" => Level::Excluded,
            "recommended" => Level::Recommended,
            "not-recommended" => Level::NotRecommended,
            "not-relevant" | "optional" => Level::NotRelevant,
            other => return Err(self.document.error(node, format!("`{other}` is no kind of requirement"))),
        };
        let wanted = uuid(node, "exchangeRequirement");
        let exchange =
            self.exchanges.iter().position(|it| wanted.as_ref().is_some_and(|uuid| it.other_names.contains(uuid)));
        if let (Some(wanted), None) = (wanted, exchange) {
            self.document.warn(node, format!("this file has no exchange requirement `{wanted}`"));
        }
        Ok((level, exchange))
    }

    fn applicability(&mut self, node: Node<'a, 'i>, outer: &Scope) -> Result<Applicability, ViewError> {
        let own = child(node, "Template").and(outer.named).map(|entity| self.templates.of(node, entity)).transpose()?;
        let test = self.test_of(node, own.as_ref().unwrap_or(outer), Connective::And)?;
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

    /// The rules directly in an element. `all` stands for the operator `and`.
    fn test_of(&mut self, node: Node<'a, 'i>, scope: &Scope, all: Connective) -> Result<Test, ViewError> {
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
        for part in node
            .children()
            .filter(|it| ["TemplateRule", "TemplateRules", "Rules"].iter().any(|&name| it.has_tag_name(name)))
        {
            let mut test = match attribute(part, "Parameters") {
                Some(_) => {
                    let message = part
                        .ancestors()
                        .take_while(|it| it.tag_name().name().starts_with("TemplateRule"))
                        .find_map(message_of);
                    Logic::Leaf(Check::Rule(self.templates.query(part, scope).map(Box::new), message))
                }
                None => self.test_of(part, scope, all)?,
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
