//! IFC limits the characters of a GlobalId outside its EXPRESS, and generated code knows of it.

use ifc_generated::ifc_core::{IfcEvent, Model};

#[test]
fn a_global_id_with_impossible_characters_is_a_warning() {
    for (id, words) in [
        ("3YZcx3Gb58SwNRLuh_F$xL", None),
        ("0 valid global id, not", Some("GlobalId cannot hold ' '")),
        ("4YZcx3Gb58SwNRLuheFOxL", Some("GlobalId cannot start with '4'")),
    ] {
        let mut model = Model::new();
        let event = model.add(IfcEvent::new(id)).unwrap();
        let report = model.validate();
        let messages: Vec<_> = report.findings().iter().filter_map(|it| it.message.split(':').next()).collect();
        assert_eq!((report.is_valid(), messages), (true, Vec::from_iter(words)));
        assert_eq!(model.get(event).unwrap().validate().findings(), report.findings());
    }
}
