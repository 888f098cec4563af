//! What IFC means beyond EXPRESS, written once for all releases: properties and their units, containment, materials,
//! placements, and edits that keep all of these whole.
//!
//! `ifc-generated` offers them as methods of its handles and models. This crate has the types that those methods take
//! and return, and the checks that need no bindings.
//!
//! ```
//! use ifc_concepts::{Bounded, PropertyValue};
//!
//! /// The greatest number that a property allows, whether it holds one number or a range.
//! fn limit(value: &PropertyValue) -> Option<f64> {
//!     match value {
//!         PropertyValue::Bounded(range) => range.upper.as_ref()?.as_f64(),
//!         other => other.as_f64(),
//!     }
//! }
//!
//! let range = Bounded { lower: None, upper: Some(PropertyValue::Real(2.5)), set_point: None };
//! assert_eq!(limit(&PropertyValue::Bounded(Box::new(range))), Some(2.5));
//! assert_eq!(limit(&PropertyValue::Integer(3)), Some(3.0));
//! ```
#![allow(clippy::mutable_key_type, reason = "an instance is ordered and hashed by its key, which never changes")]

// Each module uses only those before it: names, nearest, structure, units, placement, materials, records, properties,
// typed, edit, library, document, patterns, views, ids, agreements.

#[cfg(feature = "agreements")]
mod agreements;
#[cfg(any(feature = "ids", feature = "views"))]
mod document;
mod edit;
#[cfg(feature = "ids")]
mod ids;
#[cfg(feature = "library")]
mod library;
mod materials;
mod names;
#[cfg(any(feature = "library", feature = "views"))]
mod nearest;
#[cfg(any(feature = "ids", feature = "views"))]
mod patterns;
mod placement;
mod properties;
mod records;
mod structure;
mod typed;
mod units;
#[cfg(feature = "views")]
mod views;

#[cfg(any(feature = "ids", feature = "views"))]
pub use document::DocumentError;
#[cfg(feature = "ids")]
pub use ids::Ids;
#[cfg(feature = "library")]
pub use library::PropertyLibrary;
pub use placement::Matrix;
pub use properties::{Bounded, Property, PropertyValue};
pub use records::{Change, Classification};
pub use typed::{
    AppliesTo, Assign, Definition, Enumerated, HasPropertySets, Measure, Properties, PropertySet, Reference, Si, Table,
};
#[cfg(feature = "views")]
pub use views::{View, ViewError};

/// What the bindings and the generator of typed sets call. It changes with them and is no part of the API.
#[doc(hidden)]
pub mod support {
    #[cfg(feature = "agreements")]
    pub use crate::agreements::{check_agreements, names_of_agreements};
    pub use express_runtime::{Is, Logical, Result, Text};

    pub use crate::edit::{
        create, extract, import, merge, move_product, remove_product, remove_property, set_classification,
        set_container, set_custom_property, set_extrusion, set_host, set_material, set_placement, set_property,
        set_type_object, set_whole,
    };
    #[cfg(feature = "library")]
    pub use crate::library::{Counterparts, PropertyTemplate, SetTemplate};
    pub use crate::materials::{material_layers, material_profiles, materials, profiles};
    pub use crate::names::{handle, handles};
    pub use crate::placement::placement;
    pub use crate::properties::{Class, properties, property};
    pub use crate::records::{classifications, last_change};
    pub use crate::structure::{
        children, container, direct_host, predecessors, predefined_type, project, shapes, successors, type_object,
        whole,
    };
    pub use crate::units::{has_unit, in_si};
    pub use crate::{
        __property_enumeration as enumeration, __property_set as property_set, Bounded, Definition, Measure,
        Properties, Property, PropertyValue, Reference, Table,
    };
}
