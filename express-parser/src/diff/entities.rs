//! Compares two versions of an entity, with all that it inherits.

use crate::ir::{Declared, Entity, EntityId, Ir, RuleId};

use super::change::{Breaks, Declaration, PartKind, Property};
use super::pairing::{self, Pair};
use super::side::Sides;
use super::{attributes, constraints, rules};
use crate::wording::{entity_names, list};

pub fn compare(sides: &Sides, pair: Pair<EntityId>, mut found: Declaration) -> Declaration {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let (old, new) = match pair {
        Pair::Removed(old) => {
            return found.removed(Breaks { files: !old_ir[old].is_abstract, code: true });
        }
        Pair::Added(new) => {
            let supertypes = list(entity_names(new_ir, &new_ir[new].supertypes));
            let description = (!supertypes.is_empty()).then(|| format!("SUBTYPE OF ({supertypes})"));
            return found.added(description, Breaks::NOTHING);
        }
        Pair::Both(old, new) => {
            let is_written = !old_ir[old].is_abstract || constraints::allows_complex_instances(old_ir, &old_ir[old]);
            sides.old.note_renaming(Declared::Entity(old), is_written, &mut found);
            (&old_ir[old], &new_ir[new])
        }
    };
    // The declared name is the same, so an import has renamed it.
    found.whole().compare_names(Property::Name, &old.exchange_name, &new.exchange_name, Breaks::FILES);
    if old.is_abstract != new.is_abstract {
        let breaks = if new.is_abstract { Breaks::BOTH } else { Breaks::NOTHING };
        found.whole().changed(Property::Abstract, old.is_abstract, new.is_abstract, breaks);
    }
    supertypes(sides, old, new, &mut found);
    constraints::compare(sides, old, new, &mut found);
    attributes::compare(sides, old, new, &mut found);
    rules::compare_unique(sides, old, new, &mut found);
    rules::compare_where(sides, &all_rules(old_ir, old), &all_rules(new_ir, new), &mut found);
    found
}

fn all_rules(ir: &Ir, entity: &Entity) -> Vec<RuleId> {
    entity.lineage.iter().flat_map(|&owner| &ir[owner].rules).copied().collect()
}

fn supertypes(sides: &Sides, old: &Entity, new: &Entity, found: &mut Declaration) {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    // An upcast is gone, and an attribute that wants the lost supertype no longer takes this entity.
    let losing = |ancestor| Breaks {
        files: sides.successor(ancestor).is_some_and(|it| sides.new.is_referenced(it)),
        code: true,
    };
    let lineages = [(old_ir, old), (new_ir, new)].map(|(ir, it)| it.lineage.iter().map(move |&id| (ir, id)));
    let [old_lineage, new_lineage] = lineages.map(Vec::from_iter);
    let ancestors = pairing::by_name(old_lineage, new_lineage, |(ir, id)| &ir[id].name);

    let direct = (entity_names(old_ir, &old.supertypes), entity_names(new_ir, &new.supertypes));
    if !list(&direct.0).eq_ignore_ascii_case(&list(&direct.1)) {
        let lost = ancestors.iter().filter_map(|pair| match *pair {
            Pair::Removed((_, id)) => Some(losing(id)),
            _ => None,
        });
        let breaks = lost.fold(Breaks::NOTHING, |all, one| all | one);
        return found.whole().changed(Property::Supertypes, direct.0, direct.1, breaks);
    }
    for pair in ancestors {
        let (ir, id) = pair.latest();
        let entity = if matches!(pair, Pair::Removed(_)) { old } else { new };
        let through = entity.supertypes.iter().find(|&&it| ir[it].lineage.contains(&id));
        let mut part = found.part(PartKind::Supertype, &ir[id].name, through.map(|&it| &*ir[it].name));
        match pair {
            Pair::Removed(_) => part.removed(None, losing(id)),
            Pair::Added(_) => part.added(None, Breaks::NOTHING),
            Pair::Both(..) => {}
        }
    }
}
