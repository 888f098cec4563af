//! `expressc diff`

mod report;

use std::path::PathBuf;
use std::slice;

use express_parser::Difference;

use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Context};
use crate::output::{Format, Output};

#[derive(clap::Args)]
#[command(after_help = "--base, --docs and --include apply to both schemas.")]
pub struct Args {
    /// The earlier schema: an .exp file, a page, a folder, or a name such as ifc4
    #[arg(value_parser = crate::catalogue::schema())]
    old: PathBuf,
    /// The later schema
    #[arg(value_parser = crate::catalogue::schema())]
    new: PathBuf,
    #[command(flatten)]
    context: Context,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Exit with 1 if there is such a change (repeatable)
    #[arg(long, value_enum, value_name = "CHANGE", value_delimiter = ',')]
    deny: Vec<Deny>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Deny {
    /// One that breaks files
    Files,
    /// One that breaks code
    Code,
    /// Any at all
    Any,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let compile = |path| inputs::compile(args.context.compiler(slice::from_ref(path)));
    let (old, new) = (&compile(&args.old)?.schemas, &compile(&args.new)?.schemas);
    let difference = Difference::new(old, new);
    match args.format {
        Format::Text => report::text(out, difference.declarations()),
        Format::Json => report::json(out, old, new, difference.declarations()),
    }
    let is_denied = |deny: &Deny| match deny {
        Deny::Files => difference.breaks_files(),
        Deny::Code => difference.breaks_code(),
        Deny::Any => !difference.is_empty(),
    };
    if args.deny.iter().any(is_denied) { Err(Failure::BadInput) } else { Ok(()) }
}
