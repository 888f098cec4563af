//! Errors and warnings about the input.

mod codes;
mod foreign;
mod render;
mod suggest;

use std::fmt;
use std::sync::Arc;

pub(crate) use codes::Code;
pub(crate) use foreign::foreign_name;
pub(crate) use render::printable;
pub(crate) use suggest::nearest;
pub use suggest::nearest_name;

use crate::{Sources, Span};

/// Whether a diagnostic stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Severity {
    /// The input has no meaning.
    Error,
    /// The input has a meaning, which may not be the one intended.
    Warning,
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    severity: Severity,
    code: Code,
    span: Span,
    message: String,
    related: Vec<(Span, String)>,
    help: Option<String>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: Code, span: Span, message: impl AsRef<str>) -> Self {
        let message = printable(message.as_ref());
        Self { severity, code, span, message, related: Vec::new(), help: None }
    }

    pub(crate) fn error(code: Code, span: Span, message: impl AsRef<str>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub(crate) fn warning(code: Code, span: Span, message: impl AsRef<str>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    /// Points at another place that explains this one.
    pub(crate) fn with_related(mut self, span: Span, label: impl AsRef<str>) -> Self {
        self.related.push((span, printable(label.as_ref())));
        self
    }

    pub(crate) fn with_help(mut self, help: impl AsRef<str>) -> Self {
        self.help = Some(printable(help.as_ref()));
        self
    }

    /// Offers what [`nearest`] found, if anything.
    pub(crate) fn with_suggestion(self, name: Option<impl fmt::Display>) -> Self {
        match name {
            Some(name) => self.with_help(format!("did you mean `{name}`?")),
            None => self,
        }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// Its stable code, such as `undefined-name`.
    pub fn code(&self) -> &'static str {
        self.code.as_str()
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong. [`Diagnostics::sources`] turns this into a line and a column.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Other places that explain it, each with a label.
    pub fn related(&self) -> impl Iterator<Item = (Span, &str)> {
        self.related.iter().map(|(span, label)| (*span, label.as_str()))
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }
}

/// The diagnostics of one run, in source order. `Display` prints them without colour.
#[derive(Clone, Default)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    sources: Arc<Sources>,
}

impl Diagnostics {
    pub(crate) fn new(mut list: Vec<Diagnostic>, sources: Arc<Sources>) -> Self {
        list.sort_by_cached_key(|d| (sources.original(d.span), d.code, d.message.clone()));
        // A schema that several inputs import is checked with each.
        list.dedup_by(|a, b| (a.span, a.code, &a.message) == (b.span, b.code, &b.message));
        Self { list, sources }
    }

    /// Each diagnostic.
    pub fn iter(&self) -> std::slice::Iter<'_, Diagnostic> {
        self.list.iter()
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.list.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// The files that their spans point into.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// The report with source excerpts, with or without a terminal's colours.
    pub fn render(&self, colour: bool) -> String {
        crate::parallel::map(&self.list, |d| render::render(d, &self.sources, colour)).join("\n")
    }

    /// The errors alone.
    pub fn errors(&self) -> Self {
        let list = self.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).cloned().collect();
        Self { list, sources: Arc::clone(&self.sources) }
    }

    /// Those that another run, which read some of the same files, did not give.
    pub(crate) fn without(&self, other: &Self) -> Self {
        let known: std::collections::HashSet<_> = other.iter().map(|it| other.identity(it)).collect();
        let is_new = |it: &&Diagnostic| it.severity == Severity::Error || !known.contains(&self.identity(it));
        Self { list: self.iter().filter(is_new).cloned().collect(), sources: Arc::clone(&self.sources) }
    }

    fn identity<'a>(&'a self, diagnostic: &'a Diagnostic) -> (&'a str, u32, &'static str) {
        let span = self.sources.original(diagnostic.span);
        (self.sources.name(span.file), span.start, diagnostic.code())
    }

    /// Adds those of a [pack](crate::Beside), whose sources continue these.
    #[doc(hidden)]
    pub fn join(&mut self, other: Self) {
        if !other.is_empty() {
            *self = Self::new([std::mem::take(&mut self.list), other.list].concat(), other.sources);
        }
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
