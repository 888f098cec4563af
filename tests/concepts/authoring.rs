use ifc_generated::express_runtime::{Entity, ErrorKind, Is, Parameter};
use ifc_generated::ifc_concepts::Matrix;
use ifc_generated::ifc_core::*;
use ifc_generated::{Error, Key};

use crate::{assert_valid, fails, listed, model, wall, wall_with};

fn house() -> Model {
    Model::open("ifc-generated/examples/house.ifc").unwrap()
}

fn text(model: &Model) -> String {
    String::from_utf8(model.to_bytes()).unwrap()
}

/// Turned by a right angle.
fn turned([x, y, z]: [f64; 3]) -> Matrix {
    [[0.0, -1.0, 0.0, x], [1.0, 0.0, 0.0, y], [0.0, 0.0, 1.0, z], [0.0, 0.0, 0.0, 1.0]]
}

fn origin(model: &Model, product: Key<impl Is<IfcProduct<'static>>>) -> [f64; 3] {
    let matrix = model.get(product.upcast::<IfcProduct>()).unwrap().placement().unwrap().unwrap();
    [0, 1, 2].map(|row| matrix[row][3])
}

fn name_of(root: impl Is<IfcRoot<'static>>) -> String {
    root.as_supertype::<IfcRoot>().name().unwrap().unwrap().to_string()
}

fn add_storey(model: &mut Model) -> Result<Key<IfcBuildingStorey<'static>>, Error> {
    let storey = model.create::<IfcBuildingStorey>("Attic")?;
    model.set_whole(storey, model.by_id::<IfcBuilding>(5).unwrap().key())?;
    model.set_placement(storey, turned([1.0, 2.0, 6.0]))?;
    Ok(storey)
}

#[test]
fn an_element_with_another_container_stays_where_it_is() -> Result<(), Error> {
    let mut model = house();
    let (north, south, storey) = (wall(&model, 20).key(), wall(&model, 21).key(), add_storey(&mut model)?);
    let before = wall(&model, 20).placement()?;
    model.set_container(north, storey)?;
    assert_eq!(
        (wall(&model, 20).placement()?, name_of(wall(&model, 20).container()?.unwrap())),
        (before, "Attic".into())
    );
    assert!(text(&model).contains("IFCCARTESIANPOINT((4000.,1000.,-3200.))"), "relative to the storey, in millimetres");
    assert_eq!(wall(&model, 21).container()?.unwrap().id(), 6);

    let size = model.len();
    model.set_container(south, storey)?;
    assert!(model.instance(22).is_none() && model.len() == size - 1, "one relationship is reused, and one left empty");
    assert_eq!(model.get(storey)?.as_instance().entity_name(), "IfcBuildingStorey");
    Ok(())
}

#[test]
fn only_move_product_takes_others_along() -> Result<(), Error> {
    let mut model = house();
    let (north, storey) = (wall(&model, 20).key(), model.by_id::<IfcBuildingStorey>(6).unwrap().key());
    let opening = model.create::<IfcOpeningElement>("Window")?;
    model.set_placement(opening, turned([1.0, 6.0, 4.0]))?;
    model.set_host(opening, north)?;
    assert_eq!(model.get(opening)?.host()?.unwrap().id(), 20);
    model.set_placement(storey, turned([9.0, 9.0, 9.0]))?;
    model.set_placement(north, turned([0.0, 6.0, 3.0]))?;
    assert_eq!([origin(&model, north), origin(&model, opening)], [[0.0, 6.0, 3.0], [1.0, 6.0, 4.0]]);
    model.move_product(storey, turned([9.0, 9.0, 10.0]))?;
    assert_eq!([origin(&model, north), origin(&model, opening)], [[0.0, 6.0, 4.0], [1.0, 6.0, 5.0]]);
    Ok(())
}

#[test]
fn a_body_is_in_the_projects_unit_and_replaces_the_old_one() -> Result<(), Error> {
    let mut model = house();
    let south = wall(&model, 21).key();
    model.set_extrusion(south, &[[0.0, 0.0], [8.0, 0.0], [8.0, 0.24], [0.0, 0.0]], 2.5)?;
    assert!(text(&model).contains("((8000.,240.))") && text(&model).contains(",2500.);"));
    assert_eq!(origin(&model, south), [0.0, 0.0, 2.8]);
    model.set_extrusion(south, &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], 1.0)?;
    assert_eq!(
        ["IFCEXTRUDEDAREASOLID", "SUBCONTEXT", "IFCPRODUCTDEFINITIONSHAPE"].map(|it| text(&model).matches(it).count()),
        [1; 3]
    );
    Ok(())
}

#[test]
fn a_code_replaces_the_one_in_its_system_alone() -> Result<(), Error> {
    let mut model = house();
    let (north, south) = (wall(&model, 20).key(), wall(&model, 21).key());
    for (key, system, code) in [(north, "A", "1"), (north, "B", "2"), (south, "A", "3"), (north, "A", "3")] {
        model.set_classification(key, system, code, "Walls")?;
    }
    let classes = wall(&model, 20).classifications()?;
    assert_eq!(Vec::from_iter(classes.iter().map(|it| it.code.as_deref().unwrap())), ["2", "3"]);
    assert_eq!(
        [model.all::<IfcClassificationReference>().count(), model.all::<IfcRelAssociatesClassification>().count()],
        [2, 2]
    );
    Ok(())
}

