//! Steps through a document's elements, one at a time. Prefixes are ignored, since producers misuse them, and
//! nothing that a document names is ever opened.

use std::borrow::Cow;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::{Attribute, Attributes};
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::{Fault, HEADER_INSTRUCTION, Remark};
use crate::schema::AttributeId;
use crate::text::excerpt;

/// How deep elements may nest.
const DEPTH_LIMIT: usize = 100_000;

/// A start tag whose attributes have not been looked at.
#[derive(Clone, Copy)]
pub(super) struct Tag<'x> {
    /// Without its prefix.
    pub name: &'x str,
    /// All between the angle brackets.
    content: &'x str,
    name_length: usize,
    pub offset: usize,
    is_empty: bool,
}

impl<'x> Tag<'x> {
    pub fn prefix(&self) -> &'x str {
        self.content[..self.name_length - self.name.len()].trim_end_matches(':')
    }

    pub fn attributes(&self) -> Attributes<'x> {
        let mut attributes = Attributes::new(self.content, self.name_length);
        attributes.with_checks(false);
        attributes
    }
}

/// An element that has been read up to its first child, with the XML attributes that ISO 10303-28 gives a meaning.
/// Its others are in [`Cursor::attributes`] until the next one is opened.
#[derive(Default)]
pub(super) struct Element<'x> {
    pub name: &'x str,
    pub offset: usize,
    pub id: Option<Cow<'x, str>>,
    pub reference: Option<Cow<'x, str>>,
    /// `xsi:type`, without its prefix.
    pub type_name: Option<&'x str>,
    pub nil: bool,
    pub position: Option<&'x str>,
    pub path: Option<&'x str>,
    pub array_size: Option<&'x str>,
    pub extra_bits: Option<&'x str>,
    /// The parts of a complex instance.
    pub entities: Option<&'x str>,
    /// The value or the record as Part 21 text.
    pub part21: Option<Cow<'x, str>>,
    /// Empty if it has children.
    pub text: Cow<'x, str>,
    /// The others come from [`Cursor::next_child`].
    pub first_child: Option<Tag<'x>>,
}

pub(super) struct Cursor<'x> {
    document: &'x str,
    events: quick_xml::Reader<&'x [u8]>,
    depth: usize,
    /// After a fault in the markup or the end of the text, every element ends.
    ended: bool,
    pub attributes: Vec<(&'x str, Cow<'x, str>)>,
    /// The header's records, if an instruction has given them.
    pub exact_header: Option<String>,
    pub remarks: Vec<Remark>,
    /// The instance and the attribute that remarks are about.
    pub subject: (Option<u64>, Option<AttributeId>),
}

pub(super) fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

impl<'x> Cursor<'x> {
    pub fn new(document: &'x str) -> Self {
        let mut events = quick_xml::Reader::from_str(document);
        events.config_mut().allow_dangling_amp = true;
        let (attributes, remarks, subject) = Default::default();
        Self { document, events, depth: 0, ended: false, attributes, exact_header: None, remarks, subject }
    }

    #[cold]
    pub fn remark(&mut self, fault: Fault, offset: usize, message: String) {
        let (instance, attribute) = self.subject;
        self.remarks.push(Remark { fault, place: Some(offset as u64), instance, attribute, message });
    }

