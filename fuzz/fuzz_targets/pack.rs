//! Compiles any text beside a schema, as a rule pack and as an expression, and runs it on a model.
#![no_main]

use std::sync::LazyLock;

use express_interpreter::Interpreter;
use express_runtime::{OpenOptions, Source, UntypedModel, ValidateOptions};
use expressc_fuzz::assert_printable;

const STEPS: u64 = 20_000;
const MODEL: &str = "ISO-10303-21;HEADER;ENDSEC;DATA;#1=TREE('pear',61.5,.EARLY.);#2=(PLANT('plum')TREE($,.LATE.));\
                     #3=ROW(1,(#1,#2));#4=ROW(2,(#9));#5=NOTE(MASS(2.));ENDSEC;END-ISO-10303-21;";

static ORCHARD: LazyLock<(Interpreter, UntypedModel)> = LazyLock::new(|| {
    let text = include_str!("../../tests/language/schemas/packs/orchard.exp");
    let compiler = express_parser::Compiler::new().text("orchard.exp", text);
    let interpreter = Interpreter::new(compiler.compile().unwrap().schemas.remove(0));
    let options = OpenOptions::new().any_schema(true).threads(1);
    let model = UntypedModel::read(interpreter.schema(), Source::from_bytes(MODEL).unwrap(), &options).unwrap();
    (interpreter, model)
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let ((interpreter, model), text) = (&*ORCHARD, String::from_utf8_lossy(bytes));
    match interpreter.rules_from_text("fuzz.exp", &text) {
        Ok(rules) => {
            assert_printable(&rules.warnings().to_string());
            rules.notes().iter().for_each(|note| assert_printable(note));
            let report = model.validate_with(&ValidateOptions::new().step_limit(STEPS).rules(rules.pack()));
            report.findings().iter().for_each(|finding| assert_printable(&finding.to_string()));
        }
        Err(error) => assert_printable(&error.to_string()),
    }
    match interpreter.expression(&text, Some("tree")) {
        Ok(expression) => {
            let evaluation = expression.on(model).unwrap().step_limit(STEPS);
            for tree in model.instances_of("tree").unwrap() {
                _ = evaluation.value(Some(tree));
                let parts = evaluation.trace(Some(tree)).unwrap();
                parts.iter().for_each(|(_, part)| assert_printable(&part.to_string()));
            }
        }
        Err(error) => assert_printable(&error.to_string()),
    }
});
