//! All that follows from the set of entities that an instance is, worked out once for each such set.

use std::sync::Mutex;

use rustc_hash::FxHashMap;

use super::binding::Bindings;
use super::{
    AggregateType, AttributeId, AttributeKind, Bound, EntityId, FormulaId, RuleId, Tables, TypeId, TypeKind,
    combination,
};

/// Identifies a [`Shape`] within one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShapeId(u32);

impl ShapeId {
    /// A record whose entity the schema does not declare.
    pub const UNKNOWN: Self = Self(u32::MAX);
    /// A record with a syntax error.
    pub const BROKEN: Self = Self(u32::MAX - 1);
    /// An instance that was removed.
    pub const REMOVED: Self = Self(u32::MAX - 2);

    pub fn simple(entity: EntityId) -> Self {
        Self(entity.0)
    }

    /// A small number for the shapes that have entities, and one near `u32::MAX` for the others.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub(crate) struct Shape {
    /// The entity's name, or the parts' in alphabetical order, joined by `+`. Empty for an instance that has no entity.
    pub name: Box<str>,
    /// The entity, or a complex instance's parts as written.
    pub parts: Vec<EntityId>,
    /// Every entity that an instance is, each after its supertypes.
    pub entities: Vec<EntityId>,
    entity_bits: Bits,
    select_bits: Bits,
    pub slots: Vec<Slot>,
    /// By first declaration.
    pub(super) by_origin: FxHashMap<AttributeId, Access>,
    /// By [`Attribute::namesake`].
    by_name: FxHashMap<AttributeId, AttributeId>,
    /// The inverse attributes whose bounds can be broken.
    pub bounded_inverses: Vec<AttributeId>,
    pub rules: Vec<RuleId>,
    /// Why no instance may be this combination of entities.
    pub faults: Vec<String>,
    /// Whether the entity's layout is unknown, and the slots were fitted to a record's number of values.
    pub is_fitted: bool,
    pub(super) bindings: Bindings,
}

/// One position in a record.
pub(crate) struct Slot {
    pub origin: AttributeId,
    /// The declaration in force.
    pub current: AttributeId,
    /// Redeclarations in other branches of the inheritance, which hold as well.
    pub also: Vec<AttributeId>,
    pub ty: TypeId,
    pub optional: bool,
    pub derived: bool,
}

/// Where an instance gets an attribute's value.
#[derive(Clone, Copy)]
pub(crate) enum Access {
    Stored {
        position: u32,
        ty: TypeId,
    },
    Derived(FormulaId),
    /// With the declaration in force.
    Inverse(AttributeId),
}

impl Access {
    /// The position of an attribute that may be anywhere in its record. No record is that long.
    pub const UNPLACED: u32 = u32::MAX;
}

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn insert(&mut self, index: u32) -> bool {
        let (was_set, word) = (self.contains(index), index as usize / 64);
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (index % 64);
        !was_set
    }

    #[inline]
    fn contains(&self, index: u32) -> bool {
        self.0.get(index as usize / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }
}

impl Shape {
    /// The shape of an entity's own instances.
    pub fn of_entity(tables: &Tables, entity: EntityId) -> &Self {
        tables.simple_shapes[entity.0 as usize].get_or_init(|| Self::new(tables, &[entity], false))
    }

