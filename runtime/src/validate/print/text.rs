//! A report for a terminal.

use std::io::{self, Write};

use super::{Printer, outline};
use crate::text::{Printable, counted};
use crate::validate::finding::joined;
use crate::validate::packed::Findings;
use crate::{FindingKind, Report, Severity};

/// How many findings of one group are shown.
const SHOWN: usize = 5;
/// How many groups of a finding's consequences are named.
const SHOWN_CONSEQUENCES: usize = 3;
/// EXPRESS beyond either is left out unless it is asked for.
const SHORT_LINES: usize = 3;
const SHORT_BYTES: usize = 160;

/// The findings, and which of them only follow from another.
struct Folded<'r> {
    findings: &'r Findings,
    /// The positions of a cause and of a consequence, ascending.
    consequences: Vec<(u32, u32)>,
}

impl Folded<'_> {
    fn consequences_of(&self, cause: usize) -> impl ExactSizeIterator<Item = usize> {
        let first_from = |cause| self.consequences.partition_point(|it| (it.0 as usize) < cause);
        self.consequences[first_from(cause)..first_from(cause + 1)].iter().map(|it| it.1 as usize)
    }
}

impl Printer {
    pub(super) fn text(&self, name: &str, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        let (findings, mut consequences) = (&report.findings, Vec::new());
        let unfolded = outline::causes(findings).enumerate().filter_map(|(position, cause)| {
            consequences.extend(cause.map(|cause| (cause as u32, position as u32)));
            cause.is_none().then_some(position)
        });
        let groups = outline::groups(findings, unfolded);
        consequences.sort_unstable();
        let folded = Folded { findings, consequences };
        for group in groups {
            self.group(&folded, &group, out)?;
        }
        for tally in report.tallies() {
            let style = tally.is_met.map_or("33", |is_met| if is_met { "32" } else { "31" });
            let verdict = self.paint(style, &format!("{:>9}", tally.verdict()));
            writeln!(out, "{verdict}  {}: {}", Printable(&tally.name), tally.counts())?;
        }
        let (verdict, work) = outline::summary(report);
        let verdict = self.paint(if report.is_valid() { "1;32" } else { "1;31" }, &verdict);
        writeln!(out, "{}: {verdict}; {work}", Printable(name))
    }

    /// The first finding's explanation leads, and the rule that the group shares comes last.
    fn group(&self, folded: &Folded<'_>, group: &[usize], out: &mut dyn Write) -> io::Result<()> {
        let first = &folded.findings.get(group[0]);
        let style = if first.severity == Severity::Error { "1;31" } else { "1;33" };
        let label = self.paint(style, &format!("{}[{}]", first.severity, first.kind));
        let shared = outline::shared_message(folded.findings, group);
        let times = if group.len() > 1 { format!(" ({} times)", group.len()) } else { String::new() };
        let title = Printable(&shared.clone().unwrap_or_else(|| outline::topic(first))).to_string();
        match &first.because {
            Some(because) => writeln!(out, "{label}: {}", self.paint("1", &Printable(because).to_string()))?,
            None => writeln!(out, "{label}: {}{times}", self.paint("1", &title))?,
        }
        let mut said = first.because.as_ref();
        for &position in group.iter().take(SHOWN) {
            let finding = folded.findings.get(position);
            let message = shared.is_none().then(|| Printable(&finding.message).to_string());
            let parts: Vec<_> = [finding.place(), finding.subject(), message].into_iter().flatten().collect();
            if !parts.is_empty() {
                writeln!(out, "  {} {}", self.paint("34", "-->"), parts.join(": "))?;
            }
            // The headline speaks for the findings up to the first that differs from it.
            if let Some(because) = finding.because.as_ref().filter(|&it| Some(it) != said) {
                writeln!(out, "      {}", Printable(because))?;
                said = None;
            }
            if !finding.values.is_empty() && (self.express || finding.because.is_none()) {
                writeln!(out, "      read {}", joined(&finding.values))?;
            }
            let consequences = folded.consequences_of(position);
            if consequences.len() > 0 {
                writeln!(out, "      {}", Printable(&consequences_in_brief(folded.findings, consequences)))?;
            }
        }
        if let Some(rest) = group.get(SHOWN..).filter(|rest| !rest.is_empty()) {
            let following = match rest.iter().map(|&it| folded.consequences_of(it).len()).sum() {
                0 => String::new(),
                count => format!(" and {}", counted(count, "consequence")),
            };
            writeln!(out, "  and {} more{following}, which the HTML and JSON formats list", rest.len())?;
        }
        if first.because.is_some() {
            writeln!(out, "  {} {title}{times}", self.paint("34", "="))?;
        }
        let is_short = |text: &&std::sync::Arc<str>| text.len() <= SHORT_BYTES && text.lines().count() <= SHORT_LINES;
        for line in first.express.iter().filter(|it| self.express || is_short(it)).flat_map(|text| text.lines()) {
            writeln!(out, "  {} {}", self.paint("34", "|"), Printable(line))?;
        }
        writeln!(out)
    }

    fn paint(&self, style: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.to_owned() }
    }
}

/// `386 more findings follow from this: representation_item.wr1 is not evaluated (380), …`
fn consequences_in_brief(findings: &Findings, consequences: impl ExactSizeIterator<Item = usize>) -> String {
    let count = consequences.len();
    let mut groups = outline::groups(findings, consequences);
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    let in_brief = |group: &Vec<usize>| {
        let finding = &findings.get(group[0]);
        let what = if finding.kind == FindingKind::NotEvaluated { "is not evaluated" } else { "refers to it" };
        match (group.len(), finding.instance) {
            (1, Some(instance)) => format!("{} {what} (#{instance})", outline::topic(finding)),
            (1, None) => format!("{} {what}", outline::topic(finding)),
            (count, _) => format!("{} {what} ({count} times)", outline::topic(finding)),
        }
    };
    let shown: Vec<_> = groups.iter().take(SHOWN_CONSEQUENCES).map(in_brief).collect();
    let rest = if groups.len() > shown.len() { ", and others" } else { "" };
    let verb = if count == 1 { "follows" } else { "follow" };
    format!("{} {verb} from this: {}{rest}", counted(count, "more finding"), shown.join(", "))
}
