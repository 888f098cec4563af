//! With no base, declares the supertypes that the pages show only in their tables.
//!
//! They are written as EXPRESS, mapped to the rows that they come from, and parsed like the rest.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::Declaring;
use super::hierarchy::{Hierarchy, Known};
use super::mapped::Mapped;
use super::positions::{Testimony, placeholder};
use super::reader::AttributeRow;
use crate::ast::{self, DeclarationKind};
use crate::caseless::{Caseless, NameMap, NameSet};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::FileId;
use crate::{Sources, syntax};

/// What was taken from tables.
#[derive(Default)]
pub(super) struct Inferred {
    /// The EXPRESS texts that were written.
    pub texts: Vec<FileId>,
    pub testimony: Testimony,
}

/// Adds the missing supertypes to `body`. `elsewhere` holds the names, in lower case, that it may import.
pub(super) fn infer(
    sources: &mut Sources,
    pages: &[Declaring],
    body: &mut ast::SchemaBody,
    elsewhere: &HashSet<String>,
    inferred: &mut Inferred,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut hierarchy = Hierarchy::default();
    let mut files = NameMap::default();
    for declaration in &body.declarations {
        files.insert(declaration.name.key(), declaration.span.file);
        if let DeclarationKind::Entity(entity) = &declaration.kind {
            hierarchy.entry(&declaration.name.text, declaration.name.span).declaration = Some(entity);
        }
    }
    for page in pages {
        let subjects = page.page.subjects.iter();
        for subject in subjects.filter(|subject| files.get(&Caseless(&subject.name)) == Some(&page.extract)) {
            hierarchy.add_tables(page.file, subject, &mut inferred.testimony);
        }
    }
    hierarchy.settle_joins();
    let offsets = place_hidden(&mut hierarchy, diagnostics);

    let unparsed: NameSet = body.unparsed.iter().map(|name| Caseless(name)).collect();
    let (mut texts, mut unlisted, mut joined) = (BTreeMap::<FileId, Mapped>::new(), HashSet::new(), HashMap::new());
    for (known, offset) in hierarchy.entities.iter().zip(offsets) {
        let (name, key) = (Caseless(known.name), known.name.to_ascii_lowercase());
        if known.declaration.is_some() && !known.listed.is_empty() {
            joined.insert(key, known.supertypes().into_iter().map(str::to_owned).collect::<Vec<_>>());
        } else if !files.contains_key(&name) && !unparsed.contains(&name) && !elsewhere.contains(&key) {
            write(known, offset, texts.entry(known.place.file).or_default());
            let is_vague = |slot: &Option<&AttributeRow>| slot.is_none_or(|row| !has_type(known, row));
            let has_unlisted = known.has_unlisted || known.is_hidden && known.slots.is_empty();
            unlisted.extend((has_unlisted || known.slots.iter().any(is_vague)).then_some(key));
        }
    }
    for (page, text) in texts {
        let extract = sources.add_extract(page, text.text, text.anchors);
        let parsed = syntax::parse(sources, extract, false, diagnostics).bare;
        body.declarations.extend(parsed.declarations);
        body.unparsed.extend(parsed.unparsed);
        inferred.texts.push(extract);
    }
    for ast::Declaration { name, kind, .. } in &mut body.declarations {
        let (DeclarationKind::Entity(entity), key) = (kind, name.text.as_str().to_ascii_lowercase()) else { continue };
        entity.has_unlisted |= unlisted.contains(&key);
        if let Some(supertypes) = joined.remove(&key) {
            let declared = std::mem::take(&mut entity.supertypes);
            let named = |text: String| match declared.iter().find(|it| it.is(&text)) {
                Some(declared) => declared.clone(),
                None => ast::Name { text: text.into(), span: name.span },
            };
            entity.supertypes = supertypes.into_iter().map(named).collect();
        }
    }
}

