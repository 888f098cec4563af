//! Which of the old schema's declarations is which of the new one's, for a migration.

use std::collections::BTreeSet;

use super::pairing::Pair;
use super::renames::Renamed;
use super::{attributes, declarations};
use crate::ir::{AttributeId, EntityId, Id, Ir, TypeId};

pub struct Correspondence {
    /// The successor of each old entity.
    pub entities: Vec<Option<EntityId>>,
    /// The successor of each old named type.
    pub types: Vec<Option<TypeId>>,
    /// The first declarations of the explicit attributes that were renamed, old and new.
    pub renamed_attributes: BTreeSet<(AttributeId, AttributeId)>,
}

impl Correspondence {
    pub fn new(old: &Ir, new: &Ir) -> Self {
        let renamed = Renamed::new(old, new);
        let old = &*renamed.ir;
        let entities = successors(old.entities.len(), declarations::entity_pairs(old, new));
        let types = successors(old.types.len(), declarations::type_pairs(old, new));
        let mut renamed_attributes = BTreeSet::new();
        for (before, after) in
            old.entities.values().zip(&entities).filter_map(|(it, after)| Some((it, &new[(*after)?])))
        {
            for pair in attributes::slot_pairs([old, new], [before, after]) {
                if let Pair::Both(from, to) = pair
                    && !from.attribute.name.eq_ignore_ascii_case(&to.attribute.name)
                {
                    renamed_attributes
                        .insert((before.slots[from.position - 1].origin, after.slots[to.position - 1].origin));
                }
            }
        }
        Self { entities, types, renamed_attributes }
    }
}

fn successors<T>(count: usize, pairs: Vec<Pair<Id<T>>>) -> Vec<Option<Id<T>>> {
    let mut successors = vec![None; count];
    for pair in pairs {
        if let Pair::Both(old, new) = pair {
            successors[old.index()] = Some(new);
        }
    }
    successors
}
