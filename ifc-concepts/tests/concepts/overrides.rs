use express_runtime::UntypedModel;
use ifc_concepts::support as concepts;

use crate::{load, model};

const SCHEMA: &str = "SCHEMA overrides;
    TYPE IfcLabel = STRING; END_TYPE;
    TYPE IfcText = STRING; END_TYPE;
    TYPE IfcValue = SELECT (IfcLabel, IfcText); END_TYPE;
    TYPE Kind = ENUMERATION OF (USERDEFINED, NOTDEFINED); END_TYPE;
    ENTITY IfcRoot; GlobalId : STRING; OwnerHistory : OPTIONAL IfcRoot; Name : OPTIONAL STRING; END_ENTITY;
    ENTITY IfcObjectDefinition SUBTYPE OF (IfcRoot); END_ENTITY;
    ENTITY IfcObject SUBTYPE OF (IfcObjectDefinition); ObjectType : OPTIONAL STRING; END_ENTITY;
    ENTITY IfcElementType SUBTYPE OF (IfcRoot); ElementType : OPTIONAL STRING; PredefinedType : Kind; END_ENTITY;
    ENTITY IfcProperty; Name : STRING; Description : OPTIONAL STRING; END_ENTITY;
    ENTITY IfcPropertySingleValue SUBTYPE OF (IfcProperty);
        NominalValue : OPTIONAL IfcValue; Unit : OPTIONAL IfcRoot;
    END_ENTITY;
    ENTITY IfcPropertySet SUBTYPE OF (IfcRoot); HasProperties : SET OF IfcProperty; END_ENTITY;
    ENTITY IfcRelDefinesByType SUBTYPE OF (IfcRoot);
        RelatedObjects : SET OF IfcObject; RelatingType : IfcElementType;
    END_ENTITY;
    ENTITY IfcRelDefinesByProperties SUBTYPE OF (IfcRoot);
        RelatedObjects : SET OF IfcObject; RelatingPropertyDefinition : IfcPropertySet;
    END_ENTITY;
    ENTITY IfcRelOverridesProperties SUBTYPE OF (IfcRelDefinesByProperties);
        OverridingProperties : SET OF IfcProperty;
    END_ENTITY;
END_SCHEMA;";

fn read(test: &str, records: &str) -> UntypedModel {
    let path = format!("{}/{test}.exp", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, SCHEMA).unwrap();
    model(&load(&path), records)
}

fn values(model: &UntypedModel, id: u64) -> String {
    let mut properties = concepts::properties(model.instance(id).unwrap()).unwrap();
    properties.sort_by_key(|it| it.name().to_owned());
    let records: Vec<_> = properties.iter().map(|it| format!("{:#}", it.instance())).collect();
    records.iter().map(|it| it.split('\'').nth(3).unwrap()).collect::<Vec<_>>().join(" ")
}

#[test]
fn overriding_properties_hold_for_their_object_alone_and_through_edits() {
    let mut model = read(
        "overriding",
        "#1=IFCOBJECT(@,$,$); #2=IFCOBJECT(@,$,$); #3=IFCPROPERTYSET(@,'S',(#4,#5));
        #4=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('a'),$); #5=IFCPROPERTYSINGLEVALUE('B',$,IFCLABEL('b'),$);
        #6=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('own'),$);
        #7=IFCRELDEFINESBYPROPERTIES(@,$,(#1,#2),#3); #8=IFCRELOVERRIDESPROPERTIES(@,$,(#1),#3,(#6));",
    );
    assert_eq!([values(&model, 1), values(&model, 2)], ["own b", "a b"]);
    let key = model.instance(1).unwrap().key();
    for (name, expected) in [("B", "own new"), ("A", "new new")] {
        concepts::set_custom_property(&mut model, key, ["S", name], "new", String::new).unwrap();
        assert_eq!([values(&model, 1), values(&model, 2)], [expected, "a b"]);
    }
}

#[test]
fn an_occurrence_names_the_kind_that_its_type_does_not() {
    for (own, of_type, expected) in [("'Own'", "$", "Own"), ("'Own'", "'Type'", "Type"), ("$", "$", "USERDEFINED")] {
        let records = format!(
            "#1=IFCOBJECT(@,$,{own}); #2=IFCELEMENTTYPE(@,$,{of_type},.USERDEFINED.);
            #3=IFCRELDEFINESBYTYPE(@,$,(#1),#2);"
        );
        let model = read("kinds", &records);
        assert_eq!(concepts::predefined_type(model.instance(1).unwrap()).unwrap().as_deref(), Some(expected));
    }
}
