//! Names that a program knows in advance, each looked up once for a schema.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Ids;
use crate::Schema;

/// The name of an entity, and perhaps of one of its attributes. Keep it in a `static`: each one that is used takes a
/// place of its own in every schema's cache, and those that come after the last place are looked up each time.
#[derive(Debug)]
pub struct Lookup {
    entity: &'static str,
    attribute: &'static str,
    place: OnceLock<usize>,
}

impl Lookup {
    /// The attribute may be an inherited one, or empty.
    pub const fn new(entity: &'static str, attribute: &'static str) -> Self {
        Self { entity, attribute, place: OnceLock::new() }
    }

    /// The entity and the attribute, as far as the schema has them.
    #[inline]
    pub fn ids(&self, schema: &Schema) -> Ids {
        static PLACES: AtomicUsize = AtomicUsize::new(0);

        let place = *self.place.get_or_init(|| PLACES.fetch_add(1, Ordering::Relaxed));
        let look_up =
            || super::entity(schema, self.entity).map(|it| (it, super::attribute(schema, it, self.attribute)));
        schema.0.looked_up.get(place).map_or_else(look_up, |ids| *ids.get_or_init(look_up))
    }
}
