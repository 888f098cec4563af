//! One description of each set, from the libraries of one release or of several.

use std::collections::{BTreeMap, BTreeSet};

use express_runtime::Schema;
use express_runtime::reflect::{self, Underlying};
use ifc_concepts::PropertyLibrary;
use ifc_concepts::support::{Class, Counterparts, PropertyTemplate, SetTemplate, has_unit};

/// What may have a set whose library names no entity.
const ANY_OWNER: [&str; 4] = ["IfcObjectDefinition", "IfcMaterialDefinition", "IfcMaterial", "IfcProfileDef"];

pub(crate) struct Sets<'a> {
    pub sets: Vec<Set<'a>>,
    /// The items of each enumeration, by its name in the library.
    pub enumerations: BTreeMap<String, Vec<&'a str>>,
}

pub(crate) struct Set<'a> {
    /// As the newest release has it.
    pub template: &'a SetTemplate,
    /// No one is a subtype of another.
    pub owners: Vec<&'a str>,
    pub properties: Vec<Property<'a>>,
}

pub(crate) struct Property<'a> {
    pub template: &'a PropertyTemplate,
    pub shape: Shape<'a>,
    /// The releases that have it, newest first. None stands for all.
    pub editions: Vec<(Option<&'a Schema>, &'a PropertyTemplate)>,
}

/// A property's Rust type.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape<'a> {
    Single(Scalar),
    List(Scalar),
    Bounded(Scalar),
    Table(Scalar, Scalar),
    Reference(&'a str),
    Complex,
    /// The library has a gap, or the releases disagree.
    Any,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Scalar {
    Text,
    Boolean,
    Logical,
    Integer,
    Real,
    Measure,
    Enumeration(String),
    /// The library has a gap.
    Unknown,
    Any,
}

impl<'a> Sets<'a> {
    pub fn new(libraries: &'a [PropertyLibrary]) -> Self {
        let counterparts: Vec<_> = libraries.iter().map(|it| Counterparts::new(it.schema())).collect();
        let mut by_name: BTreeMap<&str, Vec<_>> = BTreeMap::new();
        for (library, counterparts) in libraries.iter().zip(&counterparts).rev() {
            library.sets().for_each(|set| by_name.entry(&set.name).or_default().push((library, counterparts, set)));
        }
        let mut merged = Self { sets: Vec::new(), enumerations: BTreeMap::new() };
        for editions in by_name.into_values() {
            let mut owners = BTreeSet::new();
            let mut properties: Vec<Vec<(&Schema, &PropertyTemplate)>> = Vec::new();
            for &(library, counterparts, set) in &editions {
                let (schema, entities) = (library.schema(), library.owners(set, counterparts));
                owners.extend(entities.into_iter().flatten().map(|it| reflect::entity_name(schema, it)));
                for property in &set.properties {
                    match properties.iter_mut().find(|it| it[0].1.name == property.name) {
                        Some(known) => known.push((schema, property)),
                        None => properties.push(vec![(schema, property)]),
                    }
                }
            }
            if owners.is_empty() {
                owners.extend(ANY_OWNER);
            }
            let template = editions[0].2;
            let properties = properties.iter().map(|it| merged.property(template, it, libraries.len())).collect();
            merged.sets.push(Set { template, owners: roots(&owners, libraries), properties });
        }
        merged
    }

    fn property(
        &mut self,
        set: &SetTemplate,
        editions: &[(&'a Schema, &'a PropertyTemplate)],
        releases: usize,
    ) -> Property<'a> {
        let template = editions[0].1;
        let shapes = editions.iter().map(|&(schema, it)| Shape::of(schema, set, it));
        let shape = shapes.reduce(Shape::widened).unwrap_or(Shape::Any);
        if let Shape::List(Scalar::Enumeration(name)) = &shape {
            let items = self.enumerations.entry(name.clone()).or_default();
            for item in editions.iter().flat_map(|(_, it)| &it.items) {
                if !items.iter().any(|known| known.eq_ignore_ascii_case(item)) {
                    items.push(item);
                }
            }
        }
        let is_alike = |(_, it): &(_, &PropertyTemplate)| {
            (it.class, &it.types, &it.items) == (template.class, &template.types, &template.items)
        };
        let editions = match editions.len() >= releases && editions.iter().all(is_alike) {
            true => vec![(None, template)],
            false => editions.iter().map(|&(schema, it)| (Some(schema), it)).collect(),
        };
        Property { template, shape, editions }
    }
}

