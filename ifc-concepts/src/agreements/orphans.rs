//! Resources that no rooted instance leads to.

use express_runtime::{Finding, Instance, Severity, UntypedModel, reflect};
use rustc_hash::FxHashMap;

use crate::names::{ByName, name};

pub(super) const NAME: &str = "Resources.IFC106";

pub(super) fn check(model: &UntypedModel) -> Vec<Finding> {
    // These describe what they refer to, so each is reached when that is.
    let descriptions = [
        name!(IfcStyledItem.Item),
        name!(IfcPresentationLayerAssignment.AssignedItems),
        name!(IfcGeometricRepresentationSubContext.ParentContext),
        name!(IfcCoordinateOperation.SourceCRS),
        name!(IfcWellKnownText.CoordinateReferenceSystem),
        name!(IfcMaterialProperties.Material),
        name!(IfcProfileProperties.ProfileDefinition),
        name!(IfcMaterialDefinitionRepresentation.RepresentedMaterial),
        name!(IfcIndexedColourMap.MappedTo),
        name!(IfcIndexedTextureMap.MappedTo),
        name!(IfcShapeAspect.PartOfProductDefinitionShape),
    ];
    let mut described = FxHashMap::<usize, Vec<Instance<'_>>>::default();
    for attribute in descriptions {
        for description in attribute.all(model) {
            for subject in description.members(attribute) {
                described.entry(reflect::position(subject)).or_default().push(description);
            }
        }
    }
    // A relationship between resources is reached when either end is. IFC2X3 has no supertype for them.
    let relationships = [
        name!(IfcResourceLevelRelationship),
        name!(IfcApprovalRelationship),
        name!(IfcDocumentInformationRelationship),
        name!(IfcOrganizationRelationship),
        name!(IfcPropertyDependencyRelationship),
    ];
    for relationship in relationships.iter().flat_map(|it| it.all(model)) {
        reflect::for_each_reference(relationship, |end| {
            described.entry(reflect::position(end)).or_default().push(relationship)
        });
    }

    let mut is_reached = vec![false; reflect::positions(model)];
    // A record that is broken may have been rooted.
    let is_start = |it: &Instance<'_>| it.is_of(name!(IfcRoot)) || reflect::is_untyped(*it);
    let mut pending: Vec<_> = model.instances().filter(is_start).collect();
    while let Some(instance) = pending.pop() {
        // Being related to a resource that is used is no use.
        if !std::mem::replace(&mut is_reached[reflect::position(instance)], true)
            && !instance.is_of(name!(IfcResourceLevelRelationship))
        {
            reflect::for_each_reference(instance, |it| {
                pending.extend((!is_reached[reflect::position(it)]).then_some(it))
            });
            pending.extend(described.get(&reflect::position(instance)).into_iter().flatten());
        }
    }
    let rule = [NAME, "Each resource is used, directly or not, by an instance that has a GlobalId."];
    let orphans = model.instances().filter(|&it| !is_reached[reflect::position(it)]);
    orphans.map(|it| super::broken(it, Severity::Warning, rule, "no rooted instance leads to it".to_owned())).collect()
}
