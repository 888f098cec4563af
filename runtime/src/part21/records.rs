//! The records of a DATA section.

use std::ops::Range;

use super::lexer::Lexer;
use super::recovery::starts_statement;
use super::values::ValueParser;
use super::{Note, Problem, Records, Row, Tag, Word};
use crate::schema::{EntityId, ShapeId, Shapes, Tables, by_keyword};

/// The keywords that frame the data.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Marker {
    Data,
    EndSection,
    EndFile,
}

pub(super) struct RecordParser<'a> {
    pub values: ValueParser<'a>,
    tables: &'a Tables,
    shapes: &'a Shapes,
    pub records: Records,
    pub markers: Vec<(Marker, Range<usize>)>,
    parts: Vec<EntityId>,
}

impl<'a> RecordParser<'a> {
    pub fn new(text: &'a [u8], position: usize, tables: &'a Tables, shapes: &'a Shapes) -> Self {
        let values = ValueParser::new(text, position, Some(tables));
        Self { values, tables, shapes, records: Records::default(), markers: Vec::new(), parts: Vec::new() }
    }

    /// Reads every record that starts in `range`, in place of what was read before, and returns where the next starts.
    pub fn read(&mut self, range: Range<usize>) -> usize {
        self.values.words.clear();
        self.values.notes.clear();
        self.markers.clear();
        self.records.clear();
        self.values.lexer.position = range.start;
        loop {
            let byte = self.values.lexer.next_byte();
            let start = self.values.lexer.position;
            if start >= range.end {
                return start;
            }
            match byte {
                b'#' => self.record(),
                b';' => {
                    self.values.note(start, Problem::StraySemicolon);
                    self.values.lexer.take_while(|byte| byte == b';');
                }
                _ => self.marker(),
            }
        }
    }

    #[inline]
    fn record(&mut self) {
        let start = self.values.lexer.position;
        let (words, notes) = (self.values.words.len(), self.values.notes.len());
        self.values.lexer.position += 1;
        let Some(name) = self.values.lexer.unsigned() else {
            return self.values.recover(start, Problem::Expected("an instance name that fits in 64 bits"));
        };
        let shape = self.instance().unwrap_or_else(|problem| {
            self.values.words.truncate(words);
            self.values.notes.truncate(notes);
            self.values.recover(start, problem);
            ShapeId::BROKEN
        });
        for note in &mut self.values.notes[notes..] {
            note.record = Some(self.records.rows.len() as u32);
        }
        let count = self.values.open.len() as u32;
        self.records.push(name, start, Row { first: self.values.close(0) as u32, count, shape });
    }

    #[inline]
    fn instance(&mut self) -> Result<ShapeId, Problem> {
        self.values.expect(b'=', "`=`")?;
        let shape = match self.values.lexer.eat(b'(') {
            true => self.complex()?,
            false => self.part()?.map_or(ShapeId::UNKNOWN, ShapeId::simple),
        };
        let end = self.values.lexer.position;
        if !self.values.lexer.eat(b';') {
            if !starts_statement(self.values.lexer.text, self.values.lexer.position) {
                return Err(Problem::Expected("`;`"));
            }
            // Nothing is in doubt, so the record is kept.
            self.values.note(end - 1, Problem::MissingSemicolon);
            self.values.lexer.position = end;
        }
        Ok(shape)
    }

    /// Reads `KEYWORD(values)`.
    #[inline]
    fn part(&mut self) -> Result<Option<EntityId>, Problem> {
        self.values.lexer.next_byte();
        let start = self.values.lexer.position;
        if let Some(&entity) = self.tables.entity_keywords.get(self.values.lexer.likely_keyword())
            && self.values.lexer.peek() == b'('
        {
            return self.values.members(0).map(|()| Some(entity));
        }
        self.values.lexer.position = start;
        let keyword = self.values.lexer.keyword_of_call();
        if keyword.is_empty() {
            return Err(Problem::Expected("an entity's name"));
        }
        self.values.members(0)?;
        Ok(by_keyword(&self.tables.entity_keywords, &self.values.lexer.text[keyword]))
    }

