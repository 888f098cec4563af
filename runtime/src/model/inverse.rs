//! Who refers to each instance, and through which attribute.

use std::collections::{BTreeSet, btree_set};
use std::ops::RangeInclusive;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::UntypedModel;
use super::ranks::Ranks;
use crate::parallel;
use crate::schema::{AttributeId, AttributeKind, EntityId, ShapeId};

const ROWS_PER_JOB: usize = 1 << 15;

/// An attribute's first declaration above a referring instance's index, so that entries sort by both.
type Entry = u64;

fn entry(attribute: AttributeId, source: u32) -> Entry {
    u64::from(attribute.0) << 32 | u64::from(source)
}

/// In most schemas few references are through an attribute that an INVERSE is for, and few programs ask for the
/// others. So those few are indexed when the model is read, and all of them when they are first needed.
#[derive(Clone, Default)]
pub(crate) struct InverseIndex {
    /// For each attribute, whether an INVERSE is for it.
    has_inverse: Vec<bool>,
    declared: Index,
    all: OnceLock<Index>,
}

impl InverseIndex {
    pub fn new(model: &UntypedModel) -> Self {
        let attributes = &model.tables().attributes;
        let mut has_inverse = vec![false; attributes.len()];
        for attribute in attributes {
            if let AttributeKind::Inverse(_, role) = attribute.kind {
                has_inverse[role.0 as usize] = true;
            }
        }
        let is_declared = |attribute: AttributeId| has_inverse.get(attribute.0 as usize) == Some(&true);
        let sources = model.shapes_where(|shape| shape.slots.iter().any(|slot| is_declared(slot.origin)));
        let declared = Index::new(model, |shape| sources.has(shape), is_declared);
        Self { has_inverse, declared, all: OnceLock::new() }
    }

    #[inline]
    fn is_declared(&self, attribute: AttributeId) -> bool {
        self.has_inverse.get(attribute.0 as usize) == Some(&true)
    }

    /// The references to `target` through the attributes that an INVERSE is for, as [`UntypedModel::uses`] gives them.
    #[inline]
    pub fn declared(&self, target: u32) -> impl Iterator<Item = (AttributeId, u32)> {
        self.declared.all(target)
    }

    /// False only if [`declared`](Self::declared) gives nothing.
    #[inline]
    pub fn may_have_declared(&self, target: u32) -> bool {
        !self.declared.edited.is_empty() || self.declared.targets.rank(target.into()).is_some()
    }

    /// Sets the number of references that `source` has to `target` in `attribute`.
    pub fn set(&mut self, source: u32, attribute: AttributeId, target: u32, count: u32) {
        self.change(source, attribute, target, |_| count);
    }

    /// Changes that number, at a cost that follows the change.
    pub fn change(&mut self, source: u32, attribute: AttributeId, target: u32, count: impl Fn(u32) -> u32) {
        let declared = self.is_declared(attribute).then_some(&mut self.declared);
        for index in declared.into_iter().chain(self.all.get_mut()) {
            index.change(entry(attribute, source), target, &count);
        }
    }
}

#[derive(Clone, Default)]
struct Index {
    /// The instances that have entries.
    targets: Ranks,
    /// Where the entries of each of them start, and last where they all end.
    starts: Vec<u32>,
    /// One for each reference, sorted within each target.
    entries: Vec<Entry>,
    /// The targets that edits have touched. The number tells repeated references apart.
    edited: FxHashMap<u32, BTreeSet<(Entry, u32)>>,
}

