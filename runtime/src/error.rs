//! The one error type.

use std::fmt;

use crate::text::Printable;

/// A result whose error is an [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What could not be done, and where. `Debug` prints the same sentence as `Display`,
/// because that is what `?` in `main` shows.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    instance: Option<u64>,
    attribute: Option<String>,
    source: Option<std::io::Error>,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is not a Part 21 file.
    Format,
    /// The file is written for another schema.
    Schema,
    /// The input is beyond a documented limit.
    Limit,
    /// A value is missing or is not what the schema declares.
    Value,
    /// No entity, attribute, rule or instance has that name.
    NotFound,
    /// A key belongs to another model, or its instance was removed.
    Key,
    /// An instance cannot be removed while others refer to it.
    InUse,
    /// A rule or a derived attribute was stopped by a cycle, a limit or unusable data.
    NotEvaluated,
    /// The module has an entity, an attribute or a value that the schema of this model lacks.
    Absent,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            file: None,
            instance: None,
            attribute: None,
            source: None,
        }))
    }

    pub(crate) fn io(action: impl fmt::Display, source: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, format!("cannot {action}: {source}"));
        // Programs ask the source for its kind. The system's own words are in the message, and `anyhow` would repeat them.
        error.0.source = Some(source.kind().into());
        error
    }

    pub(crate) fn at(mut self, instance: u64, attribute: Option<&str>) -> Self {
        self.0.instance = Some(instance);
        self.0.attribute = attribute.map(str::to_owned);
        self
    }

    pub(crate) fn in_file(mut self, file: Option<&str>) -> Self {
        // The message of an I/O error names its file already.
        self.0.file = file.filter(|_| self.0.kind != ErrorKind::Io).map(str::to_owned);
        self
    }

    /// The message without the file's name.
    #[doc(hidden)]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the instance concerned: 12 for `#12`.
    pub fn instance(&self) -> Option<u64> {
        self.0.instance
    }

    /// The attribute concerned.
    pub fn attribute(&self) -> Option<&str> {
        self.0.attribute.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.0.file {
            write!(f, "{}: ", Printable(file))?;
        }
        Printable(&self.0.message).fmt(f)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.source.as_ref().map(|source| source as _)
    }
}