    /// Reads the parts' values into one row, each part at the length that it declares.
    fn complex(&mut self) -> Result<ShapeId, Problem> {
        self.parts.clear();
        let mut all_known = true;
        loop {
            let (offset, from) = (self.values.lexer.position, self.values.open.len());
            match self.part()? {
                // More parts than entities can only be repeats, and would make a shape of any size.
                Some(entity) if self.parts.len() < self.tables.entities.len() => {
                    let (found, declared) = (self.values.open.len() - from, self.tables.own_slots(entity).count());
                    if found != declared {
                        self.values.note(offset, Problem::PartLength(entity, found as u32));
                        self.values.open.resize(from + declared, Word::text(Tag::Bad, offset..offset));
                    }
                    self.parts.push(entity);
                }
                _ => all_known = false,
            }
            if self.values.lexer.eat(b')') {
                return Ok(if all_known { self.shapes.complex(self.tables, &self.parts) } else { ShapeId::UNKNOWN });
            }
        }
    }

    fn marker(&mut self) {
        let start = self.values.lexer.position;
        let keyword = self.values.lexer.keyword();
        let marker = match self.values.lexer.text[keyword].to_ascii_uppercase().as_slice() {
            b"DATA" => Marker::Data,
            b"ENDSEC" => Marker::EndSection,
            b"END-ISO-10303-21" => Marker::EndFile,
            _ => {
                self.values.lexer.position = start;
                return self.values.recover(start, Problem::Expected("a record such as `#1=NAME(…);`"));
            }
        };
        let named = marker == Marker::Data && self.values.lexer.next_byte() == b'(';
        let read = if named { self.values.members(0) } else { Ok(()) }.and_then(|()| self.values.expect(b';', "`;`"));
        self.values.open.clear();
        self.markers.push((marker, start..self.values.lexer.position));
        if let Err(problem) = read {
            self.values.recover(start, problem);
        } else if marker == Marker::EndFile {
            self.after_end();
        }
    }

    fn after_end(&mut self) {
        let lexer = &mut self.values.lexer;
        lexer.next_byte();
        // Padding and the end-of-file mark of old systems are harmless.
        lexer.take_while(|byte| byte <= b' ');
        let (offset, at_end) = (lexer.position, lexer.at_end());
        lexer.position = lexer.text.len();
        if !at_end {
            self.values.note(offset, Problem::AfterEnd);
        }
    }
}

/// One record, read by itself. Its row counts from the start of its own words.
pub(crate) struct ParsedRecord {
    pub row: Row,
    pub words: Vec<Word>,
    pub notes: Vec<Note>,
    /// The text of each value.
    pub spans: Vec<Range<usize>>,
    pub end: usize,
}

/// Reads the record at `offset`, which must start with an instance name.
pub(crate) fn parse_record(text: &[u8], offset: usize, tables: &Tables, shapes: &Shapes) -> ParsedRecord {
    let mut parser = RecordParser::new(text, offset, tables, shapes);
    parser.values.spans = Some(Vec::new());
    parser.record();
    let ValueParser { words, notes, spans, lexer, .. } = parser.values;
    ParsedRecord { row: parser.records.rows[0], words, notes, spans: spans.unwrap_or_default(), end: lexer.position }
}

/// The keyword of the record at `offset`, or a complex record's keywords joined by `+`.
pub(crate) fn keyword_of_record(text: &[u8], offset: usize) -> String {
    let mut parser = ValueParser::new(text, offset + 1, None);
    parser.lexer.unsigned();
    let complex = parser.lexer.eat(b'=') && parser.lexer.eat(b'(');
    let keyword = |lexer: &mut Lexer<'_>| {
        lexer.next_byte();
        String::from_utf8_lossy(&text[lexer.keyword()]).into_owned()
    };
    let mut keywords = vec![keyword(&mut parser.lexer)];
    while complex && parser.members(0).is_ok() && parser.lexer.next_byte() != b')' {
        keywords.push(keyword(&mut parser.lexer));
    }
    keywords.join("+")
}
