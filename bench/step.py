"""The rows on STEP files: large exports, ordinary ones against the first release, and the two slow shapes."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import Command, side_by_side
from report import Row
from subjects import CORPUS, SHARED, Subjects

EXPORTS, MIRROR = CORPUS / "step-exports", CORPUS / "mirror"
# The edition that each header names, given by hand because the first release cannot choose one.
LARGE = {"creo-214-big": "ap214e1", "sw2014-big": "ap214e3", "onshape-242e2-big": "ap242e2"}
ORDINARY = {
    "fusion-242": "ap242e1",
    "nist-ctc01-242": "ap242e1",
    "nist-ctc03-242": "ap242e2",
    "nist-ctc04-242": "ap242e1",
    "psstep": "ap214e1",
    "solidedge": "ap214e3",
    "spatial-242": "ap242e1",
}


def validation(expressc: Path, model: Path, edition: str) -> Command:
    return Command([expressc, "validate", model, "--schema", MIRROR / f"{edition}.exp", "--format", "json"], statuses=(0, 1))


def instances(name: str) -> int:
    return sum(line.startswith(b"#") for line in (EXPORTS / f"{name}.stp").read_bytes().splitlines())


def step(subjects: Subjects) -> Iterator[Row]:
    expressc, released, usual = subjects.expressc(), subjects.released(), "spatial-242"
    exports = {usual: ORDINARY[usual], **LARGE}
    base, *costs = side_by_side(9, *(validation(expressc, EXPORTS / f"{name}.stp", it) for name, it in exports.items()))
    for name, cost in zip(LARGE, costs):
        scaled = base.seconds * instances(name) / instances(usual)
        yield Row(f"Validate `{name}.stp`", "s", cost.seconds, f"`{usual}.stp`, for as many instances", scaled, 3)

    pairs = [
        side_by_side(9, *(validation(program, EXPORTS / f"{name}.stp", edition) for program in (expressc, released)))
        for name, edition in ORDINARY.items()
    ]
    ours, theirs = (sum(cost.seconds for cost in costs) for costs in zip(*pairs))
    yield Row(f"Validate the {len(pairs)} other STEP exports above 300 KB", "s", ours, "65a355d", theirs, 1 / 3)

    for shape in ("styles", "contexts"):
        commands = [validation(expressc, slow_model(subjects, shape, count), "ap214e3") for count in (2_000, 20_000)]
        for command in commands:
            if b'"not-evaluated"' in subprocess.run(command.words, capture_output=True).stdout:
                raise SystemExit(f"a rule was not evaluated in {command.words[2]}")
        small, large = side_by_side(5, *commands)
        yield Row(f"Validate 20,000 STEP points, each with {shape} of its own", "s", large.seconds, "2,000", small.seconds, 12)


def slow_model(subjects: Subjects, shape: str, count: int) -> Path:
    path = subjects.work / f"slow-{shape}-{count}.stp"
    path.write_bytes(subprocess.check_output([sys.executable, SHARED / "tools/slow-step", shape, str(count)]))
    return path
