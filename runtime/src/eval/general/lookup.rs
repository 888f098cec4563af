//! Joins: the members of an aggregate that may match, through an index of their keys.

use std::hash::BuildHasher;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Frame;
use crate::eval::heap::{Aggregate, Members};
use crate::eval::value::Repr;
use crate::eval::{Context, Value};
use crate::schema::AggregateKind;
use crate::schema::code::{Lookup, Side};

/// Up to this size, testing each member beats an index.
const SMALL: u32 = 8;
/// How many levels of instances go into the hash of a value.
const LEVELS: u32 = 3;

/// The positions of the members that have a key with each hash.
pub(super) type Positions = Arc<FxHashMap<u64, Vec<u32>>>;

impl Frame<'_, '_> {
    /// What it reads and gives does not depend on what is kept, so neither does whether a rule meets a damaged value.
    pub(super) fn look_up(&self, id: u32, lookup: &Lookup) -> Value {
        let source = self.value(&lookup.source);
        let is_worth_it = |it: &Aggregate| it.length > SMALL && it.kind != AggregateKind::Array;
        self.cx.aggregate(source).filter(is_worth_it).and_then(|it| self.narrowed(id, lookup, it)).unwrap_or(source)
    }

    fn narrowed(&self, id: u32, lookup: &Lookup, source: Aggregate) -> Option<Value> {
        let (cx, mut probes, mut found) = (self.cx, Vec::new(), Vec::new());
        self.hashes(&lookup.probe, lookup.by_value, |hash| probes.push(hash))?;
        probes.sort_unstable();
        probes.dedup();
        if let Members::Stored { .. } | Members::Lasting(_) = source.members {
            let index = self.index(id, lookup, source)?;
            found.extend(probes.iter().filter_map(|hash| index.get(hash)).filter(|it| cx.spend(it.len())).flatten());
            found.sort_unstable();
        } else {
            self.keys(lookup, source, |hash, position| {
                found.extend(probes.binary_search(&hash).ok().and(Some(position)))
            });
        }
        found.dedup();
        let members: Vec<_> = found.iter().map(|&position| cx.member(&source, position)).collect();
        Some(cx.aggregate_value(Aggregate { low: source.low, high: source.high, ..cx.buffered(source.kind, &members) }))
    }

    fn index(&self, id: u32, lookup: &Lookup, source: Aggregate) -> Option<Positions> {
        let (cx, key) = (self.cx, (id, source.members, source.length));
        if let Some(index) = cx.kept.borrow().joined.get(&key) {
            return Some(index.clone());
        }
        let (mut index, mut size) = (FxHashMap::<_, Vec<_>>::default(), 0);
        self.keys(lookup, source, |hash, position| {
            size += 4;
            index.entry(hash).or_default().push(position);
        });
        let index = cx.may_keep(size).then(|| Arc::new(index))?;
        cx.kept.borrow_mut().joined.insert(key, index.clone());
        Some(index)
    }

    /// Visits the hash of each key of each member, with the member's position.
    fn keys(&self, lookup: &Lookup, source: Aggregate, mut visit: impl FnMut(u64, u32)) {
        for (member, position) in self.cx.members(source).zip(0..).take_while(|_| self.cx.tick()) {
            self.variable(lookup.variable).set(member);
            self.cx.scoped(|| self.hashes(&lookup.key, lookup.by_value, |hash| visit(hash, position)), |_| false);
        }
    }

    /// Visits the hash of a value, or of each of its members; none if it should be an aggregate and is not.
    fn hashes(&self, side: &Side, by_value: bool, visit: impl FnMut(u64)) -> Option<()> {
        let (cx, value) = (self.cx, self.value(&side.value));
        let members = if side.many { Some(cx.members(cx.aggregate(value)?)) } else { None };
        let values = members.into_iter().flatten().chain((!side.many).then_some(value)).filter(|it| it.exists());
        values.map(|it| cx.key_hash(it, by_value.then_some(LEVELS))).for_each(visit);
        Some(())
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
