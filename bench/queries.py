"""What a query at the prompt costs, against only opening the model."""

from collections.abc import Iterator

from measure import Command, side_by_side
from report import Row
from subjects import RELEASED, WITH_SCHEMAS, Subjects


def query(subjects: Subjects) -> Iterator[Row]:
    model = subjects.model("AC20-FZK-Haus", 40)
    names = Command([subjects.expressc(), "eval", model, "Name", "--each", "IfcWall"], env=WITH_SCHEMAS)
    programs = subjects.example("open"), subjects.released_example("open")
    ours, opened, earlier = side_by_side(15, names, *(Command([program, model]) for program in programs))
    work = "`eval --each IfcWall Name` on the IFC4 model"
    yield Row(work, "s", ours.seconds, "opening it", opened.seconds, 1.3)
    yield Row(work, "s", ours.seconds, f"{RELEASED}, opening it", earlier.seconds, 1.3)
