//! The HEADER section.

use std::ops::Range;

use super::gaps::{after_gap, after_word, joined};
use super::lexer::starts_record;
use super::values::ValueParser;
use super::{Cell, Charset, Conventions, Links, Note, Problem, Segment, Token, strings};

/// The three header entities of a file. What the file lacks is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// FILE_DESCRIPTION: what the file holds; in IFC, its view definition.
    pub description: Vec<String>,
    /// FILE_DESCRIPTION: the edition and conformance class, such as `2;1`.
    pub implementation_level: String,
    /// FILE_NAME: the file's name.
    pub name: String,
    /// FILE_NAME: when it was written, in ISO 8601.
    pub time_stamp: String,
    /// FILE_NAME: who wrote it.
    pub authors: Vec<String>,
    /// FILE_NAME: their organisations.
    pub organizations: Vec<String>,
    /// FILE_NAME: the library that wrote it.
    pub preprocessor_version: String,
    /// FILE_NAME: the application that the data comes from.
    pub originating_system: String,
    /// FILE_NAME: who approved it.
    pub authorization: String,
    /// FILE_SCHEMA: the schemas, as written.
    pub schemas: Vec<String>,
}

const ENTITIES: [&str; 3] = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];
const MISSING: [&str; 3] =
    ["the header has no FILE_DESCRIPTION", "the header has no FILE_NAME", "the header has no FILE_SCHEMA"];
const MALFORMED: [&str; 3] = [
    "FILE_DESCRIPTION should hold a list of strings and a string, none of them $",
    "FILE_NAME should hold seven values: two strings, two lists of strings and three strings, none of them $",
    "FILE_SCHEMA should hold one list of strings",
];
const OUT_OF_ORDER: &str =
    "the header entities are out of order; write FILE_DESCRIPTION, FILE_NAME, FILE_SCHEMA, and then any others";
const EMPTY_LIST: Problem = Problem::StrictOnly("a list in the header is empty; write ('')");
const OPTIONAL_ENTITIES: [&str; 4] = ["FILE_POPULATION", "SECTION_LANGUAGE", "SECTION_CONTEXT", "SCHEMA_POPULATION"];

const FRAME: [&str; 7] = ["ISO-10303-21", "HEADER", "ENDSEC", "ANCHOR", "REFERENCE", "DATA", "END-ISO-10303-21"];

pub(super) fn schema_name(identifier: &str) -> String {
    identifier.split('{').next().unwrap_or_default().trim().to_ascii_uppercase()
}

enum Field<'h> {
    One(&'h mut String),
    Many(&'h mut Vec<String>),
}

impl Header {
    /// The schemas' names in upper case, without the object identifiers in braces.
    pub fn schema_names(&self) -> impl Iterator<Item = String> {
        self.schemas.iter().map(|schema| schema_name(schema))
    }

    pub(crate) fn declares_third_edition(&self) -> bool {
        self.implementation_level.split(';').next().is_some_and(|edition| edition.trim() == "4")
    }

    fn fields(&mut self, entity: usize) -> Vec<Field<'_>> {
        use Field::{Many, One};
        match entity {
            0 => vec![Many(&mut self.description), One(&mut self.implementation_level)],
            1 => vec![
                One(&mut self.name),
                One(&mut self.time_stamp),
                Many(&mut self.authors),
                Many(&mut self.organizations),
                One(&mut self.preprocessor_version),
                One(&mut self.originating_system),
                One(&mut self.authorization),
            ],
            _ => vec![Many(&mut self.schemas)],
        }
    }

    /// The same header with an empty string in each empty list, since these lists must have a member.
    pub(crate) fn filled(&self) -> Self {
        let mut header = self.clone();
        for list in [&mut header.description, &mut header.authors, &mut header.organizations, &mut header.schemas] {
            list.resize(list.len().max(1), String::new());
        }
        header
    }

    /// The three records, each without a line end.
    pub(crate) fn records(&self) -> [String; 3] {
        self.filled().records_as_they_are()
    }

    /// The same, with `()` for an empty list.
    pub(crate) fn records_as_they_are(&self) -> [String; 3] {
        let encoded = |text: &String| {
            let mut out = String::new();
            strings::encode(text, &mut out);
            out
        };
        let mut header = self.clone();
        [0, 1, 2].map(|entity| {
            let values = header.fields(entity).into_iter().map(|field| match field {
                Field::One(text) => encoded(text),
                Field::Many(texts) => {
                    format!("({})", texts.iter().map(encoded).collect::<Vec<_>>().join(","))
                }
            });
            format!("{}({});", ENTITIES[entity], values.collect::<Vec<_>>().join(","))
        })
    }
}

