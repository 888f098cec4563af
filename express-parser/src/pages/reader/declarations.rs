//! Finds the EXPRESS declarations in the text around them.
//!
//! Only the start and the end of each are recognised here. Whatever lies between goes to the parser,
//! so a broken declaration gets the same message as in a schema.

use std::collections::HashSet;
use std::ops::Range;

use super::mentions::{self, skip_code};
use crate::pages::words::{Cursor, is_upper_case, is_word_byte};

const KEYWORDS: [&str; 7] = ["ENTITY", "TYPE", "FUNCTION", "PROCEDURE", "RULE", "CONSTANT", "SUBTYPE_CONSTRAINT"];

/// How many bytes around a keyword show whether it stands in a sentence.
const SENTENCE: usize = 80;

/// A stretch of EXPRESS in a page.
#[derive(Debug)]
pub(super) struct Found<'a> {
    pub keyword: &'static str,
    /// Empty if the declaration is too broken to have one.
    pub name: &'a str,
    pub range: Range<usize>,
    pub shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Whole,
    /// It starts and does not end.
    Unterminated,
    /// It ends and did not start.
    Headless,
    /// No declaration, but a list of an entity's supertypes and their attributes in the form of one.
    Outline,
    /// It has `...` in place of some of its parts.
    Sketch,
    /// `USE FROM` or `REFERENCE FROM`.
    Interface,
    SchemaHead,
    SchemaEnd,
}

impl Found<'_> {
    pub fn declares(&self) -> bool {
        !self.name.is_empty() && matches!(self.shape, Shape::Whole | Shape::Unterminated)
    }
}

/// A keyword that may start or end a declaration.
struct Mark<'a> {
    keyword: &'static str,
    range: Range<usize>,
    /// The word after the keyword.
    name: &'a str,
    role: Role,
}

/// In ascending order of how surely a declaration starts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    End,
    /// Upper case, but not followed by what a declaration has there.
    Keyword,
    /// Has the form of a start, as prose sometimes does: "of type x = 3".
    Possible,
    Start,
}

/// Every stretch of EXPRESS, in order. `headings` holds the ranges that markup makes headings, in order.
pub(super) fn find<'a>(text: &'a str, headings: &[Range<usize>]) -> Vec<Found<'a>> {
    let mut found = declarations(text, headings);
    let is_outside = |statement: &Found| {
        let next = found.partition_point(|other| other.range.end <= statement.range.start);
        found.get(next).is_none_or(|next| statement.range.end <= next.range.start)
    };
    let statements: Vec<_> = schema_statements(text).filter(is_outside).collect();
    found.extend(statements);
    found.sort_by_key(|found| found.range.start);
    found
}

/// The statements around the declarations, on a page that shows a whole schema.
fn schema_statements(text: &str) -> impl Iterator<Item = Found<'_>> {
    let forms = [
        ("SCHEMA ", Shape::SchemaHead),
        ("END_SCHEMA", Shape::SchemaEnd),
        ("USE FROM ", Shape::Interface),
        ("REFERENCE FROM ", Shape::Interface),
    ];
    forms.into_iter().flat_map(move |(keyword, shape)| {
        let mut read = 0;
        text.match_indices(keyword).filter_map(move |(start, _)| {
            if start < read || text[..start].bytes().next_back().is_some_and(is_word_byte) {
                return None;
            }
            let mut rest = Cursor(&text[start + keyword.len()..]);
            let name = if shape == Shape::SchemaEnd { "" } else { rest.identifier()? };
            // ISO's pages put a remark between a schema's name and the list of items.
            if shape == Shape::Interface && (rest.symbol("(") || rest.symbol("--")) {
                rest.0 = &rest.0[rest.0.find(';').unwrap_or(rest.0.len())..];
            }
            let is_whole = rest.symbol(";");
            read = text.len() - rest.0.len();
            is_whole.then_some(Found { keyword, name, range: start..read, shape })
        })
    })
}

