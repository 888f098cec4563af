//! Membership, union, intersection and difference, by instance equality. Large aggregates are hashed.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use super::heap::{Aggregate, Members};
use super::value::Repr;
use super::{Context, Value};
use crate::Logical;
use crate::part21::{Cell, Token};
use crate::schema::AggregateKind::{self, Any, Bag, Set};
use crate::schema::{TypeId, TypeKind};

/// Up to this size, looking at each member beats hashing.
const SMALL: u32 = 12;
/// The same, for members that can be compared in place.
const SCANNED: u32 = 64;
/// How many levels of nested aggregates go into a hash.
const HASHED_LEVELS: u32 = 3;

/// The positions of an aggregate's members, by hash.
#[derive(Default)]
pub(super) struct Index {
    /// The first and the last position that has each hash.
    ends: FxHashMap<u64, (u32, u32)>,
    /// For each position, the next that has the same hash, or 0.
    next: Vec<u32>,
    first_indeterminate: Option<u32>,
}

impl Index {
    fn push(&mut self, hash: u64) {
        let position = self.next.len() as u32;
        let (_, last) = self.ends.entry(hash).or_insert((position, position));
        self.next.push(0);
        if *last != position {
            self.next[std::mem::replace(last, position) as usize] = position;
        }
    }

    fn positions(&self, hash: u64) -> impl Iterator<Item = u32> {
        let first = self.ends.get(&hash).map(|&(first, _)| first);
        std::iter::successors(first, |&position| Some(self.next[position as usize]).filter(|&next| next != 0))
    }
}

/// Members that can each be taken once.
pub(super) struct Pool {
    by_hash: FxHashMap<u64, Vec<Value>>,
    few: Vec<Value>,
}

