//! The third edition's ANCHOR, REFERENCE and SIGNATURE sections. No file or address that they name is ever opened.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Problem;
use super::gaps::{after_word, joined};
use super::quotes::string_end;
use super::values::ValueParser;
use crate::text::excerpt_of_bytes;

#[derive(Clone, Default)]
pub(crate) struct Links {
    /// The instances that other files may refer to, each with its first anchor.
    pub anchors: FxHashMap<u64, Link>,
    /// The names such as `#9` that stand for instances of other files.
    pub instances: FxHashMap<u64, Link>,
    /// The names such as `@8` that stand for values of other files.
    pub values: FxHashMap<u64, Link>,
}

#[derive(Clone)]
pub(crate) struct Link {
    pub offset: usize,
    /// An anchor's name or a resource, in angle brackets, shortened for messages.
    pub address: String,
}

enum Piece {
    Address(Range<usize>),
    Instance(u64),
    Value(u64),
    Equals,
    Other,
}

impl ValueParser<'_> {
    /// Reads an ANCHOR or a REFERENCE section, whose keyword started at `start`.
    pub(super) fn links(&mut self, start: usize, are_anchors: bool, links: &mut Links) {
        self.note(start, Problem::NeedsThirdEdition);
        if !self.lexer.eat(b';') {
            self.note(start, Problem::MissingSemicolon);
        }
        let (text, mut has_references) = (self.lexer.text, false);
        loop {
            self.lexer.next_byte();
            let offset = self.lexer.position;
            match self.frame_keyword(&["ENDSEC", "REFERENCE", "DATA", "END-ISO-10303-21"]) {
                Some("ENDSEC") if self.lexer.eat(b';') => break,
                Some("ENDSEC") => break self.note(offset, Problem::MissingSemicolon),
                Some(_) => {
                    self.lexer.position = offset;
                    break self.note(offset, Problem::Missing("ENDSEC"));
                }
                None if self.lexer.at_end() => break,
                None => {}
            }
            let link =
                |address: &Range<usize>| Link { offset, address: excerpt_of_bytes(&joined(&text[address.clone()])) };
            match (are_anchors, &self.pieces()[..]) {
                (true, [Piece::Address(anchor), Piece::Equals, items @ ..]) if !items.is_empty() => {
                    for item in items {
                        if let Piece::Instance(name) = item {
                            links.anchors.entry(*name).or_insert_with(|| link(anchor));
                        }
                    }
                }
                (
                    false,
                    [named @ (Piece::Instance(name) | Piece::Value(name)), Piece::Equals, Piece::Address(address)],
                ) => {
                    let names = if let Piece::Value(_) = named { &mut links.values } else { &mut links.instances };
                    if names.insert(*name, link(address)).is_some() {
                        self.note(offset, Problem::Illegal("the REFERENCE section defines this name twice"));
                    }
                    has_references = true;
                }
                (true, _) => self.note(offset, Problem::Expected("an anchor such as `<name>=#1;`")),
                (false, _) => self.note(offset, Problem::Expected("a reference such as `#1=<file.stp#name>;`")),
            }
        }
        if has_references {
            let message = "the REFERENCE section names other files, which are never opened; \
                what it defines is not checked, and the rules that need it are not evaluated";
            self.note(start, Problem::NotFollowed(message));
        }
    }

    /// Consumes a statement. Its pieces are none if it has no end.
    fn pieces(&mut self) -> Vec<Piece> {
        let (text, mut pieces) = (self.lexer.text, Vec::new());
        loop {
            let (byte, start) = (self.lexer.next_byte(), self.lexer.position);
            if self.lexer.at_end() || !pieces.is_empty() && after_word(text, start, "ENDSEC;").is_some() {
                return Vec::new();
            }
            self.lexer.position += 1;
            pieces.push(match byte {
                b';' => return pieces,
                b'=' => Piece::Equals,
                b'#' => self.lexer.wrapped_unsigned().map_or(Piece::Other, Piece::Instance),
                b'@' => self.lexer.wrapped_unsigned().map_or(Piece::Other, Piece::Value),
                b'<' => {
                    self.lexer.take_while(|byte| byte != b'>' && byte != b'<');
                    if self.lexer.eat(b'>') {
                        Piece::Address(start..self.lexer.position)
                    } else {
                        self.lexer.position = start + 1;
                        Piece::Other
                    }
                }
                b'\'' => {
                    self.lexer.position = string_end(text, start + 1).map_or(start, |(end, _)| end) + 1;
                    Piece::Other
                }
                _ => Piece::Other,
            });
        }
    }

    /// Consumes a SIGNATURE section, if one starts here. Its content is Base64, which may follow the keyword at once.
    pub(super) fn signature(&mut self) -> bool {
        let (text, start) = (self.lexer.text, self.lexer.position);
        let Some(after) = after_word(text, start, "SIGNATURE") else { return false };
        self.lexer.position = after;
        self.lexer.eat(b';');
        let content = self.lexer.take_while(|byte| byte != b';');
        let is_whole = self.lexer.eat(b';') && joined(&text[content]).trim_ascii_end().ends_with(b"ENDSEC");
        if is_whole {
            self.note(start, Problem::NeedsThirdEdition);
            self.note(
                start,
                Problem::NotFollowed("the signature is not verified; it is kept, and holds no longer after an edit"),
            );
        } else {
            self.lexer.position = start;
        }
        is_whole
    }
}
