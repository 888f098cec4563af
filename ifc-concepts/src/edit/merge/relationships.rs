//! What becomes of another model's relationship that has something of this model at one of its ends.

use express_runtime::reflect::{self, AttributeId};
use express_runtime::{Instance, Result, UntypedKey, UntypedModel, Value};

use super::counterparts::Counterparts;
use crate::materials::MATERIAL;
use crate::names::{ByName, Name, Relation, instances_in, name};
use crate::properties::sets::{self, DEFINES};
use crate::records::{CLASSIFIES, classification};
use crate::structure::{ADHERES, AGGREGATES, CONTAINS, DECLARES, FILLS, NESTS, PROJECTS, TYPES, VOIDS, is_within};

/// An object is at the related end of at most one relationship of each of these groups.
static EXCLUSIVE: [&[&Relation]; 6] = [
    &[&CONTAINS, &AGGREGATES, &NESTS],
    &[&VOIDS, &PROJECTS, &ADHERES],
    &[&FILLS],
    &[&TYPES],
    &[&MATERIAL],
    &[&DECLARES],
];

/// What is at the relating end of one of these has a single one for all its members. Some releases demand that.
static JOINED: [&Name; 6] = [
    name!(IfcRelContainedInSpatialStructure),
    name!(IfcRelAggregates),
    name!(IfcRelDefinesByType),
    name!(IfcRelDefinesByProperties),
    name!(IfcRelAssignsToGroup),
    name!(IfcRelDeclares),
];

pub(super) enum Fate<'s> {
    /// It is copied, with only these members at its related end.
    Copied(&'s str, Vec<Instance<'s>>),
    /// These members join the list of one of this model's relationships.
    Joined(UntypedKey, &'s str, Vec<Instance<'s>>),
    /// This model says it all already, or says otherwise.
    Dropped,
    /// It has no two ends to judge it by.
    Whole,
}

/// The first attribute with this prefix that holds instances. IFC names the ends of all relationships alike.
fn end<'m>(relationship: Instance<'m>, prefix: &str) -> Option<(reflect::Slot<'m>, Vec<Instance<'m>>)> {
    let members =
        |slot: reflect::Slot<'m>| Some((slot, instances_in(reflect::get(relationship, slot.attribute).ok()?)));
    reflect::slots(relationship)
        .filter(|slot| slot.name.starts_with(prefix))
        .filter_map(members)
        .find(|it| !it.1.is_empty())
}

/// Our relationships of the same entity as `like` that have `ours` in the attribute of this name.
fn alike<'m>(ours: Instance<'m>, like: Instance<'_>, attribute: &str) -> Vec<Instance<'m>> {
    let schema = ours.model().schema();
    let entity = reflect::entity(schema, &like.entity_name());
    let ids: Option<(_, AttributeId)> = entity.and_then(|it| Some((it, reflect::attribute(schema, it, attribute)?)));
    let users = ids.into_iter().flat_map(|(entity, attribute)| reflect::users(ours, entity, attribute));
    users.filter(|it| it.entity_name() == like.entity_name()).collect()
}

pub(super) fn fate<'s>(
    theirs: Instance<'s>,
    model: &UntypedModel,
    counterparts: &Counterparts<'s>,
) -> Result<Fate<'s>> {
    let namesake = counterparts.namesakes.get(&theirs).map(|&key| model.resolve(key)).transpose()?;
    let (Some((from, relating)), Some((to, mut members))) = (end(theirs, "Relating"), end(theirs, "Related")) else {
        return Ok(if namesake.is_some() { Fate::Dropped } else { Fate::Whole });
    };
    let ours = |it| counterparts.get(it).and_then(|key| model.resolve(key).ok());
    let own_relating = ours(relating[0]).filter(|_| relating.len() == 1);
    members.retain(|&member| {
        ours(member).is_none_or(|member| {
            let says_it = |it: Instance<'_>| {
                Some(it.key()) == namesake.map(Instance::key)
                    || own_relating.is_some_and(|own| {
                        it.attribute(from.name).is_ok_and(|it| instances_in(it).iter().any(|it| it.key() == own.key()))
                    })
            };
            !alike(member, theirs, to.name).into_iter().any(says_it)
                && !says_otherwise(member, theirs, &relating, own_relating)
        })
    });
    if members.is_empty() {
        return Ok(Fate::Dropped);
    }
    let is_list = matches!(reflect::get(theirs, to.attribute), Ok(Value::List(_)));
    let is_joined = JOINED.iter().any(|it| theirs.entity_name() == it.entity);
    let candidates = own_relating.filter(|_| is_list).map(|it| alike(it, theirs, from.name)).unwrap_or_default();
    let twin = candidates.iter().find(|&&it| Some(it) == namesake).or(candidates.first().filter(|_| is_joined));
    Ok(match twin {
        Some(twin) => Fate::Joined(twin.key(), to.name, members),
        None => Fate::Copied(to.name, members),
    })
}

/// Whether one of our objects has something already that leaves no room for what their relationship would give it.
fn says_otherwise<'m>(
    ours: Instance<'m>,
    theirs: Instance<'_>,
    relating: &[Instance<'_>],
    own_relating: Option<Instance<'m>>,
) -> bool {
    if let Some(group) = EXCLUSIVE.iter().find(|group| group.iter().any(|it| theirs.is_of(it.related))) {
        group.iter().any(|it| ours.users(it.related).next().is_some())
            || own_relating.is_some_and(|it| is_within(it, ours))
    } else if theirs.is_of(DEFINES.related) {
        let name = |set: Instance<'_>| sets::set_name(set).ok().map(String::from);
        let names: Vec<_> = sets::own_sets(ours).into_iter().flatten().map(name).collect();
        relating.iter().all(|&set| names.contains(&name(set)))
    } else if theirs.is_of(CLASSIFIES.related) {
        let system = |class: Instance<'_>| classification(class).ok().map(|it| it.system.map(String::from));
        CLASSIFIES.up(ours).into_iter().any(|own| system(own) == system(relating[0]))
    } else {
        false
    }
}
