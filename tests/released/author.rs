//! Builds a small IFC4 project from nothing, checks it and saves it: `author PATH`

use std::error::Error;

use ifc_generated::GlobalId;
use ifc_generated::ifc4::*;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("usage: author PATH")?;
    let mut model = Model::new();
    let mut header = model.header().clone();
    header.description = vec!["ViewDefinition [NotAssigned]".to_owned()];
    model.set_header(header);

    // `new` takes the required attributes, and `with` any other.
    let origin = model.add(IfcCartesianPoint::new([0.0, 0.0, 0.0]))?;
    let axes = model.add(IfcAxis2Placement3D::new(origin))?;
    let context = model
        .add(IfcGeometricRepresentationContext::new(3, axes).with(IfcRepresentationContext::CONTEXT_TYPE, "Model"))?;
    let metre = model.add(IfcSIUnit::new(IfcUnitEnum::Lengthunit, IfcSIUnitName::Metre))?;
    let euro = model.add(IfcMonetaryUnit::new("EUR"))?;
    let units = model.add(IfcUnitAssignment::new([metre.upcast::<IfcUnit>(), euro.upcast()]))?;
    let project = model.add(
        IfcProject::new(GlobalId::random())
            .with(IfcRoot::NAME, "Crèche de l'Île")
            .with(IfcContext::REPRESENTATION_CONTEXTS, [context])
            .with(IfcContext::UNITS_IN_CONTEXT, units),
    )?;

    let ceremony = model.add(
        IfcEventType::new(GlobalId::random(), IfcEventTypeEnum::Userdefined, IfcEventTriggerTypeEnum::Eventtime)
            .with(IfcRoot::NAME, "Cérémonie")
            .with(IfcTypeProcess::PROCESS_TYPE, "Ceremony"),
    )?;
    let event = model.add(IfcEvent::new(GlobalId::random()).with(IfcRoot::NAME, "Richtfest 🎉"))?;
    model.add(IfcRelDefinesByType::new(GlobalId::random(), [event], ceremony))?;
    let declared = [ceremony.upcast::<IfcObjectDefinition>(), event.upcast()];
    model.add(IfcRelDeclares::new(GlobalId::random(), project, declared))?;

    if let Some(finding) = model.validate().findings().first() {
        return Err(finding.to_string().into());
    }
    Ok(model.save(path)?)
}
