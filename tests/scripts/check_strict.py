"""Compares `expressc validate --strict` with ifcopenshell.simple_spf, which checks a file's form and no schema.

    check_strict.py EXPRESSC SCHEMA FILE…
"""
import json
import subprocess
import sys
from pathlib import Path

from ifcopenshell import simple_spf

# What simple_spf accepts and ISO 10303-21:2016 does not, with the clause.
EMPTY_LIST = "8.2: the authors and the organizations are each a LIST [1:?]"
STRICTER = {
    "DirectrixDerivedReferenceSweptAreaSolid-2.ifc": EMPTY_LIST,
    "SectionedSolidHorizontal-1.ifc": EMPTY_LIST,
    "SectionedSolidHorizontal-2.ifc": EMPTY_LIST,
    "SectionedSolidHorizontal-6.ifc": EMPTY_LIST,
    "sectioned-solid.ifc": "8.2: the description is not OPTIONAL",
    "EmptyMultibyteString.ifc": r"6.4.3: a \X2\ run has at least one code",
}


def faults_of_form(expressc: str, schema: str, path: Path) -> list[str]:
    done = subprocess.run([expressc, "validate", path, "--schema", schema, "--strict", "--format", "json"], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(f"{path}: {done.stderr}")
    errors = [finding for finding in map(json.loads, done.stdout.splitlines()) if finding["severity"] == "error"]
    about_form = ("no Part 21 value", "also defined on line")
    return [it["message"] for it in errors if it["kind"] in ("syntax", "header") or any(words in it["message"] for words in about_form)]


def peer_refuses(path: Path) -> bool:
    try:
        simple_spf.parse(filename=str(path), with_tree=False)
    except (simple_spf.CollectedValidationErrors, UnicodeDecodeError):
        return True
    return False


def main() -> int:
    expressc, schema, *paths = sys.argv[1:]
    wrong = refused = 0
    for path in map(Path, paths):
        ours, theirs = faults_of_form(expressc, schema, path), peer_refuses(path)
        refused += theirs
        if (bool(ours), theirs) != ((True, False) if path.name in STRICTER else (theirs, theirs)):
            wrong += 1
            print(f"{path.name}: simple_spf {'refuses' if theirs else 'accepts'} it, and we find {ours[:2]}")
    print(f"{len(paths) - wrong} of {len(paths)} files as expected; simple_spf refuses {refused}")
    return int(bool(wrong) or not refused)


sys.exit(main())
