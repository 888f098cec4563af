//! The catalogue: every published schema, property library and model view that can be fetched.

use std::fmt;

use crate::Release;
use crate::entries::{Content, ENTRIES, Entry};

/// A published schema, property library or model view.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Published(usize);

impl Published {
    /// The whole catalogue. The editions of a protocol come oldest first.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..ENTRIES.len()).map(Self)
    }

    /// The one that `expressc fetch` knows by this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|it| it.name().eq_ignore_ascii_case(name))
    }

    /// The one that a compiled schema is, given its name and how many entities it declares.
    /// The count matters only where editions share a name.
    pub fn of_schema(name: &str, entities: usize) -> Option<Self> {
        Self::all().find(|it| match it.entry().content {
            Content::Schema(schema) => schema.eq_ignore_ascii_case(name),
            Content::Edition { schema, entities: count } => schema.eq_ignore_ascii_case(name) && count == entities,
            Content::Other => false,
        })
    }

    /// Its name as an argument: `ap214e3`.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// What people call it: `AP214 edition 3`.
    pub fn title(self) -> &'static str {
        self.entry().title
    }

    /// The name that its file is looked for and saved under.
    pub fn file_name(self) -> &'static str {
        self.entry().file_name
    }

    /// The name that its SCHEMA declares, in upper case; none if it is no schema.
    pub fn schema_name(self) -> Option<&'static str> {
        match self.entry().content {
            Content::Schema(schema) | Content::Edition { schema, .. } => Some(schema),
            Content::Other => None,
        }
    }

    pub(crate) fn entry(self) -> &'static Entry {
        &ENTRIES[self.0]
    }

    /// For names that this crate itself spells.
    pub(crate) fn listed(name: &str) -> Self {
        Self::named(name).expect("a name of the catalogue")
    }
}

impl fmt::Display for Published {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Published {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Published").field(&self.name()).finish()
    }
}

impl Release {
    /// Its schema in the catalogue.
    pub fn published(self) -> Published {
        Published::listed(self.name())
    }

    /// Its official library of property and quantity sets.
    pub fn property_sets(self) -> Published {
        Published::listed(&format!("{self}-psets"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_releases_are_in_the_catalogue() {
        for &release in Release::ALL {
            let schema = release.published();
            assert_eq!((schema.file_name(), schema.schema_name()), (release.file_name(), Some(release.schema_name())));
            assert!(release.property_sets().file_name().starts_with("Pset_IFC"));
        }
    }

    #[test]
    fn editions_of_one_name_differ_in_their_entities() {
        let found = |name, entities| Published::of_schema(name, entities).map(Published::name);
        assert_eq!(found("automotive_design", 891), Some("ap214e1"));
        assert_eq!(found("automotive_design", 915), Some("ap214e3"));
        assert_eq!(found("automotive_design", 12), None);
        assert_eq!(found("Pdm_schema", 12), Some("pdm"));
    }
}
