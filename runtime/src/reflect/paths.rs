//! Following attributes by name through whatever entities and types they lead to, as a model view does.

use std::sync::Arc;

use crate::model::{Field, Read};
use crate::part21::Token;
use crate::schema::{AttributeId, EntityId, TypeId, TypeKind, by_keyword};
use crate::{Instance, Schema, UntypedModel, Value};

/// An entity or a named type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "they are EXPRESS's own words")]
pub enum Named {
    Entity(EntityId),
    Type(TypeId),
}

impl Named {
    /// Every one of a schema.
    pub fn all(schema: &Schema) -> impl Iterator<Item = Self> {
        let types = (0..).map(TypeId).zip(&schema.0.types).filter(|(_, ty)| !ty.keyword.is_empty());
        super::entities(schema).map(Self::Entity).chain(types.map(|(id, _)| Self::Type(id)))
    }

    /// The one of this name, in any letter case.
    pub fn find(schema: &Schema, name: &str) -> Option<Self> {
        let ty = || by_keyword(&schema.0.type_keywords, name.as_bytes()).map(Self::Type);
        schema.0.entity_named(name).map(Self::Entity).or_else(ty)
    }

    /// Its name as declared.
    pub fn name(self, schema: &Schema) -> &str {
        match self {
            Self::Entity(entity) => &schema.0[entity].name,
            Self::Type(ty) => &schema.0[ty].name,
        }
    }

    /// Whether nothing is exactly this: it is an abstract entity or a select.
    pub fn is_abstract(self, schema: &Schema) -> bool {
        match self {
            Self::Entity(entity) => schema.0[entity].is_abstract,
            Self::Type(ty) => matches!(schema.0[ty].kind, TypeKind::Select(_)),
        }
    }

    /// Whether it is `other`, a subtype of it, defined on it, or a member of it.
    pub fn is_within(self, schema: &Schema, other: Self) -> bool {
        let tables = &*schema.0;
        match (self, other) {
            (Self::Entity(own), Self::Entity(other)) => tables[own].lineage.contains(&other),
            (Self::Entity(own), Self::Type(other)) => {
                tables[own].lineage.iter().any(|&it| tables[it].selects.contains(&other))
            }
            (Self::Type(own), Self::Type(other)) => {
                tables[own].chain.contains(&other) || tables.selects_type(other, own)
            }
            (Self::Type(_), Self::Entity(_)) => false,
        }
    }

    /// The attributes that something of this kind may have, those of its subtypes included.
    pub fn attributes(self, schema: &Schema) -> Vec<(&str, AttributeId)> {
        let tables = &*schema.0;
        let within = super::entities(schema).filter(|&it| Self::Entity(it).is_within(schema, self));
        let mut owners: Vec<_> = within.flat_map(|it| &tables[it].lineage).collect();
        owners.sort_unstable();
        owners.dedup();
        owners.into_iter().flat_map(|&it| &tables[it].attributes).map(|&id| (&*tables[id].name, id)).collect()
    }
}

/// Whether two schemas are the same, so that positions in one hold for the other.
pub fn is_same(a: &Schema, b: &Schema) -> bool {
    Arc::ptr_eq(&a.0, &b.0)
}

/// The instances of any of these entities, in file order.
pub fn instances<'m>(model: &'m UntypedModel, entities: &[EntityId]) -> Vec<Instance<'m>> {
    model.instances_where(|shape| entities.iter().any(|&it| shape.is(it))).map(|index| model.at(index)).collect()
}

/// One value of an attribute: a simple one, or an instance.
#[derive(Clone, Debug)]
pub struct Member<'m> {
    /// Without its keyword.
    pub value: Value<'m>,
    /// The type that it is written with or declared as, or an instance's entity.
    pub named: Option<Named>,
    /// Whether the file, and not the schema, says what it is.
    pub is_chosen: bool,
}

impl<'m> From<Instance<'m>> for Member<'m> {
    fn from(instance: Instance<'m>) -> Self {
        let named = instance.shape().parts.last().copied().map(Named::Entity);
        Self { value: Value::Instance(instance), named, is_chosen: true }
    }
}

/// What the instance's attribute of the same name as `like` holds, at any depth of aggregates, and whether it is
/// an aggregate. A value that cannot be read is left out, since validating reports it.
pub fn members(instance: Instance<'_>, like: AttributeId) -> (Vec<Member<'_>>, bool) {
    let model = instance.model;
    let Some(attribute) = instance.shape().same_name(model.tables(), like) else { return (Vec::new(), false) };
    if let Some(users) = model.inverse_attribute(instance.index, attribute) {
        return (users.map(|index| model.at(index).into()).collect(), true);
    }
    let mut members = Vec::new();
    let is_aggregate = instance.field(attribute).is_ok_and(|field| flatten(field, false, &mut members));
    (members, is_aggregate)
}

fn flatten<'m>(field: Field<'m>, is_chosen: bool, members: &mut Vec<Member<'m>>) -> bool {
    match field.cell.token() {
        Token::Typed(ty, cell) => return flatten(Field { cell, ty, ..field }, true, members),
        Token::List(positions) => {
            let ty = if let TypeKind::Aggregate(aggregate) = field.kind() { Some(aggregate.member) } else { None };
            field
                .cell
                .segment
                .cells(positions)
                .for_each(|cell| _ = flatten(Field { cell, ty, ..field }, false, members));
            return true;
        }
        _ => {}
    }
    match Value::read(field) {
        Ok(Value::Instance(instance)) => members.push(instance.into()),
        Ok(Value::Unset | Value::Derived) | Err(_) => {}
        Ok(value) => members.push(Member { value, named: field.ty.map(Named::Type), is_chosen }),
    }
    false
}
