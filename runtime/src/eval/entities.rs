//! Attributes, constructors and the users of instances.

use express_tables::migration::FOREIGN;

use super::heap::{Aggregate, Constructed, Members, UsersOf};
use super::value::Repr;
use super::{Context, Fault, Value};
use crate::schema::{Access, AggregateKind, AttributeId, AttributeKind, EntityId, Shape, ShapeId, TypeKind};

/// From this size on, an inverse attribute's value is kept for the next rule that reads it.
const LARGE: usize = 32;

impl<'m> Context<'m> {
    /// The shape of an instance; none for any other value. An instance that the schema says nothing of stops the evaluation.
    #[inline(always)]
    pub(super) fn shape(&self, value: Value) -> Option<&'m Shape> {
        let shape = self.model.shapes.get(self.tables, self.shape_id(value)?);
        if shape.is_untyped() { self.untyped(value) } else { Some(shape) }
    }

    #[inline]
    pub(super) fn shape_id(&self, value: Value) -> Option<ShapeId> {
        match value.0 {
            Repr::Instance(index) if let Some(row) = self.model.records.rows.get(index as usize) => Some(row.shape),
            Repr::Instance(index) => Some(self.model.row(index).1.shape),
            Repr::Constructed(index) => Some(self.heap.borrow().entities[index as usize].shape),
            _ => None,
        }
    }

    #[cold]
    fn untyped(&self, value: Value) -> Option<&'m Shape> {
        let broken = self.shape_id(value) == Some(ShapeId::BROKEN);
        if let Repr::Constructed(_) = value.0 {
            self.needs(format_args!("to look into a value of the new schema, which a map can only pass on"));
            return None;
        }
        let cause = if broken { "which could not be read" } else { "whose entity the schema does not declare" };
        let needs = format!("{}, {cause}", self.show(value));
        match value.0 {
            Repr::Instance(index) => self.damaged(Fault::Record(index), format_args!("{needs}")),
            _ => self.needs(format_args!("{needs}")),
        };
        None
    }

    /// `value.attribute`, given the attribute's first declaration.
    #[inline]
    pub fn get(&self, value: Value, attribute: AttributeId) -> Value {
        // Nearly every read is of a stored value of a stored instance.
        if let Repr::Instance(index) = value.0
            && let Some(row) = self.model.records.rows.get(index as usize)
            && !self.trace.sees_reads(self.depth.get())
            && let Some(usual) = self.usual(row, attribute, |_| true)
        {
            return usual;
        }
        self.get_any(value, attribute)
    }

    #[inline(never)]
    pub(super) fn get_any(&self, value: Value, attribute: AttributeId) -> Value {
        let Some(access) = self.shape_id(value).and_then(|shape| self.access(shape, attribute)) else {
            // An instance that the schema says nothing of may have it all the same.
            self.shape(value);
            return Value::INDETERMINATE;
        };
        let result = match (access, value.0) {
            (Access::Stored { position: Access::UNPLACED, .. }, _) => self.needs(format_args!(
                "{} of {}, whose position in the record is unknown",
                self.tables[attribute].name,
                self.show(value)
            )),
            (Access::Stored { position, ty }, Repr::Instance(index)) => match self.model.row(index) {
                (_, row) if position < row.count && self.model.is_misplaced(index, row, position) => self.damaged(
                    Fault::Record(index),
                    format_args!(
                        "{} of {}, whose record has another layout",
                        self.tables[attribute].name,
                        self.show(value)
                    ),
                ),
                (segment, row) if position < row.count => self.load_in(segment.cell(row.first + position), ty, value),
                _ => self.damaged(
                    Fault::Record(index),
                    format_args!("{} of {}, whose record is too short", self.tables[attribute].name, self.show(value)),
                ),
            },
            (Access::Stored { position, .. }, Repr::Constructed(index)) => {
                let heap = self.heap.borrow();
                heap.values[(heap.entities[index as usize].first + position) as usize]
            }
            (Access::Stored { .. }, _) => Value::INDETERMINATE,
            (Access::Derived(formula), _) => self.formula(formula, value),
            (Access::Inverse(inverse), _) => self.inverse(value, inverse),
        };
        if let (Access::Stored { .. }, Repr::Instance(index)) = (access, value.0) {
            self.trace.note_read(index, attribute);
        }
        if self.trace.watches(self.depth.get()) {
            self.trace_attribute(value, attribute, result);
        }
        result
    }

    /// `value.attribute`, where the instance decides which of several attributes of that name is meant.
    pub fn get_named(&self, value: Value, like: AttributeId) -> Value {
        self.same_name(value, like).map_or(Value::INDETERMINATE, |attribute| self.get(value, attribute))
    }

    #[inline]
    pub(super) fn same_name(&self, value: Value, like: AttributeId) -> Option<AttributeId> {
        self.shape(value)?.same_name(self.tables, like)
    }

    /// `value\entity`
    pub fn group(&self, value: Value, entity: EntityId) -> Value {
        if self.is(value, entity) { value } else { Value::INDETERMINATE }
    }

    fn inverse(&self, value: Value, inverse: AttributeId) -> Value {
        let declared = &self.tables[inverse];
        let AttributeKind::Inverse(entity, attribute) = declared.kind else {
            return self.unavailable(&declared.name);
        };
        if let TypeKind::Aggregate(ty) = self.tables[declared.ty].kind {
            let users = self.users(value, entity, attribute, ty.kind == AggregateKind::Bag);
            let (low, high) = (self.bound(ty.low, value), self.bound(ty.high, value));
            return self.aggregate_value(Aggregate { kind: ty.kind, low, high, ..users });
        }
        let users = self.users(value, entity, attribute, false);
        if users.length == 1 { self.member(&users, 0) } else { Value::INDETERMINATE }
    }

    fn users(&self, value: Value, entity: EntityId, attribute: AttributeId, repeats: bool) -> Aggregate {
        let Repr::Instance(target) = value.0 else { return self.buffered(AggregateKind::Bag, &[]) };
        self.stop_at_unreadable(self.model.unreadable_user(target, Some(entity)));
        if self.is_wary {
            self.stop_at_unreadable(self.model.unknown_user(target));
        }
        self.instances(
            Some((target, attribute, repeats)),
            entity,
            self.model.referrers(target, entity, attribute, repeats),
        )
    }

    /// An answer that an unreadable record might belong to is no answer.
    #[inline]
    fn stop_at_unreadable(&self, record: Option<u32>) {
        if let Some(record) = record {
            self.untyped(Value(Repr::Instance(record)));
        }
    }

    /// The instances that `found` gives. Many are kept under this key, and then not looked for again.
    #[inline]
    fn instances(&self, of: Option<UsersOf>, entity: EntityId, found: impl Iterator<Item = u32>) -> Aggregate {
        let (mut heap, mut found) = (self.heap.borrow_mut(), found.map(|index| Value(Repr::Instance(index))));
        let start = heap.values.len();
        if of.is_some() {
            found.by_ref().take(LARGE).for_each(|instance| heap.values.push(instance));
            if let length @ ..LARGE = heap.values.len() - start {
                return Aggregate::new(AggregateKind::Bag, length, heap.buffer_from(start));
            }
        }
        if let Some(&members @ Members::Lasting(id)) = heap.lasting.instances.get(&(of, entity)) {
            heap.values.truncate(start);
            return Aggregate::new(AggregateKind::Bag, heap.lasting.members[id as usize].len(), members);
        }
        let values: Box<[_]> = heap.values.drain(start..).chain(found).collect();
        let (length, members) = (values.len(), heap.lasting.keep(values));
        heap.lasting.instances.insert((of, entity), members);
        Aggregate::new(AggregateKind::Bag, length, members)
    }

    /// The set of all instances of an entity.
    pub fn population(&self, entity: EntityId) -> Value {
        let mut broken = self.model.broken_records().iter().copied();
        self.stop_at_unreadable(broken.find(|&record| self.tick() && self.model.is_unreadable(record, Some(entity))));
        let all = self.instances(None, entity, self.model.population(entity));
        let value = self.aggregate_value(Aggregate { kind: AggregateKind::Set, ..all });
        if self.trace.watches(self.depth.get()) {
            self.trace_value(self.tables[entity].name.to_string(), value);
        }
        value
    }

    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`, which has a user once for each reference (ISO 10303-22, 10.10.8).
    pub fn used_in(&self, value: Value, entity: EntityId, attribute: AttributeId) -> Value {
        if !value.exists() {
            return value;
        }
        let users = self.aggregate_value(self.users(value, entity, attribute, true));
        if self.trace.watches(self.depth.get()) {
            self.trace_value(
                format!("users through {}.{}", self.tables[entity].name, self.tables[attribute].name),
                users,
            );
        }
        users
    }

    /// `USEDIN`, with a role that is empty or only known at run time.
    pub fn usedin(&self, value: Value, role: Value) -> Value {
        let Some(role) = self.owned_text(role).filter(|_| value.exists()) else {
            return Value::INDETERMINATE;
        };
        if role.is_empty() {
            return self.all_users(value);
        }
        match self.role_named(&role) {
            Some((entity, attribute)) => self.used_in(value, entity, attribute),
            None => self.collect(AggregateKind::Bag, &[]),
        }
    }

    /// `USEDIN(value, '')`
    pub(super) fn all_users(&self, value: Value) -> Value {
        let Repr::Instance(target) = value.0 else {
            return if value.exists() { self.collect(AggregateKind::Bag, &[]) } else { value };
        };
        self.stop_at_unreadable(self.model.unreadable_user(target, None));
        let users = {
            let mut heap = self.heap.borrow_mut();
            let start = heap.values.len();
            self.model.uses(target).for_each(|(_, user)| heap.values.push(Value(Repr::Instance(user))));
            Aggregate::new(AggregateKind::Bag, heap.values.len() - start, heap.buffer_from(start))
        };
        self.spend(users.length as usize);
        self.aggregate_value(users)
    }

    fn role_named(&self, role: &str) -> Option<(EntityId, AttributeId)> {
        let (qualified, name) = role.rsplit_once('.')?;
        let is_named = |&entity: &EntityId| {
            self.tables[entity]
                .type_names
                .clone()
                .any(|it| self.tables.type_names[it as usize].eq_ignore_ascii_case(qualified))
        };
        let likely = self.tables.entity_named(qualified.rsplit_once('.')?.1).filter(is_named);
        let entity = likely.or_else(|| (0..self.tables.entities.len() as u32).map(EntityId).find(is_named))?;
        Some((entity, self.model.shape(ShapeId::simple(entity)).attribute_named(self.tables, name)?))
    }

    /// The attribute and the instance of each reference to the value.
    fn uses(&self, value: Value) -> Vec<(AttributeId, u32)> {
        let Repr::Instance(target) = value.0 else { return Vec::new() };
        self.stop_at_unreadable(self.model.unreadable_user(target, None));
        let uses: Vec<_> = self.model.uses(target).collect();
        self.spend(uses.len());
        uses
    }

    /// `ROLESOF`, which has each role under every name that its entity has in the schemas.
    pub fn rolesof(&self, value: Value) -> Value {
        if !value.exists() {
            return value;
        }
        let mut uses = self.uses(value);
        uses.dedup_by_key(|(attribute, _)| *attribute);
        let attributes = uses.iter().filter_map(|(attribute, _)| self.tables.attributes.get(attribute.0 as usize));
        let roles = attributes.flat_map(|attribute| {
            let entities =
                self.tables[attribute.entity].type_names.clone().map(|it| &self.tables.type_names[it as usize]);
            entities.map(|entity| self.string(&format!("{entity}.{}", attribute.name.to_ascii_uppercase())))
        });
        self.collect(AggregateKind::Set, &roles.collect::<Vec<_>>())
    }

    /// Entity constructors joined by `||`, with the arguments of all of them in order.
    pub fn construct(&self, parts: &[EntityId], arguments: &[Value]) -> Value {
        if parts == [FOREIGN] {
            return self.constructed(ShapeId::UNKNOWN, arguments);
        }
        let known = self.constructor_shapes.borrow().get(parts).copied();
        let shape = known.unwrap_or_else(|| {
            let shape = self.model.shapes.complex(self.tables, parts);
            self.constructor_shapes.borrow_mut().insert(parts.into(), shape);
            shape
        });
        self.constructed(shape, arguments)
    }

    pub(super) fn constructed(&self, shape: ShapeId, slots: &[Value]) -> Value {
        let mut heap = self.heap.borrow_mut();
        let first = heap.values.len() as u32;
        heap.values.extend_from_slice(slots);
        heap.entities.push(Constructed { shape, first });
        Value(Repr::Constructed(heap.entities.len() as u32 - 1))
    }

    /// The value of each slot of an instance, and `?` for the derived ones.
    pub(super) fn slots(&self, value: Value, shape: &Shape) -> Vec<Value> {
        shape
            .slots
            .iter()
            .map(|slot| if slot.derived { Value::INDETERMINATE } else { self.get(value, slot.origin) })
            .collect()
    }

    /// `left || right`. Where both have a part, the left one's values stand.
    pub fn combine(&self, left: Value, right: Value) -> Value {
        #[cfg(feature = "migrate")]
        if let Some(joined) = self.join_foreign(left, right) {
            return joined;
        }
        let (mut parts, mut arguments) = (Vec::new(), Vec::new());
        for operand in [left, right] {
            let Some(shape) = self.shape(operand) else { return Value::INDETERMINATE };
            let values = self.slots(operand, shape);
            for &part in if shape.parts.len() == 1 && matches!(operand.0, Repr::Instance(_)) {
                &shape.entities
            } else {
                &shape.parts
            } {
                if !parts.contains(&part) {
                    let position = |origin| shape.slots.iter().position(|slot| slot.origin == origin);
                    arguments.extend(
                        self.tables
                            .own_slots(part)
                            .map(|it| position(it).map_or(Value::INDETERMINATE, |at| values[at])),
                    );
                    parts.push(part);
                }
            }
        }
        self.construct(&parts, &arguments)
    }
}
