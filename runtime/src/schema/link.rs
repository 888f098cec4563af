//! Adds to the compiler's declarations what follows from them: the indices by name, and what each type inherits.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::OnceLock;

use express_tables::declarations::{self as declared, Declarations, TypeForm};
use rustc_hash::FxHashMap;

use super::routines::{CodeOnDemand, Routines};
use super::tables::Corrections;
use super::*;

impl Tables {
    /// # Panics
    /// If the tables are not from a compiler of this [`VERSION`].
    pub fn read(text: Cow<'static, str>) -> Self {
        let (declarations, code) = express_tables::read(text).expect("schema tables from a matching compiler");
        Self::link(declarations, Box::new(move |routine| code.forms(routine)))
    }

    pub fn link(schema: Declarations, code: CodeOnDemand) -> Self {
        let interface = schema.interface;
        let mut tables = Self {
            name: schema.name,
            partial: schema.partial,
            unnamed: schema.unnamed,
            published: schema.published,
            corrections: schema
                .corrections
                .map(|text| Corrections::new(Box::new(|| Some(text))))
                .map_or_else(OnceLock::new, OnceLock::from),
            xml: schema.xml,
            simple_shapes: schema.entities.iter().map(|_| OnceLock::new()).collect(),
            entities: Vec::with_capacity(schema.entities.len()),
            attributes: schema.attributes,
            types: Vec::with_capacity(schema.types.len()),
            rules: schema.rules,
            signatures: schema.signatures,
            items: Vec::new(),
            logical_items: [ItemId(0); 3],
            entity_keywords: FxHashMap::default(),
            type_keywords: FxHashMap::default(),
            item_keywords: FxHashMap::default(),
            type_names: SIMPLE_TYPE_NAMES.map(Box::from).into(),
            interface: Interface {
                incomplete: interface.incomplete.into_iter().collect(),
                foreign: interface.foreign.into_iter().collect(),
                dependent: interface.dependent.into_iter().collect(),
                foreign_types: interface.foreign_types.into_iter().collect(),
                foreign_items: interface.foreign_items.into_iter().collect(),
                unknown_layouts: interface.unknown_layouts,
            },
            select_keywords: Vec::new(),
            constants: schema.constants,
            alphabets: schema.alphabets,
            earlier_editions: schema.earlier_editions,
            administrative_entities: schema.administrative_entities,
            routines: Routines::new(schema.routines, code),
            looked_up: [const { OnceLock::new() }; _],
            native: None,
            added: Default::default(),
        };
        schema.items.into_iter().for_each(|name| _ = tables.intern_item(name));
        tables.logical_items = ["F", "U", "T"].map(|name| tables.intern_item(name.into()));
        schema.entities.into_iter().for_each(|entity| tables.add_entity(entity));
        let defined_on: Vec<_> = schema.types.into_iter().map(|ty| tables.add_type(ty)).collect();
        tables.link_types(&defined_on);
        tables
    }

    fn intern_item(&mut self, name: Box<str>) -> ItemId {
        *self.item_keywords.entry(name.as_bytes().into()).or_insert_with(|| {
            self.items.push(name);
            ItemId(self.items.len() as u32 - 1)
        })
    }

    fn add_type_names(&mut self, names: Vec<Box<str>>) -> Range<u32> {
        let start = self.type_names.len() as u32;
        self.type_names.extend(names);
        start..self.type_names.len() as u32
    }

    fn add_entity(&mut self, entity: declared::Entity) {
        let declared::Entity { name, keyword, type_names, is_abstract, lineage, attributes, rules, constraints } =
            entity;
        let (type_names, selects) = (self.add_type_names(type_names), Vec::new());
        self.entity_keywords.entry(keyword.as_bytes().into()).or_insert(EntityId(self.entities.len() as u32));
        self.entities.push(Entity {
            name,
            keyword,
            type_names,
            is_abstract,
            lineage,
            attributes,
            rules,
            constraints,
            selects,
        });
    }

    /// Gives the type that it is defined on, from which `link_types` fills in its kind.
    fn add_type(&mut self, ty: declared::Type) -> Option<TypeId> {
        let declared::Type { name, keyword, type_names, rules, form } = ty;
        let (kind, defined_on) = match form {
            TypeForm::DefinedOn(base) => (TypeKind::Any, Some(base)),
            TypeForm::Own(kind) => (kind, None),
        };
        if !keyword.is_empty() {
            self.type_keywords.entry(keyword.as_bytes().into()).or_insert(TypeId(self.types.len() as u32));
        }
        let (type_names, chain, selects) = (self.add_type_names(type_names), Vec::new(), Vec::new());
        self.types.push(Type {
            name,
            keyword,
            type_names,
            kind,
            chain,
            rules,
            selects,
            computed_bounds: false,
            load: Load::Other,
            members: None,
        });
        defined_on
    }

    /// Gives each type what it has from the types that it is defined on, and each select member its selects.
    fn link_types(&mut self, defined_on: &[Option<TypeId>]) {
        let own_rules: Vec<_> = self.types.iter_mut().map(|ty| std::mem::take(&mut ty.rules)).collect();
        for id in (0..self.types.len() as u32).map(TypeId) {
            let mut chain: Vec<_> = std::iter::successors(Some(id), |ty| defined_on[ty.0 as usize]).collect();
            let kind = self[chain[chain.len() - 1]].kind.clone();
            chain.retain(|&link| !self[link].keyword.is_empty());
            if let TypeKind::Select(select) = &kind {
                for leaf in &select.leaves {
                    match *leaf {
                        Leaf::Entity(entity) => self.entities[entity.0 as usize].selects.push(id),
                        Leaf::Type(ty) if self.interface.foreign_types.contains(&ty) => {}
                        Leaf::Type(ty) => self.types[ty.0 as usize].selects.push(id),
                    }
                }
                if select.id != id && select.leaves.iter().any(|leaf| matches!(leaf, Leaf::Type(_))) {
                    self.select_keywords.push(id);
                }
            }
            let ty = &mut self.types[id.0 as usize];
            ty.rules = chain.iter().flat_map(|link| &own_rules[link.0 as usize]).copied().collect();
            (ty.kind, ty.chain) = (kind, chain);
        }
        for index in 0..self.types.len() {
            let aggregate = |ty: TypeId| {
                if let TypeKind::Aggregate(it) = self[ty].kind { Some(it) } else { None }
            };
            let levels = std::iter::successors(aggregate(TypeId(index as u32)), |outer| aggregate(outer.member));
            // A type may be an aggregate of itself.
            let mut bounds = levels.take(NESTING_LIMIT).flat_map(|level| [level.low, level.high]);
            self.types[index].computed_bounds = bounds.any(|bound| matches!(bound, Bound::Computed(_)));
        }
        for ty in &mut self.types {
            ty.load = match ty.kind {
                TypeKind::Entity(_) | TypeKind::Select(_) => Load::Instance,
                TypeKind::Aggregate(_) if !ty.computed_bounds => Load::Aggregate,
                TypeKind::Real => Load::Real,
                TypeKind::Integer => Load::Integer,
                TypeKind::String(_) => Load::String,
                TypeKind::Enumeration(_) => Load::Item,
                _ => Load::Other,
            };
        }
        for index in 0..self.types.len() {
            if let (TypeKind::Aggregate(it), Load::Aggregate) = (&self.types[index].kind, self.types[index].load) {
                self.types[index].members =
                    (it.kind != AggregateKind::Array).then(|| (it.member, self[it.member].load));
            }
        }
    }
}
