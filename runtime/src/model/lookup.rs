//! Finding instances by the value of an attribute.

use std::collections::BTreeSet;
use std::sync::{PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::{Instance, UntypedModel};
use crate::schema::{Access, AttributeId, AttributeKind};
use crate::{Error, ErrorKind, Parameter, Result};

/// The fingerprint of each instance's value, with the instance.
type Index = BTreeSet<(u64, u32)>;

/// An index for each attribute that has been searched, by its first declaration.
#[derive(Default)]
pub(super) struct Lookups(RwLock<FxHashMap<AttributeId, Index>>);

impl Lookups {
    fn indexes(&mut self) -> &mut FxHashMap<AttributeId, Index> {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// Drops an index, which the next search makes again.
    pub fn forget(&mut self, origin: AttributeId) {
        self.indexes().remove(&origin);
    }
}

impl UntypedModel {
    /// The instances of an entity whose explicit attribute has this value, in file order. For a UNIQUE attribute of a
    /// valid model that is one at most. The first search makes an index of the attribute, which then follows edits.
    pub fn instances_with<'m>(
        &'m self,
        entity: &str,
        attribute: &str,
        value: Parameter,
    ) -> Result<impl Iterator<Item = Instance<'m>> + use<'m>> {
        let (tables, parts) = (self.tables(), self.parts_named(entity)?);
        let refuse = |fault: String| Error::new(ErrorKind::NotFound, format!("{entity} {fault}"));
        let (shape, is_explicit) =
            (self.shape_for(&parts), |it: AttributeId| matches!(tables[it].kind, AttributeKind::Explicit { .. }));
        if !shape.attribute_named(tables, attribute).is_some_and(is_explicit) {
            return Err(refuse(format!("has no explicit attribute {attribute}")));
        }
        let found = self.search(shape.only_attribute_named(tables, attribute).map_err(refuse)?, &value);
        Ok(found.into_iter().filter(move |it| parts.iter().all(|&part| it.shape().is(part))))
    }

    pub(crate) fn search(&self, origin: AttributeId, value: &Parameter) -> Vec<Instance<'_>> {
        let wanted = value.fingerprint();
        let matches = |index: &Index| {
            let candidates = index.range((wanted, 0)..=(wanted, u32::MAX)).map(|&(_, candidate)| self.at(candidate));
            candidates.filter(|it| it.stored(origin).is_some_and(|held| self.same_value(&held, value))).collect()
        };
        if let Some(index) = self.lookups.0.read().unwrap_or_else(PoisonError::into_inner).get(&origin) {
            return matches(index);
        }
        let mut indexes = self.lookups.0.write().unwrap_or_else(PoisonError::into_inner);
        matches(indexes.entry(origin).or_insert_with(|| {
            let owners = self.population(self.tables()[origin].entity);
            owners.filter_map(|owner| Some((self.at(owner).stored(origin)?.fingerprint(), owner))).collect()
        }))
    }

    /// Enters an instance's present values in the indexes, or takes them out.
    pub(super) fn index_values(&mut self, instance: u32, present: bool) {
        let mut indexes = std::mem::take(self.lookups.indexes());
        for (&origin, index) in &mut indexes {
            if let Some(value) = self.at(instance).stored(origin) {
                let entry = (value.fingerprint(), instance);
                _ = if present { index.insert(entry) } else { index.remove(&entry) };
            }
        }
        *self.lookups.indexes() = indexes;
    }
}

impl Instance<'_> {
    /// The value in the record, if there is one that can be read.
    fn stored(self, origin: AttributeId) -> Option<Parameter> {
        let Access::Stored { .. } = self.shape().access(origin)? else { return None };
        self.stored_field(origin).ok().filter(|field| !field.is_unset())?.copy()
    }
}
