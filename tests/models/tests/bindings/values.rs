//! Values that behave like their contents, and seeing an instance.

use std::collections::{BTreeSet, HashSet};

use express_runtime::{ErrorKind, Value};
use model_tests::yard::*;
use serde_json::json;

use crate::{assert_refused, read, yard};

#[test]
fn text_compares_and_converts() {
    let label = Label::new("Saw");
    let owned = String::from("Saw");
    assert_eq!([label == "Saw", "Saw" == label, label == owned, label == "saw"], [true, true, true, false]);
    assert_eq!((label.as_str(), Label::default().as_str()), ("Saw", ""));
    assert_eq!(String::from(label), "Saw");
}

#[test]
fn measures_compute() {
    let (distance, span) = (Distance(6.0), Span::new(2.0));
    assert_eq!([distance == 6.0, span < 2.5, span >= 2.0, Span::default() == 0.0], [true; 4]);
    assert_eq!([distance + span, distance - 1.0, span * span, distance / 2, -span], [8.0, 5.0, 4.0, 3.0, -2.0]);
    assert_eq!([1.0 + span, 1.0 - span, 3.0 * span, 1.0 / span], [3.0, -1.0, 6.0, 0.5]);
    let mut total: f64 = [span, span].into_iter().sum();
    total += distance;
    assert_eq!((total, f64::from(span)), (10.0, 2.0));
}

#[test]
fn items_parse() {
    assert_eq!(
        ["GREEN", "green", ".RED."].map(|it| it.parse().ok()),
        [Colour::Green, Colour::Green, Colour::Red].map(Some)
    );
    assert_refused(".RED".parse::<Colour>(), ErrorKind::NotFound, "Colour has no item `.RED`");
}

#[test]
fn selects_and_values_say_what_they_hold() {
    let model = read("#1=NOTE(SPAN(0.5));#2=NOTE(LABEL('it''s'));#3=NOTE(COLOUR(.RED.));#4=NOTE(#5);#5=TOOL('',$,7);");
    let expected =
        [("span", Some(0.5), None), ("label", None, Some("it's")), ("colour", None, Some("RED")), ("tool", None, None)];
    assert_eq!(model.all::<Note>().count(), expected.len());
    for (note, (name, number, text)) in model.all::<Note>().zip(expected) {
        let (select, value) = (note.about().unwrap(), note.attribute("about").unwrap());
        assert_eq!((select.type_name(), select.as_f64(), select.as_str()), (name, number, text));
        assert_eq!((value.as_f64(), value.as_str(), value.as_i64(), select.as_bool()), (number, text, None, None));
        assert_eq!(value.type_name(), name);
    }
    let model = yard();
    let [whole, flag, maybe] = ["whole", "flag", "maybe"].map(|it| model.instance(8).unwrap().attribute(it).unwrap());
    assert_eq!(
        (whole.as_i64(), whole.as_f64(), flag.as_bool(), maybe.as_bool()),
        (Some(-3), Some(-3.0), Some(true), None)
    );
    assert!(whole.type_name() == "INTEGER" && Value::Unset.type_name() == "$");
}

#[test]
fn handles_and_selects_go_in_sets() {
    let model = read("#9=THING('a',$);#2=THING('b',$);#3=ROUTE((#2,#9,#2),$);");
    let stops = model.by_id::<Route>(3).unwrap().stops().unwrap().to_vec().unwrap();
    assert_eq!(stops.iter().collect::<HashSet<_>>().len(), 2);
    let sorted: BTreeSet<Place> = stops.into_iter().collect();
    assert_eq!(sorted.iter().map(Place::to_string).collect::<Vec<_>>(), ["#9", "#2"]);
    assert_eq!(model.all::<Thing>().max().unwrap().id(), 2);
}

#[test]
fn an_instance_prints_three_ways() {
    let model = yard();
    let (tool, route) = (model.by_id::<Tool>(2).unwrap(), model.by_id::<Route>(7).unwrap());
    assert_eq!(format!("{tool}|{}|{tool:?}|{tool:#}", tool.instance()), "#2 tool|#2|#2 tool|#2=TOOL('Saw',$,11);");
    assert_eq!(format!("{route:#?}"), "#7 route {\n    stops: (#4 crew, #1 thing),\n    next: #7 route,\n}");
    assert_eq!(route.references().map(|it| it.id()).collect::<Vec<_>>(), [4, 1, 7]);

    let model = read("#1=THING('\u{1b}[2J',\n#4);");
    let thing = model.by_id::<Thing>(1).unwrap();
    assert_eq!(format!("{thing:#}"), r"#1=THING('\u{1b}[2J',#4);");
    assert!(format!("{thing:#?}").contains("size: <#1 thing.size: refers to #4, which does not exist>"));
}

#[test]
fn instances_and_values_serialize() {
    let model = yard();
    let of = |id| serde_json::to_value(model.instance(id).unwrap()).unwrap();
    assert_eq!(of(7), json!({"$id": "#7", "$type": "route", "stops": ["#4", "#1"], "next": "#7"}));
    assert_eq!(of(5)["about"], json!({"type": "thing_set", "value": ["#1", "#3"]}));
    assert_eq!(of(9), json!({"$id": "#9", "$type": "base+left+right", "rows": [["#2", "#3"]]}));
    let sample = model.by_id::<Sample>(8).unwrap();
    assert_eq!(serde_json::to_value(sample).unwrap(), of(8));
    assert_eq!(json!([of(8)["maybe"], of(8)["bits"], of(8)["gaps"]]), json!(["UNKNOWN", "15", [1, null, 3]]));
    let typed =
        json!([sample.title().unwrap(), sample.reach().unwrap(), sample.shade().unwrap(), sample.run().unwrap()]);
    assert_eq!(typed, json!(["Title", 1.0, "RED", [4, 5]]));
    assert_eq!(json!(model.by_id::<Note>(6).unwrap().about().unwrap()), of(6)["about"]);

    let damaged = read("#1=THING('a',#4);");
    assert!(serde_json::to_value(damaged.instance(1)).unwrap_err().to_string().contains("refers to #4"));
}
