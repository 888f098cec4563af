//! Numbers, references and items, and the tokens that are none of them.

use super::gaps::{after_gap, after_word, joined};
use super::lexer::starts_record;
use super::numbers::parse;
use super::values::ValueParser;
use super::{Problem, Tag, Word};

impl ValueParser<'_> {
    #[inline(always)]
    fn token_ends(&self) -> bool {
        ends_token(self.lexer.peek())
    }

    /// Where the token at `start` ends, whatever it holds: line breaks, or brackets as `-nan(ind)` does.
    fn end_of_token(&self, start: usize) -> usize {
        let (text, mut end, mut brackets) = (self.lexer.text, start + 1, 0usize);
        loop {
            let next = after_gap(text, end);
            if next > end && (starts_record(text, next) || after_word(text, next, "ENDSEC;").is_some()) {
                return end;
            }
            match text.get(next) {
                Some(b'(') => brackets += 1,
                Some(b')') if brackets > 0 => brackets -= 1,
                Some(&byte) if !ends_token(byte) => {}
                _ => return end,
            }
            end = next + 1;
        }
    }

    /// Reads again the token at `start`, which seemed to end at a line break, if it goes on after that.
    #[cold]
    pub(super) fn wrapped_token(&mut self, start: usize) -> Option<Word> {
        let is_bare = matches!(self.lexer.text[start], b'#' | b'.' | b'+' | b'-' | b'0'..=b'9');
        (is_bare && self.end_of_token(start) > self.lexer.position).then(|| {
            self.notes.pop_if(|note| note.offset == start);
            self.odd_token(start)
        })
    }

    /// Takes a token that the fast paths could not. If it is no value without its line breaks either,
    /// only its attribute is harmed.
    #[cold]
    pub(super) fn odd_token(&mut self, start: usize) -> Word {
        let (text, end) = (self.lexer.text, self.end_of_token(start));
        self.lexer.position = end;
        let token = joined(&text[start..end]);
        let had_gap = token.len() < end - start || text.get(end) == Some(&b'\\');
        if !had_gap || token.contains(&b'\\') || !matches!(token[..], [b'#' | b'.' | b'+' | b'-' | b'0'..=b'9', ..]) {
            return Word::text(Tag::Bad, start..end);
        }
        let mut parser = ValueParser::new(&token, 0, self.dialect);
        let word = parser.value(token[0], 0).unwrap_or(Word::text(Tag::Bad, 0..0));
        parser.notes.iter().for_each(|note| self.note(start, note.problem));
        match word.tag() {
            Tag::Integer | Tag::Name | Tag::Item => word,
            Tag::WideName => Word::text(Tag::WideName, start + 1..end),
            Tag::UnknownItem => Word::text(Tag::UnknownItem, start + 1..end - 1),
            tag => Word::text(tag, start..end),
        }
    }

    #[inline(always)]
    pub(super) fn reference(&mut self) -> Result<Word, Problem> {
        let start = self.lexer.position;
        self.lexer.position += 1;
        match self.lexer.unsigned() {
            Some(name) if self.token_ends() => {
                Ok(Word::name(name).unwrap_or_else(|| Word::text(Tag::WideName, start + 1..self.lexer.position)))
            }
            // The next record is no bad value of this one.
            _ if starts_record(self.lexer.text, start) => {
                self.lexer.position = start;
                Err(Problem::Expected("a value"))
            }
            _ => Ok(self.odd_token(start)),
        }
    }

    #[inline]
    pub(super) fn number(&mut self) -> Word {
        let start = self.lexer.position;
        self.lexer.position += usize::from(matches!(self.lexer.peek(), b'-' | b'+'));
        let whole = self.lexer.digits();
        let has_point = self.lexer.peek() == b'.';
        if has_point {
            self.lexer.position += 1;
            self.lexer.digits();
        }
        let mark = self.lexer.peek();
        let mut exponent = None;
        if matches!(mark, b'E' | b'e') {
            self.lexer.position += 1;
            self.lexer.position += usize::from(matches!(self.lexer.peek(), b'-' | b'+'));
            exponent = Some(self.lexer.digits());
        }
        let range = start..self.lexer.position;
        let token = &self.lexer.text[range.clone()];
        if !self.token_ends() {
            return self.odd_token(start);
        }
        if !has_point && exponent.is_none() {
            return match parse::<i64>(token) {
                Some(value) => Word::integer(value).unwrap_or_else(|| Word::text(Tag::WideInteger, range)),
                None => self.odd_token(start),
            };
        }
        let regular = has_point && whole > 0 && mark != b'e';
        // Only a long token or a long exponent can overflow, so others need not be converted yet.
        let surely_finite = regular && token.len() < 200 && matches!(exponent, None | Some(1..=2));
        if !surely_finite && (token.len() > 1 << 16 || !parse::<f64>(token).is_some_and(f64::is_finite)) {
            return self.odd_token(start);
        }
        if !regular {
            self.note(start, Problem::IrregularReal);
        }
        Word::text(Tag::Real, range)
    }

    /// `.75` is a real, and `.2D.` an item that no schema can declare.
    #[cold]
    pub(super) fn point_and_digit(&mut self) -> Word {
        let start = self.lexer.position;
        let word = self.item();
        if word.tag() != Tag::Bad {
            return word;
        }
        self.lexer.position = start;
        self.number()
    }

    #[inline]
    pub(super) fn item(&mut self) -> Word {
        let start = self.lexer.position;
        self.lexer.position += 1;
        let name = self.lexer.keyword();
        if name.is_empty() || self.lexer.peek() != b'.' {
            return self.odd_token(start);
        }
        self.lexer.position += 1;
        if !self.token_ends() {
            return self.odd_token(start);
        }
        let item = self.dialect.and_then(|it| self.declared(&it.tables.item_keywords, name.clone()));
        item.map_or_else(|| Word::text(Tag::UnknownItem, name), Word::item)
    }
}

#[inline(always)]
fn ends_token(byte: u8) -> bool {
    matches!(byte, b',' | b')' | b';' | b'/' | b'\0'..=b' ' | 0xA0 | 0xC2)
}
