//! How an instance prints.

use std::borrow::Cow;
use std::fmt;

use super::{Instance, Value};
use crate::Result;
use crate::part21::without_line_breaks;
use crate::schema::ShapeId;
use crate::text::Printable;

/// `{}` is its name, `#12`, and `{:#}` its record on one line.
impl fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() { Printable(&self.record()).fmt(f) } else { f.pad(&format!("#{}", self.id())) }
    }
}

/// `{:?}` is its name and its entity, and `{:#?}` adds its attributes by name.
impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let title = format!("#{} {}", self.id(), self.entity_name());
        if !f.alternate() {
            return f.write_str(&title);
        }
        let mut fields = f.debug_struct(&title);
        for (label, value) in self.labelled() {
            fields.field(&label, &format_args!("{}", Brief(&value)));
        }
        fields.finish()
    }
}

/// Where the record at the start of the text ends, or else the text; none if a comment or `\S\'` leaves that to
/// the parser.
fn plain_end(text: &[u8]) -> Option<usize> {
    let mut in_string = false;
    for at in memchr::memchr3_iter(b'\'', b';', b'/', text) {
        match text[at] {
            b'\'' if text[..at].ends_with(br"S\") => return None,
            b'\'' => in_string = !in_string,
            _ if in_string => {}
            b';' => return Some(at + 1),
            _ => return None,
        }
    }
    Some(text.len())
}

impl<'m> Instance<'m> {
    /// The record without the file's spacing and comments; as the file has it, if that cannot all be read.
    fn record(self) -> String {
        self.written(self.id(), &|key| Ok(self.model.name_of(key.index))).unwrap_or_else(|error| {
            if self.index as usize >= self.model.records.rows.len() {
                return error.to_string();
            }
            let text = self.model.current_text(self.index);
            self.model.segment.charset.decode(&without_line_breaks(&text)).0.into_owned()
        })
    }

    /// A stored record as the file has it, on one line, and cut off after about `most` bytes.
    pub(crate) fn record_start(self, most: usize) -> String {
        let model = self.model;
        let is_plain =
            !model.edits.records.contains_key(&self.index) && model.row(self.index).1.shape != ShapeId::BROKEN;
        let text = match model.records.offset(self.index).map(|offset| &model.segment.text[offset..]) {
            Some(rest) if is_plain && let Some(end) = plain_end(&rest[..rest.len().min(most + 1)]) => {
                rest[..end].into()
            }
            _ => model.current_text(self.index),
        };
        let start = model.segment.charset.decode(&without_line_breaks(&text[..text.len().min(most)])).0.into_owned();
        if text.len() > most { start + "…" } else { start }
    }

    /// The record's values, each under a label of its own: the attribute's name, `Entity.name` if an earlier one has
    /// that name too, or else the position from 0.
    pub(super) fn labelled(self) -> impl Iterator<Item = (Cow<'m, str>, Result<Value<'m>>)> {
        let (tables, slots) = (self.model.tables(), &self.shape().slots);
        self.parameters().enumerate().map(move |(position, (name, value))| {
            let label = match name {
                None => position.to_string().into(),
                Some(name) if slots[..position].iter().any(|slot| *tables[slot.current].name == *name) => {
                    format!("{}.{name}", tables[tables[slots[position].origin].entity].name).into()
                }
                Some(name) => name.into(),
            };
            (label, value)
        })
    }
}

/// A value on one line, with references by name and entity so that cycles end.
struct Brief<'a, 'm>(&'a Result<Value<'m>>);

impl fmt::Display for Brief<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Err(error) => write!(f, "<{error}>"),
            Ok(Value::String(text)) => write!(f, "{text:?}"),
            Ok(Value::Real(value)) => write!(f, "{value:?}"),
            Ok(Value::Enumeration(item)) => write!(f, ".{}.", Printable(item)),
            Ok(Value::Instance(instance)) => write!(f, "{instance:?}"),
            Ok(Value::Typed(keyword, value)) => write!(f, "{}({})", Printable(keyword), Brief(&Ok((**value).clone()))),
            Ok(Value::List(list)) => {
                write!(f, "({})", list.iter().map(|member| Brief(&member).to_string()).collect::<Vec<_>>().join(", "))
            }
            Ok(value) => write!(f, "{value}"),
        }
    }
}
