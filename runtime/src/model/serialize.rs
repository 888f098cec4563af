//! Instances and values for serde.

use serde::ser::{Error, SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};

use super::{Instance, Value};
use crate::schema::{Tables, by_keyword};
use crate::{Binary, List};

/// A map: `$id` is its name as `"#12"`, `$type` its entity, and then come the record's values by attribute,
/// without those that a subtype derives. A value that cannot be read is an error.
impl Serialize for Instance<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let values: Vec<_> = self.labelled().filter(|(_, value)| !matches!(value, Ok(Value::Derived))).collect();
        let mut map = serializer.serialize_map(Some(values.len() + 2))?;
        map.serialize_entry("$id", &Value::Instance(*self))?;
        map.serialize_entry("$type", &self.entity_name())?;
        for (label, value) in values {
            map.serialize_entry(&label, &Spelt(&value.map_err(S::Error::custom)?, Some(self.model.tables())))?;
        }
        map.end()
    }
}

/// A reference is a name such as `"#12"`, so cycles end. A value with its type is a map of `type` and `value`.
impl Serialize for Value<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Spelt(self, None).serialize(serializer)
    }
}

impl<T> Serialize for List<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_value().serialize(serializer)
    }
}

/// A string, as Part 21 writes it.
impl Serialize for Binary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A value, with the tables that know how its types are spelt.
struct Spelt<'a, 'm>(&'a Value<'m>, Option<&'a Tables>);

impl Serialize for Spelt<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Value::Unset | Value::Derived => serializer.serialize_none(),
            Value::Integer(value) => serializer.serialize_i64(*value),
            Value::Real(value) => serializer.serialize_f64(*value),
            Value::Logical(value) => value.serialize(serializer),
            Value::String(text) | Value::Enumeration(text) => serializer.serialize_str(text),
            Value::Binary(bits) => bits.serialize(serializer),
            Value::Instance(instance) => serializer.collect_str(&format_args!("#{}", instance.id())),
            Value::List(list) => {
                let mut sequence = serializer.serialize_seq(Some(list.len()))?;
                for member in list {
                    sequence.serialize_element(&Spelt(&member.map_err(S::Error::custom)?, Some(list.tables())))?;
                }
                sequence.end()
            }
            Value::Typed(keyword, value) => {
                let declared =
                    self.1.and_then(|it| Some(&*it[by_keyword(&it.type_keywords, keyword.as_bytes())?].name));
                let mut map = serializer.serialize_map(Some(2))?;
                map.serialize_entry("type", declared.unwrap_or(keyword))?;
                map.serialize_entry("value", &Spelt(value, self.1))?;
                map.end()
            }
        }
    }
}
