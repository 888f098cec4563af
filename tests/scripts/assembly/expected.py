"""The shape of a STEP file's assembly tree, from its text alone: `expected.py FILE`"""

import re
import sys
from collections import defaultdict
from pathlib import Path

text = Path(sys.argv[1]).read_text(encoding="latin-1").replace("\n", "")
text = re.sub(r"'(?:[^']|'')*'|/\*.*?\*/|\s", "", text)
definitions = re.findall(r"#(\d+)=PRODUCT_DEFINITION(?:_WITH_ASSOCIATED_DOCUMENTS)?\(", text)
parts: dict[str, list[str]] = defaultdict(list)
for whole, part in re.findall(r"=NEXT_ASSEMBLY_USAGE_OCCURRENCE\([^#;]*#(\d+),#(\d+)", text):
    parts[whole].append(part)


def show(definition: str, depth: int) -> None:
    print(f"{'  ' * depth}#{int(definition)}")
    for inside in parts[definition]:
        show(inside, depth + 1)


used = {part for some in parts.values() for part in some}
for root in definitions:
    if root not in used:
        show(root, 0)
