//! `expressc fetch`

use std::path::PathBuf;

use clap::ValueHint;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use ifc_releases::{Published, Release};

use crate::failure::{Failure, Outcome};
use crate::output::Output;

#[derive(clap::Args)]
#[command(after_help = "EXPRESS_SCHEMA_MIRROR names a base URL to use in place of the public sources.")]
pub struct Args {
    /// The schemas, property libraries and model views to get
    #[arg(value_name = "NAME", required = true, ignore_case = true, value_parser = published())]
    files: Vec<Published>,
    /// Save here instead of in the user's cache
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    to: Option<PathBuf>,
}

fn published() -> impl TypedValueParser<Value = Published> {
    // An IFC release also goes by its schema's name.
    let release = |file: Published| file.name().parse::<Release>().ok();
    let values = Published::all().map(|file| {
        PossibleValue::new(file.name()).aliases(release(file).map(Release::schema_name)).help(file.title())
    });
    PossibleValuesParser::new(values).try_map(|name| crate::catalogue::named(&name).ok_or("not in the catalogue"))
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let dir = args
        .to
        .clone()
        .or_else(ifc_releases::cache_dir)
        .ok_or_else(|| Failure::cannot_run("there is no cache folder; give --to DIR or set EXPRESSC_CACHE_DIR"))?;
    // One file that cannot be had does not keep the user from the others.
    let mut failures = Vec::new();
    for file in &args.files {
        write!(Output::stderr(), "{file}: ");
        let result = file.fetch(&dir);
        let mut err = Output::stderr();
        match result {
            Ok(fetched) => {
                match fetched.source {
                    Some(source) => writeln!(err, "fetched from {source}"),
                    None => writeln!(err, "already there"),
                }
                if let Some(old) = fetched.set_aside {
                    writeln!(err, "note: the file that was there is now {}", old.display());
                }
                writeln!(out, "{}", fetched.path.display());
            }
            Err(error) => {
                writeln!(err, "failed");
                failures.push(error.to_string());
            }
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(Failure::CannotRun(failures.join("\n"))) }
}
