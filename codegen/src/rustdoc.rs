//! Rustdoc from a schema's text. Whatever that text holds, it stays text: no markup, HTML or doctest.

use express_parser::ir::Documentation;
use proc_macro2::TokenStream;
use rustc_hash::FxHashMap;

use crate::verbatim::Verbatim;

const WIDTH: usize = 100;

/// The Rust name of each type, by the name that prose calls it.
pub(crate) type Links<'a> = FxHashMap<&'a str, &'a str>;

/// One item's documentation, as lines of Markdown.
pub(crate) struct Doc<'a> {
    links: &'a Links<'a>,
    verbatim: &'a Verbatim,
    lines: Vec<String>,
    aliases: Vec<String>,
}

/// Whether prose that holds this name means the declaration. `point` may be just a word; `IfcPoint` is not.
pub(crate) fn is_distinctive(name: &str) -> bool {
    name.contains('_') || name.contains(char::is_lowercase) && name.chars().skip(1).any(char::is_uppercase)
}

/// Control characters, and those that reorder or hide text, which rustc or clippy would refuse.
fn is_unprintable(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// The lines of some EXPRESS, fit to stand in a comment.
pub(crate) fn printable_lines(source: &str) -> Vec<String> {
    express_planner::dedented(source).lines().map(|line| line.replace(is_unprintable, "\u{fffd}")).collect()
}

impl<'a> Doc<'a> {
    pub fn new(links: &'a Links<'a>, verbatim: &'a Verbatim) -> Self {
        Self { links, verbatim, lines: Vec::new(), aliases: Vec::new() }
    }

    fn start_block(&mut self) {
        if !self.lines.is_empty() {
            self.lines.push(String::new());
        }
    }

    /// A paragraph of our own.
    pub fn markdown(mut self, text: &str) -> Self {
        self.start_block();
        self.lines.push(text.replace(is_unprintable, " "));
        self
    }

    /// A list of our own.
    pub fn list(mut self, items: impl Iterator<Item = String>) -> Self {
        self.start_block();
        self.lines.extend(items.map(|item| format!("- {item}")));
        self
    }

    /// The definition, if there is one.
    pub fn summary(mut self, documentation: &Documentation) -> Self {
        self.prose(&documentation.text);
        self
    }

    /// Paragraphs, and list items that start with `- `.
    pub fn prose(&mut self, text: &str) {
        let mut in_list = false;
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let item = line.strip_prefix("- ");
            if !(in_list && item.is_some()) {
                self.start_block();
            }
            in_list = item.is_some();
            self.wrap(item.unwrap_or(line), if in_list { ["- ", "  "] } else { [""; 2] });
        }
    }

    fn wrap(&mut self, text: &str, [first, rest]: [&str; 2]) {
        let (mut line, mut empty) = (first.to_owned(), true);
        for word in text.split(|it: char| it.is_whitespace() || is_unprintable(it)).filter(|word| !word.is_empty()) {
            if !empty && line.len() + word.len() >= WIDTH {
                self.lines.push(std::mem::replace(&mut line, rest.to_owned()));
                empty = true;
            }
            line.push_str(if empty { "" } else { " " });
            self.word(word, empty, &mut line);
            empty = false;
        }
        self.lines.push(line);
    }

    fn word(&self, mut word: &str, starts_line: bool, out: &mut String) {
        while let Some(first) = word.chars().next() {
            let name_length = word.find(|it: char| !it.is_ascii_alphanumeric() && it != '_').unwrap_or(word.len());
            let (piece, rest) = word.split_at(name_length.max(first.len_utf8()));
            match (self.links.get(piece), first) {
                // After a link, these would make it another kind of link.
                (Some(rust), _) => out.extend(["[`", rust, "`]", if rest.starts_with(['(', ':']) { "\\" } else { "" }]),
                // An address is no link here, and rustdoc warns of one that could be.
                (None, ':') if rest.starts_with("//") => out.push_str(":<wbr>"),
                (None, '\\' | '`' | '*' | '[' | ']' | '<' | '>' | '#' | '|' | '~' | '&' | '!' | '$') => {
                    out.extend(["\\", piece])
                }
                (None, '-' | '+' | '=' | '.' | ')' | '%') if starts_line => out.extend(["\\", piece]),
                (None, _) => out.push_str(&piece.replace('_', "\\_")),
            }
            word = rest;
        }
    }

    /// EXPRESS source, in a fence that it cannot close.
    pub fn express(mut self, source: &str) -> Self {
        let longest_run = source.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest_run.max(2) + 1);
        self.start_block();
        self.lines.push(format!("{fence}text"));
        self.lines.extend(printable_lines(source));
        self.lines.push(fence);
        self
    }

    /// The history, property sets, concepts and translated names. `name` is the item's own.
    pub fn details(mut self, documentation: &Documentation, name: &str) -> Self {
        let sets = documentation.property_sets.iter().map(|set| match set.properties.is_empty() {
            true => set.name.clone(),
            false => format!("{}: {}", set.name, set.properties.join(", ")),
        });
        let sets: Vec<_> = sets.collect();
        let concepts: Vec<_> = documentation.concepts_without_text().cloned().collect();
        let sections = [
            ("History", &documentation.history),
            ("Property sets", &sets),
            ("Concepts", &concepts),
            ("Other names", &documentation.translations),
        ];
        for (title, items) in sections.into_iter().filter(|(_, items)| !items.is_empty()) {
            self = self.markdown(&format!("# {title}"));
            self.start_block();
            items.iter().for_each(|item| self.wrap(item, ["- ", "  "]));
        }
        for concept in &documentation.concept_texts {
            self.start_block();
            self.wrap(&concept.name, ["# Concept: "; 2]);
            self.prose(&concept.text);
        }
        for translation in &documentation.translations {
            // Rustdoc allows no quotes in an alias, and no space but the plain one.
            let words = translation
                .split(|it: char| it.is_whitespace() || is_unprintable(it) || it == '"')
                .filter(|word| !word.is_empty());
            let alias = words.collect::<Vec<_>>().join(" ").replace('\'', "’");
            if !alias.is_empty() && alias != name && !self.aliases.contains(&alias) {
                self.aliases.push(alias);
            }
        }
        self
    }

    /// The history alone, as paragraphs, for an item too small for headings.
    pub fn notes(mut self, documentation: &Documentation) -> Self {
        documentation.history.iter().for_each(|note| self.prose(note));
        self
    }

    pub fn finish(self) -> TokenStream {
        let lines =
            self.lines.iter().map(|line| if line.is_empty() { "///\n".to_owned() } else { format!("/// {line}\n") });
        let aliases = self.aliases.iter().map(|alias| format!("#[doc(alias = {alias:?})]\n"));
        self.verbatim.attributes(lines.chain(aliases).collect())
    }
}
