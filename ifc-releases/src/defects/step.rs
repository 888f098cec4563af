//! Rules of STEP's protocols that are wrong as published.

use super::{ALL, Defect};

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

const ASPECT_RATIO: Defect = Defect {
    rule: "camera_image_3d_with_scale.wr2",
    note: "The rule asks two quotients to be exactly equal, so it fails on rounding. These agree to six digits.",
    correction: &[(
        ALL,
        r"ABS(aspect_ratio(mapping_target) / aspect_ratio(
          mapping_source.mapping_origin\camera_model_d3.perspective_of_volume.view_window) - 1.0) <= 1.0E-6",
    )],
};
const VIEW_PLANE: Defect = Defect {
    rule: "view_volume.wr2",
    note: "The rule asks two distances to be exactly equal, so it fails on rounding. These agree to six digits.",
    correction: &[(
        ALL,
        r"ABS(view_plane_distance - view_window.placement\placement.location.coordinates[3]) <=
          1.0E-6 * ABS(view_plane_distance)",
    )],
};

const RENDERED_SURFACE: Defect = Defect {
    rule: "mechanical_design_geometric_presentation_representation.wr8",
    note: "The rule's list of surface styles lacks the one that holds transparency, which AP214 and AP242 edition 3 allow.",
    correction: &[("SURFACE_STYLE_BOUNDARY'", "SURFACE_STYLE_BOUNDARY', '*.SURFACE_STYLE_RENDERING'")],
};

/// The publisher has taken the rule back, so that nothing of it is left to check.
const fn withdrawn(rule: &'static str, note: &'static str) -> Defect {
    Defect { rule, note, correction: &[(ALL, "TRUE")] }
}

const CAMERA_DIRECTION: Defect = withdrawn(
    "camera_model_d3.wr1",
    "The rule compares a camera's direction with its window's, which is relative to the camera. AP242 withdrew it.",
);
const DRAUGHTING_NOTE: &str = "The rule allows only the annotations of drawings in a draughting model, and so rejects \
                               those of 3D models. AP242 edition 2 withdrew it.";
const DRAUGHTING_ANNOTATIONS: Defect = withdrawn("draughting_model_items_constraint.wr1", DRAUGHTING_NOTE);
const DRAUGHTING_CALLOUTS: Defect = withdrawn("draughting_model_items_constraint.wr2", DRAUGHTING_NOTE);
const PLAIN_SHAPE: Defect = withdrawn(
    "subtype_mandatory_shape_representation.wr1",
    "The rule allows only the kinds of shape representation that it lists. AP242 edition 3 withdrew it.",
);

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
    ASPECT_RATIO,
    VIEW_PLANE,
];

/// The defects of the schema that has this name in the catalogue.
pub(super) fn of(name: &str) -> &'static [Defect] {
    match name {
        "ap203e1" => &[ADVANCED_VOID, FACETED_VOID],
        "ap214e1" => &[
            CONTEXT_UNCERTAINTY,
            REPRESENTATION_UNCERTAINTY,
            ITEM_UNCERTAINTY,
            STYLE_BY_CONTEXT,
            RENDERING_PROPERTY,
            ADVANCED_VOID,
            FACETED_VOID,
            ASPECT_RATIO,
            CAMERA_DIRECTION,
        ],
        "ap214e2" => &[
            REPRESENTATION_UNCERTAINTY,
            ITEM_UNCERTAINTY,
            STYLE_BY_CONTEXT,
            RENDERING_PROPERTY,
            ADVANCED_VOID,
            FACETED_VOID,
            ASPECT_RATIO,
            CAMERA_DIRECTION,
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
            ASPECT_RATIO,
            CAMERA_DIRECTION,
        ],
        "ap209" => &[
            STYLE_BY_CONTEXT,
            RENDERING_PROPERTY,
            TESSELLATED_ITEM,
            ADVANCED_VOID,
            FACETED_VOID,
            ELEMENTARY_VOID,
            ELEMENTARY_VOID_SURFACE,
            ASPECT_RATIO,
            VIEW_PLANE,
            RENDERED_SURFACE,
            DRAUGHTING_ANNOTATIONS,
            DRAUGHTING_CALLOUTS,
            PLAIN_SHAPE,
        ],
        "ap203e2" => &[
            STYLE_BY_CONTEXT,
            RENDERING_PROPERTY,
            ADVANCED_VOID,
            FACETED_VOID,
            ELEMENTARY_VOID,
            ELEMENTARY_VOID_SURFACE,
            ASPECT_RATIO,
            CAMERA_DIRECTION,
            RENDERED_SURFACE,
            DRAUGHTING_ANNOTATIONS,
            DRAUGHTING_CALLOUTS,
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
            ASPECT_RATIO,
            VIEW_PLANE,
            RENDERED_SURFACE,
            DRAUGHTING_ANNOTATIONS,
            DRAUGHTING_CALLOUTS,
            PLAIN_SHAPE,
        ],
        "ap242e2" => &[
            RENDERING_PROPERTY,
            TESSELLATED_ITEM,
            TESSELLATED_MODEL,
            ADVANCED_VOID,
            FACETED_VOID,
            ELEMENTARY_VOID,
            ELEMENTARY_VOID_SURFACE,
            ASPECT_RATIO,
            VIEW_PLANE,
            RENDERED_SURFACE,
            PLAIN_SHAPE,
        ],
        "ap242e3" => &[
            RENDERING_PROPERTY,
            TESSELLATED_ITEM,
            TESSELLATED_MODEL,
            ADVANCED_VOID,
            FACETED_VOID,
            ELEMENTARY_VOID,
            ELEMENTARY_VOID_SURFACE,
            ASPECT_RATIO,
            VIEW_PLANE,
        ],
        "ap242e4" => AP242E4,
        _ => &[],
    }
}
