//! Adding, changing and removing instances.

use super::UntypedModel;
use super::encode::Encoder;
use super::rewrite::Edit;
use crate::part21::{Note, ParsedRecord, Problem, Row};
use crate::schema::{AttributeId, EntityId, Shape, ShapeId};
use crate::text::counted;
use crate::{Error, ErrorKind, Header, Key, Parameter, Result, UntypedKey};

impl UntypedModel {
    /// Adds an instance of an entity, or a complex instance of several joined by `+`, with attributes by name.
    /// The others are left unset. Values are not checked against the schema until the model is validated, but an
    /// abstract entity is refused, and so is a combination of entities that the schema does not allow.
    pub fn insert<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, Parameter)>,
    ) -> Result<UntypedKey> {
        let (tables, parts) = (self.tables(), self.parts_named(entity)?);
        let shape = self.shape_for(&parts);
        let named = |(name, value): (&str, _)| match shape.only_attribute_named(tables, name) {
            Ok(attribute) => Ok((attribute, value)),
            Err(fault) => Err(Error::new(ErrorKind::NotFound, format!("{entity} {fault}"))),
        };
        let values = values.into_iter().map(named).collect::<Result<Vec<_>>>()?;
        self.add_record(&parts, &values)
    }

    /// Sets an explicit attribute by name. The rest of the record keeps its bytes.
    pub fn set_attribute<E>(&mut self, key: Key<E>, attribute: &str, value: Parameter) -> Result<()> {
        let attribute = self.resolve(key)?.attribute_named(attribute)?;
        self.set_value(key.untyped(), attribute, &value)
    }

    /// Removes an instance, whoever refers to it.
    pub(super) fn discard(&mut self, index: u32) {
        let name = self.name_of(index);
        self.retire(index).text = 0..0;
        self.records.rows[index as usize] = Row { first: 0, count: 0, shape: ShapeId::REMOVED };
        self.edits.removed += 1;
        for (record, other) in self.names.remove(name, index) {
            let first = self.first_note(record);
            let is_its =
                |note: &&mut Note| note.record == Some(record) && matches!(note.problem, Problem::Duplicate(_));
            if let Some(note) = self.notes[first..].iter_mut().find(is_its) {
                note.problem = Problem::Duplicate(other);
            }
        }
    }

    /// Replaces the header. Only the header entities that differ are written anew.
    pub fn set_header(&mut self, header: Header) {
        let old = std::mem::replace(&mut self.header.header, header);
        self.edits.old_header.get_or_insert(old);
    }

    pub(crate) fn shape_for(&self, parts: &[EntityId]) -> &Shape {
        self.shape(if let [entity] = parts {
            ShapeId::simple(*entity)
        } else {
            self.shapes.complex(self.tables(), parts)
        })
    }

    pub(crate) fn add_record(&mut self, parts: &[EntityId], values: &[(AttributeId, Parameter)]) -> Result<UntypedKey> {
        let name = *self.free_names(1)?.start();
        self.check_instantiable(parts)?;
        let text = self.record_text(name, parts, values)?;
        let index = self.reserve(name);
        self.rewrite(index, text.as_bytes());
        Ok(Key::new(self.identity, index))
    }

    fn check_instantiable(&self, parts: &[EntityId]) -> Result<()> {
        self.shape_for(parts).faults.first().map_or(Ok(()), |fault| Err(Error::new(ErrorKind::Value, fault)))
    }

    /// Adds a record from all its values in order, whether or not the schema declares its entity.
    pub(crate) fn add_in_order(&mut self, entity: &str, values: &[Parameter]) -> Result<UntypedKey> {
        let name = *self.free_names(1)?.start();
        let name_of = |key: UntypedKey| self.name_to_write(key);
        let mut encoder = Encoder { tables: self.tables(), name_of: &name_of, out: format!("#{name}={entity}(") };
        encoder.out.make_ascii_uppercase();
        for (position, value) in values.iter().enumerate() {
            encoder.out.push_str(if position == 0 { "" } else { "," });
            encoder.value(value, None, None)?;
        }
        let (text, index) = (encoder.out + ");", self.reserve(name));
        self.rewrite(index, text.as_bytes());
        Ok(Key::new(self.identity, index))
    }

    /// The names for this many new instances.
    pub(super) fn free_names(&self, count: usize) -> Result<std::ops::RangeInclusive<u64>> {
        let last = self.names.largest.checked_add(count as u64);
        let last = last.filter(|_| self.records.rows.len() + count <= i32::MAX as usize);
        let last = last.ok_or_else(|| Error::new(ErrorKind::Limit, "the model has no instance name left"))?;
        Ok(self.names.largest.saturating_add(1)..=last)
    }

    /// Adds an instance that can be referred to, and has yet to be written.
    pub(super) fn reserve(&mut self, name: u64) -> u32 {
        let index = self.records.rows.len() as u32;
        self.records.push(name, 0, Row { first: 0, count: 0, shape: ShapeId::REMOVED });
        self.names.largest = name;
        self.names.set(name, Some(index));
        self.edits.records.insert(index, Edit::default());
        index
    }

    pub(crate) fn replace_record(
        &mut self,
        key: UntypedKey,
        parts: &[EntityId],
        values: &[(AttributeId, Parameter)],
    ) -> Result<()> {
        let instance = self.resolve(key)?;
        if !instance.shape().is_untyped() && !instance.shape().entities.iter().all(|&old| self.shape_for(parts).is(old))
        {
            let message = format!(
                "it can be replaced only by the same entity or a subtype, not by {}",
                self.shape_for(parts).name
            );
            return Err(instance.error(ErrorKind::Value, AttributeId::UNKNOWN, &message));
        }
        self.check_instantiable(parts)?;
        let text = self.record_text(instance.id(), parts, values)?;
        self.rewrite(key.index, text.as_bytes());
        Ok(())
    }

    pub(crate) fn set_value(&mut self, key: UntypedKey, attribute: AttributeId, value: &Parameter) -> Result<()> {
        if self.has_open_aggregates(self.resolve(key)?.index) {
            let text = self.edited_text(key.index).into_owned();
            self.rewrite(key.index, &text);
        }
        let instance = self.at(key.index);
        let refuse = |error: Error| instance.error(error.kind(), attribute, &error.to_string());
        let (shape, offset) = (instance.shape(), self.offset_of(key.index));
        let position = self.position_to_set(shape, attribute, value).map_err(refuse)?;
        let ParsedRecord { spans, end, .. } = self.value_spans(key.index, attribute)?;
        let (new, old) = (self.encode(&shape.slots[position], value).map_err(refuse)?, &self.segment.text);
        let mut text = [&old[offset..spans[position].start], new.as_bytes(), &old[spans[position].end..end]].concat();
        if !text.ends_with(b";") {
            text.push(b';');
        }
        // Whether this quote ends its string depends on what follows it.
        if memchr::memmem::find(&text, br"\S\'").is_some() {
            let (start, again) = (spans[position].start - offset, self.parse_text(&text, 0));
            if again.row.count as usize != spans.len() || again.spans.get(position) != Some(&(start..start + new.len()))
            {
                return Err(self.in_doubt(key.index, attribute, "a string in the record ends with a lone backslash"));
            }
        }
        self.rewrite(key.index, &text);
        Ok(())
    }

    /// An instance's record, if each of its values is where the schema has it.
    pub(super) fn value_spans(&self, index: u32, attribute: AttributeId) -> Result<ParsedRecord> {
        let (record, declared) = (self.parse(index), self.shape_of(index).slots.len());
        if record.spans.len() != declared || record.notes.iter().any(|it| matches!(it.problem, Problem::PartLength(..)))
        {
            let found = counted(record.spans.len(), "value");
            return Err(self.in_doubt(index, attribute, &format!("the record has {found}, not {declared}")));
        }
        if let Some(conflict) = self.layout_conflict(self.shape_of(index)) {
            return Err(self.at(index).error(ErrorKind::Schema, attribute, &conflict));
        }
        Ok(record)
    }

    fn in_doubt(&self, index: u32, attribute: AttributeId, cause: &str) -> Error {
        let message = format!("{cause}, so positions are in doubt; replace it whole");
        self.at(index).error(ErrorKind::Value, attribute, &message)
    }
}
