//! Reads the keywords that frame the records.

use super::header::schema_name;
use super::records::RecordParser;
use super::sections::Marker;
use super::{Problem, Tag, strings};

impl RecordParser<'_> {
    pub(super) fn marker(&mut self) {
        let start = self.values.lexer.position;
        if self.values.signature() {
            return;
        }
        let mut marker = match self.values.frame_keyword(&["DATA", "ENDSEC", "END-ISO-10303-21"]) {
            Some("DATA") => Marker::Data(None),
            Some("ENDSEC") => Marker::EndSection,
            Some(_) => Marker::EndFile,
            None => return self.values.recover(start, Problem::Expected("a record such as `#1=NAME(…);`")),
        };
        let mut read = Ok(());
        if marker == Marker::Data(None) && self.values.lexer.next_byte() == b'(' {
            let first = self.values.words.len();
            read = self.values.members(0);
            // The one list among its values holds the schema's name.
            let name =
                self.values.words.drain(first..).find(|it| matches!(it.tag(), Tag::PlainString | Tag::EscapedString));
            let name = name.map(|name| strings::decode(name.bytes(self.values.lexer.text), Default::default()).0);
            marker = Marker::Data(name.map(|name| schema_name(&name)).filter(|name| !name.is_empty()));
        }
        let read = read.and_then(|()| self.values.expect(b';', "`;`"));
        self.values.open.clear();
        let is_last = marker == Marker::EndFile;
        self.markers.push((marker, start..self.values.lexer.position));
        match read {
            Err(problem) => self.values.recover(start, problem),
            Ok(()) if is_last => self.after_end(),
            Ok(()) => {}
        }
    }

    fn after_end(&mut self) {
        loop {
            self.values.lexer.next_byte();
            // Padding and the end-of-file mark of old systems are harmless.
            self.values.lexer.take_while(|byte| byte <= b' ');
            if !self.values.signature() {
                break;
            }
        }
        if !self.values.lexer.at_end() {
            self.values.note(self.values.lexer.position, Problem::AfterEnd);
        }
        self.values.lexer.position = self.values.lexer.text.len();
    }
}
