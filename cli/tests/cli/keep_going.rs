//! `--keep-going`: what is still checked when the schema has errors.

use crate::support::Sandbox;

const PIPE: &str = "ENTITY pipe; bore : REAL; WHERE positive : bore > 0; END_ENTITY;";

/// The findings for some records, against declarations that must have an error.
#[track_caller]
fn findings(declarations: &str, records: &str) -> Vec<String> {
    let sandbox = Sandbox::new().with_schema("s", declarations).with_model("m", "S", records);
    sandbox.run("validate m.stp --schema s.exp").expect(2, "--keep-going");
    let generated = sandbox.run("generate s.exp --out bindings --keep-going");
    generated.expect(0, "error[");
    let run = sandbox.run("validate m.stp --schema s.exp --keep-going --format json");
    assert!(run.stderr.contains("error[") && run.stderr.contains("going on past"), "{run:#?}");
    run.findings()
}

#[test]
fn every_command_but_check_goes_on() {
    let sandbox = Sandbox::new().with_schema("s", "ENTITY a; x : missing; END_ENTITY;");
    for command in ["dump s.exp", "dump s.exp --format express", "graph s.exp --entity a", "diff s.exp s.exp"] {
        sandbox.run(command).expect(1, "--keep-going");
        sandbox.run(&format!("{command} --keep-going")).expect(0, "`missing` is not declared");
    }
    let check = sandbox.run("check s.exp --keep-going");
    assert!(check.status == Some(1) && !check.stderr.contains("--keep-going"), "{check:#?}");
}

#[test]
fn what_cannot_be_passed_is_not_offered() {
    let deep = format!("CONSTANT c : INTEGER := {}1{}; END_CONSTANT;", "(".repeat(200), ")".repeat(200));
    let sandbox = Sandbox::new().with_schema("deep", &deep).with("empty.exp", "");
    for command in ["dump deep.exp", "dump deep.exp --keep-going", "dump empty.exp", "dump empty.exp --keep-going"] {
        let run = sandbox.run(command);
        assert!(run.status == Some(1) && !run.stderr.contains("--keep-going"), "{run:#?}");
    }
}

#[test]
fn code_with_an_error_stops_what_needs_it_and_nothing_else() {
    let declarations = "CONSTANT most : INTEGER := 'a' * 2; END_CONSTANT;
        ENTITY a; x : INTEGER; DERIVE twice : INTEGER := x * two;
        WHERE own : x OR 1; calls : outer(x); reads : twice > 0; below : x < most; sound : x > 0; END_ENTITY;
        FUNCTION outer (x : INTEGER) : LOGICAL; RETURN (inner(x)); END_FUNCTION;
        FUNCTION inner (x : INTEGER) : LOGICAL; ESCAPE; RETURN (FALSE); END_FUNCTION;
        RULE body FOR (a); nothing := 1; WHERE w : FALSE; END_RULE;
        RULE clause FOR (a); WHERE bad : SIZEOF(a, a) = 0; good : SIZEOF(a) = 0; END_RULE;";
    let expected = [
        "#1 not-evaluated a.own",
        "#1 not-evaluated a.calls",
        "#1 not-evaluated a.reads",
        "#1 not-evaluated a.below",
        "#1 where a.sound",
        "not-evaluated body.w",
        "not-evaluated clause.bad",
        "global clause.good",
    ];
    assert_eq!(findings(declarations, "#1=A(-1);"), expected);
}

