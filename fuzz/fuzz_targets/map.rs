//! Compiles any text as a map between two versions of a schema, and migrates a model with it.
#![no_main]

use std::sync::LazyLock;

use express_interpreter::Interpreter;
use express_parser::{Compiler, Maps};
use express_runtime::{OpenOptions, Source, UntypedModel};
use expressc_fuzz::assert_printable;

static SCHEMAS: LazyLock<[Interpreter; 2]> = LazyLock::new(|| {
    [include_str!("../seeds/mills-1.exp"), include_str!("../seeds/mills-2.exp")]
        .map(|text| Interpreter::new(Compiler::new().text("mills.exp", text).compile().unwrap().schemas.remove(0)))
});

libfuzzer_sys::fuzz_target!(|text: &str| {
    let [old, new] = &*SCHEMAS;
    match old.migration(new, &Maps::new().text("fuzz.map", text)) {
        Ok((migration, warnings)) => {
            assert_printable(&warnings.to_string());
            let source = Source::from_bytes(include_bytes!("../seeds/mills.p21")).unwrap();
            let model = UntypedModel::read(old.schema(), source, &OpenOptions::new()).unwrap();
            let (model, report) = migration.apply(model).unwrap().force();
            report.findings().iter().for_each(|finding| assert_printable(&finding.to_string()));
            // Whatever the map says, the file is well formed, and it is valid unless the report says otherwise.
            assert_eq!(model.read_findings(), []);
            assert!(!report.is_valid() || model.validate().is_valid());
        }
        Err(error) => assert_printable(&error.to_string()),
    }
});
