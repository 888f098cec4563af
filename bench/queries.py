"""What a query at the prompt costs, against only opening the model."""

from collections.abc import Iterator

from measure import Command, side_by_side
from report import Row
from subjects import WITH_SCHEMAS, Subjects


def query(subjects: Subjects) -> Iterator[Row]:
    model = subjects.model("AC20-FZK-Haus", 40)
    names = Command([subjects.expressc(), "eval", model, "Name", "--each", "IfcWall"], env=WITH_SCHEMAS)
    ours, opened = side_by_side(15, names, Command([subjects.released_example("open"), model]))
    yield Row("`eval --each IfcWall Name` on the IFC4 model", "s", ours.seconds, "d5d3fb2, opening it", opened.seconds, 1.3)
