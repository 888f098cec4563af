//! Models under a schema that a few pages make up, where some positions are unknown.

use std::fs;

use express_runtime::{OpenOptions, Parameter, Schema, Source, UntypedModel, Value};
use serde_json::json;

use crate::support::Sandbox;

const BENCH: &str = "# bench\n\n```\nENTITY bench SUBTYPE OF (furniture); seats : INTEGER;\n\
    WHERE roomy : seats > 1; END_ENTITY;\n\
    ENTITY painted; colour : STRING; END_ENTITY;\n\
    ENTITY stool SUBTYPE OF (furniture, painted); legs : INTEGER; WHERE seen : EXISTS(colour); END_ENTITY;\n\
    ENTITY desk SUBTYPE OF (painted, furniture); END_ENTITY;\n```\n";

fn park(records: &str) -> Sandbox {
    Sandbox::new().with("bench.md", BENCH).with_model("park", "PARKS", records)
}

fn open(sandbox: &Sandbox, schema: &Schema) -> express_runtime::Result<UntypedModel> {
    UntypedModel::read(schema, Source::from_bytes(fs::read(sandbox.path("park.stp")).unwrap())?, &OpenOptions::new())
}

fn load(compiler: express_parser::Compiler) -> Schema {
    express_interpreter::load(compiler.text("bench.md", BENCH).compile().unwrap().schemas.remove(0))
}

#[test]
fn check_and_dump_say_that_a_layout_is_unknown_and_what_settles_it() {
    let sandbox = park("");
    let remedy = "add the page of furniture, or give a schema with --base";
    assert!(sandbox.run("check bench.md").stderr.contains(&format!("the layout of bench is unknown; {remedy}")));
    let text = sandbox.run("dump bench.md --entity bench").ok().split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(text.contains(&format!("Layout: unknown; a record ends with seats. To settle it, {remedy}")), "{text}");
    let entity = |name| sandbox.run(&format!("dump bench.md --entity {name} --format json")).json();
    let layout = |name| entity(name)["schemas"][0]["entities"][0]["unknown_layout"].clone();
    assert_eq!(layout("bench"), json!({"lacking": ["furniture"], "leading": 0, "trailing": 1}));
    assert_eq!(layout("desk"), json!({"lacking": ["furniture"], "leading": 1, "trailing": 0}));
    assert_eq!(layout("painted"), json!(null));
}

#[test]
fn validation_checks_the_own_attributes_at_the_end_of_a_record() {
    let records = "#1=BENCH('park',*,3);#2=BENCH('yard',$,1);#3=BENCH(4,'many');#4=BENCH();#5=FURNITURE('a',2);\
        #6=(BENCH(3)FURNITURE('park'));#7=STOOL('a','red',3);#8=DESK('red',7);";
    let findings = park(records).run("validate park.stp --schema bench.md --format json").findings();
    let expected = [
        "#2 where bench.roomy",
        "#3 attribute",
        "#4 entity",
        "#4 not-evaluated bench.roomy",
        "#7 not-evaluated stool.seen",
    ];
    let findings: Vec<_> = findings.iter().map(|it| it.trim()).filter(|it| !it.starts_with("#3 not-eval")).collect();
    assert_eq!(findings, expected);
}

#[test]
fn reading_and_editing_use_the_true_position_or_refuse() {
    let sandbox = park("#1=BENCH('park',3);#2=STOOL('a','red',3);#3=DESK('red',7);");
    let mut model = open(&sandbox, &load(express_parser::Compiler::new())).unwrap().clone();
    let [bench, stool, desk] = [1, 2, 3].map(|id| model.instances().find(|it| it.id() == id).unwrap().key());
    let read = |key, name| model.resolve(key).unwrap().attribute(name);
    assert!(matches!(read(bench, "seats"), Ok(Value::Integer(3))));
    assert!(matches!(read(stool, "legs"), Ok(Value::Integer(3))));
    assert!(matches!(read(desk, "colour"), Ok(Value::String(colour)) if &*colour == "red"));
    let unknown = "the layout of stool is unknown, because the schema does not declare furniture";
    assert!(read(stool, "colour").unwrap_err().to_string().contains(unknown));

    assert!(model.set_attribute(stool, "colour", Parameter::Unset).unwrap_err().to_string().contains(unknown));
    assert!(model.insert("stool", [("legs", Parameter::Integer(4))]).unwrap_err().to_string().contains(unknown));
    model.set_attribute(bench, "seats", Parameter::Integer(5)).unwrap();
    assert!(String::from_utf8(model.to_bytes()).unwrap().contains("#1=BENCH('park',5);"));
}

