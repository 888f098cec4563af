//! Decides whose positions in a record are known, where pages declare only a part of a schema.

use std::collections::HashMap;

use crate::ir::{EntityId, Ir, UnknownLayout};
use crate::source::FileId;

/// What a table says of an entity's positions.
#[derive(Clone, Debug)]
pub(super) enum Evidence {
    /// A record has exactly these attributes, in lower case. One that the page hides has no name.
    Record(Vec<Option<String>>),
    /// The attributes that were taken from a table may be too few, too many or out of order.
    Doubt,
}

/// By the entity's name in lower case.
pub(super) type Testimony = HashMap<String, Evidence>;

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
        let leading = match testimony.get(&entity.name.to_ascii_lowercase()) {
            _ if undeclared.is_empty() => continue,
            Some(Evidence::Record(listed)) if agrees(ir, id, listed) => continue,
            Some(_) => 0,
            None if undeclared.contains(&id) => 0,
            None => match known_start(ir, id, &undeclared) {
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

fn agrees(ir: &Ir, id: EntityId, listed: &[Option<String>]) -> bool {
    let slots = &ir[id].slots;
    let is_named = |name: &str, attribute| ir.attributes[attribute].name.eq_ignore_ascii_case(name);
    listed.len() == slots.len()
        && listed.iter().zip(slots).all(|(name, slot)| {
            name.as_deref().is_none_or(|name| is_named(name, slot.current) || is_named(name, slot.origin))
        })
}

/// How many slots surely start the record of an entity that has no table. None if all do.
fn known_start(ir: &Ir, id: EntityId, undeclared: &[EntityId]) -> Option<usize> {
    let supertypes = &ir[id].supertypes;
    let is_declared = |supertype: &&EntityId| !ir[**supertype].lineage.iter().any(|it| undeclared.contains(it));
    // Two lines of inheritance that only tables show may share a supertype that neither table names.
    let is_one_line = supertypes.len() - supertypes.iter().filter(is_declared).count() == 1;
    let is_plain = is_one_line && supertypes.iter().all(|&it| ir[it].unknown_layout.is_none());
    if is_plain && (supertypes.len() == 1 || !has_placeholder(ir, id)) {
        return None;
    }
    let first = &ir[*supertypes.first()?];
    Some(first.unknown_layout.as_ref().map_or(first.slots.len(), |layout| layout.leading))
}

/// The name of the attribute that stands for one that a page hides.
pub(super) fn placeholder(position: usize) -> String {
    format!("Hidden{position}")
}

fn has_placeholder(ir: &Ir, id: EntityId) -> bool {
    let is_placeholder = |name: &str| name.strip_prefix("Hidden").is_some_and(|rest| rest.parse::<usize>().is_ok());
    ir[id].slots.iter().any(|slot| is_placeholder(&ir[slot.origin].name))
}
