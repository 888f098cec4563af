//! Reports as one page.
//!
//! The findings are data, of which the page's script shows only what is open, so that 100,000 load at once. No text of a
//! model is ever written as markup: it stands in JSON strings without a `<`, and the script sets it as text.

use std::fmt::Write as _;
use std::io::{self, Write};

use super::json::push_string;
use super::outline;
use crate::text::{Printable, drives_terminal};
use crate::validate::finding::joined;
use crate::{Finding, Report};

pub(super) fn page(reports: &[(&str, &Report)], out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{}", include_str!("page/head.html"))?;
    writeln!(out, "<style>\n{}</style>", include_str!("page/style.css"))?;
    write!(out, "{}", include_str!("page/body.html"))?;
    for (name, report) in reports {
        write!(out, r#"<script type="application/json" class="model">"#)?;
        model(name, report, out)?;
        writeln!(out, "</script>")?;
    }
    writeln!(out, "<script>\n{}</script>", include_str!("page/script.js"))
}

/// JSON that is safe inside a script element.
#[derive(Default)]
struct Data(String);

impl Data {
    /// A string and a comma. Characters that could hide or reorder text are shown as escapes.
    fn text(&mut self, text: &str) {
        match text.contains(drives_terminal) {
            true => push_string(&mut self.0, &Printable(text).to_string()),
            false => push_string(&mut self.0, text),
        }
        self.0.push(',');
    }

    fn field(&mut self, key: &str, text: &str) {
        _ = write!(self.0, "\"{key}\":");
        self.text(text);
    }

    fn close(&mut self, brackets: &str) {
        self.0.truncate(self.0.trim_end_matches(',').len());
        self.0.push_str(brackets);
    }

    fn send(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(self.0.replace('<', "\\u003c").as_bytes())?;
        self.0.clear();
        Ok(())
    }
}

fn model(name: &str, report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let (findings, (verdict, work), mut data) = (&report.findings, outline::summary(report), Data::default());
    _ = write!(data.0, "{{\"valid\":{},", report.is_valid());
    [("name", name), ("verdict", &verdict), ("work", &work)].iter().for_each(|(key, text)| data.field(key, text));
    data.0.push_str("\"tallies\":[");
    for tally in report.tallies() {
        data.0.push('[');
        [&*tally.name, tally.verdict(), &tally.counts()].iter().for_each(|text| data.text(text));
        data.close("],");
    }
    data.close("],\"groups\":[");
    // Each finding's group, and whether the group has its message.
    let mut homes = vec![(0, false); findings.len()];
    for (number, group) in outline::groups(findings, 0..findings.len()).iter().enumerate() {
        let first = &findings.get(group[0]);
        let shared = outline::shared_message(findings, group).filter(|_| first.because.is_some());
        group.iter().for_each(|&position| homes[position] = (number, shared.is_some()));
        _ = write!(data.0, r#"{{"severity":"{}","kind":"{}","#, first.severity, first.kind);
        data.field("topic", &outline::topic(first));
        data.field("message", shared.as_deref().unwrap_or_default());
        data.field("defect", first.known_defect.as_deref().unwrap_or_default());
        data.0.push_str("\"express\":[");
        first.express.iter().flat_map(|it| it.lines()).for_each(|line| data.text(&line.replace('\t', "    ")));
        data.close("]},");
    }
    data.close("],\"findings\":[");
    for (position, (finding, cause)) in findings.unpacked().zip(outline::causes(findings)).enumerate() {
        data.0.push_str(if position == 0 { "\n" } else { ",\n" });
        row(&mut data, &finding, homes[position], cause);
        data.send(out)?;
    }
    data.0.push_str("]}");
    data.send(out)
}

/// An array, in the order that the script's `readFinding` takes it apart.
fn row(data: &mut Data, finding: &Finding, (group, has_message): (usize, bool), cause: Option<usize>) {
    _ = write!(data.0, "[{group},{},{},", cause.map_or(-1, |it| it as i64), finding.line.unwrap_or(0));
    data.text(&finding.instance.map(|it| format!("#{it}")).unwrap_or_default());
    data.text(finding.entity.as_deref().unwrap_or_default());
    data.text(finding.attribute.as_deref().unwrap_or_default());
    data.text(&joined(&finding.identity));
    data.text(finding.because.as_deref().unwrap_or_default());
    data.text(if has_message { "" } else { &finding.message });
    data.text(finding.background.record.as_deref().unwrap_or_default());
    data.close("]");
}
