//! The XML of a model view or an IDS, and what is wrong in it.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use roxmltree::{Node, ParsingOptions};

use crate::nearest::hint;

const SIZE_LIMIT: u64 = 256 << 20;
const DEPTH_LIMIT: usize = 256;
/// The XML library compares each attribute of an element with all the others.
const ATTRIBUTE_LIMIT: usize = 256;
/// Each prefix that a file forgot to declare costs one more reading of it.
const PREFIX_LIMIT: usize = 4;

/// An error or a warning about a model view or an IDS, with its file and, if it has one, its place.
/// It prints as one line.
#[derive(Clone, PartialEq, Eq)]
pub struct DocumentError {
    file: String,
    place: Option<(usize, usize)>,
    message: String,
}

impl DocumentError {
    pub(crate) fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), place: None, message: message.into() }
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line and the column, each from 1; none if it is about the whole file.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    /// What is wrong. It may quote the file, whose control characters only printing the whole error escapes.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for DocumentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.place.map(|(line, column)| format!(":{line}:{column}")).unwrap_or_default();
        let line = format!("{}{place}: {}", self.file, self.message);
        line.chars().try_for_each(|it| if it.is_control() { it.escape_default().fmt(f) } else { it.fmt(f) })
    }
}

impl fmt::Debug for DocumentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for DocumentError {}

/// The text of a file, in which offsets become lines and columns.
pub(crate) struct XmlFile {
    pub name: String,
    text: String,
    /// The declarations of prefixes that were added to the text.
    added: Range<usize>,
}

