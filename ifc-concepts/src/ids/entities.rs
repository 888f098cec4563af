//! The names that IDS has for a schema's entities.

use express_runtime::reflect::{self, EntityId, Member, Named};
use express_runtime::{Instance, Schema};
use rustc_hash::FxHashMap;

use super::constraint::Constraint;

pub(super) struct Entities {
    /// In upper case.
    names: FxHashMap<EntityId, String>,
    /// By the entity of a type. In IFC2X3, an IfcFlowTerminal with an IfcAirTerminalType goes by IFCAIRTERMINAL too.
    aliases: FxHashMap<EntityId, Alias>,
    /// What may go by each name or alias.
    by_name: FxHashMap<String, Vec<EntityId>>,
}

struct Alias {
    name: String,
    occurrences: Vec<EntityId>,
}

/// Where IDS's table for IFC2X3 names another occurrence than the type's place in the schema implies.
const OTHER_OCCURRENCES: [(&str, &str); 2] =
    [("IFCSPACEHEATER", "IfcFlowTerminal"), ("IFCVIBRATIONISOLATOR", "IfcElementComponent")];

impl Entities {
    pub fn new(schema: &Schema) -> Self {
        let name = |entity| reflect::entity_name(schema, entity).to_ascii_uppercase();
        let names: FxHashMap<_, _> = reflect::entities(schema).map(|it| (it, name(it))).collect();
        let type_product = reflect::entity(schema, "IfcTypeProduct");
        let occurrence_of = |entity: &EntityId| reflect::entity(schema, names[entity].strip_suffix("TYPE")?);
        let alias = |entity| {
            let (name, lineage) = (names[&entity].strip_suffix("TYPE")?, reflect::lineage(schema, entity));
            let is_alias = lineage.contains(&type_product?) && occurrence_of(&entity).is_none();
            let occurrence = lineage.iter().rev().filter(|_| is_alias).find_map(occurrence_of)?;
            let others =
                OTHER_OCCURRENCES.iter().filter(|it| it.0 == name).filter_map(|it| reflect::entity(schema, it.1));
            Some((entity, Alias { name: name.to_owned(), occurrences: others.chain([occurrence]).collect() }))
        };
        let aliases: FxHashMap<_, _> = reflect::entities(schema).filter_map(alias).collect();
        let mut by_name: FxHashMap<_, _> = names.iter().map(|(&entity, name)| (name.clone(), vec![entity])).collect();
        for alias in aliases.values() {
            let within = reflect::entities(schema)
                .filter(|&it| reflect::lineage(schema, it).iter().any(|it| alias.occurrences.contains(it)));
            by_name.insert(alias.name.clone(), within.collect());
        }
        Self { names, aliases, by_name }
    }

    pub fn name_of(&self, instance: Instance<'_>) -> &str {
        entity_of(instance).map_or("", |it| &self.names[&it])
    }

    pub fn has_aliases(&self) -> bool {
        !self.aliases.is_empty()
    }

    pub fn alias_of(&self, occurrence: Instance<'_>, its_type: Instance<'_>) -> Option<&str> {
        let alias = self.aliases.get(&entity_of(its_type)?)?;
        alias.occurrences.iter().any(|&it| reflect::is(occurrence, it)).then_some(&alias.name)
    }

    /// The entity of the type that gives its occurrences this name.
    pub fn type_behind(&self, name: &str) -> Option<EntityId> {
        self.aliases.iter().find(|(_, alias)| alias.name == name).map(|(&entity, _)| entity)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }

    pub fn named(&self, name: &str) -> &[EntityId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The entities whose instances may go by a name that the constraint accepts.
    pub fn matching(&self, constraint: &Constraint) -> Vec<EntityId> {
        let names: Vec<_> = match constraint.written() {
            [] => self.names().collect(),
            written => written.iter().map(String::as_str).collect(),
        };
        let accepted = names.into_iter().filter(|name| constraint.accepts_text(name));
        let mut entities: Vec<_> = accepted.flat_map(|name| self.named(name)).copied().collect();
        entities.sort_unstable();
        entities.dedup();
        entities
    }
}

pub(super) fn entity_of(instance: Instance<'_>) -> Option<EntityId> {
    if let Some(Named::Entity(entity)) = Member::from(instance).named { Some(entity) } else { None }
}
