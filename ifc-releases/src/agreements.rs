//! buildingSMART's normative rules as a rule pack, in our own words. `ifc-concepts` has the few that are Rust.

use crate::Release::{self, Ifc2x3, Ifc4, Ifc4x3};

macro_rules! parts {
    ($($name:literal: $releases:expr,)*) => {
        &[$((concat!("agreements/", $name), include_str!(concat!("../agreements/", $name)), $releases)),*]
    };
}

/// Each file's name, its text, and the releases that it is for. A file refers only to those before it.
const PARTS: &[(&str, &str, &[Release])] = parts! {
    "shared.exp": Release::ALL,
    "every_release.exp": Release::ALL,
    "units.exp": Release::ALL,
    "before_ifc4x3.exp": &[Ifc2x3, Ifc4],
    "since_ifc4.exp": &[Ifc4, Ifc4x3],
    "ifc2x3.exp": &[Ifc2x3],
    "ifc4.exp": &[Ifc4],
    "ifc4x3.exp": &[Ifc4x3],
    "maps_ifc4x3.exp": &[Ifc4x3],
    "spatial_ifc4x3.exp": &[Ifc4x3],
    "alignment_layouts.exp": &[Ifc4x3],
    "alignment_shapes.exp": &[Ifc4x3],
    "deprecated_ifc2x3.exp": &[Ifc2x3],
    "deprecated_ifc4.exp": &[Ifc4],
    "deprecated_ifc4x3.exp": &[Ifc4x3],
};

impl Release {
    /// The name and the text of each file of its pack.
    #[doc(hidden)]
    pub fn agreements(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        PARTS.iter().filter(move |(.., releases)| releases.contains(&self)).map(|&(name, text, _)| (name, text))
    }
}
