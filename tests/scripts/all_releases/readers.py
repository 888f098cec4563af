"""Writes the call of the module `ifc` for each attribute of each release: `readers.py IFC_RS LAYOUTS OUT`

The attributes come from IfcOpenShell's tables, and each call is the one that a handle of that entity would make.
"""

import json
import re
import sys
from pathlib import Path

module, layouts, out = map(Path, sys.argv[1:])
source = module.read_text()
parents = dict(re.findall(r"pub struct (\w+)<'m>\(\s*(?:rt::)?(\w+)<'m>", source))
# For each handle, its accessors by their letters, and whether each gives an iterator.
accessors = {
    entity: {
        name.replace("_", ""): (name, result == "Inverse")
        for name, result in re.findall(r"pub fn (\w+)\(\s*&self,?\s*\) -> rt::(\w+)", body)
    }
    for entity, body in re.findall(r"(?s)\n    impl<'m> (\w+)<'m> \{(.*?)\n    \}", source)
}
calls: dict[str, int] = {}


def reader(entity: str, attribute: str) -> int:
    owner, letters = entity, attribute.lower().replace("_", "")
    while letters not in accessors.get(owner, {}):
        if owner == "Instance":
            sys.exit(f"{entity} has no accessor for {attribute}")
        owner = parents[owner]
    name, is_inverse = accessors[owner][letters]
    value = f"members(it.{name}())" if is_inverse else f"value(it.{name}())"
    return calls.setdefault(f"|it| {{ let it = it.downcast::<{owner}>()?; Some({value}) }},\n", len(calls))


with (out / "attributes.tsv").open("w") as table:
    for layout in sorted(layouts.glob("*.json")):
        for entity, declared in json.loads(layout.read_text()).items():
            explicit = [slot.lstrip("?") for slot in declared["slots"] if not slot.startswith("*")]
            for attribute in explicit + [inverse.split(":")[0] for inverse in declared["inverses"]]:
                print(layout.stem, entity, attribute, reader(entity, attribute), sep="\t", file=table)
(out / "readers.rs").write_text(f"&[\n{''.join(calls)}]\n")
