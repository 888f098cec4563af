//! Which objects a set applies to.

use express_runtime::reflect::{self, EntityId};
use express_runtime::{Instance, Schema};

use super::{Applicable, Holders, PropertyLibrary, SetTemplate};
use crate::names::{ByName, Relation, name, relation};
use crate::structure::{own_predefined_type, type_object};

/// The entities of types, each with that of its occurrences: IfcWallType with IfcWall.
pub struct Counterparts(Vec<(EntityId, EntityId)>);

impl Counterparts {
    /// Those of a schema.
    pub fn new(schema: &Schema) -> Self {
        let pair = |entity| {
            let name = reflect::entity_name(schema, entity);
            let of_abstract_type = name.strip_prefix("IfcType").map(|rest| format!("Ifc{rest}"));
            let occurrence = of_abstract_type.as_deref().or(name.strip_suffix("Type")).or(name.strip_suffix("Style"))?;
            Some((entity, reflect::entity(schema, occurrence)?)).filter(|_| is_type(schema, entity))
        };
        Self(reflect::entities(schema).filter_map(pair).collect())
    }

    /// An entity, and the entities of the types of its instances. Most libraries leave those to be understood.
    fn with_types(&self, schema: &Schema, entity: EntityId) -> impl Iterator<Item = EntityId> {
        let types =
            self.0.iter().filter(move |(_, occurrence)| reflect::lineage(schema, *occurrence).contains(&entity));
        types.map(|pair| pair.0).chain([entity])
    }

    /// The entity of the occurrences of a type's entity.
    fn occurrence_of(&self, entity: EntityId) -> Option<EntityId> {
        self.0.iter().find(|pair| pair.0 == entity).map(|pair| pair.1)
    }
}

fn is_type(schema: &Schema, entity: EntityId) -> bool {
    reflect::lineage(schema, entity).iter().any(|&it| reflect::entity_name(schema, it) == "IfcTypeObject")
}

/// The objects that a performance history is of.
fn controlled(history: Instance<'_>) -> Vec<Instance<'_>> {
    static CONTROLS: Relation = relation!(IfcRelAssignsToControl: RelatingControl => RelatedObjects);
    CONTROLS.down(history)
}

impl PropertyLibrary {
    /// The entities whose instances may have a set, at least with the right predefined type.
    /// None if the library does not say.
    #[doc(hidden)]
    pub fn owners(&self, set: &SetTemplate, counterparts: &Counterparts) -> Option<Vec<EntityId>> {
        let schema = &self.schema;
        let all = set.applicable.iter().flat_map(|it| counterparts.with_types(schema, it.entity));
        let overriding = set.applicable.iter().filter_map(|it| counterparts.occurrence_of(it.entity));
        let all = all.chain(overriding.filter(|_| set.holders == Holders::TypesAndOverrides));
        let for_histories = set.holders == Holders::Histories || set.applicable.iter().any(|it| it.is_for_histories);
        let for_occurrences = matches!(set.holders, Holders::Occurrences | Holders::Histories);
        let history = reflect::entity(schema, "IfcPerformanceHistory").filter(|_| for_histories);
        let owners = all.filter(|&it| !(for_occurrences && is_type(schema, it))).chain(history);
        Some(owners.collect()).filter(|_| !set.applicable.is_empty())
    }

    /// Why an owner may not have a set, to follow the set's name; none if it may, or if that cannot be told.
    pub(super) fn objection(
        &self,
        set: &SetTemplate,
        owner: Instance<'_>,
        counterparts: &Counterparts,
    ) -> Option<String> {
        let (is_type, is_history) = (owner.is_of(name!(IfcTypeObject)), owner.is_of(name!(IfcPerformanceHistory)));
        if is_history && set.applicable.iter().any(|it| it.is_for_histories && !reflect::is(owner, it.entity)) {
            let objections = controlled(owner).into_iter().map(|it| self.misfit(set, it, counterparts));
            let first = objections.collect::<Option<Vec<_>>>()?.into_iter().next();
            return first.map(|it| format!("is for the history of an object, and {it}"));
        }
        match set.holders {
            _ if reflect::is_untyped(owner) => return None,
            Holders::Histories if is_history => return None,
            Holders::Occurrences | Holders::Histories if is_type => {
                return Some("is for occurrences, not for types".to_owned());
            }
            Holders::Types if owner.is_of(name!(IfcObject)) => {
                return Some("is for types, not for occurrences".to_owned());
            }
            _ => {}
        }
        self.misfit(set, owner, counterparts)
    }

    /// The same, by entity and predefined type alone.
    fn misfit(&self, set: &SetTemplate, owner: Instance<'_>, counterparts: &Counterparts) -> Option<String> {
        let is_type = Some(owner).filter(|&it| !reflect::is_untyped(it))?.is_of(name!(IfcTypeObject));
        // An occurrence may override a set of its type. In IFC2X3 only the type's entity tells what a device is.
        let may_override = set.holders == Holders::TypesAndOverrides;
        let its_type = type_object(owner).ok().flatten().filter(|_| !is_type);
        let fits = |it: &&Applicable| {
            reflect::is(owner, it.entity)
                || is_type && counterparts.with_types(&self.schema, it.entity).any(|entity| reflect::is(owner, entity))
                || match counterparts.occurrence_of(it.entity) {
                    Some(occurrence) if may_override && reflect::is(owner, occurrence) => true,
                    Some(_) if !may_override => false,
                    _ => its_type.is_some_and(|its_type| reflect::is(its_type, it.entity)),
                }
        };
        let fitting: Vec<_> = set.applicable.iter().filter(fits).collect();
        if fitting.is_empty() {
            let mut names: Vec<_> =
                set.applicable.iter().map(|it| reflect::entity_name(&self.schema, it.entity)).collect();
            names.dedup();
            return Some(format!("is for {}", names.join(", "))).filter(|_| !names.is_empty());
        }
        // For a material, the library names a category, which is free text.
        let wanted = fitting.iter().map(|it| it.predefined_type.as_deref().filter(|_| owner.is_of(name!(IfcRoot))));
        let mut wanted = wanted.collect::<Option<Vec<_>>>()?;
        let (mut found, mut objects) = (Vec::new(), vec![Some(owner), its_type]);
        if owner.is_of(name!(IfcPerformanceHistory)) {
            // The predefined type is that of the objects, of which there may be none to tell it.
            let subjects = Some(controlled(owner)).filter(|it| !it.is_empty())?;
            objects.extend(subjects.into_iter().flat_map(|it| [Some(it), type_object(it).ok().flatten()]));
        }
        for object in objects.into_iter().flatten() {
            found.extend(own_predefined_type(object).ok()?);
            if reflect::slots(object).all(|slot| slot.name != "PredefinedType") || found.is_empty() {
                found.extend(
                    object
                        .text(name!(IfcObject.ObjectType))
                        .ok()?
                        .or(object.text(name!(IfcElementType.ElementType)).ok()?),
                );
            }
        }
        if found.iter().any(|it| wanted.iter().any(|wanted| wanted.eq_ignore_ascii_case(it)))
            || its_type.is_some_and(reflect::is_untyped)
        {
            return None;
        }
        wanted.dedup();
        let found = found.first().map_or("has none".to_owned(), |it| format!("is {it}"));
        Some(format!("is for the predefined type {}, and this one {found}", wanted.join(" or ")))
    }
}
