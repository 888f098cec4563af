//! Compares two versions of a defined type, an enumeration or a select.

use crate::ir::{Declared, Enumeration, Ir, NamedKind, Select, Type, TypeId};

use super::change::{Breaks, Declaration, PartKind, Property};
use super::pairing::{self, Pair};
use super::side::Sides;
use super::{fit, rules};
use crate::wording::{self, underlying};

pub fn compare(sides: &Sides, pair: Pair<TypeId>, mut found: Declaration) -> Declaration {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let (old_id, new_id) = match pair {
        Pair::Removed(old) => {
            return found.removed(Breaks { files: sides.old.is_selected(old), code: true });
        }
        Pair::Added(new) => {
            return found.added(Some(underlying(new_ir, &new_ir[new])), Breaks::NOTHING);
        }
        Pair::Both(old, new) => (old, new),
    };
    let (old, new) = (&old_ir[old_id], &new_ir[new_id]);
    sides.old.note_renaming(Declared::Type(old_id), sides.old.is_selected(old_id), &mut found);
    // The declared name is the same, so an import has renamed it.
    let written = Breaks { files: sides.old.is_selected(old_id), code: false };
    found.whole().compare_names(Property::Name, &old.exchange_name, &new.exchange_name, written);
    let heads = (underlying(old_ir, old), underlying(new_ir, new));
    match (&old.kind, &new.kind) {
        (NamedKind::Defined(before), NamedKind::Defined(after)) => {
            fit::compare(sides, before, after, &mut found.whole(), || !fit::accepts(sides, before, after));
        }
        (NamedKind::Enumeration(before), NamedKind::Enumeration(after)) => {
            found.whole().compare_names(Property::Type, &heads.0, &heads.1, Breaks::NOTHING);
            items(before, after, &mut found);
        }
        (NamedKind::Select(before), NamedKind::Select(after)) => {
            found.whole().compare_names(Property::Type, &heads.0, &heads.1, Breaks::NOTHING);
            members(sides, before, after, &mut found);
        }
        _ => {
            let files = !fit::values_fit(sides, &Type::Named(old_id), &Type::Named(new_id), 0);
            found.whole().changed(Property::Type, heads.0, heads.1, Breaks { files, code: true });
        }
    }
    rules::compare_where(sides, &old.rules, &new.rules, &mut found);
    found
}

/// The generated enum is exhaustive, so a new item breaks a `match`.
fn items(old: &Enumeration, new: &Enumeration, found: &mut Declaration) {
    let [before, after] = [old, new].map(|it| it.items.iter().map(|item| item.name.as_str()).enumerate());
    let mut kept = Vec::new();
    for pair in pairing::by_name(before, after, |(_, name)| name) {
        let mut part = found.part(PartKind::Item, pair.latest().1, None);
        match pair {
            Pair::Removed(_) => part.removed(None, Breaks::BOTH),
            Pair::Added(_) => part.added(None, Breaks::CODE),
            Pair::Both(old, _) => kept.push(old),
        }
    }
    // Files write items by name; only `<` between items notices their order.
    if !kept.is_sorted() {
        let names = |items: &[(usize, &str)]| items.iter().map(|item| item.1.to_owned()).collect::<Vec<_>>();
        let after = names(&kept);
        kept.sort_unstable();
        found.whole().changed(Property::Order, names(&kept), after, Breaks::NOTHING);
    }
}

/// Its own members, then what it gains or loses through a nested select that it has kept.
fn members(sides: &Sides, old: &Select, new: &Select, found: &mut Declaration) {
    let paired = |of: fn(&Select) -> &[Declared]| {
        let [before, after] = [(sides.old.ir, old), (sides.new.ir, new)]
            .map(|(ir, select)| of(select).iter().map(move |&member| (ir, member)));
        pairing::by_name(before, after, |(ir, member)| wording::name(ir, member))
    };
    let direct = paired(|select| &select.members);
    let mut record = |pair: Pair<(&Ir, Declared)>, through| {
        let (ir, member) = pair.latest();
        let mut part = found.part(PartKind::Member, wording::name(ir, member), through);
        match pair {
            Pair::Removed(_) => {
                let leaves = leaves(ir, &member);
                part.removed(None, Breaks { files: !fit::leaves_fit(sides, leaves, &new.leaves), code: true });
            }
            Pair::Added(_) => part.added(None, Breaks::CODE),
            Pair::Both(..) => {}
        }
    };
    direct.iter().for_each(|&pair| record(pair, None));

    for pair in paired(|select| &select.leaves) {
        let through = direct.iter().find_map(|member| match (pair, *member) {
            (Pair::Removed((_, leaf)), Pair::Both((ir, nested), _))
            | (Pair::Added((_, leaf)), Pair::Both(_, (ir, nested))) => {
                leaves(ir, &nested).contains(&leaf).then(|| wording::name(ir, nested))
            }
            _ => None,
        });
        if through.is_some() {
            record(pair, through);
        }
    }
}

/// What a member of a select stands for.
fn leaves<'a>(ir: &'a Ir, member: &'a Declared) -> &'a [Declared] {
    if let Declared::Type(id) = *member
        && let Type::Named(resolved) = *ir.resolve(&Type::Named(id))
        && let NamedKind::Select(nested) = &ir[resolved].kind
    {
        return &nested.leaves;
    }
    std::slice::from_ref(member)
}
