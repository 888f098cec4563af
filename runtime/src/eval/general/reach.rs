//! Reachability. Each instance's successors are worked out once, and so is what can be gathered from it.
//!
//! Members come in the order in which the written recursion would first add them, since a rule may take the first.
//! Every function here gives none if it meets anything but stored instances, and the written code then runs.

use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Frame;
use crate::eval::Value;
use crate::eval::heap::{Aggregate, Members};
use crate::eval::value::Repr;
use crate::schema::AggregateKind;
use crate::schema::code::{Graph, Piece};

/// Up to this size, looking at each member of a set beats hashing.
const SMALL: usize = 16;

/// What one helper knows of its graph.
#[derive(Default)]
pub(super) struct Reached {
    /// Each instance's part of `edges`.
    successors: FxHashMap<u32, Range<u32>>,
    edges: Vec<u32>,
    /// For each instance, the lasting set that it and all it reaches give; none if a cycle is among them.
    gathered: FxHashMap<u32, Option<u32>>,
}

/// An instance whose successors are being gathered from.
struct Open {
    node: u32,
    /// Where its successors start among those of all open instances, and the next to look at.
    first: usize,
    at: usize,
}

fn instance(value: Value) -> Option<u32> {
    if let Repr::Instance(index) = value.0 { Some(index) } else { None }
}

/// Instances without repeats, in the order in which they came.
#[derive(Default)]
struct Distinct {
    in_order: Vec<u32>,
    hashed: FxHashSet<u32>,
}

impl Distinct {
    fn insert(&mut self, member: u32) -> bool {
        if self.in_order.len() >= SMALL && self.hashed.is_empty() {
            self.hashed.extend(&self.in_order);
        }
        let is_new = if self.hashed.is_empty() { !self.in_order.contains(&member) } else { self.hashed.insert(member) };
        self.in_order.extend(is_new.then_some(member));
        is_new
    }

    fn clear(&mut self) {
        self.in_order.clear();
        if !self.hashed.is_empty() {
            self.hashed = FxHashSet::default();
        }
    }
}

fn values(instances: &[u32]) -> Vec<Value> {
    instances.iter().map(|&index| Value(Repr::Instance(index))).collect()
}

impl Frame<'_, '_> {
    pub(super) fn walk(&self, id: u32, graph: &Graph, visited: Value, start_is_visited: bool) -> Option<Value> {
        let (start, mut seen) = (instance(self.value(&graph.start))?, Distinct::default());
        for member in self.cx.members(self.cx.aggregate(visited)?) {
            seen.insert(instance(member)?);
        }
        if start_is_visited {
            seen.insert(start);
        }
        let before = seen.in_order.len();
        self.with_reached(id, |reached| self.depth_first(reached, graph, start, &mut seen))?;
        Some(self.cx.collect(AggregateKind::Set, &values(&seen.in_order[before..])))
    }

    pub(super) fn gather(&self, id: u32, graph: &Graph, each: &[Piece], with_start: bool) -> Option<Value> {
        let start = instance(self.value(&graph.start))?;
        let known = self.cx.kept.borrow().reached.get(&id).and_then(|it| *it.gathered.get(&start)?);
        let set = match known.filter(|_| with_start) {
            Some(set) => set,
            None => match self.with_reached(id, |reached| self.shared(reached, graph, each, start, with_start))? {
                Some(set) => set,
                None => return self.with_reached(id, |reached| self.unshared(reached, graph, each, start, with_start)),
            },
        };
        let length = self.cx.heap.borrow().lasting.members[set as usize].len();
        Some(self.cx.aggregate_value(Aggregate::new(AggregateKind::Set, length, Members::Lasting(set))))
    }

    /// Lends out what a helper knows. Should its own pieces call it, it then starts from nothing.
    fn with_reached<T>(&self, id: u32, work: impl FnOnce(&mut Reached) -> Option<T>) -> Option<T> {
        let mut reached = std::mem::take(self.cx.kept.borrow_mut().reached.entry(id).or_default());
        let result = work(&mut reached);
        self.cx.kept.borrow_mut().reached.insert(id, reached);
        result
    }

    /// Adds what `pieces` give for one instance.
    fn pieces_of(&self, graph: &Graph, node: u32, pieces: &[Piece], out: &mut Vec<u32>) -> Option<()> {
        self.variable(graph.node).set(Value(Repr::Instance(node)));
        self.cx.scoped(|| self.pieces(pieces, out), |_| false).filter(|()| self.cx.tick())
    }

    fn pieces(&self, pieces: &[Piece], out: &mut Vec<u32>) -> Option<()> {
        let cx = self.cx;
        pieces.iter().try_for_each(|piece| match piece {
            Piece::One(value) => instance(self.value(value)).map(|it| out.push(it)),
            Piece::All(value) => match self.value(value) {
                one @ Value(Repr::Instance(_)) => instance(one).map(|it| out.push(it)),
                value => cx.members(cx.aggregate(value)?).try_for_each(|it| instance(it).map(|it| out.push(it))),
            },
            Piece::If(condition, inner) if self.condition(condition).is_true() => self.pieces(inner, out),
            Piece::If(..) => Some(()),
            Piece::Each(variable, source, inner) => match cx.aggregate(self.value(source)) {
                Some(Aggregate { kind: AggregateKind::Array, .. }) => None,
                Some(source) => cx.members(source).try_for_each(|member| {
                    self.variable(*variable).set(member);
                    self.pieces(inner, out)
                }),
                None => Some(()),
            },
        })
    }

