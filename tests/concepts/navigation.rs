use ifc_generated::ifc_core::*;

use crate::{fails, model, wall};

/// A storey with a wall, which has a part, a nested device, and an opening that a lift fills.
pub const STOREY: &str = "
#1=IFCPROJECT(@,'P',$,$,$,$,$,$); #2=IFCBUILDINGSTOREY(@,$,$,$,$,$,$,$,$); #3=IFCRELAGGREGATES(@,$,$,#1,(#2));
#4=IFCWALL(@,$,$,$,#20,$,$,$); #5=IFCRELCONTAINEDINSPATIALSTRUCTURE(@,$,$,(#4),#2);
#6=IFCWALL(@,$,$,$,$,$,$,$); #7=IFCRELAGGREGATES(@,$,$,#4,(#6));
#8=IFCACTUATOR(@,$,$,$,$,$,$,$); #9=IFCRELNESTS(@,$,$,#4,(#8));
#10=IFCOPENINGELEMENT(@,$,$,$,#21,$,$,$); #11=IFCRELVOIDSELEMENT(@,$,$,#4,#10);
#12=IFCTRANSPORTELEMENT(@,$,$,$,#22,$,$,$); #13=IFCRELFILLSELEMENT(@,$,$,#10,#12);
#20=IFCLOCALPLACEMENT($,#23); #21=IFCLOCALPLACEMENT(#20,#24); #22=IFCLOCALPLACEMENT(#21,#24);
#23=IFCAXIS2PLACEMENT3D(#25,$,#26); #24=IFCAXIS2PLACEMENT2D(#27,$);
#25=IFCCARTESIANPOINT((10.,0.,3.)); #26=IFCDIRECTION((0.,2.,5.)); #27=IFCCARTESIANPOINT((1.,0.));";

#[test]
fn a_container_is_found_through_any_host() {
    let model = model(STOREY);
    for id in [4, 6, 8, 10, 12] {
        assert_eq!(model.by_id::<IfcElement>(id).unwrap().container().unwrap().unwrap().id(), 2);
    }
    let children = |id| model.by_id::<IfcObjectDefinition>(id).unwrap().children().unwrap();
    assert_eq!(
        [1, 2, 4].map(|id| children(id).iter().map(|it| it.id()).collect::<Vec<_>>()),
        [&[2][..], &[4], &[6, 8]]
    );
    assert_eq!((model.project().unwrap().id(), wall(&model, 6).whole().unwrap().unwrap().id()), (1, 4));
    fails(Model::new().project(), "no IfcProject");
}

#[test]
fn placements_are_composed_and_made_square() {
    let model = model(STOREY);
    let rows = [[0.0, -1.0, 0.0, 10.0], [1.0, 0.0, 0.0, 2.0], [0.0, 0.0, 1.0, 3.0], [0.0, 0.0, 0.0, 1.0]];
    assert_eq!(model.by_id::<IfcElement>(12).unwrap().placement().unwrap(), Some(rows));
    assert_eq!(wall(&model, 6).placement().unwrap(), None);
}

#[test]
fn a_placement_may_need_geometry_or_be_faulty() {
    let placement = |relative_to: &str, axis: &str, direction: &str| {
        let model = model(&format!(
            "#1=IFCWALL(@,$,$,$,#2,$,$,$); #2=IFCLOCALPLACEMENT({relative_to},#3); #3=IFCAXIS2PLACEMENT3D(#4,{axis},{direction});
             #4=IFCCARTESIANPOINT((0.,0.,0.)); #5=IFCDIRECTION((1.,0.,0.)); #6=IFCDIRECTION((0.,0.,0.));
             #7=IFCGRIDPLACEMENT($,$); #8=IFCLOCALPLACEMENT(#2,#3);"
        ));
        wall(&model, 1).placement()
    };
    assert_eq!(placement("#7", "$", "$").unwrap(), None);
    assert_eq!(placement("$", "#5", "$").unwrap().unwrap().map(|row| row[0]), [0.0, 1.0, 0.0, 0.0]);
    fails(placement("$", "#5", "#5"), "parallel");
    fails(placement("$", "#6", "$"), "zero");
    fails(placement("#9", "$", "$"), "does not exist");
    fails(placement("#2", "$", "$"), "cycle");
    fails(placement("#8", "$", "$"), "cycle");
}

#[test]
fn a_cycle_of_parts_is_an_error() {
    let model = model(
        "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCWALL(@,$,$,$,$,$,$,$); #3=IFCWALL(@,$,$,$,$,$,$,$);
         #4=IFCRELAGGREGATES(@,$,$,#1,(#2,#3)); #5=IFCRELNESTS(@,$,$,#2,(#1));",
    );
    fails(wall(&model, 1).children(), "cycle");
    fails(wall(&model, 3).container(), "cycle");
}

#[test]
fn the_predefined_type_is_the_types_or_else_its_own() {
    for (own, of_type, expected) in [
        (".SHEAR.", ".PARAPET.", Some("PARAPET")),
        (".SHEAR.", ".NOTDEFINED.", Some("SHEAR")),
        ("$", ".USERDEFINED.", Some("Party")),
        (".USERDEFINED.", ".NOTDEFINED.", Some("Garden")),
        ("$", ".NOTDEFINED.", None),
    ] {
        let model = model(&format!(
            "#1=IFCWALL(@,$,$,'Garden',$,$,$,{own}); #2=IFCWALLTYPE(@,'T',$,$,$,$,$,'Party',{of_type});
             #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);"
        ));
        assert_eq!(wall(&model, 1).predefined_type_name().unwrap().as_deref(), expected);
    }
}

