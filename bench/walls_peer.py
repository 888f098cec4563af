"""What the example `walls` does, with `ifcopenshell.api`: walls_peer.py COUNT [--plain]"""

import sys

from ifcopenshell.api import aggregate, context, project, pset, root, spatial, unit
from ifcopenshell.api.type import assign_type


def main(count: int, is_plain: bool) -> None:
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
    # The example makes a call for each wall. One call for all is this API's fast way, since each rewrites the relationship.
    for some in [[wall] for wall in walls] if is_plain else [walls]:
        assign_type(model, some, kind)
        spatial.assign_container(model, some, storey)
    for wall in walls:
        pset.edit_pset(model, pset.add_pset(model, wall, "Pset_WallCommon"), properties={"IsExternal": True})
    print(len(model.to_string()), "bytes")


if __name__ == "__main__":
    main(int(sys.argv[1]), "--plain" in sys.argv)
