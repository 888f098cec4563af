//! The declarations of several schemas as those of one, for a module that serves them all.
//!
//! Declarations are matched by name. An entity has the supertypes that the newest schema with it gives it, and every
//! type is wide enough for what any of the schemas allows there. The result has no rules or algorithms: a model is
//! read and checked with its own schema.

mod attributes;
mod types;

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;

/// Several schemas as one.
#[derive(Debug)]
pub struct Merged {
    /// All declarations. An entity's `slots` are those that every schema requires a value for.
    pub ir: Ir,
    /// For each schema, in order of the merged attribute, where it differs from `ir`.
    pub moves: Vec<Vec<Move>>,
}

/// An attribute that a schema declares on another entity than the merged one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Move {
    /// The merged attribute.
    pub merged: AttributeId,
    /// The schema's entity for whose instances this holds.
    pub entity: EntityId,
    /// The schema's attribute.
    pub attribute: AttributeId,
}

/// Something of one of the schemas, after that schema's position.
type In<T> = (usize, T);

/// Which declarations of one kind are the same.
struct Matches<T> {
    /// For each schema, the merged declaration of each of its own.
    merged: Vec<Vec<Id<T>>>,
    /// For each merged declaration, the schemas' own, the newest first.
    versions: Vec<Vec<In<Id<T>>>>,
}

impl<T: Clone> Matches<T> {
    /// Fills `all` with the newest version of each name.
    fn by_name(schemas: &[Ir], arena: fn(&Ir) -> &Arena<T>, name: fn(&T) -> &str, all: &mut Arena<T>) -> Self {
        let mut matches = Self { merged: vec![Vec::new(); schemas.len()], versions: Vec::new() };
        let mut known = FxHashMap::default();
        for (position, schema) in schemas.iter().enumerate().rev() {
            for (own, declaration) in arena(schema).iter() {
                let id = *known.entry(name(declaration)).or_insert_with(|| all.push(declaration.clone()));
                matches.versions.resize(all.len(), Vec::new());
                matches.versions[id.index()].push((position, own));
                matches.merged[position].push(id);
            }
        }
        matches
    }

    fn of(&self, (schema, own): In<Id<T>>) -> Id<T> {
        self.merged[schema][own.index()]
    }

    fn versions(&self, id: Id<T>) -> &[In<Id<T>>] {
        &self.versions[id.index()]
    }

    fn version(&self, id: Id<T>, schema: usize) -> Option<Id<T>> {
        self.versions(id).iter().find(|version| version.0 == schema).map(|version| version.1)
    }
}

struct Merger<'a> {
    schemas: &'a [Ir],
    ir: Ir,
    entities: Matches<Entity>,
    types: Matches<NamedType>,
    items: Matches<Item>,
    /// For each entity of each schema, the merged entities that its instances are: those of its own lineage there, and
    /// their supertypes here.
    is: Vec<Vec<FxHashSet<EntityId>>>,
}

/// Merges schemas of one compilation, given from the oldest to the newest.
///
/// # Panics
/// If there is none.
pub fn merge(schemas: &[Ir]) -> Merged {
    let newest = schemas.last().expect("a schema to merge");
    let mut ir = Ir { sources: newest.sources.clone(), ..Ir::default() };
    ir.schemas.push(newest.root().clone());
    let entities = Matches::by_name(schemas, |it| &it.entities, |it| &it.exchange_name, &mut ir.entities);
    let types = Matches::by_name(schemas, |it| &it.types, |it| &it.exchange_name, &mut ir.types);
    let items = Matches::by_name(schemas, |it| &it.items, |it| &it.name, &mut ir.items);
    let mut merger = Merger { schemas, ir, entities, types, items, is: Vec::new() };
    merger.inheritance();
    merger.named_types();
    let moves = merger.attributes();
    Merged { ir: merger.ir, moves }
}

impl Merger<'_> {
    fn inheritance(&mut self) {
        for id in self.ir.entities.ids() {
            let versions = self.entities.versions(id);
            let (newest, own) = versions[0];
            let supertypes = self.schemas[newest][own].supertypes.iter().map(|&it| self.entities.of((newest, it)));
            let note = self.only_in(versions.iter().map(|version| version.0));
            let entity = &mut self.ir.entities[id];
            entity.documentation.history.extend(note);
            entity.is_abstract = versions.iter().all(|&(schema, own)| self.schemas[schema][own].is_abstract);
            (entity.schema, entity.supertypes) = (Id::new(0), supertypes.collect());
            (entity.subtypes, entity.lineage, entity.attributes, entity.slots) = Default::default();
            (entity.derived, entity.inverses, entity.rules, entity.unique_rules, entity.constraints) =
                Default::default();
        }
        for id in self.ir.entities.ids() {
            self.settle_lineage(id);
            self.ir[id]
                .supertypes
                .clone()
                .into_iter()
                .for_each(|supertype| self.ir.entities[supertype].subtypes.push(id));
        }
        let all_that_it_is = |schema: usize, entity: &Entity| {
            entity.lineage.iter().flat_map(|&it| self.ir[self.entities.of((schema, it))].lineage.clone()).collect()
        };
        let of_schema = |(position, ir): In<&Ir>| ir.entities.values().map(|it| all_that_it_is(position, it)).collect();
        self.is = self.schemas.iter().enumerate().map(of_schema).collect();
    }

    /// There is no cycle: a supertype's newest version is never older than its subtype's.
    fn settle_lineage(&mut self, id: EntityId) {
        let mut waiting = vec![id];
        while let Some(&next) = waiting.last() {
            let supertypes = &self.ir[next].supertypes;
            if let Some(&unsettled) = supertypes.iter().find(|&&it| self.ir[it].lineage.is_empty()) {
                waiting.push(unsettled);
                continue;
            }
            let inherited = supertypes.iter().flat_map(|&it| self.ir[it].lineage.iter().copied());
            self.ir.entities[next].lineage = distinct(inherited.chain([next]));
            waiting.pop();
        }
    }

    /// A note for the documentation, unless these are all the schemas.
    fn only_in(&self, schemas: impl Iterator<Item = usize>) -> Option<String> {
        let mut schemas = distinct(schemas);
        schemas.sort_unstable();
        let names: Vec<_> = schemas.iter().map(|&it| &*self.schemas[it].root().name).collect();
        (names.len() < self.schemas.len()).then(|| format!("Only in {}.", names.join(", ")))
    }
}

fn distinct<T: Copy + Eq + std::hash::Hash>(all: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    all.filter(|&it| seen.insert(it)).collect()
}
