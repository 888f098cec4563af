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

const PROTOCOL_NAME: Defect = Defect {
    rule: "application_protocol_definition_required.wr1",
    note: "This edition asks for 'AUTOMOTIVE_DESIGN_LF', the name of no schema, where the earlier ones ask for \
           'automotive_design', which is what files have.",
    correction: &[("'AUTOMOTIVE_DESIGN_LF'", "'automotive_design'")],
};

const FOUNDED_ITEM: Defect = Defect {
    rule: "subtype_mandatory_founded_item.wr1",
    note: "This edition made every style a founded_item, but the rule still lists only the three subtypes of the earlier \
           ones, so every file with a style fails.",
    correction: &[(
        ALL,
        "SIZEOF(QUERY(it <* founded_item | \
         SIZEOF(QUERY(name <* TYPEOF(it) | NOT (name IN TYPEOF(founded_item())))) = 0)) = 0",
    )],
};

const UNCERTAINTY_NOTE: &str = "The rule looks for two uncertainties of one name, but counts each as a match for itself, \
                                so a single one fails.";
const CONTEXT_UNCERTAINTY: Defect = Defect {
    rule: "consistent_uncertainty.wr1",
    note: "The rule looks for two uncertainties of one name, but counts each as a match for itself, so every file with \
           two contexts that have an uncertainty fails.",
    correction: &[(
        ALL,
        "SIZEOF(QUERY(it <* global_uncertainty_assigned_context | SIZEOF(QUERY(a <* it.uncertainty | \
         SIZEOF(QUERY(b <* it.uncertainty | a.name = b.name)) > 1)) > 0)) = 0",
    )],
};
const REPRESENTATION_UNCERTAINTY: Defect = Defect {
    rule: "consistent_uncertainty.wr2",
    note: UNCERTAINTY_NOTE,
    correction: &[(
        ALL,
        "SIZEOF(QUERY(it <* uncertainty_assigned_representation | SIZEOF(QUERY(a <* it.uncertainty | \
         SIZEOF(QUERY(b <* it.uncertainty | a.name = b.name)) > 1)) > 0)) = 0",
    )],
};
const ITEM_UNCERTAINTY: Defect = Defect {
    rule: "consistent_uncertainty.wr3",
    note: UNCERTAINTY_NOTE,
    correction: &[(
        ALL,
        "SIZEOF(QUERY(it <* qualified_representation_item | SIZEOF(QUERY(a <* it.qualifiers | \
         SIZEOF(QUERY(b <* it.qualifiers | \
         a\\uncertainty_qualifier.measure_name = b\\uncertainty_qualifier.measure_name)) > 1)) > 0)) = 0",
    )],
};

const STYLE_BY_CONTEXT: Defect = Defect {
    rule: "styled_item.wr1",
    note: "The rule allows one style, or styles that are all by context, but joins the two with XOR, so a single style \
           by context fails.",
    correction: &[(ALL, "SIZEOF(styles) = 1")],
};

const RENDERING_PROPERTY: Defect = Defect {
    rule: "surface_style_rendering_with_properties.wr1",
    note: "The rule allows one property, or two of different types, but joins the two with XOR, and a single property \
           differs in type from the missing second, so it fails.",
    correction: &[(ALL, "SIZEOF(properties) = 1")],
};

const IDENTIFIED_ITEMS: Defect = Defect {
    rule: "item_identified_representation_usage.wr1",
    note: "The rule takes identified_item for one item, though it may be a list or a set of them, so those always fail.",
    correction: &[(
        ALL,
        "NOT ('*.REPRESENTATION_ITEM' IN TYPEOF(identified_item)) AND \
         (SIZEOF(QUERY(it <* identified_item | NOT (used_representation IN using_representations(it)))) = 0)",
    )],
};

const TESSELLATED_NOTE: &str = "A tessellated annotation belongs in a draughting model, but the rules allow tessellated \
                                items only in a representation that has one as an item, which no draughting model may.";
