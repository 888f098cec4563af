//! Making, indexing and querying aggregates.

use super::heap::{Aggregate, Members};
use super::value::{Repr, Tag};
use super::{Context, Value};
use crate::schema::{AggregateKind, TypeKind};

impl<'m> Context<'m> {
    #[inline(always)]
    pub(super) fn aggregate(&self, value: Value) -> Option<Aggregate> {
        match value.0 {
            Repr::Aggregate(_, id) => Some(self.heap.borrow().aggregates[id as usize]),
            Repr::StoredAggregate(_, position, ty) => {
                let TypeKind::Aggregate(ty) = &self.tables[ty].kind else { return None };
                let cells = self.model.segment.members(position);
                Some(Aggregate {
                    kind: ty.kind,
                    low: ty.low.constant(),
                    high: ty.high.constant(),
                    length: cells.end - cells.start,
                    members: Members::Stored { first: cells.start, ty: ty.member },
                })
            }
            _ => None,
        }
    }

    /// The member at a position below the aggregate's length.
    #[inline]
    pub(super) fn member(&self, aggregate: &Aggregate, position: u32) -> Value {
        match aggregate.members {
            Members::Stored { first, ty } => {
                let usual = self.load_as(self.tables[ty].load, first + position, ty, |_| true);
                usual.unwrap_or_else(|| self.load(self.model.segment.cell(first + position), ty))
            }
            Members::Buffer(id) => {
                let heap = self.heap.borrow();
                heap.values[(heap.buffers[id as usize].start + position) as usize]
            }
            Members::Lasting(id) => self.heap.borrow().lasting.members[id as usize][position as usize],
            Members::Patched(id) => self.patched_member(id, position),
        }
    }

    #[cold]
    fn patched_member(&self, first: u32, position: u32) -> Value {
        let (mut id, mut followed) = (first, 0);
        let member = loop {
            let patch = self.heap.borrow().patches[id as usize];
            if patch.position == position || !self.tick() {
                break patch.value;
            }
            let newer = self.heap.borrow().aggregates[patch.newer as usize];
            let Members::Patched(next) = newer.members else { break self.member(&newer, position) };
            (id, followed) = (next, followed + 1);
        };
        self.heap.borrow_mut().count_followed(first, followed);
        member
    }

    /// The members in order; none once the evaluation has stopped.
    #[inline]
    pub(super) fn members(&self, aggregate: Aggregate) -> impl Iterator<Item = Value> {
        let length = if self.spend(aggregate.length as usize) { aggregate.length } else { 0 };
        (0..length).map(move |position| self.member(&aggregate, position))
    }

    #[inline]
    pub(super) fn buffered(&self, kind: AggregateKind, members: &[Value]) -> Aggregate {
        Aggregate::new(kind, members.len(), self.heap.borrow_mut().add_buffer(members))
    }

    #[inline]
    pub(super) fn aggregate_value(&self, aggregate: Aggregate) -> Value {
        Value(Repr::Aggregate(Tag::NONE, self.heap.borrow_mut().add_aggregate(aggregate)))
    }

    #[inline]
    pub(super) fn collect(&self, kind: AggregateKind, members: &[Value]) -> Value {
        self.aggregate_value(self.buffered(kind, members))
    }

    #[inline]
    pub(super) fn push(&self, aggregate: &mut Aggregate, member: Value) {
        if !self.heap.borrow_mut().try_append(aggregate, member) {
            let members: Vec<_> = self.members(*aggregate).chain([member]).collect();
            *aggregate =
                Aggregate { low: aggregate.low, high: aggregate.high, ..self.buffered(aggregate.kind, &members) };
        }
    }

    /// `[a, b, c]`
    pub fn initialiser(&self, members: &[Value]) -> Value {
        self.collect(AggregateKind::Any, members)
    }

    /// An operand of `+` or `-` that is one member, though it may be an aggregate.
    pub fn as_member(&self, value: Value) -> Value {
        if value.exists() { self.initialiser(&[value]) } else { value }
    }

    /// `[a : n, b : m]`
    pub fn repeated(&self, members: &[(Value, Value)]) -> Value {
        let mut all = Vec::new();
        for &(member, count) in members {
            match count.as_integer().and_then(|count| usize::try_from(count).ok()) {
                Some(count) if self.spend(count) => all.resize(all.len() + count, member),
                _ => return Value::INDETERMINATE,
            }
        }
        self.initialiser(&all)
    }

    /// Gives a value the kind and the bounds that it is declared with. An ARRAY without bounds keeps its indices.
    pub fn to_aggregate(&self, value: Value, kind: AggregateKind, low: Value, high: Value) -> Value {
        let Some(old) = self.aggregate(value) else { return value };
        let (low, high) = (low.as_integer(), high.as_integer());
        if old.kind == kind && ((low, high) == (old.low, old.high) || kind == AggregateKind::Array && low.is_none()) {
            return value;
        }
        let members = if kind == AggregateKind::Set && old.kind != kind { self.distinct(old) } else { old };
        self.aggregate_value(Aggregate { kind, low, high, ..members }).with_tag(value.tag())
    }

