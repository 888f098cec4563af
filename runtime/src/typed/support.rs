//! The calls that generated accessors, constructors and rule functions make.

use std::marker::PhantomData;

pub use super::Handle;
pub use super::authoring::Declared;
pub use super::contents::{Choice, Contents, debug_item, debug_variant, display, parse_item, sum};
#[cfg(feature = "migrate")]
pub use super::earlier::Versions;
use super::foreign::Foreign;
pub use super::merged::{Edition, Merged};
use crate::eval::Value;
use crate::eval::native::Cx;
pub use crate::model::{Field, Read, ToParameter};
use crate::part21::Token;
use crate::schema::{Access, AttributeId, EntityId, Leaf, RuleId, TypeId, TypeKind};
pub use crate::{
    __defined as impl_defined, __entity as impl_entity, __enumeration as impl_enumeration, __importer as importer,
    __require_version as require_version, __select as impl_select, __subtypes as impl_subtypes,
};
// What the bindings of the first release call.
pub use crate::{__stale as defined, __stale as entity, __stale as enumeration, __stale as select};
use crate::{
    Bindings, Entity, Error, ErrorKind, Instance, Inverse, Logical, New, Parameter, Result, Tagged, UntypedModel,
};
#[cfg(feature = "serde")]
pub use serde;

/// Says that the subtypes that deref to an entity are each a `T`. It takes far fewer `impl`s than saying that of each
/// subtype. A subtype cannot take its supertype's `Is` itself, which would overlap with what every entity is.
pub trait PassesOn<T> {}

/// Reads an explicit or a derived attribute, or an inverse one that is no aggregate.
#[inline]
pub fn get<'m, B: Bindings, T: Read<'m>>(instance: Instance<'m>, attribute: u32) -> Result<T> {
    let mut attribute = AttributeId(attribute);
    if let Some(foreign) = Foreign::of::<B>(instance.model) {
        match foreign.binding(instance.shape()).attribute(attribute) {
            Some(own) => attribute = own,
            None => {
                let error = || foreign.locate(foreign.absent(instance.shape(), attribute), instance, attribute);
                return T::absent().ok_or_else(error);
            }
        }
    }
    T::read(instance.field(attribute)?)
}

/// Whether the model's schema is the one whose numbers `B` was generated with.
#[inline]
pub fn is_native<B: Bindings>(model: &UntypedModel) -> bool {
    Foreign::of::<B>(model).is_none()
}

