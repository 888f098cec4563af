//! `expressc check`

use std::path::Path;

use clap::ValueEnum;
use express_parser::ir::{Ir, UnknownLayout};
use express_parser::{Compiler, Diagnostic, Diagnostics, Severity, Sources, Span};
use ifc_releases::Published;
use serde::Serialize;

use crate::failure::{Failure, Outcome};
use crate::ids;
use crate::inputs::{self, Inputs, keep};
use crate::output::{CAUTION, ERROR, Format, GOOD, Output};
use crate::packs;
use crate::wording::{self, counted};

// A check always goes on past errors, and they always fail it.
#[derive(clap::Args)]
#[command(mut_arg("keep_going", |arg| arg.hide(true)))]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,
    #[command(flatten)]
    packs: packs::Args,
    /// Parse each file on its own, and resolve no name
    #[arg(long, conflicts_with = "rules")]
    syntax_only: bool,
    /// Exit with 1 if there are any of these
    #[arg(long, value_enum, value_name = "WHAT")]
    deny: Option<Deny>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Deny {
    /// Warnings, other than those of a published base
    Warnings,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    if args.inputs.paths.iter().any(|it| ids::is_ids(it)) {
        return check_ids(args, out);
    }
    let compiler = args.inputs.compiler().keep_going(false).lints(true);
    let checked = match args.syntax_only {
        true => compiler.parse().map(|parsed| (&keep(parsed).warnings, None)),
        false => compiler.compile().map(keep).map(|compiled| (&compiled.warnings, Some(&compiled.schemas[..]))),
    };
    let (found, schemas, subject) = match &checked {
        Ok((found, None)) => (*found, &[][..], "syntax".to_owned()),
        Ok((found, Some(all @ [ir]))) => (*found, *all, format!("{} ({})", ir.root().name, wording::contents(ir))),
        Ok((found, Some(all))) => (*found, *all, counted(all.len(), "schema")),
        Err(error) => (error.diagnostics().ok_or_else(|| Failure::cannot_run(error))?, &[][..], "the input".to_owned()),
    };
    let base = published_base(&compiler).filter(|_| !args.syntax_only);
    // The author of a pack cannot mend a published schema any more than a base.
    let beside = schemas.first().filter(|_| args.packs.is_given() && schemas.len() == 1).and_then(inputs::published);
    let mut own = match (base, beside) {
        (Some(_), _) => compiler.beyond_base(found),
        (None, Some(_)) => found.errors(),
        (None, None) => found.clone(),
    };
    let (base, warnings_of_base, of_packs) = (base.or(beside), found.len() - own.len(), args.packs.check(schemas)?);
    let has_faulty_pack = !of_packs.errors().is_empty();
    own.join(of_packs);
    let (own, errors) = (&own, own.errors().len());
    let counts = Counts { errors, warnings: own.len() - errors, warnings_of_base };
    match args.format {
        Format::Json => out.json(&Document::new(own, counts, schemas)),
        Format::Text => {
            Output::stderr().diagnostics(own);
            schemas.iter().for_each(|ir| list_externals(ir, out));
            out.flush();
            schemas.iter().for_each(note_unknown_layouts);
            if let Some(base) = base.filter(|_| counts.warnings_of_base > 0) {
                let warnings = counted(counts.warnings_of_base, "warning");
                writeln!(Output::stderr(), "note: the published base has {warnings}; see `expressc check {base}`");
            }
            summarise(&subject, counts);
        }
    }
    if has_faulty_pack {
        return Err(Failure::cannot_run(packs::HAS_ERRORS));
    }
    if errors > 0 || args.deny.is_some() && counts.warnings > 0 { Err(Failure::BadInput) } else { Ok(()) }
}