#[test]
fn a_standard_case_keeps_its_usage_and_thickness() -> Result<(), Error> {
    let mut model = model(
        "#1=IFCWALLSTANDARDCASE(@,$,$,$,$,$,$,$); #2=IFCRELASSOCIATESMATERIAL(@,$,$,(#1),#3);
         #3=IFCMATERIALLAYERSETUSAGE(#4,.AXIS2.,.NEGATIVE.,0.1,$); #4=IFCMATERIALLAYERSET((#5,#6),'Two',$);
         #5=IFCMATERIALLAYER($,0.25,$,$,$,$,$); #6=IFCMATERIALLAYER($,0.5,$,$,$,$,$);",
    );
    let hemp = model.add(IfcMaterial::new("Hemp"))?;
    model.set_material(wall(&model, 1).key(), hemp)?;
    let [layer] = wall(&model, 1).material_layers()?[..] else { panic!("not one layer") };
    assert_eq!((model.in_si(layer.layer_thickness()?)?, layer.material()?.unwrap().key()), (0.75, hemp));
    assert!(
        text(&model).contains(".AXIS2.,.NEGATIVE.,0.1,$") && model.instance(3).is_none() && model.instance(4).is_some()
    );
    assert_valid(&model);
    Ok(())
}

#[test]
fn a_standard_case_that_was_exported_without_a_usage_takes_a_plain_material() -> Result<(), Error> {
    let mut model = model(
        "#1=IFCWALLSTANDARDCASE(@,$,$,$,$,$,$,$); #2=IFCRELASSOCIATESMATERIAL(@,$,$,(#1),#3); #3=IFCMATERIAL('Brick',$,$);
         #4=IFCWALLSTANDARDCASE(@,$,$,$,$,$,$,$);",
    );
    let hemp = model.add(IfcMaterial::new("Hemp"))?;
    for id in [1, 4] {
        model.set_material(wall(&model, id).key(), hemp)?;
        assert_eq!(Vec::from_iter(wall(&model, id).materials()?.iter().map(|it| it.key())), [hemp]);
    }
    Ok(())
}

#[test]
fn a_refused_edit_changes_nothing() -> Result<(), Error> {
    let mut model = house();
    let (north, south, storey) = (wall(&model, 20).key(), wall(&model, 21).key(), add_storey(&mut model)?);
    let (opening, task) =
        (model.create::<IfcOpeningElement>("Hole")?, model.create::<IfcTransportElementType>("Lift")?);
    let (building, brick) =
        (model.by_id::<IfcBuilding>(5).unwrap().key(), model.by_id::<IfcMaterial>(38).unwrap().key());
    let niche = model.create::<IfcOpeningElement>("Niche")?;
    model.set_whole(south, north)?;
    let (before, mut mirrored) = (text(&model), turned([0.0; 3]));
    mirrored[2][2] = -1.0;
    fails(model.set_whole(north, south), "within itself");
    fails(model.set_whole(north, storey), "use `set_container`");
    fails(model.set_container(storey, model.by_id::<IfcBuildingStorey>(6).unwrap().key()), "use `set_whole`");
    fails(model.set_container(opening, storey), "use `set_host`");
    fails(model.set_host(south, north), "must be an opening");
    fails(model.set_host(niche, opening), "is a void itself");
    fails(model.set_type_object(north, task), "must be an IfcWallType");
    fails(model.set_material(opening, brick), "allows it no material");
    fails(model.set_placement(north, mirrored), "right-handed");
    fails(model.set_placement(north, turned([f64::NAN; 3])), "finite");
    fails(model.set_extrusion(south, &[[0.0, 0.0], [1.0, 1.0], [2.0, 2.0]], 1.0), "no area");
    fails(model.set_extrusion(south, &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]], 1e308), "cannot be written");
    fails(model.create::<IfcProject>("Second"), "one project");
    fails(model.create::<IfcElement>("Any"), "IfcElement is abstract");
    fails(model.insert("IfcRoot", []), "IfcRoot is abstract");
    fails(model.remove_product(building), "#20 IfcWall would be left with no container");
    assert_eq!(text(&model), before);
    Ok(())
}

#[test]
fn a_record_whose_positions_are_in_doubt_stops_an_edit_before_any_change() -> Result<(), Error> {
    let mut model =
        Model::from_bytes(text(&house()).replace("IFCLOCALPLACEMENT(#9,#24)", "IFCLOCALPLACEMENT(#9,#24,$)"))?;
    let storey = add_storey(&mut model)?;
    let before = text(&model);
    fails(model.set_container(wall(&model, 20).key(), storey), "#23");
    assert_eq!(text(&model), before);
    Ok(())
}

