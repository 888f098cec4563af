//! What generated types can do beyond reading: compare, print, serialize, edit aggregates, and serve several schemas.

mod aggregates;
mod complex;
mod editions;
mod graphs;
mod values;

use express_runtime::{ErrorKind, Result, UntypedModel};
use model_tests::yard::Model;

fn yard() -> Model {
    Model::from_bytes(include_str!("../../yard.stp")).unwrap()
}

fn file(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');\
         FILE_SCHEMA(('{schema}'));ENDSEC;DATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn read(records: &str) -> Model {
    Model::from_bytes(file("YARD_V2", records)).unwrap()
}

/// The records as they are saved.
fn records(model: &UntypedModel) -> Vec<String> {
    let text = String::from_utf8(model.to_bytes()).unwrap();
    text.lines().filter(|line| line.starts_with('#')).map(str::to_owned).collect()
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, kind: ErrorKind, message: &str) {
    let error = result.err().expect("an error");
    assert_eq!((error.kind(), &*error.to_string()), (kind, message));
}
