//! Regular expressions from other people's files. They match in linear time, and their memory is bounded.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use regex_automata::meta::Regex;

const LIMIT_FOR_ONE: usize = 32 << 20;
const LIMIT_FOR_ALL: usize = 256 << 20;

pub(crate) type Pattern = Arc<Regex>;

/// The patterns of one file, each compiled once.
#[derive(Default)]
pub(crate) struct Patterns {
    compiled: RefCell<HashMap<String, Result<Pattern, String>>>,
    bytes: Cell<usize>,
}

impl Patterns {
    /// The text has the syntax of the crate `regex`. An error is a clause about "it".
    pub fn compile(&self, text: &str) -> Result<Pattern, String> {
        self.compiled.borrow_mut().entry(text.to_owned()).or_insert_with(|| self.build(text)).clone()
    }

    fn build(&self, text: &str) -> Result<Pattern, String> {
        if self.bytes.get() > LIMIT_FOR_ALL {
            return Err(format!("it would take the file's patterns beyond {} MiB of memory", LIMIT_FOR_ALL >> 20));
        }
        let built = Regex::builder().configure(Regex::config().nfa_size_limit(Some(LIMIT_FOR_ONE))).build(text);
        let built = built.map_err(|error| match error.syntax_error() {
            // The lines above the last quote the pattern, which may be a translation of what was written.
            Some(fault) => {
                fault.to_string().lines().last().unwrap_or_default().replacen("error: ", "it has a fault: ", 1)
            }
            None => {
                self.bytes.set(self.bytes.get() + LIMIT_FOR_ONE);
                format!("it would take more than {} MiB of memory", LIMIT_FOR_ONE >> 20)
            }
        })?;
        self.bytes.set(self.bytes.get() + built.memory_usage());
        Ok(Arc::new(built))
    }
}
