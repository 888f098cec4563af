//! Compares a page's XSD fragment with what the mapping to XML gives for its entity.
//!
//! A page does not say how its schema's XML is configured, so whatever a configuration could change passes.

use super::reader::{Named, XsdMember, XsdType};
use crate::Span;
use crate::ir::xml::{Form, Mapping};
use crate::ir::{AttributeId, AttributeKind, Declared, EntityId, NamedKind, Type};

/// A name in the fragment, the declaration that disagrees with it, and how.
pub(super) type Difference<'x> = (&'x Named, Span, String);

pub(super) fn differences<'x>(mapping: &Mapping<'_>, id: EntityId, xsd: &'x XsdType) -> Vec<Difference<'x>> {
    let (ir, entity) = (mapping.ir, &mapping.ir[id]);
    let mut found = Vec::new();
    if let Some(base) = &xsd.base {
        let supertypes: Vec<_> = entity.supertypes.iter().map(|&id| mapping.name(Declared::Entity(id))).collect();
        // In XSD, an entity with no supertype extends a common root that the schema lacks.
        let is_root = supertypes.is_empty() && ir.entity_named(&base.name).is_none();
        // One that derives what it inherits extends a restriction of its supertype.
        let is_restriction = base.name.strip_suffix("-temp").is_some_and(|it| it.eq_ignore_ascii_case(&entity.name));
        if !is_root && !is_restriction && !supertypes.iter().any(|name| name.eq_ignore_ascii_case(&base.name)) {
            let declared =
                supertypes.first().map_or("no supertype".to_owned(), |name| format!("the supertype `{name}`"));
            found.push((
                base,
                entity.span,
                format!("the XSD extends `{}`, but `{}` has {declared}", base.name, entity.name),
            ));
        }
    }
    let is_for = |member: &XsdMember, attribute: AttributeId| {
        member.name.name.rsplit('.').next().is_some_and(|name| name.eq_ignore_ascii_case(&ir[attribute].name))
    };
    for member in &xsd.members {
        let mut attributes = entity.lineage.iter().rev().flat_map(|&owner| &ir[owner].attributes).copied();
        found.extend(match attributes.find(|&attribute| is_for(member, attribute)) {
            Some(attribute) => {
                let attribute = ir[attribute].redeclares.unwrap_or(attribute);
                difference(mapping, attribute, member).map(|message| (&member.name, ir[attribute].span, message))
            }
            None => {
                let message = format!("the XSD lists `{}`, which `{}` does not have", member.name.name, entity.name);
                Some((&member.name, entity.span, message))
            }
        });
    }
    for &id in &entity.attributes {
        let is_due = mapping.form(id) != Form::Omitted && !mapping.can_have(id, Form::Omitted);
        if is_due && !is_external(mapping, id) && !xsd.members.iter().any(|member| is_for(member, id)) {
            found.push((&xsd.name, ir[id].span, format!("the XSD leaves out `{}.{}`", entity.name, ir[id].name)));
        }
    }
    found
}

/// Whether the pages do not declare the attribute's type, so that its form is unknown.
fn is_external(mapping: &Mapping<'_>, id: AttributeId) -> bool {
    let ir = mapping.ir;
    matches!(ir.resolve(mapping.levels(&ir[id].ty).1), Type::Named(ty) if matches!(ir[*ty].kind, NamedKind::External))
}

fn difference(mapping: &Mapping<'_>, id: AttributeId, member: &XsdMember) -> Option<String> {
    let (attribute, name) = (&mapping.ir[id], &member.name.name);
    if matches!(attribute.kind, AttributeKind::Explicit { .. }) && !is_external(mapping, id) {
        match (member.is_element, mapping.form(id)) {
            (true, Form::Attribute) if !mapping.can_have(id, Form::Tagged) => {
                return Some(format!("`{name}` is an element in the XSD, and its type makes it an XML attribute"));
            }
            (false, Form::Single | Form::Tagged) if !mapping.can_have(id, Form::Rows) => {
                return Some(format!("`{name}` is an XML attribute in the XSD, and its type makes it an element"));
            }
            _ => {}
        }
    }
    let (listed, mapped) = (member.ty.as_deref()?, mapping.type_name(&attribute.ty)?);
    let declared = mapping.ir.describe(&attribute.ty);
    // Generators differ in which of XSD's types they take for a simple one that has no name.
    let is_same = listed.eq_ignore_ascii_case(&mapped) || listed.starts_with("xs:") && mapped.starts_with("xs:");
    (!is_same).then(|| format!("`{name}` is `{listed}` in the XSD, and `{declared}` in the schema"))
}
