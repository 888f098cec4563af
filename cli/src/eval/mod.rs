//! `expressc eval`

mod print;

use std::path::PathBuf;

use express_interpreter::{Expression, Interpreter, Rules};
use express_runtime::{Instance, UntypedModel};

use crate::failure::{Failure, Outcome};
use crate::inputs::{self, keep};
use crate::output::{Format, Output};
use crate::packs;
use crate::reading::{self, Reading};
use crate::schemas::Needs;
use crate::wording::counted;

#[derive(clap::Args)]
pub struct Args {
    /// A model (.ifc, .stp, .ifcxml, .ifczip, .stpZ, .gz), or - for standard input
    model: PathBuf,
    /// An EXPRESS expression, in which an entity's name stands for the set of its instances
    #[arg(allow_hyphen_values = true)]
    expression: String,
    /// Evaluate it as in a rule of the instance #N
    #[arg(long = "self", value_name = "N", value_parser = instance_name, conflicts_with = "each")]
    this: Option<u64>,
    /// Evaluate it as in a rule of each instance of this entity and its subtypes
    #[arg(long, value_name = "ENTITY")]
    each: Option<String>,
    /// Show the value of each part
    #[arg(long)]
    trace: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    packs: packs::Args,
    /// The steps that one evaluation may take
    #[arg(long, value_name = "N")]
    step_limit: Option<u64>,
}

fn instance_name(text: &str) -> Result<u64, std::num::ParseIntError> {
    text.strip_prefix('#').unwrap_or(text).parse()
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let (name, texts) = (reading::name(&args.model), args.packs.read()?);
    let source = reading::source(&args.model).map_err(Failure::cannot_run)?;
    // The whole schema is compiled, so that a misspelt name can be matched with any of its functions.
    let interpreter = keep(args.reading.schemas(Needs::ALL)?.choose(&name, &source)?).interpreter();
    let rules = (!texts.is_empty()).then(|| interpreter.beside(&texts)).transpose().map_err(|it| packs::faulty(&it))?;
    rules.iter().for_each(|rules| packs::remark(&Default::default(), rules.notes()));
    let model = UntypedModel::read(interpreter.schema(), source, &args.reading.options()?);
    let model = keep(model.map_err(Failure::cannot_run)?);
    if !model.is_complete() {
        writeln!(Output::stderr(), "warning: a part of {name} could not be read; see `expressc validate`");
    }

    let compile = |entities: &[&str]| compile(interpreter, rules.as_ref(), &args.expression, entities);
    match (args.this, &args.each) {
        (Some(id), _) => {
            let this =
                model.instance(id).ok_or_else(|| Failure::cannot_run(format!("{name} has no instance #{id}")))?;
            evaluate(args, &compile(&entities_of(interpreter, this)?)?, model, [Some(this)], out)
        }
        (None, Some(entity)) => {
            let (ir, entity) = inputs::find_entity(std::slice::from_ref(interpreter.ir()), entity)?;
            let all = model.instances_of(&ir[entity].exchange_name).map_err(Failure::cannot_run)?;
            evaluate(args, &compile(&[&ir[entity].exchange_name])?, model, all.map(Some), out)
        }
        (None, None) => evaluate(args, &compile(&[])?, model, [None], out),
    }
}

/// The entity of an instance, or the parts of a complex one with the most specific first.
fn entities_of<'a>(interpreter: &'a Interpreter, this: Instance<'_>) -> Outcome<Vec<&'a str>> {
    let (ir, name) = (interpreter.ir(), this.entity_name());
    let mut parts: Vec<_> = name.split('+').filter_map(|part| ir.entity_named(part)).collect();
    if express_runtime::reflect::is_untyped(this) {
        return Err(Failure::cannot_run(format!("{this} is not a readable instance of {}", ir.root().name)));
    }
    parts.sort_by_key(|&part| std::cmp::Reverse(ir[part].lineage.len()));
    Ok(parts.into_iter().map(|part| ir[part].exchange_name.as_str()).collect())
}

/// Compiles the expression as in a rule of the first of the entities that it suits, or of none if there are none.
fn compile(interpreter: &Interpreter, rules: Option<&Rules>, text: &str, entities: &[&str]) -> Outcome<Expression> {
    let attempt = |this| rules.map_or_else(|| interpreter.expression(text, this), |it| it.expression(text, this));
    let compiled = attempt(entities.first().copied())
        .or_else(|error| entities.iter().skip(1).find_map(|&it| attempt(Some(it)).ok()).ok_or(error));
    let expression = compiled.map_err(|error| Failure::of_check(&error))?;
    Output::stderr().diagnostics(expression.warnings());
    Ok(expression)
}

fn evaluate<'m>(
    args: &Args,
    expression: &Expression,
    model: &'m UntypedModel,
    subjects: impl IntoIterator<Item = Option<Instance<'m>>>,
    out: &mut Output,
) -> Outcome {
    let evaluation = expression.on(model).map_err(Failure::cannot_run)?;
    let evaluation = args.step_limit.into_iter().fold(evaluation, |it, steps| it.step_limit(steps));
    let mut stopped = 0;
    for this in subjects {
        let value = evaluation.value(this);
        stopped += usize::from(value.is_err());
        let trace = args.trace.then(|| evaluation.trace(this).unwrap_or_default());
        let row = print::Row { model, this, value, trace };
        match args.format {
            Format::Text => row.text(args.each.is_some(), out),
            Format::Json => row.json(out),
        }
    }
    if stopped > 0 && args.each.is_some() {
        out.flush();
        writeln!(Output::stderr(), "note: the expression was not evaluated for {}", counted(stopped, "instance"));
    }
    if stopped > 0 { Err(Failure::BadInput) } else { Ok(()) }
}
