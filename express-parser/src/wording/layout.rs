//! What is said of an entity whose positions are not all known.

use super::{entity_names, list};
use crate::ir::{Entity, Ir, UnknownLayout};

/// What would settle the positions.
pub fn remedy(ir: &Ir, layout: &UnknownLayout) -> String {
    let pages = if layout.lacking.len() == 1 { "page" } else { "pages" };
    format!("add the {pages} of {}, or give a schema with --base", list(entity_names(ir, &layout.lacking)))
}

/// The position of the slot at `index`, from 1, if that is the same in every record.
pub fn position(entity: &Entity, index: usize) -> Option<usize> {
    entity.unknown_layout.as_ref().is_none_or(|layout| index < layout.leading).then_some(index + 1)
}

/// Which of the entity's attributes can be read all the same.
pub fn readable(ir: &Ir, entity: &Entity, layout: &UnknownLayout) -> String {
    let names = entity.slots[entity.slots.len() - layout.trailing..].iter().map(|slot| &ir[slot.current].name);
    if layout.trailing == 0 { String::new() } else { format!("; a record ends with {}", list(names)) }
}