    fn successors(&self, reached: &mut Reached, graph: &Graph, node: u32) -> Option<Range<u32>> {
        let place = match reached.successors.entry(node) {
            Entry::Occupied(known) => return Some(known.get().clone()),
            Entry::Vacant(place) => place,
        };
        let first = reached.edges.len();
        if self.pieces_of(graph, node, &graph.next, &mut reached.edges).is_none()
            || !self.cx.may_keep(1 + (reached.edges.len() - first) / 4)
        {
            reached.edges.truncate(first);
            return None;
        }
        Some(place.insert(first as u32..reached.edges.len() as u32).clone())
    }

    /// Adds to `seen` all that can be reached without passing any of it.
    fn depth_first(&self, reached: &mut Reached, graph: &Graph, start: u32, seen: &mut Distinct) -> Option<()> {
        let mut path = vec![self.successors(reached, graph, start)?];
        while let Some(rest) = path.last_mut() {
            self.cx.tick().then_some(())?;
            match rest.next().map(|edge| reached.edges[edge as usize]) {
                Some(next) if seen.insert(next) => path.push(self.successors(reached, graph, next)?),
                Some(_) => {}
                None => _ = path.pop(),
            }
        }
        Some(())
    }

    /// Gathers along a walk of its own, because on a cycle the order depends on where the walk starts.
    fn unshared(
        &self,
        reached: &mut Reached,
        graph: &Graph,
        each: &[Piece],
        start: u32,
        with_start: bool,
    ) -> Option<Value> {
        let (mut seen, mut found, mut set) = (Distinct::default(), Vec::new(), Distinct::default());
        seen.insert(start);
        self.depth_first(reached, graph, start, &mut seen)?;
        for &node in &seen.in_order[usize::from(!with_start)..] {
            self.pieces_of(graph, node, each, &mut found)?;
            found.drain(..).for_each(|member| _ = set.insert(member));
        }
        Some(self.cx.collect(AggregateKind::Set, &values(&set.in_order)))
    }

    /// The lasting set of what is gathered from `start`, each instance's made from those of its successors.
    /// It is none if a cycle can be reached.
    fn shared(
        &self,
        reached: &mut Reached,
        graph: &Graph,
        each: &[Piece],
        start: u32,
        with_start: bool,
    ) -> Option<Option<u32>> {
        let (mut path, mut successors) = (Vec::<Open>::new(), Vec::new());
        let (mut own, mut sets, mut members) = (Vec::new(), Distinct::default(), Distinct::default());
        let mut next = Some(start).filter(|start| !with_start || !reached.gathered.contains_key(start));
        // An open instance stands as one with a cycle: that is what it is if it is met again, and it is safe to leave so.
        loop {
            if let Some(node) = next.take() {
                path.push(Open { node, first: successors.len(), at: successors.len() });
                reached.gathered.entry(node).or_insert(None);
                self.pieces_of(graph, node, &graph.next, &mut successors)?;
            }
            let Some(open) = path.last_mut() else { return Some(reached.gathered[&start]) };
            if let Some(&successor) = successors.get(open.at) {
                open.at += 1;
                match reached.gathered.get(&successor) {
                    None => next = Some(successor),
                    Some(None) => return Some(None),
                    Some(Some(_)) => {}
                }
                continue;
            }
            let Open { node, first, .. } = path.pop()?;
            sets.clear();
            successors.drain(first..).filter_map(|it| reached.gathered[&it]).for_each(|set| _ = sets.insert(set));
            let leaves_out_start = path.is_empty() && !with_start;
            own.clear();
            if leaves_out_start {
                reached.gathered.remove(&node);
                return self.merged(&own, &sets.in_order, &mut members).map(Some);
            }
            self.pieces_of(graph, node, each, &mut own)?;
            reached.gathered.insert(node, Some(self.merged(&own, &sets.in_order, &mut members)?));
        }
    }

    /// The lasting set of `own` and then the members of `sets`. Most often that is the first of them as it is.
    fn merged(&self, own: &[u32], sets: &[u32], members: &mut Distinct) -> Option<u32> {
        let cx = self.cx;
        if let ([], &[only]) = (own, sets) {
            return cx.may_keep(1).then_some(only);
        }
        members.clear();
        own.iter().for_each(|&member| _ = members.insert(member));
        for &set in sets {
            let length = cx.heap.borrow().lasting.members[set as usize].len();
            cx.spend(length).then_some(())?;
            let heap = cx.heap.borrow();
            heap.lasting.members[set as usize]
                .iter()
                .filter_map(|&it| instance(it))
                .for_each(|it| _ = members.insert(it));
        }
        cx.may_keep(1).then_some(())?;
        let lasting = &mut cx.heap.borrow_mut().lasting;
        let is_same = |&set: &u32| own.is_empty() && lasting.members[set as usize].len() == members.in_order.len();
        sets.first().copied().filter(is_same).or_else(|| {
            lasting.keep(values(&members.in_order).into());
            Some(lasting.members.len() as u32 - 1)
        })
    }
}
