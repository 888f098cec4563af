//! Types that hold the values of all schemas.

use std::sync::Arc;

use super::*;

/// What a named type is underneath, if that is a select or an enumeration.
fn base(ir: &Ir, ty: &Type) -> Option<TypeId> {
    if let Type::Named(id) = ir.resolve(ty) { Some(*id) } else { None }
}

impl<'a> Merger<'a> {
    pub(super) fn named_types(&mut self) {
        // Selects and enumerations come first, because what the others are defined on depends on what these hold.
        for id in self.ir.types.ids() {
            let kind = self.select(id).or_else(|| self.enumeration(id)).unwrap_or(NamedKind::External);
            let note = self.only_in(self.types.versions(id).iter().map(|version| version.0));
            let ty = &mut self.ir.types[id];
            ty.documentation.history.extend(note);
            (ty.schema, ty.kind, ty.rules) = (Id::new(0), kind, Vec::new());
        }
        for id in self.ir.types.ids() {
            if let NamedKind::External = self.ir[id].kind {
                let underlying = self.kinds(id).map(|(schema, kind)| match kind {
                    NamedKind::Defined(ty) => Some((schema, ty)),
                    _ => None,
                });
                let joined = underlying.collect::<Option<Vec<_>>>().map(|all| self.join(&all));
                // Two schemas may each define one type on the other.
                let is_sound = |ty: &Type| base(&self.ir, ty) != Some(id);
                self.ir.types[id].kind = NamedKind::Defined(joined.filter(is_sound).unwrap_or(Type::Generic));
            }
        }
    }

