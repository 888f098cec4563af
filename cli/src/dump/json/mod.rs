//! The IR as JSON. These structs are the format: keys may be added, and none may change.
//! It holds no path or position, so that one schema gives the same bytes however it was saved.

mod entity;

use express_parser::ir::{self, Ir, NamedKind, RuleId, VariableKind};
use serde::Serialize;

use super::subject::Subject;
use super::users::{self, User};
use crate::wording::{self, tokens};
use entity::Entity;

const FORMAT: u32 = 1;

#[derive(Serialize)]
pub struct Document<'a> {
    format: u32,
    schemas: Vec<Schema<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    used_by: Option<Vec<User>>,
}

impl<'a> Document<'a> {
    pub fn of_schemas(schemas: &'a [Ir]) -> Self {
        Self { format: FORMAT, schemas: schemas.iter().map(Schema::whole).collect(), used_by: None }
    }

    /// A rule or a derived attribute is shown by the declaration that holds it.
    pub fn of_subject(ir: &'a Ir, subject: Subject) -> Self {
        let (mut schema, subject) = (Schema::bare(ir), subject.declaration(ir));
        match subject {
            Subject::Entity(id) => schema.entities.push(Entity::with_referrers(ir, id)),
            Subject::Type(id) => schema.types.extend(NamedType::new(ir, &ir[id])),
            Subject::Algorithm(id) if ir[id].result.is_some() => schema.functions.push(Algorithm::new(ir, &ir[id])),
            Subject::Algorithm(id) => schema.procedures.push(Algorithm::new(ir, &ir[id])),
            Subject::GlobalRule(id) => schema.rules.push(GlobalRule::new(ir, &ir[id])),
            Subject::Constant(id) => schema.constants.push(Constant::new(ir, &ir[id])),
            Subject::Rule(_) | Subject::Derived(..) => {}
        }
        let used_by = schema.entities.is_empty().then(|| users::of(ir, subject));
        Self { format: FORMAT, schemas: vec![schema], used_by }
    }
}

#[derive(Default, Serialize)]
struct Schema<'a> {
    name: &'a str,
    partial: bool,
    imports: Vec<&'a str>,
    #[serde(flatten)]
    documented: Documented<'a>,
    entities: Vec<Entity<'a>>,
    types: Vec<NamedType<'a>>,
    functions: Vec<Algorithm<'a>>,
    procedures: Vec<Algorithm<'a>>,
    rules: Vec<GlobalRule<'a>>,
    constants: Vec<Constant<'a>>,
    externals: Vec<&'a str>,
}

impl<'a> Schema<'a> {
    fn bare(ir: &'a Ir) -> Self {
        Self {
            name: &ir.root().name,
            partial: ir.partial,
            imports: ir.imports().map(|schema| schema.name.as_str()).collect(),
            documented: documented(&ir.root().documentation),
            ..Self::default()
        }
    }

    fn whole(ir: &'a Ir) -> Self {
        let algorithms = wording::algorithms(ir).map(|algorithm| Algorithm::new(ir, algorithm));
        let (functions, procedures) = algorithms.partition(|algorithm| algorithm.result.is_some());
        Self {
            entities: wording::entities(ir).map(|id| Entity::new(ir, id)).collect(),
            types: ir.types.values().filter_map(|ty| NamedType::new(ir, ty)).collect(),
            functions,
            procedures,
            rules: ir.global_rules.values().map(|rule| GlobalRule::new(ir, rule)).collect(),
            constants: ir.constants.values().map(|constant| Constant::new(ir, constant)).collect(),
            externals: ir.externals(),
            ..Self::bare(ir)
        }
    }
}

/// The keys that every declaration of a schema starts with.
#[derive(Serialize)]
struct Head<'a> {
    name: &'a str,
    schema: &'a str,
    #[serde(flatten)]
    documented: Documented<'a>,
}

fn head<'a>(ir: &'a Ir, name: &'a str, schema: ir::SchemaId, about: &'a ir::Documentation) -> Head<'a> {
    Head { name, schema: &ir[schema].name, documented: documented(about) }
}

#[derive(Serialize)]
struct NamedType<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    #[serde(flatten)]
    kind: Kind<'a>,
    rules: Vec<Rule<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Kind<'a> {
    Defined { underlying: String },
    Enumeration { extensible: bool, based_on: Option<&'a str>, items: Vec<Item<'a>> },
    Select { extensible: bool, generic_entity: bool, based_on: Option<&'a str>, members: Vec<&'a str> },
}

#[derive(Serialize)]
struct Item<'a> {
    name: &'a str,
    #[serde(flatten)]
    documented: Documented<'a>,
}

