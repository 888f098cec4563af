//! The tables of a whole schema as one text: the version, the declarations, and then a line for each routine.

use std::borrow::Cow;
use std::ops::Range;

use crate::Routine;
use crate::code::Forms;
use crate::codec::{Coded, Reader, Writer, decode};
use crate::declarations::Declarations;

/// The version of the tables, which is also that of the calls that generated code makes.
pub const VERSION: u32 = 3;

/// The text of a schema's tables. `code` is in the order of [`Routine::all`], or empty where no rule is ever run.
pub fn write(declarations: &Declarations, code: impl Iterator<Item = Forms>) -> String {
    let mut out = Writer(String::new());
    VERSION.write(&mut out);
    declarations.write(&mut out);
    out.end_line();
    for forms in code {
        forms.write(&mut out);
        out.end_line();
    }
    out.0
}

/// What [`write()`] was given. `None` if the text is not tables of this [`VERSION`].
pub fn read(text: Cow<'static, str>) -> Option<(Declarations, CodeLines)> {
    let mut words = Reader(text.trim_ascii_start());
    (u32::read(&mut words)? == VERSION).then_some(())?;
    let declarations = Declarations::read(&mut words)?;
    let mut start = text.len() - words.0.len();
    let mut places = words.0.split_inclusive('\n').map(|line| {
        start += line.len();
        start - line.len()..start
    });
    let places = declarations.routines.map(|count| places.by_ref().take(count as usize).collect());
    Some((declarations, CodeLines { text, places }))
}

/// Code that is still text. A model needs a small part of a large schema's.
pub struct CodeLines {
    text: Cow<'static, str>,
    places: [Vec<Range<usize>>; Routine::KINDS],
}

impl CodeLines {
    /// Reads one routine's line.
    pub fn forms(&self, routine: Routine) -> Option<Forms> {
        let (kind, index) = routine.position();
        decode(&self.text[self.places[kind].get(index)?.clone()])
    }
}
