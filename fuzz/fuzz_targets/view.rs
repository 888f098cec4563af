//! Reads any bytes as a model view, and checks a model with it.
#![no_main]

use std::sync::LazyLock;

use express_runtime::{OpenOptions, Report, Source, UntypedModel, ValidateOptions};
use expressc_fuzz::assert_printable;
use ifc_concepts::View;

static MODEL: LazyLock<UntypedModel> = LazyLock::new(|| {
    let compiler =
        express_parser::Compiler::new().text("shed.exp", include_str!("../../ifc-concepts/tests/views/shed.exp"));
    let schema = express_interpreter::load(compiler.compile().unwrap().schemas.remove(0));
    let source = Source::from_bytes(include_bytes!("../../ifc-concepts/tests/views/shed.stp")).unwrap();
    UntypedModel::read(&schema, source, &OpenOptions::new()).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match View::from_bytes("fuzz.mvdxml", bytes, MODEL.schema()) {
        Ok(view) => {
            let mut report = Report::default();
            view.check(&MODEL, &ValidateOptions::new(), &mut report).unwrap();
            view.warnings().iter().for_each(|warning| assert_printable(&warning.to_string()));
            report.findings().iter().for_each(|finding| assert_printable(&finding.to_string()));
        }
        Err(error) => assert_printable(&error.to_string()),
    }
});