const TESSELLATED_ITEM: Defect = Defect {
    rule: "tessellated_item.wr1",
    note: TESSELLATED_NOTE,
    correction: &[(
        ALL,
        "SIZEOF(QUERY(it <* using_representations(SELF) | \
         NOT (('*.TESSELLATED_SHAPE_REPRESENTATION' IN TYPEOF(it)) OR ('*.DRAUGHTING_MODEL' IN TYPEOF(it))))) = 0",
    )],
};
const TESSELLATED_MODEL: Defect = Defect {
    rule: "tessellated_shape_representation.wr2",
    note: TESSELLATED_NOTE,
    correction: &[(ALL, "'*.DRAUGHTING_MODEL' IN TYPEOF(SELF)")],
};

const MAPPED_GEOMETRY: Defect = Defect {
    rule: "Reference View.IfcElement.Mapped Geometry",
    note: "The view asks for the representation type MappedItem, which the schema calls MappedRepresentation.",
    correction: &[],
};

/// A void must face inwards, by another rule of the same entities.
const fn void_faces(rule: &'static str) -> Defect {
    const OWN_FACES: &str = r"NVL(csh\oriented_closed_shell.closed_shell_element.cfs_faces, csh.cfs_faces)";
    Defect {
        rule,
        note: "The rule asks each face of a solid to be of one kind, but the faces of a void are derived as oriented faces \
               of no such kind, so every solid with a void fails.",
        correction: &[("csh.cfs_faces", OWN_FACES), (r"csh\connected_face_set.cfs_faces", OWN_FACES)],
    }
}

const ADVANCED_VOID: Defect = void_faces("advanced_brep_shape_representation.wr3");
const FACETED_VOID: Defect = void_faces("faceted_brep_shape_representation.wr3");
const ELEMENTARY_VOID: Defect = void_faces("elementary_brep_shape_representation.wr3");
const ELEMENTARY_VOID_SURFACE: Defect = void_faces("elementary_brep_shape_representation.wr4");

/// This edition numbers those rules anew.
const AP242E4: &[Defect] = &[
    RENDERING_PROPERTY,
    TESSELLATED_ITEM,
    TESSELLATED_MODEL,
    void_faces("advanced_brep_shape_representation.wr2"),
    void_faces("faceted_brep_shape_representation.wr2"),
    void_faces("elementary_brep_shape_representation.wr2"),
    void_faces("elementary_brep_shape_representation.wr3"),
    void_faces("tessellated_brep_shape_representation.wr2"),
];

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
            "ap203e1" => &[ADVANCED_VOID, FACETED_VOID],
            "ap214e1" => &[
                CONTEXT_UNCERTAINTY,
                REPRESENTATION_UNCERTAINTY,
                ITEM_UNCERTAINTY,
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
                ADVANCED_VOID,
                FACETED_VOID,
            ],
            "ap214e2" => &[
                REPRESENTATION_UNCERTAINTY,
                ITEM_UNCERTAINTY,
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
                ADVANCED_VOID,
                FACETED_VOID,
            ],
            "ap214e3" => &[
                PROTOCOL_NAME,
                FOUNDED_ITEM,
                REPRESENTATION_UNCERTAINTY,
                ITEM_UNCERTAINTY,
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
                ADVANCED_VOID,
                FACETED_VOID,
            ],
            "ap209" => &[
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
                TESSELLATED_ITEM,
                ADVANCED_VOID,
                FACETED_VOID,
                ELEMENTARY_VOID,
                ELEMENTARY_VOID_SURFACE,
            ],
            "ap203e2" => &[
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
                ADVANCED_VOID,
                FACETED_VOID,
                ELEMENTARY_VOID,
                ELEMENTARY_VOID_SURFACE,
            ],
            "ap242e1" => &[
                STYLE_BY_CONTEXT,
                RENDERING_PROPERTY,
                IDENTIFIED_ITEMS,
                TESSELLATED_ITEM,
                ADVANCED_VOID,
                FACETED_VOID,
                ELEMENTARY_VOID,
                ELEMENTARY_VOID_SURFACE,
            ],
            "ap242e2" | "ap242e3" => &[
                RENDERING_PROPERTY,
                TESSELLATED_ITEM,
                TESSELLATED_MODEL,
                ADVANCED_VOID,
                FACETED_VOID,
                ELEMENTARY_VOID,
                ELEMENTARY_VOID_SURFACE,
            ],
            "ap242e4" => AP242E4,
            "ifc4-reference-view" => &[MAPPED_GEOMETRY],
            name => name.parse().map_or(&[], Release::known_defects),
        }
    }
}
