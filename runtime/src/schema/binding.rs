//! What a module's entities and attributes stand for in an instance of a schema other than the module's own.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{AttributeId, EntityId, Shape, Tables};

/// An attribute that a schema declares elsewhere than the module does: the module's attribute, the schema's entity
/// for which this holds, and the schema's attribute.
pub type Move = [u32; 3];

/// The view that one module has of one shape. Those of further modules hang from it.
pub(crate) struct Binding {
    module: &'static Tables,
    /// Whether an instance is each of the module's entities.
    entities: Box<[bool]>,
    attributes: FxHashMap<AttributeId, AttributeId>,
    next: Bindings,
}

/// A list that grows while it is shared, and costs one load for its first entry.
#[derive(Default)]
pub(crate) struct Bindings(OnceLock<Box<Binding>>);

impl Shape {
    /// The view that `module` has of this shape of `schema`. `moves` gives none unless the module was generated from
    /// that schema.
    #[inline]
    pub fn binding(
        &self,
        schema: &Tables,
        module: &'static Tables,
        moves: impl Fn() -> Option<&'static [Move]>,
    ) -> &Binding {
        let mut list = &self.bindings;
        loop {
            let binding = list.0.get_or_init(|| Box::new(Binding::new(self, schema, module, moves())));
            if std::ptr::eq(binding.module, module) {
                return binding;
            }
            list = &binding.next;
        }
    }
}

impl Binding {
    /// An instance is all that its entities are in the module, so a supertype that a later release put in holds too.
    fn new(shape: &Shape, schema: &Tables, module: &'static Tables, moves: Option<&[Move]>) -> Self {
        let mut entities = vec![false; module.entities.len()];
        for counterpart in shape.entities.iter().filter_map(|&it| module.entity_named(&schema[it].keyword)) {
            module[counterpart].lineage.iter().for_each(|it| entities[it.0 as usize] = true);
        }
        let held = module.entities.iter().zip(&entities).filter(|(_, is)| **is);
        let bind = |&id: &AttributeId| {
            let found = match moves {
                Some(moves) => moved(shape, moves, id).or_else(|| in_place(shape, schema, module, id)),
                None => in_place(shape, schema, module, id).or_else(|| only_namesake(shape, schema, &module[id].name)),
            };
            Some((id, found?))
        };
        let attributes = held.flat_map(|(entity, _)| &entity.attributes).filter_map(bind).collect();
        Self { module, entities: entities.into(), attributes, next: Bindings::default() }
    }

    #[inline]
    pub fn is(&self, entity: EntityId) -> bool {
        self.entities[entity.0 as usize]
    }

    /// The schema's attribute for one of the module's.
    #[inline]
    pub fn attribute(&self, attribute: AttributeId) -> Option<AttributeId> {
        self.attributes.get(&attribute).copied()
    }
}

/// The moves are sorted.
fn moved(shape: &Shape, moves: &[Move], id: AttributeId) -> Option<AttributeId> {
    let mut own = moves[moves.partition_point(|it| it[0] < id.0)..].iter().take_while(|it| it[0] == id.0);
    own.find(|it| shape.is(EntityId(it[1]))).map(|it| AttributeId(it[2]))
}

/// The attribute of the same name that the entity of the same name declares.
fn in_place(shape: &Shape, schema: &Tables, module: &Tables, id: AttributeId) -> Option<AttributeId> {
    let entity = schema.entity_named(&module[module[id].entity].keyword).filter(|&it| shape.is(it))?;
    schema[entity].attributes.iter().copied().find(|&it| schema[it].name.eq_ignore_ascii_case(&module[id].name))
}

fn only_namesake(shape: &Shape, schema: &Tables, name: &str) -> Option<AttributeId> {
    let all = shape.entities.iter().flat_map(|&entity| &schema[entity].attributes);
    let mut origins = all.filter(|&&it| schema[it].name.eq_ignore_ascii_case(name)).map(|&it| schema[it].origin);
    let first = origins.next()?;
    origins.all(|it| it == first).then_some(first)
}
