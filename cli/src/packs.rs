//! `--rules`, which names rule packs.

use std::path::PathBuf;

use express_interpreter::Rules;
use express_parser::ir::Ir;
use express_parser::{Beside, Diagnostics};
use express_runtime::{Pack, reflect};

use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::schemas::Loaded;

pub const HAS_ERRORS: &str = "a rule pack has errors";

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// A rule pack: an EXPRESS file of further rules, or a folder of them (repeatable)
    #[arg(long, value_name = "FILE")]
    rules: Vec<PathBuf>,
}

impl Args {
    pub fn is_given(&self) -> bool {
        !self.rules.is_empty()
    }

    pub fn read(&self) -> Outcome<Beside> {
        self.rules.iter().try_fold(Beside::new(), Beside::pack).map_err(Failure::cannot_run)
    }

    /// Each schema with what the packs add to it. Prints their warnings and notes.
    pub fn extend(&self, schemas: &[Ir]) -> Outcome<Vec<Ir>> {
        let texts = self.read()?;
        let extend = |schema| {
            let extension = texts.compile(schema).map_err(|error| faulty(&error))?;
            remark(&extension.warnings, &extension.notes);
            Ok(extension.ir)
        };
        schemas.iter().map(extend).collect()
    }

    /// Checks the packs beside each schema, with the lints. Prints the notes.
    pub fn check(&self, schemas: &[Ir]) -> Outcome<Diagnostics> {
        let (texts, mut found) = (self.read()?.lints(true), Diagnostics::default());
        for schema in schemas.iter().filter(|_| self.is_given()) {
            match texts.compile(schema) {
                Ok(extension) => {
                    remark(&Diagnostics::default(), &extension.notes);
                    found.join(extension.warnings);
                }
                Err(error) => found.join(error.diagnostics().ok_or_else(|| Failure::cannot_run(&error))?.clone()),
            }
        }
        Ok(found)
    }
}

/// The packs, compiled for each schema that a model has needed.
pub struct Packs {
    pub texts: Beside,
    compiled: Vec<Rules>,
}

impl Packs {
    pub fn new(texts: Beside) -> Self {
        Self { texts, compiled: Vec::new() }
    }

    /// Prints the warnings and notes the first time.
    pub fn for_schema(&mut self, loaded: &Loaded) -> Outcome<Option<&Pack>> {
        if self.texts.is_empty() {
            return Ok(None);
        }
        let known = self.compiled.iter().position(|it| reflect::is_same(it.pack().schema(), &loaded.schema));
        if known.is_none() {
            let rules = loaded.interpreter().beside(&self.texts).map_err(|error| faulty(&error))?;
            remark(rules.warnings(), rules.notes());
            self.compiled.push(rules);
        }
        Ok(Some(self.compiled[known.unwrap_or(self.compiled.len() - 1)].pack()))
    }
}

/// Prints the errors of a pack that a command needs for its job.
pub fn faulty(error: &express_parser::Error) -> Failure {
    match Failure::of_check(error) {
        Failure::BadInput => Failure::cannot_run(HAS_ERRORS),
        failure => failure,
    }
}

pub fn remark(warnings: &Diagnostics, notes: &[String]) {
    let mut err = Output::stderr();
    err.diagnostics(warnings);
    notes.iter().for_each(|note| writeln!(err, "note: {note}"));
}
