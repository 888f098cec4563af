"""What the example `walls` does, with `ifcopenshell.api`: walls_peer.py COUNT"""

import sys

from ifcopenshell.api import aggregate, context, project, pset, root, spatial, unit
from ifcopenshell.api.type import assign_type


def main(count: int) -> None:
    model = project.create_file("IFC4")
    estate = root.create_entity(model, "IfcProject", name="Estate")
    unit.assign_unit(model)
    context.add_context(model, "Model")
    building = root.create_entity(model, "IfcBuilding", name="Block")
    storey = root.create_entity(model, "IfcBuildingStorey", name="Ground floor")
    aggregate.assign_object(model, [building], estate)
    aggregate.assign_object(model, [storey], building)
    kind = root.create_entity(model, "IfcWallType", name="Brick 200")
    walls = [root.create_entity(model, "IfcWall", name=f"Wall {number}") for number in range(count)]
    # One call for all is the API's fast way: a call for each wall rewrites the relationship each time.
    assign_type(model, walls, kind)
    spatial.assign_container(model, walls, storey)
    for wall in walls:
        pset.edit_pset(model, pset.add_pset(model, wall, "Pset_WallCommon"), properties={"IsExternal": True})
    print(len(model.to_string()), "bytes")


if __name__ == "__main__":
    main(int(sys.argv[1]))
