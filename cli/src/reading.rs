//! The options that say how a model's file is read, and with which schema.

use std::path::{Path, PathBuf};

use express_runtime::{OpenOptions, Schema, Source};
use ifc_releases::Published;

use crate::failure::{Failure, Outcome};
use crate::inputs::Context;
use crate::schemas::{Needs, Schemas};

#[derive(clap::Args)]
pub struct Reading {
    /// A schema, or a name such as ifc4 (repeatable) [default: the published schema that a model's header names]
    #[arg(long, value_name = "SCHEMA", value_parser = crate::catalogue::schema())]
    schema: Vec<PathBuf>,
    #[command(flatten)]
    context: Context,
    /// Make an error of whatever ISO 10303-21 forbids, however clear its meaning
    #[arg(long)]
    pub strict: bool,
    #[command(flatten)]
    decoding: Decoding,
}

#[derive(clap::Args)]
pub struct Decoding {
    /// The encoding of raw bytes in strings, such as gbk, shift_jis or windows-1251 [default: detected]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// A table of short entity names, with lines of `long_name, SHORT` (repeatable)
    #[arg(long, value_name = "FILE")]
    short_names: Vec<PathBuf>,
}

impl Reading {
    pub fn schemas<'a>(&'a self, needs: Needs<'a>) -> Outcome<Schemas<'a>> {
        // Short names do not tell which entities the model has.
        let only_model = needs.only_model.filter(|_| self.decoding.short_names.is_empty());
        Schemas::new(&self.schema, &self.context, Needs { only_model, ..needs })
    }

    /// The schema for the only model that will be read.
    pub fn schema_for(&self, name: &str, model: &Source) -> Outcome<Schema> {
        Ok(self.schemas(Needs { only_model: Some(model), ..Needs::default() })?.choose(name, model)?.schema)
    }

    pub fn options(&self) -> Outcome<OpenOptions> {
        Ok(self.decoding.options()?.strict(self.strict))
    }
}

impl Decoding {
    /// The schema has been chosen by then, so a header that names another is only a warning.
    pub fn options(&self) -> Outcome<OpenOptions> {
        let mut options = OpenOptions::new().any_schema(true).relatives(|entity| {
            Published::declaring(entity, &[Path::new("schemas")]).iter().map(|it| it.title().to_owned()).collect()
        });
        if let Some(label) = &self.encoding {
            options = options.encoding(label).map_err(Failure::cannot_run)?;
        }
        for path in &self.short_names {
            let name = path.display();
            let table =
                std::fs::read(path).map_err(|error| Failure::cannot_run(format!("cannot read {name}: {error}")))?;
            options = options.short_names(table).map_err(|error| Failure::cannot_run(format!("{name}: {error}")))?;
        }
        Ok(options)
    }
}

const STDIN: &str = "-";

/// What messages call the model at `path`.
pub fn name(path: &Path) -> String {
    if path == Path::new(STDIN) { "<stdin>".to_owned() } else { path.display().to_string() }
}

pub fn source(path: &Path) -> express_runtime::Result<Source> {
    let source =
        if path == Path::new(STDIN) { Source::from_reader(std::io::stdin().lock()) } else { Source::open(path) };
    Ok(source?.named(name(path)))
}
