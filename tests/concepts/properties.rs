use ifc_generated::ifc_core::psets::*;
use ifc_generated::ifc_core::*;

use crate::{fails, listed, model, wall, wall_with};

const MILLIMETRES: &str =
    "#80=IFCPROJECT(@,'P',$,$,$,$,$,#81); #81=IFCUNITASSIGNMENT((#82)); #82=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
     #83=IFCSIUNIT(*,.LENGTHUNIT.,.KILO.,.METRE.);";

#[test]
fn every_kind_is_read_as_written_and_in_si() {
    for (records, written, si) in [
        ("#2=IFCPROPERTYSINGLEVALUE('X',$,$,$);", "$", "$"),
        ("#2=IFCPROPERTYSINGLEVALUE('X',$,IFCLOGICAL(.U.),$);", "unknown", "unknown"),
        (
            "#2=IFCPROPERTYENUMERATEDVALUE('X',$,(IFCREAL(2.)),#3); #3=IFCPROPERTYENUMERATION('E',(IFCREAL(2.)),#83);",
            "2",
            "2000",
        ),
        ("#2=IFCPROPERTYLISTVALUE('X',$,(IFCLENGTHMEASURE(2.),IFCLENGTHMEASURE(3.)),$);", "2, 3", "0.002, 0.003"),
        (
            "#2=IFCPROPERTYBOUNDEDVALUE('X',$,IFCLENGTHMEASURE(9.),$,$,IFCLENGTHMEASURE(5.));",
            "..9 at 5",
            "..0.009 at 0.005",
        ),
        (
            "#2=IFCPROPERTYTABLEVALUE('X',$,(IFCLENGTHMEASURE(1.)),(IFCLENGTHMEASURE(2.)),$,$,#83,$);",
            "1 -> 2",
            "0.001 -> 2000",
        ),
        ("#2=IFCPROPERTYREFERENCEVALUE('X',$,$,#3); #3=IFCMATERIAL('Oak',$,$);", "#3", "#3"),
        (
            "#2=IFCCOMPLEXPROPERTY('X',$,'U',(#3)); #3=IFCPROPERTYSINGLEVALUE('Y',$,IFCLENGTHMEASURE(4.),$);",
            "(Y = 4)",
            "(Y = 0.004)",
        ),
        (
            "#2=IFCPHYSICALCOMPLEXQUANTITY('X',$,(#3),'layer',$,$); #3=IFCQUANTITYLENGTH('Y',$,#83,4.,$);",
            "(Y = 4)",
            "(Y = 4000)",
        ),
    ] {
        let model = wall_with(&format!("{records}{MILLIMETRES}"));
        let property = wall(&model, 1).property("Data", "X").unwrap().unwrap();
        assert_eq!([property.value(), property.value_in_si()].map(|it| it.unwrap().to_string()), [written, si]);
    }
}

#[test]
fn a_damaged_property_harms_no_other() {
    for (record, text) in [
        ("#2=IFCCOMPLEXPROPERTY('X',$,'U',(#2,#2));", "cycle"),
        ("#2=IFCPROPERTYTABLEVALUE('X',$,(IFCREAL(1.)),$,$,$,$,$);", "differ in length"),
        ("#2=IFCMATERIAL('X',$,$);", "neither a property nor a quantity"),
    ] {
        fails(wall(&wall_with(record), 1).properties().unwrap()[0].value(), text);
    }
    assert!(wall(&wall_with(""), 1).properties().unwrap().is_empty());
}

#[test]
fn an_occurrence_overrides_its_type_property_by_property() {
    let model = model(
        "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCWALLTYPE(@,'T',$,$,(#4),$,$,$,.SHEAR.); #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);
         #4=IFCPROPERTYSET(@,'S',$,(#5,#6)); #5=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$);
         #6=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(2),$); #7=IFCPROPERTYSINGLEVALUE('B',$,IFCINTEGER(3),$);
         #8=IFCPROPERTYSET(@,'S',$,(#7)); #9=IFCPROPERTYSET(@,'Other',$,(#5));
         #10=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),IFCPROPERTYSETDEFINITIONSET((#8,#9)));",
    );
    assert_eq!(listed(&model, 1), ["Other.A = 1", "S.A = 1", "S.B = 3"]);
    assert_eq!(listed(&model, 2), ["S.A = 1", "S.B = 2"]);
    assert_eq!(["A", "B"].map(|it| wall(&model, 1).property("S", it).unwrap().unwrap().is_inherited()), [true, false]);
}

#[test]
fn materials_and_profiles_have_properties() {
    let model = model(
        "#1=IFCMATERIAL('Oak',$,$); #2=IFCPROFILEDEF(.AREA.,$); #3=IFCPROPERTYSINGLEVALUE('A',$,IFCINTEGER(1),$);
         #4=IFCMATERIALPROPERTIES('Wood',$,(#3),#1); #5=IFCPROFILEPROPERTIES('Section',$,(#3),#2);",
    );
    assert_eq!(model.by_id::<IfcMaterial>(1).unwrap().properties().unwrap()[0].set_name(), "Wood");
    assert_eq!(model.by_id::<IfcProfileDef>(2).unwrap().properties().unwrap()[0].set_name(), "Section");
}

#[test]
fn typed_sets_read_what_has_a_clear_meaning() {
    let model = model(&format!(
        "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCWALLSTANDARDCASE(@,$,$,$,$,$,$,$); {MILLIMETRES}
         #3=IFCRELDEFINESBYPROPERTIES(@,$,$,(#2),IFCPROPERTYSETDEFINITIONSET((#4,#5)));
         #4=IFCPROPERTYSET(@,'Pset_WallCommon',$,(#10,#11,#12,#13)); #5=IFCELEMENTQUANTITY(@,'BaseQuantities',$,$,(#14));
         #10=IFCPROPERTYSINGLEVALUE('Status',$,IFCLABEL('Existing'),$); #11=IFCPROPERTYSINGLEVALUE('Reference',$,IFCTEXT('W1'),$);
         #12=IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCLABEL('yes'),$); #13=IFCPROPERTYSINGLEVALUE('LoadBearing',$,IFCLOGICAL(.U.),$);
         #14=IFCQUANTITYLENGTH('Width',$,$,240.,$);"
    ));
    let missing = wall(&model, 1).pset::<PsetWallCommon>().unwrap();
    assert!(missing.is_empty() && missing.is_external().unwrap().is_none() && missing.status().unwrap().is_empty());

    let common = model.by_id::<IfcWallStandardCase>(2).unwrap().pset::<PsetWallCommon>().unwrap();
    assert_eq!(common.status().unwrap(), [PEnumElementStatus::Existing]);
    assert_eq!((common.reference().unwrap().as_deref(), common.load_bearing().unwrap()), (Some("W1"), None));
    fails(common.is_external(), "#12 IfcPropertySingleValue: expected true or false");
    let width = wall(&model, 2).pset::<QtoWallBaseQuantities>().unwrap().width().unwrap().unwrap();
    assert_eq!((width.si(), width.as_written()), (0.24, 240.0));
}
