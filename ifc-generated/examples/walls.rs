//! Creates many walls, each with a type, a storey and a property: `walls COUNT`

use ifc_generated::Error;
use ifc_generated::ifc_core::psets::PsetWallCommon;
use ifc_generated::ifc_core::*;

fn main() -> Result<(), Error> {
    let count: usize = std::env::args().nth(1).and_then(|it| it.parse().ok()).expect("usage: walls COUNT");
    let mut model = Model::new();
    let project = model.create::<IfcProject>("Estate")?;
    let building = model.create::<IfcBuilding>("Block")?;
    let storey = model.create::<IfcBuildingStorey>("Ground floor")?;
    model.set_whole(building, project)?;
    model.set_whole(storey, building)?;
    let kind = model.create::<IfcWallType>("Brick 200")?;
    for number in 0..count {
        let wall = model.create::<IfcWall>(&format!("Wall {number}"))?;
        model.set_type_object(wall, kind)?;
        model.set_container(wall, storey)?;
        model.set_property(wall, PsetWallCommon::IS_EXTERNAL, true)?;
    }
    println!("{} instances, {} bytes", model.len(), model.to_bytes().len());
    Ok(())
}
