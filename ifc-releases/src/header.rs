//! From what a file's FILE_SCHEMA says to the published schema for it.

use crate::{Published, Release};

/// How the names in real headers start, and the part of ISO 10303 whose object identifiers number the editions.
/// Exporters add a dot, `_LF` or a conformance class, and some use the name of a draft.
const PROTOCOLS: &[(&str, i64)] = &[
    ("CONFIG_CONTROL_DESIGN", 203),
    ("AP203_", 403),
    ("CONFIGURATION_CONTROL_3D_DESIGN", 403),
    ("AP209_", 409),
    ("AUTOMOTIVE_DESIGN", 214),
    ("AP214_", 214),
    ("AP242_", 442),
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
        let file_schema = crate::xml::schema_of_namespace(file_schema).unwrap_or(file_schema);
        let (name, identifier) = file_schema.split_once('{').unwrap_or((file_schema, ""));
        let name = name.trim().to_ascii_uppercase();
        let starts = |prefix: &str| name.starts_with(prefix);
        if let Some(release) = Release::nearest(&name) {
            let minor = name.replace('.', "X");
            let withdrawn = ["IFC4X1", "IFC4X2"].into_iter().find(|it| minor.starts_with(it));
            return Some(withdrawn.map_or(release.published(), Self::listed));
        }
        let identifier = part_and_version(identifier);
        let by_name = PROTOCOLS.iter().find(|(prefix, _)| starts(prefix)).map(|&(_, part)| part);
        let Some(part) = by_name else {
            let is_variant =
                |schema: &str| name.strip_prefix(schema).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric));
            let other = Self::all().find(|it| it.schema_name().is_some_and(is_variant));
            return other.or_else(|| identifier.and_then(|(part, version)| edition(part, Some(version))));
        };
        // The conformance classes CC1 and CC2 are those of AP214's drafts.
        let draft = starts("AUTOMOTIVE_DESIGN_CC").then_some(0);
        edition(part, identifier.filter(|&(named, _)| named == part).map(|(_, version)| version).or(draft))
    }
}

/// A module's version is not its protocol's edition, since it also counts corrections. Drafts have versions below 1.
fn edition(part: i64, version: Option<i64>) -> Option<Published> {
    Some(Published::listed(match (part, version.unwrap_or(i64::MAX)) {
        (203, _) => "ap203e1",
        (403, _) => "ap203e2",
        (409, _) => "ap209",
        (214, ..=1) => "ap214e1",
        (214, 2) => "ap214e2",
        (214, _) => "ap214e3",
        (442, ..=1) => "ap242e1",
        (442, 2 | 3) => "ap242e2",
        (442, 4) => "ap242e3",
        (442, _) => "ap242e4",
        _ => return None,
    }))
}

/// The two numbers after 10303, in `1 0 10303 214 3 1 1` or `iso standard 10303 part(214) version(3)`.
fn part_and_version(identifier: &str) -> Option<(i64, i64)> {
    let numbers = identifier.split(|it: char| !it.is_ascii_digit() && it != '-').filter_map(|it| it.parse().ok());
    let mut numbers = numbers.skip_while(|&number| number != 10303).skip(1);
    numbers.next().zip(numbers.next())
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
}
