//! Reads any bytes as an IDS, compares it with a schema, and checks a model with it.
#![no_main]

use std::sync::LazyLock;

use express_runtime::{OpenOptions, Report, Source, UntypedModel, ValidateOptions};
use expressc_fuzz::assert_printable;
use ifc_concepts::{Ids, PropertyLibrary};

static MODEL: LazyLock<UntypedModel> = LazyLock::new(|| {
    let compiler = express_parser::Compiler::new().input(concat!(env!("CARGO_MANIFEST_DIR"), "/../schemas/ifc_core"));
    let schema = express_interpreter::load(compiler.compile().unwrap().schemas.remove(0));
    let source = Source::from_bytes(include_bytes!("../../ifc-generated/examples/house.ifc")).unwrap();
    UntypedModel::read(&schema, source, &OpenOptions::new().threads(1)).unwrap()
});

static LIBRARY: LazyLock<PropertyLibrary> = LazyLock::new(|| {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../ifc-generated/psets/ifc_core.ifc");
    PropertyLibrary::new(MODEL.schema()).with_official(path).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match Ids::from_bytes("fuzz.ids", bytes) {
        Ok(ids) => {
            let mut report = Report::default();
            ids.check(&MODEL, &ValidateOptions::new(), &mut report);
            assert_eq!(report.tallies().len(), ids.specifications().count());
            assert_eq!(report.is_valid(), report.tallies().iter().all(|it| it.is_met != Some(false)));
            ids.warnings().iter().for_each(|warning| assert_printable(&warning.to_string()));
            ids.audit(MODEL.schema(), Some(&LIBRARY)).iter().for_each(|it| assert_printable(&it.1.to_string()));
            report.findings().iter().for_each(|finding| assert_printable(&finding.to_string()));
            report.tallies().iter().for_each(|tally| assert_printable(&tally.to_string()));
        }
        Err(error) => assert_printable(&error.to_string()),
    }
});
