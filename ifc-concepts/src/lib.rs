//! What IFC means beyond EXPRESS, written once for all releases.

#[cfg(feature = "views")]
mod nearest;
#[cfg(feature = "views")]
mod views;

#[cfg(feature = "views")]
pub use views::{View, ViewError};
