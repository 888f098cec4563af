//! Joins: the members of an aggregate that may match, through an index of their keys.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Frame;
use crate::eval::heap::{Aggregate, Members};
use crate::eval::value::Repr;
use crate::eval::{Context, Value};
use crate::schema::AggregateKind;
use crate::schema::planned::{Lookup, Side};

/// Up to this size, testing each member beats an index.
const SMALL: u32 = 8;
/// How many levels of instances go into the hash of a value.
const LEVELS: u32 = 3;

/// The positions of the members that have a key with each hash.
type Positions = FxHashMap<u64, Vec<u32>>;

/// None after the first look-up, which may well be the only one.
pub(super) type Joined = Option<Rc<Positions>>;

impl Frame<'_, '_> {
    pub(super) fn look_up(&self, id: u32, lookup: &Lookup) -> Value {
        let source = self.value(&lookup.source);
        let lasts = |it: &Aggregate| matches!(it.members, Members::Stored { .. } | Members::Lasting(_));
        let is_worth_it = |it: &Aggregate| it.length > SMALL && it.kind != AggregateKind::Array && lasts(it);
        self.cx.aggregate(source).filter(is_worth_it).and_then(|it| self.narrowed(id, lookup, it)).unwrap_or(source)
    }

    fn narrowed(&self, id: u32, lookup: &Lookup, source: Aggregate) -> Option<Value> {
        let (index, mut found) = (self.index(id, lookup, source)?, Vec::<u32>::new());
        let is_known = self.hashes(&lookup.probe, lookup.by_value, |hash| {
            found.extend(index.get(&hash).filter(|it| self.cx.spend(it.len())).into_iter().flatten())
        });
        found.sort_unstable();
        found.dedup();
        let members: Vec<_> = found.iter().map(|&position| self.cx.member(&source, position)).collect();
        let narrowed = Aggregate { low: source.low, high: source.high, ..self.cx.buffered(source.kind, &members) };
        is_known.then(|| self.cx.aggregate_value(narrowed))
    }

    fn index(&self, id: u32, lookup: &Lookup, source: Aggregate) -> Joined {
        let (cx, key) = (self.cx, (id, source.members, source.length));
        let known = cx.kept.borrow().joined.get(&key).cloned();
        match known {
            Some(Some(index)) => return Some(index),
            Some(None) => {}
            None => {
                cx.heap.borrow_mut().lasting.size += 4;
                return cx.kept.borrow_mut().joined.insert(key, None).flatten();
            }
        }
        let (mut index, mut size) = (Positions::default(), 0);
        for (member, position) in cx.members(source).zip(0..).take_while(|_| cx.tick()) {
            self.variable(lookup.variable).set(member);
            let add = |hash| {
                size += 4;
                index.entry(hash).or_default().push(position)
            };
            cx.scoped(|| self.hashes(&lookup.key, lookup.by_value, add), |_| false);
        }
        let index = cx.may_keep(size).then(|| Rc::new(index));
        cx.kept.borrow_mut().joined.insert(key, index.clone());
        index
    }

    /// Visits the hash of a value, or of each of its members. Returns false if it should have members and has none.
    fn hashes(&self, side: &Side, by_value: bool, mut visit: impl FnMut(u64)) -> bool {
        let (cx, value) = (self.cx, self.value(&side.value));
        let visit = |it: Value| it.exists().then(|| visit(cx.key_hash(it, by_value.then_some(LEVELS)))).unwrap_or(());
        match side.many {
            true => cx.aggregate(value).map(|members| cx.members(members).for_each(visit)).is_some(),
            false => {
                [value].into_iter().for_each(visit);
                true
            }
        }
    }
}

impl Context<'_> {
    /// A hash that outlives the evaluation, and that equal values share: by instance, or by value to this many levels.
    fn key_hash(&self, value: Value, levels: Option<u32>) -> u64 {
        self.hash_with(value, 1, &|instance| match (levels, instance.0) {
            (None, Repr::Instance(index)) => index.into(),
            (None | Some(0), _) => 0,
            (Some(levels), _) => {
                let slots = self.shape(instance).into_iter().flat_map(|shape| &shape.slots);
                let hashes = slots.filter(|slot| !slot.derived && self.tick()).map(|slot| {
                    let value = self.get(instance, slot.origin);
                    // An aggregate may be far larger than any comparison would get through.
                    let length = self.aggregate(value).map(|it| it.length.into());
                    FxBuildHasher
                        .hash_one((slot.origin, length.unwrap_or_else(|| self.key_hash(value, Some(levels - 1)))))
                });
                hashes.fold(0, u64::wrapping_add)
            }
        })
    }
}
