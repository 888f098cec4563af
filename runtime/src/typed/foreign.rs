//! A module's types on a model of another schema than the one that numbers them.
//!
//! That is every model of a module for several schemas, and any untyped instance that is downcast to another module's
//! entity. Everything goes by name, and what the model's schema lacks is absent.

use super::{Bindings, Merged};
use crate::model::Field;
use crate::part21::Token;
use crate::schema::{AttributeId, Binding, EntityId, Leaf, Shape, Tables, TypeId, TypeKind, by_keyword};
use crate::text::excerpt;
use crate::{Entity, Error, ErrorKind, Instance, Logical, Parameter, Result, UntypedModel};

#[derive(Clone, Copy)]
pub(super) struct Foreign<'m> {
    model: &'m UntypedModel,
    module: &'static Tables,
    merged: Option<&'static Merged>,
}

impl<'m> Instance<'m> {
    /// Whether it is an `E` or a subtype of it. If `E` is from the module of another schema, names decide.
    #[inline]
    pub fn is<E: Entity>(self) -> bool {
        match Foreign::of::<E::Bindings>(self.model) {
            None => self.shape().is(E::ID),
            Some(foreign) => foreign.binding(self.shape()).is(E::ID),
        }
    }

    /// The instance as an `E`, if it is one. For a complex instance, this gives the view of one part.
    #[inline]
    pub fn downcast<E: Entity>(self) -> Option<E::In<'m>> {
        self.is::<E>().then(|| E::wrap(self))
    }
}

impl<'m> Foreign<'m> {
    /// None if the model's schema is the module's own.
    #[inline]
    pub fn of<B: Bindings>(model: &'m UntypedModel) -> Option<Self> {
        let merged = B::merged();
        let module = &*merged.map_or_else(B::schema, |it| it.0.schema()).0;
        (!std::ptr::eq(module, model.tables())).then_some(Self { model, module, merged })
    }

    #[inline]
    pub fn binding(self, shape: &Shape) -> &Binding {
        let tables = self.model.tables();
        shape.binding(tables, self.module, || self.merged?.moves(tables))
    }

    fn lacks(self, what: std::fmt::Arguments<'_>) -> Error {
        Error::new(ErrorKind::Absent, format!("{} has no {what}", self.model.schema().name()))
    }

    pub fn entity(self, entity: EntityId) -> Result<EntityId> {
        let declared = &self.module[entity];
        self.model
            .tables()
            .entity_named(&declared.keyword)
            .ok_or_else(|| self.lacks(format_args!("entity {}", declared.name)))
    }

    /// The first declarations of all that an attribute stands for in the model's schema.
    pub fn origins(self, attribute: AttributeId) -> Vec<AttributeId> {
        let tables = self.model.tables();
        let moves = self.merged.and_then(|merged| merged.moves(tables)).unwrap_or_default();
        let moved = moves.iter().filter(|it| it[0] == attribute.0).map(|it| AttributeId(it[2]));
        let in_place = self.entity(self.module[attribute].entity).ok();
        let in_place = in_place.and_then(|it| self.binding(self.model.shape_for(&[it])).attribute(attribute));
        moved.chain(in_place).map(|it| tables[it].origin).collect()
    }

    #[cold]
    pub fn absent(self, shape: &Shape, attribute: AttributeId) -> Error {
        self.lacks(format_args!("attribute {}.{}", shape.name, self.module[attribute].name))
    }

    /// Says which instance and attribute an error is about.
    #[cold]
    pub fn locate(self, error: Error, instance: Instance<'_>, attribute: AttributeId) -> Error {
        let message = format!("{instance}: {}", error.message());
        Error::new(error.kind(), message).at(instance.id(), Some(&self.module[attribute].name))
    }

    /// The position in the module's enumeration of the model's item.
    pub fn item(self, ty: TypeId, name: &str) -> Option<usize> {
        let TypeKind::Enumeration(items) = &self.module[ty].kind else { return None };
        let item = by_keyword(&self.module.item_keywords, name.as_bytes())?;
        items.iter().position(|&known| known == item)
    }

    /// The position of the most specific member of the module's select that holds the value, and the value as that.
    pub fn member(self, select: TypeId, field: Field<'m>) -> Option<(usize, Field<'m>)> {
        let TypeKind::Select(select) = &self.module[select].kind else { return None };
        let tables = self.model.tables();
        let cell = tables.without_select_keywords(field.cell);
        let written = match (cell.token(), field.kind()) {
            (Token::Reference(index), _) => {
                let shape = Some(self.model.shape_of(index)).filter(|it| admits(field.kind(), it))?;
                let binding = self.binding(shape);
                let depth = |(position, leaf): (usize, &Leaf)| match *leaf {
                    Leaf::Entity(it) if binding.is(it) => {
                        Some((std::cmp::Reverse(self.module[it].lineage.len()), position))
                    }
                    _ => None,
                };
                let (_, position) = select.leaves.iter().enumerate().filter_map(depth).min()?;
                return Some((position, Field { cell, ..field }));
            }
            (Token::Typed(written, _), TypeKind::Select(declared)) => tables.listed_as(declared.id, written?)?,
            (_, TypeKind::Select(_)) => return None,
            // The model's schema has one of the select's members here, in place of the select.
            _ => field.ty?,
        };
        tables[written].chain.iter().find_map(|&link| {
            let own = by_keyword(&self.module.type_keywords, tables[link].keyword.as_bytes())?;
            let position = select.leaves.iter().position(|leaf| matches!(*leaf, Leaf::Type(it) if it == own))?;
            Some((position, Field { cell, ty: Some(link), ..field }))
        })
    }

