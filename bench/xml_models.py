"""Reading ifcXML, beside a parser that only builds a tree."""

from collections.abc import Iterator

from measure import Command, run, side_by_side
from report import Row
from subjects import WITH_SCHEMAS, Subjects

# So many copies of the house make about 100 MB of XML.
COPIES = 13


def read_xml(subjects: Subjects) -> Iterator[Row]:
    source = subjects.model("AC20-FZK-Haus", COPIES)
    model = source.with_suffix(".ifcxml")
    run(Command([subjects.expressc(), "convert", source, model], env=WITH_SCHEMAS))
    parse = "import sys, lxml.etree; lxml.etree.parse(sys.argv[1])"
    ours, peer = side_by_side(5, Command([subjects.example("open"), model]), Command([subjects.python(), "-c", parse, model]))
    name, against = f"Open an ifcXML file of {model.stat().st_size / 1e6:.0f} MB", "`lxml.etree.parse`"
    yield Row(name, "s", ours.seconds, against, peer.seconds, 1, True)
    yield Row("Its peak memory", "B", ours.peak_bytes, against, peer.peak_bytes, 1)
