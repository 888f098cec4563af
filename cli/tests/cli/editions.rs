//! Files whose header names an earlier edition, another schema, or none.

use std::fs;

use crate::support::{Run, Sandbox, shared};

/// As much of ADD2 as the earlier editions differ in.
const ADD2: &str =
    "TYPE IfcLengthMeasure = REAL; END_TYPE; TYPE IfcNonNegativeLengthMeasure = IfcLengthMeasure; END_TYPE;
    TYPE IfcCurveMeasureSelect = SELECT (IfcLengthMeasure); END_TYPE;
    TYPE IfcRailwayPartTypeEnum = ENUMERATION OF (TRACK, USERDEFINED); END_TYPE;
    ENTITY IfcSegment; Start : IfcCurveMeasureSelect; END_ENTITY;
    ENTITY IfcSpiral; Position : IfcSegment; END_ENTITY;
    ENTITY IfcRailwayPart; Kind : IfcRailwayPartTypeEnum; WHERE Known : Kind <> USERDEFINED; END_ENTITY;
    ENTITY IfcMapConversion; a, b, c, d, e, f, g : OPTIONAL REAL; Scale : REAL;
    WHERE TargetCRSOnlyProjected : Scale > 0; END_ENTITY;";

#[test]
fn what_differs_between_editions_is_no_error_in_a_file_that_may_be_of_that_edition() {
    let records = "#1=IFCSEGMENT(IFCNONNEGATIVELENGTHMEASURE(0.));\n#2=IFCSPIRAL($);\n#3=IFCRAILWAYPART(.TRACKSTRUCTURE.);
        #4=IFCMAPCONVERSION($,$,$,$,$,$,$,1.,2.,3.);\n#5=IFCMAPCONVERSION($,$,$,$,$,$,$,0.);\n#6=IFCRAILWAYPART(.RAIL.);";
    for (header, expected) in
        [("IFC4X3", "#6"), ("IFC4X3_TC1", "#5 #6"), ("Ifc4x3_Add1", "#4 #6"), ("IFC4X3_ADD2", "#1 #2 #3 #4 #5 #6")]
    {
        let sandbox = Sandbox::new().with_schema("IFC4X3_ADD2", ADD2).with_model("a", header, records);
        let findings = sandbox.run("validate a.stp --schema IFC4X3_ADD2.exp --format json").findings();
        let mut faulty: Vec<_> = findings.iter().filter_map(|it| Some(it.split_once(' ')?.0)).collect();
        faulty.dedup();
        assert_eq!(faulty.join(" "), expected, "{header}");
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_file_with_all_that_the_earlier_editions_allow_passes_with_them_and_with_add2_alone() {
    let common = "#1=IFCCARTESIANPOINT((0.,0.));#2=IFCAXIS2PLACEMENT2D(#1,$);#3=IFCCLOTHOID($,2.);
        #4=IFCCURVESEGMENT(.DISCONTINUOUS.,#2,IFCNONNEGATIVELENGTHMEASURE(0.),IFCNONNEGATIVELENGTHMEASURE(8.),#3);
        #5=IFCCOMPOSITECURVE((#4),.F.);#6=IFCRAILWAYPART('0000000000000000000001',$,$,$,$,$,$,$,$,.VERTICAL.,.SUPERSTRUCTURE.);
        #7=IFCANNOTATION('0000000000000000000002',$,$,$,$,$,$,.WIDTHEVENT.);#8=IFCPROJECTEDCRS('a',$,$,$,$,$,$);";
    let tc1 = "#9=IFCMAPCONVERSION(#8,#8,0.,0.,0.,$,$,1.,2.,3.);";
    let add1 = "#9=IFCGEOGRAPHICCRS('b',$,$,$,$);#10=IFCMAPCONVERSION(#8,#9,0.,0.,0.,$,$,1.);";
    for (edition, own) in [("TC1", tc1), ("ADD1", add1)] {
        for (header, folder) in [
            (&*format!("IFC4X3_{edition}"), "editions"),
            (&format!("IFC4X3_{edition}"), "mirror"),
            ("IFC4X3", "mirror"),
        ] {
            let sandbox = Sandbox::new().with_model("a", header, &format!("{common}{own}"));
            let mut command = sandbox.command("validate a.stp --format json --skip IfcSpatialStructureElement.WR41");
            let run = Run::of(command.env("IFC_SCHEMA_DIR", shared("corpus").join(folder)));
            assert_eq!(run.findings(), ["header"][..usize::from(folder == "mirror")], "{header} {folder}");
        }
    }
}

fn with_two_releases() -> Sandbox {
    let release = |name, more| format!("SCHEMA {name}; ENTITY IfcWall; Name : STRING; {more} END_ENTITY; END_SCHEMA;");
    Sandbox::new()
        .with("cache/IFC4.exp", release("IFC4", "Next : OPTIONAL IfcWall;"))
        .with("cache/IFC2X3.exp", release("IFC2X3", ""))
        .with("cache/IFC4X3_ADD2.exp", release("IFC4X3_ADD2", "Tag, Kind : OPTIONAL STRING;"))
}

#[test]
fn a_file_that_names_no_schema_is_read_with_the_one_that_suits_it() {
    for (record, guess) in [("'a'", "(ifc2x3) was"), ("'a',$", "(ifc4) was"), ("'a',$,$", "(ifc4x3) was")] {
        let run = with_two_releases()
            .with_model("a", "", &format!("#1=IFCWALL({record});"))
            .run("validate a.stp --format json");
        run.expect(0, guess);
        assert_eq!(run.findings(), ["header"]);
    }
    with_two_releases().with_model("a", "", "#1=IFCROD();").run("validate a.stp").expect(2, "give one with --schema");
}

#[test]
fn xml_is_read_back_with_the_schema_that_it_was_written_with() {
    let sandbox = with_two_releases().with_model("a", "IFC4", "#1=IFCWALL('a','b',$);");
    sandbox.run("convert a.stp b.ifcxml --schema cache/IFC4X3_ADD2.exp").ok();
    sandbox.run("convert b.ifcxml c.ifc").ok();
    let text = fs::read_to_string(sandbox.path("c.ifc")).unwrap();
    assert!(text.contains("FILE_SCHEMA(('IFC4X3_ADD2'))") && text.contains("IFCWALL('a','b',$)"), "{text}");
}

#[test]
fn the_location_of_an_xsd_tells_the_schema_and_is_not_its_name() {
    for location in ["IFC4_ADD2.xsd", "ifc4.XSD", "ifcXML4.xsd", r"..\xsd\IFC4.xsd"] {
        let xml = format!(
            r#"<ifcXML xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="{location}">
            <IfcWall id="a&amp;ü" Name="a"/><IfcWall id="b" Name="b"><Next ref="a&#38;&#252;"/></IfcWall></ifcXML>"#
        );
        let sandbox = with_two_releases().with("a.ifcxml", xml);
        sandbox.run("convert a.ifcxml b.ifc").ok();
        let text = fs::read_to_string(sandbox.path("b.ifc")).unwrap();
        assert!(text.contains("FILE_SCHEMA(('IFC4'))") && text.contains("#2=IFCWALL('b',#1)"), "{text}");
    }
}

#[test]
fn the_user_chooses_among_the_namespaces_of_a_schema() {
    let sandbox = with_two_releases().with_model("a", "IFC4", "#1=IFCWALL('a',$);");
    let add2 = "http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2";
    sandbox.run(&format!("convert a.stp b.ifcxml --xml-namespace {add2}")).ok();
    assert!(fs::read_to_string(sandbox.path("b.ifcxml")).unwrap().contains(&format!("<ifcXML xmlns=\"{add2}\"")));
    assert_eq!(sandbox.run("validate b.ifcxml --format json").ok(), "");
    for wrong in ["http://example.org/IFC2x3/FINAL", "http://example.org/IFC4/Add2\"><", "IFC4"] {
        sandbox.run(&format!("convert a.stp c.ifcxml --xml-namespace {wrong}")).expect(2, "is no namespace of IFC4");
    }
}

#[test]
fn an_empty_list_in_the_header_comes_back_from_xml() {
    let sandbox = with_two_releases().with_model("a", "IFC4", "#1=IFCWALL('a',$);");
    let text = fs::read_to_string(sandbox.path("a.stp")).unwrap().replace("(''),(''),", "(),(''),");
    let sandbox = sandbox.with("a.stp", text);
    sandbox.run("convert a.stp b.ifcxml").ok();
    sandbox.run("convert b.ifcxml c.ifc").ok();
    assert!(fs::read_to_string(sandbox.path("c.ifc")).unwrap().contains("FILE_NAME('','',(),(''),'','','');"));
}