impl<'a> NamedType<'a> {
    fn new(ir: &'a Ir, ty: &'a ir::NamedType) -> Option<Self> {
        let name = |id: ir::TypeId| ir[id].name.as_str();
        let item = |it: &'a ir::EnumerationItem| Item { name: &it.name, documented: documented(&it.documentation) };
        let kind = match &ty.kind {
            NamedKind::External => return None,
            NamedKind::Defined(underlying) => Kind::Defined { underlying: ir.describe(underlying) },
            NamedKind::Enumeration(enumeration) => Kind::Enumeration {
                extensible: enumeration.extensible,
                based_on: enumeration.based_on.map(name),
                items: enumeration.items.iter().map(item).collect(),
            },
            NamedKind::Select(select) => Kind::Select {
                extensible: select.extensible,
                generic_entity: select.generic_entity,
                based_on: select.based_on.map(name),
                members: select.members.iter().map(|&member| wording::name(ir, member)).collect(),
            },
        };
        Some(Self { head: head(ir, &ty.name, ty.schema, &ty.documentation), kind, rules: rules(ir, &ty.rules) })
    }
}

#[derive(Serialize)]
struct Algorithm<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    parameters: Vec<Parameter<'a>>,
    result: Option<String>,
    text: String,
}

#[derive(Serialize)]
struct Parameter<'a> {
    name: &'a str,
    r#type: String,
    var: bool,
}

impl<'a> Algorithm<'a> {
    fn new(ir: &'a Ir, algorithm: &'a ir::Algorithm) -> Self {
        let parameters = wording::parameters(algorithm).map(|parameter| Parameter {
            name: &parameter.name,
            r#type: ir.describe(&parameter.ty),
            var: parameter.kind == VariableKind::VarParameter,
        });
        Self {
            head: head(ir, &algorithm.name, algorithm.schema, &algorithm.documentation),
            parameters: parameters.collect(),
            result: algorithm.result.as_ref().map(|ty| ir.describe(ty)),
            text: tokens::one_line(ir.text(algorithm.span)),
        }
    }
}

#[derive(Serialize)]
struct GlobalRule<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    entities: Vec<&'a str>,
    rules: Vec<Rule<'a>>,
    text: String,
}

impl<'a> GlobalRule<'a> {
    fn new(ir: &'a Ir, rule: &'a ir::GlobalRule) -> Self {
        Self {
            head: head(ir, &rule.name, rule.schema, &rule.documentation),
            entities: wording::entity_names(ir, &rule.entities),
            rules: rules(ir, &rule.rules),
            text: tokens::one_line(ir.text(rule.span)),
        }
    }
}

#[derive(Serialize)]
struct Constant<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    r#type: String,
    expression: String,
}

impl<'a> Constant<'a> {
    fn new(ir: &'a Ir, constant: &'a ir::Constant) -> Self {
        Self {
            head: head(ir, &constant.name, constant.schema, &constant.documentation),
            r#type: ir.describe(&constant.ty),
            expression: wording::assigned(ir.text(constant.span)),
        }
    }
}

#[derive(Serialize)]
struct Rule<'a> {
    name: &'a str,
    expression: String,
    #[serde(flatten)]
    documented: Documented<'a>,
}

fn rules<'a>(ir: &'a Ir, ids: &[RuleId]) -> Vec<Rule<'a>> {
    let rule = |rule: &'a ir::Rule| Rule {
        name: &rule.label,
        expression: wording::condition(ir, rule),
        documented: documented(&rule.documentation),
    };
    ids.iter().map(|&id| rule(&ir[id])).collect()
}

/// The key `documentation`, left out where there is none.
#[derive(Default, Serialize)]
struct Documented<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    documentation: Option<Documentation<'a>>,
}

#[derive(Serialize)]
struct Documentation<'a> {
    text: &'a str,
    history: &'a [String],
    translations: &'a [String],
    property_sets: Vec<PropertySet<'a>>,
    concepts: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    concept_texts: Vec<ConceptText<'a>>,
}

#[derive(Serialize)]
struct ConceptText<'a> {
    name: &'a str,
    text: &'a str,
}

#[derive(Serialize)]
struct PropertySet<'a> {
    name: &'a str,
    properties: &'a [String],
}

fn documented(about: &ir::Documentation) -> Documented<'_> {
    let sets = about.property_sets.iter();
    let documentation = (*about != ir::Documentation::default()).then(|| Documentation {
        text: &about.text,
        history: &about.history,
        translations: &about.translations,
        property_sets: sets.map(|set| PropertySet { name: &set.name, properties: &set.properties }).collect(),
        concepts: &about.concepts,
        concept_texts: about.concept_texts.iter().map(|it| ConceptText { name: &it.name, text: &it.text }).collect(),
    });
    Documented { documentation }
}
