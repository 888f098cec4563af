//! Optimises a schema's rules by their form, and writes the tables that `express-runtime` reads.
//!
//! This crate serves `express-codegen` and `express-interpreter`, and is released with them. It has no stable API.

// Each module uses only those before it: helper, routine, tables, tree, cost, shapes, plan, listing, migration.

mod cost;
mod helper;
mod listing;
mod migration;
mod plan;
mod routine;
mod shapes;
mod tables;
mod tree;

#[doc(hidden)]
pub use express_tables::VERSION;
#[doc(hidden)]
pub use helper::Kept;
#[doc(hidden)]
pub use listing::{Line, Listing};
#[doc(hidden)]
pub use migration::{migration, migration_tables};
#[doc(hidden)]
pub use plan::Plan;
#[doc(hidden)]
pub use routine::{Code, Routine};
#[doc(hidden)]
pub use tables::{dedented, leaves};
