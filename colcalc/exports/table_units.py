"""The units of an exported table that states none, as ETABS 9's do not."""

import re
from dataclasses import dataclass

from calc.inputs.entries import Entry
from calc.inputs.parsing import DecimalMark
from calc.units import FORCE, LENGTH, MOMENT, QuantityKind

_EXAMPLE = "such as 'tonf, m' or 'kN, mm'"
NO_UNITS = (
    f"The table states no units. Give its force and length in Model units on Project, {_EXAMPLE}; or give its text "
    "model (.e2k) with it."
)


@dataclass(frozen=True)
class TableUnits:
    """A unit of force and one of length. `origin` is what gave them."""

    force: str
    length: str
    origin: str = "Model units"

    def of(self, kind: QuantityKind) -> str:
        return {FORCE: self.force, LENGTH: self.length, MOMENT: f"{self.force}*{self.length}"}[kind]

    @property
    def sizes(self) -> tuple[float, float]:
        """In N and mm."""
        return FORCE.size_of(self.force), LENGTH.size_of(self.length)

    def __str__(self) -> str:
        return f"{self.force}, {self.length}"


def table_units(text: str) -> TableUnits:
    """The units in a text such as "tonf, m". Raises ValueError with the remedy."""
    names = re.split(r"\s*[,;·*-]\s*|\s+", text.strip())
    if len(names) != 2:
        raise ValueError(f"'{text}' is not a unit of force and one of length. Give both, {_EXAMPLE}.")
    force, length = reversed(names) if LENGTH.knows(names[0]) else names
    FORCE.size_of(force)
    LENGTH.size_of(length)
    return TableUnits(force, length)


@dataclass(frozen=True, eq=False)
class UnitPair(Entry):
    """A unit of force and one of length, as text."""

    def read(self, value: object, unit: str = "", mark: DecimalMark = DecimalMark.UNKNOWN) -> str:
        return str(table_units(Entry.read(self, value)))
