//! IFC's concepts as methods of a model.

use std::fmt::Display;

use express_runtime::support::ToParameter;
use express_runtime::{Bindings, Entity, Instance, Is, Key, Model, Parameter, Result};
use ifc_concepts::support as concepts;
use ifc_concepts::{AppliesTo, Assign, Definition, PropertyValue};

use crate::GlobalId;

/// The bindings of an IFC module.
pub trait IfcBindings: Bindings {
    /// Its `IfcProject`.
    type Project: Entity<Bindings = Self>;
    /// Its `IfcProduct`.
    type Product: Entity<Bindings = Self>;
}

pub(crate) mod sealed {
    pub trait Sealed {}

    impl<B> Sealed for express_runtime::Model<B> {}
}

/// What every IFC model can do. A glob import of an IFC module brings it into scope.
pub trait IfcModel<B: IfcBindings>: Sized + sealed::Sealed {
    /// The project; of several, the first.
    fn project(&self) -> Result<<B::Project as Entity>::In<'_>>;

    /// The instance with this GlobalId, if there is one and it is an `E`.
    fn by_guid<E: Entity<Bindings = B>>(&self, guid: impl Display) -> Option<E::In<'_>>;

    /// Checks the model as `validate_with` does, and against buildingSMART's normative rules too. One finding names
    /// the rules that are not checked. It is an error if the bindings are not those of a whole release.
    #[cfg(feature = "agreements")]
    fn validate_agreements(&self, options: &express_runtime::ValidateOptions<'_>) -> Result<express_runtime::Report>;

    /// A measure that an attribute holds, such as a layer's thickness or a site's latitude, from the project's units
    /// to SI.
    fn in_si(&self, measure: impl ToParameter) -> Result<f64>;

    /// Sets a property of one owner, as the type that its library declares.
    ///
    /// A set that others share is copied first, and one that the owner inherits is overridden, so no other element
    /// changes. A type's occurrences do inherit what is set on the type.
    fn set_property<E: Entity<Bindings = B>, S: AppliesTo<E, Way>, T, Way>(
        &mut self,
        owner: Key<E>,
        property: Definition<S, T>,
        value: impl Assign<T>,
    ) -> Result<()>;

    /// The same by names. A bare number, text or truth value keeps the class, the type and the unit of the property
    /// that it replaces or overrides, so what `value` gave can be written back.
    ///
    /// In a new property, a text is written as an IfcLabel, and `bool`, `i64` and `f64` as IfcBoolean, IfcInteger and
    /// IfcReal. A value such as `IfcLengthMeasure(2.5)` keeps its type and is in the project's unit, an array is a
    /// list, and a key a reference.
    fn set_custom_property<E: Entity<Bindings = B>>(
        &mut self,
        owner: Key<E>,
        set: &str,
        name: &str,
        value: impl Assign<PropertyValue<'static>>,
    ) -> Result<()>;

    /// Removes a product with its parts and openings, and the relationships, properties and geometry that only they
    /// used. Types and materials stay. So do the doors of a wall and the elements of a storey, each in its place.
    /// It is refused if that would leave an element with no container.
    fn remove_product<E: Entity<Bindings = B> + Is<B::Product>>(&mut self, product: Key<E>) -> Result<()>;

    /// A model of some products with their parts and openings, their types, properties, materials and styles, and the
    /// spatial structure above them.
    fn extract<E: Entity<Bindings = B> + Is<B::Product>>(
        &self,
        products: impl IntoIterator<Item = Key<E>>,
    ) -> Result<Self>;
}

pub(crate) fn new_id() -> String {
    GlobalId::random().to_string()
}

impl<B: IfcBindings> IfcModel<B> for Model<B> {
    fn project(&self) -> Result<<B::Project as Entity>::In<'_>> {
        concepts::handle::<B::Project>(concepts::project(self)?)
    }

    fn by_guid<E: Entity<Bindings = B>>(&self, guid: impl Display) -> Option<E::In<'_>> {
        let mut found = self.instances_with("IfcRoot", "GlobalId", Parameter::String(guid.to_string())).ok()?;
        found.find_map(Instance::downcast::<E>)
    }

    #[cfg(feature = "agreements")]
    fn validate_agreements(&self, options: &express_runtime::ValidateOptions<'_>) -> Result<express_runtime::Report> {
        crate::_agreements::validate(self, options)
    }

    fn in_si(&self, measure: impl ToParameter) -> Result<f64> {
        concepts::in_si(self, &measure.to_parameter())
    }

    fn set_property<E: Entity<Bindings = B>, S: AppliesTo<E, Way>, T, Way>(
        &mut self,
        owner: Key<E>,
        property: Definition<S, T>,
        value: impl Assign<T>,
    ) -> Result<()> {
        concepts::set_property(self.untyped_mut(), owner.untyped(), property, value, new_id)
    }

    fn set_custom_property<E: Entity<Bindings = B>>(
        &mut self,
        owner: Key<E>,
        set: &str,
        name: &str,
        value: impl Assign<PropertyValue<'static>>,
    ) -> Result<()> {
        concepts::set_custom_property(self.untyped_mut(), owner.untyped(), [set, name], value, new_id)
    }

    fn remove_product<E: Entity<Bindings = B> + Is<B::Product>>(&mut self, product: Key<E>) -> Result<()> {
        concepts::remove_product(self.untyped_mut(), product.untyped(), new_id)
    }

    fn extract<E: Entity<Bindings = B> + Is<B::Product>>(
        &self,
        products: impl IntoIterator<Item = Key<E>>,
    ) -> Result<Self> {
        let products: Vec<_> = products.into_iter().map(Key::untyped).collect();
        concepts::extract(self, &products, new_id).map(Self::from_untyped)
    }
}
