//! Decides whose positions in a record are known, where pages declare only a part of a schema.

use std::collections::HashMap;

use crate::ir::{EntityId, Ir, Slot, UnknownLayout};
use crate::source::FileId;

/// The attributes that tables show for the records of each entity, all in lower case. One that a page hides has no name.
/// Where tables contradict each other, there is no list.
#[derive(Default)]
pub(super) struct Testimony(HashMap<String, Option<Vec<Option<String>>>>);

impl Testimony {
    pub fn add(&mut self, entity: &str, record: &[Option<&str>]) {
        let listed = self.0.entry(entity.to_ascii_lowercase()).or_insert_with(|| Some(vec![None; record.len()]));
        listed.take_if(|listed| listed.len() != record.len());
        // A subtype may rename an attribute, so names that differ contradict nothing yet.
        for (earlier, name) in listed.iter_mut().flatten().zip(record).filter(|(earlier, _)| earlier.is_none()) {
            *earlier = name.map(str::to_ascii_lowercase);
        }
    }
}

/// Sets [`Entity::unknown_layout`](crate::ir::Entity::unknown_layout). `inferred` holds the texts that were written
/// from tables.
pub(super) fn settle(ir: &mut Ir, inferred: &[FileId], testimony: &Testimony) {
    let is_undeclared = |ir: &Ir, id: EntityId| ir[id].external || inferred.contains(&ir[id].span.file);
    if !ir.partial || !ir.entities.ids().any(|id| is_undeclared(ir, id)) {
        return;
    }
    let mut supertypes_first: Vec<_> = ir.entities.ids().collect();
    supertypes_first.sort_by_key(|&id| ir[id].lineage.len());
    for id in supertypes_first {
        let entity = &ir[id];
        let undeclared: Vec<_> = entity.lineage.iter().copied().filter(|&it| is_undeclared(ir, it)).collect();
        // Tables are only trusted as far as the schema that was made from all of them has come out as each one says.
        let leading = match testimony.0.get(&entity.name.to_ascii_lowercase()) {
            _ if undeclared.is_empty() => continue,
            Some(Some(listed)) if agrees(ir, id, listed, undeclared.contains(&id)) => continue,
            Some(_) => 0,
            None if undeclared.contains(&id) => 0,
            None => match known_start(ir, id) {
                Some(leading) => leading,
                None => continue,
            },
        };
        // An entity that is not below all the undeclared ones may be above one, and its values may then come earlier.
        let is_last = |owner: EntityId| undeclared.iter().all(|it| ir[owner].lineage.contains(it));
        let owners = entity.slots[leading..].iter().rev().map(|slot| ir[slot.origin].entity);
        let trailing = owners.take_while(|&owner| is_last(owner) && !undeclared.contains(&owner)).count();
        ir.entities[id].unknown_layout = Some(UnknownLayout { lacking: undeclared, leading, trailing });
    }
}

fn agrees(ir: &Ir, id: EntityId, listed: &[Option<String>], is_undeclared: bool) -> bool {
    let slots = &ir[id].slots;
    let is_named = |name: &str, attribute| ir.attributes[attribute].name.eq_ignore_ascii_case(name);
    let fits = |(at, (name, slot)): (usize, (&Option<String>, &Slot))| match (name, ir[slot.origin].entity) {
        (Some(name), _) => is_named(name, slot.current) || is_named(name, slot.origin),
        (None, _) if is_placeholder(&ir[slot.origin].name) => true,
        (None, owner) if owner == id => !is_undeclared,
        // Where the table only counts, an attribute must be where it is known to be in its owner.
        (None, owner) => {
            ir[owner].unknown_layout.is_none() && ir[owner].slots.get(at).is_some_and(|it| it.origin == slot.origin)
        }
    };
    listed.len() == slots.len() && listed.iter().zip(slots).enumerate().all(fits)
}

/// How many slots surely start the record of an entity that has no table. None if all do.
fn known_start(ir: &Ir, id: EntityId) -> Option<usize> {
    let supertypes = &ir[id].supertypes;
    let first = &ir[*supertypes.first()?];
    match &first.unknown_layout {
        Some(layout) => Some(layout.leading),
        // Several supertypes may share an attribute that a table shows under another owner.
        None => (supertypes.len() > 1).then_some(first.slots.len()),
    }
}

/// The name of the attribute that stands for one that a page hides.
pub(super) fn placeholder(position: usize) -> String {
    format!("Hidden{position}")
}

fn is_placeholder(name: &str) -> bool {
    name.strip_prefix("Hidden").is_some_and(|rest| rest.parse::<usize>().is_ok())
}
