//! Makes a declaration with a syntax error parse, by giving up the clause that holds the error and nothing else.
//!
//! An expression that is given up becomes one `?` token over its text, which the builder tells from a real one.

use std::ops::Range;

use super::tree::Tree;
use crate::diagnostics::{Code, Diagnostic};
use crate::lexer::{
    Kind::{self, *},
    Lexed, Token,
};

/// Each repair parses the declaration again.
const MOST_REPAIRS: usize = 32;

const SECTIONS: [Kind; 4] = [DERIVE, INVERSE, UNIQUE, WHERE];

/// The tokens of a unit, changed so that they parse. Adds the further errors that it meets.
/// A function is not mended, since one that is in error is of no more use than one that is missing.
pub(super) fn mended<'a>(file: &Lexed<'a>, unit: Range<usize>, errors: &mut Vec<Diagnostic>) -> Option<Lexed<'a>> {
    let closing = match file.tokens[unit.start].kind {
        ENTITY => END_ENTITY,
        TYPE => END_TYPE,
        RULE => END_RULE,
        CONSTANT => END_CONSTANT,
        _ => return None,
    };
    let mut lexed = file.with_tokens(file.tokens[unit].to_vec());
    close(&mut lexed.tokens, closing);
    for _ in 0..MOST_REPAIRS {
        let Err(error) = Tree::parse(&lexed, 0..lexed.tokens.len()) else { return Some(lexed) };
        let span = error.span();
        let is_added = span.start == span.end;
        let at = lexed.tokens.iter().position(|it| it.start == span.start && (it.start == it.end) == is_added)?;
        let is_limit = error.code() == Code::Limit.as_str();
        errors.extend(Some(error).filter(|_| !is_added));
        if is_limit {
            return None;
        }
        repair(&mut lexed, at, closing)?;
    }
    None
}

/// Puts one token in the place of some, or of none.
fn replace(tokens: &mut Vec<Token>, range: Range<usize>, kind: Kind) {
    let end = tokens[range.end - 1].end;
    let start = if range.is_empty() { end } else { tokens[range.start].start };
    tokens.splice(range, [Token { kind, start, end }]);
}

/// Ends the declaration with its keyword and a semicolon.
fn close(tokens: &mut Vec<Token>, closing: Kind) {
    let last = tokens.iter().rposition(|token| token.kind == closing);
    if last.is_none() {
        replace(tokens, tokens.len()..tokens.len(), closing);
    }
    if tokens.last().is_some_and(|token| token.kind == closing) {
        replace(tokens, tokens.len()..tokens.len(), Semicolon);
    }
}

/// Changes the tokens to get past the one at `at`.
fn repair(lexed: &mut Lexed, at: usize, closing: Kind) -> Option<()> {
    let kinds: Vec<_> = lexed.tokens.iter().map(|token| token.kind).collect();
    let starts_section = |token: usize| token > 0 && SECTIONS.contains(&kinds[token]) && kinds[token - 1] == Semicolon;
    let section = (0..at).rfind(|&token| starts_section(token));
    let start = (0..at).rfind(|&token| kinds[token] == Semicolon || starts_section(token)).unwrap_or(0) + 1;
    let end = (at..kinds.len()).find(|&token| kinds[token] == Semicolon || kinds[token] == closing)?;
    let next = kinds.get(at + 1).copied();

    // Whether the clause before is whole, and lacks only its end.
    let starts_clause = matches!(kinds[at], DERIVE | INVERSE | WHERE)
        || kinds[at] == closing
        || lexed.starts_line(at) && (kinds[at] == UNIQUE || kinds[at] == Name && next == Some(Colon));
    let tokens = &mut lexed.tokens;
    if starts_clause && at > start && (closing != END_RULE || section.is_some()) {
        replace(tokens, at..at, Semicolon);
        return Some(());
    }
    let becomes = (start..at).find(|&token| kinds[token] == Becomes);
    match (section.map_or(kinds[0], |section| kinds[section]), becomes) {
        (RULE, _) => {
            let (head, rules) =
                (kinds.iter().position(|&it| it == Semicolon)?, kinds.iter().rposition(|&it| it == WHERE)?);
            (head < at && head + 1 < rules).then(|| drop(tokens.drain(head + 1..rules)))?;
        }
        (WHERE, _) if start < end => {
            let is_labelled = kinds[start] == Name && kinds[start + 1] == Colon;
            replace(tokens, start + if is_labelled { 2 } else { 0 }..end, Question);
        }
        (DERIVE | CONSTANT, Some(becomes)) => replace(tokens, becomes + 1..end, Question),
        (ENTITY | TYPE, _) => {
            // To drop an explicit attribute would move the others, so only a reserved word is mended, as a name.
            let is_name = kinds[at].is_keyword() && matches!(next, Some(Colon | Comma | Close));
            is_name.then(|| tokens[at].kind = Name)?;
        }
        _ => {
            let end = end + usize::from(kinds[end] == Semicolon);
            let is_last = kinds.get(end).is_none_or(|next| *next == closing || SECTIONS.contains(next));
            let start = section.filter(|&section| is_last && section + 1 == start).unwrap_or(start);
            (start < end).then(|| drop(tokens.drain(start..end)))?;
        }
    }
    Some(())
}
