//! Reads the tables that `express-planner` writes, where their format is described.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::fields::Fields;
use super::routines::Routines;
use super::tables::*;
use super::types::*;

impl Tables {
    /// # Panics
    /// If the tables are not from a compiler of this [`VERSION`](super::VERSION).
    pub fn read(text: Cow<'static, str>) -> Self {
        let mut tables = tables(&text).expect("schema tables from a matching compiler");
        tables.routines.text = text;
        tables
    }
}

fn tables(text: &str) -> Option<Tables> {
    let mut decoder = Decoder {
        tables: Tables {
            name: String::new(),
            partial: false,
            entities: Vec::new(),
            attributes: Vec::new(),
            types: Vec::new(),
            rules: Vec::new(),
            signatures: Vec::new(),
            items: Vec::new(),
            logical_items: [ItemId(0); 3],
            entity_keywords: FxHashMap::default(),
            type_keywords: FxHashMap::default(),
            item_keywords: FxHashMap::default(),
            type_names: SIMPLE_TYPE_NAMES.map(Box::from).into(),
            simple_shapes: Vec::new(),
            constants: Vec::new(),
            alphabets: Vec::new(),
            routines: Routines::default(),
            native: None,
            xml: String::new(),
            interface: Interface::default(),
            select_keywords: Vec::new(),
            looked_up: [const { OnceLock::new() }; _],
        },
        defined_on: Vec::new(),
        namesakes: FxHashMap::default(),
    };
    let mut end = 0;
    for line in text.split('\n') {
        end += line.len();
        if let Some((kind, code)) = line.strip_prefix("code|").and_then(|rest| rest.split_once('|')) {
            decoder.tables.routines.add(kind, end - code.len()..end)?;
        } else if let Some(mapping) = line.strip_prefix("xml|") {
            decoder.tables.xml = mapping.to_owned();
        } else if !line.is_empty() {
            decoder.line(&mut Fields(line.split('|')))?;
        }
        end += 1;
    }
    decoder.link_types();
    let mut tables = decoder.tables;
    tables.logical_items = ["F", "U", "T"].map(|name| intern_item(&mut tables, name));
    tables.simple_shapes.resize_with(tables.entities.len(), OnceLock::new);
    Some(tables)
}

fn intern_item(tables: &mut Tables, name: &str) -> ItemId {
    *tables.item_keywords.entry(name.as_bytes().into()).or_insert_with(|| {
        tables.items.push(name.into());
        ItemId(tables.items.len() as u32 - 1)
    })
}

struct Decoder {
    tables: Tables,
    /// For each type, the one that it is defined on.
    defined_on: Vec<Option<TypeId>>,
    namesakes: FxHashMap<String, AttributeId>,
}

impl Decoder {
    fn line(&mut self, fields: &mut Fields<'_>) -> Option<()> {
        match fields.word()? {
            "schema" => {
                (fields.number::<u32>()? == super::VERSION).then_some(())?;
                (self.tables.name, self.tables.partial) = (fields.text()?, fields.flag()?);
            }
            "items" => fields.word()?.split_ascii_whitespace().for_each(|name| _ = intern_item(&mut self.tables, name)),
            "entity" => self.entity(fields)?,
            "constraint" => {
                let (express, total_over) = (fields.text()?, fields.ids()?);
                let expression = subtype_expression(&mut fields.word()?.split_ascii_whitespace());
                self.tables.entities.last_mut()?.constraints.push(Constraint { express, total_over, expression });
            }
            "attribute" => self.attribute(fields)?,
            "type" => self.ty(fields)?,
            "signature" => self.tables.signatures.push(fields.ids()?),
            "rule" => self.rule(fields)?,
            "interface" => self.tables.interface = interface(fields)?,
            "constants" => self.tables.constants = fields.word()?.split_ascii_whitespace().map(Box::from).collect(),
            "alphabet" => {
                let (ty, characters, first, reason) = (fields.id()?, fields.text()?, fields.text()?, fields.text()?);
                self.tables.alphabets.push(Alphabet { ty, characters, first, reason });
            }
            "routines" => self.tables.routines.set_counts(&fields.ids()?),
            _ => return None,
        }
        Some(())
    }

