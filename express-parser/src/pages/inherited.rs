//! With no base, declares the supertypes that the pages show only in their tables.
//!
//! They are written as EXPRESS, mapped to the rows that they come from, and parsed like the rest.

use std::collections::BTreeMap;

use super::Declaring;
use super::mapped::Mapped;
use super::reader::{AttributeRow, Group, Subject};
use crate::ast::{self, AttributeKind, DeclarationKind};
use crate::caseless::{Caseless, NameMap, NameSet};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::FileId;
use crate::{Sources, Span, syntax};

/// Bounds the work on hierarchies that are absurdly deep, or that pages make circular.
const LONGEST_CHAIN: usize = 256;

/// What is known of an entity, from its declaration or from all the tables.
#[derive(Default)]
struct Known<'a> {
    name: &'a str,
    declaration: Option<&'a ast::Entity>,
    /// Where a page names or lists it.
    place: Span,
    supertype: Option<&'a str>,
    /// The length of the chain that `supertype` comes from. A shorter chain has skipped something.
    depth: usize,
    rows: &'a [AttributeRow],
    /// Whether a table says that it has attributes and does not show them.
    is_hidden: bool,
    /// The positions of attributes that no page shows.
    placeholders: std::ops::Range<usize>,
}

impl<'a> Known<'a> {
    fn supertypes(&self) -> Vec<&'a str> {
        match self.declaration {
            Some(entity) => entity.supertypes.iter().map(|name| name.text.as_str()).collect(),
            None => self.supertype.into_iter().collect(),
        }
    }

    fn first_position(&self) -> Option<usize> {
        let mut explicit = self.rows.iter().filter(|row| row.is_explicit());
        explicit.next()?.position
    }

    /// Tables do not give the formulas of derived attributes, so those count as unlisted too.
    fn has_unlisted(&self) -> bool {
        (self.is_hidden && self.rows.is_empty())
            || !self.placeholders.is_empty()
            || self.rows.iter().any(|row| row.is_derived)
    }

    fn slot_count(&self) -> usize {
        let makes_slot =
            |a: &&ast::Attribute| a.redeclares.is_none() && matches!(a.kind, AttributeKind::Explicit { .. });
        match self.declaration {
            Some(entity) => entity.attributes.iter().filter(makes_slot).count(),
            None => self.rows.iter().filter(|row| row.is_explicit()).count() + self.placeholders.len(),
        }
    }
}

#[derive(Default)]
struct Hierarchy<'a> {
    /// In the order of their first mention.
    entities: Vec<Known<'a>>,
    positions: NameMap<'a, usize>,
}

