//! Finds a routine's code, which is read only when it is first needed.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::code::{Code, Routine};
use super::planned::Helper;
use super::{FormulaId, RuleId, Tables, trees};

/// Gives the line of code of the routine with this number.
pub(super) type CodeOnDemand = Box<dyn Fn(u32) -> String + Send + Sync>;

/// A routine's number has its kind in this many low bits, and a helper's has its routine's above `HELPER_BITS`.
const KIND_BITS: u32 = 2;
const HELPER_BITS: u32 = 10;

#[derive(Default)]
pub(crate) struct Routines {
    /// All the tables.
    pub(super) text: Cow<'static, str>,
    /// Where each routine's code is in the text, by kind.
    places: [Vec<Range<usize>>; 4],
    /// For tables that come without their code.
    pub(super) on_demand: Option<CodeOnDemand>,
    known: [Vec<OnceLock<Box<Forms>>>; 4],
}

pub(crate) struct Forms {
    pub written: Code,
    /// Where the planner changed anything.
    pub planned: Option<Code>,
    pub helpers: Vec<Arc<Helper>>,
}

impl Routines {
    pub(super) fn set_counts(&mut self, counts: &[u32]) {
        self.known.iter_mut().zip(counts).for_each(|(known, &count)| known.resize_with(count as usize, OnceLock::new));
    }

    /// Takes note of the next code of this kind, at this place in the text.
    pub(super) fn add(&mut self, kind: &str, place: Range<usize>) -> Option<()> {
        self.places[["rule", "formula", "function", "constant"].iter().position(|it| *it == kind)?].push(place);
        Some(())
    }

    #[cold]
    fn read(&self, kind: usize, index: u32) -> Box<Forms> {
        let forms = match &self.on_demand {
            Some(line) => trees::forms(&line(index << KIND_BITS | kind as u32)),
            None => trees::forms(&self.text[self.places[kind][index as usize].clone()]),
        };
        Box::new(forms.expect("schema tables from a matching compiler"))
    }
}

/// The compiler limits how deep a tree is, and this is room to plan and read the deepest in an unoptimised build.
const STACK: usize = 16 << 20;

impl Tables {
    #[inline]
    pub fn forms(&self, routine: Routine) -> &Forms {
        let (kind, index) = match routine {
            Routine::Rule(id) => (0, id.0),
            Routine::Formula(id) => (1, id.0),
            Routine::Function(index) => (2, index),
            Routine::Constant(index) => (3, index),
        };
        let read = || stacker::maybe_grow(STACK / 4, STACK, || self.routines.read(kind, index));
        self.routines.known[kind][index as usize].get_or_init(read)
    }

    /// Code as the schema has it.
    #[inline]
    pub fn written(&self, routine: Routine) -> &Code {
        &self.forms(routine).written
    }

    /// A helper, and the code whose variables it uses.
    pub fn helper(&self, id: u32) -> (&Helper, &Code) {
        let (number, own) = (id >> HELPER_BITS, id % (1 << HELPER_BITS));
        let forms = self.forms(match (number % (1 << KIND_BITS), number >> KIND_BITS) {
            (0, index) => Routine::Rule(RuleId(index)),
            (1, index) => Routine::Formula(FormulaId(index)),
            (2, index) => Routine::Function(index),
            (_, index) => Routine::Constant(index),
        });
        (&forms.helpers[own as usize], &forms.written)
    }
}