    fn type_names(&mut self, fields: &mut Fields<'_>) -> Option<Range<u32>> {
        let start = self.tables.type_names.len() as u32;
        self.tables.type_names.extend(fields.word()?.split_ascii_whitespace().map(Box::from));
        Some(start..self.tables.type_names.len() as u32)
    }

    fn entity(&mut self, fields: &mut Fields<'_>) -> Option<()> {
        let entity = Entity {
            name: fields.word()?.into(),
            keyword: fields.word()?.into(),
            type_names: self.type_names(fields)?,
            is_abstract: fields.flag()?,
            lineage: fields.ids()?,
            attributes: fields.ids()?,
            rules: fields.ids()?,
            constraints: Vec::new(),
            selects: Vec::new(),
        };
        let id = EntityId(self.tables.entities.len() as u32);
        self.tables.entity_keywords.entry(entity.keyword.as_bytes().into()).or_insert(id);
        self.tables.entities.push(entity);
        Some(())
    }

    fn attribute(&mut self, fields: &mut Fields<'_>) -> Option<()> {
        let (id, name) = (AttributeId(self.tables.attributes.len() as u32), fields.word()?);
        self.tables.attributes.push(Attribute {
            name: name.into(),
            namesake: *self.namesakes.entry(name.to_ascii_lowercase()).or_insert(id),
            entity: fields.id()?,
            origin: fields.id()?,
            ty: fields.id()?,
            kind: match fields.word()? {
                "required" => AttributeKind::Explicit { optional: false },
                "optional" => AttributeKind::Explicit { optional: true },
                "derived" => AttributeKind::Derived(fields.id()?),
                "inverse" => AttributeKind::Inverse(fields.id()?, fields.id()?),
                "external" => AttributeKind::ExternalInverse,
                _ => return None,
            },
        });
        Some(())
    }

    fn ty(&mut self, fields: &mut Fields<'_>) -> Option<()> {
        let id = TypeId(self.tables.types.len() as u32);
        let (name, keyword) = (fields.text()?.into(), Box::<str>::from(fields.word()?));
        let (type_names, rules) = (self.type_names(fields)?, fields.ids()?);
        let form = fields.word()?;
        self.defined_on.push(if form == "defined" { Some(fields.id()?) } else { None });
        let kind = self.type_kind(id, form, fields)?;
        if !keyword.is_empty() {
            self.tables.type_keywords.entry(keyword.as_bytes().into()).or_insert(id);
        }
        let (chain, selects) = (Vec::new(), Vec::new());
        self.tables.types.push(Type { name, keyword, type_names, kind, chain, rules, selects, computed_bounds: false });
        Some(())
    }

    fn type_kind(&mut self, id: TypeId, form: &str, fields: &mut Fields<'_>) -> Option<TypeKind> {
        let mut aggregate = |kind| {
            let (low, high) = (fields.bound()?, fields.bound()?);
            let (unique, optional, member) = (fields.flag()?, fields.flag()?, fields.id()?);
            Some(TypeKind::Aggregate(AggregateType { kind, low, high, unique, optional, member }))
        };
        Some(match form {
            "array" => aggregate(AggregateKind::Array)?,
            "list" => aggregate(AggregateKind::List)?,
            "set" => aggregate(AggregateKind::Set)?,
            "bag" => aggregate(AggregateKind::Bag)?,
            "aggregate" => aggregate(AggregateKind::Any)?,
            "integer" => TypeKind::Integer,
            "real" => TypeKind::Real,
            "number" => TypeKind::Number,
            "boolean" => TypeKind::Boolean,
            "logical" => TypeKind::Logical,
            "string" => TypeKind::String(fields.width()?),
            "binary" => TypeKind::Binary(fields.width()?),
            "entity" => TypeKind::Entity(fields.id()?),
            "enumeration" => TypeKind::Enumeration(fields.ids()?.into()),
            "select" => {
                let (leaves, nested_with_rules, direct) = (fields.leaves()?, fields.ids()?, fields.leaves()?);
                TypeKind::Select(Arc::new(Select { id, leaves, nested_with_rules, direct }))
            }
            "generic-entity" => TypeKind::GenericEntity,
            // A defined type's kind is filled in once all types are read.
            "any" | "defined" => TypeKind::Any,
            _ => return None,
        })
    }

