//! Where strings, aggregates and constructed instances live during an evaluation.
//!
//! The heap is a set of stacks. Each call and each turn of a QUERY is a scope, whose allocations are popped when it
//! ends unless its result is among them. Values never change once made. Appending and assigning still work in
//! place, so loops that build aggregates stay linear: see [`Buffer`] and [`Patch`].

use rustc_hash::FxHashMap;

use super::Value;
use super::sets::Index;
use super::value::Extent;
use crate::schema::{AggregateKind, AttributeId, EntityId, ItemId, ShapeId, TypeId};

#[derive(Default)]
pub(super) struct Heap {
    pub text: String,
    pub values: Vec<Value>,
    pub aggregates: Vec<Aggregate>,
    pub buffers: Vec<Buffer>,
    pub patches: Vec<Patch>,
    pub entities: Vec<Constructed>,
    /// The schema's constants that have been evaluated, so that an instance among them keeps its identity.
    pub constants: Vec<(u32, Value)>,
    /// Where the innermost scope starts. What lies below it must not be made to point above it.
    floor: Mark,
    pub lasting: Lasting,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Mark {
    text: u32,
    values: u32,
    aggregates: u32,
    buffers: u32,
    patches: u32,
    entities: u32,
    constants: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Aggregate {
    pub kind: AggregateKind,
    /// The declared bounds, which for an ARRAY are its indices.
    pub low: Option<i64>,
    pub high: Option<i64>,
    pub length: u32,
    pub members: Members,
}

impl Aggregate {
    #[inline]
    pub fn new(kind: AggregateKind, length: usize, members: Members) -> Self {
        Self { kind, low: None, high: None, length: length as u32, members }
    }

    #[inline]
    pub fn first_index(&self) -> i64 {
        if self.kind == AggregateKind::Array { self.low.unwrap_or(1) } else { 1 }
    }

    /// The position, from 0, that an index stands for. It may lie beyond the end.
    #[inline]
    pub fn position(&self, index: Value) -> Option<u32> {
        u32::try_from(index.as_integer()?.checked_sub(self.first_index())?).ok()
    }

    pub fn is_unordered(&self) -> bool {
        matches!(self.kind, AggregateKind::Set | AggregateKind::Bag)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Members {
    /// Consecutive cells of the model's tape, of this type.
    Stored {
        first: u32,
        ty: TypeId,
    },
    /// The first values of a buffer.
    Buffer(u32),
    Patched(u32),
    /// One of [`Lasting::members`].
    Lasting(u32),
}

/// Room in [`Heap::values`]. Several aggregates may share it, each seeing as many values as its length,
/// and the one that sees them all may append.
pub(super) struct Buffer {
    pub start: u32,
    pub used: u32,
    capacity: u32,
    /// The one aggregate that uses it, if it is known to be the only one, which may then assign in place.
    sole_user: Option<u32>,
    pub index: Option<Box<Index>>,
}

/// What an aggregate becomes when it is assigned to in place: the new aggregate, but for one member.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub newer: u32,
    pub position: u32,
    pub value: Value,
    /// How many patches have been followed from this one.
    pub followed: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Constructed {
    pub shape: ShapeId,
    /// Where its slots start in [`Heap::values`].
    pub first: u32,
}

/// A target, the attribute that refers to it, and whether repeated references count.
pub(super) type UsersOf = (u32, AttributeId, bool);

/// What is worth keeping from one evaluation to the next, because it depends on the model alone.
#[derive(Default)]
pub(super) struct Lasting {
    pub members: Vec<Box<[Value]>>,
    /// Large inverse attributes by their target, and populations.
    pub instances: FxHashMap<(Option<UsersOf>, EntityId), Members>,
    pub indices: FxHashMap<Members, Option<Box<Index>>>,
    /// TYPEOF of the instances of each shape.
    pub type_names: FxHashMap<ShapeId, Aggregate>,
    /// Items that a file gives for types whose items the schema does not know.
    pub foreign_items: FxHashMap<Box<[u8]>, ItemId>,
    /// About how many values all this, and the results that calls remember, amount to.
    pub size: usize,
}

impl Lasting {
    pub fn keep(&mut self, members: Box<[Value]>) -> Members {
        self.size += members.len() + 1;
        self.members.push(members);
        Members::Lasting(self.members.len() as u32 - 1)
    }

    #[inline]
    pub fn is_too_large(&self) -> bool {
        self.size > 1 << 24
    }
}

impl Heap {
    #[inline]
    fn mark(&self) -> Mark {
        Mark {
            text: self.text.len() as u32,
            values: self.values.len() as u32,
            aggregates: self.aggregates.len() as u32,
            buffers: self.buffers.len() as u32,
            patches: self.patches.len() as u32,
            entities: self.entities.len() as u32,
            constants: self.constants.len() as u32,
        }
    }

    /// Returns the outer scope's start.
    #[inline]
    pub fn open_scope(&mut self) -> Mark {
        let mark = self.mark();
        std::mem::replace(&mut self.floor, mark)
    }

    #[inline]
    pub fn close_scope(&mut self, outer: Mark, keep: bool) {
        let mark = std::mem::replace(&mut self.floor, outer);
        if !keep && mark != self.mark() {
            self.release(mark);
        }
    }

    #[inline]
    pub fn clear(&mut self) {
        self.close_scope(Mark::default(), false);
    }

    fn release(&mut self, mark: Mark) {
        self.text.truncate(mark.text as usize);
        self.values.truncate(mark.values as usize);
        self.aggregates.truncate(mark.aggregates as usize);
        self.buffers.truncate(mark.buffers as usize);
        self.patches.truncate(mark.patches as usize);
        self.entities.truncate(mark.entities as usize);
        self.constants.truncate(mark.constants as usize);
    }

    pub fn bytes(&self) -> usize {
        let aggregates = size_of_val(&*self.aggregates) + size_of_val(&*self.buffers) + size_of_val(&*self.patches);
        self.text.len() + size_of_val(&*self.values) + aggregates + size_of_val(&*self.entities)
    }

    #[inline]
    pub fn add_text(&mut self, text: &str) -> Extent {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        Extent { start, end: self.text.len() as u32 }
    }

    #[inline]
    pub fn add_buffer(&mut self, values: &[Value]) -> Members {
        self.values.extend_from_slice(values);
        self.buffer_from(self.values.len() - values.len())
    }

    /// Makes a buffer of the values from `start` on.
    #[inline]
    pub fn buffer_from(&mut self, start: usize) -> Members {
        let (start, used) = (start as u32, (self.values.len() - start) as u32);
        self.buffers.push(Buffer { start, used, capacity: used, sole_user: None, index: None });
        Members::Buffer(self.buffers.len() as u32 - 1)
    }

    #[inline]
    pub fn add_aggregate(&mut self, aggregate: Aggregate) -> u32 {
        if let Members::Buffer(buffer) = aggregate.members {
            self.buffers[buffer as usize].sole_user = None;
        }
        self.aggregates.push(aggregate);
        self.aggregates.len() as u32 - 1
    }

    /// Adds an aggregate whose buffer is new, so that it may be assigned to in place.
    pub fn add_sole_user(&mut self, aggregate: Aggregate) -> u32 {
        let id = self.add_aggregate(aggregate);
        if let Members::Buffer(buffer) = aggregate.members {
            self.buffers[buffer as usize].sole_user = Some(id);
        }
        id
    }

    /// Appends a member in place, if that is possible.
    pub fn try_append(&mut self, aggregate: &mut Aggregate, value: Value) -> bool {
        let Members::Buffer(id) = aggregate.members else { return false };
        let buffer = &mut self.buffers[id as usize];
        if id < self.floor.buffers || buffer.used != aggregate.length {
            return false;
        }
        if buffer.used == buffer.capacity {
            let (old, start) = (buffer.start as usize, self.values.len());
            (buffer.start, buffer.capacity) = (start as u32, (2 * buffer.used).max(4));
            self.values.extend_from_within(old..old + buffer.used as usize);
            self.values.resize(start + buffer.capacity as usize, Value::INDETERMINATE);
        }
        self.values[(buffer.start + buffer.used) as usize] = value;
        buffer.used += 1;
        aggregate.length += 1;
        true
    }

    /// Counts the patches that a read followed. Once they outnumber the members, the old aggregate gets a
    /// buffer of its own, so that reading all of it while the new one changes stays linear.
    pub fn count_followed(&mut self, id: u32, count: u32) {
        let first = &mut self.patches[id as usize];
        first.followed = first.followed.saturating_add(count);
        let mut newest = self.aggregates[first.newer as usize];
        if first.followed <= newest.length || id < self.floor.patches {
            return;
        }
        let mut later = Vec::new();
        while let Members::Patched(next) = newest.members {
            later.push(self.patches[next as usize]);
            newest = self.aggregates[self.patches[next as usize].newer as usize];
        }
        let Members::Buffer(buffer) = newest.members else { return };
        let (old, start) = (self.buffers[buffer as usize].start as usize, self.values.len());
        self.values.extend_from_within(old..old + newest.length as usize);
        for patch in later.iter().rev() {
            self.values[start + patch.position as usize] = patch.value;
        }
        let members = self.buffer_from(start);
        let newer = self.add_aggregate(Aggregate { members, ..newest });
        self.patches[id as usize] = Patch { newer, followed: 0, ..self.patches[id as usize] };
    }

    /// Assigns a member in place, if that is possible, and returns the new aggregate.
    pub fn try_assign(&mut self, id: u32, position: u32, value: Value) -> Option<u32> {
        let aggregate = self.aggregates[id as usize];
        let Members::Buffer(buffer_id) = aggregate.members else { return None };
        let buffer = &mut self.buffers[buffer_id as usize];
        if buffer_id < self.floor.buffers || buffer.sole_user != Some(id) {
            return None;
        }
        buffer.index = None;
        let old = std::mem::replace(&mut self.values[(buffer.start + position) as usize], value);
        let newer = self.add_sole_user(aggregate);
        self.patches.push(Patch { newer, position, value: old, followed: 0 });
        self.aggregates[id as usize].members = Members::Patched(self.patches.len() as u32 - 1);
        Some(newer)
    }
}
