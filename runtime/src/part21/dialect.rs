//! All that decides how a file's records are read, apart from their text.

use rustc_hash::FxHashMap;

use super::charset::Charset;
use super::quotes::string_end;
use super::{Note, Problem, strings};
use crate::schema::{Shapes, Tables};
use crate::text::excerpt;
use crate::{Error, ErrorKind, Result};

/// What the user and the header say of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Conventions {
    pub strict: bool,
    /// The header declares the third edition, which has UTF-8 and the names of constants.
    pub third_edition: bool,
    pub short_names: ShortNames,
    /// For tests: the model is read and checked in the general way alone, which every shortcut must agree with.
    pub without_shortcuts: bool,
}

impl Conventions {
    /// Whether the problem is one for such a file.
    pub fn minds(&self, problem: Problem) -> bool {
        match problem {
            Problem::RawUtf8 | Problem::RawComment | Problem::NeedsThirdEdition => self.strict && !self.third_edition,
            Problem::StrictOnly(_) => self.strict,
            _ => true,
        }
    }

    /// Detects the encoding from the strings that the notes stand for.
    pub fn detect<'n>(&self, text: &[u8], notes: impl Iterator<Item = &'n Note>, is_unicode: bool) -> Charset {
        let raw = notes.filter(|note| note.problem == Problem::Undecoded);
        Charset::detect(raw.map(|note| content(text, note)), self.third_edition || is_unicode)
    }

    /// Replaces the notes that stand for strings with raw bytes by what is wrong with those, now that it can be told.
    pub fn settle(&self, notes: &mut Vec<Note>, text: &[u8], charset: Charset) {
        let mut said = Vec::new();
        for note in std::mem::take(notes) {
            // Once is enough, and does not depend on how the file was cut into pieces.
            if matches!(note.problem, Problem::NoBreakSpace | Problem::RawComment) {
                if said.contains(&note.problem) {
                    continue;
                }
                said.push(note.problem);
            }
            let problems = match note.problem {
                Problem::Undecoded => strings::decode(content(text, &note), charset).1,
                other => [Some(other), None, None, None],
            };
            let minded = problems.into_iter().flatten().filter(|&problem| self.minds(problem));
            notes.extend(minded.map(|problem| Note { problem, ..note }));
        }
    }
}

fn content<'t>(text: &'t [u8], note: &Note) -> &'t [u8] {
    string_end(text, note.offset).map_or(&[], |(end, _)| &text[note.offset..end])
}

#[derive(Clone, Copy)]
pub(crate) struct Dialect<'a> {
    pub tables: &'a Tables,
    pub shapes: &'a Shapes,
    pub conventions: &'a Conventions,
}

/// The long names of each short one, in upper case. An entity, a type and an item may share one.
#[derive(Clone, Debug, Default)]
pub(crate) struct ShortNames(FxHashMap<Box<[u8]>, Vec<Box<[u8]>>>);

impl ShortNames {
    /// Adds lines of `long_name, SHORT`, also as a spreadsheet saves them.
    pub fn extend(&mut self, table: &[u8]) -> Result<()> {
        let (table, ..) = encoding_rs::UTF_8.decode(table);
        let is_name = |name: &str| {
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let mut is_empty = true;
        for (line, number) in table.replace("\r\n", "\n").split(['\n', '\r']).zip(1..) {
            let fields = line.split(|it: char| ",;\"".contains(it) || it.is_whitespace());
            let mut fields = fields.filter(|field| !field.is_empty());
            let upper = |name: &str| Box::from(name.to_ascii_uppercase().as_bytes());
            match (fields.next(), fields.next()) {
                (None, _) => {}
                (Some(first), _) if first.starts_with('#') || first.starts_with("--") => {}
                // ISO's own lists name the schema in a third column.
                (Some(long), Some(short)) if is_name(long) && is_name(short) => {
                    self.0.entry(upper(short)).or_default().push(upper(long));
                    is_empty = false;
                }
                _ => {
                    let message = format!("line {number} should be `long_name, SHORT`, but is `{}`", excerpt(line));
                    return Err(Error::new(ErrorKind::Format, message));
                }
            }
        }
        if is_empty { Err(Error::new(ErrorKind::Format, "it has no line such as `long_name, SHORT`")) } else { Ok(()) }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn long_names(&self, short: &[u8]) -> impl Iterator<Item = &[u8]> {
        self.0.get(short).into_iter().flatten().map(|long| &**long)
    }
}
