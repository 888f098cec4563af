//! The text of a record that is written anew.

use super::UntypedModel;
use super::encode::Encoder;
use crate::schema::{Access, AttributeId, EntityId, Shape, Slot, Tables};
use crate::{Error, ErrorKind, Parameter, Result, UntypedKey};

impl UntypedModel {
    pub(super) fn position_to_set(&self, shape: &Shape, attribute: AttributeId, value: &Parameter) -> Result<usize> {
        let origin = self.tables()[attribute].origin;
        let settable = |slot: &Slot| slot.origin == origin && (!slot.derived || *value == Parameter::Derived);
        let message = || match shape.access(origin) {
            Some(Access::Stored { position: Access::UNPLACED, .. }) => {
                self.tables().why_unplaced(&shape.parts).unwrap_or_default()
            }
            _ => format!("{} is computed in {}, so it cannot be set", self.tables()[attribute].name, shape.name),
        };
        shape.slots.iter().position(settable).ok_or_else(|| Error::new(ErrorKind::Value, message()))
    }

    /// The name by which a record refers to an instance.
    pub(super) fn name_to_write(&self, key: UntypedKey) -> Result<u64> {
        match self.resolve(key)? {
            target if self.names.get(target.id()) == Some(key.index) => Ok(target.id()),
            target => Err(Error::new(
                ErrorKind::Key,
                format!("{target} is defined twice, and only the first can be referred to"),
            )),
        }
    }

    /// Whether [`set_value`](Self::set_value) would take a value, found out at a cost that does not grow with the record.
    pub(crate) fn check_value(&self, key: UntypedKey, attribute: &str, value: &Parameter) -> Result<()> {
        let instance = self.resolve(key)?;
        let (shape, attribute) = (instance.shape(), instance.attribute_named(attribute)?);
        if instance.parameters().len() != shape.slots.len() || shape.parts.len() > 1 {
            self.value_spans(key.index, attribute)?;
        }
        let encoded = self.position_to_set(shape, attribute, value).and_then(|at| self.encode(&shape.slots[at], value));
        encoded.map(drop).map_err(|error| instance.error(error.kind(), attribute, &error.to_string()))
    }

    pub(super) fn encode(&self, slot: &Slot, value: &Parameter) -> Result<String> {
        let name_of = |key: UntypedKey| self.name_to_write(key);
        let mut encoder = Encoder { tables: self.tables(), name_of: &name_of, out: String::new() };
        encoder.value(value, Some(slot.ty), Some(self.tables()[slot.origin].ty))?;
        Ok(encoder.out)
    }

    pub(super) fn record_text(
        &self,
        name: u64,
        parts: &[EntityId],
        values: &[(AttributeId, Parameter)],
    ) -> Result<String> {
        let (tables, shape) = (self.tables(), self.shape_for(parts));
        if let Some(&hidden) = parts.iter().find(|&&part| tables[part].keyword.contains('.')) {
            let message = format!(
                "{} has no name in files, since another entity has it; import it with AS",
                tables[hidden].keyword
            );
            return Err(Error::new(ErrorKind::Value, message));
        }
        if let Some(reason) = tables.why_unplaced(parts) {
            return Err(Error::new(ErrorKind::Value, format!("no record can be written: {reason}")));
        }
        if let Some(conflict) = self.layout_conflict(shape) {
            return Err(Error::new(ErrorKind::Schema, conflict));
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
