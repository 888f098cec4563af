//! The entities that records name, found without a schema.

use rustc_hash::FxHashSet;

use super::gaps::joined;
use super::lexer::Lexer;
use super::values::ValueParser;

/// The keyword of the record at `offset`, or a complex record's keywords joined by `+`.
pub(crate) fn keyword_of_record(text: &[u8], offset: usize) -> String {
    let mut keywords = Vec::new();
    ValueParser::new(text, offset, None).keywords_of_record(false, |keyword| keywords.push(spelling(keyword)));
    keywords.join("+")
}

/// The keywords of all records from `start` on, each spelling once; none unless the text is plain to its end.
pub(crate) fn keywords_of_data(text: &[u8], start: usize) -> Option<Vec<String>> {
    let (mut parser, mut keywords) = (ValueParser::new(text, start, None), FxHashSet::default());
    loop {
        if parser.lexer.next_byte() == b'#' {
            parser.keywords_of_record(true, |keyword| _ = keywords.insert(keyword))?;
            parser.words.clear();
            parser.open.clear();
            parser.notes.clear();
        } else if parser.frame_keyword(&["DATA", "ENDSEC", "END-ISO-10303-21"])?.starts_with("END-") {
            return Some(keywords.into_iter().map(spelling).collect());
        }
        parser.lexer.eat(b';').then_some(())?;
    }
}

impl<'a> ValueParser<'a> {
    /// Gives the keywords of the record whose `#` is here, up to its first fault. `to_end` consumes a simple
    /// record's values too.
    fn keywords_of_record(&mut self, to_end: bool, mut found: impl FnMut(&'a [u8])) -> Option<()> {
        self.lexer.position += 1;
        let start = self.lexer.position;
        if self.lexer.digits() == 0 || self.lexer.peek() != b'=' {
            self.lexer.position = start;
            self.lexer.wrapped_unsigned();
        }
        let is_complex = self.lexer.eat(b'=') && self.lexer.eat(b'(');
        loop {
            found(self.lexer.next_keyword());
            if is_complex || to_end {
                self.members(0).ok()?;
            }
            if !is_complex || self.lexer.eat(b')') {
                return Some(());
            }
        }
    }
}

impl<'t> Lexer<'t> {
    /// Consumes an entity's keyword, and returns it with any line breaks that it holds.
    pub(super) fn next_keyword(&mut self) -> &'t [u8] {
        self.next_byte();
        &self.text[self.keyword_of_call()]
    }
}

fn spelling(keyword: &[u8]) -> String {
    String::from_utf8_lossy(&joined(keyword)).into_owned()
}
