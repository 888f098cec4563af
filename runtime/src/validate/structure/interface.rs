//! Instances of entities that a schema has only through REFERENCE or implicitly (ISO 10303-11, 11.2 and 11.4), or that
//! an error has left incomplete.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::schema::{Shape, Slot};
use crate::validate::checker::{Checker, Place};
use crate::{FindingKind, Severity};

/// For the dependent instances met so far, whether an independent one leads to them.
pub(super) type Needed = FxHashMap<u32, bool>;

impl Checker<'_> {
    /// Whether a record may have the values of a supertype that the schema lacks, so that nothing can be said of it.
    #[cold]
    pub(super) fn has_unknown_layout(&mut self, shape: &Shape, place: Place) -> bool {
        let is_unknown = self.model.has_unknown_layout(place.index);
        if is_unknown {
            let message = format!("it was not checked: a supertype of {} is in error in the schema", shape.name);
            self.fault(Severity::Warning, FindingKind::NotEvaluated, place, message);
        }
        is_unknown
    }

    /// Whether a page hides the attribute, or shows only that a supertype redeclares it, which may be as derived.
    #[cold]
    pub(super) fn may_be_derived(&self, slot: &Slot) -> bool {
        let tables = self.model.tables();
        tables.partial && slot.optional && &*tables[slot.ty].name == "GENERIC"
    }

    #[cold]
    pub(super) fn dependence(&mut self, shape: &Shape, place: Place) {
        if self.is_dependent(shape) && !self.is_needed(place.index) {
            let (schema, entity) = (&self.model.tables().name, &shape.name);
            let message = format!(
                "{schema} does not USE {entity}, so it may exist only for an instance of what the schema declares or \
                 USEs; no such instance leads to it"
            );
            self.error(FindingKind::Entity, place, message);
        }
    }

    /// Whether one of the entities that say most about an instance is dependent.
    fn is_dependent(&self, shape: &Shape) -> bool {
        let tables = self.model.tables();
        let is_leaf = |part| shape.parts.iter().all(|other| other == part || !tables[*other].lineage.contains(part));
        shape.parts.iter().any(|part| tables.interface.dependent.contains(part) && is_leaf(part))
    }

    /// Follows the references backwards, depth first, so that the whole way is settled once an end is found.
    fn is_needed(&mut self, start: u32) -> bool {
        if let Some(&known) = self.plans.needed.get(&start) {
            return known;
        }
        let model = self.model;
        let (mut seen, mut way) = (FxHashSet::from_iter([start]), vec![(start, model.uses(start))]);
        while let Some((index, users)) = way.last_mut() {
            let is_in_doubt = model.unreadable_user(*index, None).is_some();
            let user = users.next().map(|(_, user)| user);
            let settles =
                |user| self.plans.needed.get(&user) == Some(&true) || !self.is_dependent(model.shape_of(user));
            if is_in_doubt || user.is_some_and(settles) {
                self.plans.needed.extend(way.iter().map(|(index, _)| (*index, true)));
                return true;
            }
            match user {
                Some(user) if !self.plans.needed.contains_key(&user) && seen.insert(user) => {
                    way.push((user, model.uses(user)))
                }
                Some(_) => {}
                None => drop(way.pop()),
            }
        }
        self.plans.needed.extend(seen.into_iter().map(|index| (index, false)));
        false
    }
}