    /// `value[index]`, of an aggregate, a string or a binary.
    pub fn index(&self, value: Value, index: Value) -> Value {
        let Some(aggregate) = self.aggregate(value) else { return self.range(value, index, index) };
        let position = aggregate.position(index).filter(|&position| position < aggregate.length);
        position.map_or(Value::INDETERMINATE, |position| self.member(&aggregate, position))
    }

    #[inline]
    fn measure(&self, value: Value, measure: impl FnOnce(Aggregate) -> Option<i64>) -> Value {
        Value::optional_integer(self.aggregate(value).and_then(measure))
    }

    /// `SIZEOF`
    pub fn sizeof(&self, value: Value) -> Value {
        self.measure(value, |aggregate| Some(aggregate.length.into()))
    }

    /// `LOINDEX`
    pub fn loindex(&self, value: Value) -> Value {
        self.measure(value, |aggregate| Some(aggregate.first_index()))
    }

    /// `HIINDEX`
    pub fn hiindex(&self, value: Value) -> Value {
        self.measure(value, |aggregate| aggregate.first_index().checked_add(i64::from(aggregate.length) - 1))
    }

    /// `LOBOUND`
    pub fn lobound(&self, value: Value) -> Value {
        self.measure(value, |aggregate| aggregate.low.or(Some((aggregate.kind == AggregateKind::Array).into())))
    }

    /// `HIBOUND`
    pub fn hibound(&self, value: Value) -> Value {
        match self.aggregate(value) {
            Some(Aggregate { kind: AggregateKind::Array, high: None, .. }) => self.hiindex(value),
            _ => self.measure(value, |aggregate| aggregate.high),
        }
    }

    /// Visits each member with whether the condition is TRUE of it, for as long as `visit` says to go on.
    #[inline(always)]
    fn filter(&self, source: Aggregate, condition: &dyn Fn(Value) -> bool, mut visit: impl FnMut(Value, bool) -> bool) {
        if source.length == 0 {
            return;
        }
        self.deeper(|| {
            for position in 0..source.length {
                let Some(member) = self.tick().then(|| self.member(&source, position)) else { return };
                if !visit(member, member.exists() && self.scoped(|| condition(member), |_| false)) {
                    return;
                }
            }
        });
    }

    /// `QUERY`. Of an ARRAY it gives an ARRAY of the same size, with `?` for the members that fail.
    pub fn query(&self, source: Value, condition: &dyn Fn(Value) -> bool) -> Value {
        let Some(source) = self.aggregate(source) else { return Value::INDETERMINATE };
        let is_array = source.kind == AggregateKind::Array;
        let mut kept = Vec::new();
        self.filter(source, condition, |member, holds| {
            kept.extend(holds.then_some(member).or(is_array.then_some(Value::INDETERMINATE)));
            true
        });
        let low = if is_array { source.low } else { Some(0) };
        self.traced_query(self.aggregate_value(Aggregate {
            low,
            high: source.high,
            ..self.buffered(source.kind, &kept)
        }))
    }

    #[inline]
    pub(super) fn traced_query(&self, result: Value) -> Value {
        if self.trace.watches(self.depth.get()) {
            self.trace_value("QUERY".to_owned(), result);
        }
        result
    }

    /// `SIZEOF(QUERY(…))`, which may end once it has reached `enough`.
    pub fn count_up_to(&self, source: Value, enough: i64, condition: &dyn Fn(Value) -> bool) -> Value {
        match self.aggregate(source) {
            Some(members) if members.kind != AggregateKind::Array && !self.trace.watches(self.depth.get()) => {
                let mut count = 0;
                self.filter(members, condition, |_, holds| {
                    count += i64::from(holds);
                    count < enough
                });
                Value::integer(count)
            }
            _ => self.sizeof(self.query(source, condition)),
        }
    }

    /// The values of the counter of `REPEAT counter := from TO to BY step`; none if any of them is `?`.
    #[inline]
    pub fn counter(&self, from: Value, to: Value, step: Value) -> Counter<'_, 'm> {
        Counter { cx: self, next: from, to, step }
    }
}

/// The values of a REPEAT's counter.
pub struct Counter<'c, 'm> {
    cx: &'c Context<'m>,
    next: Value,
    to: Value,
    step: Value,
}

impl Iterator for Counter<'_, '_> {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let current = self.next;
        let within = match (current.0, self.to.0, self.step.0) {
            (Repr::Integer(_, at), Repr::Integer(_, to), Repr::Integer(_, step)) => {
                self.next = Value::optional_integer(at.checked_add(step));
                step > 0 && at <= to || step < 0 && at >= to
            }
            _ => {
                let (at, to, step) = (current.as_real()?, self.to.as_real()?, self.step.as_real()?);
                self.next = self.cx.add(current, self.step);
                step > 0.0 && at <= to || step < 0.0 && at >= to
            }
        };
        (within && self.cx.tick()).then_some(current)
    }
}
