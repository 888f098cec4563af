//! Puts the rows of a table in the order of a record, and judges whether that order can be trusted.

use std::collections::HashMap;

use super::declared::{Declared, Role};
use super::{AttributeRow, Form, Group, Named, Subject, Table};
use crate::caseless::{Caseless, NameSet};
use crate::pages::layout::Mention;

/// What is known of a table apart from its rows.
#[derive(Clone, Copy)]
pub(super) struct Clues {
    pub is_familiar: bool,
    /// Whether it has a column titled `#`.
    pub has_numbers: bool,
    pub mention: Option<Mention>,
    /// Whether there is only one way to read its cells.
    pub is_sure: bool,
    /// Whether a row is neither an attribute nor an entity's name. It may stand for some rows, or change their kind.
    pub has_aside: bool,
}

pub(super) fn arrange(mut table: Table, declared: &Declared, clues: Clues) -> Table {
    table.groups.retain(|group| group.entity.is_some() || !group.rows.is_empty());
    if table.groups.iter().all(|group| group.entity.is_none()) {
        table.form = Form::Flat;
    }
    recognise_own(&mut table, declared);
    let is_numbered = keep_positions(&mut table);
    settle_optionality(&mut table, clues);
    let hides_kinds = mark_computed(&mut table, declared, is_numbered, clues);
    if table.form == Form::Owners {
        move_redeclarations(&mut table, declared);
    }
    let is_ordered = if is_numbered { sort_by_position(&mut table) } else { put_own_last(&mut table, declared) };
    let is_ordered = join_groups(&mut table) && is_ordered;
    // Without numbers, only the entity's own attributes or the page's words show that a table is of explicit ones.
    let is_of_slots = match declared.slots {
        // A column of owners does not show that the supertypes have no attributes, since it may leave those out.
        _ if owns_all(&table, &declared.name) && !declared.supertypes.is_empty() => {
            clues.mention == Some(Mention::Explicit) && (is_numbered || ends_with_own(&table, declared))
        }
        _ if is_numbered => true,
        _ if table.form == Form::Line && (clues.is_familiar || clues.has_numbers) => true,
        0 => clues.mention == Some(Mention::Explicit) && table.form != Form::Flat,
        _ => ends_with_own(&table, declared),
    };
    let is_plain = is_numbered || !hides_kinds && !clues.has_aside && !is_alphabetical(&table, declared);
    table.is_exhaustive = clues.is_familiar && table.form == Form::Line && table.rows().all(|row| row.is_typed);
    table.is_disordered = !is_ordered;
    table.is_doubtful = !(clues.is_sure && is_ordered && is_of_slots && is_plain);
    table
}

/// Where a page has the inherited attributes in one table and the entity's own in another, the second is no record.
pub(super) fn compare_tables(subject: &mut Subject) {
    let inherits = |group: &Group| !group.is_of(&subject.name) && group.explicit().next().is_some();
    if subject.groups().any(inherits) {
        subject.tables.iter_mut().for_each(|table| table.is_doubtful |= owns_all(table, &subject.name));
    }
}

/// Whether a column gives every attribute to the entity itself, and no number leaves room for others.
fn owns_all(table: &Table, name: &str) -> bool {
    let first = table.rows().find_map(|row| row.position);
    table.form == Form::Owners && table.groups.iter().all(|group| group.is_of(name)) && first.is_none_or(|it| it == 1)
}

fn rows_mut(table: &mut Table) -> impl Iterator<Item = &mut AttributeRow> {
    table.groups.iter_mut().flat_map(|group| &mut group.rows)
}

/// A row such as "Own" above the entity's attributes reads like a supertype's name, and is none.
fn recognise_own(table: &mut Table, declared: &Declared) {
    if table.form != Form::Line || declared.slots == 0 || table.groups.iter().any(|it| it.is_of(&declared.name)) {
        return;
    }
    let is_own = |row: &AttributeRow| declared.attribute(&row.name.name).is_some();
    let holds_own = |group: &&mut Group| group.rows.len() >= declared.slots && group.rows.iter().all(is_own);
    let mut named = table.groups.iter_mut().filter(holds_own).filter_map(|group| group.entity.as_mut());
    if let Some(entity) = named.rfind(|it| !declared.has_supertype(&it.name)) {
        entity.name.clone_from(&declared.name);
    }
}

