//! `expressc convert`

mod json_lines;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use express_runtime::{ErrorKind, Finding, FindingKind, Severity, UntypedModel};

use crate::failure::{Failure, Outcome};
use crate::inputs::keep;
use crate::output::Output;
use crate::reading::{self, Reading};
use crate::wording;

/// How the extensions end that the runtime saves by.
const MODEL_ENDINGS: [&str; 9] = ["ifc", "stp", "step", "p21", "spf", "xml", "zip", "stpz", "gz"];
/// Of findings that are alike, so many are shown.
const SHOWN: usize = 5;

#[derive(clap::Args)]
pub struct Args {
    /// A Part 21 or XML model, zipped or not, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write: .ifc or .stp, .ifcxml or .xml, .ifczip or .ifcxml.zip, or .jsonl
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
    /// The namespace of the XML that is written [default: that of the schema's official XSD]
    #[arg(long, value_name = "URI")]
    xml_namespace: Option<String>,
    /// Write what could be read, even if some could not
    #[arg(long)]
    force: bool,
    /// Show every warning, not the first few of each kind
    #[arg(long)]
    verbose: bool,
}

pub fn run(args: &Args) -> Outcome {
    let is_json = is_json_lines(&args.output, &args.input)?;
    let model = keep(read(args)?);
    let mut findings = model.findings_of_form();
    let refusal = |findings: &[Finding]| refuse(args, findings, "some of the model could not be read", "the rest");
    let errors = || findings.iter().filter(|it| it.severity == Severity::Error);
    // Such an error leaves in doubt which instance or entity a name means: it is defined twice, or is a short one.
    let is_read = model.is_complete() && errors().all(|it| it.kind != FindingKind::Entity);
    if !is_read && !args.force {
        return refusal(&findings);
    }
    if args.reading.strict && !args.force && errors().next().is_some() {
        return refuse(args, &findings, "a strict reader would refuse the model", "it all the same");
    }
    if is_read && !args.reading.strict {
        // What remains, such as a missing semicolon, loses nothing, so it is no error of the conversion.
        findings.iter_mut().for_each(|it| it.severity = Severity::Warning);
    }
    if is_json {
        let unreadable = json_lines::save(model, &args.output, args.force)?;
        let is_whole = unreadable.is_empty();
        findings.extend(unreadable);
        if !is_whole && !args.force {
            return refusal(&findings);
        }
    } else {
        findings.extend(model.save_with_findings(&args.output).map_err(Failure::cannot_run)?);
    }
    show(&findings, args.verbose);
    let errors = findings.iter().filter(|it| it.severity == Severity::Error).count();
    if errors > 0 {
        let (output, errors) = (args.output.display(), wording::counted(errors, "error"));
        writeln!(Output::stderr(), "note: {output} was written in spite of {errors}");
    }
    Ok(())
}

fn refuse(args: &Args, findings: &[Finding], reason: &str, forced: &str) -> Outcome {
    show(findings, args.verbose);
    let output = args.output.display();
    Failure::cannot_run(format!("{reason}, so {output} was not written; --force writes {forced}")).report();
    Err(Failure::BadInput)
}

/// Refuses an extension that tells of no format, or of one that is not written.
pub fn is_json_lines(output: &Path, input: &Path) -> Outcome<bool> {
    let extension = |path: &Path| path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let (own, inner) = (extension(output), extension(&output.with_extension("")));
    let is_packed = |extension: &str| matches!(extension, "gz" | "zip");
    let of_input = if is_packed(&extension(input)) { extension(&input.with_extension("")) } else { extension(input) };
    // Within an archive it is the inner extension that tells, if there is one. The v2 of `a.v2.zip` is none.
    let has_inner = !inner.is_empty() && inner.chars().all(char::is_alphabetic);
    let format = if is_packed(&own) && has_inner { &inner } else { &own };
    let is_model =
        MODEL_ENDINGS.iter().any(|ending| format.ends_with(ending)) || !format.is_empty() && *format == of_input;
    match &*own {
        "jsonl" | "ndjson" => Ok(true),
        _ if is_model && !(is_packed(&own) && inner.contains("json")) => Ok(false),
        _ => Err(Failure::cannot_run(format!(
            "the extension of {} names no format that is written; use .ifc, .stp, .ifcxml, .xml, .ifczip or .jsonl",
            output.display()
        ))),
    }
}

/// The failure for a model that cannot be opened.
pub fn refused(error: express_runtime::Error) -> Failure {
    let (is_io, failure) = (error.kind() == ErrorKind::Io, Failure::cannot_run(error));
    if is_io {
        return failure;
    }
    failure.report();
    Failure::BadInput
}

fn read(args: &Args) -> Outcome<UntypedModel> {
    let options = args.reading.options()?;
    let source = reading::source(&args.input).map_err(refused)?;
    let schema = args.reading.schema_for(&reading::name(&args.input), &source)?;
    let mut model = UntypedModel::read(&schema, source, &options).map_err(refused)?;
    args.xml_namespace.iter().try_for_each(|it| model.set_xml_namespace(it)).map_err(Failure::cannot_run)?;
    Ok(model)
}

fn show(findings: &[Finding], all: bool) {
    let (mut out, mut seen, mut hidden) = (Output::stderr(), HashMap::new(), 0);
    for finding in findings {
        let count = seen.entry((finding.severity, finding.kind, &finding.entity, &finding.attribute)).or_insert(0);
        *count += 1;
        match all || *count <= SHOWN || finding.severity == Severity::Error && finding.instance.is_none() {
            true => writeln!(out, "{finding}"),
            false => hidden += 1,
        }
    }
    if hidden > 0 {
        writeln!(out, "note: {hidden} more like these; --verbose shows them");
    }
}
