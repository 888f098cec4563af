//! Which records of another model a merge copies. The geometry and the properties of what this model has already
//! are left behind, with the styles and layers on them.

use std::collections::BTreeSet;

use express_runtime::{Instance, Parameter, Result, UntypedKey, UntypedModel, Value, reflect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::counterparts::Counterparts;
use super::relationships::{Fate, fate};
use crate::edit::body::CONTEXTS;
use crate::edit::ownership::{anchor, is_object, is_relationship};
use crate::names::{ByName, instances_in, name};

#[derive(Default)]
pub(super) struct Selection<'s> {
    pub copied: BTreeSet<Instance<'s>>,
    /// A list of this model, and an instance whose copy or counterpart it gains.
    pub joined: Vec<(UntypedKey, &'s str, Instance<'s>)>,
    /// The records of which one attribute keeps only some of its members.
    trimmed: FxHashMap<Instance<'s>, (&'s str, FxHashSet<UntypedKey>)>,
    /// The relationships that are not copied.
    dropped: FxHashSet<Instance<'s>>,
}

/// The attribute by which a record is only a remark on others, if it has any of those.
fn subject(remark: Instance<'_>) -> Option<reflect::Slot<'_>> {
    let attribute = anchor(remark).filter(|_| !is_relationship(remark))?;
    let has_any = !matches!(reflect::get(remark, attribute), Ok(Value::Unset));
    reflect::slots(remark).find(|slot| slot.attribute == attribute && has_any)
}

impl<'s> Selection<'s> {
    pub fn new(other: &'s UntypedModel, model: &UntypedModel, counterparts: &Counterparts<'s>) -> Result<Self> {
        let (mut selection, mut pending) = (Self::default(), Vec::new());
        // A model has one place on the map, so the other's counts only if this one has none.
        let is_on_the_map = name!(IfcCoordinateOperation).all(model).next().is_some();
        for instance in other.instances() {
            if counterparts.has(instance) {
                if instance.is_of(name!(IfcProject)) {
                    pending.extend(instance.members(CONTEXTS));
                }
            } else if instance.is_of(name!(IfcCoordinateOperation)) {
                if is_on_the_map { _ = selection.dropped.insert(instance) } else { pending.push(instance) }
            } else if is_relationship(instance) {
                selection.add_relationship(instance, fate(instance, model, counterparts)?, &mut pending);
            } else if is_object(instance) || subject(instance).is_none() && is_unused(instance) {
                pending.push(instance);
            }
        }
        while let Some(instance) = pending.pop() {
            if !counterparts.has(instance)
                && !selection.dropped.contains(&instance)
                && selection.copied.insert(instance)
            {
                selection.add_references(instance, &mut pending);
                selection.add_remarks(instance, &mut pending);
            }
        }
        Ok(selection)
    }

    fn add_relationship(&mut self, relationship: Instance<'s>, fate: Fate<'s>, pending: &mut Vec<Instance<'s>>) {
        match fate {
            Fate::Whole => pending.push(relationship),
            Fate::Copied(attribute, members) => {
                self.trimmed.insert(relationship, (attribute, members.iter().map(|it| it.key()).collect()));
                pending.extend(members.into_iter().chain([relationship]));
            }
            Fate::Joined(ours, attribute, members) => {
                self.dropped.insert(relationship);
                self.joined.extend(members.iter().map(|&member| (ours, attribute, member)));
                pending.extend(members);
            }
            Fate::Dropped => _ = self.dropped.insert(relationship),
        }
    }

    fn add_references(&self, instance: Instance<'s>, pending: &mut Vec<Instance<'s>>) {
        let trimmed = self.trimmed.get(&instance).map(|it| it.0);
        // A library's units give way to the project's.
        let is_followed = |name: Option<&str>| name.is_none() || name != trimmed && name != Some("UnitsInContext");
        let values = instance.parameters().filter(|(name, _)| is_followed(*name)).filter_map(|(_, value)| value.ok());
        values.for_each(|value| push_all(value, pending));
    }

    fn add_remarks(&mut self, instance: Instance<'s>, pending: &mut Vec<Instance<'s>>) {
        for (user, attribute) in reflect::uses(instance).filter(|(user, _)| !user.is_of(name!(IfcCoordinateOperation)))
        {
            if let Some(slot) = subject(user).filter(|slot| Some(slot.attribute) == attribute) {
                self.trimmed.entry(user).or_insert_with(|| (slot.name, FxHashSet::default())).1.insert(instance.key());
                pending.push(user);
            }
        }
    }

    /// Takes what is not copied out of a record's values.
    pub fn trim(&self, original: Instance<'s>, values: &mut [Parameter]) {
        let trimmed = self.trimmed.get(&original);
        for ((name, _), value) in original.parameters().zip(values) {
            match (value, trimmed.filter(|it| Some(it.0) == name)) {
                (Parameter::List(members), Some((_, kept))) => {
                    members.retain(|it| !matches!(it, Parameter::Reference(key) if !kept.contains(key)));
                }
                // A space boundary may name another, which this model has in a form of its own.
                (value @ &mut Parameter::Reference(key), _)
                    if original.model().resolve(key).is_ok_and(|it| self.dropped.contains(&it)) =>
                {
                    *value = Parameter::Unset;
                }
                _ => {}
            }
        }
    }
}

/// Whether nothing but remarks refers to a record, which is then there for its own sake.
fn is_unused(instance: Instance<'_>) -> bool {
    reflect::uses(instance).all(|(user, attribute)| attribute.is_some() && anchor(user) == attribute)
}

fn push_all<'s>(value: Value<'s>, pending: &mut Vec<Instance<'s>>) {
    match value {
        Value::List(members) => members.iter().flatten().for_each(|member| push_all(member, pending)),
        value => pending.append(&mut instances_in(value)),
    }
}
