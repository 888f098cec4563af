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

const PROTOCOL_NAME: Defect = Defect {
    rule: "application_protocol_definition_required.wr1",
    note: "This edition asks for 'AUTOMOTIVE_DESIGN_LF', the name of no schema, where the earlier ones ask for \
           'automotive_design', which is what files have.",
};

const FOUNDED_ITEM: Defect = Defect {
    rule: "subtype_mandatory_founded_item.wr1",
    note: "This edition made every style a founded_item, but the rule still lists only the three subtypes of the earlier \
           ones, so every file with a style fails.",
};

const UNCERTAINTY_NOTE: &str = "The rule looks for two uncertainties of one name, but counts each as a match for itself, \
                                so a single one fails.";
const CONTEXT_UNCERTAINTY: Defect = Defect {
    rule: "consistent_uncertainty.wr1",
    note: "The rule looks for two uncertainties of one name, but counts each as a match for itself, so every file with \
           two contexts that have an uncertainty fails.",
};
const REPRESENTATION_UNCERTAINTY: Defect = Defect { rule: "consistent_uncertainty.wr2", note: UNCERTAINTY_NOTE };
const ITEM_UNCERTAINTY: Defect = Defect { rule: "consistent_uncertainty.wr3", note: UNCERTAINTY_NOTE };

const STYLE_BY_CONTEXT: Defect = Defect {
    rule: "styled_item.wr1",
    note: "The rule allows one style, or styles that are all by context, but joins the two with XOR, so a single style \
           by context fails.",
};

const RENDERING_PROPERTY: Defect = Defect {
    rule: "surface_style_rendering_with_properties.wr1",
    note: "The rule allows one property, or two of different types, but joins the two with XOR, and a single property \
           differs in type from the missing second, so it fails.",
};

const IDENTIFIED_ITEMS: Defect = Defect {
    rule: "item_identified_representation_usage.wr1",
    note: "The rule takes identified_item for one item, though it may be a list or a set of them, so those always fail.",
};

const MAPPED_GEOMETRY: Defect = Defect {
    rule: "Reference View.IfcElement.Mapped Geometry",
    note: "The view asks for the representation type MappedItem, which the schema calls MappedRepresentation.",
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
            "ifc4x1" | "ifc4x2" => Release::Ifc4.known_defects(),
            "ap214e1" => &[
                CONTEXT_UNCERTAINTY,
                REPRESENTATION_UNCERTAINTY,
                ITEM_UNCERTAINTY,
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
            ],
            "ap214e2" => &[REPRESENTATION_UNCERTAINTY, ITEM_UNCERTAINTY, STYLE_BY_CONTEXT, RENDERING_PROPERTY],
            "ap214e3" => &[
                PROTOCOL_NAME,
                FOUNDED_ITEM,
                REPRESENTATION_UNCERTAINTY,
                ITEM_UNCERTAINTY,
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
            ],
            "ap203e2" | "ap209" => &[STYLE_BY_CONTEXT, RENDERING_PROPERTY],
            "ap242e1" => &[STYLE_BY_CONTEXT, RENDERING_PROPERTY, IDENTIFIED_ITEMS],
            "ap242e2" | "ap242e3" | "ap242e4" => &[RENDERING_PROPERTY],
            "ifc4-reference-view" => &[MAPPED_GEOMETRY],
            name => name.parse().map_or(&[], Release::known_defects),
        }
    }
}
