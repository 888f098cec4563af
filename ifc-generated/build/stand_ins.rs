//! docs.rs has no network, and so no official schema. There, `ifc_core` stands in for each module that would need one,
//! so that this crate and its dependants still get their documentation.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use express_system::write_generated;
use ifc_releases::Release;

use crate::{ALL_RELEASES, Result, SCHEMAS, generate, index, is_enabled};

const EMBEDDED: &str = "ifc_core";

pub fn are_needed(out_dir: &Path) -> bool {
    println!("cargo::rerun-if-env-changed=DOCS_RS");
    let releases = Release::ALL.iter().filter(|it| is_enabled(ALL_RELEASES) || is_enabled(it.name()));
    let mut files =
        releases.flat_map(|it| [it.published()].into_iter().chain(is_enabled("psets").then(|| it.property_sets())));
    std::env::var_os("DOCS_RS").is_some()
        && files.any(|it| it.locate_for_dependant(&[Path::new(SCHEMAS)], out_dir).is_err())
}

pub fn write(out_dir: &Path) -> Result<()> {
    let input: PathBuf = [SCHEMAS, EMBEDDED].iter().collect();
    let module = generate(&input, None)?.remove(0);
    module.write(out_dir.join(SCHEMAS))?;
    let mut modules = index(&[(module, &input)], out_dir)?;
    for name in Release::ALL.iter().map(|it| it.name()).chain([ALL_RELEASES]).filter(|name| is_enabled(name)) {
        println!("cargo::metadata={name}={}", std::path::absolute(&input)?.display());
        writeln!(
            modules,
            "/// The official schema is not at hand on docs.rs, so this shows only what [`{EMBEDDED}`] has."
        )?;
        writeln!(modules, "pub mod {name} {{\n    pub use crate::{EMBEDDED}::*;\n}}")?;
    }
    write_generated(&out_dir.join("agreements.rs"), "const PACKS: &[PackFor] = &[];\n")?;
    write_generated(&out_dir.join("migrations.rs"), "&[]")?;
    Ok(write_generated(&out_dir.join("modules.rs"), modules)?)
}
