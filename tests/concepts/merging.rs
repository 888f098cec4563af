use ifc_generated::Error;
use ifc_generated::ifc_core::*;

use crate::{fails, listed, wall};

const HOUSE: &str = include_str!("../../ifc-generated/examples/house.ifc");

fn house() -> Model {
    Model::from_bytes(HOUSE).unwrap()
}

/// A model in metres.
fn plot() -> Result<Model, Error> {
    let mut model = Model::new();
    model.create::<IfcProject>("Plot")?;
    Ok(model)
}

#[test]
fn an_import_is_in_the_units_of_its_new_model() -> Result<(), Error> {
    let (house, mut plot) = (house(), plot()?);
    let copy = plot.import(wall(&house, 20))?;
    assert_eq!(plot.get(copy)?.placement()?, wall(&house, 20).placement()?);
    plot.import_instance(house.instance(7).unwrap())?;
    assert_eq!((plot.all::<IfcProject>().count(), plot.project()?.children()?.len()), (1, 1));

    let mut without_units = Model::new();
    let copy = without_units.import(house.by_id::<IfcQuantityLength>(41).unwrap())?;
    assert_eq!(without_units.get(copy)?.length_value()?, IfcLengthMeasure(8000.0));
    Ok(())
}

#[test]
fn a_merged_model_reads_as_it_did() -> Result<(), Error> {
    let (house, mut plot) = (house(), plot()?);
    plot.merge(&house)?;
    let (old, new) = (wall(&house, 20), plot.by_guid::<IfcWall>("2House0000000000000020").unwrap());
    assert_eq!((listed(&plot, new.id()), new.placement()?), (listed(&house, 20), old.placement()?));
    assert_eq!(new.material_layers()?[0].layer_thickness()?.0, 0.24);
    assert_eq!(new.container()?.unwrap().whole()?.unwrap().whole()?.unwrap().id(), plot.project()?.id());
    assert_eq!(
        (plot.all::<IfcProject>().count(), plot.validate().findings().len()),
        (1, house.validate().findings().len())
    );
    Ok(())
}

#[test]
fn what_has_the_same_global_id_is_the_same_thing() -> Result<(), Error> {
    let (mut model, mut other) = (house(), house());
    model.merge(&other)?;
    model.merge(&other.extract([wall(&other, 20).key()])?)?;
    assert_eq!(model.to_bytes(), HOUSE.as_bytes());

    let east = other.create::<IfcWall>("East wall")?;
    let storey = other.by_id::<IfcBuildingStorey>(6).unwrap().key();
    let place = [[1.0, 0.0, 0.0, 8.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 3.0], [0.0, 0.0, 0.0, 1.0]];
    other.set_placement(storey, place)?;
    other.set_container(east, storey)?;
    other.set_placement(east, place)?;
    other.set_type_object(east, other.by_id::<IfcWallType>(30).unwrap().key())?;
    other.set_custom_property(wall(&other, 20).key(), "Qto_WallBaseQuantities", "Length", 1.0)?;
    let north = listed(&model, 20);
    model.merge(&other)?;
    let east = model.by_guid::<IfcWall>(other.get(east)?.global_id()?).unwrap();
    assert_eq!(
        (east.placement()?, east.container()?.unwrap().id(), east.type_object()?.unwrap().id()),
        (Some(place), 6, 30)
    );
    assert_eq!(
        (listed(&model, 20), model.all::<IfcRelationship>().count()),
        (north, house().all::<IfcRelationship>().count())
    );
    assert_eq!(model.all::<IfcLocalPlacement>().count(), 3);
    Ok(())
}

#[test]
fn a_unit_that_is_added_changes_no_value() -> Result<(), Error> {
    let without = HOUSE.replace("((#3,#4))", "((#3))").replace("#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);", "");
    let mut model = Model::from_bytes(without)?;
    let other = Model::from_bytes(HOUSE.replace("2House", "2Other").replace("$,.SQUARE", ".DECI.,.SQUARE"))?;
    model.merge(&other)?;
    let north = model.by_guid::<IfcWall>("2Other0000000000000020").unwrap().id();
    assert_eq!((listed(&model, 20), listed(&model, north)), (listed(&house(), 20), listed(&other, 20)));
    assert!(String::from_utf8_lossy(&model.to_bytes()).contains("IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.)"));
    Ok(())
}

#[test]
fn a_refused_merge_changes_nothing() -> Result<(), Error> {
    let mut plot = plot()?;
    let before = plot.to_bytes();
    let with = |record: &str| Model::from_bytes(HOUSE.replace("#50=", &format!("{record}#50=")));
    fails(
        plot.merge(&with("#49=IFCCIRCLE(#10,500.);")?),
        "#49 IFCCIRCLE: the schema in use does not say what its values are",
    );
    fails(plot.merge(&with("#49=IFCWALL(;")?), "could not be read");
    assert_eq!(plot.to_bytes(), before);
    let clash = Model::from_bytes(HOUSE.replace("#21=IFCWALL(", "#21=IFCACTUATOR("))?;
    fails(house().merge(&clash), "its GlobalId is that of #21 IfcWall");
    Ok(())
}
