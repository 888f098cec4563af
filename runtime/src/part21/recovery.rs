//! Where reading goes on after a fault.

use super::Problem;
use super::lexer::starts_statement;
use super::values::ValueParser;

impl ValueParser<'_> {
    /// Notes the problem where the lexer stands, and moves to the next thing after `start` that can be read.
    #[cold]
    pub fn recover(&mut self, start: usize, problem: Problem) {
        self.open.clear();
        let (text, fault) = (self.lexer.text, self.lexer.position);
        let resume = resumption(text, start, fault);
        match problem {
            _ if fault < resume || resume == text.len() => self.note(fault, problem),
            Problem::Expected(_) => self.note(start, Problem::Unfinished),
            _ => self.note(start, problem),
        }
        self.lexer.position = resume;
    }
}

/// A missing quote makes the fault show in a later record, so a record at the start of any line after `start`
/// will do. One that follows a semicolon counts only after the fault, since it might be text in a string.
fn resumption(text: &[u8], start: usize, fault: usize) -> usize {
    let resumes = |&position: &usize| {
        text[position].is_ascii_graphic()
            && match text[..position].iter().rfind(|&&byte| byte != b' ' && byte != b'\t') {
                Some(b'\n' | b'\r') => true,
                Some(b';') => position >= fault,
                _ => position == fault,
            }
            && starts_statement(text, position)
    };
    (start + 1..text.len()).find(resumes).unwrap_or(text.len())
}
