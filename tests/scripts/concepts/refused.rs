//! Each function must fail to compile, with the words in its comment.

use ifc_generated::ifc::psets::PsetWallCommon;
use ifc_generated::ifc::*;
use ifc_generated::{Error, Key};

fn on_a_door(door: IfcDoor) -> Result<(), Error> {
    door.pset::<PsetWallCommon>().map(drop) // does not apply to
}

fn misspelt(wall: IfcWall) -> Result<(), Error> {
    wall.pset::<PsetWallCommon>()?.is_extrenal().map(drop) // no method named `is_extrenal`
}

fn wrong_type(model: &mut Model, wall: Key<IfcWall<'static>>) -> Result<(), Error> {
    model.set_property(wall, PsetWallCommon::IS_EXTERNAL, "yes") // cannot be written to a property of type `bool`
}

fn main() {}
