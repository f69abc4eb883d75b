"""Entries that hold a list in one cell."""

import re
from dataclasses import dataclass
from typing import Any

from calc.errors import InputError
from calc.inputs.entries import NONE, BarEntry, Entry, NameList
from calc.inputs.parsing import DecimalMark
from calc.models.layouts import DIAMETER
from codes.methods.crosschecks import choose_methods


@dataclass(frozen=True, eq=False)
class BarList(BarEntry):
    """A list of bar sizes, which may share one unit at its end."""

    def read(self, value: object, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN) -> Any:
        items = list(value) if isinstance(value, list | tuple) else [value]
        if isinstance(value, str):
            items = [item for item in re.split(r"[,;\n]|\s+(?=[#\dØTHD])", value) if item.strip()]
            shared = re.search(r"[\d\s](mm|in)\s*$", value)
            unit = shared[1] if shared else unit
        if not items:
            raise ValueError("The list is empty. Give sizes such as 16, 20, 25 mm or #6, #8.")
        return tuple(BarEntry.read(self, item, unit, mark) for item in items)


@dataclass(frozen=True, eq=False)
class MethodList(NameList):
    """The names of some cross-checks, or all, or none."""

    def read(self, value: object, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN) -> Any:
        try:
            return choose_methods(name.replace(" ", "_") for name in super().read(value)) or (NONE,)
        except InputError as error:
            raise ValueError(str(error)) from None


@dataclass(frozen=True, eq=False)
class LengthList(Entry):
    """A list of a section's sizes, which may share one unit at its end."""

    def read(self, value: object, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN) -> Any:
        items = list(value) if isinstance(value, list | tuple) else re.split(r"[,;\n]", str(value))
        shared = re.search(r"\d ?([a-z]+)\s*$", items[-1]) if items and isinstance(items[-1], str) else None
        return tuple(DIAMETER.read(item, shared[1] if shared else unit, mark) for item in items if str(item).strip())
