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
