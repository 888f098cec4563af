use express_runtime::{FindingKind, Severity};

use crate::*;

#[test]
fn a_finding_names_the_view_the_concept_and_the_rule_and_says_why() {
    let rules = r#"<TemplateRule Parameters="Sheet='Size' AND E_Name='Outside'"><RuleMessage state="failure">Say where.</RuleMessage></TemplateRule>"#;
    let found = findings(&view("", &root("board", &concept("mandatory", rules))).unwrap());
    assert_eq!(
        (found[0].kind, found[0].line, found[0].rule.as_deref()),
        (FindingKind::Concept, Some(3), Some("Shed.board.Test"))
    );
    assert_eq!(
        found[0].message,
        "the concept \"Test\" of the view \"Shed\" is mandatory and not met, in \"Tender\" \
         (rule: Sheet='Size' AND E_Name='Outside'): \"Say where.\""
    );
    assert_eq!(
        found.iter().map(|it| it.because.as_deref().unwrap()).collect::<Vec<_>>(),
        [
            "where Sheet='Size', E_Name is 'Rating' (in #20) and 'Width' (in #23), but the rule asks for E_Name='Outside'",
            "there is no Sheet, but the rule asks for Sheet='Size'",
            "Sheet is 'Fire' (in #13), but the rule asks for Sheet='Size'",
        ]
    );
}

#[test]
fn the_requirement_gives_the_severity() {
    for (level, expected) in [
        ("mandatory", Some((4, Severity::Error))),
        ("recommended", Some((4, Severity::Warning))),
        ("excluded", Some((1, Severity::Error))),
        ("not-recommended", Some((1, Severity::Warning))),
        ("not-relevant", None),
        ("", None),
    ] {
        let found = findings(&view("", &root("thing", &concept(level, &rule("Name[Exists]=TRUE")))).unwrap());
        assert_eq!(found.first().map(|it| (it.instance.unwrap(), it.severity)), expected, "{level}");
    }
}

#[test]
fn one_exchange_is_chosen_and_concepts_are_waived_by_name() {
    let named = || view("", &root("thing", &concept("mandatory", &rule("Name[Exists]=TRUE")))).unwrap();
    assert_eq!(findings(&named().requirement("TENDER").unwrap()).len(), 1);
    assert_eq!(findings(&named().requirement("h").unwrap()).len(), 0);
    let refusal = named().requirement("Design").unwrap_err().to_string();
    assert_eq!(refusal, "shed.mvdxml: no exchange requirement is named `Design`; it has `Tender`, `Handover`");

    let mut report = Report::default();
    named().check(&model(), &ValidateOptions::new().allow("Shed.thing"), &mut report).unwrap();
    named().check(&model(), &ValidateOptions::new().skip("Shed"), &mut report).unwrap();
    let wrong = named().known_defect("Shed.thing.Test", "Names are optional.");
    assert_eq!(findings(&wrong)[0].known_defect.as_deref(), Some("Names are optional."));
    wrong.check(&model(), &ValidateOptions::new().allow_known_defects(true), &mut report).unwrap();
    assert_eq!((report.findings().len(), report.waived()), (0, 2));
}

#[test]
fn applicability_selects_and_counts() {
    let oak = |bounds: &str| {
        format!("<Applicability {bounds}><Template ref=\"thing\"/>{}</Applicability>", rule("Name='Oak'"))
    };
    assert_eq!(reported("", &root("board", &(oak("") + &concept("mandatory", &rule("Finish[Exists]=TRUE"))))), [3]);
    assert_eq!(reported("", &root("board", &oak(r#"minOccurrence="2" maxOccurrence="2""#))), []);
    assert_eq!(reported("", &root("board", &oak(r#"minOccurrence="3""#))), [0]);
    assert_eq!(reported("", &root("room", r#"<Applicability maxOccurrence="1"/>"#)), [0]);
}

fn lists(entity: &str, types: &[&str]) -> String {
    let rules: String = types.iter().map(|name| rule(&format!("Its Home[Type]='{name}'"))).collect();
    root(entity, &concept("", &format!("<TemplateRules operator=\"and\">{rules}</TemplateRules>")))
}

#[test]
fn a_concept_with_no_requirement_remarks_only_on_a_type_that_it_does_not_list() {
    assert_eq!(reported("", &lists("thing", &["room", "yard"])), []);
    let found = findings(&view("", &lists("thing", &["room"])).unwrap());
    assert_eq!(found.len(), 1);
    assert_eq!(found[0].severity, Severity::Warning);
    assert_eq!(found[0].because.as_deref(), Some("Its Home is #32 yard, but the view lists only room"));
    assert_eq!(reported("", &root("thing", &concept("", &rule("Name='Oak' AND Its Home[Type]='cellar'")))), [1]);
}

#[test]
fn a_subtype_s_list_extends_narrows_or_overrides() {
    assert_eq!(reported("", &(lists("thing", &["yard"]) + &lists("board", &["room"]))), []);
    assert_eq!(reported("", &(lists("thing", &["place"]) + &lists("board", &["room"]))), [2]);
    let overriding = lists("board", &["room"]).replace("<Concept ", "<Concept override=\"true\" ");
    assert_eq!(reported("", &(lists("thing", &["yard"]) + &overriding)), [2]);
}

#[test]
fn a_root_overrides_or_borrows_another() {
    let finished =
        |entity| root(entity, &concept("mandatory", &rule("Finish='PLANED'"))).replacen(' ', " uuid=\"r\" ", 1);
    let special = |entity, overrides: bool| {
        root(
            entity,
            &format!(
                "<Specializations><Specialization override=\"{overrides}\"><ConceptRoot ref=\"r\"/></Specialization></Specializations>"
            ),
        )
    };
    assert_eq!(reported("", &(finished("board") + &special("shelf", true))), [2, 4]);
    assert_eq!(reported("", &(finished("shelf") + &special("board", false))), [2, 3, 4]);
}

#[test]
fn an_old_table_of_recommendations_is_met_by_any_row() {
    let table =
        format!("<TemplateRules operator=\"and\">{}{}</TemplateRules>", rule("Its Home=room;"), rule("Its Home=yard;"));
    assert_eq!(reported("", &root("board", &concept("recommended", &table))), [4]);
    assert_eq!(reported("", &root("board", &concept("mandatory", &table))), [1, 2, 3, 4]);
}