    /// The model's attribute and the value to write there. The module's types hold what any of its schemas
    /// allows, so what the compiler could not refuse is refused here.
    pub fn translate(
        self,
        shape: &Shape,
        attribute: AttributeId,
        value: Parameter,
    ) -> Result<(AttributeId, Parameter)> {
        let own = self.binding(shape).attribute(attribute).ok_or_else(|| self.absent(shape, attribute))?;
        let tables = self.model.tables();
        let Some(slot) = shape.slots.iter().find(|slot| slot.origin == tables[own].origin) else {
            return Ok((own, value));
        };
        let adapted = match value {
            Parameter::Unset if !slot.optional => Err("requires a value".to_owned()),
            value => self.adapt(slot.ty, value),
        };
        let refusal = |cause| format!("{}.{}: {} {cause}", shape.name, tables[own].name, self.model.schema().name());
        Ok((own, adapted.map_err(|cause| Error::new(ErrorKind::Absent, refusal(cause)))?))
    }

    fn adapt(self, ty: TypeId, value: Parameter) -> Result<Parameter, String> {
        let tables = self.model.tables();
        let refuse = |what: &str| Err(format!("declares {}, which cannot hold {what}", tables[ty].name));
        match (value, &tables[ty].kind) {
            (value, TypeKind::Any)
            | (value @ (Parameter::Unset | Parameter::Derived | Parameter::Unreadable(_)), _) => Ok(value),
            (Parameter::Typed(keyword, value), kind) => {
                let own = by_keyword(&tables.type_keywords, keyword.as_bytes());
                let held = match kind {
                    TypeKind::Select(select) => own.filter(|&own| tables.selects_type(select.id, own)),
                    _ => Some(ty),
                };
                let Some(held) = held else { return refuse(&format!("a value of {}", excerpt(&keyword))) };
                Ok(Parameter::Typed(keyword, Box::new(self.adapt(held, *value)?)))
            }
            (Parameter::Reference(key), kind) => match self.model.resolve(key) {
                Ok(target) if !admits(kind, target.shape()) => refuse(&format!("{target:?}")),
                // Writing reports a bad key.
                _ => Ok(Parameter::Reference(key)),
            },
            (Parameter::List(members), TypeKind::Aggregate(aggregate)) => members
                .into_iter()
                .map(|it| self.adapt(aggregate.member, it))
                .collect::<Result<_, _>>()
                .map(Parameter::List),
            (Parameter::Enumeration(item), kind) => match kind {
                TypeKind::Enumeration(items) if items.iter().any(|&it| tables[it].eq_ignore_ascii_case(&item)) => {
                    Ok(Parameter::Enumeration(item))
                }
                _ => refuse(&format!(".{}.", excerpt(&item))),
            },
            (Parameter::Real(value), TypeKind::Integer) if value as i64 as f64 == value => {
                Ok(Parameter::Integer(value as i64))
            }
            (Parameter::Logical(Logical::Unknown), TypeKind::Boolean) => refuse("UNKNOWN"),
            (value @ Parameter::Integer(_), TypeKind::Integer | TypeKind::Real | TypeKind::Number)
            | (value @ Parameter::Real(_), TypeKind::Real | TypeKind::Number)
            | (value @ Parameter::Logical(_), TypeKind::Boolean | TypeKind::Logical)
            | (value @ Parameter::String(_), TypeKind::String(_))
            | (value @ Parameter::Binary(_), TypeKind::Binary(_)) => Ok(value),
            (Parameter::Integer(value), _) => refuse(&value.to_string()),
            (Parameter::Real(value), _) => refuse(&value.to_string()),
            (Parameter::Logical(value), _) => refuse(&value.to_string()),
            (Parameter::String(_), _) => refuse("a string"),
            (Parameter::Binary(_), _) => refuse("a binary"),
            (Parameter::List(_), _) => refuse("an aggregate"),
        }
    }
}

/// Whether a reference to such an instance is a value of the type.
pub(super) fn admits(kind: &TypeKind, shape: &Shape) -> bool {
    match kind {
        TypeKind::Entity(entity) => shape.is(*entity),
        TypeKind::Select(select) => shape.is_in(select.id),
        kind => matches!(kind, TypeKind::GenericEntity | TypeKind::Any),
    }
}
