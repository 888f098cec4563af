//! Information Delivery Specifications (IDS 1.0): what a client asks of a model.

// Each module uses only those before it: xsd_pattern, scalar, constraint, entities, sets, subject, facets, specification,
// values, read, check, audit.

mod audit;
mod check;
mod constraint;
mod entities;
mod facets;
mod read;
mod scalar;
mod sets;
mod specification;
mod subject;
mod values;
mod xsd_pattern;

use std::fmt;
use std::path::Path;

use express_runtime::{Report, Schema, Severity, UntypedModel, ValidateOptions};

use self::specification::Specification;
use crate::PropertyLibrary;
use crate::document::{DocumentError, XmlFile};

/// The specifications of one IDS file. They serve the models of any release.
///
/// ```no_run
/// # fn run(model: &express_runtime::UntypedModel) -> Result<(), ifc_concepts::DocumentError> {
/// let ids = ifc_concepts::Ids::open("handover.ids")?;
/// let mut report = model.validate();
/// ids.check(model, &express_runtime::ValidateOptions::new(), &mut report);
/// report.tallies().iter().for_each(|tally| println!("{tally}"));
/// # Ok(())
/// # }
/// ```
pub struct Ids {
    file: XmlFile,
    specifications: Vec<Specification>,
    warnings: Vec<DocumentError>,
}

impl Ids {
    /// Reads a file. A slip whose meaning is clear is one of the [`warnings`](Self::warnings), and any other an error.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, DocumentError> {
        Self::new(XmlFile::open(path.as_ref())?)
    }

    /// Reads a file's bytes. `name` stands for it in messages.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, DocumentError> {
        Self::new(XmlFile::decode(name, bytes)?)
    }

    fn new(mut file: XmlFile) -> Result<Self, DocumentError> {
        let (specifications, warnings) = file.read(read::specifications)?;
        Ok(Self { file, specifications, warnings })
    }

    /// Where the file departs from IDS 1.0, in the order of its text.
    pub fn warnings(&self) -> &[DocumentError] {
        &self.warnings
    }

    /// The name of each specification, which is the rule of its findings.
    pub fn specifications(&self) -> impl Iterator<Item = &str> {
        self.specifications.iter().map(|it| &*it.name)
    }

    /// The schemas that the specifications say they are for: some of `IFC2X3`, `IFC4` and `IFC4X3_ADD2`.
    pub fn releases(&self) -> impl Iterator<Item = &str> {
        let is_named = |name: &&str| self.specifications.iter().any(|it| it.releases.contains(name));
        specification::RELEASES.into_iter().filter(is_named)
    }

    /// Checks a model, and adds to `report` the findings and a tally for each specification.
    /// The options waive and skip specifications by their names.
    pub fn check(&self, model: &UntypedModel, options: &ValidateOptions<'_>, report: &mut Report) {
        check::run(&self.specifications, model, options, report);
    }

    /// Compares the specifications that are for a schema with it, and with a library of its property sets.
    /// What can match in no model is an error, and what is only unlikely to is a warning.
    pub fn audit(&self, schema: &Schema, library: Option<&PropertyLibrary>) -> Vec<(Severity, DocumentError)> {
        let remarks = audit::run(&self.specifications, schema, library);
        let severities: Vec<_> = remarks.iter().map(|it| it.1).collect();
        let located = self.file.locate(remarks.into_iter().map(|(offset, _, message)| (offset, message)));
        severities.into_iter().zip(located).collect()
    }
}

impl fmt::Debug for Ids {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ids")
            .field("file", &self.file.name)
            .field("specifications", &self.specifications.len())
            .finish()
    }
}
