//! Model views, on a schema of our own: nothing in them is particular to IFC.

mod concepts;
mod faults;
mod rules;
mod standard;

use std::sync::LazyLock;

use express_runtime::{Finding, OpenOptions, Report, Schema, Source, UntypedModel, ValidateOptions};
use ifc_concepts::{View, ViewError};

static SHED: LazyLock<Schema> = LazyLock::new(|| {
    let compiler = express_parser::Compiler::new().text("shed.exp", include_str!("shed.exp"));
    express_interpreter::load(compiler.compile().unwrap().schemas.remove(0))
});

const TEMPLATES: &str = r#"
<ConceptTemplate uuid="thing" applicableEntity="thing"><Rules>
  <AttributeRule RuleID="Name" AttributeName="name"/>
  <AttributeRule RuleID="Finish" AttributeName="finish"/>
  <AttributeRule RuleID="Sizes" AttributeName="sizes"/>
  <AttributeRule RuleID="Its Home" AttributeName="home"><EntityRules><EntityRule EntityName="place"><AttributeRules>
    <AttributeRule RuleID="Neighbours" AttributeName="things"/>
  </AttributeRules></EntityRule></EntityRules></AttributeRule>
  <AttributeRule RuleID="Sheets" AttributeName="sheets"><EntityRules><EntityRule EntityName="sheet"><AttributeRules>
    <AttributeRule RuleID="Sheet" AttributeName="name"/>
    <AttributeRule AttributeName="entries"><EntityRules><EntityRule EntityName="entry">
      <References IdPrefix="E_"><Template ref="ENTRY"/></References>
    </EntityRule></EntityRules></AttributeRule>
  </AttributeRules></EntityRule></EntityRules></AttributeRule>
</Rules><SubTemplates>
  <ConceptTemplate uuid="entry" applicableEntity="entry"><Rules>
    <AttributeRule RuleID="Name" AttributeName="name"/>
    <AttributeRule RuleID="Value" AttributeName="held"><EntityRules><EntityRule EntityName="content"/></EntityRules></AttributeRule>
  </Rules></ConceptTemplate>
</SubTemplates></ConceptTemplate>"#;

fn model() -> UntypedModel {
    UntypedModel::read(&SHED, Source::from_bytes(include_bytes!("shed.stp")).unwrap(), &OpenOptions::new()).unwrap()
}

fn xml(templates: &str, roots: &str) -> String {
    let exchanges =
        r#"<ExchangeRequirement uuid="a" name="Tender"/><ExchangeRequirement uuid="b" name="Handover" code="H"/>"#;
    format!(
        "<mvdXML xmlns=\"urn:any\"><Templates>{TEMPLATES}{templates}</Templates><Views><ModelView name=\"Shed\">\
         <ExchangeRequirements>{exchanges}</ExchangeRequirements><Roots>\n{roots}</Roots></ModelView></Views></mvdXML>"
    )
}

fn view(templates: &str, roots: &str) -> Result<View, ViewError> {
    View::from_bytes("shed.mvdxml", xml(templates, roots).as_bytes(), &SHED)
}

fn rule(parameters: &str) -> String {
    format!("<TemplateRule Parameters=\"{}\"/>", parameters.replace('&', "&amp;").replace('<', "&lt;"))
}

/// With no level, it has no requirement.
fn concept(level: &str, rules: &str) -> String {
    let requirement =
        format!("<Requirements><Requirement exchangeRequirement=\"a\" requirement=\"{level}\"/></Requirements>");
    let requirement = if level.is_empty() { "" } else { &requirement };
    format!("<Concept name=\"Test\"><Template ref=\"thing\"/>{requirement}{rules}</Concept>")
}

fn root(entity: &str, inside: &str) -> String {
    format!("<ConceptRoot applicableRootEntity=\"{entity}\">{inside}</ConceptRoot>")
}

fn findings(view: &View) -> Vec<Finding> {
    let mut report = Report::default();
    view.check(&model(), &ValidateOptions::new(), &mut report).unwrap();
    report.into_findings()
}

/// The instances that get a finding, in a view that has no warning.
#[track_caller]
fn reported(templates: &str, roots: &str) -> Vec<u64> {
    let view = view(templates, roots).unwrap();
    assert_eq!(view.warnings(), []);
    findings(&view).iter().map(|finding| finding.instance.unwrap_or(0)).collect()
}

/// The boards that meet the rules.
#[track_caller]
fn meeting(rules: &str) -> Vec<u64> {
    let met = reported("", &root("board", &concept("excluded", rules)));
    let others: Vec<_> = (1..=4).filter(|id| !met.contains(id)).collect();
    assert_eq!(reported("", &root("board", &concept("mandatory", rules))), others, "{rules}");
    met
}
