//! Records that are written in the usual way, which is nearly all of them.
//!
//! This reads a record whole or not at all, and only one of which the general reader would have nothing to say. It
//! knows no comments, no broken lines within tokens, and no recovery, so that its state fits in registers.

use super::charset::has_raw_bytes;
use super::lexer::{digits_value, ends_digits, ends_keyword, ends_plain_text};
use super::quotes::string_end;
use super::tape::{Run, Short};
use super::{Records, Row, Tag, Tape, strings};
use crate::schema::{EntityId, ShapeId, Tables, TypeId};

/// A record whose lists nest deeper is left to the general reader.
const DEEPEST: usize = 8;

/// Exporters write entities in recurring runs. For each, in the place that its number gives, the one that came next.
pub(super) struct Successors {
    of: [Option<EntityId>; 64],
    latest_place: usize,
}

impl Default for Successors {
    fn default() -> Self {
        Self { of: [None; _], latest_place: 0 }
    }
}

pub(super) struct PlainReader<'a> {
    pub tables: &'a Tables,
    pub records: &'a mut Records,
    pub successors: &'a mut Successors,
}

/// What was read, and where the text after it starts.
type Read<T> = Option<(T, usize)>;

#[inline(always)]
fn eight(text: &[u8], at: usize) -> Option<u64> {
    text.get(at..at + 8)?.try_into().ok().map(u64::from_le_bytes)
}

/// Whether the keyword stands at `at`. Most are short enough to be compared without a call.
#[inline(always)]
fn is_at(text: &[u8], at: usize, keyword: &[u8]) -> bool {
    fn ends_alike<const N: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<N>() == b.first_chunk() && a.last_chunk::<N>() == b.last_chunk()
    }
    let found = &text[at..at + keyword.len()];
    match keyword.len() {
        8..16 => ends_alike::<8>(found, keyword),
        16..=32 => ends_alike::<16>(found, keyword),
        _ => found == keyword,
    }
}

/// Where the first byte is that `ends` marks.
#[inline(always)]
fn until(text: &[u8], mut at: usize, ends: impl Fn(u64) -> u64) -> Option<usize> {
    loop {
        match ends(eight(text, at)?) {
            0 => at += 8,
            marks => return Some(at + marks.trailing_zeros() as usize / 8),
        }
    }
}

/// The value of up to eight digits. A ninth is then what follows, which no caller accepts.
#[inline(always)]
fn unsigned(text: &[u8], at: usize) -> Read<u64> {
    let bytes = eight(text, at)?;
    let count = ends_digits(bytes).trailing_zeros() as usize / 8;
    (count > 0).then(|| (digits_value(bytes, count), at + count))
}

/// Where the text goes on after `sign`, which may have spaces before it.
#[inline(always)]
fn after(text: &[u8], mut at: usize, sign: u8) -> Option<usize> {
    loop {
        match *text.get(at)? {
            byte if byte == sign => return Some(at + 1),
            b' ' => at += 1,
            _ => return None,
        }
    }
}

#[inline(always)]
fn number(text: &[u8], start: usize, digits: usize) -> Read<Short> {
    let point = until(text, digits, ends_digits).filter(|&end| end > digits)?;
    if text[point] != b'.' {
        let (value, end) = unsigned(text, digits).filter(|_| digits == start)?;
        return Some((Short::of_number(Tag::Integer, value)?, end));
    }
    let mut end = until(text, point + 1, ends_digits)?;
    if text[end] == b'E' {
        let exponent = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'-' | b'+')));
        end = until(text, exponent, ends_digits).filter(|&end| matches!(end - exponent, 1..=2))?;
    }
    // Only a longer token or a longer exponent could overflow.
    Some((Short::of_token(Tag::Real, start..end).filter(|_| end - start < 200)?, end))
}

#[inline(never)]
fn escaped_string(text: &[u8], start: usize) -> Read<Short> {
    let (end, escaped) = string_end(text, start)?;
    let content = &text[start..end];
    let is_usual = !escaped || !has_raw_bytes(content) && strings::usual(content, |_| ()).is_some();
    let tag = if escaped { Tag::EscapedString } else { Tag::PlainString };
    Some((Short::of_token(tag, start..end).filter(|_| is_usual)?, end + 1))
}

