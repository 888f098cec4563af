//! Instances and their attributes.

use std::marker::PhantomData;

use super::{Any, Cx, EntityId, Integer, List, Load, Step, TypeId, Typed, Value, equality, hand_over, typed};
use crate::eval::value::Repr;
use crate::part21::Row;
use crate::schema::{Access, AttributeId};

/// A handle on an instance, stored or constructed, or `?`.
///
/// One type serves every entity, because EXPRESS lets an instance of any entity stand for any other, and gives `?`
/// for an attribute that it lacks. Its `==` is instance equality, `:=:`.
#[derive(Clone, Copy)]
pub struct Entity<'c> {
    cx: Cx<'c>,
    /// A stored instance's index, so that one test of bounds finds its row.
    index: u64,
}

const CONSTRUCTED: u64 = 1 << 32;
const UNSET: u64 = u64::MAX;

/// The first declaration of an attribute whose values are `T`s.
#[derive(Clone, Copy)]
pub struct Attribute<T>(AttributeId, PhantomData<T>);

impl<T> Attribute<T> {
    /// The attribute with this index in the IR.
    pub const fn new(index: u32) -> Self {
        Self(AttributeId(index), PhantomData)
    }

    /// The step to this attribute, in an assignment.
    pub fn step(self) -> Step {
        Step::Attribute(self.0)
    }

    /// The step to whichever attribute of the instance has this one's name.
    pub fn named_step(self) -> Step {
        Step::Named(self.0)
    }
}

impl<'c> Entity<'c> {
    #[inline]
    pub(super) fn of(cx: Cx<'c>, value: Value) -> Option<Self> {
        let index = match value.0 {
            Repr::Instance(index) => index.into(),
            Repr::Constructed(index) => CONSTRUCTED | u64::from(index),
            Repr::Indeterminate => UNSET,
            _ => return None,
        };
        Some(Self { cx, index })
    }

    #[inline]
    pub(super) fn stored(cx: Cx<'c>, index: u32) -> Self {
        Self { cx, index: index.into() }
    }

    #[inline]
    pub(super) fn unset(cx: Cx<'c>) -> Self {
        Self { cx, index: UNSET }
    }

    /// `self.attribute`
    #[inline]
    pub fn get<T: Typed<'c>>(self, attribute: Attribute<T>) -> T {
        self.read(attribute.0)
    }

    /// The same, where the instance decides which of several attributes of that name is meant.
    #[inline]
    pub fn named<T>(self, like: Attribute<T>) -> Any<'c> {
        self.read_named(like.0)
    }

    fn read_named(self, like: AttributeId) -> Any<'c> {
        self.cx.0.same_name(self.into(), like).map_or(self.cx.unset(), |attribute| self.read(attribute))
    }

    /// Inlined, so that the value never takes its general form in memory.
    #[inline(always)]
    fn read<T: Typed<'c>>(self, attribute: AttributeId) -> T {
        match self.row().and_then(|row| self.cx.0.usual(row, attribute, T::holds)) {
            Some(value) => T::from_value(self.cx, value),
            None => T::from_value(self.cx, self.read_other(attribute)),
        }
    }

    #[inline(always)]
    fn row(self) -> Option<&'c Row> {
        self.cx.0.model.records.rows.get(usize::try_from(self.index).ok()?)
    }

    #[inline(never)]
    fn read_other(self, attribute: AttributeId) -> Value {
        let (cx, value) = (self.cx.0, self.into());
        match (cx.shape_id(value).and_then(|shape| cx.access(shape, attribute)), value.0) {
            (Some(Access::Derived(formula)), _) => self.cx.derive(formula, self),
            (Some(Access::Stored { position, .. }), Repr::Constructed(index)) => {
                let heap = cx.heap.borrow();
                heap.values[(heap.entities[index as usize].first + position) as usize]
            }
            _ => cx.get_any(value, attribute),
        }
    }

    /// `'SCHEMA.ENTITY' IN TYPEOF(self)`
    #[inline]
    pub fn is(self, entity: EntityId) -> bool {
        self.cx.0.is(self.into(), entity)
    }

    /// `self\entity`
    #[inline]
    pub fn group(self, entity: EntityId) -> Self {
        if self.is(entity) { self } else { Self::unset(self.cx) }
    }

    #[inline]
    fn equality(self, other: impl Into<Self>) -> Option<bool> {
        let other = other.into();
        (self.index != UNSET && other.index != UNSET).then_some(self.index == other.index)
    }
}

typed!(['c,] Entity<'c>);
equality!(['c,] Entity<'c>, Into<Entity<'c>>);

impl<'c> Cx<'c> {
    /// Entity constructors joined by `||`, with the arguments of all of them in order.
    pub fn construct(self, parts: &[EntityId], arguments: &[Value]) -> Entity<'c> {
        self.cast(self.0.construct(parts, arguments))
    }

    /// The set of all instances of an entity.
    pub fn population(self, entity: EntityId) -> List<'c, Entity<'c>> {
        self.cast(self.0.population(entity))
    }

    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`
    pub fn users<T>(self, value: impl Into<Value>, entity: EntityId, role: Attribute<T>) -> List<'c, Entity<'c>> {
        self.cast(self.0.used_in(value.into(), entity, role.0))
    }

    /// `'SCHEMA.TYPE' IN TYPEOF(value)`
    pub fn is_type(self, value: impl Into<Value>, ty: TypeId) -> bool {
        self.0.is_type(value.into(), ty)
    }

    /// `SIZEOF([names] * TYPEOF(value))`
    pub fn count_types(self, value: impl Into<Value>, entities: &[EntityId], types: &[TypeId]) -> Integer {
        self.cast(self.0.count_types(value.into(), entities, types))
    }
}

impl From<Entity<'_>> for Value {
    #[inline]
    fn from(entity: Entity<'_>) -> Self {
        Self(match entity.index {
            ..CONSTRUCTED => Repr::Instance(entity.index as u32),
            UNSET => Repr::Indeterminate,
            _ => Repr::Constructed(entity.index as u32),
        })
    }
}

impl<'c> Typed<'c> for Entity<'c> {
    #[inline(always)]
    fn holds(load: Load) -> bool {
        load == Load::Instance
    }

    #[inline]
    fn from_value(cx: Cx<'c>, value: Value) -> Self {
        Self::of(cx, value).unwrap_or_else(|| hand_over(Self::unset(cx)))
    }
}
