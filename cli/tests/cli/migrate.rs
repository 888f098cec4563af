use serde_json::Value;

use crate::support::{Run, Sandbox, shared};

/// `old.exp`, `new.exp` and `in.stp`.
fn sandbox(old: &str, new: &str, records: &str) -> Sandbox {
    let schema = |declarations| format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;");
    Sandbox::new().with("old.exp", schema(old)).with("new.exp", schema(new)).with_model("in", "S", records)
}

fn with_map(sandbox: Sandbox, map: &str) -> Sandbox {
    sandbox.with("s.map", format!("SCHEMA_MAP m;\n{map}\nEND_SCHEMA_MAP;"))
}

fn migrate(sandbox: &Sandbox, options: &str) -> Run {
    sandbox.run(&format!("migrate in.stp out.stp --from old.exp --to new.exp {options}"))
}

/// The records that a forced migration writes, and each finding as `!` or `?`, its instance and its attribute or rule.
#[track_caller]
fn forced(sandbox: &Sandbox, options: &str) -> (String, String) {
    let brief = |line| {
        let finding: Value = serde_json::from_str(line).unwrap();
        assert_eq!(finding["kind"], "migration");
        let subject = finding["rule"].as_str().or(finding["attribute"].as_str()).unwrap_or_default();
        format!("{}{}{subject}", if finding["severity"] == "error" { '!' } else { '?' }, finding["instance"])
    };
    let findings: Vec<_> =
        migrate(sandbox, &format!("--force --format json {options}")).ok().lines().map(brief).collect();
    let text = std::fs::read_to_string(sandbox.path("out.stp")).unwrap();
    (text.lines().filter(|line| line.starts_with('#')).collect(), findings.join(" "))
}

#[track_caller]
fn expect(sandbox: &Sandbox, options: &str, records: &str, findings: &str) {
    assert_eq!(forced(sandbox, options), (records.to_owned(), findings.to_owned()));
}

const TYPES: &str = "
    TYPE mass = REAL; END_TYPE; TYPE span = REAL; END_TYPE; TYPE word = STRING; END_TYPE;
    TYPE amount = SELECT (mass, span); END_TYPE; TYPE thing = SELECT (mass, word); END_TYPE;
    TYPE two = ENUMERATION OF (p, q); END_TYPE; TYPE one = ENUMERATION OF (p); END_TYPE;";

#[test]
fn values_are_converted_where_nothing_is_lost() {
    // Each is the old type, the new type, the value, what it becomes, and the finding.
    let cases = [
        ("INTEGER", "REAL", "2", "2.", "?"),
        ("INTEGER", "OPTIONAL REAL", "9007199254740993", "$", "!"),
        ("REAL", "INTEGER", "2.", "2", "?"),
        ("REAL", "OPTIONAL INTEGER", "2.5", "$", "!"),
        ("REAL", "NUMBER", "1.50E0", "1.50E0", ""),
        ("span", "amount", "2.", "SPAN(2.)", "?"),
        ("REAL", "thing", "2.", "MASS(2.)", "?"),
        ("REAL", "OPTIONAL amount", "2.", "$", "!"),
        ("amount", "mass", "MASS(2.)", "2.", "?"),
        ("amount", "OPTIONAL mass", "SPAN(2.)", "$", "!"),
        ("amount", "OPTIONAL thing", "SPAN(2.)", "$", "!"),
        ("STRING", "SET [1:?] OF thing", r"'\X\E9'", r"(WORD('\X2\00E9\X0\'))", "?"),
        ("LIST OF STRING", "STRING", "('a')", "'a'", "?"),
        ("LIST OF STRING", "OPTIONAL STRING", "('a','b')", "$", "!"),
        ("LIST OF STRING", "OPTIONAL LIST [1:?] OF STRING", "()", "$", "?"),
        ("LIST OF two", "LIST OF one", "(.P.,.Q.,.P.)", "(.P.,.P.)", "!"),
        ("LOGICAL", "OPTIONAL BOOLEAN", ".U.", "$", "!"),
        ("STRING", "STRING(1)", "'ab'", "'ab'", "!"),
        ("OPTIONAL STRING", "STRING", "$", "$", "!"),
        // What was wrong before is no fault of the migration.
        ("INTEGER", "INTEGER", "'a'", "'a'", ""),
        ("STRING", "STRING", "$", "$", ""),
    ];
    let schema = |types: Vec<&str>| {
        let entities = types.iter().zip(1..).map(|(ty, n)| format!("ENTITY e{n}; x : {ty}; END_ENTITY;"));
        TYPES.to_owned() + &entities.collect::<String>()
    };
    let records =
        |values: Vec<&str>| values.iter().zip(1..).map(|(it, n)| format!("#{n}=E{n}({it});")).collect::<String>();
    let [old, new, before, after] =
        [cases.map(|it| it.0), cases.map(|it| it.1), cases.map(|it| it.2), cases.map(|it| it.3)];
    let sandbox = sandbox(&schema(old.into()), &schema(new.into()), &records(before.into()).replace(';', ";\n"));
    let findings = cases.iter().zip(1..).filter(|(it, _)| !it.4.is_empty()).map(|(it, n)| format!("{}{n}x", it.4));
    expect(&sandbox, "", &records(after.into()), &findings.collect::<Vec<_>>().join(" "));
}

