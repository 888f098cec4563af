//! The text of generated modules. `tests/language` in the workspace compiles and runs such modules.

mod hostile;
mod length;
mod random;

use express_codegen::Builder;

const ORCHARD: &str = include_str!("orchard.exp");

fn source(builder: Builder) -> String {
    builder.generate().unwrap().modules.remove(0).source
}

fn generate(schema: &str) -> String {
    source(Builder::new().text("test.exp", schema))
}

#[test]
fn a_small_schema() {
    insta::assert_snapshot!(generate(ORCHARD).replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}

#[test]
fn every_run_gives_the_same_bytes() {
    // Enough declarations for the work to be shared among threads.
    let entity = |n| format!("ENTITY e{n} SUBTYPE OF (tree); WHERE height > {n}; END_ENTITY;\n");
    let entities: String = (0..300).map(entity).collect();
    let schema = ORCHARD.replace("END_SCHEMA", &(entities + "END_SCHEMA"));
    let first = generate(&schema);
    assert!((0..2).all(|_| generate(&schema) == first));
}

#[test]
fn line_ends_and_the_file_name_leave_no_trace() {
    let moved = Builder::new().text("elsewhere/other.exp", ORCHARD.replace('\n', "\r\n"));
    assert_eq!(source(moved), generate(ORCHARD));
}

#[test]
fn only_keeps_what_an_entity_needs() {
    let only = |entity| Builder::new().text("orchard.exp", ORCHARD).only([entity]);
    let module = source(only("Tree"));
    for kept in ["struct Tree<", "struct Row<", "struct Metres(", "enum Fruit "] {
        assert!(module.contains(kept), "{kept}");
    }
    assert!(!module.contains("struct Espalier<") && !module.contains("enum Planting<"));
    assert!(only("tre").generate().unwrap_err().to_string().contains("the nearest name is `tree`"));
}

#[test]
fn a_defect_can_be_one_schema_s_alone() {
    let schema = |name| format!("SCHEMA {name}; ENTITY e; WHERE wr : TRUE; END_ENTITY; END_SCHEMA;");
    let both = Builder::new().text("a.exp", schema("a")).text("b.exp", schema("b"));
    let notes = |rule| source(both.clone().merge(true).known_defect(rule, "misprinted")).matches("misprinted").count();
    assert_eq!(["e.wr", "B.e.wr", "c.e.wr"].map(notes), [2, 1, 0]);
    assert!(both.module("one").generate().unwrap_err().to_string().contains("merge them"));
}

#[test]
fn schemas_merge_though_a_name_changes_its_kind_or_types_go_round() {
    let old = "SCHEMA old; TYPE a = REAL; END_TYPE; TYPE b = a; END_TYPE; TYPE c = SELECT (a); END_TYPE;
        TYPE rows = LIST OF a; END_TYPE; TYPE d = STRING; END_TYPE; ENTITY e; x : rows; END_ENTITY; END_SCHEMA;";
    let new = "SCHEMA new; TYPE b = REAL; END_TYPE; TYPE a = b; END_TYPE; TYPE c = ENUMERATION OF (i); END_TYPE;
        TYPE lines = LIST OF STRING; END_TYPE; ENTITY d; END_ENTITY; ENTITY e; x : lines; END_ENTITY; END_SCHEMA;";
    let module = source(Builder::new().text("old.exp", old).text("new.exp", new).merge(true));
    let items = ["struct C<'m>(pub rt::AnyValue<'m>)", "struct D<'m>(rt::Instance", "struct D2<'m>(pub rt::Text"];
    for item in items.into_iter().chain(["fn x(&self) -> rt::Result<rt::List<'m, rt::AnyValue<'m>>>"]) {
        assert!(module.contains(item), "{item}");
    }
    assert!(!(module.contains("struct A(pub B)") && module.contains("struct B(pub A)")));
}

#[test]
fn an_alphabet_reaches_the_tables_of_every_kind_of_module() {
    let schema = Builder::new().text("s.exp", "SCHEMA s; TYPE code = STRING; END_TYPE; END_SCHEMA;");
    let schema = schema.alphabet(["code", "a", "ab", "its reason"]);
    assert!([false, true].into_iter().all(|merge| source(schema.clone().merge(merge)).contains("its reason")));
}
