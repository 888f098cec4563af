//! A schema's mapping to XML, as the compiler gave it in the tables.

pub(crate) use express_tables::declarations::XmlForm as Form;
use rustc_hash::FxHashMap;

use crate::schema::{AggregateKind, AggregateType, AttributeId, EntityId, Leaf, Tables, TypeId, TypeKind};

/// The element of a complex instance.
pub(crate) const COMPLEX: &str = "complexEntity";
/// The element of an instance that is given as Part 21 text.
pub(crate) const UNTYPED: &str = "Entity";
/// In the `path` of an inverse's member, this and a number give the owner's place in the attribute that refers.
pub(crate) const RANK: &str = "member-";
/// A type may be an aggregate of itself.
const MOST_LEVELS: usize = 32;

pub(crate) struct Layout<'s> {
    pub tables: &'s Tables,
    pub namespace: &'s str,
    pub root: &'s str,
    pub prefix: &'s str,
    pub read_only: bool,
}

/// The name in XML, where it differs from the declared one.
fn renamed<Id: Ord + Copy>(names: &[(Id, String)], id: Id) -> Option<&str> {
    names.binary_search_by_key(&id, |it| it.0).ok().map(|at| &*names[at].1)
}

impl<'s> Layout<'s> {
    pub fn of(tables: &'s Tables) -> Self {
        let xml = &tables.xml;
        Self { tables, namespace: &xml.namespace, root: &xml.root, prefix: &xml.prefix, read_only: xml.read_only }
    }

    /// Whether a document in this namespace is for the schema.
    pub fn owns(&self, namespace: &str) -> bool {
        // The ending lets a mark tell where the namespace ends.
        let upper = format!("{}//", namespace.to_ascii_uppercase());
        let stem = |name: &str| name.split('_').next().map(str::to_ascii_uppercase);
        namespace.eq_ignore_ascii_case(self.namespace)
            || self.tables.xml.marks.iter().any(|mark| upper.contains(mark))
            // Without a configuration, all that there is to go by is the schema's name.
            || self.tables.xml.marks.is_empty() && upper.split(['/', ':']).any(|part| stem(part) == stem(&self.tables.name))
    }

    pub fn form(&self, attribute: AttributeId) -> Form {
        self.tables.xml.forms.get(attribute.0 as usize).copied().unwrap_or(Form::Omitted)
    }

    /// Whether the wrapper of a named aggregate holds text, and not elements.
    pub fn is_text(&self, ty: TypeId) -> bool {
        self.tables.xml.is_text.get(ty.0 as usize) == Some(&true)
    }

    pub fn entity_name(&self, id: EntityId) -> &'s str {
        renamed(&self.tables.xml.entity_names, id).unwrap_or(&self.tables[id].name)
    }

    pub fn attribute_name(&self, id: AttributeId) -> &'s str {
        renamed(&self.tables.xml.attribute_names, id).unwrap_or(&self.tables[id].name)
    }

    /// What the wrappers of a type's values are named after.
    pub fn type_name(&self, id: TypeId) -> &'s str {
        let ty = &self.tables[id];
        match ty.kind {
            _ if !ty.keyword.is_empty() => renamed(&self.tables.xml.type_names, id).unwrap_or(&ty.name),
            TypeKind::Integer => "long",
            TypeKind::Real | TypeKind::Number => "double",
            TypeKind::Boolean => "boolean",
            TypeKind::Logical => "logical",
            TypeKind::Binary(_) => "hexBinary",
            _ => "string",
        }
    }

    /// The entity or the type that each element's name stands for, as written and in lower case.
    pub fn declarations(&self) -> FxHashMap<String, Leaf> {
        let entities = (0..self.tables.entities.len() as u32).map(EntityId);
        let mut names: Vec<_> = entities.map(|id| (self.entity_name(id).to_owned(), Leaf::Entity(id))).collect();
        for id in (0..self.tables.types.len() as u32).map(TypeId).filter(|&id| !self.tables[id].keyword.is_empty()) {
            let name = self.type_name(id);
            names.extend([name.to_owned(), format!("{name}-wrapper")].map(|name| (name, Leaf::Type(id))));
        }
        let lower: Vec<_> = names.iter().map(|(name, leaf)| (name.to_ascii_lowercase(), *leaf)).collect();
        lower.into_iter().chain(names).collect()
    }
}

/// A type's aggregates from the outside in. XML flattens those that have no name, and in text the named ones too.
pub(crate) fn levels(tables: &Tables, ty: TypeId, named_too: bool) -> impl Iterator<Item = &AggregateType> + Clone {
    let aggregate = |ty: TypeId| if let TypeKind::Aggregate(it) = &tables[ty].kind { Some(it) } else { None };
    let inner = move |outer: &&AggregateType| {
        aggregate(outer.member).filter(|_| named_too || tables[outer.member].keyword.is_empty())
    };
    std::iter::successors(aggregate(ty), inner).take(MOST_LEVELS)
}

/// The least and the most members of an aggregate, as far as constants tell.
pub(crate) fn sizes(aggregate: &AggregateType) -> (i64, Option<i64>) {
    match (aggregate.kind, aggregate.low.constant(), aggregate.high.constant()) {
        (AggregateKind::Array, Some(low), Some(high)) => {
            let size = high.saturating_sub(low).saturating_add(1);
            (size, Some(size))
        }
        (AggregateKind::Array, ..) => (0, None),
        (_, low, high) => (low.unwrap_or(0), high),
    }
}
