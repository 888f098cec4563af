//! `validate --ids`, `check` of an IDS, and the units of a view, with the embedded subset.

use crate::psets::sandbox as with_house;
use crate::support::Sandbox;

const HANDOVER: &str = include_str!("../../../ifc-generated/examples/handover.ids");

fn sandbox() -> Sandbox {
    let strict = HANDOVER.replace("REI 60", "REI 120").replace("Walls resist", "&lt;/script>Walls withstand");
    with_house().with("handover.ids", HANDOVER).with("strict.ids", strict)
}

#[test]
fn each_specification_has_a_line_and_each_failure_a_finding() {
    let sandbox = sandbox();
    let text = sandbox.run("validate house.ifc --schema core --ids handover.ids").ok();
    assert!(text.contains("met  Walls resist fire: applied to 2 instances, 2 passed"), "{text}");
    assert!(text.contains("met  Spaces are named: applied to nothing"), "{text}");

    let both = "validate house.ifc --schema core --ids handover.ids --ids strict.ids";
    let json = sandbox.run(&format!("{both} --format json"));
    assert!(json.status == Some(1) && json.stdout.contains("Take the rating from the fire report"), "{json:?}");
    assert_eq!(json.findings(), ["#20", "#21"].map(|it| format!("{it} ids </script>Walls withstand fire")));
    let page = sandbox.run(&format!("{both} --format html")).stdout;
    assert!(page.contains(r#"["\u003c/script>Walls withstand fire","not met","applied to 2 instances, 0 passed"]"#));
}

#[test]
fn a_specification_is_waived_by_its_name() {
    let sandbox =
        sandbox().with("short.ids", HANDOVER.replace("REI 60", "REI 120").replace("Walls resist fire", "Fire"));
    assert!(sandbox.run("validate house.ifc --schema core --ids short.ids --allow fire").ok().contains("2 waived"));
    assert!(!sandbox.run("validate house.ifc --schema core --ids short.ids --skip Fire").ok().contains("Fire"));
}

#[test]
fn an_ids_that_cannot_be_used_stops_the_check() {
    let sandbox = sandbox().with("cut.ids", &HANDOVER[..400]).with("odd.ids", HANDOVER.replace("IFCSPACE", "IFCSPAEC"));
    sandbox.run("validate house.ifc --schema core --ids cut.ids").expect(2, "cut.ids:");
    sandbox.run("validate house.ifc --schema core --ids none.ids").expect(2, "none.ids");
    sandbox
        .run("validate house.ifc --schema core --ids odd.ids")
        .expect(0, "odd.ids:24:23: IFC4 has no entity `IFCSPAEC`");
    sandbox.run("check cut.ids").expect(1, "error[ids]: cut.ids:");
    assert!(sandbox.run("check cut.ids --format json").stdout.contains(r#""code": "ids""#));
    sandbox.run("check odd.ids --syntax-only").expect(0, "0 errors, 0 warnings");
}

#[test]
#[ignore = "needs the corpus"]
fn check_compares_an_ids_with_its_release() {
    let sandbox = sandbox().with("odd.ids", HANDOVER.replace("IFCSPACE", "IFCSPAEC").replace("IFCLABEL", "IFCTEXT"));
    let run = |name| {
        let mut command = sandbox.command(&format!("check {name}"));
        crate::support::Run::of(command.env("EXPRESS_SCHEMA_DIR", crate::support::shared("corpus/mirror")))
    };
    run("handover.ids").expect(0, "0 errors, 0 warnings");
    run("odd.ids").expect(1, "1 error, 1 warning");
}

#[test]
fn a_views_numbers_are_in_its_own_units() {
    let foot = "<IfcConversionBasedUnit UnitType='lengthunit'><ConversionFactor><ValueComponent><L>0.3048</L></ValueComponent>\
                <UnitComponent><IfcSIUnit Name='metre'/></UnitComponent></ConversionFactor></IfcConversionBasedUnit>";
    for (unit, rule) in [
        ("<IfcSIUnit UnitType='lengthunit' Name='metre'/>", "L=2.8"),
        ("<IfcSIUnit UnitType='lengthunit' Prefix='centi' Name='metre'/>", "L=280"),
        ("<IfcSIUnit UnitType='areaunit' Name='square_metre'/>", "L=2800"),
        (foot, "L&gt;9.18 AND L&lt;9.19"),
    ] {
        let view = |rule| {
            format!(
                "<mvdXML><DefaultSettings><Units>{unit}</Units></DefaultSettings><Templates><ConceptTemplate uuid='t'><Rules>\
                 <AttributeRule RuleID='L' AttributeName='Elevation'/></Rules></ConceptTemplate></Templates><Views><ModelView>\
                 <ConceptRoot applicableRootEntity='IfcBuildingStorey'><Concept><Template ref='t'/>\
                 <Requirement requirement='mandatory'/><TemplateRule Parameters='{rule}'/></Concept></ConceptRoot>\
                 </ModelView></Views></mvdXML>"
            )
        };
        let sandbox = with_house().with("met.mvdxml", view(rule)).with("unmet.mvdxml", view("L=28"));
        sandbox.run("validate house.ifc --schema core --view met.mvdxml").ok();
        sandbox.run("validate house.ifc --schema core --view unmet.mvdxml").expect(1, "");
    }
}
