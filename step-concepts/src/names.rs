//! Every entity and attribute that this crate reads. The protocols take them from the same resources of ISO 10303, so
//! one name serves them all. AP239's schema is of another kind, and has its own names for the product tree.

use express_runtime::Schema;
use express_runtime::reflect::{Ids, Lookup};

/// An entity, and perhaps one of its attributes, under each name that a schema may have for it.
pub(crate) struct Name(&'static [Lookup]);

impl Name {
    #[inline]
    pub fn ids(&self, schema: &Schema) -> Ids {
        self.0.iter().find_map(|lookup| lookup.ids(schema))
    }
}

macro_rules! names {
    ($($name:ident = $($entity:literal $($attribute:literal)?),+;)*) => {$(
        pub(crate) static $name: Name = {
            static LOOKUPS: [Lookup; [$($entity),+].len()] = [$(Lookup::new($entity, concat!($($attribute)?))),+];
            Name(&LOOKUPS)
        };
    )*};
}

names! {
    // Products.
    PRODUCT_ID = "product" "id";
    PRODUCT_NAME = "product" "name";
    OF_PRODUCT = "product_definition_formation" "of_product", "product_version" "of_product";
    DEFINITION = "product_definition" "formation", "product_view_definition" "defined_version";
    DEFINITION_OCCURRENCE = "product_definition_occurrence" "definition";
    OCCURRENCE_QUANTITY = "product_definition_occurrence" "quantity";
    EXTERNAL_PRODUCT_ID = "product_definition_reference" "product_id";
    USAGE_WHOLE = "assembly_component_usage" "relating_product_definition", "next_assembly_usage" "relating_view";
    USAGE_PART = "assembly_component_usage" "related_product_definition", "next_assembly_usage" "related_view";
    USAGE_QUANTITY = "quantified_assembly_component_usage" "quantity", "next_assembly_usage" "quantity";
    HIGHER_USAGE = "specified_higher_usage_occurrence";
    PROMISSORY_USAGE = "promissory_usage_occurrence";
    MULTI_LEVEL_USAGE = "multi_level_reference_designator";
    MADE_PRODUCT = "make_from_usage_option" "relating_product_definition";
    RAW_MATERIAL = "make_from_usage_option" "related_product_definition";
    APPLICATION_CONTEXT = "application_context";
    APPLICATION_CONTEXT_ELEMENT = "application_context_element";

    // Shapes.
    PROPERTY_OF = "property_definition" "definition";
    ASPECT_OF = "shape_aspect" "of_shape";
    SHAPE_OF = "shape_definition_representation" "definition";
    SHAPE_IS = "shape_definition_representation" "used_representation";
    ITEMS = "representation" "items";
    CONTEXT_OF_ITEMS = "representation" "context_of_items";
    REPRESENTATION_CONTEXT = "representation_context";
    SHAPE_RELATIONSHIP = "shape_representation_relationship";
    FIRST_REPRESENTATION = "representation_relationship" "rep_1";
    SECOND_REPRESENTATION = "representation_relationship" "rep_2";
    PLACED_USAGE = "context_dependent_shape_representation" "represented_product_relation";
    PLACING_RELATIONSHIP = "context_dependent_shape_representation" "representation_relation";
    MAPPING_SOURCE = "mapped_item" "mapping_source";
    MAPPING_TARGET = "mapped_item" "mapping_target";
    MAPPING_ORIGIN = "representation_map" "mapping_origin";
    MAPPED_REPRESENTATION = "representation_map" "mapped_representation";
    REPRESENTATION_ITEM = "representation_item";
    GEOMETRIC_ITEM = "geometric_representation_item";
    TOPOLOGICAL_ITEM = "topological_representation_item";
    SOLID = "solid_model";
    SHELL = "connected_face_set";
    SHELL_MODEL = "shell_based_surface_model";
    FACE_MODEL = "face_based_surface_model";
    GEOMETRIC_SET = "geometric_set";
    FACE = "face";
    ORIENTED_FACE = "oriented_face";
    SURFACE = "surface";
    TESSELLATED_ITEM = "tessellated_item";
    TESSELLATED_SOLID = "tessellated_solid";
    TESSELLATED_SHELL = "tessellated_shell";
    TESSELLATED_FACE = "tessellated_face";
    TESSELLATED_SURFACES = "tessellated_surface_set";

    // Placements.
    TRANSFORMATION = "representation_relationship_with_transformation" "transformation_operator";
    FIRST_ITEM = "item_defined_transformation" "transform_item_1";
    SECOND_ITEM = "item_defined_transformation" "transform_item_2";
    POINT = "point";
    COORDINATES = "cartesian_point" "coordinates";
    DIRECTION_RATIOS = "direction" "direction_ratios";
    LOCATION = "placement" "location";
    AXIS = "axis2_placement_3d" "axis";
    REFERENCE_DIRECTION = "axis2_placement_3d" "ref_direction";
    PLANE_DIRECTION = "axis2_placement_2d" "ref_direction";
    OPERATOR_X = "cartesian_transformation_operator" "axis1";
    OPERATOR_Y = "cartesian_transformation_operator" "axis2";
    OPERATOR_Z = "cartesian_transformation_operator_3d" "axis3";
    OPERATOR_ORIGIN = "cartesian_transformation_operator" "local_origin";
    OPERATOR_SCALE = "cartesian_transformation_operator" "scale";

    // Units.
    CONTEXT_UNITS = "global_unit_assigned_context" "units";
    MEASURE_VALUE = "measure_with_unit" "value_component", "value_with_unit" "value_component";
    MEASURE_UNIT = "measure_with_unit" "unit_component", "value_with_unit" "unit";
    DIMENSIONS = "dimensional_exponents";
    NAMED_UNIT = "named_unit";
    SI_NAME = "si_unit" "name";
    SI_PREFIX = "si_unit" "prefix";
    CONVERSION_FACTOR = "conversion_based_unit" "conversion_factor";
    UNIT_ELEMENTS = "derived_unit" "elements";
    ELEMENT_UNIT = "derived_unit_element" "unit";
    ELEMENT_EXPONENT = "derived_unit_element" "exponent";
    LENGTH_UNIT = "length_unit";
    MASS_UNIT = "mass_unit";
    PLANE_ANGLE_UNIT = "plane_angle_unit";
    SOLID_ANGLE_UNIT = "solid_angle_unit";
    RATIO_UNIT = "ratio_unit";

    // Styles.
    STYLED = "styled_item" "item";
    STYLES = "styled_item" "styles";
    OVERRIDDEN_STYLE = "over_riding_styled_item" "over_ridden_style";
    OVERRIDING_CONTEXT = "context_dependent_over_riding_styled_item" "style_context";
    ASSIGNED_STYLES = "presentation_style_assignment" "styles";
    ASSIGNMENT_CONTEXT = "presentation_style_by_context" "style_context";
    SURFACE_SIDE = "surface_style_usage" "side";
    SURFACE_STYLE = "surface_style_usage" "style";
    SIDE_STYLES = "surface_side_style" "styles";
    FILL_AREA = "surface_style_fill_area" "fill_area";
    FILL_STYLES = "fill_area_style" "fill_styles";
    FILL_COLOUR = "fill_area_style_colour" "fill_colour";
    RENDERING_COLOUR = "surface_style_rendering" "surface_colour";
    RENDERING_PROPERTIES = "surface_style_rendering_with_properties" "properties";
    TRANSPARENCY = "surface_style_transparent" "transparency";
    RED = "colour_rgb" "red";
    GREEN = "colour_rgb" "green";
    BLUE = "colour_rgb" "blue";
    PREDEFINED_COLOUR = "pre_defined_colour" "name";
}
