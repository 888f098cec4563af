//! Rule packs in generated code.

use std::sync::OnceLock;

use super::Native;
use crate::{Error, ErrorKind, Pack, Result, Schema};

/// A pack as it was compiled beside one schema.
pub struct Embedded {
    /// The name of that schema.
    schema: &'static str,
    tables: &'static str,
    native: &'static Native,
    linked: OnceLock<Pack>,
}

impl Embedded {
    /// The compiler's tables, with native code for their expressions.
    pub const fn new(schema: &'static str, tables: &'static str, native: &'static Native) -> Self {
        Self { schema, tables, native, linked: OnceLock::new() }
    }

    /// The one of `all` that is for this schema.
    pub fn choose(all: &[Self], schema: &Schema) -> Result<Pack> {
        let named = || all.iter().filter(|it| it.schema == schema.name());
        named().find_map(|it| it.link(schema)).ok_or_else(|| {
            let known = match named().next() {
                Some(_) => format!("another version of {}", schema.name()),
                None => all.iter().map(|it| it.schema).collect::<Vec<_>>().join(", "),
            };
            let message = format!("the rule pack was compiled for {known}, and the schema is {}", schema.name());
            Error::new(ErrorKind::Schema, message)
        })
    }

    fn link(&self, schema: &Schema) -> Option<Pack> {
        if let Some(known) = self.linked.get().filter(|it| it.misfit(schema).is_none()) {
            return Some(known.clone());
        }
        let pack = Pack::read(schema, self.tables.into(), Some(Box::new(self.native)))?;
        _ = self.linked.set(pack.clone());
        Some(pack)
    }
}
