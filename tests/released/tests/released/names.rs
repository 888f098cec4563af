//! Every name that `ifc_core` had, with its type. That this compiles is the test.
#![allow(dead_code, unused_imports, unreachable_patterns, clippy::extra_unused_lifetimes)]

use express_runtime::{Binary, Instance, Inverse, List, Logical, Parameter, Result, Text};
use ifc_generated::ifc_core::rules::ifc_actor_role::wr1 as _;
use ifc_generated::ifc_core::rules::ifc_actuator::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_actuator::correct_type_assigned as _;
use ifc_generated::ifc_core::rules::ifc_actuator_type::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_cartesian_point::cp2_dor3_d as _;
use ifc_generated::ifc_core::rules::ifc_direction::magnitude_greater_zero as _;
use ifc_generated::ifc_core::rules::ifc_event::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_event::correct_type_assigned as _;
use ifc_generated::ifc_core::rules::ifc_event_type::correct_event_trigger_type as _;
use ifc_generated::ifc_core::rules::ifc_event_type::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_owner_history::correct_change_action as _;
use ifc_generated::ifc_core::rules::ifc_person::identifiable_person as _;
use ifc_generated::ifc_core::rules::ifc_person::valid_set_of_names as _;
use ifc_generated::ifc_core::rules::ifc_procedure_type::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_project::has_name as _;
use ifc_generated::ifc_core::rules::ifc_project::no_decomposition as _;
use ifc_generated::ifc_core::rules::ifc_rel_aggregates::no_self_reference as _;
use ifc_generated::ifc_core::rules::ifc_rel_assigns_to_process::no_self_reference as _;
use ifc_generated::ifc_core::rules::ifc_rel_assigns_to_product::no_self_reference as _;
use ifc_generated::ifc_core::rules::ifc_rel_declares::no_self_reference as _;
use ifc_generated::ifc_core::rules::ifc_rel_nests::no_self_reference as _;
use ifc_generated::ifc_core::rules::ifc_rel_sequence::avoid_inconsistent_sequence as _;
use ifc_generated::ifc_core::rules::ifc_rel_sequence::correct_sequence_type as _;
use ifc_generated::ifc_core::rules::ifc_single_project_instance::wr1 as _;
use ifc_generated::ifc_core::rules::ifc_task_type::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_transport_element::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_transport_element::correct_type_assigned as _;
use ifc_generated::ifc_core::rules::ifc_transport_element_type::correct_predefined_type as _;
use ifc_generated::ifc_core::rules::ifc_type_object::name_required as _;
use ifc_generated::ifc_core::*;

macro_rules! accessors {
    ($entity:ident { $($name:ident: $ty:ty),* }) => {{ fn check<'m>(it: $entity<'m>) { $(let _: $ty = it.$name();)* } }};
}

macro_rules! variants {
    ($enum:ident: $($variant:ident)*) => { _ = |it: $enum| match it { $($enum::$variant { .. } => ()),* } };
}

macro_rules! some_variants {
    ($enum:ident: $($variant:ident)*) => { _ = |it: $enum| match it { $($enum::$variant { .. } => (),)* _ => () } };
}

macro_rules! derefs {
    ($name:ident: $target:ty) => {
        _ = |it: &$name| {
            let _: &$target = it;
        }
    };
}

fn unset() -> Parameter {
    Parameter::Unset
}

