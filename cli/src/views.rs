//! `expressc validate --view`

use std::path::PathBuf;

use express_runtime::{Schema, reflect};
use ifc_concepts::{DocumentError, View};
use ifc_releases::Published;

use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::wording;

/// A view for another release has a hundred.
const WARNINGS_SHOWN: usize = 20;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also check this mvdXML model view: a file, or a name that `fetch` knows
    #[arg(long, value_name = "FILE")]
    view: Option<PathBuf>,
    /// Check only this exchange requirement of the view
    #[arg(long, value_name = "NAME", requires = "view")]
    requirement: Option<String>,
}

/// The view, compiled for each schema that a model has needed.
#[derive(Default)]
pub struct Views(Vec<(Schema, View)>);

impl Views {
    pub fn for_schema(&mut self, args: &Args, schema: &Schema) -> Outcome<Option<&View>> {
        let Some(path) = &args.view else { return Ok(None) };
        if let Some(known) = self.0.iter().position(|(known, _)| reflect::is_same(known, schema)) {
            return Ok(Some(&self.0[known].1));
        }
        let published = path.to_str().filter(|_| !path.exists()).and_then(Published::named);
        let path =
            published.map_or(Ok(path.clone()), |it| it.locate(&["schemas".as_ref()])).map_err(Failure::cannot_run)?;
        let view = View::open(path, schema)
            .and_then(|view| args.requirement.iter().try_fold(view, |view, it| view.requirement(it)));
        let view = view.map_err(Failure::cannot_run)?;
        // A concept's name starts with its view's, so the notes of other views match nothing.
        let defects = Published::all().filter(|it| it.schema_name().is_none()).flat_map(Published::known_defects);
        let view = defects.fold(view, |view, defect| view.known_defect(defect.rule, defect.note));
        show_warnings("view", view.warnings());
        self.0.push((schema.clone(), view));
        Ok(self.0.last().map(|(_, view)| view))
    }
}

/// The first few warnings about a view or an IDS.
pub fn show_warnings(kind: &str, warnings: &[DocumentError]) {
    let (shown, others) = warnings.split_at(warnings.len().min(WARNINGS_SHOWN));
    for warning in shown {
        writeln!(Output::stderr(), "warning[{kind}]: {warning}");
    }
    if !others.is_empty() {
        writeln!(Output::stderr(), "note: the {kind} has {} more", wording::counted(others.len(), "warning"));
    }
}
