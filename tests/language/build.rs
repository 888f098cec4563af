//! Makes a module of each schema in `schemas/`.
//!
//! A line `expression ==> result` there is a case. It becomes the derived attribute `line_N`, whose value the tests
//! compare with the result as text, so that no operator under test has a say in the verdict.

#[path = "random/dice.rs"]
mod dice;
mod random;
#[path = "random/shapes.rs"]
mod shapes;

use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use express_codegen::Builder;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=schemas");
    let out_dir = PathBuf::from(std::env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    let mut builders = Vec::new();
    for entry in fs::read_dir("schemas")? {
        let path = entry?.path();
        if let Some(name) = path.file_stem().filter(|_| path.is_file()) {
            let expanded = out_dir.join(name).with_extension("exp");
            fs::write(&expanded, expand_cases(&fs::read_to_string(&path)?))?;
            let builder = Builder::new().input(expanded).include("schemas/imported");
            builders.push((name.to_string_lossy().into_owned(), builder));
        }
    }
    let rules = Builder::new().input(out_dir.join("rules.exp"));
    builders.push(("only_shelf".to_owned(), rules.clone().only(["shelf"])));
    let orchard = |name: &str| Builder::new().input(format!("schemas/packs/{name}.exp"));
    let growers = |builder: Builder| builder.rules("schemas/packs/growers.exp");
    builders.push(("orchard".to_owned(), growers(orchard("orchard"))));
    builders.push(("orchards".to_owned(), growers(orchard("orchard").input("schemas/packs/grove.exp").merge(true))));
    builders.push(("growers".to_owned(), growers(orchard("orchard").rules_only(true))));
    builders.push(("defective".to_owned(), rules.known_defect("item.weighs", "it forgets air")));
    println!("cargo::rerun-if-env-changed=RANDOM_SEED");
    let seed = std::env::var("RANDOM_SEED").map_or(Ok(1), |seed| seed.parse())?;
    for (name, text) in [("random", random::schema(seed)?), ("shapes", shapes::schema(seed)?)] {
        let path = out_dir.join(name).with_extension("exp");
        fs::write(&path, text)?;
        builders.push((name.to_owned(), Builder::new().input(path)));
    }

    let mut modules = String::new();
    for (name, builder) in builders {
        builder.module(&name).generate()?.modules[0].write(&out_dir)?;
        writeln!(modules, "/// Generated bindings.")?;
        writeln!(modules, "pub mod {name} {{ express_runtime::include_schema!({name:?}); }}")?;
    }
    Ok(fs::write(out_dir.join("modules.rs"), modules)?)
}

fn expand_cases(source: &str) -> String {
    let expand = |(line, number): (&str, usize)| match line.split_once("==>") {
        Some((expression, _)) => format!("line_{number} : GENERIC := {};\n", expression.trim()),
        None => format!("{line}\n"),
    };
    source.lines().zip(1..).map(expand).collect()
}
