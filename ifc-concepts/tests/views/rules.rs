use crate::*;

#[test]
fn the_grammar_and_the_metrics() {
    for (parameters, expected) in [
        ("Name[Value]='Oak'", &[1, 3][..]),
        ("Name[value] != 'Oak'", &[2]),
        ("Name=Pine;", &[2]),
        ("Name[Value]>='P'", &[2]),
        ("Name[Value]=reg'^[[:upper:]]\\w{2}$'", &[1, 3]),
        ("Name[Value]='\\u004Fak'", &[1, 3]),
        ("Name[Size]=4", &[2]),
        ("Name[Exists]=FALSE", &[4]),
        ("Name[Unique]=TRUE", &[2]),
        ("Finish[Value]='planed'", &[1]),
        ("Sizes[Size]>2 OR Sizes[Size]=0", &[2, 3, 4]),
        ("Sizes[Value]=9", &[2]),
        ("Sizes[Value]='2, 4'", &[1]),
        ("Sizes[Value]=Sheets[Size]", &[1]),
        ("Neighbours[Size]=1", &[1, 2, 3]),
        ("E_Value[Value]=TRUE", &[1]),
        ("E_Value[Type]='amount' & E_Value[Value]<1e0", &[1]),
        ("SELF[Type]!='shelf'", &[1, 2, 4]),
        ("Its Home[Type]='room'", &[1]),
        ("Its Home[Type]>='room'", &[1, 3]),
        ("Its Home[Type]>'room'", &[3]),
        ("Its Home=room;", &[1, 3]),
        ("Neighbours[Type]='thing'", &[1, 2, 3]),
        ("Name='Pine' OR Name='Oak' AND Finish='PLANED'", &[1, 2]),
        ("NOT (Name='Pine' or Name='Oak')", &[4]),
        ("Name='Oak' XOR Finish[Exists]=true", &[2, 3]),
        ("Name='Oak' NXOR Finish[Exists]=true", &[1, 4]),
        ("Name='Oak' NAND Finish[Exists]=true", &[2, 3, 4]),
        ("Name='Oak' NOR Finish[Exists]=true", &[4]),
    ] {
        assert_eq!(meeting(&rule(parameters)), expected, "{parameters}");
    }
}

#[test]
fn the_parameters_of_one_rule_lie_on_one_way() {
    assert_eq!(meeting(&rule("Sheet='Fire' AND E_Name='Rating'")), [1, 4]);
    assert_eq!(meeting(&rule("Sheet='Fire' AND E_Name='Rating' AND E_Value[Exists]=TRUE")), [1]);
    assert_eq!(meeting(&rule("E_Name='Width' AND E_Value[Exists]=FALSE")), [4]);
    assert_eq!(meeting(&rule("E_Name='Width' AND E_Value[Unique]=TRUE")), [1, 2]);
    assert_eq!(meeting(&rule("E_Name='Rating' AND E_Value[Unique]=TRUE")), [4]);
    assert_eq!(meeting(&rule("E_Name[Exists]=FALSE")), [3]);
}

#[test]
fn rules_combine_as_the_truth_table_has_it() {
    let both = rule("Name='Oak'") + &rule("Finish[Exists]=TRUE");
    let table = [
        ("and", &[1][..]),
        ("or", &[1, 2, 3]),
        ("nand", &[2, 3, 4]),
        ("nor", &[4]),
        ("xor", &[2, 3]),
        ("nxor", &[1, 4]),
    ];
    for (operator, expected) in table {
        assert_eq!(meeting(&format!("<TemplateRules operator=\"{operator}\">{both}</TemplateRules>")), expected);
    }
    assert_eq!(meeting(&format!("<TemplateRules operator=\"not\">{}</TemplateRules>", rule("Name='Oak'"))), [2, 4]);
    assert_eq!(meeting(r#"<TemplateRule negation="true" Parameters="Name='Oak'"/>"#), [2, 4]);
}

#[test]
fn precision_is_relative_unless_it_says_otherwise() {
    let near = |settings: &str| meeting(&format!("<TemplateRule {settings} Parameters=\"E_Value[Value]=0.31\"/>"));
    assert!(near("").is_empty() && near(r#"precision="0.02""#).is_empty());
    assert_eq!(near(r#"precision="0.02" relativePrecision="false""#), [1]);
}

#[test]
fn a_rule_with_a_condition_holds_for_each_case() {
    let guarded = |bounds: &str, inside: &str| {
        let condition = format!("<Applicability {bounds}>{}</Applicability>", rule("E_Name!='Rating'"));
        meeting(&format!("<TemplateRules>{condition}{}</TemplateRules>", rule(inside)))
    };
    assert_eq!(guarded("", "E_Value[Type]='amount'"), [2, 3]);
    assert_eq!(guarded(r#"minOccurrence="1""#, "E_Value[Exists]=TRUE"), [1, 2]);
    assert_eq!(guarded(r#"maxOccurrence="1""#, "E_Value[Exists]=TRUE"), [2, 3]);
}

#[test]
fn constraints_choose_and_templates_combine() {
    let fire = r#"<ConceptTemplate uuid="fire" applicableEntity="thing"><Rules>
      <AttributeRule AttributeName="sheets"><EntityRules><EntityRule EntityName="sheet"><AttributeRules>
        <AttributeRule AttributeName="name"><Constraints><Constraint Expression="[Value]='Fire'"/></Constraints></AttributeRule>
        <AttributeRule RuleID="Entries" AttributeName="entries"><EntityRules><EntityRule EntityName="entry"/></EntityRules></AttributeRule>
      </AttributeRules></EntityRule></EntityRules></AttributeRule></Rules></ConceptTemplate>"#;
    let templates = r#"<Template ref="fire"/><Template ref="entry" IdPrefix="F" applicableEntityRuleID="Entries"/>"#;
    let rules =
        format!("{templates}{}", rule("FName='Width' AND Name[Exists]=FALSE OR FName='Rating' AND Name='Pine'"));
    assert_eq!(reported(fire, &root("board", &concept("excluded", &rules))), [4]);
}

#[test]
fn a_reference_brings_the_sub_templates_of_what_it_names() {
    let templates = r#"<ConceptTemplate uuid="near"><Rules><AttributeRule AttributeName="home"><EntityRule EntityName="place">
        <Template ref="any"/></EntityRule></AttributeRule></Rules></ConceptTemplate>
      <ConceptTemplate uuid="any" applicableEntity="place"><SubTemplates><ConceptTemplate applicableEntity="room">
        <Rules><AttributeRule RuleID="Indoors" AttributeName="things"/></Rules>
      </ConceptTemplate></SubTemplates></ConceptTemplate>"#;
    let rules = format!("<Template ref=\"near\"/>{}", rule("Indoors[Exists]=TRUE"));
    assert_eq!(reported(templates, &root("board", &concept("excluded", &rules))), [1, 3]);
}
