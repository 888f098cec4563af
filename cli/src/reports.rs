//! How `validate` writes its reports.

use express_runtime::Report;

use crate::output::{Format, Output};

#[derive(clap::Args)]
pub struct Style {
    /// How findings are written
    #[arg(long, value_enum, default_value_t)]
    format: Format,
}

/// The reports of one run.
pub struct Reports<'a> {
    style: &'a Style,
}

impl<'a> Reports<'a> {
    pub fn new(style: &'a Style) -> Self {
        Self { style }
    }

    pub fn add(&self, name: &str, report: &Report, out: &mut Output) {
        out.report(name, report, self.style.format);
        out.flush();
    }
}
