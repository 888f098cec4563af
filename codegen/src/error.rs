//! Why no bindings were generated.

use std::fmt;

use express_parser::Diagnostics;

/// Why no bindings were generated. `Debug` prints the readable report, because that is what `?` in `build.rs` shows.
pub struct Error(Cause);

enum Cause {
    Compiler(express_parser::Error),
    Other(String),
}

impl Error {
    pub(crate) fn new(message: impl AsRef<str>) -> Self {
        let printable = |it: char| if it.is_control() { it.escape_default().to_string() } else { it.to_string() };
        Self(Cause::Other(message.as_ref().chars().map(printable).collect()))
    }

    /// The errors in the schemas; none if the cause is another, such as an unreadable file or a wrong option.
    pub fn diagnostics(&self) -> Option<&Diagnostics> {
        match &self.0 {
            Cause::Compiler(error) => error.diagnostics(),
            Cause::Other(_) => None,
        }
    }
}

impl From<express_parser::Error> for Error {
    fn from(error: express_parser::Error) -> Self {
        Self(Cause::Compiler(error))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::Compiler(error) if error.can_keep_going() => {
                write!(
                    f,
                    "{error}\n\nhelp: if you cannot change the schema, `Builder::keep_going(true)` goes on past its errors"
                )
            }
            Cause::Compiler(error) => error.fmt(f),
            Cause::Other(message) => f.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
