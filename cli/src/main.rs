//! The `expressc` command: arguments in, reports out.

// Each module uses only those before it: output, failure, catalogue, inputs, guess, tables_cache, schemas,
// reading, coverage, reports, packs, agreements, psets, views, ids, check, completions, convert, diff, dump, eval,
// fetch, generate, graph, migrate, validate, xsd.

mod agreements;
mod catalogue;
mod check;
mod completions;
mod convert;
mod coverage;
mod diff;
mod dump;
mod eval;
mod failure;
mod fetch;
mod generate;
mod graph;
mod guess;
mod ids;
mod inputs;
mod migrate;
mod output;
mod packs;
mod psets;
mod reading;
mod reports;
mod schemas;
mod tables_cache;
mod validate;
mod views;
mod xsd;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use express_parser::{references, wording};

use failure::{Failure, Outcome};
use output::Output;

/// A compiler for EXPRESS (ISO 10303-11), the schema language of IFC and STEP
#[derive(Parser)]
#[command(
    name = "expressc",
    version,
    after_help = "Exit status: 0 for no errors, 1 for errors in the input, 2 if the command could not run."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Report a schema's errors and warnings
    Check(check::Args),
    /// Show a schema, one declaration or its code, for people or programs
    Dump(dump::Args),
    /// Write Rust bindings, as files or as a crate
    Generate(generate::Args),
    /// Check models against every constraint of their schema
    Validate(validate::Args),
    /// Evaluate an EXPRESS expression on a model
    Eval(eval::Args),
    /// Convert a model between Part 21, XML and archives, or to JSON Lines
    Convert(convert::Args),
    /// Carry a model from one schema to another
    Migrate(migrate::Args),
    /// Print the XML schema (XSD) of a schema
    Xsd(xsd::Args),
    /// Show what changed between two schemas, and what that breaks
    Diff(diff::Args),
    /// Draw an entity's inheritance and relations
    Graph(graph::Args),
    /// Download published schemas, property libraries and model views
    Fetch(fetch::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let mut out = Output::stdout();
    let outcome = parse_arguments().and_then(|cli| run(cli.command, &mut out));
    let written = out.finish().map_err(|error| Failure::cannot_run(format!("cannot write the output: {error}")));
    written.and(outcome).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn parse_arguments() -> Outcome<Cli> {
    Cli::try_parse().map_err(|error| {
        // Clap quotes arguments as they are, and a shell pattern can put any file's name there.
        if std::env::args_os().all(|arg| output::is_printable(&arg.to_string_lossy())) {
            error.exit();
        }
        Failure::cannot_run(error.to_string().trim_start_matches("error: ").trim_end())
    })
}

fn run(command: Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check(args) => check::run(&args, out),
        Command::Dump(args) => dump::run(&args, out),
        Command::Generate(args) => generate::run(&args),
        Command::Validate(args) => validate::run(&args, out),
        Command::Eval(args) => eval::run(&args, out),
        Command::Convert(args) => convert::run(&args),
        Command::Migrate(args) => migrate::run(&args, out),
        Command::Xsd(args) => xsd::run(&args, out),
        Command::Diff(args) => diff::run(&args, out),
        Command::Graph(args) => graph::run(&args, out),
        Command::Fetch(args) => fetch::run(&args, out),
        Command::Completions(args) => completions::run(&args, Cli::command(), out),
    }
}
