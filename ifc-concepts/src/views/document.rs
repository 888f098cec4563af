//! The XML of a view, and what is wrong in it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;

use roxmltree::{Node, ParsingOptions};

pub(super) const SIZE_LIMIT: u64 = 256 << 20;
const DEPTH_LIMIT: usize = 256;

/// An error or a warning about a view, with its file and, if it has one, its place. It prints as one line.
#[derive(Clone, PartialEq, Eq)]
pub struct ViewError {
    file: String,
    place: Option<(usize, usize)>,
    message: String,
}

impl ViewError {
    pub(super) fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), place: None, message: message.into() }
    }
}

impl fmt::Display for ViewError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        let line = format!("{}{place}: {}", self.file, self.message);
        line.chars().try_for_each(|it| if it.is_control() { it.escape_default().fmt(f) } else { it.fmt(f) })
    }
}

impl fmt::Debug for ViewError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for ViewError {}

/// By its byte order mark, or else its declaration, or else as UTF-8.
pub(super) fn decode(file: &str, bytes: &[u8]) -> Result<String, ViewError> {
    let declared =
        express_runtime::declared_encoding(bytes).map_err(|error| ViewError::new(file, error.to_string()))?;
    match declared.decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (_, used, true) => Err(ViewError::new(file, format!("it is not valid {}; declare its encoding", used.name()))),
    }
}

pub(super) struct Document<'a> {
    file: &'a str,
    tree: roxmltree::Document<'a>,
    /// By offset, so that a template that is used twice warns once.
    warnings: RefCell<BTreeSet<(usize, String)>>,
}

impl<'a> Document<'a> {
    /// A DTD is refused, so no entity is ever expanded or fetched.
    pub fn parse(file: &'a str, text: &'a str) -> Result<Self, ViewError> {
        let options = ParsingOptions { allow_dtd: false, ..ParsingOptions::default() };
        let tree = roxmltree::Document::parse_with_options(text, options).map_err(|error| ViewError {
            place: Some((error.pos().row as usize, error.pos().col as usize)),
            ..ViewError::new(file, format!("it cannot be read as XML: {error}"))
        })?;
        let document = Self { file, tree, warnings: RefCell::default() };
        if !document.root().has_tag_name("mvdXML") {
            return Err(document.error(document.root(), "it is no model view, whose root element is mvdXML"));
        }
        if let Some(deep) = document
            .tree
            .descendants()
            .find(|node| node.is_element() && node.ancestors().nth(DEPTH_LIMIT + 1).is_some())
        {
            return Err(document.error(deep, format!("elements nest more than {DEPTH_LIMIT} deep")));
        }
        Ok(document)
    }

    pub fn root(&self) -> Node<'_, 'a> {
        self.tree.root_element()
    }

    pub fn error(&self, node: Node<'_, '_>, message: impl Into<String>) -> ViewError {
        let at = self.tree.text_pos_at(node.range().start);
        ViewError { place: Some((at.row as usize, at.col as usize)), ..ViewError::new(self.file, message) }
    }

    pub fn warn(&self, node: Node<'_, '_>, message: String) {
        self.warnings.borrow_mut().insert((node.range().start, message));
    }

    /// In the order of the text, which is counted through once.
    pub fn warnings(&self) -> Vec<ViewError> {
        let (text, mut counted, mut line, mut column) = (self.tree.input_text(), 0, 1, 1);
        let located = self.warnings.take().into_iter().map(|(offset, message)| {
            for character in text[counted..offset].chars() {
                (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            counted = offset;
            ViewError { place: Some((line, column)), ..ViewError::new(self.file, message) }
        });
        located.collect()
    }
}

/// The children of this name, whatever their namespace, and those inside children named `wrapper`.
pub(super) fn children<'a, 'i>(node: Node<'a, 'i>, wrapper: &str, name: &str) -> Vec<Node<'a, 'i>> {
    let inside = node.children().filter(|it| it.has_tag_name(wrapper)).flat_map(|it| it.children());
    node.children().chain(inside).filter(|it| it.is_element() && it.has_tag_name(name)).collect()
}

pub(super) fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|it| it.has_tag_name(name))
}

/// In any letter case, as the specification's own examples vary it. None if it is empty.
pub(super) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let found = node.attributes().find(|it| it.name().eq_ignore_ascii_case(name));
    found.map(|it| it.value().trim()).filter(|value| !value.is_empty())
}

pub(super) fn flag(node: Node<'_, '_>, name: &str) -> Option<bool> {
    attribute(node, name).map(|value| value == "1" || value.eq_ignore_ascii_case("true"))
}

pub(super) fn uuid(node: Node<'_, '_>, name: &str) -> Option<String> {
    attribute(node, name).map(str::to_ascii_lowercase)
}
