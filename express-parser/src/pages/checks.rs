//! Compares a page's tables and XSD with its declaration and with the schema around it.

use std::collections::{HashMap, HashSet};

use super::describe::{Index, attributes_by_name};
use super::notation::Notation;
use super::reader::{AttributeRow, Group, Named};
use super::words::Cursor;
use super::{Declaring, word_at, xsd_check};
use crate::Span;
use crate::caseless::{Caseless, NameSet};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::xml::Mapping;
use crate::ir::{Attribute, AttributeId, AttributeKind, EntityId, Ir};
use crate::source::FileId;

/// `inferred` holds the texts that were written from tables, and so may lack what a page hides.
pub(super) fn check(ir: &Ir, index: &Index, page: &Declaring, inferred: &[FileId], diagnostics: &mut Vec<Diagnostic>) {
    let declared = |name: &str| index.entity(name).filter(|&id| ir[id].span.file == page.extract);
    let mut checker = Checker { ir, index, page, inferred, diagnostics };
    for subject in &page.page.subjects {
        if let Some(entity) = declared(&subject.name) {
            let attributes = attributes_by_name(ir, entity);
            // Some layouts list an entity's own attributes twice, and one warning is enough.
            let mut reported = Vec::new();
            for table in &subject.tables {
                let before = checker.diagnostics.len();
                checker.table(entity, &attributes, table);
                reported.extend(checker.diagnostics.drain(before..));
            }
            let mut seen = HashSet::new();
            reported.retain(|warning| seen.insert(warning.message().to_owned()));
            checker.diagnostics.extend(reported);
        }
    }
    for xsd in &page.page.xsd {
        if let Some(entity) = declared(&xsd.name.name) {
            for (named, declared, message) in xsd_check::differences(&Mapping::new(ir), entity, xsd) {
                checker.warn(Code::PageXsd, named, declared, message);
            }
        }
    }
}

