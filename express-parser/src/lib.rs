//! Parses EXPRESS (ISO 10303-11) schemas and documentation pages into a resolved, typed IR.

// Each module uses only those before it: caseless, limits, parallel, source, diagnostics, error, lexer, ir, ast,
// syntax, lower, lints, pages, driver, wording, references, diff.

mod ast;
mod caseless;
mod diagnostics;
#[doc(hidden)]
pub mod diff;
mod driver;
mod error;
pub mod ir;
mod lexer;
mod limits;
mod lints;
mod lower;
mod pages;
mod parallel;
#[doc(hidden)]
pub mod references;
mod source;
mod syntax;
#[doc(hidden)]
pub mod wording;

#[doc(hidden)]
pub use diagnostics::nearest_name;
pub use diagnostics::{Diagnostic, Diagnostics, Severity};
#[doc(inline)]
pub use diff::Difference;
#[doc(hidden)]
pub use driver::CompiledMaps;
pub use driver::Maps;
#[doc(hidden)]
pub use driver::{Beside, Extension};
pub use driver::{Compiled, Compiler, Parsed};
pub use error::Error;
pub use source::{Location, Sources, Span};
