//! The generic core of generated bindings.

mod authoring;
mod contents;
#[cfg(feature = "migrate")]
mod earlier;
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
use crate::{Instance, Result, Schema, UntypedKey, UntypedModel};

/// The generated bindings of one schema, or of several.
pub trait Bindings: 'static {
    /// The schema that they were generated from; of several, the newest.
    fn schema() -> &'static Schema;

    /// Patterns for the names that headers have for its schemas, each with the schema's position. The first decides.
    #[doc(hidden)]
    const HEADER_NAMES: &'static [(&'static str, usize)] = &[];

    #[doc(hidden)]
    #[inline]
    fn merged() -> Option<&'static Merged> {
        None
    }

    #[doc(hidden)]
    #[cfg(feature = "migrate")]
    fn __earlier() -> Option<&'static earlier::Versions> {
        None
    }

    /// How an instance of another model is copied. IFC's modules convert its measures.
    #[doc(hidden)]
    fn import(model: &mut UntypedModel, instance: Instance<'_>) -> Result<UntypedKey> {
        model.import_instance(instance)
    }
}

/// A generated entity type: a `Copy` handle into a model.
pub trait Entity: Copy {
    /// The bindings that it belongs to.
    type Bindings: Bindings + Untyping<Self>;

    /// The same entity in a model borrowed for `'m`.
    type In<'m>: Entity<Bindings = Self::Bindings>;

    #[doc(hidden)]
    const NUMBER: u32;

    #[doc(hidden)]
    const ID: EntityId = EntityId(Self::NUMBER);

    #[doc(hidden)]
    fn wrap(instance: Instance<'_>) -> Self::In<'_>;

    /// The handle without its type.
    #[inline]
    fn as_instance(&self) -> Instance<'_> {
        Self::Bindings::__borrow(self)
    }

    /// The handle as one of a supertype. It serves generic code, which cannot reach a handle's own `upcast`:
    /// where `E: Is<IfcRoot<'static>>`, the name is `handle.as_supertype::<IfcRoot>().name()`.
    #[inline]
    fn as_supertype<Supertype: Entity>(&self) -> Supertype::In<'_>
    where
        Self: Is<Supertype::In<'static>>,
    {
        Supertype::wrap(self.as_instance())
    }
}

/// What derefs, in however many steps, to an [`Instance`]. Saying so once spares each entity two functions to compile.
#[doc(hidden)]
pub trait Handle {
    /// `Instance`, with the lifetime of the model.
    type Untyped;

    fn __untyped(&self) -> Self::Untyped;

    fn __borrowed(&self) -> Instance<'_>;
}

impl<'m> Handle for Instance<'m> {
    type Untyped = Self;

    #[inline]
    fn __untyped(&self) -> Self {
        *self
    }

    #[inline]
    fn __borrowed(&self) -> Instance<'_> {
        *self
    }
}

impl<T: std::ops::Deref<Target: Handle>> Handle for T {
    type Untyped = <T::Target as Handle>::Untyped;

    #[inline]
    fn __untyped(&self) -> Self::Untyped {
        (**self).__untyped()
    }

    #[inline]
    fn __borrowed(&self) -> Instance<'_> {
        (**self).__borrowed()
    }
}

/// Says that `T` is a [`Handle`], as a bound on its bindings. With `Handle` as a supertrait of [`Entity`], rustc would
/// follow `Deref` anew for each `impl Is`.
#[doc(hidden)]
pub trait Untyping<T> {
    fn __borrow(handle: &T) -> Instance<'_>;
}

impl<B: Bindings, T: Handle> Untyping<T> for B {
    #[inline]
    fn __borrow(handle: &T) -> Instance<'_> {
        handle.__borrowed()
    }
}

/// Holds for an entity that is `T`, is a subtype of `T`, or is a member of the SELECT `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a `{T}`", label = "neither a subtype nor a member of it")]
pub trait Is<T>: Entity {}
