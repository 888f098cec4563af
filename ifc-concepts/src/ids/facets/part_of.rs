//! What an object is part of, at any distance, through one kind of relationship or through all.

use express_runtime::{Instance, Result};
use rustc_hash::FxHashSet;

use super::{Entity, Test};
use crate::ids::scalar::{Scalar, listed};
use crate::ids::subject::{Subject, Verdict, predefined_types};
use crate::names::{Relation, readable, relation};
use crate::structure::{AGGREGATES, CONTAINS, FILLS, NESTS, VOIDS};

static GROUPS: Relation = relation!(IfcRelAssignsToGroup: RelatingGroup => RelatedObjects);
static ALL: [&Relation; 6] = [&AGGREGATES, &GROUPS, &CONTAINS, &NESTS, &VOIDS, &FILLS];

/// The values of `relation`, each with what it follows. IDS 1.0 has the last two only together.
pub(in crate::ids) static RELATIONS: [(&str, &[&Relation]); 7] = [
    ("IFCRELAGGREGATES", &[&AGGREGATES]),
    ("IFCRELASSIGNSTOGROUP", &[&GROUPS]),
    ("IFCRELCONTAINEDINSPATIALSTRUCTURE", &[&CONTAINS]),
    ("IFCRELNESTS", &[&NESTS]),
    ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", &[&VOIDS, &FILLS]),
    ("IFCRELVOIDSELEMENT", &[&VOIDS]),
    ("IFCRELFILLSELEMENT", &[&FILLS]),
];

/// How many wholes an explanation looks at.
const NEAREST: usize = 32;

pub(in crate::ids) struct PartOf {
    pub entity: Entity,
    pub relation: Option<(&'static str, &'static [&'static Relation])>,
}

fn wholes<'m>(part: Instance<'m>, relations: &[&Relation]) -> Result<Vec<Instance<'m>>> {
    readable(relations.iter().map(|it| it.all_up(part)).collect::<Result<Vec<_>>>()?.concat())
}

/// The wholes above a part, nearest first.
fn nearest_wholes<'m>(part: Instance<'m>, relations: &[&Relation]) -> Result<Vec<Instance<'m>>> {
    let (mut found, mut next) = (vec![part], 0);
    while let Some(&part) = found.get(next) {
        for whole in wholes(part, relations)? {
            found.extend((found.len() <= NEAREST && !found.contains(&whole)).then_some(whole));
        }
        next += 1;
    }
    Ok(found.split_off(1))
}

impl PartOf {
    fn relations(&self) -> &'static [&'static Relation] {
        self.relation.map_or(&ALL, |it| it.1)
    }

    fn through(&self) -> String {
        self.relation.map(|it| format!(" through {}", it.0)).unwrap_or_default()
    }

    /// Depth first. What it learns of the wholes on the way is kept, so that a long chain is climbed once.
    fn is_met(&self, subject: &Subject<'_, '_>) -> Result<bool> {
        let (facet, mut known) = (std::ptr::from_ref(self).addr(), subject.memory.wholes.borrow_mut());
        let mut path = vec![(subject.instance, wholes(subject.instance, self.relations())?)];
        let mut seen = FxHashSet::default();
        while let Some((_, above)) = path.last_mut() {
            let Some(whole) = above.pop() else {
                path.pop();
                continue;
            };
            match known.get(&(facet, whole)) {
                Some(false) => {}
                None if !seen.insert(whole) => {}
                None if !self.entity.fits(whole, subject.memory.entities)? => {
                    path.push((whole, wholes(whole, self.relations())?));
                }
                _ => {
                    known.extend(path[1..].iter().map(|it| it.0).chain([whole]).map(|it| ((facet, it), true)));
                    return Ok(true);
                }
            }
        }
        known.extend(seen.into_iter().map(|it| ((facet, it), false)));
        Ok(false)
    }

    fn first_fitting<'m>(&self, subject: &Subject<'_, 'm>, relations: &[&Relation]) -> Result<Option<Instance<'m>>> {
        let mut wholes = nearest_wholes(subject.instance, relations)?.into_iter();
        Ok(wholes.find(|&it| self.entity.fits(it, subject.memory.entities).unwrap_or(false)))
    }
}

impl Test for PartOf {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict> {
        let is_met = self.is_met(subject)?;
        Ok(Verdict::of_any(is_met, !is_met && !wholes(subject.instance, self.relations())?.is_empty()))
    }

    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let shown = |whole: Instance<'_>| {
            let kinds = self.entity.predefined_type.as_ref().and_then(|_| predefined_types(whole).ok());
            let kind = kinds.and_then(|it| Some(format!(" ({})", Scalar::Text(it.last()?))));
            format!("{whole:?}{}", kind.unwrap_or_default())
        };
        let found = nearest_wholes(subject.instance, self.relations())?;
        let found = if found.is_empty() { "nothing".to_owned() } else { listed(found.into_iter().map(shown)) };
        let near = self.first_fitting(subject, &ALL)?.map(|it| format!(" (other relationships do lead to {it:?})"));
        let (wanted, near) = (self.entity.words(), near.unwrap_or_default());
        Ok(format!("it is part of {found}{}; it must be part of an entity that is {wanted}{near}", self.through()))
    }

    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let whole = self.first_fitting(subject, self.relations())?;
        Ok(format!(
            "it is part of {}{}",
            whole.map_or_else(|| self.entity.words(), |it| format!("{it:?}")),
            self.through()
        ))
    }

    fn topic(&self) -> String {
        "what it is part of".to_owned()
    }

    fn asked(&self) -> String {
        format!("whole{} is {}", self.through(), self.entity.words())
    }
}
