//! A user's program, for a crate that is generated from the five documentation pages alone.

use pages::documents::{IfcEvent, IfcEventType, Model};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let model = Model::open(std::env::args().nth(1).ok_or("no model")?)?;
    let names = model.all::<IfcEvent>().map(|event| event.attribute("Name").map(|name| name.to_string()));
    assert_eq!(names.collect::<Result<Vec<_>, _>>()?, ["Foundations poured", "Topping out"]);
    for event in model.all::<IfcEvent>() {
        assert!(event.event_occurence_time()?.is_none());
    }
    assert_eq!(model.all::<IfcEventType>().count(), 2);

    let report = model.validate();
    let findings: Vec<_> = report.findings().iter().map(|it| (it.instance, it.rule.as_deref())).collect();
    assert_eq!(findings, [(Some(2), Some("IfcEventType.CorrectPredefinedType"))]);
    Ok(())
}
