//! Value equality, instance equality and order (ISO 10303-11, 12.2).

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::heap::Aggregate;
use super::sets::{all, any};
use super::value::Repr;
use super::{Context, Value};
use crate::Logical;
use crate::schema::{AggregateKind, TypeKind};

/// Up to this size, VALUE_UNIQUE compares every pair.
const FEW: u32 = 32;

/// The pairs of instances that have not proved to differ: TRUE while their comparison is under way, then its answer.
/// This is what makes cyclic data end, and shared data cost one visit.
#[derive(Default)]
struct Assumed {
    pairs: FxHashMap<[u64; 2], Logical>,
    in_order: Vec<[u64; 2]>,
}

impl Context<'_> {
    /// `left = right`
    #[inline]
    pub fn equal(&self, left: Value, right: Value) -> Logical {
        match (left.0, right.0) {
            (Repr::Integer(_, a), Repr::Integer(_, b)) => (a == b).into(),
            (Repr::Item(_, a), Repr::Item(_, b)) => (a == b).into(),
            _ => self.equal_other(left, right),
        }
    }

    /// `left <> right`
    #[inline]
    pub fn not_equal(&self, left: Value, right: Value) -> Logical {
        !self.equal(left, right)
    }

    /// `left :<>: right`
    #[inline]
    pub fn not_same(&self, left: Value, right: Value) -> Logical {
        !self.same(left, right)
    }

    fn equal_other(&self, left: Value, right: Value) -> Logical {
        self.equal_simple(left, right).unwrap_or_else(|| self.equal_deep(left, right, &mut Some(Assumed::default())))
    }

    /// `left :=: right`. Two values from selects differ if their types are unrelated, as a length and a time are.
    #[inline]
    pub fn same(&self, left: Value, right: Value) -> Logical {
        match (left.0, right.0) {
            (Repr::Instance(a), Repr::Instance(b)) => (a == b).into(),
            _ => self.equal_deep(left, right, &mut None),
        }
    }

    /// The answer, unless both are aggregates or both instances.
    #[inline]
    fn equal_simple(&self, left: Value, right: Value) -> Option<Logical> {
        use Repr::{Aggregate, Constructed, Instance, StoredAggregate};

        Some(match (left.0, right.0) {
            (Repr::Indeterminate, _) | (_, Repr::Indeterminate) => Logical::Unknown,
            (Repr::Item(_, a), Repr::Item(_, b)) => (a == b).into(),
            (Instance(_) | Constructed(_), Instance(_) | Constructed(_))
            | (StoredAggregate(..) | Aggregate(..), StoredAggregate(..) | Aggregate(..)) => {
                return None;
            }
            _ => (self.order(left, right) == Some(Ordering::Equal)).into(),
        })
    }

    /// Value equality if there are assumptions to keep, and instance equality if not.
    fn equal_deep(&self, left: Value, right: Value, assumed: &mut Option<Assumed>) -> Logical {
        if let (None, Some(a), Some(b)) = (&assumed, left.tag().selected_type(), right.tag().selected_type())
            && (!self.tables.related(a, b)
                || self
                    .select_keyword(left)
                    .zip(self.select_keyword(right))
                    .is_some_and(|(a, b)| !self.tables.related(a, b)))
        {
            return Logical::False;
        }
        if let Some(answer) = self.equal_simple(left, right) {
            return answer;
        }
        let nested = || match (self.aggregate(left), self.aggregate(right)) {
            (Some(left), Some(right)) => self.equal_aggregates(left, right, assumed),
            _ => self.equal_instances(left, right, assumed),
        };
        self.tick().then(|| self.deeper(nested)).flatten().unwrap_or(Logical::Unknown)
    }

    fn equal_instances(&self, left: Value, right: Value, assumed: &mut Option<Assumed>) -> Logical {
        let pair = [left, right].map(|value| match value.0 {
            Repr::Instance(index) => u64::from(index),
            Repr::Constructed(index) => 1 << 32 | u64::from(index),
            _ => u64::MAX,
        });
        let Some(so_far) = assumed.as_mut().filter(|_| pair[0] != pair[1]) else {
            return (pair[0] == pair[1]).into();
        };
        let (Some(a), Some(b)) = (self.shape(left), self.shape(right)) else {
            return Logical::Unknown;
        };
        if a.entities.len() != b.entities.len() || !a.entities.iter().all(|&entity| b.is(entity)) {
            return Logical::False;
        }
        if let Some(&answer) = so_far.pairs.get(&pair) {
            return answer;
        }
        so_far.pairs.insert(pair, Logical::True);
        let before = so_far.in_order.len();
        so_far.in_order.push(pair);
        let slots = if a.slots.len() >= b.slots.len() { &a.slots } else { &b.slots };
        let explicit = slots.iter().filter(|slot| !slot.derived);
        let answer =
            all(explicit
                .map(|slot| self.equal_deep(self.get(left, slot.origin), self.get(right, slot.origin), assumed)));
        match (assumed, answer) {
            (Some(so_far), Logical::False) => {
                so_far.in_order.drain(before..).for_each(|pair| _ = so_far.pairs.remove(&pair))
            }
            (Some(so_far), Logical::Unknown) => _ = so_far.pairs.insert(pair, answer),
            _ => {}
        }
        answer
    }

    fn equal_aggregates(&self, left: Aggregate, right: Aggregate, assumed: &mut Option<Assumed>) -> Logical {
        let both_arrays = left.kind == AggregateKind::Array && right.kind == AggregateKind::Array;
        if left.length != right.length || both_arrays && left.first_index() != right.first_index() {
            return Logical::False;
        }
        if !left.is_unordered() && !right.is_unordered() {
            return all(self.members(left).zip(self.members(right)).map(|(a, b)| self.equal_deep(a, b, assumed)));
        }
        // Hashing pairs off the members that are the same; only the rest need comparing one by one.
        let mut pool = self.pool(right);
        let unmatched: Vec<_> = self.members(left).filter(|&member| !self.take(&mut pool, member)).collect();
        let mut candidates = pool.rest();
        all(unmatched.into_iter().map(|member| {
            let mut best = (Logical::False, 0);
            for (position, &candidate) in candidates.iter().enumerate().take_while(|_| self.tick()) {
                best = best.max((self.equal_deep(member, candidate, assumed), position));
                if best.0.is_true() {
                    break;
                }
            }
            candidates.swap_remove(best.1);
            best.0
        }))
    }

    /// The order of two simple values of one kind.
    #[inline]
    fn order(&self, left: Value, right: Value) -> Option<Ordering> {
        match (left.0, right.0) {
            (Repr::Integer(_, a), Repr::Integer(_, b)) => Some(a.cmp(&b)),
            (Repr::Real(_, a), Repr::Real(_, b)) => a.partial_cmp(&b),
            (Repr::Integer(_, a), Repr::Real(_, b)) => order_exactly(a, b),
            (Repr::Real(_, a), Repr::Integer(_, b)) => order_exactly(b, a).map(Ordering::reverse),
            _ => self.order_other(left, right),
        }
    }

    fn order_other(&self, left: Value, right: Value) -> Option<Ordering> {
        match (left.0, right.0) {
            (Repr::Logical(_, a), Repr::Logical(_, b)) => Some(a.cmp(&b)),
            (Repr::Item(first, a), Repr::Item(second, b)) => [first, second].into_iter().find_map(|tag| {
                let TypeKind::Enumeration(items) = &self.tables[tag.ty()?].kind else {
                    return None;
                };
                let position = |item| items.iter().position(|&known| known == item);
                Some(position(a)?.cmp(&position(b)?))
            }),
            (Repr::Binary(..), other) | (other, Repr::Binary(..)) if !matches!(other, Repr::Binary(..)) => None,
            _ => {
                let heap = self.heap.borrow();
                let (a, b) = (self.text(&heap, left)?, self.text(&heap, right)?);
                let any_case = matches!(left.0, Repr::TypeName(_)) || matches!(right.0, Repr::TypeName(_));
                Some(if any_case && a.eq_ignore_ascii_case(b) { Ordering::Equal } else { a.cmp(b) })
            }
        }
    }

    /// `left < right`
    #[inline]
    pub fn less(&self, left: Value, right: Value) -> Logical {
        self.order(left, right).map_or(Logical::Unknown, |order| order.is_lt().into())
    }

    /// `left <= right`, which for aggregates is the subset test.
    pub fn less_or_equal(&self, left: Value, right: Value) -> Logical {
        let of_aggregates = || Some(self.subset(self.aggregate(left)?, self.aggregate(right)?));
        self.order(left, right).map(|order| order.is_le().into()).or_else(of_aggregates).unwrap_or(Logical::Unknown)
    }

    /// `left > right`
    #[inline]
    pub fn greater(&self, left: Value, right: Value) -> Logical {
        self.less(right, left)
    }

    /// `left >= right`, which for aggregates is the superset test.
    pub fn greater_or_equal(&self, left: Value, right: Value) -> Logical {
        self.less_or_equal(right, left)
    }

    /// `{low < value <= high}`, with whether each comparison is inclusive. It is UNKNOWN if any operand is `?`.
    pub fn interval(&self, [low, value, high]: [Value; 3], inclusive: [bool; 2]) -> Logical {
        let holds = |a, b, inclusive| self.order(a, b).map(|order| order.is_lt() || inclusive && order.is_eq());
        match (holds(low, value, inclusive[0]), holds(value, high, inclusive[1])) {
            (Some(first), Some(second)) => (first && second).into(),
            _ => Logical::Unknown,
        }
    }

    /// `VALUE_IN`
    pub fn value_in(&self, aggregate: Value, wanted: Value) -> Logical {
        let aggregate = self.aggregate(aggregate).filter(|_| wanted.exists());
        aggregate.map_or(Logical::Unknown, |it| any(self.members(it).map(|member| self.equal(member, wanted))))
    }

    /// `VALUE_UNIQUE`
    pub fn value_unique(&self, aggregate: Value) -> Logical {
        let Some(aggregate) = self.aggregate(aggregate) else { return Logical::Unknown };
        let mut alike: FxHashMap<u64, Vec<Value>> = FxHashMap::default();
        all(self.members(aggregate).map(|member| {
            let earlier =
                alike.entry(if aggregate.length > FEW { self.hash_by_value(member, 3) } else { 0 }).or_default();
            let repeats = any(earlier.iter().take_while(|_| self.tick()).map(|&other| self.equal(member, other)));
            earlier.push(member);
            if member.exists() { !repeats } else { Logical::Unknown }
        }))
    }

    /// A hash that value-equal values share, from the attributes of this many levels of instances.
    pub(super) fn hash_by_value(&self, value: Value, levels: u32) -> u64 {
        self.hash_with(value, 2, &|instance| {
            let slots = self.shape(instance).filter(|_| levels > 0).into_iter().flat_map(|shape| &shape.slots);
            let explicit = slots.filter(|slot| !slot.derived && self.tick());
            let hashes = explicit
                .map(|slot| self.hash_by_value(self.get(instance, slot.origin), levels - 1).rotate_left(slot.origin.0));
            hashes.fold(0, u64::wrapping_add)
        })
    }
}

/// Compares without rounding the integer.
fn order_exactly(integer: i64, real: f64) -> Option<Ordering> {
    Some((integer as f64).partial_cmp(&real)?.then(i128::from(integer).cmp(&(real as i128))))
}
