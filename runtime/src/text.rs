//! Text from files, and how it is made safe and short for messages.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// A decoded STRING. It borrows from the model unless it had to be unescaped.
pub type Text<'m> = Cow<'m, str>;

/// Prints text with the characters that could drive a terminal written as escapes.
pub(crate) struct Printable<'a>(pub &'a str);

pub(crate) fn drives_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| if drives_terminal(c) { c.escape_default().fmt(f) } else { f.write_char(c) })
    }
}

const EXCERPT_LENGTH: usize = 60;

/// The start of a text that may be very long.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(EXCERPT_LENGTH) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The start of bytes that may not be text.
pub(crate) fn excerpt_of_bytes(bytes: &[u8]) -> String {
    excerpt(&String::from_utf8_lossy(&bytes[..bytes.len().min(4 * EXCERPT_LENGTH + 4)]))
}

/// The first few of `count` items, and how many more there are.
pub(crate) fn some_of(items: impl Iterator<Item = String>, count: usize) -> String {
    const SHOWN: usize = 6;
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if count > SHOWN { format!("{shown} and {} more", count - SHOWN) } else { shown }
}

/// A count with its noun, in the plural unless it is 1.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The counts allowed, in words, if `count` is not among them.
#[inline]
pub(crate) fn outside(count: usize, least: Option<i64>, most: Option<i64>) -> Option<String> {
    let count = count as i64;
    (least.is_some_and(|least| count < least) || most.is_some_and(|most| count > most)).then(|| match (least, most) {
        (Some(least), Some(most)) if least == most => format!("exactly {least}"),
        (Some(least @ 1..), Some(most)) => format!("{least} to {most}"),
        (_, Some(most)) => format!("at most {most}"),
        (least, None) => format!("at least {}", least.unwrap_or(0)),
    })
}
