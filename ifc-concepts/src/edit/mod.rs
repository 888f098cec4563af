//! Edits that keep a model's relationships whole. Each is planned in an `Editor`, so that a refusal changes nothing.

mod associations;
mod body;
mod create;
mod editor;
mod existing;
mod extract;
mod merge;
mod own_sets;
mod ownership;
mod placing;
mod properties;
mod record;
mod remove;
mod steps;
mod structure;
mod sweep;

pub use self::associations::{set_classification, set_material, set_type_object};
pub use self::body::set_extrusion;
pub use self::create::create;
pub use self::extract::extract;
pub use self::merge::{import, merge};
pub use self::placing::{move_product, set_placement};
pub use self::properties::{remove_property, set_custom_property, set_property};
pub use self::remove::remove_product;
pub use self::structure::{set_container, set_host, set_whole};
