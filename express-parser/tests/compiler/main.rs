//! The compiler on EXPRESS files, through its public API.

mod corpus;
mod declarations;
mod diagnostics;
mod expressions;
mod hints;
mod inputs;
mod limits;
mod lints;
mod mutations;
mod needed_code;
mod notation;
mod pruned;
mod remarks;
mod statements;
mod syntax;

use express_parser::ir::{Entity, Ir, NamedType};
use express_parser::{Compiled, Compiler, Diagnostics, Error};

/// A schema that uses every production of the grammar.
const EVERYTHING: &str = include_str!("everything.exp");

fn compile(text: &str) -> Result<Compiled, Error> {
    Compiler::new().text("test.exp", text).compile()
}

/// Declarations as the schema `s`, with their lines' numbers kept.
fn schema(declarations: &str) -> String {
    format!("SCHEMA s; {declarations}\nEND_SCHEMA;")
}

/// The IR of some declarations, which must have no error.
fn lower(declarations: &str) -> Ir {
    compile(&schema(declarations)).unwrap().schemas.remove(0)
}

fn diagnostics_of(result: Result<Compiled, Error>) -> Diagnostics {
    result.map_or_else(|error| error.diagnostics().unwrap().clone(), |compiled| compiled.warnings)
}

fn codes(diagnostics: &Diagnostics) -> Vec<&'static str> {
    diagnostics.iter().map(|diagnostic| diagnostic.code()).collect()
}

fn entity<'a>(ir: &'a Ir, name: &str) -> &'a Entity {
    &ir[ir.entity_named(name).unwrap()]
}

fn named_type<'a>(ir: &'a Ir, name: &str) -> &'a NamedType {
    ir.types.values().find(|ty| ty.name == name).unwrap()
}
