//! Parameter lists to words.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::charset::has_raw_bytes;
use super::gaps::{after_word, is_break, joined};
use super::lexer::Lexer;
use super::quotes::string_end;
use super::word::MEMBER_LIMIT;
use super::{Binary, Dialect, NESTING_LIMIT, Note, Problem, Tag, Word, strings};

const LOWER_CASE: Problem = Problem::StrictOnly("a keyword holds lower-case letters; write it in capitals");
const AFTER_STRING: &str = "`,` or `)` after a string (a quote inside one is written twice)";

/// Reads values onto a tape. On an error, the lexer stands at the fault.
pub(super) struct ValueParser<'a> {
    pub lexer: Lexer<'a>,
    /// None for the header, which is read before the schema is known.
    pub dialect: Option<Dialect<'a>>,
    pub words: Vec<Word>,
    /// The members of the lists that are still open.
    pub open: Vec<Word>,
    pub notes: Vec<Note>,
    /// When wanted, the text of each outermost value.
    pub spans: Option<Vec<Range<usize>>>,
}

impl<'a> ValueParser<'a> {
    pub fn new(text: &'a [u8], position: usize, dialect: Option<Dialect<'a>>) -> Self {
        let lexer = Lexer::new(text, position);
        Self { lexer, dialect, words: Vec::new(), open: Vec::new(), notes: Vec::new(), spans: None }
    }

    pub fn note(&mut self, offset: usize, problem: Problem) {
        if self.dialect.is_none_or(|dialect| dialect.conventions.minds(problem)) {
            self.notes.push(Note { offset, record: None, problem });
        }
    }

    /// Notes what the lexer has passed over that it should not have had to.
    pub fn note_trivia(&mut self) {
        if let Some(offset) = self.lexer.no_break_space.take() {
            self.note(offset, Problem::NoBreakSpace);
        }
        if let Some(offset) = self.lexer.raw_comment.take() {
            self.note(offset, Problem::RawComment);
        }
    }

