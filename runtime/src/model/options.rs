//! How a model is read.

use std::fmt;
use std::panic::{AssertUnwindSafe, RefUnwindSafe};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::part21::{Charset, Conventions};
use crate::text::excerpt;
use crate::{Error, ErrorKind, Result};

/// How a model is read.
#[derive(Clone, Debug, Default)]
pub struct OpenOptions {
    pub(crate) any_schema: bool,
    pub(super) threads: Option<usize>,
    encoding: Option<&'static Encoding>,
    pub(super) conventions: Conventions,
    pub(crate) relatives: Option<Relatives>,
}

/// Gives the names of the other schemas that have an entity.
#[derive(Clone)]
pub(crate) struct Relatives(pub Arc<SchemasWith>);

type SchemasWith = dyn Fn(&str) -> Vec<String> + Send + Sync + RefUnwindSafe;

impl Relatives {
    pub fn new(with_entity: impl Fn(&str) -> Vec<String> + Send + Sync + 'static) -> Self {
        let with_entity = AssertUnwindSafe(with_entity);
        Self(Arc::new(move |entity| (*with_entity)(entity)))
    }
}

impl fmt::Debug for Relatives {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl OpenOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the file, with a warning, even if its header names an unrelated schema. By default that is an error.
    #[must_use]
    pub fn any_schema(mut self, any_schema: bool) -> Self {
        self.any_schema = any_schema;
        self
    }

    /// The threads for reading and validating. The default is `EXPRESS_THREADS`, or else one for each core.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads.max(1));
        self
    }

    /// Makes a finding of all that ISO 10303-21 forbids, and an error, however clear its meaning.
    /// The values that are read stay the same.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Self {
        self.conventions.strict = strict;
        self
    }

    /// Reads and checks the model without the quick ways for usual records and values, for tests to compare with.
    #[doc(hidden)]
    #[must_use]
    pub fn without_shortcuts(mut self) -> Self {
        self.conventions.without_shortcuts = true;
        self
    }

    /// The encoding of raw bytes in strings, by its WHATWG label, such as `gbk`, `shift_jis` or `windows-1251`.
    /// By default it is detected, with a warning unless it is UTF-8. A file that is all UTF-16 is read as that.
    pub fn encoding(mut self, label: &str) -> Result<Self> {
        let unknown = || {
            let advice = "give a WHATWG label, such as utf-8, windows-1252, gbk, big5, shift_jis or euc-kr";
            Error::new(ErrorKind::NotFound, format!("there is no encoding `{}`; {advice}", excerpt(label)))
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(unknown)?;
        // No string can be UTF-16 by itself, and a whole file shows it.
        self.encoding = Some(encoding).filter(|&it| it != UTF_16LE && it != UTF_16BE);
        Ok(self)
    }

    /// Takes the short names of entities, types and items, from the text of a table with lines of `long_name, SHORT`.
    /// Further calls add to it. New records are written with long names.
    pub fn short_names(mut self, table: impl AsRef<[u8]>) -> Result<Self> {
        let failed =
            |error: Error| Error::new(error.kind(), format!("the table of short names cannot be used: {error}"));
        self.conventions.short_names.extend(table.as_ref()).map_err(failed)?;
        Ok(self)
    }

    /// Lets the finding of an unknown entity say which other schemas have it.
    #[doc(hidden)]
    #[must_use]
    pub fn relatives(mut self, with_entity: impl Fn(&str) -> Vec<String> + Send + Sync + 'static) -> Self {
        self.relatives = Some(Relatives::new(with_entity));
        self
    }

    pub(super) fn charset(&self) -> Option<Charset> {
        self.encoding.map(Charset::chosen)
    }
}
