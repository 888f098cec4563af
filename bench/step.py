"""The rows on STEP files: large exports, and the two slow shapes."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Command, side_by_side
from report import Row
from subjects import CORPUS, SHARED, Subjects

EXPORTS, MIRROR = CORPUS / "step-exports", CORPUS / "mirror"
# The edition that each header names.
LARGE = {"creo-214-big": "ap214e1", "sw2014-big": "ap214e3", "onshape-242e2-big": "ap242e2"}


def validation(expressc: Path, model: Path, edition: str) -> Command:
    return Command([expressc, "validate", model, "--schema", MIRROR / f"{edition}.exp", "--format", "json"], statuses=(0, 1))


def instances(name: str) -> int:
    return sum(line.startswith(b"#") for line in (EXPORTS / f"{name}.stp").read_bytes().splitlines())


def step(subjects: Subjects) -> Iterator[Row]:
    expressc, usual = subjects.expressc(), "spatial-242"
    exports = {usual: "ap242e1", **LARGE}
    base, *costs = side_by_side(9, *(validation(expressc, EXPORTS / f"{name}.stp", it) for name, it in exports.items()))
    for name, cost in zip(LARGE, costs):
        scaled = base.seconds * instances(name) / instances(usual)
        yield Row(f"Validate `{name}.stp`", "s", cost.seconds, f"`{usual}.stp`, for as many instances", scaled, 3)

    for shape in ("styles", "contexts"):
        commands = [validation(expressc, slow_model(subjects, shape, count), "ap214e3") for count in (2_000, 20_000)]
        for command in commands:
            if b'"not-evaluated"' in subprocess.run(command.words, capture_output=True).stdout:
                raise SystemExit(f"a rule was not evaluated in {command.words[2]}")
        small, large = side_by_side(5, *commands)
        yield Row(f"Validate 20,000 STEP points, each with {shape} of its own", "s", large.seconds, "2,000 such points", small.seconds, 12)


def slow_model(subjects: Subjects, shape: str, count: int) -> Path:
    path = subjects.work / f"slow-{shape}-{count}.stp"
    path.write_bytes(subprocess.check_output([sys.executable, SHARED / "tools/slow-step", shape, str(count)]))
    return path
