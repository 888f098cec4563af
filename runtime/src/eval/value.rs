//! The values of expressions.

use crate::part21::Word;
use crate::part21::whole_number;
use crate::schema::{ItemId, TypeId};
use crate::{Instance, Logical};

/// Any EXPRESS value. It has a meaning only in the `Context` that made it.
#[derive(Clone, Copy, Debug)]
pub struct Value(pub(super) Repr);

#[derive(Clone, Copy, Debug)]
pub(super) enum Repr {
    Indeterminate,
    Logical(Tag, Logical),
    Integer(Tag, i64),
    Real(Tag, f64),
    Item(Tag, ItemId),
    /// A string that needs no decoding, in the model's text.
    StoredString(Tag, Word),
    String(Tag, Extent),
    /// One of the schema's type names: a string that matches in any letter case.
    TypeName(u32),
    /// Bits, as the characters `0` and `1`.
    Binary(Tag, Extent),
    Instance(u32),
    /// An instance that a constructor made, on the heap.
    Constructed(u32),
    /// An aggregate at this position of the model's tape, and its type.
    StoredAggregate(Tag, u32, TypeId),
    Aggregate(Tag, u32),
}

/// A range of the heap's text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    pub start: u32,
    pub end: u32,
}

/// The type that a value was declared with, if any, whether a SELECT held it, and which of the tables'
/// `select_keywords` stood around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tag(u32);

impl Tag {
    const SELECTED: u32 = 1 << 31;
    /// No schema within the limit on a file's size has more types than these bits count.
    const TYPE: u32 = (1 << 24) - 1;
    pub const NONE: Self = Self(Self::TYPE);

    #[inline]
    pub const fn of(ty: TypeId) -> Self {
        Self(ty.0)
    }

    #[inline]
    pub fn selected(ty: TypeId) -> Self {
        Self(ty.0 | Self::SELECTED)
    }

    #[inline]
    pub fn ty(self) -> Option<TypeId> {
        (self != Self::NONE).then_some(TypeId(self.0 & Self::TYPE))
    }

    /// The same, within the select keyword at this position. Beyond the 127th, a value does not remember it.
    pub fn within(self, keyword: usize) -> Self {
        let fits = keyword < 127 && self != Self::NONE;
        if fits { Self(self.0 & (Self::SELECTED | Self::TYPE) | (keyword as u32 + 1) << 24) } else { self }
    }

    #[inline]
    pub fn select_keyword(self) -> Option<usize> {
        (((self.0 & !Self::SELECTED) >> 24) as usize).checked_sub(1)
    }

    #[inline]
    pub fn selected_type(self) -> Option<TypeId> {
        self.ty().filter(|_| self.0 & Self::SELECTED != 0)
    }
}

impl Value {
    /// `?`
    pub const INDETERMINATE: Self = Self(Repr::Indeterminate);

    /// An INTEGER.
    #[inline]
    pub const fn integer(value: i64) -> Self {
        Self(Repr::Integer(Tag::NONE, value))
    }

    /// A REAL, or `?` for what has no finite value.
    #[inline]
    pub const fn real(value: f64) -> Self {
        if value.is_finite() { Self(Repr::Real(Tag::NONE, value)) } else { Self::INDETERMINATE }
    }

    /// An enumeration item, with its type if that is known.
    pub const fn item(ty: Option<TypeId>, item: ItemId) -> Self {
        Self(Repr::Item(if let Some(ty) = ty { Tag::of(ty) } else { Tag::NONE }, item))
    }

    /// `EXISTS`
    #[inline]
    pub fn exists(self) -> bool {
        !matches!(self.0, Repr::Indeterminate)
    }

    /// `NVL`
    #[inline]
    pub fn nvl(self, substitute: impl FnOnce() -> Self) -> Self {
        if self.exists() { self } else { substitute() }
    }

    /// The value as a condition, in which `?` is UNKNOWN.
    #[inline]
    pub fn logical(self) -> Logical {
        if let Repr::Logical(_, value) = self.0 { value } else { Logical::Unknown }
    }

    /// An integer, or a real that is a whole number.
    #[inline]
    pub(crate) fn as_integer(self) -> Option<i64> {
        match self.0 {
            Repr::Integer(_, value) => Some(value),
            Repr::Real(_, value) => whole_number(value),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn as_real(self) -> Option<f64> {
        match self.0 {
            Repr::Integer(_, value) => Some(value as f64),
            Repr::Real(_, value) => Some(value),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn optional_integer(value: Option<i64>) -> Self {
        value.map_or(Self::INDETERMINATE, Self::integer)
    }

    #[inline]
    pub(super) fn is_on_heap(self) -> bool {
        matches!(self.0, Repr::String(..) | Repr::Binary(..) | Repr::Constructed(_) | Repr::Aggregate(..))
    }

    #[inline]
    fn tag_mut(&mut self) -> Option<&mut Tag> {
        match &mut self.0 {
            Repr::Logical(tag, _)
            | Repr::Integer(tag, _)
            | Repr::Real(tag, _)
            | Repr::Item(tag, _)
            | Repr::StoredString(tag, _)
            | Repr::String(tag, _)
            | Repr::Binary(tag, _)
            | Repr::StoredAggregate(tag, ..)
            | Repr::Aggregate(tag, _) => Some(tag),
            Repr::Indeterminate | Repr::TypeName(_) | Repr::Instance(_) | Repr::Constructed(_) => None,
        }
    }

    #[inline]
    pub(super) fn tag(mut self) -> Tag {
        self.tag_mut().map_or(Tag::NONE, |tag| *tag)
    }

    #[inline]
    pub(super) fn with_tag(mut self, new: Tag) -> Self {
        if let Some(tag) = self.tag_mut() {
            *tag = new;
        }
        self
    }

    /// Bits that tell this value from every other for as long as the model is borrowed; none for one on the heap.
    pub(super) fn identity(self) -> Option<[u64; 2]> {
        let (variant, payload) = match self.0 {
            Repr::Indeterminate => (0, 0),
            Repr::Logical(_, value) => (1, value as u64),
            Repr::Integer(_, value) => (2, value as u64),
            Repr::Real(_, value) => (3, value.to_bits()),
            Repr::Item(_, item) => (4, item.0.into()),
            Repr::StoredString(_, word) => (5, word.bits()),
            Repr::TypeName(index) => (6, index.into()),
            Repr::Instance(index) => (7, index.into()),
            Repr::StoredAggregate(_, position, ty) => (8, u64::from(position) << 32 | u64::from(ty.0)),
            Repr::String(..) | Repr::Binary(..) | Repr::Constructed(_) | Repr::Aggregate(..) => {
                return None;
            }
        };
        Some([variant << 32 | u64::from(self.tag().0), payload])
    }
}

impl From<Logical> for Value {
    #[inline]
    fn from(value: Logical) -> Self {
        Self(Repr::Logical(Tag::NONE, value))
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(value: bool) -> Self {
        Logical::from(value).into()
    }
}

impl From<Instance<'_>> for Value {
    #[inline]
    fn from(instance: Instance<'_>) -> Self {
        Self(Repr::Instance(instance.index))
    }
}
