//! Finds a routine's code, which is made or read only when it is first needed.

use std::sync::OnceLock;

use super::Tables;
use super::code::{Code, Forms, Helper, Routine};

/// Gives the code of any routine that the schema has.
pub(super) type CodeOnDemand = Box<dyn Fn(Routine) -> Option<Forms> + Send + Sync>;

/// The compiler limits how deep a tree is, and this is room to plan and read the deepest in an unoptimised build.
const STACK: usize = 16 << 20;

pub(crate) struct Routines {
    source: CodeOnDemand,
    known: [Vec<OnceLock<Box<Forms>>>; Routine::KINDS],
}

impl Routines {
    pub(super) fn new(counts: [u32; Routine::KINDS], source: CodeOnDemand) -> Self {
        Self { source, known: counts.map(|count| (0..count).map(|_| OnceLock::new()).collect()) }
    }

    #[cold]
    fn fetch(&self, routine: Routine) -> Box<Forms> {
        let forms = stacker::maybe_grow(STACK / 4, STACK, || (self.source)(routine));
        Box::new(forms.expect("schema tables from a matching compiler"))
    }
}

impl Tables {
    #[inline]
    pub fn forms(&self, routine: Routine) -> &Forms {
        let (kind, index) = routine.position();
        self.routines.known[kind][index].get_or_init(|| self.routines.fetch(routine))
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
