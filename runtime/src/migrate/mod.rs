//! Carries a model from one schema to another.
//!
//! Each instance first gets its route, for which the maps are evaluated. The new file is then written as text and read
//! like any other, and its errors are compared with the source's.

mod fates;
mod records;
mod routes;
mod values;
mod verdicts;

use std::fmt;
use std::sync::Arc;

use express_tables::migration::Plan;

use self::fates::Fates;
use self::records::Writer;
use self::routes::Routes;
use self::verdicts::Verdicts;
use crate::eval::{Context, with_ample_stack};
use crate::schema::Shapes;
use crate::text::counted;
use crate::{Error, ErrorKind, OpenOptions, Pack, Report, Result, Schema, Severity, Source, UntypedModel};

/// The way from one schema to another, which `express-interpreter` or a build script has worked out. Clones share
/// everything.
#[derive(Clone)]
pub struct Migration {
    from: Schema,
    to: Schema,
    plan: Arc<Plan>,
    /// The maps' expressions, if there are any.
    code: Option<Pack>,
}

/// A model in its new schema, and what happened to it on the way.
#[derive(Debug)]
#[must_use]
pub struct Migrated<M = UntypedModel> {
    pub(crate) model: M,
    pub(crate) report: Report,
}

impl Migration {
    /// From the planner's values.
    #[doc(hidden)]
    pub fn new(from: &Schema, to: &Schema, plan: Plan, code: Option<Pack>) -> Self {
        Self { from: from.clone(), to: to.clone(), plan: Arc::new(plan), code }
    }

    /// From the planner's texts, of which `code` is empty if there is no map.
    ///
    /// # Panics
    /// If they are not from a matching compiler.
    #[doc(hidden)]
    pub fn from_tables(from: &Schema, to: &Schema, plan: &str, code: &'static str) -> Self {
        let plan = express_tables::decode(plan).expect("a plan from a matching compiler");
        Self::new(from, to, plan, (!code.is_empty()).then(|| Pack::from_tables(from, code)))
    }

    /// The schema of the models that it takes.
    pub fn source(&self) -> &Schema {
        &self.from
    }

    /// The schema of the models that it gives.
    pub fn target(&self) -> &Schema {
        &self.to
    }

    /// Migrates a model of the [source](Self::source) schema. Instances keep their numbers. The model is freed before
    /// the new one is read, so clone it if you need it afterwards.
    pub fn apply(&self, model: UntypedModel) -> Result<Migrated> {
        if !self.from.0.is_numbered_like(model.tables()) {
            let (own, other) = (self.from.name(), model.schema().name());
            let which = if own == other { "another version of " } else { "" };
            let message = format!("the migration is from {which}{own}, and the model is of {other}");
            return Err(Error::new(ErrorKind::Schema, message));
        }
        let (mut verdicts, shapes) = (Verdicts::of_source(self, &model), Shapes::default());
        let (text, mut findings) = with_ample_stack(|| {
            let cx = match &self.code {
                Some(code) => Context::with_tables(&model, &code.tables),
                None => Context::new(&model),
            };
            let mut routes = Routes::new(self, &model, &shapes);
            let fates = Fates::decide(&mut routes, &cx);
            Writer::new(routes, &cx, &mut verdicts).file(fates)
        });
        let (instances, options) = (model.len(), OpenOptions::new().threads(model.threads));
        drop(model);
        let model = UntypedModel::read(&self.to, Source::from_bytes(text)?, &options)?;
        let evaluations = verdicts.add_new_errors(&model, &mut findings);
        Ok(Migrated { model, report: Report::of_findings(findings, instances, evaluations) })
    }
}

impl fmt::Debug for Migration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Migration").field("from", &self.from.name()).field("to", &self.to.name()).finish()
    }
}

impl<M> Migrated<M> {
    /// An error for each loss and each constraint that newly fails, and a warning for each rewrite that keeps the
    /// meaning. Each is on the source's instance and line.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The new model, unless the report has an error.
    pub fn into_model(self) -> Result<M> {
        match self.report.findings().iter().find(|it| it.severity == Severity::Error) {
            None => Ok(self.model),
            Some(first) => {
                let errors = counted(self.report.count(Severity::Error), "error");
                Err(Error::new(ErrorKind::Schema, format!("the migration has {errors}; the first is {first}")))
            }
        }
    }

    /// The new model, whatever was lost, and the report.
    pub fn force(self) -> (M, Report) {
        (self.model, self.report)
    }

    /// For crates that extend the bindings.
    #[doc(hidden)]
    pub fn map<N>(self, convert: impl FnOnce(M) -> N) -> Migrated<N> {
        Migrated { model: convert(self.model), report: self.report }
    }
}
