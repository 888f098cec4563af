"""Compares model view checks with xBim's two tables of expected results: check_views.py EXPRESSC FOLDER SCRATCH"""

import json
import re
import subprocess
import sys
from pathlib import Path

import openpyxl

EXPRESSC, FOLDER, SCRATCH = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
VIEW = (FOLDER / "mvdXMLUnitTestsforIFC4_2.mvdxml").read_text(encoding="utf-8-sig")

Cell = tuple[str, int]


def reported(view: str, model: Path, level: str) -> set[Cell]:
    """The roots and instances with a finding, when every concept has this requirement."""
    path = SCRATCH / "view.mvdxml"
    path.write_text(re.sub(r' requirement="[a-z-]+"', f' requirement="{level}"', view), encoding="utf-8")
    done = subprocess.run([EXPRESSC, "validate", model, "--view", path, "--format", "json"], capture_output=True, text=True)
    findings = [json.loads(line) for line in done.stdout.splitlines()]
    return {(it["rule"].split(".")[1], it["instance"]) for it in findings if it["kind"] == "concept"}


def expected(table: Path, model: Path, roots: set[str]) -> dict[Cell, bool | None]:
    """Whether each wall meets the concept of each root; None where the root does not apply to it."""
    rows = [[str(cell or "").strip() for cell in row] for row in openpyxl.load_workbook(table).active.iter_rows(values_only=True)]
    rows = rows[[row[0] for row in rows].index("Concept") :]
    named = {name: int(id) for id, name in re.findall(r"#(\d+)= IFCWALL\w*\('[^']*',#\d+,'([^']*)'", model.read_text())}
    walls = {at: named.get(head) or int(head.split("#")[1]) for at, head in enumerate(rows[0]) if head.startswith("Wand")}
    groups, objects = ({root.split(" : ")[part] for root in roots} for part in (1, 2))
    cells: dict[Cell, bool | None] = {}
    group, applies = "", rows[0]
    for row in rows[1:]:
        if row[0] in objects:
            applies, group = row, ""
        elif row[0] in groups and row[0] != group:
            group = row[0]
        elif (root := f"{row[0]} : {group} : {applies[0]}") in roots:
            cells |= {(root, id): row[at].startswith("yes") if applies[at] == "yes" else None for at, id in walls.items()}
    return cells


def differences(view: str, name: str) -> list[str]:
    model = FOLDER / f"mvdXML_ifc4_{name}.ifc"
    cells = expected(FOLDER / f"Testdescription_mvdXML_ifc4_{name}.xlsx", model, set(re.findall(r'<ConceptRoot [^>]*name="([^"]*)"', view)))
    met, failed = reported(view, model, "excluded"), reported(view, model, "mandatory")
    ours = {cell: True if cell in met else False if cell in failed else None for cell in cells}
    print(f"{name}: {sum(ours[cell] == cells[cell] for cell in cells)} of {len(cells)} cells agree")
    return [f"{cell}: {ours[cell]}, expected {cells[cell]}" for cell in cells if ours[cell] != cells[cell]] if cells else ["no cells"]


# The second table is about the property's value, of which the published rule says nothing.
WITH_VALUE = re.sub(r"((T_)?Property\[Value\]='FireRating')", r"\1 AND \2Value[Exists]=TRUE", VIEW)
wrong = differences(VIEW, "unit-test") + differences(WITH_VALUE, "unit-test_not-empty-fireRating")
sys.exit("\n".join(wrong) or 0)
