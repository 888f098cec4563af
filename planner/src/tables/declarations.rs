//! Entities, attributes and rules as the tables have them.

use express_parser::Span;
use express_parser::ir::*;
use express_tables::declarations::{self as coded, Declarations, RuleScope};
use rustc_hash::FxHashMap;

use super::types::Types;
use super::{dedented, id, ids, interface, names, xml};
use crate::routine::Routine;

/// The tables of a schema, without its code.
pub(crate) fn declarations(ir: &Ir) -> Declarations {
    let mut types = Types::new(ir);
    let (mut attributes, interface, mut xml) = (attributes(ir, 0, &mut types), interface::of(ir), xml::of(ir));
    if let Some(layout) = interface.unknown_layouts.first() {
        let (own, ty) = ((attributes.len() as u32).into(), types.id_of(&Type::Generic));
        let (name, kind) = ("Hidden".into(), coded::AttributeKind::Explicit { optional: true });
        attributes.push(coded::Attribute { name, entity: layout.entity, origin: own, namesake: own, ty, kind });
        xml.forms.push(coded::XmlForm::Omitted);
    }
    let signatures = ir.algorithms.values().map(|algorithm| {
        let parameters = algorithm.body.variables.values().take(algorithm.parameter_count).map(|it| &it.ty);
        parameters.chain(&algorithm.result).map(|ty| types.id_of(ty)).collect()
    });
    let alphabets = ir.alphabets.iter().map(|(ty, [characters, first, reason])| coded::Alphabet {
        ty: id(*ty),
        characters: characters.to_string(),
        first: first.to_string(),
        reason: reason.to_string(),
    });
    Declarations {
        name: ir.root().name.to_string(),
        partial: ir.partial,
        unnamed: ir.named_after.is_some(),
        published: ir.published,
        corrections: None,
        items: ir.items.values().map(|item| Box::from(&*item.name)).collect(),
        entities: ir.entities.values().map(|it| entity(ir, it)).collect(),
        attributes,
        rules: rules(ir),
        signatures: signatures.collect(),
        types: types.finish(),
        constants: ir.constants.values().map(|constant| Box::from(&*constant.name)).collect(),
        alphabets: alphabets.collect(),
        earlier_editions: ir.earlier_editions.to_owned(),
        administrative_entities: ir.administrative_entities.iter().map(|&name| name.into()).collect(),
        routines: Routine::counts(ir),
        interface,
        xml,
    }
}

fn entity(ir: &Ir, entity: &Entity) -> coded::Entity {
    let constraints = entity.constraints.iter().map(|constraint| {
        // The clause of a large supertype runs to pages, and a finding names the subtypes at fault anyway.
        let source = ir.text(constraint.span).split_whitespace().take(101).collect::<Vec<_>>().join(" ");
        coded::Constraint {
            express: source.char_indices().nth(200).map_or(source.clone(), |(end, _)| format!("{}…", &source[..end])),
            total_over: ids(&constraint.total_over),
            expression: constraint.expression.as_ref().map(subtype_expression),
        }
    });
    coded::Entity {
        name: Box::from(&*entity.name),
        keyword: Box::from(&*entity.exchange_name),
        type_names: names(&entity.qualified_names),
        is_abstract: entity.is_abstract,
        lineage: ids(&entity.lineage),
        attributes: ids(&entity.attributes),
        rules: ids(&entity.rules),
        constraints: constraints.collect(),
    }
}

fn subtype_expression(expression: &SubtypeExpr) -> coded::SubtypeExpr {
    let each = |operands: &[SubtypeExpr]| operands.iter().map(subtype_expression).collect();
    match expression {
        SubtypeExpr::Entity(entity) => coded::SubtypeExpr::Entity(id(*entity)),
        SubtypeExpr::OneOf(operands) => coded::SubtypeExpr::OneOf(each(operands)),
        SubtypeExpr::And(operands) => coded::SubtypeExpr::And(each(operands)),
        SubtypeExpr::AndOr(operands) => coded::SubtypeExpr::AndOr(each(operands)),
    }
}

/// The attributes from the `first` on.
pub(super) fn attributes(ir: &Ir, first: usize, types: &mut Types<'_>) -> Vec<coded::Attribute> {
    let mut namesakes = FxHashMap::default();
    for (own, attribute) in ir.attributes.iter().take(if first < ir.attributes.len() { first } else { 0 }) {
        namesakes.entry(attribute.name.to_ascii_lowercase()).or_insert(own);
    }
    let attributes = ir.attributes.iter().skip(first).map(|(own, attribute)| coded::Attribute {
        name: Box::from(&*attribute.name),
        entity: id(attribute.entity),
        origin: id(attribute.redeclares.unwrap_or(own)),
        namesake: id(*namesakes.entry(attribute.name.to_ascii_lowercase()).or_insert(own)),
        ty: types.id_of(&attribute.ty),
        kind: match attribute.kind {
            AttributeKind::Explicit { optional } => coded::AttributeKind::Explicit { optional },
            AttributeKind::Derived(formula) => coded::AttributeKind::Derived(id(formula)),
            AttributeKind::Inverse { entity, attribute } => coded::AttributeKind::Inverse(id(entity), id(attribute)),
            AttributeKind::ExternalInverse { .. } => coded::AttributeKind::ExternalInverse,
        },
    });
    attributes.collect()
}

fn rules(ir: &Ir) -> Vec<coded::Rule> {
    let uniques = ir.entities.iter().flat_map(|(owner, it)| it.unique_rules.iter().map(move |rule| (owner, rule)));
    ir.rules.ids().map(|it| where_rule(ir, it)).chain(uniques.map(|(owner, it)| unique_rule(ir, owner, it))).collect()
}

pub(super) fn where_rule(ir: &Ir, own: RuleId) -> coded::Rule {
    let it = &ir[own];
    let (scope, documentation) = match it.owner {
        RuleOwner::Entity(_) => (RuleScope::Entity, &it.documentation),
        RuleOwner::Type(_) => (RuleScope::Type, &it.documentation),
        RuleOwner::Global(owner) if it.documentation.text.is_empty() => (RuleScope::Global, &ir[owner].documentation),
        RuleOwner::Global(_) => (RuleScope::Global, &it.documentation),
    };
    let defect = it.defect.as_deref().map(Into::into);
    let is_administrative = ir.administrative.contains(&own);
    let correction = ir.corrections.iter().position(|(corrected, _)| *corrected == own).map(|it| it as u32);
    coded::Rule { defect, correction, is_administrative, ..rule(ir, &ir.rule_name(own), it.span, documentation, scope) }
}

pub(super) fn unique_rule(ir: &Ir, owner: EntityId, it: &UniqueRule) -> coded::Rule {
    let scope = RuleScope::Unique(id(owner), ids(&it.attributes));
    rule(ir, &format!("{}.{}", ir[owner].name, it.label), it.span, &it.documentation, scope)
}

fn rule(ir: &Ir, name: &str, span: Span, documentation: &Documentation, scope: RuleScope) -> coded::Rule {
    let summary = documentation.text.split("\n\n").next().unwrap_or_default().split_whitespace().collect::<Vec<_>>();
    coded::Rule {
        name: name.into(),
        scope,
        express: dedented(ir.text(span)).into(),
        description: (!summary.is_empty()).then(|| summary.join(" ").into()),
        defect: None,
        correction: None,
        is_administrative: false,
    }
}
