//! The commands that the manual's page on debugging uses.

use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Run, Sandbox, shared};

const FLEET: &str = "CONSTANT limit : mass := 3.5; END_CONSTANT;
TYPE mass = REAL; WHERE positive : SELF > 0.0; END_TYPE;
ENTITY van;
  plate : OPTIONAL STRING;
  loads : LIST OF mass;
DERIVE
  laden : mass := total(loads);
UNIQUE
  one_plate : plate;
WHERE
  light : laden <= limit;
  plated : LENGTH(plate) > 1;
END_ENTITY;
ENTITY depot; vans : SET OF van; WHERE used : SIZEOF(vans) > 0; END_ENTITY;
FUNCTION total(loads : LIST OF mass) : mass;
  LOCAL sum : mass; END_LOCAL;
  REPEAT i := 1 TO SIZEOF(loads);
    sum := sum + loads[i];
  END_REPEAT;
  RETURN (sum);
END_FUNCTION;
RULE parked FOR (van, depot); WHERE
  each : SIZEOF(QUERY(v <* van | SIZEOF(QUERY(d <* depot | v IN d.vans)) = 0)) = 0;
END_RULE;";

fn fleet() -> Sandbox {
    let vans = "#1=VAN('AB',(9.,9.));#2=VAN('AB',(-1.));#3=VAN($,());#4=VAN('C',());";
    Sandbox::new().with_schema("fleet", FLEET).with_model("vans", "FLEET", vans)
}

#[test]
fn every_kind_of_declaration_is_shown_with_its_users() {
    let (sandbox, names) = (fleet(), ["MASS", "total", "fleet.limit", "parked", "van.light", "van.laden"]);
    assert_snapshot!(names.map(|name| sandbox.run(&format!("dump fleet.exp --name {name}")).ok()).join("\n"));
    let dump = sandbox.run("dump fleet.exp --entity total --format json").json();
    assert_eq!(dump["schemas"][0]["functions"][0]["result"], "mass");
    assert_eq!(dump["used_by"], json!([{"name": "van.laden", "as": "DERIVE"}]));
}

#[test]
fn code_with_its_types() {
    assert_snapshot!(fleet().run("dump fleet.exp --stage typed").ok());
}

#[test]
fn code_as_planned() {
    let sandbox = fleet();
    assert_snapshot!(sandbox.run("dump fleet.exp --stage plan").ok());
    let code = &sandbox.run("dump fleet.exp --stage plan --name parked.each --format json").json()["code"][0];
    assert!(code["rewrites"].to_string().contains("through an index") && code["native"] == true, "{code}");
}

#[test]
fn coverage_counts_each_verdict() {
    let sandbox = fleet();
    let text = sandbox.run("validate vans.stp --schema fleet.exp --coverage --allow mass").stdout;
    let table = &text[text.find("\nrule ").unwrap()..];
    assert_snapshot!(table);

    let json = sandbox.run("validate vans.stp --schema fleet.exp --coverage --format json --threads 2");
    assert_eq!(json.stderr, table);
    assert_eq!(json.findings(), sandbox.run("validate vans.stp --schema fleet.exp --format json").findings());

    let stopped = sandbox.run("validate vans.stp --schema fleet.exp --coverage --step-limit 1 --skip parked").stdout;
    let row: Vec<_> = stopped.lines().find(|it| it.starts_with("van.light ")).unwrap().split_whitespace().collect();
    assert!(row[4] != "0" && !stopped.contains("parked"), "{stopped}");
}

#[test]
fn only_check_lints_and_it_can_deny_warnings() {
    let sandbox = fleet();
    sandbox.run("check fleet.exp").expect(0, "warning[unset-variable]");
    sandbox.run("check fleet.exp --deny warnings").expect(1, "0 errors, 1 warning");
    sandbox.run("check workshop.exp --deny warnings").expect(0, "0 warnings");
    assert_eq!(sandbox.run("dump fleet.exp").stderr, "");
}

