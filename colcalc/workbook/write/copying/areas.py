"""Rectangles of cells, counted from zero, and how a warning lists them."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from colcalc.reading.grid import cell_name, column_number

LAST_ROW, LAST_COLUMN = 1_048_575, 16_383
Address = tuple[str, int, int]  # sheet, row and column
_CORNER = re.compile(r"(?:(\$?)([A-Z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_MOST_LISTED = 12


class Area(NamedTuple):
    sheet: str
    top: int = 0
    left: int = 0
    bottom: int = LAST_ROW
    right: int = LAST_COLUMN

    @property
    def reference(self) -> str:
        corners = cell_name(self.top, self.left), cell_name(self.bottom, self.right)
        return ":".join(dict.fromkeys(corners))

    def holds(self, row: int, column: int) -> bool:
        return self.top <= row <= self.bottom and self.left <= column <= self.right

    def places(self) -> Iterator[tuple[int, int]]:
        return ((row, n) for row in range(self.top, self.bottom + 1) for n in range(self.left, self.right + 1))

    def column(self, number: int) -> "Area":
        """One of its columns, counted from one."""
        return self._replace(left=self.left + number - 1, right=self.left + number - 1)


def area_of(sheet: str, reference: str, may_shift: bool = False) -> Area | None:
    """The cells of A1, A1:B2, A:B or 1:2; None for any other text.

    With `may_shift`, as in a defined name, a row or column that has no $ may be any.
    """
    rows, columns, corners = list[int](), list[int](), reference.upper().split(":")
    for corner in corners:
        if not corner or not (match := _CORNER.fullmatch(corner)):
            return None
        fixed_column, letters, fixed_row, digits = match.groups()
        if (len(corners) == 1 and not (letters and digits)) or column_number(letters or "A") > LAST_COLUMN:
            return None
        is_free = not letters or (may_shift and not fixed_column)
        columns += [0, LAST_COLUMN] if is_free else [column_number(letters)]
        is_free = not digits or (may_shift and not (fixed_row or (fixed_column and not letters)))
        rows += [0, LAST_ROW] if is_free else [int(digits) - 1]
    return Area(sheet, min(rows), min(columns), max(rows), max(columns))


def listed(cells: Iterable[Address], most: int | None = _MOST_LISTED) -> str:
    """Cells in words, with those that run down a column as one range."""
    runs: list[Area] = []
    for sheet, column, row in sorted({(sheet, column, row) for sheet, row, column in cells}):
        if runs and (runs[-1].sheet, runs[-1].left, runs[-1].bottom) == (sheet, column, row - 1):
            runs[-1] = runs[-1]._replace(bottom=row)
        else:
            runs.append(Area(sheet, row, column, row, column))
    text = ", ".join(f"{run.sheet}!{run.reference}" for run in runs[:most])
    more = sum(run.bottom - run.top + 1 for run in runs[most:]) if most else 0
    return f"{text} and {more} more" if more else text
