//! The characters that the strings of a type are limited to, where a standard says so outside its EXPRESS.

use rustc_hash::FxHashMap;

use super::checker::{Checker, Place};
use crate::part21::Token;
use crate::schema::{Alphabet, Shape, Slot};
use crate::{FindingKind, Severity};

impl Checker<'_> {
    /// Checks the attributes whose types have an alphabet: those of all instances, or of one.
    pub fn alphabets(&mut self, of: Option<u32>) {
        if self.only.is_none() {
            self.model.tables().alphabets.iter().for_each(|alphabet| self.alphabet(alphabet, of));
        }
    }

    fn alphabet(&mut self, alphabet: &Alphabet, of: Option<u32>) {
        let (model, tables) = (self.model, self.model.tables());
        let is_limited = |slot: &Slot| tables[slot.ty].chain.contains(&alphabet.ty);
        let has_any = |shape: &Shape| shape.slots.iter().any(is_limited);
        // A table, since nearly every character is ASCII and allowed.
        let ascii: [bool; 128] = std::array::from_fn(|code| alphabet.characters.contains(code as u8 as char));
        let is_allowed = |it: char| ascii.get(it as usize).copied().unwrap_or_else(|| alphabet.characters.contains(it));
        let all = of.is_none().then(|| model.instances_where(has_any));
        let mut by_shape: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for index in all.into_iter().flatten().chain(of) {
            let (segment, row) = model.row(index);
            let limited =
                || model.shape(row.shape).slots.iter().zip(0..).filter(|(slot, _)| is_limited(slot)).collect();
            let present = by_shape.entry(row.shape).or_insert_with(limited).iter().filter(|(_, at)| *at < row.count);
            let values = present.map(|&(slot, at)| (slot, segment.cell(row.first + at)));
            for (slot, cell) in values.filter(|(_, cell)| matches!(cell.token(), Token::String)) {
                let text = cell.string();
                let message = match text.chars().find(|&character| !is_allowed(character)) {
                    Some(stranger) => format!("cannot hold {stranger:?}"),
                    None => match text.chars().next().filter(|&first| !alphabet.first.contains(first)) {
                        Some(first) => format!("cannot start with {first:?}"),
                        None => continue,
                    },
                };
                let message = format!("{} {message}: {}", tables[slot.current].name, alphabet.reason);
                let place = Place { index, attribute: Some(slot.current) };
                self.fault(Severity::of_illegal(model.conventions.strict), FindingKind::Attribute, place, message);
                // After the instance's other findings, whichever thread has them.
                self.outcome.findings.last_mut().into_iter().for_each(|found| found.order.1 = u32::MAX);
                self.outcome.pack();
            }
        }
    }
}
