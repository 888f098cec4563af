"""The example `parts` against Open CASCADE's reader, which also builds the shapes."""

import statistics
import subprocess
from collections.abc import Iterator

from measure import Command, run, side_by_side
from report import Row
from subjects import CORPUS, RELEASE, ROOT, WITH_SCHEMAS, Subjects

ROUNDS = 5


def parts(subjects: Subjects) -> Iterator[Row]:
    model, python = CORPUS / "step-exports/sw2014-big.stp", subjects.python()
    run(Command(["cargo", "build", "--release", "-p", "step-concepts", "--example", "parts"], ROOT))
    run(Command([python, "-m", "pip", "install", "cadquery-ocp-novtk"]))
    (ours,) = side_by_side(ROUNDS, Command([RELEASE / "examples/parts", model], ROOT, WITH_SCHEMAS))
    peer = [python, ROOT / "bench/parts_peer.py", model]
    theirs = statistics.median(float(subprocess.check_output(peer).splitlines()[-1]) for _ in range(ROUNDS))
    work = "List the parts of `sw2014-big.stp` with placements and colours"
    yield Row(work, "s", ours.seconds, "Open CASCADE, which also builds the shapes", theirs, 1 / 10)