#[rustfmt::skip]
fn accessors() {
    accessors!(IfcRoot { global_id: Result<IfcGloballyUniqueId<'_>>, owner_history:
        Result<Option<IfcOwnerHistory<'_>>>, name: Result<Option<IfcLabel<'_>>>, description:
        Result<Option<IfcText<'_>>>, subtype: Option<IfcRootSubtype<'_>> });
    accessors!(IfcObjectDefinition { has_assignments: Inverse<'_, IfcRelAssigns<'_>>, nests: Inverse<'_,
        IfcRelNests<'_>>, is_nested_by: Inverse<'_, IfcRelNests<'_>>, has_context: Inverse<'_, IfcRelDeclares<'_>>,
        is_decomposed_by: Inverse<'_, IfcRelAggregates<'_>>, decomposes: Inverse<'_, IfcRelAggregates<'_>>,
        has_associations: Inverse<'_, IfcRelAssociates<'_>>, subtype: Option<IfcObjectDefinitionSubtype<'_>> });
    accessors!(IfcContext { object_type: Result<Option<IfcLabel<'_>>>, long_name: Result<Option<IfcLabel<'_>>>, phase:
        Result<Option<IfcLabel<'_>>>, representation_contexts: Result<Option<List<'_, IfcRepresentationContext<'_>>>>,
        units_in_context: Result<Option<IfcUnitAssignment<'_>>>, is_defined_by: Inverse<'_,
        IfcRelDefinesByProperties<'_>>, declares: Inverse<'_, IfcRelDeclares<'_>>, subtype:
        Option<IfcContextSubtype<'_>> });
    accessors!(IfcObject { object_type: Result<Option<IfcLabel<'_>>>, is_declared_by: Inverse<'_,
        IfcRelDefinesByObject<'_>>, declares: Inverse<'_, IfcRelDefinesByObject<'_>>, is_typed_by: Inverse<'_,
        IfcRelDefinesByType<'_>>, is_defined_by: Inverse<'_, IfcRelDefinesByProperties<'_>>, subtype:
        Option<IfcObjectSubtype<'_>> });
    accessors!(IfcProcess { identification: Result<Option<IfcIdentifier<'_>>>, long_description:
        Result<Option<IfcText<'_>>>, is_predecessor_to: Inverse<'_, IfcRelSequence<'_>>, is_successor_from:
        Inverse<'_, IfcRelSequence<'_>>, operates_on: Inverse<'_, IfcRelAssignsToProcess<'_>>, subtype:
        Option<IfcProcessSubtype<'_>> });
    accessors!(IfcProduct { object_placement: Result<Option<IfcObjectPlacement<'_>>>, representation:
        Result<Option<IfcProductRepresentation<'_>>>, referenced_by: Inverse<'_, IfcRelAssignsToProduct<'_>>, subtype:
        Option<IfcProductSubtype<'_>> });
    accessors!(IfcElement { tag: Result<Option<IfcIdentifier<'_>>>, subtype: Option<IfcElementSubtype<'_>> });
    accessors!(IfcDistributionElement { subtype: Option<IfcDistributionElementSubtype<'_>> });
    accessors!(IfcDistributionControlElement { subtype: Option<IfcDistributionControlElementSubtype<'_>> });
    accessors!(IfcActuator { predefined_type: Result<Option<IfcActuatorTypeEnum>> });
    accessors!(IfcTransportElement { predefined_type: Result<Option<IfcTransportElementTypeEnum>> });
    accessors!(IfcTypeObject { applicable_occurrence: Result<Option<IfcIdentifier<'_>>>, has_property_sets:
        Result<Option<List<'_, IfcPropertySetDefinition<'_>>>>, types: Inverse<'_, IfcRelDefinesByType<'_>>, subtype:
        Option<IfcTypeObjectSubtype<'_>> });
    accessors!(IfcProcedureType { predefined_type: Result<IfcProcedureTypeEnum> });
    accessors!(IfcTaskType { predefined_type: Result<IfcTaskTypeEnum>, work_method: Result<Option<IfcLabel<'_>>> });
    accessors!(IfcTypeProduct { representation_maps: Result<Option<List<'_, IfcRepresentationMap<'_>>>>, tag:
        Result<Option<IfcLabel<'_>>>, referenced_by: Inverse<'_, IfcRelAssignsToProduct<'_>>, subtype:
        Option<IfcTypeProductSubtype<'_>> });
    accessors!(IfcElementType { element_type: Result<Option<IfcLabel<'_>>>, subtype: Option<IfcElementTypeSubtype<'_>>
        });
    accessors!(IfcDistributionElementType { subtype: Option<IfcDistributionElementTypeSubtype<'_>> });
    accessors!(IfcDistributionControlElementType { subtype: Option<IfcDistributionControlElementTypeSubtype<'_>> });
    accessors!(IfcPropertyDefinition { has_context: Inverse<'_, IfcRelDeclares<'_>>, has_associations: Inverse<'_,
        IfcRelAssociates<'_>>, subtype: Option<IfcPropertyDefinitionSubtype<'_>> });
    accessors!(IfcPropertySetDefinition { defines_type: Inverse<'_, IfcTypeObject<'_>>, defines_occurrence:
        Inverse<'_, IfcRelDefinesByProperties<'_>> });
    accessors!(IfcRelationship { subtype: Option<IfcRelationshipSubtype<'_>> });
    accessors!(IfcRelAssigns { related_objects: Result<List<'_, IfcObjectDefinition<'_>>>, related_objects_type:
        Result<Option<IfcObjectTypeEnum>>, subtype: Option<IfcRelAssignsSubtype<'_>> });
    accessors!(IfcRelAssignsToProcess { relating_process: Result<IfcProcessSelect<'_>>, quantity_in_process:
        Result<Option<IfcMeasureWithUnit<'_>>> });
    accessors!(IfcRelAssignsToProduct { relating_product: Result<IfcProductSelect<'_>> });
    accessors!(IfcRelAssociates { related_objects: Result<List<'_, IfcDefinitionSelect<'_>>> });
    accessors!(IfcRelConnects { subtype: Option<IfcRelConnectsSubtype<'_>> });
    accessors!(IfcRelSequence { relating_process: Result<IfcProcess<'_>>, related_process: Result<IfcProcess<'_>>,
        time_lag: Result<Option<IfcLagTime<'_>>>, sequence_type: Result<Option<IfcSequenceEnum>>,
        user_defined_sequence_type: Result<Option<IfcLabel<'_>>> });
    accessors!(IfcRelDeclares { relating_context: Result<IfcContext<'_>>, related_definitions: Result<List<'_,
        IfcDefinitionSelect<'_>>> });
    accessors!(IfcRelDecomposes { subtype: Option<IfcRelDecomposesSubtype<'_>> });
    accessors!(IfcRelAggregates { relating_object: Result<IfcObjectDefinition<'_>>, related_objects: Result<List<'_,
        IfcObjectDefinition<'_>>> });
    accessors!(IfcRelNests { relating_object: Result<IfcObjectDefinition<'_>>, related_objects: Result<List<'_,
        IfcObjectDefinition<'_>>> });
    accessors!(IfcRelDefines { subtype: Option<IfcRelDefinesSubtype<'_>> });
    accessors!(IfcRelDefinesByObject { related_objects: Result<List<'_, IfcObject<'_>>>, relating_object:
        Result<IfcObject<'_>> });
    accessors!(IfcRelDefinesByProperties { related_objects: Result<List<'_, IfcObjectDefinition<'_>>>,
        relating_property_definition: Result<IfcPropertySetDefinitionSelect<'_>> });
    accessors!(IfcRelDefinesByType { related_objects: Result<List<'_, IfcObject<'_>>>, relating_type:
        Result<IfcTypeObject<'_>> });
    accessors!(IfcOwnerHistory { owning_user: Result<IfcPersonAndOrganization<'_>>, owning_application:
        Result<IfcApplication<'_>>, state: Result<Option<IfcStateEnum>>, change_action:
        Result<Option<IfcChangeActionEnum>>, last_modified_date: Result<Option<IfcTimeStamp>>, last_modifying_user:
        Result<Option<IfcPersonAndOrganization<'_>>>, last_modifying_application: Result<Option<IfcApplication<'_>>>,
        creation_date: Result<IfcTimeStamp> });
    accessors!(IfcApplication { application_developer: Result<IfcOrganization<'_>>, version: Result<IfcLabel<'_>>,
        application_full_name: Result<IfcLabel<'_>>, application_identifier: Result<IfcIdentifier<'_>> });
    accessors!(IfcPersonAndOrganization { the_person: Result<IfcPerson<'_>>, the_organization:
        Result<IfcOrganization<'_>>, roles: Result<Option<List<'_, IfcActorRole<'_>>>> });
    accessors!(IfcPerson { identification: Result<Option<IfcIdentifier<'_>>>, family_name:
        Result<Option<IfcLabel<'_>>>, given_name: Result<Option<IfcLabel<'_>>>, middle_names: Result<Option<List<'_,
        IfcLabel<'_>>>>, prefix_titles: Result<Option<List<'_, IfcLabel<'_>>>>, suffix_titles: Result<Option<List<'_,
        IfcLabel<'_>>>>, roles: Result<Option<List<'_, IfcActorRole<'_>>>>, addresses: Result<Option<List<'_,
        IfcAddress<'_>>>>, engaged_in: Inverse<'_, IfcPersonAndOrganization<'_>> });
    accessors!(IfcOrganization { identification: Result<Option<IfcIdentifier<'_>>>, name: Result<IfcLabel<'_>>,
        description: Result<Option<IfcText<'_>>>, roles: Result<Option<List<'_, IfcActorRole<'_>>>>, addresses:
        Result<Option<List<'_, IfcAddress<'_>>>>, engages: Inverse<'_, IfcPersonAndOrganization<'_>> });
    accessors!(IfcActorRole { role: Result<IfcRoleEnum>, user_defined_role: Result<Option<IfcLabel<'_>>>, description:
        Result<Option<IfcText<'_>>> });
    accessors!(IfcAddress { purpose: Result<Option<IfcAddressTypeEnum>>, description: Result<Option<IfcText<'_>>>,
        user_defined_purpose: Result<Option<IfcLabel<'_>>> });
    accessors!(IfcSchedulingTime { name: Result<Option<IfcLabel<'_>>>, data_origin: Result<Option<IfcDataOriginEnum>>,
        user_defined_data_origin: Result<Option<IfcLabel<'_>>>, subtype: Option<IfcSchedulingTimeSubtype<'_>> });
    accessors!(IfcEventTime { actual_date: Result<Option<IfcDateTime<'_>>>, early_date:
        Result<Option<IfcDateTime<'_>>>, late_date: Result<Option<IfcDateTime<'_>>>, schedule_date:
        Result<Option<IfcDateTime<'_>>> });
    accessors!(IfcLagTime { lag_value: Result<IfcTimeOrRatioSelect<'_>>, duration_type: Result<IfcTaskDurationEnum>
        });
    accessors!(IfcProductRepresentation { name: Result<Option<IfcLabel<'_>>>, description:
        Result<Option<IfcText<'_>>>, representations: Result<List<'_, IfcRepresentation<'_>>> });
    accessors!(IfcRepresentation { context_of_items: Result<IfcRepresentationContext<'_>>, representation_identifier:
        Result<Option<IfcLabel<'_>>>, representation_type: Result<Option<IfcLabel<'_>>>, items: Result<List<'_,
        IfcRepresentationItem<'_>>> });
    accessors!(IfcRepresentationContext { context_identifier: Result<Option<IfcLabel<'_>>>, context_type:
        Result<Option<IfcLabel<'_>>> });
    accessors!(IfcRepresentationMap { mapping_origin: Result<IfcAxis2Placement<'_>>, mapped_representation:
        Result<IfcRepresentation<'_>> });
    accessors!(IfcRepresentationItem { subtype: Option<IfcRepresentationItemSubtype<'_>> });
    accessors!(IfcGeometricRepresentationItem { subtype: Option<IfcGeometricRepresentationItemSubtype<'_>> });
    accessors!(IfcPoint { subtype: Option<IfcPointSubtype<'_>> });
    accessors!(IfcCartesianPoint { coordinates: Result<List<'_, IfcLengthMeasure>> });
    accessors!(IfcDirection { direction_ratios: Result<List<'_, IfcReal>> });
    accessors!(IfcPlacement { location: Result<IfcCartesianPoint<'_>>, subtype: Option<IfcPlacementSubtype<'_>> });
    accessors!(IfcAxis2Placement2D { ref_direction: Result<Option<IfcDirection<'_>>> });
    accessors!(IfcAxis2Placement3D { axis: Result<Option<IfcDirection<'_>>>, ref_direction:
        Result<Option<IfcDirection<'_>>> });
    accessors!(IfcUnitAssignment { units: Result<List<'_, IfcUnit<'_>>> });
    accessors!(IfcMonetaryUnit { currency: Result<IfcLabel<'_>> });
    accessors!(IfcMeasureWithUnit { value_component: Result<IfcValue<'_>>, unit_component: Result<IfcUnit<'_>> });
    accessors!(IfcActuatorType { predefined_type: Result<IfcActuatorTypeEnum> });
    accessors!(IfcEvent { predefined_type: Result<Option<IfcEventTypeEnum>>, event_trigger_type:
        Result<Option<IfcEventTriggerTypeEnum>>, user_defined_event_trigger_type: Result<Option<IfcLabel<'_>>>,
        event_occurence_time: Result<Option<IfcEventTime<'_>>> });
    accessors!(IfcEventType { predefined_type: Result<IfcEventTypeEnum>, event_trigger_type:
        Result<IfcEventTriggerTypeEnum>, user_defined_event_trigger_type: Result<Option<IfcLabel<'_>>> });
    accessors!(IfcTransportElementType { predefined_type: Result<IfcTransportElementTypeEnum> });
    accessors!(IfcTypeProcess { identification: Result<Option<IfcIdentifier<'_>>>, long_description:
        Result<Option<IfcText<'_>>>, process_type: Result<Option<IfcLabel<'_>>>, operates_on: Inverse<'_,
        IfcRelAssignsToProcess<'_>>, subtype: Option<IfcTypeProcessSubtype<'_>> });
}

#[rustfmt::skip]
fn constants_and_constructors() {
    _ = (IfcRoot::GLOBAL_ID, IfcRoot::OWNER_HISTORY, IfcRoot::NAME, IfcRoot::DESCRIPTION);
    _ = (IfcContext::OBJECT_TYPE, IfcContext::LONG_NAME, IfcContext::PHASE, IfcContext::REPRESENTATION_CONTEXTS,
        IfcContext::UNITS_IN_CONTEXT);
    _ = IfcProject::new(unset());
    _ = IfcObject::OBJECT_TYPE;
    _ = (IfcProcess::IDENTIFICATION, IfcProcess::LONG_DESCRIPTION);
    _ = (IfcProduct::OBJECT_PLACEMENT, IfcProduct::REPRESENTATION);
    _ = IfcElement::TAG;
    _ = IfcDistributionElement::new(unset());
    _ = IfcDistributionControlElement::new(unset());
    _ = IfcActuator::PREDEFINED_TYPE;
    _ = IfcActuator::new(unset());
    _ = IfcTransportElement::PREDEFINED_TYPE;
    _ = IfcTransportElement::new(unset());
    _ = (IfcTypeObject::APPLICABLE_OCCURRENCE, IfcTypeObject::HAS_PROPERTY_SETS);
    _ = IfcTypeObject::new(unset());
    _ = IfcProcedureType::PREDEFINED_TYPE;
    _ = IfcProcedureType::new(unset(), unset());
    _ = (IfcTaskType::PREDEFINED_TYPE, IfcTaskType::WORK_METHOD);
    _ = IfcTaskType::new(unset(), unset());
    _ = (IfcTypeProduct::REPRESENTATION_MAPS, IfcTypeProduct::TAG);
    _ = IfcTypeProduct::new(unset());
    _ = IfcElementType::ELEMENT_TYPE;
    _ = IfcDistributionElementType::new(unset());
    _ = (IfcRelAssigns::RELATED_OBJECTS, IfcRelAssigns::RELATED_OBJECTS_TYPE);
    _ = (IfcRelAssignsToProcess::RELATING_PROCESS, IfcRelAssignsToProcess::QUANTITY_IN_PROCESS);
    _ = IfcRelAssignsToProcess::new(unset(), unset(), unset());
    _ = IfcRelAssignsToProduct::RELATING_PRODUCT;
    _ = IfcRelAssignsToProduct::new(unset(), unset(), unset());
    _ = IfcRelAssociates::RELATED_OBJECTS;
    _ = (IfcRelSequence::RELATING_PROCESS, IfcRelSequence::RELATED_PROCESS, IfcRelSequence::TIME_LAG,
        IfcRelSequence::SEQUENCE_TYPE, IfcRelSequence::USER_DEFINED_SEQUENCE_TYPE);
    _ = IfcRelSequence::new(unset(), unset(), unset());
    _ = (IfcRelDeclares::RELATING_CONTEXT, IfcRelDeclares::RELATED_DEFINITIONS);
    _ = IfcRelDeclares::new(unset(), unset(), unset());
    _ = (IfcRelAggregates::RELATING_OBJECT, IfcRelAggregates::RELATED_OBJECTS);
    _ = IfcRelAggregates::new(unset(), unset(), unset());
    _ = (IfcRelNests::RELATING_OBJECT, IfcRelNests::RELATED_OBJECTS);
    _ = IfcRelNests::new(unset(), unset(), unset());
    _ = (IfcRelDefinesByObject::RELATED_OBJECTS, IfcRelDefinesByObject::RELATING_OBJECT);
    _ = IfcRelDefinesByObject::new(unset(), unset(), unset());
    _ = (IfcRelDefinesByProperties::RELATED_OBJECTS, IfcRelDefinesByProperties::RELATING_PROPERTY_DEFINITION);
    _ = IfcRelDefinesByProperties::new(unset(), unset(), unset());
    _ = (IfcRelDefinesByType::RELATED_OBJECTS, IfcRelDefinesByType::RELATING_TYPE);
    _ = IfcRelDefinesByType::new(unset(), unset(), unset());
    _ = (IfcOwnerHistory::OWNING_USER, IfcOwnerHistory::OWNING_APPLICATION, IfcOwnerHistory::STATE,
        IfcOwnerHistory::CHANGE_ACTION, IfcOwnerHistory::LAST_MODIFIED_DATE, IfcOwnerHistory::LAST_MODIFYING_USER,
        IfcOwnerHistory::LAST_MODIFYING_APPLICATION, IfcOwnerHistory::CREATION_DATE);
    _ = IfcOwnerHistory::new(unset(), unset(), unset());
    _ = (IfcApplication::APPLICATION_DEVELOPER, IfcApplication::VERSION, IfcApplication::APPLICATION_FULL_NAME,
        IfcApplication::APPLICATION_IDENTIFIER);
    _ = IfcApplication::new(unset(), unset(), unset(), unset());
    _ = (IfcPersonAndOrganization::THE_PERSON, IfcPersonAndOrganization::THE_ORGANIZATION,
        IfcPersonAndOrganization::ROLES);
    _ = IfcPersonAndOrganization::new(unset(), unset());
    _ = (IfcPerson::IDENTIFICATION, IfcPerson::FAMILY_NAME, IfcPerson::GIVEN_NAME, IfcPerson::MIDDLE_NAMES,
        IfcPerson::PREFIX_TITLES, IfcPerson::SUFFIX_TITLES, IfcPerson::ROLES, IfcPerson::ADDRESSES);
    _ = IfcPerson::new();
    _ = (IfcOrganization::IDENTIFICATION, IfcOrganization::NAME, IfcOrganization::DESCRIPTION, IfcOrganization::ROLES,
        IfcOrganization::ADDRESSES);
    _ = IfcOrganization::new(unset());
    _ = (IfcActorRole::ROLE, IfcActorRole::USER_DEFINED_ROLE, IfcActorRole::DESCRIPTION);
    _ = IfcActorRole::new(unset());
    _ = (IfcAddress::PURPOSE, IfcAddress::DESCRIPTION, IfcAddress::USER_DEFINED_PURPOSE);
    _ = (IfcSchedulingTime::NAME, IfcSchedulingTime::DATA_ORIGIN, IfcSchedulingTime::USER_DEFINED_DATA_ORIGIN);
    _ = (IfcEventTime::ACTUAL_DATE, IfcEventTime::EARLY_DATE, IfcEventTime::LATE_DATE, IfcEventTime::SCHEDULE_DATE);
    _ = IfcEventTime::new();
    _ = (IfcLagTime::LAG_VALUE, IfcLagTime::DURATION_TYPE);
    _ = IfcLagTime::new(unset(), unset());
    _ = (IfcProductRepresentation::NAME, IfcProductRepresentation::DESCRIPTION,
        IfcProductRepresentation::REPRESENTATIONS);
    _ = (IfcRepresentation::CONTEXT_OF_ITEMS, IfcRepresentation::REPRESENTATION_IDENTIFIER,
        IfcRepresentation::REPRESENTATION_TYPE, IfcRepresentation::ITEMS);
    _ = (IfcRepresentationContext::CONTEXT_IDENTIFIER, IfcRepresentationContext::CONTEXT_TYPE);
    _ = (IfcRepresentationMap::MAPPING_ORIGIN, IfcRepresentationMap::MAPPED_REPRESENTATION);
    _ = IfcRepresentationMap::new(unset(), unset());
    _ = IfcCartesianPoint::COORDINATES;
    _ = IfcCartesianPoint::new(unset());
    _ = IfcDirection::DIRECTION_RATIOS;
    _ = IfcDirection::new(unset());
    _ = IfcPlacement::LOCATION;
    _ = IfcAxis2Placement2D::REF_DIRECTION;
    _ = IfcAxis2Placement2D::new(unset());
    _ = (IfcAxis2Placement3D::AXIS, IfcAxis2Placement3D::REF_DIRECTION);
    _ = IfcAxis2Placement3D::new(unset());
    _ = IfcUnitAssignment::UNITS;
    _ = IfcUnitAssignment::new(unset());
    _ = IfcMonetaryUnit::CURRENCY;
    _ = IfcMonetaryUnit::new(unset());
    _ = (IfcMeasureWithUnit::VALUE_COMPONENT, IfcMeasureWithUnit::UNIT_COMPONENT);
    _ = IfcMeasureWithUnit::new(unset(), unset());
    _ = IfcActuatorType::PREDEFINED_TYPE;
    _ = IfcActuatorType::new(unset(), unset());
    _ = (IfcEvent::PREDEFINED_TYPE, IfcEvent::EVENT_TRIGGER_TYPE, IfcEvent::USER_DEFINED_EVENT_TRIGGER_TYPE,
        IfcEvent::EVENT_OCCURENCE_TIME);
    _ = IfcEvent::new(unset());
    _ = (IfcEventType::PREDEFINED_TYPE, IfcEventType::EVENT_TRIGGER_TYPE,
        IfcEventType::USER_DEFINED_EVENT_TRIGGER_TYPE);
    _ = IfcEventType::new(unset(), unset(), unset());
    _ = IfcTransportElementType::PREDEFINED_TYPE;
    _ = IfcTransportElementType::new(unset(), unset());
    _ = (IfcTypeProcess::IDENTIFICATION, IfcTypeProcess::LONG_DESCRIPTION, IfcTypeProcess::PROCESS_TYPE);
}

#[rustfmt::skip]
fn enums() {
    variants!(IfcActuatorTypeEnum: Electricactuator Handoperatedactuator Hydraulicactuator Pneumaticactuator
        Thermostaticactuator Userdefined Notdefined);
    variants!(IfcEventTriggerTypeEnum: Eventrule Eventmessage Eventtime Eventcomplex Userdefined Notdefined);
    variants!(IfcEventTypeEnum: Startevent Endevent Intermediateevent Userdefined Notdefined);
    variants!(IfcTransportElementTypeEnum: Elevator Escalator Movingwalkway Craneway Liftinggear Userdefined
        Notdefined);
    variants!(IfcAddressTypeEnum: Office Site Home Distributionpoint Userdefined);
    variants!(IfcChangeActionEnum: Nochange Modified Added Deleted Notdefined);
    variants!(IfcDataOriginEnum: Measured Predicted Simulated Userdefined Notdefined);
    variants!(IfcObjectTypeEnum: Product Process Control Resource Actor Group Project Notdefined);
    variants!(IfcProcedureTypeEnum: AdviceCaution AdviceNote AdviceWarning Calibration Diagnostic Shutdown Startup
        Userdefined Notdefined);
    variants!(IfcRoleEnum: Supplier Manufacturer Contractor Subcontractor Architect Structuralengineer Costengineer
        Client Buildingowner Buildingoperator Mechanicalengineer Electricalengineer Projectmanager Facilitiesmanager
        Civilengineer Commissioningengineer Engineer Owner Consultant Constructionmanager Fieldconstructionmanager
        Reseller Userdefined);
    variants!(IfcSequenceEnum: StartStart StartFinish FinishStart FinishFinish Userdefined Notdefined);
    variants!(IfcStateEnum: Readwrite Readonly Locked Readwritelocked Readonlylocked);
    variants!(IfcTaskDurationEnum: Elapsedtime Worktime Notdefined);
    variants!(IfcTaskTypeEnum: Attendance Construction Demolition Dismantle Disposal Installation Logistic Maintenance
        Move Operation Removal Renovation Userdefined Notdefined);
    variants!(IfcAxis2Placement: IfcAxis2Placement2D IfcAxis2Placement3D);
    variants!(IfcDefinitionSelect: IfcObjectDefinition IfcPropertyDefinition);
    variants!(IfcProcessSelect: IfcProcess IfcTypeProcess);
    variants!(IfcProductSelect: IfcProduct IfcTypeProduct);
    variants!(IfcPropertySetDefinitionSelect: IfcPropertySetDefinition IfcPropertySetDefinitionSet);
    variants!(IfcTimeOrRatioSelect: IfcDuration IfcRatioMeasure);
    variants!(IfcUnit: IfcMonetaryUnit);
    variants!(IfcValue: IfcAbsorbedDoseMeasure IfcAccelerationMeasure IfcAngularVelocityMeasure IfcAreaDensityMeasure
        IfcCompoundPlaneAngleMeasure IfcCurvatureMeasure IfcDoseEquivalentMeasure IfcDynamicViscosityMeasure
        IfcElectricCapacitanceMeasure IfcElectricChargeMeasure IfcElectricConductanceMeasure
        IfcElectricResistanceMeasure IfcElectricVoltageMeasure IfcEnergyMeasure IfcForceMeasure IfcFrequencyMeasure
        IfcHeatFluxDensityMeasure IfcHeatingValueMeasure IfcIlluminanceMeasure IfcInductanceMeasure
        IfcIntegerCountRateMeasure IfcIonConcentrationMeasure IfcIsothermalMoistureCapacityMeasure
        IfcKinematicViscosityMeasure IfcLinearForceMeasure IfcLinearMomentMeasure IfcLinearStiffnessMeasure
        IfcLinearVelocityMeasure IfcLuminousFluxMeasure IfcLuminousIntensityDistributionMeasure
        IfcMagneticFluxDensityMeasure IfcMagneticFluxMeasure IfcMassDensityMeasure IfcMassFlowRateMeasure
        IfcMassPerLengthMeasure IfcModulusOfElasticityMeasure IfcModulusOfLinearSubgradeReactionMeasure
        IfcModulusOfRotationalSubgradeReactionMeasure IfcModulusOfSubgradeReactionMeasure
        IfcMoistureDiffusivityMeasure IfcMolecularWeightMeasure IfcMomentOfInertiaMeasure IfcMonetaryMeasure
        IfcPHMeasure IfcPlanarForceMeasure IfcPowerMeasure IfcPressureMeasure IfcRadioActivityMeasure
        IfcRotationalFrequencyMeasure IfcRotationalMassMeasure IfcRotationalStiffnessMeasure IfcSectionModulusMeasure
        IfcSectionalAreaIntegralMeasure IfcShearModulusMeasure IfcSoundPowerLevelMeasure IfcSoundPowerMeasure
        IfcSoundPressureLevelMeasure IfcSoundPressureMeasure IfcSpecificHeatCapacityMeasure
        IfcTemperatureGradientMeasure IfcTemperatureRateOfChangeMeasure IfcThermalAdmittanceMeasure
        IfcThermalConductivityMeasure IfcThermalExpansionCoefficientMeasure IfcThermalResistanceMeasure
        IfcThermalTransmittanceMeasure IfcTorqueMeasure IfcVaporPermeabilityMeasure IfcVolumetricFlowRateMeasure
        IfcWarpingConstantMeasure IfcWarpingMomentMeasure IfcAmountOfSubstanceMeasure IfcAreaMeasure IfcComplexNumber
        IfcContextDependentMeasure IfcCountMeasure IfcDescriptiveMeasure IfcElectricCurrentMeasure IfcLengthMeasure
        IfcLuminousIntensityMeasure IfcMassMeasure IfcNonNegativeLengthMeasure IfcNormalisedRatioMeasure
        IfcNumericMeasure IfcParameterValue IfcPlaneAngleMeasure IfcPositiveLengthMeasure IfcPositivePlaneAngleMeasure
        IfcPositiveRatioMeasure IfcRatioMeasure IfcSolidAngleMeasure IfcThermodynamicTemperatureMeasure IfcTimeMeasure
        IfcVolumeMeasure IfcBinary IfcBoolean IfcDate IfcDateTime IfcDuration IfcIdentifier IfcInteger IfcLabel
        IfcLogical IfcPositiveInteger IfcReal IfcText IfcTime IfcTimeStamp);
    variants!(IfcSimpleValue: IfcBinary IfcBoolean IfcDate IfcDateTime IfcDuration IfcIdentifier IfcInteger IfcLabel
        IfcLogical IfcPositiveInteger IfcReal IfcText IfcTime IfcTimeStamp);
    variants!(IfcMeasureValue: IfcAmountOfSubstanceMeasure IfcAreaMeasure IfcComplexNumber IfcContextDependentMeasure
        IfcCountMeasure IfcDescriptiveMeasure IfcElectricCurrentMeasure IfcLengthMeasure IfcLuminousIntensityMeasure
        IfcMassMeasure IfcNonNegativeLengthMeasure IfcNormalisedRatioMeasure IfcNumericMeasure IfcParameterValue
        IfcPlaneAngleMeasure IfcPositiveLengthMeasure IfcPositivePlaneAngleMeasure IfcPositiveRatioMeasure
        IfcRatioMeasure IfcSolidAngleMeasure IfcThermodynamicTemperatureMeasure IfcTimeMeasure IfcVolumeMeasure);
    variants!(IfcDerivedMeasureValue: IfcAbsorbedDoseMeasure IfcAccelerationMeasure IfcAngularVelocityMeasure
        IfcAreaDensityMeasure IfcCompoundPlaneAngleMeasure IfcCurvatureMeasure IfcDoseEquivalentMeasure
        IfcDynamicViscosityMeasure IfcElectricCapacitanceMeasure IfcElectricChargeMeasure
        IfcElectricConductanceMeasure IfcElectricResistanceMeasure IfcElectricVoltageMeasure IfcEnergyMeasure
        IfcForceMeasure IfcFrequencyMeasure IfcHeatFluxDensityMeasure IfcHeatingValueMeasure IfcIlluminanceMeasure
        IfcInductanceMeasure IfcIntegerCountRateMeasure IfcIonConcentrationMeasure
        IfcIsothermalMoistureCapacityMeasure IfcKinematicViscosityMeasure IfcLinearForceMeasure IfcLinearMomentMeasure
        IfcLinearStiffnessMeasure IfcLinearVelocityMeasure IfcLuminousFluxMeasure
        IfcLuminousIntensityDistributionMeasure IfcMagneticFluxDensityMeasure IfcMagneticFluxMeasure
        IfcMassDensityMeasure IfcMassFlowRateMeasure IfcMassPerLengthMeasure IfcModulusOfElasticityMeasure
        IfcModulusOfLinearSubgradeReactionMeasure IfcModulusOfRotationalSubgradeReactionMeasure
        IfcModulusOfSubgradeReactionMeasure IfcMoistureDiffusivityMeasure IfcMolecularWeightMeasure
        IfcMomentOfInertiaMeasure IfcMonetaryMeasure IfcPHMeasure IfcPlanarForceMeasure IfcPowerMeasure
        IfcPressureMeasure IfcRadioActivityMeasure IfcRotationalFrequencyMeasure IfcRotationalMassMeasure
        IfcRotationalStiffnessMeasure IfcSectionModulusMeasure IfcSectionalAreaIntegralMeasure IfcShearModulusMeasure
        IfcSoundPowerLevelMeasure IfcSoundPowerMeasure IfcSoundPressureLevelMeasure IfcSoundPressureMeasure
        IfcSpecificHeatCapacityMeasure IfcTemperatureGradientMeasure IfcTemperatureRateOfChangeMeasure
        IfcThermalAdmittanceMeasure IfcThermalConductivityMeasure IfcThermalExpansionCoefficientMeasure
        IfcThermalResistanceMeasure IfcThermalTransmittanceMeasure IfcTorqueMeasure IfcVaporPermeabilityMeasure
        IfcVolumetricFlowRateMeasure IfcWarpingConstantMeasure IfcWarpingMomentMeasure);
    some_variants!(IfcRootSubtype: IfcObjectDefinition IfcPropertyDefinition IfcRelationship);
    some_variants!(IfcObjectDefinitionSubtype: IfcContext IfcObject IfcTypeObject);
    some_variants!(IfcContextSubtype: IfcProject);
    some_variants!(IfcObjectSubtype: IfcProcess IfcProduct);
    some_variants!(IfcProcessSubtype: IfcEvent);
    some_variants!(IfcProductSubtype: IfcElement);
    some_variants!(IfcElementSubtype: IfcDistributionElement IfcTransportElement);
    some_variants!(IfcDistributionElementSubtype: IfcDistributionControlElement);
    some_variants!(IfcDistributionControlElementSubtype: IfcActuator);
    some_variants!(IfcTypeObjectSubtype: IfcTypeProduct IfcTypeProcess);
    some_variants!(IfcTypeProductSubtype: IfcElementType);
    some_variants!(IfcElementTypeSubtype: IfcDistributionElementType IfcTransportElementType);
    some_variants!(IfcDistributionElementTypeSubtype: IfcDistributionControlElementType);
    some_variants!(IfcDistributionControlElementTypeSubtype: IfcActuatorType);
    some_variants!(IfcPropertyDefinitionSubtype: IfcPropertySetDefinition);
    some_variants!(IfcRelationshipSubtype: IfcRelAssigns IfcRelAssociates IfcRelConnects IfcRelDeclares
        IfcRelDecomposes IfcRelDefines);
    some_variants!(IfcRelAssignsSubtype: IfcRelAssignsToProcess IfcRelAssignsToProduct);
    some_variants!(IfcRelConnectsSubtype: IfcRelSequence);
    some_variants!(IfcRelDecomposesSubtype: IfcRelAggregates IfcRelNests);
    some_variants!(IfcRelDefinesSubtype: IfcRelDefinesByObject IfcRelDefinesByProperties IfcRelDefinesByType);
    some_variants!(IfcSchedulingTimeSubtype: IfcEventTime IfcLagTime);
    some_variants!(IfcRepresentationItemSubtype: IfcGeometricRepresentationItem);
    some_variants!(IfcGeometricRepresentationItemSubtype: IfcPoint IfcDirection IfcPlacement);
    some_variants!(IfcPointSubtype: IfcCartesianPoint);
    some_variants!(IfcPlacementSubtype: IfcAxis2Placement2D IfcAxis2Placement3D);
    some_variants!(IfcTypeProcessSubtype: IfcProcedureType IfcTaskType IfcEventType);
}

#[rustfmt::skip]
fn structs() {
    derefs!(IfcPropertySetDefinitionSet: List<'_, IfcPropertySetDefinition<'_>>);
    derefs!(IfcGloballyUniqueId: Text<'_>);
    derefs!(IfcBinary: Binary);
    derefs!(IfcBoolean: bool);
    derefs!(IfcDate: Text<'_>);
    derefs!(IfcDateTime: Text<'_>);
    derefs!(IfcDuration: Text<'_>);
    derefs!(IfcIdentifier: Text<'_>);
    derefs!(IfcInteger: i64);
    derefs!(IfcLabel: Text<'_>);
    derefs!(IfcLogical: Logical);
    derefs!(IfcPositiveInteger: IfcInteger);
    derefs!(IfcReal: f64);
    derefs!(IfcText: Text<'_>);
    derefs!(IfcTime: Text<'_>);
    derefs!(IfcTimeStamp: i64);
    derefs!(IfcAmountOfSubstanceMeasure: f64);
    derefs!(IfcAreaMeasure: f64);
    derefs!(IfcComplexNumber: List<'_, f64>);
    derefs!(IfcContextDependentMeasure: f64);
    derefs!(IfcCountMeasure: f64);
    derefs!(IfcDescriptiveMeasure: Text<'_>);
    derefs!(IfcElectricCurrentMeasure: f64);
    derefs!(IfcLengthMeasure: f64);
    derefs!(IfcLuminousIntensityMeasure: f64);
    derefs!(IfcMassMeasure: f64);
    derefs!(IfcNonNegativeLengthMeasure: IfcLengthMeasure);
    derefs!(IfcNormalisedRatioMeasure: IfcRatioMeasure);
    derefs!(IfcNumericMeasure: f64);
    derefs!(IfcParameterValue: f64);
    derefs!(IfcPlaneAngleMeasure: f64);
    derefs!(IfcPositiveLengthMeasure: IfcLengthMeasure);
    derefs!(IfcPositivePlaneAngleMeasure: IfcPlaneAngleMeasure);
    derefs!(IfcPositiveRatioMeasure: IfcRatioMeasure);
    derefs!(IfcRatioMeasure: f64);
    derefs!(IfcSolidAngleMeasure: f64);
    derefs!(IfcThermodynamicTemperatureMeasure: f64);
    derefs!(IfcTimeMeasure: f64);
    derefs!(IfcVolumeMeasure: f64);
    derefs!(IfcAbsorbedDoseMeasure: f64);
    derefs!(IfcAccelerationMeasure: f64);
    derefs!(IfcAngularVelocityMeasure: f64);
    derefs!(IfcAreaDensityMeasure: f64);
    derefs!(IfcCompoundPlaneAngleMeasure: List<'_, i64>);
    derefs!(IfcCurvatureMeasure: f64);
    derefs!(IfcDoseEquivalentMeasure: f64);
    derefs!(IfcDynamicViscosityMeasure: f64);
    derefs!(IfcElectricCapacitanceMeasure: f64);
    derefs!(IfcElectricChargeMeasure: f64);
    derefs!(IfcElectricConductanceMeasure: f64);
    derefs!(IfcElectricResistanceMeasure: f64);
    derefs!(IfcElectricVoltageMeasure: f64);
    derefs!(IfcEnergyMeasure: f64);
    derefs!(IfcForceMeasure: f64);
    derefs!(IfcFrequencyMeasure: f64);
    derefs!(IfcHeatFluxDensityMeasure: f64);
    derefs!(IfcHeatingValueMeasure: f64);
    derefs!(IfcIlluminanceMeasure: f64);
    derefs!(IfcInductanceMeasure: f64);
    derefs!(IfcIntegerCountRateMeasure: i64);
    derefs!(IfcIonConcentrationMeasure: f64);
    derefs!(IfcIsothermalMoistureCapacityMeasure: f64);
    derefs!(IfcKinematicViscosityMeasure: f64);
    derefs!(IfcLinearForceMeasure: f64);
    derefs!(IfcLinearMomentMeasure: f64);
    derefs!(IfcLinearStiffnessMeasure: f64);
    derefs!(IfcLinearVelocityMeasure: f64);
    derefs!(IfcLuminousFluxMeasure: f64);
    derefs!(IfcLuminousIntensityDistributionMeasure: f64);
    derefs!(IfcMagneticFluxDensityMeasure: f64);
    derefs!(IfcMagneticFluxMeasure: f64);
    derefs!(IfcMassDensityMeasure: f64);
    derefs!(IfcMassFlowRateMeasure: f64);
    derefs!(IfcMassPerLengthMeasure: f64);
    derefs!(IfcModulusOfElasticityMeasure: f64);
    derefs!(IfcModulusOfLinearSubgradeReactionMeasure: f64);
    derefs!(IfcModulusOfRotationalSubgradeReactionMeasure: f64);
    derefs!(IfcModulusOfSubgradeReactionMeasure: f64);
    derefs!(IfcMoistureDiffusivityMeasure: f64);
    derefs!(IfcMolecularWeightMeasure: f64);
    derefs!(IfcMomentOfInertiaMeasure: f64);
    derefs!(IfcMonetaryMeasure: f64);
    derefs!(IfcPHMeasure: f64);
    derefs!(IfcPlanarForceMeasure: f64);
    derefs!(IfcPowerMeasure: f64);
    derefs!(IfcPressureMeasure: f64);
    derefs!(IfcRadioActivityMeasure: f64);
    derefs!(IfcRotationalFrequencyMeasure: f64);
    derefs!(IfcRotationalMassMeasure: f64);
    derefs!(IfcRotationalStiffnessMeasure: f64);
    derefs!(IfcSectionModulusMeasure: f64);
    derefs!(IfcSectionalAreaIntegralMeasure: f64);
    derefs!(IfcShearModulusMeasure: f64);
    derefs!(IfcSoundPowerLevelMeasure: f64);
    derefs!(IfcSoundPowerMeasure: f64);
    derefs!(IfcSoundPressureLevelMeasure: f64);
    derefs!(IfcSoundPressureMeasure: f64);
    derefs!(IfcSpecificHeatCapacityMeasure: f64);
    derefs!(IfcTemperatureGradientMeasure: f64);
    derefs!(IfcTemperatureRateOfChangeMeasure: f64);
    derefs!(IfcThermalAdmittanceMeasure: f64);
    derefs!(IfcThermalConductivityMeasure: f64);
    derefs!(IfcThermalExpansionCoefficientMeasure: f64);
    derefs!(IfcThermalResistanceMeasure: f64);
    derefs!(IfcThermalTransmittanceMeasure: f64);
    derefs!(IfcTorqueMeasure: f64);
    derefs!(IfcVaporPermeabilityMeasure: f64);
    derefs!(IfcVolumetricFlowRateMeasure: f64);
    derefs!(IfcWarpingConstantMeasure: f64);
    derefs!(IfcWarpingMomentMeasure: f64);
    derefs!(IfcRoot: Instance<'_>);
    derefs!(IfcObjectDefinition: IfcRoot<'_>);
    derefs!(IfcContext: IfcObjectDefinition<'_>);
    derefs!(IfcProject: IfcContext<'_>);
    derefs!(IfcObject: IfcObjectDefinition<'_>);
    derefs!(IfcProcess: IfcObject<'_>);
    derefs!(IfcProduct: IfcObject<'_>);
    derefs!(IfcElement: IfcProduct<'_>);
    derefs!(IfcDistributionElement: IfcElement<'_>);
    derefs!(IfcDistributionControlElement: IfcDistributionElement<'_>);
    derefs!(IfcActuator: IfcDistributionControlElement<'_>);
    derefs!(IfcTransportElement: IfcElement<'_>);
    derefs!(IfcTypeObject: IfcObjectDefinition<'_>);
    derefs!(IfcProcedureType: IfcTypeProcess<'_>);
    derefs!(IfcTaskType: IfcTypeProcess<'_>);
    derefs!(IfcTypeProduct: IfcTypeObject<'_>);
    derefs!(IfcElementType: IfcTypeProduct<'_>);
    derefs!(IfcDistributionElementType: IfcElementType<'_>);
    derefs!(IfcDistributionControlElementType: IfcDistributionElementType<'_>);
    derefs!(IfcPropertyDefinition: IfcRoot<'_>);
    derefs!(IfcPropertySetDefinition: IfcPropertyDefinition<'_>);
    derefs!(IfcRelationship: IfcRoot<'_>);
    derefs!(IfcRelAssigns: IfcRelationship<'_>);
    derefs!(IfcRelAssignsToProcess: IfcRelAssigns<'_>);
    derefs!(IfcRelAssignsToProduct: IfcRelAssigns<'_>);
    derefs!(IfcRelAssociates: IfcRelationship<'_>);
    derefs!(IfcRelConnects: IfcRelationship<'_>);
    derefs!(IfcRelSequence: IfcRelConnects<'_>);
    derefs!(IfcRelDeclares: IfcRelationship<'_>);
    derefs!(IfcRelDecomposes: IfcRelationship<'_>);
    derefs!(IfcRelAggregates: IfcRelDecomposes<'_>);
    derefs!(IfcRelNests: IfcRelDecomposes<'_>);
    derefs!(IfcRelDefines: IfcRelationship<'_>);
    derefs!(IfcRelDefinesByObject: IfcRelDefines<'_>);
    derefs!(IfcRelDefinesByProperties: IfcRelDefines<'_>);
    derefs!(IfcRelDefinesByType: IfcRelDefines<'_>);
    derefs!(IfcOwnerHistory: Instance<'_>);
    derefs!(IfcApplication: Instance<'_>);
    derefs!(IfcPersonAndOrganization: Instance<'_>);
    derefs!(IfcPerson: Instance<'_>);
    derefs!(IfcOrganization: Instance<'_>);
    derefs!(IfcActorRole: Instance<'_>);
    derefs!(IfcAddress: Instance<'_>);
    derefs!(IfcSchedulingTime: Instance<'_>);
    derefs!(IfcEventTime: IfcSchedulingTime<'_>);
    derefs!(IfcLagTime: IfcSchedulingTime<'_>);
    derefs!(IfcObjectPlacement: Instance<'_>);
    derefs!(IfcProductRepresentation: Instance<'_>);
    derefs!(IfcRepresentation: Instance<'_>);
    derefs!(IfcRepresentationContext: Instance<'_>);
    derefs!(IfcRepresentationMap: Instance<'_>);
    derefs!(IfcRepresentationItem: Instance<'_>);
    derefs!(IfcGeometricRepresentationItem: IfcRepresentationItem<'_>);
    derefs!(IfcPoint: IfcGeometricRepresentationItem<'_>);
    derefs!(IfcCartesianPoint: IfcPoint<'_>);
    derefs!(IfcDirection: IfcGeometricRepresentationItem<'_>);
    derefs!(IfcPlacement: IfcGeometricRepresentationItem<'_>);
    derefs!(IfcAxis2Placement2D: IfcPlacement<'_>);
    derefs!(IfcAxis2Placement3D: IfcPlacement<'_>);
    derefs!(IfcUnitAssignment: Instance<'_>);
    derefs!(IfcMonetaryUnit: Instance<'_>);
    derefs!(IfcMeasureWithUnit: Instance<'_>);
    derefs!(IfcActuatorType: IfcDistributionControlElementType<'_>);
    derefs!(IfcEvent: IfcProcess<'_>);
    derefs!(IfcEventType: IfcTypeProcess<'_>);
    derefs!(IfcTransportElementType: IfcElementType<'_>);
    derefs!(IfcTypeProcess: IfcTypeObject<'_>);
}
