//! Changing the property sets of one owner, which it may share with others.

use express_runtime::support::ToParameter;
use express_runtime::{Instance, Parameter, Result, UntypedKey};

use super::associations::values_but;
use super::editor::{Editor, holds_other, keys};
use super::steps::Step;
use crate::names::ByName;
use crate::properties::sets::{DEFINES, OF_TYPE, OVERRIDING};

/// A set that an owner leaves, and the one that it gets in its place.
pub(super) type Swap = (UntypedKey, Option<UntypedKey>);

/// Whether any other object or type has the set.
pub(super) fn is_shared<'m>(set: Instance<'m>, owner: Instance<'m>) -> bool {
    set.users(DEFINES.relating).any(|it| holds_other(it, DEFINES.related, owner))
        || set.users(OF_TYPE).any(|it| it != owner)
}

impl Editor<'_> {
    pub fn attach(&mut self, owner: UntypedKey, set: UntypedKey) -> Result<()> {
        if self.get(owner)?.is_of(OF_TYPE) {
            self.push(owner, OF_TYPE.attribute, set);
            return Ok(());
        }
        self.relate(&DEFINES, set, &[owner])
    }

    /// A copy of a set, in which one attribute has another value.
    pub fn copy_set(&mut self, set: UntypedKey, attribute: &str, value: Parameter) -> Result<UntypedKey> {
        let original = self.get(set)?;
        let (entity, values) =
            (original.entity_name().into_owned(), values_but(original, &["GlobalId", "OwnerHistory", attribute])?);
        let values = values.iter().map(|(name, it)| (&**name, it.clone()));
        self.add_root(&entity, Some(set), values.chain([(attribute, value)]))
    }

    /// Removes a relationship that overrides nothing any more. An owner that `keeps` its set gets it by a plain one.
    pub fn drop_override(
        &mut self,
        owner: UntypedKey,
        relation: UntypedKey,
        set: UntypedKey,
        keeps: bool,
    ) -> Result<()> {
        let gives_it = |it: Instance<'_>| it.key() != relation && keys(it.members(DEFINES.relating)).contains(&set);
        if keeps && !self.get(owner)?.users(DEFINES.related).any(gives_it) {
            self.attach(owner, set)?;
        }
        self.leave_one(&DEFINES, relation, owner)
    }

    /// Makes an owner leave some sets, each for another or for none.
    pub fn swap_sets(&mut self, owner: UntypedKey, swaps: &[Swap]) -> Result<()> {
        if swaps.is_empty() {
            return Ok(());
        }
        let (instance, swap_of) = (self.get(owner)?, |set| swaps.iter().find(|it| it.0 == set));
        let is_going = |key| self.steps.iter().any(|it| matches!(it, Step::Remove(keys) if keys.contains(&key)));
        let relations = instance.users(DEFINES.related).filter(|it| !is_going(it.key())).map(|it| {
            let is_override = it.is_of(OVERRIDING) && !holds_other(it, DEFINES.related, instance);
            (it.key(), is_override, keys(it.members(DEFINES.relating)))
        });
        let relations: Vec<_> = relations.filter(|(.., sets)| sets.iter().any(|&it| swap_of(it).is_some())).collect();
        let listed = keys(instance.members(OF_TYPE));
        let mut wanted: Vec<_> = swaps.iter().filter_map(|it| it.1).collect();
        for (relation, is_override, sets) in relations {
            match swap_of(sets[0]).and_then(|it| it.1).filter(|_| is_override) {
                Some(copy) => {
                    self.set(relation, DEFINES.relating.attribute, copy.to_parameter());
                    wanted.retain(|&it| it != copy);
                }
                None => self.leave_one(&DEFINES, relation, owner)?,
            }
            // A relationship may give several sets at once, and the owner must keep the others.
            wanted.extend(sets.into_iter().filter(|&it| swap_of(it).is_none()));
        }
        wanted.sort_unstable();
        wanted.dedup();
        wanted.into_iter().try_for_each(|set| self.attach(owner, set))?;
        for &(set, _) in swaps {
            if listed.contains(&set) {
                self.take(owner, OF_TYPE.attribute, set);
            }
            self.release([set]);
        }
        Ok(())
    }
}
