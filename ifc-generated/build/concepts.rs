//! What an IFC module holds beside its generated bindings: the concepts, and the typed property sets.

use std::path::{Path, PathBuf};

use ifc_releases::Release;

use crate::{ALL_RELEASES, Result, is_enabled, locate};

/// The items to add to a module, which is made from `input`. There are none unless it is one of IFC's.
pub fn items(module: &str, input: &Path, out_dir: &Path) -> Result<String> {
    let own =
        Release::ALL.iter().copied().find(|release| release.name() == module && input.ends_with(release.file_name()));
    let (schemas, spatial) = match (module, own) {
        (ALL_RELEASES, _) if is_enabled(ALL_RELEASES) => {
            let located =
                Release::ALL.iter().map(|&release| Ok((locate(release.published(), out_dir)?, Some(release))));
            (located.collect::<Result<Vec<_>>>()?, true)
        }
        ("ifc_core", _) => (vec![(input.to_owned(), None)], true),
        (_, Some(release)) => (vec![(input.to_owned(), own)], release != Release::Ifc2x3),
        _ => return Ok(String::new()),
    };
    // For ifc-psets-codegen, in the build scripts of this crate's dependants.
    let paths = schemas.iter().map(|(path, _)| std::path::absolute(path)).collect::<std::io::Result<Vec<_>>>()?;
    println!("cargo::metadata={module}={}", std::env::join_paths(paths)?.display());

    let mut items = format!("    crate::_concepts::concepts!({});\n", if spatial { "since_ifc4" } else { "ifc2x3" });
    let sets = match module {
        "ifc_core" => Some("concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/ifc-generated/psets/ifc_core.rs\")".to_owned()),
        _ => property_sets(module, schemas, out_dir)?,
    };
    if let Some(file) = sets {
        items += &format!(
            "\n    /// Typed property sets and quantity sets.\n    pub mod psets {{\n        include!({file});\n    }}\n"
        );
    }
    Ok(items)
}

/// Generates the official sets, and gives the expression that names their file.
#[cfg(feature = "psets")]
fn property_sets(module: &str, schemas: Vec<(PathBuf, Option<Release>)>, out_dir: &Path) -> Result<Option<String>> {
    let mut editions = Vec::new();
    for (schema, release) in schemas {
        let library = locate(release.ok_or("only a release has official sets")?.property_sets(), out_dir)?;
        println!("cargo::rerun-if-changed={}", library.display());
        editions.push(ifc_psets_codegen::Edition { schema, library, is_official: true });
    }
    let file = format!("{}/{module}.psets.rs", crate::SCHEMAS);
    express_system::write_generated(&out_dir.join(&file), ifc_psets_codegen::generate("crate", module, &editions)?)?;
    Ok(Some(format!("concat!(env!(\"OUT_DIR\"), \"/{file}\")")))
}

#[cfg(not(feature = "psets"))]
fn property_sets(_: &str, _: Vec<(PathBuf, Option<Release>)>, _: &Path) -> Result<Option<String>> {
    Ok(None)
}
