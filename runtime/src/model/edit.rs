//! Adding, changing and removing instances.
//!
//! An edit writes the record's new text after the file's and reads it like any other, so there is one store and
//! one reader. Saving then swaps the old text for the new, and every other byte stays.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::UntypedModel;
use super::aggregates::OpenAggregates;
use crate::part21::{Dialect, Encoder, Note, ParsedRecord, Problem, Row, parse_record_in};
use crate::schema::{AttributeId, EntityId, Shape, ShapeId, Slot, Tables};
use crate::text::counted;
use crate::{Error, ErrorKind, Header, Key, Parameter, Result, UntypedKey};

#[derive(Clone, Default)]
pub(super) struct Edits {
    pub records: BTreeMap<u32, Edit>,
    pub aggregates: OpenAggregates,
    pub removed: usize,
    /// The copy of each instance that was imported.
    pub imported: FxHashMap<UntypedKey, u32>,
    /// The header as read, once it has been replaced.
    pub old_header: Option<Header>,
    /// The bytes of text that later edits have made useless.
    garbage: usize,
}

#[derive(Clone, Default)]
pub(super) struct Edit {
    /// The record's text in the file; none if it was added.
    pub original: Option<Range<usize>>,
    /// Its text, but for open aggregates; empty if it was removed.
    pub text: Range<usize>,
    /// The faults of form that its untouched values still have.
    notes: Vec<Note>,
}

