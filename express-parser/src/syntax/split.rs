//! Cuts a file into units that parse on their own, so that an error in one hides no other.

use std::ops::Range;

use crate::lexer::{
    Kind::{self, *},
    Lexed,
};

/// The tokens of each declaration, interface, schema head and schema end, and of anything between.
pub(super) fn units(lexed: &Lexed) -> Vec<Range<usize>> {
    let mut units = Vec::new();
    let mut start = 0;
    while let Some(kind) = lexed.kind(start) {
        let end = match kind {
            FUNCTION | PROCEDURE | RULE => algorithm_end(lexed, start),
            ENTITY => end_after(lexed, start, Some(END_ENTITY)),
            TYPE => end_after(lexed, start, Some(END_TYPE)),
            CONSTANT => end_after(lexed, start, Some(END_CONSTANT)),
            SUBTYPE_CONSTRAINT => end_after(lexed, start, Some(END_SUBTYPE_CONSTRAINT)),
            SCHEMA | END_SCHEMA | USE | REFERENCE => end_after(lexed, start, Some(Semicolon)),
            _ => end_after(lexed, start, None),
        };
        units.push(start..end);
        start = end;
    }
    units
}

/// Whether a unit starts here. A keyword that is misused as a name starts none.
fn starts_unit(lexed: &Lexed, token: usize) -> bool {
    let ahead = |distance| lexed.kind(token + distance);
    let is_word = |kind: Kind| kind == Name || kind.is_keyword();
    let has_the_form = match lexed.tokens[token].kind {
        ENTITY | TYPE | FUNCTION | PROCEDURE | RULE | SCHEMA | CONSTANT => ahead(1).is_some_and(is_word),
        SUBTYPE_CONSTRAINT => ahead(2) == Some(FOR),
        USE | REFERENCE => ahead(1) == Some(FROM),
        END_SCHEMA => true,
        _ => false,
    };
    has_the_form && (lexed.kind(token - 1) == Some(Semicolon) || lexed.starts_line(token))
}

/// The end of a unit that holds no other: after its `last` keyword, or where the next one starts.
fn end_after(lexed: &Lexed, start: usize, last: Option<Kind>) -> usize {
    for token in start + 1..lexed.tokens.len() {
        if lexed.kind(token) == last {
            return past_semicolon(lexed, token);
        } else if starts_unit(lexed, token) {
            return token;
        }
    }
    lexed.tokens.len()
}

/// The end of a unit whose last keyword is `token`.
fn past_semicolon(lexed: &Lexed, token: usize) -> usize {
    let follows = lexed.kind(token) != Some(Semicolon) && lexed.kind(token + 1) == Some(Semicolon);
    token + 1 + usize::from(follows)
}

/// The end of an algorithm with those nested in it. Declarations nest only before the variables
/// and statements, so a later one means that this algorithm lacks its end.
fn algorithm_end(lexed: &Lexed, start: usize) -> usize {
    let mut depth = 1;
    let mut token = head_end(lexed, start);
    let mut may_declare = true;
    while let Some(kind) = lexed.kind(token) {
        token = match kind {
            END_FUNCTION | END_PROCEDURE | END_RULE if depth == 1 => {
                return past_semicolon(lexed, token);
            }
            END_FUNCTION | END_PROCEDURE | END_RULE => {
                (depth, may_declare) = (depth - 1, true);
                past_semicolon(lexed, token)
            }
            _ if kind == CONSTANT || !starts_unit(lexed, token) => {
                may_declare = false;
                token + 1
            }
            FUNCTION | PROCEDURE if may_declare => {
                depth += 1;
                head_end(lexed, token)
            }
            ENTITY if may_declare => end_after(lexed, token, Some(END_ENTITY)),
            TYPE if may_declare => end_after(lexed, token, Some(END_TYPE)),
            SUBTYPE_CONSTRAINT if may_declare => end_after(lexed, token, Some(END_SUBTYPE_CONSTRAINT)),
            _ => return token,
        };
    }
    token
}

/// The end of an algorithm's name, parameters and result.
fn head_end(lexed: &Lexed, start: usize) -> usize {
    let mut parentheses = 0_usize;
    for token in start + 1..lexed.tokens.len() {
        match lexed.tokens[token].kind {
            Open => parentheses += 1,
            Close => parentheses = parentheses.saturating_sub(1),
            Semicolon if parentheses == 0 => return token + 1,
            END_FUNCTION | END_PROCEDURE | END_RULE => return token,
            _ if starts_unit(lexed, token) => return token,
            _ => {}
        }
    }
    lexed.tokens.len()
}