    fn new(tables: &Tables, parts: &[EntityId], complex: bool) -> Self {
        let mut in_order = parts.to_vec();
        in_order.sort_by_key(|&part| &tables[part].keyword);
        let name = in_order.iter().map(|&part| &*tables[part].name).collect::<Vec<_>>().join("+").into();
        let mut shape = Self { name, parts: parts.to_vec(), ..Self::default() };
        let lineages = parts.iter().flat_map(|&part| &tables[part].lineage).copied();
        shape.entities = lineages.filter(|entity| shape.entity_bits.insert(entity.0)).collect();

        let mut in_force: FxHashMap<AttributeId, Vec<AttributeId>> = FxHashMap::default();
        for &entity in &shape.entities {
            shape.rules.extend(&tables[entity].rules);
            tables[entity].selects.iter().for_each(|select| _ = shape.select_bits.insert(select.0));
            for &id in &tables[entity].attributes {
                let declarations = in_force.entry(tables[id].origin).or_default();
                declarations.retain(|&earlier| !tables[entity].lineage.contains(&tables[earlier].entity));
                declarations.push(id);
                shape.by_name.entry(tables[id].namesake).or_insert(tables[id].origin);
            }
        }
        for (&origin, declarations) in &mut in_force {
            // The last is the one in force, and a DERIVE in any branch decides.
            declarations.sort_by_key(|&id| matches!(tables[id].kind, AttributeKind::Derived(_)));
            let current = declarations[declarations.len() - 1];
            let access = match tables[current].kind {
                AttributeKind::Explicit { .. } => continue,
                AttributeKind::Derived(formula) => Access::Derived(formula),
                AttributeKind::Inverse(..) | AttributeKind::ExternalInverse => Access::Inverse(current),
            };
            shape.by_origin.insert(origin, access);
            shape.bounded_inverses.extend(declarations.iter().filter(|&&id| is_bounded_inverse(tables, id)));
        }
        shape.bounded_inverses.sort_unstable();
        let written = if complex { parts } else { &tables[parts[0]].lineage };
        for origin in written.iter().flat_map(|&entity| tables.own_slots(entity)) {
            shape.add_slot(tables, origin, &in_force[&origin]);
        }
        shape.faults = combination::faults(tables, &shape, complex);
        shape
    }

    fn add_slot(&mut self, tables: &Tables, origin: AttributeId, declarations: &[AttributeId]) {
        let (current, also) = (declarations[declarations.len() - 1], declarations[..declarations.len() - 1].to_vec());
        let ty = tables[current].ty;
        self.by_origin.entry(origin).or_insert(Access::Stored { position: self.slots.len() as u32, ty });
        let optional =
            declarations.iter().all(|&id| matches!(tables[id].kind, AttributeKind::Explicit { optional: true }));
        let derived = matches!(tables[current].kind, AttributeKind::Derived(_));
        self.slots.push(Slot { origin, current, also, ty, optional, derived });
    }

    #[inline]
    pub fn is(&self, entity: EntityId) -> bool {
        self.entity_bits.contains(entity.0)
    }

    #[inline]
    pub fn is_in(&self, select: TypeId) -> bool {
        self.select_bits.contains(select.0)
    }

    /// Whether the schema says nothing of such an instance: it is unknown, broken or removed.
    #[inline]
    pub fn is_untyped(&self) -> bool {
        self.parts.is_empty()
    }

    #[inline]
    pub fn access(&self, origin: AttributeId) -> Option<Access> {
        self.by_origin.get(&origin).copied()
    }

    /// The first declaration of the attribute that has the same name as `like`.
    #[inline]
    pub fn same_name(&self, tables: &Tables, like: AttributeId) -> Option<AttributeId> {
        self.by_name.get(&tables[like].namesake).copied().or_else(|| tables.added_namesake(self, like))
    }

    /// The first declaration of the attribute `name` or `Entity.name`, in any letter case.
    pub fn attribute_named(&self, tables: &Tables, name: &str) -> Option<AttributeId> {
        let (entities, name) = match name.split_once('.') {
            Some((entity, name)) => (&tables[tables.entity_named(entity).filter(|&it| self.is(it))?].lineage, name),
            None => (&self.entities, name),
        };
        let mut attributes = entities.iter().flat_map(|&entity| &tables[entity].attributes).map(|&id| &tables[id]);
        attributes.find(|attribute| attribute.name.eq_ignore_ascii_case(name)).map(|attribute| attribute.origin)
    }