    fn rule(&mut self, fields: &mut Fields<'_>) -> Option<()> {
        self.tables.rules.push(Rule {
            name: fields.word()?.into(),
            express: fields.text()?.into(),
            description: fields.optional_text()?,
            defect: fields.optional_text()?,
            scope: match fields.word()? {
                "entity" => RuleScope::Entity,
                "type" => RuleScope::Type,
                "global" => RuleScope::Global,
                "unique" => RuleScope::Unique(fields.id()?, fields.ids()?),
                _ => return None,
            },
        });
        Some(())
    }

    /// Gives each type what it has from the types that it is defined on, and each select member its selects.
    fn link_types(&mut self) {
        let tables = &mut self.tables;
        let own_rules: Vec<_> = tables.types.iter_mut().map(|ty| std::mem::take(&mut ty.rules)).collect();
        for id in (0..tables.types.len() as u32).map(TypeId) {
            let mut chain: Vec<_> = std::iter::successors(Some(id), |ty| self.defined_on[ty.0 as usize]).collect();
            let kind = tables[chain[chain.len() - 1]].kind.clone();
            chain.retain(|&link| !tables[link].keyword.is_empty());
            if let TypeKind::Select(select) = &kind {
                for leaf in &select.leaves {
                    match *leaf {
                        Leaf::Entity(entity) => tables.entities[entity.0 as usize].selects.push(id),
                        Leaf::Type(ty) if tables.interface.foreign_types.contains(&ty) => {}
                        Leaf::Type(ty) => tables.types[ty.0 as usize].selects.push(id),
                    }
                }
                if select.id != id && select.leaves.iter().any(|leaf| matches!(leaf, Leaf::Type(_))) {
                    tables.select_keywords.push(id);
                }
            }
            let ty = &mut tables.types[id.0 as usize];
            ty.rules = chain.iter().flat_map(|link| &own_rules[link.0 as usize]).copied().collect();
            (ty.kind, ty.chain) = (kind, chain);
        }
        for index in 0..tables.types.len() {
            let aggregate = |ty: TypeId| {
                if let TypeKind::Aggregate(it) = tables[ty].kind { Some(it) } else { None }
            };
            let levels = std::iter::successors(aggregate(TypeId(index as u32)), |outer| aggregate(outer.member));
            // A type may be an aggregate of itself.
            let mut bounds = levels.take(NESTING_LIMIT).flat_map(|level| [level.low, level.high]);
            tables.types[index].computed_bounds = bounds.any(|bound| matches!(bound, Bound::Computed(_)));
        }
    }
}

fn interface(fields: &mut Fields<'_>) -> Option<Interface> {
    Some(Interface {
        incomplete: fields.ids()?.into_iter().collect(),
        foreign: fields.ids()?.into_iter().collect(),
        dependent: fields.ids()?.into_iter().collect(),
        foreign_types: fields.ids()?.into_iter().collect(),
        foreign_items: fields.ids()?.as_chunks().0.iter().map(|&[ty, item]| (TypeId(ty), ItemId(item))).collect(),
    })
}

fn subtype_expression<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<SubtypeExpr> {
    let combine = match words.next()? {
        "oneof" => SubtypeExpr::OneOf,
        "and" => SubtypeExpr::And,
        "andor" => SubtypeExpr::AndOr,
        entity => return Some(SubtypeExpr::Entity(EntityId(entity.parse().ok()?))),
    };
    let count: usize = words.next()?.parse().ok()?;
    Some(combine((0..count).map(|_| subtype_expression(words)).collect::<Option<_>>()?))
}
