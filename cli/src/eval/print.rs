//! The result of one evaluation, as text or as a line of JSON.

use std::fmt;

use express_runtime::{Instance, Reading, Result, UntypedModel, Value};
use serde_json::{Value as Json, json};

use crate::output::{ERROR, FAINT, Output};

pub struct Row<'m> {
    pub model: &'m UntypedModel,
    pub this: Option<Instance<'m>>,
    pub value: Result<Value<'m>>,
    pub trace: Option<Vec<(usize, Reading)>>,
}

impl Row<'_> {
    pub fn text(&self, names_instance: bool, out: &mut Output) {
        // An error names the instance itself.
        if let Some(this) = self.this.filter(|_| names_instance && self.value.is_ok()) {
            out.styled(FAINT, format_args!("{this} {}: ", this.entity_name()));
        }
        match &self.value {
            Ok(value) => write!(out, "{}", Express(self.model, value)),
            Err(error) => out.styled(ERROR, error.message()),
        }
        writeln!(out);
        for (depth, part) in self.trace.iter().flatten() {
            write!(out, "{:1$}{2}", "", 2 * depth + 2, part.name.replace('\n', "\\n"));
            out.styled(FAINT, " => ");
            writeln!(out, "{}", part.value.replace('\n', "\\n"));
        }
    }

    pub fn json(&self, out: &mut Output) {
        write!(out, "{{");
        if let Some(this) = self.this {
            write!(out, "\"instance\":{},\"entity\":{},", this.id(), json!(this.entity_name()));
        }
        match &self.value {
            Ok(value) => write!(out, "\"value\":{}", to_json(self.model, value)),
            Err(error) => write!(out, "\"error\":{}", json!(error.message())),
        }
        if let Some(trace) = &self.trace {
            let part = |(depth, it): &(usize, Reading)| json!({ "depth": depth, "part": it.name, "value": it.value });
            write!(out, ",\"trace\":{}", trace.iter().map(part).collect::<Json>());
        }
        writeln!(out, "}}");
    }
}

/// An instance that a constructor made has no name, so its values stand for it.
fn is_constructed(model: &UntypedModel, instance: Instance<'_>) -> bool {
    model.resolve(instance.key()).is_err()
}

/// As `Serialize` has it, with the values of constructed instances.
fn to_json(model: &UntypedModel, value: &Value<'_>) -> Json {
    let read = |value: Result<Value<'_>>| value.map_or(Json::Null, |it| to_json(model, &it));
    match value {
        Value::List(list) => list.iter().map(read).collect(),
        Value::Instance(instance) if is_constructed(model, *instance) => {
            let values = instance.parameters().filter(|(_, value)| !matches!(value, Ok(Value::Derived)));
            let values = values.map(|(name, value)| (name.unwrap_or_default().to_owned(), read(value)));
            Json::Object([("$type".to_owned(), json!(instance.entity_name()))].into_iter().chain(values).collect())
        }
        _ => json!(value),
    }
}

/// A value as EXPRESS would write it, on one line.
struct Express<'a, 'm>(&'m UntypedModel, &'a Value<'m>);

impl<'m> Express<'_, 'm> {
    fn list(&self, f: &mut fmt::Formatter<'_>, values: impl Iterator<Item = Result<Value<'m>>>) -> fmt::Result {
        values.enumerate().try_for_each(|(position, value)| {
            f.write_str(if position == 0 { "" } else { ", " })?;
            match value {
                Ok(value) => write!(f, "{}", Express(self.0, &value)),
                Err(error) => write!(f, "<{error}>"),
            }
        })
    }
}

impl fmt::Display for Express<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.1 {
            Value::Unset => f.write_str("?"),
            Value::Real(value) => write!(f, "{value:?}"),
            Value::String(text) => write!(f, "'{}'", text.replace('\'', "''").replace('\n', "\\n")),
            Value::Enumeration(item) => write!(f, ".{item}."),
            Value::Binary(bits) => write!(f, "\"{bits}\""),
            Value::Typed(keyword, value) => write!(f, "{keyword}({})", Express(self.0, value)),
            Value::List(list) => {
                f.write_str("[")?;
                self.list(f, list.iter())?;
                f.write_str("]")
            }
            Value::Instance(instance) if is_constructed(self.0, *instance) => {
                write!(f, "{}(", instance.entity_name())?;
                self.list(f, instance.parameters().map(|(_, value)| value))?;
                f.write_str(")")
            }
            value => write!(f, "{value}"),
        }
    }
}
