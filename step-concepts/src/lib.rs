//! What STEP means beyond EXPRESS: the product tree, placements, units and colours.
//!
//! It works on a model of any protocol and edition, whether its bindings are generated or its schema is interpreted.
//! It evaluates no geometry.
//!
//! ```no_run
//! let model = step_concepts::open("cart.stp")?;
//! for occurrence in step_concepts::Assembly::of(&model)?.occurrences() {
//!     let (indent, name) = ("  ".repeat(occurrence.depth()), occurrence.product().name()?);
//!     println!("{indent}{} x {name}", occurrence.quantity());
//! }
//! # Ok::<(), express_runtime::Error>(())
//! ```

// Each module uses only those before it: names, records, units, transform, placement, styles, shapes, links, graph,
// bodies, extract, assembly, open.

mod assembly;
mod bodies;
mod extract;
mod graph;
mod links;
mod names;
#[cfg(feature = "open")]
mod open;
mod placement;
mod records;
mod shapes;
mod styles;
mod transform;
mod units;

pub use assembly::{Assembly, Occurrence, Occurrences, Product};
pub use bodies::{Body, Face, colour};
#[cfg(feature = "open")]
pub use open::open;
pub use styles::Colour;
pub use units::{Units, in_si};
