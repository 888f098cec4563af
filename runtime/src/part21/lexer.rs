//! Spaces, comments, keywords and digits.

use std::ops::Range;

use super::gaps::{after_breaks, after_directive, after_gap, after_word, is_break};
use super::numbers::parse;

/// A position in Part 21 text.
pub(super) struct Lexer<'t> {
    pub text: &'t [u8],
    pub position: usize,
    /// No comment that starts from here on ends. Remembered so that many unclosed comments cost one search.
    endless_from: usize,
    /// The latest comment's content, and where it ends. Remembered since many may start within it.
    latest_comment: (Range<usize>, usize),
    /// Where the first no-break space was skipped.
    pub no_break_space: Option<usize>,
    /// Where the first comment was skipped that is not all ASCII.
    pub raw_comment: Option<usize>,
}

static IS_KEYWORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'!');
        byte += 1;
    }
    table
};

/// `byte` in each of eight places.
const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

// Each of these marks, with its top bit, the first of eight bytes that ends a token. It marks a zero byte, and may mark
// anything after the first.

#[inline(always)]
pub(super) fn ends_digits(eight: u64) -> u64 {
    let values = eight ^ each(b'0');
    (values | values.wrapping_add(each(0x80 - 10))) & each(0x80)
}

/// A `(`, a space or another ASCII sign below `0`, which ends a keyword if the text is well formed.
#[inline(always)]
pub(super) fn ends_keyword(eight: u64) -> u64 {
    eight.wrapping_sub(each(b'0')) & each(0x80)
}

/// A quote, an escape, or anything but printable ASCII.
#[inline(always)]
pub(super) fn ends_plain_text(eight: u64) -> u64 {
    let is = |byte| (eight ^ each(byte)).wrapping_sub(each(1));
    (eight | eight.wrapping_sub(each(b' ')) | is(b'\'') | is(b'\\') | is(0x7F)) & each(0x80)
}

