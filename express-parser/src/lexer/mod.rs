//! Text to tokens and remarks (ISO 10303-11, annex A.1).

mod tokens;

use std::ops::Range;

use memchr::{memchr, memchr_iter};

pub(crate) use self::tokens::{Kind, Token};
use crate::Span;
use crate::source::FileId;

/// A file as tokens.
pub(crate) struct Lexed<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub tokens: Vec<Token>,
    pub remarks: Vec<Remark>,
    /// In a rule pack a remark is a message, whatever words it has.
    pub is_pack: bool,
}

/// `(* … *)` or `-- …`
pub(crate) struct Remark {
    pub range: Range<usize>,
    /// The index of the token after it.
    pub next_token: usize,
}

impl<'a> Lexed<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        Self::within(Span::new(file, 0..text.len()), text)
    }

    /// The tokens of a part of the file's text.
    pub fn within(span: Span, text: &'a str) -> Self {
        let (mut tokens, mut remarks) = (Vec::with_capacity(span.range().len() / 5), Vec::new());
        for (kind, range) in (Lexer { text: &text[..span.end as usize], position: span.start as usize }) {
            match kind {
                Some(kind) => {
                    tokens.push(Token { kind, start: range.start as u32, end: range.end as u32 });
                }
                None => remarks.push(Remark { range, next_token: tokens.len() }),
            }
        }
        Self { file: span.file, text, tokens, remarks, is_pack: false }
    }

    /// Other tokens of the same text, without its remarks.
    pub fn with_tokens(&self, tokens: Vec<Token>) -> Self {
        Self { tokens, remarks: Vec::new(), ..*self }
    }

    pub fn kind(&self, token: usize) -> Option<Kind> {
        self.tokens.get(token).map(|token| token.kind)
    }

    /// The span of some tokens, at least one.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        let (start, end) = (self.tokens[tokens.start].start, self.tokens[tokens.end - 1].end);
        Span { file: self.file, start, end }
    }

    pub fn text_of(&self, token: usize) -> &'a str {
        &self.text[self.span(token..token + 1).range()]
    }

    /// Whether no other token precedes this one on its line.
    pub fn starts_line(&self, token: usize) -> bool {
        let gap = |before: usize| self.tokens[before].end as usize..self.tokens[token].start as usize;
        token.checked_sub(1).is_none_or(|before| self.text[gap(before)].contains('\n'))
    }
}

/// Yields each token's kind and bytes; a remark has no kind.
pub(crate) struct Lexer<'a> {
    text: &'a str,
    position: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, position: 0 }
    }
}

impl Iterator for Lexer<'_> {
    type Item = (Option<Kind>, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.text.as_bytes();
        let start = run(bytes, self.position, |byte| matches!(byte, b' ' | b'\t'..=b'\r'));
        let rest = &bytes[start..];
        let (kind, length) = match rest {
            [] => return None,
            [b'a'..=b'z' | b'A'..=b'Z', ..] => {
                let length = run(rest, 1, is_in_word);
                (Some(Kind::of_word(&rest[..length])), length)
            }
            [b'(', b'*', ..] => match embedded_remark(rest) {
                Some(length) => (None, length),
                None => (Some(Kind::UnclosedRemark), rest.len()),
            },
            [b'-', b'-', ..] => (None, line_length(rest)),
            _ => {
                let (kind, length) = literal(rest).unwrap_or_else(|| symbol(rest));
                (Some(kind), length)
            }
        };
        self.position = self.text.ceil_char_boundary(start + length);
        Some((kind, start..self.position))
    }
}

/// Where the run of accepted bytes that starts at `from` ends.
fn run(bytes: &[u8], mut from: usize, accept: impl Fn(u8) -> bool) -> usize {
    while from < bytes.len() && accept(bytes[from]) {
        from += 1;
    }
    from
}

fn is_in_word(byte: u8) -> bool {
    // Most of a schema's bytes come through here, and no other core is busy yet.
    static IS_IN_WORD: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < table.len() {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
            byte += 1;
        }
        table
    };
    IS_IN_WORD[byte as usize]
}

fn line_length(rest: &[u8]) -> usize {
    memchr(b'\n', rest).unwrap_or(rest.len())
}

