//! The tables of a whole schema as one text: the version, the declarations, and then a line for each routine.

use std::borrow::Cow;
use std::ops::Range;

use crate::Routine;
use crate::addition::Addition;
use crate::code::Forms;
use crate::codec::{Coded, Reader, Writer, decode};
use crate::declarations::Declarations;

/// The version of the tables, which is also that of the calls that generated code makes.
pub const VERSION: u32 = 5;

/// The text of a schema's tables. `code` is in the order of [`Routine::all`], or empty where no rule is ever run.
/// With an [`Addition`], it is the code of the added routines.
pub fn write(declarations: &impl Coded, code: impl Iterator<Item = Forms>) -> String {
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
    read_with(text, |it: &Declarations| [[0; Routine::KINDS], it.routines])
}

/// The same for the tables of a pack.
pub fn read_addition(text: Cow<'static, str>) -> Option<(Addition, CodeLines)> {
    read_with(text, |it: &Addition| [it.schema.routines, it.routines])
}

/// `routines` gives, for each kind, the first that has a line and the one after the last.
fn read_with<T: Coded>(
    text: Cow<'static, str>,
    routines: impl FnOnce(&T) -> [[u32; Routine::KINDS]; 2],
) -> Option<(T, CodeLines)> {
    let mut words = Reader(text.trim_ascii_start());
    (u32::read(&mut words)? == VERSION).then_some(())?;
    let declarations = T::read(&mut words)?;
    let [first, end] = routines(&declarations);
    let mut start = text.len() - words.0.len();
    let mut places = words.0.split_inclusive('\n').map(|line| {
        start += line.len();
        start - line.len()..start
    });
    let places = std::array::from_fn(|kind| places.by_ref().take((first[kind]..end[kind]).len()).collect());
    Some((declarations, CodeLines { text, first, places }))
}

/// Code that is still text. A model needs a small part of a large schema's.
pub struct CodeLines {
    text: Cow<'static, str>,
    first: [u32; Routine::KINDS],
    places: [Vec<Range<usize>>; Routine::KINDS],
}

impl CodeLines {
    /// Reads one routine's line.
    pub fn forms(&self, routine: Routine) -> Option<Forms> {
        let (kind, index) = routine.position();
        let index = index.checked_sub(self.first[kind] as usize)?;
        decode(&self.text[self.places[kind].get(index)?.clone()])
    }
}
