//! The records that one table shows: that of its entity, and those of the supertypes.

use super::reader::{AttributeRow, Form, Group, Table};
use crate::ast;

/// The attributes of a record, in order. One that the page hides has no name.
pub(super) type Record<'a> = Vec<Option<&'a str>>;

/// A table's explicit attributes, as far as it shows where they are.
#[derive(Default)]
pub(super) struct Shown<'a> {
    /// All that the entity inherits, if the table settles that.
    pub inherited: Option<Record<'a>>,
    /// For each supertype whose end the table shows, the attributes up to there.
    pub supertypes: Vec<(&'a str, Record<'a>)>,
}

/// The entity's own explicit attributes.
pub(super) fn own_slots(entity: &ast::Entity) -> impl Iterator<Item = &str> {
    let makes_slot =
        |it: &&ast::Attribute| it.redeclares.is_none() && matches!(it.kind, ast::AttributeKind::Explicit { .. });
    entity.attributes.iter().filter(makes_slot).map(|attribute| attribute.name.text.as_str())
}

/// The rows that a table without owners has above the entity's own.
pub(super) fn unowned<'a>(table: &'a Table, entity: &ast::Entity) -> Vec<&'a AttributeRow> {
    let rows = table.groups.iter().filter(|_| table.form == Form::Flat).flat_map(Group::explicit);
    let mut rows: Vec<_> = rows.collect();
    if let Some(first) = own_slots(entity).next() {
        rows.truncate(rows.iter().rposition(|row| row.name.name.eq_ignore_ascii_case(first)).unwrap_or(0));
    }
    rows
}

/// How many attributes come before the entity's own, by the number that the table gives one of those.
pub(super) fn offset(table: &Table, name: &str, entity: &ast::Entity) -> Option<usize> {
    let own = table.groups.iter().rfind(|group| group.is_of(name))?;
    let first = own_slots(entity).next()?;
    let position = own.explicit().rfind(|row| row.name.name.eq_ignore_ascii_case(first))?.position?;
    // In a table of nothing but its own attributes, a 1 may only count the rows.
    (position > 1 || table.form != Form::Flat).then_some(position - 1)
}

/// `groups` are the table's groups of supertypes.
pub(super) fn read<'a>(table: &'a Table, groups: &[&'a Group], name: &str, entity: &ast::Entity) -> Shown<'a> {
    let mut walk = Walk { is_whole: true, ..Walk::default() };
    if table.is_doubtful {
        return walk.shown;
    }
    let is_numbered = table.rows().any(|row| row.position.is_some());
    for group in groups {
        group.explicit().for_each(|row| walk.push(row));
        let is_short = group.count.is_some_and(|count| count > group.rows.len());
        walk.is_whole &= !group.lacks_slot && !(is_short && (group.rows.is_empty() || !is_numbered));
        if let Some(entity) = group.entity.as_ref().filter(|_| walk.is_whole) {
            walk.pending.push((&entity.name, walk.record.clone()));
        }
    }
    unowned(table, entity).into_iter().for_each(|row| walk.push(row));
    match offset(table, name, entity) {
        Some(offset) => walk.reach(offset),
        None if table.form == Form::Flat => {
            walk.is_whole &= !walk.record.is_empty() && table.groups.iter().all(|group| !group.lacks_slot);
        }
        // A table that only has a row for the entity itself says nothing of its supertypes, unless it counts.
        None if table.form == Form::Line && groups.is_empty() => walk.is_whole = false,
        None => {}
    }
    if walk.is_contradicted {
        return Shown::default();
    }
    if walk.is_whole {
        walk.shown.supertypes.append(&mut walk.pending);
        walk.shown.inherited = Some(walk.record);
    }
    walk.shown
}

#[derive(Default)]
struct Walk<'a> {
    record: Record<'a>,
    /// Whether nothing can be missing from `record`.
    is_whole: bool,
    is_contradicted: bool,
    /// The supertypes that end where `record` does, unless the next number shows a gap.
    pending: Vec<(&'a str, Record<'a>)>,
    shown: Shown<'a>,
}

impl<'a> Walk<'a> {
    fn push(&mut self, row: &'a AttributeRow) {
        if let Some(position) = row.position {
            self.reach(position - 1);
        }
        self.record.push(Some(&row.name.name));
    }

    /// Takes note that exactly so many attributes come before the next.
    fn reach(&mut self, count: usize) {
        self.is_contradicted |= count < self.record.len();
        // A gap after a hidden group is that group's. Any other may belong to the supertypes just above it.
        if count == self.record.len() || !self.is_whole {
            self.shown.supertypes.append(&mut self.pending);
        }
        self.pending.clear();
        self.record.resize(count, None);
        self.is_whole = true;
    }
}
