//! Builds a cabin from nothing, in any release: `author SCHEMA OUT`

use ifc_generated::Error;
use ifc_generated::ifc::psets::PsetWallCommon;
use ifc_generated::ifc::*;

/// A place in world coordinates and metres, turned about the vertical.
fn place([x, y]: [f64; 2], degrees: f64) -> [[f64; 4]; 4] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [[cos, -sin, 0.0, x], [sin, cos, 0.0, y], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]]
}

fn main() -> Result<(), Error> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [schema, output] = &arguments[..] else { panic!("usage: author SCHEMA OUT") };
    let mut model = Model::for_schema(schema)?;
    let project = model.create::<IfcProject>("Cabin")?; // with SI units and a context for bodies
    let site = model.create::<IfcSite>("Plot")?;
    let building = model.create::<IfcBuilding>("Cabin")?;
    let storey = model.create::<IfcBuildingStorey>("Ground floor")?;
    model.set_whole(site, project)?;
    model.set_whole(building, site)?;
    model.set_whole(storey, building)?;

    let kind = model.create::<IfcWallType>("Brick 200")?;
    let brick = model.add(IfcMaterial::new("Brick"))?;
    model.set_material(kind, brick)?;
    let mut walls = Vec::new();
    for (start, degrees, length) in
        [([0.0, 0.0], 0.0, 6.0), ([6.0, 0.0], 90.0, 4.0), ([6.0, 4.0], 180.0, 6.0), ([0.0, 4.0], 270.0, 4.0)]
    {
        let wall = model.create::<IfcWall>(&format!("Wall at {degrees}"))?;
        model.set_container(wall, storey)?;
        model.set_type_object(wall, kind)?;
        model.set_placement(wall, place(start, degrees))?;
        model.set_extrusion(wall, &[[0.0, 0.0], [length, 0.0], [length, 0.2], [0.0, 0.2]], 3.0)?;
        model.set_property(wall, PsetWallCommon::IS_EXTERNAL, true)?;
        walls.push(wall);
    }

    let opening = model.create::<IfcOpeningElement>("Doorway")?;
    model.set_host(opening, walls[0])?;
    model.set_placement(opening, place([1.0, -0.1], 0.0))?;
    model.set_extrusion(opening, &[[0.0, 0.0], [0.9, 0.0], [0.9, 0.4], [0.0, 0.4]], 2.1)?;
    let door = model.create::<IfcDoor>("Front door")?;
    model.set_host(door, opening)?;
    model.set_container(door, storey)?;
    model.set_placement(door, place([1.0, 0.075], 0.0))?;
    model.save(output)
}
