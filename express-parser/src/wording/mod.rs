//! Parts of the IR put into words, the same way for every command.

pub mod layout;
pub mod tokens;

use crate::ir::{
    Algorithm, Attribute, AttributeKind, Declared, Documentation, Entity, EntityId, Ir, NamedKind, NamedType, Rule,
    SubtypeExpr, UniqueRule, Variable, VariableKind,
};

/// `1 entity`, `2 entities`
pub fn counted(count: usize, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if count == 1 => format!("1 {noun}"),
        Some(stem) => format!("{count} {stem}ies"),
        None => format!("{count} {noun}s"),
    }
}

/// How many declarations of each kind there are.
pub fn contents(ir: &Ir) -> String {
    let types = ir.types.values().filter(|ty| !matches!(ty.kind, NamedKind::External)).count();
    let functions = algorithms(ir).filter(|algorithm| algorithm.result.is_some()).count();
    let others = [
        (types, "type"),
        (functions, "function"),
        (algorithms(ir).count() - functions, "procedure"),
        (ir.global_rules.len(), "global rule"),
        (ir.constants.len(), "constant"),
        (ir.imports().count(), "imported schema"),
    ];
    let counts = [(entities(ir).count(), "entity")].into_iter().chain(others.into_iter().filter(|kind| kind.0 > 0));
    list(counts.map(|(count, noun)| counted(count, noun)))
}

/// The functions and procedures that are not nested in another declaration.
pub fn algorithms(ir: &Ir) -> impl Iterator<Item = &Algorithm> {
    ir.algorithms.values().filter(|algorithm| algorithm.parent.is_none())
}

/// The entities that are declared, and not only named as a supertype by a page.
pub fn entities(ir: &Ir) -> impl Iterator<Item = EntityId> {
    ir.entities.ids().filter(|&id| !ir[id].external)
}

pub fn list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut text = String::new();
    for (index, item) in items.into_iter().enumerate() {
        text += if index == 0 { "" } else { ", " };
        text += item.as_ref();
    }
    text
}

pub fn name(ir: &Ir, declared: Declared) -> &str {
    match declared {
        Declared::Entity(id) => &ir[id].name,
        Declared::Type(id) => &ir[id].name,
    }
}

pub fn entity_names<'a>(ir: &'a Ir, entities: &[EntityId]) -> Vec<&'a str> {
    entities.iter().map(|&id| ir[id].name.as_str()).collect()
}

pub fn is_optional(attribute: &Attribute) -> bool {
    matches!(attribute.kind, AttributeKind::Explicit { optional: true })
}

/// The entity that holds an attribute's first declaration.
pub fn declared_by<'a>(ir: &'a Ir, attribute: &Attribute) -> &'a str {
    &ir[attribute.redeclares.map_or(attribute.entity, |first| ir[first].entity)].name
}

/// A redeclaration with no description of its own has the first declaration's.
pub fn attribute_documentation<'a>(ir: &'a Ir, attribute: &'a Attribute) -> &'a Documentation {
    let first = attribute.redeclares.filter(|_| attribute.documentation.text.is_empty());
    first.map_or(&attribute.documentation, |first| &ir[first].documentation)
}

/// An attribute's type, with `OPTIONAL` if it is.
pub fn attribute_type(ir: &Ir, attribute: &Attribute) -> String {
    let ty = ir.describe(&attribute.ty);
    if is_optional(attribute) { format!("OPTIONAL {ty}") } else { ty }
}

/// The entity and the attribute that an inverse attribute looks back along.
pub fn inverted<'a>(ir: &'a Ir, inverse: &'a Attribute) -> Option<(&'a str, &'a str)> {
    match &inverse.kind {
        AttributeKind::Inverse { entity, attribute } => Some((&ir[*entity].name, &ir[*attribute].name)),
        AttributeKind::ExternalInverse { entity, attribute } => Some((entity, attribute)),
        AttributeKind::Explicit { .. } | AttributeKind::Derived(_) => None,
    }
}

/// `SET [0:1] OF owner FOR parts`
pub fn inverse_type(ir: &Ir, inverse: &Attribute) -> String {
    let attribute = inverted(ir, inverse).map_or("", |(_, attribute)| attribute);
    format!("{} FOR {attribute}", ir.describe(&inverse.ty))
}

