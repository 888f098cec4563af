//! `expressc dump`

mod code;
mod entity;
mod json;
mod page;
mod schema;
mod subject;
mod users;

use clap::ValueEnum;
use express_codegen::Builder;

use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Inputs, keep};
use crate::output::Output;
use crate::packs;
use page::Page;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    packs: packs::Args,
    /// Show only this declaration and what uses it, or this rule or derived attribute (Owner.Label)
    #[arg(long, visible_alias = "entity", value_name = "NAME")]
    name: Option<String>,
    /// How far to compile
    #[arg(long, value_enum, default_value_t)]
    stage: Stage,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// With --format express: write only these entities and what they need
    #[arg(long, value_name = "ENTITY,…", value_delimiter = ',')]
    only: Vec<String>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
    /// One self-contained schema: a long form
    Express,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Stage {
    /// The syntax tree, with no name resolved
    Ast,
    /// The resolved, typed schema
    #[default]
    Ir,
    /// The code, with the static type of each part
    Typed,
    /// The code as the planner has rewritten it
    Plan,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    if args.packs.is_given() && (args.format == Format::Express || args.stage == Stage::Ast) {
        return Err(Failure::cannot_run("--rules goes with neither --format express nor --stage ast"));
    }
    if args.format == Format::Express {
        return long_form(args, out);
    }
    if !args.only.is_empty() {
        return Err(Failure::cannot_run("--only goes with --format express; --name shows one declaration"));
    }
    if args.stage == Stage::Ast {
        return syntax_tree(args, out);
    }
    let schemas = &inputs::compile(args.inputs.compiler())?.schemas;
    let schemas = if args.packs.is_given() { keep(args.packs.extend(schemas)?) } else { schemas };
    let subject = args.name.as_ref().map(|name| subject::find(schemas, name)).transpose()?;
    if args.stage != Stage::Ir {
        let as_planned = args.stage == Stage::Plan;
        let listed = match subject {
            Some((ir, subject)) => code::list(ir, Some(subject), as_planned),
            None => schemas.iter().flat_map(|ir| code::list(ir, None, as_planned)).collect(),
        };
        match args.format {
            Format::Json => code::json(out, &listed, as_planned),
            _ if listed.is_empty() => writeln!(Output::stderr(), "note: there is no rule or other code to show"),
            _ => code::write(&mut Page::new(out), &listed, as_planned),
        }
        return Ok(());
    }
    match (args.format, subject) {
        (Format::Json, None) => out.json(&json::Document::of_schemas(schemas)),
        (Format::Json, Some((ir, subject))) => out.json(&json::Document::of_subject(ir, subject)),
        (_, None) => schema::write(&mut Page::new(out), schemas),
        (_, Some((ir, subject))) => schema::write_alone(&mut Page::new(out), ir, subject),
    }
    Ok(())
}

fn long_form(args: &Args, out: &mut Output) -> Outcome {
    if args.name.is_some() || args.stage != Stage::Ir {
        return Err(Failure::cannot_run(
            "--format express goes with neither --name (--entity) nor --stage; --only chooses entities",
        ));
    }
    let compiled = inputs::compile(args.inputs.compiler().with_links())?;
    let long_form = Builder::new().only(&args.only).long_form_from(compiled).map_err(Failure::cannot_run)?;
    write!(out, "{}", long_form.text);
    Ok(())
}

fn syntax_tree(args: &Args, out: &mut Output) -> Outcome {
    if args.name.is_some() {
        return Err(Failure::cannot_run("--name (--entity) needs resolved names, so it cannot go with --stage ast"));
    }
    let parsed = keep(args.inputs.compiler().parse().map_err(|error| Failure::of_compiler(&error))?);
    Output::stderr().diagnostics(&parsed.warnings);
    match args.format {
        Format::Json => out.json(parsed),
        _ => write!(out, "{parsed}"),
    }
    Ok(())
}
