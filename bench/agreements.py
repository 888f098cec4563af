"""What buildingSMART's agreements cost, against the release that had none."""

from collections.abc import Iterator

from measure import Command, side_by_side
from report import Row
from subjects import CORPUS, WITH_SCHEMAS, Subjects

HOUSE = "AC20-FZK-Haus"


def agreements(subjects: Subjects) -> Iterator[Row]:
    def validate(*words: object) -> Command:
        return Command([words[0], "validate", *words[1:], "--format", "json"], env=WITH_SCHEMAS, statuses=(0, 1))

    ours, released = subjects.expressc(), subjects.released()
    house, large = CORPUS / "models" / "buildings" / f"{HOUSE}.ifc", subjects.model(HOUSE, 40)
    for name, model, runs in ((HOUSE, house, 31), ("40 copies of it", large, 7)):
        agreed, plain = side_by_side(runs, validate(ours, model, "--agreements"), validate(released, model))
        yield Row(f"Validate {name} with `--agreements`", "s", agreed.seconds, "d5d3fb2, without them", plain.seconds, 3)
    whole, quarter = side_by_side(7, *(validate(ours, it, "--agreements") for it in (large, subjects.model(HOUSE, 10))))
    yield Row("The same", "s", whole.seconds, "10 copies", quarter.seconds, 4.4)
