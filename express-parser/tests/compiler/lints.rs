//! Each lint, on the slips that it is for and on the sound code that looks like them.

use express_parser::Compiler;

use crate::{compile, schema};

const CONTEXT: &str = "CONSTANT third : INTEGER := 3; END_CONSTANT;
    TYPE hue = ENUMERATION OF (red, green, blue); END_TYPE;
    TYPE either = SELECT (disc, box); END_TYPE;
    ENTITY shape ABSTRACT SUPERTYPE; END_ENTITY;
    ENTITY disc SUBTYPE OF (shape); END_ENTITY;
    ENTITY box SUBTYPE OF (shape); n : INTEGER; parts : SET OF item; END_ENTITY;
    PROCEDURE fill(VAR x : INTEGER); x := 1; END_PROCEDURE;";

/// The code and the text of each warning. Without the option there must be none.
fn lints(declarations: &str) -> Vec<String> {
    let item = if declarations.contains("ENTITY item") { "" } else { "ENTITY item; END_ENTITY;" };
    let text = schema(&format!("{CONTEXT} {item} {declarations}"));
    assert!(compile(&text).unwrap().warnings.is_empty(), "{declarations}");
    let warnings = Compiler::new().text("test.exp", text).lints(true).compile().unwrap().warnings;
    assert!(warnings.iter().all(|it| it.help().is_some()), "{warnings}");
    warnings.iter().map(|it| format!("{} {}", it.code(), warnings.sources().text(it.span()))).collect()
}

/// Each line is some code, and after `=>` how its one warning starts, if it has one.
#[track_caller]
fn check(table: &str, declarations: impl Fn(&str) -> String) {
    for line in table.lines() {
        let (code, expected) = line.split_once(" => ").map_or((line, None), |(code, it)| (code, Some(it)));
        let found = lints(&declarations(code));
        let is_right =
            found.len() == expected.iter().len() && found.iter().zip(expected).all(|(a, b)| a.starts_with(b));
        assert!(is_right, "{line}: {found:?}");
    }
}

fn function(statements: &str) -> String {
    format!(
        "FUNCTION f(n : INTEGER; h : hue; s : shape; e : either) : INTEGER;
        LOCAL x, y : INTEGER; row : ARRAY [0:2] OF INTEGER; END_LOCAL; {statements} END_FUNCTION;"
    )
}

fn rule(condition: &str) -> String {
    format!(
        "ENTITY item; n : INTEGER; m : OPTIONAL INTEGER; h : hue; pair : LIST [2:2] OF REAL; name : STRING;
        row : ARRAY [0:2] OF REAL; INVERSE boxes : SET OF box FOR parts; WHERE r : {condition}; END_ENTITY;"
    )
}

#[test]
fn a_variable_that_is_read_before_it_is_set() {
    let table = "y := x + 1; => unset-variable x
        REPEAT i := 1 TO n; x := x + i; END_REPEAT; => unset-variable x
        REPEAT i := 1 TO n; IF i > 2 THEN x := i + x; END_IF; END_REPEAT; => unset-variable x
        REPEAT i := 1 TO n; y := x; x := i; END_REPEAT; => unset-variable x
        REPEAT WHILE x < n; x := 1; END_REPEAT; => unset-variable x
        IF n > 0 THEN x := 1; ELSE y := x; END_IF; => unset-variable x
        IF n > 0 THEN x := 1; END_IF; y := x;
        REPEAT i := 1 TO n; IF i > 1 THEN y := x; END_IF; x := i; END_REPEAT;
        REPEAT i := 1 TO n; IF (i = 1) OR (i < x) THEN x := i; END_IF; END_REPEAT;
        REPEAT i := 1 TO n; REPEAT j := 2 TO i; y := x; END_REPEAT; x := i; END_REPEAT;
        REPEAT UNTIL x > n; x := n + 1; END_REPEAT;
        REPEAT i := 1 TO n; x := NVL(x, 0) + i; END_REPEAT;
        fill(x); y := x;
        row[0] := 1; y := row[0];";
    check(table, |statements| function(&format!("{statements} RETURN (0);")));
    let running = "FUNCTION f : LOGICAL; LOCAL ok : LOGICAL; END_LOCAL;
        REPEAT i := 1 TO 3; ok := ok AND (i > 2); END_REPEAT; RETURN (ok); END_FUNCTION;";
    assert_eq!(lints(running), ["unset-variable ok"]);
    let global = "RULE g FOR (box); LOCAL sum : INTEGER; END_LOCAL; WHERE sum < 3; END_RULE;";
    assert_eq!(lints(global), ["unset-variable sum"]);
}

