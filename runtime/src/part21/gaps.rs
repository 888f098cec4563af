//! Line breaks, and the print directives `\N\` and `\F\`.
//!
//! They are no part of the exchange structure, and some writers put them at a fixed column, so they may fall inside any
//! token. The reader's fast paths stop at one, and hand over to these.

use std::borrow::Cow;

#[inline]
pub(super) fn is_break(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// The position after any line breaks at `position`.
pub(super) fn after_breaks(text: &[u8], position: usize) -> usize {
    position + text.get(position..).map_or(0, |rest| rest.iter().take_while(|&&byte| is_break(byte)).count())
}

/// The position after the print directive at `position`, if there is one.
pub(super) fn after_directive(text: &[u8], position: usize) -> Option<usize> {
    (text.get(position) == Some(&b'\\')).then_some(())?;
    let letter = after_breaks(text, position + 1);
    matches!(text.get(letter), Some(b'N' | b'F')).then_some(())?;
    let last = after_breaks(text, letter + 1);
    (text.get(last) == Some(&b'\\')).then_some(last + 1)
}

/// The position after any line breaks and print directives at `position`.
pub(super) fn after_gap(text: &[u8], mut position: usize) -> usize {
    loop {
        position = after_breaks(text, position);
        match after_directive(text, position) {
            Some(after) => position = after,
            None => return position,
        }
    }
}

/// Where `word` ends, if it starts at `position` in any letter case.
pub(super) fn after_word(text: &[u8], position: usize, word: &str) -> Option<usize> {
    word.bytes().try_fold(position, |end, wanted| {
        let next = if end == position { end } else { after_gap(text, end) };
        (text.get(next)?.to_ascii_uppercase() == wanted).then_some(next + 1)
    })
}

/// Text without its line breaks and print directives. It must hold no string, where a backslash may be escaped.
pub(crate) fn joined(token: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr3(b'\r', b'\n', b'\\', token).is_none() {
        return Cow::Borrowed(token);
    }
    let positions = std::iter::successors(Some(after_gap(token, 0)), |&position| Some(after_gap(token, position + 1)));
    positions.map_while(|position| token.get(position).copied()).collect()
}

pub(crate) fn without_line_breaks(text: &[u8]) -> Cow<'_, [u8]> {
    match memchr::memchr2(b'\r', b'\n', text) {
        Some(_) => text.iter().copied().filter(|&byte| !is_break(byte)).collect(),
        None => Cow::Borrowed(text),
    }
}
