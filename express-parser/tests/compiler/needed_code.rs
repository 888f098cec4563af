//! Compiling only the code that a model of some entities can run.

use express_parser::Compiler;
use express_parser::ir::{ExprKind, Ir};

use crate::schema;

const DECLARATIONS: &str = "
    CONSTANT limit : INTEGER := of_constant; END_CONSTANT;
    TYPE size = INTEGER; WHERE of_type(SELF) > 0; END_TYPE;
    ENTITY top SUPERTYPE OF (ONEOF (left, right)); a : size; WHERE t : of_top(a) > 0; END_ENTITY;
    ENTITY left SUBTYPE OF (top); other : right; WHERE l : of_left(a) > 0; END_ENTITY;
    ENTITY right SUBTYPE OF (top); b : LIST [0 : of_bound(a)] OF INTEGER;
        DERIVE d : INTEGER := of_derived(a); UNIQUE u : b; WHERE r : of_right(a) > 0; a > 1; END_ENTITY;
    ENTITY base; DERIVE e : INTEGER := of_base(1); END_ENTITY;
    ENTITY made SUBTYPE OF (base); END_ENTITY;
    RULE whole FOR (right); WHERE w : of_rule(SIZEOF(right)) > 0; END_RULE;
    FUNCTION of_constant : INTEGER; RETURN (1); END_FUNCTION;
    FUNCTION of_left(x : INTEGER) : INTEGER; LOCAL m : made := base() || Made(); END_LOCAL;
        RETURN (Of_Callee(m.e)); END_FUNCTION;";
const FUNCTIONS: &str = "of_type of_top of_bound of_derived of_right of_base of_rule of_callee of_nobody";

fn lower(text: &str, entities: &[&str]) -> Ir {
    let entities = entities.iter().map(|&name| name.to_owned()).collect();
    Compiler::new().text("test.exp", text).only_code_for(entities).compile().unwrap().schemas.remove(0)
}

fn whole() -> String {
    let function = |name| format!("FUNCTION {name}(x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;");
    schema(&(DECLARATIONS.to_owned() + &FUNCTIONS.split(' ').map(function).collect::<String>()))
}

/// The functions that were compiled, and the rules that were not.
fn outcome(ir: &Ir) -> (String, String) {
    let mut functions: Vec<_> = ir.algorithms.values().map(|it| it.name.trim_start_matches("of_")).collect();
    functions.sort_unstable();
    let hollow = ir.rules.iter().filter(|(_, rule)| matches!(rule.condition.kind, ExprKind::Unavailable(_)));
    (functions.join(" "), hollow.map(|(id, _)| ir.rule_name(id)).collect::<Vec<_>>().join(" "))
}

#[test]
fn code_follows_supertypes_calls_and_constructors() {
    for (entities, functions, hollow) in [
        (&[][..], "bound constant rule type", "top.t left.l right.r right.2"),
        (&["LEFT", "STRANGER"], "base bound callee constant left rule top type", "right.r right.2"),
        (&["right"], "bound constant derived right rule top type", "left.l"),
        (&["made"], "base bound constant rule type", "top.t left.l right.r right.2"),
    ] {
        let ir = lower(&whole(), entities);
        assert_eq!(outcome(&ir), (functions.to_owned(), hollow.to_owned()), "{entities:?}");
        assert_eq!((ir.entities.len(), ir.attributes.len(), ir.rules.len()), (5, 5, 6));
    }
}

#[test]
fn with_imports_all_is_compiled_since_names_may_change() {
    let text = whole() + "SCHEMA user; USE FROM s (right AS wrong); END_SCHEMA;";
    let ir = lower(&text, &["WRONG"]);
    assert_eq!((ir.algorithms.len(), outcome(&ir).1.as_str()), (11, ""));
}