/// The entities that exist and are no subtype of another. As in the bindings, the newest release that has one decides.
fn roots<'a>(entities: &BTreeSet<&'a str>, libraries: &[PropertyLibrary]) -> Vec<&'a str> {
    let newest =
        |name: &str| libraries.iter().rev().find_map(|it| Some((it.schema(), reflect::entity(it.schema(), name)?)));
    let supertype = |name: &&str| {
        let (schema, entity) = newest(name)?;
        reflect::lineage(schema, entity).iter().nth_back(1).map(|&it| reflect::entity_name(schema, it))
    };
    let is_root = |name: &&str| !std::iter::successors(supertype(name), supertype).any(|it| entities.contains(it));
    entities.iter().copied().filter(|name| newest(name).is_some()).filter(is_root).collect()
}

impl<'a> Shape<'a> {
    fn of(schema: &Schema, set: &SetTemplate, property: &'a PropertyTemplate) -> Self {
        let [first, second] = property.types.each_ref().map(|it| Scalar::of(schema, it.as_deref()));
        match property.class {
            None => Self::Any,
            Some(Class::Enumerated)
                if !property.items.is_empty() && matches!(first, Scalar::Text | Scalar::Unknown) =>
            {
                let name = Some(property.enumeration.clone()).filter(|it| !it.is_empty());
                Self::List(Scalar::Enumeration(name.unwrap_or_else(|| format!("{} {}", set.name, property.name))))
            }
            Some(Class::Enumerated | Class::List) => Self::List(first),
            Some(Class::Bounded) => Self::Bounded(first),
            Some(Class::Table) => Self::Table(first, second),
            Some(Class::Reference) => property.types[0].as_deref().map_or(Self::Any, Self::Reference),
            Some(Class::Complex | Class::ComplexQuantity) => Self::Complex,
            Some(_) => Self::Single(first),
        }
    }

    /// A type that holds the values of a newer and an older release.
    fn widened(self, older: Self) -> Self {
        match (self, older) {
            (newer, older) if newer == older => newer,
            (Self::Single(a), Self::Single(b)) => Self::Single(a.widened(b)),
            (Self::List(a) | Self::Single(a), Self::List(b) | Self::Single(b)) => Self::List(a.widened(b)),
            (Self::Bounded(a) | Self::Single(a), Self::Bounded(b) | Self::Single(b)) => Self::Bounded(a.widened(b)),
            (Self::Table(a, b), Self::Table(c, d)) => Self::Table(a.widened(c), b.widened(d)),
            (Self::Reference("IfcMaterialDefinition"), Self::Reference("IfcMaterial")) => {
                Self::Reference("IfcMaterialDefinition")
            }
            _ => Self::Any,
        }
    }
}

impl Scalar {
    fn of(schema: &Schema, type_name: Option<&str>) -> Self {
        let Some(name) = type_name else { return Self::Unknown };
        match reflect::underlying(schema, name) {
            Some(Underlying::Integer | Underlying::Real) if has_unit(name) => Self::Measure,
            Some(Underlying::Integer) => Self::Integer,
            Some(Underlying::Real) => Self::Real,
            Some(Underlying::Boolean) => Self::Boolean,
            Some(Underlying::Logical) => Self::Logical,
            Some(Underlying::String) => Self::Text,
            Some(Underlying::Other) | None => Self::Any,
        }
    }

    fn widened(self, older: Self) -> Self {
        use Scalar::*;
        match (self, older) {
            (newer, older) if newer == older => newer,
            (known, Unknown) | (Unknown, known) | (known @ Enumeration(_), Enumeration(_)) => known,
            (Text | Enumeration(_), Text | Enumeration(_)) => Text,
            (Boolean | Logical, Boolean | Logical) => Logical,
            (Integer | Real, Integer | Real) => Real,
            (Integer | Real | Measure, Integer | Real | Measure) => Measure,
            _ => Any,
        }
    }
}
