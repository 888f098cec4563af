//! Wholes and parts, containers, types and sequences.

use std::collections::HashSet;

use express_runtime::{ErrorKind, Instance, Result, Text, UntypedModel, Value, reflect};

use crate::names::{ByName, Name, Relation, chain, first_up, name, relation};

pub(crate) static CONTAINS: Relation =
    relation!(IfcRelContainedInSpatialStructure: RelatingStructure => RelatedElements);
pub(crate) static AGGREGATES: Relation = relation!(IfcRelAggregates: RelatingObject => RelatedObjects);
pub(crate) static NESTS: Relation = relation!(IfcRelNests: RelatingObject => RelatedObjects);
pub(crate) static FILLS: Relation = relation!(IfcRelFillsElement: RelatingOpeningElement => RelatedBuildingElement);
pub(crate) static VOIDS: Relation = relation!(IfcRelVoidsElement: RelatingBuildingElement => RelatedOpeningElement);
pub(crate) static PROJECTS: Relation = relation!(IfcRelProjectsElement: RelatingElement => RelatedFeatureElement);
pub(crate) static ADHERES: Relation = relation!(IfcRelAdheresToElement: RelatingElement => RelatedSurfaceFeatures);
static PORTS: Relation = relation!(IfcRelConnectsPortToElement: RelatedElement => RelatingPort);
pub(crate) static TYPES: Relation = relation!(IfcRelDefinesByType: RelatingType => RelatedObjects);
pub(crate) static DECLARES: Relation = relation!(IfcRelDeclares: RelatingContext => RelatedDefinitions);
static REFLECTS: Relation = relation!(IfcRelDefinesByObject: RelatingObject => RelatedObjects);
static SEQUENCE: Relation = relation!(IfcRelSequence: RelatingProcess => RelatedProcess);

static TREE: [&Relation; 3] = [&AGGREGATES, &NESTS, &CONTAINS];
/// What has no place in a model without its host.
pub(crate) static FEATURES: [&Relation; 4] = [&VOIDS, &PROJECTS, &ADHERES, &PORTS];
/// In the order in which they decide an element's container.
static HOSTS: [&Relation; 7] = [&AGGREGATES, &NESTS, &FILLS, &VOIDS, &ADHERES, &PROJECTS, &PORTS];

/// The first project.
pub fn project(model: &UntypedModel) -> Result<Instance<'_>> {
    let missing = || reflect::model_error(model, ErrorKind::NotFound, "the model has no IfcProject");
    name!(IfcProject).all(model).next().ok_or_else(missing)
}

/// An object's parts, then the elements that it contains.
pub fn children(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let children = TREE.iter().map(|relation| relation.all_down(object)).collect::<Result<Vec<_>>>()?.concat();
    // A caller that walks the tree would never return from a cycle, so it is looked for here, where the way is short.
    let (mut seen, mut pending) = (HashSet::new(), Vec::from_iter(children.first().map(|_| object)));
    while let Some(next) = pending.pop() {
        for parent in TREE.iter().flat_map(|relation| relation.up(next)) {
            if parent == object {
                return Err(object.fault("it is a part of itself: wholes and parts form a cycle"));
            }
            pending.extend(seen.insert(parent).then_some(parent));
        }
    }
    Ok(children)
}

