"""The results as a Markdown table and as a chart."""

import math
import os
import platform
import subprocess
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Row:
    work: str
    unit: Literal["s", "B"]
    ours: float
    against: str
    theirs: float
    # The most that ours may be, as a multiple of theirs.
    target: float
    charted: bool = False

    @property
    def met(self) -> bool:
        return self.ours <= self.target * self.theirs

    def amount(self, value: float) -> str:
        if self.unit == "B":
            return f"{value / 1e9:.2f} GB" if value >= 1e9 else f"{value / 1e6:.0f} MB"
        return f"{value * 1e3:.0f} ms" if value < 1 else f"{value:.3g} s"

    def ratio(self, multiple: float) -> str:
        better = "faster" if self.unit == "s" else "smaller"
        digits = 2 if 1 / 3 < multiple < 3 else 1
        return f"{1 / multiple:.{digits}f}× {better}" if multiple < 1 else f"{multiple:.{digits}f}× as much"


def table(rows: list[Row]) -> str:
    lines = ["| Work | Ours | Against | Its figure | Ratio |", "| --- |" + " --- |" * 4]
    for row in rows:
        cells = [row.work, row.amount(row.ours), row.against, row.amount(row.theirs), row.ratio(row.ours / row.theirs)]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def machine() -> str:
    described = Path("/proc/cpuinfo").read_text().splitlines() if Path("/proc/cpuinfo").exists() else []
    processor = next((line.split(":")[1].strip() for line in described if "model name" in line), platform.machine())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    rustc = subprocess.check_output(["rustc", "--version"], text=True).split()[1]
    return f"{os.cpu_count()} cores ({processor}), {memory:.0f} GiB, {platform.system()}, Rust {rustc}"


STYLE = """
text { font: 13px system-ui, sans-serif; fill: #1f2328 } .title { font-weight: 600 } .faint { fill: #59636e }
.page { fill: #fff } .ours { fill: #0969da } .theirs { fill: #afb8c1 }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .faint { fill: #9198a1 } .page { fill: #0d1117 } .ours { fill: #4493f8 } .theirs { fill: #545d68 }
}"""


def chart(rows: list[Row]) -> str:
    """A pair of bars for each timed row, each pair to its own scale."""
    rows = [row for row in rows if row.charted]
    width, left, longest, pitch = 760, 190, 480, 72
    height = pitch * len(rows) + 44
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" role="img">',
        f"<title>Wall time beside the peers</title><style>{STYLE}</style>",
        f'<rect class="page" width="{width}" height="{height}" rx="6"/>',
    ]
    for number, row in enumerate(rows):
        top = 26 + pitch * number
        title = f"{row.work}: {row.ratio(row.ours / row.theirs)}".replace("`", "")
        parts.append(f'<text class="title" x="16" y="{top}">{escape(title)}</text>')
        for y, style, name, value in ((top + 8, "ours", "expressc", row.ours), (top + 28, "theirs", row.against, row.theirs)):
            length = math.ceil(longest * value / max(row.ours, row.theirs))
            label = escape(name.replace("`", ""))
            parts.append(f'<text class="faint" x="{left - 8}" y="{y + 12}" text-anchor="end">{label}</text>')
            parts.append(f'<rect class="{style}" x="{left}" y="{y}" width="{length}" height="16" rx="2"/>')
            parts.append(f'<text x="{left + length + 6}" y="{y + 12}">{row.amount(value)}</text>')
    parts.append(f'<text class="faint" x="16" y="{height - 12}">Wall time; shorter is better. {escape(machine())}</text>')
    return "\n".join([*parts, "</svg>", ""])
