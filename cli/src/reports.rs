//! How `validate` writes its reports.

use clap::ValueEnum;
use express_runtime::{Printer, Report};

use crate::failure::Failure;
use crate::inputs::keep;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Style {
    /// How findings are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// In text, show each broken rule's EXPRESS, however long, and the values that it read
    #[arg(long)]
    express: bool,
    /// List how often each rule held, was broken, was UNKNOWN or was not evaluated
    #[arg(long)]
    pub coverage: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    /// For people
    #[default]
    Text,
    /// For programs
    Json,
    /// One page for a browser
    Html,
}

/// The reports of one run. Each is written at once, unless all of them make one page.
pub struct Reports {
    printer: Printer,
    is_page: bool,
    is_text: bool,
    /// All of a page's, or else the last.
    held: Vec<(String, Report)>,
}

impl Reports {
    pub fn new(style: &Style) -> Self {
        let format = match style.format {
            Format::Text => express_runtime::Format::Text,
            Format::Json => express_runtime::Format::Json,
            Format::Html => express_runtime::Format::Html,
        };
        let printer = Printer::new(format).express(style.express);
        Self { printer, is_text: style.format == Format::Text, is_page: style.format == Format::Html, held: Vec::new() }
    }

    pub fn add(&mut self, name: String, report: Report, out: &mut Output) {
        if self.is_page {
            self.held.push((name, report));
        } else {
            self.held = vec![(name, report)];
            out.reports(self.printer, &self.held);
        }
        // The other formats are read by programs, which expect findings alone.
        let mut err = (!self.is_text).then(Output::stderr);
        if let Some((_, report)) = self.held.last() {
            crate::coverage::write(report, err.as_mut().unwrap_or(out));
        }
    }

    /// A page is passed on without standard error, so it must itself say that a model is missing from it.
    pub fn add_unchecked(&mut self, name: String, failure: &Failure) {
        if self.is_page {
            let reason = if let Failure::CannotRun(reason) = failure { reason } else { "an input has errors" };
            self.held.push((name, Report::of_failure(reason)));
        }
    }

    pub fn finish(self, out: &mut Output) {
        if self.is_page {
            out.reports(self.printer, &self.held);
        }
        keep(self.held);
    }
}
