//! Real files, read through the interpreter.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use express_runtime::{ErrorKind, OpenOptions, Parameter, Result, Schema, Source, UntypedModel, Value};
use ifc_releases::Release;

fn corpus() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus")
}

fn files(path: PathBuf) -> Vec<PathBuf> {
    if path.is_file() {
        return vec![path];
    }
    path.read_dir().expect("the corpus").flat_map(|entry| files(entry.unwrap().path())).collect()
}

#[derive(Default)]
struct Schemas(HashMap<String, Schema>);

impl Schemas {
    /// A file that names no known schema is read as IFC4.
    fn open(&mut self, path: &Path) -> Result<UntypedModel> {
        let source = Source::open(path)?;
        let named = source.header().schema_names().next().unwrap_or_default();
        let file = match Release::nearest(&named) {
            Some(release) => format!("ifc/{}", release.file_name()),
            None if named.starts_with("AUTOMOTIVE") => "step/ap214.exp".to_owned(),
            None if named.starts_with("AP209") => "step/ap209.exp".to_owned(),
            None => "ifc/IFC4.exp".to_owned(),
        };
        let schema = self.0.entry(file).or_insert_with_key(|file| {
            let compiler = express_parser::Compiler::new().input(corpus().join("schemas").join(file));
            express_interpreter::load(compiler.compile().unwrap().schemas.remove(0))
        });
        UntypedModel::read(schema, source, &OpenOptions::new().any_schema(true))
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn every_odd_file_ends_in_findings_or_a_clear_error() {
    /// An empty run in a string, a byte order mark and a comment at the start: nothing to report.
    const SOUND: [&str; 3] = ["EmptyMultibyteString.ifc", "invalid_utf8_with_bom.ifc", "properties.ifc"];
    let mut schemas = Schemas::default();
    for path in files(corpus().join("odd")) {
        match schemas.open(&path) {
            Ok(model) => {
                let report = model.validate();
                assert_eq!(report.findings().is_empty(), SOUND.iter().any(|it| path.ends_with(it)), "{path:?}");
                for finding in report.findings() {
                    assert!(finding.line.is_some() || finding.rule.is_some(), "{finding}");
                }
            }
            Err(error) => assert_eq!(error.kind(), ErrorKind::Format, "{error}"),
        }
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn every_model_saves_to_the_same_bytes_and_one_name_changes_one_record() {
    let mut schemas = Schemas::default();
    let (mut saved, mut renamed) = (0, 0);
    for path in ["models", "step-models", "odd"].into_iter().flat_map(|it| files(corpus().join(it))) {
        let mut model = schemas.open(&path).unwrap();
        let old = std::fs::read(&path).unwrap();
        assert!(model.to_bytes() == old, "{path:?}");
        saved += 1;

        let named = model.instances().filter(|it| matches!(it.attribute("Name"), Ok(Value::String(_) | Value::Unset)));
        let named: Vec<_> = named.map(|it| (it.key(), it.id())).take(20).collect();
        let new_name = || Parameter::String("§".to_owned());
        let Some(&(_, id)) = named.iter().find(|it| model.set_attribute(it.0, "Name", new_name()).is_ok()) else {
            continue;
        };
        let (new, token) = (model.to_bytes(), br"'\X2\00A7\X0\'");
        let is_the_change = |&at: &usize| {
            new[at..].starts_with(token) && old.starts_with(&new[..at]) && old.ends_with(&new[at + token.len()..])
        };
        let at = (0..new.len()).find(is_the_change).unwrap_or_else(|| panic!("{path:?}"));
        let replaced = &old[at..old.len() - (new.len() - at - token.len())];
        assert!(matches!(replaced, b"$" | [b'\'', .., b'\'']), "{path:?}");
        let source = Source::from_bytes(new).unwrap();
        let again = UntypedModel::read(model.schema(), source, &OpenOptions::new().any_schema(true)).unwrap();
        assert_eq!(again.len(), model.len(), "{path:?}");
        assert_eq!(again.instance(id).unwrap().attribute("Name").unwrap().to_string(), "§", "{path:?}");
        renamed += 1;
    }
    println!("{saved} models saved, {renamed} renamed");
    assert!(renamed > saved / 2);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn every_model_has_the_same_findings_without_the_shortcuts() {
    let (mut schemas, mut findings) = (Schemas::default(), 0);
    for path in ["models", "step-models", "odd"].into_iter().flat_map(|it| files(corpus().join(it))) {
        let Ok(model) = schemas.open(&path) else { continue };
        let options = OpenOptions::new().any_schema(true).without_shortcuts();
        let general = UntypedModel::read(model.schema(), Source::open(&path).unwrap(), &options).unwrap();
        let report = model.validate();
        assert!(report == general.validate(), "{path:?}");
        findings += report.findings().len();
    }
    assert!(findings > 1000);
}