#[derive(Clone, Default)]
pub(crate) struct HeaderSection {
    pub header: Header,
    pub links: Links,
    /// Yet to be settled.
    pub notes: Vec<Note>,
    /// The text of each of the three records: empty, at the place for it, if it is missing.
    pub records: [Range<usize>; 3],
    /// Where the data starts.
    pub end: usize,
}

impl HeaderSection {
    /// The header as it stands in the file, where a list is empty only if it was written so.
    #[cfg(feature = "xml")]
    pub fn as_written(&self) -> Header {
        if self.notes.iter().any(|note| note.problem == EMPTY_LIST) {
            self.header.clone()
        } else {
            self.header.filled()
        }
    }

    pub fn has_raw_bytes(&self) -> bool {
        self.notes.iter().any(|note| note.problem == Problem::Undecoded)
    }
}

/// Reads up to the first DATA section, with no other strings to tell the encoding by.
pub(crate) fn read_header(text: &[u8]) -> HeaderSection {
    let section = read_header_in(Charset::default(), text);
    if !section.has_raw_bytes() {
        return section;
    }
    let conventions = Conventions { third_edition: section.header.declares_third_edition(), ..Conventions::default() };
    read_header_in(conventions.detect(text, section.notes.iter(), false), text)
}

/// Reads up to the first DATA section. The header's faults harm nothing else.
pub(crate) fn read_header_in(charset: Charset, text: &[u8]) -> HeaderSection {
    let mut parser = ValueParser::new(text, 0, None);
    if text.starts_with(b"\xEF\xBB\xBF") {
        parser.lexer.position = 3;
        parser.note(0, Problem::StrictOnly("the file starts with a byte order mark; remove it"));
    }
    let mut section = HeaderSection::default();
    let mut frame = ["ISO-10303-21", "HEADER", "ENDSEC"].into_iter().peekable();
    let (mut end_of_records, mut latest_rank) = (None, 0);
    loop {
        parser.lexer.next_byte();
        let start = parser.lexer.position;
        let (noted, keyword) = (parser.notes.len(), parser.frame_keyword(&FRAME).unwrap_or_default());
        let at_data =
            start >= text.len() || starts_record(text, start) || matches!(keyword, "DATA" | "END-ISO-10303-21");
        if frame.peek() == Some(&FRAME[0]) && keyword != FRAME[0] && !at_data && is_preamble(&text[start..]) {
            parser.lexer.position = start;
            parser.recover(start, Problem::Expected("`ISO-10303-21;`"));
            continue;
        }
        if at_data {
            // The reader of the data notes it.
            parser.notes.truncate(noted);
        }
        let after_header = at_data || matches!(keyword, "ANCHOR" | "REFERENCE");
        while let Some(missing) = frame.next_if(|&due| due != keyword && (after_header || due != "ENDSEC")) {
            parser.note(start, Problem::Missing(missing));
        }
        if after_header || keyword == "ENDSEC" {
            end_of_records.get_or_insert(start);
        }
        if at_data {
            section.end = start;
            break;
        } else if frame.next_if_eq(&keyword).is_some() {
            if !parser.lexer.eat(b';') {
                parser.note(start, Problem::MissingSemicolon);
            }
        } else if after_header {
            parser.links(start, keyword == "ANCHOR", &mut section.links);
        } else {
            parser.lexer.position = start;
            let rank = read_entity(&mut parser, &mut section, charset);
            if rank.is_some_and(|rank| rank < latest_rank) {
                parser.note(start, Problem::Header(OUT_OF_ORDER));
            }
            latest_rank = latest_rank.max(rank.unwrap_or(0));
        }
    }
    parser.note_trivia();
    // The standard fixes their order, so a missing record belongs before the next that is there.
    let mut next = end_of_records.unwrap_or(section.end);
    for record in section.records.iter_mut().rev() {
        if Range::is_empty(record) {
            *record = next..next;
        }
        next = record.start;
    }
    for (record, message) in section.records.iter().zip(MISSING) {
        if record.is_empty() {
            parser.note(record.start, Problem::Header(message));
        }
    }
    section.notes = parser.notes;
    section
}

