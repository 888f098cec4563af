//! `expressc validate --psets`

use std::path::{Path, PathBuf};

use express_runtime::{Schema, reflect};
use ifc_concepts::PropertyLibrary;
use ifc_releases::Release;

use crate::failure::{Failure, Outcome};
use crate::output::Output;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Also check property sets and quantity sets against the definitions of the model's IFC release
    #[arg(long)]
    psets: bool,
    /// Also check them against these templates: an IFC file, or a folder of them (repeatable)
    #[arg(long, value_name = "PATH")]
    pset_library: Vec<PathBuf>,
}

/// The libraries, read for each schema that a model has needed.
#[derive(Default)]
pub struct Libraries(Vec<PropertyLibrary>);

impl Libraries {
    pub fn for_schema(&mut self, args: &Args, schema: &Schema) -> Outcome<Option<&PropertyLibrary>> {
        if !args.psets && args.pset_library.is_empty() {
            return Ok(None);
        }
        if let Some(known) = self.0.iter().position(|known| reflect::is_same(known.schema(), schema)) {
            return Ok(Some(&self.0[known]));
        }
        let mut library = PropertyLibrary::new(schema);
        if args.psets {
            let no_release = || Failure::cannot_run(format!("--psets is for IFC, and the schema is {}", schema.name()));
            let official = Release::nearest(schema.name()).ok_or_else(no_release)?.property_sets();
            let path = official.locate(&[Path::new("schemas")]).map_err(Failure::cannot_run)?;
            library = library.with_official(path).map_err(Failure::cannot_run)?;
        }
        for path in &args.pset_library {
            library = files(path)?.iter().try_fold(library, PropertyLibrary::with_file).map_err(Failure::cannot_run)?;
        }
        self.0.push(library);
        Ok(self.0.last())
    }
}

fn files(path: &Path) -> Outcome<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let entries = std::fs::read_dir(path).and_then(|entries| entries.map(|it| Ok(it?.path())).collect());
    let mut files: Vec<PathBuf> =
        entries.map_err(|error| Failure::cannot_run(format!("cannot read {}: {error}", path.display())))?;
    // macOS leaves a `._` file beside each that it copies.
    files.retain(|file| !file.file_name().is_some_and(|it| it.as_encoded_bytes().starts_with(b".")));
    files.sort();
    let (files, others): (Vec<_>, _) = files.into_iter().partition(|it| is_model(it));
    for other in others {
        writeln!(Output::stderr(), "note: {} is passed over, since it is not named as an IFC file is", other.display());
    }
    if files.is_empty() { Err(Failure::cannot_run(format!("{} holds no IFC file", path.display()))) } else { Ok(files) }
}

fn is_model(path: &Path) -> bool {
    const EXTENSIONS: [&str; 8] = ["ifc", "ifczip", "ifcxml", "step", "stp", "stpz", "p21", "gz"];
    !path.is_dir() && path.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
}
