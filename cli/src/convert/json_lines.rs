//! A model as JSON Lines: one instance a line, as `Serialize` has it.

use std::io;
use std::path::Path;

use express_runtime::{Finding, FindingKind, Instance, Severity, UntypedModel, Value};
use serde_json::{Value as Json, json};

use crate::failure::{Failure, Outcome};

/// Returns a finding for each instance with a value that cannot be read. If there is one, nothing is saved unless
/// `force`, and then such values are `null`.
pub fn save(model: &UntypedModel, path: &Path, force: bool) -> Outcome<Vec<Finding>> {
    let mut unreadable = Vec::new();
    let saved = express_runtime::support::replace_file(path, |out| {
        let mut line = Vec::new();
        for instance in model.instances() {
            line.clear();
            if let Err(error) = serde_json::to_writer(&mut line, &instance) {
                unreadable.push(Finding::about(instance, Severity::Error, FindingKind::Attribute, error.to_string()));
                line = readable_part(instance).into_bytes();
            }
            line.push(b'\n');
            out.write_all(&line)?;
        }
        if force || unreadable.is_empty() { Ok(()) } else { Err(io::ErrorKind::InvalidData.into()) }
    });
    match saved {
        Err(error) if error.kind() != io::ErrorKind::InvalidData => {
            Err(Failure::cannot_run(format!("cannot save {}: {error}", path.display())))
        }
        _ => Ok(unreadable),
    }
}

fn readable_part(instance: Instance<'_>) -> String {
    let values = instance.parameters().enumerate().filter(|(_, (_, value))| !matches!(value, Ok(Value::Derived)));
    let entries = values.map(|(position, (name, value))| {
        let name = name.map_or_else(|| position.to_string(), str::to_owned);
        format!(",{}:{}", json!(name), value.map_or(Json::Null, |value| readable(&value)))
    });
    let entries: String = entries.collect();
    format!("{{\"$id\":\"{instance}\",\"$type\":{}{entries}}}", json!(instance.entity_name()))
}

fn readable(value: &Value<'_>) -> Json {
    serde_json::to_value(value).unwrap_or_else(|_| match value {
        Value::List(list) => list.into_iter().map(|member| member.map_or(Json::Null, |it| readable(&it))).collect(),
        Value::Typed(keyword, inner) => json!({ "type": &**keyword, "value": readable(inner) }),
        _ => Json::Null,
    })
}
