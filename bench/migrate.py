"""Migrating a model to another IFC release, beside ifcpatch."""

from collections.abc import Iterator

from measure import Command, run, side_by_side
from report import Row
from subjects import WITH_SCHEMAS, Subjects

IFCPATCH = """
import sys, ifcopenshell, ifcpatch
model = ifcopenshell.open(sys.argv[1])
ifcpatch.write(ifcpatch.execute({"input": sys.argv[1], "file": model, "recipe": "Migrate", "arguments": ["IFC4X3"]}), sys.argv[2])
"""


def migrate(subjects: Subjects) -> Iterator[Row]:
    model, out, python = subjects.model("AC20-FZK-Haus", 40), subjects.work / "migrated.ifc", subjects.python()
    run(Command([python, "-m", "pip", "install", "ifcpatch"]))
    words = [subjects.expressc(), "migrate", model, out, "--to", "ifc4x3"]
    (ours,) = side_by_side(5, Command(words, env=WITH_SCHEMAS))
    (peer,) = side_by_side(1, Command([python, "-c", IFCPATCH, model, out]))
    size = model.stat().st_size
    yield Row(f"Migrate an IFC4 model of {size / 1e6:.0f} MB to IFC4X3", "s", ours.seconds, "ifcpatch", peer.seconds, 1 / 30, True)
    yield Row("Its peak memory", "B", ours.peak_bytes, "the file", size, 5)
