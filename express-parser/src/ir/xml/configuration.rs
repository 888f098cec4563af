//! Where a schema's XML departs from the default mapping. `docs/xml.md` describes the text.

use super::Form;

/// What one configuration says. The default says nothing.
#[derive(Clone, Debug, Default)]
pub struct Configuration {
    /// The name of the schema that it is for.
    pub schema: String,
    pub(super) namespace: Option<String>,
    pub(super) prefix: Option<String>,
    pub(super) root: Option<String>,
    /// A namespace that holds one of these, in any letter case, is the schema's.
    pub marks: Vec<String>,
    /// The schema's documents have an older layout, which is read and not written.
    pub read_only: bool,
    /// An entity's name, its attribute's, and the form.
    pub(super) forms: Vec<(String, String, Form)>,
}

impl std::str::FromStr for Configuration {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut configuration = Self::default();
        for (number, line) in (1..).zip(text.lines()) {
            let words: Vec<_> = line.split_whitespace().take_while(|word| !word.starts_with("--")).collect();
            configuration.line(&words).map_err(|fault| format!("line {number} of the XML configuration: {fault}"))?;
        }
        match configuration.schema.is_empty() {
            true => Err("the XML configuration has no line `schema NAME`".to_owned()),
            false => Ok(configuration),
        }
    }
}

impl Configuration {
    fn line(&mut self, words: &[&str]) -> Result<(), String> {
        match *words {
            [] => {}
            ["schema", schema] => self.schema = name(schema)?,
            ["namespace", namespace] => self.namespace = Some(address(namespace)?),
            ["prefix", prefix @ ("xs" | "xsi" | "xml" | "xmlns")] => return Err(format!("`{prefix}` is XML's own")),
            ["prefix", prefix] => self.prefix = Some(name(prefix)?),
            ["root", root] => self.root = Some(name(root)?),
            ["read-only"] => self.read_only = true,
            ["reads", ref marks @ ..] => {
                for mark in marks {
                    self.marks.push(address(mark)?.to_ascii_uppercase());
                }
            }
            [keyword, ref attributes @ ..] => {
                let form = match keyword {
                    "omitted" => Form::Omitted,
                    "single" => Form::Single,
                    "repeated" => Form::Repeated,
                    "tagged" => Form::Tagged,
                    "rows" => Form::Rows,
                    _ => return Err(format!("`{}` is no setting", words.join(" ").escape_debug())),
                };
                for word in attributes {
                    let fault = || format!("expected `Entity.Attribute`, found `{}`", word.escape_debug());
                    let (entity, attribute) = word.split_once('.').ok_or_else(fault)?;
                    self.forms.push((name(entity)?, name(attribute)?, form));
                }
            }
        }
        Ok(())
    }
}

fn name(word: &str) -> Result<String, String> {
    let is_name = word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    is_name.then(|| word.to_owned()).ok_or_else(|| format!("`{}` is not a name", word.escape_debug()))
}

/// Only what needs no escape in XML or in the runtime's tables.
fn address(word: &str) -> Result<String, String> {
    let is_plain = word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/:.-_~#?=+@(),;".contains(&byte));
    is_plain.then(|| word.to_owned()).ok_or_else(|| format!("`{}` cannot stand in a namespace", word.escape_debug()))
}
