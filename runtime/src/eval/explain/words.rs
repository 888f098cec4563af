//! Values and lists in words.

use super::Explainer;
use crate::eval::Value;
use crate::eval::value::{Repr, Tag};
use crate::schema::Leaf;
use crate::text::{counted, excerpt};

/// The most EXPRESS that a sentence quotes at once, in characters.
pub(super) const LONGEST_EXPRESS: usize = 140;
const LONGEST_STRING: usize = 100;
pub(super) const MOST_MEMBERS: usize = 4;

pub(super) fn shortened(mut text: String, most: usize) -> String {
    if text.len() > most
        && let Some((end, _)) = text.char_indices().nth(most)
    {
        text.truncate(end);
        text.push('…');
    }
    text
}

/// `a, b and c`, or `a, b and 7 more` if there are `count` in all.
pub(super) fn listed(mut items: Vec<String>, count: usize, conjunction: &str) -> String {
    if count > items.len() {
        items.push(phrase!("{} more", count - items.len()));
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { phrase!("{} {conjunction} {last}", items.join(", ")) }
}

pub(super) fn with_article(name: &str) -> String {
    let starts = |with: &&str| name.get(..with.len()).is_some_and(|start| start.eq_ignore_ascii_case(with));
    let is_vowel = ["a", "e", "i", "o", "u"].iter().any(starts) && !["uni", "us", "one"].iter().any(starts);
    phrase!("{} {name}", if is_vowel { "an" } else { "a" })
}

impl<'m> Explainer<'_, 'm> {
    pub(super) fn show(&self, value: Value) -> String {
        self.show_levels(value, 2)
    }

    fn show_levels(&self, value: Value, levels: u32) -> String {
        let within = |values: &mut dyn Iterator<Item = Value>, count: usize| {
            let mut shown: Vec<_> = values.take(MOST_MEMBERS).map(|it| self.show_levels(it, levels - 1)).collect();
            shown.extend((count > MOST_MEMBERS).then(|| "…".to_owned()));
            shortened(shown.join(", "), LONGEST_EXPRESS)
        };
        match value.0 {
            Repr::Indeterminate => "not set".to_owned(),
            Repr::Logical(_, value) => value.to_string(),
            Repr::Integer(_, value) => value.to_string(),
            Repr::Real(_, value) => phrase!("{value:?}"),
            Repr::Item(_, item) => excerpt(&self.cx.item_name(item)),
            Repr::Instance(index) => phrase!("#{}", self.cx.model.name_of(index)),
            Repr::Constructed(_) => match self.guarded(|| self.cx.shape(value)).flatten() {
                Some(shape) if levels > 0 => {
                    let mut slots = self.guarded(|| self.cx.slots(value, shape)).unwrap_or_default();
                    slots.retain(|it| it.exists());
                    let name = shape.entities.last().map_or("", |&it| &self.tables[it].name);
                    phrase!("{name}({})", within(&mut slots.iter().copied(), slots.len()))
                }
                _ => with_article(&self.kind(value)),
            },
            Repr::StoredAggregate(..) | Repr::Aggregate(..) => match self.length(value) as usize {
                length if levels == 0 => phrase!("({})", counted(length, "member")),
                length => phrase!("({})", within(&mut self.members(value), length)),
            },
            Repr::Binary(..) => self.cx.show(value.with_tag(Tag::NONE)),
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) => {
                let heap = self.cx.heap.borrow();
                let text = self.cx.text(&heap, value).unwrap_or_default();
                let start = String::from_utf8_lossy(&text[..text.len().min(4 * LONGEST_STRING + 4)]);
                phrase!("'{}'", shortened(start.into_owned(), LONGEST_STRING))
            }
        }
    }

    /// `#1, #2 and 7 more`
    pub(super) fn some_of(&self, values: impl Iterator<Item = Value>, count: usize) -> String {
        let shown = if count == MOST_MEMBERS + 1 { count } else { MOST_MEMBERS };
        listed(values.take(shown).map(|it| self.show_levels(it, 1)).collect(), count, "and")
    }

    /// The name of a value's entity or type.
    pub(super) fn kind(&self, value: Value) -> String {
        if let Some(shape) = self.guarded(|| self.cx.shape(value)).flatten() {
            // The supertypes among the parts of a complex instance go without saying.
            let is_above = |part| shape.parts.iter().any(|&it| it != part && self.tables[it].lineage.contains(&part));
            let leaves = shape.parts.iter().filter(|&&it| !is_above(it)).map(|&it| &*self.tables[it].name);
            return shortened(leaves.collect::<Vec<_>>().join("+"), LONGEST_EXPRESS);
        }
        let name = match (value.0, value.tag().ty()) {
            (Repr::Instance(index), _) => self.cx.model.at(index).entity_name(),
            (_, Some(ty)) => (*self.tables[ty].name).into(),
            (Repr::Integer(..), _) => "INTEGER".into(),
            (Repr::Real(..), _) => "REAL".into(),
            (Repr::Logical(..), _) => "LOGICAL".into(),
            (Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_), _) => "STRING".into(),
            (Repr::StoredAggregate(..) | Repr::Aggregate(..), _) => "aggregate".into(),
            _ => "value".into(),
        };
        shortened(name.into_owned(), LONGEST_EXPRESS)
    }

    pub(super) fn declared_name(&self, declared: Leaf) -> &'m str {
        match declared {
            Leaf::Entity(entity) => &self.tables[entity].name,
            Leaf::Type(ty) => &self.tables[ty].name,
        }
    }
}

pub(super) fn is_instance(value: Value) -> bool {
    matches!(value.0, Repr::Instance(_))
}