impl XmlFile {
    pub fn open(path: &Path) -> Result<Self, DocumentError> {
        let (name, mut bytes) = (path.display().to_string(), Vec::new());
        let read = std::fs::File::open(path).and_then(|file| file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes));
        read.map_err(|error| DocumentError::new(&name, format!("cannot read it: {error}")))?;
        Self::decode(&name, &bytes)
    }

    /// By its byte order mark, or else its declaration, or else as UTF-8.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, DocumentError> {
        let refuse = |message| DocumentError::new(name, message);
        if bytes.len() as u64 > SIZE_LIMIT {
            return Err(refuse(format!("it is over {} MiB", SIZE_LIMIT >> 20)));
        }
        let declared = express_runtime::declared_encoding(bytes).map_err(|error| refuse(error.to_string()))?;
        let mut text = match declared.decode(bytes) {
            (text, _, false) => text.into_owned(),
            (_, used, true) => return Err(refuse(format!("it is not valid {}; declare its encoding", used.name()))),
        };
        // XML allows nothing before its declaration. That has been read by now, so it becomes an idle instruction.
        if let Some(start) = misplaced_declaration(&text) {
            text.replace_range(start..start + "<?xml".len(), "<?was");
        }
        Ok(Self { name: name.to_owned(), text, added: 0..0 })
    }

    /// Parses the text, and gives what `compile` makes of it, with the warnings in the order of the text.
    /// A DTD is refused, so no entity is ever expanded or fetched.
    pub fn read<R>(
        &mut self,
        compile: impl FnOnce(&Document<'_>) -> Result<R, DocumentError>,
    ) -> Result<(R, Vec<DocumentError>), DocumentError> {
        if let Some(at) = crowded_tag(&self.text) {
            return Err(self
                .locate([(at, format!("an element has more than {ATTRIBUTE_LIMIT} attributes"))])
                .remove(0));
        }
        let mut warnings = Vec::new();
        loop {
            let options = ParsingOptions { allow_dtd: false, ..ParsingOptions::default() };
            let error = match roxmltree::Document::parse_with_options(&self.text, options) {
                Ok(tree) => {
                    let warnings = RefCell::new(BTreeSet::from_iter(warnings));
                    return Document { file: self, tree, warnings }.compile(compile);
                }
                Err(error) => error,
            };
            let mendable = end_of_root_name(&self.text).filter(|_| warnings.len() < PREFIX_LIMIT);
            let (roxmltree::Error::UnknownNamespace(prefix, _), Some(at)) = (&error, mendable) else {
                let place = Some((error.pos().row as usize, error.pos().col as usize));
                let message = format!("it cannot be read as XML: {error}");
                return Err(DocumentError { place, ..DocumentError::new(&self.name, message) });
            };
            let declaration = format!(" xmlns:{prefix}=\"urn:undeclared:{prefix}\"");
            warnings.push((at, format!("the namespace of the prefix `{prefix}` is not declared")));
            self.text.insert_str(at, &declaration);
            self.added = at..at + self.added.len() + declaration.len();
        }
    }

    /// Messages at rising offsets, so that the text is counted through once.
    pub fn locate(&self, messages: impl IntoIterator<Item = (usize, String)>) -> Vec<DocumentError> {
        let (mut counted, mut line, mut column) = (0, 1, 1);
        let located = messages.into_iter().map(|(offset, message)| {
            let characters = self.text[counted..offset].char_indices();
            for (_, character) in characters.filter(|(at, _)| !self.added.contains(&(counted + at))) {
                (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            counted = offset;
            DocumentError { place: Some((line, column)), ..DocumentError::new(&self.name, message) }
        });
        located.collect()
    }
}

/// The offset of the first tag that is no comment.
fn after_comments(text: &str, mut at: usize) -> Option<usize> {
    at += text[at..].find('<')?;
    while let Some(comment) = text[at..].strip_prefix("<!--") {
        at += "<!--".len() + comment.find("-->")?;
        at += text[at..].find('<')?;
    }
    Some(at)
}

/// The offset of the first tag with too many attributes.
fn crowded_tag(text: &str) -> Option<usize> {
    let is_crowded = |&at: &usize| {
        let (mut quote, mut attributes) = (None, 0);
        for byte in text[at + 1..].bytes() {
            match (quote, byte) {
                // No value has a `<` in it, and a comment or a CDATA section has no attributes.
                (_, b'<') | (None, b'>' | b'!' | b'?') => break,
                (None, b'"' | b'\'') => quote = Some(byte),
                (None, b'=') => attributes += 1,
                (Some(open), _) if byte == open => quote = None,
                _ => {}
            }
        }
        attributes > ATTRIBUTE_LIMIT
    };
    text.match_indices('<').map(|it| it.0).find(is_crowded)
}

fn misplaced_declaration(text: &str) -> Option<usize> {
    after_comments(text, 0).filter(|&at| at > 0 && text[at..].starts_with("<?xml"))
}

fn end_of_root_name(text: &str) -> Option<usize> {
    let mut at = after_comments(text, 0)?;
    while text[at..].starts_with("<?") {
        at = after_comments(text, at + text[at..].find("?>")?)?;
    }
    Some(at + text[at..].find([' ', '\t', '\r', '\n', '/', '>'])?)
}

pub(crate) struct Document<'a> {
    file: &'a XmlFile,
    tree: roxmltree::Document<'a>,
    /// By offset, so that a template that is used twice warns once.
    warnings: RefCell<BTreeSet<(usize, String)>>,
}

impl<'a> Document<'a> {
    fn compile<R>(
        self,
        compile: impl FnOnce(&Document<'_>) -> Result<R, DocumentError>,
    ) -> Result<(R, Vec<DocumentError>), DocumentError> {
        // An element's ancestors are itself, those around it, and the document.
        let is_too_deep = |node: &Node<'_, '_>| node.is_element() && node.ancestors().nth(DEPTH_LIMIT + 1).is_some();
        if let Some(deep) = self.tree.descendants().find(is_too_deep) {
            return Err(self.error(deep, format!("elements nest more than {DEPTH_LIMIT} deep")));
        }
        Ok((compile(&self)?, self.file.locate(self.warnings.take())))
    }

    pub fn root(&self) -> Node<'_, 'a> {
        self.tree.root_element()
    }

    pub fn error(&self, node: Node<'_, '_>, message: impl Into<String>) -> DocumentError {
        self.file.locate([(node.range().start, message.into())]).remove(0)
    }

    pub fn warn(&self, node: Node<'_, '_>, message: impl Into<String>) {
        self.warnings.borrow_mut().insert((node.range().start, message.into()));
    }

    /// Warns of each attribute and each child that is not among these space-separated names, and says whether there
    /// was none. An attribute in a namespace, such as `xsi:type`, is another vocabulary's.
    pub fn expect(&self, node: Node<'_, '_>, attributes: &str, elements: &str) -> bool {
        let own = node.attributes().filter(|it| it.namespace().is_none());
        let own = own.map(|it| (it.range().start, "attribute", it.name(), attributes));
        let inside = node.children().filter(Node::is_element);
        let inside = inside.map(|it| (it.range().start, "element", it.tag_name().name(), elements));
        let mut is_understood = true;
        for (offset, kind, name, known) in own.chain(inside) {
            if !known.split_whitespace().any(|it| it.eq_ignore_ascii_case(name)) {
                let (parent, hint) = (node.tag_name().name(), hint(name, known.split_whitespace()));
                let message = format!("the {kind} `{name}` of {parent} is not understood{hint}");
                self.warnings.borrow_mut().insert((offset, message));
                is_understood = false;
            }
        }
        is_understood
    }

    /// Warns of text in an element that holds only elements, and says whether there was none.
    pub fn expect_no_text(&self, node: Node<'_, '_>) -> bool {
        let stray = node.children().filter(Node::is_text).find_map(|it| it.text().filter(|it| !it.trim().is_empty()));
        if let Some(text) = stray {
            let (text, parent) = (excerpt(&one_line(text)), node.tag_name().name());
            self.warn(node, format!("the text `{text}` in {parent} is not understood"));
        }
        stray.is_none()
    }
}

/// Whether it is an element of this name, in any letter case and any namespace.
pub(crate) fn is(node: Node<'_, '_>, name: &str) -> bool {
    node.is_element() && node.tag_name().name().eq_ignore_ascii_case(name)
}

/// The children of this name, and those inside children named `wrapper`.
pub(crate) fn children<'a, 'i>(node: Node<'a, 'i>, wrapper: &str, name: &str) -> Vec<Node<'a, 'i>> {
    let inside = node.children().filter(|&it| is(it, wrapper)).flat_map(|it| it.children());
    node.children().chain(inside).filter(|&it| is(it, name)).collect()
}

pub(crate) fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    node.children().find(|&it| is(it, name))
}

/// In any letter case, as the examples in mvdXML's own specification vary it. None if it is empty.
pub(crate) fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let found = node.attributes().find(|it| it.name().eq_ignore_ascii_case(name));
    found.map(|it| it.value().trim()).filter(|value| !value.is_empty())
}

/// The text on one line.
pub(crate) fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The start of a text that may be very long.
pub(crate) fn excerpt(text: &str) -> String {
    text.chars().take(60).chain(text.chars().nth(60).map(|_| '…')).collect()
}
