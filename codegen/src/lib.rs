//! Generates Rust bindings from EXPRESS (ISO 10303-11) schemas.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), express_codegen::Error> {
//!     express_codegen::compile(["schemas/IFC4.exp"])
//! }
//! ```
//!
//! The crate then depends on `express-runtime`, and includes the result:
//!
//! ```text
//! mod ifc4 {
//!     express_runtime::include_schema!("ifc4");
//! }
//! ```
#![allow(clippy::needless_doctest_main, reason = "a build script is its main function")]

// Each module uses only those before it: error, names, verbatim, rustdoc, combining, selection, logic, emit, packs,
// earlier, builder, express, xsd.

mod builder;
mod combining;
mod earlier;
mod emit;
mod error;
mod express;
mod logic;
mod names;
mod packs;
mod rustdoc;
mod selection;
mod verbatim;
mod xsd;

use std::path::Path;

pub use builder::{Builder, Generated, Module};
#[doc(hidden)]
pub use earlier::migration_tables;
pub use error::Error;
pub use express::LongForm;
pub use names::module_name;
pub use xsd::Xsd;

/// Compiles schemas and documentation pages from a build script. Each schema that no other input imports becomes
/// a module, named as the schema is in lower case. [`Builder`] has the options.
pub fn compile(inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<(), Error> {
    inputs.into_iter().fold(Builder::new(), Builder::input).compile()
}
