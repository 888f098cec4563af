use insta::assert_snapshot;

use crate::support::{Sandbox, WORKSHOP};

fn diff(old: &str, new: &str, options: &str) -> String {
    Sandbox::new().with("old.exp", old).with("new.exp", new).run(&format!("diff old.exp new.exp {options}")).ok()
}

/// What the cases below may name.
const COMMON: &str = "
    ENTITY animal ABSTRACT SUPERTYPE; END_ENTITY; ENTITY stone; END_ENTITY;
    ENTITY cat SUBTYPE OF (animal); END_ENTITY; ENTITY dog SUBTYPE OF (animal); END_ENTITY;
    TYPE pet = SELECT (cat, dog); END_TYPE; TYPE thing = SELECT (pet, stone, word); END_TYPE;
    TYPE word = STRING; END_TYPE; TYPE noun = word; END_TYPE;
    TYPE size = REAL; WHERE SELF > 0; END_TYPE; TYPE span = REAL; WHERE SELF > 0; END_TYPE;
    TYPE two = ENUMERATION OF (p, q); END_TYPE; TYPE three = ENUMERATION OF (p, q, r); END_TYPE;";

/// The report, without its summary, when `@` in `template` goes from `old` to `new`.
fn changes(template: &str, old: &str, new: &str) -> Vec<String> {
    let schema = |part| format!("SCHEMA s; {} {COMMON} END_SCHEMA;", template.replace('@', part));
    let report = diff(&schema(old), &schema(new), "");
    report.lines().take_while(|line| !line.is_empty()).map(|line| line.trim().replace("  [", " [")).collect()
}

/// Each case is `old | new | line | line…`, for the lines that follow the first `skip`.
#[track_caller]
fn expect(template: &str, skip: usize, cases: &str) {
    for case in cases.trim().lines() {
        let fields: Vec<_> = case.split('|').map(str::trim).collect();
        let found = changes(template, fields[0], fields[1]);
        assert_eq!(found[skip.min(found.len())..], fields[2..], "{case}");
    }
}

fn revised_workshop() -> String {
    WORKSHOP
        .replace("mass : OPTIONAL REAL;", "mass : OPTIONAL REAL; owner : OPTIONAL label;")
        .replace("(raw, painted)", "(raw, painted, oiled)")
        .replace("sum + more", "sum + 2 * more")
        .replace("ENTITY shipment;", "ENTITY delivery; due : STRING;")
}

#[test]
fn text() {
    assert_snapshot!(diff(WORKSHOP, &revised_workshop(), ""));
}

#[test]
fn json() {
    let new = WORKSHOP
        .replace("shelf : INTEGER", "shelf : OPTIONAL INTEGER")
        .replace("ENTITY shipment;", "ENTITY delivery; due : STRING;");
    assert_snapshot!(diff(WORKSHOP, &new, "--format json"));
}

#[test]
fn layout_remarks_and_case_are_no_change() {
    let remarked = WORKSHOP.replace("-- unknown is fine", "(* other (* words *) *)").replace(';', " (* x *)\r\n;");
    for new in [WORKSHOP.to_owned(), WORKSHOP.to_uppercase(), remarked, WORKSHOP.replace("LIST OF", "LIST[0:?]OF")] {
        assert_eq!(diff(WORKSHOP, &new, ""), "");
    }
}

#[test]
fn the_schemas_name_in_strings_is_no_change_but_other_strings_are_exact() {
    let schema =
        |name, string| format!("SCHEMA {name}; ENTITY a; WHERE r : {string} IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;");
    let report = diff(&schema("one", "'ONE.A'"), &schema("two", "'Two.' +\n 'a'"), "");
    assert!(report.starts_with("~ schema two\n    ~ name one -> two  [breaks files and code]\n\n"), "{report}");
    expect(
        "ENTITY e; a : STRING; WHERE r : a = @; END_ENTITY;",
        1,
        "
        'x' | 'X' | ~ rule r: expression a = 'x' -> a = 'X' [breaks files]
        'x y' | 'x  y' | ~ rule r: expression a = 'x y' -> a = 'x  y' [breaks files]",
    );
}

