//! Typed IFC entities, inverse attributes and rule checks, generated from EXPRESS schemas when this crate is built.
//!
//! [`ifc_core`] is always here: a small, unofficial subset of IFC4 that opens any IFC4 file. The features `ifc2x3`,
//! `ifc4` and `ifc4x3` add the full releases, as modules of those names with the same shape. The feature `ifc` adds
//! one module that opens the files of all three, and `psets` the official property sets.
//!
//! Beside the schema's attributes, handles have IFC's concepts as methods, such as `properties` and `container`, and
//! models have those of [`IfcModel`] and [`IfcEdits`].
//!
//! ```
//! use ifc_generated::GlobalId;
//! use ifc_generated::ifc_core::*;
//!
//! let mut model = Model::new();
//! let new = IfcEventType::new(GlobalId::random(), IfcEventTypeEnum::Userdefined, IfcEventTriggerTypeEnum::Eventtime);
//! let handover = model.add(new.with(IfcRoot::NAME, "Handover"))?;
//! assert_eq!(model.validate().findings()[0].rule.as_deref(), Some("IfcEventType.CorrectPredefinedType"));
//!
//! model.set(handover, IfcTypeProcess::PROCESS_TYPE, "Ceremony")?;
//! assert!(model.validate().is_valid());
//! # Ok::<(), ifc_generated::Error>(())
//! ```

// A module from `schemas/` never starts with an underscore, so these cannot clash with one.
#[cfg(feature = "agreements")]
#[path = "agreements.rs"]
mod _agreements;
#[path = "concepts.rs"]
mod _concepts;
#[path = "edits.rs"]
mod _edits;
#[path = "global_id.rs"]
mod _global_id;
#[cfg(feature = "migrate")]
#[path = "migrate.rs"]
mod _migrate;
#[path = "model.rs"]
mod _model;
#[path = "release.rs"]
mod _release;

pub use _edits::{IfcEdits, IfcRoles};
pub use _global_id::{GlobalId, ParseGlobalIdError};
#[cfg(feature = "migrate")]
pub use _migrate::migrate;
pub use _model::{IfcBindings, IfcModel};
pub use _release::{NoBindings, release_of, schema_for};
pub use express_runtime::{self, Error, Instance, Key, Logical, Value};
pub use ifc_concepts;
pub use ifc_releases::Release;

include!(concat!(env!("OUT_DIR"), "/modules.rs"));
