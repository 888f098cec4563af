//! The pack of buildingSMART's agreements, as native code for each release that this build has bindings of.

use std::fmt::Write;
use std::path::Path;

use express_codegen::Builder;
use express_system::write_generated;
use ifc_releases::Release;

use crate::{ALL_RELEASES, Result, is_enabled, locate};

/// Writes `agreements.rs`, with a module for each release and the list `PACKS` of their functions.
pub fn write(out_dir: &Path) -> Result<()> {
    let (mut modules, mut list) = (String::new(), String::new());
    std::fs::create_dir_all(out_dir.join("agreements"))?;
    for &release in Release::ALL.iter().filter(|it| is_enabled(ALL_RELEASES) || is_enabled(it.name())) {
        let mut builder = Builder::new().input(locate(release.published(), out_dir)?).rules_only(true);
        for (name, text) in release.agreements() {
            write_generated(&out_dir.join(name), text)?;
            builder = builder.rules(out_dir.join(name));
        }
        writeln!(modules, "mod {release} {{\n{}}}", builder.generate()?.modules[0].source)?;
        write!(list, "{release}::rule_pack, ")?;
    }
    Ok(write_generated(&out_dir.join("agreements.rs"), format!("{modules}const PACKS: &[PackFor] = &[{list}];\n"))?)
}
