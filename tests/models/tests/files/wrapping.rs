//! Line breaks and print directives may stand anywhere.

use std::path::Path;

use express_runtime::ErrorKind;
use model_tests::yard::*;

use crate::*;

/// Legal, irregular and wrong values of every kind, in records that can be read.
const ASSORTED: &[u8] =
    br#"#101=THING('it''s ''''',-1.5E-3);/* a * remark / */#102 = tool ( '\X2\00E400F6\X0\\X\E9\S\'4' , .75 , +12 ) ;
#103=THING('D:\jobs\',2e-3);#104=THING('a\\N\\b\X4\0001F3D7\X0\',-nan(ind));#105=THING('/* ; #9=X(); */',1.#IND);
#106=CREW((#101,#102,#999),#101);#107=NOTE(COLOUR(.PURPLE.));#108=NOTE(STRANGE_TYPE(3));#109=STRANGER(#101,.X.);
#110=SAMPLE(9223372036854775807,2.,.T.,.U.,"3F0A",'',1.,.GREEN.,(40,50),((1.,2.),()),(1,$,3),('a'));
#1152921504606846977=(RIGHT()BASE(*)LEFT(((#101))));#112=NOTE(#1152921504606846977);#113=THING('\PB\\S\9',NaN);
#114=THING('b',nan(ind).);#115=!MINE(#101);#0=THING('c',4);#116=THING('\S\'',$);"#;

/// All that a model says, but for lines.
fn contents(model: &UntypedModel) -> Vec<String> {
    let instances = model
        .instances()
        .map(|it| format!("{it:?} {:?} {:?}", it.parameters().collect::<Vec<_>>(), it.referrers().collect::<Vec<_>>()));
    let findings = model.validate().into_findings().into_iter().map(|mut finding| {
        (finding.line, finding.file) = (None, None);
        finding.to_string()
    });
    let mut findings: Vec<_> = findings.collect();
    findings.sort();
    [format!("{:?} {}", model.header(), model.is_complete())].into_iter().chain(instances).chain(findings).collect()
}

#[track_caller]
fn assert_same(found: &UntypedModel, expected: &[String], case: &str) {
    let found = contents(found);
    let difference = found.iter().zip(expected).find(|(found, expected)| found != expected);
    assert!(difference.is_none() && found.len() == expected.len(), "{case}: {difference:#?}");
}

fn one_line(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().copied().filter(|byte| !b"\r\n".contains(byte)).collect()
}

/// Lines of `width` bytes, after a first one whose length and line ends the seed picks.
fn wrapped(line: &[u8], width: usize, seed: u64) -> Vec<u8> {
    let random = (seed + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_mul(2 * width as u64 + 1) as usize >> 8;
    let (first, rest) = line.split_at(1 + random % width);
    let lines: Vec<_> = std::iter::once(first).chain(rest.chunks(width)).collect();
    lines.join([&b"\n"[..], b"\r\n", b"\r"][random / width % 3])
}

fn samples() -> Vec<Vec<u8>> {
    let third_edition = header("4;2", "'YARD_V2','OTHER'")
        + "ANCHOR;<crate>=#11{note:'a;b'};ENDSEC;REFERENCE;#19=<parts.stp#bolt>;@18=<parts.stp#size>;ENDSEC;\
           DATA('a',('YARD_V2'));#11=THING('Crème 🏗',@18);#12=CREW((#11),#19);ENDSEC;\
           DATA('b',('OTHER'));#13=THING(4);ENDSEC;END-ISO-10303-21;SIGNATURE QUJD ENDSEC;";
    let gbk = file(b"#1=THING('\xB8\xD6\xBD\xEE\xBB\xEC\xC4\xFD\xCD\xC1\xC7\xBD\xCC\xE5',$);");
    [YARD.into(), file(ASSORTED), third_edition.into_bytes(), gbk].iter().map(|it| one_line(it)).collect()
}

#[test]
fn any_width_gives_the_same_values_and_findings() {
    for line in samples() {
        for options in [OpenOptions::new(), OpenOptions::new().strict(true)] {
            let expected = contents(&open(&line, &options));
            for (width, seed) in (1..=100).flat_map(|width| (0..2).map(move |seed| (width, seed))) {
                let bytes = wrapped(&line, width, seed);
                assert_same(&open(&bytes, &options), &expected, &String::from_utf8_lossy(&bytes));
            }
        }
    }
}

#[test]
fn one_break_at_any_byte_changes_nothing() {
    for line in samples() {
        let expected = contents(&open(&line, &OpenOptions::new()));
        for at in 0..line.len() {
            let bytes = [&line[..at], b"\r\n", &line[at..]].concat();
            assert_same(&open(&bytes, &OpenOptions::new()), &expected, &String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn a_print_directive_may_stand_anywhere_but_inside_another_directive_or_a_comments_marks() {
    let line = one_line(YARD.replace(" /* spaced */", "").replace(r"\X2\00E8\X0\", "e").as_bytes());
    let expected = contents(&open(&line, &OpenOptions::new()));
    for at in 0..=line.len() {
        let bytes = [&line[..at], [br"\N\", br"\F\"][at % 2], &line[at..]].concat();
        assert_same(&open(&bytes, &OpenOptions::new()), &expected, &String::from_utf8_lossy(&bytes));
    }
    assert_eq!(name(&read("#1=THING('\\X2\\00E4\\F\\00F6\\X0\\\\\nN\\',$);"), 1), "äö");
    assert_eq!(name(&read(r"#1=THING('D:\jobs\N\a.ifc',$);"), 1), r"D:\jobs\N\a.ifc");
}

#[test]
fn a_wrapped_record_keeps_its_other_bytes_when_edited() {
    let mut model = read("#1\n2=TH\nING('a'\n'b',1.\n5);");
    model.set(model.by_id::<Thing>(12).unwrap().key(), Thing::NAME, "c").unwrap();
    assert_eq!(model.to_bytes(), file("#1\n2=TH\nING('c',1.\n5);"));
    assert_eq!(model.by_id::<Thing>(12).unwrap().size().unwrap(), Some(1.5));
}

#[test]
fn what_c_prints_for_no_number_spoils_one_value() {
    for token in ["-nan(ind)", "nan(ind)", "-nan(ind).", "NaN(0x8000)", "-nan(snan)E+00", "-1.#QNAN", "inf", "∞"] {
        let model = read(format!("#1=TOOL('a',{token},7);\n#2=NOTE(DISTANCE({token}));"));
        let tool = model.by_id::<Tool>(1).unwrap();
        assert_eq!((tool.size().unwrap_err().kind(), tool.serial().unwrap()), (ErrorKind::Value, 7));
        assert_findings(&model, &[&["error[attribute]: #1 tool.size", token], &["error[attribute]: #2", token]]);
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_real_export_is_the_same_when_wrapped() {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let compiler = express_parser::Compiler::new().input(corpus.join("schemas/step/ap214.exp"));
    let schema = express_interpreter::load(compiler.compile().unwrap().schemas.remove(0));
    let read = |bytes| UntypedModel::read(&schema, Source::from_bytes(bytes).unwrap(), &OpenOptions::new()).unwrap();
    let bytes = std::fs::read(corpus.join("step-models/io1-cm-214.stp")).unwrap();
    let (line, expected) = (one_line(&bytes), contents(&read(bytes)));
    for width in [20, 37, 72, 80, 100] {
        assert_same(&read(wrapped(&line, width, 0)), &expected, &width.to_string());
    }
}
