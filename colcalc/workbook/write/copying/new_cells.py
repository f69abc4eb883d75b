"""Where each designed value goes on the Columns sheet, and in what form."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from calc.inputs.entries import BarEntry, Entry, Measure
from calc.inputs.parsing import DecimalMark
from colcalc.reading.cells import read_cell
from colcalc.reading.styles import Style
from colcalc.workbook.read.job import JobWorkbook
from colcalc.workbook.schema import COLUMNS

Changes = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True)
class NewCell:
    """A value, or None to clear the cell, with the entry and the header's unit by which it will be read."""

    value: Any
    entry: Entry
    unit: str

    def is_read_from(self, cell: Any, style: Style | None, mark: DecimalMark = DecimalMark.UNKNOWN) -> bool:
        """Whether a cell, in that style, means the same."""
        if cell is None or self.value is None:
            return cell is self.value
        try:
            ours, theirs = self.entry.read(self.value, self.unit), read_cell(self.entry, cell, self.unit, mark, style)
        except ValueError:
            return False
        if isinstance(ours, float) and isinstance(theirs, float):
            return math.isclose(ours, theirs, rel_tol=1e-9)
        return bool(ours == theirs)


@dataclass
class NewCells:
    """The cells that change and the headers that are added, by row and column of the sheet."""

    cells: dict[tuple[int, int], NewCell] = field(default_factory=dict)
    headers: dict[tuple[int, int], str] = field(default_factory=dict)


def new_cells(original: JobWorkbook, changes: Changes, free_column: int) -> NewCells:
    """The changes that alter a cell. Headers are added from `free_column` on."""
    table, grid, new = original.table, original.table.grid, NewCells()
    added: dict[str, int] = {}
    for row, cells in ((original.rows[name], cells) for name, cells in changes.items()):
        block, place = table.block(row), table.place(row)
        for name, value in cells.items():
            entry, unit = COLUMNS.fields[name], block.units.get(name, "")
            cell = NewCell(_in_unit(entry, value, unit), entry, unit)
            if name in block.columns:
                column = block.columns[name]
                if cell.is_read_from(table.cell(row, name), grid.style(place, column), table.mark):
                    continue
            elif value is None or (name == "bars" and "bars_along_b" in cells):
                continue  # a count that stood with the size is now given by the faces
            else:
                column = added.setdefault(name, free_column + len(added))
                new.headers |= {(grid.indices[each], column): entry.header for each in (block.header, *block.repeats)}
            new.cells[grid.indices[place], column] = cell
    return new


def _in_unit(entry: Entry, value: Any, unit: str) -> Any:
    """A length as a number, if its header has a unit, so that the engineer's formulas can work with it."""
    if not unit or not isinstance(value, str):
        return value
    if type(entry) is Measure:
        return float(f"{entry.read(value) / entry.kind.size_of(unit):.10g}")
    if isinstance(entry, BarEntry):  # a name such as #8 or R20 says more than a diameter, and stays text
        diameter = entry.read(value).diameter / entry.kind.size_of(unit)
        return diameter if entry.read(diameter, unit) == entry.read(value) else value
    return value
