//! What needs a schema other than the embedded one's bindings: libraries of templates, and the official releases.

mod authoring;
mod ids;
mod library;
mod overrides;
mod ports;
mod random_edits;
mod releases;

use std::path::{Path, PathBuf};

use express_runtime::{OpenOptions, Schema, Source, UntypedModel};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn load(path: &str) -> Schema {
    let compiler = express_parser::Compiler::new().input(in_repository(path));
    express_interpreter::load(compiler.compile().unwrap().schemas.remove(0))
}

/// A file of some records, in which each `@` stands for a GlobalId and an unset owner history.
fn source(records: &str) -> Source {
    let records = records.replace('@', "'0000000000000000000000',$");
    Source::from_bytes(format!("ISO-10303-21;HEADER;ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;")).unwrap()
}

fn model(schema: &Schema, records: &str) -> UntypedModel {
    UntypedModel::read(schema, source(records), &OpenOptions::new()).unwrap()
}