#[test]
fn convert_gives_no_value_another_name_or_position() {
    let sandbox = park("#1=BENCH('park',3);");
    sandbox.run("convert park.stp park.jsonl --schema bench.md").ok();
    let line: serde_json::Value = serde_json::from_slice(&fs::read(sandbox.path("park.jsonl")).unwrap()).unwrap();
    assert_eq!(line, json!({"$id": "#1", "$type": "bench", "0": "park", "seats": 3}));

    sandbox.run("convert park.stp park.xml --schema bench.md").ok();
    sandbox.run("convert park.xml back.stp --schema bench.md").ok();
    assert!(fs::read_to_string(sandbox.path("back.stp")).unwrap().contains("#1=BENCH('park',3);"));

    let sandbox = sandbox.with("named.xml", r#"<model xmlns="urn:express:parks"><bench id="i1" seats="3"/></model>"#);
    let run = sandbox.run("convert named.xml named.stp --schema bench.md");
    assert!(run.stderr.contains("#1 has no form in Part 21") && !sandbox.path("named.stp").exists(), "{run:?}");
}

#[test]
fn a_schema_with_no_name_opens_any_file_and_a_named_one_its_own() {
    let (sandbox, compiler) = (park("#1=BENCH(3);"), express_parser::Compiler::new);
    assert!(open(&sandbox, &load(compiler())).unwrap().validate().findings().is_empty());
    assert!(open(&sandbox, &load(compiler().schema_name("gardens"))).is_err());
    let parks = load(compiler().schema_name("parks"));
    assert!(open(&sandbox, &parks).is_ok());
    assert_eq!(UntypedModel::new(&parks).header().schemas, ["PARKS"]);

    assert!(sandbox.run("generate bench.md --out plain").stderr.contains("new files will say BENCH"));
    sandbox.run("generate bench.md --schema-name Parks --out named").ok();
    assert!(sandbox.path("plain/bench.rs").exists() && sandbox.path("named/parks.rs").exists());
    assert!(sandbox.run("check bench.md --schema-name 4you").stderr.contains("cannot name a schema"));
    assert!(sandbox.run("check workshop.exp --schema-name other").stderr.contains("cannot be named other"));
}

#[test]
fn a_rule_names_the_schema_and_leaves_the_module_its_name() {
    let page = "ENTITY coop; guest : coop; WHERE kin : 'FARM.COOP' IN TYPEOF(guest); END_ENTITY;";
    let sandbox = Sandbox::new().with("yard/coop.txt", page);
    assert_eq!(sandbox.run("dump yard --format json").json()["schemas"][0]["name"], "FARM");
    sandbox.run("generate yard --out out").ok();
    assert!(sandbox.path("out/yard.rs").exists());
}

#[test]
fn in_a_page_a_prefix_that_names_no_schema_means_the_one_that_it_joins() {
    let farm = "ENTITY bird; END_ENTITY; ENTITY hen SUBTYPE OF (bird); END_ENTITY;";
    let page = "ENTITY coop; guest : bird; DERIVE kind : STRING := 'HEN'; WHERE\n is_hen : 'FARM_DEV.' + 'HEN' IN TYPEOF(guest);\n\
        counted : SIZEOF(['FARM_DEV.HEN'] * TYPEOF(guest)) = 1;\n\
        subset : ['FARM_DEV.HEN', 'FARM.BIRD'] <= TYPEOF(guest);\n\
        built : ('FARM_DEV.' + kind) IN TYPEOF(guest);\n\
        housed : SIZEOF(USEDIN(guest, 'FARM_DEV.COOP.GUEST')) = 1; END_ENTITY;";
    let sandbox = Sandbox::new().with_schema("farm", farm).with("coop.txt", page);
    let sandbox = sandbox.with_model("farm", "FARM", "#1=HEN();#2=COOP(#1);#3=BIRD();#4=COOP(#3);");
    let findings = sandbox.run("validate farm.stp --schema coop.txt --base farm.exp --format json").findings();
    assert!(
        findings.len() == 4 && findings.iter().all(|it| it.contains('4') && !it.contains("housed")),
        "{findings:?}"
    );
}
