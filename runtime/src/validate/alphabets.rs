//! The characters that the strings of a type are limited to, where a standard says so outside its EXPRESS.

use super::checker::{Checker, Place};
use crate::part21::{Tag, Token};
use crate::schema::{Alphabet, AttributeId, Shape, Tables};
use crate::{FindingKind, Severity};

/// An attribute of some shape whose type has an alphabet.
pub(super) struct Limited<'m> {
    alphabet: &'m Alphabet,
    attribute: AttributeId,
    position: u32,
    /// For each byte, whether it is an ASCII character that is allowed, and the same for the first character.
    characters: [bool; 256],
    first: [bool; 256],
}

impl<'m> Limited<'m> {
    pub fn all_of(tables: &'m Tables, shape: &Shape) -> Vec<Self> {
        let table = |allowed: &str| {
            let mut table = [false; 256];
            allowed.bytes().filter(u8::is_ascii).for_each(|it| table[usize::from(it)] = true);
            table
        };
        let mut all = Vec::new();
        for alphabet in &tables.alphabets {
            let slots = shape.slots.iter().zip(0..).filter(|(slot, _)| tables[slot.ty].chain.contains(&alphabet.ty));
            all.extend(slots.map(|(slot, position)| Self {
                alphabet,
                attribute: slot.current,
                position,
                characters: table(&alphabet.characters),
                first: table(&alphabet.first),
            }));
        }
        all
    }

    /// The quick test, which nearly every string passes.
    fn allows_ascii(&self, text: &[u8]) -> bool {
        text.iter().fold(true, |all, &it| all & self.characters[usize::from(it)])
            && text.first().is_none_or(|&it| self.first[usize::from(it)])
    }
}

impl Checker<'_> {
    pub fn alphabet(&mut self, limited: &Limited<'_>, index: u32) {
        let (model, Limited { alphabet, attribute, position, .. }) = (self.model, limited);
        let (segment, row) = model.row(index);
        let Some(cell) = (*position < row.count).then(|| segment.cell(row.first + position)) else { return };
        let is_usual = cell.word.is(Tag::PlainString) && limited.allows_ascii(cell.bytes());
        if is_usual || !matches!(cell.token(), Token::String) {
            return;
        }
        let text = cell.string();
        let message = match text.chars().find(|&character| !alphabet.characters.contains(character)) {
            Some(stranger) => format!("cannot hold {stranger:?}"),
            None => match text.chars().next().filter(|&first| !alphabet.first.contains(first)) {
                Some(first) => format!("cannot start with {first:?}"),
                None => return,
            },
        };
        let message = format!("{} {message}: {}", model.tables()[*attribute].name, alphabet.reason);
        let place = Place { index, attribute: Some(*attribute) };
        self.outcome.pack();
        self.fault(Severity::of_illegal(model.conventions.strict), FindingKind::Attribute, place, message);
        // After the instance's other findings, whenever those are made.
        self.outcome.findings.last_mut().into_iter().for_each(|found| found.order.1 = u32::MAX);
        self.outcome.pack();
    }
}
