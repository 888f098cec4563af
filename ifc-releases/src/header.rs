//! From what a file's FILE_SCHEMA says to the published schema for it.

use express_tables::header_fits;

use crate::{Published, Release};

/// The STEP schemas by what real headers call them, as patterns for [`header_fits`]. The first that fits decides.
///
/// Exporters add a dot, `_LF` or a conformance class to a name, and some use the name of a draft. A module's version is
/// not its protocol's edition, since it also counts corrections, and drafts have versions below 1.
const HEADER_NAMES: &[(&str, &str)] = &[
    ("AP203_", "ap203e2"),
    ("CONFIGURATION_CONTROL_3D_DESIGN", "ap203e2"),
    ("AP209_", "ap209"),
    ("AUTOMOTIVE_DESIGN {214 1}", "ap214e1"),
    ("AUTOMOTIVE_DESIGN {214 2}", "ap214e2"),
    ("AUTOMOTIVE_DESIGN {214}", "ap214e3"),
    // The conformance classes CC1 and CC2 are those of AP214's drafts.
    ("AUTOMOTIVE_DESIGN_CC", "ap214e1"),
    ("AUTOMOTIVE_DESIGN", "ap214e3"),
    ("AP214_ {214 1}", "ap214e1"),
    ("AP214_ {214 2}", "ap214e2"),
    ("AP214_", "ap214e3"),
    ("AP242_ {442 1}", "ap242e1"),
    ("AP242_ {442 3}", "ap242e2"),
    ("AP242_ {442 4}", "ap242e3"),
    ("AP242_", "ap242e4"),
    // AP203's second edition took in the modules that were used beside its first, which has the least of all.
    ("CONFIG_CONTROL_DESIGN & SHAPE_APPEARANCE_LAYER", "ap203e2"),
    ("CONFIG_CONTROL_DESIGN & GEOMETRIC_VALIDATION_PROPERT", "ap203e2"),
    ("CONFIG_CONTROL_DESIGN", "ap203e1"),
    // With a name that nobody knows, the object identifier still tells.
    ("{203}", "ap203e1"),
    ("{403}", "ap203e2"),
    ("{409}", "ap209"),
    ("{214 1}", "ap214e1"),
    ("{214 2}", "ap214e2"),
    ("{214}", "ap214e3"),
    ("{442 1}", "ap242e1"),
    ("{442 3}", "ap242e2"),
    ("{442 4}", "ap242e3"),
    ("{442}", "ap242e4"),
];

impl Published {
    /// The schema that best reads a file whose FILE_SCHEMA says this. The name chooses the protocol, and the object
    /// identifier in braces the edition. With no identifier it is the newest edition of that name.
    ///
    /// ```
    /// let schema = ifc_releases::Published::for_header("AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }").unwrap();
    /// assert_eq!(schema.name(), "ap214e1");
    /// ```
    pub fn for_header(file_schema: &str) -> Option<Self> {
        Self::for_file_schemas(&[file_schema])
    }

    /// The same for all the entries of a FILE_SCHEMA, which together may ask for a later edition than the first does.
    ///
    /// ```
    /// let names = ["CONFIG_CONTROL_DESIGN", "SHAPE_APPEARANCE_LAYER_MIM"];
    /// assert_eq!(ifc_releases::Published::for_file_schemas(&names).unwrap().name(), "ap203e2");
    /// ```
    pub fn for_file_schemas(entries: &[impl AsRef<str>]) -> Option<Self> {
        let own = || entries.iter().find_map(|entry| Self::by_own_name(entry.as_ref()));
        let by_pattern = || Self::header_names().find(|(pattern, _)| header_fits(pattern, entries)).map(|it| it.1);
        own().or_else(by_pattern)
    }

    /// The patterns that STEP's schemas are chosen by, in order, for bindings to choose by the same.
    #[doc(hidden)]
    pub fn header_names() -> impl Iterator<Item = (&'static str, Self)> {
        HEADER_NAMES.iter().map(|&(pattern, name)| (pattern, Self::listed(name)))
    }

