//! Simple values, from XML's text to Part 21's, and the little that the reader must know of the latter.

use std::fmt::Write;
use std::ops::Range;

use crate::Binary;
use crate::part21::{write_real, write_string};
use crate::schema::TypeKind;

/// How a value was read.
#[derive(PartialEq, Eq)]
pub(super) enum Reading {
    Regular,
    DecimalComma,
    /// It is not of its type, and was written as a string.
    Misfit,
}

/// Whether XML 1.0 can hold the character.
pub(crate) fn is_character(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)
}

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic())
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Any name as a keyword of Part 21.
pub(super) fn write_keyword(name: &str, out: &mut String) {
    out.push_str(if name.starts_with(|first: char| first.is_ascii_alphabetic()) { "" } else { "X" });
    out.extend(name.chars().map(|it| if it.is_ascii_alphanumeric() { it.to_ascii_uppercase() } else { '_' }));
}

pub(super) fn write_name(name: u64, out: &mut String) {
    _ = write!(out, "#{name}");
}

pub(super) fn write_word(text: &str, kind: &TypeKind, extra_bits: Option<&str>, out: &mut String) -> Reading {
    let word = text.trim_ascii();
    let read = match kind {
        TypeKind::String(_) | TypeKind::Any => {
            string(text, out);
            Some(())
        }
        TypeKind::Binary(_) => binary(word, extra_bits, out),
        _ if word.is_empty() => write!(out, "$").ok(),
        TypeKind::Integer => integer(word, out).or_else(|| word.contains(['.', 'e', 'E']).then(|| real(word, out))?),
        // A zero in front is how the writer tells an integer from a real.
        TypeKind::Real | TypeKind::Number => match word.trim_start_matches('-').as_bytes() {
            [b'0', b'0'..=b'9', ..] => integer(word, out).or_else(|| real(word, out)),
            _ => real(word, out),
        },
        TypeKind::Boolean | TypeKind::Logical => logical(word, out),
        TypeKind::Enumeration(_) => is_name(word.trim_matches('.')).then(|| {
            out.push('.');
            write_keyword(word.trim_matches('.'), out);
            out.push('.');
        }),
        _ => None,
    };
    let is_real = matches!(kind, TypeKind::Real | TypeKind::Number);
    match read {
        Some(()) => Reading::Regular,
        None if is_real && real(&word.replacen(',', ".", 1), out).is_some() => Reading::DecimalComma,
        None => {
            string(text, out);
            Reading::Misfit
        }
    }
}

fn string(text: &str, out: &mut String) {
    match text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'\'' | b'\\')) {
        true => out.extend(["'", text, "'"]),
        false => write_string(text, out),
    }
}

fn integer(word: &str, out: &mut String) -> Option<()> {
    write!(out, "{}", word.parse::<i64>().ok()?).ok()
}

fn real(word: &str, out: &mut String) -> Option<()> {
    // A real that Part 21 could have keeps its spelling. A short one cannot overflow, so it need not be converted.
    fn after_digits(text: &[u8]) -> &[u8] {
        &text[text.iter().take_while(|byte| byte.is_ascii_digit()).count()..]
    }
    let is_end = |rest: &[u8]| match rest {
        [b'E', b'+' | b'-', exponent @ ..] | [b'E', exponent @ ..] => {
            matches!(exponent.len(), 1 | 2) && after_digits(exponent).is_empty()
        }
        _ => rest.is_empty(),
    };
    let unsigned = word.strip_prefix('-').unwrap_or(word).as_bytes();
    let is_plain = word.len() < 64 && unsigned.first().is_some_and(u8::is_ascii_digit);
    match after_digits(unsigned) {
        [] if is_plain => out.extend([word, "."]),
        [b'.', fraction @ ..] if is_plain && is_end(after_digits(fraction)) => out.push_str(word),
        _ => write_real(word.parse().ok().filter(|value: &f64| value.is_finite())?, out),
    }
    Some(())
}

fn logical(word: &str, out: &mut String) -> Option<()> {
    let spellings = [(".T.", ["true", "t", "1"]), (".F.", ["false", "f", "0"]), (".U.", ["unknown", "u", "u"])];
    let is_spelling = |spelling: &&str| spelling.eq_ignore_ascii_case(word.trim_matches('.'));
    spellings.iter().find(|(_, words)| words.iter().any(is_spelling)).map(|(item, _)| out.push_str(item))
}

/// `extra_bits` at the end only fill the last byte.
fn binary(word: &str, extra_bits: Option<&str>, out: &mut String) -> Option<()> {
    let digits = word.chars().filter(|it| !it.is_ascii_whitespace()).map(|digit| digit.to_digit(16).map(|it| it as u8));
    let digits: Vec<_> = digits.collect::<Option<_>>()?;
    let length = (4 * digits.len()).checked_sub(extra_bits.unwrap_or("0").parse().ok()?)?;
    let bits = digits.iter().flat_map(|digit| (0..4).rev().map(move |bit| digit >> bit & 1 == 1));
    write!(out, "\"{}\"", bits.take(length).collect::<Binary>()).ok()
}

/// The values within `depth` parentheses of Part 21 text that has no comments. None unless its strings and
/// parentheses close, so that it cannot harm what is written around it.
pub(super) fn values_at(text: &str, depth: usize) -> Option<Vec<Range<usize>>> {
    let (mut values, mut start, mut level, mut in_string) = (Vec::new(), 0, 0_usize, false);
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            ..b' ' | 0x7f.. => return None,
            b'\'' => in_string = !in_string,
            _ if in_string => {}
            b';' | b'/' | b'=' => return None,
            b'(' => {
                level += 1;
                start = if level == depth { offset + 1 } else { start };
            }
            b',' | b')' => {
                if level == depth {
                    values.extend((start < offset || byte == b',').then_some(start..offset));
                    start = offset + 1;
                }
                level = level.checked_sub(usize::from(byte == b')'))?;
            }
            _ => {}
        }
    }
    values.extend((depth == 0).then_some(start..text.len()));
    (level == 0 && !in_string && !text.contains(r"\S\'")).then_some(values)
}
