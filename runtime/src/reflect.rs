//! A schema's declarations and a model's instances by position, for the crates of this project that give meaning to
//! names. They look a name up once, and then pay what generated code pays.

mod editing;
mod lookup;
mod paths;

use std::any::Any;

pub use self::editing::{add_in_order, admits, check_value, import_all};
pub use self::lookup::Lookup;
pub use self::paths::{Member, Named, instances, is_same, members};
use crate::model::Read;
pub use crate::schema::{AttributeId, EntityId, Ids};
use crate::schema::{AttributeKind, Shape, ShapeId, Tables, TypeKind, by_keyword};
use crate::{Error, ErrorKind, Instance, Result, Schema, UntypedModel, parallel};

/// Every entity of a schema.
pub fn entities(schema: &Schema) -> impl Iterator<Item = EntityId> + use<> {
    (0..schema.0.entities.len() as u32).map(EntityId)
}

/// The entity of this name, in any letter case.
pub fn entity(schema: &Schema, name: &str) -> Option<EntityId> {
    schema.0.entity_named(name)
}

/// An entity's name as declared.
pub fn entity_name(schema: &Schema, entity: EntityId) -> &str {
    &schema.0[entity].name
}

/// An entity's supertypes, each before its subtypes, and last the entity itself.
pub fn lineage(schema: &Schema, entity: EntityId) -> &[EntityId] {
    &schema.0[entity].lineage
}

/// The first declaration of an attribute that the entity declares or inherits.
pub fn attribute(schema: &Schema, entity: EntityId, name: &str) -> Option<AttributeId> {
    let tables = &*schema.0;
    let mut all = tables[entity].lineage.iter().flat_map(|&it| &tables[it].attributes).map(|&id| &tables[id]);
    all.find(|attribute| attribute.name.eq_ignore_ascii_case(name)).map(|attribute| attribute.origin)
}

/// The items of an attribute's enumeration; none if it has another type.
pub fn items(schema: &Schema, attribute: AttributeId) -> Vec<&str> {
    let tables = &*schema.0;
    let TypeKind::Enumeration(items) = &tables[tables[attribute].ty].kind else { return Vec::new() };
    items.iter().map(|&item| &*tables[item]).collect()
}

/// What a named type is underneath all defined types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are EXPRESS's own types")]
pub enum Underlying {
    Integer,
    /// REAL or NUMBER.
    Real,
    Boolean,
    Logical,
    String,
    Other,
}

/// What the type of this name is, if the schema has it.
pub fn underlying(schema: &Schema, name: &str) -> Option<Underlying> {
    Some(match schema.0[by_keyword(&schema.0.type_keywords, name.as_bytes())?].kind {
        TypeKind::Integer => Underlying::Integer,
        TypeKind::Real | TypeKind::Number => Underlying::Real,
        TypeKind::Boolean => Underlying::Boolean,
        TypeKind::Logical => Underlying::Logical,
        TypeKind::String(_) => Underlying::String,
        _ => Underlying::Other,
    })
}

/// The name as declared of a type, then of each type that it is defined on, then of the selects that list it.
pub fn type_names<'s>(schema: &'s Schema, name: &str) -> impl Iterator<Item = &'s str> + use<'s> {
    let tables = &*schema.0;
    let ty = by_keyword(&tables.type_keywords, name.as_bytes());
    ty.into_iter().flat_map(|ty| tables[ty].chain.iter().chain(&tables[ty].selects)).map(|&it| &*tables[it].name)
}

/// Whether an instance is of an entity.
#[inline]
pub fn is(instance: Instance<'_>, entity: EntityId) -> bool {
    instance.shape().is(entity)
}

/// A number below [`positions`] that no other instance of the model has.
#[inline]
pub fn position(instance: Instance<'_>) -> usize {
    instance.index as usize
}

/// How long a table must be that is indexed by [`position`].
pub fn positions(model: &UntypedModel) -> usize {
    model.records.rows.len()
}

/// Visits what an instance's record refers to, as often as it does. Unlike [`Instance::references`], it allocates nothing.
#[inline]
pub fn for_each_reference<'m>(instance: Instance<'m>, mut visit: impl FnMut(Instance<'m>)) {
    let (segment, row) = instance.model.row(instance.index);
    for cell in segment.cells(row.positions()) {
        cell.for_each_reference(&mut |target| visit(instance.model.at(target)));
    }
}

/// Whether the schema says nothing of an instance: its entity is unknown, or its record is broken.
pub fn is_untyped(instance: Instance<'_>) -> bool {
    instance.shape().is_untyped()
}

/// Whether an instance is of an entity that a partial schema leaves out, which is no fault.
pub fn is_left_out(instance: Instance<'_>) -> bool {
    instance.model.tables().partial && instance.model.row(instance.index).1.shape == ShapeId::UNKNOWN
}

/// Reads an attribute.
#[inline]
pub fn get<'m, T: Read<'m>>(instance: Instance<'m>, attribute: AttributeId) -> Result<T> {
    T::read(instance.field(attribute)?)
}

