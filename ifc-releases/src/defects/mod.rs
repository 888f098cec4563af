//! Rules that are wrong as published.

mod step;

use crate::{Published, Release};

/// A rule of an official schema that rejects valid models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Defect {
    /// The rule, as `Owner.Label`.
    pub rule: &'static str,
    /// What is wrong with it, as one sentence.
    pub note: &'static str,
    /// Edits that make the rule's condition hold where the defect alone breaks it, as `Ir::note_correction` takes them.
    #[doc(hidden)]
    pub correction: &'static [(&'static str, &'static str)],
}

/// In an edit, it stands for the whole condition.
const ALL: &str = "";

const SWEPT_DISK: Defect = Defect {
    rule: "IfcBooleanClippingResult.FirstOperandType",
    note: "The schema spells IfcSweptDiskSolid with a C here, so a swept disk solid is rejected.",
    correction: &[(ALL, "'*.IFCSWEPTDISKSOLID' IN TYPEOF(FirstOperand)")],
};

const SECTIONED_SURFACE: Defect = Defect {
    rule: "IfcSectionedSurface.AreaProfileTypes",
    note: "This edition forbids the profiles that are curves, which are those that a surface needs. ADD2 reverses the rule.",
    correction: &[(ALL, "SIZEOF(QUERY(it <* CrossSections | it.ProfileType = IfcProfileTypeEnum.CURVE)) <> 0")],
};

const TRANSFORMER: Defect = Defect {
    rule: "IfcTransformer.CorrectTypeAssigned",
    note: "The schema leaves the S out of IfcTransformerType here, so every typed transformer fails.",
    correction: &[(ALL, "'*.IFCTRANSFORMERTYPE' IN TYPEOF(IsTypedBy[1].RelatingType)")],
};

const FARAD: Defect = Defect {
    rule: "IfcNamedUnit.WR1",
    note: "The schema's exponents for capacitance are wrong, so the farad is rejected.",
    // The first exponents are right, and the second are those that the schema derives for the farad.
    correction: &[(
        ALL,
        "(UnitType = IfcUnitEnum.ELECTRICCAPACITANCEUNIT) AND \
         ((Dimensions = IfcDimensionalExponents(-2, -1, 4, 2, 0, 0, 0)) OR \
         (Dimensions = IfcDimensionalExponents(-2, -1, 4, 1, 0, 0, 0)))",
    )],
};

const MAPPED_GEOMETRY: Defect = Defect {
    rule: "Reference View.IfcElement.Mapped Geometry",
    note: "The view asks for the representation type MappedItem, which the schema calls MappedRepresentation.",
    correction: &[],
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
    /// The rules of this schema, or the concepts of this view, that are known to reject valid models.
    pub fn known_defects(self) -> &'static [Defect] {
        match self.name() {
            "ifc4x3-tc1" | "ifc4x3-add1" => &[SWEPT_DISK, SECTIONED_SURFACE],
            "ifc4x1" | "ifc4x2" => Release::Ifc4.known_defects(),
            "ifc4-reference-view" => &[MAPPED_GEOMETRY],
            name => name.parse().map_or_else(|_| step::of(name), Release::known_defects),
        }
    }
}
