//! Reads any bytes as XML and checks the model. What we then write as XML must read back the same.
#![no_main]

use std::sync::LazyLock;

use express_runtime::{OpenOptions, Schema, Source, UntypedModel, ValidateOptions};
use expressc_fuzz::assert_printable;

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let compiler = express_parser::Compiler::new().text("yard.exp", include_str!("../../tests/models/yard.exp"));
    let mut ir = compiler.compile().unwrap().schemas.remove(0);
    ir.configure_xml(
        &"schema yard_v2\nomitted crew.members note.about\nsingle thing.crews\ntagged thing.notes".parse().unwrap(),
    );
    express_interpreter::load(ir)
});

fn read(bytes: &[u8]) -> express_runtime::Result<UntypedModel> {
    UntypedModel::read(&SCHEMA, Source::from_bytes(bytes)?, &OpenOptions::new().any_schema(true).threads(1))
}

fn values(model: &UntypedModel) -> Vec<String> {
    let values = model.instances().map(|instance| {
        let values: Vec<_> = instance.parameters().map(|(_, value)| value.ok()).collect();
        format!("{instance} {values:?}")
    });
    values.collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let model = match read(bytes) {
        Ok(model) => model,
        Err(error) => return assert_printable(&error.to_string()),
    };
    let report = model.validate_with(&ValidateOptions::new().step_limit(5_000));
    report.findings().iter().for_each(|finding| assert_printable(&finding.to_string()));
    let mut xml = Vec::new();
    model.write_xml(&mut xml).unwrap();
    let again = read(&xml).unwrap();
    // A name that XML cannot keep, and Part 21 text that is no value, may change.
    let is_plain = bytes.starts_with(b"<") && !bytes.windows(6).any(|it| it == b"part21");
    if is_plain && model.is_complete() && model.instances().all(|instance| instance.id() < 1 << 59) {
        assert_eq!(values(&model), values(&again));
    }
});
