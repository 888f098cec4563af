//! The earlier versions of a schema, whose files its bindings open by migrating them.

use std::path::PathBuf;

use express_parser::ir::Ir;
use express_parser::{Compiler, Maps};

use crate::Error;

#[derive(Clone, Debug)]
pub(crate) struct Version {
    pub input: PathBuf,
    /// Leads to the next version.
    pub map: Option<PathBuf>,
}

/// For each version: its tables, and the plan and the code that lead to the next. Adds what it reads to `files`.
pub(crate) fn tables(
    versions: &[Version],
    compiler: &Compiler,
    present: &Ir,
    files: &mut Vec<PathBuf>,
) -> Result<Vec<[String; 3]>, Error> {
    let mut schemas = Vec::new();
    for Version { input, .. } in versions {
        let mut compiled = compiler.clone().input(input).compile()?;
        if compiled.schemas.len() != 1 {
            return Err(Error::new(format!("{} must hold one schema to be an earlier version", input.display())));
        }
        files.append(&mut compiled.files);
        schemas.append(&mut compiled.schemas);
    }
    let steps = versions.iter().zip(&schemas).zip(schemas.iter().skip(1).chain([present]));
    let step = |((version, old), new): ((&Version, &Ir), &Ir)| {
        let maps = version.map.iter().try_fold(Maps::new(), Maps::file)?;
        files.extend_from_slice(maps.files());
        let [plan, code] = express_planner::migration_tables(old, new, &maps.compile(old, new)?);
        Ok([express_planner::Plan::new(old).tables(), plan, code])
    };
    steps.map(step).collect()
}

/// For each pair of these schemas, their names and the plan and the code that lead from the first to the second. `maps`
/// gives the names and the texts of a pair's maps.
pub fn migration_tables<'a>(
    inputs: &[PathBuf],
    maps: impl Fn(&str, &str) -> &'a [(&'a str, &'a str)],
) -> Result<Vec<[String; 4]>, Error> {
    let schemas = inputs.iter().fold(Compiler::new(), Compiler::input).compile()?.schemas;
    let plan = |(old, new): (&Ir, &Ir)| {
        let (from, to) = (old.root().name.clone(), new.root().name.clone());
        let maps = maps(&from, &to).iter().fold(Maps::new(), |maps, &(name, text)| maps.text(name, text));
        let [plan, code] = express_planner::migration_tables(old, new, &maps.compile(old, new)?);
        Ok([from, to, plan, code])
    };
    schemas.iter().flat_map(|old| schemas.iter().map(move |new| (old, new))).map(plan).collect()
}
