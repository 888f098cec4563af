//! What an object is made of.

use express_runtime::{Instance, Result};

use crate::names::{ByName, Name, Relation, first_up, name, readable, relation};
use crate::structure::type_object;

pub(crate) static MATERIAL: Relation = relation!(IfcRelAssociatesMaterial: RelatingMaterial => RelatedObjects);

/// The way from an association to a material: from a usage to its set, to the set's parts, to their materials.
static STEPS: [&[&Name]; 3] = [
    &[
        name!(IfcMaterialLayerSetUsage.ForLayerSet),
        name!(IfcMaterialProfileSetUsage.ForProfileSet),
        name!(IfcMaterialProfileSetUsageTapering.ForProfileEndSet),
    ],
    &[
        name!(IfcMaterialLayerSet.MaterialLayers),
        name!(IfcMaterialProfileSet.MaterialProfiles),
        name!(IfcMaterialConstituentSet.MaterialConstituents),
        name!(IfcMaterialList.Materials),
    ],
    &[name!(IfcMaterialLayer.Material), name!(IfcMaterialProfile.Material), name!(IfcMaterialConstituent.Material)],
];

/// What the object is associated with, or else its type.
pub(crate) fn definition(object: Instance<'_>) -> Result<Option<Instance<'_>>> {
    let associated = |owner| first_up(&[&MATERIAL], owner);
    match associated(object)? {
        None => type_object(object)?.map_or(Ok(None), associated),
        own => Ok(own),
    }
}

/// The object's definition, followed through some of the steps.
fn follow<'m>(object: Instance<'m>, steps: &[&[&Name]], wanted: &Name) -> Result<Vec<Instance<'m>>> {
    let mut reached = Vec::from_iter(definition(object)?);
    for attributes in steps {
        let step = |it: Instance<'m>| match attributes.iter().any(|attribute| it.is_of(attribute)) {
            true => attributes.iter().flat_map(|attribute| it.members(attribute)).collect(),
            false => vec![it],
        };
        reached = readable(reached.into_iter().flat_map(step).collect())?;
    }
    reached.retain(|it| it.is_of(wanted));
    Ok(reached)
}

/// An object's materials, each once.
pub fn materials(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let (mut materials, mut seen) = (follow(object, &STEPS, name!(IfcMaterial))?, rustc_hash::FxHashSet::default());
    materials.retain(|&material| seen.insert(material));
    Ok(materials)
}

/// The layers of an object's material, in order.
pub fn material_layers(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    follow(object, &STEPS[..2], name!(IfcMaterialLayer))
}

/// The profiles of an object's material, in order. Those at the end of a tapering member come last.
pub fn material_profiles(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    follow(object, &STEPS[..2], name!(IfcMaterialProfile))
}

/// The cross-sections of an object: those of its material, or in IFC2X3 those of its profile properties.
pub fn profiles(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    static PROPERTIES: Relation =
        relation!(IfcRelAssociatesProfileProperties: RelatingProfileProperties => RelatedObjects);

    let of_materials =
        material_profiles(object)?.into_iter().flat_map(|it| it.members(name!(IfcMaterialProfile.Profile)));
    let mut properties = PROPERTIES.all_up(object)?;
    if properties.is_empty()
        && let Some(its_type) = type_object(object)?
    {
        properties = PROPERTIES.all_up(its_type)?;
    }
    let of_properties = properties.into_iter().flat_map(|it| it.members(name!(IfcProfileProperties.ProfileDefinition)));
    Ok(of_materials.chain(of_properties).collect())
}

/// A material's definition, and all that the steps lead to from it.
#[cfg(feature = "ids")]
pub(crate) fn with_parts(definition: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let mut all = readable(vec![definition])?;
    for attributes in STEPS {
        let parts = all.iter().flat_map(|it| attributes.iter().flat_map(|attribute| it.members(attribute)));
        all.append(&mut readable(parts.collect())?);
    }
    Ok(all)
}
