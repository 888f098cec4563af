//! `expressc validate`

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use express_runtime::{OpenOptions, Pack, Report, Schema, UntypedModel, ValidateOptions};
use ifc_concepts::{Ids, PropertyLibrary, View};
use indicatif::{ProgressBar, ProgressStyle};

use crate::agreements::{self, Agreed, Agreements};
use crate::failure::{Failure, Outcome};
use crate::ids::{self, Deliveries};
use crate::inputs::{self, keep};
use crate::output::Output;
use crate::packs::{self, Packs};
use crate::psets::{self, Libraries};
use crate::reading::{self, Reading};
use crate::reports::{Reports, Style};
use crate::schemas::{Needs, Schemas};
use crate::views::{self, Views};

/// In instances.
const LARGE_MODEL: usize = 100_000;

#[derive(clap::Args)]
pub struct Args {
    /// A model (.ifc, .stp, .ifcxml, .ifczip, .stpZ, .gz), or - for standard input
    #[arg(value_name = "MODEL", required = true)]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    /// Waive the rule Owner.Label, or all the rules of Owner (repeatable)
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Waive the failures that a known defect of their rule explains
    #[arg(long)]
    allow_known_defects: bool,
    /// Ask only whether the product data is sound: waive STEP's demands for approvals, dates, owners and the like, and
    /// the known defects
    #[arg(long)]
    product_data: bool,
    /// Do not evaluate the rule Owner.Label, or any rule of Owner (repeatable)
    #[arg(long, value_name = "RULE", value_delimiter = ',')]
    skip: Vec<String>,
    #[command(flatten)]
    packs: packs::Args,
    #[command(flatten)]
    agreements: agreements::Args,
    #[command(flatten)]
    psets: psets::Args,
    #[command(flatten)]
    view: views::Args,
    #[command(flatten)]
    ids: ids::Args,
    #[command(flatten)]
    style: Style,
    /// The number of threads [default: EXPRESS_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<std::num::NonZeroUsize>,
    /// The steps that one evaluation of one rule may take
    #[arg(long, value_name = "N")]
    step_limit: Option<u64>,
}

/// What models are checked against beside their schema.
struct Extras {
    packs: Packs,
    agreements: Agreements,
    libraries: Libraries,
    views: Views,
    deliveries: Deliveries,
}

pub fn run(args: &Args, out: &mut Output) -> Outcome {
    let open = args.threads.iter().fold(args.reading.options()?, |open, threads| open.threads(threads.get()));
    // For one model alone, the rules that it cannot reach would not be compiled, and so not be listed.
    let mut schemas =
        (args.models.len() > 1 || args.style.coverage).then(|| args.reading.schemas(args.needs())).transpose()?;
    let mut extras = Extras {
        packs: Packs::new(args.packs.read()?),
        agreements: Agreements::default(),
        libraries: Libraries::default(),
        views: Views::default(),
        deliveries: Deliveries::open(&args.ids)?,
    };
    let (mut invalid, mut unchecked) = (false, 0);
    let mut reports = Reports::new(&args.style);
    for (number, path) in args.models.iter().enumerate() {
        let name = reading::name(path);
        match check(args, &open, path, &name, schemas.as_mut(), &mut extras, number + 1 == args.models.len()) {
            Ok(report) => {
                invalid |= !report.is_valid();
                reports.add(name, report, out);
            }
            Err(failure) if args.models.len() == 1 => return Err(failure),
            // One model that cannot be checked must not hide the findings of the others.
            Err(failure) => {
                reports.add_unchecked(name, &failure);
                failure.report();
                unchecked += 1;
            }
        }
    }
    reports.finish(out);
    match (unchecked, invalid) {
        (0, false) => Ok(()),
        (0, true) => Err(Failure::BadInput),
        _ => Err(Failure::cannot_run(format!("{unchecked} of {} models could not be checked", args.models.len()))),
    }
}