/// Whether `text` is something else, such as a title, with the start of the file on a later line.
fn is_preamble(text: &[u8]) -> bool {
    let mut lines = text[..text.len().min(4096)].split(|&byte| byte == b'\n' || byte == b'\r');
    lines.position(|line| line.trim_ascii().starts_with(b"ISO-10303-21")).is_some_and(|it| it > 0)
}

/// Consumes a header entity's keyword, but no stray word on the line before one.
fn entity_keyword(parser: &mut ValueParser<'_>) -> String {
    let (text, start) = (parser.lexer.text, parser.lexer.position);
    if let Some(known) = parser.frame_keyword(&ENTITIES) {
        return known.to_owned();
    }
    let first = parser.lexer.keyword();
    let next = after_gap(text, first.end);
    if ENTITIES.iter().all(|known| after_word(text, next, known).is_none()) {
        parser.lexer.position = start;
        parser.lexer.keyword_of_call();
    }
    String::from_utf8_lossy(&joined(&text[start..parser.lexer.position])).to_ascii_uppercase()
}

/// Returns the entity's place in the order that the standard fixes, if it has one.
fn read_entity(parser: &mut ValueParser<'_>, section: &mut HeaderSection, charset: Charset) -> Option<usize> {
    let (text, start) = (parser.lexer.text, parser.lexer.position);
    let keyword = &*entity_keyword(parser);
    let entity = ENTITIES.iter().position(|&known| known == keyword).filter(|&it| section.records[it].is_empty());
    let is_optional = OPTIONAL_ENTITIES.contains(&keyword) || keyword.starts_with('!');
    let read = if !keyword.is_empty() && parser.lexer.next_byte() == b'(' {
        parser.members(0)
    } else {
        parser.lexer.position = start;
        Err(Problem::Expected("a header entity such as `FILE_NAME(…);`"))
    };
    let mut end = parser.lexer.position;
    if let Err(problem) = read {
        parser.recover(start, problem);
        end = text[..parser.lexer.position].trim_ascii_end().len();
    } else {
        if parser.lexer.eat(b';') {
            end = parser.lexer.position;
        } else {
            parser.note(end - 1, Problem::MissingSemicolon);
        }
        if entity.is_none() && !is_optional {
            parser.note(start, Problem::UnknownHeaderEntity);
        }
    }
    let count = parser.open.len() as u32;
    let first = parser.close(0) as u32;
    let words = std::mem::take(&mut parser.words);
    let Some(entity) = entity else { return is_optional.then_some(ENTITIES.len()) };
    section.records[entity] = start..end;
    if read.is_ok() {
        let segment = Segment { charset, ..Segment::new(text[..parser.lexer.position].to_vec(), words) };
        let fields = section.header.fields(entity);
        let mut well_formed = fields.len() == count as usize;
        for (field, value) in fields.into_iter().zip(segment.cells(first..first + count)) {
            well_formed &= fill(field, value);
            if matches!(value.token(), Token::List(members) if members.is_empty()) {
                parser.note(start, EMPTY_LIST);
            }
        }
        if !well_formed {
            parser.note(start, Problem::Header(MALFORMED[entity]));
        }
    }
    Some(entity)
}

/// Takes the strings that `value` holds, and returns whether it has the right form.
fn fill(field: Field<'_>, value: Cell<'_>) -> bool {
    let (cells, is_list) = match value.token() {
        Token::List(members) => (value.segment.cells(members).collect(), true),
        _ => (vec![value], false),
    };
    let is_string = |cell: &&Cell<'_>| matches!(cell.token(), Token::String);
    let texts: Vec<_> = cells.iter().filter(is_string).map(|cell| cell.string().into_owned()).collect();
    let well_formed = texts.len() == cells.len() && is_list == matches!(field, Field::Many(_));
    match field {
        Field::One(text) => *text = texts.join(", "),
        Field::Many(list) => *list = texts,
    }
    well_formed
}
