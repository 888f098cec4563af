//! Positions in the tables. Declarations are numbered as in the compiler's IR.

macro_rules! ids {
    ($($name:ident),*) => {$(
        /// A position in the schema tables.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl From<u32> for $name {
            #[inline]
            fn from(index: u32) -> Self {
                Self(index)
            }
        }

        by_hand! {
            <> $name: |it, out| it.0.write(out), |words| u32::read(words).map(Self);
        }
    )*};
}

ids!(EntityId, AttributeId, TypeId, RuleId, ItemId, FormulaId);

impl AttributeId {
    /// Stands for the attribute of a value that the schema does not account for.
    pub const UNKNOWN: Self = Self(u32::MAX);
}

/// Whatever has code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Routine {
    /// A WHERE rule, or a clause of a global rule.
    Rule(RuleId),
    /// A derived attribute, a bound or a width.
    Formula(FormulaId),
    /// A function or a procedure.
    Function(u32),
    /// A constant of the schema.
    Constant(u32),
}

impl Routine {
    /// How many kinds of routine there are.
    pub const KINDS: usize = 4;
    /// How many helpers one routine can have.
    pub const MOST_HELPERS: u32 = 1024;

    /// The number of its kind, and its index among the routines of that kind.
    #[inline]
    pub fn position(self) -> (usize, usize) {
        match self {
            Self::Rule(id) => (0, id.0 as usize),
            Self::Formula(id) => (1, id.0 as usize),
            Self::Function(index) => (2, index as usize),
            Self::Constant(index) => (3, index as usize),
        }
    }

    /// The routine with this [position](Self::position).
    #[inline]
    pub fn at(kind: usize, index: u32) -> Self {
        match kind {
            0 => Self::Rule(RuleId(index)),
            1 => Self::Formula(FormulaId(index)),
            2 => Self::Function(index),
            _ => Self::Constant(index),
        }
    }

    /// Whether it is one of the first routines, of which there are this many of each kind.
    #[inline]
    pub fn is_among(self, counts: [u32; Self::KINDS]) -> bool {
        let (kind, index) = self.position();
        index < counts[kind] as usize
    }

    /// Every routine, from how many there are of each kind.
    pub fn all(counts: [u32; Self::KINDS]) -> impl Iterator<Item = Self> {
        (0..Self::KINDS).flat_map(move |kind| (0..counts[kind]).map(move |index| Self::at(kind, index)))
    }

    /// The id of its first helper, which the others follow. `None` if the schema has too many routines for that.
    pub fn first_helper(self) -> Option<u32> {
        let (kind, index) = self.position();
        u32::try_from(index * Self::KINDS + kind).ok()?.checked_mul(Self::MOST_HELPERS)
    }

    /// The routine that a helper belongs to, and the helper's index among that routine's.
    #[inline]
    pub fn of_helper(id: u32) -> (Self, usize) {
        let (number, kinds) = (id / Self::MOST_HELPERS, Self::KINDS as u32);
        (Self::at((number % kinds) as usize, number / kinds), (id % Self::MOST_HELPERS) as usize)
    }
}
