"""Reads the corpus's ifcXML, and takes its Part 21 models to XML and back. xml.sh runs it, with the XSDs in WORK."""

import argparse
import bisect
import functools
import json
import math
import re
import subprocess
import sys
import threading
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from lxml import etree

Instances = dict[str, dict[str, Any]]

# The attributes in which a pair's two files differ, as their text shows.
EXPONENTS = "Length Mass Time ElectricCurrent ThermodynamicTemperature AmountOfSubstance LuminousIntensity".split()
DIFFERENT_AS_WRITTEN: dict[str, set[str]] = {
    # The .ifc is IFC2X3, and the XML is IFC4.
    "Example1": {"Id", "Identification", "InteriorOrExteriorSpace", "PredefinedType", "CompositionType"},
    "IKEA-Cabinets": {
        # The .ifc has these in the order of a draft of IFC4.
        *"Location Status Material Fraction Identifier Name Description".split(),
        # Their elements are empty in the XML.
        *(f"{name}Exponent" for name in EXPONENTS),
        *("Precision", "IsHeading", "ListPositions"),
        # The model was changed between the two exports.
        *("LastModifiedDate", "ValueSource"),
    },
    # The XML gives the footing types none.
    "ParametricFooting": {"PredefinedType"},
    # The XML lacks the project library.
    "wall-with-opening-and-window": {"GlobalId", "RelatingContext"},
}


class Checks:
    def __init__(self, expressc: Path, work: Path) -> None:
        self.expressc, self.work, self.lock = expressc, work, threading.Lock()

    def run(self, *words: str | Path, statuses: tuple[int, ...] = (0,)) -> subprocess.CompletedProcess[str]:
        done = subprocess.run([self.expressc, *words], capture_output=True, text=True)
        if done.returncode not in statuses:
            raise SystemExit(f"expressc {' '.join(map(str, words))} exited with {done.returncode}:\n{done.stderr[-2000:]}")
        return done

    def scratch(self, model: Path, extension: str) -> Path:
        return self.work / f"{model.parent.name}-{model.name}{extension}"

    def instances(self, model: Path) -> Instances:
        lines = self.scratch(model, ".jsonl")
        self.run("convert", model, lines, "--force")
        return {it["$id"]: it for it in map(json.loads, lines.read_bytes().splitlines())}

    def findings(self, model: Path) -> Counter[str]:
        """Without those on a file's spelling, which XML does not keep."""
        lines = self.run("validate", model, "--format", "json", "--threads", "1", statuses=(0, 1)).stdout.split("\n")
        found = [it for it in map(json.loads, filter(None, lines)) if it.get("kind") not in (None, "syntax", "header")]
        return Counter(str([it[key] for key in ("severity", "kind", "instance", "attribute", "rule")]) for it in found)

    def other_producer(self, model: Path) -> Iterator[str]:
        ours = self.instances(model)
        # One file declares a namespace that is no URI.
        document = etree.parse(model, etree.XMLParser(recover=True))
        written = Counter(document.xpath("//@GlobalId | //*[local-name() = 'GlobalId']/text()"))
        if lost := written - Counter(it.get("GlobalId") for it in ours.values()):
            yield f"the GlobalIds {list(lost)} are lost"
        if model.with_suffix(".ifc").exists():
            different = Comparison(ours, self.instances(model.with_suffix(".ifc"))).differences()
            if set(different) != DIFFERENT_AS_WRITTEN.get(model.stem, set()):
                yield f"it differs from the .ifc in {json.dumps(different, indent=1)}"

    def round_trip(self, model: Path) -> Iterator[str]:
        xml, back = self.scratch(model, ".ifcxml"), self.scratch(model, ".ifc")
        warnings = self.run("convert", model, xml, "--verbose").stderr
        if complaints := re.findall(r".*\[syntax\].*", self.run("convert", xml, back).stderr):
            yield f"our own XML is irregular: {complaints[0]}"
        # As text, an integer is not a real.
        before, after = (list(map(json.dumps, self.instances(it).values())) for it in (model, back))
        if before != after:
            yield f"the instances differ: {next(((a, b) for a, b in zip(before, after) if a != b), 'in number')}"
        found, again = self.findings(model), self.findings(xml)
        if found != again:
            yield f"the findings differ: {list(found - again)[:3]} {list(again - found)[:3]}"

        document = etree.parse(xml, etree.XMLParser(huge_tree=True))
        with self.lock:
            schema = load_xsd(self.work / ("IFC4X3.xsd" if "/IFC4/3/" in document.getroot().tag else "IFC4.xsd"))
            errors = [] if schema.validate(document) else list(schema.error_log)
        warned = set(re.findall(r"#(\d+) .*the XSD will object", warnings))
        lines = enumerate(xml.read_bytes().split(b"\n"), 1)
        starts = [(line, match[1]) for line, text in lines if (match := re.match(rb'  <\S+ id="i(\d+)"', text))]
        for error in errors:
            index = bisect.bisect_right(starts, error.line, key=lambda start: start[0])
            if index == 0 or starts[index - 1][1].decode() not in warned:
                yield f"the XSD objects without a warning, on line {error.line}: {error.message}"
                break


