//! The setters of IFC's concepts, as methods of a model.

use express_runtime::{Entity, Is, Key, Model, Result, reflect};
use ifc_concepts::{Matrix, support as concepts};

use crate::_model::{IfcBindings, new_id, sealed};

/// The types of an IFC module that its setters take.
pub trait IfcRoles: IfcBindings {
    /// Its `IfcRoot`.
    type Root;
    /// Its `IfcObjectDefinition`.
    type Definition;
    /// Its `IfcObject`.
    type Object;
    /// Its `IfcTypeObject`.
    type TypeObject;
    /// Its `IfcElement`.
    type Element;
    /// Its `IfcSpatialElement`, or IFC2X3's `IfcSpatialStructureElement`.
    type Container;
    /// Its `IfcMaterialSelect`.
    type Material;
}

/// Authoring and editing in IFC's own terms. A glob import of an IFC module brings it into scope.
///
/// A setter replaces the old relationship, reuses one that fits, and removes what it leaves empty. Lengths are in
/// metres, whatever the project's unit. An edit that is refused changes nothing.
///
/// ```
/// use ifc_generated::ifc_core::*;
///
/// let mut model = Model::new();
/// let project = model.create::<IfcProject>("Cabin")?;
/// let building = model.create::<IfcBuilding>("Cabin")?;
/// let wall = model.create::<IfcWall>("North wall")?;
/// model.set_whole(building, project)?;
/// model.set_container(wall, building)?;
/// model.set_extrusion(wall, &[[0.0, 0.0], [6.0, 0.0], [6.0, 0.2], [0.0, 0.2]], 3.0)?;
/// assert!(model.validate().is_valid());
/// # Ok::<(), ifc_generated::Error>(())
/// ```
pub trait IfcEdits<B: IfcRoles>: sealed::Sealed {
    /// Adds an instance with a new GlobalId, this name, and a neutral value such as NOTDEFINED for each attribute that
    /// the release requires and has one for. In IFC2X3 it gets an owner history. A project comes with SI units and a
    /// context for bodies.
    fn create<E: Entity<Bindings = B> + Is<B::Root>>(&mut self, name: &str) -> Result<Key<E::In<'static>>>;

    /// Puts an element in a storey, a space or a site. It stays where it is in the world. A part leaves its whole.
    fn set_container(&mut self, element: Key<impl Is<B::Product>>, container: Key<impl Is<B::Container>>)
    -> Result<()>;

    /// Makes an object a part of another. It stays where it is in the world. An element leaves its own container.
    fn set_whole(&mut self, part: Key<impl Is<B::Definition>>, whole: Key<impl Is<B::Definition>>) -> Result<()>;

    /// Makes an opening void an element, or an element fill an opening. It stays where it is in the world.
    fn set_host(&mut self, element: Key<impl Is<B::Element>>, host: Key<impl Is<B::Element>>) -> Result<()>;

    /// Gives an object a type, which must be one for its entity. Where the type has a PredefinedType, the object's own
    /// is unset.
    fn set_type_object(&mut self, object: Key<impl Is<B::Object>>, kind: Key<impl Is<B::TypeObject>>) -> Result<()>;

    /// Gives an object or a type a material, or a set or a list of them. A standard case such as IfcWallStandardCase
    /// gets it within the usage that its rules demand, with the thickness or the profile that it had.
    fn set_material(&mut self, object: Key<impl Is<B::Definition>>, material: Key<impl Is<B::Material>>) -> Result<()>;

    /// Gives an object a code and a class's name in a system, in place of its own code in that system.
    fn set_classification(
        &mut self,
        object: Key<impl Is<B::Definition>>,
        system: &str,
        code: &str,
        name: &str,
    ) -> Result<()>;

    /// Places a product in world coordinates and metres. No other product moves, not even its openings.
    fn set_placement(&mut self, product: Key<impl Is<B::Product>>, placement: Matrix) -> Result<()>;

    /// The same, but what is placed relative to the product moves with it, such as a wall's openings and doors.
    fn move_product(&mut self, product: Key<impl Is<B::Product>>, placement: Matrix) -> Result<()>;

    /// Replaces a product's body by an outline in its own XY plane, raised by a height. Both are in metres.
    fn set_extrusion(&mut self, product: Key<impl Is<B::Product>>, outline: &[[f64; 2]], height: f64) -> Result<()>;

    /// Takes a property from an owner and from no other, and tells whether the owner had it as its own. One that it
    /// inherits from its type stays.
    fn remove_property(&mut self, owner: Key<impl Entity<Bindings = B>>, set: &str, name: &str) -> Result<bool>;
}

impl<B: IfcRoles> IfcEdits<B> for Model<B> {
    fn create<E: Entity<Bindings = B> + Is<B::Root>>(&mut self, name: &str) -> Result<Key<E::In<'static>>> {
        concepts::create(self.untyped_mut(), reflect::name_of::<E>(), name, new_id).map(reflect::typed_key)
    }

    fn set_container(
        &mut self,
        element: Key<impl Is<B::Product>>,
        container: Key<impl Is<B::Container>>,
    ) -> Result<()> {
        concepts::set_container(self.untyped_mut(), element.untyped(), container.untyped(), new_id)
    }

    fn set_whole(&mut self, part: Key<impl Is<B::Definition>>, whole: Key<impl Is<B::Definition>>) -> Result<()> {
        concepts::set_whole(self.untyped_mut(), part.untyped(), whole.untyped(), new_id)
    }

    fn set_host(&mut self, element: Key<impl Is<B::Element>>, host: Key<impl Is<B::Element>>) -> Result<()> {
        concepts::set_host(self.untyped_mut(), element.untyped(), host.untyped(), new_id)
    }

    fn set_type_object(&mut self, object: Key<impl Is<B::Object>>, kind: Key<impl Is<B::TypeObject>>) -> Result<()> {
        concepts::set_type_object(self.untyped_mut(), object.untyped(), kind.untyped(), new_id)
    }

    fn set_material(&mut self, object: Key<impl Is<B::Definition>>, material: Key<impl Is<B::Material>>) -> Result<()> {
        concepts::set_material(self.untyped_mut(), object.untyped(), material.untyped(), new_id)
    }

    fn set_classification(
        &mut self,
        object: Key<impl Is<B::Definition>>,
        system: &str,
        code: &str,
        name: &str,
    ) -> Result<()> {
        concepts::set_classification(self.untyped_mut(), object.untyped(), [system, code, name], new_id)
    }

    fn set_placement(&mut self, product: Key<impl Is<B::Product>>, placement: Matrix) -> Result<()> {
        concepts::set_placement(self.untyped_mut(), product.untyped(), placement, new_id)
    }

    fn move_product(&mut self, product: Key<impl Is<B::Product>>, placement: Matrix) -> Result<()> {
        concepts::move_product(self.untyped_mut(), product.untyped(), placement, new_id)
    }

    fn set_extrusion(&mut self, product: Key<impl Is<B::Product>>, outline: &[[f64; 2]], height: f64) -> Result<()> {
        concepts::set_extrusion(self.untyped_mut(), product.untyped(), outline, height, new_id)
    }

    fn remove_property(&mut self, owner: Key<impl Entity<Bindings = B>>, set: &str, name: &str) -> Result<bool> {
        concepts::remove_property(self.untyped_mut(), owner.untyped(), [set, name], new_id)
    }
}