fn check(
    args: &Args,
    open: &OpenOptions,
    path: &Path,
    name: &str,
    shared: Option<&mut Schemas<'_>>,
    extras: &mut Extras,
    is_last: bool,
) -> Outcome<Report> {
    let refused = |error| Report::of_refusal(name, &error).ok_or_else(|| Failure::cannot_run(error));
    let source = match reading::source(path) {
        Ok(source) => source,
        // A fault in the schema comes first.
        Err(error) if shared.is_none() => return args.reading.schemas(args.needs()).and_then(|_| refused(error)),
        Err(error) => return refused(error),
    };
    let loaded = match shared {
        Some(schemas) => schemas.choose(name, &source)?,
        None => {
            let names = &[extras.packs.texts.names(), args.agreements.words()].concat();
            args.reading.schemas(Needs { only_model: Some(&source), names, ..args.needs() })?.choose(name, &source)?
        }
    };
    let (schema, pack) = (loaded.schema.clone(), extras.packs.for_schema(&loaded)?);
    let library = extras.libraries.for_schema(&args.psets, &schema)?;
    let view = extras.views.for_schema(&args.view, &schema)?;
    let agreed = extras.agreements.for_schema(&args.agreements, &loaded)?;
    extras.deliveries.warn_of(&schema);
    args.check_allowed(&schema, pack, agreed, library, view, &extras.deliveries.files)?;
    let model = match UntypedModel::read(&schema, source, open) {
        Ok(model) => model,
        Err(error) => return refused(error),
    };

    let bar = progress_bar(&model);
    let progress = |done: usize, total: usize| bar.set_position((100 * done / total) as u64);
    let options = args.allow.iter().fold(ValidateOptions::new().on_progress(&progress), ValidateOptions::allow);
    let options = args.skip.iter().fold(options.allow_known_defects(args.allow_known_defects), ValidateOptions::skip);
    let options = args.step_limit.into_iter().fold(options, ValidateOptions::step_limit);
    let options = pack
        .into_iter()
        .fold(options.product_data(args.product_data), ValidateOptions::rules)
        .coverage(args.style.coverage);
    let options = agreed.iter().fold(options, |options, it| it.add_to(options, &args.allow, &args.skip));
    let mut report = model.validate_with(&options);
    agreed.inspect(|it| it.check(&model, &options, &mut report));
    library.map_or(Ok(()), |it| it.check(&model, &options, &mut report)).map_err(Failure::cannot_run)?;
    view.map_or(Ok(()), |view| view.check(&model, &options, &mut report)).map_err(Failure::cannot_run)?;
    extras.deliveries.files.iter().for_each(|ids| ids.check(&model, &options, &mut report));
    bar.finish_and_clear();
    if is_last {
        keep(model);
    }
    Ok(report)
}

/// Shown only on a terminal, and only for a model that takes long enough to see it.
fn progress_bar(model: &UntypedModel) -> ProgressBar {
    if !std::io::stderr().is_terminal() || model.len() < LARGE_MODEL {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("checking {wide_bar} {percent:>3}%");
    ProgressBar::new(100).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

impl Args {
    fn needs(&self) -> Needs<'static> {
        Needs { ir: self.packs.is_given() || self.agreements.is_given(), ..Needs::default() }
    }

    /// A misspelt rule would waive nothing. With several models it may be a rule of another's release.
    fn check_allowed(
        &self,
        schema: &Schema,
        pack: Option<&Pack>,
        agreed: Option<&Agreed>,
        library: Option<&PropertyLibrary>,
        view: Option<&View>,
        ids: &[Ids],
    ) -> Outcome {
        let specifications = ids.iter().flat_map(Ids::specifications).map(str::to_owned);
        let agreements = agreed.into_iter().flat_map(Agreed::names);
        let concepts: Vec<_> =
            view.into_iter().flat_map(View::concepts).chain(specifications).chain(agreements).collect();
        let rules = || schema.rules().chain(pack.into_iter().flat_map(Pack::rules));
        let whole = || rules().map(|rule| rule.name()).chain(concepts.iter().map(String::as_str));
        let names = || whole().flat_map(|name| name.match_indices('.').map(|(dot, _)| &name[..dot]).chain([name]));
        let given = self.allow.iter().map(|it| (it, "allow")).chain(self.skip.iter().map(|it| (it, "skip")));
        // A finding may be about a set or a property that no library has.
        let given = given.filter(|(rule, _)| !library.is_some_and(|it| it.may_report(rule)));
        for (rule, verb) in given.filter(|(rule, _)| !names().any(|name| name.eq_ignore_ascii_case(rule))) {
            let hint =
                inputs::nearest(rule, names()).map(|near| format!("; did you mean `{near}`?")).unwrap_or_default();
            let message = format!("{} has no rule `{rule}` to {verb}{hint}", schema.name());
            if self.models.len() == 1 {
                return Err(Failure::CannotRun(message));
            }
            writeln!(Output::stderr(), "warning: {message}");
        }
        Ok(())
    }
}
