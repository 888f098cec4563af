//! What the instances of each shape become, and where each of their values goes.

use std::cell::Cell;
use std::rc::Rc;

use express_tables::migration::{Condition, Map, Plan};
use rustc_hash::FxHashMap;

use super::Migration;
use crate::UntypedModel;
use crate::schema::{AttributeId, EntityId, Shape, ShapeId, Shapes, Slot, Tables};

/// A kind of record of the new schema.
pub(super) struct Form<'m> {
    pub shape: &'m Shape,
    /// The text before each value, and last the text that ends the record.
    pub frame: Vec<String>,
    pub is_used: Cell<bool>,
}

pub(super) struct Route<'m> {
    pub form: Rc<Form<'m>>,
    pub map: Option<&'m Map>,
    /// Whether the instance's own entity has no place, so that it becomes a more general one.
    pub is_kin: bool,
    /// For each new slot, where its value comes from.
    pub supplies: Vec<Supply>,
    /// The old slots that supply none.
    pub left_over: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Supply {
    Nothing,
    /// The old slot of the same name.
    Slot(usize),
    Renamed(usize),
    /// This one of the MAP's values.
    Mapped(usize),
}

/// The routes that the instances of one shape can take.
pub(super) struct Choices {
    /// Those of the MAPs, in order.
    pub mapped: Vec<usize>,
    pub by_name: Option<usize>,
}

pub(super) struct Routes<'m> {
    pub plan: &'m Plan,
    pub model: &'m UntypedModel,
    pub old: &'m Tables,
    pub new: &'m Tables,
    pub all: Vec<Rc<Route<'m>>>,
    shapes: &'m Shapes,
    forms: FxHashMap<ShapeId, Rc<Form<'m>>>,
}

impl<'m> Routes<'m> {
    pub fn new(migration: &'m Migration, model: &'m UntypedModel, shapes: &'m Shapes) -> Self {
        let (plan, old, new) = (&*migration.plan, model.tables(), &*migration.to.0);
        Self { plan, model, old, new, all: Vec::new(), shapes, forms: FxHashMap::default() }
    }

    pub fn choices(&mut self, shape: &'m Shape) -> Choices {
        let leaves = leaves(self.old, &shape.entities);
        let nearest: Vec<_> = leaves.iter().map(|&leaf| self.nearest(leaf)).collect();
        let is_kin = nearest.iter().zip(&leaves).any(|(nearest, &leaf)| nearest.is_none_or(|(old, _)| old != leaf));
        let by_name: Vec<_> = nearest.iter().flatten().map(|&(_, new)| new).collect();

        let mut mapped = Vec::new();
        for map in self.plan.maps.iter().filter(|map| shape.is(map.from)) {
            let is_below = |old: EntityId| self.old[old].lineage.contains(&map.from);
            let is_otherwise = map.condition == Condition::Otherwise;
            let has_nearer_kin = nearest.iter().flatten().any(|&(old, _)| old != map.from && is_below(old));
            if is_otherwise && (!is_kin || has_nearer_kin) {
                continue;
            }
            // An instance that is of the MAP's entity by name stays the subtype that it is.
            if by_name.iter().any(|&it| self.new[it].lineage.contains(&map.to)) {
                let is_kin = is_otherwise || is_kin && !by_name.contains(&map.to);
                mapped.extend(self.add(shape, &by_name, Some(map), is_kin));
            } else if !self.new[map.to].is_abstract {
                let others = nearest.iter().zip(&leaves).filter(|&(_, &leaf)| !is_below(leaf));
                let entities: Vec<_> = others.filter_map(|(it, _)| it.map(|(_, new)| new)).chain([map.to]).collect();
                mapped.extend(self.add(shape, &entities, Some(map), is_otherwise));
            }
        }
        Choices { mapped, by_name: self.add(shape, &by_name, None, is_kin) }
    }

    /// The entity, or else its nearest supertype, that can have instances in the new schema, with its successor.
    fn nearest(&self, entity: EntityId) -> Option<(EntityId, EntityId)> {
        let successor = |old: EntityId| Some((old, (*self.plan.entities.get(old.0 as usize)?)?));
        let mut candidates = self.old[entity].lineage.iter().rev().filter_map(|&old| successor(old));
        candidates.find(|&(old, new)| !self.new[new].is_abstract || old == entity && self.old[old].is_abstract)
    }