/// A derived attribute's expression.
pub fn derivation(ir: &Ir, attribute: &Attribute) -> Option<String> {
    matches!(attribute.kind, AttributeKind::Derived(_)).then(|| assigned(ir.text(attribute.span)))
}

/// What follows `:=` in a declaration.
pub fn assigned(declaration: &str) -> String {
    let line = tokens::one_line(declaration);
    line.split_once(":=").map_or(&*line, |(_, value)| value).trim_matches([' ', ';']).to_owned()
}

/// A WHERE rule without its label.
pub fn condition(ir: &Ir, rule: &Rule) -> String {
    let line = tokens::one_line(ir.text(rule.span));
    let labelled = line.strip_prefix(&rule.label).and_then(|rest| rest.trim_start().strip_prefix(':'));
    // An unlabelled rule is numbered, and may start with that number and `:=:`.
    let labelled = labelled.filter(|rest| !rest.starts_with(['=', '<']));
    labelled.unwrap_or(&line).trim_matches([' ', ';']).to_owned()
}

pub fn unique_attributes<'a>(ir: &'a Ir, rule: &UniqueRule) -> Vec<&'a str> {
    rule.attributes.iter().map(|&id| ir[id].name.as_str()).collect()
}

pub fn parameters(algorithm: &Algorithm) -> impl Iterator<Item = &Variable> {
    algorithm.body.variables.values().take(algorithm.parameter_count)
}

/// `(a : REAL; VAR b : point) : REAL`
pub fn signature(ir: &Ir, algorithm: &Algorithm) -> String {
    let parameters: Vec<_> = parameters(algorithm)
        .map(|parameter| {
            let var = if parameter.kind == VariableKind::VarParameter { "VAR " } else { "" };
            format!("{var}{} : {}", parameter.name, ir.describe(&parameter.ty))
        })
        .collect();
    let result = algorithm.result.as_ref().map(|ty| format!(" : {}", ir.describe(ty)));
    format!("({}){}", parameters.join("; "), result.unwrap_or_default())
}

/// An entity's supertype expressions and TOTAL_OVER clauses.
pub fn subtype_constraints(ir: &Ir, entity: &Entity) -> Vec<String> {
    let mut clauses = Vec::new();
    for constraint in &entity.constraints {
        clauses.extend(constraint.expression.iter().map(|expr| subtype_expression(ir, expr)));
        if !constraint.total_over.is_empty() {
            clauses.push(format!("TOTAL_OVER ({})", list(entity_names(ir, &constraint.total_over))));
        }
    }
    clauses
}

fn subtype_expression(ir: &Ir, expression: &SubtypeExpr) -> String {
    let joined = |operands: &[SubtypeExpr], operator| {
        let operands = operands.iter().map(|operand| match operand {
            SubtypeExpr::And(_) | SubtypeExpr::AndOr(_) => {
                format!("({})", subtype_expression(ir, operand))
            }
            _ => subtype_expression(ir, operand),
        });
        operands.collect::<Vec<_>>().join(operator)
    };
    match expression {
        SubtypeExpr::Entity(entity) => ir[*entity].name.clone(),
        SubtypeExpr::OneOf(operands) => format!("ONEOF ({})", joined(operands, ", ")),
        SubtypeExpr::And(operands) => joined(operands, " AND "),
        SubtypeExpr::AndOr(operands) => joined(operands, " ANDOR "),
    }
}

/// What follows `=` in a TYPE declaration, without items or members.
pub fn underlying(ir: &Ir, ty: &NamedType) -> String {
    let (extensible, keyword, based_on) = match &ty.kind {
        NamedKind::Defined(underlying) => return ir.describe(underlying),
        NamedKind::External => return "external".to_owned(),
        NamedKind::Enumeration(it) => (it.extensible, "ENUMERATION", it.based_on),
        NamedKind::Select(it) if it.generic_entity => (it.extensible, "GENERIC_ENTITY SELECT", it.based_on),
        NamedKind::Select(it) => (it.extensible, "SELECT", it.based_on),
    };
    let based_on = based_on.map(|base| format!(" BASED_ON {}", ir[base].name)).unwrap_or_default();
    format!("{}{keyword}{based_on}", if extensible { "EXTENSIBLE " } else { "" })
}
