//! The maps between the IFC releases. They are this project's own writing.

use crate::Release;

macro_rules! maps {
    ($($name:literal),*) => {
        &[$((concat!("<", $name, ".map>"), include_str!(concat!("../maps/", $name, ".map")))),*]
    };
}

/// The name and the text of each map that a migration between two IFC releases uses, in order, given the names of
/// their schemas. There are none for any other schemas.
pub fn maps(from: &str, to: &str) -> &'static [(&'static str, &'static str)] {
    use Release::{Ifc2x3, Ifc4, Ifc4x3};

    let release = |name: &str| Release::ALL.iter().copied().find(|it| it.schema_name().eq_ignore_ascii_case(name));
    match release(from).zip(release(to)) {
        Some((Ifc2x3, Ifc4)) => maps!["up", "from-2x3", "dates-from-2x3", "materials-from-2x3", "kin"],
        Some((Ifc2x3, Ifc4x3)) => maps!["up", "to-4x3", "from-2x3", "dates-from-2x3", "materials-from-2x3", "kin"],
        Some((Ifc4, Ifc4x3)) => maps!["up", "to-4x3", "from-4", "kin"],
        Some((Ifc4x3, Ifc4)) => maps!["4x3-to-4", "from-4x3", "alignments-from-4x3", "kin"],
        Some((Ifc4, Ifc2x3)) => maps!["to-2x3", "meshes-to-2x3", "from-4", "kin"],
        Some((Ifc4x3, Ifc2x3)) => maps!["from-4x3", "alignments-from-4x3", "to-2x3", "meshes-to-2x3", "kin"],
        _ => &[],
    }
}