/// The number that the first 1 to 8 of eight bytes spell.
#[inline(always)]
pub(super) fn digits_value(eight: u64, count: usize) -> u64 {
    // Joins neighbouring digits, then pairs, then fours.
    let digits = (eight & each(0x0F)) << (64 - 8 * count);
    let pairs = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t [u8], position: usize) -> Self {
        Self {
            text,
            position,
            endless_from: usize::MAX,
            latest_comment: (0..0, 0),
            no_break_space: None,
            raw_comment: None,
        }
    }

    /// The byte here, or 0 at the end.
    #[inline(always)]
    pub fn peek(&self) -> u8 {
        self.text.get(self.position).copied().unwrap_or(0)
    }

    pub fn at_end(&self) -> bool {
        self.position >= self.text.len()
    }

    /// Skips spaces and comments, and returns the byte after them. Stops at a comment that never ends.
    #[inline(always)]
    pub fn next_byte(&mut self) -> u8 {
        // A single space or line end is by far the commonest thing to skip.
        for _ in 0..3 {
            match self.peek() {
                byte @ (b'!'..=b'.' | b'0'..=b'[' | b']'..=b'~') => return byte,
                b' ' | b'\n' | b'\r' => self.position += 1,
                _ => break,
            }
        }
        self.skip_trivia()
    }

    fn skip_trivia(&mut self) -> u8 {
        loop {
            let (byte, start) = (self.peek(), self.position);
            let end = match byte {
                b' ' | b'\t'..=b'\r' => Some(start + 1),
                b'/' => self.comment_end(),
                b'\\' => after_directive(self.text, start),
                // A no-break space, in UTF-8 or in Latin-1.
                0xC2 | 0xA0 => {
                    let last = if byte == 0xC2 { after_breaks(self.text, start + 1) } else { start };
                    let end = (self.text.get(last) == Some(&0xA0)).then_some(last + 1);
                    self.no_break_space = self.no_break_space.or(end.map(|_| start));
                    end
                }
                _ => None,
            };
            let Some(end) = end else { return byte };
            self.position = end;
        }
    }

    /// Where the comment that starts here ends, if it is one and does.
    fn comment_end(&mut self) -> Option<usize> {
        let (text, from) = (self.text, after_breaks(self.text, self.position + 1) + 1);
        if text.get(from - 1) != Some(&b'*') || from >= self.endless_from {
            return None;
        }
        if !self.latest_comment.0.contains(&from) {
            let star_before = |slash: usize| {
                let last = text[from..slash].iter().rposition(|&byte| !is_break(byte))?;
                (text[from + last] == b'*').then_some((from..from + last, slash + 1))
            };
            let Some(found) = memchr::memchr_iter(b'/', &text[from..]).find_map(|at| star_before(from + at)) else {
                self.endless_from = from;
                return None;
            };
            if self.raw_comment.is_none() && !text[found.0.clone()].is_ascii() {
                self.raw_comment = Some(self.position);
            }
            self.latest_comment = found;
        }
        Some(self.latest_comment.1)
    }

    /// Consumes `byte` if it is next, after any spaces and comments.
    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        // Not `position += usize::from(found)`: Rust 1.95 optimises that addition away when the caller branches on
        // `found` (rust-lang/rust#158206).
        if self.next_byte() != byte {
            return false;
        }
        self.position += 1;
        true
    }

    /// Consumes the letters, digits, `_`, `-` and `!` here.
    #[inline]
    pub fn keyword(&mut self) -> Range<usize> {
        self.take_while(|byte| IS_KEYWORD_BYTE[usize::from(byte)])
    }

    /// The same, for an entity's or a type's keyword, which may go on after line breaks if a `(` then follows.
    pub fn keyword_of_call(&mut self) -> Range<usize> {
        let first = self.keyword();
        if first.is_empty() || self.peek() == b'(' {
            return first;
        }
        let end = self.take_across_gaps(|byte| IS_KEYWORD_BYTE[usize::from(byte)]);
        self.position = if self.next_byte() == b'(' { end } else { first.end };
        first.start..self.position
    }

    /// Consumes wanted bytes and the gaps before them, and returns where the last ends.
    fn take_across_gaps(&mut self, wanted: impl Fn(u8) -> bool) -> usize {
        loop {
            let next = after_gap(self.text, self.position);
            if !self.text.get(next).is_some_and(|&byte| wanted(byte)) {
                return self.position;
            }
            self.position = next + 1;
        }
    }

    /// Like [`unsigned`](Self::unsigned), for digits that may have line breaks among them.
    #[cold]
    pub fn wrapped_unsigned(&mut self) -> Option<u64> {
        let start = self.position;
        let end = self.take_across_gaps(|byte| byte.is_ascii_digit());
        parse(&self.text[start..end])
    }

    /// Consumes the string whose quote is here and returns where its content ends, if that is all printable ASCII
    /// with no escapes, and a `,` or a `)` follows. Most are so.
    #[inline(always)]
    pub fn plain_string(&mut self) -> Option<usize> {
        let quote = self.position;
        self.position += 1;
        self.take_until(ends_plain_text);
        let end = self.position;
        let is_plain = matches!(self.text[end..], [b'\'', b',' | b')', ..]);
        self.position = if is_plain { end + 1 } else { quote };
        is_plain.then_some(end)
    }

    #[inline(always)]
    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> Range<usize> {
        let (start, rest) = (self.position, &self.text[self.position..]);
        self.position += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        start..self.position
    }

    /// Consumes digits, and returns their value unless there are none or it is beyond 64 bits.
    #[inline(always)]
    pub fn unsigned(&mut self) -> Option<u64> {
        let (start, eight) = (self.position, self.eight_bytes());
        match self.digits() {
            0 => None,
            count @ 1..=8 => Some(digits_value(eight, count)),
            _ => parse(&self.text[start..self.position]),
        }
    }

    /// Consumes digits, and returns how many.
    #[inline(always)]
    pub fn digits(&mut self) -> usize {
        self.take_until(ends_digits)
    }

    /// Consumes bytes eight at a time, which spares a mispredicted branch for each token, up to the first that
    /// `ends` marks.
    #[inline(always)]
    fn take_until(&mut self, ends: impl Fn(u64) -> u64) -> usize {
        let start = self.position;
        loop {
            let marks = ends(self.eight_bytes());
            self.position += marks.trailing_zeros() as usize / 8;
            if marks != 0 {
                return self.position - start;
            }
        }
    }

    /// The next eight bytes, the first lowest, with zeros past the end.
    #[inline(always)]
    fn eight_bytes(&self) -> u64 {
        let rest = &self.text[self.position..];
        rest.first_chunk().map_or_else(
            || rest.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
            |it| u64::from_le_bytes(*it),
        )
    }
}

/// Whether `#digits=` starts at `position`.
pub(super) fn starts_record(text: &[u8], position: usize) -> bool {
    if text.get(position) != Some(&b'#') {
        return false;
    }
    let end = Lexer::new(text, position + 1).take_across_gaps(|byte| byte.is_ascii_digit());
    end > position + 1 && text[after_gap(text, end)..].trim_ascii_start().starts_with(b"=")
}

const KEYWORDS: [&str; 6] = ["ISO-10303-21", "HEADER;", "FILE_", "ENDSEC", "DATA;", "END-ISO"];

/// Whether a record, a header entity or a keyword that frames them starts at `position`.
pub(super) fn starts_statement(text: &[u8], position: usize) -> bool {
    let starts = |keyword: &&str| {
        text.get(position) == keyword.as_bytes().first() && after_word(text, position, keyword).is_some()
    };
    starts_record(text, position) || KEYWORDS.iter().any(starts)
}
