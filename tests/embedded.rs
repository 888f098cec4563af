//! The embedded subset of IFC4, through its generated code.

use ifc_generated::express_runtime::FindingKind;
use ifc_generated::ifc_core::*;
use ifc_generated::{Error, Logical};

fn model(records: &str) -> Model {
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));";
    Model::from_bytes(format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;")).unwrap()
}

/// `record` has `{}` where the text that a USERDEFINED value needs goes.
fn holds_only_with_text(rule: &str, record: &str, check: fn(&Model) -> Result<Logical, Error>) {
    for (text, verdict, broken) in [("'Custom'", Logical::True, vec![]), ("$", Logical::False, vec![rule])] {
        let model = model(&format!("#1={};", record.replace("{}", text).replace("ID", "'0Fq3mYk0j5Ge8wPz1cLrTa'")));
        assert_eq!(check(&model).unwrap(), verdict, "{rule} with {text}");
        let report = model.validate();
        assert_eq!(report.findings().iter().map(|it| it.rule.as_deref().unwrap()).collect::<Vec<_>>(), broken);
    }
}

#[test]
fn a_user_defined_actuator_type_needs_an_element_type() {
    holds_only_with_text(
        "IfcActuatorType.CorrectPredefinedType",
        "IFCACTUATORTYPE(ID,$,'A',$,$,$,$,$,{},.USERDEFINED.)",
        |model| rules::ifc_actuator_type::correct_predefined_type(model.by_id::<IfcActuatorType>(1).unwrap()),
    );
}

#[test]
fn a_user_defined_transport_element_type_needs_an_element_type() {
    let record = "IFCTRANSPORTELEMENTTYPE(ID,$,'A',$,$,$,$,$,{},.USERDEFINED.)";
    holds_only_with_text("IfcTransportElementType.CorrectPredefinedType", record, |model| {
        rules::ifc_transport_element_type::correct_predefined_type(model.by_id::<IfcTransportElementType>(1).unwrap())
    });
}

#[test]
fn a_user_defined_event_needs_an_object_type() {
    holds_only_with_text(
        "IfcEvent.CorrectPredefinedType",
        "IFCEVENT(ID,$,'A',$,{},$,$,.USERDEFINED.,$,$,$)",
        |model| rules::ifc_event::correct_predefined_type(model.by_id::<IfcEvent>(1).unwrap()),
    );
}

#[test]
fn an_event_with_a_user_defined_trigger_names_it() {
    holds_only_with_text("IfcEvent.CorrectTypeAssigned", "IFCEVENT(ID,$,'A',$,$,$,$,$,.USERDEFINED.,{},$)", |model| {
        rules::ifc_event::correct_type_assigned(model.by_id::<IfcEvent>(1).unwrap())
    });
}

#[test]
fn a_user_defined_event_type_needs_a_process_type() {
    let record = "IFCEVENTTYPE(ID,$,'A',$,$,$,$,$,{},.USERDEFINED.,.EVENTTIME.,$)";
    holds_only_with_text("IfcEventType.CorrectPredefinedType", record, |model| {
        rules::ifc_event_type::correct_predefined_type(model.by_id::<IfcEventType>(1).unwrap())
    });
}

#[test]
fn an_event_type_with_a_user_defined_trigger_names_it() {
    let record = "IFCEVENTTYPE(ID,$,'A',$,$,$,$,$,$,.STARTEVENT.,.USERDEFINED.,{})";
    holds_only_with_text("IfcEventType.CorrectEventTriggerType", record, |model| {
        rules::ifc_event_type::correct_event_trigger_type(model.by_id::<IfcEventType>(1).unwrap())
    });
}

#[test]
fn instances_that_the_subset_does_not_know_are_kept_without_findings() {
    let model = model(
        "#1=IFCCHIMNEY('0Fq3mYk0j5Ge8wPz1cLrTa',$,'Wall',$,$,$,$,$,.NOSUCHITEM.);
         #2=IFCCHIMNEYTYPE('1Fq3mYk0j5Ge8wPz1cLrTa',$,'Type',$,$,$,$,$,$,.NOTDEFINED.);
         #3=IFCRELDEFINESBYTYPE('2Fq3mYk0j5Ge8wPz1cLrTa',$,$,$,(#1),#2);
         #4=IFCRELDEFINESBYTYPE('3Fq3mYk0j5Ge8wPz1cLrTa',$,$,$,(#9),#2);",
    );
    assert_eq!(model.len(), 4);
    assert_eq!(model.instance(1).unwrap().entity_name(), "IFCCHIMNEY");
    let report = model.validate();
    let found: Vec<_> = report.findings().iter().map(|finding| (finding.instance, finding.kind)).collect();
    assert_eq!(found, [(Some(4), FindingKind::Reference)]);
}

#[test]
fn generated_crates_get_the_same_validate_example() {
    assert_eq!(
        include_str!("../cli/src/generate/validate.rs.in"),
        include_str!("../ifc-generated/examples/validate.rs")
    );
}

#[test]
fn entities_and_attributes_can_be_listed() {
    let model = Model::new();
    let wall = model.schema().entity("IFCWALL").unwrap();
    assert!(model.schema().entities().any(|it| it.name() == "IfcWall") && model.schema().entity("IfcLabel").is_none());
    let supertypes: Vec<_> = wall.supertypes().map(|it| (it.name(), it.is_abstract())).collect();
    assert_eq!((supertypes.len(), supertypes[0], wall.is_abstract()), (6, ("IfcRoot", true), false));

    let stored = wall.attributes().map_while(|it| Some((it.position()?, it.name(), it.type_name(), it.is_optional())));
    let stored: Vec<_> = stored.collect();
    assert_eq!(stored[0], (0, "GlobalId", "IfcGloballyUniqueId", false));
    assert_eq!(stored[8..], [(8, "PredefinedType", "IfcWallTypeEnum", true)]);
    assert!(wall.attribute("predefinedtype").unwrap().items().any(|it| it == "SHEAR"));
    let inverse = wall.attribute("IsDefinedBy").unwrap();
    assert_eq!((inverse.is_inverse(), inverse.is_derived(), inverse.position()), (true, false, None));
}

#[test]
fn each_lookup_gives_its_own_attribute_however_many_there_are() {
    use ifc_generated::express_runtime::reflect::{self, Lookup};

    let model = Model::new();
    let wall = reflect::entity(model.schema(), "IfcWall").unwrap();
    for name in ["Name", "Tag", "Missing"].into_iter().cycle().take(3000) {
        let lookup = Lookup::new("IfcWall", name);
        let expected = Some((wall, reflect::attribute(model.schema(), wall, name)));
        assert_eq!([lookup.ids(model.schema()), lookup.ids(model.schema())], [expected; 2]);
    }
}
