//! What changed between two versions of a schema.

mod attributes;
mod change;
mod constraints;
mod correspondence;
mod declarations;
mod draft;
mod entities;
mod fit;
mod pairing;
mod renames;
mod rules;
mod side;
mod types;

pub use change::{Action, Breaks, Change, Declaration, Property, Value};
pub use correspondence::Correspondence;
pub use draft::draft;

use crate::ir::Ir;
use change::Kind;
use pairing::Pair;
use renames::Renamed;

/// What changed between two versions of a schema, and what that breaks.
///
/// ```
/// use express_parser::{Compiler, Difference};
///
/// let compile = |text| Compiler::new().text("club.exp", format!("SCHEMA club; ENTITY member; {text} END_ENTITY; END_SCHEMA;"));
/// let old = compile("name : STRING;").compile()?;
/// let new = compile("name : STRING; phone : OPTIONAL STRING;").compile()?;
/// let difference = Difference::new(&old.schemas, &new.schemas);
/// assert!(difference.breaks_files() && !difference.breaks_code());
/// # Ok::<(), express_parser::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Difference(Vec<Declaration>);

impl Difference {
    /// Compares the schemas of two compilations. One schema is compared with one whatever their names; several are
    /// paired by name.
    pub fn new(old: &[Ir], new: &[Ir]) -> Self {
        let pairs = match (old, new) {
            ([old], [new]) => vec![Pair::Both(old, new)],
            _ => pairing::by_name(old, new, |ir| &ir.root().name),
        };
        let mut found = Vec::new();
        for pair in pairs {
            let schema = &pair.latest().root().name;
            let whole = Declaration::new(Kind::Schema, schema, schema);
            match pair {
                Pair::Removed(_) => found.push(whole.removed(Breaks::BOTH)),
                Pair::Added(_) => found.push(whole.added(None, Breaks::NOTHING)),
                Pair::Both(old, new) => found.extend(declarations::compare(&Renamed::new(old, new).sides(new))),
            }
        }
        Self(found)
    }

    /// Whether nothing changed but layout, remarks and letter case.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether a file that is valid under the old schema may be invalid, or be misread, under the new.
    pub fn breaks_files(&self) -> bool {
        self.0.iter().any(|it| it.breaks.files)
    }

    /// Whether Rust written against the old bindings may not compile against the new.
    pub fn breaks_code(&self) -> bool {
        self.0.iter().any(|it| it.breaks.code)
    }

    /// The declarations that differ, by kind and then by name.
    #[doc(hidden)]
    pub fn declarations(&self) -> &[Declaration] {
        &self.0
    }
}
