"""check_agreements.py EXPRESSC CORPUS: each building breaks the agreements that the official code reports for it."""

import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path


def reported(expressc: str, model: Path) -> Counter[str]:
    """The number of findings for each official identifier."""
    done = subprocess.run([expressc, "validate", model, "--agreements", "--format", "json"], capture_output=True, text=True)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    findings = [it for it in map(json.loads, done.stdout.splitlines()) if it["kind"] != "not-evaluated"]
    return Counter(match[1] for it in findings if (match := re.search(r"\.([A-Z]{3}\d{3})(_|$)", it["rule"] or "")))


def main() -> int:
    expressc, corpus, differing = sys.argv[1], Path(sys.argv[2]), 0
    for name, official in json.loads((corpus / "agreements/buildings.json").read_text()).items():
        ours = reported(expressc, corpus / "models/buildings" / name)
        print(f"{name}:", ", ".join(f"{rule} {ours[rule]} ({official.get(rule, 0)})" for rule in sorted({*ours, *official})))
        differing += set(ours) != set(official)
    return int(differing > 0)


sys.exit(main())
