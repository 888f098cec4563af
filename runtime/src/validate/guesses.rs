//! Keeps a guess at a file's encoding, or a record of an unknown entity, from causing an error elsewhere.

use super::checker::Checker;
use crate::Logical;
use crate::eval::{Context, Stop};
use crate::part21::{LIKELY_ENCODINGS, supposing};

pub(super) const GUESS: &str = "a guessed encoding; name the right one with --encoding or OpenOptions::encoding";

/// Whether a check that fails would pass if the strings that it reads were in another encoding than was guessed.
pub(super) fn passes_otherwise(passes: impl Fn() -> bool) -> bool {
    supposing(None, &passes).1 && LIKELY_ENCODINGS.iter().any(|&encoding| supposing(Some(encoding), &passes).0)
}

impl<'m> Checker<'m> {
    /// The reason to give no verdict for a broken rule, if there is one.
    pub(super) fn doubt(&mut self, rule: impl Fn(&Context<'m>) -> Result<Logical, Stop>) -> Option<Stop> {
        self.doubt_of_encoding(&rule).or_else(|| self.doubt_of_users(&rule))
    }

    /// The rule asked who refers to an instance, and a record of an unknown entity may belong to the answer.
    fn doubt_of_users(&self, rule: impl Fn(&Context<'m>) -> Result<Logical, Stop>) -> Option<Stop> {
        let wary = self
            .wary
            .get_or_init(|| self.model.unknown_records().next().map(|_| Context::wary(self.model, self.tables)));
        rule(wary.as_ref()?).err().filter(|stop| stop.fault().is_some())
    }

    /// The rule would hold in another encoding than was guessed.
    fn doubt_of_encoding(&mut self, rule: impl Fn(&Context<'m>) -> Result<Logical, Stop>) -> Option<Stop> {
        if !self.model.segment.charset.is_guess || !supposing(None, || rule(&self.cx)).1 {
            return None;
        }
        // A context remembers results, so each encoding has its own.
        self.other_encodings.resize_with(LIKELY_ENCODINGS.len(), || Context::with_tables(self.model, self.tables));
        let mut trials = LIKELY_ENCODINGS.iter().zip(&self.other_encodings);
        let holds =
            trials.any(|(&it, cx)| matches!(supposing(Some(it), || rule(cx)).0, Ok(Logical::True | Logical::Unknown)));
        holds.then(|| Stop::Needs(format!("a string in {GUESS}").into()))
    }
}
