//! Keeps a guess at a file's encoding from causing an error.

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
    /// The reason to give no verdict for a broken rule, if it would hold in another encoding than was guessed.
    pub(super) fn doubt_of_encoding(&mut self, rule: impl Fn(&Context<'m>) -> Result<Logical, Stop>) -> Option<Stop> {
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