    fn kinds(&self, id: TypeId) -> impl Iterator<Item = In<&'a NamedKind>> {
        let schemas = self.schemas;
        self.types.versions(id).iter().map(move |&(schema, own)| (schema, &schemas[schema][own].kind))
    }

    /// What each version is underneath; none unless one of them is that directly.
    fn bases<T>(&self, id: TypeId, pick: fn(&NamedKind) -> Option<&T>) -> Option<Vec<In<&'a T>>> {
        self.kinds(id).find_map(|(_, kind)| pick(kind))?;
        let picked = |&(schema, own): &In<TypeId>| {
            let ir = &self.schemas[schema];
            Some((schema, pick(&ir[base(ir, &Type::Named(own))?].kind)?))
        };
        self.types.versions(id).iter().map(picked).collect()
    }

    fn select(&self, id: TypeId) -> Option<NamedKind> {
        let all = self.bases(id, |kind| if let NamedKind::Select(it) = kind { Some(it) } else { None })?;
        let leaves = distinct(all.iter().flat_map(|&(schema, select)| self.leaves((schema, select))));
        let nested = all.iter().flat_map(|&(schema, it)| it.nested.iter().map(move |&it| self.types.of((schema, it))));
        let (members, nested) = (leaves.clone(), distinct(nested));
        Some(NamedKind::Select(Select { members, leaves, nested, based_on: None, ..all[0].1.clone() }))
    }

    /// A select's leaves in merged terms, where a type defined on an entity counts as that entity.
    fn leaves(&self, (schema, select): In<&Select>) -> Vec<Declared> {
        let merged = |&leaf: &Declared| match (self.schemas[schema].resolve(&leaf.into()), leaf) {
            (&Type::Entity(entity), _) | (_, Declared::Entity(entity)) => {
                Declared::Entity(self.entities.of((schema, entity)))
            }
            (_, Declared::Type(ty)) => Declared::Type(self.types.of((schema, ty))),
        };
        select.leaves.iter().map(merged).collect()
    }

    fn enumeration(&self, id: TypeId) -> Option<NamedKind> {
        let all = self.bases(id, |kind| if let NamedKind::Enumeration(it) = kind { Some(it) } else { None })?;
        let mut items = Vec::<(EnumerationItem, Vec<usize>)>::new();
        for &(schema, enumeration) in &all {
            for own in &enumeration.items {
                let item = self.items.of((schema, own.item));
                match items.iter_mut().find(|(known, _)| known.item == item) {
                    Some((_, schemas)) => schemas.push(schema),
                    None => items.push((EnumerationItem { item, ..own.clone() }, vec![schema])),
                }
            }
        }
        let noted = |(mut item, schemas): (EnumerationItem, Vec<usize>)| {
            item.documentation
                .history
                .extend(self.only_in(schemas.iter().copied()).filter(|_| schemas.len() < all.len()));
            item
        };
        let items = items.into_iter().map(noted).collect();
        Some(NamedKind::Enumeration(Enumeration { items, based_on: None, ..all[0].1.clone() }))
    }

    /// The first of these types that holds the values of all, or else the narrowest other one that does.
    pub(super) fn join(&self, all: &[In<&Type>]) -> Type {
        if let Some(&widest) = all.iter().find(|&&wide| all.iter().all(|&narrow| self.holds(wide, narrow))) {
            return self.converted(widest);
        }
        let aggregate = |&(schema, ty): &In<&Type>| match self.schemas[schema].resolve(ty) {
            Type::Aggregate(aggregate) => Some((schema, aggregate.clone())),
            _ => None,
        };
        if let Some(aggregates) = all.iter().map(aggregate).collect::<Option<Vec<_>>>() {
            let member = self.join(&aggregates.iter().map(|(schema, it)| (*schema, &it.member)).collect::<Vec<_>>());
            return aggregate_of(&aggregates[0].1, member, aggregates.iter().any(|(_, it)| it.optional));
        }
        let Some(entities) = all.iter().map(|&ty| self.only_entities(ty)).collect::<Option<Vec<_>>>() else {
            return Type::Generic;
        };
        let entities = entities.concat();
        let candidates = entities.first().into_iter().flat_map(|&(schema, it)| &self.is[schema][it.index()]);
        let common =
            candidates.filter(|&&wide| entities.iter().all(|&it| self.holds_entity(&[Declared::Entity(wide)], it)));
        common.max_by_key(|&&it| (self.ir[it].lineage.len(), it)).map_or(Type::GenericEntity, |&it| Type::Entity(it))
    }

    fn converted(&self, (schema, ty): In<&Type>) -> Type {
        match ty {
            Type::String(_) => Type::String(None),
            Type::Binary(_) => Type::Binary(None),
            Type::Entity(id) => Type::Entity(self.entities.of((schema, *id))),
            Type::Named(id) => Type::Named(self.types.of((schema, *id))),
            Type::Aggregate(it) => aggregate_of(it, self.converted((schema, &it.member)), it.optional),
            _ => ty.clone(),
        }
    }

    /// The entities of a type that has no other values.
    fn only_entities(&self, (schema, ty): In<&Type>) -> Option<Vec<In<EntityId>>> {
        let ir = &self.schemas[schema];
        let entity = |ty: &Type| if let Type::Entity(it) = ir.resolve(ty) { Some((schema, *it)) } else { None };
        match base(ir, ty).map(|base| &ir[base].kind) {
            Some(NamedKind::Select(select)) => select.leaves.iter().map(|&leaf| entity(&leaf.into())).collect(),
            _ => Some(vec![entity(ty)?]),
        }
    }

    /// The merged types that a type is, or is defined on.
    fn chain(&self, (schema, ty): In<&Type>) -> impl Iterator<Item = TypeId> {
        let named = |ty: &Type| if let Type::Named(id) = ty { Some(*id) } else { None };
        let next = move |&id: &TypeId| {
            if let NamedKind::Defined(ty) = &self.schemas[schema][id].kind { named(ty) } else { None }
        };
        std::iter::successors(named(ty), next).map(move |id| self.types.of((schema, id)))
    }

    /// Whether every value of `narrow` can be read as what `wide` becomes.
    fn holds(&self, wide: In<&Type>, narrow: In<&Type>) -> bool {
        let (wide_ir, narrow_ir) = (&self.schemas[wide.0], &self.schemas[narrow.0]);
        let name = self.chain(wide).next();
        if self.chain(narrow).any(|link| Some(link) == name) {
            return true;
        }
        let own_kind = base(wide_ir, wide.1).map(|base| &wide_ir[base].kind);
        match (name.map(|name| &self.ir[name].kind), own_kind) {
            (Some(NamedKind::Select(select)), _) => return self.holds_leaves(&select.leaves, narrow),
            (_, Some(NamedKind::Select(select))) => return self.holds_leaves(&self.leaves((wide.0, select)), narrow),
            (Some(NamedKind::Enumeration(it)), _) => {
                return self.holds_items(it.items.iter().map(|it| it.item), narrow);
            }
            (_, Some(NamedKind::Enumeration(it))) => {
                return self.holds_items(it.items.iter().map(|it| self.items.of((wide.0, it.item))), narrow);
            }
            _ => {}
        }
        match (wide_ir.resolve(wide.1), narrow_ir.resolve(narrow.1)) {
            // What is still named here is not declared, and takes any value.
            (Type::Generic | Type::Named(_), _)
            | (Type::GenericEntity, Type::GenericEntity)
            | (Type::Real | Type::Number, Type::Real | Type::Number | Type::Integer)
            | (Type::Integer, Type::Integer)
            | (Type::Logical | Type::Boolean, Type::Boolean)
            | (Type::Logical, Type::Logical)
            | (Type::String(_), Type::String(_))
            | (Type::Binary(_), Type::Binary(_)) => true,
            (Type::GenericEntity, _) => self.only_entities(narrow).is_some(),
            (Type::Entity(it), _) => self.holds_leaves(&[Declared::Entity(self.entities.of((wide.0, *it)))], narrow),
            (Type::Aggregate(a), Type::Aggregate(b)) => {
                (a.optional || !b.optional) && self.holds((wide.0, &a.member), (narrow.0, &b.member))
            }
            _ => false,
        }
    }

    fn holds_leaves(&self, leaves: &[Declared], (schema, ty): In<&Type>) -> bool {
        let ir = &self.schemas[schema];
        match (ir.resolve(ty), base(ir, ty).map(|base| &ir[base].kind)) {
            (Type::Entity(entity), _) => self.holds_entity(leaves, (schema, *entity)),
            (_, Some(NamedKind::Select(select))) => {
                select.leaves.iter().all(|&leaf| self.holds_leaves(leaves, (schema, &leaf.into())))
            }
            _ => self.chain((schema, ty)).any(|link| leaves.contains(&Declared::Type(link))),
        }
    }

    fn holds_entity(&self, leaves: &[Declared], (schema, id): In<EntityId>) -> bool {
        let (is, entity) = (&self.is[schema][id.index()], &self.schemas[schema][id]);
        leaves.iter().any(|leaf| matches!(leaf, Declared::Entity(it) if is.contains(it)))
            || entity.is_abstract
                && !entity.subtypes.is_empty()
                && entity.subtypes.iter().all(|&subtype| self.holds_entity(leaves, (schema, subtype)))
    }

    fn holds_items(&self, items: impl Iterator<Item = ItemId>, (schema, ty): In<&Type>) -> bool {
        let (ir, items): (_, FxHashSet<_>) = (&self.schemas[schema], items.collect());
        let Some(NamedKind::Enumeration(own)) = base(ir, ty).map(|base| &ir[base].kind) else { return false };
        own.items.iter().all(|it| items.contains(&self.items.of((schema, it.item))))
    }
}

/// An aggregate like another, without the bounds that only its own schema can compute.
pub(super) fn aggregate_of(like: &AggregateType, member: Type, optional: bool) -> Type {
    let [low, high] =
        [like.low, like.high].map(|bound| if let Bound::Computed(_) = bound { Bound::Open } else { bound });
    Type::Aggregate(Arc::new(AggregateType { low, high, optional, member, ..like.clone() }))
}
