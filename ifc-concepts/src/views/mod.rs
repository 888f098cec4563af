//! Model views (mvdXML), compiled once for a schema and checked against its models.

// Each module uses only those before it: vocabulary, units, syntax, compare, query, scope, resolve, template, compile,
// walk, judge, listing, check.

mod check;
mod compare;
mod compile;
mod judge;
mod listing;
mod query;
mod resolve;
mod scope;
mod syntax;
mod template;
mod units;
mod vocabulary;
mod walk;

use std::fmt;
use std::path::Path;

use express_runtime::{Report, Schema, UntypedModel, ValidateOptions, reflect};

use self::check::{Checker, concept_name};
use self::compile::{Compiled, Exchange};
use crate::document::{DocumentError, XmlFile};

/// An error or a warning about a view.
pub type ViewError = DocumentError;

/// The model views of one mvdXML file, compiled for one schema.
pub struct View {
    file: String,
    schema: Schema,
    compiled: Compiled,
    warnings: Vec<ViewError>,
}

impl View {
    /// Reads a file, for the models of `schema`.
    pub fn open(path: impl AsRef<Path>, schema: &Schema) -> Result<Self, ViewError> {
        Self::new(XmlFile::open(path.as_ref())?, schema)
    }

    /// Reads a file's bytes. `name` stands for it in messages.
    pub fn from_bytes(name: &str, bytes: &[u8], schema: &Schema) -> Result<Self, ViewError> {
        Self::new(XmlFile::decode(name, bytes)?, schema)
    }

    fn new(mut file: XmlFile, schema: &Schema) -> Result<Self, ViewError> {
        let (compiled, warnings) = file.read(|document| compile::compile(document, schema))?;
        Ok(Self { file: file.name, schema: schema.clone(), compiled, warnings })
    }

    /// Checks only the exchange requirement of this name, code or uuid, in any letter case.
    pub fn requirement(mut self, name: &str) -> Result<Self, ViewError> {
        let is_named =
            |it: &Exchange| it.other_names.iter().chain([&it.name]).any(|it| it.eq_ignore_ascii_case(name.trim()));
        let chosen: Vec<_> =
            (0..self.compiled.exchanges.len()).filter(|&at| is_named(&self.compiled.exchanges[at])).collect();
        if chosen.is_empty() {
            let names: Vec<_> = self.compiled.exchanges.iter().map(|it| format!("`{}`", it.name)).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            return Err(ViewError::new(
                &self.file,
                format!("no exchange requirement is named `{name}`; it has {known}"),
            ));
        }
        self.compiled.chosen = Some(chosen);
        Ok(self)
    }

    /// Says in the findings of the concept `View.Root.Concept`, if there is one, that it is known to be wrong, and why.
    #[must_use]
    pub fn known_defect(mut self, concept: impl Into<String>, note: &str) -> Self {
        self.compiled.defects.insert(concept.into(), note.into());
        self
    }

    /// The names that the schema lacks and whatever else is not understood, in the order of the file.
    pub fn warnings(&self) -> &[ViewError] {
        &self.warnings
    }

    /// The name that each concept has in findings: `View.Root.Concept`.
    pub fn concepts(&self) -> impl Iterator<Item = String> {
        self.compiled.roots.iter().flat_map(|root| root.concepts.iter().map(move |concept| concept_name(root, concept)))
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
        let Checker { findings, evaluations, .. } = Checker::run(&self.compiled, model, options);
        report.merge(findings, evaluations, options);
        Ok(())
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").field("file", &self.file).field("schema", &self.schema.name()).finish()
    }
}