fn check_ids(args: &Args, out: &mut Output) -> Outcome {
    if let Some(other) = args.inputs.paths.iter().find(|it| !ids::is_ids(it)) {
        let reason = "an IDS is compared with the releases that it names, so check it without";
        return Err(Failure::cannot_run(format!("{reason} {}", other.display())));
    }
    let context = Some(&args.inputs.context).filter(|_| !args.syntax_only);
    let remarks = args.inputs.paths.iter().map(|it| ids::check(it, context)).collect::<Outcome<Vec<_>>>()?.concat();
    let errors = remarks.iter().filter(|it| it.0 == express_runtime::Severity::Error).count();
    let counts = Counts { errors, warnings: remarks.len() - errors, warnings_of_base: 0 };
    if args.format == Format::Json {
        out.json(&Document {
            format: 1,
            counts,
            diagnostics: remarks.iter().map(Entry::of_ids).collect(),
            externals: Vec::new(),
            unknown_layouts: Vec::new(),
        });
    } else {
        remarks.iter().for_each(|(severity, remark)| writeln!(Output::stderr(), "{severity}[ids]: {remark}"));
        summarise(&counted(args.inputs.paths.len(), "IDS file"), counts);
    }
    if errors > 0 || args.deny.is_some() && counts.warnings > 0 { Err(Failure::BadInput) } else { Ok(()) }
}

fn published_base(compiler: &Compiler) -> Option<Published> {
    // A pipe could not be read twice.
    let content = std::fs::read(compiler.base_paths().find(|path| Path::is_file(path))?).ok()?;
    Published::with_content(&content)
}

fn list_externals(ir: &Ir, out: &mut Output) {
    let names = ir.externals();
    if !names.is_empty() {
        writeln!(out, "{}, used and not declared:", counted(names.len(), "external name"));
        names.iter().for_each(|name| writeln!(out, "  {name}"));
    }
}

/// The entities that the inputs declare and whose positions they do not settle.
fn unknown_layouts(ir: &Ir) -> impl Iterator<Item = (&str, &UnknownLayout)> {
    let layouts = ir.entities.iter().filter_map(|(id, entity)| Some((id, entity, entity.unknown_layout.as_ref()?)));
    layouts.filter(|(id, _, layout)| !layout.lacking.contains(id)).map(|(_, entity, layout)| (&*entity.name, layout))
}

fn note_unknown_layouts(ir: &Ir) {
    for (name, layout) in unknown_layouts(ir) {
        writeln!(Output::stderr(), "note: the layout of {name} is unknown; {}", wording::layout::remedy(ir, layout));
    }
}

fn summarise(subject: &str, Counts { errors, warnings, .. }: Counts) {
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

#[derive(Clone, Copy, Serialize)]
struct Counts {
    errors: usize,
    warnings: usize,
    warnings_of_base: usize,
}

/// The result as JSON. Keys may be added, and none may change.
#[derive(Serialize)]
struct Document<'a> {
    format: u32,
    #[serde(flatten)]
    counts: Counts,
    diagnostics: Vec<Entry<'a>>,
    externals: Vec<&'a str>,
    unknown_layouts: Vec<&'a str>,
}

#[derive(Serialize)]
struct Entry<'a> {
    severity: &'static str,
    code: &'static str,
    #[serde(flatten)]
    said: Said<'a>,
    help: Option<&'a str>,
    related: Vec<Said<'a>>,
}

/// A message about a place.
#[derive(Serialize)]
struct Said<'a> {
    message: &'a str,
    file: &'a str,
    line: usize,
    column: usize,
}

impl<'a> Document<'a> {
    fn new(diagnostics: &'a Diagnostics, counts: Counts, schemas: &'a [Ir]) -> Self {
        let sources = diagnostics.sources();
        let entry = |it: &'a Diagnostic| Entry {
            severity: if it.severity() == Severity::Error { "error" } else { "warning" },
            code: it.code(),
            said: Said::new(sources, it.span(), it.message()),
            help: it.help(),
            related: it.related().map(|(span, label)| Said::new(sources, span, label)).collect(),
        };
        let externals = schemas.iter().flat_map(Ir::externals).collect();
        let unknown_layouts = schemas.iter().flat_map(unknown_layouts).map(|(name, _)| name).collect();
        Self { format: 1, counts, diagnostics: diagnostics.iter().map(entry).collect(), externals, unknown_layouts }
    }
}

impl<'a> Entry<'a> {
    fn of_ids((severity, remark): &'a ids::Remark) -> Self {
        let (line, column) = remark.place().unwrap_or((1, 1));
        let said = Said { message: remark.message(), file: remark.file(), line, column };
        let severity = if *severity == express_runtime::Severity::Error { "error" } else { "warning" };
        Self { severity, code: "ids", said, help: None, related: Vec::new() }
    }
}

impl<'a> Said<'a> {
    fn new(sources: &'a Sources, span: Span, message: &'a str) -> Self {
        let at = sources.location(span);
        Self { message, file: at.file, line: at.line, column: at.column }
    }
}
