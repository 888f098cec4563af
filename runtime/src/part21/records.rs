//! The records of a DATA section.

use std::ops::Range;

use super::gaps::joined;
use super::lexer::{Lexer, starts_statement};
use super::plain::{PlainReader, Successors};
use super::sections::Marker;
use super::values::ValueParser;
use super::{Conventions, Dialect, Note, Problem, Records, Row, Tag, Tape, Word};
use crate::schema::{EntityId, ShapeId, Shapes, Tables};

pub(super) struct RecordParser<'a> {
    pub values: ValueParser<'a>,
    dialect: Dialect<'a>,
    pub records: Records,
    /// The words of all that [`read`](Self::read) has read.
    pub tape: Tape,
    pub markers: Vec<(Marker, Range<usize>)>,
    parts: Vec<EntityId>,
    successors: Successors,
}

impl<'a> RecordParser<'a> {
    pub fn new(text: &'a [u8], position: usize, dialect: Dialect<'a>) -> Self {
        let values = ValueParser::new(text, position, Some(dialect));
        let (records, tape, markers, parts, successors) = Default::default();
        Self { values, dialect, records, tape, markers, parts, successors }
    }

    /// Reads every record that starts in `range`, in place of what was read before, and returns where the next starts.
    pub fn read(&mut self, range: Range<usize>) -> usize {
        self.tape.resize(0);
        self.values.notes.clear();
        self.markers.clear();
        self.records.clear();
        self.values.lexer.position = range.start;
        loop {
            self.plain_records(range.end);
            let byte = self.values.lexer.next_byte();
            let start = self.values.lexer.position;
            if start >= range.end {
                self.values.note_trivia();
                return start;
            }
            match byte {
                b'#' => {
                    let known = self.records.rows.len();
                    self.values.words.clear();
                    self.record();
                    self.records.rows[known..].iter_mut().for_each(|row| row.first += self.tape.len() as u32);
                    self.tape.extend(&self.values.words);
                }
                b';' => {
                    self.values.note(start, Problem::StraySemicolon);
                    self.values.lexer.take_while(|byte| byte == b';');
                }
                _ => self.marker(),
            }
        }
    }

    fn plain_records(&mut self, end: usize) {
        let Self {
            values: ValueParser { lexer, .. },
            records,
            tape,
            successors,
            dialect: Dialect { tables, conventions, .. },
            ..
        } = self;
        // Where a layout is unknown, a record's shape depends on its number of values.
        if tables.interface.unknown_layouts.is_empty() && !conventions.without_shortcuts {
            lexer.position = PlainReader { tables, records, successors }.records(lexer.text, lexer.position, end, tape);
        }
    }

    #[inline]
    fn record(&mut self) {
        let start = self.values.lexer.position;
        let (words, notes) = (self.values.words.len(), self.values.notes.len());
        self.values.lexer.position += 1;
        let mut name = self.values.lexer.unsigned();
        if !matches!(self.values.lexer.peek(), b'=' | b' ') {
            self.values.lexer.position = start + 1;
            name = self.values.lexer.wrapped_unsigned();
        }
        let Some(name) = name else {
            let has_digits = self.values.lexer.position > start + 1;
            self.values.lexer.position = start;
            let problem =
                if has_digits { Problem::LongName } else { Problem::Expected("an instance name such as `#1`") };
            return self.values.recover(start, problem);
        };
        let shape = self.instance().unwrap_or_else(|problem| {
            self.values.words.truncate(words);
            self.values.notes.truncate(notes);
            self.values.recover(start, problem);
            ShapeId::BROKEN
        });
        if name == 0 {
            self.values.note(start, Problem::Illegal("#0 is no instance name; names start at #1"));
        }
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
            false => match (self.part()?, self.dialect) {
                (None, _) => ShapeId::UNKNOWN,
                (Some(entity), it) if it.tables.interface.unknown_layouts.is_empty() => ShapeId::simple(entity),
                (Some(entity), it) => it.shapes.fitted(it.tables, entity, self.values.open.len()),
            },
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
        let keyword = self.values.lexer.keyword_of_call();
        if keyword.is_empty() {
            return Err(Problem::Expected("an entity's name"));
        }
        if self.values.lexer.text[start] == b'!' {
            self.values.note(start, Problem::UserDefined);
        }
        let entity = self.values.declared(&self.dialect.tables.entity_keywords, keyword);
        self.values.members(0).map(|()| entity)
    }

    /// Reads the parts' values into one row, each part at the length that it declares.
    fn complex(&mut self) -> Result<ShapeId, Problem> {
        self.parts.clear();
        let (mut all_known, mut is_sorted_as_written, mut previous) = (true, true, Default::default());
        let Dialect { tables, shapes, conventions } = self.dialect;
        let start = self.values.lexer.position;
        loop {
            if !conventions.short_names.is_empty() {
                let keyword = joined(Lexer::new(self.values.lexer.text, self.values.lexer.position).next_keyword());
                is_sorted_as_written &= previous <= keyword;
                previous = keyword;
            }
            let (offset, from) = (self.values.lexer.position, self.values.open.len());
            match self.part()? {
                // More parts than entities can only be repeats, and would make a shape of any size.
                Some(entity) if self.parts.len() < tables.entities.len() => {
                    let (found, declared) = (self.values.open.len() - from, tables.own_slots(entity).count());
                    if found != declared && tables.lacks_declaration(entity) {
                        all_known = false;
                    } else if found != declared {
                        self.values.note(offset, Problem::PartLength(entity, found as u32));
                        self.values.open.resize(from + declared, Word::text(Tag::Bad, offset..offset));
                    }
                    self.parts.push(entity);
                }
                _ => all_known = false,
            }
            if self.values.lexer.eat(b')') {
                break;
            }
        }
        // Short names may be in the order of either.
        let is_sorted = self.parts.is_sorted_by_key(|&part| &tables[part].keyword)
            || !conventions.short_names.is_empty() && is_sorted_as_written;
        if !is_sorted {
            self.values.note(start, Problem::Illegal("the parts are out of order; write them in alphabetical order"));
        }
        Ok(if all_known { shapes.complex(tables, &self.parts) } else { ShapeId::UNKNOWN })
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

/// Reads a record that the runtime wrote itself, whose notes are of no use.
pub(crate) fn parse_record(text: &[u8], offset: usize, tables: &Tables, shapes: &Shapes) -> ParsedRecord {
    parse_record_in(Dialect { tables, shapes, conventions: &Conventions::default() }, text, offset)
}

/// Reads the record at `offset`, which must start with an instance name. Its notes are yet to be settled.
pub(crate) fn parse_record_in(dialect: Dialect<'_>, text: &[u8], offset: usize) -> ParsedRecord {
    let mut parser = RecordParser::new(text, offset, dialect);
    parser.values.spans = Some(Vec::new());
    parser.record();
    let ValueParser { words, notes, spans, lexer, .. } = parser.values;
    ParsedRecord { row: parser.records.rows[0], words, notes, spans: spans.unwrap_or_default(), end: lexer.position }
}
