//! A record that cannot be read never turns into a wrong answer.

use ifc_generated::ifc_core::*;

use crate::{fails, listed, model, perhaps_broken, wall};

/// The house, with a syntax error in one record.
fn house_with_broken(id: u64) -> Model {
    let text = std::fs::read_to_string("ifc-generated/examples/house.ifc").unwrap();
    let record = text.lines().find(|line| line.starts_with(&format!("#{id}="))).unwrap();
    let model = Model::from_bytes(text.replace(record, &record.replacen(",$,", ",?,", 1))).unwrap();
    assert!(!model.is_complete());
    model
}

#[test]
fn without_its_project_a_damaged_file_has_no_known_units() {
    let model = house_with_broken(1);
    let length = wall(&model, 20).property("Qto_WallBaseQuantities", "Length").unwrap().unwrap();
    assert_eq!(length.value().unwrap().as_f64(), Some(8000.0));
    fails(length.value_in_si(), "no IfcProject");
    fails(wall(&model, 20).placement(), "no IfcProject");
    assert_eq!(house_with_broken(50).in_si(IfcLengthMeasure(240.0)).unwrap(), 0.24);
}

#[test]
fn a_broken_relationship_is_an_error_for_those_that_it_mentions() {
    let model = house_with_broken(43);
    fails(wall(&model, 20).properties(), "#43");
    fails(model.extract([wall(&model, 20).key()]).map(drop), "#43");
    assert_eq!(listed(&model, 21).len(), 2);
    assert!(model.extract([wall(&model, 21).key()]).is_ok() && wall(&model, 20).container().is_ok());

    let model = house_with_broken(31);
    let north = wall(&model, 20);
    fails(north.type_object(), "#31");
    fails(north.properties(), "#31");
    fails(north.materials(), "#31");
    fails(north.predefined_type_name(), "#31");
    fails(north.classifications(), "#31");
    fails(wall(&house_with_broken(35), 20).materials(), "#35");
    fails(wall(&house_with_broken(22), 20).container(), "#22");

    let model = house_with_broken(8);
    fails(model.by_id::<IfcBuilding>(5).unwrap().children(), "#8");
    fails(model.by_id::<IfcBuildingStorey>(6).unwrap().whole(), "#8");
    assert_eq!(model.by_id::<IfcBuilding>(5).unwrap().whole().unwrap().unwrap().id(), 1);

    let model = house_with_broken(52);
    fails(model.by_id::<IfcEvent>(50).unwrap().successors(), "#52");
    fails(model.by_id::<IfcEvent>(51).unwrap().predecessors(), "#52");

    let model = perhaps_broken("#1=IFCMATERIAL('Oak',$,$); #2=IFCMATERIALPROPERTIES('Wood',?,(),#1);");
    fails(model.by_id::<IfcMaterial>(1).unwrap().properties(), "#2");
}

#[test]
fn a_set_that_cannot_be_edited_is_left_as_it_was() {
    let mut model = model(
        "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCPROPERTYSET(@,'Data',$,'no list');
         #3=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#2);",
    );
    let before = model.to_bytes();
    fails(model.set_custom_property(wall(&model, 1).key(), "Data", "A", 1), "HasProperties");
    assert_eq!(model.to_bytes(), before);
}