impl PlainReader<'_> {
    /// Reads the records from `at` on that start before `end`, and returns where the first other thing starts.
    pub fn records(&mut self, text: &[u8], mut at: usize, end: usize, tape: &mut Tape) -> usize {
        loop {
            let next = tape.run(at, |run, reach| self.records_within(&text[..reach.min(text.len())], at, end, run));
            // A run also ends where its tokens would be too far from its start.
            if next == at {
                return at;
            }
            at = next;
        }
    }

    #[inline(never)]
    fn records_within(&mut self, text: &[u8], mut at: usize, end: usize, run: &mut Run<'_>) -> usize {
        while at < end {
            match text.get(at) {
                Some(b'\n' | b'\r') => at += 1,
                Some(b'#') => {
                    let mark = run.len();
                    let Some(next) = self.record(text, at, run) else {
                        run.back_to(mark);
                        break;
                    };
                    at = next;
                }
                _ => break,
            }
        }
        at
    }

    #[inline(always)]
    fn record(&mut self, text: &[u8], start: usize, run: &mut Run<'_>) -> Option<usize> {
        let (name, at) = unsigned(text, start + 1).filter(|it| it.0 != 0)?;
        let at = after(text, at, b'=')?;
        let (entity, at) = self.entity(text, if *text.get(at)? == b' ' { at + 1 } else { at })?;
        let at = self.values(text, after(text, at, b'(')?, run)?;
        let (end, count) = (after(text, at, b';')?, run.open() as u32);
        self.records.push(name, start, Row { first: run.close(0) as u32, count, shape: ShapeId::simple(entity) });
        Some(end)
    }

    #[inline(always)]
    fn entity(&mut self, text: &[u8], start: usize) -> Read<EntityId> {
        let Successors { of, latest_place } = self.successors;
        let likely = of[*latest_place % 64].map(|it| (it, self.tables[it].keyword.as_bytes()));
        let (entity, end) = match likely {
            Some((entity, keyword))
                if text.get(start + keyword.len()) == Some(&b'(') && is_at(text, start, keyword) =>
            {
                (entity, start + keyword.len())
            }
            _ => {
                let end = until(text, start, ends_keyword)?;
                (*self.tables.entity_keywords.get(&text[start..end])?, end)
            }
        };
        of[*latest_place % 64] = Some(entity);
        *latest_place = entity.0 as usize;
        Some((entity, end))
    }

    /// Reads up to the `)` that ends a record's values, and leaves them open.
    #[inline(always)]
    fn values(&self, text: &[u8], mut at: usize, run: &mut Run<'_>) -> Option<usize> {
        // For each list and each typed value that has begun, how many words were open before it, and its type.
        let (mut begun, mut depth) = ([(0u32, None::<TypeId>); DEEPEST], 0);
        loop {
            let (mut word, mut end) = match *text.get(at)? {
                b'#' => {
                    unsigned(text, at + 1).and_then(|(name, end)| Some((Short::of_number(Tag::Name, name)?, end)))?
                }
                b'$' => (Short::of_number(Tag::Unset, 0)?, at + 1),
                b'*' => (Short::of_number(Tag::Star, 0)?, at + 1),
                byte @ (b'0'..=b'9' | b'-') => number(text, at, at + usize::from(byte == b'-'))?,
                b'\'' => {
                    let end = until(text, at + 1, ends_plain_text)?;
                    match text[end..] {
                        [b'\'', b',' | b')', ..] => (Short::of_token(Tag::PlainString, at + 1..end)?, end + 1),
                        _ => escaped_string(text, at + 1)?,
                    }
                }
                b'.' => {
                    let end = until(text, at + 1, ends_keyword).filter(|&end| text[end] == b'.')?;
                    (Short::of_number(Tag::Item, self.tables.item_keywords.get(&text[at + 1..end])?.0.into())?, end + 1)
                }
                b'(' if text.get(at + 1) == Some(&b')') => (run.close_list(run.open()), at + 2),
                b'(' => {
                    *begun.get_mut(depth)? = (run.open() as u32, None);
                    (depth, at) = (depth + 1, at + 1);
                    continue;
                }
                b' ' | b'\n' | b'\r' => {
                    at += 1;
                    continue;
                }
                _ => {
                    let end = until(text, at, ends_keyword).filter(|&end| text[end] == b'(')?;
                    *begun.get_mut(depth)? = (run.open() as u32, Some(*self.tables.type_keywords.get(&text[at..end])?));
                    (depth, at) = (depth + 1, end + 1);
                    continue;
                }
            };
            loop {
                run.push(word);
                while *text.get(end)? == b' ' {
                    end += 1;
                }
                match text[end] {
                    b',' => break,
                    b')' if depth == 0 => return Some(end + 1),
                    b')' => (depth, end) = (depth - 1, end + 1),
                    _ => return None,
                }
                word = match begun[depth % DEEPEST] {
                    (from, None) => run.close_list(from as usize),
                    (from, Some(ty)) => run.close_typed(from as usize, ty)?,
                };
            }
            at = end + 1;
        }
    }
}