#[test]
fn a_type_breaks_files_if_it_refuses_an_old_value_and_code_if_rust_can_tell() {
    let cases = "
        INTEGER | NUMBER | code
        INTEGER | REAL | files and code
        BOOLEAN | LOGICAL | code
        LOGICAL | BOOLEAN | files and code
        STRING(5) | STRING(9) |
        STRING | STRING(9) | files
        STRING(5) | STRING(5) FIXED | files
        word | noun | code
        REAL | size | files and code
        size | span | code
        two | three | code
        three | two | files and code
        cat | animal | code
        animal | cat | files and code
        animal | pet | code
        pet | thing | code
        thing | pet | files and code
        word | thing | files and code
        SET [1:2] OF cat | LIST [0:5] OF cat |
        LIST OF cat | SET OF cat | files
        LIST OF cat | LIST OF UNIQUE cat | files
        LIST [1:?] OF cat | LIST [2:?] OF cat | files
        ARRAY [0:2] OF REAL | LIST [3:3] OF REAL |
        ARRAY [1:2] OF OPTIONAL REAL | ARRAY [1:2] OF REAL | files and code
        LIST OF cat | LIST OF pet | code
        cat | LIST OF cat | files and code";
    for case in cases.trim().lines() {
        let [old, new, breaks] = case.split('|').map(str::trim).collect::<Vec<_>>()[..] else { panic!("{case}") };
        let mark = if breaks.is_empty() { String::new() } else { format!(" [breaks {breaks}]") };
        let expected = ["~ entity e".to_owned(), format!("~ attribute a: type {old} -> {new}{mark}")];
        assert_eq!(changes("ENTITY e; a : @; END_ENTITY;", old, new), expected);
    }
}

