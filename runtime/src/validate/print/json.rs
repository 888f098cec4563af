//! A finding as JSON.

use std::fmt::Write;

use crate::text::drives_terminal;
use crate::{Finding, Reading};

impl Finding {
    /// The finding as one line of JSON, without a line end.
    pub fn to_json(&self) -> String {
        let mut json = String::new();
        self.write_json(&mut json);
        json
    }

    pub(super) fn write_json(&self, json: &mut String) {
        let mut object = Object::new(json);
        object.text("file", self.file.as_deref());
        object.number("line", self.line);
        _ = write!(object.key("severity"), "\"{}\"", self.severity);
        _ = write!(object.key("kind"), "\"{}\"", self.kind);
        object.number("instance", self.instance);
        object.text("entity", self.entity.as_deref());
        object.text("attribute", self.attribute.as_deref());
        object.text("rule", self.rule.as_deref());
        object.text("message", Some(&self.message));
        object.readings("identity", &self.identity);
        object.text("express", self.express.as_deref());
        object.readings("values", &self.values);
        object.text("because", self.because.as_deref());
        object.text("known_defect", self.known_defect.as_deref());
        if self.is_administrative {
            object.key("administrative").push_str("true");
        }
        json.push('}');
    }
}

/// The members of an object, which its maker closes.
struct Object<'j> {
    json: &'j mut String,
    separator: char,
}

impl<'j> Object<'j> {
    fn new(json: &'j mut String) -> Self {
        Self { json, separator: '{' }
    }

    fn key(&mut self, key: &str) -> &mut String {
        self.json.push(std::mem::replace(&mut self.separator, ','));
        self.json.extend(["\"", key, "\":"]);
        self.json
    }

    fn text(&mut self, key: &str, text: Option<&str>) {
        match text {
            Some(text) => push_string(self.key(key), text),
            None => self.key(key).push_str("null"),
        }
    }

    fn number(&mut self, key: &str, number: Option<u64>) {
        match number {
            Some(number) => _ = write!(self.key(key), "{number}"),
            None => self.key(key).push_str("null"),
        }
    }

    fn readings(&mut self, key: &str, readings: &[Reading]) {
        self.key(key).push('[');
        for (position, reading) in readings.iter().enumerate() {
            self.json.extend((position > 0).then_some(','));
            let mut object = Object::new(self.json);
            object.text("name", Some(&reading.name));
            object.text("value", Some(&reading.value));
            self.json.push('}');
        }
        self.json.push(']');
    }
}

/// Appends a JSON string that is safe for a terminal.
pub(super) fn push_string(json: &mut String, mut text: &str) {
    json.push('"');
    while let Some(at) = first_unplain(text.as_bytes()) {
        json.push_str(&text[..at]);
        let mut rest = text[at..].chars();
        match rest.next() {
            Some(character @ ('"' | '\\')) => json.extend(['\\', character]),
            Some('\n') => json.push_str("\\n"),
            Some(character) if drives_terminal(character) => _ = write!(json, "\\u{:04x}", u32::from(character)),
            character => json.extend(character),
        }
        text = rest.as_str();
    }
    json.extend([text, "\""]);
}

/// The first byte that may need an escape. Whole blocks are tested with no early exit, which is vectorised.
fn first_unplain(bytes: &[u8]) -> Option<usize> {
    let is_unplain = |byte: &u8| !matches!(byte, b' '..=b'~') | matches!(byte, b'"' | b'\\');
    let is_plain = |block: &&[u8; 16]| !block.iter().fold(false, |any, byte| any | is_unplain(byte));
    let plain = 16 * bytes.as_chunks().0.iter().take_while(is_plain).count();
    bytes[plain..].iter().position(is_unplain).map(|at| plain + at)
}
