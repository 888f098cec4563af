//! The help for habits from other languages.

use crate::{compile, diagnostics_of, schema};

/// Each line is some code, and after ` ~ ` a part of the help for its first error.
#[track_caller]
fn check(table: &str, declarations: impl Fn(&str) -> String) {
    let unhelped = table.lines().filter_map(|line| {
        let (code, expected) = line.trim().split_once(" ~ ").unwrap();
        let found = diagnostics_of(compile(&schema(&declarations(code))));
        let is_helped = found.errors().iter().next().and_then(|it| it.help()).is_some_and(|it| it.contains(expected));
        (!is_helped).then(|| format!("{line}\n{found}"))
    });
    let unhelped: String = unhelped.collect();
    assert!(unhelped.is_empty(), "{unhelped}");
}

#[test]
fn in_expressions() {
    let table = "n == 3 ~ `=`
        n != 3 ~ `<>`
        (n > 0) && (n < 9) ~ `AND`
        n > 0 && n < 9 ~ `AND`
        (n > 0) || (n < 9) ~ `OR`
        n > 0 || n < 9 ~ `OR`
        !(n > 0) ~ `NOT`
        n % 2 = 0 ~ `MOD`
        n ^ 2 > 0 ~ `**`
        n => 0 ~ `>=`
        SELF :=: #12 ~ `eval --self N`
        n > .5 ~ `0.5`
        n NOT IN [1] ~ `NOT (a IN b)`
        n <> null ~ `?`
        len([n]) > 0 ~ `SIZEOF`
        n /* wide */ > 0 ~ `(*`
        n > 0 // wide ~ `--`";
    check(table, |condition| format!("ENTITY a; n : INTEGER; WHERE r : {condition}\n; END_ENTITY;"));
}

#[test]
fn in_entities() {
    let table = "; n : INT; ~ `INTEGER`
        ; n : float; ~ `REAL`
        ; n : LIST OF Bool; ~ `BOOLEAN`
        ; n : LIST<REAL>; ~ `LIST OF REAL`
        ; n : TEXT; ~ `STRING`
        ; n : LIST [1..3] OF REAL; ~ `[1:3]`
        ; n : REAL OPTIONAL; ~ `x : OPTIONAL REAL;`
        ; n : REAL?; ~ `x : OPTIONAL REAL;`
        ; OPTIONAL n : REAL; ~ `x : OPTIONAL REAL;`
        ; REAL n; ~ `x : REAL;`
        ; n : REAL[]; ~ `LIST OF REAL`
        ; n : REAL; /* wide */ ~ `(*`
        ; n : REAL; // wide ~ `--`
        SUBTYPE OF a; ~ `SUBTYPE OF (a)`
        extends a; ~ `SUBTYPE OF (a)`
        ; SUBTYPE OF (a); ~ remove the `;`
        ABSTRACT SUPERTYPE; SUBTYPE OF (a); ~ remove the `;`
        SUBTYPE OF (a) ABSTRACT SUPERTYPE; ~ before SUBTYPE
        ; WHERE r : TRUE; DERIVE d : REAL := 1; ~ DERIVE must come before WHERE
        ; n : REAL; WHERE r : TRUE; UNIQUE u : n; ~ UNIQUE must come before WHERE
        ; n : REAL; UNIQUE u : n; INVERSE i : a FOR x; ~ INVERSE must come before UNIQUE
        ; WHERE r : TRUE; WHERE q : TRUE; ~ one WHERE clause
        ; WHERE r : TRUE; n : REAL; ~ attribute must come before WHERE
        ; DERIVE d : REAL := 1; n : REAL; ~ attribute must come before DERIVE
        ; start, end : REAL; ~ `end` is a reserved word
        ; type : STRING; ~ `type` is a reserved word
        ; unique : BOOLEAN; ~ `unique` is a reserved word
        ; WHERE r : SELF.from > 0; ~ `from` is a reserved word";
    check(table, |rest| format!("ENTITY a; END_ENTITY; ENTITY b {rest}\nEND_ENTITY;"));
}

#[test]
fn in_statements() {
    let table = "x = 1; ~ `:=`
        x += 1; ~ `a := a + b;`
        RETURN x; ~ `RETURN (x);`
        IF x := 1 THEN x := 2; END_IF; ~ `=`
        IF x > 1 THEN x := 2; END IF; ~ `END_IF;`
        IF x > 1 THEN x := 2; ELSIF x > 0 THEN x := 3; END_IF; ~ `ELSE IF`
        FOR i := 1 TO 2; ~ `REPEAT i
        WHILE x > 0; ~ `REPEAT WHILE
        x := 1; LOCAL y : REAL; END_LOCAL; ~ before the statements";
    check(table, |statements| format!("FUNCTION f(x : REAL) : REAL; {statements} RETURN (x); END_FUNCTION;"));
}

#[test]
fn between_declarations() {
    let table = "// a remark ~ `--`
        /* a remark */ ~ `(*`
        ENTITY select; END_ENTITY; ~ `select` is a reserved word
        TYPE t = ENUMERATION OF (on, fixed, off); END_TYPE; ~ `fixed` is a reserved word
        TYPE t = ENUMERATION (a, b); END_TYPE; ~ `ENUMERATION OF (a, b)`";
    check(table, |text| format!("ENTITY a; END_ENTITY;\n{text}\nENTITY b; END_ENTITY;"));
}
