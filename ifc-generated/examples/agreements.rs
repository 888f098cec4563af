//! Checks an IFC file of any release against its schema and buildingSMART's normative rules.

use ifc_generated::express_runtime::{Format, Printer, ValidateOptions};
use ifc_generated::ifc::*;

fn main() -> anyhow::Result<()> {
    let path = std::env::args().nth(1).ok_or_else(|| anyhow::anyhow!("usage: agreements MODEL"))?;
    let report = Model::open(&path)?.validate_agreements(&ValidateOptions::new())?;
    Ok(Printer::new(Format::Text).print(&path, &report, &mut std::io::stdout().lock())?)
}
