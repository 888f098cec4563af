"""What explaining costs, against finding the same broken rules and waiving them."""

from collections.abc import Iterator
from pathlib import Path

from measure import Command, side_by_side
from report import Row
from subjects import WITH_SCHEMAS, Subjects

BROKEN = 100_000
HEADER = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));"


def broken_model(folder: Path) -> Path:
    """Four rules, each broken equally often: a plain condition, a type's rule, a query, and a loop in a function."""
    lines = [
        "#1=IFCCARTESIANPOINT((0.,0.,0.));#2=IFCCARTESIANPOINT((1.,1.));",
        "#3=IFCPROPERTYSINGLEVALUE('Width',$,$,$);#4=IFCPROPERTYSINGLEVALUE('Width',$,$,$);",
    ]
    for first in range(10, BROKEN + 10, 4):
        lines += [
            f"#{first}=IFCEVENTTYPE('{first:022}',$,'Event {first}',$,$,$,$,$,$,.USERDEFINED.,.EVENTTIME.,$);",
            f"#{first + 1}=IFCCIRCLEPROFILEDEF(.AREA.,$,$,-{first}.);",
            f"#{first + 2}=IFCPOLYLINE((#1,#2));",
            f"#{first + 3}=IFCPROPERTYSET('{first + 3:022}',$,'Sizes',$,(#3,#4));",
        ]
    path = folder / "broken-rules.ifc"
    path.write_text("\n".join([f"ISO-10303-21;HEADER;{HEADER}ENDSEC;DATA;", *lines, "ENDSEC;END-ISO-10303-21;\n"]))
    return path


def explain(subjects: Subjects) -> Iterator[Row]:
    words = [subjects.expressc(), "validate", broken_model(subjects.work), "--format", "json"]
    waiving = ["--allow", "IfcEventType,IfcPositiveLengthMeasure,IfcPolyline,IfcPropertySet"]
    ours, waived = side_by_side(7, Command(words, env=WITH_SCHEMAS, statuses=(1,)), Command(words + waiving, env=WITH_SCHEMAS))
    yield Row(f"Explain {BROKEN:,} broken rules, as JSON", "s", ours.seconds, "the same run with those rules waived", waived.seconds, 15)
