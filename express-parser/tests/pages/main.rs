//! Documentation pages as input. Each fixture is the page of one entity, `Bolt`, in another layout.

mod checks;
mod corpus;
mod declarations;
mod inputs;
mod layouts;
mod positions;
mod robustness;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};

use express_parser::ir::{Documentation, Entity, Ir};
use express_parser::{Compiled, Compiler, Diagnostics};

const LAYOUTS: [&str; 7] = ["bars.txt", "hidden.txt", "spaced.txt", "tabs.txt", "page.md", "page.html", "outline.html"];

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn fixture_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pages/fixtures").join(name)
}

fn fixture(name: &str) -> String {
    fs::read_to_string(fixture_path(name)).unwrap()
}

/// A fixture with the first `old` in it changed.
fn edited(name: &str, old: &str, new: &str) -> String {
    let text = fixture(name);
    assert!(text.contains(old), "{name} lacks {old}");
    text.replacen(old, new, 1)
}

fn page(name: &str, text: &str) -> Compiler {
    Compiler::new().text(name, text)
}

fn over_shop(name: &str, text: &str) -> Compiler {
    page(name, text).base(fixture_path("shop.exp"))
}

/// The one schema of a compilation, which may have warnings.
#[track_caller]
fn schema(compiler: Compiler) -> Ir {
    let mut schemas = compiler.compile().unwrap().schemas;
    assert_eq!(schemas.len(), 1);
    schemas.remove(0)
}

/// The one schema of a compilation that has no warning.
#[track_caller]
fn clean(compiler: Compiler) -> Ir {
    let Compiled { warnings, mut schemas, .. } = compiler.compile().unwrap();
    assert!(warnings.is_empty(), "{warnings}");
    assert_eq!(schemas.len(), 1);
    schemas.remove(0)
}

fn diagnostics(compiler: Compiler) -> Diagnostics {
    match compiler.compile() {
        Ok(compiled) => compiled.warnings,
        Err(error) => error.diagnostics().unwrap_or_else(|| panic!("{error}")).clone(),
    }
}

/// One line for each diagnostic, but for the list of external names.
fn report(compiler: Compiler) -> String {
    let diagnostics = diagnostics(compiler);
    let lines = diagnostics.iter().filter(|d| d.code() != "external-name").map(|d| {
        let place = diagnostics.sources().location(d.span());
        let file = Path::new(place.file).file_name().unwrap().display();
        format!("{file}:{}:{} {:?}[{}] {}\n", place.line, place.column, d.severity(), d.code(), d.message())
    });
    lines.collect()
}

#[track_caller]
fn entity<'a>(ir: &'a Ir, name: &str) -> &'a Entity {
    &ir[ir.entity_named(name).unwrap_or_else(|| panic!("no entity {name}"))]
}

fn slots<'a>(ir: &'a Ir, name: &str) -> Vec<&'a str> {
    entity(ir, name).slots.iter().map(|slot| ir[slot.current].name.as_str()).collect()
}

fn inverses<'a>(ir: &'a Ir, name: &str) -> Vec<&'a str> {
    entity(ir, name).inverses.iter().map(|&id| ir[id].name.as_str()).collect()
}

fn lineage<'a>(ir: &'a Ir, name: &str) -> Vec<&'a str> {
    entity(ir, name).lineage.iter().map(|&id| ir[id].name.as_str()).collect()
}

fn rule_names<'a>(ir: &'a Ir, name: &str) -> Vec<&'a str> {
    entity(ir, name).rules.iter().map(|&id| ir[id].label.as_str()).collect()
}

/// The documentation of the attribute or the rule `Owner.Member`.
#[track_caller]
fn member<'a>(ir: &'a Ir, path: &str) -> &'a Documentation {
    let mut attributes = ir.attributes.values();
    let attribute = attributes.find(|a| format!("{}.{}", ir[a.entity].name, a.name) == path);
    let rule = || &ir[ir.rules.ids().find(|&id| ir.rule_name(id) == path).expect(path)].documentation;
    attribute.map_or_else(rule, |attribute| &attribute.documentation)
}

/// A new folder with this name and these files.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pages").join(name);
    if folder.exists() {
        fs::remove_dir_all(&folder).unwrap();
    }
    for (name, bytes) in files {
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}
