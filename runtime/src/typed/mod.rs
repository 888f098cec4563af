//! The generic core of generated bindings.

mod authoring;
mod contents;
mod editing;
mod foreign;
mod handles;
mod macros;
mod merged;
mod model;
pub(crate) mod support;

pub use authoring::{Attribute, Fits, New, Optional, Required, Tagged};
pub use handles::Inverse;
use merged::Merged;
pub use model::Model;

use crate::schema::EntityId;
use crate::{Instance, Schema};

/// The generated bindings of one schema, or of several.
pub trait Bindings: 'static {
    /// The schema that they were generated from; of several, the newest.
    fn schema() -> &'static Schema;

    #[doc(hidden)]
    #[inline]
    fn merged() -> Option<&'static Merged> {
        None
    }
}

/// A generated entity type: a `Copy` handle into a model.
pub trait Entity: Copy {
    /// The bindings that it belongs to.
    type Bindings: Bindings;

    /// The same entity in a model borrowed for `'m`.
    type In<'m>: Entity<Bindings = Self::Bindings>;

    #[doc(hidden)]
    const ID: EntityId;

    #[doc(hidden)]
    fn wrap(instance: Instance<'_>) -> Self::In<'_>;

    /// Unlike `as_instance`, this outlives the handle.
    #[doc(hidden)]
    fn unwrap_handle(handle: Self::In<'_>) -> Instance<'_>;

    /// The handle without its type.
    fn as_instance(&self) -> Instance<'_>;
}

/// Holds for an entity that is `T`, is a subtype of `T`, or is a member of the SELECT `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a `{T}`", label = "neither a subtype nor a member of it")]
pub trait Is<T>: Entity {}