impl Index {
    fn new(
        model: &UntypedModel,
        is_source: impl Fn(ShapeId) -> bool + Sync,
        wanted: impl Fn(AttributeId) -> bool + Copy + Sync,
    ) -> Self {
        // Finding the references touches the whole model, so it is done once, and on all threads.
        let rows = &model.records.rows;
        let found = parallel::share(model.threads, rows.chunks(ROWS_PER_JOB).enumerate(), |jobs| {
            let mut found = Vec::new();
            for (job, rows) in jobs {
                for (_, source) in rows.iter().zip((job * ROWS_PER_JOB) as u32..).filter(|it| is_source(it.0.shape)) {
                    let note = |attribute, target| found.push((target, attribute, source));
                    model.for_each_reference_in(source, wanted, note);
                }
            }
            found
        });
        let all = || found.iter().flatten();
        let targets = Ranks::of(all().map(|&(target, ..)| target), rows.len());
        let rank = |target: u32| targets.rank(target.into()).unwrap_or_default() as usize;
        // Each start counts its target's entries, moves past them, and comes back as they are put in place.
        let (mut starts, mut total) = (vec![0u32; targets.len() + 1], 0);
        all().for_each(|&(target, ..)| starts[rank(target)] += 1);
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut entries = vec![0; total as usize];
        crate::part21::prefer_huge_pages(&mut entries);
        for &(target, attribute, source) in all().rev() {
            let start = &mut starts[rank(target)];
            *start -= 1;
            entries[*start as usize] = entry(attribute, source);
        }
        let mut index = Self { targets, starts, entries, edited: FxHashMap::default() };
        for bounds in index.starts.windows(2).filter(|bounds| bounds[1] - bounds[0] > 1) {
            index.entries[bounds[0] as usize..bounds[1] as usize].sort_unstable();
        }
        index
    }

    #[inline]
    fn as_read(&self, target: u32) -> &[Entry] {
        match self.targets.rank(target.into()) {
            Some(rank) => &self.entries[self.starts[rank as usize] as usize..self.starts[rank as usize + 1] as usize],
            None => &[],
        }
    }

    #[inline]
    fn references(&self, target: u32, wanted: RangeInclusive<Entry>) -> References<'_> {
        if let Some(entries) = self.edited.get(&target) {
            return References::Edited(entries.range((*wanted.start(), 0)..=(*wanted.end(), u32::MAX)));
        }
        let entries = self.as_read(target);
        let entries = &entries[entries.partition_point(|entry| entry < wanted.start())..];
        References::AsRead(entries[..entries.partition_point(|entry| entry <= wanted.end())].iter())
    }

    #[inline(always)]
    fn all(&self, target: u32) -> impl Iterator<Item = (AttributeId, u32)> {
        let references = match self.edited.get(&target) {
            Some(entries) => References::Edited(entries.range(..)),
            None => References::AsRead(self.as_read(target).iter()),
        };
        references.map(|entry| (AttributeId((entry >> 32) as u32), entry as u32))
    }

    fn change(&mut self, entry: Entry, target: u32, count: impl Fn(u32) -> u32) {
        if !self.edited.contains_key(&target) {
            let repeats = self.as_read(target).chunk_by(|a, b| a == b).flat_map(|run| run.iter().copied().zip(0..));
            self.edited.insert(target, repeats.collect());
        }
        let entries = self.edited.entry(target).or_default();
        let old = entries.range((entry, 0)..=(entry, u32::MAX)).next_back().map_or(0, |&(_, repeat)| repeat + 1);
        let new = count(old);
        (new..old).for_each(|repeat| _ = entries.remove(&(entry, repeat)));
        entries.extend((old..new).map(|repeat| (entry, repeat)));
    }
}

#[derive(Clone)]
enum References<'m> {
    AsRead(std::slice::Iter<'m, Entry>),
    Edited(btree_set::Range<'m, (Entry, u32)>),
}

impl Iterator for References<'_> {
    type Item = Entry;

    #[inline]
    fn next(&mut self) -> Option<Entry> {
        match self {
            Self::AsRead(entries) => entries.next().copied(),
            Self::Edited(entries) => entries.next().map(|&(entry, _)| entry),
        }
    }
}

/// The instances of one entity that refer to one instance through one attribute, in file order.
#[derive(Clone)]
pub(crate) struct Referrers<'m> {
    pub model: &'m UntypedModel,
    references: References<'m>,
    entity: EntityId,
    attribute: AttributeId,
    /// Whether an instance that refers twice is given twice, as in a BAG.
    repeats: bool,
    previous: Option<u32>,
}

impl Referrers<'_> {
    pub fn entity(&self) -> EntityId {
        self.entity
    }

    /// `Entity.Attribute`
    pub fn role(&self) -> String {
        format!("{}.{}", self.model.tables()[self.entity].name, self.model.tables()[self.attribute].name)
    }
}

