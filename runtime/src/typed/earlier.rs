//! The earlier versions of a module's schema, through which it opens old files.

use std::sync::OnceLock;

use crate::{
    Bindings, Error, ErrorKind, Migrated, Migration, Model, OpenOptions, Report, Result, Schema, Source, UntypedModel,
};

/// The versions of a schema, decoded when a file is first opened.
pub struct Versions {
    /// From the oldest: its tables, and the plan and the code that lead to the next.
    texts: &'static [[&'static str; 3]],
    steps: OnceLock<Vec<Migration>>,
}

impl Versions {
    /// From what the compiler wrote.
    pub const fn new(texts: &'static [[&'static str; 3]]) -> Self {
        Self { texts, steps: OnceLock::new() }
    }

    fn steps(&self, present: &Schema) -> &[Migration] {
        self.steps.get_or_init(|| {
            let schemas: Vec<_> =
                self.texts.iter().map(|it| Schema::interpreted(it[0])).chain([present.clone()]).collect();
            let step = |(pair, [_, plan, code]): (&[Schema], &[&'static str; 3])| {
                Migration::from_tables(&pair[0], &pair[1], plan, code)
            };
            schemas.windows(2).zip(self.texts).map(step).collect()
        })
    }
}

impl<B: Bindings> Model<B> {
    /// Reads a file of the module's schema or of an earlier version that `Builder::earlier` was given, and reports what
    /// the migration did. [`read`](Self::read) does the same, and fails if anything is lost.
    ///
    /// The version is the one that the file fits best, by its header, its recorded layout and its values.
    pub fn read_migrating(source: Source, options: &OpenOptions) -> Result<Migrated<Self>> {
        let Some(versions) = B::__earlier() else {
            return Ok(Migrated { model: Self::read(source, options)?, report: Report::default() });
        };
        let steps = versions.steps(B::schema());
        let (version, model) = best_reading(B::schema(), steps, source, options)?;
        migrate(model, &steps[version..]).map(|it| it.map(Self::from_untyped))
    }

    /// An unfinished model of the module's own version may fit an earlier one better. It is then opened as it is.
    pub(super) fn read_any_version(source: Source, options: &OpenOptions) -> Result<Self> {
        Self::read_migrating(source.clone(), options)?.into_model().or_else(|error| {
            let model = UntypedModel::read(B::schema(), source, options).ok().filter(UntypedModel::has_own_layout);
            model.map(Self::from_untyped).ok_or(error)
        })
    }

    /// Migrates a file of this version, counted from 0 for the oldest. The number of earlier versions stands for the
    /// module's own.
    pub fn read_version(version: usize, source: Source, options: &OpenOptions) -> Result<Migrated<Self>> {
        let steps = B::__earlier().map_or(&[][..], |it| it.steps(B::schema()));
        let missing = || Error::new(ErrorKind::NotFound, format!("the last version is {}, not {version}", steps.len()));
        let steps = steps.get(version..).ok_or_else(missing)?;
        let model = UntypedModel::read(steps.first().map_or(B::schema(), Migration::source), source, options)?;
        migrate(model, steps).map(|it| it.map(Self::from_untyped))
    }
}

fn migrate(mut model: UntypedModel, steps: &[Migration]) -> Result<Migrated> {
    let (file, instances, mut findings, mut evaluations) = (model.file.clone(), model.len(), Vec::new(), 0);
    for (number, step) in steps.iter().enumerate() {
        let report;
        (model, report) = step.apply(model)?.force();
        evaluations += report.rules_evaluated();
        findings.extend(report.into_findings().into_iter().map(|mut finding| {
            // The lines of a later step are those of a file that was never saved.
            (finding.file, finding.line) = (file.clone(), finding.line.filter(|_| number == 0));
            finding
        }));
    }
    Ok(Migrated { model, report: Report::of_findings(findings, instances, evaluations) })
}

/// The version with the fewest misfits, and of equal ones the newest, with the model as it reads it.
fn best_reading(
    present: &Schema,
    steps: &[Migration],
    source: Source,
    options: &OpenOptions,
) -> Result<(usize, UntypedModel)> {
    let schemas: Vec<_> = steps.iter().map(Migration::source).chain([present]).collect();
    let names: Vec<_> = source.header().schema_names().collect();
    let is_named = |schema: &Schema| names.iter().any(|name| name.eq_ignore_ascii_case(schema.name()));
    let any_is_named = schemas.iter().any(|it| is_named(it));
    let mut best: Option<(usize, usize, UntypedModel)> = None;
    let mut rival = None;
    for (version, schema) in schemas.iter().enumerate().rev().filter(|(_, it)| is_named(it) || !any_is_named) {
        let model = UntypedModel::read(schema, source.clone(), options)?;
        let misfits = model.misfits();
        match &best {
            _ if misfits == 0 && model.layout.is_recorded() => return Ok((version, model)),
            Some((fewest, _, chosen)) if *fewest <= misfits => {
                rival = rival.or((*fewest == misfits && chosen.reads_otherwise_than(&model)).then_some(version));
            }
            _ => (best, rival) = (Some((misfits, version, model)), None),
        }
    }
    let (_, version, model) = best.expect("the header names one version, or else all are tried");
    let Some(rival) = rival else { return Ok((version, model)) };
    let message = format!(
        "the file records no layout, and fits the versions {rival} and {version} of the schema, which read it \
         differently; choose one with `read_version`"
    );
    Err(Error::new(ErrorKind::Schema, message).in_file(source.name.as_deref()))
}