impl UntypedModel {
    /// Adds an instance of an entity, or a complex instance of several joined by `+`, with attributes by name.
    /// The others are left unset. Values are not checked against the schema until the model is validated.
    pub fn insert<'a>(
        &mut self,
        entity: &str,
        values: impl IntoIterator<Item = (&'a str, Parameter)>,
    ) -> Result<UntypedKey> {
        let tables = self.tables();
        let mut parts = entity.split('+').map(|name| self.entity_named(name.trim())).collect::<Result<Vec<_>>>()?;
        if parts.len() > 1 {
            parts = parts.iter().flat_map(|&part| tables[part].lineage.clone()).collect();
            parts.sort_by_key(|&part| &tables[part].keyword);
            parts.dedup();
        }
        let shape = self.shape_for(&parts);
        let named = |(name, value): (&str, _)| match shape.attribute_named(tables, name) {
            Some(attribute) => Ok((attribute, value)),
            None => Err(Error::new(ErrorKind::NotFound, format!("{entity} has no attribute {name}"))),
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

    /// What reading found in the text that the model still has: all of it, or one instance's.
    pub(crate) fn notes(&self, of: Option<u32>) -> impl Iterator<Item = &Note> {
        let exists = |index: u32| self.row(index).1.shape != ShapeId::REMOVED;
        let stands = move |note: &&Note| match (note.record, note.problem) {
            (Some(record), Problem::Duplicate(other)) => exists(record) && exists(other),
            (Some(record), _) => !self.edits.records.contains_key(&record),
            (None, _) if note.offset > self.header.end => true,
            (None, problem) => !self.header_changes().any(|(old, _)| {
                old.contains(&note.offset) || old.start == note.offset && matches!(problem, Problem::Header(_))
            }),
        };
        let as_read = self.notes[of.map_or(0, |index| self.first_note(index))..]
            .iter()
            .take_while(move |note| of.is_none() || note.record == of || note.record.is_none())
            .filter(move |note| of.is_none() || note.record == of);
        let edits = self.edits.records.range(of.map_or(0..=u32::MAX, |index| index..=index));
        as_read.filter(stands).chain(edits.flat_map(|(_, edit)| &edit.notes))
    }

    fn first_note(&self, index: u32) -> usize {
        self.notes.partition_point(|note| note.offset < self.original_offset(index))
    }

    fn original_offset(&self, index: u32) -> usize {
        match self.edits.records.get(&index) {
            Some(edit) => edit.original.as_ref().map_or(usize::MAX, |original| original.start),
            None => self.records.offset(index).unwrap_or(usize::MAX),
        }
    }

    /// Where a stored instance's present record starts.
    fn offset_of(&self, index: u32) -> usize {
        self.records.offset(index).expect("a stored instance")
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
        let text = self.record_text(name, parts, values)?;
        let index = self.reserve(name);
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
        entity: EntityId,
        values: &[(AttributeId, Parameter)],
    ) -> Result<()> {
        let instance = self.resolve(key)?;
        if !instance.shape().is_untyped()
            && !instance.shape().entities.iter().all(|&old| self.shape_for(&[entity]).is(old))
        {
            let message = format!(
                "it can be replaced only by the same entity or a subtype, not by {}",
                self.tables()[entity].name
            );
            return Err(instance.error(ErrorKind::Value, AttributeId::UNKNOWN, &message));
        }
        let text = self.record_text(instance.id(), &[entity], values)?;
        self.rewrite(key.index, text.as_bytes());
        Ok(())
    }

    pub(crate) fn set_value(&mut self, key: UntypedKey, attribute: AttributeId, value: &Parameter) -> Result<()> {
        if self.has_open_aggregates(self.resolve(key)?.index) {
            self.rewrite(key.index, &self.edited_text(key.index).into_owned());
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
        Ok(record)
    }

    fn in_doubt(&self, index: u32, attribute: AttributeId, cause: &str) -> Error {
        let message = format!("{cause}, so positions are in doubt; replace it whole");
        self.at(index).error(ErrorKind::Value, attribute, &message)
    }

    pub(super) fn position_to_set(&self, shape: &Shape, attribute: AttributeId, value: &Parameter) -> Result<usize> {
        let origin = self.tables()[attribute].origin;
        let settable = |slot: &Slot| slot.origin == origin && (!slot.derived || *value == Parameter::Derived);
        let message =
            || format!("{} is computed in {}, so it cannot be set", self.tables()[attribute].name, shape.name);
        shape.slots.iter().position(settable).ok_or_else(|| Error::new(ErrorKind::Value, message()))
    }

    pub(super) fn encode(&self, slot: &Slot, value: &Parameter) -> Result<String> {
        let name_of = |key: UntypedKey| match self.resolve(key)? {
            target if self.names.get(target.id()) == Some(key.index) => Ok(target.id()),
            target => Err(Error::new(
                ErrorKind::Key,
                format!("{target} is defined twice, and only the first can be referred to"),
            )),
        };
        let mut encoder = Encoder { tables: self.tables(), name_of: &name_of, out: String::new() };
        encoder.value(value, Some(slot.ty), Some(self.tables()[slot.origin].ty))?;
        Ok(encoder.out)
    }

    fn record_text(&self, name: u64, parts: &[EntityId], values: &[(AttributeId, Parameter)]) -> Result<String> {
        let (tables, shape) = (self.tables(), self.shape_for(parts));
        if let Some(&hidden) = parts.iter().find(|&&part| tables[part].keyword.contains('.')) {
            let message = format!(
                "{} has no name in files, since another entity has it; import it with AS",
                tables[hidden].keyword
            );
            return Err(Error::new(ErrorKind::Value, message));
        }
        let mut texts: Vec<_> =
            shape.slots.iter().map(|slot| if slot.derived { "*" } else { "$" }.to_owned()).collect();
        for (attribute, value) in values {
            let position = self.position_to_set(shape, *attribute, value)?;
            let located =
                |error: Error| Error::new(error.kind(), format!("{}.{}: {error}", shape.name, tables[*attribute].name));
            texts[position] = self.encode(&shape.slots[position], value).map_err(located)?;
        }
        Ok(join_record(tables, name, parts, texts))
    }

    /// The record of a stored instance, as it would be saved.
    pub(super) fn current_text(&self, index: u32) -> Cow<'_, [u8]> {
        match self.edits.records.contains_key(&index) {
            true => self.edited_text(index),
            // A broken record runs up to the next, whose line it must not take with it.
            false => self.segment.text[self.offset_of(index)..self.parse(index).end].trim_ascii_end().into(),
        }
    }

    /// Gives a record text and words of its own, apart from the file's, and returns how far its text moved.
    pub(super) fn make_editable(&mut self, index: u32) -> usize {
        let before = self.offset_of(index);
        if !self.edits.records.contains_key(&index) {
            let text = self.current_text(index);
            self.rewrite(index, &[text.strip_suffix(b";").unwrap_or(&text), b";"].concat());
        }
        self.offset_of(index) - before
    }

    /// Takes a part of an edited record's text out of use, and `overhead` more bytes with it.
    pub(super) fn discard_text(&mut self, index: u32, text: Range<usize>, overhead: usize) {
        self.edits.garbage += text.len() + overhead;
        self.edits.records.entry(index).or_default().notes.retain(|note| !text.contains(&note.offset));
    }

    /// Reads an instance's record again, out of sight of the text that later edits have put after it.
    fn parse(&self, index: u32) -> ParsedRecord {
        let end = self.edits.records.get(&index).map_or(self.original.length, |edit| edit.text.end);
        self.parse_text(&self.segment.text[..end], self.offset_of(index))
    }

    pub(super) fn parse_text(&self, text: &[u8], offset: usize) -> ParsedRecord {
        let dialect = Dialect { tables: self.tables(), shapes: &self.shapes, conventions: &self.conventions };
        let mut record = parse_record_in(dialect, text, offset);
        self.conventions.settle(&mut record.notes, text, self.segment.charset);
        record
    }

    /// Takes an instance's present record out of use.
    fn retire(&mut self, index: u32) -> &mut Edit {
        self.computed.clear();
        self.index_references(index, false);
        let offset = self.offset_of(index);
        let original =
            (!self.edits.records.contains_key(&index)).then(|| offset..offset + self.current_text(index).len());
        self.edits.garbage += self.drop_aggregates(index);
        let edit = self.edits.records.entry(index).or_insert_with(|| Edit { original, ..Edit::default() });
        self.edits.garbage += edit.text.len();
        edit.notes.clear();
        edit
    }

    pub(super) fn rewrite(&mut self, index: u32, text: &[u8]) {
        self.retire(index);
        self.append(index, text);
        self.index_references(index, true);
        self.collect_garbage_if_due();
    }

    fn append(&mut self, index: u32, text: &[u8]) {
        let offset = self.segment.text.len();
        self.segment.text.extend_from_slice(text);
        let ParsedRecord { row, mut notes, .. } = self.read_appended(offset);
        self.records.set_offset(index, offset);
        self.census.count(index, row.shape);
        self.records.rows[index as usize] = row;
        notes.iter_mut().for_each(|note| note.record = Some(index));
        let edit = self.edits.records.entry(index).or_default();
        (edit.text, edit.notes) = (offset..offset + text.len(), notes);
    }

    /// Reads the record at the end of the text onto the end of the tape, where its row then points.
    pub(super) fn read_appended(&mut self, offset: usize) -> ParsedRecord {
        let mut record = self.parse_text(&self.segment.text, offset);
        self.names.resolve(&mut record.words, &self.segment.text);
        record.row.first += self.segment.words.len() as u32;
        self.segment.words.append(&mut record.words);
        record
    }

    fn index_references(&mut self, source: u32, present: bool) {
        self.index_values(source, present);
        let mut counts: FxHashMap<_, u32> = FxHashMap::default();
        self.for_each_reference(source, |attribute, target| {
            *counts.entry((attribute, target)).or_default() += u32::from(present)
        });
        for ((attribute, target), count) in counts {
            self.inverse.set(source, attribute, target, count);
        }
    }

    /// Keeps memory in step with the model's size, however often its records are rewritten.
    pub(super) fn collect_garbage_if_due(&mut self) {
        if self.edits.garbage <= (1 << 20) + (self.segment.text.len() - self.original.length) / 2 {
            return;
        }
        let live = self.edits.records.iter().filter(|(_, edit)| !edit.text.is_empty());
        let texts: Vec<_> = live.map(|(&index, _)| (index, self.edited_text(index).into_owned())).collect();
        self.segment.text.truncate(self.original.length);
        self.segment.words.truncate(self.original.words);
        self.edits.aggregates.clear();
        self.edits.garbage = 0;
        texts.into_iter().for_each(|(index, text)| self.append(index, &text));
    }
}

/// The record of an entity, or of a complex instance's parts, with these values.
pub(super) fn join_record(tables: &Tables, name: u64, parts: &[EntityId], values: Vec<String>) -> String {
    if let [entity] = parts {
        return format!("#{name}={}({});", tables[*entity].keyword, values.join(","));
    }
    let mut values = values.into_iter();
    let part = |&part: &EntityId| {
        let own: Vec<_> = values.by_ref().take(tables.own_slots(part).count()).collect();
        format!("{}({})", tables[part].keyword, own.join(","))
    };
    format!("#{name}=({});", parts.iter().map(part).collect::<String>())
}
