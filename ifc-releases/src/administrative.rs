//! The rules of STEP's protocols that ask for paperwork, which CAD systems do not write, and the entities that hold it.

use crate::Published;

/// Global rules, by name. A protocol has some of them.
const RULES: &[&str] = &[
    // Who approved what, and when.
    "approval_date_time_constraints",
    "approval_person_organization_constraints",
    "approval_person_organization_requires_date_time",
    "approval_requires_approval_assignment",
    "approval_requires_approval_date_time",
    "approval_requires_approval_person_organization",
    "approvals_are_assigned",
    "configuration_item_requires_approval",
    "dependent_instantiable_approval_role",
    "dependent_instantiable_approval_status",
    "effectivity_requires_approval",
    "product_definition_requires_approval",
    "product_version_requires_approval",
    "restrict_approval",
    "restrict_approval_status",
    // Dates.
    "dependent_instantiable_date",
    "dependent_instantiable_date_and_time",
    "dependent_instantiable_date_role",
    "dependent_instantiable_date_time_role",
    "product_definition_requires_date_time",
    "restrict_date_time_role",
    // People and owners.
    "configuration_item_requires_person_organization",
    "dependent_instantiable_organization_role",
    "dependent_instantiable_person_and_organization_role",
    "person_requires_person_and_organization",
    "product_definition_requires_person_organization",
    "product_requires_id_owner",
    "product_requires_person_organization",
    "product_version_requires_person_organization",
    "restrict_person_organization_role",
    // Security.
    "acu_requires_security_classification",
    "dependent_instantiable_security_classification_level",
    "product_version_requires_security_classification",
    "restrict_security_classification_level",
    "security_classification_optional_date_time",
    "security_classification_requires_approval",
    "security_classification_requires_date_time",
    "security_classification_requires_person_organization",
    "security_classification_requires_security_classification_assignment",
    // Certificates, contracts, and requests for work or change.
    "certification_requires_approval",
    "certification_requires_date_time",
    "change_request_requires_approval",
    "change_request_requires_date_time",
    "change_request_requires_person_organization",
    "change_requires_approval",
    "change_requires_date_time",
    "contract_requires_approval",
    "contract_requires_person_organization",
    "start_request_requires_approval",
    "start_request_requires_date_time",
    "start_request_requires_person_organization",
    "start_work_requires_approval",
    "start_work_requires_date_time",
    "versioned_action_request_requires_date_and_person_or_organization",
    // The categories that a product is filed under, and the labels of its contexts.
    "design_context_for_property",
    "product_requires_category",
    "product_requires_product_category",
    "restrict_product_category_for_product",
    "restrict_product_category_value",
    "restrict_product_definition_context_for_product",
    "restrict_product_definitions_for_product_definition_relationship",
    "subtype_mandatory_product_context",
    // The record that names the protocol, as the header does already.
    "ap242_application_protocol_definition_required",
    "application_context_requires_ap_definition",
    "application_protocol_definition_required",
];

/// Exporters write these as AP203's first edition has them, whatever their header names. Its second edition has no
/// relationship of categories, and lets no version of a product be approved in this way. AP214 lacks all but the last.
const ENTITIES: &[&str] = &[
    "cc_design_approval",
    "cc_design_certification",
    "cc_design_contract",
    "cc_design_date_and_time_assignment",
    "cc_design_person_and_organization_assignment",
    "cc_design_security_classification",
    "product_category_relationship",
];

impl Published {
    /// The names of the global rules that ask for approvals, dates, owners, categories and the like, and say nothing of
    /// a product's shape or structure. The protocols share one list, so a schema lacks some of them.
    pub fn administrative_rules(self) -> &'static [&'static str] {
        if self.is_of_step() { RULES } else { &[] }
    }

    /// The entities whose records only attach such paperwork to products. A schema may lack some of them too.
    #[doc(hidden)]
    pub fn administrative_entities(self) -> &'static [&'static str] {
        if self.is_of_step() { ENTITIES } else { &[] }
    }

    fn is_of_step(self) -> bool {
        self.schema_name().is_some_and(|name| !name.starts_with("IFC"))
    }
}
