//! From instance names to indices.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::ranks::Ranks;
use crate::part21::{Note, Problem, Records, Tape, Word, joined};

/// Names up to some times the number of instances, as nearly all are, index a table. Larger ones are hashed,
/// so memory follows the count of instances whatever their names.
#[derive(Clone, Default)]
pub(super) struct Names {
    /// The names as read, if they ascend: then a name's rank is its index.
    ascending: Ranks,
    /// Otherwise the index plus one, or 0.
    small: Vec<u32>,
    /// The names beyond `small`, and those of `ascending` that edits have freed.
    others: FxHashMap<u64, Option<u32>>,
    /// The largest name that the model defines or refers to.
    pub largest: u64,
    /// The instances of each name that the file defines more than once.
    duplicates: FxHashMap<u64, BTreeSet<u32>>,
    /// The broken records in whose text each name stands.
    mentions: FxHashMap<u64, Vec<u32>>,
    /// The records that were broken when read.
    pub broken: Vec<u32>,
}

impl Names {
    pub fn new(records: &Records, text: &[u8], notes: &mut Vec<Note>) -> Self {
        let (mut names, count) = (Self::default(), records.rows.len() as u64);
        if let Some(ascending) = Ranks::of_ascending(records.names(), 64 * count) {
            names.ascending = ascending;
            names.largest = count.checked_sub(1).and_then(|last| records.name(last as u32)).unwrap_or(0);
        } else {
            let largest = records.names().max().unwrap_or(0);
            names.largest = largest;
            names.small = vec![0; largest.min(8 * count) as usize + 1];
            for (name, index) in records.names().zip(0..) {
                match names.get(name) {
                    Some(first) => names.duplicates.entry(name).or_default().extend([first, index]),
                    None => names.set(name, Some(index)),
                }
            }
        }
        let start = |index| records.offset(index).unwrap_or(text.len());
        for broken in notes.iter().filter(|it| it.problem.loses_data()).filter_map(|it| it.record) {
            names.broken.push(broken);
            names.add_mentions(broken, &joined(&text[start(broken) + 1..start(broken + 1)]));
        }
        for definitions in names.duplicates.values() {
            notes.extend(definitions.iter().filter_map(|&index| {
                let problem = Problem::Duplicate(neighbour(definitions, index)?);
                Some(Note { offset: start(index), record: Some(index), problem })
            }));
        }
        names
    }

    fn add_mentions(&mut self, record: u32, text: &[u8]) {
        let name = |rest: &[u8]| {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            str::from_utf8(&rest[..digits]).ok()?.parse().ok()
        };
        for name in text.split(|&byte| byte == b'#').skip(1).filter_map(name) {
            self.mentions.entry(name).or_default().push(record);
            self.largest = self.largest.max(name);
        }
    }

    #[inline]
    pub fn has_mentions(&self) -> bool {
        !self.mentions.is_empty()
    }

    /// The records that were broken when read, and seemed to refer to `name`.
    pub fn mentions(&self, name: u64) -> &[u32] {
        self.mentions.get(&name).map_or(&[], Vec::as_slice)
    }

    /// Frees a name, or passes it to its next definition. Returns the definitions that were beside this one,
    /// each with the one that is beside it now.
    pub fn remove(&mut self, name: u64, index: u32) -> Vec<(u32, u32)> {
        let mut none = BTreeSet::new();
        let others = self.duplicates.get_mut(&name).unwrap_or(&mut none);
        others.remove(&index);
        let beside = others.range(..index).next_back().into_iter().chain(others.range(index..).next());
        let changed = beside.filter_map(|&it| Some((it, neighbour(others, it)?))).collect();
        let heir = others.first().copied();
        self.set(name, heir);
        changed
    }

    #[inline(always)]
    pub fn get(&self, name: u64) -> Option<u32> {
        match usize::try_from(name).ok().and_then(|name| self.small.get(name)) {
            Some(entry) => entry.checked_sub(1),
            None if self.others.is_empty() => self.ascending.rank(name),
            None => self.other(name),
        }
    }

    fn other(&self, name: u64) -> Option<u32> {
        self.others.get(&name).copied().unwrap_or_else(|| self.ascending.rank(name))
    }

    #[inline]
    pub fn set(&mut self, name: u64, index: Option<u32>) {
        match usize::try_from(name).ok().and_then(|name| self.small.get_mut(name)) {
            Some(entry) => *entry = index.map_or(0, |index| index + 1),
            None => _ = self.others.insert(name, index),
        }
    }

    /// Turns names into references, and returns the largest name that refers to nothing.
    pub fn resolve(&self, words: &mut [Word], text: &[u8]) -> u64 {
        let mut largest = 0;
        for word in words {
            if let Some(name) = word.unresolved(text) {
                match self.get(name) {
                    Some(index) => *word = Word::reference(index),
                    None => largest = largest.max(name),
                }
            }
        }
        largest
    }

    pub fn resolve_all(&mut self, tape: &mut Tape, text: &[u8], threads: usize) {
        let dangling = match self.small.is_empty() && self.others.is_empty() {
            true => tape.resolve(text, threads, |name| self.ascending.rank(name)),
            false => tape.resolve(text, threads, |name| self.get(name)),
        };
        self.largest = self.largest.max(dangling);
    }
}

/// The definition before `index`, or else the one after it.
fn neighbour(definitions: &BTreeSet<u32>, index: u32) -> Option<u32> {
    definitions.range(..index).next_back().or(definitions.range(index + 1..).next()).copied()
}
