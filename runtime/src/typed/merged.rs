//! The schemas of a module that serves several.

use std::sync::OnceLock;

use crate::model::Relatives;
use crate::schema::{Move, Tables};
use crate::text::excerpt;
use crate::{Error, ErrorKind, Header, Result, Schema};

/// The declarations that a module's types were generated from, and the schemas that it reads, the newest last.
pub struct Merged(pub Edition, pub &'static [Edition]);

/// A schema that is decoded when it is first needed.
pub struct Edition {
    name: &'static str,
    tables: &'static str,
    moves: &'static [Move],
    schema: OnceLock<Schema>,
}

impl Edition {
    /// A schema from its name, its tables, and the attributes that it declares elsewhere than the module does.
    pub const fn new(name: &'static str, tables: &'static str, moves: &'static [Move]) -> Self {
        Self { name, tables, moves, schema: OnceLock::new() }
    }

    /// The schema, whose rules the general evaluator runs.
    pub fn schema(&self) -> &Schema {
        self.schema.get_or_init(|| Schema::interpreted(self.tables))
    }
}

impl Merged {
    /// The newest schema.
    pub fn newest(&self) -> &Schema {
        self.1[self.1.len() - 1].schema()
    }

    pub(super) fn moves(&self, tables: &Tables) -> Option<&'static [Move]> {
        let is_it = |edition: &&Edition| edition.schema.get().is_some_and(|it| std::ptr::eq(&*it.0, tables));
        self.1.iter().find(is_it).map(|edition| edition.moves)
    }

    /// The schema with one of these names, or else the newest of which one of them is a variant.
    pub(super) fn named(&self, names: &[String]) -> Option<&'static Schema> {
        let newest = |agree: fn(&str, &str) -> bool| {
            names.iter().find_map(|name| self.1.iter().rfind(|edition| agree(edition.name, name)))
        };
        // The header of an XML file gives its namespace.
        #[cfg(feature = "xml")]
        if let [namespace] = names
            && namespace.contains([':', '/'])
        {
            return self.1.iter().rev().map(Edition::schema).find(|it| crate::xml::Layout::of(&it.0).owns(namespace));
        }
        newest(str::eq_ignore_ascii_case).or_else(|| newest(Schema::are_variants)).map(Edition::schema)
    }

    /// The schema to read a file with. One that names none, or with `any_schema` another, gets the newest.
    pub(super) fn for_header(&'static self, header: &Header, any_schema: bool) -> Result<&'static Schema> {
        let names: Vec<_> = header.schema_names().filter(|name| !name.is_empty()).collect();
        self.named(&names).or_else(|| (names.is_empty() || any_schema).then(|| self.newest())).ok_or_else(|| {
            let (named, own) = (excerpt(&names.join(", ")), self.names());
            Error::new(ErrorKind::Schema, format!("the file is written for {named}, and these bindings are for {own}"))
        })
    }

    /// Which of its schemas have an entity, for the finding of a record whose own schema lacks it.
    pub(super) fn relatives(&'static self) -> Relatives {
        Relatives::new(|entity| {
            // Most unknown entities are in none, and then no schema need be decoded.
            let is_in_any = self.0.schema().0.entity_named(entity).is_some();
            let editions = self.1.iter().filter(|it| is_in_any && it.schema().0.entity_named(entity).is_some());
            editions.map(|edition| edition.name.to_owned()).collect()
        })
    }

    pub(super) fn names(&self) -> String {
        self.1.iter().map(|edition| edition.name).collect::<Vec<_>>().join(", ")
    }
}
