//! Which attribute of each schema a merged attribute stands for, and the declaration that fits them all.

use super::types::aggregate_of;
use super::*;
use crate::Span;

/// A merged attribute, before it has a type.
struct Draft {
    entity: EntityId,
    /// The newest declaration.
    template: In<AttributeId>,
    /// The declaration that each schema has on the entity of the same name.
    in_place: Vec<Option<AttributeId>>,
    /// For each schema, the entities that have it from elsewhere, with that declaration.
    moved: Vec<Vec<(EntityId, AttributeId)>>,
}

/// The drafts, which are numbered as the merged attributes will be.
struct Drafts<'a> {
    schemas: &'a [Ir],
    all: Vec<Draft>,
    by_entity: Vec<Vec<usize>>,
    by_declaration: FxHashMap<In<AttributeId>, usize>,
}

fn origin(ir: &Ir, id: AttributeId) -> AttributeId {
    ir[id].redeclares.unwrap_or(id)
}

/// What an entity declares, but for the inverses that cannot be read.
fn own(ir: &Ir, entity: EntityId) -> impl Iterator<Item = AttributeId> {
    ir[entity].attributes.iter().copied().filter(|&id| !matches!(ir[id].kind, AttributeKind::ExternalInverse { .. }))
}

/// What an entity declares and inherits, each after what it redeclares.
fn visible(ir: &Ir, entity: EntityId) -> impl Iterator<Item = AttributeId> {
    ir[entity].lineage.iter().flat_map(|&it| own(ir, it))
}

impl<'a> Drafts<'a> {
    fn declaration(&self, (schema, id): In<AttributeId>) -> &'a Attribute {
        &self.schemas[schema][id]
    }

    fn add(&mut self, entity: EntityId, template: In<AttributeId>) -> usize {
        let count = self.schemas.len();
        self.by_entity[entity.index()].push(self.all.len());
        self.all.push(Draft { entity, template, in_place: vec![None; count], moved: vec![Vec::new(); count] });
        self.all.len() - 1
    }

    fn named(&self, entity: EntityId, name: &str) -> impl Iterator<Item = usize> {
        let is_named = move |&draft: &usize| self.declaration(self.all[draft].template).name.eq_ignore_ascii_case(name);
        self.by_entity[entity.index()].iter().copied().filter(is_named)
    }

    /// The draft of an entity that an older declaration is a version of: that of its name, or else one whose name only
    /// has other underscores, since both would be one name in Rust.
    fn continued(&self, entity: EntityId, (schema, id): In<AttributeId>) -> Option<usize> {
        let (ir, is_free) = (&self.schemas[schema], |&draft: &usize| self.all[draft].in_place[schema].is_none());
        let letters = |name: &str| name.replace('_', "").to_ascii_lowercase();
        let is_respelt = |&draft: &usize| {
            let name = &self.declaration(self.all[draft].template).name;
            letters(name) == letters(&ir[id].name)
                && visible(ir, ir[id].entity).all(|it| !ir[it].name.eq_ignore_ascii_case(name))
        };
        let mut free = self.by_entity[entity.index()].iter().copied().filter(is_free);
        self.named(entity, &ir[id].name).find(is_free).or_else(|| free.find(is_respelt))
    }

    /// What a draft stands for in an instance of a schema's entity, as far as that is known yet.
    fn bound(&self, draft: usize, (schema, entity): In<EntityId>) -> Option<AttributeId> {
        let (ir, draft) = (&self.schemas[schema], &self.all[draft]);
        let in_place = draft.in_place[schema].map(|id| (ir[id].entity, id));
        draft.moved[schema]
            .iter()
            .chain(&in_place)
            .find(|(holder, _)| ir[entity].lineage.contains(holder))
            .map(|it| it.1)
    }
}

