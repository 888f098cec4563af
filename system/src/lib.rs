//! What the compiler and the runtime both ask of the operating system: to replace a file whole, and to share work
//! between threads. This crate serves expressc's other crates, and changes with them.

// Each module uses only those before it: draft, replace, workers.

mod draft;
mod replace;
mod workers;

#[doc(hidden)]
pub use replace::{replace_file, write_generated};
#[doc(hidden)]
pub use workers::{Workers, cores, with_stack};
