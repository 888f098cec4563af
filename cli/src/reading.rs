//! The options that say how a model's file is read.

use std::path::PathBuf;

use express_runtime::OpenOptions;

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Reading {
    /// Make an error of whatever ISO 10303-21 forbids, however clear its meaning
    #[arg(long)]
    pub strict: bool,
    /// The encoding of raw bytes in strings, such as gbk, shift_jis or windows-1251 [default: detected]
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// A table of short entity names, with lines of `long_name, SHORT` (repeatable)
    #[arg(long, value_name = "FILE")]
    short_names: Vec<PathBuf>,
}

impl Reading {
    /// The schema has been chosen by then, so a header that names another is only a warning.
    pub fn options(&self) -> Outcome<OpenOptions> {
        let mut options = OpenOptions::new().any_schema(true).strict(self.strict);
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
