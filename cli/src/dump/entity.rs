//! An entity as text.

use express_parser::ir::{AttributeId, EntityId, Ir};

use super::page::{Page, Row};
use crate::references;
use crate::wording::{self, entity_names, layout, list};

/// The answer to `--entity`: also where it is declared and what refers to it.
pub fn write_alone(page: &mut Page, ir: &Ir, id: EntityId) {
    write(page, ir, id, true);
    let rows = references::referrers(ir, id).into_iter().map(|referrer| {
        let attribute = &ir[referrer.attribute];
        let through_supertype = referrer.accepts != id;
        Row {
            name: format!("{}.{}", ir[attribute.entity].name, attribute.name),
            detail: wording::attribute_type(ir, attribute),
            origin: if through_supertype { format!("as {}", ir[referrer.accepts].name) } else { String::new() },
            ..Row::default()
        }
    });
    page.table("Referred to by", rows);
}

/// In a whole schema (not `alone`), inherited rules and descriptions are left to their owners.
pub fn write(page: &mut Page, ir: &Ir, id: EntityId, alone: bool) {
    let entity = &ir[id];
    page.title("ENTITY", &entity.name, if entity.is_abstract { " (abstract)" } else { "" });
    if alone {
        let at = ir.sources.location(entity.span);
        page.field("Declared in", &format!("{}, {}:{}", ir[entity.schema].name, at.file, at.line));
    }
    supertypes(page, ir, id);
    let external = entity.lineage.iter().filter(|&&it| ir[it].external).map(|&it| &ir[it].name);
    page.field("Not declared, so their attributes are unknown", &list(external));
    if let Some(it) = &entity.unknown_layout {
        let (readable, remedy) = (layout::readable(ir, entity, it), layout::remedy(ir, it));
        page.field("Layout", &format!("unknown{readable}. To settle it, {remedy}"));
    }
    page.field("Subtypes", &list(entity_names(ir, &entity.subtypes)));
    for clause in wording::subtype_constraints(ir, entity) {
        page.field("Combinations", &clause);
    }
    page.documentation(&entity.documentation);

    let row = |attribute| attribute_row(ir, attribute, alone || ir[attribute].entity == id);
    let slots = entity.slots.iter().enumerate();
    page.table(
        "Attributes",
        slots.map(|(index, slot)| Row { number: layout::position(entity, index), ..row(slot.current) }),
    );
    page.table("Derived", entity.derived.iter().copied().map(row));
    page.table("Inverses", entity.inverses.iter().copied().map(row));

    let owners = || entity.lineage.iter().filter(|&&owner| alone || owner == id).map(|&owner| &ir[owner]);
    let unique = owners().flat_map(|owner| {
        owner.unique_rules.iter().map(|rule| Row {
            name: format!("{}.{}", owner.name, rule.label),
            detail: list(wording::unique_attributes(ir, rule)),
            description: &rule.documentation.text,
            ..Row::default()
        })
    });
    page.table("Unique", unique);
    page.rules(ir, owners().flat_map(|owner| owner.rules.iter().copied()));
}

/// One chain from the root down; with multiple inheritance, each entity's direct supertypes.
fn supertypes(page: &mut Page, ir: &Ir, id: EntityId) {
    let lineage = &ir[id].lineage;
    if lineage.iter().any(|&ancestor| ir[ancestor].supertypes.len() > 1) {
        page.field("Supertypes", &list(entity_names(ir, &ir[id].supertypes)));
        for &ancestor in lineage.iter().rev().skip(1) {
            let label = format!("  of {}", ir[ancestor].name);
            page.field(&label, &list(entity_names(ir, &ir[ancestor].supertypes)));
        }
    } else if lineage.len() > 1 {
        page.field("Supertypes", &entity_names(ir, lineage).join(" > "));
    }
}

fn attribute_row(ir: &Ir, id: AttributeId, described: bool) -> Row<'_> {
    let attribute = &ir[id];
    let first = &ir[attribute.redeclares.unwrap_or(id)];
    let derivation = wording::derivation(ir, attribute);

    let mut origin = format!("from {}", ir[first.entity].name);
    if attribute.redeclares.is_some() {
        if !first.name.eq_ignore_ascii_case(&attribute.name) {
            origin += &format!(".{}", first.name);
        }
        let starred = derivation.is_some() && wording::derivation(ir, first).is_none();
        let how = if starred { "derived (*)" } else { "redeclared" };
        origin += &format!(", {how} in {}", ir[attribute.entity].name);
    }
    Row {
        number: None,
        name: attribute.name.clone(),
        detail: match wording::inverted(ir, attribute) {
            Some(_) => wording::inverse_type(ir, attribute),
            None => wording::attribute_type(ir, attribute),
        },
        origin,
        code: derivation.map(|expression| format!(":= {expression}")),
        description: if described { &wording::attribute_documentation(ir, attribute).text } else { "" },
    }
}
