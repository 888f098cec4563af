//! Model views (mvdXML), compiled once for a schema and checked against its models.

mod check;
mod compare;
mod compile;
mod document;
mod judge;
mod listing;
mod query;
mod syntax;
mod template;
mod walk;

use std::collections::HashMap;
use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use express_runtime::{Report, Schema, UntypedModel, ValidateOptions, reflect};

use self::check::{Checker, concept_name};
use self::compile::{Exchange, Root};
pub use self::document::ViewError;
use self::document::{Document, SIZE_LIMIT};

/// The model views of one mvdXML file, compiled for one schema.
pub struct View {
    file: String,
    schema: Schema,
    roots: Vec<Root>,
    exchanges: Vec<Exchange>,
    /// The positions of the only exchanges to check.
    chosen: Option<Vec<usize>>,
    warnings: Vec<ViewError>,
    /// Notes, by the names of concepts.
    defects: HashMap<String, Arc<str>>,
}

impl View {
    /// Reads a file, for the models of `schema`.
    pub fn open(path: impl AsRef<Path>, schema: &Schema) -> Result<Self, ViewError> {
        let (name, mut bytes) = (path.as_ref().display().to_string(), Vec::new());
        let read = std::fs::File::open(path).and_then(|file| file.take(SIZE_LIMIT + 1).read_to_end(&mut bytes));
        read.map_err(|error| ViewError::new(&name, format!("cannot read it: {error}")))?;
        Self::from_bytes(&name, &bytes, schema)
    }

    /// Reads a file's bytes. `name` stands for it in messages.
    pub fn from_bytes(name: &str, bytes: &[u8], schema: &Schema) -> Result<Self, ViewError> {
        if bytes.len() as u64 > SIZE_LIMIT {
            return Err(ViewError::new(name, format!("it is over {} MiB", SIZE_LIMIT >> 20)));
        }
        let text = document::decode(name, bytes)?;
        let document = Document::parse(name, &text)?;
        let (roots, exchanges) = compile::compile(&document, schema)?;
        let warnings = document.warnings();
        Ok(Self {
            file: name.to_owned(),
            schema: schema.clone(),
            roots,
            exchanges,
            chosen: None,
            warnings,
            defects: HashMap::new(),
        })
    }

    /// Checks only the exchange requirement of this name, code or uuid, in any letter case.
    pub fn requirement(self, name: &str) -> Result<Self, ViewError> {
        let is_named =
            |it: &Exchange| it.other_names.iter().chain([&it.name]).any(|it| it.eq_ignore_ascii_case(name.trim()));
        let chosen: Vec<_> = (0..self.exchanges.len()).filter(|&at| is_named(&self.exchanges[at])).collect();
        if chosen.is_empty() {
            let names: Vec<_> = self.exchanges.iter().map(|it| format!("`{}`", it.name)).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(ViewError::new(
                &self.file,
                format!("no exchange requirement is named `{name}`; it has {known}"),
            ));
        }
        Ok(Self { chosen: Some(chosen), ..self })
    }

    /// Says in the findings of the concept `View.Root.Concept`, if there is one, that it is known to be wrong, and why.
    #[must_use]
    pub fn known_defect(mut self, concept: impl Into<String>, note: &str) -> Self {
        self.defects.insert(concept.into(), note.into());
        self
    }

    /// The names that the schema lacks and the rules that cannot be read, in the order of the file.
    pub fn warnings(&self) -> &[ViewError] {
        &self.warnings
    }

    /// The name that each concept has in findings: `View.Root.Concept`.
    pub fn concepts(&self) -> impl Iterator<Item = String> {
        self.roots.iter().flat_map(|root| root.concepts.iter().map(move |concept| concept_name(root, concept)))
    }

    /// Checks a model, and adds the findings to `report`. The options waive and skip concepts by their names.
    /// A model of another schema than the view was read for is an error.
    pub fn check(
        &self,
        model: &UntypedModel,
        options: &ValidateOptions<'_>,
        report: &mut Report,
    ) -> Result<(), ViewError> {
        if !reflect::is_same(&self.schema, model.schema()) {
            return Err(ViewError::new(&self.file, "it was read for another schema; read it with `model.schema()`"));
        }
        let Checker { findings, evaluations, .. } = Checker::run(self, model, options);
        report.merge(findings, evaluations, options);
        Ok(())
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").field("file", &self.file).field("schema", &self.schema.name()).finish()
    }
}
