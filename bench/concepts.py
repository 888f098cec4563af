"""Reading every element's properties, type, materials and place; and building `ifc` with its property sets."""

import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Command, run, side_by_side
from report import Row
from subjects import CORPUS, RELEASE, ROOT, Subjects, forget, manifest, write

WITH_LIBRARIES = {"EXPRESS_SCHEMA_DIR": str(CORPUS / "mirror")}


def python_with_ifcopenshell(subjects: Subjects) -> Path:
    python = subjects.work / "ifcopenshell/bin/python"
    if not (python.parent / "ready").exists():
        run(Command([sys.executable, "-m", "venv", subjects.work / "ifcopenshell"]))
        run(Command([python, "-m", "pip", "install", "ifcopenshell"]))
        write(python.parent / "ready", "")
    return python


def elements(subjects: Subjects) -> Iterator[Row]:
    build = ["cargo", "build", "--release", "-p", "ifc-generated", "--features", "ifc,serde", "--example", "elements"]
    run(Command(build, ROOT, WITH_LIBRARIES))
    model = subjects.model("AC20-FZK-Haus", 40)
    (ours,) = side_by_side(5, Command([RELEASE / "examples/elements", model]))
    (peer,) = side_by_side(1, Command([python_with_ifcopenshell(subjects), ROOT / "bench/elements_peer.py", model]))
    name = "List the IFC4 model's elements, with properties in SI, type, materials and place"
    yield Row(name, "s", ours.seconds, "`ifcopenshell.util`", peer.seconds, 1 / 30, True)


def build_property_sets(subjects: Subjects) -> Iterator[Row]:
    crate = subjects.work / "property-sets"
    dependency = f'[dependencies]\nifc-generated = {{ path = "{ROOT}", features = ["psets"] }}\n'

    def prepare() -> None:
        # Without `ifc` first, so that only the dependencies are built already.
        write(crate / "Cargo.toml", manifest("property-sets", dependency))
        write(crate / "src/lib.rs", "")
        run(Command(["cargo", "build"], crate, WITH_LIBRARIES))
        forget(crate, "ifc-generated")

    build = Command(["cargo", "build", "--features", "ifc-generated/ifc"], crate, WITH_LIBRARIES, prepare=prepare)
    ours, peer = side_by_side(1, build, subjects.ruststep_build())
    yield Row("Debug build of `ifc` with `psets`", "s", ours.seconds, "ruststep's AP203", peer.seconds, 2)
