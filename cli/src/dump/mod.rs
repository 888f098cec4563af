//! `expressc dump`

mod entity;
mod json;
mod page;
mod schema;

use clap::ValueEnum;
use express_codegen::Builder;

use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Inputs, keep};
use crate::output::Output;
use page::Page;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Show only this entity, and what refers to it
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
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
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    if args.format == Format::Express {
        return long_form(args, out);
    }
    if !args.only.is_empty() {
        return Err(Failure::cannot_run("--only goes with --format express; --entity shows one entity"));
    }
    if args.stage == Stage::Ast {
        return syntax_tree(args, out);
    }
    let schemas = &inputs::compile(args.inputs.compiler())?.schemas;
    let entity = args.entity.as_ref().map(|name| inputs::find_entity(schemas, name)).transpose()?;
    match (args.format, entity) {
        (Format::Json, None) => out.json(&json::Document::of_schemas(schemas)),
        (Format::Json, Some((ir, id))) => out.json(&json::Document::of_entity(ir, id)),
        (_, None) => schema::write(&mut Page::new(out), schemas),
        (_, Some((ir, id))) => entity::write_alone(&mut Page::new(out), ir, id),
    }
    Ok(())
}

fn long_form(args: &Args, out: &mut Output) -> Outcome {
    if args.entity.is_some() || args.stage == Stage::Ast {
        return Err(Failure::cannot_run(
            "--format express goes with neither --entity nor --stage ast; --only chooses entities",
        ));
    }
    let compiled = inputs::compile(args.inputs.compiler().with_links())?;
    let long_form = Builder::new().only(&args.only).long_form_from(compiled).map_err(Failure::cannot_run)?;
    write!(out, "{}", long_form.text);
    Ok(())
}

fn syntax_tree(args: &Args, out: &mut Output) -> Outcome {
    if args.entity.is_some() {
        return Err(Failure::cannot_run("--entity needs resolved names, so it cannot go with --stage ast"));
    }
    let parsed = keep(args.inputs.compiler().parse().map_err(|error| Failure::of_compiler(&error))?);
    Output::stderr().diagnostics(&parsed.warnings);
    match args.format {
        Format::Json => out.json(parsed),
        _ => write!(out, "{parsed}"),
    }
    Ok(())
}
