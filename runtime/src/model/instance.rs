//! Untyped access to one instance.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashSet;

use super::{Field, Read};
use crate::part21::keyword_of_record;
use crate::schema::{AttributeId, Shape};
use crate::{Error, ErrorKind, Key, Result, UntypedKey, UntypedModel, Value};

/// A handle to an instance of any entity. Every generated entity type derefs to one. It prints as `#12`,
/// with `{:#}` as its record, and with `{:#?}` as its attributes by name. Instances sort in file order.
#[derive(Clone, Copy)]
pub struct Instance<'m> {
    pub(crate) model: &'m UntypedModel,
    pub(crate) index: u32,
}

impl<'m> Instance<'m> {
    /// The instance's name: 12 for `#12`. It is 0 for an instance that a derived attribute or a function made.
    pub fn id(self) -> u64 {
        self.model.name_of(self.index)
    }

    /// The line on which its record starts; none if it was not in the file.
    pub fn line(self) -> Option<u64> {
        self.model.line_of(self.index)
    }

    /// The model that holds it.
    pub fn model(self) -> &'m UntypedModel {
        self.model
    }

    /// A key that outlives this borrow of the model.
    pub fn key(self) -> UntypedKey {
        Key::new(self.model.identity, self.index)
    }

    /// Its entity as declared, or as the file spells it if the schema does not know it.
    /// The parts of a complex instance are joined by `+`, in alphabetical order whatever the file's is.
    pub fn entity_name(self) -> Cow<'m, str> {
        match self.shape().is_untyped().then(|| self.model.records.offset(self.index)).flatten() {
            Some(offset) => {
                let written = keyword_of_record(&self.model.segment.text, offset);
                let mut parts: Vec<_> = written.split('+').collect();
                parts.sort_by_cached_key(|part| part.to_ascii_uppercase());
                parts.join("+").into()
            }
            None => Cow::Borrowed(&self.shape().name),
        }
    }

    /// Whether it is the entity of this name, in any letter case, or a subtype of it. Given several names that are
    /// joined by `+`, it must be all of them.
    pub fn is_a(self, entity: &str) -> bool {
        let is = |name: &str| self.model.tables().entity_named(name).is_some_and(|entity| self.shape().is(entity));
        is(entity) || entity.contains('+') && entity.split('+').map(str::trim).all(is)
    }

    /// The record's values as written, each with its attribute's name if the schema has one for it. A value that is
    /// known to stand in another attribute's place has none.
    pub fn parameters(self) -> impl ExactSizeIterator<Item = (Option<&'m str>, Result<Value<'m>>)> {
        let ((segment, row), tables) = (self.model.row(self.index), self.model.tables());
        let slots = &self.shape().slots;
        let misplaced = if self.model.is_in_place(row, slots) { Vec::new() } else { self.model.misplaced(self.index) };
        segment.cells(row.positions()).enumerate().map(move |(position, cell)| {
            let slot = slots
                .get(position)
                .filter(|slot| !tables.is_filler(slot.origin) && misplaced.get(position) != Some(&true));
            let attribute = slot.map_or(AttributeId::UNKNOWN, |slot| slot.current);
            let value = Value::read(Field { owner: self, attribute, cell, ty: slot.map(|slot| slot.ty) });
            (slot.map(|slot| &*tables[slot.current].name), value)
        })
    }

    /// Every instance that its record refers to, once, in the record's order.
    pub fn references(self) -> impl ExactSizeIterator<Item = Instance<'m>> {
        let ((segment, row), mut seen, mut targets) = (self.model.row(self.index), FxHashSet::default(), Vec::new());
        for cell in segment.cells(row.positions()) {
            cell.for_each_reference(&mut |target| targets.extend(seen.insert(target).then_some(target)));
        }
        targets.into_iter().map(|target| self.model.at(target))
    }

    /// Every instance that refers to this one, once, in file order.
    pub fn referrers(self) -> impl ExactSizeIterator<Item = Instance<'m>> {
        let mut sources: Vec<_> = self.model.uses(self.index).map(|(_, source)| source).collect();
        sources.sort_unstable();
        sources.dedup();
        sources.into_iter().map(|source| self.model.at(source))
    }

    #[inline]
    pub(crate) fn shape(self) -> &'m Shape {
        self.model.shape_of(self.index)
    }

    pub(crate) fn attribute_named(self, name: &str) -> Result<AttributeId> {
        self.shape().only_attribute_named(self.model.tables(), name).map_err(|fault| {
            Error::new(ErrorKind::NotFound, format!("{self} {} {fault}", self.entity_name())).at(self.id(), Some(name))
        })
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Instance<'_> {}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl PartialOrd for Instance<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Instance<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}
