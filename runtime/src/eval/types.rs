//! TYPEOF, and the tests that it is folded into.

use super::heap::Aggregate;
use super::value::{Repr, Tag};
use super::{Context, Value};
use crate::Logical;
use crate::schema::{AggregateKind, EntityId, SIMPLE_TYPE_NAMES, TypeId, TypeKind};

impl Context<'_> {
    /// `'SCHEMA.ENTITY' IN TYPEOF(value)`
    #[inline]
    pub fn is(&self, value: Value, entity: EntityId) -> bool {
        self.shape(value).is_some_and(|shape| shape.is(entity))
    }

    /// `'SCHEMA.TYPE' IN TYPEOF(value)`
    pub fn is_type(&self, value: Value, ty: TypeId) -> bool {
        match value.tag().ty() {
            Some(own) => {
                self.tables[own].chain.contains(&ty) || self.tables.selects_type(ty, own) && self.admits(ty, value)
            }
            None => self.shape(value).is_some_and(|shape| shape.is_in(ty)),
        }
    }

    /// The type defined on a select whose keyword the value was written with.
    #[inline]
    pub(super) fn select_keyword(&self, value: Value) -> Option<TypeId> {
        value.tag().select_keyword().map(|position| self.tables.select_keywords[position])
    }

    /// Whether a select that lists the value's type holds the value: one such keyword rules the others out.
    #[inline]
    fn admits(&self, select: TypeId, value: Value) -> bool {
        let tables = self.tables;
        self.select_keyword(value).is_none_or(|written| match (&tables[select].kind, &tables[written].kind) {
            (TypeKind::Select(it), TypeKind::Select(inner)) if it.id != select => {
                tables[written].chain.contains(&select) || tables.nests(it, written) || tables.nests(inner, select)
            }
            _ => true,
        })
    }

    /// `SIZEOF([names] * TYPEOF(value))`
    pub fn count_types(&self, value: Value, entities: &[EntityId], types: &[TypeId]) -> Value {
        let of_entities =
            self.shape(value).map_or(0, |shape| entities.iter().filter(|&&entity| shape.is(entity)).count());
        Value::integer((of_entities + types.iter().filter(|&&ty| self.is_type(value, ty)).count()) as i64)
    }

    /// Gives a value the defined type that it is declared with, unless it has a more specific one.
    #[inline]
    pub fn to_defined(&self, value: Value, ty: TypeId) -> Value {
        if value.tag().ty().is_some_and(|own| self.tables[own].chain.contains(&ty)) {
            return value;
        }
        match (value.0, &self.tables[ty].kind) {
            (Repr::Integer(_, integer), TypeKind::Real) => Value(Repr::Real(Tag::of(ty), integer as f64)),
            _ => value.with_tag(Tag::of(ty)),
        }
    }

    /// `TYPEOF`, which is empty for `?`.
    pub fn type_of(&self, value: Value) -> Value {
        let Some(shape) = self.shape(value).and(self.shape_id(value)) else {
            return self.collect(AggregateKind::Set, &self.type_names(value));
        };
        let known = self.heap.borrow().lasting.type_names.get(&shape).copied();
        self.aggregate_value(known.unwrap_or_else(|| {
            let (names, lasting) = (self.type_names(value), &mut self.heap.borrow_mut().lasting);
            let set = Aggregate::new(AggregateKind::Set, names.len(), lasting.keep(names.into()));
            *lasting.type_names.entry(shape).or_insert(set)
        }))
    }

    fn type_names(&self, value: Value) -> Vec<Value> {
        let tables = self.tables;
        let entities = self.shape(value).map_or(&[][..], |shape| &shape.entities);
        let chain = value.tag().ty().map_or(&[][..], |ty| &tables[ty].chain);
        let selects =
            entities.iter().flat_map(|&it| &tables[it].selects).chain(chain.iter().flat_map(|&it| &tables[it].selects));
        let mut types: Vec<_> = chain.iter().chain(selects.filter(|&&it| self.admits(it, value))).collect();
        types.sort_unstable();
        types.dedup();
        let declared =
            entities.iter().map(|&it| &tables[it].type_names).chain(types.iter().map(|&&it| &tables[it].type_names));
        let simple =
            self.simple_type_names(value).iter().filter_map(|name| SIMPLE_TYPE_NAMES.iter().position(|it| it == name));
        let names = declared.cloned().flatten().chain(simple.map(|index| index as u32));
        names.map(|name| Value(Repr::TypeName(name))).collect()
    }

    /// The simple or aggregate type of a value, and those that it specialises.
    fn simple_type_names(&self, value: Value) -> &'static [&'static str] {
        let declared_logical = value.tag().ty().is_some_and(|ty| matches!(self.tables[ty].kind, TypeKind::Logical));
        match value.0 {
            Repr::Integer(..) => &["INTEGER", "REAL", "NUMBER"],
            Repr::Real(..) => &["REAL", "NUMBER"],
            Repr::Logical(_, value) if declared_logical || value == Logical::Unknown => &["LOGICAL"],
            Repr::Logical(..) => &["BOOLEAN", "LOGICAL"],
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) => &["STRING"],
            Repr::Binary(..) => &["BINARY"],
            _ => match self.aggregate(value).map(|aggregate| aggregate.kind) {
                Some(AggregateKind::Array) => &["ARRAY"],
                Some(AggregateKind::List) => &["LIST"],
                Some(AggregateKind::Set) => &["SET"],
                Some(AggregateKind::Bag) => &["BAG"],
                Some(AggregateKind::Any) | None => &[],
            },
        }
    }
}
