//! How typed handles are read: from a reference, and from an inverse attribute.

use std::fmt;
use std::marker::PhantomData;

use super::foreign::{Foreign, admits};
use crate::model::{Field, Read, Referrers};
use crate::{Entity, Instance, Result};

impl<'m, E: Entity<In<'m> = E>> Read<'m> for E {
    #[inline]
    fn read(field: Field<'m>) -> Result<Self> {
        let instance = Instance::read(field)?;
        let fits = match Foreign::of::<E::Bindings>(instance.model) {
            None => instance.shape().is(E::ID),
            Some(foreign) => admits(field.kind(), instance.shape()) && foreign.binding(instance.shape()).is(E::ID),
        };
        if fits { Ok(E::wrap(instance)) } else { Err(field.mismatch()) }
    }
}

/// The instances that an INVERSE attribute holds, in file order.
#[derive(Clone)]
pub struct Inverse<'m, E> {
    pub(super) referrers: Option<Referrers<'m>>,
    pub(super) entity: PhantomData<fn() -> E>,
}

impl<'m, E: Entity<In<'m> = E>> Iterator for Inverse<'m, E> {
    type Item = E;

    #[inline]
    fn next(&mut self) -> Option<E> {
        let referrers = self.referrers.as_mut()?;
        referrers.next().map(|index| E::wrap(referrers.model.at(index)))
    }
}

/// For an attribute whose entities in several schemas have no common supertype.
impl<'m> Iterator for Inverse<'m, Instance<'m>> {
    type Item = Instance<'m>;

    fn next(&mut self) -> Option<Instance<'m>> {
        let referrers = self.referrers.as_mut()?;
        referrers.next().map(|index| referrers.model.at(index))
    }
}

impl<E> fmt::Debug for Inverse<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let instances = self.referrers.iter().flat_map(|all| all.clone().map(|index| all.model.at(index)));
        f.debug_list().entries(instances).finish()
    }
}
