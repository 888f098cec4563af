//! Which objects a set applies to.

use express_runtime::reflect::{self, EntityId};
use express_runtime::{Instance, Schema};

use super::{Applicable, Holders, PropertyLibrary, SetTemplate};
use crate::names::{ByName, name};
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
}

fn is_type(schema: &Schema, entity: EntityId) -> bool {
    reflect::lineage(schema, entity).iter().any(|&it| reflect::entity_name(schema, it) == "IfcTypeObject")
}

/// Keeps what is wrong with an official library from causing findings.
pub(super) fn mend(library: &mut PropertyLibrary) {
    let schema = &library.schema;
    for applicable in library.sets.values_mut().flat_map(|set| &mut set.applicable) {
        // IFC4's names some items that its schema lacks, such as IfcFan/CENTRIFUGAL.
        let items = predefined_types(schema, applicable.entity);
        applicable.predefined_type.take_if(|it| *it == it.to_ascii_uppercase() && !items.contains(&it.as_str()));
    }
    if schema.name().to_ascii_uppercase().starts_with("IFC2X") {
        library.sets.values_mut().for_each(|set| restore_ifc2x3(schema, set));
        // An agreement between implementers added it after the library was made.
        library.tolerated.push("Pset_ProvisionForVoid");
    }
}

/// The library that is published for IFC2X3 is a conversion. It has made up whether a set is for types, which that
/// release does not say, and has lost the predefined types. Most are in the names: `Pset_PipeSegmentTypeGutter`.
fn restore_ifc2x3(schema: &Schema, set: &mut SetTemplate) {
    set.holders = Holders::Any;
    for applicable in set.applicable.iter_mut().filter(|it| it.predefined_type.is_none()) {
        let entity = reflect::entity_name(schema, applicable.entity).trim_start_matches("Ifc");
        let ending = set.name.strip_prefix("Pset_").and_then(|it| it.strip_prefix(entity)).unwrap_or_default();
        let item = predefined_types(schema, applicable.entity).into_iter().find(|it| it.eq_ignore_ascii_case(ending));
        applicable.predefined_type = item.map(str::to_owned);
    }
}

fn predefined_types(schema: &Schema, entity: EntityId) -> Vec<&str> {
    reflect::attribute(schema, entity, "PredefinedType").map(|it| reflect::items(schema, it)).unwrap_or_default()
}

impl PropertyLibrary {
    /// The entities whose instances may have a set, at least with the right predefined type.
    /// None if the library does not say.
    #[doc(hidden)]
    pub fn owners(&self, set: &SetTemplate, counterparts: &Counterparts) -> Option<Vec<EntityId>> {
        let schema = &self.schema;
        let all = set.applicable.iter().flat_map(|it| counterparts.with_types(schema, it.entity));
        let for_occurrences = matches!(set.holders, Holders::Occurrences | Holders::Histories);
        let history = reflect::entity(schema, "IfcPerformanceHistory").filter(|_| set.holders == Holders::Histories);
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
        let is_type = owner.is_of(name!(IfcTypeObject));
        match set.holders {
            _ if reflect::is_untyped(owner) => return None,
            Holders::Histories if owner.is_of(name!(IfcPerformanceHistory)) => return None,
            Holders::Occurrences | Holders::Histories if is_type => {
                return Some("is for occurrences, not for types".to_owned());
            }
            Holders::Types if owner.is_of(name!(IfcObject)) => {
                return Some("is for types, not for occurrences".to_owned());
            }
            _ => {}
        }
        // An occurrence may override a set of its type. In IFC2X3 only the type's entity tells what a device is.
        let its_type = type_object(owner).ok().flatten().filter(|_| !is_type);
        let fits = |it: &&Applicable| {
            reflect::is(owner, it.entity)
                || is_type && counterparts.with_types(&self.schema, it.entity).any(|entity| reflect::is(owner, entity))
                || its_type.is_some_and(|its_type| {
                    reflect::is(its_type, it.entity) && !counterparts.0.iter().any(|pair| pair.0 == it.entity)
                })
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
        let mut found = Vec::new();
        for object in [Some(owner), its_type].into_iter().flatten() {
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
