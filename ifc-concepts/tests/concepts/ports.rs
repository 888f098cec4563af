use ifc_concepts::support as concepts;

use crate::{load, model};

const SCHEMA: &str = "SCHEMA ports;
    ENTITY IfcObjectDefinition; END_ENTITY;
    ENTITY IfcRelationship; END_ENTITY;
    ENTITY IfcRelConnectsPorts SUBTYPE OF (IfcRelationship);
        RelatingPort, RelatedPort : IfcObjectDefinition;
        RealizingElement : OPTIONAL IfcObjectDefinition;
    END_ENTITY;
END_SCHEMA;";

#[test]
fn a_connection_outlives_the_element_that_made_it_but_not_its_ports() {
    let path = format!("{}/ports.exp", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, SCHEMA).unwrap();
    let mut model = model(
        &load(&path),
        "#1=IFCOBJECTDEFINITION(); #2=IFCOBJECTDEFINITION(); #3=IFCOBJECTDEFINITION(); #4=IFCRELCONNECTSPORTS(#1,#2,#3);",
    );
    for (id, left) in [(3, Some("#4=IFCRELCONNECTSPORTS(#1,#2,$);")), (2, None)] {
        let key = model.instance(id).unwrap().key();
        concepts::remove_product(&mut model, key, String::new).unwrap();
        assert_eq!(model.instance(4).map(|it| format!("{it:#}")).as_deref(), left);
    }
}
