//! The quick ways of reading and checking agree with the general ones.

use express_runtime::{Bindings, OpenOptions, Report, Source, UntypedModel};
use model_tests::yard::Schema;

use crate::{YARD, file};

/// Every value of every instance, and the findings.
fn contents(text: &str, options: &OpenOptions) -> Option<(Vec<String>, Report)> {
    let model = UntypedModel::read(Schema::schema(), Source::from_bytes(text).ok()?, options).ok()?;
    let values = model.instances().map(|it| format!("{it:?} {:?}", it.parameters().collect::<Vec<_>>()));
    Some((values.collect(), model.validate()))
}

#[track_caller]
fn assert_agree(text: &str) {
    let options = OpenOptions::new().strict(true).threads(1);
    assert_eq!(contents(text, &options), contents(text, &options.without_shortcuts()), "{text}");
}

#[test]
fn whatever_is_put_anywhere_in_a_record() {
    let data = YARD.find("DATA;").unwrap() + 5..YARD.rfind("ENDSEC").unwrap();
    assert!(contents(YARD, &OpenOptions::new()).unwrap().0.len() > 5);
    for at in data {
        assert_agree(&[&YARD[..at], &YARD[at + 1..]].concat());
        let puts = [" ", "\n", "0", "123456789", "E", "E-100", "-", ".", "'", "\\", "é", ",", "(", ")", "a", "/**/"];
        for put in puts.into_iter().skip(at % 4).step_by(4) {
            assert_agree(&[&YARD[..at], put, &YARD[at..]].concat());
        }
    }
}

#[test]
fn on_values_too_large_or_too_far_for_a_short_word() {
    let (many, long) = (vec!["1.5"; 30_000].join(","), "x".repeat(70_000));
    let records = format!("#1=THING('{long}',(({many}),'a',-7,134217728,#134217729));#134217729=THING('b');");
    assert_agree(&file(&records));
    let model = crate::read(&records);
    let values = contents(&file(&records), &OpenOptions::new()).unwrap().0;
    assert_eq!(model.instance(1).unwrap().attribute("name").unwrap().to_string(), long);
    assert!(values[0].contains("-7") && values[0].contains("134217728"));
}
