use std::process::Command;

use crate::support::{Run, Sandbox, shared};

/// The official schemas are at hand.
fn with_schemas(mut command: Command) -> Run {
    Run::of(command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")))
}

/// The findings of the agreements whose rule has `identifier` in it.
fn found(schema: &str, records: &str, identifier: &str, options: &str) -> Vec<String> {
    let sandbox = Sandbox::new().with_model("m", schema, records);
    let mut found =
        with_schemas(sandbox.command(&format!("validate m.stp --agreements --format json {options}"))).findings();
    found.retain(|it| it.contains(identifier));
    found
}

#[test]
fn they_are_for_a_whole_release_of_ifc() {
    let sandbox = Sandbox::new().with_model("m", "IFC4", "").with_schema("ifc4", "ENTITY a; END_ENTITY;");
    sandbox.run("validate m.stp --schema workshop.exp --agreements").expect(2, "--agreements is for IFC");
    sandbox.run("validate m.stp --schema ifc4.exp --agreements").expect(2, "a whole release");
}

#[test]
#[ignore = "needs the corpus"]
fn the_report_says_what_was_not_checked() {
    let sandbox = Sandbox::new().with_model("new", "IFC4", "").with_model("withdrawn", "IFC4X1", "");
    let report = with_schemas(sandbox.command("validate new.stp --agreements")).ok();
    for words in ["ALS016", "ALS017", "LIP002", "SWE001", "GRF004", "GRF007", "not the verdict"] {
        assert!(report.contains(words), "{report}");
    }
    let report = with_schemas(sandbox.command("validate withdrawn.stp --agreements")).stdout;
    assert!(report.contains("Header.IFC101") && report.contains("IFC4X3_ADD2 alone"), "{report}");
}

#[test]
#[ignore = "needs the corpus"]
fn an_official_identifier_waives_or_skips_all_its_rules() {
    let wall = "#1=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,$);#2=IFCCARTESIANPOINT((0.,0.));";
    assert_eq!(found("IFC4", wall, "SPS007", ""), ["#1 where IfcElement.SPS007_contained"]);
    assert_eq!(found("IFC4", wall, "IFC106", ""), ["#2 where Resources.IFC106"]);
    let rest = found("IFC4", wall, "where", "--allow sps007 --skip IFC106");
    assert_eq!(rest, ["#1 where IfcElement.SPS005"]);
}

#[test]
#[ignore = "needs the corpus"]
fn points_coincide_within_the_precision_of_their_own_context() {
    // A long polyline whose last point is 0.0001 from its tenth, in a fine context and in a coarse one.
    let mut records: String = (1..=40).map(|at| format!("#{at}=IFCCARTESIANPOINT((0.,{at}.));")).collect();
    records += "#41=IFCCARTESIANPOINT((-0.0001,10.));#42=IFCAXIS2PLACEMENT2D(#1,$);";
    let points = (1..=41).map(|at| format!("#{at}")).collect::<Vec<_>>().join(",");
    for (first, precision) in [(50, "1.E-6"), (60, "1.E-3")] {
        let (line, shape) = (first + 1, first + 2);
        records += &format!(
            "#{first}=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',2,{precision},#42,$);#{line}=IFCPOLYLINE(({points}));
            #{shape}=IFCSHAPEREPRESENTATION(#{first},'Axis','Curve2D',(#{line}));"
        );
    }
    assert_eq!(found("IFC4", &records, "GEM111", ""), ["#61 where IfcPolyline.GEM111"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_mesh_is_closed_by_its_coordinates_and_an_index_out_of_range_is_left_to_the_schema() {
    let mesh = |faces: &str| {
        let records = format!(
            "#1=IFCCARTESIANPOINTLIST3D(((0.,0.,0.),(1.,0.,0.),(0.,1.,0.),(0.,0.,1.),(-0.,0.,0.)));
            #2=IFCTRIANGULATEDFACESET(#1,$,.T.,((1,3,2),(5,2,4),(2,3,4){faces}),$);"
        );
        found("IFC4", &records, "GEM001", "").len()
    };
    assert_eq!([",(1,4,3)", "", ",(1,3,4)", ",(0,4,9)"].map(mesh), [0, 1, 1, 0]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_cycle_of_groups_is_reported_on_its_members_alone() {
    let group = |at| format!("#{at}=IFCGROUP('{at:022}',$,$,$,$);");
    let member = |(at, of)| format!("#1{at}=IFCRELASSIGNSTOGROUP('1{at:021}',$,$,$,(#{at}),$,#{of});");
    let records = (1..=3).map(group).collect::<String>() + &[(1, 2), (2, 1), (3, 1)].map(member).concat();
    assert_eq!(found("IFC4", &records, "GRP001", ""), ["#1 where IfcGroup.GRP001", "#2 where IfcGroup.GRP001"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_kind_of_facility_may_hold_what_any_facility_may() {
    let is_allowed = |whole: &str, part: &str| {
        let record = |at: u32, entity: &str| {
            let rest = match entity {
                "ROADPART" | "FACILITYPARTCOMMON" => ",.NOTDEFINED.,$",
                "BUILDING" => ",$,$,$",
                _ => ",$",
            };
            format!("#{at}=IFC{entity}('{at:022}',$,$,$,$,$,$,$,${rest});")
        };
        let relation = format!("#3=IFCRELAGGREGATES('{:022}',$,$,$,#1,(#2));", 3);
        let found = found("IFC4X3_ADD2", &(record(1, whole) + &record(2, part) + &relation), "SPS002", "");
        ["#1 where IfcFacility.SPS002_parts", "#2 "].map(|start| !found.iter().any(|it| it.starts_with(start)))
    };
    for (whole, part) in
        [("ROAD", "FACILITYPARTCOMMON"), ("ROAD", "BRIDGE"), ("ROAD", "ROADPART"), ("BRIDGE", "BUILDING")]
    {
        assert_eq!(is_allowed(whole, part), [true; 2], "{part} in {whole}");
    }
    for (whole, part) in [("BRIDGE", "ROADPART"), ("ROAD", "BUILDINGSTOREY")] {
        assert_eq!(is_allowed(whole, part), [false; 2], "{part} in {whole}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_relationship_between_resources_is_used_with_either_end_and_makes_no_other_used() {
    let orphans = |members: &str| {
        let records = format!(
            "#1=IFCPROPERTYSINGLEVALUE('a',$,$,$);#2=IFCPROPERTYSINGLEVALUE('b',$,$,$);#3=IFCPROPERTYSINGLEVALUE('c',$,$,$);
            #4=IFCPROPERTYDEPENDENCYRELATIONSHIP($,$,#1,#2,$);#5=IFCPROPERTYSET('{:022}',$,'S',$,({members}));",
            5
        );
        found("IFC4", &records, "IFC106", "").iter().map(|it| &it[..2]).collect::<String>()
    };
    assert_eq!(["#1,#2,#3", "#2,#3", "#3"].map(orphans), ["", "#1", "#1#2#4"]);
}

const CONTEXT: &str = "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCAXIS2PLACEMENT3D(#1,$,$);
    #3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#2,$);";

#[test]
#[ignore = "needs the corpus"]
fn a_maps_scale_fits_some_unit_that_the_map_may_have() {
    let is_reported = |(code, scale): (u32, &str)| {
        let records = format!(
            "{CONTEXT}#4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#5=IFCUNITASSIGNMENT((#4));
            #6=IFCPROJECT('{:022}',$,'P',$,$,$,$,(#3),#5);#7=IFCPROJECTEDCRS('EPSG:{code}',$,$,$,$,$,$);
            #8=IFCMAPCONVERSION(#3,#7,1.,2.,3.,$,$,{scale});",
            6
        );
        !found("IFC4", &records, "GRF005", "").is_empty()
    };
    assert_eq!([(25832, "0.001"), (2277, "0.00328083333"), (27700, "0.001")].map(is_reported), [false; 3]);
    assert_eq!([(25832, "1000."), (2277, "0.001"), (27700, "0.01"), (27700, "$")].map(is_reported), [true; 4]);
}

#[test]
#[ignore = "needs the corpus"]
fn two_maps_differ_in_what_only_one_of_them_says() {
    let differences = |datum: &str| {
        let records = format!(
            "{CONTEXT}#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Plan',3,1.E-5,#2,$);
            #5=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,$);#6=IFCPROJECTEDCRS('EPSG:25832',$,$,{datum},$,$,$);
            #7=IFCMAPCONVERSION(#3,#5,1.,2.,3.,$,$,$);#8=IFCMAPCONVERSION(#4,#6,1.,2.,3.,$,$,$);"
        );
        found("IFC4X3_ADD2", &records, "GRF001", "").len()
    };
    assert_eq!(["$", "'DHHN92'"].map(differences), [0, 1]);
}

#[test]
#[ignore = "needs the corpus"]
fn each_curve_of_an_alignment_follows_its_layout() {
    let broken = |footprint: &str| {
        let id = |at: u32| format!("'{at:022}',$,$,$");
        let records = format!(
            "{CONTEXT}#4=IFCDIRECTION((1.,0.,0.));#5=IFCVECTOR(#4,1.);#6=IFCLINE(#1,#5);#7=IFCCIRCLE(#2,1.);
            #8=IFCCURVESEGMENT(.DISCONTINUOUS.,#2,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.),#6);
            #9=IFCCURVESEGMENT(.DISCONTINUOUS.,#2,IFCLENGTHMEASURE(0.),IFCLENGTHMEASURE(0.),#7);
            #10=IFCCOMPOSITECURVE((#8),.F.);#11=IFCCOMPOSITECURVE(({footprint}),.F.);
            #12=IFCSHAPEREPRESENTATION(#3,'Axis','Curve2D',(#10));#13=IFCSHAPEREPRESENTATION(#3,'FootPrint','Curve2D',(#11));
            #14=IFCPRODUCTDEFINITIONSHAPE($,$,(#12,#13));#15=IFCALIGNMENT({},$,$,#14,$);#16=IFCALIGNMENTHORIZONTAL({},$,$,$);
            #17=IFCALIGNMENTHORIZONTALSEGMENT($,$,#1,0.,0.,0.,0.,$,.LINE.);#18=IFCALIGNMENTSEGMENT({},$,$,$,#17);
            #19=IFCRELNESTS({},#15,(#16));#20=IFCRELNESTS({},#16,(#18));",
            id(15),
            id(16),
            id(18),
            id(19),
            id(20)
        );
        found("IFC4X3_ADD2", &records, "ALB02", "").concat().replace("#16 where IfcAlignmentHorizontal.", "")
    };
    assert_eq!(["#8", "#8,#9", "#9"].map(broken), ["", "ALB022", "ALB023"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_withdrawn_release_gets_the_rules_that_fit_it() {
    let wall = "#1=IFCWALL('0000000000000000000001',$,$,$,$,$,$,$,.STANDARD.);";
    for (schema, deprecated) in [("IFC4X2", false), ("IFC4X3_ADD1", true), ("IFC4X3_TC1", true)] {
        let sandbox = Sandbox::new().with_model("m", schema, wall);
        let mut command = sandbox.command("validate m.stp --agreements");
        command.env("IFC_SCHEMA_DIR", shared("corpus/editions"));
        let report = with_schemas(command).stdout;
        assert!(report.contains("IfcElement.SPS007_contained") && report.contains("only some fit"), "{report}");
        assert_eq!(report.contains("IfcWall.IFC102"), deprecated, "{report}");
    }
}
