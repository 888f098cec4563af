//! `expressc validate --ids`, and `expressc check` of an IDS.

use std::path::{Path, PathBuf};

use express_runtime::{Schema, Severity, reflect};
use ifc_concepts::{DocumentError, Ids, PropertyLibrary};
use ifc_releases::Release;

use crate::failure::{Failure, Outcome};
use crate::inputs::Context;
use crate::output::Output;
use crate::schemas::{Needs, Schemas};
use crate::views::show_warnings;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also check the specifications of this IDS file (repeatable)
    #[arg(long, value_name = "FILE")]
    ids: Vec<PathBuf>,
}

/// The files of one run.
pub struct Deliveries {
    pub files: Vec<Ids>,
    /// The schemas that they have been compared with.
    audited: Vec<Schema>,
}

impl Deliveries {
    pub fn open(args: &Args) -> Outcome<Self> {
        let files = args.ids.iter().map(Ids::open).collect::<Result<Vec<_>, _>>().map_err(Failure::cannot_run)?;
        files.iter().for_each(|ids| show_warnings("ids", ids.warnings()));
        Ok(Self { files, audited: Vec::new() })
    }

    /// A misspelt entity would make an optional specification pass, so what cannot match is said for each schema.
    pub fn warn_of(&mut self, schema: &Schema) {
        if self.files.is_empty() || self.audited.iter().any(|it| reflect::is_same(it, schema)) {
            return;
        }
        let remarks = self.files.iter().flat_map(|ids| ids.audit(schema, None));
        show_warnings("ids", &remarks.filter(|it| it.0 == Severity::Error).map(|it| it.1).collect::<Vec<_>>());
        self.audited.push(schema.clone());
    }
}

pub fn is_ids(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("ids"))
}

pub type Remark = (Severity, DocumentError);

/// What is wrong with an IDS. With no context, only its form is checked.
pub fn check(path: &Path, context: Option<&Context>) -> Outcome<Vec<Remark>> {
    std::fs::File::open(path)
        .map_err(|error| Failure::cannot_run(format!("cannot read {}: {error}", path.display())))?;
    Ids::open(path).map_or_else(|error| Ok(vec![(Severity::Error, error)]), |ids| remarks(&ids, context))
}

fn remarks(ids: &Ids, context: Option<&Context>) -> Outcome<Vec<Remark>> {
    let mut remarks: Vec<_> = ids.warnings().iter().map(|it| (Severity::Warning, it.clone())).collect();
    let Some(context) = context else { return Ok(remarks) };
    let mut schemas = Schemas::new(&[], context, Needs::default())?;
    for release in ids.releases().filter_map(Release::of_schema) {
        let schema = schemas.published(release.published())?;
        let library = match release.property_sets().locate(&[Path::new("schemas")]) {
            Ok(path) => Some(PropertyLibrary::new(&schema).with_official(path).map_err(Failure::cannot_run)?),
            Err(missing) => {
                writeln!(Output::stderr(), "note: properties are not compared with the official sets: {missing}");
                None
            }
        };
        remarks.extend(ids.audit(&schema, library.as_ref()));
    }
    let mut said = std::collections::HashSet::new();
    remarks.retain(|(_, remark)| said.insert(remark.to_string()));
    Ok(remarks)
}