/// The length of a remark with those nested in it, if it ends.
fn embedded_remark(rest: &[u8]) -> Option<usize> {
    let (mut depth, mut consumed) = (0_usize, 0);
    for star in memchr_iter(b'*', rest) {
        if star > consumed && rest[star - 1] == b'(' {
            (depth, consumed) = (depth + 1, star + 1);
        } else if rest.get(star + 1) == Some(&b')') {
            (depth, consumed) = (depth - 1, star + 2);
            if depth == 0 {
                return Some(consumed);
            }
        }
    }
    None
}

fn literal(rest: &[u8]) -> Option<(Kind, usize)> {
    Some(match rest {
        [b'0'..=b'9', ..] => number(rest),
        [b'%', b'0' | b'1', ..] => (Kind::Binary, run(rest, 1, |byte| matches!(byte, b'0' | b'1'))),
        [b'\'', ..] => simple_string(rest),
        [b'"', after @ ..] => match memchr::memchr2(b'"', b'\n', after) {
            Some(end) if after[end] == b'"' => (Kind::String, end + 2),
            _ => (Kind::UnclosedString, line_length(rest)),
        },
        _ => return None,
    })
}

fn number(rest: &[u8]) -> (Kind, usize) {
    let digits = |from| run(rest, from, |byte| byte.is_ascii_digit());
    let whole = digits(0);
    let mantissa = if rest.get(whole) == Some(&b'.') { digits(whole + 1) } else { whole };
    let end = match rest[mantissa..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(mantissa + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(mantissa + 2),
        _ => mantissa,
    };
    (if end == whole { Kind::Integer } else { Kind::Real }, end)
}

fn simple_string(rest: &[u8]) -> (Kind, usize) {
    let mut end = 1;
    while let Some(quote) = memchr(b'\'', &rest[end..]) {
        end += quote + 1;
        if rest.get(end) == Some(&b'\'') {
            end += 1;
        } else if swallows_a_declaration(&rest[..end]) {
            break;
        } else {
            return (Kind::String, end);
        }
    }
    (Kind::UnclosedString, line_length(rest))
}

/// A string may run over lines. One that takes in the end of a declaration lacks a quote instead,
/// and to read on would turn every later string inside out.
fn swallows_a_declaration(string: &[u8]) -> bool {
    use Kind::*;
    let mut words = string[line_length(string)..].split(|&byte| !is_in_word(byte));
    words.any(|word| {
        let kind = (!word.is_empty()).then(|| Kind::of_word(word));
        matches!(kind, Some(END_ENTITY | END_TYPE | END_FUNCTION | END_PROCEDURE | END_RULE))
    })
}

fn symbol(rest: &[u8]) -> (Kind, usize) {
    let kind = match rest {
        [b'(', ..] => Kind::Open,
        [b')', ..] => Kind::Close,
        [b'[', ..] => Kind::OpenBracket,
        [b']', ..] => Kind::CloseBracket,
        [b'{', ..] => Kind::OpenBrace,
        [b'}', ..] => Kind::CloseBrace,
        [b',', ..] => Kind::Comma,
        [b';', ..] => Kind::Semicolon,
        [b':', b'=', b':', ..] => Kind::Same,
        [b':', b'<', b'>', b':', ..] => Kind::NotSame,
        [b':', b'=', ..] => Kind::Becomes,
        [b':', ..] => Kind::Colon,
        [b'.', ..] => Kind::Dot,
        [b'\\', ..] => Kind::Backslash,
        [b'?', ..] => Kind::Question,
        [b'<', b'*', ..] => Kind::DrawnFrom,
        [b'<', b'>', ..] => Kind::NotEqual,
        [b'<', b'=', ..] => Kind::LessOrEqual,
        [b'<', ..] => Kind::Less,
        [b'>', b'=', ..] => Kind::GreaterOrEqual,
        [b'>', ..] => Kind::Greater,
        [b'|', b'|', ..] => Kind::Combine,
        [b'|', ..] => Kind::Bar,
        [b'*', b'*', ..] => Kind::Power,
        [b'*', ..] => Kind::Star,
        [b'+', ..] => Kind::Plus,
        [b'-', ..] => Kind::Minus,
        [b'/', ..] => Kind::Slash,
        [b'=', ..] => Kind::Equal,
        _ => return (Kind::Stray, 1),
    };
    (kind, kind.in_grammar().len() - 1)
}

/// Where the tokens of a text are.
pub(crate) fn tokens_of(text: &str) -> impl Iterator<Item = Range<usize>> {
    Lexer::new(text).filter_map(|(kind, range)| kind.map(|_| range))
}
