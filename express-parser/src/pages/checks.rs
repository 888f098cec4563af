//! Compares a page's tables and XSD with its declaration and with the schema around it.

use std::collections::{HashMap, HashSet};

use super::describe::{Index, attributes_by_name};
use super::notation::Notation;
use super::reader::{AttributeRow, Form, Group, Named, Subject, Table};
use super::words::Cursor;
use super::{Declaring, word_at, xsd_check};
use crate::Span;
use crate::caseless::{Caseless, NameSet};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::xml::Mapping;
use crate::ir::{Attribute, AttributeId, AttributeKind, EntityId, Ir, Type};
use crate::source::FileId;

/// `inferred` holds the texts that were written from tables, and so may lack what a page hides.
pub(super) fn check(ir: &Ir, index: &Index, page: &Declaring, inferred: &[FileId], diagnostics: &mut Vec<Diagnostic>) {
    let declared = |name: &str| index.entity(name).filter(|&id| ir[id].span.file == page.extract);
    let mut checker = Checker { ir, index, page, inferred, diagnostics };
    for subject in &page.page.subjects {
        if let Some(entity) = declared(&subject.name) {
            let attributes = Attributes::of(ir, entity);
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
            checker.unused_tables(entity, subject);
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

/// An entity's attributes, inherited ones included, by their names in lower case.
struct Attributes {
    by_name: HashMap<String, AttributeId>,
    by_owner: HashMap<(EntityId, String), AttributeId>,
    /// The position of each first declaration, from 1.
    positions: HashMap<AttributeId, usize>,
}

impl Attributes {
    fn of(ir: &Ir, entity: EntityId) -> Self {
        let all = ir[entity].lineage.iter().flat_map(|&owner| &ir[owner].attributes);
        Attributes {
            by_name: attributes_by_name(ir, entity),
            by_owner: all.map(|&id| ((ir[id].entity, ir[id].name.to_ascii_lowercase()), id)).collect(),
            positions: ir[entity].slots.iter().map(|slot| slot.origin).zip(1..).collect(),
        }
    }

    fn find(&self, owner: EntityId, name: &str) -> Option<AttributeId> {
        let key = (owner, name.to_ascii_lowercase());
        self.by_owner.get(&key).or_else(|| self.by_name.get(&key.1)).copied()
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

    /// Warns of the tables that seem to list attributes, and were of no use.
    fn unused_tables(&mut self, entity: EntityId, subject: &Subject) {
        let name = &self.ir[entity].name;
        let unrelated = subject
            .unrelated
            .iter()
            .map(|&at| (at, format!("this table seems to list attributes, but none of `{name}`, so it is not used")));
        let shows_inherited = |table: &&Table| {
            let explicit = table.rows().filter(|row| row.is_explicit()).count();
            let own = self.ir[entity].slots.iter().filter(|slot| self.ir[slot.origin].entity == entity);
            let inherits = |group: &Group| !group.is_of(name) && group.explicit().next().is_some();
            table.groups.iter().any(inherits) || explicit > own.count()
        };
        let tables = subject.tables.iter().filter(|_| self.ir[entity].unknown_layout.is_some());
        let unsettled = tables.filter(shows_inherited).take(1).map(|table| {
            (table.at, format!("this table does not settle the positions of `{name}`, so it is not used for them"))
        });
        for (at, message) in unrelated.chain(unsettled).collect::<Vec<_>>() {
            let warning = Diagnostic::warning(Code::PageTable, word_at(&self.ir.sources, self.page.file, at), message);
            let help = "a table settles positions if it numbers the attributes, or lists the inherited ones in order and \
                then the entity's own; if the entity has none, say which entity declares each row, and write \"explicit\" \
                above the table";
            self.diagnostics.push(warning.with_help(help));
        }
    }

    fn table(&mut self, entity: EntityId, attributes: &Attributes, table: &Table) {
        let ir = self.ir;
        // What could not be taken from a table is missing from the schema through no fault of the page's.
        let is_partial = ir[entity].lineage.iter().any(|&it| !self.is_complete(it));
        let is_lenient = is_partial && (table.is_doubtful || table.form != Form::Line);
        for group in &table.groups {
            let owner = match &group.entity {
                None => entity,
                Some(named) => match self.index.entity(&named.name).filter(|id| ir[entity].lineage.contains(id)) {
                    Some(owner) => owner,
                    None if is_lenient => continue,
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
                match attributes.find(owner, &row.name.name) {
                    Some(attribute) => self.row(entity, attributes, attribute, row),
                    None if is_lenient && table.is_doubtful => {}
                    // Tables give no formula to derive by, a redeclaration needs what it redeclares,
                    // and a subset keeps only what files hold.
                    None if !row.is_explicit() && ir.partial && (owner != entity || row.is_computed) => {}
                    None => {
                        let message =
                            format!("the table lists `{}`, which `{}` does not have", row.name.name, ir[owner].name);
                        self.warn(Code::PageAttribute, &row.name, ir[owner].span, message);
                    }
                }
            }
            if !(table.is_doubtful && table.form == Form::Owners) {
                self.omissions(owner, group, table.form);
            }
            // Where the entity is declared, a row that is lost shows as an omission.
            for &at in if self.is_complete(owner) { &[][..] } else { &group.unread } {
                let message =
                    format!("this row gives no name and type that can be read, so `{}` lacks it", ir[owner].name);
                let span = word_at(&ir.sources, self.page.file, at);
                self.diagnostics.push(Diagnostic::warning(Code::PageAttribute, span, message));
            }
        }
    }

    fn row(&mut self, entity: EntityId, attributes: &Attributes, id: AttributeId, row: &AttributeRow) {
        let (ir, name) = (self.ir, &row.name.name);
        let attribute = &ir[id];
        let origin = attribute.redeclares.unwrap_or(id);
        let position = attributes.positions.get(&origin).copied();
        let is_numbered = !ir[entity].lineage.iter().any(|&ancestor| ir[ancestor].external);
        if let (Some(listed), Some(actual), true) = (row.position, position, is_numbered)
            && listed != actual
        {
            let message = format!("`{name}` is attribute {listed} in the table, and {actual} in the schema");
            self.warn(Code::PagePosition, &row.name, attribute.span, message);
        }

        if !row.is_typed || attribute.ty == Type::Generic {
            return;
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
    fn omissions(&mut self, owner: EntityId, group: &Group, form: Form) {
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
        let has_explicit = group.explicit().next().is_some();
        let has_inverse = group.rows.iter().any(|row| row.ty.inverse_of.is_some());
        let lists = |attribute: &Attribute| match attribute.kind {
            // A placeholder stands for what the table leaves out.
            _ if attribute.ty == Type::Generic => false,
            _ if form == Form::Line && group.entity.is_some() => true,
            AttributeKind::Explicit { .. } => has_explicit,
            _ => has_inverse,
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
