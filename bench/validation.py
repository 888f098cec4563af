"""Validating large models beside a parser that checks nothing, and small ones beside the latest release."""

import re
from collections.abc import Iterator
from pathlib import Path

from measure import Command, Word, run, side_by_side
from report import Row
from subjects import RELEASED, ROOT, SCHEMAS, WITH_SCHEMAS, Subjects

HOUSE, DUPLEX = "AC20-FZK-Haus", "duplex"
FINDINGS = (0, 1)
PARSER = "ifc-lite-core, parsing"
ONE_CORE: list[Word] = ["taskset", "--cpu-list", "0"]


def validation(*words: Word) -> Command:
    return Command([*words, "--format", "json"], env=WITH_SCHEMAS, statuses=FINDINGS)


def rule_owners(schema: Path) -> str:
    """The declarations that have WHERE rules, which `--skip` takes in place of all their rules."""
    declarations = re.finditer(r"(?ms)^(ENTITY|TYPE|RULE) (\w+)(.*?)^END_\1", schema.read_text(errors="replace"))
    return ",".join(it[2] for it in declarations if re.search(r"\bWHERE\b", it[3]))


def validate(subjects: Subjects) -> Iterator[Row]:
    example, expressc, peer = subjects.example("validate"), subjects.expressc(), subjects.peer()
    for building, release in ((HOUSE, "IFC4"), (DUPLEX, "IFC2X3")):
        model, schema = subjects.model(building, 40), SCHEMAS / "ifc" / f"{release}.exp"
        ways: list[list[Word]] = [[example, model], [expressc, "validate", model]]
        # The first run fills the cache of tables.
        run(validation(*ways[1]))
        generated, interpreted, parser, parser_alone, alone, interpreted_alone, skipping, interpreted_skipping = side_by_side(
            15,
            *(validation(*way) for way in ways),
            *(Command([*cores, peer, "parse", model]) for cores in ([], ONE_CORE)),
            *(validation(*ONE_CORE, *way, *skip) for skip in ([], ["--skip", rule_owners(schema)]) for way in ways),
        )
        (validator,) = side_by_side(1, Command([peer, "validate", schema, model]))
        size = model.stat().st_size
        work = f"Validate an {release} model of {size / 1e6:.0f} MB"
        yield Row(f"{work}, generated code, one core", "s", alone.seconds, PARSER, parser_alone.seconds, 1 / 1.4, True)
        yield Row("The same on two cores", "s", generated.seconds, PARSER, parser.seconds, 1 / 2.5)
        yield Row("The same on two cores", "s", generated.seconds, "ifc-validate", validator.seconds, 1 / 25)
        yield Row(f"{work}, `expressc validate`, two cores", "s", interpreted.seconds, PARSER, parser.seconds, 1 / 1.8, True)
        in_rules, in_interpreter = alone.seconds - skipping.seconds, interpreted_alone.seconds - interpreted_skipping.seconds
        yield Row("The time in that model's rules on one core, generated code", "s", in_rules, "the interpreter", in_interpreter, 1 / 2.5)
        peak = max(generated.peak_bytes, interpreted.peak_bytes)
        yield Row("Peak memory of generated code or the command, whichever is more", "B", peak, "the file", size, 1.8)
        yield Row("The same", "B", peak, "ifc-validate", validator.peak_bytes, 1)


def small_step_model(folder: Path) -> Path:
    header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    header += "FILE_SCHEMA(('AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF'));"
    records = [
        "#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));",
        "#2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#1))REPRESENTATION_CONTEXT('',''));",
        f"#3=SHAPE_REPRESENTATION('',({','.join(f'#{name}' for name in range(10, 50))}),#2);",
        *(f"#{name}=CARTESIAN_POINT('',({name}.,0.,0.));" for name in range(10, 50)),
    ]
    path = folder / "small.stp"
    path.write_text("\n".join([f"ISO-10303-21;HEADER;{header}ENDSEC;DATA;", *records, "ENDSEC;END-ISO-10303-21;\n"]))
    return path


def small_models(subjects: Subjects) -> Iterator[Row]:
    programs = subjects.expressc(), subjects.released()
    for schema, model in (("IFC4", ROOT / "ifc-generated/examples/house.ifc"), ("AP242", small_step_model(subjects.work))):
        run(validation(programs[0], "validate", model))
        ours, released = side_by_side(101, *(validation(program, "validate", model) for program in programs))
        work = f"Validate an {schema} file of {model.stat().st_size / 1e3:.1f} KB"
        yield Row(work, "s", ours.seconds, RELEASED, released.seconds, 1 / 3)