#[test]
fn a_way_through_a_function_without_a_return() {
    let table = "IF n > 0 THEN RETURN (1); END_IF; => missing-return f
        x := 1; => missing-return f
        REPEAT i := 1 TO n; RETURN (i); END_REPEAT; => missing-return f
        REPEAT; IF n > 0 THEN ESCAPE; END_IF; RETURN (1); END_REPEAT; => missing-return f
        CASE h OF red, green : RETURN (1); END_CASE; => missing-return f
        CASE n OF 1 : RETURN (1); END_CASE; => missing-return f
        IF 'S.DISC' IN TYPEOF(s) THEN RETURN (1); END_IF; => missing-return f
        IF n > 0 THEN RETURN (1); ELSE RETURN (2); END_IF;
        IF n > 0 THEN RETURN (1); END_IF; IF NOT (n > 0) THEN RETURN (2); END_IF;
        CASE h OF red, green : RETURN (1); blue : RETURN (2); END_CASE;
        CASE n OF 1 : RETURN (1); OTHERWISE : RETURN (2); END_CASE;
        IF NOT ({0 <= n <= 1}) THEN RETURN (?); END_IF; CASE n OF 0, 1 : RETURN (1); END_CASE;
        IF 'S.DISC' IN TYPEOF(s) THEN RETURN (1); END_IF; IF 'S.BOX' IN TYPEOF(s) THEN RETURN (2); END_IF;
        CASE TRUE OF 'S.DISC' IN TYPEOF(e) : RETURN (1); 'S.BOX' IN TYPEOF(e) : RETURN (2); END_CASE;
        REPEAT WHILE TRUE; IF n > 0 THEN RETURN (1); END_IF; END_REPEAT;";
    check(table, function);
}

#[test]
fn slips_in_statements() {
    let table = "row[3] := 1; => index-out-of-bounds 3
        CASE h OF red : x := 1; green, red : x := 2; END_CASE; => repeated-label red
        IF n = N THEN x := 1; END_IF; => constant-condition n = N";
    check(table, |statements| function(&format!("{statements} RETURN (0);")));
}

#[test]
fn slips_in_expressions() {
    let table = "pair[0] > 0 => index-out-of-bounds pair[0]
        pair[3] > 0 => index-out-of-bounds pair[3]
        pair[third] > 0 => index-out-of-bounds pair[third]
        row[-1] > 0 => index-out-of-bounds row[-1]
        name[0] = 'a' => index-out-of-bounds name[0]
        row[0] + row[2] > pair[1] + pair[2]
        m = ? => compared-with-unset m = ?
        ? :<>: m => compared-with-unset
        NVL(m, ?) = 1
        SIZEOF(QUERY(b <* boxes | n > 1)) = 0 => unused-query-variable n > 1
        SIZEOF(QUERY(b <* boxes | b.n > n)) = 0
        (h = red) AND (n > 0) AND (h = blue) => constant-condition
        (n > 0) AND ((n < 5) OR (n > 1)) => constant-condition
        SIZEOF(boxes) < 0 => constant-condition
        (h = red) OR (h = blue)
        (h <> red) AND (h <> blue)
        (n < 1) OR (n > 1)
        (n >= 1) AND (n <= 1)";
    check(table, rule);
}

#[test]
fn a_rule_that_cannot_be_broken() {
    let table = "TRUE => always-true TRUE
        1 < 2 => always-true
        0.5 < 2 => always-true
        ABS(n) >= 0.0 => always-true
        ABS(n) > 0
        n <= n => always-true
        SIZEOF(boxes) >= 0 => always-true
        0 <= SIZEOF(boxes) => always-true
        (m > 0) OR EXISTS(boxes) => always-true EXISTS(boxes)
        EXISTS(n) => always-true
        (h <> red) OR (h <> blue) => always-true
        (n > 0) OR (n < 100) => always-true
        EXISTS(m) OR NOT EXISTS(m) => always-true
        FALSE
        EXISTS(m)
        EXISTS(n) AND (n > 0)
        SIZEOF(boxes) > 0
        0 >= SIZEOF(boxes)
        (name <> 'a') OR (name <> 'a')";
    check(table, rule);
}

#[test]
fn derived_attributes_that_need_themselves() {
    let table = "a : REAL := a + 1; => derived-cycle a
        a : REAL := b; b : REAL := c; c : REAL := a; d : REAL := a; => derived-cycle a
        SELF\\base.given : REAL := twice; => derived-cycle twice
        a : REAL := b + c; b : REAL := c; c : REAL := twice;
        a : REAL := next.a;
        a : REAL := NVL(given, b); b : REAL := NVL(given, a);";
    let base = "ENTITY base; given : REAL; DERIVE twice : REAL := 2 * given; END_ENTITY;";
    check(table, |derived| format!("{base} ENTITY e SUBTYPE OF (base); next : e; DERIVE {derived} END_ENTITY;"));
}
