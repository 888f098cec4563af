//! Findings as people and programs get them.

use express_runtime::{Format, Printer, Report, ValidateOptions};
use language_tests::rules::Schema;
use serde_json::{Value, json};

use crate::support::{Both, briefs, typed};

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
    assert!(
        text.starts_with("error[where]: weight is 0.0, but must be greater than 0\n  --> line 2: #1 item"),
        "{text}"
    );
    assert_eq!(text.matches("weight is 0.0").count(), 1, "{text}");
    assert!(text.contains("  = item.weighs is broken (8 times)\n  | weighs : weight > 0;\n"), "{text}");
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
    let reports = [Format::Text, Format::Json, Format::Html].map(|it| printed(it, "\x1b]0;a\x07", &report));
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

#[test]
fn long_express_is_shown_only_when_asked_for() {
    let report = Both::new::<language_tests::explanations::Schema>("#1=SITE('N');").validate();
    let text = |express| {
        let mut out = Vec::new();
        Printer::new(Format::Text).express(express).print("a.stp", &report, &mut out).unwrap();
        String::from_utf8(out).unwrap()
    };
    assert!(text(false).contains("sites.owned is broken") && !text(false).contains("USEDIN"), "{}", text(false));
    assert!(text(true).contains("USEDIN") && text(true).contains("read site = "), "{}", text(true));
}

#[test]
fn text_folds_what_follows_from_one_fault_and_json_keeps_it() {
    for (fault, cause, following) in [
        ("#1=PONT((0.,0.));", "has no entity PONT", 4),
        ("#1=POINT((0.,0.);", "error[syntax]", 4),
        ("#1=POINT();", "the record has 0 values", 2),
        ("#1=POINT('x');", "found 'x'", 2),
        ("", "refers to #1, which does not exist", 3),
    ] {
        let records = format!("{fault}\n#2=POINT((1.,1.));\n#3=PATH((#2,#1));\n#4=PATH((#2,#1));");
        let report = Both::new::<language_tests::explanations::Schema>(&records).validate();
        let text = printed(Format::Text, "a.stp", &report);
        assert!(
            text.contains(cause) && text.contains(&format!("{following} more findings follow from this")),
            "{text}"
        );
        assert_eq!(text.matches("-->").count(), 1, "{text}");
        assert_eq!(printed(Format::Json, "a.stp", &report).lines().count(), following + 1);
    }
}

#[test]
fn several_models_make_one_page_in_which_their_text_is_no_markup() {
    let report = Both::new::<Schema>("#1=ITEM('</script><!--<b>',$,-1.);").validate();
    let mut out = Vec::new();
    Printer::new(Format::Html).print_all([("<i>.stp", &report), ("b.stp", &Report::default())], &mut out).unwrap();
    let page = String::from_utf8(out).unwrap();
    assert_eq!(page.matches("<!DOCTYPE").count(), 1);
    let data = page.split(r#"class="model">"#).skip(1).map(|rest| rest.split_once('<').unwrap());
    let models: Vec<Value> = data.map(|(json, _)| serde_json::from_str(json).unwrap()).collect();
    assert_eq!(models.iter().map(|it| it["name"].as_str().unwrap()).collect::<Vec<_>>(), ["<i>.stp", "b.stp"]);
    assert_eq!(models[0]["findings"][0][9], "#1=ITEM('</script><!--<b>',$,-1.);");
}

#[test]
fn a_skipped_rule_is_not_evaluated() {
    let both = Both::new::<Schema>("#1=TOOL('a',1,20.);#2=TOOL('a',1,200.);");
    let all = both.validate();
    assert_eq!(
        briefs(&all),
        ["#1 where tool.light", "#2 where tool.light", "#2 unique item.lot", "global stock.bearable"]
    );
    let options = ValidateOptions::new().skip("TOOL").skip("item.lot").skip("stock.bearable").skip("ite");
    let rest = both.ask(|model| model.validate_with(&options));
    assert_eq!((rest.findings(), rest.waived(), all.rules_evaluated() - rest.rules_evaluated()), (&[][..], 0, 5));
}

#[test]
fn known_defects_are_counted_apart_and_can_be_waived() {
    let model = typed::<language_tests::defective::Schema>("#1=ITEM('void',$,0.);");
    let report = model.validate();
    let defects: Vec<_> = report.findings().iter().map(|it| it.known_defect.as_deref()).collect();
    assert_eq!((defects, report.known_defects()), (vec![Some("it forgets air"), None], 1));
    assert!(
        printed(Format::Text, "a.stp", &report).contains("2 errors (1 from known defects of the schema), 0 warnings")
    );
    let waived = model.validate_with(&ValidateOptions::new().allow_known_defects(true));
    assert_eq!((waived.findings().len(), waived.known_defects(), waived.waived()), (1, 0, 1));
}
