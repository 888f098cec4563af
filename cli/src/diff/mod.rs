//! `expressc diff`

mod attributes;
mod change;
mod constraints;
mod declarations;
mod entities;
mod fit;
mod pairing;
mod report;
mod rules;
mod side;
mod types;

use std::path::PathBuf;
use std::slice;

use express_parser::ir::Ir;

use crate::failure::Outcome;
use crate::inputs::{self, Context};
use crate::output::{Format, Output};
use change::{Breaks, Declaration, Kind};
use pairing::Pair;
use side::{Side, Sides};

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
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let compile = |path| inputs::compile(args.context.compiler(slice::from_ref(path)));
    let (old, new) = (&compile(&args.old)?.schemas, &compile(&args.new)?.schemas);
    let declarations = compare(old, new);
    match args.format {
        Format::Text => report::text(out, &declarations),
        Format::Json => report::json(out, old, new, &declarations),
    }
    Ok(())
}

/// One schema is compared with one whatever their names; several are paired by name.
fn compare(old: &[Ir], new: &[Ir]) -> Vec<Declaration> {
    let pairs = match (old, new) {
        ([old], [new]) => vec![Pair::Both(old, new)],
        _ => pairing::by_name(old, new, |ir| &ir.root().name),
    };
    let mut found = Vec::new();
    for pair in pairs {
        let schema = &pair.latest().root().name;
        let whole = Declaration::new(Kind::Schema, schema, schema);
        match pair {
            Pair::Removed(_) => found.push(whole.removed(Breaks::BOTH)),
            Pair::Added(_) => found.push(whole.added(None, Breaks::NOTHING)),
            Pair::Both(old, new) => {
                found.extend(declarations::compare(&Sides { old: Side::new(old), new: Side::new(new) }));
            }
        }
    }
    found
}
