//! Where a string ends. That does not depend on its encoding, so a file can be read before the encoding is known.

use super::gaps::{after_breaks, after_gap, is_break, without_line_breaks};
use super::lexer::starts_statement;

/// Switches between the character sets of ISO-2022-JP.
pub(super) const ESCAPE: u8 = 0x1B;

/// Where the string whose content starts at `start` has its closing quote, and whether it needs decoding.
pub(super) fn string_end(text: &[u8], start: usize) -> Option<(usize, bool)> {
    let mut position = start;
    let mut escaped = false;
    loop {
        let quote = position + memchr::memchr(b'\'', &text[position..])?;
        let content = &text[position..quote];
        // No early exit, so that the loop is vectorised.
        escaped |= content.iter().fold(false, |any, &byte| any | (byte == b'\\') | !(b' '..=b'~').contains(&byte));
        position = if escaped && let Some(end) = end_of_two_byte_run(text, position, quote) {
            end
        } else if escaped && ends_with_shift(content) && closes_well(text, quote + 1) {
            quote + 1
        } else if let Some(after) = after_doubled(text, quote) {
            after
        } else {
            return Some((quote, escaped));
        };
        escaped = true;
    }
}

/// The position after the second quote, if the one at `quote` is the first of two.
#[inline]
pub(super) fn after_doubled(text: &[u8], quote: usize) -> Option<usize> {
    let next = after_gap(text, quote + 1);
    (text.get(next) == Some(&b'\'')).then_some(next + 1)
}

/// In ISO-2022-JP, alone among the encodings, half a character may be a quote. If this one is, gives where that ends.
fn end_of_two_byte_run(text: &[u8], from: usize, quote: usize) -> Option<usize> {
    let switches =
        |escape: usize, to: u8| text[escape] == ESCAPE && text.get(after_breaks(text, escape + 1)) == Some(&to);
    memchr::memrchr(ESCAPE, &text[from..quote]).filter(|&last| switches(from + last, b'$'))?;
    let end = quote + text[quote..].iter().position(|&byte| !byte.is_ascii_graphic() && !is_break(byte))?;
    switches(end, b'(').then_some(end)
}

/// Whether `content` ends with the directive `\S\`, which takes the next character, even a quote.
fn ends_with_shift(content: &[u8]) -> bool {
    if !content.iter().rev().filter(|&&byte| !is_break(byte)).take(3).eq(b"\\S\\") {
        return false;
    }
    let content = without_line_breaks(content);
    let mut rest = &content[..];
    while let Some(backslash) = memchr::memchr(b'\\', rest) {
        rest = match &rest[backslash..] {
            b"\\S\\" => return true,
            [_, b'\\', after @ ..] | [_, b'S', b'\\', _, after @ ..] | [_, b'X' | b'N' | b'F', b'\\', after @ ..] => {
                after
            }
            [_, b'X' | b'P', _, b'\\', after @ ..] | [_, after @ ..] => after,
            [] => break,
        };
    }
    false
}

/// Whether a string that went on at `from` would end in this record before a `,` or a `)`. If not, the quote
/// after `\S\` was the end of a path such as `'C:\S\'`, or the first of a doubled quote.
fn closes_well(text: &[u8], from: usize) -> bool {
    let after_spaces = |position: usize| text.len() - text[position..].trim_ascii_start().len();
    let mut position = from;
    while let Some(quote) = memchr::memchr(b'\'', &text[position..]).map(|length| position + length) {
        let content = &text[position..quote];
        if memchr::memchr_iter(b';', content).any(|at| starts_statement(text, after_spaces(position + at + 1))) {
            return false;
        } else if without_line_breaks(content).ends_with(b"\\S\\") {
            return true;
        } else if let Some(after) = after_doubled(text, quote) {
            position = after;
        } else {
            let next = after_spaces(after_gap(text, quote + 1));
            return match text.get(next) {
                Some(b'/') => text.get(after_breaks(text, next + 1)) == Some(&b'*'),
                byte => matches!(byte, Some(b',' | b')')),
            };
        }
    }
    false
}
