"""The job of the example `elements`, with ifcopenshell.util: elements_peer.py MODEL [--plain]

With --plain it is the code that the corpus's own check compares `elements` with, which looks up each unit afresh.
"""

import json
import runpy
import sys
from typing import Any

import ifcopenshell
from ifcopenshell.util import element, placement, unit

from subjects import SHARED


def plain(model: ifcopenshell.file) -> None:
    describe = runpy.run_path(str(SHARED / "tools/elements"))["describe"]
    for it in model.by_type("IfcElement"):
        print(json.dumps(describe(it, model), default=str))


def tuned(model: ifcopenshell.file) -> None:
    metres = unit.calculate_unit_scale(model)
    scales: dict[int, float] = {}

    def in_si(described: dict[str, Any]) -> object:
        if not isinstance(described["value"], float):
            return described["value"]
        own = unit.get_property_unit(model.by_id(described["id"]), model, use_cache=True)
        if not own or not own.is_a("IfcNamedUnit"):
            return described["value"]
        if own.id() not in scales:
            scales[own.id()] = unit.get_unit_scale(own)
        return described["value"] * scales[own.id()]

    for it in model.by_type("IfcElement"):
        kind, container, matrix = element.get_type(it), element.get_container(it), None
        if it.ObjectPlacement:
            matrix = placement.get_local_placement(it.ObjectPlacement)
            matrix[:3, 3] *= metres
        sets = element.get_psets(it, verbose=True)
        line = {
            "id": it.id(),
            "type": kind and kind.GlobalId,
            "container": container and container.GlobalId,
            "materials": [material.Name for material in element.get_materials(it) if material],
            "placement": None if matrix is None else matrix.tolist(),
            "properties": {
                f"{set_name}.{name}": in_si(value) if isinstance(value, dict) and "value" in value else value
                for set_name, properties in sets.items()
                for name, value in properties.items()
                if name != "id"
            },
        }
        print(json.dumps(line, default=str))


if __name__ == "__main__":
    (plain if "--plain" in sys.argv else tuned)(ifcopenshell.open(sys.argv[1]))
