//! Finds a routine's code, which is made or read only when it is first needed.

use std::sync::{Arc, OnceLock};

use super::code::{Code, Forms, Helper, Routine};
use super::{Schema, Tables};

/// Gives the code of any routine that the schema has.
pub(super) type CodeOnDemand = Box<dyn Fn(Routine) -> Option<Forms> + Send + Sync>;

/// The compiler limits how deep a tree is, and this is room to plan and read the deepest in an unoptimised build.
const STACK: usize = 16 << 20;

pub(crate) struct Routines {
    source: CodeOnDemand,
    /// For a pack, the schema that has the first routines.
    before: Option<Schema>,
    known: [Vec<OnceLock<Arc<Forms>>>; Routine::KINDS],
}

impl Routines {
    pub(super) fn new(counts: [u32; Routine::KINDS], source: CodeOnDemand) -> Self {
        Self { source, before: None, known: counts.map(|count| (0..count).map(|_| OnceLock::new()).collect()) }
    }

    /// The routines of a schema, and those of `source` after them.
    pub(super) fn after(schema: Schema, counts: [u32; Routine::KINDS], source: CodeOnDemand) -> Self {
        Self { before: Some(schema), ..Self::new(counts, source) }
    }

    pub(super) fn counts(&self) -> [u32; Routine::KINDS] {
        self.known.each_ref().map(|routines| routines.len() as u32)
    }

    #[inline]
    fn get(&self, routine: Routine) -> &Arc<Forms> {
        let (kind, index) = routine.position();
        self.known[kind][index].get_or_init(|| self.fetch(routine))
    }

    #[cold]
    fn fetch(&self, routine: Routine) -> Arc<Forms> {
        if let Some(schema) = self.before.as_ref().filter(|it| routine.is_among(it.0.routines.counts())) {
            return Arc::clone(schema.0.routines.get(routine));
        }
        let forms = stacker::maybe_grow(STACK / 4, STACK, || (self.source)(routine));
        Arc::new(forms.expect("schema tables from a matching compiler"))
    }
}

impl Tables {
    #[inline]
    pub fn forms(&self, routine: Routine) -> &Forms {
        self.routines.get(routine)
    }

    /// Code as the schema has it.
    #[inline]
    pub fn written(&self, routine: Routine) -> &Code {
        &self.forms(routine).written
    }

    /// A helper, and the code whose variables it uses.
    #[inline]
    pub fn helper(&self, id: u32) -> (&Helper, &Code) {
        let (routine, index) = Routine::of_helper(id);
        let forms = self.forms(routine);
        (&forms.helpers[index], &forms.written)
    }
}
