//! An entity as JSON.

use express_parser::ir::{AttributeId, AttributeKind, EntityId, Ir};
use serde::Serialize;

use super::{Documented, Head, Rule, documented, head, rules};
use crate::references;
use crate::wording::{self, entity_names};

#[derive(Serialize)]
pub struct Entity<'a> {
    #[serde(flatten)]
    head: Head<'a>,
    r#abstract: bool,
    supertypes: Vec<&'a str>,
    subtypes: Vec<&'a str>,
    subtype_constraints: Vec<String>,
    slots: Vec<Slot<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unknown_layout: Option<UnknownLayout<'a>>,
    derived: Vec<Attribute<'a>>,
    inverses: Vec<Inverse<'a>>,
    unique: Vec<Unique<'a>>,
    rules: Vec<Rule<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    referred_to_by: Option<Vec<Referrer<'a>>>,
}

#[derive(Serialize)]
struct Attribute<'a> {
    name: &'a str,
    declared_by: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    redeclared_by: Option<&'a str>,
    r#type: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    expression: Option<String>,
    #[serde(flatten)]
    documented: Documented<'a>,
}

#[derive(Serialize)]
struct Slot<'a> {
    #[serde(flatten)]
    common: Attribute<'a>,
    optional: bool,
    derived: bool,
}

#[derive(Serialize)]
struct UnknownLayout<'a> {
    lacking: Vec<&'a str>,
    leading: usize,
    trailing: usize,
}

#[derive(Serialize)]
struct Inverse<'a> {
    #[serde(flatten)]
    common: Attribute<'a>,
    entity: &'a str,
    attribute: &'a str,
}

#[derive(Serialize)]
struct Unique<'a> {
    name: &'a str,
    attributes: Vec<&'a str>,
    #[serde(flatten)]
    documented: Documented<'a>,
}

#[derive(Serialize)]
struct Referrer<'a> {
    entity: &'a str,
    attribute: &'a str,
    r#type: String,
    r#as: &'a str,
}

impl<'a> Entity<'a> {
    pub fn new(ir: &'a Ir, id: EntityId) -> Self {
        let entity = &ir[id];
        let slots = entity.slots.iter().map(|slot| Slot {
            common: Attribute::new(ir, slot.current),
            optional: wording::is_optional(&ir[slot.current]),
            derived: matches!(ir[slot.current].kind, AttributeKind::Derived(_)),
        });
        let inverses = entity.inverses.iter().filter_map(|&inverse| {
            let (entity, attribute) = wording::inverted(ir, &ir[inverse])?;
            Some(Inverse { common: Attribute::new(ir, inverse), entity, attribute })
        });
        let unique = entity.unique_rules.iter().map(|rule| Unique {
            name: &rule.label,
            attributes: wording::unique_attributes(ir, rule),
            documented: documented(&rule.documentation),
        });
        Self {
            head: head(ir, &entity.name, entity.schema, &entity.documentation),
            r#abstract: entity.is_abstract,
            supertypes: entity_names(ir, &entity.supertypes),
            subtypes: entity_names(ir, &entity.subtypes),
            subtype_constraints: wording::subtype_constraints(ir, entity),
            slots: slots.collect(),
            unknown_layout: entity.unknown_layout.as_ref().map(|layout| UnknownLayout {
                lacking: entity_names(ir, &layout.lacking),
                leading: layout.leading,
                trailing: layout.trailing,
            }),
            derived: entity.derived.iter().map(|&derived| Attribute::new(ir, derived)).collect(),
            inverses: inverses.collect(),
            unique: unique.collect(),
            rules: rules(ir, &entity.rules),
            referred_to_by: None,
        }
    }

    pub fn with_referrers(ir: &'a Ir, id: EntityId) -> Self {
        let referrers = references::referrers(ir, id).into_iter().map(|referrer| {
            let attribute = &ir[referrer.attribute];
            Referrer {
                entity: &ir[attribute.entity].name,
                attribute: &attribute.name,
                r#type: ir.describe(&attribute.ty),
                r#as: &ir[referrer.accepts].name,
            }
        });
        Self { referred_to_by: Some(referrers.collect()), ..Self::new(ir, id) }
    }
}

impl<'a> Attribute<'a> {
    fn new(ir: &'a Ir, id: AttributeId) -> Self {
        let attribute = &ir[id];
        Self {
            name: &attribute.name,
            declared_by: wording::declared_by(ir, attribute),
            redeclared_by: attribute.redeclares.map(|_| ir[attribute.entity].name.as_str()),
            r#type: ir.describe(&attribute.ty),
            expression: wording::derivation(ir, attribute),
            documented: documented(wording::attribute_documentation(ir, attribute)),
        }
    }
}
