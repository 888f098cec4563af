//! Long forms keep the code for the types that they drop. That is doubtful, and no error.

use express_parser::Severity;

use crate::{compile, diagnostics_of, schema};

const DECLARATIONS: &str = "TYPE unit = SELECT (plain); END_TYPE; TYPE size = REAL; END_TYPE;
    TYPE amount = SELECT (size); END_TYPE;
    ENTITY plain; power : REAL; END_ENTITY; ENTITY shape; END_ENTITY;
    ENTITY shapes; members : SET OF shape; count : INTEGER; END_ENTITY;";

/// The severities of what is said of a function's body.
fn severities(body: &str) -> Vec<Severity> {
    let function = format!("FUNCTION f (u : unit; a : amount; p : plain; g : GENERIC) : GENERIC; {body} END_FUNCTION;");
    diagnostics_of(compile(&schema(&format!("{DECLARATIONS} {function}")))).iter().map(|it| it.severity()).collect()
}

#[test]
fn an_attribute_that_a_select_lacks_has_no_type() {
    for value in [
        "u.members[1].exponent",
        "u.members[1].count[2]",
        "u.count[1]",
        "u.count.power",
        "u.members + 'a' LIKE 'b'",
        "NOT u.count",
    ] {
        let found = severities(&format!("RETURN ({value});"));
        assert!(!found.is_empty() && !found.contains(&Severity::Error), "{value}: {found:?}");
    }
}

#[test]
fn a_test_of_the_type_excuses_what_no_value_allows() {
    for value in ["u.exponent", "p.exponent", "a.power", "a[1]", "a LIKE 'b'", "g.members[1].exponent"] {
        assert!(severities(&format!("RETURN ({value});")).contains(&Severity::Error), "{value}");
        let guarded = severities(&format!("IF 'S.DROPPED' IN TYPEOF(u) THEN RETURN ({value}); END_IF;"));
        assert_eq!(guarded, [Severity::Warning; 2], "{value}");
    }
    // An entity cannot have lost an attribute, unless to a subtype that is gone.
    assert_eq!(severities("IF 'S.PLAIN' IN TYPEOF(u) THEN RETURN (p.powr); END_IF;"), [Severity::Error]);
}

#[test]
fn a_select_may_have_lost_the_member_that_a_subtype_narrows_it_to() {
    let narrowed = "ENTITY a; x : unit; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.x : shape; END_ENTITY;";
    assert_eq!(
        crate::codes(&compile(&schema(&format!("{DECLARATIONS} {narrowed}"))).unwrap().warnings),
        ["bad-redeclaration"]
    );
}
