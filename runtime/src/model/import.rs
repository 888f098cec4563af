//! Copying instances from one model to another.

use rustc_hash::FxHashMap;

use super::encode::Encoder;
use super::record_text::join_record;
use super::{Instance, ToParameter, UntypedModel};
use crate::part21::Problem;
use crate::schema::{AttributeId, ShapeId};
use crate::{Error, ErrorKind, Result, UntypedKey};

impl UntypedModel {
    /// Copies an instance of another model of the same schema, with all that it refers to, under new names.
    /// What an earlier call copied is shared, not copied again, even if it has changed since.
    pub fn import_instance(&mut self, instance: Instance<'_>) -> Result<UntypedKey> {
        let (source, own) = (instance.model.schema().name(), self.schema.name());
        if !source.eq_ignore_ascii_case(own) {
            let message = format!("{instance:?} is in a model of {source}, and cannot be imported into one of {own}");
            return Err(Error::new(ErrorKind::Schema, message));
        }
        let root = instance.model.resolve(instance.key())?;
        let mut missing = root.model.reachable([root.index], |it| self.imported(it).is_none());
        missing.sort_unstable();
        let names: FxHashMap<u32, u64> = missing.iter().copied().zip(self.free_names(missing.len())?).collect();
        let name_of = |key: UntypedKey| match self.edits.imported.get(&key) {
            Some(&copy) if !names.contains_key(&key.index) => Ok(self.name_of(copy)),
            _ => Ok(names[&key.index]),
        };
        // All text is made before any is added, so that a refusal changes nothing.
        let texts = missing.iter().map(|index| root.model.at(*index).written(names[index], &name_of));
        let texts = texts.collect::<Result<Vec<_>>>()?;
        let copies: Vec<_> = missing.iter().map(|index| self.reserve(names[index])).collect();
        for ((original, copy), text) in missing.into_iter().zip(copies).zip(texts) {
            self.rewrite(copy, text.as_bytes());
            self.edits.imported.insert(root.model.at(original).key(), copy);
        }
        Ok(self.at(self.edits.imported[&root.key()]).key())
    }

    /// The copy that this model has of another's instance, if it was imported and has not been removed.
    pub fn imported(&self, instance: Instance<'_>) -> Option<UntypedKey> {
        let &copy = self.edits.imported.get(&instance.key())?;
        (self.row(copy).1.shape != ShapeId::REMOVED).then(|| self.at(copy).key())
    }
}

impl Instance<'_> {
    /// Its record written anew, with other names.
    pub(super) fn written(self, name: u64, name_of: &dyn Fn(UntypedKey) -> Result<u64>) -> Result<String> {
        self.written_with(name, name_of, &|_| {})
    }

    /// The same, with a change to each of its values.
    pub(super) fn written_with(
        self,
        name: u64,
        name_of: &dyn Fn(UntypedKey) -> Result<u64>,
        change: &dyn Fn(&mut crate::Parameter),
    ) -> Result<String> {
        let (tables, shape) = (self.model.tables(), self.shape());
        let refuse = |message: &str| self.error(ErrorKind::Value, AttributeId::UNKNOWN, message);
        if self.model.notes(Some(self.index)).any(|note| matches!(note.problem, Problem::PartLength(..))) {
            return Err(refuse("a part has the wrong number of values"));
        }
        let encode = |(_, value): (_, Result<crate::Value<'_>>)| {
            let mut encoder = Encoder { tables, name_of, out: String::new() };
            let mut value = value?.to_parameter();
            change(&mut value);
            encoder.value(&value, None, None).map_err(|error| refuse(error.message()))?;
            Ok(encoder.out)
        };
        let values = self.parameters().map(encode).collect::<Result<Vec<_>>>()?;
        if !shape.is_untyped() {
            return Ok(join_record(tables, name, &shape.parts, values));
        }
        match self.entity_name().to_ascii_uppercase() {
            _ if self.model.row(self.index).1.shape == ShapeId::BROKEN => Err(refuse("its record could not be read")),
            keyword if keyword.contains('+') => Err(refuse("the schema does not know all its parts")),
            keyword => Ok(format!("#{name}={keyword}({});", values.join(","))),
        }
    }
}
