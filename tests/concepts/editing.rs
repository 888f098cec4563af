use ifc_generated::ifc_concepts::Si;
use ifc_generated::ifc_core::psets::*;
use ifc_generated::ifc_core::*;

use crate::{assert_valid, fails, listed, model, wall, wall_with};

fn text(model: &Model) -> String {
    String::from_utf8(model.to_bytes()).unwrap()
}

#[test]
fn no_other_owner_changes_however_the_set_is_shared() {
    let own = "#20=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#10);";
    let of_type = "#3=IFCWALLTYPE(@,'T',$,$,(#10),$,$,$,.SHEAR.); #21=IFCRELDEFINESBYTYPE(@,$,$,(#1,#2),#3);";
    for sharing in [
        "#20=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1,#2),#10);",
        "#20=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1,#2),IFCPROPERTYSETDEFINITIONSET((#10,#13)));",
        &format!("{own} #21=IFCRELDEFINESBYPROPERTIES(@,$,$,(#2),#10);"),
        &format!("{own} #21=IFCRELDEFINESBYPROPERTIES(@,$,$,(#2),#13);"),
        &format!("{own} {of_type}"),
        of_type,
    ] {
        let mut model = model(&format!(
            "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCWALL(@,$,$,$,$,$,$,$); #10=IFCPROPERTYSET(@,'Pset_WallCommon',$,(#11,#12));
             #11=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('old'),$); #12=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.T.),$);
             #13=IFCPROPERTYSET(@,'Other',$,(#11)); {sharing}"
        ));
        let (first, second) = (listed(&model, 1), listed(&model, 2));
        model.set_property(wall(&model, 1).key(), PsetWallCommon::FIRE_RATING, "new").unwrap();
        let expected: Vec<_> =
            first.iter().map(|it| it.replace("Common.FireRating = old", "Common.FireRating = new")).collect();
        assert_ne!(first, expected);
        assert_eq!((listed(&model, 1), listed(&model, 2)), (expected, second), "{sharing}");
        assert_valid(&model);
    }
}

#[test]
fn values_are_written_as_declared_and_leave_nothing_behind() {
    let mut model = Model::open("ifc-generated/examples/house.ifc").unwrap();
    let (south, kind) = (wall(&model, 21).key(), model.by_id::<IfcWallType>(30).unwrap().key());
    model.set_property(south, PsetWallCommon::REFERENCE, "W1").unwrap();
    model.set_property(south, PsetWallCommon::STATUS, PEnumElementStatus::New).unwrap();
    model.set_property(south, QtoWallBaseQuantities::WIDTH, 115.0).unwrap();
    model.set_property(kind, PsetWallCommon::THERMAL_TRANSMITTANCE, 0.25).unwrap();
    let size = model.len();
    model.set_property(south, QtoWallBaseQuantities::WIDTH, Si(0.24)).unwrap();
    assert_eq!(model.len(), size);
    for record in [
        "IFCPROPERTYSINGLEVALUE('Reference',$,IFCIDENTIFIER('W1'),$)",
        "IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW')),$)",
        "IFCQUANTITYLENGTH('Width',$,$,240.,$)",
        "IFCTHERMALTRANSMITTANCEMEASURE(0.25)",
    ] {
        assert!(text(&model).contains(record), "{record}");
    }
    assert!(listed(&model, 20).contains(&"Pset_WallCommon.ThermalTransmittance = 0.25".to_owned()));
    assert_eq!(model.validate().findings().len(), 1, "only the event's");
}

#[test]
fn custom_properties_go_by_name() {
    let mut model = wall_with(
        "#2=IFCPROPERTYSINGLEVALUE('A','Kept',IFCREAL(1.),$); #3=IFCMATERIAL('Oak',$,$); #4=IFCPERSON('p',$,$,$,$,$,$,$);",
    );
    let (key, oak) = (wall(&model, 1).key(), model.by_id::<IfcMaterial>(3).unwrap().key());
    model.set_custom_property(key, "Data", "A", IfcLengthMeasure(2.5)).unwrap();
    model.set_custom_property(key, "Data", "B", [1, 2]).unwrap();
    model.set_custom_property(key, "More", "C", oak).unwrap();
    model.set_custom_property(key, "Qto_Mine", "D", IfcAreaMeasure(4.0)).unwrap();
    model.set_custom_property(oak, "Wood", "E", true).unwrap();
    assert_eq!(listed(&model, 1), ["Data.A = 2.5", "Data.B = 1, 2", "More.C = #3", "Qto_Mine.D = 4"]);
    assert!(
        text(&model).contains("('A','Kept',IFCLENGTHMEASURE(2.5),$)") && text(&model).contains("IFCQUANTITYAREA('D'")
    );
    assert_eq!(model.get(oak).unwrap().property("Wood", "E").unwrap().unwrap().value().unwrap().as_bool(), Some(true));
    assert_valid(&model);

    let (before, person) = (text(&model), model.by_id::<IfcPerson>(4).unwrap().key());
    fails(model.set_custom_property(key, "Qto_Mine", "F", "text"), "it holds quantities");
    fails(model.set_custom_property(key, "Data", "F", f64::NAN), "NaN");
    fails(model.set_custom_property(key, "Data", "F", IfcWallTypeEnum::Shear), "no IfcValue");
    fails(model.set_custom_property(person, "Data", "F", 1), "cannot have property sets");
    assert_eq!(text(&model), before);
}

#[test]
fn what_a_replaced_property_referred_to_stays() {
    for (old, others) in [
        ("IFCPROPERTYREFERENCEVALUE('A',$,$,#3)", "#3=IFCMATERIAL('Oak',$,$);"),
        ("IFCPROPERTYREFERENCEVALUE('A',$,$,#3)", "#3=IFCPERSON('p',$,$,$,$,$,$,$);"),
        ("IFCPROPERTYENUMERATEDVALUE('A',$,(IFCLABEL('x')),#3)", "#3=IFCPROPERTYENUMERATION('E',(IFCLABEL('x')),$);"),
    ] {
        let mut model = wall_with(&format!("#2={old}; {others}"));
        model.set_custom_property(wall(&model, 1).key(), "Data", "A", 1).unwrap();
        assert_eq!([2, 3].map(|id| model.instance(id).is_some()), [false, true], "{others}");
    }
}
