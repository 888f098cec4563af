//! The files of a generated crate.

use std::path::{Path, PathBuf};

use express_codegen::{Module, module_name};

use super::{Args, File, MARK};
use crate::failure::{Failure, Outcome};

/// Apart from `lib.rs`, so that no schema's name can clash with it.
pub const MODULES: &str = "src/schemas";

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn files(args: &Args, modules: Vec<Module>) -> Outcome<Vec<File>> {
    let name = crate_name(args)?;
    let example = include_str!("validate.rs.in").replace("ifc_generated", &name.replace('-', "_"));
    // The crate may be under any settings of rustfmt.
    let example = example.replace("\nfn ", "\n#[rustfmt::skip]\nfn ");
    let example = example.replace("\nuse express_runtime::", "\n#[rustfmt::skip]\nuse express_runtime::");
    let mut files = vec![
        ("Cargo.toml".into(), manifest(&name, runtime_folder(args)?.as_deref())),
        ("src/lib.rs".into(), library(&modules, args.merge)),
        ("examples/validate.rs".into(), format!("// {MARK} {VERSION}. Do not edit.\n\n{example}")),
    ];
    for module in modules {
        let all = [(format!("{}.rs", module.name), module.source)].into_iter().chain(module.files);
        files.extend(all.map(|(path, text)| (Path::new(MODULES).join(path), text)));
    }
    Ok(files)
}

fn crate_name(args: &Args) -> Outcome<String> {
    const TAKEN: [&str; 7] = ["std", "core", "alloc", "test", "proc_macro", "validate", "express_runtime"];

    let folder = std::path::absolute(&args.out).unwrap_or_default();
    let wanted =
        args.name.clone().unwrap_or_else(|| folder.file_name().unwrap_or_default().to_string_lossy().into_owned());
    let plain = module_name(&wanted);
    let usable = if TAKEN.contains(&&*plain) { format!("{plain}_bindings") } else { plain };
    match args.name {
        _ if wanted.replace('-', "_") == usable => Ok(wanted),
        Some(_) => Err(Failure::cannot_run(format!("`{wanted}` cannot name the crate; `{usable}` could"))),
        None => Ok(usable),
    }
}

/// The runtime that matches this compiler: beside its source in a checkout, or in unpacked packages.
fn runtime_folder(args: &Args) -> Outcome<Option<PathBuf>> {
    if let Some(folder) = &args.runtime {
        let found = folder.canonicalize().ok().filter(|folder| folder.join("Cargo.toml").is_file());
        return found.map(Some).ok_or_else(|| Failure::cannot_run(format!("{} holds no crate", folder.display())));
    }
    let source = Path::new(env!("CARGO_MANIFEST_DIR"));
    // Cargo marks what it unpacks from a registry, where the version alone will find the runtime.
    let candidates =
        ["runtime".to_owned(), format!("express-runtime-{VERSION}")].map(|name| source.with_file_name(name));
    Ok(candidates.into_iter().find(|folder| folder.join("Cargo.toml").is_file() && !folder.join(".cargo-ok").exists()))
}

fn manifest(name: &str, runtime: Option<&Path>) -> String {
    // A JSON string is a TOML string too.
    let path = runtime
        .map(|folder| format!(", path = {}", serde_json::Value::from(folder.to_string_lossy())))
        .unwrap_or_default();
    format!(
        "# {MARK} {VERSION}. Do not edit.\n\n\
         [package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\npublish = false\n\n\
         [features]\nserde = [\"express-runtime/serde\"]\nzip = [\"express-runtime/zip\"]\n\n\
         [dependencies]\nexpress-runtime = {{ version = \"{VERSION}\"{path} }}\n"
    )
}

fn library(modules: &[Module], merged: bool) -> String {
    let declare = |Module { name, schema, .. }: &Module| {
        format!("/// The schema `{schema}`.\npub mod {name} {{\n    include!(\"schemas/{name}.rs\");\n}}\n\n")
    };
    let declarations: String = modules.iter().map(declare).collect();
    let (fallback, choice) = if merged { ("newest", merged_choice(&modules[0])) } else { ("first", choice(modules)) };
    format!(
        "// {MARK} {VERSION}. Do not edit.\n\n\
         //! Bindings generated from EXPRESS schemas.\n\n\
         pub use express_runtime;\nuse express_runtime::{{Bindings, Header, Schema}};\n\n\
         {declarations}\
         /// The schema here that a file's header names, or else the {fallback}.\n\
         #[rustfmt::skip]\n\
         pub fn schema_for(header: &Header) -> Result<&'static Schema, std::convert::Infallible> {{\n{choice}}}\n"
    )
}

fn choice(modules: &[Module]) -> String {
    let schemas: String =
        modules.iter().map(|module| format!("        {}::Schema::schema(),\n", module.name)).collect();
    format!(
        "    let schemas = [\n{schemas}    ];\n    \
         let is_named = |schema: &&Schema| header.schema_names().any(|name| name.eq_ignore_ascii_case(schema.name()));\n    \
         Ok(schemas.into_iter().find(is_named).unwrap_or(schemas[0]))\n"
    )
}

fn merged_choice(Module { name, .. }: &Module) -> String {
    format!(
        "    let named = header.schema_names().find_map(|name| {name}::Model::schema_named(&name).ok());\n    \
         Ok(named.unwrap_or_else({name}::Schema::schema))\n"
    )
}
