//! Strings in the code page of the machine that wrote them.

use express_runtime::ErrorKind;
use model_tests::yard::*;

use crate::*;

fn thing(content: &[u8]) -> Vec<u8> {
    [b"#1=THING('", content, b"',1.);\n#2=THING('next',2.);"].concat()
}

fn chosen(label: &str) -> OpenOptions {
    OpenOptions::new().encoding(label).unwrap()
}

#[test]
fn the_chosen_encoding_is_used_without_a_warning() {
    for (label, content, expected) in [
        ("gbk", &b"\xD6\xA7\xBC\xDC"[..], "支架"),
        // Valid UTF-8 too.
        ("GB2312", b"\xD0\xBE\xC6\xAC", "芯片"),
        // Each second byte is a backslash, as written and as a writer that escapes bytes has it.
        ("shift_jis", b"\x95\\\x83\\", "表ソ"),
        ("shift_jis", b"\x95\\\\\x83\\\\", "表ソ"),
        ("sjis", b"\x95\\\\\\\\X\\E9", "表\\é"),
        ("big5", b"\xB3\\\xA5\\", "許功"),
        // The first byte of Cyrillic and the second of the katakana are quotes.
        ("iso-2022-jp", b"\x1B$B'!%'\x1B(B", "Аェ"),
        ("windows-1251", b"\xD1\xF2\xE5\xED\xE0 it''s", "Стена it's"),
        ("latin1", b"\xC3\xA9", "Ã©"),
        ("utf-8", "é".as_bytes(), "é"),
    ] {
        let model = open(file(thing(content)), &chosen(label));
        assert_eq!([name(&model, 1), name(&model, 2)], [expected, "next"]);
        assert_findings(&model, &[]);
    }
    assert_findings(&open(file(thing(b"\xE9")), &chosen("utf-8")), &[&["warning[syntax]: #1", "not UTF-8"]]);
    assert_eq!(OpenOptions::new().encoding("klingon").unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn an_encoding_is_detected_and_said_to_be_a_guess() {
    for (content, expected, encoding) in [
        (&b"\xB8\xD6\xBD\xEE\xBB\xEC\xC4\xFD\xCD\xC1\xC7\xBD\xCC\xE5"[..], "钢筋混凝土墙体", "GBK"),
        (b"\x83\\\x83\x8A\x83b\x83h\x83\x82\x83f\x83\x8B", "ソリッドモデル", "Shift_JIS"),
        (b"\x1B$B%'%j\x1B(B", "ェリ", "ISO-2022-JP"),
        (b"\xCD\xE0\xF0\xF3\xE6\xED\xE0\xFF \xF1\xF2\xE5\xED\xE0", "Наружная стена", "windows-1251"),
        (b"Gr\xF6\xDFe", "Größe", "Latin-1"),
        (b"\xD820 45\xB0 m\xB2", "Ø20 45° m²", "Latin-1"),
        (b"Cr\xE8me", "Crème", "Latin-1"),
    ] {
        let model = read(thing(content));
        assert_eq!(name(&model, 1), expected);
        assert_findings(&model, &[&["line 2: warning[syntax]: #1", encoding, "--encoding"]]);
    }
}

#[test]
fn the_other_strings_tell_what_a_short_one_is_in() {
    let records =
        b"#1=THING('\xB8\xD6\xBD\xEE\xBB\xEC\xC4\xFD\xCD\xC1\xC7\xBD\xCC\xE5',$);#2=THING('\xD0\xBE\xC6\xAC',$);";
    let bytes = file(records);
    let at = bytes.windows(11).position(|it| it == b"FILE_NAME('").unwrap() + 11;
    let model = open([&bytes[..at], b"\xD6\xA7", &bytes[at..]].concat(), &OpenOptions::new());
    assert_eq!([&name(&model, 2), &model.header().name], ["芯片", "支"]);

    let mixed = read(["#1=THING('Наружная стена',$);#2=THING('caf".as_bytes(), b"\xE9',$);"].concat());
    assert_eq!([name(&mixed, 1), name(&mixed, 2)], ["Наружная стена", "café"]);
}

#[test]
fn utf8_that_makes_better_sense_as_gbk_gets_both_readings() {
    assert_findings(&read(thing(b"\xD0\xBE\xC6\xAC")), &[&["warning[syntax]", "read as UTF-8", "芯片", "--encoding"]]);
    for text in ["é", "Größe ü", "да", "45°×2", "Ω", "芯片", "ư", "שם"] {
        assert_findings(&read(thing(text.as_bytes())), &[]);
    }
}

#[test]
fn a_guess_causes_no_error() {
    const SIGNS: &str = "ENTITY sign; code : STRING(1) FIXED; WHERE short : LENGTH(code) < 2; END_ENTITY;
        RULE all_short FOR (sign); WHERE wr1 : SIZEOF(QUERY(it <* sign | LENGTH(it.code) > 1)) = 0; END_RULE;";
    // One Chinese character is too little to detect.
    let one = b"#1=SIGN('\xB8\xD6');";
    let doubt: &[&str] = &["warning", "guessed encoding", "--encoding"];
    assert_findings(&read_with(SIGNS, one, &OpenOptions::new()), &[&["Latin-1"], doubt, doubt, doubt]);
    assert_findings(&read_with(SIGNS, one, &chosen("gbk")), &[]);
    let errors: [&[&str]; 3] = [&["error[attribute]"], &["error[where]"], &["error[global]"]];
    assert_findings(&read_with(SIGNS, one, &chosen("latin1")), &errors);
    // What is too long in any encoding is an error all the same.
    let long = read_with(SIGNS, b"#1=SIGN('ab\xB8\xD6');", &OpenOptions::new());
    assert_findings(&long, &[&["Latin-1"], errors[0], errors[1], errors[2]]);
}

#[test]
fn an_edit_keeps_the_bytes_of_the_other_strings() {
    let mut model = open(file(b"#1=THING('\x95\\',1.);"), &chosen("shift_jis"));
    model.set(model.by_id::<Thing>(1).unwrap().key(), Thing::SIZE, 2.0).unwrap();
    model.add(Thing::new("表")).unwrap();
    assert_eq!(model.to_bytes(), file(b"#1=THING('\x95\\',2.);\n#2=THING('\\X2\\8868\\X0\\',$);"));
    assert_eq!([name(&model, 1), name(&model, 2)], ["表", "表"]);
    assert_findings(&model, &[]);
}
