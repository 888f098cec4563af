//! The catalogue: names, finds and fetches the published schemas of IFC and STEP, and IFC's property libraries and
//! model views.
//!
//! The compiler knows EXPRESS only. What is particular to a published schema is here, as data.
//!
//! ```
//! use ifc_releases::Release;
//!
//! let release = Release::nearest("Ifc4x3_RC4").unwrap();
//! assert_eq!(release.file_name(), "IFC4X3_ADD2.exp");
//! ```

mod administrative;
#[cfg(feature = "agreements")]
mod agreements;
mod declared;
mod defects;
mod editions;
mod entries;
#[cfg(feature = "fetch")]
mod fetch;
mod global_id;
mod header;
mod locate;
#[cfg(feature = "maps")]
mod maps;
mod published;
mod release;
mod xml;

pub use defects::Defect;
#[doc(hidden)]
pub use editions::EARLIER_EDITIONS;
#[cfg(feature = "fetch")]
pub use fetch::{FetchError, Fetched, MIRROR_VARIABLE};
#[doc(hidden)]
pub use global_id::GLOBAL_ID_ALPHABET;
pub use locate::{Missing, NotFetched, SEARCH_VARIABLES, cache_dir};
#[cfg(feature = "maps")]
pub use maps::maps;
pub use published::Published;
pub use release::{Release, UnknownRelease};
pub use xml::xml_configurations;