    /// The same for a name that a user gave, which must stand for one attribute. The error says what is wrong with it,
    /// and reads on from the name of the shape.
    pub fn only_attribute_named(&self, tables: &Tables, name: &str) -> Result<AttributeId, String> {
        let missing = || format!("has no attribute {name}");
        let (entity, bare) = name.split_once('.').map_or((None, name), |(entity, bare)| (Some(entity), bare));
        let entity = entity.map(|it| tables.entity_named(it).filter(|&it| self.is(it)).ok_or_else(missing));
        let declared_by = |&entity: &EntityId| {
            let own = tables[entity].attributes.iter().map(|&id| &tables[id]);
            own.filter(|attribute| attribute.name.eq_ignore_ascii_case(bare))
        };
        let entities = match entity.transpose()? {
            None => &self.entities,
            Some(entity) => match declared_by(&entity).next() {
                Some(own) => return Ok(own.origin),
                None => &tables[entity].lineage,
            },
        };
        let all = || entities.iter().flat_map(declared_by);
        let first = all().next().ok_or_else(missing)?;
        if all().all(|it| it.origin == first.origin) {
            return Ok(first.origin);
        }
        let mut distinct: Vec<_> = all().collect();
        distinct.sort_by_key(|it| it.origin);
        distinct.dedup_by_key(|it| it.origin);
        let names: Vec<_> = distinct.iter().map(|it| format!("{}.{}", tables[it.entity].name, it.name)).collect();
        Err(format!("has {} attributes named {bare}: write {}", names.len(), names.join(" or ")))
    }
}

fn is_bounded_inverse(tables: &Tables, id: AttributeId) -> bool {
    let unbounded = matches!(
        tables[tables[id].ty].kind,
        TypeKind::Aggregate(AggregateType { low: Bound::Constant(0) | Bound::Open, high: Bound::Open, .. })
    );
    matches!(tables[id].kind, AttributeKind::Inverse(..)) && !unbounded
}

/// The shapes of one model: the schema's simple ones, and the complex ones met so far.
#[derive(Default)]
pub(crate) struct Shapes {
    complex: boxcar::Vec<Shape>,
    by_parts: Mutex<FxHashMap<Box<[EntityId]>, ShapeId>>,
    /// Those of `complex` that are fitted to a number of values.
    by_count: Mutex<FxHashMap<(EntityId, usize), ShapeId>>,
    untyped: Shape,
}

impl Shapes {
    #[inline]
    pub fn get<'a>(&'a self, tables: &'a Tables, id: ShapeId) -> &'a Shape {
        match tables.simple_shapes.get(id.0 as usize) {
            Some(shape) => shape.get_or_init(|| Shape::new(tables, &[EntityId(id.0)], false)),
            None if id.0 >= ShapeId::REMOVED.0 => &self.untyped,
            None => &self.complex[id.0 as usize - tables.entities.len()],
        }
    }

    /// The same shapes under the same numbers.
    pub fn copy(&self, tables: &Tables) -> Self {
        let (copy, _no_new_shapes) = (Self::default(), self.by_parts.lock());
        for (_, shape) in &self.complex {
            match shape.is_fitted {
                true => copy.fitted(tables, shape.parts[0], shape.slots.len()),
                false => copy.complex(tables, &shape.parts),
            };
        }
        copy
    }

    /// The shape of a record of one entity that has this many values.
    #[cold]
    pub fn fitted(&self, tables: &Tables, entity: EntityId, count: usize) -> ShapeId {
        let simple = ShapeId::simple(entity);
        let Some(layout) = tables.unknown_layout(entity) else { return simple };
        if count == (layout.leading + layout.trailing) as usize && count == self.get(tables, simple).slots.len() {
            return simple;
        }
        let mut by_count = self.by_count.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        *by_count.entry((entity, count)).or_insert_with(|| {
            let shape = Shape::new(tables, &[entity], false).fit(tables, layout, count);
            ShapeId((tables.entities.len() + self.complex.push(shape)) as u32)
        })
    }

    /// The shape whose slots are those that each of `parts` declares, in this order.
    pub fn complex(&self, tables: &Tables, parts: &[EntityId]) -> ShapeId {
        let mut by_parts = self.by_parts.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        if let Some(&id) = by_parts.get(parts) {
            return id;
        }
        let id = ShapeId((tables.entities.len() + self.complex.push(Shape::new(tables, parts, true))) as u32);
        by_parts.insert(parts.into(), id);
        id
    }
}
