//! Reads the DATA sections on several threads.
//!
//! The text is cut where a record seems to start. Each piece is read on its own and joined in order. A cut
//! that proves to lie inside a string or a comment is caught at the join, and its piece is read again from
//! the true position, so the result is that of one pass whatever the number of threads.

use std::ops::Range;
use std::sync::{Condvar, Mutex, PoisonError};

use super::lexer::starts_record;
use super::memory::reserve_large;
use super::records::RecordParser;
use super::sections::{Marker, Section, check_frame};
use super::{Dialect, Note, Records, Word};
use crate::{Error, ErrorKind, Result, parallel};

/// Small enough that a piece's words stay in the cache until they are joined.
const PIECE_SIZE: usize = 256 << 10;

#[derive(Default)]
pub(crate) struct Data {
    pub records: Records,
    pub words: Vec<Word>,
    pub notes: Vec<Note>,
    pub sections: Vec<Section>,
    /// Where `END-ISO-10303-21` stands.
    pub end_of_file: Option<usize>,
}

#[derive(Default)]
struct Joined {
    data: Data,
    markers: Vec<(Marker, Range<usize>)>,
    pieces: usize,
    position: usize,
}

pub(crate) fn read_data(text: &[u8], start: usize, dialect: Dialect<'_>, threads: usize) -> Result<Data> {
    let mut data = Data::default();
    // More than a usual file needs. Memory that is never touched costs nothing, and is given back below.
    reserve_large(&mut data.words, text.len() / 8);
    data.records.reserve(text.len() / 32);
    let joined = Mutex::new(Joined { data, position: start, ..Joined::default() });
    let turn = Condvar::new();
    parallel::share(threads, pieces(text, start).into_iter().enumerate(), |pieces| {
        let mut parser = RecordParser::new(text, start, dialect);
        for (number, piece) in pieces {
            let mut end = parser.read(piece.clone());
            let waiting =
                turn.wait_while(joined.lock().unwrap_or_else(PoisonError::into_inner), |it| it.pieces != number);
            let mut joined = waiting.unwrap_or_else(PoisonError::into_inner);
            if joined.position != piece.start {
                end = parser.read(joined.position..piece.end);
            }
            joined.append(&mut parser, end);
            turn.notify_all();
        }
    });
    let Joined { mut data, markers, .. } = joined.into_inner().unwrap_or_else(PoisonError::into_inner);
    // The top bit of an index marks the instances that derived attributes construct.
    if data.words.len() >= u32::MAX as usize || data.records.rows.len() >= i32::MAX as usize {
        return Err(Error::new(
            ErrorKind::Limit,
            "the model has more than 2³¹ instances or 2³² values, which is the limit",
        ));
    }
    data.words.shrink_to_fit();
    data.records.shrink_to_fit();
    check_frame(&mut data, markers, start..text.len());
    Ok(data)
}

fn pieces(text: &[u8], mut start: usize) -> Vec<Range<usize>> {
    let mut pieces = Vec::new();
    while start < text.len() {
        let from = text.len().min(start + PIECE_SIZE);
        let after = |semicolon: usize| text.len() - text[from + semicolon + 1..].trim_ascii_start().len();
        let cut = memchr::memchr_iter(b';', &text[from..]).map(after).find(|&position| starts_record(text, position));
        pieces.push(start..cut.unwrap_or(text.len()));
        start = cut.unwrap_or(text.len());
    }
    pieces
}

impl Joined {
    fn append(&mut self, parser: &mut RecordParser<'_>, end: usize) {
        let Data { records, words, notes, .. } = &mut self.data;
        let (first_word, first_record) = (words.len() as u32, records.rows.len() as u32);
        words.extend_from_slice(&parser.values.words);
        records.append(&mut parser.records, first_word);
        let moved = |note: Note| Note { record: note.record.map(|record| record.wrapping_add(first_record)), ..note };
        notes.extend(parser.values.notes.drain(..).map(moved));
        self.markers.append(&mut parser.markers);
        self.position = end;
        self.pieces += 1;
    }
}
