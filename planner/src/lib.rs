//! Optimises a schema's rules by their form, and writes the tables that `express-runtime` reads.
//!
//! This crate serves `express-codegen` and `express-interpreter`, and is released with them. It has no stable API.

mod cost;
mod helper;
mod plan;
mod shapes;
mod tables;
mod tree;

#[doc(hidden)]
pub use plan::{Code, Plan};
#[doc(hidden)]
pub use tables::{VERSION, dedented, leaves};
