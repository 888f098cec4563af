//! Reads any bytes as a model, then checks, prints, edits and saves it.
#![no_main]

use std::sync::LazyLock;

use express_runtime::{Format, OpenOptions, Parameter, Printer, Schema, Source, UntypedModel, ValidateOptions};
use expressc_fuzz::assert_printable;

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| {
    let compiler = express_parser::Compiler::new().text("yard.exp", include_str!("../../tests/models/yard.exp"));
    express_interpreter::load(compiler.compile().unwrap().schemas.remove(0))
});

/// The length picks the options, so that every input stays a file that can be tried by hand.
fn options(length: usize) -> OpenOptions {
    let options = OpenOptions::new().any_schema(true).threads(1).strict(length % 2 == 1);
    match length / 2 % 8 {
        0 => options.encoding("gbk").unwrap(),
        1 => options.encoding("shift_jis").unwrap(),
        2 => options.encoding("iso-2022-jp").unwrap(),
        3 => options.short_names("thing, THNG\nnote, NT\ncolour, CLR\nred, RD\nleft, LFT").unwrap(),
        _ => options,
    }
}

fn read(bytes: &[u8], options: &OpenOptions) -> express_runtime::Result<UntypedModel> {
    UntypedModel::read(&SCHEMA, Source::from_bytes(bytes)?, options)
}

/// A sound file in ASCII has the same values wherever its lines are broken.
fn check_wrapped(model: &UntypedModel, bytes: &[u8], options: &OpenOptions) {
    let values = |model: &UntypedModel| model.instances().map(|it| format!("{it:#?}")).collect::<Vec<_>>();
    let lines: Vec<_> = bytes.chunks(1 + bytes.len() % 23).collect();
    let wrapped = read(&lines.join(&b'\n'), options).unwrap();
    assert_eq!((values(&wrapped), wrapped.read_findings()), (values(model), Vec::new()));
}

fn check(model: &UntypedModel) {
    let report = model.validate_with(&ValidateOptions::new().step_limit(5_000));
    let mut out = Vec::new();
    for format in [Format::Text, Format::Json] {
        Printer::new(format).print("fuzz.stp", &report, &mut out).unwrap();
    }
    assert_printable(str::from_utf8(&out).unwrap());
}

/// Writes a value back as it was read, or removes the instance, in turn.
fn edit(model: &mut UntypedModel) {
    let keys: Vec<_> = model.instances().map(|instance| instance.key()).take(24).collect();
    for (turn, key) in keys.into_iter().enumerate() {
        let values = model.resolve(key).unwrap().parameters();
        let readable = values.filter_map(|(name, value)| Some((name?.to_owned(), Parameter::from(&value.ok()?))));
        match readable.last().filter(|_| turn % 3 != 0) {
            Some((name, value)) => {
                if model.set_attribute(key, &name, value).is_ok() {
                    model.resolve(key).unwrap().attribute(&name).unwrap();
                }
            }
            None => _ = model.remove(key),
        }
    }
    _ = model.insert("thing", [("name", Parameter::String("é'\\".to_owned()))]);
    model.set_header(UntypedModel::new(&SCHEMA).header().clone());
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Err(error) = OpenOptions::new().short_names(bytes) {
        assert_printable(&error.to_string());
    }
    let options = options(bytes.len());
    let mut model = match read(bytes, &options) {
        Ok(model) => model,
        Err(error) => return assert_printable(&error.to_string()),
    };
    assert!(bytes.starts_with(b"PK") || bytes.starts_with(b"\x1F\x8B") || model.to_bytes() == bytes);
    check(&model);
    let was_sound = model.read_findings().is_empty();
    if was_sound && bytes.starts_with(b"ISO") && bytes.is_ascii() {
        check_wrapped(&model, bytes, &options);
    }
    edit(&mut model);
    check(&model);
    let again = read(&model.to_bytes(), &options);
    if was_sound {
        let again = again.unwrap();
        assert!(again.is_complete() && again.len() == model.len());
    }
});
