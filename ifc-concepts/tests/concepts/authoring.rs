//! The edits and readings that need entities which only the official releases have.

use express_runtime::{OpenOptions, Source, UntypedModel};
use ifc_concepts::support as concepts;

use crate::releases::{faults, new_id, unused};
use crate::{in_repository, load, model};

const IN_MILLIMETRES: &str = "#91=IFCPROJECT(@,'P',$,$,$,$,$,#92); #92=IFCUNITASSIGNMENT((#93));
    #93=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);";

fn values(model: &UntypedModel, id: u64) -> Vec<String> {
    let properties = concepts::properties(model.instance(id).unwrap()).unwrap();
    properties.iter().map(|it| format!("{} = {}", it.name(), it.value_in_si().unwrap())).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn what_only_later_releases_say_is_read() {
    let model = model(
        &load("../shared/corpus/mirror/IFC4X3_ADD2.exp"),
        &format!(
            "{IN_MILLIMETRES} #1=IFCBEAM(@,$,$,$,#2,$,$,$); #2=IFCLINEARPLACEMENT(#3,$,#4); #3=IFCLOCALPLACEMENT($,#4);
             #4=IFCAXIS2PLACEMENT3D(#5,$,$); #5=IFCCARTESIANPOINT((500.,0.,0.));
             #6=IFCRELASSOCIATESMATERIAL(@,$,$,(#1),#7); #7=IFCMATERIALPROFILESETUSAGETAPERING(#8,$,$,#9,$);
             #8=IFCMATERIALPROFILESET($,$,(#10),$); #10=IFCMATERIALPROFILE($,$,#12,$,$,$); #12=IFCMATERIAL('A',$,$);
             #9=IFCMATERIALPROFILESET($,$,(#11),$); #11=IFCMATERIALPROFILE($,$,#13,$,$,$); #13=IFCMATERIAL('B',$,$);
             #20=IFCPROJECTLIBRARY(@,$,$,$,$,$,$,#21); #21=IFCUNITASSIGNMENT((#22)); #22=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);
             #23=IFCRELDECLARES(@,$,$,#20,(#24)); #24=IFCBEAMTYPE(@,$,$,$,(#25),$,$,$,.BEAM.); #25=IFCPROPERTYSET(@,'S',$,(#26));
             #26=IFCPROPERTYSINGLEVALUE('Span',$,IFCLENGTHMEASURE(300.),$); #27=IFCRELDEFINESBYTYPE(@,$,$,(#1),#24);
             #28=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#29); #29=IFCPROPERTYSET(@,'S',$,(#30));
             #30=IFCPROPERTYSINGLEVALUE('Camber',$,IFCLENGTHMEASURE(300.),$);"
        ),
    );
    let beam = model.instance(1).unwrap();
    assert_eq!(concepts::placement(beam).unwrap().unwrap()[0][3], 1.0);
    assert_eq!(Vec::from_iter(concepts::materials(beam).unwrap().iter().map(|it| it.id())), [12, 13]);
    assert_eq!(values(&model, 1), ["Camber = 0.3", "Span = 3"]);

    let mut merged = UntypedModel::new(model.schema());
    concepts::create(&mut merged, "IfcProject", "In metres", new_id).unwrap();
    concepts::merge(&mut merged, &model, new_id).unwrap();
    let copy = merged.instances_of("IfcBeam").unwrap().next().unwrap().id();
    assert_eq!(
        (values(&merged, copy), merged.instances_of("IfcUnitAssignment").unwrap().count()),
        (values(&model, 1), 1)
    );
}

#[test]
#[ignore = "needs the corpus"]
fn an_attribute_of_a_set_is_set_where_it_is() {
    let mut model = model(
        &load("../shared/corpus/mirror/IFC4.exp"),
        "#1=IFCDOORTYPE(@,'T',$,$,(#2),$,$,$,.DOOR.,.NOTDEFINED.,$,$); #2=IFCDOORLININGPROPERTIES(@,'L',$,0.1,0.05,$,$,$,$,$,$,$,$,$,$,$);
         #3=IFCDOOR(@,$,$,$,$,$,$,$,$,$,$,$); #4=IFCRELDEFINESBYTYPE(@,$,$,(#3),#1);",
    );
    let ([kind, door], size) = ([1, 3].map(|id| model.instance(id).unwrap().key()), model.len());
    concepts::set_custom_property(&mut model, kind, ["L", "LiningDepth"], 0.2, new_id).unwrap();
    concepts::set_custom_property(&mut model, kind, ["L", "LiningOffset"], 1, new_id).unwrap();
    assert!(concepts::remove_property(&mut model, kind, ["L", "LiningThickness"], new_id).unwrap());
    let refusals = [(door, "0.3"), (kind, "deep")].map(|(owner, value)| {
        concepts::set_custom_property(&mut model, owner, ["L", "LiningDepth"], value, new_id).unwrap_err().to_string()
    });
    assert!(refusals[0].contains("set it there") && refusals[1].contains("IfcPositiveLengthMeasure"), "{refusals:?}");
    assert_eq!((values(&model, 3), model.len()), (vec!["LiningDepth = 0.2".into(), "LiningOffset = 1".into()], size));
}

#[test]
#[ignore = "needs the corpus"]
fn an_attribute_of_a_simple_type_takes_a_bare_value() {
    let mut model = model(
        &load("../shared/corpus/mirror/IFC2X3.exp"),
        "#1=IFCPUMPTYPE(@,'T',$,$,(#2),$,$,$,.CIRCULATOR.); #2=IFCELECTRICALBASEPROPERTIES(@,'E',$,$,$,$,230.,50.,$,$,$,$,1);",
    );
    let kind = model.instance(1).unwrap().key();
    concepts::set_custom_property(&mut model, kind, ["E", "InputPhase"], 3.0, new_id).unwrap();
    assert!(concepts::set_custom_property(&mut model, kind, ["E", "InputPhase"], 1.5, new_id).is_err());
    assert!(format!("{:#}", model.instance(2).unwrap()).ends_with(",3);"));
}

#[test]
#[ignore = "needs the corpus"]
fn a_merge_keeps_whole_numbers_whole_and_copies_an_unknown_record_that_has_no_number() {
    let schema = load("../shared/corpus/mirror/IFC4X3_ADD2.exp");
    let merged = |records: &str| {
        let mut merged = UntypedModel::new(&schema);
        concepts::create(&mut merged, "IfcProject", "In metres", new_id).unwrap();
        concepts::merge(&mut merged, &model(&schema, &format!("{IN_MILLIMETRES}{records}")), new_id)
            .map(|()| String::from_utf8(merged.to_bytes()).unwrap())
    };
    let text = merged(
        "#1=IFCPROPERTYSINGLEVALUE('Rate',$,IFCINTEGERCOUNTRATEMEASURE(2),$);
         #2=IFCPRESENTATIONSTYLEASSIGNMENT((IFCNULLSTYLE(.NULL.)));",
    );
    let text = text.unwrap();
    assert!(text.contains("RATEMEASURE(2)") && text.contains("ASSIGNMENT((IFCNULLSTYLE(.NULL.)))"), "{text}");
    let refusal = merged("#1=IFCLINESEGMENT2D($,0.,(IFCLENGTHMEASURE(5.)));").unwrap_err().to_string();
    assert!(refusal.contains("cannot be converted"), "{refusal}");
}

#[test]
#[ignore = "needs the corpus"]
fn parameters_of_curves_are_converted_as_what_they_are() {
    let source = model(
        &load("../shared/corpus/mirror/IFC4.exp"),
        "#91=IFCPROJECT(@,'P',$,$,$,$,$,#92); #92=IFCUNITASSIGNMENT((#93,#94)); #93=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
         #94=IFCSIUNIT(*,.PLANEANGLEUNIT.,.MILLI.,.RADIAN.);
         #1=IFCCIRCLE($,500.); #2=IFCTRIMMEDCURVE(#1,(IFCPARAMETERVALUE(500.)),(IFCPARAMETERVALUE(1500.)),.T.,.PARAMETER.);
         #3=IFCLINE($,#4); #4=IFCVECTOR($,2.); #5=IFCTRIMMEDCURVE(#3,(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(40.)),.T.,.PARAMETER.);
         #6=IFCCOMPOSITECURVE((#7,#8),.F.); #7=IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,#5); #8=IFCCOMPOSITECURVESEGMENT(.DISCONTINUOUS.,.T.,#2);
         #9=IFCSWEPTDISKSOLID(#6,8.,$,0.,540.); #10=IFCPLANE($); #11=IFCRECTANGULARTRIMMEDSURFACE(#10,0.,0.,2000.,3000.,.T.,.T.);
         #12=IFCPROPERTYSINGLEVALUE('Own',$,IFCLENGTHMEASURE(7.),#93);",
    );
    let mut model = UntypedModel::new(source.schema());
    concepts::create(&mut model, "IfcProject", "In metres", new_id).unwrap();
    concepts::merge(&mut model, &source, new_id).unwrap();
    let text = String::from_utf8(model.to_bytes()).unwrap();
    for part in [
        "IFCCIRCLE($,0.5)",
        "(IFCPARAMETERVALUE(0.5)),(IFCPARAMETERVALUE(1.5))",
        "IFCVECTOR($,0.002)",
        "(IFCPARAMETERVALUE(40.))",
        ",0.008,$,0.,40.5)",
        ",0.,0.,2.,3.,",
        "IFCLENGTHMEASURE(7.)",
    ] {
        assert!(text.contains(part), "{part} in {text}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn merging_brings_no_new_kind_of_fault_and_nothing_twice() {
    let schema = load("../shared/corpus/mirror/IFC4.exp");
    let [mut model, other] = ["IfcOpenHouse_IFC4", "AC20-FZK-Haus"].map(|name| {
        let source = Source::open(in_repository(&format!("../shared/corpus/models/buildings/{name}.ifc"))).unwrap();
        UntypedModel::read(&schema, source, &OpenOptions::new()).unwrap()
    });
    let (known, unused_before) = (&faults(&model) | &faults(&other), unused(&model) + unused(&other));
    concepts::merge(&mut model, &other, new_id).unwrap();
    assert!(faults(&model).is_subset(&known) && unused(&model) <= unused_before, "{:?}", &faults(&model) - &known);
    let rooted = |model: &UntypedModel| model.instances_of("IfcRoot").unwrap().count();
    let before = rooted(&model);
    concepts::merge(&mut model, &other.clone(), new_id).unwrap();
    assert_eq!(rooted(&model), before);
}
