use std::fs::File;

use crate::support::{Run, Sandbox};

const RODS: &str = "ENTITY rod; size : REAL; WHERE positive : size > 0; END_ENTITY;";

fn model(schema: &str, records: &str) -> String {
    let header = format!("FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{schema}'));");
    format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;")
}

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new().with_schema("rods", RODS);
    sandbox.with("good.stp", model("RODS", "#1=ROD(1.);")).with("bad.stp", model("RODS", "#7=ROD(-1.);"))
}

/// The file, kind and severity of each finding.
fn findings(run: &Run) -> Vec<String> {
    let summary = |line| {
        let finding: serde_json::Value = serde_json::from_str(line).unwrap();
        ["file", "kind", "severity"].map(|key| finding[key].as_str().unwrap()).join(" ")
    };
    run.stdout.lines().map(summary).collect()
}

#[test]
fn the_status_tells_valid_from_invalid_from_unchecked() {
    let sandbox = sandbox();
    assert!(sandbox.run("validate good.stp --schema rods.exp").ok().contains("0 errors, 0 warnings"));
    let run = sandbox.run("validate good.stp bad.stp --schema rods.exp --format json");
    assert_eq!((run.status, findings(&run)), (Some(1), vec!["bad.stp where error".to_owned()]));
    let run = sandbox.run("validate missing.stp bad.stp --schema rods.exp --format json");
    run.expect(2, "cannot read missing.stp");
    assert_eq!(findings(&run), ["bad.stp where error"]);
}

#[test]
fn standard_input_is_a_model() {
    let sandbox = sandbox();
    let input = File::open(sandbox.path("bad.stp")).unwrap();
    let run = Run::of(sandbox.command("validate - --schema rods.exp --format json").stdin(input));
    assert_eq!(findings(&run), ["<stdin> where error"]);
}

#[test]
fn allow_waives_a_rule_and_refuses_a_misspelt_one() {
    let sandbox = sandbox();
    assert!(sandbox.run("validate bad.stp --schema rods.exp --allow ROD.positive").ok().contains("1 waived"));
    sandbox.run("validate bad.stp --schema rods.exp --allow rod.positiv").expect(2, "did you mean `rod.positive`?");
}

#[test]
fn a_file_of_another_kind_is_one_finding() {
    let run = sandbox().with("a.ifc", "{}").run("validate a.ifc --format json");
    assert_eq!((run.status, findings(&run)), (Some(1), vec!["a.ifc syntax error".to_owned()]));
}

#[test]
fn the_release_comes_from_the_header_and_the_cache() {
    let sandbox = sandbox().with("a.ifc", model("Ifc4x3_RC2", "#1=ROD(-1.);"));
    sandbox.run("validate a.ifc").expect(2, "expressc fetch ifc4x3");
    sandbox.run("validate good.stp").expect(2, "--schema");
    let sandbox = sandbox.with("cache/IFC4X3_ADD2.exp", format!("SCHEMA IFC4X3_ADD2; {RODS} END_SCHEMA;"));
    assert_eq!(findings(&sandbox.run("validate a.ifc --format json")), ["a.ifc header warning", "a.ifc where error"]);
}

#[test]
fn a_schema_with_errors_checks_nothing() {
    let sandbox = sandbox().with_schema("broken", "ENTITY rod; size : nothing; END_ENTITY;");
    sandbox.run("validate good.stp --schema broken.exp").expect(2, "broken.exp:2:");
}

/// Stands in for the edition of AP214 that has this many entities. Its one rule is labelled with that number.
fn edition(entities: usize) -> String {
    let others: String = (1..entities).map(|number| format!("ENTITY e{number}; END_ENTITY;")).collect();
    format!("SCHEMA automotive_design; {} {others} END_SCHEMA;", RODS.replace("positive", &format!("of_{entities}")))
}

