//! What a single cell of a table of attributes can hold.

use crate::lexer::Kind;
use crate::pages::layout::Mention;
use crate::pages::notation::Notation;
use crate::pages::words::{Cursor, is_identifier};

const SIMPLE_TYPES: [&str; 9] =
    ["STRING", "REAL", "INTEGER", "NUMBER", "BOOLEAN", "LOGICAL", "BINARY", "GENERIC", "GENERIC_ENTITY"];

/// Whether the cell stands for nothing.
pub(super) fn is_dash(cell: &str) -> bool {
    matches!(cell, "-" | "–" | "—")
}

/// A position, or the star of a derived attribute.
#[derive(Clone, Copy, Default)]
pub(super) struct Number {
    pub value: Option<usize>,
    pub is_starred: bool,
}

impl Number {
    pub fn read(cell: &str) -> Option<Number> {
        let mut cursor = Cursor(cell);
        let value = cursor.digits().and_then(|digits| digits.parse().ok());
        cursor.symbol(".");
        let is_starred = cursor.symbol("*");
        (cursor.is_done() || is_dash(cell)).then_some(Number { value, is_starred })
    }
}

/// An attribute's name, as in `size`, `SELF\part.size`, `size*` or `size := formula`.
pub(super) struct Name<'a> {
    pub text: &'a str,
    pub has_formula: bool,
    /// A star after the name says that a subtype derives the attribute.
    pub is_starred: bool,
}

impl Name<'_> {
    pub fn read(cell: &str) -> Option<Name<'_>> {
        let (name, has_formula) = cell.split_once(":=").map_or((cell, false), |(name, _)| (name.trim(), true));
        let bare = name.trim_end_matches(['*', ' ']);
        let text = bare.rsplit('.').next().filter(|text| is_identifier(text) && !bare.contains(' '))?;
        Some(Name { text, has_formula, is_starred: bare.len() < name.len() })
    }
}

/// A type, perhaps with its kind after it: `label (STRING)`.
pub(super) struct Type {
    pub notation: Notation,
    /// Whether it is more than a name, so that the cell can be nothing else.
    pub is_evident: bool,
    /// Whether a note says that the attribute is derived or inverse: `REAL (derived)`.
    pub is_computed: bool,
}

impl Type {
    pub fn read(cell: &str) -> Option<Type> {
        let mut cursor = Cursor(cell);
        let mut notation = Notation::read(&mut cursor)?;
        let (mut has_kind, mut is_computed) = (false, false);
        if cursor.symbol("(") {
            let (kind, rest) = cursor.0.rsplit_once(')')?;
            has_kind = Cursor(kind).identifier().is_some_and(|word| word == "ENUM" || is_keyword(word));
            is_computed = matches!(kind, "DER" | "INV") || Mention::of_cell(kind) == Some(Mention::Computed);
            cursor = Cursor(rest);
            if cursor.keyword("FOR") {
                notation.inverse_of = Some(cursor.identifier()?.to_owned());
            }
        }
        cursor.symbol(";");
        let is_simple = SIMPLE_TYPES.iter().any(|simple| simple.eq_ignore_ascii_case(&notation.base));
        let is_evident = has_kind
            || SIMPLE_TYPES.contains(&notation.base.as_str())
            || notation.optional
            || !notation.aggregates.is_empty()
            || notation.inverse_of.is_some();
        (cursor.is_done() && (is_simple || !is_keyword(&notation.base))).then_some(Type {
            notation,
            is_evident,
            is_computed,
        })
    }
}

/// The entity that declares an attribute, as in `edge`, or `oriented_edge (redeclared from edge)`.
pub(super) struct Owner<'a> {
    /// The one that declares it first.
    pub name: &'a str,
    pub redeclarer: Option<&'a str>,
}

impl Owner<'_> {
    pub fn read(cell: &str) -> Option<Owner<'_>> {
        let (first, note) = cell.split_once(['(', '（']).unwrap_or((cell, ""));
        // A single letter marks a model view.
        let first = Some(first.trim()).filter(|it| is_identifier(it) && it.len() > 1 && !is_keyword(it))?;
        if note.is_empty() {
            return Some(Owner { name: first, redeclarer: None });
        }
        let name = note.strip_suffix([')', '）'])?.rsplit(' ').next().filter(|name| is_identifier(name))?;
        Some(Owner { name, redeclarer: Some(first) })
    }
}

pub(super) fn is_keyword(word: &str) -> bool {
    Kind::of_word(word.as_bytes()).is_keyword()
}
