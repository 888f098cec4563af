//! How a command fails, and the exit status that says so.

use std::fmt::Display;
use std::process::ExitCode;

use crate::output::{ERROR, Output};

pub type Outcome<T = ()> = Result<T, Failure>;

pub enum Failure {
    /// The input has errors, and they have been reported.
    BadInput,
    /// The command could not do its job, for this reason.
    CannotRun(String),
}

impl Failure {
    pub fn cannot_run(reason: impl Display) -> Self {
        Self::CannotRun(reason.to_string())
    }

    /// Prints the compiler's diagnostics, and offers a way past them.
    pub fn of_compiler(error: &express_parser::Error) -> Self {
        let failure = Self::of_check(error);
        if error.can_keep_going() {
            writeln!(Output::stderr(), "help: if you cannot change the schema, --keep-going goes on past its errors");
        }
        failure
    }

    /// Prints the compiler's diagnostics, if it got far enough to have any.
    pub fn of_check(error: &express_parser::Error) -> Self {
        let Some(diagnostics) = error.diagnostics() else {
            return Self::cannot_run(error);
        };
        Output::stderr().diagnostics(diagnostics);
        Self::BadInput
    }

    pub fn report(self) -> ExitCode {
        let Self::CannotRun(reason) = self else { return ExitCode::from(1) };
        let mut err = Output::stderr();
        err.styled(ERROR, "error");
        writeln!(err, ": {reason}");
        ExitCode::from(2)
    }
}
