//! The tables that `express-planner` makes of a schema and that `express-runtime` works from.
//!
//! The interpreter hands them over as values. Generated bindings hold them as text, because one string takes no time
//! to compile. Each type states its written form once, where it is declared, and both the writer and the reader come
//! from that.
//!
//! This crate is released with those two. Only [`Logical`], which `express-runtime` offers too, is stable API.

// Each module uses only those before it: codec, logical, ids, spelled, declarations, code, addition, migration,
// text, header_names.

#[macro_use]
mod codec;
#[doc(hidden)]
pub mod addition;
#[doc(hidden)]
pub mod code;
#[doc(hidden)]
pub mod declarations;
mod header_names;
mod ids;
mod logical;
#[doc(hidden)]
pub mod migration;
mod spelled;
mod text;

#[doc(hidden)]
pub use codec::{Coded, decode, encode};
#[doc(hidden)]
pub use header_names::header_fits;
#[doc(hidden)]
pub use ids::{AttributeId, EntityId, FormulaId, ItemId, Routine, RuleId, TypeId};
pub use logical::Logical;
#[doc(hidden)]
pub use spelled::{AggregateKind, Builtin, Operator};
#[doc(hidden)]
pub use text::{CodeLines, VERSION, read, read_addition, write};
