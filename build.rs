//! Compiles each entry of `schemas/`, and each official release whose feature is on, into a module, and with the
//! feature `ifc` all releases into one more.

#[cfg(feature = "agreements")]
#[path = "ifc-generated/build/agreements.rs"]
mod agreements;
#[path = "ifc-generated/build/concepts.rs"]
mod concepts;
#[path = "ifc-generated/build/stand_ins.rs"]
mod stand_ins;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use express_codegen::{Builder, Module, module_name};
use ifc_releases::{Published, Release};

const SCHEMAS: &str = "schemas";
/// The feature, and the module, for all releases.
const ALL_RELEASES: &str = "ifc";
/// Other files, such as an editor's backups, are not inputs.
const EXTENSIONS: [&str; 7] = ["exp", "express", "md", "markdown", "txt", "html", "htm"];

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    build().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn build() -> Result<()> {
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    // Watching the folder notices files that are added or removed.
    println!("cargo::rerun-if-changed={SCHEMAS}");
    if stand_ins::are_needed(&out_dir) {
        return stand_ins::write(&out_dir);
    }
    let mut inputs = Vec::new();
    for &release in Release::ALL.iter().filter(|release| is_enabled(release.name())) {
        inputs.push((locate(release.published(), &out_dir)?, Some(release)));
    }
    for path in entries()? {
        let release = Release::ALL.iter().copied().find(|release| path.ends_with(release.file_name()));
        if release.is_none_or(|release| !is_enabled(release.name())) {
            inputs.push((path, release));
        }
    }

    let mut modules: Vec<(Module, &Path)> = Vec::new();
    if is_enabled(ALL_RELEASES) {
        let module = generate_for_all_releases(&out_dir)?;
        module.write(out_dir.join(SCHEMAS))?;
        modules.push((module, Path::new("the feature `ifc`")));
    }
    #[cfg(feature = "migrate")]
    write_migrations(&out_dir)?;
    for (path, release) in &inputs {
        for module in generate(path, *release)? {
            if let Some((_, other)) = modules.iter().find(|(other, _)| other.name == module.name) {
                return Err(format!(
                    "{} and {} would both be the module `{}`",
                    other.display(),
                    path.display(),
                    module.name
                )
                .into());
            }
            module.write(out_dir.join(SCHEMAS))?;
            modules.push((module, path));
        }
    }
    #[cfg(feature = "agreements")]
    agreements::write(&out_dir)?;
    express_system::write_generated(&out_dir.join("modules.rs"), index(&modules, &out_dir)?)?;
    Ok(())
}

fn is_enabled(feature: &str) -> bool {
    std::env::var_os(format!("CARGO_FEATURE_{}", feature.to_ascii_uppercase())).is_some()
}

fn entries() -> Result<Vec<PathBuf>> {
    let mut paths = std::fs::read_dir(SCHEMAS)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let is_input =
            path.extension().is_some_and(|extension| EXTENSIONS.iter().any(|it| extension.eq_ignore_ascii_case(it)));
        (path.is_dir() || is_input) && !stem.starts_with('.') && !stem.eq_ignore_ascii_case("README")
    });
    paths.sort();
    Ok(paths)
}

fn locate(file: Published, out_dir: &Path) -> Result<PathBuf> {
    for variable in ifc_releases::SEARCH_VARIABLES {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    let found = file.locate_for_dependant(&[Path::new(SCHEMAS)], out_dir);
    #[cfg(feature = "download")]
    if found.is_err() {
        return Ok(file.fetch_for_build(out_dir)?.path);
    }
    Ok(found?)
}

/// An input that makes one module gives it its own name. Otherwise the schemas do.
fn generate(path: &Path, release: Option<Release>) -> Result<Vec<Module>> {
    let builder = Builder::new()
        .alphabet(ifc_releases::GLOBAL_ID_ALPHABET)
        .earlier_editions(ifc_releases::EARLIER_EDITIONS)
        .published(release.is_some());
    let builder = ifc_releases::xml_configurations().fold(builder, Builder::xml_configuration);
    let mut generated = builder.input(path).include(SCHEMAS).generate()?;
    // Users can do nothing about the warnings of an official schema.
    generated.tell_cargo(release.is_none());
    if let [module] = &mut generated.modules[..] {
        let own = if path.is_dir() { path.file_name() } else { path.file_stem() }.unwrap_or_default().to_string_lossy();
        module.name = module_name(release.map_or(&own, |release| release.name()));
    }
    Ok(generated.modules)
}

fn generate_for_all_releases(out_dir: &Path) -> Result<Module> {
    let mut builder = Builder::new()
        .alphabet(ifc_releases::GLOBAL_ID_ALPHABET)
        .earlier_editions(ifc_releases::EARLIER_EDITIONS)
        .merge(true)
        .module(ALL_RELEASES);
    for &release in Release::ALL {
        builder = builder.input(locate(release.published(), out_dir)?);
    }
    let mut generated =
        ifc_releases::xml_configurations().fold(builder.published(true), Builder::xml_configuration).generate()?;
    generated.tell_cargo(false);
    Ok(generated.modules.remove(0))
}

/// The plans between all the releases, as a Rust expression.
#[cfg(feature = "migrate")]
fn write_migrations(out_dir: &Path) -> Result<()> {
    let inputs = Release::ALL.iter().map(|it| locate(it.published(), out_dir)).collect::<Result<Vec<_>>>()?;
    let plans = express_codegen::migration_tables(&inputs, ifc_releases::maps)?;
    express_system::write_generated(&out_dir.join("migrations.rs"), format!("&{plans:?}"))?;
    Ok(())
}

/// The modules' declarations, and the list of their schemas.
fn index(modules: &[(Module, &Path)], out_dir: &Path) -> Result<String> {
    let (mut declarations, mut list) = (String::new(), String::new());
    for (Module { name, schema, .. }, input) in modules {
        if name == ALL_RELEASES && is_enabled(ALL_RELEASES) {
            writeln!(declarations, "/// Bindings that read, edit, validate and save IFC2X3, IFC4 and IFC4X3 files.")?;
        } else {
            writeln!(declarations, "/// Bindings of the schema `{schema}`.")?;
            writeln!(list, "    (\"{name}\", \"{schema}\", <{name}::Schema as express_runtime::Bindings>::schema),")?;
        }
        writeln!(declarations, "pub mod {name} {{\n    express_runtime::include_schema!(\"{SCHEMAS}/{name}\");")?;
        writeln!(declarations, "{}}}\n", concepts::items(name, input, out_dir)?)?;
    }
    Ok(format!("{declarations}const MODULES: &[_release::Module] = &[\n{list}];\n"))
}