/// The whole that an object is a part of.
pub fn whole(object: Instance<'_>) -> Result<Option<Instance<'_>>> {
    first_up(&[&AGGREGATES, &NESTS], object)
}

/// What an element is a part, a filling or a feature of.
pub(crate) fn host(element: Instance<'_>) -> Result<Option<Instance<'_>>> {
    first_up(&HOSTS, element)
}

/// The opening that an element fills, or the element that it is a feature of.
pub fn direct_host(element: Instance<'_>) -> Result<Option<Instance<'_>>> {
    first_up(&[&FILLS, &VOIDS, &ADHERES, &PROJECTS], element)
}

/// An object's host, or else its own container.
pub(crate) fn parent(object: Instance<'_>) -> Result<Option<Instance<'_>>> {
    host(object)?.map_or_else(|| first_up(&[&CONTAINS], object), |it| Ok(Some(it)))
}

/// Whether an object is `outer`, or has it among its hosts and containers at any depth.
pub(crate) fn is_within<'m>(object: Instance<'m>, outer: Instance<'m>) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), vec![object]);
    while let Some(next) = pending.pop() {
        if next == outer {
            return true;
        } else if seen.insert(next) {
            pending.extend(HOSTS.into_iter().chain([&CONTAINS]).flat_map(|relation| relation.up(next)));
        }
    }
    false
}

pub(crate) fn is_spatial(object: Instance<'_>) -> bool {
    object.is_of(name!(IfcSpatialElement)) || object.is_of(name!(IfcSpatialStructureElement))
}

/// What an object inherits properties from, the nearest first: the part of a type that it reflects, its own type, and
/// the type of that part.
pub(crate) fn definers(object: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let declaring = first_up(&[&REFLECTS], object)?.filter(|&it| it != object);
    let (own_type, its_type) = (type_object(object)?, declaring.map_or(Ok(None), type_object)?);
    Ok([declaring, own_type, its_type.filter(|&it| Some(it) != own_type)].into_iter().flatten().collect())
}

/// The spatial element that contains a product, or its host.
pub fn container(product: Instance<'_>) -> Result<Option<Instance<'_>>> {
    let mut container = None;
    chain(product, "wholes and parts", |next| {
        container = first_up(&[&CONTAINS], next)?;
        if container.is_some() { Ok(None) } else { host(next) }
    })?;
    Ok(container)
}

/// An object's type.
pub fn type_object(object: Instance<'_>) -> Result<Option<Instance<'_>>> {
    first_up(&[&TYPES], object)
}

/// The predefined type of an object's type, or else its own.
pub fn predefined_type(object: Instance<'_>) -> Result<Option<Text<'_>>> {
    match type_object(object)?.map(own_predefined_type).transpose()?.flatten() {
        None => own_predefined_type(object),
        // The type does not name its kind, but the occurrence may.
        Some(item) if item == "USERDEFINED" => {
            Ok(object.text(name!(IfcObject.ObjectType))?.filter(|kind| !kind.is_empty()).or(Some(item)))
        }
        of_type => Ok(of_type),
    }
}

/// None if it is unset or NOTDEFINED. USERDEFINED gives way to the text that names the kind, if there is one.
pub(crate) fn own_predefined_type(object: Instance<'_>) -> Result<Option<Text<'_>>> {
    static KINDS: [&Name; 4] = [
        name!(IfcObject.ObjectType),
        name!(IfcElementType.ElementType),
        name!(IfcTypeProcess.ProcessType),
        name!(IfcTypeResource.ResourceType),
    ];
    let Some(slot) = reflect::slots(object).find(|slot| slot.name == "PredefinedType") else { return Ok(None) };
    Ok(match reflect::get(object, slot.attribute)? {
        Value::Enumeration(item) if item == "USERDEFINED" => {
            let mut kinds = KINDS.iter().copied().chain([name!(IfcSpatialElementType.ElementType)]);
            let kind = kinds.find_map(|kind| object.text(kind).transpose()).transpose()?;
            kind.filter(|kind| !kind.is_empty()).or(Some(item))
        }
        Value::Enumeration(item) if item != "NOTDEFINED" => Some(item),
        _ => None,
    })
}

/// The processes that come directly before one.
pub fn predecessors(process: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    SEQUENCE.all_up(process)
}

/// The processes that come directly after one.
pub fn successors(process: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    SEQUENCE.all_down(process)
}

/// The representations that a type offers its occurrences.
pub fn shapes(product_type: Instance<'_>) -> Result<Vec<Instance<'_>>> {
    let maps = crate::names::readable(product_type.members(name!(IfcTypeProduct.RepresentationMaps)))?;
    maps.into_iter().filter_map(|map| map.link(name!(IfcRepresentationMap.MappedRepresentation)).transpose()).collect()
}
