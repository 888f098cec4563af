//! How `validate` writes its reports.

use clap::ValueEnum;
use express_runtime::{Printer, Report};

use crate::failure::Failure;
use crate::output::Output;

#[derive(clap::Args)]
pub struct Style {
    /// How findings are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// In text, show each broken rule's EXPRESS, however long, and the values that it read
    #[arg(long)]
    express: bool,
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
    page: Option<Vec<(String, Report)>>,
}

impl Reports {
    pub fn new(style: &Style) -> Self {
        let format = match style.format {
            Format::Text => express_runtime::Format::Text,
            Format::Json => express_runtime::Format::Json,
            Format::Html => express_runtime::Format::Html,
        };
        Self {
            printer: Printer::new(format).express(style.express),
            page: (style.format == Format::Html).then(Vec::new),
        }
    }

    pub fn add(&mut self, name: String, report: Report, out: &mut Output) {
        match &mut self.page {
            Some(page) => page.push((name, report)),
            None => out.reports(self.printer, &[(name, report)]),
        }
    }

    /// A page is passed on without standard error, so it must itself say that a model is missing from it.
    pub fn add_unchecked(&mut self, name: String, failure: &Failure) {
        let reason = if let Failure::CannotRun(reason) = failure { reason } else { "an input has errors" };
        if let Some(page) = &mut self.page {
            page.push((name, Report::of_failure(reason)));
        }
    }

    pub fn finish(self, out: &mut Output) {
        if let Some(page) = self.page {
            out.reports(self.printer, &page);
        }
    }
}
