"""The blocks of a sheet as one table, whose cells are read as checked values, each in its own block's units."""

import datetime
import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from operator import itemgetter
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.errors import Fault
from calc.inputs.entries import Count, Entry, Measure
from calc.inputs.parsing import DecimalMark, settle_mark
from calc.units import NUMBER
from colcalc.reading.blocks import Block
from colcalc.reading.cells import may_be_a_share, read_cell
from colcalc.reading.grid import BadCell, Grid

_DECIMAL = re.compile(r"-?[0-9]{1,15}(\.[0-9]+)?")


class Table:
    """The rows of a sheet's blocks as one table.

    Rows are counted from the first row of data, through every block. A faulty cell reads as blank, and is recorded.
    `faults` bear on every row, and a block's own on its rows alone.
    """

    def __init__(self, grid: Grid, fields: Mapping[str, Entry], blocks: Sequence[Block]) -> None:
        self.grid, self.fields, self.blocks = grid, fields, blocks
        self.faults: list[Fault] = []
        self.row_faults: dict[int, list[Fault]] = defaultdict(list)
        self.row_warnings: dict[int, list[str]] = defaultdict(list)
        self.columns = list(dict.fromkeys(name for block in blocks for name in block.columns))
        self._places = [place for block in blocks for place in block.rows]
        self._blocks = [block for block in blocks for _ in block.rows]
        self._check_lengths()
        self._note_struck_rows()
        measures = [name for name in self.columns if isinstance(fields[name], Measure)]
        self.mark = settle_mark(chain.from_iterable(map(self.cells, measures)), grid.mark)

    def __len__(self) -> int:
        return len(self._places)

    def _check_lengths(self) -> None:
        """Records a fault for each line of a CSV that has too many cells or too few.

        A stray separator shifts every later cell, and a cut-off line loses its last ones.
        """
        row = 0
        for block in self.blocks if self.grid.lengths else ():
            width, last = self.grid.lengths[block.header], max(block.columns.values(), default=0)
            for place in block.rows:
                cells, length = self.grid.rows[place], self.grid.lengths[place]
                spills = length > width and any(cell is not None for cell in cells[width:])
                if spills or (length <= last and len(cells) - cells.count(None) > 1):
                    problem = f"The line has {length} cells, and the header {width}. Check its separators and quotes."
                    self.row_faults[row].append(Fault(self.grid.at(place, 0), problem))
                row += 1

    def _note_struck_rows(self) -> None:
        struck = {(n, column) for column, by_row in self.grid.styles.items() for n, s in by_row.items() if s.struck}
        for row, (place, block) in enumerate(zip(self._places, self._blocks, strict=True)) if struck else ():
            if columns := [n for n in block.columns.values() if (self.grid.indices[place], n) in struck]:
                text = "It is struck out, but it is read like any other. If it no longer holds, delete it."
                self.row_warnings[row].append(f"{self.grid.at(place, min(columns))}: {text}")

    def require_headers(self, block: Block, names: Iterable[str]) -> None:
        for name in (name for name in names if name not in block.columns):
            problem = f"The header '{self.fields[name].header}' is missing. Add it."
            block.faults.append(Fault(self.grid.row_at(block.header), problem))

    def block(self, row: int) -> Block:
        return self._blocks[row]

    def place(self, row: int) -> int:
        """The row's place in the grid."""
        return self._places[row]

    def at(self, row: int, name: str) -> str:
        """A cell's address; the row's, if its block has no such header."""
        columns, place = self._blocks[row].columns, self._places[row]
        return self.grid.at(place, columns[name]) if name in columns else self.grid.row_at(place)

    def cell(self, row: int, name: str) -> Any:
        column = self._blocks[row].columns.get(name)
        return None if column is None else self.grid.rows[self._places[row]][column]

    def fault(self, row: int, name: str, problem: str) -> None:
        self.row_faults[row].append(Fault(self.at(row, name), problem))

    def warn(self, row: int, name: str, text: str) -> None:
        self.row_warnings[row].append(f"{self.at(row, name)}: {text}")

    def faults_of(self, rows: Iterable[int]) -> list[Fault]:
        """The faults of the rows themselves, after those of their blocks."""
        rows = list(rows)
        blocks = {id(block): block for block in map(self.block, rows)}.values()
        own = [fault for row in rows for fault in self.row_faults.get(row, ())]
        return [fault for block in blocks for fault in block.faults] + own

    def require(self, row: int, name: str, purpose: str = "") -> None:
        """Records a fault if the cell is blank."""
        if self.cell(row, name) is None:
            remedy = "Fill in the cell." if name in self._blocks[row].columns else "Add that header and a value."
            self.fault(row, name, f"'{self.fields[name].header}' is needed{purpose}. {remedy}")

    def require_under_header(self, row: int, names: Iterable[str]) -> None:
        """As `require`, for each name that has a header. A missing header has been reported already."""
        for name in names:
            if name in self._blocks[row].columns:
                self.require(row, name)

    def _cells_of(self, block: Block, name: str) -> list[Any]:
        if (column := block.columns.get(name)) is None:
            return [None] * len(block.rows)
        return list(map(itemgetter(column), map(self.grid.rows.__getitem__, block.rows)))

    def cells(self, name: str) -> list[Any]:
        return list(chain.from_iterable(self._cells_of(block, name) for block in self.blocks))

    def values(self, name: str, fill_down: bool = False, whole: Callable[[Any], bool] | None = None) -> list[Any]:
        """A field's plain values, None where blank or faulty.

        With `fill_down`, a blank repeats the value above. A cell for which `whole` holds is left to the caller.
        """
        values: list[Any] = []
        for block in self.blocks:
            for cell, value in self._read(block, name, len(values), whole):
                values.append(values[-1] if fill_down and cell is None and values else value)
        return values

    def _read(
        self, block: Block, name: str, first_row: int, whole: Callable[[Any], bool] | None = None
    ) -> Iterator[tuple[Any, Any]]:
        """Each cell with its value."""
        entry, cells, unit = self.fields[name], self._cells_of(block, name), block.units.get(name, "")
        by_row = self.grid.styles.get(block.columns.get(name, -1), {})
        styles = [by_row.get(self.grid.indices[place]) for place in block.rows] if by_row else [None] * len(cells)
        as_shares = unit == "%" and all(
            not cell or may_be_a_share(entry, cell, unit, style) for cell, style in zip(cells, styles, strict=True)
        )
        known: dict[tuple, Any] = {}
        for row, (cell, style) in enumerate(zip(cells, styles, strict=True), start=first_row):
            if cell is None or name in block.unusable or (whole and whole(cell)):
                yield cell, None
                continue
            if (key := (type(cell), cell, style)) not in known:
                known[key] = self._value(entry, cell, "" if as_shares else unit, style)
            value = known[key]
            if isinstance(value, BadCell):
                self.fault(row, name, value.problem)
            elif as_shares and value:
                self.warn(row, name, f"The header says %, but {value:g} is read as {100 * value:g} %. Type it so.")
            elif isinstance(cell, datetime.date):
                self.warn(row, name, f"Excel has made a date of this name: {value}. Format it as text, and retype it.")
            yield cell, None if isinstance(value, BadCell) else value

    def _value(self, entry: Entry, cell: Any, unit: str, style: Any) -> Any:
        try:
            return cell if isinstance(cell, BadCell) else read_cell(entry, cell, unit, self.mark, style)
        except ValueError as error:
            hint = ""
            if "has no unit" in str(error) and isinstance(entry, Measure):
                hint = f" Or put it in the header: {entry.header} [{entry.kind.usual[0]}]."
            return BadCell(f"{entry.header}: {error}{hint}")

    def numbers(self, name: str) -> Array:
        """A field's values as an array, NaN where blank."""
        parts, first_row = [np.empty(0)], 0
        for block in self.blocks:
            values = self._plain_numbers(block, name)
            if values is None:
                read = self._read(block, name, first_row)
                values = np.array([math.nan if value is None else value for _, value in read], dtype=float)
            parts.append(values)
            first_row += len(values)
        return np.concatenate(parts)

    def _plain_numbers(self, block: Block, name: str) -> Array | None:
        """A field's numbers, read the quick way.

        None unless every cell is a number in range with nothing special about it.
        """
        entry, unit = self.fields[name], block.units.get(name, "")
        if name not in block.columns:
            return np.full(len(block.rows), np.nan)
        if not isinstance(entry, Measure) or isinstance(entry, Count) or name in block.unusable:
            return None
        cells, has_unit = self._cells_of(block, name), bool(unit) != (entry.kind is NUMBER)
        if not has_unit or block.columns[name] in self.grid.styles:
            return None
        if self.mark in (DecimalMark.POINT, DecimalMark.UNKNOWN):  # a CSV's numbers are text
            cells = [float(cell) if type(cell) is str and _DECIMAL.fullmatch(cell) else cell for cell in cells]
        if not set(map(type, cells)) <= {float, int, type(None)}:
            return None
        with np.errstate(over="ignore"):  # an overflow is out of range, so it gets its fault the slow way
            values = np.array(cells, dtype=float) * entry.kind.size_of(unit)
        return None if np.any((values < entry.low) | (values > entry.high)) else values
