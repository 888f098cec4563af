//! Expressions that are compiled beside a schema.

use express_runtime::{ErrorKind, Value};
use language_tests::orchard;

use crate::packs::{interpreter, read};
use crate::support::typed;

const RECORDS: &str =
    "#1=TREE('pear',61.5,.EARLY.);#2=TREE('plum',$,.LATE.);#3=ROW(1,(#1,#2));#4=NOTE(MASS(2.));#5=ROW(2,(#9));";

fn shown(value: &Value<'_>) -> String {
    match value {
        Value::List(list) => format!("[{}]", list.iter().map(|it| shown(&it.unwrap())).collect::<Vec<_>>().join(" ")),
        Value::Typed(keyword, value) => format!("{keyword}({})", shown(value)),
        _ => value.to_string(),
    }
}

#[test]
fn an_expression_has_its_value_on_a_loaded_model_and_on_a_generated_one() {
    let interpreter = interpreter();
    let (loaded, generated) = (read(&interpreter, RECORDS), typed::<orchard::Schema>(RECORDS));
    for (text, this, expected) in [
        ("SIZEOF(QUERY(t <* tree | EXISTS(t.crop))) + heaviest", None, "501"),
        ("plant", None, "[#1 #2]"),
        ("[twice, crop, kind + '!', ripens, ?]", Some(("tree", 1)), "[123 61.5 pear! EARLY $]"),
        ("crop > 20", Some(("tree", 2)), "UNKNOWN"),
        ("'ORCHARD.TREE' IN TYPEOF(SELF)", Some(("PLANT", 2)), "TRUE"),
        ("first(trees).kind", Some(("row", 3)), "pear"),
        ("about", Some(("note", 4)), "MASS(2)"),
        ("row(7, []).code", None, "7"),
    ] {
        let expression = interpreter.expression(text, this.map(|it| it.0)).unwrap();
        for model in [&loaded, &generated] {
            let value = expression.on(model).unwrap().value(this.and_then(|it| model.instance(it.1))).unwrap();
            assert_eq!(shown(&value), expected, "{text}");
        }
    }
}

#[test]
fn an_expression_sees_what_packs_declare() {
    let interpreter = interpreter();
    let (model, rules) = (read(&interpreter, RECORDS), interpreter.rules(["schemas/packs/growers.exp"]).unwrap());
    let expression = rules.expression("spare + least", Some("tree")).unwrap();
    assert_eq!(expression.on(&model).unwrap().value(model.instance(1)).unwrap(), Value::Real(387.0));
}

#[test]
fn what_cannot_be_evaluated_is_an_error() {
    let interpreter = interpreter();
    let (model, other) = (read(&interpreter, RECORDS), read(&interpreter, RECORDS));
    let expression = interpreter.expression("trees[1].kind", Some("row")).unwrap();
    let evaluation = expression.on(&model).unwrap();
    let kinds = [model.instance(5), model.instance(1), None, other.instance(3)].map(|it| evaluation.value(it));
    let expected = [ErrorKind::NotEvaluated, ErrorKind::NotFound, ErrorKind::NotFound, ErrorKind::Key];
    assert_eq!(kinds.map(|it| it.unwrap_err().kind()), expected);
    assert_eq!(evaluation.value(model.instance(3)).unwrap().as_str(), Some("pear"));
    assert_eq!(interpreter.expression("1", Some("bush")).unwrap_err().to_string(), "orchard has no entity bush");
}

#[test]
fn a_trace_shows_each_part_and_the_variables_of_a_function() {
    let interpreter = interpreter();
    let model = read(&interpreter, RECORDS);
    let trace = |text, entity, id| {
        let expression = interpreter.expression(text, Some(entity)).unwrap();
        let parts = expression.on(&model).unwrap().trace(model.instance(id)).unwrap();
        parts.iter().map(|(depth, part)| format!("{depth} {part}")).collect::<Vec<_>>()
    };
    assert_eq!(
        trace("forgetful(crop) < 10", "tree", 1),
        [
            "0 forgetful(crop) < 10 = UNKNOWN",
            "1 forgetful(crop) = ?",
            "2 crop = 61.5",
            "2 x in forgetful = 61.5",
            "2 total in forgetful = ?"
        ]
    );
    assert_eq!(
        trace("QUERY(t <* trees | t.ripens = late)", "row", 3)[1..5],
        ["1 trees = (#1 tree, #2 tree)", "1 t = #1 tree", "2 t.ripens = LATE = FALSE", "3 t.ripens = .EARLY."]
    );
    let stopped = trace("[trees[1].kind, code]", "row", 5);
    assert!(
        stopped[1].contains("not evaluated: it needs #9") && stopped.ends_with(&["1 code = 2".to_owned()]),
        "{stopped:?}"
    );
}