fn declarations<'a>(text: &'a str, headings: &[Range<usize>]) -> Vec<Found<'a>> {
    let marks = without_titles(text, marks(text), headings);
    let mut found: Vec<Found> = Vec::new();
    let mut entities = HashSet::new();
    // The marks since the last declaration, one of which may start a declaration that ends later.
    let mut unused = 0;
    let mut at = 0;
    while let Some(mark) = marks.get(at) {
        let is_outline = mark.keyword == "ENTITY"
            && mark.role != Role::End
            && entities.contains(mark.name)
            && marks.get(at + 1).is_some_and(|next| lists_supertype(text, mark, next));
        let (first, shape, next) = match mark.role {
            _ if is_outline => {
                let end = marks[at..].iter().position(|mark| mark.role == Role::End);
                (mark, Shape::Outline, end.map_or(marks.len(), |end| at + end + 1))
            }
            Role::Start if is_entry(text, &marks, at) => {
                at += 1;
                unused = at;
                continue;
            }
            Role::Start if trails_off(text, &marks, at) => (mark, Shape::Unterminated, at + 1),
            Role::Start => match end_of(text, &marks, at) {
                Ok(next) => (mark, Shape::Whole, next),
                Err(next) => (mark, Shape::Unterminated, next),
            },
            Role::End if Cursor(&text[mark.range.end..]).symbol(";") => {
                let starts = marks[unused..at].iter().filter(|start| start.role != Role::End);
                let start = starts.filter(|start| start.keyword == mark.keyword).max_by_key(|start| start.role);
                start.map_or((mark, Shape::Headless, at + 1), |start| (start, Shape::Whole, at + 1))
            }
            _ => {
                at += 1;
                continue;
            }
        };
        let last = &marks[next - 1];
        let mut after = Cursor(&text[last.range.end..]);
        after.symbol(";");
        let end = match shape {
            Shape::Unterminated => marks.get(next).map_or(text.len(), |next| next.range.start),
            _ => text.len() - after.0.len(),
        };
        let mut stretch = Found { keyword: first.keyword, name: first.name, range: first.range.start..end, shape };
        (at, unused) = (next, next);
        if let Some(end) = sketch_end(text, &stretch, found.last().map_or(0, |last| last.range.end)) {
            (stretch.shape, stretch.range.end) = (Shape::Sketch, end);
        } else if first.keyword == "ENTITY" {
            entities.insert(first.name);
        }
        found.push(stretch);
    }
    found
}

/// Drops the keywords of titles such as `ENTITY part`, which have no semicolon and no end of their own.
fn without_titles<'a>(text: &str, marks: Vec<Mark<'a>>, headings: &[Range<usize>]) -> Vec<Mark<'a>> {
    let is_title = |at: usize| {
        let (mark, next) = (&marks[at], marks.get(at + 1));
        if mark.role == Role::End || next.is_some_and(|next| next.role == Role::End) {
            return false;
        }
        let heading = headings.get(headings.partition_point(|heading| heading.end <= mark.range.start));
        let rest = &text[mark.range.end..next.map_or(text.len(), |next| next.range.start)];
        let is_repeated = next.is_some_and(|next| next.keyword == mark.keyword && next.name == mark.name);
        heading.is_some_and(|heading| heading.start <= mark.range.start)
            || is_repeated && !rest.lines().next().is_some_and(|line| line.contains(';')) && !rest.contains(";\n")
    };
    let titles: Vec<_> = (0..marks.len()).map(is_title).collect();
    marks.into_iter().zip(titles).filter_map(|(mark, is_title)| (!is_title).then_some(mark)).collect()
}

/// Whether a start only names a declaration, as a table of contents, an index or a sentence does.
fn is_entry(text: &str, marks: &[Mark], at: usize) -> bool {
    let rest = |at: usize| &text[marks[at].range.end..marks.get(at + 1).map_or(text.len(), |next| next.range.start)];
    let is_bare = |at: usize| {
        marks.get(at).is_some_and(|mark| mark.role != Role::End && is_upper_case(&text[mark.range.clone()]))
            && marks.get(at + 1).is_none_or(|next| next.role != Role::End)
            && mentions::is_bare(rest(at))
    };
    let goes_on = || {
        let mut after = Cursor(rest(at));
        after.identifier();
        after.symbol(";") && after.identifier().is_some() && after.0.split_whitespace().nth(1).is_some()
    };
    let is_repeated = || marks.get(at + 1).is_some_and(|next| next.name == marks[at].name);
    let is_in_list = || is_bare(at + 1) || at > 0 && is_bare(at - 1) || rest(at).contains("END_SCHEMA");
    is_bare(at) && (is_in_list() || is_repeated() || goes_on())
}