impl<'a> Merger<'a> {
    pub(super) fn attributes(&mut self) -> Vec<Vec<Move>> {
        let by_entity = vec![Vec::new(); self.ir.entities.len()];
        let mut drafts =
            Drafts { schemas: self.schemas, all: Vec::new(), by_entity, by_declaration: Default::default() };
        self.declare(&mut drafts);
        self.keep_lost_inheritance(&mut drafts);
        // A redeclaration follows what it redeclares, so those come second.
        [false, true].into_iter().for_each(|redeclared| self.find_moves(&mut drafts, redeclared));

        let unknown = Expr::new(ExprKind::Indeterminate, Type::Generic, Span::default());
        let formula = self.ir.formulas.push(Formula { value: unknown, variables: Arena::default() });
        let mut moves = vec![Vec::new(); self.schemas.len()];
        for draft in &drafts.all {
            let merged = self.ir.attributes.push(self.attribute(&drafts, draft, formula));
            self.ir.entities[draft.entity].attributes.push(merged);
            for (schema, ir) in self.schemas.iter().enumerate() {
                let respelt =
                    draft.in_place[schema].filter(|&it| !ir[it].name.eq_ignore_ascii_case(&self.ir[merged].name));
                let all = draft.moved[schema].iter().copied().chain(respelt.map(|it| (ir[it].entity, it)));
                moves[schema].extend(all.map(|(entity, attribute)| Move { merged, entity, attribute }));
            }
        }
        for id in self.ir.entities.ids() {
            let inverses =
                visible(&self.ir, id).filter(|&it| matches!(self.ir[it].kind, AttributeKind::Inverse { .. }));
            (self.ir.entities[id].inverses, self.ir.entities[id].slots) =
                (inverses.collect(), self.required(&drafts, id));
        }
        moves
    }

    /// Each entity declares what it declares in any schema.
    fn declare(&self, drafts: &mut Drafts<'a>) {
        for id in self.ir.entities.ids() {
            for &(schema, entity) in self.entities.versions(id) {
                for attribute in own(&self.schemas[schema], entity) {
                    let known = drafts.continued(id, (schema, attribute));
                    let draft = known.unwrap_or_else(|| drafts.add(id, (schema, attribute)));
                    drafts.all[draft].in_place[schema] = Some(attribute);
                    drafts.by_declaration.insert((schema, attribute), draft);
                }
            }
        }
    }

    /// An entity also declares what it inherited from a supertype that it has lost.
    fn keep_lost_inheritance(&self, drafts: &mut Drafts<'a>) {
        for id in supertypes_first(&self.ir) {
            let lineage = &self.ir[id].lineage;
            for &(schema, entity) in self.entities.versions(id) {
                let ir = &self.schemas[schema];
                let lost =
                    ir[entity].lineage.iter().rev().filter(|&&it| !lineage.contains(&self.entities.of((schema, it))));
                for attribute in lost.flat_map(|&it| own(ir, it)) {
                    if lineage.iter().all(|&it| drafts.named(it, &ir[attribute].name).next().is_none()) {
                        drafts.add(id, (schema, attribute));
                    }
                }
            }
        }
    }

    fn find_moves(&self, drafts: &mut Drafts<'a>, redeclared: bool) {
        for (schema, ir) in self.schemas.iter().enumerate() {
            for entity in supertypes_first(ir) {
                let wanted = self.is[schema][entity.index()].iter().flat_map(|it| &drafts.by_entity[it.index()]);
                for draft in wanted.copied().collect::<Vec<_>>() {
                    if drafts.declaration(drafts.all[draft].template).redeclares.is_some() == redeclared
                        && drafts.bound(draft, (schema, entity)).is_none()
                        && let Some(found) = self.elsewhere(drafts, draft, (schema, entity))
                    {
                        drafts.all[draft].moved[schema].push((entity, found));
                    }
                }
            }
        }
    }

    /// The attribute of a schema's entity that a draft stands for, though another entity declares it.
    fn elsewhere(&self, drafts: &Drafts<'a>, draft: usize, (schema, entity): In<EntityId>) -> Option<AttributeId> {
        let (ir, template) = (&self.schemas[schema], drafts.all[draft].template);
        let declared = drafts.declaration(template);
        let redeclared = declared.redeclares.and_then(|it| drafts.by_declaration.get(&(template.0, it)));
        let first = redeclared.and_then(|&it| drafts.bound(it, (schema, entity))).or_else(|| {
            let namesakes = visible(ir, entity).filter(|&it| ir[it].name.eq_ignore_ascii_case(&declared.name));
            let mut same = namesakes.filter(|&it| !self.is_another(drafts, draft, (schema, it), entity));
            same.next().filter(|&first| same.all(|it| origin(ir, it) == origin(ir, first)))
        })?;
        visible(ir, entity).filter(|&it| origin(ir, it) == origin(ir, first)).last()
    }