#[test]
fn nothing_is_written_after_an_error_and_the_report_says_what_a_map_needs() {
    let sandbox =
        sandbox("ENTITY a; x : REAL; END_ENTITY;", "ENTITY a; y : STRING; END_ENTITY;", "#1=A(1.);\n#2=A(2.);");
    let run = migrate(&sandbox, "");
    run.expect(1, "out.stp was not written because of 4 errors");
    assert!(run.stdout.contains("would need `new.y := …;` (2 times)"), "{run:#?}");
    assert!(run.stdout.contains("would need to read `old.x` (2 times)") && !sandbox.path("out.stp").exists());
}

#[test]
fn only_a_rule_that_newly_fails_is_reported() {
    let entity = |rules| format!("ENTITY a; x : REAL; WHERE {rules} END_ENTITY;");
    let sandbox = sandbox(&entity("w1 : x > 0;"), &entity("positive : x > 0; small : x < 5;"), "#1=A(-1.);\n#2=A(7.);");
    expect(&sandbox, "", "#1=A(-1.);#2=A(7.);", "!2a.small");
}

#[test]
fn an_entity_with_no_place_becomes_its_supertype_or_is_left_out() {
    let kept = "ENTITY a; x : REAL; END_ENTITY; ENTITY bag_; all : LIST OF GENERIC_ENTITY; END_ENTITY;";
    let old = format!("{kept} ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c; END_ENTITY;");
    let sandbox = sandbox(&old, kept, "#1=B(1.);\n#2=C();\n#3=BAG_((#1,#2,#9));\n#4=NONE(1);");
    let (records, findings) = forced(&sandbox, "");
    assert_eq!((&*records, &*findings), ("#1=A(1.);#3=BAG_((#1,#9));", "!1 !2 !3all !4"));
}

#[test]
fn a_complex_instance_goes_part_by_part() {
    let schema = |b: &str| {
        format!(
            "ENTITY a; x : REAL; END_ENTITY; {b} ENTITY c SUBTYPE OF (a); END_ENTITY; ENTITY d SUBTYPE OF (a); z : REAL; END_ENTITY;"
        )
    };
    let (old, new) = (
        schema("ENTITY b SUBTYPE OF (a); y : REAL; END_ENTITY;"),
        schema("ENTITY e SUBTYPE OF (a); y : REAL; END_ENTITY;"),
    );
    expect(&sandbox(&old, &new, "#1=(A(1.)B(2.)C()D(3.));"), "", "#1=(A(1.)C()D(3.)E(2.));", "?1");
}

#[test]
fn several_members_of_a_select_may_be_renamed_at_once() {
    let schema = |real, text| {
        format!(
            "TYPE {real} = REAL; END_TYPE; TYPE {text} = STRING; END_TYPE; TYPE v = SELECT ({real}, {text}); END_TYPE;
             ENTITY a; x : LIST OF v; END_ENTITY;"
        )
    };
    let sandbox = sandbox(&schema("m", "w"), &schema("mass", "word"), "#1=A((M(2.),W('a')));");
    expect(&sandbox, "", "#1=A((MASS(2.),WORD('a')));", "?1x");
}

