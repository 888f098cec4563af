//! Reads HTML as a browser saves it.

use std::convert::Infallible;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use super::builder::{Builder, CellSize};
use super::{FOLD, Kind};

/// Elements whose content is not the page's text.
const HIDDEN: &[&str] =
    &["script", "style", "title", "noscript", "iframe", "template", "svg", "nav", "footer", "button", "select"];

#[rustfmt::skip]
const DIVIDING: &[&str] = &[
    "p", "div", "blockquote", "aside", "section", "article", "main", "header", "details", "figure",
    "figcaption", "caption", "center", "dl", "dt", "dd", "hr", "form",
];

#[rustfmt::skip]
const OTHER: &[&str] = &[
    "a", "b", "i", "u", "s", "em", "strong", "small", "big", "sub", "sup", "span", "font", "code", "tt", "var",
    "kbd", "mark", "del", "ins", "strike", "abbr", "img", "br", "pre", "ul", "ol", "li", "table", "tr", "td", "th",
];

/// Whether `tag` is markup. In Markdown it may be a placeholder instead, such as `<name>`.
pub(super) fn is_markup(tag: &str) -> bool {
    let name = tag.trim_start_matches(['<', '/']).split(|c: char| !c.is_ascii_alphanumeric()).next();
    let is_name = |known: &&str| name.is_some_and(|name| name.eq_ignore_ascii_case(known));
    tag.starts_with("<!") || HIDDEN.iter().chain(DIVIDING).chain(OTHER).any(is_name)
}

/// Reads `html`, which starts at `origin` in its page.
pub(super) fn read(html: &str, origin: usize, builder: &mut Builder) {
    let mut reader =
        Reader { html, origin, builder, tag: String::new(), size: CellSize::ONE, spanning: None, hidden: None };
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| {
        reader.event(event, span);
        None::<Infallible>
    });
    emitter.naively_switch_states(true);
    let Ok(()) = Tokenizer::new_with_emitter(html, emitter).finish();
}

#[derive(Clone, Copy)]
enum Direction {
    Rows,
    Columns,
}

struct Reader<'a> {
    html: &'a str,
    origin: usize,
    builder: &'a mut Builder,
    /// The name of the start tag being read.
    tag: String,
    /// The size that the tag gives a cell, and which part of that the attribute being read is.
    size: CellSize,
    spanning: Option<Direction>,
    /// The hidden element that we are in, and how deeply it is nested in its like.
    hidden: Option<(String, usize)>,
}

impl Reader<'_> {
    fn event(&mut self, event: CallbackEvent<'_>, span: Span<usize>) {
        match event {
            CallbackEvent::OpenStartTag { name } => {
                (self.tag, self.size) = (String::from_utf8_lossy(name).into(), CellSize::ONE);
            }
            CallbackEvent::AttributeName { name } => {
                self.spanning = match name {
                    b"rowspan" => Some(Direction::Rows),
                    b"colspan" => Some(Direction::Columns),
                    _ => None,
                };
            }
            CallbackEvent::AttributeValue { value } if let Some(direction) = self.spanning => {
                let count = usize::from(String::from_utf8_lossy(value).trim().parse().unwrap_or(1_u16).max(1));
                match direction {
                    Direction::Rows => self.size.rows = count,
                    Direction::Columns => self.size.columns = count,
                }
            }
            CallbackEvent::CloseStartTag { self_closing } => match &mut self.hidden {
                Some((name, depth)) => *depth += usize::from(*name == self.tag && !self_closing),
                None if HIDDEN.contains(&&*self.tag) => {
                    self.hidden = (!self_closing).then(|| (self.tag.clone(), 0));
                }
                None => self.open(self.origin + span.start),
            },
            CallbackEvent::EndTag { name } => match &mut self.hidden {
                Some((hidden, 0)) if hidden.as_bytes() == name => self.hidden = None,
                Some((hidden, depth)) => *depth -= usize::from(hidden.as_bytes() == name),
                None => self.close(&String::from_utf8_lossy(name)),
            },
            CallbackEvent::String { value } if self.hidden.is_none() => {
                self.text(&String::from_utf8_lossy(value), span);
            }
            _ => {}
        }
    }

    fn open(&mut self, origin: usize) {
        match &*self.tag {
            "br" => self.builder.line_break(origin),
            "sup" => self.builder.text("^", origin),
            "pre" => self.builder.begin(Kind::Code),
            "summary" => self.builder.begin(Kind::Heading(FOLD)),
            "ul" | "ol" => self.builder.begin_list(),
            "li" => self.builder.begin_item(),
            "table" => self.builder.begin_table(),
            "tr" => self.builder.begin_row(),
            "td" => self.builder.begin_cell(self.size),
            "th" => {
                self.builder.begin_cell(self.size);
                self.builder.mark_header();
            }
            tag if DIVIDING.contains(&tag) => self.builder.divide(),
            tag => {
                if let Some(level) = heading_level(tag) {
                    self.builder.begin(Kind::Heading(level));
                }
            }
        }
    }

    fn close(&mut self, tag: &str) {
        match tag {
            "ul" | "ol" => self.builder.end_list(),
            "table" => self.builder.end_table(),
            "tr" | "td" | "th" => self.builder.end_cell(),
            "pre" | "summary" | "li" => self.builder.end(),
            _ if heading_level(tag).is_some() => self.builder.end(),
            _ if DIVIDING.contains(&tag) => self.builder.divide(),
            _ => {}
        }
    }

    /// Adds decoded text piece by piece, so that what follows a character reference keeps its place.
    fn text(&mut self, mut decoded: &str, span: Span<usize>) {
        let mut at = span.start;
        while !decoded.is_empty() {
            let written = self.html.get(at..span.end).unwrap_or_default();
            let (used, produced) = next_piece(written, decoded);
            self.builder.text(&decoded[..produced], self.origin + at);
            decoded = &decoded[produced..];
            at += used;
        }
    }
}

/// The length of the first piece of a text, as written and as decoded.
fn next_piece(written: &str, decoded: &str) -> (usize, usize) {
    let first = decoded.ceil_char_boundary(1);
    if written.starts_with("\r\n") {
        return (2, first);
    }
    if let Some(name) = written.strip_prefix('&') {
        let length = name.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'#').count();
        let reference = &written[..1 + length + usize::from(name[length..].starts_with(';'))];
        let literal = decoded.starts_with(reference);
        return (reference.len(), if literal { reference.len() } else { first });
    }
    match written.bytes().skip(1).position(|byte| matches!(byte, b'&' | b'\r')) {
        Some(run) if decoded.is_char_boundary(run + 1) => (run + 1, run + 1),
        _ => (written.len(), decoded.len()),
    }
}

fn heading_level(tag: &str) -> Option<usize> {
    tag.strip_prefix('h')?.parse().ok().filter(|level| (1..FOLD).contains(level))
}