    /// Whether a namesake is known to be another attribute than the draft: some schema has them both, and there the
    /// entity has not simply changed the one for the other.
    fn is_another(&self, drafts: &Drafts<'a>, draft: usize, namesake: In<AttributeId>, entity: EntityId) -> bool {
        let [wanted, found] = [draft, drafts.by_declaration[&namesake]].map(|it| &drafts.all[it].in_place);
        self.schemas.iter().enumerate().any(|(schema, ir)| {
            let Some((wanted, found)) = wanted[schema].zip(found[schema]) else { return false };
            let there = self.entities.version(self.entities.of((namesake.0, entity)), schema);
            let has = |id: AttributeId| there.is_some_and(|it| ir[it].lineage.contains(&ir[id].entity));
            origin(ir, wanted) != origin(ir, found) && (!has(wanted) || has(found))
        })
    }

    fn attribute(&self, drafts: &Drafts<'a>, draft: &Draft, formula: FormulaId) -> Attribute {
        let of_schema = |schema: usize| {
            let moved = draft.moved[schema].iter().map(|it| it.1);
            draft.in_place[schema].into_iter().chain(moved).map(move |id| (schema, id))
        };
        let sources = distinct((0..self.schemas.len()).rev().flat_map(of_schema).chain([draft.template]));
        let all: Vec<_> = sources.iter().map(|&source| (source.0, drafts.declaration(source))).collect();
        let any = |test: fn(&AttributeKind) -> bool| all.iter().any(|(_, it)| test(&it.kind));
        let is_derived = any(|kind| matches!(kind, AttributeKind::Derived(_)));
        let kind = match all[0] {
            _ if any(|kind| matches!(kind, AttributeKind::Explicit { .. })) => AttributeKind::Explicit {
                optional: is_derived || any(|kind| matches!(kind, AttributeKind::Explicit { optional: true })),
            },
            (schema, &Attribute { kind: AttributeKind::Inverse { entity, attribute }, .. }) if !is_derived => {
                let attribute = Id::new(drafts.by_declaration[&(schema, attribute)]);
                AttributeKind::Inverse { entity: self.entities.of((schema, entity)), attribute }
            }
            _ => AttributeKind::Derived(formula),
        };
        let types: Vec<_> = all.iter().map(|(schema, it)| (*schema, &it.ty)).collect();
        let aggregate = |ty: &'a Type| if let Type::Aggregate(it) = ty { Some(it) } else { None };
        let ty = match types.iter().find_map(|(_, ty)| aggregate(ty)) {
            // An inverse that is one instance in some schemas and a set in others is a set.
            Some(like) if matches!(kind, AttributeKind::Inverse { .. }) => {
                let members = types.iter().map(|&(schema, ty)| (schema, aggregate(ty).map_or(ty, |it| &it.member)));
                aggregate_of(like, self.join(&members.collect::<Vec<_>>()), false)
            }
            _ => self.join(&types),
        };
        let mut merged = Attribute {
            entity: draft.entity,
            redeclares: None,
            kind,
            ty,
            ..drafts.declaration(draft.template).clone()
        };
        let lacking = all.len() < self.entities.versions(draft.entity).len();
        merged.documentation.history.extend(self.only_in(all.iter().map(|it| it.0)).filter(|_| lacking));
        merged
    }

    /// The values that a new instance needs in every schema that has its entity.
    fn required(&self, drafts: &Drafts<'a>, id: EntityId) -> Vec<Slot> {
        let versions = self.entities.versions(id);
        let needs = |draft: usize, (schema, entity): In<EntityId>| {
            let (ir, bound) = (&self.schemas[schema], drafts.bound(draft, (schema, entity)));
            let slot = ir[entity].slots.iter().find(|slot| Some(slot.origin) == bound.map(|it| origin(ir, it)));
            slot.is_some_and(|slot| matches!(ir[slot.current].kind, AttributeKind::Explicit { optional: false }))
        };
        let (newest, entity) = versions[0];
        let slots =
            self.schemas[newest][entity].slots.iter().map(|slot| drafts.by_declaration[&(newest, slot.current)]);
        let inherited = slots.filter(|&draft| self.ir[id].lineage.contains(&drafts.all[draft].entity));
        let required = inherited.filter(|&draft| versions.iter().all(|&version| needs(draft, version)));
        required.map(Id::new).map(|id| Slot { origin: id, current: id }).collect()
    }
}

fn supertypes_first(ir: &Ir) -> Vec<EntityId> {
    let mut entities: Vec<_> = ir.entities.ids().collect();
    entities.sort_by_key(|&id| ir[id].lineage.len());
    entities
}
