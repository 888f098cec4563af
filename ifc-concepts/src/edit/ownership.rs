//! What belongs to what. A reference usually runs from the owner to the owned, but in IFC it often runs the other way.

use std::collections::BTreeSet;

use express_runtime::Instance;
use express_runtime::reflect::AttributeId;

use crate::names::{ByName, Name, name};
use crate::structure::{AGGREGATES, FEATURES, NESTS};

/// An instance of one of these entities is only a remark on what it refers to through this attribute.
/// It goes where they go, and is no reason to keep them.
static ANCHORS: [&Name; 24] = [
    name!(IfcRelDefinesByObject.RelatedObjects),
    name!(IfcRelDefinesByProperties.RelatedObjects),
    name!(IfcRelDefinesByType.RelatedObjects),
    name!(IfcRelDefinesByTemplate.RelatedPropertySets),
    name!(IfcRelAssociates.RelatedObjects),
    name!(IfcRelAssignsToGroup.RelatedObjects),
    name!(IfcRelDeclares.RelatedDefinitions),
    name!(IfcStyledItem.Item),
    name!(IfcPresentationLayerAssignment.AssignedItems),
    name!(IfcShapeAspect.PartOfProductDefinitionShape),
    name!(IfcIndexedColourMap.MappedTo),
    name!(IfcIndexedTextureMap.MappedTo),
    name!(IfcTextureMap.MappedTo),
    name!(IfcMaterialDefinitionRepresentation.RepresentedMaterial),
    name!(IfcMaterialProperties.Material),
    name!(IfcMaterialClassificationRelationship.ClassifiedMaterial),
    name!(IfcProfileProperties.ProfileDefinition),
    name!(IfcExternalReferenceRelationship.RelatedResourceObjects),
    name!(IfcResourceConstraintRelationship.RelatedResourceObjects),
    name!(IfcResourceApprovalRelationship.RelatedResourceObjects),
    name!(IfcPropertyConstraintRelationship.RelatedProperties),
    name!(IfcApprovalPropertyRelationship.ApprovedProperties),
    name!(IfcCoordinateOperation.SourceCRS),
    name!(IfcWellKnownText.CoordinateReferenceSystem),
];

/// What a project keeps for later use, even when nothing refers to it.
static STOCK: [&Name; 7] = [
    name!(IfcMaterial),
    name!(IfcRepresentationContext),
    name!(IfcClassification),
    name!(IfcDocumentInformation),
    name!(IfcLibraryInformation),
    name!(IfcPropertyTemplateDefinition),
    name!(IfcPropertyEnumeration),
];

pub(super) fn anchor(instance: Instance<'_>) -> Option<AttributeId> {
    ANCHORS.iter().find_map(|anchor| anchor.on(instance))
}

pub(super) fn is_relationship(instance: Instance<'_>) -> bool {
    instance.is_of(name!(IfcRelationship))
}

pub(super) fn is_object(instance: Instance<'_>) -> bool {
    instance.is_of(name!(IfcObjectDefinition))
}

/// Whether an instance stays when the last reference to it goes.
pub(super) fn stands_alone(instance: Instance<'_>) -> bool {
    is_object(instance) || is_relationship(instance) || STOCK.iter().any(|it| instance.is_of(it))
}

/// Whether an instance stays when an edit replaces the last reference to it, since the caller may want it again: what
/// a property pointed to, and the sets of materials. A nameless set of one is what a plain material was wrapped in.
pub(super) fn outlives_replacement(instance: Instance<'_>) -> bool {
    let is_wrapper =
        |parts: &Name, name: &Name| instance.members(parts).len() == 1 && matches!(instance.text(name), Ok(None));
    let is_set = |parts: &Name, name| instance.is_of(parts) && !is_wrapper(parts, name);
    stands_alone(instance)
        || is_set(name!(IfcMaterialLayerSet.MaterialLayers), name!(IfcMaterialLayerSet.LayerSetName))
        || is_set(name!(IfcMaterialProfileSet.MaterialProfiles), name!(IfcMaterialProfileSet.Name))
        || instance.is_of(name!(IfcMaterialConstituentSet))
        || instance.is_of(name!(IfcMaterialList))
        || instance.users(name!(IfcPropertyReferenceValue.PropertyReference)).next().is_some()
}

/// An object's parts, openings, other features and ports.
pub(super) fn dependants(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    [&AGGREGATES, &NESTS].into_iter().chain(FEATURES).flat_map(move |relation| relation.down(object))
}

/// What an object is one of the [`dependants`] of.
pub(super) fn hosts(object: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    [&AGGREGATES, &NESTS].into_iter().chain(FEATURES).flat_map(move |relation| relation.up(object))
}

/// Some instances, and all that `next` leads to from them. It sees those that have been reached.
pub(super) fn closure<'m>(
    start: impl IntoIterator<Item = Instance<'m>>,
    mut next: impl FnMut(Instance<'m>, &BTreeSet<Instance<'m>>) -> Vec<Instance<'m>>,
) -> BTreeSet<Instance<'m>> {
    let (mut reached, mut pending) = (BTreeSet::new(), Vec::from_iter(start));
    while let Some(instance) = pending.pop() {
        if reached.insert(instance) {
            pending.append(&mut next(instance, &reached));
        }
    }
    reached
}
