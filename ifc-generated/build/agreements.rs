//! The pack of buildingSMART's agreements, as tables for each release that this build has bindings of.

use std::fmt::Write;
use std::path::Path;

use express_parser::{Beside, Compiler};
use ifc_releases::Release;

use crate::{ALL_RELEASES, Result, is_enabled, locate};

/// Writes `agreements.rs`: a list of each schema's name, its number of entities, and the pack's tables.
pub fn write(out_dir: &Path) -> Result<()> {
    let mut list = String::new();
    for &release in Release::ALL.iter().filter(|it| is_enabled(ALL_RELEASES) || is_enabled(it.name())) {
        let schema = Compiler::new().input(locate(release.published(), out_dir)?).compile()?.schemas.remove(0);
        let texts = release.agreements().fold(Beside::new(), |texts, (name, text)| texts.pack_text(name, text));
        let tables = express_planner::Plan::new(&texts.compile(&schema)?.ir).pack_tables();
        writeln!(list, "    ({:?}, {}, {tables:?}),", schema.root().name, schema.entities.len())?;
    }
    Ok(express_system::write_generated(&out_dir.join("agreements.rs"), format!("&[\n{list}]\n"))?)
}