/// Whether a start ends in `...` before the next. A function would otherwise take in all the declarations after it.
fn trails_off(text: &str, marks: &[Mark], at: usize) -> bool {
    let next = marks.get(at + 1).filter(|next| next.role == Role::Start);
    next.is_some_and(|next| mentions::trailing_ellipsis(&text[marks[at].range.start..next.range.start]).is_some())
}

/// Where a stretch ends if it is a sketch. `free` is where the stretch before it ended.
fn sketch_end(text: &str, found: &Found, free: usize) -> Option<usize> {
    let Range { start, end } = found.range;
    match found.shape {
        Shape::Whole => mentions::ellipsis(&text[start..end]).map(|_| end),
        Shape::Unterminated => mentions::trailing_ellipsis(&text[start..end]).map(|length| start + length),
        Shape::Headless => {
            let mut above = text[free.min(start)..start].lines().rev().map(str::trim).filter(|line| !line.is_empty());
            let is_dots = |line: &&str| line.starts_with("...") || line.starts_with('…');
            above.find(|line| is_dots(line) || !line.contains([';', ':']) && !is_upper_case(line)).filter(is_dots)?;
            Some(end)
        }
        _ => None,
    }
}

/// Whether only a name lies between two ENTITY keywords.
fn lists_supertype(text: &str, mark: &Mark, next: &Mark) -> bool {
    let mut between = Cursor(&text[mark.range.end..next.range.start]);
    between.identifier();
    between.symbol(";");
    between.is_done() && next.keyword == "ENTITY" && next.role != Role::End
}

/// The index after the mark that ends the declaration, or else of the one that interrupts it.
fn end_of(text: &str, marks: &[Mark], start: usize) -> Result<usize, usize> {
    let keyword = marks[start].keyword;
    let holds_declarations = matches!(keyword, "FUNCTION" | "PROCEDURE" | "RULE");
    let mut depth = 0;
    let mut read = marks[start].range.end;
    for (at, mark) in marks.iter().enumerate().skip(start + 1) {
        read = skip_code(text, read, mark.range.start);
        match mark.role {
            _ if read > mark.range.start => {}
            _ if holds_declarations && mark.keyword != keyword => {}
            Role::End if depth == 0 => return Ok(at + 1),
            Role::End => depth -= 1,
            Role::Start | Role::Possible if holds_declarations => depth += 1,
            Role::Start => return Err(at),
            _ => {}
        }
    }
    Err(marks.len())
}

fn marks(text: &str) -> Vec<Mark<'_>> {
    let bytes = text.as_bytes();
    let mut marks = Vec::new();
    let mut at = 0;
    while at < bytes.len() {
        let start = at;
        while at < bytes.len() && is_word_byte(bytes[at]) {
            at += 1;
        }
        // Most words are ruled out by their first letter.
        if at - start >= 4 && matches!(bytes[start] | 0x20, b'e' | b't' | b'f' | b'p' | b'r' | b'c' | b's') {
            marks.extend(mark(text, start..at).filter(|mark| !is_quoted(text, mark)));
        }
        at += 1;
    }
    // Where declarations end in lower case, they start in lower case too.
    let is_lower_end = |mark: &Mark| mark.role == Role::End && !is_upper_case(&text[mark.range.clone()]);
    if marks.iter().any(is_lower_end) {
        for mark in marks.iter_mut().filter(|mark| mark.role == Role::Possible) {
            if starts_statement(&text[..mark.range.start]) {
                mark.role = Role::Start;
            }
        }
    }
    marks
}

