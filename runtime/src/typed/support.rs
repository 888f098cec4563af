//! The calls that generated accessors, constructors and rule functions make.

use std::fmt::{Debug, Display};
use std::marker::PhantomData;

pub use super::authoring::{Declared, ToParameter};
pub use super::read::Read;
use crate::eval::{Context, Program, Value};
pub use crate::model::Field;
use crate::part21::Token;
use crate::schema::{Access, AttributeId, EntityId, FormulaId, Leaf, RuleId, TypeId, TypeKind};
pub use crate::{__defined as defined, __entity as entity, __enumeration as enumeration, __select as select};
use crate::{Instance, Inverse, Logical, New, Parameter, Result, Tagged, UntypedModel};

/// Reads an explicit or a derived attribute, or an inverse one that is no aggregate.
#[inline]
pub fn get<'m, T: Read<'m>>(instance: Instance<'m>, attribute: u32) -> Result<T> {
    T::read(instance.field(AttributeId(attribute))?)
}

/// Reads an inverse attribute that is a SET or a BAG, as the instance's own entity has it.
#[inline]
pub fn inverse<E>(instance: Instance<'_>, attribute: u32) -> Inverse<'_, E> {
    let declared = AttributeId(attribute);
    let tables = instance.model.tables();
    let in_force = match instance.shape().access(tables[declared].origin) {
        Some(Access::Inverse(current)) if tables[tables[current].entity].lineage.contains(&tables[declared].entity) => {
            current
        }
        _ => declared,
    };
    Inverse { referrers: instance.model.inverse_attribute(instance.index, in_force), entity: PhantomData }
}

/// The position of the first of `entities` that the instance is, or their number.
pub fn first_of(instance: Instance<'_>, entities: &[u32]) -> usize {
    let shape = instance.shape();
    entities.iter().position(|&entity| shape.is(EntityId(entity))).unwrap_or(entities.len())
}

/// The position of an enumeration's value among its items.
pub fn item(field: Field<'_>) -> Result<usize> {
    let position = match (field.bare().cell.token(), field.kind()) {
        (Token::Item(item), TypeKind::Enumeration(items)) => items.iter().position(|&known| known == item),
        _ => None,
    };
    position.ok_or_else(|| field.mismatch())
}

/// The position among a select's members of the most specific one that holds the value, and the value as that member.
pub fn member(field: Field<'_>) -> Result<(usize, Field<'_>)> {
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

/// The instance that a value refers to.
#[inline]
pub fn target(field: Field<'_>) -> Option<Instance<'_>> {
    field.cell.word.target().map(|index| field.owner.model.at(index))
}

/// A typed key to an instance.
#[inline]
pub fn key<E>(instance: Instance<'_>) -> crate::Key<E> {
    instance.key().cast()
}

/// The error for a value that is not what the schema declares.
pub fn mismatch(field: Field<'_>) -> crate::Error {
    field.mismatch()
}

/// What a select's Rust enum holds.
pub trait Held: Debug + Display + ToParameter {}

impl<T: Debug + Display + ToParameter> Held for T {}

/// An instance with these attributes.
pub fn new<E>(values: &[(u32, &dyn ToParameter)]) -> New<E> {
    New { values: parameters(values), entity: PhantomData }
}

fn parameters(values: &[(u32, &dyn ToParameter)]) -> Vec<(AttributeId, Parameter)> {
    values.iter().map(|(attribute, value)| (AttributeId(*attribute), value.to_parameter())).collect()
}

/// A value with its type's keyword, in place of any that it had.
pub fn typed(keyword: &str, value: Parameter) -> Parameter {
    Parameter::Typed(keyword.to_owned(), if let Parameter::Typed(_, bare) = value { bare } else { Box::new(value) })
}

/// Members with their type's keyword.
pub fn tagged<T>(keyword: &str, members: &dyn ToParameter) -> Tagged<T> {
    Tagged { value: typed(keyword, members.to_parameter()), ty: PhantomData }
}

/// Evaluates an entity's rule.
pub fn entity_rule(this: impl crate::Entity, rule: u32) -> Result<Logical> {
    let instance = this.as_instance();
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
    body: fn(&Context<'_>, &[Value]) -> Value,
) -> Result<T> {
    T::read(model.call_function(function, arguments, body)?)
}

/// The generated function of one rule.
pub type RuleFn = fn(&Context<'_>, Value) -> Logical;

/// The generated function of one derived attribute, bound or width.
pub type FormulaFn = fn(&Context<'_>, Value) -> Value;

/// Generated functions, by their positions in the schema tables.
pub struct Compiled(pub &'static [RuleFn], pub &'static [FormulaFn]);

impl Program for Compiled {
    #[inline]
    fn rule(&self, cx: &Context<'_>, rule: RuleId, this: Value) -> Logical {
        self.0[rule.0 as usize](cx, this)
    }

    #[inline]
    fn formula(&self, cx: &Context<'_>, formula: FormulaId, this: Value) -> Value {
        self.1[formula.0 as usize](cx, this)
    }
}

/// Stands for a rule of an entity that was not selected.
pub fn rule_left_out(cx: &Context<'_>, this: Value) -> Logical {
    formula_left_out(cx, this).logical()
}

/// Stands for a derived attribute of an entity that was not selected.
pub fn formula_left_out(cx: &Context<'_>, _: Value) -> Value {
    cx.left_out()
}