    /// Consumes whichever of these keywords is here.
    pub fn frame_keyword(&mut self, keywords: &[&'static str]) -> Option<&'static str> {
        let (text, start) = (self.lexer.text, self.lexer.position);
        let is_whole = |&end: &usize| Lexer::new(text, end).keyword().is_empty();
        let (keyword, end) =
            keywords.iter().find_map(|&it| Some((it, after_word(text, start, it).filter(is_whole)?)))?;
        if text[start..end].iter().any(u8::is_ascii_lowercase) {
            self.note(start, LOWER_CASE);
        }
        self.lexer.position = end;
        Some(keyword)
    }

    /// What the schema declares under the keyword at `range`.
    #[inline]
    pub fn declared<T: Copy>(&mut self, keywords: &FxHashMap<Box<[u8]>, T>, range: Range<usize>) -> Option<T> {
        keywords.get(&self.lexer.text[range.clone()]).copied().or_else(|| self.respelled(keywords, range))
    }

    /// The same, for a keyword that has line breaks or lower case, or is a short name.
    #[cold]
    fn respelled<T: Copy>(&mut self, keywords: &FxHashMap<Box<[u8]>, T>, range: Range<usize>) -> Option<T> {
        let written = joined(&self.lexer.text[range.clone()]);
        let keyword = written.to_ascii_uppercase();
        if keyword != *written {
            self.note(range.start, LOWER_CASE);
        }
        let long_names = self.dialect?.conventions.short_names.long_names(&keyword);
        std::iter::once(&keyword[..]).chain(long_names).find_map(|name| keywords.get(name)).copied()
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, what: &'static str) -> Result<(), Problem> {
        if self.lexer.eat(byte) { Ok(()) } else { Err(Problem::Expected(what)) }
    }

    /// Reads `(a, b, …)` onto `open`.
    pub fn members(&mut self, depth: usize) -> Result<(), Problem> {
        if depth > NESTING_LIMIT {
            return Err(Problem::TooDeep);
        }
        self.expect(b'(', "`(`")?;
        if self.lexer.eat(b')') {
            return Ok(());
        }
        loop {
            let byte = self.lexer.next_byte();
            let start = self.lexer.position;
            let mut word = self.value(byte, depth)?;
            if is_break(self.lexer.peek()) {
                word = self.wrapped_token(start).unwrap_or(word);
            }
            self.open.push(word);
            if let Some(spans) = self.spans.as_mut().filter(|_| depth == 0) {
                spans.push(start..self.lexer.position);
            }
            if !self.lexer.eat(b',') {
                return self.expect(b')', if byte == b'\'' { AFTER_STRING } else { "`,` or `)`" });
            }
        }
    }

    /// Moves the words of `open` from `from` on to the tape, and returns where they start.
    #[inline]
    pub fn close(&mut self, from: usize) -> usize {
        let first = self.words.len();
        self.words.extend(self.open[from..].iter().enumerate().map(|(index, word)| word.placed(first + index)));
        self.open.truncate(from);
        first
    }

    #[inline(always)]
    pub fn value(&mut self, byte: u8, depth: usize) -> Result<Word, Problem> {
        let start = self.lexer.position;
        match byte {
            b'#' => self.reference(),
            b'$' | b'*' => {
                self.lexer.position += 1;
                Ok(if byte == b'$' { Word::UNSET } else { Word::STAR })
            }
            b'0'..=b'9' | b'-' | b'+' => Ok(self.number()),
            b'.' if self.lexer.text.get(start + 1).is_some_and(u8::is_ascii_digit) => Ok(self.point_and_digit()),
            b'.' => Ok(self.item()),
            b'\'' => self.string(),
            b'(' => {
                let from = self.open.len();
                self.members(depth + 1)?;
                let count = self.open.len() - from;
                if count > MEMBER_LIMIT {
                    Err(Problem::TooManyMembers)
                } else {
                    Ok(Word::list(self.close(from), count))
                }
            }
            b'"' => self.binary(),
            b'A'..=b'Z' | b'a'..=b'z' | b'!' | b'_' => self.typed(depth),
            // The third edition's names of values, and signs such as `∞`.
            b'@' | 0x80.. => Ok(self.odd_token(start)),
            _ => Err(Problem::Expected("a value")),
        }
    }

    #[inline]
    fn string(&mut self) -> Result<Word, Problem> {
        let start = self.lexer.position + 1;
        if let Some(end) = self.lexer.plain_string() {
            return Ok(Word::text(Tag::PlainString, start..end));
        }
        self.any_string(start)
    }

    #[inline(never)]
    fn any_string(&mut self, start: usize) -> Result<Word, Problem> {
        let text = self.lexer.text;
        let (end, escaped) = string_end(text, start).ok_or(Problem::Expected("a string with a closing quote"))?;
        self.lexer.position = end + 1;
        if escaped && has_raw_bytes(&text[start..end]) {
            self.note(start, Problem::Undecoded);
        } else if escaped && strings::usual(&text[start..end], |_| ()).is_none() {
            let (_, problems) = strings::decode(&text[start..end], Default::default());
            problems.into_iter().flatten().for_each(|problem| self.note(start, problem));
        }
        Ok(Word::text(if escaped { Tag::EscapedString } else { Tag::PlainString }, start..end))
    }

    fn binary(&mut self) -> Result<Word, Problem> {
        let start = self.lexer.position;
        self.lexer.position += 1;
        let content = self.lexer.take_while(|byte| !matches!(byte, b'"' | b';'));
        self.expect(b'"', "a closing `\"`")?;
        let digits = joined(&self.lexer.text[content.clone()]);
        if !Binary::is_token(&digits) {
            return Ok(Word::text(Tag::Bad, start..self.lexer.position));
        } else if digits.iter().any(u8::is_ascii_lowercase) {
            self.note(start, strings::LOWER_CASE_DIGITS);
        }
        Ok(Word::text(Tag::Binary, content))
    }

    fn typed(&mut self, depth: usize) -> Result<Word, Problem> {
        let keyword = self.lexer.keyword_of_call();
        if self.lexer.next_byte() != b'(' {
            return Ok(self.odd_token(keyword.start));
        }
        let ty = self.dialect.and_then(|it| self.declared(&it.tables.type_keywords, keyword.clone()));
        // As C libraries print it: `nan(ind)`, `NaN(0x8000)`.
        if ty.is_none() && joined(&self.lexer.text[keyword.clone()]).eq_ignore_ascii_case(b"nan") {
            return Ok(self.odd_token(keyword.start));
        }
        let from = self.open.len();
        if ty.is_none() {
            self.open.push(Word::text(Tag::Bad, keyword.clone()));
        }
        let value = self.open.len();
        self.members(depth + 1)?;
        if self.open.len() != value + 1 {
            self.open.truncate(from);
            return Ok(Word::text(Tag::Bad, keyword.start..self.lexer.position));
        }
        Ok(Word::typed(self.close(from) + value - from, ty))
    }
}