impl Context<'_> {
    /// A hash that instance-equal values share.
    pub(crate) fn hash(&self, value: Value) -> u64 {
        self.hash_with(value, HASHED_LEVELS, &|instance| match instance.0 {
            Repr::Instance(index) | Repr::Constructed(index) => index.into(),
            _ => 0,
        })
    }

    pub(super) fn hash_with(&self, value: Value, levels: u32, of_instance: &dyn Fn(Value) -> u64) -> u64 {
        let mut hasher = FxHasher::default();
        match value.0 {
            Repr::Indeterminate => {}
            Repr::Logical(_, value) => value.hash(&mut hasher),
            // Adding zero turns -0.0 into 0.0, which it equals.
            Repr::Integer(..) | Repr::Real(..) => {
                value.as_real().map(|it| (it + 0.0).to_bits().swap_bytes()).hash(&mut hasher)
            }
            Repr::Item(_, item) => item.hash(&mut hasher),
            Repr::Instance(_) | Repr::Constructed(_) => of_instance(value).hash(&mut hasher),
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) | Repr::Binary(..) => {
                // Type names match in any case. Strings that differ only in case then collide, which is rare.
                let heap = self.heap.borrow();
                let (words, rest) = self.text(&heap, value).unwrap_or_default().as_chunks();
                words
                    .iter()
                    .for_each(|&word| hasher.write_u64(u64::from_le_bytes(word) | u64::from_le_bytes([0x20; 8])));
                hasher.write_u64(rest.iter().fold(0, |word, byte| word << 8 | u64::from(byte | 0x20)));
            }
            Repr::StoredAggregate(..) | Repr::Aggregate(..) => {
                let members = self.aggregate(value).filter(|_| levels > 0).into_iter().flat_map(|it| self.members(it));
                let mixed = members
                    .map(|member| self.hash_with(member, levels - 1, of_instance))
                    .map(|it| it.wrapping_mul(it | 1));
                mixed.fold(0, u64::wrapping_add).hash(&mut hasher);
            }
        }
        hasher.finish()
    }

    /// `member IN aggregate`
    pub fn is_in(&self, member: Value, aggregate: Value) -> Logical {
        match self.aggregate(aggregate) {
            Some(aggregate) if member.exists() => self.contains(aggregate, member),
            _ => Logical::Unknown,
        }
    }

    fn contains(&self, aggregate: Aggregate, wanted: Value) -> Logical {
        if let Some(found) = self.scan(aggregate, wanted, SCANNED) {
            return found.into();
        }
        if aggregate.length <= SMALL || matches!(aggregate.members, Members::Patched(_)) {
            return any(self.members(aggregate).map(|member| self.same(wanted, member)));
        }
        self.contains_by_index(aggregate, wanted)
    }

    /// The answer for a buffer of plain strings or of stored instances, as most sets are, that is no longer than `most`.
    #[inline]
    pub(super) fn scan(&self, aggregate: Aggregate, wanted: Value, most: u32) -> Option<bool> {
        let (Members::Buffer(id), true) = (aggregate.members, aggregate.length <= most) else { return None };
        self.spend(aggregate.length.min(SMALL) as usize);
        let heap = self.heap.borrow();
        let members = &heap.values[heap.buffers[id as usize].start as usize..][..aggregate.length as usize];
        let plain = |value: Value| match value.0 {
            Repr::StoredString(_, word) => Some(word.bytes(&self.model.segment.text)),
            Repr::String(_, extent) => Some(&heap.text.as_bytes()[extent.start as usize..extent.end as usize]),
            _ => None,
        };
        match wanted.0 {
            Repr::Instance(wanted) => members.iter().try_fold(false, |found, member| match member.0 {
                Repr::Instance(index) => Some(found | (index == wanted)),
                _ => None,
            }),
            _ => {
                let wanted = plain(wanted).filter(|_| wanted.tag().selected_type().is_none())?;
                // Names that are as long mostly differ in their last letter, which spares a call.
                let is_wanted =
                    |text: &[u8]| text.len() == wanted.len() && text.last() == wanted.last() && text == wanted;
                members.iter().try_fold(false, |found, &member| match member.0 {
                    Repr::StoredString(_, word) if word.length() != wanted.len() && wanted.len() < 1 << 16 => {
                        Some(found)
                    }
                    _ => Some(found | is_wanted(plain(member)?)),
                })
            }
        }
    }

    #[inline(never)]
    fn contains_by_index(&self, aggregate: Aggregate, wanted: Value) -> Logical {
        let mut index = self.index_of(aggregate.members, Option::take).unwrap_or_default();
        let indexed = index.next.len() as u32;
        index.ends.reserve(aggregate.length.saturating_sub(indexed) as usize);
        for position in (indexed..aggregate.length).take_while(|_| self.tick()) {
            let member = self.member(&aggregate, position);
            index.push(self.hash(member));
            index.first_indeterminate = index.first_indeterminate.or((!member.exists()).then_some(position));
        }
        let candidates =
            index.positions(self.hash(wanted)).take_while(|&position| position < aggregate.length && self.tick());
        let found = any(candidates.map(|position| self.same(wanted, self.member(&aggregate, position))));
        let in_doubt = index.first_indeterminate.is_some_and(|position| position < aggregate.length);
        // A member that stopped the evaluation must do so again next time.
        if self.spend(0) {
            self.index_of(aggregate.members, |place| place.replace(index));
        }
        found.max(if in_doubt { Logical::Unknown } else { Logical::False })
    }

    /// Gives `change` the place where the index of these members is kept.
    fn index_of(
        &self,
        members: Members,
        change: impl FnOnce(&mut Option<Box<Index>>) -> Option<Box<Index>>,
    ) -> Option<Box<Index>> {
        let mut heap = self.heap.borrow_mut();
        if let Members::Buffer(id) = members {
            return change(&mut heap.buffers[id as usize].index);
        }
        change(heap.lasting.indices.entry(members).or_default())
    }

    pub(super) fn add_to(&self, aggregate: &mut Aggregate, member: Value) {
        if aggregate.kind != Set || !self.contains(*aggregate, member).is_true() {
            self.push(aggregate, member);
        }
    }

    /// `set + member`, for a short SET of plain strings or of stored instances, as a loop builds one. Going round
    /// `union` makes the interpreter's validation of a building about 3% faster.
    #[inline]
    pub(super) fn with_plain_member(&self, set: Value, member: Value) -> Option<Value> {
        let Repr::Aggregate(_, id) = set.0 else { return None };
        let mut set = Some(self.heap.borrow().aggregates[id as usize]).filter(|it| it.kind == Set)?;
        if !self.scan(set, member, SCANNED)? {
            self.push(&mut set, member);
        }
        Some(self.aggregate_value(Aggregate { low: None, high: None, ..set }))
    }

    /// The members without repeats, as a SET.
    pub(super) fn distinct(&self, aggregate: Aggregate) -> Aggregate {
        if aggregate.length < 2 {
            return Aggregate { kind: Set, ..aggregate };
        }
        let mut set = self.buffered(Set, &[]);
        self.members(aggregate).for_each(|member| self.add_to(&mut set, member));
        set
    }

    /// The first member of a stored aggregate that is instance-equal to an earlier one, and its position.
    /// Members that cannot be read are passed over, since they have findings of their own.
    pub(crate) fn first_repeat(&self, cell: Cell<'_>, ty: TypeId, owner: Value) -> Option<(usize, String)> {
        let (Token::List(cells), TypeKind::Aggregate(ty)) = (cell.token(), &self.tables[ty].kind) else {
            return None;
        };
        let mut seen = self.buffered(Bag, &[]);
        cell.segment.cells(cells).enumerate().find_map(|(position, cell)| {
            let member = self.without_stopping(|| self.load_in(cell, ty.member, owner));
            if !member.exists() {
                return None;
            }
            let repeats = self.without_stopping(|| self.contains(seen, member)).is_true();
            self.without_stopping(|| self.push(&mut seen, member));
            repeats.then(|| (position, self.model.show(cell)))
        })
    }

    /// An operand as an aggregate, of one member if it is none.
    fn operand(&self, value: Value) -> Aggregate {
        self.aggregate(value).unwrap_or_else(|| self.buffered(Any, &[value]))
    }

    /// `left + right`, where at least one is an aggregate and neither is `?`.
    pub(super) fn union(&self, left: Value, right: Value) -> Value {
        let mut result = self.operand(left);
        match self.aggregate(right) {
            None => self.add_to(&mut result, right),
            Some(right) => {
                if result.kind == Any {
                    result = if right.kind == Set {
                        self.distinct(result)
                    } else {
                        Aggregate { kind: right.kind, ..result }
                    };
                }
                self.members(right).for_each(|member| self.add_to(&mut result, member));
            }
        }
        let kind = if result.kind == AggregateKind::Array { AggregateKind::List } else { result.kind };
        self.aggregate_value(Aggregate { kind, low: None, high: None, ..result })
    }

    /// `left * right`, of aggregates.
    pub(super) fn intersection(&self, left: Aggregate, right: Aggregate) -> Value {
        if left.kind != Set && right.kind != Set {
            let mut pool = self.pool(right);
            let common: Vec<_> = self.members(left).filter(|&member| self.take(&mut pool, member)).collect();
            return self.collect(if left.kind == Any && right.kind == Any { Any } else { Bag }, &common);
        }
        // The larger is looked up and the smaller walked, so that a small set against a large one costs little.
        let (walked, searched) = if left.length > right.length.max(SMALL) { (right, left) } else { (left, right) };
        let mut common = self.buffered(Set, &[]);
        for member in
            self.members(walked).filter(|&member| member.exists() && self.contains(searched, member).is_true())
        {
            self.add_to(&mut common, member);
        }
        self.aggregate_value(common)
    }

    /// `left - right`, where `right` is a member or an aggregate. From a BAG, each takes one occurrence away.
    pub(super) fn difference(&self, left: Aggregate, right: Value) -> Value {
        let right = self.operand(right);
        let rest: Vec<_> = if left.kind == Set {
            self.members(left).filter(|&member| !self.contains(right, member).is_true()).collect()
        } else {
            let mut pool = self.pool(right);
            self.members(left).filter(|&member| !self.take(&mut pool, member)).collect()
        };
        self.collect(left.kind, &rest)
    }

    /// `part <= whole`, of aggregates.
    pub(super) fn subset(&self, part: Aggregate, whole: Aggregate) -> Logical {
        if part.kind == Set {
            return all(self.members(part).map(|member| self.contains(whole, member)));
        }
        let mut pool = self.pool(whole);
        let unmatched = self.members(part).filter(|&member| !self.take(&mut pool, member));
        all(unmatched.map(|member| if member.exists() { Logical::False } else { Logical::Unknown }))
    }

    pub(super) fn pool(&self, aggregate: Aggregate) -> Pool {
        let mut pool = Pool { by_hash: FxHashMap::default(), few: Vec::new() };
        for member in self.members(aggregate) {
            if aggregate.length > SMALL { pool.by_hash.entry(self.hash(member)).or_default() } else { &mut pool.few }
                .push(member);
        }
        pool
    }

    /// Takes from the pool a member that is instance-equal to `wanted`, if there is one.
    pub(super) fn take(&self, pool: &mut Pool, wanted: Value) -> bool {
        let candidates =
            if pool.by_hash.is_empty() { Some(&mut pool.few) } else { pool.by_hash.get_mut(&self.hash(wanted)) };
        let Some(candidates) = candidates else { return false };
        let position = candidates.iter().rposition(|&candidate| self.tick() && self.same(candidate, wanted).is_true());
        position.map(|position| candidates.remove(position)).is_some()
    }
}

impl Pool {
    pub fn rest(self) -> Vec<Value> {
        self.by_hash.into_values().flatten().chain(self.few).collect()
    }
}

/// The OR of the values, which stops at the first TRUE.
#[inline]
pub(super) fn any(values: impl Iterator<Item = Logical>) -> Logical {
    !all(values.map(|value| !value))
}

/// The AND of the values, which stops at the first FALSE.
#[inline]
pub(super) fn all(mut values: impl Iterator<Item = Logical>) -> Logical {
    let so_far = |result: Logical, value: Logical| Some(result.min(value)).filter(|&result| result != Logical::False);
    values.try_fold(Logical::True, so_far).unwrap_or(Logical::False)
}
