//! Libraries of property set templates: the official ones, and a company's own.

mod check;
mod errata;
mod hints;
mod owners;
mod read;

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::path::Path;

use express_runtime::reflect::EntityId;
use express_runtime::{Result, Schema, Source};

pub use self::owners::Counterparts;
use crate::properties::Class;

/// The definitions of property sets and quantity sets, for the models of one schema.
///
/// A library is an IFC file of `IfcPropertySetTemplate`s, of any release.
#[derive(Clone)]
pub struct PropertyLibrary {
    schema: Schema,
    sets: BTreeMap<String, SetTemplate>,
    /// The beginnings of names that only defined sets may have.
    reserved: Vec<&'static str>,
    /// Such names that are known to be official, though the library lacks them.
    tolerated: Vec<&'static str>,
}

/// The definition of a set.
#[derive(Clone, Debug)]
pub struct SetTemplate {
    /// Its name.
    pub name: String,
    /// What it is for.
    pub description: String,
    /// Its properties.
    pub properties: Vec<PropertyTemplate>,
    holders: Holders,
    /// Whether it is for quantities or for properties, if it says.
    is_for_quantities: Option<bool>,
    /// Empty where the library has a gap.
    applicable: Vec<Applicable>,
}

/// The definition of a property.
#[derive(Clone, Debug)]
pub struct PropertyTemplate {
    /// Its name.
    pub name: String,
    /// What it means.
    pub description: String,
    /// None where the library has a gap.
    pub class: Option<Class>,
    /// The type or entity of its values, and of a table's second column, as the schema spells it.
    /// None where the library names none that the schema has.
    pub types: [Option<String>; 2],
    /// The name of its enumeration.
    pub enumeration: String,
    /// The values that its enumeration lists.
    pub items: Vec<String>,
    /// Space-separated values that the standard has beside those. They are no variants of its typed enumeration.
    further_items: &'static str,
    parts: Vec<PropertyTemplate>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Holders {
    Any,
    Occurrences,
    Types,
    /// Types, and the occurrences that override them.
    TypesAndOverrides,
    /// Occurrences, and their performance histories.
    Histories,
}

#[derive(Clone, Debug)]
struct Applicable {
    entity: EntityId,
    predefined_type: Option<String>,
    /// Written `IfcBoiler[PerformanceHistory]`: the set is for the histories of such objects.
    is_for_histories: bool,
}

impl PropertyTemplate {
    /// Every value that a model may have for it, if it has an enumeration.
    pub(crate) fn all_items(&self) -> impl Iterator<Item = &str> {
        self.items.iter().map(String::as_str).chain(self.further_items.split_whitespace())
    }
}

impl PropertyLibrary {
    /// A library with no sets.
    pub fn new(schema: &Schema) -> Self {
        Self { schema: schema.clone(), sets: BTreeMap::new(), reserved: Vec::new(), tolerated: Vec::new() }
    }

    /// Adds the release's own library. From then on, a set whose name starts with `Pset_` or `Qto_` must be defined.
    pub fn with_official(self, path: impl AsRef<Path>) -> Result<Self> {
        let mut library = self.with_file(path)?;
        // IFC2X3 defines no quantity sets, so there is nothing to hold their names against.
        let is_used = |prefix: &&str| library.sets.keys().any(|name| name.starts_with(prefix));
        library.reserved = ["Pset_", "Qto_"].into_iter().filter(is_used).collect();
        errata::mend(&mut library);
        Ok(library)
    }

    /// Adds the definitions of a file. A set that is defined already gains its properties, and takes its entities.
    pub fn with_file(self, path: impl AsRef<Path>) -> Result<Self> {
        self.with_source(Source::open(path)?)
    }

    /// The same, from memory.
    pub fn with_source(mut self, source: Source) -> Result<Self> {
        for mut set in read::sets(&self.schema, source)? {
            if let Some(mut old) = self.sets.remove(&set.name) {
                let names: HashSet<_> = set.properties.iter().map(|it| &it.name).collect();
                old.properties.retain(|it| !names.contains(&it.name));
                set.properties.splice(..0, old.properties);
                if set.applicable.is_empty() {
                    (set.applicable, set.holders) = (old.applicable, old.holders);
                }
            }
            self.sets.insert(set.name.clone(), set);
        }
        Ok(self)
    }

    /// The schema that it is for.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    #[cfg(feature = "ids")]
    pub(crate) fn set(&self, name: &str) -> Option<&SetTemplate> {
        self.sets.get(name)
    }

    /// Whether a set of this name must be defined.
    pub(crate) fn reserves(&self, name: &str) -> bool {
        self.reserved.iter().any(|prefix| name.starts_with(prefix)) && !self.tolerated.contains(&name)
    }

    /// The sets, by name.
    #[doc(hidden)]
    pub fn sets(&self) -> impl Iterator<Item = &SetTemplate> {
        self.sets.values()
    }
}

impl fmt::Debug for PropertyLibrary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PropertyLibrary").field("schema", &self.schema.name()).field("sets", &self.sets.len()).finish()
    }
}
