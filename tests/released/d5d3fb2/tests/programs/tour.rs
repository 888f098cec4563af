//! Reads a wall's storey and properties and an event's risk with the embedded bindings, and reports a broken rule.

use ifc_generated::Error;
use ifc_generated::express_runtime::{OpenOptions, Source};
use ifc_generated::ifc_core::psets::{PEnumRiskRating, PsetRisk};
use ifc_generated::ifc_core::*;

fn main() -> Result<(), Error> {
    // For a file of your own, this is `Model::open("house.ifc")?`.
    let model = Model::read(Source::from_bytes(include_bytes!("house.ifc"))?.named("house.ifc"), &OpenOptions::new())?;

    for wall in model.all::<IfcWall>().take(1) {
        let storey = wall.container()?.map(|it| it.name()).transpose()?.flatten();
        println!("{}, on {}", wall.name()?.unwrap_or_default(), storey.unwrap_or_default());
        for property in wall.properties()? {
            println!("  {}.{} = {}", property.set_name(), property.name(), property.value_in_si()?);
        }
    }
    for event in model.all::<IfcEvent>() {
        let risk = event.pset::<PsetRisk>()?;
        if risk.risk_rating()? == [PEnumRiskRating::High] {
            let nature = risk.nature_of_risk()?.unwrap_or_default();
            println!("{} has a high risk: {nature}", event.name()?.unwrap_or_default());
        }
    }
    println!();
    for finding in model.validate().findings() {
        println!("{finding:#}");
    }
    Ok(())
}