#[test]
fn a_record_of_another_layout_is_not_carried_over_in_silence() {
    let entity = "ENTITY a; x : OPTIONAL REAL; y : OPTIONAL STRING; END_ENTITY;";
    expect(&sandbox(entity, entity, "#1=A('y');"), "", "#1=A($,$);", "!1");
}

const MILLS: [&str; 2] = [
    "TYPE drive = ENUMERATION OF (wind, water); END_TYPE; ENTITY season; year : INTEGER; END_ENTITY;
     ENTITY mill; built : season; keeper : STRING; power : drive; END_ENTITY;
     ENTITY tower SUBTYPE OF (mill); floors : INTEGER; END_ENTITY;",
    "TYPE force = ENUMERATION OF (air, water, steam); END_TYPE; ENTITY party; name : STRING; END_ENTITY;
     ENTITY person SUBTYPE OF (party); age : OPTIONAL INTEGER; END_ENTITY;
     ENTITY mill; built : INTEGER; keepers : LIST OF party; power : force; END_ENTITY;
     ENTITY tower SUBTYPE OF (mill); floors : INTEGER; END_ENTITY;",
];

#[test]
fn a_map_gives_values_items_and_further_instances() {
    let sandbox =
        sandbox(MILLS[0], MILLS[1], "#1=SEASON(1871);\n#2=TOWER(#1,'Ana',.WIND.,5);\n#7=MILL(#1,'Bo',.WATER.);");
    let map = "
        CONSTANT century : INTEGER := 1900; END_CONSTANT;
        FUNCTION twice(one : party) : LIST OF party; RETURN ([one, one]); END_FUNCTION;
        MAP windmills AS new : mill; FROM old : mill; WHERE (old.power = wind) AND (old.built.year < century);
        SELECT new.built := old.built.year; new.keepers := twice(person(old.keeper, ?)); new.power := force.air;
        END_MAP;
        MAP others AS made : mill; FROM it : mill;
        SELECT made.built := it.built.year; made.keepers := party(it.keeper) || person(40);
        END_MAP;";
    let records = "#2=TOWER(1871,(#8,#8),.AIR.,5);#7=MILL(1871,(#9),.WATER.);#8=PERSON('Ana',$);#9=PERSON('Bo',40);";
    expect(&with_map(sandbox, map), "--map s.map", records, "?1 ?2 ?7");
}

#[test]
fn a_value_that_a_map_replaces_without_reading_it_is_lost() {
    let entity = "ENTITY a; x : REAL; END_ENTITY;";
    let map = "MAP m AS new : a; FROM old : a; SELECT new.x := 0; END_MAP;";
    expect(&with_map(sandbox(entity, entity, "#1=A(1.);"), map), "--map s.map", "#1=A(0.);", "?1 !1x");
}

#[test]
fn otherwise_names_the_kin_of_what_has_none() {
    let kept = "ENTITY a ABSTRACT SUPERTYPE; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
        ENTITY other SUBTYPE OF (a); END_ENTITY;";
    let old = format!("{kept} ENTITY c SUBTYPE OF (a); END_ENTITY; ENTITY d SUBTYPE OF (b); END_ENTITY;");
    let sandbox = with_map(
        sandbox(&old, kept, "#1=B();\n#2=C();\n#3=D();"),
        "MAP m AS new : other; FROM old : a; OTHERWISE; END_MAP;",
    );
    expect(&sandbox, "--map s.map", "#1=B();#2=OTHER();#3=B();", "!2 !3");
}

