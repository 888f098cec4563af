//! A schema's types, and how they stand to each other.

use super::{ItemId, RuleId, Tables, TypeId, TypeKind};

#[derive(Clone)]
pub(crate) struct Type {
    /// The declared name, or else the type as EXPRESS writes it.
    pub name: Box<str>,
    /// Empty unless the type is named.
    pub keyword: Box<str>,
    pub type_names: std::ops::Range<u32>,
    /// What it is, through any defined types.
    pub kind: TypeKind,
    /// Itself if it is named, then the named types that it is defined on.
    pub chain: Vec<TypeId>,
    /// The WHERE rules of all of `chain`.
    pub rules: Vec<RuleId>,
    /// The selects that list it, at any depth.
    pub selects: Vec<TypeId>,
    /// Whether it is an aggregate with a bound that depends on the instance, at any depth.
    pub computed_bounds: bool,
    pub load: Load,
    /// For an aggregate that is indexed from 1 and has constant bounds, the type of its members and their `load`.
    pub members: Option<(TypeId, Load)>,
}

/// What a usual stored value of a type is, which is all that the quick way to load one needs to know of the type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Load {
    /// A reference.
    Instance,
    /// An aggregate with constant bounds.
    Aggregate,
    /// The number of members of such an aggregate. No type has it: it stands for a derived attribute.
    Size,
    /// A REAL.
    Real,
    /// An INTEGER.
    Integer,
    /// A string without escapes.
    String,
    /// An enumeration's item.
    Item,
    /// There is no quick way.
    Other,
}

impl Tables {
    /// Whether two named types are the same, or one is defined on the other.
    pub fn related(&self, a: TypeId, b: TypeId) -> bool {
        self[a].chain.contains(&b) || self[b].chain.contains(&a)
    }

    /// Whether a value written with the keyword of `written` can be one of `ty`, to which a subtype narrowed a select.
    pub fn narrows(&self, written: TypeId, ty: TypeId) -> bool {
        let same_kind = std::mem::discriminant(&self[written].kind) == std::mem::discriminant(&self[ty].kind);
        self.related(written, ty) || self[ty].keyword.is_empty() && (same_kind || self.is_wider(written, ty))
    }

    /// Whether the values of one simple type are among those of a `wide` one.
    pub fn is_wider(&self, wide: TypeId, narrow: TypeId) -> bool {
        use TypeKind::{Boolean, Integer, Logical, Number, Real};
        matches!((&self[wide].kind, &self[narrow].kind), (Number | Real, Integer) | (Number, Real) | (Logical, Boolean))
    }

    /// Whether an enumeration, or a type defined on one, has an item only through what is not interfaced.
    #[inline]
    pub fn is_foreign_item(&self, ty: TypeId, item: ItemId) -> bool {
        let foreign = &self.interface.foreign_items;
        !foreign.is_empty() && self[ty].chain.last().is_some_and(|&base| foreign.contains(&(base, item)))
    }

    /// Whether a value written with the keyword of `ty` belongs to `select`.
    pub fn selects_type(&self, select: TypeId, ty: TypeId) -> bool {
        self.listed_as(select, ty).is_some()
    }

    /// The member of `select` that `ty` is, or is most directly defined on.
    pub fn listed_as(&self, select: TypeId, ty: TypeId) -> Option<TypeId> {
        self[ty].chain.iter().copied().find(|&link| self[link].selects.contains(&select))
    }
}