#[test]
fn materials_are_reached_through_every_build_up() {
    for (associated, names, layers, profiles) in
        [(10, "Oak", 0, 0), (12, "Oak Ash", 0, 0), (13, "Ash Oak", 4, 0), (18, "Ash", 0, 1), (22, "Oak", 0, 0)]
    {
        let model = model(&format!(
            "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCWALLTYPE(@,'T',$,$,$,$,$,$,.SHEAR.); #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);
             #4=IFCRELASSOCIATESMATERIAL(@,$,$,(#2),#{associated}); #10=IFCMATERIAL('Oak',$,$); #11=IFCMATERIAL('Ash',$,$);
             #12=IFCMATERIALLIST((#10,#11)); #13=IFCMATERIALLAYERSETUSAGE(#14,.AXIS2.,.POSITIVE.,0.,$);
             #14=IFCMATERIALLAYERSET((#15,#16,#17,#15),$,$); #15=IFCMATERIALLAYER(#11,1.,$,$,$,$,$);
             #16=IFCMATERIALLAYER($,1.,$,$,$,$,$); #17=IFCMATERIALLAYER(#10,1.,$,$,$,$,$);
             #18=IFCMATERIALPROFILESETUSAGE(#19,$,$); #19=IFCMATERIALPROFILESET($,$,(#20),$);
             #20=IFCMATERIALPROFILE($,$,#11,#21,$,$); #21=IFCPROFILEDEF(.AREA.,$);
             #22=IFCMATERIALCONSTITUENTSET($,$,(#23)); #23=IFCMATERIALCONSTITUENT($,$,#10,$,$);"
        ));
        let wall = wall(&model, 1);
        let found: Vec<String> = wall.materials().unwrap().iter().map(|it| it.name().unwrap().into()).collect();
        assert_eq!((&*found.join(" "), wall.material_layers().unwrap().len()), (names, layers));
        assert_eq!([wall.material_profiles().unwrap().len(), wall.cross_sections().unwrap().len()], [profiles; 2]);
    }
}

#[test]
fn a_classification_overrides_the_types_in_the_same_system() {
    let records =
        "#1=IFCWALL(@,$,$,$,$,$,$,$); #2=IFCWALLTYPE(@,'T',$,$,$,$,$,$,.SHEAR.); #3=IFCRELDEFINESBYTYPE(@,$,$,(#1),#2);
         #4=IFCCLASSIFICATION($,$,$,'One',$,$,$); #5=IFCCLASSIFICATION($,$,$,'Two',$,$,$);
         #6=IFCCLASSIFICATIONREFERENCE($,'A',$,#4,$,$); #7=IFCCLASSIFICATIONREFERENCE($,'A1',$,#6,$,$);
         #8=IFCCLASSIFICATIONREFERENCE($,'B',$,#5,$,$); #9=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#1),#7);
         #10=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#2),#6); #11=IFCRELASSOCIATESCLASSIFICATION(@,$,$,(#2),#8);";
    let sound = model(records);
    let found = wall(&sound, 1).classifications().unwrap().into_iter();
    assert_eq!(
        found.map(|it| [it.system, it.code].map(Option::unwrap).join(" ")).collect::<Vec<_>>(),
        ["One A1", "Two B"]
    );
    fails(wall(&model(&records.replace("'A',$,#4", "'A',$,#7")), 1).classifications(), "cycle");
}

#[test]
fn sequences_shapes_and_changes() {
    let model = model(
        "#1=IFCEVENT('0000000000000000000100',#10,$,$,$,$,$,$,$,$,$); #2=IFCEVENT(@,$,$,$,$,$,$,$,$,$); #3=IFCRELSEQUENCE(@,$,$,#1,#2,$,$,$);
         #4=IFCWALLTYPE(@,'T',$,$,$,(#5),$,$,.SHEAR.); #5=IFCREPRESENTATIONMAP($,#6); #6=IFCSHAPEREPRESENTATION($,'Body',$,$);
         #10=IFCOWNERHISTORY(#11,#15,$,.MODIFIED.,20,#12,$,10); #11=IFCPERSONANDORGANIZATION($,#14,$);
         #12=IFCPERSONANDORGANIZATION(#13,#14,$); #13=IFCPERSON('editor',$,$,$,$,$,$,$); #14=IFCORGANIZATION($,'Office',$,$,$);
         #15=IFCAPPLICATION(#14,'1','Drawer','D');",
    );
    let [first, second] = [1, 2].map(|id| model.by_id::<IfcProcess>(id).unwrap());
    assert_eq!((first.successors().unwrap(), second.predecessors().unwrap()), (vec![second], vec![first]));
    assert_eq!(model.by_id::<IfcWallType>(4).unwrap().shapes().unwrap()[0].id(), 6);
    let change = first.last_change().unwrap().unwrap();
    let words = [change.person.as_deref(), change.organization.as_deref(), change.application.as_deref()];
    assert_eq!((words, change.time), (["editor", "Office", "Drawer"].map(Some), Some(20)));
    assert_eq!(second.last_change().unwrap(), None);
    assert_eq!(model.by_guid::<IfcProcess>("0000000000000000000100"), Some(first));
    assert_eq!(model.by_guid::<IfcWall>("0000000000000000000100"), None);
}
