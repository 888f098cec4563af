//! The table of `validate --coverage`.

use express_runtime::{Report, RuleCoverage};

use crate::output::{CAUTION, Output, STRONG};
use crate::wording::{counted, list};

/// How many of the rules that applied to nothing are named.
const NAMED: usize = 12;
/// A longer name pushes its own row out of line.
const WIDEST_NAME: usize = 70;

fn counts(rule: &RuleCoverage) -> [u64; 4] {
    [rule.held, rule.broken, rule.unknown, rule.not_evaluated]
}

fn is_only_unknown(rule: &RuleCoverage) -> bool {
    rule.unknown > 0 && rule.held == 0 && rule.broken == 0
}

pub fn write(report: &Report, out: &mut Output) {
    let (applied, idle): (Vec<_>, Vec<_>) = report.coverage().iter().partition(|rule| counts(rule) != [0; 4]);
    let width = applied.iter().map(|it| it.rule.len()).filter(|&it| it <= WIDEST_NAME).fold("rule".len(), usize::max);
    if !applied.is_empty() {
        writeln!(out);
        out.styled(STRONG, format_args!("{:width$}      held    broken   UNKNOWN  not evaluated", "rule"));
        writeln!(out);
    }
    for rule in &applied {
        let [held, broken, unknown, not_evaluated] = counts(rule);
        write!(out, "{:width$}  {held:8}  {broken:8}  {unknown:8}  {not_evaluated:13}", rule.rule);
        if is_only_unknown(rule) {
            out.styled(CAUTION, "  only UNKNOWN");
        }
        writeln!(out);
    }
    if !report.coverage().is_empty() {
        writeln!(out);
    }
    let toothless = applied.iter().filter(|rule| is_only_unknown(rule)).count();
    if toothless > 0 {
        let (rules, was) = (counted(toothless, "rule"), if toothless == 1 { "was" } else { "were" });
        out.styled(CAUTION, format_args!("{rules} {was} only ever UNKNOWN, and so checked nothing"));
        writeln!(out, "; `expressc eval --trace` shows which value is missing");
    }
    if !idle.is_empty() {
        let more = if idle.len() > NAMED { format!(" and {} more", idle.len() - NAMED) } else { String::new() };
        let names = list(idle.iter().take(NAMED).map(|it| &it.rule));
        writeln!(out, "{} applied to nothing in this model: {names}{more}", counted(idle.len(), "rule"));
    }
    out.flush();
}