    /// One of the schemas that have no pattern.
    fn by_own_name(file_schema: &str) -> Option<Self> {
        let file_schema = crate::xml::schema_of_namespace(file_schema).unwrap_or(file_schema);
        let name = file_schema.split('{').next().unwrap_or_default().trim().to_ascii_uppercase();
        if let Some(release) = Release::nearest(&name) {
            let minor = name.replace('.', "X");
            let earlier =
                ["IFC4X1", "IFC4X2", "IFC4X3_TC1", "IFC4X3_ADD1"].into_iter().find(|it| minor.starts_with(it));
            return Some(earlier.map_or(release.published(), |it| Self::listed(&it.replace('_', "-"))));
        }
        let is_variant =
            |schema: &str| name.strip_prefix(schema).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
        let has_pattern = |it: &Self| HEADER_NAMES.iter().any(|(_, name)| *name == it.name());
        Self::all().find(|it| it.schema_name().is_some_and(is_variant) && !has_pattern(it))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_name_gives_the_protocol_and_the_identifier_the_edition() {
        let ap242 = |rest: &str| format!("AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF{rest}");
        for (header, expected) in [
            ("IFC4X1", Some("ifc4x1")),
            ("Ifc4.2", Some("ifc4x2")),
            ("IFC4X3_RC2", Some("ifc4x3")),
            ("IFC4X3", Some("ifc4x3")),
            ("Ifc4x3_Tc1", Some("ifc4x3-tc1")),
            ("IFC4X3_ADD1", Some("ifc4x3-add1")),
            ("IFC2X3_FINAL", Some("ifc2x3")),
            ("CONFIG_CONTROL_DESIGN", Some("ap203e1")),
            ("CONFIGURATION_CONTROL_3D_DESIGN_ED2_MIM_LF { 1 0 10303 403 1 1 4}", Some("ap203e2")),
            ("automotive_design", Some("ap214e3")),
            ("AUTOMOTIVE_DESIGN {1 0 10303 214 2 1 1}", Some("ap214e2")),
            ("AUTOMOTIVE_DESIGN { iso standard 10303 part(214) version(1) object(1) }", Some("ap214e1")),
            ("AUTOMOTIVE_DESIGN { 1 0 10303 442 1 1 4 }", Some("ap214e3")),
            ("AUTOMOTIVE_DESIGN_CC2", Some("ap214e1")),
            ("AUTOMOTIVE_DESIGN_CC2 { 1 2 10303 214 -1 1 5 4 }", Some("ap214e1")),
            (&ap242(". {1 0 10303 442 1 1 4 }"), Some("ap242e1")),
            (&ap242(" { 1 0 10303 442 3 1 4 }"), Some("ap242e2")),
            (&ap242(" { 1 0 10303 442 4 1 4 }"), Some("ap242e3")),
            (&ap242(" { 1 0 10303 442 7 1 4 }"), Some("ap242e4")),
            (&ap242(" { 1 0 10303 442"), Some("ap242e4")),
            ("ANOTHER_NAME { 1 0 10303 442 1 1 4 }", Some("ap242e1")),
            ("PDM_SCHEMA {1.2}", Some("pdm")),
            ("AP239_PRODUCT_LIFE_CYCLE_SUPPORT_ARM_LF", Some("ap239")),
            ("SHAPE_APPEARANCE_LAYER_MIM", None),
            ("MY_AP { 1 0 10303 9 1 }", None),
            ("IFC40", None),
            ("", None),
        ] {
            assert_eq!(Published::for_header(header).map(Published::name), expected, "{header}");
        }
    }

    #[test]
    fn all_the_names_count_in_any_order() {
        for (other, expected) in [
            ("SHAPE_APPEARANCE_LAYER_MIM", "ap203e2"),
            ("shape_appearance_layers_groups", "ap203e2"),
            ("GEOMETRIC_VALIDATION_PROPERTIES_MIM", "ap203e2"),
            ("AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }", "ap214e1"),
            ("OUR_OWN_NOTES", "ap203e1"),
        ] {
            for names in [["CONFIG_CONTROL_DESIGN", other], [other, "CONFIG_CONTROL_DESIGN"]] {
                assert_eq!(Published::for_file_schemas(&names).map(Published::name), Some(expected), "{names:?}");
            }
        }
    }
}
