//! What a web page would ask of the bindings.

use ifc_generated::GlobalId;
use ifc_generated::express_runtime::{Format, Printer};
use ifc_generated::ifc_core::*;
use wasm_bindgen::prelude::*;

fn main() {}

#[wasm_bindgen]
pub fn report(file: &[u8]) -> Result<String, JsError> {
    let mut text = Vec::new();
    Printer::new(Format::Text).print("model", &Model::from_bytes(file)?.validate(), &mut text)?;
    Ok(String::from_utf8(text)?)
}

/// The file with a process type for each type of event.
#[wasm_bindgen]
pub fn mended(file: &[u8]) -> Result<Vec<u8>, JsError> {
    let mut model = Model::from_bytes(file)?;
    for key in model.all::<IfcEventType>().map(|it| it.key()).collect::<Vec<_>>() {
        model.set(key, IfcTypeProcess::PROCESS_TYPE, "Ceremony")?;
    }
    Ok(model.to_bytes())
}

#[wasm_bindgen]
pub fn as_xml(file: &[u8]) -> Result<Vec<u8>, JsError> {
    let mut xml = Vec::new();
    Model::from_bytes(file)?.write_xml(&mut xml)?;
    Ok(xml)
}

/// A new file with this many events.
#[wasm_bindgen]
pub fn authored(events: u32) -> Result<Vec<u8>, JsError> {
    let mut model = Model::new();
    for _ in 0..events {
        model.add(IfcEvent::new(GlobalId::random()).with(IfcRoot::NAME, "Handover"))?;
    }
    Ok(model.to_bytes())
}

#[wasm_bindgen]
pub fn save_new(path: &str) -> Result<(), JsError> {
    Ok(Model::new().save(path)?)
}
