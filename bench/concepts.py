"""Reading every element's properties, type, materials and place; creating walls; and building `ifc` with its property sets."""

from collections.abc import Iterator

from measure import Command, run, side_by_side
from report import Row
from subjects import ROOT, WITH_SCHEMAS, Subjects, forget, manifest, write


def elements(subjects: Subjects) -> Iterator[Row]:
    model = subjects.model("AC20-FZK-Haus", 40)
    (ours,) = side_by_side(5, Command([subjects.example("elements", "ifc"), model]))
    peer = [subjects.python(), ROOT / "bench/elements_peer.py", model]
    plain, tuned = side_by_side(1, Command([*peer, "--plain"]), Command(peer))
    name = "List the IFC4 model's elements, with properties in SI, type, materials and place"
    yield Row(name, "s", ours.seconds, "`ifcopenshell.util`", plain.seconds, 1 / 30, True)
    yield Row("The same", "s", ours.seconds, "`ifcopenshell.util`, with units cached", tuned.seconds, 1 / 15)


def authoring(subjects: Subjects) -> Iterator[Row]:
    program = subjects.example("walls")
    few, many = side_by_side(9, Command([program, "10000"]), Command([program, "100000"]))
    peer = [subjects.python(), ROOT / "bench/walls_peer.py", "10000"]
    plain, tuned = side_by_side(1, Command([*peer, "--plain"]), Command(peer))
    name = "Create 10,000 walls, each with a type, a storey and a property"
    yield Row(name, "s", few.seconds, "`ifcopenshell.api`, wall by wall", plain.seconds, 1 / 30)
    yield Row(name, "s", few.seconds, "`ifcopenshell.api`, in bulk", tuned.seconds, 1 / 30, True)
    yield Row("Create 100,000 such walls", "s", many.seconds, "10,000", few.seconds, 12)


def property_sets_build(subjects: Subjects) -> Command:
    crate = subjects.work / "property-sets"
    dependency = f'[dependencies]\nifc-generated = {{ path = "{ROOT}", features = ["psets"] }}\n'

    def prepare() -> None:
        # Without `ifc` first, so that only the dependencies are built already.
        write(crate / "Cargo.toml", manifest("property-sets", dependency))
        write(crate / "src/lib.rs", "")
        run(Command(["cargo", "build"], crate, WITH_SCHEMAS))
        forget(crate, "ifc-generated")

    return Command(["cargo", "build", "--features", "ifc-generated/ifc"], crate, WITH_SCHEMAS, prepare=prepare)
