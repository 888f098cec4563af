//! The generic core of typed property sets.

mod macros;
mod read;
mod write;

use std::fmt;
use std::marker::PhantomData;

use express_runtime::support::Handle;
use express_runtime::{Entity, Instance, Result};

pub use self::read::{Enumerated, Measure};
pub use self::write::{Assign, Assigned, Reference, Si, Table};
use crate::Property;
use crate::properties::{Class, properties_of_set};

/// A generated property set or quantity set.
pub trait PropertySet {
    /// The same set, read from a model borrowed for `'m`.
    type In<'m>;

    /// Its name in files.
    const SET_NAME: &'static str;

    #[doc(hidden)]
    fn wrap(properties: Properties<'_>) -> Self::In<'_>;
}

/// Holds for a set that the entity `E` may have. `Way` tells the set's owners apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not apply to `{E}`",
    label = "its library lists other entities"
)]
pub trait AppliesTo<E, Way>: PropertySet {}

/// Reads typed sets from any handle. Each IFC module that has `psets` brings it into scope.
pub trait HasPropertySets<'m, Way>: Entity {
    /// A set's properties, with those of the type unless they are overridden. A set that is missing reads as empty.
    fn pset<S: AppliesTo<Self, Way>>(&self) -> Result<S::In<'m>>;
}

impl<'m, Way, E: Entity + Handle<Untyped = Instance<'m>>> HasPropertySets<'m, Way> for E {
    fn pset<S: AppliesTo<Self, Way>>(&self) -> Result<S::In<'m>> {
        Ok(S::wrap(Properties(properties_of_set(self.__untyped(), S::SET_NAME)?)))
    }
}

/// The properties that an owner has in one set. Every generated set derefs to it.
#[derive(Clone, Debug)]
pub struct Properties<'m>(Vec<Property<'m>>);

impl<'m> Properties<'m> {
    /// Whether the owner lacks the set.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The properties without their Rust types, those that the library does not define included.
    pub fn untyped(&self) -> &[Property<'m>] {
        &self.0
    }
}

/// Names a property of the set `S`, whose value is a `T`, for setting it.
pub struct Definition<S, T> {
    pub(crate) name: &'static str,
    /// A line for each release that has it, with the fields of a [`Declaration`] between tabs.
    /// The first is the schema's name, or `*` for all.
    declarations: &'static str,
    types: PhantomData<fn(S, T)>,
}

/// What one release's library says of a property.
pub(crate) struct Declaration {
    pub class: Class,
    /// The type of the value, and of a table's second column. Empty where the library has a gap.
    pub types: [&'static str; 2],
    /// An enumeration's items, as the release spells them.
    pub items: Vec<&'static str>,
}

impl<S, T> Definition<S, T> {
    #[doc(hidden)]
    pub const fn new(name: &'static str, declarations: &'static str) -> Self {
        Self { name, declarations, types: PhantomData }
    }

    /// The property's name in files.
    pub const fn name(self) -> &'static str {
        self.name
    }

    pub(crate) fn declaration(self, schema: &str) -> Option<Declaration> {
        self.declarations.lines().find_map(|line| {
            let mut fields = line.split('\t');
            fields.next().filter(|&it| it == "*" || it.eq_ignore_ascii_case(schema))?;
            let class = Class::of_template(fields.next()?)?;
            let types = [(); 2].map(|()| fields.next().unwrap_or_default());
            Some(Declaration { class, types, items: fields.collect() })
        })
    }
}

impl<S, T> Clone for Definition<S, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S, T> Copy for Definition<S, T> {}

impl<S, T> fmt::Debug for Definition<S, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Definition").field(&self.name).finish()
    }
}
