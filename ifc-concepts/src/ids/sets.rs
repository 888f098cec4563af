//! An owner's property sets, indexed by name and read only as far as they are asked for.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use express_runtime::{Instance, Result, Text, reflect};
use rustc_hash::FxHashMap;

use super::scalar::loose_key;
use crate::names::{ByName, Name, readable};
use crate::properties::{Content, sets};

/// A set with more properties than this is worth remembering, since many owners may share it.
pub(super) const LARGE: usize = 64;

/// A property hides those of its name in later layers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Layer {
    /// IFC2X3's IfcRelOverridesProperties.
    Overriding,
    Own,
    OfType,
}

pub(super) struct Set<'m> {
    pub instance: Instance<'m>,
    pub name: Text<'m>,
    pub layer: Layer,
    key: u64,
    /// None if its attributes are its properties.
    list: Option<&'static Name>,
    /// In the order of their keys.
    entries: OnceCell<Rc<[Entry<'m>]>>,
}

#[derive(Clone)]
pub(super) struct Entry<'m> {
    pub name: Text<'m>,
    pub instance: Instance<'m>,
    key: u64,
    slot: Option<reflect::Slot<'m>>,
}

/// Sets in the order of their keys.
pub(super) struct Sets<'m>(Vec<Set<'m>>);

/// What one thread has read of what owners share.
#[derive(Default)]
pub(super) struct SharedSets<'m> {
    of_types: RefCell<FxHashMap<Instance<'m>, Rc<Sets<'m>>>>,
    large: RefCell<FxHashMap<Instance<'m>, Rc<[Entry<'m>]>>>,
}

impl<'m> SharedSets<'m> {
    pub fn of_type(&self, type_object: Instance<'m>) -> Result<Rc<Sets<'m>>> {
        if let Some(known) = self.of_types.borrow().get(&type_object) {
            return Ok(Rc::clone(known));
        }
        let sets = Rc::new(Sets::new(type_object, Layer::OfType)?);
        self.of_types.borrow_mut().insert(type_object, Rc::clone(&sets));
        Ok(sets)
    }
}

impl<'m> Sets<'m> {
    pub fn new(owner: Instance<'m>, layer: Layer) -> Result<Self> {
        let set = |instance, name: Text<'m>, layer, list| Set {
            instance,
            key: loose_key(&name),
            name,
            layer,
            list,
            entries: OnceCell::new(),
        };
        let mut all = Vec::new();
        for instance in sets::own_sets(owner)? {
            all.push(set(instance, sets::set_name(instance)?, layer, sets::list_of(instance)));
        }
        if sets::OVERRIDING.exists(owner.model()) {
            for relation in owner.users(sets::DEFINES.related).filter(|it| it.is_of(sets::OVERRIDING)) {
                for overridden in relation.members(sets::DEFINES.relating) {
                    all.push(set(relation, sets::set_name(overridden)?, Layer::Overriding, Some(sets::OVERRIDING)));
                }
            }
        }
        all.sort_by_key(|it| it.key);
        Ok(Self(all))
    }

    /// Those with this [`loose_key`], or all.
    pub fn with_key(&self, key: Option<u64>) -> &[Set<'m>] {
        with_key(&self.0, key, |it| it.key)
    }
}

fn with_key<T>(sorted: &[T], key: Option<u64>, key_of: impl Fn(&T) -> u64) -> &[T] {
    let Some(key) = key else { return sorted };
    let rest = &sorted[sorted.partition_point(|it| key_of(it) < key)..];
    &rest[..rest.partition_point(|it| key_of(it) == key)]
}

impl<'m> Set<'m> {
    /// The properties with this [`loose_key`], or all.
    pub fn entries(&self, key: Option<u64>, shared: &SharedSets<'m>) -> Result<&[Entry<'m>]> {
        let entries = match self.entries.get() {
            Some(entries) => entries,
            None => {
                let known = shared.large.borrow().get(&self.instance).cloned();
                let entries = known.map_or_else(|| self.read(), Ok)?;
                if entries.len() > LARGE {
                    shared.large.borrow_mut().insert(self.instance, Rc::clone(&entries));
                }
                self.entries.get_or_init(|| entries)
            }
        };
        Ok(with_key(entries, key, |it| it.key))
    }

    fn read(&self) -> Result<Rc<[Entry<'m>]>> {
        let entry = |name: Text<'m>, instance, slot| Entry { key: loose_key(&name), name, instance, slot };
        let mut entries: Vec<_> = match self.list {
            Some(list) => {
                let members = readable(self.instance.members(list))?.into_iter();
                members.map(|it| Ok(entry(sets::property_name(it)?, it, None))).collect::<Result<_>>()?
            }
            None => {
                sets::attributes_of(self.instance).map(|it| entry(it.name.into(), self.instance, Some(it))).collect()
            }
        };
        entries.sort_by_key(|it| it.key);
        Ok(entries.into())
    }
}

impl<'m> Entry<'m> {
    pub fn content(&self) -> Result<Content<'m>> {
        self.slot.map_or_else(|| Content::of(self.instance), |slot| Content::of_attribute(self.instance, slot))
    }
}
