//! What the standard forbids, read leniently and strictly.

use express_runtime::{Binary, Parameter, Severity};
use model_tests::yard::*;

use crate::*;

fn strictly(bytes: impl AsRef<[u8]>) -> Model {
    open(bytes, &OpenOptions::new().strict(true))
}

fn yard_with(old: &str, new: &str) -> String {
    assert!(YARD.contains(old), "{old}");
    YARD.replacen(old, new, 1)
}

#[test]
fn what_is_illegal_is_a_warning_or_strictly_an_error() {
    let description = YARD.lines().nth(2).unwrap();
    for (bytes, words) in [
        (yard_with("Crate", "Cr\0ate"), "control character"),
        (yard_with("Crate", "Cr\tate"), "control character"),
        (yard_with("Crate", "C:\\a"), "lone backslash"),
        (yard_with("#10=", "#0="), "#0 is no instance name"),
        (yard_with("BASE(*)LEFT(((#2,#3)))", "LEFT(((#2,#3)))BASE(*)"), "parts are out of order"),
        (
            yard_with(description, "").replacen("ENDSEC", &format!("{description}ENDSEC"), 1),
            "entities are out of order",
        ),
        (yard_with("FILE_SCHEMA", "!MINE();FILE_SCHEMA"), "entities are out of order"),
        (yard_with("#2= TOOL('Saw', $", "#2=\u{A0}TOOL('Saw',\u{A0}$"), "no-break space"),
        (yard_with("1.5", ".5"), "read as a real"),
        (yard_with("1.5", "15"), "read as a real"),
        (yard_with("#3=", ";#3="), "semicolon"),
    ] {
        assert_findings(&open(&bytes, &OpenOptions::new()), &[&["warning", words]]);
        assert_findings(&strictly(&bytes), &[&["error", words]]);
    }
}

#[test]
fn what_is_common_and_harmless_is_only_a_strict_readings_error() {
    for (bytes, words) in [
        (yard_with("Crate", "Café"), "raw UTF-8"),
        (yard_with("spaced", "café"), "comment"),
        (format!("\u{FEFF}{YARD}"), "byte order mark"),
        (yard_with("CREW", "Crew"), "lower-case"),
        (yard_with(".RED.", ".red."), "lower-case"),
        (yard_with("SPAN(0", "span(0"), "lower-case"),
        (yard_with("DATA", "data"), "lower-case"),
        (yard_with("FILE_NAME", "file_name"), "lower-case"),
        (yard_with("00E8", "00e8"), "lower-case"),
        (yard_with("\"15\"", "\"0a\""), "lower-case"),
        (yard_with("00E8", ""), "run is empty"),
        (yard_with("00E8", "D83CDFD7"), "surrogate"),
        (yard_with("('Works')", "()"), "list in the header"),
        (yard_with("-3,2.", "-3,2"), "NUMBER is written as a real"),
        (yard_with("DATA;", "ANCHOR;ENDSEC;DATA;"), "third edition"),
        (yard_with("#10=", "ENDSEC;DATA('b',('YARD_V2'));#10="), "needs a name"),
    ] {
        assert_findings(&open(&bytes, &OpenOptions::new()), &[]);
        assert_findings(&strictly(&bytes), &[&["error", words]]);
    }
    let utf16: Vec<_> = YARD.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_findings(&strictly(utf16), &[&["error", "UTF-16"]]);
    let gbk = OpenOptions::new().strict(true).encoding("gbk").unwrap();
    assert_findings(&open(file(b"#1=THING('\xD6\xA7',$);"), &gbk), &[&["error", "code page"]]);
}

#[test]
fn what_is_legal_passes() {
    assert_findings(&strictly(YARD), &[]);
    assert_findings(&strictly(yard_with("2;1", "4;1").replace("Crate", "Café").replace("spaced", "é")), &[]);
    assert_findings(&strictly(yard_with("Crate", r"\S\'\PB\\S\9\X\0A\N\\X4\0001F3D7\X0\")), &[]);
}

#[test]
fn all_that_is_written_from_nothing_passes() {
    let mut model = Model::new();
    let mut header = model.header().clone();
    header.name = "Höfe 🏗\t'\\N\\".to_owned();
    model.set_header(header);
    model.add(Thing::new((0..0x200).chain([0xFFFD, 0x1F3D7]).filter_map(char::from_u32).collect::<String>())).unwrap();
    model.insert("right+left", [("rows", Parameter::List(vec![]))]).unwrap();
    let original = Model::from_bytes(YARD).unwrap();
    let values =
        original.instance(8).unwrap().parameters().map(|(name, value)| (name.unwrap(), (&value.unwrap()).into()));
    let sample = model.insert("sample", values).unwrap();
    model.set_attribute(sample, "amount", Parameter::Integer(3)).unwrap();
    model.set_attribute(sample, "bits", Parameter::Binary(Binary::from_bytes(&[0xAB]))).unwrap();
    assert!(text(&model).contains("SAMPLE(-3,3.,"), "{}", text(&model));
    assert_findings(&strictly(model.to_bytes()), &[]);
}

#[test]
fn a_number_that_a_subtype_makes_an_integer_is_still_written_as_a_real() {
    let schema = "ENTITY a; n : NUMBER; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.n : INTEGER; END_ENTITY;";
    let mut model = read_with(schema, "#1=B(3);", &OpenOptions::new().strict(true));
    model.insert("b", [("n", Parameter::Integer(4))]).unwrap();
    assert!(text(&model).contains("#2=B(4.);"));
    assert_findings(&model, &[&["error[attribute]: #1", "write 3."]]);
    assert_eq!(read_with(schema, "#1=B(3);", &OpenOptions::new()).validate().count(Severity::Error), 0);
}
