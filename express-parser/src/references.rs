//! Which attributes refer to which entities, also through selects and aggregates.

use std::collections::HashSet;

use crate::ir::{AttributeId, AttributeKind, Declared, EntityId, Ir, NamedKind, Type};

/// An explicit attribute that can hold a given entity.
pub struct Referrer {
    pub attribute: AttributeId,
    /// What its type names: the entity, or else the last of its supertypes that fits.
    pub accepts: EntityId,
}

/// The attributes that can hold `entity`: those that name it, then those that name a supertype.
pub fn referrers(ir: &Ir, entity: EntityId) -> Vec<Referrer> {
    let nearest_first = || ir[entity].lineage.iter().rev().copied();
    let mut found: Vec<_> = ir
        .attributes
        .iter()
        .filter(|(_, attribute)| matches!(attribute.kind, AttributeKind::Explicit { .. }))
        .filter_map(|(id, attribute)| {
            let targets = targets(ir, &attribute.ty);
            let accepts = nearest_first().find(|ancestor| targets.contains(ancestor))?;
            Some(Referrer { attribute: id, accepts })
        })
        .collect();
    found.sort_by_cached_key(|referrer| {
        let distance = nearest_first().position(|ancestor| ancestor == referrer.accepts);
        (distance, ir[ir[referrer.attribute].entity].name.to_ascii_uppercase())
    });
    found
}

/// The entities that a value of `ty` can refer to, as the type names them.
pub fn targets(ir: &Ir, ty: &Type) -> Vec<EntityId> {
    let (mut entities, mut seen) = (Vec::new(), HashSet::new());
    let mut pending = Vec::from_iter(innermost(ty));
    while let Some(declared) = pending.pop() {
        match declared {
            Declared::Entity(entity) => entities.push(entity),
            // A select may hold a list of itself.
            Declared::Type(id) if seen.insert(id) => match &ir[id].kind {
                NamedKind::Defined(underlying) => pending.extend(innermost(underlying)),
                NamedKind::Select(select) => pending.extend(&select.leaves),
                NamedKind::Enumeration(_) | NamedKind::External => {}
            },
            Declared::Type(_) => {}
        }
    }
    entities
}

/// The name that `ty` is written with, inside any aggregates.
pub fn innermost(ty: &Type) -> Option<Declared> {
    match ty {
        Type::Entity(entity) => Some(Declared::Entity(*entity)),
        Type::Named(id) => Some(Declared::Type(*id)),
        Type::Aggregate(aggregate) => innermost(&aggregate.member),
        _ => None,
    }
}