#[test]
fn check_writes_json_whether_or_not_there_are_errors() {
    let sandbox = fleet().with_schema("bad", "ENTITY a; END_ENTITY;\nENTITY a; END_ENTITY;");
    let good = sandbox.run("check fleet.exp --format json").json();
    let found = &good["diagnostics"][0];
    assert_eq!(
        json!([good["errors"], good["warnings"], found["code"], found["line"]]),
        json!([0, 1, "unset-variable", 19])
    );

    let bad = sandbox.run("check bad.exp --format json");
    assert_eq!((bad.status, &*bad.stderr), (Some(1), ""));
    let expected = json!([{
        "severity": "error", "code": "duplicate", "message": "`a` is declared twice", "file": "bad.exp", "line": 3,
        "column": 8, "help": null, "related": [{"message": "first declared here", "file": "bad.exp", "line": 2, "column": 8}],
    }]);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&bad.stdout).unwrap()["diagnostics"], expected);
}

#[test]
fn the_warnings_of_one_s_own_base_are_shown() {
    let sandbox = fleet().with("more.exp", "ENTITY lorry SUBTYPE OF (van); END_ENTITY;");
    sandbox.run("check more.exp --base fleet.exp --deny warnings").expect(1, "warning[unset-variable]");
}

#[test]
#[ignore = "needs the corpus"]
fn the_warnings_of_a_published_base_are_one_line() {
    let sandbox = Sandbox::new()
        .with("clean.exp", "ENTITY Shed SUBTYPE OF (IfcBuilding); END_ENTITY;")
        .with("doubtful.exp", "ENTITY Shed SUBTYPE OF (IfcBuilding); WHERE r : Name <> ?; END_ENTITY;");
    let check = |file| {
        let mut command = sandbox.command(&format!("check {file} --base ifc4 --deny warnings"));
        Run::of(command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")))
    };
    let clean = check("clean.exp");
    clean.expect(0, "note: the published base has 13 warnings; see `expressc check ifc4`\n");
    assert_eq!(clean.stderr.lines().count(), 2);
    check("doubtful.exp").expect(1, "0 errors, 1 warning\n");
}

#[test]
fn coverage_has_the_rules_of_packs_after_the_schema_s() {
    let sandbox = fleet().with_schema("own", "ENTITY van; WHERE loaded : SIZEOF(loads) > 0; END_ENTITY;");
    let table = sandbox.run("validate vans.stp --schema fleet.exp --rules own.exp --coverage --format json").stderr;
    let rows: Vec<Vec<_>> = table.lines().skip(2).map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows[..6].iter().filter(|row| row[0] == "van.light").count(), 1);
    assert_eq!(rows[5], ["van.loaded", "2", "2", "0", "0"]);
}

#[test]
fn the_manual_shows_what_its_commands_print() {
    let schema = include_str!("../../../docs/examples/fleet.exp");
    let sandbox =
        Sandbox::new().with("fleet.exp", schema).with("vans.stp", include_str!("../../../docs/examples/vans.stp"));
    let page = include_str!("../../../docs/debugging.md");
    let sessions: Vec<_> =
        page.split("```console\n$ expressc ").skip(1).map(|it| it.split("```").next().unwrap()).collect();
    assert_eq!(sessions.len(), 5);
    for (line, shown) in sessions.iter().map(|session| session.split_once('\n').unwrap()) {
        let mut command = sandbox.command("");
        for (at, part) in line.split('\'').enumerate() {
            if at % 2 == 1 {
                command.arg(part)
            } else {
                command.args(part.split_whitespace())
            };
        }
        let run = Run::of(&mut command);
        assert_eq!(run.stdout + &run.stderr, shown);
    }
    let mended = sandbox.with("fleet.exp", schema.replace("sum : REAL;", "sum : REAL := 0.0;"));
    let report = mended.run("validate vans.stp --schema fleet.exp").stdout;
    assert!(report.starts_with("error") && report.lines().take(2).all(|line| page.contains(line)), "{report}");
}

#[test]
fn a_subtype_constraint_is_shown_with_its_entity() {
    let schema = "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
        SUBTYPE_CONSTRAINT apart FOR a; ONEOF (b, c); END_SUBTYPE_CONSTRAINT;";
    let shown = Sandbox::new().with_schema("s", schema).run("dump s.exp --name APART").ok();
    assert!(shown.starts_with("ENTITY a") && shown.contains("ONEOF"), "{shown}");
}