#[test]
fn a_set_never_has_a_member_twice() -> Result<(), Error> {
    let mut model = Model::from_bytes(text(&house()).replace("(#20,#21),#6", "(#20,#21,#20),#6"))?;
    let (relation, north) = (model.instance(22).unwrap().key(), Parameter::from(&wall(&model, 20)));
    assert_eq!(model.push_attribute(relation, "RelatedElements", north.clone()).unwrap_err().kind(), ErrorKind::Value);
    assert!(model.take_attribute(relation, "RelatedElements", north.clone())?);
    assert!(wall(&model, 20).container()?.is_none());
    model.push_attribute(relation, "RelatedElements", north)?;
    assert!(text(&model).contains("(#21,#20),#6"));
    Ok(())
}

#[test]
fn a_bare_value_keeps_the_class_the_type_and_the_unit() {
    let others =
        "#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.); #4=IFCPROPERTYENUMERATION('E',(IFCREAL(1.),IFCREAL(4.)),$);";
    for (old, new) in [
        ("IFCPROPERTYSINGLEVALUE('A',$,IFCPOSITIVELENGTHMEASURE(1.),#3)", "IFCPOSITIVELENGTHMEASURE(4.),#3)"),
        ("IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$)", "IFCINTEGER(4),$)"),
        ("IFCPROPERTYSINGLEVALUE('A',$,$,#3)", "IFCREAL(4.),#3)"),
        ("IFCPROPERTYLISTVALUE('A',$,(IFCLENGTHMEASURE(1.)),#3)", "(IFCLENGTHMEASURE(4.)),#3)"),
        ("IFCPROPERTYENUMERATEDVALUE('A',$,(IFCREAL(1.)),#4)", "(IFCREAL(4.)),#4)"),
        ("IFCPROPERTYBOUNDEDVALUE('A',$,IFCREAL(9.),$,#3,$)", "IFCREAL(9.),$,#3,IFCREAL(4.))"),
    ] {
        for sharing in ["", "#5=IFCWALL(@,$,$,$,$,$,$,$); #6=IFCRELDEFINESBYPROPERTIES(@,$,$,(#5),#90);"] {
            let mut model = wall_with(&format!("#2={old}; {others} {sharing}"));
            model.set_custom_property(wall(&model, 1).key(), "Data", "A", 4.0).unwrap();
            let record = format!("{:#}", wall(&model, 1).property("Data", "A").unwrap().unwrap().instance());
            assert!(record.ends_with(&format!("{}'A',$,{new};", old.split('\'').next().unwrap())), "{record}");
            assert_eq!(text(&model).contains(old), !sharing.is_empty());
        }
    }
    for (old, refusal) in [
        ("IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$)", "cannot hold that value"),
        ("IFCPROPERTYENUMERATEDVALUE('A',$,(IFCREAL(1.)),#4)", "does not list"),
    ] {
        let mut model = wall_with(&format!("#2={old}; {others}"));
        fails(model.set_custom_property(wall(&model, 1).key(), "Data", "A", 2.5), refusal);
    }
}

#[test]
fn quantities_and_inherited_properties_take_bare_values_and_own_ones_can_be_removed() -> Result<(), Error> {
    let mut model = Model::from_bytes(text(&house()).replace("IFCLABEL('REI 60')", "IFCIDENTIFIER('REI 60')"))?;
    let (north, size, before) = (wall(&model, 20).key(), model.len(), listed(&model, 20));
    model.set_custom_property(north, "Qto_WallBaseQuantities", "Length", 9000)?;
    model.set_custom_property(north, "Pset_WallCommon", "FireRating", "REI 90")?;
    assert!(
        text(&model).contains("#41=IFCQUANTITYLENGTH('Length',$,$,9000.,$)")
            && text(&model).contains("IFCIDENTIFIER('REI 90')")
    );
    assert!(model.remove_property(north, "Pset_WallCommon", "FireRating")?);
    assert!(!model.remove_property(north, "Pset_WallCommon", "FireRating")?);
    assert_eq!((model.len(), &listed(&model, 20)[..2]), (size, &before[..2]));
    Ok(())
}

#[test]
fn a_latitude_is_in_radians() -> Result<(), Error> {
    let model = model("#1=IFCSITE(@,$,$,$,$,$,$,$,(-22,-30,0),$,$,$,$);");
    let latitude = model.by_id::<IfcSite>(1).unwrap().ref_latitude()?.unwrap();
    assert_eq!(model.in_si(latitude)?, -std::f64::consts::FRAC_PI_8);
    Ok(())
}

#[test]
fn a_reflected_part_inherits_from_the_part_that_declares_it() {
    let model = wall_with(
        "#2=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$); #3=IFCWALL(@,$,$,$,$,$,$,$); #4=IFCRELDEFINESBYOBJECT(@,$,$,(#3),#1);",
    );
    assert_eq!(listed(&model, 3), ["Data.A = 1"]);
    assert!(wall(&model, 3).properties().unwrap()[0].is_inherited());
}