@functools.cache
def load_xsd(path: Path) -> etree.XMLSchema:
    """It takes libxml2 seconds."""
    return etree.XMLSchema(file=path)


class Comparison:
    """Walks two models side by side from the instances that have one GlobalId, whatever their names."""

    def __init__(self, ours: Instances, theirs: Instances) -> None:
        self.models = (ours, theirs)
        self.found: dict[str, str] = {}
        self.seen: set[tuple[str, str]] = set()

    def differences(self) -> dict[str, str]:
        """An example for each attribute that differs."""
        ours, theirs = ({it["GlobalId"]: name for name, it in model.items() if "GlobalId" in it} for model in self.models)
        if not ours.keys() & theirs.keys():
            return {"GlobalId": "the files share none"}
        for global_id in sorted(ours.keys() | theirs.keys(), key=str):
            if global_id in ours and global_id in theirs:
                self.compare(ours[global_id], theirs[global_id], "")
            else:
                self.found.setdefault("GlobalId", f"only one file has {global_id}")
        return self.found

    def compare(self, a: Any, b: Any, attribute: str) -> None:
        ours, theirs = self.models
        if isinstance(a, str) and isinstance(b, str) and a in ours and b in theirs:
            if (a, b) not in self.seen:
                self.seen.add((a, b))
                keys = (ours[a].keys() | theirs[b].keys()) - {"$id"} if ours[a]["$type"] == theirs[b]["$type"] else {"$type"}
                for key in keys:
                    self.compare(ours[a].get(key), theirs[b].get(key), key)
        elif isinstance(a, list) and isinstance(b, list) and len(a) == len(b):
            for pair in zip(self.ordered(a, ours), self.ordered(b, theirs)):
                self.compare(*pair, attribute)
        elif isinstance(a, dict) and isinstance(b, dict) and a["type"] == b["type"]:
            self.compare(a["value"], b["value"], attribute)
        elif a != b and not (isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=1e-12)):
            self.found.setdefault(attribute, f"{a!r} against {b!r}"[:200])

    @staticmethod
    def ordered(members: list[Any], model: Instances) -> list[Any]:
        """Instances with a GlobalId are members of sets, which XML may give through inverses and so in any order."""
        global_id = lambda member: isinstance(member, str) and model.get(member, {}).get("GlobalId")
        return sorted(members, key=global_id) if all(map(global_id, members)) else members


def undamaged_models(corpus: Path) -> list[Path]:
    records = map(json.loads, (corpus / "expected.jsonl").read_text().splitlines())
    paths = [corpus / record["model"] for record in records if not record.get("damaged")]
    return [path for path in paths if re.search(rb"FILE_SCHEMA\s*\(\s*\(\s*'IFC4(X3\w*)?'", path.read_bytes()[:20_000], re.I)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("expressc", "corpus", "work"):
        parser.add_argument(name, type=Path)
    parser.add_argument("--all", action="store_true", help="every model, not a sample")
    args = parser.parse_args()
    checks, models = Checks(args.expressc, args.work), undamaged_models(args.corpus)
    if not args.all:
        models = sorted({*models[::25], *(model for model in models if model.parent.name == "buildings")})
    jobs = [(checks.other_producer, model) for model in sorted(args.corpus.glob("xml/models/*.ifcxml"))]
    jobs += [(checks.round_trip, model) for model in models]
    with ThreadPoolExecutor(2) as pool:
        faults = [it for own in pool.map(lambda job: [f"{job[1]}: {fault}" for fault in job[0](job[1])], jobs) for it in own]
    print(*faults, f"{len(jobs) - len(models)} ifcXML files, {len(models)} round trips, {len(faults)} faults", sep="\n")
    return int(bool(faults) or not models)


sys.exit(main())
