//! Why a compilation gave no result.

use std::fmt;
use std::path::Path;

use crate::Diagnostics;
use crate::diagnostics::printable;

/// Errors in the input, or the reason why it could not be read.
///
/// `Debug` prints the same report as `Display`, since that is what `?` shows in a `build.rs`.
pub struct Error(Cause);

enum Cause {
    /// With whether they are errors that can be passed.
    Input(Diagnostics, bool),
    CouldNotRun(String),
}

impl Error {
    pub(crate) fn in_input(diagnostics: Diagnostics, can_keep_going: bool) -> Self {
        Self(Cause::Input(diagnostics, can_keep_going))
    }

    #[doc(hidden)]
    pub fn could_not_run(message: impl AsRef<str>) -> Self {
        Self(Cause::CouldNotRun(printable(message.as_ref())))
    }

    pub(crate) fn unreadable(path: &Path, reason: impl fmt::Display) -> Self {
        Self::could_not_run(format!("cannot read {}: {reason}", path.display()))
    }

    /// The errors in the input, with its warnings. None if the compiler could not run.
    pub fn diagnostics(&self) -> Option<&Diagnostics> {
        match &self.0 {
            Cause::Input(diagnostics, _) => Some(diagnostics),
            Cause::CouldNotRun(_) => None,
        }
    }

    /// Whether [`Compiler::keep_going`](crate::Compiler::keep_going) would get past these errors.
    pub fn can_keep_going(&self) -> bool {
        matches!(self.0, Cause::Input(_, true))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Input(diagnostics, _) => diagnostics.fmt(f),
            Cause::CouldNotRun(message) => f.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