impl Iterator for Referrers<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        self.references.by_ref().map(|entry| entry as u32).find(|&source| {
            (self.repeats || self.previous.replace(source) != Some(source))
                && self.model.shape_of(source).is(self.entity)
        })
    }
}

impl UntypedModel {
    /// Every reference to `target`: the attribute's first declaration, and the instance that holds it.
    #[inline]
    pub(crate) fn uses(&self, target: u32) -> impl Iterator<Item = (AttributeId, u32)> {
        self.full_index().all(target)
    }

    /// The instances that hold a reference to `target` in this attribute.
    pub(super) fn uses_through(&self, target: u32, attribute: AttributeId) -> impl Iterator<Item = u32> {
        self.full_index().references(target, entry(attribute, 0)..=entry(attribute, u32::MAX)).map(|it| it as u32)
    }

    #[inline]
    fn full_index(&self) -> &Index {
        self.inverse.all.get_or_init(|| Index::new(self, |_| true, |_| true))
    }

    #[inline]
    pub(crate) fn referrers(
        &self,
        target: u32,
        entity: EntityId,
        attribute: AttributeId,
        repeats: bool,
    ) -> Referrers<'_> {
        let index = if self.inverse.is_declared(attribute) { &self.inverse.declared } else { self.full_index() };
        let references = index.references(target, entry(attribute, 0)..=entry(attribute, u32::MAX));
        Referrers { model: self, references, entity, attribute, repeats, previous: None }
    }

    /// The value of an inverse attribute; none if it is not one, or its entity is not declared.
    #[inline]
    pub(crate) fn inverse_attribute(&self, target: u32, inverse: AttributeId) -> Option<Referrers<'_>> {
        use crate::schema::{AggregateKind::Bag, AttributeKind, TypeKind};

        let (tables, inverse) = (self.tables(), &self.tables()[inverse]);
        let AttributeKind::Inverse(entity, attribute) = inverse.kind else { return None };
        let repeats = matches!(tables[inverse.ty].kind, TypeKind::Aggregate(aggregate) if aggregate.kind == Bag);
        Some(self.referrers(target, entity, attribute, repeats))
    }

    /// A record that could not be read, and seems to refer to `target`: an `entity`, or of any entity.
    #[inline]
    pub(crate) fn unreadable_user(&self, target: u32, entity: Option<EntityId>) -> Option<u32> {
        let mentions = self.names.has_mentions().then(|| self.names.mentions(self.name_of(target)))?;
        mentions.iter().copied().find(|&record| self.is_unreadable(record, entity))
    }

    /// The records that were broken when read. Some may have been replaced since.
    pub(crate) fn broken_records(&self) -> &[u32] {
        &self.names.broken
    }

    /// Whether a record could not be read, and seems to be an `entity`, or of any entity.
    pub(crate) fn is_unreadable(&self, record: u32, entity: Option<EntityId>) -> bool {
        let is = |keyword: &str, entity| {
            self.tables().entity_named(keyword).is_some_and(|it| self.tables()[it].lineage.contains(&entity))
        };
        self.row(record).1.shape == ShapeId::BROKEN
            && entity.is_none_or(|entity| self.at(record).entity_name().split('+').any(|keyword| is(keyword, entity)))
    }

    /// Calls `visit` with the attribute and the target of each reference that `source` holds.
    #[inline]
    pub(super) fn for_each_reference(&self, source: u32, visit: impl FnMut(AttributeId, u32)) {
        self.for_each_reference_in(source, |_| true, visit);
    }

    #[inline]
    fn for_each_reference_in(
        &self,
        source: u32,
        wanted: impl Fn(AttributeId) -> bool,
        mut visit: impl FnMut(AttributeId, u32),
    ) {
        let row = self.records.rows[source as usize];
        let slots = &self.shape(row.shape).slots;
        for (position, cell) in self.segment.cells(row.positions()).enumerate() {
            let attribute = slots.get(position).map_or(AttributeId::UNKNOWN, |slot| slot.origin);
            if wanted(attribute) {
                cell.for_each_reference(&mut |target| visit(attribute, target));
            }
        }
    }
}
