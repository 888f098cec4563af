//! The elements and attributes of mvdXML 1.0 to 1.2. Anything else gets a warning, since a slip could drop a check.

use roxmltree::Node;

use crate::document::{Document, attribute, excerpt, is};

const IDENTITY: &str = "uuid name code version status author owner copyright";
const RULE_PARTS: &str = "Definitions TemplateRules TemplateRule Applicability RuleMessage";

/// Each element with its attributes beside those of [`IDENTITY`], and its children. Those not listed hold only prose.
const ELEMENTS: [(&str, &str, &str); 31] = [
    ("mvdXML", "", "Definitions DefaultSettings Templates Views"),
    ("DefaultSettings", "precision relativePrecision", "Units"),
    ("Templates", "", "ConceptTemplate"),
    ("SubTemplates", "", "ConceptTemplate"),
    ("ConceptTemplate", "applicableSchema applicableEntity isPartial", "Definitions Rules AttributeRule SubTemplates"),
    ("AttributeRules", "", "AttributeRule"),
    (
        "AttributeRule",
        "AttributeName RuleID Description precision relativePrecision",
        "EntityRules EntityRule Constraints Constraint",
    ),
    ("EntityRules", "", "EntityRule"),
    (
        "EntityRule",
        "EntityName RuleID Description precision relativePrecision",
        "References Template AttributeRules AttributeRule Constraints Constraint",
    ),
    ("References", "IdPrefix", "Template"),
    ("Template", "ref href IdPrefix applicableEntityRuleID", ""),
    ("Constraints", "", "Constraint"),
    ("Constraint", "Expression", ""),
    ("Views", "", "ModelView"),
    (
        "ModelView",
        "applicableSchema",
        "Definitions BaseView ExchangeRequirements ExchangeRequirement Roots ConceptRoot Views",
    ),
    ("BaseView", "ref href", ""),
    ("ExchangeRequirements", "", "ExchangeRequirement"),
    ("ExchangeRequirement", "applicability", "Definitions"),
    ("Roots", "", "ConceptRoot"),
    (
        "ConceptRoot",
        "applicableRootEntity ref href",
        "Definitions Applicability Specializations Specialization Concepts Concept",
    ),
    ("Specializations", "", "Specialization"),
    ("Specialization", "override", "Definitions ConceptRoot"),
    (
        "Applicability",
        "minOccurrence maxOccurrence operator",
        "Definitions Template TemplateRules TemplateRule RuleMessage",
    ),
    ("Concepts", "", "Concept"),
    (
        "Concept",
        "baseConcept override operator",
        "Definitions Template Requirements Requirement Rules TemplateRules TemplateRule RuleMessage",
    ),
    ("Requirements", "", "Requirement"),
    ("Requirement", "exchangeRequirement requirement applicability", ""),
    ("TemplateRules", "operator negation Description", RULE_PARTS),
    (
        "TemplateRule",
        "Parameters negation Description Order Usage precision relativePrecision",
        "Definitions Applicability RuleMessage",
    ),
    ("RuleMessage", "state lang", ""),
    ("Rules", "", "AttributeRule"),
];

/// What early drafts have and this does not check. Tools write them empty, which says nothing.
const IDLE: [&str; 5] = ["SubConcepts", "AttributeConstraints", "EntityRules", "Requirements", "References"];

pub(super) fn warn_of_slips(document: &Document<'_>, node: Node<'_, '_>) {
    let Some(&(name, attributes, mut elements)) = ELEMENTS.iter().find(|row| is(node, row.0)) else { return };
    // mvdXML 1.0 wraps a concept's rules as it does a template's.
    if name == "Rules" && node.parent().is_some_and(|it| is(it, "Concept")) {
        elements = RULE_PARTS;
    }
    let is_full = |name: &str| node.children().any(|it| is(it, name) && it.children().any(|it| it.is_element()));
    let idle: Vec<_> = IDLE.into_iter().filter(|it| !is_full(it)).collect();
    let as_schema = attribute(node, "Cardinality").is_none_or(|it| it.eq_ignore_ascii_case("_asSchema"));
    let attributes = format!("{attributes} {IDENTITY} {}", if as_schema { "Cardinality" } else { "" });
    document.expect(node, &attributes, &format!("{elements} {}", idle.join(" ")));
    if !elements.is_empty() {
        document.expect_no_text(node);
    }
    for name in ["override", "negation", "relativePrecision"] {
        if let Some(text) = attribute(node, name).filter(|it| truth(it).is_none()) {
            document.warn(node, format!("{name} `{}` is neither true nor false, and is passed over", excerpt(text)));
        }
    }
    if let Some(text) = attribute(node, "precision").filter(|it| it.parse::<f64>().is_err()) {
        document.warn(node, format!("the precision `{}` is no number, and is passed over", excerpt(text)));
    }
    for inner in node.children().filter(|&inner| elements.split(' ').any(|it| is(inner, it))) {
        warn_of_slips(document, inner);
    }
}

/// Whether an element among a concept's rules may be a rule that is misspelt.
pub(super) fn is_stray(node: Node<'_, '_>) -> bool {
    let is_known = ELEMENTS.iter().map(|row| row.0).chain(IDLE).chain(["Definitions"]).any(|it| is(node, it));
    node.is_element() && !is_known
}

fn truth(text: &str) -> Option<bool> {
    match &*text.to_ascii_lowercase() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

pub(super) fn flag(node: Node<'_, '_>, name: &str) -> Option<bool> {
    attribute(node, name).and_then(truth)
}

pub(super) fn uuid(node: Node<'_, '_>, name: &str) -> Option<String> {
    attribute(node, name).map(str::to_ascii_lowercase)
}
