//! The store: a file's bytes, and flat arrays that index them.

mod aggregates;
mod alignment;
mod archive;
mod bytes;
mod census;
mod clock;
mod clone;
mod computed;
mod display;
mod edit;
mod editions;
mod encode;
mod equality;
mod field;
mod import;
mod instance;
mod inverse;
mod key;
pub(crate) mod layout;
mod lines;
mod list;
mod lookup;
mod mismatch;
mod names;
mod notes;
mod open;
mod options;
mod parameter;
mod ranks;
mod read;
mod record_text;
mod removal;
mod rewrite;
mod save;
#[cfg(feature = "serde")]
mod serialize;
mod source;
mod subset;
mod type_name;
mod unfollowed;
mod value;
#[cfg(feature = "migrate")]
mod versions;
#[cfg(feature = "xml")]
mod xml;

use std::fmt;
use std::sync::Arc;

pub(crate) use clock::since_1970;
pub use field::Field;
pub use instance::Instance;
pub(crate) use inverse::Referrers;
pub use key::{Key, UntypedKey};
pub use list::{List, Members};
pub use options::OpenOptions;
pub(crate) use options::Relatives;
pub use parameter::{Parameter, ToParameter};
pub use read::Read;
pub use source::Source;
pub use type_name::TypeName;
pub use value::Value;

use crate::part21::{Cell, Conventions, HeaderSection, Note, Records, Row, Segment};
use crate::schema::{EntityId, Shape, ShapeId, Shapes, Tables};
use crate::{Error, ErrorKind, Header, Result, Schema};

/// A model whose entities and attributes are reached by name. Every [`Model`](crate::Model) derefs to one.
pub struct UntypedModel {
    schema: Schema,
    /// Tells this model's keys from any other's.
    identity: u64,
    /// The models that it is a clone of, each with the number of rows that it had then.
    ancestors: Vec<(u64, u32)>,
    pub(crate) file: Option<Arc<str>>,
    /// The file as read, and after it the text of edited and added records.
    pub(crate) segment: Segment,
    pub(crate) records: Records,
    pub(crate) shapes: Shapes,
    pub(crate) inverse: inverse::InverseIndex,
    census: census::Census,
    names: names::Names,
    header: HeaderSection,
    pub(crate) layout: layout::Layout,
    pub(crate) conventions: Conventions,
    pub(crate) earlier: editions::Earlier,
    pub(crate) unfollowed: unfollowed::Unfollowed,
    /// What reading found, in file order.
    notes: Vec<Note>,
    original: save::Original,
    edits: rewrite::Edits,
    pub(crate) computed: computed::Computed,
    lookups: lookup::Lookups,
    lines: lines::Lines,
    pub(crate) threads: usize,
}

impl UntypedModel {
    /// The schema that the model is read with.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The file's header.
    pub fn header(&self) -> &Header {
        &self.header.header
    }

    /// The number of instances, unknown and broken ones included.
    pub fn len(&self) -> usize {
        self.records.rows.len() - self.edits.removed
    }

    /// Whether there are no instances.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether every record of the file could be read, up to the file's proper end.
    /// If not, [`read_findings`](Self::read_findings) says where.
    pub fn is_complete(&self) -> bool {
        #[cfg(feature = "xml")]
        if self.xml_origin().is_some_and(|origin| !origin.is_complete()) {
            return false;
        }
        !self.notes(None).any(|note| note.problem.loses_data())
    }

