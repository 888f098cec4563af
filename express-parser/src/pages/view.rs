//! The concepts of a model view (mvdXML), as descriptions of the entities that they apply to.
//!
//! The reader streams, so depth costs no stack, and it resolves only XML's own five entities.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::reader::{Subject, prose_of_html};
use crate::ir::ConceptText;

/// What a view says of each ConceptRoot's entity; or else where it is malformed, and how.
pub(super) fn subjects(text: &str) -> Result<Vec<Subject>, (usize, String)> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut view = View::default();
    loop {
        let at = reader.buffer_position() as usize;
        match reader.read_event().map_err(|error| (reader.error_position() as usize, error.to_string()))? {
            Event::Eof if let Some(name) = view.open.last() => return Err((at, format!("`{name}` has no end tag"))),
            Event::Eof => return Ok(view.subjects),
            event => view.take(event).map_err(|reason| (at, reason))?,
        }
    }
}

/// The elements around the text of a concept, innermost last.
const BODY: [&str; 6] = ["ConceptRoot", "Concepts", "Concept", "Definitions", "Definition", "Body"];

#[derive(Default)]
struct View {
    subjects: Vec<Subject>,
    /// The names of the elements that have not ended.
    open: Vec<String>,
    /// The HTML of the Body that is being read, unless it is a translation.
    body: Option<String>,
}

impl View {
    fn is_in(&self, path: &[&str]) -> bool {
        self.open.len().checked_sub(path.len()).is_some_and(|start| self.open[start..] == *path)
    }

    fn concept(&mut self) -> Option<&mut ConceptText> {
        self.subjects.last_mut()?.documentation.concept_texts.last_mut()
    }

    fn take(&mut self, event: Event) -> Result<(), String> {
        match event {
            Event::Start(tag) => self.start(&tag)?,
            Event::End(_) => self.end(),
            Event::Text(text) => self.write(&text),
            Event::CData(text) => self.write(&text),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(|error| error.to_string())? {
                Some(character) => self.write(character.encode_utf8(&mut [0; 4])),
                None => self.write(resolve_xml_entity(&name).ok_or_else(|| format!("`&{};` is not known", &*name))?),
            },
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        self.body.iter_mut().for_each(|body| body.push_str(text));
    }

    fn start(&mut self, tag: &BytesStart) -> Result<(), String> {
        self.open.push(tag.local_name().into_inner().to_owned());
        if self.is_in(&BODY[..1]) {
            self.subjects.push(Subject { name: attribute(tag, "applicableRootEntity")?, ..Subject::default() });
        } else if self.is_in(&BODY[..3])
            && let Some(subject) = self.subjects.last_mut()
        {
            let name = attribute(tag, "name")?;
            subject.documentation.concepts.push(name.clone());
            subject.documentation.concept_texts.push(ConceptText { name, text: String::new() });
        } else if self.is_in(&BODY) {
            // The first text is taken, unless an English one follows.
            let is_english = attribute(tag, "lang")?.to_ascii_lowercase().starts_with("en");
            self.body = self.concept().filter(|concept| is_english || concept.text.is_empty()).map(|_| String::new());
        }
        Ok(())
    }

    fn end(&mut self) {
        if self.is_in(&BODY)
            && let Some(text) = self.body.take().map(|html| prose_of_html(&html)).filter(|text| !text.is_empty())
            && let Some(concept) = self.concept()
        {
            concept.text = text;
        } else if self.is_in(&BODY[..1])
            && let Some(subject) = self.subjects.last_mut()
        {
            subject.documentation.concept_texts.retain(|concept| !concept.text.is_empty());
        }
        self.open.pop();
    }
}

/// An attribute's value, which is empty if it is not there.
fn attribute(tag: &BytesStart, name: &str) -> Result<String, String> {
    let Some(found) = tag.try_get_attribute(name).map_err(|error| error.to_string())? else { return Ok(String::new()) };
    let value = found.normalized_value(XmlVersion::Explicit1_0).map_err(|error| error.to_string())?;
    Ok(value.into_owned())
}
