//! Entities that inherit attributes which their schema does not give, as one compiled from a few pages may have.
//!
//! Each record gets a shape with as many slots as it has values, so the rest of the runtime finds the known attributes
//! at their true positions.

use express_tables::declarations::UnknownLayout;

use super::{Access, AttributeId, EntityId, Shape, Slot, Tables};
use crate::text::{counted, some_of};

impl Tables {
    pub fn unknown_layout(&self, entity: EntityId) -> Option<&UnknownLayout> {
        let layouts = &self.interface.unknown_layouts;
        layouts.binary_search_by_key(&entity.0, |layout| layout.entity.0).ok().map(|at| &layouts[at])
    }

    /// Whether the schema names an entity without declaring it, and may lack its attributes.
    pub fn lacks_declaration(&self, entity: EntityId) -> bool {
        self.unknown_layout(entity).is_some_and(|layout| layout.lacking.contains(&entity))
    }

    /// Whether this stands for the values that have no known attribute.
    pub fn is_filler(&self, attribute: AttributeId) -> bool {
        !self.interface.unknown_layouts.is_empty() && attribute.0 as usize + 1 == self.attributes.len()
    }

    /// Why the positions in a record of these entities are unknown, and what would settle them. None if they are known.
    #[cold]
    pub fn why_unplaced(&self, parts: &[EntityId]) -> Option<String> {
        let UnknownLayout { entity, lacking, .. } = parts.iter().find_map(|&part| self.unknown_layout(part))?;
        let names = some_of(lacking.iter().map(|&it| self[it].name.to_string()), lacking.len());
        Some(format!(
            "the layout of {} is unknown, because the schema does not declare {names}; compile it with the missing \
             pages or with a base schema",
            self[*entity].name
        ))
    }
}

impl Shape {
    /// Puts the slots whose positions are known at the two ends of `count` values, and fillers between them.
    pub(super) fn fit(mut self, tables: &Tables, layout: &UnknownLayout, count: usize) -> Self {
        let (mut leading, mut trailing) = (layout.leading as usize, layout.trailing as usize);
        if count < leading + trailing {
            let (found, least) = (counted(count, "value"), leading + trailing);
            self.faults.push(format!("the record has {found}, but {} has at least {least}", self.name));
            (leading, trailing) = (0, 0);
        }
        let filler = AttributeId(tables.attributes.len() as u32 - 1);
        let ty = tables[filler].ty;
        let slot = || Slot { origin: filler, current: filler, also: Vec::new(), ty, optional: true, derived: false };
        let fillers = std::iter::repeat_with(slot).take(count - leading - trailing);
        let between = leading..self.slots.len() - trailing;
        let unplaced: Vec<_> = self.slots.splice(between, fillers).collect();

        let positions = self.slots.iter().zip(0..).chain(unplaced.iter().map(|slot| (slot, Access::UNPLACED)));
        for (slot, at) in positions {
            if let Some(Access::Stored { position, .. }) = self.by_origin.get_mut(&slot.origin) {
                *position = at;
            }
        }
        self.by_origin.insert(filler, Access::Stored { position: Access::UNPLACED, ty });
        self.is_fitted = true;
        self
    }
}