#[test]
fn the_object_identifier_chooses_the_edition() {
    let naming = |version: u8| model(&format!("AUTOMOTIVE_DESIGN {{ 1 0 10303 214 {version} 1 1 }}"), "#1=ROD(-1.);");
    let sandbox = sandbox().with("1.stp", naming(1)).with("2.stp", naming(2)).with("3.stp", naming(3));
    sandbox.run("validate 1.stp").expect(2, "expressc fetch ap214e1");

    let sandbox = sandbox.with("cache/ap214e1.exp", edition(891)).with("cache/ap214e3.exp", edition(915));
    let both = "--schema cache/ap214e3.exp --schema rods.exp --schema cache/ap214e1.exp";
    for (arguments, rule, note) in [
        ("1.stp".to_owned(), "of_891", "1.stp is read as AP214 edition 1 (ap214e1)\n"),
        ("3.stp".to_owned(), "of_915", "(ap214e3)\n"),
        (format!("1.stp {both}"), "of_891", "(ap214e1)\n"),
        (format!("2.stp {both}"), "of_915", "(ap214e3), for want of AP214 edition 2"),
        (format!("bad.stp {both}"), "rod.positive", ""),
    ] {
        let run = sandbox.run(&format!("validate {arguments}"));
        run.expect(1, note);
        assert!(run.stdout.contains(rule), "{run:#?}");
    }
}

#[test]
fn a_withdrawn_release_has_its_own_schema_or_else_its_successor() {
    let schema = |name: &str| format!("SCHEMA {name}; {RODS} END_SCHEMA;");
    let sandbox = sandbox().with("a.ifc", model("IFC4X1", "#1=ROD(1.);"));
    sandbox.run("validate a.ifc").expect(2, "expressc fetch ifc4x1");
    let sandbox = sandbox.with("cache/IFC4X3_ADD2.exp", schema("IFC4X3_ADD2"));
    sandbox.run("validate a.ifc").expect(0, "for want of IFC4.1 (ifc4x1)");
    let sandbox = sandbox.with("elsewhere/IFC4X1.exp", schema("IFC4X1"));
    let run = Run::of(sandbox.command("validate a.ifc --format json").env("EXPRESS_SCHEMA_DIR", "elsewhere"));
    assert_eq!(run.ok(), "");
}

#[test]
fn skip_evaluates_nothing_and_refuses_a_misspelt_rule() {
    let sandbox = sandbox();
    assert!(sandbox.run("validate bad.stp --schema rods.exp --skip rod").ok().ends_with("0 rules evaluated\n"));
    sandbox.run("validate bad.stp --schema rods.exp --skip rod.positiv").expect(2, "no rule `rod.positiv` to skip");
}

#[test]
fn one_page_has_every_model_and_names_those_not_checked() {
    let run = sandbox().run("validate good.stp missing.stp bad.stp --schema rods.exp --format html");
    run.expect(2, "cannot read missing.stp");
    assert_eq!((run.stdout.matches("<!DOCTYPE").count(), run.stdout.matches(r#"class="model""#).count()), (1, 3));
    for text in ["it was not checked: cannot read missing.stp", "size is -1.0, but must be greater", "#7=ROD(-1.);"] {
        assert!(run.stdout.contains(text), "{text}");
    }
}

#[test]
fn a_page_has_each_record_as_far_as_it_goes() {
    let long = format!("#5=ROD(-1.,'{}');", "x".repeat(5000));
    let records = ["#1=ROD(-1.,'a;''/');", r"#2=ROD(-1.,'\S\'');", "#3=ROD(/* it's; */-1.);", "#4=ROD(-1.;", &long];
    let sandbox = sandbox().with("odd.stp", model("RODS", &records.join("\n")));
    let run = sandbox.run("validate odd.stp --schema rods.exp --format html");
    let cut = format!("{}…", &long[..600]);
    for record in records[..4].iter().chain([&&*cut]) {
        assert!(run.stdout.contains(&format!(",{}]", serde_json::json!(record))), "{record}");
    }
}
