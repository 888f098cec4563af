//! Records that are written in the usual way, which is nearly all of them.
//!
//! This reads a record whole or not at all, and only one of which the general reader would have nothing to say. It
//! knows no comments, no broken lines within tokens, and no recovery, so that its state fits in registers.

use super::charset::has_raw_bytes;
use super::lexer::{digits_value, ends_digits, ends_keyword, ends_plain_text};
use super::quotes::string_end;
use super::word::MEMBER_LIMIT;
use super::{NESTING_LIMIT, Records, Row, Tag, Word, strings};
use crate::schema::{EntityId, ShapeId, Tables};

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
    pub text: &'a [u8],
    pub tables: &'a Tables,
    pub words: &'a mut Vec<Word>,
    /// The members of the lists that are still open.
    pub open: &'a mut Vec<Word>,
    pub records: &'a mut Records,
    pub successors: &'a mut Successors,
}

/// What was read, and where the text after it starts.
type Read<T> = Option<(T, usize)>;

#[inline(always)]
fn eight(text: &[u8], at: usize) -> Option<u64> {
    text.get(at..at + 8)?.try_into().ok().map(u64::from_le_bytes)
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
fn number(text: &[u8], start: usize, digits: usize) -> Read<Word> {
    let point = until(text, digits, ends_digits).filter(|&end| end > digits)?;
    if text[point] != b'.' {
        let (value, end) = unsigned(text, digits)?;
        return Some((Word::integer(if digits > start { -(value as i64) } else { value as i64 })?, end));
    }
    let mut end = until(text, point + 1, ends_digits)?;
    if text[end] == b'E' {
        let exponent = end + 1 + usize::from(matches!(text.get(end + 1), Some(b'-' | b'+')));
        end = until(text, exponent, ends_digits).filter(|&end| matches!(end - exponent, 1..=2))?;
    }
    // Only a longer token or a longer exponent could overflow.
    (end - start < 200).then(|| (Word::text(Tag::Real, start..end), end))
}

#[inline(never)]
fn escaped_string(text: &[u8], start: usize) -> Read<Word> {
    let (end, escaped) = string_end(text, start)?;
    let content = &text[start..end];
    let is_usual = !escaped || !has_raw_bytes(content) && strings::usual(content, |_| ()).is_some();
    is_usual.then(|| (Word::text(if escaped { Tag::EscapedString } else { Tag::PlainString }, start..end), end + 1))
}

impl PlainReader<'_> {
    /// Reads the records from `at` on that start before `end`, and returns where the first other thing starts.
    pub fn records(&mut self, mut at: usize, end: usize) -> usize {
        while at < end {
            match self.text[at] {
                b'\n' | b'\r' => at += 1,
                b'#' => {
                    let words = self.words.len();
                    let Some(next) = self.record(at) else {
                        self.words.truncate(words);
                        self.open.clear();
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
    fn record(&mut self, start: usize) -> Option<usize> {
        let text = self.text;
        let (name, at) = unsigned(text, start + 1).filter(|it| it.0 != 0)?;
        let at = after(text, at, b'=')?;
        let (entity, at) = self.entity(if *text.get(at)? == b' ' { at + 1 } else { at })?;
        let ((first, count), at) = self.members(after(text, at, b'(')?, 0)?;
        let end = after(text, at, b';')?;
        self.records.push(
            name,
            start,
            Row { first: first as u32, count: count as u32, shape: ShapeId::simple(entity) },
        );
        Some(end)
    }

    #[inline(always)]
    fn entity(&mut self, start: usize) -> Read<EntityId> {
        let (text, Successors { of, latest_place }) = (self.text, &mut *self.successors);
        let likely = of[*latest_place % 64].map(|it| (it, self.tables[it].keyword.as_bytes()));
        let (entity, end) = match likely {
            Some((entity, keyword))
                if text.get(start + keyword.len()) == Some(&b'(') && text[start..start + keyword.len()] == *keyword =>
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

    /// Reads up to the `)` of a list that starts at `at`, and gives where its members are on the tape and how many.
    ///
    /// The members of a list within it must come first there. So they go straight to the tape only until one is met.
    #[inline(always)]
    fn members(&mut self, mut at: usize, depth: usize) -> Read<(usize, usize)> {
        let (text, first) = (self.text, self.words.len());
        if *text.get(at)? == b')' {
            return Some(((first, 0), at + 1));
        }
        // Where its members start in `open`, once they are kept there.
        let mut from = None;
        loop {
            let (word, end) = match *text.get(at)? {
                b'#' => unsigned(text, at + 1).and_then(|(name, end)| Some((Word::name(name)?, end)))?,
                b'$' => (Word::UNSET, at + 1),
                b'*' => (Word::STAR, at + 1),
                byte @ (b'0'..=b'9' | b'-') => number(text, at, at + usize::from(byte == b'-'))?,
                b'\'' => {
                    let end = until(text, at + 1, ends_plain_text)?;
                    match text[end..] {
                        [b'\'', b',' | b')', ..] => (Word::text(Tag::PlainString, at + 1..end), end + 1),
                        _ => escaped_string(text, at + 1)?,
                    }
                }
                b'.' => {
                    let end = until(text, at + 1, ends_keyword).filter(|&end| text[end] == b'.')?;
                    (Word::item(*self.tables.item_keywords.get(&text[at + 1..end])?), end + 1)
                }
                b' ' | b'\n' | b'\r' => {
                    at += 1;
                    continue;
                }
                _ => {
                    if from.is_none() {
                        from = Some(self.open.len());
                        self.words[first..].iter().for_each(|&word| self.open.push(word));
                        self.words.truncate(first);
                    }
                    self.nested(at, depth + 1)?
                }
            };
            if from.is_some() { &mut *self.open } else { &mut *self.words }.push(word);
            at = end + 1;
            let mut sign = *text.get(end)?;
            while sign == b' ' {
                (sign, at) = (*text.get(at)?, at + 1);
            }
            match sign {
                b',' => {}
                b')' => break,
                _ => return None,
            }
        }
        let Some(from) = from else { return Some(((first, self.words.len() - first), at)) };
        let first = self.words.len();
        self.open[from..].iter().zip(first..).for_each(|(word, position)| self.words.push(word.placed(position)));
        self.open.truncate(from);
        Some(((first, self.words.len() - first), at))
    }

    /// A list, or a value with its type's keyword.
    #[inline(never)]
    fn nested(&mut self, start: usize, depth: usize) -> Read<Word> {
        let (text, mut bracket, mut ty) = (self.text, start, None);
        if text[start] != b'(' {
            bracket = until(text, start, ends_keyword).filter(|&end| text[end] == b'(')?;
            ty = Some(*self.tables.type_keywords.get(&text[start..bracket])?);
        }
        let ((first, count), end) =
            if depth <= NESTING_LIMIT { self.members(bracket + 1, depth)? } else { return None };
        match ty {
            None => (count <= MEMBER_LIMIT).then(|| (Word::list(first, count), end)),
            Some(_) => (count == 1).then(|| (Word::typed(first, ty), end)),
        }
    }
}
