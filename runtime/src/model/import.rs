//! Copying instances from one model to another.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::encode::Encoder;
use super::record_text::join_record;
use super::{Instance, ToParameter, UntypedModel};
use crate::part21::Problem;
use crate::schema::{AttributeId, ShapeId};
use crate::{Error, ErrorKind, Parameter, Result, UntypedKey};

impl UntypedModel {
    /// Copies an instance of another model of the same schema, with all that it refers to, under new names.
    /// What an earlier call copied is shared, not copied again, even if it has changed since.
    ///
    /// It knows nothing of units, and copies numbers as they are. An IFC module's `Model` converts them.
    pub fn import_instance(&mut self, instance: Instance<'_>) -> Result<UntypedKey> {
        self.import_all(instance.model, &[instance], &|_| None, &|_, _| Ok(()))?;
        Ok(self.at(self.edits.imported[&instance.key()]).key())
    }

    /// Copies instances of `source` with all that they refer to, and returns the new ones. What has a `stand_in` here
    /// is not copied. `adapt` may change a record's values, whose references are to either model.
    pub(crate) fn import_all<'s>(
        &mut self,
        source: &'s UntypedModel,
        roots: &[Instance<'s>],
        stand_in: &dyn Fn(Instance<'s>) -> Option<UntypedKey>,
        adapt: &dyn Fn(Instance<'s>, &mut Vec<Parameter>) -> Result<()>,
    ) -> Result<Vec<UntypedKey>> {
        let (theirs, own) = (source.schema().name(), self.schema.name());
        if let Some(instance) = roots.first().filter(|_| !theirs.eq_ignore_ascii_case(own)) {
            let message = format!("{instance:?} is in a model of {theirs}, and cannot be imported into one of {own}");
            return Err(Error::new(ErrorKind::Schema, message));
        }
        let counterpart = |it: Instance<'s>| stand_in(it).or_else(|| self.imported(it));
        let mut pending = roots.iter().map(|it| source.resolve(it.key())).collect::<Result<Vec<_>>>()?;
        let mut missing = BTreeMap::new();
        while let Some(original) = pending.pop() {
            if !missing.contains_key(&original.index) && counterpart(original).is_none() {
                let mut values = original.copied_values()?;
                adapt(original, &mut values)?;
                values.iter().for_each(|value| push_references(value, source, &mut pending));
                missing.insert(original.index, values);
            }
        }
        let names: FxHashMap<u32, u64> = missing.keys().copied().zip(self.free_names(missing.len())?).collect();
        let name_of = |key: UntypedKey| match key.model == source.identity {
            true => {
                counterpart(source.at(key.index)).map_or_else(|| Ok(names[&key.index]), |it| self.name_to_write(it))
            }
            false => self.name_to_write(key),
        };
        // All text is made before any is added, so that a refusal changes nothing.
        let text =
            |(index, values): (u32, Vec<_>)| Ok((index, source.at(index).record_of(names[&index], &values, &name_of)?));
        let texts = missing.into_iter().map(text).collect::<Result<Vec<_>>>()?;
        let copies: Vec<_> = texts.iter().map(|(index, _)| self.reserve(names[index])).collect();
        for ((original, text), &copy) in texts.into_iter().zip(&copies) {
            self.rewrite(copy, text.as_bytes());
            self.edits.imported.insert(source.at(original).key(), copy);
        }
        Ok(copies.into_iter().map(|copy| self.at(copy).key()).collect())
    }

    /// The copy that this model has of another's instance, if it was imported and has not been removed.
    pub fn imported(&self, instance: Instance<'_>) -> Option<UntypedKey> {
        let &copy = self.edits.imported.get(&instance.key())?;
        (self.row(copy).1.shape != ShapeId::REMOVED).then(|| self.at(copy).key())
    }
}

fn push_references<'s>(value: &Parameter, source: &'s UntypedModel, found: &mut Vec<Instance<'s>>) {
    match value {
        Parameter::Reference(key) if key.model == source.identity => found.push(source.at(key.index)),
        Parameter::List(members) => members.iter().for_each(|member| push_references(member, source, found)),
        Parameter::Typed(_, inner) => push_references(inner, source, found),
        _ => {}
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
        let mut values = self.copied_values()?;
        values.iter_mut().for_each(change);
        self.record_of(name, &values, name_of)
    }

    fn copied_values(self) -> Result<Vec<Parameter>> {
        self.parameters().map(|(_, value)| Ok(value?.to_parameter())).collect()
    }

    fn record_of(self, name: u64, values: &[Parameter], name_of: &dyn Fn(UntypedKey) -> Result<u64>) -> Result<String> {
        let (tables, shape) = (self.model.tables(), self.shape());
        let refuse = |message: &str| self.error(ErrorKind::Value, AttributeId::UNKNOWN, message);
        if self.model.notes(Some(self.index)).any(|note| matches!(note.problem, Problem::PartLength(..))) {
            return Err(refuse("a part has the wrong number of values"));
        }
        let encode = |value| {
            let mut encoder = Encoder { tables, name_of, out: String::new() };
            encoder.value(value, None, None).map_err(|error| refuse(error.message()))?;
            Ok(encoder.out)
        };
        let values = values.iter().map(encode).collect::<Result<Vec<_>>>()?;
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
