//! Reports as text or a page for people, or as JSON Lines.

mod html;
mod json;
mod outline;
mod text;

use std::io::{self, Write};

use crate::Report;

/// The forms of a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people: repeats are grouped, and counts come last.
    #[default]
    Text,
    /// One JSON object for each finding, each on a line.
    Json,
    /// One page for a browser, which needs no other file and no network.
    Html,
}

/// Writes reports.
#[derive(Clone, Copy, Debug, Default)]
pub struct Printer {
    format: Format,
    colour: bool,
    express: bool,
}

impl Printer {
    /// A printer that uses no colour.
    pub fn new(format: Format) -> Self {
        Self { format, ..Self::default() }
    }

    /// Whether text has ANSI colours.
    #[must_use]
    pub fn colour(mut self, colour: bool) -> Self {
        self.colour = colour;
        self
    }

    /// Whether text has each rule's EXPRESS, however long, and the values that it read.
    #[must_use]
    pub fn express(mut self, express: bool) -> Self {
        self.express = express;
        self
    }

    /// Writes the report of the model called `name`.
    pub fn print(&self, name: &str, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        self.print_all([(name, report)], out)
    }

    /// Writes the reports of several models, each with its name. As HTML, they make one page.
    pub fn print_all<'a>(
        &self,
        reports: impl IntoIterator<Item = (&'a str, &'a Report)>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut reports = reports.into_iter();
        match self.format {
            Format::Text => reports.try_for_each(|(name, report)| self.text(name, report, out)),
            Format::Json => {
                let mut line = String::new();
                reports.flat_map(|(_, report)| report.findings.unpacked()).try_for_each(|finding| {
                    line.clear();
                    finding.write_json(&mut line);
                    line.push('\n');
                    out.write_all(line.as_bytes())
                })
            }
            Format::Html => html::page(&reports.collect::<Vec<_>>(), out),
        }
    }
}
