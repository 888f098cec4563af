//! Reading, editing and writing models.

mod authoring;
mod corpus;
mod editing;
mod header;
mod layouts;
mod limits;
mod migration;
mod parallel;
mod properties;
mod records;
mod saving;
mod shortcuts;
mod sources;
mod untyped;
mod values;
mod xml_reading;
mod xml_writing;

use express_runtime::{Error, ErrorKind, Finding, Key, Result, UntypedModel};
use model_tests::yard::{Model, Thing};

/// A valid file with one of everything.
const YARD: &str = include_str!("../../yard.stp");

/// All on one line, so that the records start on line 2.
const START: &str = "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');\
    FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('YARD_V2'));ENDSEC;DATA;\n";
const END: &str = "\nENDSEC;\nEND-ISO-10303-21;\n";

fn file(records: &str) -> String {
    [START, records, END].concat()
}

fn read(records: &str) -> Model {
    Model::from_bytes(file(records)).unwrap()
}

fn text(model: &UntypedModel) -> String {
    String::from_utf8(model.to_bytes()).unwrap()
}

/// The text between the lines that frame the data.
fn records(model: &UntypedModel) -> String {
    let text = text(model);
    let data = text.split_once("DATA;\n").unwrap().1;
    data.strip_suffix(END).unwrap_or_default().to_owned()
}

fn findings(model: &UntypedModel) -> Vec<String> {
    model.validate().findings().iter().map(Finding::to_string).collect()
}

/// Checks that there are as many findings as `expected` has, each with those words in it.
#[track_caller]
fn assert_findings(model: &UntypedModel, expected: &[&[&str]]) {
    let found = findings(model);
    let agree = |(found, words): (&String, &&[&str])| words.iter().all(|it| found.contains(it));
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(agree), "{found:#?}");
}

#[track_caller]
fn assert_refused<T>(result: Result<T>, kind: ErrorKind, words: &str) -> Error {
    let error = result.err().expect("an error");
    assert!(error.kind() == kind && error.to_string().contains(words), "{:?}: {error}", error.kind());
    error
}

fn thing(model: &Model, id: u64) -> Thing<'_> {
    model.by_id::<Thing>(id).unwrap()
}

fn thing_key(model: &Model, id: u64) -> Key<Thing<'static>> {
    thing(model, id).key()
}

fn ids(model: &UntypedModel) -> Vec<u64> {
    model.instances().map(|instance| instance.id()).collect()
}

/// All that a model says of its instances, without the lines, which an edited model does not renumber.
fn contents(model: &UntypedModel) -> Vec<String> {
    let instances = model.instances().map(|instance| {
        let values: Vec<_> = instance.parameters().collect();
        let users: Vec<_> = instance.referrers().collect();
        let computed = ["crews", "notes", "head_count"].map(|name| instance.attribute(name).ok());
        format!("{instance:?} {values:?} {users:?} {computed:?}")
    });
    let findings = model.validate().into_findings().into_iter().map(|mut finding| {
        finding.line = None;
        finding.message.truncate(finding.message.find(", as #").unwrap_or(usize::MAX));
        finding.because = finding.because.map(|it| it.split(',').filter(|it| !it.contains(" as in #")).collect());
        finding.to_string()
    });
    let mut findings: Vec<_> = findings.collect();
    findings.sort();
    instances.chain(findings).collect()
}

#[track_caller]
fn assert_same_when_read_again(model: &Model) {
    assert_eq!(contents(model), contents(&Model::from_bytes(model.to_bytes()).unwrap()));
}
