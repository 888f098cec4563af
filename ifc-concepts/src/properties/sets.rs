//! Which sets an owner has, and which owners a set has. The releases differ most here.

use express_runtime::{Instance, Result, Text, reflect};

use crate::names::{ByName, Name, Relation, name, readable, relation};

pub(crate) static DEFINES: Relation =
    relation!(IfcRelDefinesByProperties: RelatingPropertyDefinition => RelatedObjects);
pub(crate) static OVERRIDING: &Name = name!(IfcRelOverridesProperties.OverridingProperties);
pub(crate) static OF_TYPE: &Name = name!(IfcTypeObject.HasPropertySets);
pub(crate) static QUANTITIES: &Name = name!(IfcElementQuantity.Quantities);

/// The sets of materials and profiles refer to their owner themselves.
static OF_RESOURCE: [&Name; 2] = [name!(IfcMaterialProperties.Material), name!(IfcProfileProperties.ProfileDefinition)];

/// The sets that list their properties. Any other has them as attributes.
pub(crate) static LISTS: [&Name; 4] = [
    name!(IfcPropertySet.HasProperties),
    QUANTITIES,
    name!(IfcExtendedProperties.Properties),
    name!(IfcExtendedMaterialProperties.ExtendedProperties),
];

/// An owner's sets, without those of its type.
pub(crate) fn own_sets(owner: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut sets = DEFINES.all_up(owner)?;
    sets.append(&mut owner.members(OF_TYPE));
    if !owner.is_of(name!(IfcRoot)) {
        OF_RESOURCE.iter().try_for_each(|attribute| attribute.check_users_of(owner))?;
        sets.extend(OF_RESOURCE.iter().flat_map(|attribute| owner.users(attribute)));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    sets.retain(|&set| seen.insert(set));
    readable(sets)
}

/// The objects, types, materials or profiles that have a set as their own.
#[cfg(feature = "library")]
pub(crate) fn owners(set: Instance<'_>) -> Vec<Instance<'_>> {
    let mut owners = DEFINES.down(set);
    owners.extend(set.users(OF_TYPE));
    owners.extend(OF_RESOURCE.iter().flat_map(|attribute| set.members(attribute)));
    owners
}

/// The attribute that lists a set's properties.
pub(crate) fn list_of(set: Instance<'_>) -> Option<&'static Name> {
    LISTS.iter().copied().find(|list| set.is_of(list))
}

/// A set that has its properties as attributes goes by its entity's name, unless it has one of its own.
pub(crate) fn set_name(set: Instance<'_>) -> Result<Text<'_>> {
    static NAMES: [&Name; 3] =
        [name!(IfcRoot.Name), name!(IfcExtendedProperties.Name), name!(IfcExtendedMaterialProperties.Name)];

    let name = NAMES.iter().find_map(|name| set.text(name).transpose()).transpose()?;
    Ok(name.unwrap_or_else(|| if list_of(set).is_some() { Text::default() } else { set.entity_name() }))
}

/// Whether a set of this name stands for the one that is wanted. Exporters name base quantities plain `BaseQuantities`.
pub(crate) fn answers_to(name: &str, wanted: &str) -> bool {
    name == wanted || name == "BaseQuantities" && wanted.starts_with("Qto_") && wanted.ends_with(name)
}

/// The attributes that stand for properties, in a set such as IfcDoorLiningProperties.
pub(crate) fn attributes_of(set: Instance<'_>) -> impl Iterator<Item = reflect::Slot<'_>> {
    const OTHERS: [&str; 6] = ["GlobalId", "OwnerHistory", "Name", "Description", "Material", "ProfileDefinition"];
    reflect::slots(set).filter(|slot| !OTHERS.contains(&slot.name))
}

/// The name of a property or a quantity.
pub(crate) fn property_name(property: Instance<'_>) -> Result<Text<'_>> {
    let name = property.text(name!(IfcProperty.Name))?;
    Ok(name.map_or_else(|| property.text(name!(IfcPhysicalQuantity.Name)), |it| Ok(Some(it)))?.unwrap_or_default())
}

/// The relationships by which, in IFC2X3, an owner has values of its own for some properties of a set.
pub(crate) fn overrides<'m>(owner: Instance<'m>, set: Instance<'m>) -> Vec<Instance<'m>> {
    if !OVERRIDING.exists(owner.model()) {
        return Vec::new();
    }
    let relations = owner.users(DEFINES.related);
    relations.filter(|it| it.is_of(OVERRIDING) && it.members(DEFINES.relating).contains(&set)).collect()
}
