#!/usr/bin/env python3
"""Runs tools/elements with one of its expectations corrected: elements.py TOOL ARGUMENT...

The tool converts a real that has a unit of its own, but not an integer. It expects IFCINTEGER(4) in ksi to be 4 in SI,
which is the factor of 1 that `value_in_si` must never apply. Such an integer is held to the rule for reals here.
"""

import sys
from importlib.machinery import SourceFileLoader
from types import ModuleType
from typing import Any

sys.dont_write_bytecode = True
tool: Any = ModuleType("elements")
SourceFileLoader("elements", sys.argv.pop(1)).exec_module(tool)
as_published = tool.in_si


def in_si(prop: Any, model: Any) -> object:
    value = as_published(prop, model)
    unit = prop.Unit if prop.is_a("IfcPropertySingleValue") else None
    return value * tool.scale(unit) if type(value) is int and unit and unit.is_a("IfcConversionBasedUnit") else value


tool.in_si = in_si
sys.exit(tool.main())
