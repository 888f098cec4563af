//! Where the attributes that were read lately are.
//!
//! Rules read the same few attributes of the same few entities over and over. Asking the shape each time is a chain of
//! six loads, each waiting for the last; asking here is one.

use std::cell::Cell;

use super::Context;
use crate::schema::{Access, AttributeId, ShapeId};

const PLACES: usize = 128;

pub(super) struct Recent([Cell<(u64, Option<Access>)>; PLACES]);

impl Default for Recent {
    fn default() -> Self {
        // An unknown instance has no unknown attribute either, so even an empty place tells the truth.
        Self([const { Cell::new((u64::MAX, None)) }; PLACES])
    }
}

impl Context<'_> {
    /// Where an instance of this shape gets an attribute's value.
    #[inline(always)]
    pub(super) fn access(&self, shape: ShapeId, attribute: AttributeId) -> Option<Access> {
        let key = (shape.index() as u64) << 32 | u64::from(attribute.0);
        let place = &self.recent.0[shape.index().wrapping_mul(37).wrapping_add(attribute.0 as usize) % PLACES];
        if place.get().0 != key {
            self.note_access(place, key, shape, attribute);
        }
        place.get().1
    }

    #[cold]
    fn note_access(&self, place: &Cell<(u64, Option<Access>)>, key: u64, shape: ShapeId, attribute: AttributeId) {
        place.set((key, self.tables.access(self.model.shape(shape), attribute)));
    }
}