struct Checker<'a> {
    ir: &'a Ir,
    index: &'a Index,
    page: &'a Declaring,
    inferred: &'a [FileId],
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    /// `declared` is the declaration that disagrees with the page.
    fn warn(&mut self, code: Code, named: &Named, declared: Span, message: String) {
        let warning = Diagnostic::warning(code, word_at(&self.ir.sources, self.page.file, named.at), message);
        let warning = warning.with_related(declared, "declared here");
        self.diagnostics.push(match declared.file == self.page.extract {
            true => warning,
            false => warning.with_help("the page may be from another release than the schema"),
        });
    }

    /// Whether all of the entity's attributes are known.
    fn is_complete(&self, entity: EntityId) -> bool {
        !self.ir[entity].external && !self.inferred.contains(&self.ir[entity].span.file)
    }

    fn table(&mut self, entity: EntityId, attributes: &HashMap<String, AttributeId>, table: &[Group]) {
        let ir = self.ir;
        for group in table {
            let owner = match &group.entity {
                None => entity,
                Some(named) => match self.index.entity(&named.name).filter(|id| ir[entity].lineage.contains(id)) {
                    Some(owner) => owner,
                    None => {
                        let message = format!(
                            "the table lists `{}`, which is not a supertype of `{}`",
                            named.name, ir[entity].name
                        );
                        self.warn(Code::PageSupertype, named, ir[entity].span, message);
                        continue;
                    }
                },
            };
            for row in &group.rows {
                let own = ir[owner].attributes.iter().find(|&&id| ir[id].name.eq_ignore_ascii_case(&row.name.name));
                match own.or(attributes.get(&row.name.name.to_ascii_lowercase())) {
                    Some(&attribute) => self.row(entity, attribute, row),
                    // Tables give no formula to derive by, a redeclaration needs what it redeclares,
                    // and a subset keeps only what files hold.
                    None if !row.is_explicit() && ir.partial && (owner != entity || row.is_derived) => {}
                    None => {
                        let message =
                            format!("the table lists `{}`, which `{}` does not have", row.name.name, ir[owner].name);
                        self.warn(Code::PageAttribute, &row.name, ir[owner].span, message);
                    }
                }
            }
            self.omissions(owner, group);
            // Where the entity is declared, a row that is lost shows as an omission.
            for &at in if self.is_complete(owner) { &[][..] } else { &group.unread } {
                let message =
                    format!("this row gives no name and type that can be read, so `{}` lacks it", ir[owner].name);
                let span = word_at(&ir.sources, self.page.file, at);
                self.diagnostics.push(Diagnostic::warning(Code::PageAttribute, span, message));
            }
        }
    }

    fn row(&mut self, entity: EntityId, id: AttributeId, row: &AttributeRow) {
        let (ir, name) = (self.ir, &row.name.name);
        let attribute = &ir[id];
        let origin = attribute.redeclares.unwrap_or(id);
        let position = ir[entity].slots.iter().position(|slot| slot.origin == origin).map(|at| at + 1);
        let is_numbered = !ir[entity].lineage.iter().any(|&ancestor| ir[ancestor].external);
        if let (Some(listed), Some(actual), true) = (row.position, position, is_numbered)
            && listed != actual
        {
            let message = format!("`{name}` is attribute {listed} in the table, and {actual} in the schema");
            self.warn(Code::PagePosition, &row.name, attribute.span, message);
        }

        let declared = ir.describe(&attribute.ty);
        let Some(notation) = Notation::read(&mut Cursor(&declared)) else { return };
        let target = inverse_target(ir, attribute);
        let is_same_role = match (&row.ty.inverse_of, target) {
            (Some(listed), Some(actual)) => listed.eq_ignore_ascii_case(actual),
            // Only a number shows that a row with no FOR is not meant as an inverse.
            (None, Some(_)) => row.position.is_none(),
            (listed, None) => listed.is_none(),
        };
        if !is_same_role || !row.ty.agrees_with(&notation) {
            let suffix = |target: Option<&str>| target.map(|name| format!(" FOR {name}")).unwrap_or_default();
            let (listed, actual) = (suffix(row.ty.inverse_of.as_deref()), suffix(target));
            let code = if listed.is_empty() && actual.is_empty() { Code::PageType } else { Code::PageInverse };
            let message =
                format!("`{name}` is `{}{listed}` in the table, and `{declared}{actual}` in the schema", row.ty);
            self.warn(code, &row.name, attribute.span, message);
        }
        if let AttributeKind::Explicit { optional } = attribute.kind
            && row.is_explicit()
            && row.optional == Some(!optional)
        {
            let word = |optional| if optional { "optional" } else { "required" };
            let message = format!("`{name}` is {} in the table, and {} in the schema", word(!optional), word(optional));
            self.warn(Code::PageOptional, &row.name, attribute.span, message);
        }
    }

    /// Warns of what `owner` declares and its part of the table leaves out.
    fn omissions(&mut self, owner: EntityId, group: &Group) {
        let ir = self.ir;
        let own = || ir[owner].attributes.iter().map(|&id| &ir[id]);
        let is_listed = |a: &&Attribute| a.redeclares.is_none() && !matches!(a.kind, AttributeKind::Derived(_));
        let Some(first) = group.rows.first() else {
            // Sites differ on whether they count derived attributes and redeclarations.
            let possible = own().filter(is_listed).count()..=own().count();
            if let (Some(named), Some(count)) = (&group.entity, group.count)
                && self.is_complete(owner)
                && (count < *possible.start() || (count > *possible.end() && !ir.partial))
            {
                let message = format!(
                    "`{}` has {count} attributes in the table, and {} in the schema",
                    named.name,
                    possible.end()
                );
                self.warn(Code::PageAttribute, named, ir[owner].span, message);
            }
            return;
        };
        let listed: NameSet = group.rows.iter().map(|row| Caseless(&row.name.name)).collect();
        // A table written by hand may list the inverses apart from the rest, or not at all.
        let lists = |attribute: &Attribute| {
            let is_explicit = matches!(attribute.kind, AttributeKind::Explicit { .. });
            group.entity.is_some() || group.rows.iter().any(|row| row.is_explicit() == is_explicit && !row.is_derived)
        };
        for attribute in own().filter(is_listed).filter(|a| !listed.contains(&Caseless(&a.name)) && lists(a)) {
            let message = format!("the table leaves out `{}.{}`", ir[owner].name, attribute.name);
            self.warn(Code::PageAttribute, group.entity.as_ref().unwrap_or(&first.name), attribute.span, message);
        }
    }
}

/// The attribute after an inverse's FOR.
fn inverse_target<'a>(ir: &'a Ir, attribute: &'a Attribute) -> Option<&'a str> {
    match &attribute.kind {
        AttributeKind::Inverse { attribute, .. } => Some(&ir[*attribute].name),
        AttributeKind::ExternalInverse { attribute, .. } => Some(attribute),
        _ => None,
    }
}
