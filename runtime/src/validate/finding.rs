//! One thing that is wrong with a model.

use std::fmt::{self, Write};
use std::sync::Arc;

use crate::eval::Fault;
use crate::text::Printable;
use crate::{FindingKind, Reading, Severity};

/// One thing that is wrong with a model. It prints as one line, safe for a terminal;
/// `{:#}` adds the rule's EXPRESS text below.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The file's name, if the model has one.
    pub file: Option<Arc<str>>,
    /// The line, from 1; none for a global rule, or an instance that was not in the file.
    pub line: Option<u64>,
    /// Whether the model is invalid because of it.
    pub severity: Severity,
    /// The kind of constraint.
    pub kind: FindingKind,
    /// The instance's name: 12 for `#12`.
    pub instance: Option<u64>,
    /// The instance's entity.
    pub entity: Option<String>,
    /// The strings that people know the instance by: its name, and those that a UNIQUE rule covers.
    pub identity: Vec<Reading>,
    /// The attribute concerned.
    pub attribute: Option<String>,
    /// The rule concerned, as `Owner.Label`.
    pub rule: Option<String>,
    /// What is wrong, with the rule's description and any known defect of the rule.
    pub message: String,
    /// Why the rule is broken, in a sentence or two that name the values at fault.
    pub because: Option<String>,
    /// Why the rule is known to be wrong as published, if that explains this finding.
    pub known_defect: Option<Arc<str>>,
    /// Whether its rule or its record is about approvals, dates, owners or the like, and not about the product itself.
    pub is_administrative: bool,
    /// The rule's EXPRESS text.
    pub express: Option<Arc<str>>,
    /// The first values that the rule read.
    pub values: Vec<Reading>,
    /// What it shares with findings of other rules that have the same cause, which makes them one group.
    pub(super) heading: Option<Arc<String>>,
    pub(super) background: Background,
}

/// What reports for people need beside a finding's fields. It depends on how the file was written and read, so it has
/// no part in comparing findings.
#[derive(Clone, Default)]
pub(super) struct Background {
    /// The start of the instance's record.
    pub record: Option<Arc<str>>,
    /// The fault that the finding is about, if others can follow from it.
    pub reports: Option<Fault>,
    /// The fault without which there would be no such finding.
    pub follows: Option<Fault>,
}

impl PartialEq for Background {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Background {}

impl fmt::Debug for Background {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

pub(super) fn joined(readings: &[Reading]) -> String {
    readings.iter().map(Reading::to_string).collect::<Vec<_>>().join(", ")
}

impl Finding {
    pub(super) fn new(severity: Severity, kind: FindingKind, message: String) -> Self {
        Self {
            file: None,
            line: None,
            severity,
            kind,
            instance: None,
            entity: None,
            identity: Vec::new(),
            attribute: None,
            rule: None,
            message,
            because: None,
            known_defect: None,
            is_administrative: false,
            express: None,
            values: Vec::new(),
            heading: None,
            background: Background::default(),
        }
    }

    /// `file:line`, or as much of it as there is.
    pub(super) fn place(&self) -> Option<String> {
        match (self.file.as_deref().map(Printable), self.line) {
            (Some(file), Some(line)) => Some(format!("{file}:{line}")),
            (Some(file), None) => Some(file.to_string()),
            (None, line) => line.map(|line| format!("line {line}")),
        }
    }

    /// `#12 Entity.Attribute (Name = 'x')`, or as much of it as there is.
    pub(super) fn subject(&self) -> Option<String> {
        let mut subject = format!("#{} {}", self.instance?, Printable(self.entity.as_deref().unwrap_or_default()));
        if let Some(attribute) = &self.attribute {
            _ = write!(subject, ".{attribute}");
        }
        if !self.identity.is_empty() {
            _ = write!(subject, " ({})", joined(&self.identity));
        }
        Some(subject)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for prefix in [self.place(), Some(format!("{}[{}]", self.severity, self.kind)), self.subject()].iter().flatten()
        {
            write!(f, "{prefix}: ")?;
        }
        let message = Printable(&self.message);
        match &self.because {
            Some(because) => write!(f, "{} [{message}]", Printable(because))?,
            None if self.values.is_empty() => message.fmt(f)?,
            None => write!(f, "{message} [read {}]", joined(&self.values))?,
        }
        let mut express =
            self.express.iter().filter(|_| f.alternate()).flat_map(|text| text.lines()).collect::<Vec<_>>().into_iter();
        express.try_for_each(|line| write!(f, "\n  | {}", Printable(line)))
    }
}
