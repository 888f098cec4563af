//! Reports as text for people, or as JSON Lines.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::finding::joined;
use crate::text::{Printable, counted};
use crate::{Finding, FindingKind, Report, Severity};

/// How many findings of one group the text shows.
const SHOWN: usize = 5;

/// The forms of a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people: repeats are grouped, and counts come last.
    #[default]
    Text,
    /// One JSON object for each finding, each on a line.
    Json,
}

/// Writes reports.
#[derive(Clone, Copy, Debug, Default)]
pub struct Printer {
    format: Format,
    colour: bool,
}

impl Printer {
    /// A printer that uses no colour.
    pub fn new(format: Format) -> Self {
        Self { format, colour: false }
    }

    /// Whether text has ANSI colours.
    #[must_use]
    pub fn colour(mut self, colour: bool) -> Self {
        self.colour = colour;
        self
    }

    /// Writes the report of the model called `name`.
    pub fn print(&self, name: &str, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        if self.format == Format::Json {
            return report.findings().iter().try_for_each(|finding| writeln!(out, "{}", finding.to_json()));
        }
        for group in groups(report.findings()) {
            self.group(&group, out)?;
        }
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|it| counted(report.count(it), &it.to_string()));
        let stopped = report.findings().iter().filter(|finding| finding.kind == FindingKind::NotEvaluated).count();
        let (instances, rules) =
            (counted(report.instances(), "instance"), counted(report.rules_evaluated() as usize, "rule"));
        let defects = match report.known_defects() {
            0 => String::new(),
            count => format!(" ({count} from known defects of the schema)"),
        };
        let verdict =
            self.paint(if report.is_valid() { "1;32" } else { "1;31" }, &format!("{errors}{defects}, {warnings}"));
        write!(out, "{}: {verdict}; {instances} checked, {rules} evaluated", Printable(name))?;
        for (count, what) in [(stopped, "not evaluated"), (report.waived(), "waived")] {
            if count > 0 {
                write!(out, ", {count} {what}")?;
            }
        }
        writeln!(out)
    }

    fn group(&self, group: &[&Finding], out: &mut dyn Write) -> io::Result<()> {
        let first = group[0];
        let label = self.paint(
            if first.severity == Severity::Error { "1;31" } else { "1;33" },
            &format!("{}[{}]", first.severity, first.kind),
        );
        let shared_message = group.iter().all(|finding| finding.message == first.message);
        let title = match (&first.rule, &first.entity, &first.attribute) {
            _ if shared_message => first.message.clone(),
            (Some(rule), ..) => rule.clone(),
            _ if first.kind == FindingKind::Syntax => "the file's form".to_owned(),
            (None, Some(entity), Some(attribute)) => format!("{entity}.{attribute}"),
            (None, entity, _) => entity.clone().unwrap_or_default(),
        };
        let times = if group.len() > 1 { format!(" ({} times)", group.len()) } else { String::new() };
        writeln!(out, "{label}: {}{times}", self.paint("1", &Printable(&title).to_string()))?;
        for line in first.express.iter().flat_map(|text| text.lines()) {
            writeln!(out, "  {} {}", self.paint("34", "|"), Printable(line))?;
        }
        for finding in group.iter().take(SHOWN) {
            let message = (!shared_message).then(|| Printable(&finding.message).to_string());
            let parts: Vec<_> = [finding.place(), finding.subject(), message].into_iter().flatten().collect();
            if !parts.is_empty() {
                writeln!(out, "  {} {}", self.paint("34", "-->"), parts.join(": "))?;
            }
            if !finding.values.is_empty() {
                writeln!(out, "      read {}", joined(&finding.values))?;
            }
        }
        if group.len() > SHOWN {
            writeln!(out, "  and {} more, which the JSON format lists", group.len() - SHOWN)?;
        }
        writeln!(out)
    }

    fn paint(&self, style: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

/// The findings of one rule, or of one kind in one attribute of one entity, in the order of each group's first.
fn groups(findings: &[Finding]) -> Vec<Vec<&Finding>> {
    let (mut groups, mut positions) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for finding in findings {
        let about = match (&finding.rule, finding.kind) {
            (Some(rule), _) => (Some(rule), None),
            (None, FindingKind::Syntax) => (None, None),
            (None, FindingKind::Header) => (Some(&finding.message), None),
            (None, _) => (finding.entity.as_ref(), finding.attribute.as_ref()),
        };
        let position =
            *positions.entry((finding.severity, finding.kind, about, &finding.express)).or_insert(groups.len());
        groups.resize_with(groups.len().max(position + 1), Vec::new);
        groups[position].push(finding);
    }
    groups
}
