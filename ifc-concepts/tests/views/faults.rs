use express_runtime::FindingKind;

use crate::*;

#[test]
fn a_rule_that_cannot_be_followed_is_a_located_warning_and_gives_no_verdict() {
    let odd = r#"<ConceptTemplate uuid="odd" applicableEntity="thing"><Rules><AttributeRule RuleID="Odd" AttributeName="nam"/></Rules></ConceptTemplate>"#;
    for (rules, warning) in [
        (rule("Nane='a'"), "the template has no RuleID `Nane`; did you mean `Name`?"),
        (rule("Its Home[Type]='celar'"), "shed has no entity or type `celar`; did you mean `cellar`?"),
        (rule("Its Home=attic;"), "shed has no entity or type `attic`"),
        (rule("Name='a'' AND"), "it ends too soon, within quotes"),
        (rule("Name='a' 'b'"), "it cannot be read from `'b'`"),
        (rule("Name=reg'('"), "is left out: the pattern `(` cannot be used"),
        (rule(&"(".repeat(100_000)), "its brackets nest more than 32 deep"),
        (
            format!("<Template ref=\"odd\"/>{}", rule("Odd='a'")),
            "thing has no attribute `nam` in shed; did you mean `name`?",
        ),
    ] {
        let view = view(odd, &root("board", &concept("mandatory", &rules))).unwrap();
        let first = view.warnings()[0].to_string();
        assert!(first.starts_with("shed.mvdxml:2") && first.contains(warning), "{first}");
        let found = findings(&view);
        assert_eq!(found.iter().map(|it| it.kind).collect::<Vec<_>>(), [FindingKind::NotEvaluated]);
        assert!(found[0].message.contains("here or for 3 more"));
    }
    assert!(view("", &root("bord", "")).unwrap().warnings()[0].to_string().ends_with("did you mean `board`?"));
}

#[test]
fn what_is_no_view_is_an_error() {
    let refusal = |text: &str| View::from_bytes("v", text.as_bytes(), &SHED).unwrap_err().to_string();
    assert!(refusal("<mvdXML>\n<a></b>").starts_with("v:2:4: it cannot be read as XML"));
    assert_eq!(refusal("<html/>"), "v:1:1: it is no model view, whose root element is mvdXML");
    assert!(refusal("<mvdXML/>").contains("nothing to check"));
    assert!(refusal("<!DOCTYPE mvdXML [<!ENTITY a SYSTEM \"shed.exp\">]><mvdXML>&a;</mvdXML>").contains("DTD"));
    assert!(
        refusal(&format!("<mvdXML>{}{}</mvdXML>", "<a>".repeat(50_000), "</a>".repeat(50_000))).contains("256 deep")
    );
    let nested = |depth: usize| {
        refusal(&format!("<mvdXML>{}text{}</mvdXML>", "<a>".repeat(depth - 1), "</a>".repeat(depth - 1)))
    };
    assert!(!nested(256).contains("256 deep") && nested(257).contains("more than 256 deep"));
    let lost =
        xml("", &root("board", &concept("mandatory", &format!("<Template ref=\"\u{7f}\"/>{}", rule("Name='a'")))));
    assert!(refusal(&lost).ends_with("this file has no template `\\u{7f}`"));
}

#[test]
fn templates_that_hold_themselves_or_multiply_end() {
    let doubling = |number: usize, next: usize| {
        let inner = format!("<EntityRule EntityName=\"thing\"><Template ref=\"t{next}\"/></EntityRule>").repeat(2);
        let rules = format!("<AttributeRule AttributeName=\"home\">{inner}</AttributeRule>");
        format!("<ConceptTemplate uuid=\"t{number}\"><Rules>{rules}</Rules></ConceptTemplate>")
    };
    let roots = root("board", &concept("mandatory", &format!("<Template ref=\"t0\"/>{}", rule("Name[Exists]=TRUE"))));
    assert_eq!(reported(&doubling(0, 0), &roots), [4]);
    let chain = |length: usize| (0..length).map(|number| doubling(number, (number + 1) % length)).collect::<String>();
    assert!(view(&chain(100), &roots).unwrap_err().to_string().contains("more than 64 entities"));
    assert!(view(&chain(40), &roots).unwrap_err().to_string().contains("more than 500000 rules"));
}

#[test]
fn any_declared_or_marked_encoding_is_read() {
    let text = xml("", &root("board", &concept("mandatory", &rule("Name='Chêne'"))));
    let latin = "<?xml version='1.0' encoding='ISO-8859-1'?>".chars().chain(text.chars()).map(|it| it as u8).collect();
    let wide = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for bytes in [latin, wide, format!("\u{feff}{text}").into_bytes()] {
        assert!(findings(&View::from_bytes("v", &bytes, &SHED).unwrap())[0].message.contains("Chêne"));
    }
}

#[test]
fn a_model_of_another_schema_is_refused() {
    let compiled = express_parser::Compiler::new().text("a.exp", "SCHEMA a; END_SCHEMA;").compile();
    let other = UntypedModel::new(&express_interpreter::load(compiled.unwrap().schemas.remove(0)));
    assert!(view("", "").unwrap().check(&other, &ValidateOptions::new(), &mut Report::default()).is_err());
}
