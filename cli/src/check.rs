//! `expressc check`

use express_parser::ir::Ir;
use express_parser::{Diagnostics, Severity};

use crate::failure::{Failure, Outcome};
use crate::inputs::{Inputs, keep};
use crate::output::{CAUTION, ERROR, GOOD, Output};
use crate::wording::{self, counted};

// A check always goes on past errors, and they always fail it.
#[derive(clap::Args)]
#[command(mut_arg("keep_going", |arg| arg.hide(true)))]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    /// Parse each file on its own, and resolve no name
    #[arg(long)]
    syntax_only: bool,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let compiler = args.inputs.compiler().keep_going(false);
    if args.syntax_only {
        let parsed = keep(compiler.parse().map_err(failed)?);
        Output::stderr().diagnostics(&parsed.warnings);
        summarise("syntax", &parsed.warnings);
    } else {
        let compiled = keep(compiler.compile().map_err(failed)?);
        Output::stderr().diagnostics(&compiled.warnings);
        compiled.schemas.iter().for_each(|ir| list_externals(ir, out));
        out.flush();
        let subject = match &compiled.schemas[..] {
            [ir] => format!("{} ({})", ir.root().name, wording::contents(ir)),
            several => counted(several.len(), "schema"),
        };
        summarise(&subject, &compiled.warnings);
    }
    Ok(())
}

fn failed(error: express_parser::Error) -> Failure {
    let failure = Failure::of_check(&error);
    error.diagnostics().inspect(|diagnostics| summarise("the input", diagnostics));
    failure
}

fn list_externals(ir: &Ir, out: &mut Output) {
    let names = ir.externals();
    if !names.is_empty() {
        writeln!(out, "{}, used and not declared:", counted(names.len(), "external name"));
        names.iter().for_each(|name| writeln!(out, "  {name}"));
    }
}

fn summarise(subject: &str, diagnostics: &Diagnostics) {
    let errors = diagnostics.iter().filter(|found| found.severity() == Severity::Error).count();
    let warnings = diagnostics.len() - errors;
    let style = match (errors, warnings) {
        (0, 0) => GOOD,
        (0, _) => CAUTION,
        _ => ERROR,
    };
    let mut err = Output::stderr();
    write!(err, "checked {subject}: ");
    err.styled(style, format_args!("{}, {}", counted(errors, "error"), counted(warnings, "warning")));
    writeln!(err);
}