#[test]
fn a_faulty_map_is_located_and_stops_everything() {
    for (map, error) in [
        ("MAP m AS new : mil; FROM old : mill; END_MAP;", "did you mean `mill`?"),
        ("MAP m AS new : mill; FROM old : mill; SELECT new.keeper := 1; END_MAP;", "no explicit attribute `keeper`"),
        ("MAP m AS new : mill; FROM old : mill; SELECT new.built := old.keeper; END_MAP;", "expected `INTEGER`"),
        ("MAP m AS new : mill; FROM old : mill; SELECT new.built := old.yaer; END_MAP;", "yaer"),
        ("MAP m AS new : mill; FROM old : mill; SELECT new.keepers := party(); END_MAP;", "party(name)"),
        ("MAP m AS new : mill; FROM old : mill; WHERE 1; END_MAP;", "expected `LOGICAL`"),
        ("MAP m AS new : mill; FROM old : mill; SELECT new.built := 1 END_MAP;", "expected `;`"),
        ("ENTITY x; END_ENTITY;", "a map has only"),
    ] {
        let sandbox = with_map(sandbox(MILLS[0], MILLS[1], ""), map);
        let run = migrate(&sandbox, "--map s.map --force");
        run.expect(2, error);
        assert!(run.stderr.contains("s.map:2:") && !sandbox.path("out.stp").exists(), "{run:#?}");
    }
}

#[test]
fn the_draft_names_what_needs_a_decision_and_compiles() {
    let sandbox = sandbox(MILLS[0], MILLS[1], "#1=SEASON(1871);\n#2=MILL(#1,'Ana',.WIND.);");
    let draft = sandbox.run("migrate in.stp --from old.exp --to new.exp --draft-map").ok();
    for needed in [
        "FROM old : mill;",
        "old.keeper : STRING is lost",
        "new.keepers := ?;",
        "new.built := old.built;",
        "season(year)",
    ] {
        assert!(draft.contains(needed) && !draft.contains("tower"), "{draft}");
    }
    assert!(sandbox.run("migrate --from old.exp --to new.exp --draft-map").ok().contains("FROM old : tower;"));
    migrate(&sandbox.with("s.map", draft), "--map s.map").expect(1, "was not written");
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_releases_maps_compile_without_a_warning() {
    let releases = [("IFC2X3", "ifc2x3"), ("IFC4", "ifc4"), ("IFC4X3_ADD2", "ifc4x3")];
    for ((from, _), (name, to)) in releases.iter().flat_map(|from| releases.iter().map(move |to| (from, to))) {
        let sandbox = Sandbox::new().with_model("in", from, "");
        let mut command = sandbox.command(&format!("migrate in.stp out.stp --to {to}"));
        let run = Run::of(command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")));
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{from} to {to}");
        assert!(std::fs::read_to_string(sandbox.path("out.stp")).unwrap().contains(&format!("(('{name}'))")));
    }
}

/// What a migration between IFC releases writes, if it has no error.
fn between_releases(from: &str, to: &str, records: &str) -> Option<String> {
    let sandbox = Sandbox::new().with_model("in", from, records);
    let mut command = sandbox.command(&format!("migrate in.stp out.stp --to {to}"));
    Run::of(command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")));
    std::fs::read_to_string(sandbox.path("out.stp")).ok()
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_level_north_loses_its_third_ratio_and_no_other_does() {
    let context = |height| {
        format!(
            "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);#3=IFCDIRECTION((0.6,0.8,{height}));
             #4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,#2,#3);
             #5=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#4,$,.MODEL_VIEW.,$);"
        )
    };
    let text = between_releases("IFC2X3", "ifc4", &context("0.")).unwrap();
    assert!(text.contains("#2,#6);") && text.contains("#6=IFCDIRECTION((0.6,0.8));"), "{text}");
    assert_eq!(between_releases("IFC2X3", "ifc4", &context("1.")), None);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_door_type_becomes_a_style_that_cannot_be_scaled() {
    let door = "#1=IFCDOORTYPE('0YvctVUKr0kugbFTf53O9L',$,'D',$,$,$,$,$,$,.NOTDEFINED.,.SWING_FIXED_LEFT.,.T.,$);";
    let sandbox = Sandbox::new().with_model("in", "IFC4", door);
    let mut command = sandbox.command("migrate in.stp out.stp --to ifc2x3 --force");
    let report = Run::of(command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror"))).ok();
    let text = std::fs::read_to_string(sandbox.path("out.stp")).unwrap();
    assert!(text.contains(".NOTDEFINED.,.T.,.F.);") && !report.contains("Sizeable"), "{text}{report}");
}
