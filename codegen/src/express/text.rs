//! Source text as the long form has it, and descriptions as tagged remarks.

use std::fmt::Write;

use express_parser::Span;
use express_parser::ir::links::{Need, Word};
use express_parser::ir::{Documentation, Ir};

use super::Writer;

/// The string literals at the start of `words` that `+` joins: their contents, and how many words they take.
fn joined_string(words: &[Word]) -> Option<(String, usize)> {
    let contents = |at: usize| words.get(at)?.text.strip_prefix('\'')?.strip_suffix('\'');
    let (mut string, mut length) = (contents(0)?.to_owned(), 1);
    while let Some(more) = contents(length + 1).filter(|_| words[length].text == "+") {
        string += more;
        length += 2;
    }
    Some((string, length))
}

/// In upper case, whatever the strings in a declaration may name.
pub(super) fn quoted_names(ir: &Ir, need: Need) -> Vec<String> {
    let span = match need {
        Need::Constant(id) => ir[id].span,
        Need::Type(id) => ir[id].span,
        Need::Entity(id) => ir[id].span,
        Need::Algorithm(id) => ir[id].span,
        Need::Rule(id) => ir[id].span,
        Need::Attribute(_) | Need::Reading { .. } => return Vec::new(),
    };
    let (words, mut names, mut at) = (ir.words(span), Vec::new(), 0);
    while at < words.len() {
        let (string, length) = joined_string(&words[at..]).unwrap_or((String::new(), 1));
        names.extend(string.split_terminator('.').map(str::to_ascii_uppercase));
        at += length;
    }
    names
}

/// The layout between two words, without its remarks.
fn layout(gap: &str) -> &str {
    match gap.rfind('\n').map(|at| &gap[at..]) {
        Some(last_line) if last_line.trim().is_empty() => last_line,
        Some(_) => "\n    ",
        None if gap.trim().is_empty() => gap,
        None => " ",
    }
}

impl Writer<'_> {
    pub(super) fn copy(&mut self, words: &[Word]) {
        let has_imports = self.ir.schemas.len() > 1;
        let mut at = 0;
        while let Some(word) = words.get(at) {
            self.out += layout(word.gap);
            let (string, length) = joined_string(&words[at..]).unwrap_or((String::new(), 1));
            // A schema's name by itself is ordinary text, unless it is being kept or added to.
            let may_qualify = string.contains('.')
                || at > 0 && words[at - 1].text == ":="
                || words.get(at + length).is_some_and(|next| next.text == "+");
            match (word.names.map(|need| self.names.of(need)), self.names.requalified(&string)) {
                (Some(name), _) if has_imports && !name.eq_ignore_ascii_case(word.text) => self.out += name,
                (_, Some(string)) if has_imports && may_qualify => _ = write!(self.out, "'{string}'"),
                _ => {
                    self.out += word.text;
                    words[at + 1..at + length].iter().for_each(|more| self.out.extend([layout(more.gap), more.text]));
                }
            }
            at += length;
        }
        self.out.push('\n');
    }

    /// An attribute, a rule or a constant, on a line of its own.
    pub(super) fn member(&mut self, span: Span) {
        self.out += "  ";
        self.copy(&self.ir.words(span));
    }

    /// A description, unless there is none, or `path` ends in the number of a rule that has no label.
    pub(super) fn describe(&mut self, path: &str, documentation: &Documentation) {
        let is_named = path.rsplit('.').next().is_some_and(|last| last.starts_with(char::is_alphabetic));
        if is_named && !documentation.text.is_empty() {
            let text = documentation.text.replace("(*", "( *").replace("*)", "* )");
            _ = writeln!(self.out, "(*\"{path}\" {text} *)");
        }
    }
}

/// `(a, b)`, on several lines if it is long.
pub(super) fn bracketed(items: &[String]) -> String {
    let line = items.join(", ");
    if line.len() <= 72 && !line.contains('\n') {
        format!("({line})")
    } else {
        format!("(\n    {})", items.join(",\n    "))
    }
}