#[test]
fn a_syntax_error_costs_only_its_clause() {
    let declarations = "TYPE size = INTEGER; WHERE torn : SELF >; whole : SELF < 9; END_TYPE;
        ENTITY a; x : size
          number : STRING;
        DERIVE y : INTEGER := x + * 2;
        UNIQUE , ;
        WHERE first : (x > ; second : y > 0; third : x < 5; fourth : f(x); END_ENTITY;
        FUNCTION f (x : INTEGER) : LOGICAL; RETURN FALSE; END_FUNCTION;
        RULE r FOR (a); IF THEN WHERE w : FALSE; END_RULE;";
    let expected = [
        "#1 not-evaluated size.torn",
        "#1 where size.whole",
        "#1 not-evaluated a.first",
        "#1 not-evaluated a.second",
        "#1 where a.third",
        "#1 not-evaluated a.fourth",
        "not-evaluated r.w",
    ];
    assert_eq!(findings(declarations, "#1=A(10,'n');"), expected);
}

#[test]
fn a_faulty_declaration_is_used_as_far_as_it_goes() {
    let declarations = format!(
        "{PIPE} TYPE part = SELECT (pipe, hose); END_TYPE;
        ENTITY other; END_ENTITY;
        ENTITY run; kind : missing; parts : LIST [3:1] OF part; x, x : INTEGER;
        INVERSE users : SET [1:?] OF pipe FOR nothing;
        UNIQUE one : absent; END_ENTITY;
        ENTITY holder; held : pipe; END_ENTITY;
        ENTITY odd SUBTYPE OF (holder); SELF\\holder.held : other; END_ENTITY;"
    );
    let records = "#1=PIPE(-1.); #2=OTHER(); #3=RUN('any',(#1,#2),1,'two'); #4=ODD(#2);";
    assert_eq!(
        findings(&declarations, records),
        ["#1 where pipe.positive", "#3 attribute", "#3 not-evaluated run.one"]
    );
}

#[test]
fn a_record_is_not_blamed_for_a_supertype_that_the_schema_lacks() {
    let declarations = "ENTITY a SUBTYPE OF (missing); x : INTEGER; WHERE positive : x > 0; END_ENTITY;
        ENTITY b; part : a; WHERE large : part.x > 5; END_ENTITY;";
    let expected = ["#1 where a.positive", "#2 not-evaluated", "#3 not-evaluated b.large"];
    assert_eq!(findings(declarations, "#1=A(-1); #2=A(-1,7); #3=B(#2);"), expected);
}

#[test]
fn nor_for_an_entity_or_a_schema_that_could_not_be_read() {
    let lost = format!(
        "{PIPE} ENTITY hose; length REAL; END_ENTITY;
        RULE some FOR (pipe); WHERE w : SIZEOF(USEDIN(pipe[1], 'S.HOSE.END')) > 0; END_RULE;"
    );
    assert_eq!(findings(&lost, "#1=PIPE(-1.); #2=HOSE(1.);"), ["#1 where pipe.positive", "not-evaluated some.w"]);
    let imported = format!("USE FROM absent; {PIPE}");
    assert_eq!(findings(&imported, "#1=PIPE(-1.); #2=HOSE(1.);"), ["#1 where pipe.positive"]);
}

#[test]
fn a_function_with_a_syntax_error_is_not_called_undeclared() {
    let declarations = "ENTITY a; x : INTEGER; WHERE one : broken(x); two : absent(x); END_ENTITY;
        FUNCTION broken (x : INTEGER) : LOGICAL; RETURN (x > ); END_FUNCTION;";
    let sandbox = Sandbox::new().with_schema("s", declarations).with_model("m", "S", "#1=A(1);");
    let run = sandbox.run("validate m.stp --schema s.exp --keep-going --format json");
    assert!(run.stdout.contains("broken, whose declaration could not be read"), "{run:#?}");
    assert!(run.stderr.contains("`absent` is not declared") && !run.stdout.contains("absent, whose"), "{run:#?}");
}

#[test]
fn a_token_that_is_no_name_never_becomes_code() {
    for keyword in ["SCHEMA", "ENTITY", "TYPE", "FUNCTION", "RULE", "CONSTANT"] {
        for token in ["(* open\nstray!();", "'text\nstray!();'"] {
            let sandbox = Sandbox::new().with("s.exp", format!("SCHEMA s; {PIPE} {keyword} {token}; END_SCHEMA;"));
            sandbox.run("generate s.exp --out out --keep-going").expect(0, "error[");
            for file in std::fs::read_dir(sandbox.path("out")).unwrap() {
                let code = std::fs::read_to_string(file.unwrap().path()).unwrap();
                assert!(!code.lines().any(|line| line.starts_with("stray")), "{keyword} {token}");
            }
        }
    }
}