/// Adds the missing supertypes to `body`. Returns the texts that were written.
pub(super) fn infer(
    sources: &mut Sources,
    pages: &[Declaring],
    body: &mut ast::SchemaBody,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<FileId> {
    let mut hierarchy = Hierarchy::default();
    let mut files = NameMap::default();
    for declaration in &body.declarations {
        files.insert(declaration.name.key(), declaration.span.file);
        if let DeclarationKind::Entity(entity) = &declaration.kind {
            let known = hierarchy.entry(&declaration.name.text, declaration.name.span);
            known.declaration = Some(entity);
        }
    }
    for page in pages {
        let subjects = page.page.subjects.iter();
        for subject in subjects.filter(|subject| files.get(&Caseless(&subject.name)) == Some(&page.extract)) {
            hierarchy.add_tables(sources, page, subject);
        }
    }
    hierarchy.place_hidden(diagnostics);

    let unparsed: NameSet = body.unparsed.iter().map(|name| Caseless(name)).collect();
    let is_missing = |known: &&Known| !files.contains_key(&Caseless(known.name));
    let mut texts = BTreeMap::<FileId, Mapped>::new();
    for known in hierarchy.entities.iter().filter(is_missing).filter(|k| !unparsed.contains(&Caseless(k.name))) {
        write(known, texts.entry(known.place.file).or_default());
    }
    let (mut extracts, mut inferred) = (Vec::new(), ast::SchemaBody::default());
    for (page, text) in texts {
        let extract = sources.add_extract(page, text.text, text.anchors);
        let parsed = syntax::parse(sources, extract, false, diagnostics).bare;
        inferred.declarations.extend(parsed.declarations);
        inferred.unparsed.extend(parsed.unparsed);
        extracts.push(extract);
    }
    for ast::Declaration { name, kind, .. } in &mut inferred.declarations {
        if let DeclarationKind::Entity(entity) = kind {
            entity.has_unlisted = hierarchy.known(&name.text).is_some_and(Known::has_unlisted);
        }
    }
    body.declarations.extend(inferred.declarations);
    body.unparsed.extend(inferred.unparsed);
    extracts
}

impl<'a> Hierarchy<'a> {
    fn entry(&mut self, name: &'a str, place: Span) -> &mut Known<'a> {
        let at = *self.positions.entry(Caseless(name)).or_insert(self.entities.len());
        if at == self.entities.len() {
            self.entities.push(Known { name, place, ..Known::default() });
        }
        &mut self.entities[at]
    }

    fn known(&self, name: &str) -> Option<&Known<'a>> {
        Some(&self.entities[*self.positions.get(&Caseless(name))?])
    }

    fn declaration(&self, name: &str) -> Option<&'a ast::Entity> {
        self.known(name)?.declaration
    }

    fn add_tables(&mut self, sources: &Sources, page: &Declaring, subject: &'a Subject) {
        let Some(entity) = self.declaration(&subject.name) else { return };
        let is_own = |group: &&Group| group.is_about(subject);
        let own = subject.tables.iter().flatten().filter(is_own).max_by_key(|group| group.rows.len());
        let table = subject.tables.iter().max_by_key(|table| table.iter().filter(|group| !is_own(group)).count());
        let groups = table.into_iter().flatten().filter(|group| !is_own(group)).take(LONGEST_CHAIN);

        // With several supertypes, a table lists the line of each in turn.
        let mut chain = Vec::new();
        for (group, named) in groups.filter_map(|group| Some((group, group.entity.as_ref()?))) {
            self.link_supertype_of(sources, &named.name, &mut chain);
            let place = Span::new(page.file, named.at..named.at);
            let known = self.extend(&mut chain, &named.name, place);
            known.is_hidden |= group.rows.is_empty() && group.count.is_some_and(|count| count > 0);
            if group.rows.len() > known.rows.len() {
                known.rows = &group.rows;
                known.place = if known.declaration.is_none() { place } else { known.place };
            }
            if entity.supertypes.len() > 1 && entity.supertypes.iter().any(|name| name.is(&named.name)) {
                chain.clear();
            }
        }
        let known = self.entry(&subject.name, Span::default());
        known.rows = own.map_or(known.rows, |group| &group.rows);
        if !chain.is_empty() || known.first_position().is_some_and(|first| first > 1) {
            self.link_supertype_of(sources, &subject.name, &mut chain);
        }
    }

    /// Tables skip the entities that add no attribute, even a direct supertype.
    fn link_supertype_of(&mut self, sources: &Sources, name: &'a str, chain: &mut Vec<&'a str>) {
        let mut name = name;
        for _ in 0..LONGEST_CHAIN {
            let Some([supertype]) = self.declaration(name).map(|entity| &entity.supertypes[..]) else {
                return;
            };
            if chain.iter().any(|listed| supertype.is(listed)) {
                return;
            }
            name = &supertype.text;
            if self.declaration(name).is_none() {
                self.extend(chain, name, sources.original(supertype.span));
            }
        }
    }

    fn extend(&mut self, chain: &mut Vec<&'a str>, name: &'a str, place: Span) -> &mut Known<'a> {
        let known = self.entry(name, place);
        if chain.len() > known.depth {
            (known.supertype, known.depth) = (chain.last().copied(), chain.len());
        }
        chain.push(name);
        known
    }

    /// The known supertypes of an entity at any distance, nearest first.
    fn ancestors(&self, entity: usize) -> Vec<usize> {
        let mut found = vec![entity];
        let mut next = 0;
        while let Some(&at) = found.get(next).filter(|_| next < LONGEST_CHAIN) {
            for supertype in self.entities[at].supertypes() {
                found.extend(self.positions.get(&Caseless(supertype)).filter(|at| !found.contains(at)));
            }
            next += 1;
        }
        found.split_off(1)
    }

    /// Where the numbering shows a gap, gives that many placeholders to the nearest supertype that
    /// has no rows. Supertypes go first, since what they get closes the gaps below them.
    fn place_hidden(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let mut order: Vec<_> = (0..self.entities.len()).map(|at| (self.ancestors(at), at)).collect();
        order.sort_by_key(|(ancestors, _)| ancestors.len());
        for (ancestors, at) in order {
            let inherited: usize = ancestors.iter().map(|&at| self.entities[at].slot_count()).sum();
            let is_settled = |known: &Known| known.first_position().is_some() || !known.placeholders.is_empty();
            let unsettled = ancestors.iter().take_while(|&&at| !is_settled(&self.entities[at]));
            let mut unlisted = unsettled
                .copied()
                .filter(|&at| self.entities[at].declaration.is_none() && self.entities[at].rows.is_empty());
            let known = &self.entities[at];
            if let Some(first) = known.first_position() {
                if let Some(host) = unlisted.next() {
                    self.entities[host].placeholders = inherited + 1..first;
                }
            } else if known.declaration.is_some() && unlisted.any(|at| self.entities[at].is_hidden) {
                let message =
                    format!("the page hides what `{}` inherits, and no numbering shows how much that is", known.name);
                let warning = Diagnostic::warning(Code::PageHidden, known.place, message);
                diagnostics
                    .push(warning.with_help(
                        "copy the page with its inherited attributes shown, or give a schema with `--base`",
                    ));
            }
        }
    }
}

fn write(known: &Known, text: &mut Mapped) {
    // Each piece is anchored, so that a name is found in the page and the rest points near it.
    let place = known.place.start as usize;
    text.push("ENTITY ", place);
    text.push(known.name, place);
    if let Some(supertype) = known.supertype {
        text.push(" SUBTYPE OF (", place);
        text.push(supertype, place);
        text.push(")", place);
    }
    text.push(";\n", place);
    for position in known.placeholders.clone() {
        let remark = "An inherited attribute that the page hides. Only its position is known.";
        text.push(&format!("Hidden{position} : OPTIONAL GENERIC; -- {remark}\n"), place);
    }
    let write_row = |row: &AttributeRow, text: &mut Mapped| {
        let optional = if row.is_explicit() && row.optional != Some(false) { "OPTIONAL " } else { "" };
        let inverse = row.ty.inverse_of.as_ref().map(|attribute| format!(" FOR {attribute}")).unwrap_or_default();
        let ty = row.ty.to_string();
        let (aggregates, base) = ty.split_at(ty.len() - row.ty.base.len());
        text.push(&format!("{} : {optional}{aggregates}", row.name.name), row.name.at);
        text.push(base, row.base_at);
        text.push(&format!("{inverse};\n"), row.base_at + base.len());
    };
    known.rows.iter().filter(|row| row.is_explicit()).for_each(|row| write_row(row, text));
    for (at, row) in known.rows.iter().filter(|row| row.ty.inverse_of.is_some()).enumerate() {
        text.push(if at == 0 { "INVERSE\n" } else { "" }, row.name.at);
        write_row(row, text);
    }
    text.push("END_ENTITY;\n\n", place);
}
