#!/usr/bin/env python3
"""Measures expressc beside its peers, as whole processes in one run. Needs the corpus in ../shared."""

import argparse
import json
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path

from agreements import agreements
from bindings import all_releases_build, append
from concepts import authoring, elements, property_sets_build
from explain import explain
from ids import ids
from measure import Command, side_by_side
from migrate import migrate
from parts import parts
from queries import query
from report import Row, chart, machine, table
from step import step
from subjects import CORPUS, RELEASED, ROOT, SCHEMAS, WITH_SCHEMAS, Subjects, write
from validation import FINDINGS, HOUSE, small_models, validate
from xml_models import read_xml


def beyond_the_schema(subjects: Subjects) -> Iterator[Row]:
    words = [subjects.expressc(), "validate", subjects.model(HOUSE, 40), "--format", "json"]
    commands = [Command(it, env=WITH_SCHEMAS, statuses=FINDINGS) for it in (words, [*words, "--psets", "--view", "ifc4-general-usage"])]
    plain, more = side_by_side(9, *commands)
    yield Row("Validate the IFC4 model with `--psets` and General Usage", "s", more.seconds, "without them", plain.seconds, 1.5)


def open_model(subjects: Subjects) -> Iterator[Row]:
    model = subjects.model(HOUSE, 40)
    ours, peer = side_by_side(9, Command([subjects.example("open"), model]), Command([subjects.peer(), "parse", model]))
    yield Row("Open the IFC4 model, with the index of its inverses", "s", ours.seconds, "ifc-lite-core, parsing", peer.seconds, 1 / 1.5, True)


def compile_schema(subjects: Subjects) -> Iterator[Row]:
    schema, expressc, esprc, out = SCHEMAS / "step/ap203.exp", subjects.expressc(), subjects.esprc(), subjects.work / "out"
    ours, peer = side_by_side(41, Command([expressc, "check", schema]), Command([esprc, "--check", schema]))
    yield Row("`expressc check` of AP203", "s", ours.seconds, "`esprc --check`", peer.seconds, 1 / 7, True)
    generate = Command([expressc, "generate", schema, "--out", out], prepare=lambda: shutil.rmtree(out, ignore_errors=True))
    ours, peer = side_by_side(21, generate, Command([esprc, schema]))
    yield Row("`expressc generate` of AP203", "s", ours.seconds, "`esprc`", peer.seconds, 1, True)


def build_bindings(subjects: Subjects) -> Iterator[Row]:
    schema, protocol = (SCHEMAS / "ifc/IFC4.exp", "ifc4"), (SCHEMAS / "step/ap242.exp", "ap242_managed_model_based_3d_engineering_mim_lf")
    old = subjects.released_checkout()
    ifc4, released, peer = side_by_side(3, subjects.bindings_build(*schema), subjects.bindings_build(*schema, old), subjects.ruststep_build())
    ap242, released_ap242, ifc, psets = side_by_side(
        1,
        subjects.bindings_build(*protocol),
        subjects.bindings_build(*protocol, old),
        all_releases_build(subjects),
        property_sets_build(subjects),
    )
    crates = (subjects.expressc(), "generated"), (subjects.released(), "released-generated")
    crate, released_crate = side_by_side(11, *(subjects.crate_build(schema[0], *it) for it in crates))
    against = "ruststep's AP203"
    yield Row("Debug build of the IFC4 bindings", "s", ifc4.seconds, against, peer.seconds, 0.8, True)
    yield Row("Debug build of the IFC4 bindings", "s", ifc4.seconds, RELEASED, released.seconds, 1.1)
    yield Row("Its peak memory", "B", ifc4.peak_bytes, against, peer.peak_bytes, 1)
    yield Row("Debug build of IFC4 as a generated crate", "s", crate.seconds, RELEASED, released_crate.seconds, 1)
    yield Row("Debug build of the AP242 bindings", "s", ap242.seconds, against, peer.seconds, 4)
    yield Row("Its peak memory", "B", ap242.peak_bytes, "the budget", 4e9, 1)
    yield Row("Debug build of the AP242 bindings", "s", ap242.seconds, RELEASED, released_ap242.seconds, 1.1)
    yield Row("Debug build of `ifc`, for all three releases", "s", ifc.seconds, against, peer.seconds, 1.5)
    yield Row("The same with `psets`", "s", psets.seconds, against, peer.seconds, 2)


def scale(subjects: Subjects) -> Iterator[Row]:
    sizes, program = (4, 40, 400), subjects.example("validate")
    commands = [Command([program, subjects.model(HOUSE, size), "--format", "json"], statuses=FINDINGS) for size in sizes]
    costs = side_by_side(5, *commands)
    for small, large, before, after in zip(sizes, sizes[1:], costs, costs[1:]):
        yield Row(f"Validate {large} copies of {HOUSE}, generated code", "s", after.seconds, f"{small} copies", before.seconds, 12)
        yield Row("Its peak memory", "B", after.peak_bytes, f"{small} copies", before.peak_bytes, 12)


GROUPS: dict[str, Callable[[Subjects], Iterator[Row]]] = {
    "validate": validate,
    "small": small_models,
    "views": beyond_the_schema,
    "ids": ids,
    "open": open_model,
    "xml": read_xml,
    "elements": elements,
    "authoring": authoring,
    "append": append,
    "agreements": agreements,
    "explain": explain,
    "eval": query,
    "step": step,
    "migrate": migrate,
    "parts": parts,
    "compile": compile_schema,
    "build": build_bindings,
    "scale": scale,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=GROUPS, help="one group of rows (repeatable)")
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir()) / "expressc-bench", help="for peers and large models")
    parser.add_argument("--write", action="store_true", help="update docs/performance.md and its chart, with each group's latest rows")
    args = parser.parse_args()
    if not CORPUS.is_dir():
        parser.error(f"the corpus is not at {CORPUS}")

    subjects, rows = Subjects(args.work.resolve()), []
    for group in args.only or GROUPS:
        print(f"measuring: {group}", file=sys.stderr)
        measured = list(GROUPS[group](subjects))
        write(subjects.work / "rows" / f"{group}.json", json.dumps([asdict(row) for row in measured]))
        rows += measured
    print(table(rows))
    for row in (row for row in rows if not row.met):
        print(f"short of {row.ratio(row.target)}: {row.work}, against {row.against}", file=sys.stderr)
    if args.write:
        files = [subjects.work / "rows" / f"{group}.json" for group in GROUPS]
        if missing := [file.stem for file in files if not file.exists()]:
            raise SystemExit(f"nothing was written, since these have not been measured: {', '.join(missing)}")
        rows = [Row(**row) for file in files for row in json.loads(file.read_text())]
        # The manual describes the present, so it has no row against a release.
        results = f"Measured on {machine()}.\n\n{table([row for row in rows if RELEASED not in row.against])}"
        page = ROOT / "docs/performance.md"
        page.write_text(re.sub(r"(?s)(?<=<!-- results -->\n).*(?=\n<!-- end -->)", lambda _: results, page.read_text()))
        (ROOT / "docs/images").mkdir(exist_ok=True)
        (ROOT / "docs/images/performance.svg").write_text(chart(rows))


if __name__ == "__main__":
    main()
