//! `expressc migrate`

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use express_interpreter::Interpreter;
use express_parser::Maps;
use express_runtime::{Printer, Report, Severity, UntypedModel};

use crate::failure::{Failure, Outcome};
use crate::inputs::{Context, keep};
use crate::output::{Format, Output};
use crate::reading::{self, Decoding};
use crate::schemas::{self, Needs, Schemas};
use crate::{convert, wording};

#[derive(clap::Args)]
#[command(after_help = "--base, --docs and --include apply to both schemas.")]
pub struct Args {
    /// A model, or - for standard input
    #[arg(value_name = "IN", required_unless_present = "draft_map")]
    input: Option<PathBuf>,
    /// The file to write
    #[arg(value_name = "OUT", required_unless_present = "draft_map", conflicts_with = "draft_map")]
    output: Option<PathBuf>,
    /// The schema to migrate to, or a name such as ifc4x3
    #[arg(long, value_name = "SCHEMA", value_parser = crate::catalogue::schema())]
    to: PathBuf,
    /// The model's schema [default: the published schema that its header names]
    #[arg(long, value_name = "SCHEMA", value_parser = crate::catalogue::schema(), required_unless_present = "input")]
    from: Option<PathBuf>,
    /// A map that says what the difference of the schemas cannot (repeatable)
    #[arg(long, value_name = "FILE")]
    map: Vec<PathBuf>,
    /// Print a first draft of a map, for the entities of IN or else for all, and write nothing
    #[arg(long, conflicts_with_all = ["map", "force"])]
    draft_map: bool,
    /// Write the file in spite of errors
    #[arg(long)]
    force: bool,
    /// How findings are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    context: Context,
    #[command(flatten)]
    decoding: Decoding,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    if let Some((input, output)) = args.input.as_ref().zip(args.output.as_ref())
        && convert::is_json_lines(output, input)?
    {
        return Err(Failure::cannot_run(
            "a migration is written as a model; `expressc convert` makes JSON Lines of it",
        ));
    }
    let maps = args.map.iter().try_fold(Maps::new(), Maps::file).map_err(Failure::cannot_run)?;
    let new = schemas::load_one(&args.to, &args.context)?;
    let Some(input) = &args.input else {
        let old = schemas::load_one(args.from.as_ref().expect("clap asks for one of the two"), &args.context)?;
        write!(out, "{}", old.draft_map(&new, |_| true));
        return Ok(());
    };
    let (old, model) = read(args, input)?;
    let Some(output) = &args.output else {
        let names: HashSet<_> = model.instances().map(|it| it.entity_name()).collect();
        let entities: HashSet<_> = names.iter().flat_map(|name| name.split('+')).collect();
        write!(out, "{}", old.draft_map(&new, |name| entities.contains(name)));
        return Ok(());
    };

    let ours = ifc_releases::maps(old.schema().name(), new.schema().name());
    let are_published = [&old, &new].iter().all(|it| it.ir().published);
    let maps = ours.iter().filter(|_| are_published).fold(maps, |maps, &(name, text)| maps.text(name, text));
    let (migration, warnings) = old.migration(&new, &maps).map_err(|error| {
        Failure::of_check(&error);
        Failure::cannot_run("the map has errors, so nothing was migrated")
    })?;
    Output::stderr().diagnostics(&warnings);
    let (model, mut report) = migration.apply(model).map_err(Failure::cannot_run)?.force();
    let (model, errors) = (keep(model), report.count(Severity::Error));
    if errors == 0 || args.force {
        save(model, output, args.force, &mut report)?;
    }
    let format =
        if args.format == Format::Json { express_runtime::Format::Json } else { express_runtime::Format::Text };
    out.reports(Printer::new(format), keep([(reading::name(input), report)]));
    let (output, count) = (output.display(), wording::counted(errors, "error"));
    match (errors, args.force) {
        (0, _) => {}
        (_, true) => writeln!(Output::stderr(), "note: {output} was written in spite of {count}"),
        (_, false) => {
            let ways = "--draft-map prints the start of a map, and --force writes what has a place";
            Failure::cannot_run(format!("{output} was not written because of {count}; {ways}")).report();
            return Err(Failure::BadInput);
        }
    }
    Ok(())
}

fn read(args: &Args, input: &Path) -> Outcome<(Interpreter, UntypedModel)> {
    let (name, source) = (reading::name(input), reading::source(input).map_err(convert::refused)?);
    let given = args.from.as_slice();
    let old =
        Schemas::new(given, &args.context, Needs::ALL)?.choose(&name, &source).map_err(|failure| match failure {
            Failure::CannotRun(reason) => Failure::CannotRun(reason.replace("with --schema", "with --from")),
            other => other,
        })?;
    let model = UntypedModel::read(&old.schema, source, &args.decoding.options()?).map_err(convert::refused)?;
    Ok((old.interpreter().clone(), model))
}

/// XML has no form for some of what Part 21 can hold. Only `force` lets that be lost.
fn save(model: &UntypedModel, output: &Path, force: bool, report: &mut Report) -> Outcome {
    if !force {
        return model.save(output).map_err(Failure::cannot_run);
    }
    report.merge(model.save_with_findings(output).map_err(Failure::cannot_run)?, 0, &Default::default());
    Ok(())
}
