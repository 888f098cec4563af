//! Reads the DATA sections on several threads.
//!
//! The text is cut where a record seems to start. Each piece is read on its own and joined in order. A cut
//! that proves to lie inside a string or a comment is caught at the join, and its piece is read again from
//! the true position, so the result is that of one pass whatever the number of threads.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Condvar, Mutex, PoisonError};

use super::lexer::starts_record;
use super::records::RecordParser;
use super::sections::{Data, Marker, check_frame};
use super::{Dialect, Note};
use crate::{Error, ErrorKind, Result, parallel};

/// Small enough that a piece's words stay in the cache until they are joined.
const PIECE_SIZE: usize = 256 << 10;
/// How many pieces may wait to be joined before the threads wait too.
const PIECES_AHEAD: usize = 8;

#[derive(Default)]
struct Joined {
    data: Data,
    markers: Vec<(Marker, Range<usize>)>,
    pieces: usize,
    position: usize,
}

/// A piece that has been read, up to `end`.
struct Piece<'a> {
    range: Range<usize>,
    parser: RecordParser<'a>,
    end: usize,
}

/// A thread leaves its piece here and reads on, since one that sleeps until its turn is slow to get its core back.
struct Queue<'a> {
    /// None while a thread is adding to it.
    joined: Option<Joined>,
    read: BTreeMap<usize, Piece<'a>>,
    spare: Vec<RecordParser<'a>>,
}

impl<'a> Queue<'a> {
    /// What has been joined and the next piece, if both are here.
    fn take_turn(&mut self) -> Option<(Joined, Piece<'a>)> {
        let next = self.read.remove(&self.joined.as_ref()?.pieces)?;
        Some((self.joined.take()?, next))
    }
}

pub(crate) fn read_data(text: &[u8], start: usize, dialect: Dialect<'_>, threads: usize) -> Result<Data> {
    let mut data = Data::default();
    // More than a usual file needs. Memory that is never touched costs nothing, and is given back below.
    data.words.reserve(text.len() / 8);
    data.records.reserve(text.len() / 32);
    let joined = Joined { data, position: start, ..Joined::default() };
    let queue = Mutex::new(Queue { joined: Some(joined), read: BTreeMap::new(), spare: Vec::new() });
    let (lock, has_room) = (|| queue.lock().unwrap_or_else(PoisonError::into_inner), Condvar::new());
    parallel::share(threads, pieces(text, start).into_iter().enumerate(), |pieces| {
        for (number, range) in pieces {
            let spare = lock().spare.pop();
            let mut parser = spare.unwrap_or_else(|| RecordParser::new(text, start, dialect));
            let end = parser.read(range.clone());
            let mut queue = lock();
            queue.read.insert(number, Piece { range, parser, end });
            while let Some((mut joined, mut piece)) = queue.take_turn() {
                drop(queue);
                joined.append(&mut piece);
                queue = lock();
                queue.joined = Some(joined);
                queue.spare.push(piece.parser);
                has_room.notify_all();
            }
            drop(has_room.wait_while(queue, |it| it.read.len() > PIECES_AHEAD));
        }
    });
    let Joined { mut data, markers, .. } = lock().joined.take().expect("whoever takes it puts it back");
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
    fn append(&mut self, Piece { range, parser, end }: &mut Piece<'_>) {
        self.position = if self.position == range.start { *end } else { parser.read(self.position..range.end) };
        let Data { records, words, notes, .. } = &mut self.data;
        let (first_word, first_record) = (words.append(&parser.tape), records.rows.len() as u32);
        records.append(&mut parser.records, first_word);
        let moved = |note: Note| Note { record: note.record.map(|record| record.wrapping_add(first_record)), ..note };
        notes.extend(parser.values.notes.drain(..).map(moved));
        self.markers.append(&mut parser.markers);
        self.pieces += 1;
    }
}
