//! The arguments that name a schema, and compiling what they name.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use express_parser::ir::{EntityId, Ir};
use express_parser::{Compiled, Compiler};
use ifc_releases::Published;

use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::wording;

#[derive(Args)]
pub struct Inputs {
    /// An .exp file, a documentation page, a folder of either, or a published schema's name such as ifc4
    #[arg(value_name = "INPUT", required = true, value_parser = crate::catalogue::schema())]
    pub paths: Vec<PathBuf>,
    #[command(flatten)]
    pub context: Context,
}

/// What inputs are compiled with.
#[derive(Args)]
pub struct Context {
    /// Lay the inputs over this schema, which may be a name such as ifc4
    #[arg(long, value_name = "SCHEMA", value_parser = crate::catalogue::schema())]
    pub base: Option<PathBuf>,
    /// Take descriptions, and nothing else, from this page, folder or .mvdxml file (repeatable)
    #[arg(long, value_name = "PATH")]
    pub docs: Vec<PathBuf>,
    /// Look for imported schemas in this folder (repeatable)
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub include: Vec<PathBuf>,
    /// Name the schema that pages alone make up, as FILE_SCHEMA has it
    #[arg(long, value_name = "NAME")]
    pub schema_name: Option<String>,
    /// Go on past a schema's errors; the rules that they touch are not evaluated
    #[arg(long)]
    pub keep_going: bool,
}

impl Context {
    pub fn compiler(&self, inputs: &[PathBuf]) -> Compiler {
        let compiler = inputs.iter().fold(Compiler::new().leave_to_exit(true), Compiler::input);
        let compiler = self.base.iter().fold(compiler, Compiler::base);
        let compiler = self.docs.iter().fold(compiler, Compiler::docs);
        let compiler = self.schema_name.iter().fold(compiler, Compiler::schema_name);
        self.include.iter().fold(compiler, Compiler::include).keep_going(self.keep_going)
    }
}

impl Inputs {
    pub fn compiler(&self) -> Compiler {
        self.context.compiler(&self.paths)
    }
}

/// Compiles for a command whose job is not to check: errors are printed, warnings only counted.
pub fn compile(compiler: Compiler) -> Outcome<&'static Compiled> {
    compile_owned(compiler).map(keep)
}

/// The same, with the known defects of a published schema noted, for a command that takes the IR over.
pub fn compile_with_defects(compiler: Compiler) -> Outcome<Compiled> {
    compile_owned(compiler).map(|mut compiled| {
        compiled.schemas.iter_mut().for_each(note_defects);
        compiled
    })
}

/// The schema's entry in the catalogue, if it has one.
pub fn published(ir: &Ir) -> Option<Published> {
    Published::of_schema(&ir.root().name, ir.entities.len())
}

/// Adds what the catalogue knows of a published schema: its defects, its GlobalIds, and how its XML is configured.
pub fn note_defects(ir: &mut Ir) {
    for defect in published(ir).map_or(&[][..], Published::known_defects) {
        ir.note_correction(defect.rule, defect.note, defect.correction);
    }
    ir.published = published(ir).is_some();
    if let Some(published) = published(ir) {
        ir.note_administrative(published.administrative_rules(), published.administrative_entities());
    }
    ir.note_earlier_editions(ifc_releases::EARLIER_EDITIONS);
    ir.note_alphabet(ifc_releases::GLOBAL_ID_ALPHABET);
    for text in ifc_releases::xml_configurations() {
        ir.configure_xml(&text.parse().expect("the catalogue's configurations are well formed"));
    }
}

fn compile_owned(compiler: Compiler) -> Outcome<Compiled> {
    let compiled = compiler.compile().map_err(|error| Failure::of_compiler(&error))?;
    let warnings = compiled.warnings.len() - report_errors(&compiled);
    if warnings > 0 {
        let warnings = wording::counted(warnings, "warning");
        let names: Vec<_> = compiled.schemas.iter().map(|ir| ir.root().name.as_str()).collect();
        writeln!(Output::stderr(), "note: {warnings} in {}; see `expressc check`", names.join(", "));
    }
    Ok(compiled)
}

/// Prints the errors that `--keep-going` went past, and returns their number.
pub fn report_errors(compiled: &Compiled) -> usize {
    let errors = compiled.warnings.errors();
    if !errors.is_empty() {
        let mut err = Output::stderr();
        err.diagnostics(&errors);
        writeln!(err, "note: going on past {} in the schema", wording::counted(errors.len(), "error"));
    }
    errors.len()
}

/// Never drops `value`: the process is about to end, and freeing a large tree takes milliseconds.
pub fn keep<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// The entity `NAME` or `SCHEMA.NAME`, in any letter case.
pub fn find_entity<'a>(schemas: &'a [Ir], name: &str) -> Outcome<(&'a Ir, EntityId)> {
    let upper = name.to_ascii_uppercase();
    let entities = || schemas.iter().flat_map(|ir| wording::entities(ir).map(move |id| (ir, id)));
    let qualified = |&(ir, id): &(&Ir, EntityId)| format!("{}.{}", ir[ir[id].schema].name, ir[id].name);

    let mut found: Vec<_> = entities()
        .filter(|&(ir, id)| {
            let entity = &ir[id];
            entity.name.eq_ignore_ascii_case(name)
                || entity.exchange_name == upper
                || entity.qualified_names.contains(&upper)
        })
        .collect();
    // Several inputs may import the same entity.
    found.sort_by_cached_key(qualified);
    found.dedup_by_key(|entity| qualified(entity));

    let reason = match found[..] {
        [one] => return Ok(one),
        [_, _, ..] => {
            let names: Vec<_> = found.iter().map(qualified).collect();
            format!("several entities are named `{name}`; write one of {}", names.join(", "))
        }
        [] if schemas.iter().flat_map(Ir::externals).any(|it| it.eq_ignore_ascii_case(name)) => {
            format!("the pages use `{name}` and do not declare it; add its page, or --base")
        }
        [] if schemas.iter().flat_map(|ir| ir.types.values()).any(|it| it.exchange_name == upper) => {
            format!("`{name}` is a type, not an entity")
        }
        [] => match nearest(name, entities().map(|(ir, id)| ir[id].name.as_str())) {
            Some(near) => format!("no entity is named `{name}`; did you mean `{near}`?"),
            None => format!("no entity is named `{name}`"),
        },
    };
    Err(Failure::CannotRun(reason))
}

/// A name that `wanted` is a slip of the hand away from, or else the shortest that contains it.
pub fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let wanted = wanted.to_ascii_lowercase();
    express_parser::nearest_name(&wanted, names, |name, edits| {
        edits <= wanted.len().div_ceil(3) || name.to_ascii_lowercase().contains(&wanted)
    })
}
