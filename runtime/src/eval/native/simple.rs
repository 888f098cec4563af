//! Strings and enumeration items.

use super::{Cx, Load, Typed, Value, equality, hand_over, typed};
use crate::eval::value::{Repr, Tag};
use crate::schema::{ItemId, TypeId};

/// An item of an enumeration, or `?`.
#[derive(Clone, Copy)]
pub struct Item {
    id: Option<ItemId>,
    tag: Tag,
}

impl Item {
    const UNSET: Self = Self { id: None, tag: Tag::NONE };

    /// The item with this index in the IR, of the type with that one.
    pub const fn of(ty: u32, item: u32) -> Self {
        Self { id: Some(ItemId(item)), tag: Tag::of(TypeId(ty)) }
    }

    /// An item that several enumerations have.
    pub const fn untyped(item: u32) -> Self {
        Self { id: Some(ItemId(item)), tag: Tag::NONE }
    }

    #[inline]
    fn equality(self, other: impl Into<Self>) -> Option<bool> {
        Some(self.id? == other.into().id?)
    }
}

typed!([] Item);
equality!([] Item, Into<Item>);

impl From<Item> for Value {
    #[inline]
    fn from(item: Item) -> Self {
        item.id.map_or(Self::INDETERMINATE, |id| Self(Repr::Item(item.tag, id)))
    }
}

impl Typed<'_> for Item {
    #[inline(always)]
    fn holds(load: Load) -> bool {
        load == Load::Item
    }

    #[inline]
    fn from_value(_: Cx<'_>, value: Value) -> Self {
        match value.0 {
            Repr::Item(tag, id) => Self { id: Some(id), tag },
            Repr::Indeterminate => Self::UNSET,
            _ => hand_over(Self::UNSET),
        }
    }
}

/// A STRING, or `?`.
#[derive(Clone, Copy)]
pub struct Text<'c> {
    cx: Cx<'c>,
    value: Value,
}

/// What a [`Text`] can be compared with.
pub trait Words {
    /// Whether they are the same; none if either is `?`.
    fn same_as(self, text: Text<'_>) -> Option<bool>;
}

impl Words for &str {
    fn same_as(self, text: Text<'_>) -> Option<bool> {
        let heap = text.cx.0.heap.borrow();
        let (own, other) = (self.as_bytes(), text.cx.0.text(&heap, text.value)?);
        Some(if let Repr::TypeName(_) = text.value.0 { own.eq_ignore_ascii_case(other) } else { own == other })
    }
}

impl Words for Text<'_> {
    fn same_as(self, text: Text<'_>) -> Option<bool> {
        self.cx.any(self).equality(text)
    }
}

impl Text<'_> {
    #[inline]
    fn equality(self, other: impl Words) -> Option<bool> {
        other.same_as(self)
    }
}

typed!(['c,] Text<'c>);
equality!(['c,] Text<'c>, Words);

impl<'c> std::ops::Add for Text<'c> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::from_value(self.cx, self.cx.0.add(self.value, other.value))
    }
}

impl<'c> Cx<'c> {
    /// A string literal.
    pub fn text(self, text: &str) -> Text<'c> {
        Text { cx: self, value: self.0.string(text) }
    }
}

impl From<Text<'_>> for Value {
    #[inline]
    fn from(text: Text<'_>) -> Self {
        text.value
    }
}

impl<'c> Typed<'c> for Text<'c> {
    #[inline(always)]
    fn holds(load: Load) -> bool {
        load == Load::String
    }

    #[inline]
    fn from_value(cx: Cx<'c>, value: Value) -> Self {
        match value.0 {
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) | Repr::Indeterminate => Self { cx, value },
            _ => hand_over(Self { cx, value: Value::INDETERMINATE }),
        }
    }
}