/// Whether a sentence only quotes a keyword: "it starts with ENTITY name; and ends with END_ENTITY;".
fn is_quoted(text: &str, mark: &Mark) -> bool {
    let is_word = |word: &str| word.chars().all(char::is_lowercase);
    let start = text.ceil_char_boundary(mark.range.start.saturating_sub(SENTENCE));
    let line = text[start..mark.range.start].rsplit('\n').next().unwrap_or_default();
    let mut before = line.split_whitespace().rev();
    let is_in_sentence = before.next().is_some_and(is_word)
        && before.next().is_some_and(|word| word.chars().all(char::is_alphabetic) && !is_upper_case(word));
    let mut rest = Cursor(&text[mark.range.end..]);
    let goes_on = |rest: Cursor| {
        let line = rest.0[..rest.0.floor_char_boundary(SENTENCE)].lines().next().unwrap_or_default();
        let words: Vec<_> = line.split_whitespace().take(3).collect();
        line.starts_with(['.', ',']) || words.len() == 3 && words.into_iter().all(is_word)
    };
    is_in_sentence && (mark.role == Role::End || rest.identifier().is_some() && rest.symbol(";") && goes_on(rest))
}

fn mark(text: &str, range: Range<usize>) -> Option<Mark<'_>> {
    let word = &text[range.clone()];
    let ended = word[..4].eq_ignore_ascii_case("END_").then(|| &word[4..]);
    let keyword = KEYWORDS.into_iter().find(|known| known.eq_ignore_ascii_case(ended.unwrap_or(word)))?;
    if ended.is_some() {
        return Some(Mark { keyword, range, name: "", role: Role::End });
    }
    let mut cursor = Cursor(&text[range.end..]);
    let name = cursor.identifier();
    let role = match (name.is_some() && continues(keyword, cursor), is_upper_case(word)) {
        (true, true) => Role::Start,
        (true, false) if keyword == "ENTITY" && has_supertype_clause(cursor) => Role::Start,
        (true, false) => Role::Possible,
        (false, true) if name.is_some() && is_cut_in_head(&text[..range.start], cursor) => Role::Start,
        (false, true) => Role::Keyword,
        (false, false) => return None,
    };
    Some(Mark { keyword, range, name: name.unwrap_or_default(), role })
}

/// Whether the page ends in the head of a declaration, given the text before its keyword and after its name.
fn is_cut_in_head(before: &str, rest: Cursor) -> bool {
    const LONGEST_HEAD: usize = 200;
    let is_code = |byte: u8| is_word_byte(byte) || byte.is_ascii_whitespace() || b"(,:".contains(&byte);
    let mut words = rest;
    // In prose, the word after a name is not in upper case.
    let is_head = words.identifier().is_none_or(is_upper_case) && rest.0.len() <= LONGEST_HEAD;
    is_head && rest.0.bytes().all(is_code) && starts_statement(before)
}

/// Whether what comes after this text starts a line or follows a semicolon.
fn starts_statement(before: &str) -> bool {
    let before = before.trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', ';'])
}

/// Whether `rest` is what follows the name in a declaration that starts with `keyword`.
fn continues(keyword: &str, mut rest: Cursor) -> bool {
    let names_typed = |mut rest: Cursor| {
        rest.keyword("VAR");
        while rest.identifier().is_some() {
            if !rest.symbol(",") {
                return rest.symbol(":");
            }
        }
        false
    };
    let is_remark = |mut rest: Cursor| rest.symbol("(*") || rest.symbol("-- ");
    match keyword {
        "ENTITY" => rest.symbol(";") || has_supertype_clause(rest) || names_typed(rest) || is_remark(rest),
        "TYPE" => rest.symbol("="),
        "FUNCTION" => rest.symbol(":") && is_typed(rest) || rest.symbol("(") && names_typed(rest),
        "PROCEDURE" => rest.symbol(";") || rest.symbol("(") && names_typed(rest),
        "RULE" => rest.keyword("FOR") && rest.symbol("("),
        "CONSTANT" => rest.symbol(":") && is_typed(rest),
        _ => rest.keyword("FOR"),
    }
}

/// Whether a type follows, rather than the sentence after a colon.
fn is_typed(mut rest: Cursor) -> bool {
    rest.identifier().is_some() && (rest.keyword("OF") || [";", ":", "[", "("].iter().any(|s| rest.symbol(s)))
}

fn has_supertype_clause(mut rest: Cursor) -> bool {
    let is_abstract = rest.keyword("ABSTRACT");
    if rest.keyword("SUPERTYPE") || rest.keyword("SUBTYPE") {
        is_abstract || rest.keyword("OF") && rest.symbol("(")
    } else {
        is_abstract && rest.symbol(";")
    }
}
