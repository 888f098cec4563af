//! IFC's concepts as methods of a module's handles. All that they do is in `ifc-concepts`.

/// Extends the module in which it stands. IFC2X3 lacks some of the entities that later releases return.
macro_rules! concepts {
    (ifc2x3) => {
        crate::_concepts::concepts!(@all IfcSpatialStructureElement, IfcMaterial);
    };
    (since_ifc4) => {
        crate::_concepts::concepts!(@all IfcSpatialElement, IfcMaterialDefinition);

        const _: () = {
            use crate::express_runtime::Result;
            use crate::ifc_concepts::support as concepts;

            impl<'m> IfcObjectDefinition<'m> {
                /// The profiles of its material, or of its type's, each with a material and a cross-section.
                pub fn material_profiles(&self) -> Result<Vec<IfcMaterialProfile<'m>>> {
                    concepts::handles::<IfcMaterialProfile>(concepts::material_profiles(self.instance())?)
                }
            }
        };
    };
    (@all $spatial:ident, $material:ident) => {
        pub use crate::IfcEdits as _;
        pub use crate::IfcModel as _;
        pub use crate::ifc_concepts::HasPropertySets as _;

        const _: () = {
            use crate::express_runtime::{Instance, Result, Text, UntypedKey, UntypedModel};
            use crate::ifc_concepts::support::{self as concepts, handle, handles};
            use crate::ifc_concepts::{Change, Classification, Matrix, Property};

            impl crate::IfcBindings for Schema {
                type Project = IfcProject<'static>;
                type Product = IfcProduct<'static>;
            }

            impl crate::IfcRoles for Schema {
                type Root = IfcRoot<'static>;
                type Definition = IfcObjectDefinition<'static>;
                type Object = IfcObject<'static>;
                type TypeObject = IfcTypeObject<'static>;
                type Element = IfcElement<'static>;
                type Container = $spatial<'static>;
                type Material = IfcMaterialSelect<'static>;
            }

            impl crate::express_runtime::support::Merging for Schema {
                fn merge(model: &mut UntypedModel, other: &UntypedModel) -> Result<()> {
                    concepts::merge(model, other, crate::_model::new_id)
                }
            }

            impl Schema {
                /// The model's `import` finds this by its name.
                fn __import(model: &mut UntypedModel, instance: Instance<'_>) -> Result<UntypedKey> {
                    concepts::import(model, instance)
                }
            }

            crate::_concepts::concepts!(@properties IfcObjectDefinition, $material, IfcProfileDef);

            impl<'m> IfcRoot<'m> {
                /// Who changed it last, when and with what program; none if it has no owner history.
                pub fn last_change(&self) -> Result<Option<Change<'m>>> {
                    concepts::last_change(self.instance())
                }
            }

            impl<'m> IfcObjectDefinition<'m> {
                /// Its parts, then the elements that it contains. It is an error if it is among its own descendants.
                pub fn children(&self) -> Result<Vec<IfcObjectDefinition<'m>>> {
                    handles::<IfcObjectDefinition>(concepts::children(self.instance())?)
                }

                /// The whole that it is a part of, such as a storey's building.
                pub fn whole(&self) -> Result<Option<IfcObjectDefinition<'m>>> {
                    concepts::whole(self.instance())?.map(handle::<IfcObjectDefinition>).transpose()
                }

                /// The PredefinedType of its type, or else its own. USERDEFINED gives way to the text that names the
                /// kind, and NOTDEFINED is none.
                pub fn predefined_type_name(&self) -> Result<Option<Text<'m>>> {
                    concepts::predefined_type(self.instance())
                }

                /// Its materials, or else its type's, each once: through layers, profiles, constituents and lists.
                pub fn materials(&self) -> Result<Vec<IfcMaterial<'m>>> {
                    handles::<IfcMaterial>(concepts::materials(self.instance())?)
                }

                /// The layers of its material, or of its type's, in order.
                pub fn material_layers(&self) -> Result<Vec<IfcMaterialLayer<'m>>> {
                    handles::<IfcMaterialLayer>(concepts::material_layers(self.instance())?)
                }

                /// Its cross-sections: those of its material's profiles, or in IFC2X3 of its profile properties.
                pub fn cross_sections(&self) -> Result<Vec<IfcProfileDef<'m>>> {
                    handles::<IfcProfileDef>(concepts::profiles(self.instance())?)
                }

                /// Its classifications, then those of its type in other systems.
                pub fn classifications(&self) -> Result<Vec<Classification<'m>>> {
                    concepts::classifications(self.instance())
                }
            }

            impl<'m> IfcObject<'m> {
                /// Its type.
                pub fn type_object(&self) -> Result<Option<IfcTypeObject<'m>>> {
                    concepts::type_object(self.instance())?.map(handle::<IfcTypeObject>).transpose()
                }
            }

            impl<'m> IfcProduct<'m> {
                /// The storey, space or site that contains it, or that contains its whole, its nest, or the element
                /// whose opening it is or fills.
                pub fn container(&self) -> Result<Option<$spatial<'m>>> {
                    concepts::container(self.instance())?.map(handle::<$spatial>).transpose()
                }

                /// Its placement in world coordinates and metres. None if it has none, or if it rests on a grid, or on an
                /// alignment without a CartesianPosition, since those need geometry.
                pub fn placement(&self) -> Result<Option<Matrix>> {
                    concepts::placement(self.instance())
                }
            }

            impl<'m> IfcElement<'m> {
                /// The opening that it fills, or the element that it is an opening or another feature of.
                pub fn host(&self) -> Result<Option<IfcElement<'m>>> {
                    concepts::direct_host(self.instance())?.map(handle::<IfcElement>).transpose()
                }
            }

            impl<'m> IfcProcess<'m> {
                /// The processes that come directly before it.
                pub fn predecessors(&self) -> Result<Vec<IfcProcess<'m>>> {
                    handles::<IfcProcess>(concepts::predecessors(self.instance())?)
                }

                /// The processes that come directly after it.
                pub fn successors(&self) -> Result<Vec<IfcProcess<'m>>> {
                    handles::<IfcProcess>(concepts::successors(self.instance())?)
                }
            }

            impl<'m> IfcTypeProduct<'m> {
                /// The representations that it offers its occurrences.
                pub fn shapes(&self) -> Result<Vec<IfcRepresentation<'m>>> {
                    handles::<IfcRepresentation>(concepts::shapes(self.instance())?)
                }
            }
        };
    };
    (@properties $($owner:ident),*) => {$(
        impl<'m> $owner<'m> {
            /// Its properties and quantities, then those of its type that it does not override.
            pub fn properties(&self) -> Result<Vec<Property<'m>>> {
                concepts::properties(self.instance())
            }

            /// One property or quantity, by its set's name and its own.
            pub fn property(&self, set: &str, name: &str) -> Result<Option<Property<'m>>> {
                concepts::property(self.instance(), set, name)
            }
        }
    )*};
}

pub(crate) use concepts;