    /// Every instance, in file order.
    pub fn instances(&self) -> impl Iterator<Item = Instance<'_>> {
        let present = self.records.rows.iter().zip(0..).filter(|(row, _)| row.shape != ShapeId::REMOVED);
        present.map(|(_, index)| self.at(index))
    }

    /// The instances of the entity of this name and of its subtypes, in file order. Several names that are joined by
    /// `+` give the instances that are all of them.
    pub fn instances_of<'m>(&'m self, entity: &str) -> Result<impl Iterator<Item = Instance<'m>> + use<'m>> {
        let parts = self.parts_named(entity)?;
        Ok(self.instances_where(move |shape| parts.iter().all(|&part| shape.is(part))).map(|index| self.at(index)))
    }

    /// The instance that the file calls `#id`.
    pub fn instance(&self, id: u64) -> Option<Instance<'_>> {
        self.names.get(id).map(|index| self.at(index))
    }

    /// The instance that a key stands for.
    pub fn resolve<E>(&self, key: Key<E>) -> Result<Instance<'_>> {
        let refuse = |message| Err(Error::new(ErrorKind::Key, message));
        match self.records.rows.get(key.index as usize) {
            _ if !self.knows(key) => refuse("the key belongs to another model".to_owned()),
            None => refuse("the key is to an instance that was computed, and is not in the model".to_owned()),
            Some(row) if row.shape == ShapeId::REMOVED => refuse(format!("#{} was removed", self.name_of(key.index))),
            Some(_) => Ok(self.at(key.index)),
        }
    }

    #[inline]
    pub(crate) fn tables(&self) -> &Tables {
        &self.schema.0
    }

    #[inline]
    pub(crate) fn at(&self, index: u32) -> Instance<'_> {
        Instance { model: self, index }
    }

    pub(crate) fn entity_named(&self, name: &str) -> Result<EntityId> {
        let unknown = || Error::new(ErrorKind::NotFound, format!("{} has no entity {name}", self.schema.name()));
        self.tables().entity_named(name).ok_or_else(unknown)
    }

    /// The entity of this name, or the parts of a complex instance of several that are joined by `+`.
    fn parts_named(&self, names: &str) -> Result<Vec<EntityId>> {
        let named = names.split('+').map(|name| self.entity_named(name.trim())).collect::<Result<Vec<_>>>()?;
        Ok(self.parts_of(&named))
    }

    /// The parts that an instance of all these entities is written with: the one that has the others among its
    /// supertypes, or else all of them and their supertypes, in the order that ISO 10303-21 asks for.
    pub(crate) fn parts_of(&self, entities: &[EntityId]) -> Vec<EntityId> {
        let tables = self.tables();
        if let Some(&leaf) = entities.iter().find(|&&leaf| entities.iter().all(|it| tables[leaf].lineage.contains(it)))
        {
            return vec![leaf];
        }
        let mut parts: Vec<_> = entities.iter().flat_map(|&part| &tables[part].lineage).copied().collect();
        parts.sort_by_key(|&part| &tables[part].keyword);
        parts.dedup();
        parts
    }

    /// An instance's values, whether it is stored or computed.
    #[inline]
    pub(crate) fn row(&self, index: u32) -> (&Segment, Row) {
        match self.records.rows.get(index as usize) {
            Some(&row) => (&self.segment, row),
            None => self.computed.row(index),
        }
    }

    #[inline]
    pub(crate) fn shape(&self, id: ShapeId) -> &Shape {
        self.shapes.get(self.tables(), id)
    }

    #[inline]
    pub(crate) fn shape_of(&self, index: u32) -> &Shape {
        self.shape(self.row(index).1.shape)
    }

    /// Whether a record may have the values of a supertype that the schema lacks.
    pub(crate) fn has_unknown_layout(&self, index: u32) -> bool {
        let (row, incomplete) = (self.row(index).1, &self.tables().interface.incomplete);
        let shape = self.shape(row.shape);
        row.count as usize != shape.slots.len() && shape.entities.iter().any(|entity| incomplete.contains(entity))
    }

    /// A computed instance has no name, and gives 0.
    pub(crate) fn name_of(&self, index: u32) -> u64 {
        self.records.name(index).unwrap_or(0)
    }

    pub(crate) fn show(&self, cell: Cell<'_>) -> String {
        cell.show(self.tables(), &|index| self.name_of(index))
    }
}

impl fmt::Debug for UntypedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Model").field("schema", &self.schema.name()).field("instances", &self.len()).finish()
    }
}
