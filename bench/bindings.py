"""Appending to an aggregate, and building the module for all IFC releases."""

from collections.abc import Iterator
from dataclasses import replace

from measure import Command, side_by_side
from report import Row
from subjects import SCHEMAS, Subjects, write


def append(subjects: Subjects) -> Iterator[Row]:
    program = subjects.example("append")
    few, many = side_by_side(15, Command([program, "10000"]), Command([program, "100000"]))
    yield Row("Add 100,000 instances, and append each to one set", "s", many.seconds, "10,000", few.seconds, 12)


def all_releases_build(subjects: Subjects) -> Command:
    """The build of `Subjects.bindings_build`, with the build script that the feature `ifc` has."""
    build = subjects.bindings_build(SCHEMAS / "ifc/IFC4.exp", "ifc")
    inputs = "".join(f'.input("{SCHEMAS / "ifc" / name}.exp")' for name in ("IFC2X3", "IFC4", "IFC4X3_ADD2"))
    call = f'express_codegen::Builder::new(){inputs}.merge(true).module("ifc").compile()'

    def prepare() -> None:
        assert build.prepare and build.cwd
        build.prepare()
        write(build.cwd / "build.rs", f"fn main() -> Result<(), express_codegen::Error> {{ {call} }}\n")

    return replace(build, prepare=prepare)