/// Drops numbers that only count rows. Returns whether positions remain.
fn keep_positions(table: &mut Table) -> bool {
    let starts = table.rows().filter(|row| row.position == Some(1)).count();
    let is_no_position = |row: &AttributeRow| row.position.is_some_and(|it| it == 0 || !row.is_explicit());
    if starts > 1 || table.rows().any(is_no_position) {
        rows_mut(table).for_each(|row| row.position = None);
    }
    table.rows().any(|row| row.position.is_some())
}

/// A row without OPTIONAL means a required attribute only in a table that would have said otherwise.
fn settle_optionality(table: &mut Table, clues: Clues) {
    let is_counted = table.rows().any(|row| row.ty.counted);
    let tells = clues.is_familiar && table.form != Form::Owners || table.rows().any(|row| row.ty.optional);
    for row in rows_mut(table) {
        row.optional = row.optional.filter(|&optional| optional || if is_counted { row.ty.counted } else { tells });
    }
}

/// Marks the rows that have no position. Returns whether the table mixes such rows with the others and does not say so.
fn mark_computed(table: &mut Table, declared: &Declared, is_numbered: bool, clues: Clues) -> bool {
    let (mut has_slot, mut has_unmarked) = (false, false);
    let form = table.form;
    for group in &mut table.groups {
        let is_own = group.is_of(&declared.name);
        for row in group.rows.iter_mut().filter(|row| row.is_explicit() && row.position.is_none()) {
            let role = declared.attribute(&row.name.name).filter(|_| is_own).map(|own| &own.role);
            has_slot |= matches!(role, Some(Role::Slot(_)));
            has_unmarked |= role == Some(&Role::Computed);
            row.is_computed = match role {
                Some(Role::Slot(_)) => false,
                Some(Role::Computed) => true,
                Some(Role::Redeclaration(_)) if form == Form::Line => true,
                _ => is_numbered || clues.has_numbers && !row.is_typed,
            };
        }
    }
    let is_of_computed = has_unmarked && form != Form::Line || clues.mention == Some(Mention::Computed);
    if is_of_computed && !has_slot && !is_numbered {
        rows_mut(table).for_each(|row| row.is_computed |= row.ty.inverse_of.is_none());
    }
    has_unmarked
}

/// Gives the attributes that the entity redeclares back to the supertypes that have their positions.
fn move_redeclarations(table: &mut Table, declared: &Declared) {
    let inherited = table.groups.iter().filter(|group| !group.is_of(&declared.name)).flat_map(|group| &group.rows);
    let inherited: Vec<_> = inherited.map(|row| row.name.name.clone()).collect();
    let inherited: NameSet = inherited.iter().map(|name| Caseless(name)).collect();
    regroup(table, |entity, row| {
        let own =
            declared.attribute(&row.name.name).filter(|_| entity.as_ref().is_some_and(|it| declared.is(&it.name)));
        if let Some(Role::Redeclaration(supertype)) = own.map(|own| &own.role) {
            row.is_computed |= inherited.contains(&Caseless(&row.name.name));
            if row.is_explicit() {
                (row.is_typed, row.optional) = (false, None);
                *entity = Some(Named { name: supertype.clone(), at: row.name.at });
            }
        }
    });
}

/// Makes a group of each row, which `change` may give to another entity.
fn regroup(table: &mut Table, mut change: impl FnMut(&mut Option<Named>, &mut AttributeRow)) {
    for mut group in std::mem::take(&mut table.groups) {
        for mut row in std::mem::take(&mut group.rows) {
            let mut entity = group.entity.clone();
            change(&mut entity, &mut row);
            table.groups.push(Group { entity, rows: vec![row], ..Group::default() });
        }
        if !group.unread.is_empty() {
            table.groups.push(group);
        }
    }
}

