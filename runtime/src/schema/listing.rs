//! A schema's entities and attributes, for code that serves any schema.

use std::fmt;

use super::{AttributeId, AttributeKind, EntityId, Schema, Shape, Tables, TypeKind};

impl Schema {
    /// Every entity.
    pub fn entities(&self) -> impl ExactSizeIterator<Item = EntityInfo<'_>> {
        (0..self.0.entities.len() as u32).map(|id| EntityInfo(&self.0, EntityId(id)))
    }

    /// The entity of this name, in any letter case.
    pub fn entity(&self, name: &str) -> Option<EntityInfo<'_>> {
        self.0.entity_named(name).map(|id| EntityInfo(&self.0, id))
    }
}

/// One entity of a [`Schema`].
#[derive(Clone, Copy)]
pub struct EntityInfo<'s>(&'s Tables, EntityId);

impl<'s> EntityInfo<'s> {
    /// The name as declared.
    pub fn name(self) -> &'s str {
        &self.0[self.1].name
    }

    /// Whether only its subtypes have instances.
    pub fn is_abstract(self) -> bool {
        self.0[self.1].is_abstract
    }

    /// All its supertypes, each before its own subtypes.
    pub fn supertypes(self) -> impl DoubleEndedIterator<Item = EntityInfo<'s>> {
        self.0[self.1].lineage.iter().filter(move |&&id| id != self.1).map(move |&id| Self(self.0, id))
    }

    /// Its attributes, the inherited ones included: first those that have a place in its record, in that order, and
    /// then the other derived ones and the inverse ones. A redeclared attribute comes once, in its narrowest form.
    pub fn attributes(self) -> impl Iterator<Item = AttributeInfo<'s>> {
        let (tables, shape) = (self.0, Shape::of_entity(self.0, self.1));
        let all = move || shape.entities.iter().flat_map(|&entity| &tables[entity].attributes).copied();
        let stored = shape.slots.iter().zip(0..).map(move |(slot, position)| AttributeInfo {
            tables,
            id: slot.current,
            position: Some(position),
            is_optional: slot.optional,
        });
        let others = all().filter(move |&id| tables[id].origin == id && !shape.slots.iter().any(|it| it.origin == id));
        stored.chain(others.map(move |origin| {
            let id = all().rfind(|&id| tables[id].origin == origin).unwrap_or(origin);
            AttributeInfo { tables, id, position: None, is_optional: false }
        }))
    }

    /// The attribute of this name, in any letter case.
    pub fn attribute(self, name: &str) -> Option<AttributeInfo<'s>> {
        self.attributes().find(|attribute| attribute.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Debug for EntityInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("EntityInfo").field(&self.name()).finish()
    }
}

/// One attribute of an [`EntityInfo`].
#[derive(Clone, Copy)]
pub struct AttributeInfo<'s> {
    tables: &'s Tables,
    id: AttributeId,
    position: Option<usize>,
    is_optional: bool,
}

impl<'s> AttributeInfo<'s> {
    /// The name as declared.
    pub fn name(self) -> &'s str {
        &self.tables[self.id].name
    }

    /// The name of its type, or the type as EXPRESS writes it, such as `LIST [1:3] OF IfcLengthMeasure`.
    pub fn type_name(self) -> &'s str {
        &self.tables[self.tables[self.id].ty].name
    }

    /// Its place in the entity's record, counted from 0. An attribute that a subtype derives keeps its place.
    pub fn position(self) -> Option<usize> {
        self.position
    }

    /// Whether it is an explicit attribute that may be unset.
    pub fn is_optional(self) -> bool {
        self.is_optional
    }

    /// Whether a formula gives its value.
    pub fn is_derived(self) -> bool {
        matches!(self.tables[self.id].kind, AttributeKind::Derived(_))
    }

    /// Whether it holds the instances that refer to its owner.
    pub fn is_inverse(self) -> bool {
        matches!(self.tables[self.id].kind, AttributeKind::Inverse(..) | AttributeKind::ExternalInverse)
    }

    /// The items of its enumeration. There are none if it has another type.
    pub fn items(self) -> impl Iterator<Item = &'s str> {
        let kind = &self.tables[self.tables[self.id].ty].kind;
        let items = if let TypeKind::Enumeration(items) = kind { &items[..] } else { &[] };
        items.iter().map(move |&item| &*self.tables[item])
    }
}

impl fmt::Debug for AttributeInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("AttributeInfo").field(&self.name()).finish()
    }
}
