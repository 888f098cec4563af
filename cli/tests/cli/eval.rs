//! `expressc eval`

use crate::support::{Run, Sandbox};

const SCHEMA: &str = "ENTITY part; name : STRING; sizes : LIST OF REAL; END_ENTITY;
ENTITY rod SUBTYPE OF (part); bore : OPTIONAL REAL; END_ENTITY;
ENTITY tagged SUBTYPE OF (part); tag : INTEGER; END_ENTITY;";
const RECORDS: &str =
    "#1=ROD('it''s\\X\\0A\\X\\1B',(1.,2.5),$);#2=(PART('b',())ROD(3.)TAGGED(7));#3=PART('c',(.X.));#4=BOLT();";

fn eval(expression: &str, options: &str) -> Run {
    let sandbox = Sandbox::new().with_schema("shop", SCHEMA).with_model("m", "SHOP", RECORDS);
    Run::of(sandbox.command("eval m.stp --schema shop.exp").arg(expression).args(options.split_whitespace()))
}

#[test]
fn values_are_written_as_express_on_one_line() {
    assert_eq!(eval("-1 + SIZEOF(rod)", "").ok(), "1\n");
    assert_eq!(eval("part('x', [1.0])", "").ok(), "part('x', [1.0])\n");
    let each = eval("[name, sizes, bore, SELF]", "--each ROD").ok();
    assert_eq!(each, "#1 rod: ['it''s\\n\\u001b', [1.0, 2.5], ?, #1]\n#2 part+rod+tagged: ['b', [], 3.0, #2]\n");
}

#[test]
fn a_complex_instance_is_whichever_part_suits_the_expression() {
    assert_eq!([eval("bore", "--self 2").ok(), eval("tag", "--self #2").ok()], ["3.0\n", "7\n"]);
}

#[test]
fn json_has_a_line_for_each_instance_and_says_what_was_not_evaluated() {
    let run = eval("sizes[1] > 0", "--each part --format json");
    run.expect(1, "not evaluated for 1 instance");
    let lines: Vec<serde_json::Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines[0], serde_json::json!({ "instance": 1, "entity": "rod", "value": true }));
    assert_eq!(lines[1]["value"], "UNKNOWN");
    assert!(lines[2]["error"].as_str().unwrap().contains("where the file has .X."), "{}", lines[2]);
    let traced = eval("bore + 1", "--self 2 --trace --format json").json();
    assert_eq!(traced["trace"][1], serde_json::json!({ "depth": 1, "part": "bore", "value": "3." }));
}

#[test]
fn a_faulty_expression_is_status_1_and_a_missing_subject_2() {
    eval("nane", "--self 1").expect(1, "did you mean `name`?");
    eval("name", "").expect(1, "there is no instance to take it from");
    eval("1 2", "").expect(1, "expected an operator, found `2`");
    eval("", "").expect(1, "expected an expression");
    eval("1", "--self 9").expect(2, "m.stp has no instance #9");
    eval("1", "--self 4").expect(2, "#4 is not a readable instance of shop");
    eval("1", "--each rodd").expect(2, "did you mean `rod`?");
}

#[test]
fn a_record_of_another_layout_gives_no_other_attributes_value() {
    let schema = "ENTITY pane; id : BOOLEAN; width, height : REAL; tint : STRING; WHERE wide : width > 2; END_ENTITY;";
    let sandbox = Sandbox::new().with_schema("s", schema);
    // The first record makes the evaluator learn the places, which the second must not use.
    let sandbox = sandbox.with_model("short", "S", "#1=PANE(.T.,3.,1.,'a');#2=PANE(.F.,1.,'b');");
    let run = sandbox.run("eval short.stp width --each pane --schema s.exp");
    run.expect(1, "not evaluated for 1 instance");
    assert!(run.stdout.starts_with("#1 pane: 3.0") && run.stdout.contains("another layout"), "{run:#?}");
    assert_eq!(sandbox.run("eval short.stp id --self 2 --schema s.exp").ok(), "FALSE\n");

    let sandbox = sandbox.with_model("swapped", "S", "#1=PANE(.T.,1.,3.,'a');");
    let text = std::fs::read_to_string(sandbox.path("swapped.stp")).unwrap();
    let layout = "/* EXPRESS layout PANE(id,height,width,tint) */ENDSEC;DATA;";
    let sandbox = sandbox.with("swapped.stp", text.replace("ENDSEC;DATA;", layout));
    assert!(sandbox.run("eval swapped.stp width --self 1 --schema s.exp").status == Some(1));
    assert!(!sandbox.run("validate swapped.stp --schema s.exp").stdout.contains("is broken"));
    sandbox.run("convert swapped.stp out.xml --schema s.exp").ok();
    let xml = std::fs::read_to_string(sandbox.path("out.xml")).unwrap();
    assert!(xml.contains("PANE(.T.,1.,3.,") && !xml.contains("width="), "{xml}");
}