/// Reads an inverse attribute that is a SET or a BAG, as the instance's own entity has it.
#[inline]
pub fn inverse<B: Bindings, E>(instance: Instance<'_>, attribute: u32) -> Inverse<'_, E> {
    let declared = match Foreign::of::<B>(instance.model) {
        None => Some(AttributeId(attribute)),
        Some(foreign) => foreign.binding(instance.shape()).attribute(AttributeId(attribute)),
    };
    Inverse { referrers: declared.and_then(|declared| referrers(instance, declared)), entity: PhantomData }
}

#[inline]
fn referrers(instance: Instance<'_>, declared: AttributeId) -> Option<crate::model::Referrers<'_>> {
    let tables = instance.model.tables();
    let in_force = match instance.shape().access(tables[declared].origin) {
        Some(Access::Inverse(current)) if tables[tables[current].entity].lineage.contains(&tables[declared].entity) => {
            current
        }
        _ => declared,
    };
    instance.model.inverse_attribute(instance.index, in_force)
}

/// The instance as the first of `entities` that it is, if `at` has a type for that position.
#[inline]
pub fn subtype<E: Entity, S>(this: E, entities: &[u32], at: fn(E, usize) -> Option<S>) -> Option<S> {
    let position = positions_among::<E::Bindings>(this.as_instance(), entities).next()?;
    at(this, position)
}

fn positions_among<B: Bindings>(instance: Instance<'_>, entities: &[u32]) -> impl Iterator<Item = usize> {
    let shape = instance.shape();
    let binding = Foreign::of::<B>(instance.model).map(|foreign| foreign.binding(shape));
    let is = move |entity| binding.map_or_else(|| shape.is(entity), |binding| binding.is(entity));
    (0..entities.len()).filter(move |&position| is(EntityId(entities[position])))
}

/// The instance as each of `entities` that it is. `at` gives none for a position that the bindings have no type for.
pub fn subtypes<E: Entity, S>(this: E, entities: &[u32], at: fn(E, usize) -> Option<S>) -> Result<Vec<S>> {
    let instance = this.as_instance();
    let subtype = |position| at(this, position).ok_or_else(|| left_out::<E::Bindings>(instance, entities[position]));
    positions_among::<E::Bindings>(instance, entities).map(subtype).collect()
}

#[cold]
fn left_out<B: Bindings>(instance: Instance<'_>, entity: u32) -> Error {
    let name = &B::merged().map_or_else(B::schema, |it| it.0.schema()).0[EntityId(entity)].name;
    let message = format!("these bindings were generated without its subtype {name}; add that to `only`");
    instance.error(ErrorKind::Absent, AttributeId::UNKNOWN, &message)
}

/// An enumeration's value, as one of `all` the items of the type `ty`.
#[inline]
pub fn item<B: Bindings, T: Copy>(field: Field<'_>, ty: u32, all: &[T]) -> Result<T> {
    Ok(all[position_of_item::<B>(field, ty)?])
}

fn position_of_item<B: Bindings>(field: Field<'_>, ty: u32) -> Result<usize> {
    let model = field.owner.model;
    let position = match (field.bare().cell.token(), field.kind()) {
        (Token::Item(item), TypeKind::Enumeration(items)) => match Foreign::of::<B>(model) {
            None => items.iter().position(|&known| known == item),
            Some(foreign) => foreign.item(TypeId(ty), &model.tables()[item]).filter(|_| items.contains(&item)),
        },
        _ => None,
    };
    position.ok_or_else(|| field.mismatch())
}

/// The position of the most specific member of the select `ty` that holds the value, and the value as that member.
pub fn member<B: Bindings>(field: Field<'_>, ty: u32) -> Result<(usize, Field<'_>)> {
    match Foreign::of::<B>(field.owner.model) {
        None => own_member(field),
        Some(foreign) => foreign.member(TypeId(ty), field).ok_or_else(|| field.mismatch()),
    }
}

fn own_member(field: Field<'_>) -> Result<(usize, Field<'_>)> {
    let (model, tables) = (field.owner.model, field.owner.model.tables());
    let TypeKind::Select(select) = field.kind() else { return Err(field.mismatch()) };
    let cell = tables.without_select_keywords(field.cell);
    let fit = |(position, leaf): (usize, &Leaf)| match (*leaf, cell.token()) {
        (Leaf::Entity(entity), Token::Reference(index)) if model.shape_of(index).is(entity) => {
            Some((tables[entity].lineage.len(), position, field.ty))
        }
        (Leaf::Type(ty), Token::Typed(Some(written), _)) if tables[written].chain.contains(&ty) => {
            Some((tables[ty].chain.len() + 1, position, Some(ty)))
        }
        (Leaf::Type(ty), _) if matches!(tables[ty].kind, TypeKind::Any) => Some((0, position, Some(ty))),
        _ => None,
    };
    let best = select.leaves.iter().enumerate().filter_map(fit).min_by_key(|&(depth, ..)| std::cmp::Reverse(depth));
    best.map(|(_, position, ty)| (position, Field { cell, ty, ..field })).ok_or_else(|| field.mismatch())
}

/// The instance that a value refers to, in the variant of a select that [`member`] has chosen.
#[inline]
pub fn entity_as<'m, E: Entity<In<'m> = E>, S>(field: Field<'m>, variant: fn(E) -> S) -> Result<S> {
    let index = field.cell.word.target().ok_or_else(|| field.mismatch())?;
    Ok(variant(E::wrap(field.owner.model.at(index))))
}

/// A value, in the variant of a select or the defined type that holds it.
#[inline]
pub fn read_as<'m, T: Read<'m>, S>(field: Field<'m>, holder: fn(T) -> S) -> Result<S> {
    T::read(field).map(holder)
}

/// A typed key to an instance.
#[inline]
pub fn key<E>(instance: Instance<'_>) -> crate::Key<E> {
    instance.key().cast()
}

/// An instance's name alone.
pub fn name(instance: Instance<'_>) -> String {
    instance.to_string()
}

/// The error for a value that is not what the schema declares.
pub fn mismatch(field: Field<'_>) -> crate::Error {
    field.mismatch()
}

/// An instance with these attributes.
pub fn new<E>(values: &[(u32, &dyn ToParameter)]) -> New<E> {
    New { values: parameters(values), others: Vec::new(), entity: PhantomData }
}

fn parameters(values: &[(u32, &dyn ToParameter)]) -> Vec<(AttributeId, Parameter)> {
    values.iter().map(|(attribute, value)| (AttributeId(*attribute), value.to_parameter())).collect()
}

/// A value with its type's keyword, in place of any that it had.
pub fn typed(keyword: &str, value: Parameter) -> Parameter {
    Parameter::Typed(keyword.to_owned(), if let Parameter::Typed(_, bare) = value { bare } else { Box::new(value) })
}

/// An enumeration's item with its type's keyword.
pub fn typed_item(keyword: &str, item: &str) -> Parameter {
    typed(keyword, Parameter::Enumeration(item.into()))
}

/// Members with their type's keyword.
pub fn tagged<T>(keyword: &str, members: &dyn ToParameter) -> Tagged<T> {
    Tagged { value: typed(keyword, members.to_parameter()), ty: PhantomData }
}

/// Evaluates an entity's rule.
pub fn entity_rule<E: Entity>(this: E, rule: u32) -> Result<Logical> {
    let instance = this.as_instance();
    if !is_native::<E::Bindings>(instance.model) {
        let name = E::Bindings::schema().name();
        let message = format!("{instance:?} is not in a model of these bindings of {name}; validate its model instead");
        return Err(Error::new(ErrorKind::Schema, message));
    }
    instance.model.verdict(RuleId(rule), Some(instance), |_| instance.into())
}

/// Evaluates a defined type's rule.
pub fn type_rule(model: &UntypedModel, rule: u32, ty: u32, value: &dyn ToParameter) -> Result<Logical> {
    let cell = model.store_value(value.to_parameter(), TypeId(ty))?;
    model.verdict(RuleId(rule), None, |cx| cx.load(cell, TypeId(ty)))
}

/// Evaluates a global rule.
pub fn global_rule(model: &UntypedModel, rule: u32) -> Result<Logical> {
    model.verdict(RuleId(rule), None, |_| Value::INDETERMINATE)
}

/// Calls a function of the schema.
pub fn call<'m, T: Read<'m>>(
    model: &'m UntypedModel,
    function: u32,
    arguments: &[&dyn ToParameter],
    body: fn(Cx<'_>, &[Value]) -> Value,
) -> Result<T> {
    T::read(model.call_function(function, arguments, body)?)
}

/// Bindings whose crate knows how two of their models become one.
pub trait Merging: Bindings {
    /// Brings `other` into `model`, or changes nothing.
    fn merge(model: &mut UntypedModel, other: &UntypedModel) -> Result<()>;
}

/// How bindings import unless their crate says otherwise.
pub trait PlainImport {
    /// Copies the values as they are.
    fn __import(model: &mut crate::UntypedModel, instance: Instance<'_>) -> Result<crate::UntypedKey> {
        model.import_instance(instance)
    }
}

impl<B: crate::Bindings> PlainImport for B {}
