//! Rules that are wrong as published.

use crate::{Published, Release};

/// A rule of an official schema that rejects valid models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Defect {
    /// The rule, as `Owner.Label`.
    pub rule: &'static str,
    /// What is wrong with it, as one sentence.
    pub note: &'static str,
}

const SWEPT_DISK: Defect = Defect {
    rule: "IfcBooleanClippingResult.FirstOperandType",
    note: "The schema spells IfcSweptDiskSolid with a C here, so a swept disk solid is rejected.",
};

const TRANSFORMER: Defect = Defect {
    rule: "IfcTransformer.CorrectTypeAssigned",
    note: "The schema leaves the S out of IfcTransformerType here, so every typed transformer fails.",
};

const FARAD: Defect = Defect {
    rule: "IfcNamedUnit.WR1",
    note: "The schema's exponents for capacitance are wrong, so the farad is rejected.",
};

impl Release {
    /// The rules of its schema that are known to reject valid models.
    pub const fn known_defects(self) -> &'static [Defect] {
        match self {
            Self::Ifc2x3 => &[FARAD],
            Self::Ifc4 => &[SWEPT_DISK, TRANSFORMER],
            Self::Ifc4x3 => &[SWEPT_DISK],
        }
    }
}

impl Published {
    /// The rules of this schema that are known to reject valid models.
    pub fn known_defects(self) -> &'static [Defect] {
        match self.name() {
            "ifc4x1" | "ifc4x2" => Release::Ifc4.known_defects(),
            name => name.parse().map_or(&[], Release::known_defects),
        }
    }
}
