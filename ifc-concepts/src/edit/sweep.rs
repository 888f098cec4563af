//! What goes when some instances go, or are no longer used.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use express_runtime::reflect::{self, AttributeId};
use express_runtime::{Error, ErrorKind, Instance, Parameter, Result, Value};

use super::ownership::{anchor, is_relationship};
use super::steps::Step;
use crate::names::{instances_in, name};

pub(super) struct Sweep<'m> {
    pub going: BTreeSet<Instance<'m>>,
    /// The references that other steps will undo, each from its holder to its target.
    pub cut: HashSet<(Instance<'m>, Instance<'m>)>,
    /// What other steps will refer to.
    pub pinned: HashSet<Instance<'m>>,
    /// Picks what stays when the last reference to it goes.
    spare: fn(Instance<'_>) -> bool,
    /// The attributes that refer to something that goes, and to what.
    touched: BTreeMap<(Instance<'m>, AttributeId), Vec<Instance<'m>>>,
}

impl<'m> Sweep<'m> {
    pub fn new(spare: fn(Instance<'_>) -> bool) -> Self {
        Self { going: BTreeSet::new(), cut: HashSet::new(), pinned: HashSet::new(), spare, touched: BTreeMap::new() }
    }

    /// The steps that remove `newly`, those `candidates` that are unused, and what goes with them.
    ///
    /// It goes in rounds, so that an instance with many users is looked at once for each level and not for each user.
    pub fn run(
        &mut self,
        mut newly: BTreeSet<Instance<'m>>,
        mut candidates: BTreeSet<Instance<'m>>,
    ) -> Result<Vec<Step>> {
        while !newly.is_empty() || !candidates.is_empty() {
            self.going.extend(&newly);
            let mut touched = BTreeSet::new();
            for &instance in &newly {
                candidates.extend(instance.references());
                for (user, attribute) in self.live_uses(instance).collect::<Vec<_>>() {
                    let place = (user, attribute.ok_or_else(|| in_the_way(user))?);
                    self.touched.entry(place).or_default().push(instance);
                    touched.insert(place);
                }
            }
            newly = touched.iter().filter(|&&(user, attribute)| self.is_void(user, attribute)).map(|it| it.0).collect();
            newly.extend(std::mem::take(&mut candidates).into_iter().filter(|&it| self.is_garbage(it)));
        }
        self.steps()
    }

    fn steps(&self) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        for (&(user, attribute), members) in self.touched.iter().filter(|((user, _), _)| !self.going.contains(user)) {
            let slot = reflect::slots(user).find(|slot| slot.attribute == attribute);
            match (slot, reflect::get(user, attribute)?) {
                (Some(slot), list @ Value::List(_)) if slot.optional || !self.takes_all(list.clone()) => {
                    steps.extend(members.iter().map(|it| Step::Take(user.key(), slot.name.to_owned(), it.key())));
                }
                (Some(slot), Value::Instance(_)) if slot.optional => {
                    steps.push(Step::Set(user.key(), slot.name.to_owned(), Parameter::Unset));
                }
                _ => return Err(in_the_way(user)),
            }
        }
        steps.push(Step::Remove(self.going.iter().map(|it| it.key()).collect()));
        Ok(steps)
    }

    fn live_uses(&self, target: Instance<'m>) -> impl Iterator<Item = (Instance<'m>, Option<AttributeId>)> {
        reflect::uses(target)
            .filter(move |&(user, _)| !self.going.contains(&user) && !self.cut.contains(&(user, target)))
    }

    fn takes_all(&self, value: Value<'m>) -> bool {
        match value {
            // One that stays is soon found in a long list.
            Value::List(members) => members.iter().flatten().all(|member| self.takes_all(member)),
            value => instances_in(value).iter().all(|it| self.going.contains(it)),
        }
    }

    /// Whether a relationship or a remark loses all that is at one of its ends.
    fn is_void(&self, user: Instance<'m>, attribute: AttributeId) -> bool {
        let Ok(value) = reflect::get::<Value>(user, attribute) else { return false };
        // A space boundary outlives its counterpart, and a connection of ports the fitting that made it.
        let is_aside = value.as_instance().is_some_and(is_relationship)
            || name!(IfcRelConnectsPorts.RealizingElement).on(user) == Some(attribute);
        let is_end = is_relationship(user) && !is_aside;
        (is_end || anchor(user) == Some(attribute)) && self.takes_all(value)
    }

    fn is_garbage(&self, instance: Instance<'m>) -> bool {
        !((self.spare)(instance) || self.going.contains(&instance) || self.pinned.contains(&instance))
            && self.live_uses(instance).all(|(user, attribute)| attribute.is_some() && anchor(user) == attribute)
    }
}

pub(super) fn in_the_way(user: Instance<'_>) -> Error {
    reflect::error(user, ErrorKind::InUse, "it needs something that would be removed; remove or mend it first")
}
