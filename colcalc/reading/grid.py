"""A sheet's cells, whatever file they came from."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from calc.inputs.parsing import DecimalMark, tidy
from colcalc.reading import limits
from colcalc.reading.styles import Style

Span = tuple[int, int, int, int]  # first row, first column, last row, last column, from zero
Rows = Iterable[tuple[int, Sequence[Any]]]  # each with its index in the sheet


@dataclass(frozen=True)
class BadCell:
    """A cell that looks blank to a reader but is not: an error, or a formula never calculated."""

    problem: str

    @classmethod
    def error(cls, text: str) -> "BadCell":
        return cls(f"The cell holds the error {text}. Correct its formula, or type a value.")


NOT_CALCULATED = BadCell(
    "The formula has no saved result. Open the workbook, recalculate and save it, or type a value."
)
OUTDATED_BY_DESIGN = BadCell(
    "The formula has no saved result, as when it depends on a cell that was designed. "
    "Open the workbook in Excel or LibreOffice, and save it."
)
CALCULATED_BY_HAND = BadCell(
    "The workbook is calculated by hand, and not on saving, so this formula's saved result may be out of date. "
    "Set calculation to automatic, and save it."
)
_ERRORS = frozenset(("#REF!", "#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#VALUE!", "#SPILL!", "#CALC!"))


def cell_name(row: int, column: int) -> str:
    letters, column = "", column + 1
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{row + 1}"


def column_number(letters: str) -> int:
    """A column's place, from zero."""
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def refuse_far_cells(where: str, height: int, width: int) -> None:
    if height * width > limits.CELLS:
        what = f"cells, as its values reach to {cell_name(height - 1, width - 1)}"
        limits.refuse_above(height * width, limits.CELLS, where, what, "Delete the stray cells.")


@dataclass
class SheetSurvey:
    """What a fast reader misses, gathered beforehand. `styles` are by column and then row.

    Only .xls and .ods give `formulas`: each by the cells that it fills, as Excel text that reads at least the same
    cells, or as None if it may read any. An .ods also gives the workbook's `named_ranges`, likewise.
    """

    where: str
    bad: dict[tuple[int, int], BadCell] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    styles: dict[int, dict[int, Style]] = field(default_factory=lambda: defaultdict(dict))
    height: int = 0
    width: int = 0
    filled: int = 0
    formulas: dict[Span, str | None] = field(default_factory=dict)
    named_ranges: dict[str, str] = field(default_factory=dict)

    def reach(self, row: int, column: int) -> None:
        """Notes a value's place."""
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)


@dataclass
class Grid:
    """A sheet's cells: the rows that hold something, each with its index in the sheet.

    A blank cell is None. A banner is a merged cell alone in its row, such as a heading: its value stands in its first
    cell only.
    """

    name: str
    rows: list[list[Any]]
    indices: list[int]
    mark: DecimalMark = DecimalMark.UNKNOWN  # where the cells do not settle it
    prefix: str = ""  # the file's name, if it is not the job's workbook
    lengths: list[int] = field(default_factory=list)  # of a CSV's lines, in cells
    styles: dict[int, dict[int, Style]] = field(default_factory=dict)
    banners: dict[int, Span] = field(default_factory=dict)  # by index in the sheet
    ends_in_a_row: bool = False  # a CSV with no line break at its end
    row_names: Sequence[str] = ()  # by index in the sheet, if it is a script's table with its headers in the first row

    @classmethod
    def of(cls, name: str, rows: Rows, survey: SheetSurvey | None = None) -> "Grid":
        survey = survey or SheetSurvey(name)
        kept: dict[int, list[Any]] = {}
        width = max((column + 1 for _, column in survey.bad), default=0)
        for index, row in rows:
            if cells := clean(row):
                kept[index], width = cells, max(width, len(cells))
                limits.refuse_above(len(kept), limits.ROWS, name, "rows or more", "Split the job.")
                refuse_far_cells(name, len(kept), width)
        for row in kept.values():
            row += [None] * (width - len(row))
        for (index, column), cell in survey.bad.items():
            kept.setdefault(index, [None] * width)[column] = cell
        # Those that run down first, so that a cell beside one is not taken to be alone.
        banners = {}
        for span in sorted(survey.merged, key=lambda span: span[1] != span[3]):
            if span[1] != span[3] and span[0] in kept and kept[span[0]].count(None) == width - 1:
                banners[span[0]] = span
            else:
                _spread(kept, span, width)
        indices = sorted(kept)
        return cls(name, [kept[index] for index in indices], indices, styles=dict(survey.styles), banners=banners)

    @property
    def label(self) -> str:
        return self.prefix + self.name

    def at(self, row: int, column: int) -> str:
        """The address of a cell, by its place in `rows`."""
        if self.row_names:
            return f"{self.row_at(row)}, '{self.rows[0][column]}'"
        return f"{self.label}!{cell_name(self.indices[row], column)}"

    def row_at(self, row: int) -> str:
        if self.row_names:
            return f"{self.label}, {self.row_names[self.indices[row]]}"
        return f"{self.label}, row {self.indices[row] + 1}"

    def style(self, row: int, column: int) -> Style | None:
        return self.styles[column].get(self.indices[row]) if column in self.styles else None

    def filled(self, row: int) -> list[tuple[int, Any]]:
        """A row's cells that hold something, each with its column."""
        return [(column, cell) for column, cell in enumerate(self.rows[row]) if cell is not None]


def clean(row: Sequence[Any]) -> list[Any]:
    """A row's cells, tidied, up to the last cell that holds something."""
    if row.count("") + row.count(None) == len(row):
        return []
    cells = [_clean_text(cell) if type(cell) is str else cell for cell in row]
    while cells and cells[-1] is None:
        cells.pop()
    return cells


@lru_cache(maxsize=1 << 14)  # which also keeps one copy of a name that is in every row
def _clean_text(text: str) -> str | BadCell | None:
    text = text.strip()
    if not text or not (text.isascii() or tidy(text)):
        return None
    return BadCell.error(text) if text in _ERRORS else text


def _spread(rows: dict[int, list[Any]], span: Span, width: int) -> None:
    """Copies a merged cell's value to every row and column that it covers."""
    top, left, bottom, right = span
    if top in rows and left < width:
        value, right = rows[top][left], min(right + 1, width)
        covered = range(top, bottom + 1) if bottom - top < len(rows) else [n for n in rows if top <= n <= bottom]
        for index in covered:
            if index in rows:
                rows[index][left:right] = [value] * (right - left)