/// Where the numbering shows a gap, gives that many placeholders to the nearest supertype that has no rows, or else to
/// the nearest. Supertypes go first, since what they get closes the gaps below them. Returns how many attributes each
/// entity inherits.
fn place_hidden(hierarchy: &mut Hierarchy, diagnostics: &mut Vec<Diagnostic>) -> Vec<usize> {
    let lineages: Vec<_> = (0..hierarchy.entities.len()).map(|at| hierarchy.lineage(at)).collect();
    let mut order: Vec<_> = (0..lineages.len()).collect();
    order.sort_by_key(|&at| lineages[at].len());
    let entities = &mut hierarchy.entities;
    let mut counts: Vec<_> = entities.iter().map(Known::slot_count).collect();
    let ancestors = |at: usize| lineages[at].iter().copied().rev().skip(1);
    for at in order {
        let inherited: usize = ancestors(at).map(|it| counts[it]).sum();
        let is_settled = |known: &Known| known.offset.is_some() || known.slots.last().is_some_and(Option::is_none);
        let unsettled = ancestors(at).take_while(|&it| !is_settled(&entities[it]));
        let is_undeclared = |it: &usize| entities[*it].declaration.is_none();
        let mut unlisted = unsettled.filter(is_undeclared).filter(|&it| entities[it].slots.is_empty());
        let known = &entities[at];
        if let Some(offset) = known.offset {
            let host = unlisted.next().or_else(|| ancestors(at).next().filter(is_undeclared));
            if let Some(host) = host.filter(|_| offset > inherited) {
                counts[host] += offset - inherited;
                entities[host].slots.resize(counts[host], None);
            }
        } else if known.declaration.is_some() && unlisted.any(|it| entities[it].is_hidden) {
            let message =
                format!("the page hides what `{}` inherits, and no numbering shows how much that is", known.name);
            let help = "copy the page with its inherited attributes shown, or give a schema with `--base`";
            diagnostics.push(Diagnostic::warning(Code::PageHidden, known.place, message).with_help(help));
        }
    }
    (0..lineages.len()).map(|at| ancestors(at).map(|it| counts[it]).sum()).collect()
}

/// Whether the row's type holds for every subtype.
fn has_type(known: &Known, row: &AttributeRow) -> bool {
    row.is_typed && row.ty.is_declarable() && !known.starred.contains(&Caseless(&row.name.name))
}

/// `offset` is how many attributes the entity inherits.
fn write(known: &Known, offset: usize, text: &mut Mapped) {
    // Each piece is anchored, so that a name is found in the page and the rest points near it.
    let place = known.place.start as usize;
    text.push("ENTITY ", place);
    text.push(known.name, place);
    for (at, supertype) in known.listed.iter().enumerate() {
        text.push(if at == 0 { " SUBTYPE OF (" } else { ", " }, place);
        text.push(supertype, place);
    }
    text.push(if known.listed.is_empty() { ";\n" } else { ");\n" }, place);
    let write_row = |row: &AttributeRow, text: &mut Mapped| {
        if !has_type(known, row) {
            return text.push(&format!("{} : OPTIONAL GENERIC;\n", row.name.name), row.name.at);
        }
        let optional = if row.is_explicit() && row.optional != Some(false) { "OPTIONAL " } else { "" };
        let inverse = row.ty.inverse_of.as_ref().map(|attribute| format!(" FOR {attribute}")).unwrap_or_default();
        let ty = row.ty.to_string();
        let (aggregates, base) = ty.split_at(ty.len() - row.ty.base.len());
        text.push(&format!("{} : {optional}{aggregates}", row.name.name), row.name.at);
        text.push(base, row.base_at);
        text.push(&format!("{inverse};\n"), row.base_at + base.len());
    };
    for (slot, position) in known.slots.iter().zip(offset + 1..) {
        let remark = "An inherited attribute that the page hides. Only its position is known.";
        match slot {
            Some(row) => write_row(row, text),
            None => text.push(&format!("{} : OPTIONAL GENERIC; -- {remark}\n", placeholder(position)), place),
        }
    }
    for (at, row) in known.inverses.iter().filter(|row| has_type(known, row)).enumerate() {
        text.push(if at == 0 { "INVERSE\n" } else { "" }, row.name.at);
        write_row(row, text);
    }
    text.push("END_ENTITY;\n\n", place);
}
