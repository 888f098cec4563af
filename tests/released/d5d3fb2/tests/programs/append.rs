//! Adds events and appends each to one relation, for the benchmark: `append COUNT`

use ifc_generated::GlobalId;
use ifc_generated::ifc_core::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let count: usize = std::env::args().nth(1).ok_or("usage: append COUNT")?.parse()?;
    let mut model = Model::new();
    let new = IfcEventType::new(GlobalId::random(), IfcEventTypeEnum::Endevent, IfcEventTriggerTypeEnum::Eventtime);
    let (milestone, first) = (model.add(new)?, model.add(IfcEvent::new(GlobalId::random()))?);
    let relation = model.add(IfcRelDefinesByType::new(GlobalId::random(), [first], milestone))?;
    for number in 0..count {
        let event = model.add(IfcEvent::new(GlobalId::from_u128(number as u128)))?;
        model.push(relation, IfcRelDefinesByType::RELATED_OBJECTS, event)?;
        assert_eq!(model.get(relation)?.related_objects()?.len(), number + 2);
    }
    println!("{} bytes", model.to_bytes().len());
    Ok(())
}
