//! Suggestions for the names and values that a library lacks. They are added last, in the order of the findings, so
//! that a limit on their cost does not make them depend on the threads.

use std::collections::HashMap;

use super::{PropertyLibrary, PropertyTemplate};
use crate::nearest::hint;

/// How many names are compared in one check. Findings after that get no suggestion.
const COMPARISONS: usize = 200_000;

/// What a name was looked for among.
#[derive(Clone, Copy)]
pub(super) enum Among<'l> {
    Sets(&'l PropertyLibrary),
    Properties(&'l [PropertyTemplate]),
    Items(&'l [String]),
}

#[derive(Default)]
pub(super) struct Hints {
    /// By the address of a list, and the name. An exporter makes the same mistake for every element.
    known: HashMap<(usize, String), String>,
    comparisons: usize,
}

impl Hints {
    /// The end of a message.
    pub fn get(&mut self, name: String, among: Among<'_>) -> &str {
        let (address, count, names): (_, _, Box<dyn Iterator<Item = &str>>) = match among {
            Among::Sets(library) => (0, library.sets.len(), Box::new(library.sets.keys().map(String::as_str))),
            Among::Properties(all) => (all.as_ptr().addr(), all.len(), Box::new(all.iter().map(|it| &*it.name))),
            Among::Items(all) => (all.as_ptr().addr(), all.len(), Box::new(all.iter().map(String::as_str))),
        };
        self.known.entry((address, name)).or_insert_with_key(|(_, name)| {
            self.comparisons += count;
            if self.comparisons <= COMPARISONS { hint(name, names) } else { String::new() }
        })
    }
}