/// Returns whether the positions now rise from row to row.
fn sort_by_position(table: &mut Table) -> bool {
    let is_sorted = |table: &Table| table.rows().filter_map(|row| row.position).is_sorted_by(|a, b| a < b);
    if is_sorted(table) {
        return true;
    }
    let mut sorted = table.groups.iter().filter_map(|group| group.rows.iter().filter_map(|row| row.position).min());
    if table.form == Form::Line && sorted.next() > sorted.next_back() {
        table.groups.reverse();
    } else if table.form == Form::Owners {
        table.groups.sort_by_key(|group| group.rows.first().and_then(|row| row.position).unwrap_or(usize::MAX));
    }
    for group in &mut table.groups {
        group.rows.sort_by_key(|row| row.position.unwrap_or(usize::MAX));
    }
    is_sorted(table)
}

/// Some sites start with the entity's own attributes. Returns whether the order of the supertypes is plain.
fn put_own_last(table: &mut Table, declared: &Declared) -> bool {
    let name = |group: &Group| group.entity.as_ref().map_or("", |it| it.name.as_str()).to_owned();
    let mut owners: Vec<_> = table.groups.iter().map(name).collect();
    owners.dedup();
    let is_parent = |owner: &String| declared.supertypes.len() == 1 && declared.has_supertype(owner);
    let starts_with_own = owners.len() > 1 && declared.is(&owners[0]);
    if starts_with_own && table.form == Form::Line && is_parent(&owners[1]) {
        table.groups.reverse();
        owners.reverse();
    } else if starts_with_own {
        let own = table.groups.iter().take_while(|group| group.is_of(&declared.name)).count();
        table.groups.rotate_left(own);
        owners.rotate_left(1);
    }
    let inherited = &owners[..owners.len() - usize::from(owners.last().is_some_and(|it| declared.is(it)))];
    match inherited {
        _ if inherited.iter().any(|owner| declared.is(owner)) => false,
        [] | [_] => true,
        [.., last] if is_parent(last) => true,
        _ => !starts_with_own && !inherited.iter().any(is_parent),
    }
}

/// Leaves one group for each entity. Returns whether the explicit attributes of each stood together.
fn join_groups(table: &mut Table) -> bool {
    let (mut places, mut is_together, mut latest) = (HashMap::new(), true, 0);
    for group in std::mem::take(&mut table.groups) {
        let name = group.entity.as_ref().map(|it| it.name.to_ascii_lowercase());
        let place = *places.entry(name).or_insert(table.groups.len());
        if group.rows.iter().any(AttributeRow::is_explicit) {
            is_together &= place >= latest;
            latest = place;
        }
        match table.groups.get_mut(place) {
            Some(first) => {
                first.rows.extend(group.rows);
                first.unread.extend(group.unread);
                first.lacks_slot |= group.lacks_slot;
            }
            None => table.groups.push(group),
        }
    }
    is_together
}

/// Whether the table ends with all of the entity's explicit attributes, in their order.
fn ends_with_own(table: &Table, declared: &Declared) -> bool {
    let Some(own) = table.groups.last().filter(|group| group.is_of(&declared.name)) else { return false };
    let mut roles = own.explicit().rev().map(|row| declared.attribute(&row.name.name).map(|own| &own.role));
    (0..declared.slots).rev().all(|index| roles.next() == Some(Some(&Role::Slot(index))))
}

/// Whether so many names are in alphabetical order that it can hardly be chance.
fn is_alphabetical(table: &Table, declared: &Declared) -> bool {
    const FEWEST: usize = 6;
    let names = table.groups.iter().flat_map(Group::explicit).map(|row| row.name.name.to_ascii_lowercase());
    let names: Vec<_> = names.collect();
    names.len() >= FEWEST && names.len() > declared.slots && names.is_sorted()
}