    /// The record of an instance that is all of these entities, if one can be written.
    pub fn form(&mut self, entities: &[EntityId]) -> Option<Rc<Form<'m>>> {
        let new = self.new;
        let mut parts: Vec<_> = entities.iter().flat_map(|&it| &new[it].lineage).copied().collect();
        parts.sort_by_key(|&part| (&new[part].keyword, part));
        parts.dedup();
        let id = match leaves(new, &parts)[..] {
            [] => return None,
            [only] => ShapeId::simple(only),
            _ => self.shapes.complex(new, &parts),
        };
        let shape = self.shapes.get(new, id);
        if new.why_unplaced(&shape.parts).is_some() || shape.parts.iter().any(|&it| new[it].keyword.contains('.')) {
            return None;
        }
        Some(
            self.forms
                .entry(id)
                .or_insert_with(|| Rc::new(Form { shape, frame: frame(new, shape), is_used: Cell::new(false) }))
                .clone(),
        )
    }

    /// The shapes of which a record has been written.
    pub fn used_shapes(&self) -> impl Iterator<Item = &'m Shape> {
        self.forms.values().filter(|form| form.is_used.get()).map(|form| form.shape)
    }

    /// The attributes that a constructor of a new entity takes.
    pub fn arguments(&self, entity: EntityId, is_whole: bool) -> Vec<AttributeId> {
        let stored = self.shapes.get(self.new, ShapeId::simple(entity)).slots.iter().filter(|slot| !slot.derived);
        if is_whole { stored.map(|slot| slot.origin).collect() } else { self.new.own_slots(entity).collect() }
    }

    fn add(&mut self, old: &Shape, entities: &[EntityId], map: Option<&'m Map>, is_kin: bool) -> Option<usize> {
        let form = self.form(entities)?;
        let mut supplies = self.pair(old, form.shape);
        for (supply, slot) in supplies.iter_mut().zip(&form.shape.slots) {
            let assigned = map.and_then(|map| map.values.iter().position(|value| value.0 == slot.origin));
            *supply = if slot.derived { Supply::Nothing } else { assigned.map_or(*supply, Supply::Mapped) };
        }
        let is_used =
            |at| supplies.iter().any(|&it| matches!(it, Supply::Slot(used) | Supply::Renamed(used) if used == at));
        let left_over = (0..old.slots.len()).filter(|&at| !is_used(at)).collect();
        self.all.push(Rc::new(Route { form, map, is_kin, supplies, left_over }));
        Some(self.all.len() - 1)
    }

    /// Pairs slots by name and declaring entity, then by name, then by the renamings that the difference shows.
    fn pair(&self, old: &Shape, new: &Shape) -> Vec<Supply> {
        let same_name = |a: &Slot, b: &Slot| self.old[a.current].name.eq_ignore_ascii_case(&self.new[b.current].name);
        let same_owner = |a: &Slot, b: &Slot| {
            self.plan.entities.get(self.old[a.origin].entity.0 as usize) == Some(&Some(self.new[b.origin].entity))
        };
        let is_renamed = |a: &Slot, b: &Slot| self.plan.renamed_attributes.binary_search(&(a.origin, b.origin)).is_ok();
        let mut is_free: Vec<_> = old.slots.iter().map(|it| !it.derived && !self.old.is_filler(it.origin)).collect();
        let mut supplies = vec![Supply::Nothing; new.slots.len()];
        let mut round = |agree: &dyn Fn(&Slot, &Slot) -> bool, make: fn(usize) -> Supply| {
            for (supply, slot) in supplies.iter_mut().zip(&new.slots).filter(|it| matches!(it.0, Supply::Nothing)) {
                if let Some(at) = (0..old.slots.len()).find(|&at| is_free[at] && agree(&old.slots[at], slot)) {
                    (is_free[at], *supply) = (false, make(at));
                }
            }
        };
        round(&|a, b| same_owner(a, b) && same_name(a, b), Supply::Slot);
        round(&same_name, Supply::Slot);
        round(&is_renamed, Supply::Renamed);
        supplies
    }
}

/// Those of the entities that are no supertype of another.
fn leaves(tables: &Tables, entities: &[EntityId]) -> Vec<EntityId> {
    let is_leaf = |it: &EntityId| entities.iter().all(|other| other == it || !tables[*other].lineage.contains(it));
    entities.iter().copied().filter(is_leaf).collect()
}

fn frame(tables: &Tables, shape: &Shape) -> Vec<String> {
    let is_complex = shape.parts.len() > 1;
    let (mut frame, mut pending) = (Vec::new(), if is_complex { "=(" } else { "=" }.to_owned());
    for &part in &shape.parts {
        pending = pending + &tables[part].keyword + "(";
        let count = if is_complex { tables.own_slots(part).count() } else { shape.slots.len() };
        frame.extend((0..count).map(|at| if at == 0 { std::mem::take(&mut pending) } else { ",".to_owned() }));
        pending.push(')');
    }
    frame.push(pending + if is_complex { ");\n" } else { ";\n" });
    frame
}