#[test]
fn attributes() {
    expect("ENTITY e; @; END_ENTITY;", 1, "
        a : cat | a : cat; b : OPTIONAL dog | + attribute b added: OPTIONAL dog at position 2 [breaks files]
        a : cat | a : cat; b : dog | + attribute b added: dog at position 2 [breaks files and code]
        a, b : cat | a : cat | - attribute b removed: cat at position 2 [breaks files and code]
        a : cat | b : cat | ~ attribute b: name a -> b [breaks code]
        a : cat | a : OPTIONAL cat | ~ attribute a: now optional [breaks code]
        a : OPTIONAL cat | a : cat | ~ attribute a: now required [breaks files and code]
        a, b : cat | b, a : cat | ~ attribute b: position 2 -> 1 [breaks files and code] | ~ attribute a: position 1 -> 2 [breaks files and code]
        a : cat; b : OPTIONAL cat | b : OPTIONAL cat; a : cat | ~ attribute b: position 2 -> 1 [breaks files] | ~ attribute a: position 1 -> 2 [breaks files]
        DERIVE d : REAL := 1.0 | DERIVE d : REAL := 2.0 | ~ derived d: expression 1.0 -> 2.0
        DERIVE d : REAL := 1.0; WHERE d > 0 | DERIVE d : REAL := 0.0; WHERE d > 0 | ~ derived d: expression 1.0 -> 0.0 [breaks files]
        a : cat; DERIVE d : cat := a | a : cat | - derived d removed: cat [breaks code]");
    expect(
        "ENTITY top; a : REAL; END_ENTITY; ENTITY e SUBTYPE OF (top); @ END_ENTITY;",
        1,
        r"
        | DERIVE SELF\top.a : REAL := 1.0; | ~ attribute a: now derived (*) [breaks files and code]",
    );
}

#[test]
fn inverses() {
    expect("ENTITY link; target : e; END_ENTITY; ENTITY e; @ END_ENTITY;", 1, "
        | INVERSE i : SET OF link FOR target; | + inverse i added: SET OF link FOR target
        | INVERSE i : link FOR target; | + inverse i added: link FOR target [breaks files]
        INVERSE i : link FOR target; | | - inverse i removed: link FOR target [breaks code]
        INVERSE i : link FOR target; | INVERSE j : link FOR target; | ~ inverse j: name i -> j [breaks code]
        INVERSE i : SET [0:1] OF link FOR target; | INVERSE i : SET [0:2] OF link FOR target; | ~ inverse i: type SET [0:1] OF link FOR target -> SET [0:2] OF link FOR target
        INVERSE i : SET [0:2] OF link FOR target; | INVERSE i : SET [0:1] OF link FOR target; | ~ inverse i: type SET [0:2] OF link FOR target -> SET [0:1] OF link FOR target [breaks files]");
}

#[test]
fn rules() {
    expect(
        "ENTITY e; a, b : REAL; @ END_ENTITY;",
        1,
        "
        | WHERE w : a > 0; | + rule w added: a > 0 [breaks files]
        WHERE w : a > 0; | | - rule w removed: a > 0 [breaks code]
        WHERE w : a > 0; | WHERE v : a>0; | ~ rule v: name w -> v [breaks code]
        WHERE w : a > 0; | WHERE w : a > 1; | ~ rule w: expression a > 0 -> a > 1 [breaks files]
        | UNIQUE u : a, b; | + unique u added: a, b [breaks files]
        UNIQUE u : a, b; | | - unique u removed: a, b
        UNIQUE u : a, b; | UNIQUE u : b, a;",
    );
    expect("@", 0, "
        | RULE g FOR (cat); WHERE w : SIZEOF(cat) > 0; END_RULE; | + rule g added: FOR (cat) [breaks files]
        RULE g FOR (cat); WHERE w : SIZEOF(cat) > 0; END_RULE; | RULE g FOR (cat); WHERE w : SIZEOF(cat) > 1; END_RULE; | ~ rule g | ~ rule w: expression SIZEOF(cat) > 0 -> SIZEOF(cat) > 1 [breaks files]");
}

#[test]
fn algorithms_and_constants_break_files_only_if_a_rule_depends_on_them() {
    let checked = "CONSTANT k : REAL := @; END_CONSTANT; FUNCTION f : REAL; RETURN (k); END_FUNCTION;
        ENTITY e; WHERE w : f > 0; END_ENTITY;";
    expect(checked, 1, "1.0 | 0.0 | ~ expression 1.0 -> 0.0 [breaks files]");
    expect("CONSTANT k : REAL := @; END_CONSTANT;", 1, "1.0 | 0.0 | ~ expression 1.0 -> 0.0");
    expect(
        "FUNCTION f(@) : REAL; RETURN (1.0); END_FUNCTION;",
        1,
        "
        a : cat | a : dog | ~ signature (a : cat) : REAL -> (a : dog) : REAL [breaks code]
        a : cat | b : cat | ~ signature (a : cat) : REAL -> (b : cat) : REAL",
    );
}

#[test]
fn supertypes() {
    expect("ENTITY e @; END_ENTITY; ENTITY f SUBTYPE OF (e); END_ENTITY; ENTITY wall; of_stone : stone; END_ENTITY;", 1, "
        | ABSTRACT SUPERTYPE | ~ now abstract [breaks files and code]
        ABSTRACT SUPERTYPE | | ~ now instantiable
        | SUBTYPE OF (stone) | ~ supertypes none -> stone | ~ entity f | + supertype stone added (from e)
        SUBTYPE OF (stone) | | ~ supertypes stone -> none [breaks files and code] | ~ entity f | - supertype stone removed (from e) [breaks files and code]
        SUBTYPE OF (animal) | | ~ supertypes animal -> none [breaks code] | ~ entity f | - supertype animal removed (from e) [breaks code]");
    expect(
        "ENTITY l SUBTYPE OF (e); END_ENTITY; ENTITY r SUBTYPE OF (e); END_ENTITY; ENTITY e @; END_ENTITY;",
        1,
        "
        SUPERTYPE OF (ONEOF (l, r)) | SUPERTYPE OF (ONEOF (r, l))
        SUPERTYPE OF (l ANDOR r) |
        | SUPERTYPE OF (ONEOF (l, r)) | ~ subtype constraints none -> ONEOF (l, r) [breaks files]
        SUPERTYPE OF (ONEOF (l, r)) | | ~ subtype constraints ONEOF (l, r) -> none
        SUPERTYPE OF (ONEOF (l, r)) | SUPERTYPE OF (ONEOF (l, r, n)); END_ENTITY; ENTITY n SUBTYPE OF (e)",
    );
}

#[test]
fn enumerations_and_selects() {
    expect(
        "TYPE t = @; END_TYPE;",
        1,
        "
        ENUMERATION OF (x) | ENUMERATION OF (x, y) | + item y added [breaks code]
        ENUMERATION OF (x, y) | ENUMERATION OF (x) | - item y removed [breaks files and code]
        ENUMERATION OF (x, y) | ENUMERATION OF (y, x) | ~ order x, y -> y, x
        SELECT (cat, dog) | SELECT (dog, cat)
        SELECT (cat, word) | SELECT (cat) | - member word removed [breaks files and code]
        SELECT (cat) | SELECT (animal) | - member cat removed [breaks code] | + member animal added [breaks code]
        ENUMERATION OF (p) | three | ~ type ENUMERATION -> three [breaks code]
        STRING | SELECT (word) | ~ type STRING -> SELECT [breaks files and code]",
    );
    expect(
        "TYPE t = SELECT (@); END_TYPE; TYPE u = SELECT (t, stone); END_TYPE;",
        2,
        "
        cat | cat, dog | ~ type u | + member dog added (from t) [breaks code]",
    );
}

#[test]
fn several_schemas_are_paired_by_name() {
    let schemas = |names: [&str; 2]| names.map(|name| format!("SCHEMA {name}; END_SCHEMA;\n")).concat();
    let report = diff(&schemas(["a", "b"]), &schemas(["c", "a"]), "");
    assert!(report.starts_with("- schema b removed  [breaks files and code]\n+ schema c added\n\n"), "{report}");
}

#[test]
fn a_page_is_compared_with_its_base() {
    let page = "```express\nENTITY tool SUBTYPE OF (item); sharp : BOOLEAN; END_ENTITY;\n```\n";
    let report = Sandbox::new().with("tool.md", page).run("diff workshop.exp tool.md --base workshop.exp").ok();
    assert!(report.starts_with("~ entity tool\n    + attribute sharp added"), "{report}");
}

#[test]
fn a_long_text_is_shown_where_its_meaning_changes() {
    let function =
        |start, end| format!("FUNCTION f : REAL; RETURN ({start}{} + {end}); END_FUNCTION;", " + 0".repeat(40));
    let report = changes("@", &function("1+1", "77"), &function("1 + 1", "88"));
    assert!(report[2].starts_with("was: ...") && report[2].contains("+ 77"), "{report:?}");
    assert!(report[3].starts_with("now: ...") && report[3].contains("+ 88"), "{report:?}");
}

#[test]
fn renamed_entities_and_types_are_one_change_each() {
    let lodgers = |entity: &str, ty: &str| {
        format!(
            "TYPE {ty} = REAL; END_TYPE; ENTITY {entity}; rent : {ty}; END_ENTITY;
             ENTITY lease; holder : {entity}; WHERE w : 'S.{entity}' IN TYPEOF(holder); END_ENTITY;"
        )
    };
    assert_eq!(
        changes("@", &lodgers("lodger", "money"), &lodgers("tenant", "amount")),
        [
            "~ entity tenant",
            "~ name lodger -> tenant [breaks files and code]",
            "~ type amount",
            "~ name money -> amount [breaks code]"
        ]
    );
}

#[test]
fn what_says_little_or_has_a_rival_is_not_renamed() {
    for (old, new) in [
        ("TYPE mass = REAL; END_TYPE;", "TYPE time = REAL; END_TYPE;"),
        ("ENTITY a SUBTYPE OF (stone); END_ENTITY;", "ENTITY b SUBTYPE OF (stone); END_ENTITY;"),
        ("ENTITY a; x : REAL; END_ENTITY;", "ENTITY b; x : REAL; END_ENTITY; ENTITY c; x : REAL; END_ENTITY;"),
    ] {
        let found = changes("@", old, new);
        assert!(
            found.iter().any(|it| it.contains("removed")) && found.iter().all(|it| !it.contains("->")),
            "{found:?}"
        );
    }
}

#[test]
fn deny_sets_the_status() {
    let status = |new: &str, deny: &str| {
        let sandbox = Sandbox::new().with_schema("s", "ENTITY a; x : REAL; END_ENTITY;");
        let sandbox = sandbox.with("new.exp", format!("SCHEMA s; ENTITY a; {new} END_ENTITY; END_SCHEMA;"));
        sandbox.run(&format!("diff s.exp new.exp --deny {deny}")).status.unwrap()
    };
    for (new, expected) in [
        ("x : REAL;", [0, 0, 0]),
        ("x : REAL; y : OPTIONAL REAL;", [1, 0, 1]),
        ("y : REAL;", [0, 1, 1]),
        ("x : REAL; DERIVE y : REAL := x;", [0, 0, 1]),
    ] {
        assert_eq!(["files", "code", "any"].map(|deny| status(new, deny)), expected, "{new}");
    }
}
