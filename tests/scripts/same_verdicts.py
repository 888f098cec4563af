#!/usr/bin/env python3
"""Compares the verdicts of two builds of expressc on every model of the corpus. Needs the corpus in ../shared.

Only `not-evaluated` may become a verdict. Other differences in rules' findings are printed, and fail the run.
An old build may take minutes on the largest STEP exports, so this is no part of CI.
"""

import argparse
import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CORPUS = ROOT.parent / "shared/corpus"
FOLDERS = ("models", "odd", "elements", "psets", "step-models", "step-exports")
# The first pattern that a header's FILE_SCHEMA matches gives the schema, so that both builds have the same one.
SCHEMAS = {
    "IFC2X": "IFC2X3",
    "IFC4X": "IFC4X3_ADD2",
    "IFC4": "IFC4",
    "AP242.*44231": "ap242e3",
    "AP242": "ap242e1",
    "AUTOMOTIVE": "ap214e3",
    "AP209": "ap209",
    "3D_DESIGN": "ap203e2",
    "CONFIG_CONTROL": "ap203e1",
}

Verdicts = set[tuple[str, int]]


def schema_of(model: Path) -> str | None:
    header = re.sub(r"\s", "", model.read_bytes()[:20_000].decode("latin-1")).upper()
    named = header.partition("FILE_SCHEMA")[2].partition(";")[0]
    return next((schema for pattern, schema in SCHEMAS.items() if re.search(pattern, named)), None)


def verdicts(expressc: Path, schema: str, models: list[Path]) -> dict[tuple[str, bool], Verdicts]:
    """The rules and instances of the findings, by file and by whether they are `not-evaluated`."""
    words = [expressc, "validate", *models, "--schema", CORPUS / "mirror" / f"{schema}.exp", "--format", "json"]
    run = subprocess.run(words, capture_output=True)
    if run.returncode not in (0, 1):
        raise SystemExit(f"{expressc} exited with {run.returncode}:\n{run.stderr.decode(errors='replace')[-2000:]}")
    found: dict[tuple[str, bool], Verdicts] = defaultdict(set)
    for finding in map(json.loads, run.stdout.splitlines()):
        if finding["rule"]:
            found[finding["file"], finding["kind"] == "not-evaluated"].add((finding["rule"], finding["instance"] or 0))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("old", type=Path)
    parser.add_argument("new", type=Path, nargs="?", default=ROOT / "target/release/expressc")
    parser.add_argument("--only", default="", help="only the models whose path matches this pattern")
    parser.add_argument("--without", default="^$", help="leave out those that match this one")
    args = parser.parse_args()

    by_schema: dict[str, list[Path]] = defaultdict(list)
    for model in sorted(path for folder in FOLDERS for path in (CORPUS / folder).rglob("*")):
        is_wanted = re.search(args.only, str(model)) and not re.search(args.without, str(model))
        if is_wanted and model.suffix in (".ifc", ".stp") and (schema := schema_of(model)):
            by_schema[schema].append(model)

    broken = decided = differing = 0
    for schema, models in by_schema.items():
        old, new = verdicts(args.old, schema, models), verdicts(args.new, schema, models)
        for model in map(str, models):
            differences = {
                "no longer broken": old[model, False] - new[model, False],
                "newly broken": new[model, False] - old[model, False] - old[model, True],
                "no longer evaluated": new[model, True] - old[model, True],
            }
            for what, rules in differences.items():
                if rules:
                    print(f"{Path(model).relative_to(CORPUS)}: {len(rules)} {what}, such as {sorted(rules)[:3]}")
            broken += len(old[model, False])
            decided += len(old[model, True] - new[model, True])
            differing += any(differences.values())
    count = sum(map(len, by_schema.values()))
    print(f"{count} models, {broken} broken rules; {decided} more have a verdict now; {differing} models differ")
    sys.exit(1 if differing or not count else 0)


if __name__ == "__main__":
    main()
