//! Sub-templates, base concepts, and the slips that must not drop a check.

use express_runtime::FindingKind;

use crate::*;

#[test]
fn the_sub_template_that_fits_an_instance_best_is_used() {
    let template = |uuid: &str, entity: &str, attribute: &str, inner: &str| {
        format!(
            "<ConceptTemplate uuid='{uuid}' applicableEntity='{entity}'><Rules><AttributeRule RuleID='It' \
             AttributeName='{attribute}'/></Rules><SubTemplates>{inner}</SubTemplates></ConceptTemplate>"
        )
    };
    let templates = template("any", "thing", "name", &template("shelf", "shelf", "finish", ""));
    let concept = concept("mandatory", &rule("It[Exists]=TRUE")).replace("\"thing\"", "\"any\"");
    assert_eq!(reported(&templates, &root("board", &concept)), [3, 4]);
}

#[test]
fn a_concept_has_the_rules_of_its_base_unless_it_overrides_it() {
    let with = |attributes: &str, concept: String| concept.replace("<Concept ", &format!("<Concept {attributes} "));
    let base = |level| root("thing", &with("uuid='base'", concept(level, &rule("Name[Exists]=TRUE"))));
    let own = rule("Finish[Exists]=TRUE");
    for (base, attributes, level, rules, expected) in [
        (base("not-relevant"), "", "mandatory", "", &[4][..]),
        (base("not-relevant"), "", "mandatory", &own, &[3, 4]),
        (base("not-relevant"), "override='true'", "mandatory", "", &[]),
        (base("mandatory"), "", "", &own, &[3, 4, 4]),
    ] {
        let derived = root("board", &with(&format!("baseConcept='base' {attributes}"), concept(level, rules)));
        assert_eq!(reported("", &(base + &derived)), expected, "{attributes} {level} {rules}");
    }
    let ring = root("board", &with("uuid='a' baseConcept='a'", concept("mandatory", &own)));
    assert!(view("", &ring).unwrap_err().to_string().contains("cycle"));
}

#[test]
fn other_quotes_letter_cases_and_escapes_mean_the_same() {
    for text in [
        "Name=&quot;Pine&quot;",
        "Name=“Pine”",
        "Name = ‘Pine’",
        "Name=`Pine`",
        "Name=´Pine´",
        "Name=reg„^P“",
        r"Name=reg'^P\\w+$'",
    ] {
        assert_eq!(meeting(&format!("<templaterule parameters=\"{text}\"/>")), [2], "{text}");
    }
    let text = xml("", &root("board", &concept("mandatory", &rule("Name=reg'^[[:upper:]]\\w+$'"))));
    let view = View::from_bytes("v", format!("\n <?xml version='1.0'?>{text}").as_bytes(), &SHED).unwrap();
    let source = Source::from_bytes(include_str!("shed.stp").replace("Pine", "Ölbäume")).unwrap();
    let mut report = Report::default();
    view.check(&UntypedModel::read(&SHED, source, &OpenOptions::new()).unwrap(), &ValidateOptions::new(), &mut report)
        .unwrap();
    assert_eq!(report.findings().iter().map(|it| it.instance).collect::<Vec<_>>(), [Some(4)]);
}

#[test]
fn a_value_that_one_instance_repeats_is_not_unique() {
    let roots = |entity| root(entity, &concept("mandatory", &rule("Sizes[Unique]=TRUE AND Sizes=2")));
    let only_pine = roots("board").replacen(
        "<Concept ",
        &format!("<Applicability><Template ref='thing'/>{}</Applicability><Concept ", rule("Name='Pine'")),
        1,
    );
    assert_eq!(reported("", &only_pine), [2]);
    assert_eq!(reported("", &only_pine.replace("Pine", "Oak").replace("Sizes=2", "Sizes=4")), [3]);
}

#[test]
fn what_is_not_understood_is_a_located_warning() {
    for (rules, warning) in [
        ("<TemplateRule Parameter=\"Name='a'\"/>", "did you mean `Parameters`?"),
        ("<TemplateRuel Parameters=\"Name='a'\"/>", "did you mean `TemplateRule`?"),
    ] {
        let view = view("", &root("board", &concept("mandatory", rules))).unwrap();
        assert!(view.warnings().iter().any(|it| it.to_string().contains(warning)), "{:?}", view.warnings());
        assert_eq!(findings(&view).iter().map(|it| it.kind).collect::<Vec<_>>(), [FindingKind::NotEvaluated]);
    }
    for inside in [
        "<Consepts/>",
        "<Concept><TemplateRules>Name='a'</TemplateRules></Concept>",
        "<Concept><Requirments/></Concept>",
        "<Concept override='yes'/>",
        "<Concept baseConcept='x'/>",
    ] {
        let view = view("", &root("board", inside)).unwrap();
        assert!(matches!(view.warnings(), [first, ..] if first.to_string().starts_with("shed.mvdxml:2")), "{inside}");
    }
}

/// At this size, work for each pair of rules would seem to hang.
#[test]
fn a_concept_may_have_very_many_alternatives() {
    let others: String = (0..50_000).map(|at| rule(&format!("Name='n{at}'"))).collect();
    let rules = format!("<TemplateRules operator='or'>{others}{}</TemplateRules>", rule("Name='Pine'"));
    assert_eq!(reported("", &root("board", &concept("mandatory", &rules))), [1, 3, 4]);
}