    /// The next child of the element whose last child has been read whole, or the next root.
    pub fn next_child(&mut self) -> Option<Tag<'x>> {
        self.events.config_mut().trim_text_start = true;
        let offset = self.events.buffer_position() as usize;
        let mut text = Cow::Borrowed("");
        let child = self.advance(&mut text);
        self.no_text(&text, offset);
        child
    }

    pub fn open(&mut self, tag: Tag<'x>) -> Element<'x> {
        let mut element = Element { name: tag.name, offset: tag.offset, ..Element::default() };
        self.attributes.clear();
        for attribute in tag.attributes() {
            match attribute {
                Ok(attribute) => self.attribute(attribute, &mut element),
                Err(_) => {
                    let message =
                        format!("an XML attribute of <{}> is not of the form name=\"value\"", excerpt(tag.name));
                    self.remark(Fault::Malformed, tag.offset, message);
                }
            }
        }
        if !tag.is_empty {
            self.events.config_mut().trim_text_start = false;
            element.first_child = self.advance(&mut element.text);
            if element.first_child.is_some() {
                self.no_text(&std::mem::take(&mut element.text), tag.offset);
            }
        }
        element
    }

    /// Passes over the rest of an element.
    pub fn skip(&mut self, element: &Element<'x>) {
        let mut open = element.first_child.map_or(0, |child| 1 + usize::from(!child.is_empty));
        while open > 0 {
            match self.advance(&mut Cow::Borrowed("")) {
                Some(tag) => open += usize::from(!tag.is_empty),
                None => open -= 1,
            }
        }
    }

    pub fn no_text(&mut self, text: &str, offset: usize) {
        // Some tools leave a null or the end-of-file character of DOS at the end.
        if !text.bytes().all(|byte| byte <= b' ') {
            let rest = self.document.get(offset..).unwrap_or_default();
            let message = format!("the text `{}` is no attribute's value, and was not read", excerpt(text.trim()));
            self.remark(Fault::Unplaced, offset + rest.len() - rest.trim_ascii_start().len(), message);
        }
    }

    fn attribute(&mut self, attribute: Attribute<'x>, element: &mut Element<'x>) {
        let (key, Cow::Borrowed(raw)) = (attribute.key.0, &attribute.value) else { return };
        let (name, word) = (local(key), Some(raw.trim_ascii()));
        match name {
            "id" => element.id = self.identifier(&attribute, element.offset),
            "ref" | "href" => {
                element.reference = self.identifier(&attribute, element.offset).or(element.reference.take())
            }
            "nil" => element.nil = matches!(word, Some("true" | "1")),
            "pos" => element.position = word,
            "path" => element.path = word,
            "arraySize" => element.array_size = word,
            "extraBits" => element.extra_bits = word,
            "entities" => element.entities = word,
            "part21" => element.part21 = Some(self.value(&attribute, element.offset)),
            // The schema says as much.
            "cType" | "itemType" | "xmlns" => {}
            "type" if name.len() < key.len() => element.type_name = word.map(local),
            _ if name.len() < key.len() && (key.starts_with("xmlns:") || name.ends_with("chemaLocation")) => {}
            _ => {
                let value = self.value(&attribute, element.offset);
                self.attributes.push((name, value));
            }
        }
    }

    fn identifier(&mut self, attribute: &Attribute<'x>, offset: usize) -> Option<Cow<'x, str>> {
        let trimmed = match self.value(attribute, offset) {
            Cow::Borrowed(text) => Cow::Borrowed(text.trim_ascii()),
            Cow::Owned(text) => Cow::Owned(text.trim_ascii().to_owned()),
        };
        Some(trimmed).filter(|id| !id.is_empty())
    }

    fn value(&mut self, attribute: &Attribute<'x>, offset: usize) -> Cow<'x, str> {
        attribute.normalized_value(XmlVersion::Implicit1_0).unwrap_or_else(|_| {
            let message =
                format!("`{}` has an `&` that XML does not define, and was kept as written", excerpt(&attribute.value));
            self.remark(Fault::Irregular, offset, message);
            attribute.value.clone()
        })
    }

    /// Reads up to the next start tag, or past the next end tag, and adds the text on the way to `text`.
    fn advance(&mut self, text: &mut Cow<'x, str>) -> Option<Tag<'x>> {
        let mut add =
            |piece: Cow<'x, str>| if text.is_empty() { *text = piece } else { text.to_mut().push_str(&piece) };
        while !self.ended {
            let offset = self.events.buffer_position() as usize;
            match self.events.read_event() {
                Ok(Event::Start(_)) if self.depth == DEPTH_LIMIT => {
                    self.stop(offset, format!("elements are nested more than {DEPTH_LIMIT} deep, which is the limit"));
                }
                Ok(Event::Start(start)) => {
                    self.depth += 1;
                    return Some(self.tag(&start, false));
                }
                Ok(Event::Empty(start)) => return Some(self.tag(&start, true)),
                Ok(Event::End(_)) => {
                    self.depth = self.depth.saturating_sub(1);
                    return None;
                }
                Ok(Event::Text(piece)) => add(piece.xml10_content()),
                Ok(Event::CData(piece)) => add(piece.xml10_content()),
                Ok(Event::GeneralRef(reference)) => add(self.resolve(&reference, offset)),
                Ok(Event::PI(instruction)) if instruction.target() == HEADER_INSTRUCTION => {
                    self.exact_header = Some(instruction.content().to_owned());
                }
                Ok(Event::Comment(_) | Event::Decl(_) | Event::PI(_)) => {}
                Ok(Event::DocType(_)) => {
                    self.remark(Fault::Irregular, offset, "the document type declaration is not used".to_owned());
                }
                Ok(Event::Eof) if self.depth == 0 => self.ended = true,
                Ok(Event::Eof) => {
                    let message = "the file ends within an element, so it may have been cut short".to_owned();
                    self.stop(self.document.trim_ascii_end().len(), message);
                }
                Err(error) => {
                    let cause: String = error.to_string().chars().take(200).collect();
                    self.stop(self.events.error_position() as usize, format!("{cause}; the rest was not read"));
                }
            }
        }
        None
    }

    fn stop(&mut self, offset: usize, message: String) {
        self.ended = true;
        self.remark(Fault::Malformed, offset, message);
    }

    /// The event borrows the document, but says so only for as long as it lives.
    fn tag(&self, start: &BytesStart<'_>, is_empty: bool) -> Tag<'x> {
        let offset = start.as_ptr().addr() - self.document.as_ptr().addr();
        let (content, name_length) = (&self.document[offset..offset + start.len()], start.name().0.len());
        Tag { name: local(&content[..name_length]), content, name_length, offset, is_empty }
    }

    fn resolve(&mut self, reference: &BytesRef<'_>, offset: usize) -> Cow<'x, str> {
        match (resolve_xml_entity(reference), reference.resolve_char_ref()) {
            (Some(text), _) => text.into(),
            (_, Ok(Some(character))) => character.to_string().into(),
            _ => {
                let message =
                    format!("`&{};` was kept as written: only XML's own entities are expanded", excerpt(reference));
                self.remark(Fault::Irregular, offset, message);
                format!("&{};", &**reference).into()
            }
        }
    }
}
