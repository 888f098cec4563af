"""ids_peers.py write LIBRARY [COUNT] prints an IDS. ids_peers.py ifctester|ifcfast MODEL IDS... checks a model."""

import itertools
import sys
from collections.abc import Iterator

ELEMENTS = {
    "IfcWall": ["IFCWALL", "IFCWALLSTANDARDCASE"],
    "IfcSlab": ["IFCSLAB"],
    "IfcDoor": ["IFCDOOR"],
    "IfcWindow": ["IFCWINDOW"],
}


def parameter(name: str, value: str) -> str:
    return f"<{name}><simpleValue>{value}</simpleValue></{name}>"


def standard_sets(library: str) -> Iterator[tuple[str, str]]:
    """For each standard set of these elements, a name and the body of a specification that requires all its properties."""
    import ifcopenshell

    file = ifcopenshell.open(library)
    for template in file.by_type("IfcPropertySetTemplate"):
        owners = {it.split("/")[0].strip() for it in (template.ApplicableEntity or "").split(",")}
        choices = "".join(f'<xs:enumeration value="{it}"/>' for owner in ELEMENTS if owner in owners for it in ELEMENTS[owner])
        if choices:
            entity = f'<entity><name><xs:restriction base="xs:string">{choices}</xs:restriction></name></entity>'
            facets = "".join(
                f"<property>{parameter('propertySet', template.Name)}{parameter('baseName', it.Name)}</property>"
                for it in template.HasPropertyTemplates
            )
            yield template.Name, f'<applicability maxOccurs="unbounded">{entity}</applicability><requirements>{facets}</requirements>'


def write(library: str, count: str | None = None) -> None:
    """With a count, the specifications are repeated until there are so many."""
    sets = list(standard_sets(library))
    print('<ids xmlns="http://standards.buildingsmart.org/IDS" xmlns:xs="http://www.w3.org/2001/XMLSchema">')
    print("<info><title>Standard sets</title></info><specifications>")
    for number, (name, body) in zip(range(int(count or len(sets))), itertools.cycle(sets)):
        print(f'<specification name="{number} {name}" ifcVersion="IFC4">{body}</specification>')
    print("</specifications></ids>")


def ifctester(model: str, *files: str) -> None:
    import ifcopenshell
    from ifctester import ids

    opened = ifcopenshell.open(model)
    for file in files:
        ids.open(file).validate(opened)


def ifcfast(model: str, *files: str) -> None:
    from ifcfast.ids import validate_ids

    validate_ids(list(files), model)


{"write": write, "ifctester": ifctester, "ifcfast": ifcfast}[sys.argv[1]](*sys.argv[2:])
