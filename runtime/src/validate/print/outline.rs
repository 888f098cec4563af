//! How a report is arranged for people: findings in groups, consequences under their cause, and a summary.

use rustc_hash::FxHashMap;

use crate::text::counted;
use crate::validate::packed::Findings;
use crate::{Finding, FindingKind, Report, Severity};

/// For each finding, the position of the one that it only follows from.
pub(super) fn causes(findings: &Findings) -> impl Iterator<Item = Option<usize>> {
    let cause_of = |position| {
        let [reports, follows] = findings.faults(position);
        follows.or(reports.filter(|_| findings.sort_of(position).kind == FindingKind::Reference))
    };
    let mut first_reports: FxHashMap<_, _> = (0..findings.len()).filter_map(cause_of).map(|it| (it, None)).collect();
    for position in 0..findings.len() {
        // A cause is never folded itself, unless under an earlier report of the same fault.
        if let [Some(fault), None] = findings.faults(position) {
            first_reports.entry(fault).and_modify(|first: &mut Option<u32>| _ = first.get_or_insert(position as u32));
        }
    }
    (0..findings.len()).map(move |at| first_reports[&cause_of(at)?].map(|it| it as usize).filter(|&cause| cause != at))
}

/// The positions of the findings of one rule, or of one kind in one attribute of one entity, in the order of each
/// group's first.
pub(super) fn groups(findings: &Findings, positions: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let (mut groups, mut known) = (Vec::<Vec<_>>::new(), FxHashMap::default());
    for position in positions {
        let finding = findings.sort_of(position);
        let message =
            (finding.kind == FindingKind::Header && finding.rule.is_none()).then(|| findings.message(position));
        let about = match (heading(finding), finding.kind) {
            (Some(rule), _) => (Some(rule), None),
            (None, FindingKind::Syntax | FindingKind::Header) => (None, None),
            (None, _) => (finding.entity.as_ref(), finding.attribute.as_ref()),
        };
        // Two rules of one name, from two schemas, differ in their text.
        let express = finding.express.as_ref().map(|text| text.as_ptr());
        let group = *known
            .entry((finding.severity, finding.kind, about, message, express, finding.known_defect.is_some()))
            .or_insert(groups.len());
        groups.resize_with(groups.len().max(group + 1), Vec::new);
        groups[group].push(position);
    }
    groups
}

fn heading(finding: &Finding) -> Option<&String> {
    finding.heading.as_deref().or(finding.rule.as_ref())
}

/// What the findings of a group are about.
pub(super) fn topic(finding: &Finding) -> String {
    match (heading(finding), &finding.entity, &finding.attribute) {
        (Some(rule), ..) => rule.clone(),
        _ if finding.kind == FindingKind::Syntax => "the file's form".to_owned(),
        _ if finding.kind == FindingKind::Header => "the header".to_owned(),
        (None, Some(entity), Some(attribute)) => format!("{entity}.{attribute}"),
        (None, Some(entity), None) => entity.clone(),
        (None, None, _) => "the model".to_owned(),
    }
}

/// The message, if the whole group has the same.
pub(super) fn shared_message(findings: &Findings, group: &[usize]) -> Option<String> {
    let first = findings.message(*group.first()?);
    group.iter().all(|&position| findings.message(position) == first).then_some(first)
}

/// The errors and warnings, and what was checked.
pub(super) fn summary(report: &Report) -> (String, String) {
    let [errors, warnings] = [Severity::Error, Severity::Warning].map(|it| counted(report.count(it), &it.to_string()));
    let (defects, is_paperwork) =
        (report.known_defects(), |it: &&Finding| it.is_administrative && it.severity == Severity::Error);
    let administrative = report.findings.sorts().filter(is_paperwork).filter(|it| it.known_defect.is_none()).count();
    let mut kinds = Vec::new();
    if administrative > 0 {
        let rest = report.count(Severity::Error) - defects - administrative;
        kinds.push(format!("{rest} in the product data, {administrative} administrative"));
    }
    kinds.extend((defects > 0).then(|| format!("{defects} from known defects of the schema")));
    let kinds = if kinds.is_empty() { String::new() } else { format!(" ({})", kinds.join(", ")) };
    let (instances, rules) =
        (counted(report.instances(), "instance"), counted(report.rules_evaluated() as usize, "rule"));
    let mut work = format!("{instances} checked, {rules} evaluated");
    let stopped = report.findings.sorts().filter(|finding| finding.kind == FindingKind::NotEvaluated).count();
    for (count, what) in [(stopped, "not evaluated"), (report.waived(), "waived")] {
        if count > 0 {
            work += &format!(", {count} {what}");
        }
    }
    (format!("{errors}{kinds}, {warnings}"), work)
}
