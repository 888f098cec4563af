//! IFC's concepts, through the embedded subset.

mod authoring;
mod damage;
mod editing;
mod merging;
mod navigation;
mod properties;
mod removal;
mod units;

use ifc_generated::express_runtime::Result;
use ifc_generated::ifc_core::*;

/// A model of some records, in which each `@` stands for a GlobalId and an unset owner history.
fn model(records: &str) -> Model {
    Some(perhaps_broken(records)).filter(|it| it.is_complete()).expect("the records are well formed")
}

fn perhaps_broken(records: &str) -> Model {
    let pieces = records.split('@').enumerate();
    let records: String =
        pieces.map(|(n, it)| if n == 0 { it.to_owned() } else { format!("'{n:022}',${it}") }).collect();
    let header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));";
    Model::from_bytes(format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;")).unwrap()
}

/// The wall `#1` with a set `Data` of the property `#2`, and some more records.
fn wall_with(records: &str) -> Model {
    model(&format!(
        "#1=IFCWALL(@,$,$,$,$,$,$,$); #90=IFCPROPERTYSET(@,'Data',$,(#2)); #91=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#90);{records}"
    ))
}

fn wall(model: &Model, id: u64) -> IfcWall<'_> {
    model.by_id::<IfcWall>(id).unwrap()
}

/// `Set.Name = value` for each property, in SI and in order of name.
fn listed(model: &Model, id: u64) -> Vec<String> {
    let properties = model.by_id::<IfcObjectDefinition>(id).unwrap().properties().unwrap();
    let mut lines: Vec<_> = properties
        .iter()
        .map(|it| format!("{}.{} = {}", it.set_name(), it.name(), it.value_in_si().unwrap()))
        .collect();
    lines.sort();
    lines
}

#[track_caller]
fn fails<T: std::fmt::Debug>(result: Result<T>, text: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(text), "{message}");
}

#[track_caller]
fn assert_valid(model: &Model) {
    let saved = Model::from_bytes(model.to_bytes()).unwrap();
    assert_eq!(saved.validate().findings().iter().map(ToString::to_string).collect::<Vec<_>>(), [""; 0]);
}