/// An explicit attribute of an instance.
#[derive(Clone, Copy, Debug)]
pub struct Slot<'m> {
    /// Its first declaration.
    pub attribute: AttributeId,
    /// Its name.
    pub name: &'m str,
    /// The name of its type.
    pub type_name: &'m str,
    /// Whether it may be unset.
    pub optional: bool,
}

/// The explicit attributes that an instance does not derive, in the order of its record.
pub fn slots(instance: Instance<'_>) -> impl Iterator<Item = Slot<'_>> {
    slots_of(instance.model.tables(), instance.shape())
}

/// The [`slots`] of an entity's own instances.
pub fn explicit(schema: &Schema, entity: EntityId) -> impl Iterator<Item = Slot<'_>> {
    slots_of(&schema.0, Shape::of_entity(&schema.0, entity))
}

fn slots_of<'s>(tables: &'s Tables, shape: &'s Shape) -> impl Iterator<Item = Slot<'s>> {
    let stored = shape.slots.iter().filter(|slot| !tables.is_filler(slot.origin));
    stored.filter(|slot| matches!(tables[slot.current].kind, AttributeKind::Explicit { .. })).map(|slot| Slot {
        attribute: slot.origin,
        name: &tables[slot.current].name,
        type_name: &tables[slot.ty].name,
        optional: slot.optional,
    })
}

/// The instances of `entity` that refer to `target` through `attribute`, each once, in file order.
#[inline]
pub fn users(target: Instance<'_>, entity: EntityId, attribute: AttributeId) -> impl Iterator<Item = Instance<'_>> {
    target.model.referrers(target.index, entity, attribute, false).map(move |index| target.model.at(index))
}

/// Every reference to `target`: the instance that holds it, and the first declaration of the attribute, if it has one.
pub fn uses(target: Instance<'_>) -> impl Iterator<Item = (Instance<'_>, Option<AttributeId>)> {
    let model = target.model;
    let broken = model.unreadable_user(target.index, None).map(|index| (AttributeId::UNKNOWN, index));
    let all = model.uses(target.index).chain(broken);
    all.map(|(attribute, index)| {
        (model.at(index), Some(attribute).filter(|&it| it != AttributeId::UNKNOWN && !model.tables().is_filler(it)))
    })
}

/// A record that could not be read, and seems to be an `entity` that refers to `target`.
#[inline]
pub fn unreadable_user(target: Instance<'_>, entity: EntityId) -> Option<Instance<'_>> {
    target.model.unreadable_user(target.index, Some(entity)).map(|index| target.model.at(index))
}

/// How many members a SET or a BAG can lose and still say something: 0 for an attribute of any other kind.
pub fn spare_members(instance: Instance<'_>, attribute: AttributeId) -> usize {
    use crate::schema::AggregateKind::{Bag, Set};

    let ty = instance.shape().slots.iter().find(|slot| slot.origin == attribute).map(|slot| slot.ty);
    let Some(TypeKind::Aggregate(declared)) = ty.map(|ty| &instance.model.tables()[ty].kind) else { return 0 };
    let members = get::<crate::List<()>>(instance, attribute).ok().filter(|_| matches!(declared.kind, Set | Bag));
    members.map_or(0, |it| it.len().saturating_sub(declared.low.constant().unwrap_or(1).max(1) as usize))
}

/// A model with the header and some instances of another. Aggregates lose the members that are not among those.
pub fn subset(model: &UntypedModel, instances: Vec<Instance<'_>>) -> Result<UntypedModel> {
    model.subset(instances)
}

/// An error that is about no model.
pub fn plain_error(kind: ErrorKind, message: String) -> Error {
    Error::new(kind, message)
}

/// An error that names an instance.
pub fn error(instance: Instance<'_>, kind: ErrorKind, message: &str) -> Error {
    instance.error(kind, AttributeId::UNKNOWN, message)
}

/// An error about a model as a whole, which names its file.
pub fn model_error(model: &UntypedModel, kind: ErrorKind, message: &str) -> Error {
    Error::new(kind, message).in_file(model.file.as_deref())
}

/// The model's one `T`, which is made when first asked for and forgotten at each edit.
#[inline]
pub fn memo<T: Any + Send + Sync>(model: &UntypedModel, make: impl FnOnce() -> T) -> &T {
    model.computed.memo(make)
}

/// The name as declared of a module's entity, which the model's own schema may lack.
pub fn name_of<E: crate::Entity>() -> &'static str {
    use crate::Bindings;

    entity_name(E::Bindings::merged().map_or_else(E::Bindings::schema, |it| it.0.schema()), E::ID)
}

/// An instance that was just added as an `E`, as a key to one.
pub fn typed_key<E: crate::Entity>(key: crate::UntypedKey) -> crate::Key<E> {
    key.cast()
}

/// The present time in seconds since the start of 1970, also in a browser.
pub fn now() -> u64 {
    crate::model::since_1970().as_secs()
}

/// Hands out jobs to the model's threads, and returns what each made of its share.
pub fn share<J, R: Send>(
    model: &UntypedModel,
    jobs: impl ExactSizeIterator<Item = J> + Send,
    worker: impl Fn(&mut dyn Iterator<Item = J>) -> R + Sync,
) -> Vec<R> {
    parallel::share(model.threads, jobs, worker)
}
