"""What buildingSMART's agreements cost, against validating without them."""

from collections.abc import Iterator

from measure import Command, Word, side_by_side
from report import Row
from subjects import CORPUS, RELEASED, WITH_SCHEMAS, Subjects

HOUSE = "AC20-FZK-Haus"


def agreements(subjects: Subjects) -> Iterator[Row]:
    def validate(program: Word, *words: Word) -> Command:
        return Command([program, "validate", *words, "--format", "json"], env=WITH_SCHEMAS, statuses=(0, 1))

    ours, released = subjects.expressc(), subjects.released()
    house, large = CORPUS / "models" / "buildings" / f"{HOUSE}.ifc", subjects.model(HOUSE, 40)
    for name, model, runs in ((HOUSE, house, 31), ("40 copies of it", large, 7)):
        commands = validate(ours, model, "--agreements"), validate(ours, model), validate(released, model)
        agreed, plain, earlier = side_by_side(runs, *commands)
        work = f"Validate {name} with `--agreements`"
        yield Row(work, "s", agreed.seconds, "without them", plain.seconds, 6)
        yield Row(work, "s", agreed.seconds, f"{RELEASED}, without them", earlier.seconds, 3)
    whole, quarter = side_by_side(7, *(validate(ours, it, "--agreements") for it in (large, subjects.model(HOUSE, 10))))
    yield Row("The same", "s", whole.seconds, "10 copies, in further runs", quarter.seconds, 4.4)
