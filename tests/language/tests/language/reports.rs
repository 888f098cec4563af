//! Findings as people and programs get them.

use express_runtime::{Format, Printer, Report};
use language_tests::rules::Schema;
use serde_json::{Value, json};

use crate::support::Both;

/// An escape sequence, a line end, a bidi override, a C1 control, a quote and a backslash.
const HOSTILE: &str = r#"#1=ITEM('\X2\001B\X0\[2J\X2\000A202E009B\X0\"\\',$,-1.);"#;

fn printed(format: Format, name: &str, report: &Report) -> String {
    let mut out = Vec::new();
    Printer::new(format).print(name, report, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

#[test]
fn a_finding_has_the_rule_and_what_it_read() {
    let report = Both::new::<Schema>("#7=TOOL('saw',$,12.5);").validate();
    let found: Value = serde_json::from_str(&printed(Format::Json, "a.stp", &report)).unwrap();
    let expected = json!({
        "line": 2, "severity": "error", "kind": "where", "instance": 7, "entity": "tool",
        "attribute": null, "rule": "tool.light",
        "identity": [{"name": "name", "value": "'saw'"}],
        "values": [{"name": "weight", "value": "12.5"}],
        "because": "weight is 12.5, but must be less than 10", "known_defect": null,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(found.get(key), Some(value), "{key}");
    }
    assert!(found["express"].as_str().unwrap().starts_with("light : weight < 10"));
}

#[test]
fn text_groups_repeats_and_ends_with_counts() {
    let records: String = (1..=8).map(|id| format!("#{id}=ITEM('{id}',$,0.);\n")).collect();
    let report = Both::new::<Schema>(&records).validate();
    let text = printed(Format::Text, "a.stp", &report);
    assert!(text.starts_with("error[where]: item.weighs is broken (8 times)\n"), "{text}");
    assert!(text.contains("and 3 more"), "{text}");
    // Each item has three WHERE rules and a UNIQUE rule, and there are four global ones.
    assert!(text.ends_with("8 errors, 0 warnings; 8 instances checked, 36 rules evaluated\n"));
    assert_eq!(printed(Format::Json, "a.stp", &report).lines().count(), 8);
}

#[test]
fn hostile_characters_are_never_printed_raw() {
    let records = format!("{HOSTILE}\n#2=ITEM('b','\x1b[0m',.\x07.);\n#3=\x1b[1m();");
    let report = Both::new::<Schema>(&records).validate();
    let lines = report.findings().iter().map(|finding| format!("{finding}{finding:#}"));
    let reports = [Format::Text, Format::Json].map(|it| printed(it, "\x1b]0;a\x07", &report));
    for text in lines.chain(reports) {
        let is_raw = |it: char| it.is_control() && it != '\n' || it == '\u{202e}';
        assert!(!text.contains(is_raw), "{text:?}");
    }
    assert!(report.findings().iter().all(|finding| !finding.to_string().contains('\n')));
}

#[test]
fn json_keeps_hostile_characters() {
    let report = Both::new::<Schema>(HOSTILE).validate();
    let found: Value = serde_json::from_str(&report.findings()[0].to_json()).unwrap();
    assert_eq!(found["identity"][0]["value"], "'\x1b[2J\n\u{202e}\u{9b}\"\\'");
}
