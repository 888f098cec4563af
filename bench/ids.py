"""Checking a large model against IDS files, beside ifctester and ifcfast."""

import itertools
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import Command, run, side_by_side
from report import Row
from subjects import CORPUS, RELEASED, ROOT, WITH_SCHEMAS, Subjects

FINDINGS = (0, 1)


def ids(subjects: Subjects) -> Iterator[Row]:
    model, python, helper = subjects.model("AC20-FZK-Haus", 40), subjects.python(), ROOT / "bench/ids_peers.py"
    run(Command([python, "-m", "pip", "install", "ifctester", "ifcfast"]))

    def written(name: str, *count: str) -> Path:
        path = subjects.work / name
        path.write_bytes(subprocess.check_output([python, helper, "write", CORPUS / "mirror/Pset_IFC4.ifc", *count]))
        return path

    def validate(program: Path, *files: Path) -> Command:
        options = itertools.chain.from_iterable(("--ids", file) for file in files)
        return Command([program, "validate", model, "--format", "json", *options], env=WITH_SCHEMAS, statuses=FINDINGS)

    files, expressc = (CORPUS / "ids/real/IDS_demo_BIM-basis-ILS.ids", written("standard.ids")), subjects.expressc()
    released, plain, ours = side_by_side(15, validate(subjects.released()), validate(expressc), validate(expressc, *files))
    peers = {peer: side_by_side(1, Command([python, helper, peer, model, *files]))[0] for peer in ("ifctester", "ifcfast")}
    faster = min(peers, key=lambda peer: peers[peer].seconds)
    yield Row("Validate the IFC4 model with two IDS files", "s", ours.seconds, faster, peers[faster].seconds, 1 / 4, True)
    added = ours.seconds - plain.seconds
    yield Row("The same", "s", ours.seconds, "without them", plain.seconds, 1.5)
    yield Row("The time that the IDS files add", "s", added, f"{RELEASED}, without them", released.seconds, 0.3)
    hundred, thousand = side_by_side(5, *(validate(expressc, written(f"{count}.ids", count)) for count in ("100", "1000")))
    yield Row("Validate it with an IDS file of 1,000 specifications instead", "s", thousand.seconds, "100 specifications", hundred.seconds, 10)
