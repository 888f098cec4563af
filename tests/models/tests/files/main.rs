//! The forms that Part 21 files really have, and saving them without harm.

mod archives;
mod encodings;
mod replacing;
mod sections;
mod short_names;
mod strict;
mod wrapping;

use express_runtime::{Finding, OpenOptions, Source, UntypedModel};
use model_tests::yard::{Model, Thing};

/// A valid file with one of everything.
const YARD: &str = include_str!("../../yard.stp");

/// On one line, so that what follows starts on line 2.
fn header(level: &str, schemas: &str) -> String {
    let entities =
        format!("FILE_DESCRIPTION((''),'{level}');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(({schemas}));");
    format!("ISO-10303-21;HEADER;{entities}ENDSEC;")
}

fn file(records: impl AsRef<[u8]>) -> Vec<u8> {
    let start = header("2;1", "'YARD_V2'") + "DATA;\n";
    [start.as_bytes(), records.as_ref(), b"\nENDSEC;\nEND-ISO-10303-21;\n"].concat()
}

/// Reads a file, which must then save to the same bytes.
#[track_caller]
fn open(bytes: impl AsRef<[u8]>, options: &OpenOptions) -> Model {
    let model = Model::read(Source::from_bytes(bytes.as_ref()).unwrap(), options).unwrap();
    assert_eq!(model.to_bytes(), bytes.as_ref());
    model
}

#[track_caller]
fn read(records: impl AsRef<[u8]>) -> Model {
    open(file(records), &OpenOptions::new())
}

/// Reads records with a schema of these declarations.
fn read_with(declarations: &str, records: impl AsRef<[u8]>, options: &OpenOptions) -> UntypedModel {
    let compiler = express_parser::Compiler::new().text("a.exp", format!("SCHEMA yard_v2; {declarations} END_SCHEMA;"));
    let schema = express_interpreter::load(compiler.compile().unwrap().schemas.remove(0));
    UntypedModel::read(&schema, Source::from_bytes(file(records)).unwrap(), options).unwrap()
}

fn text(model: &UntypedModel) -> String {
    String::from_utf8(model.to_bytes()).unwrap()
}

fn name(model: &Model, id: u64) -> String {
    model.by_id::<Thing>(id).unwrap().name().unwrap().into_owned()
}

/// Checks that there are as many findings as `expected` has, each with those words in it.
#[track_caller]
fn assert_findings(model: &UntypedModel, expected: &[&[&str]]) {
    let found: Vec<_> = model.validate().findings().iter().map(Finding::to_string).collect();
    let agree = |(found, words): (&String, &&[&str])| words.iter().all(|it| found.contains(it));
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(agree), "{found:#?}");
}
