//! Findings that a model is not to blame for.

use std::fs;

use express_parser::{Beside, Compiler, ir::RuleOwner};
use ifc_releases::Published;
use serde_json::Value;

use crate::support::{Run, Sandbox, shared};

/// Each error as `instance rule`, with a mark if it is put down to a defect or is administrative.
fn errors(sandbox: &Sandbox, arguments: &str) -> Vec<String> {
    let mut command = sandbox.command(&format!("validate {arguments} --format json"));
    if !arguments.contains("--schema") {
        command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror"));
    }
    let run = Run::of(&mut command);
    let findings = run.stdout.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let brief = |it: Value| {
        let mark = if it["known_defect"].is_string() {
            " defect"
        } else if it["administrative"] == true {
            " paperwork"
        } else {
            ""
        };
        format!("{} {}{mark}", it["instance"], it["rule"].as_str().or(it["kind"].as_str()).unwrap())
    };
    findings.filter(|it| it["severity"] == "error").map(brief).collect()
}

#[test]
fn an_unknown_entity_causes_no_error_in_what_it_refers_to() {
    let schema = "ENTITY post; tall : BOOLEAN; INVERSE signs : SET [1:?] OF sign FOR on;
                  WHERE is_used : SIZEOF(signs) > 0; is_tall : tall; END_ENTITY;
                  ENTITY sign; on : post; END_ENTITY;";
    let sandbox =
        Sandbox::new().with_schema("road", schema).with_model("a", "ROAD", "#1=POST(.F.);#2=LAMP(#1);#3=POST(.T.);");
    let found = errors(&sandbox, "a.stp --schema road.exp");
    assert_eq!(found, ["1 post.is_tall", "2 entity", "3 inverse", "3 post.is_used"]);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_defect_excuses_only_what_it_explains() {
    let units =
        "#1=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.FARAD.);#2=IFCSIUNIT(*,.ELECTRICCAPACITANCEUNIT.,$,.METRE.);";
    let ball = fs::read_to_string(shared("cases/reported/hollow-ball.stp")).unwrap();
    let sandbox = Sandbox::new().with_model("units", "IFC2X3", units).with("ball.stp", &ball);
    assert_eq!(errors(&sandbox, "units.stp"), ["1 IfcNamedUnit.WR1 defect", "2 IfcNamedUnit.WR1"]);
    assert_eq!(errors(&sandbox, "units.stp --allow-known-defects"), ["2 IfcNamedUnit.WR1"]);

    let sandbox = sandbox.with("plain.stp", ball.replace("#27=ADVANCED_FACE", "#27=FACE_SURFACE"));
    assert_eq!(errors(&sandbox, "ball.stp"), ["32 advanced_brep_shape_representation.wr3 defect"]);
    assert_eq!(errors(&sandbox, "plain.stp --product-data"), ["32 advanced_brep_shape_representation.wr3"]);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn administrative_rules_are_counted_apart_and_waived_by_one_flag() {
    let ball = fs::read_to_string(shared("cases/reported/hollow-ball.stp")).unwrap();
    let sandbox = Sandbox::new().with("ball.stp", ball.replace("'ap242_managed", "'another"));
    assert!(
        errors(&sandbox, "ball.stp")
            .contains(&"null application_protocol_definition_required.wr1 paperwork".to_owned())
    );
    assert_eq!(errors(&sandbox, "ball.stp --product-data"), [""; 0]);
    let run = Run::of(sandbox.command("validate ball.stp").env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")));
    assert!(run.stdout.contains("2 errors (0 in the product data, 1 administrative, 1 from known"), "{}", run.stdout);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_fault_in_a_record_of_paperwork_is_administrative() {
    let export = fs::read_to_string(shared("corpus/step-exports/freecad-203.stp")).unwrap();
    let sandbox = Sandbox::new().with("a.stp", &export).with("b.stp", export.replacen("= PLANE(", "= PLAIN(", 1));
    let found = errors(&sandbox, "a.stp");
    assert!(["351 entity paperwork", "375 reference paperwork"].iter().all(|it| found.contains(&it.to_string())));
    assert_eq!(errors(&sandbox, "a.stp --product-data"), [""; 0]);
    assert!(errors(&sandbox, "b.stp --product-data").iter().any(|it| it.ends_with(" entity")));
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_tessellated_item_is_excused_only_in_a_draughting_model() {
    let records =
        "#1=REPRESENTATION_CONTEXT('','');#2=TESSELLATED_GEOMETRIC_SET('',(#3));#3=COORDINATES_LIST('',1,((0.,0.,0.)));
        #4=TESSELLATED_ANNOTATION_OCCURRENCE('',(),#2);#5=DRAUGHTING_MODEL('a',(#4),#1);
        #6=COORDINATES_LIST('',1,((0.,0.,0.)));#7=REPRESENTATION('',(#6),#1);
        #8=(DRAUGHTING_MODEL()REPRESENTATION('b',(#4),#1)SHAPE_REPRESENTATION()TESSELLATED_SHAPE_REPRESENTATION());
        #9=TESSELLATED_SHAPE_REPRESENTATION('',(#10),#1);#10=CARTESIAN_POINT('',(0.,0.,0.));";
    let header = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 3 1 4 }";
    let mut found = errors(&Sandbox::new().with_model("a", header, records), "a.stp");
    found.retain(|it| it.contains("tessellated_item.WR1") || it.contains("tessellated_shape_representation.WR2"));
    let expected = [
        "2 tessellated_item.WR1 defect",
        "3 tessellated_item.WR1 defect",
        "6 tessellated_item.WR1",
        "8 tessellated_shape_representation.WR2 defect",
        "9 tessellated_shape_representation.WR2",
    ];
    found.sort();
    assert_eq!(found, expected);
}

/// The findings of one rule in an AP242 file of the first edition.
fn errors_of(rule: &str, records: &str) -> Vec<String> {
    let header = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }";
    let found = errors(&Sandbox::new().with_model("a", header, records), "a.stp");
    found.into_iter().filter(|it| it.contains(rule)).map(|it| it.replace(rule, "broken")).collect()
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn rounding_is_excused_and_a_larger_difference_is_not() {
    let records = "#1=CARTESIAN_POINT('',(0.,0.,300.));#2=AXIS2_PLACEMENT_3D('',#1,$,$);#3=PLANAR_BOX('',4.,3.,#2);
        #4=VIEW_VOLUME(.PARALLEL.,#1,300.,0.,.F.,0.,.F.,.F.,#3);
        #5=VIEW_VOLUME(.PARALLEL.,#1,300.00001,0.,.F.,0.,.F.,.F.,#3);
        #6=VIEW_VOLUME(.PARALLEL.,#1,300.01,0.,.F.,0.,.F.,.F.,#3);
        #7=CAMERA_MODEL_D3('',#2,#4);#8=REPRESENTATION_CONTEXT('','');#9=REPRESENTATION('',(#7),#8);#10=CAMERA_USAGE(#7,#9);
        #11=PLANAR_BOX('',8.,6.,#2);#12=CAMERA_IMAGE_3D_WITH_SCALE('',#10,#11);
        #13=PLANAR_BOX('',1.333333333,1.,#2);#14=CAMERA_IMAGE_3D_WITH_SCALE('',#10,#13);
        #15=PLANAR_BOX('',1.33,1.,#2);#16=CAMERA_IMAGE_3D_WITH_SCALE('',#10,#15);";
    assert_eq!(errors_of("view_volume.wr2", records), ["5 broken defect", "6 broken"]);
    assert_eq!(errors_of("camera_image_3d_with_scale.wr2", records), ["14 broken defect", "16 broken"]);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_transparent_surface_is_excused_and_a_style_of_another_kind_is_not() {
    let records = |style: &str| {
        format!(
            "#1=COLOUR_RGB('',1.,0.,0.);#2={style};#3=SURFACE_SIDE_STYLE('',(#2));#4=SURFACE_STYLE_USAGE(.BOTH.,#3);
             #5=PRESENTATION_STYLE_ASSIGNMENT((#4));#6=CARTESIAN_POINT('',(0.,0.,0.));#7=STYLED_ITEM('',(#5),#6);
             #8=REPRESENTATION_CONTEXT('','');#9=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#7),#8);"
        )
    };
    let rule = "mechanical_design_geometric_presentation_representation.wr8";
    assert_eq!(errors_of(rule, &records("SURFACE_STYLE_RENDERING(.NORMAL_SHADING.,#1)")), ["9 broken defect"]);
    assert_eq!(errors_of(rule, &records("SURFACE_STYLE_TRANSPARENT(0.5)")), ["9 broken"]);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_catalogue_fits_the_published_schemas() {
    let mut unseen = Published::named("ap203e1").unwrap().administrative_rules().to_vec();
    for schema in Published::all().filter(|it| it.schema_name().is_some() && !it.known_defects().is_empty()) {
        let path = shared("corpus/mirror").join(schema.file_name());
        let path = if path.exists() { path } else { shared("corpus/editions").join(schema.file_name()) };
        let mut ir = Compiler::new().input(path).compile().unwrap().schemas.remove(0);
        unseen.retain(|name| ir.global_rules.values().all(|it| !it.name.eq_ignore_ascii_case(name)));
        schema.known_defects().iter().for_each(|it| ir.note_correction(it.rule, it.note, it.correction));
        assert_eq!(ir.corrections.len(), schema.known_defects().len(), "{schema}");
        let beside = ir.corrections.iter().fold(Beside::new(), |beside, (rule, condition)| {
            assert!(
                !ir.text(ir[*rule].span).contains(&format!("{condition};")),
                "{schema}: {} is as it was",
                ir.rule_name(*rule)
            );
            let this = if let RuleOwner::Entity(entity) = ir[*rule].owner { Some(entity) } else { None };
            beside.expression(ir.rule_name(*rule), condition, this)
        });
        beside.compile(&ir).unwrap_or_else(|error| panic!("{schema}: {error}"));
    }
    assert_eq!(unseen, [""; 0]);
}
