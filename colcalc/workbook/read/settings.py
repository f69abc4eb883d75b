"""Finding each setting's name and its value, however they are laid out: across, down, or in one cell."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from calc.inputs.entries import key_of
from calc.inputs.parsing import DecimalMark
from colcalc.project import Project
from colcalc.reading.cells import read_cell
from colcalc.reading.headers import Vocabulary, is_unit
from colcalc.reading.titles_and_notes import FilledCells, is_sentence
from colcalc.workbook.layout import PROJECT_HEADINGS
from colcalc.workbook.schema import FOR_EVERY_COLUMN, ONLY_ON_PROJECT, PROJECT

CellPlace = tuple[int, int]  # row in the grid, and column
ON_PROJECT = Vocabulary(PROJECT.fields)
# A default for the columns counts only on Project. Beside a table, it could be meant for one row.
SETTINGS = Vocabulary(
    {name: entry for name, entry in PROJECT.fields.items() if name not in {*FOR_EVERY_COLUMN, *ONLY_ON_PROJECT}}
)
_IN_ONE_CELL = re.compile(r"(.[^:=]*)[:=]\s*(.+)", re.DOTALL)


@dataclass(frozen=True)
class Setting:
    """One setting as it was found on a sheet.

    `value` is None if it is left blank. `cells` are all those that it accounts for.
    """

    field: str
    unit: str
    value: Any
    at: CellPlace
    cells: tuple[CellPlace, ...]


def is_title_field(name: str) -> bool:
    """Whether a setting only shapes the pages, so that a slip in it stops no column."""
    return name in Project.model_fields or PROJECT.fields[name].is_for_the_page


def _is_free_text(name: str) -> bool:
    return is_title_field(name) or name in ("force_table", "cases", "storeys")


def reads_as(name: str, cell: Any, unit: str = "") -> bool:
    try:
        read_cell(PROJECT.fields[name], cell, unit, DecimalMark.POINT if "." in str(cell) else DecimalMark.UNKNOWN)
    except ValueError:
        return False
    return True


def starts_with_a_setting(cells: FilledCells) -> bool:
    """Whether a row starts with a setting and a value that it could have. A column or a case may be called "Code"."""
    found = next(find_settings({0: cells}), None)
    if found is None or is_title_field(found.field) or found.cells[0] != (0, cells[0][0]):
        return False
    return found.value is not None and reads_as(found.field, found.value, found.unit)


def find_settings(rows: Mapping[int, FilledCells], names: Vocabulary = SETTINGS) -> Iterator[Setting]:
    tidied = {row: _without_repeats(cells) for row, cells in rows.items()}
    claimed: set[CellPlace] = set()
    for row, cells in tidied.items():
        below = dict(tidied.get(row + 1, ()))
        all_names = len(cells) > 1 and all(names.match(cell) for _, cell in cells)
        downwards = all_names and any(not names.match(below[n]) for n, _ in cells[:1] if n in below)
        for number, (column, cell) in enumerate(cells):
            if (row, column) in claimed:
                continue
            found = _in_one_cell(row, column, cell, names)
            if not found and names.match(cell):
                found = None if downwards else _across(row, cells[number:], names)
                found = found or _down(row, column, cell, below, names, any_value=downwards)
            if found:
                claimed.update(found.cells)
                yield found


def _without_repeats(cells: FilledCells) -> FilledCells:
    """A row's cells without repeats. A merged cell stands once, and a colon that has a cell to itself not at all."""
    given = dict(cells)
    return [(n, cell) for n, cell in cells if cell not in (":", "=") and given.get(n - 1) != cell]


def _in_one_cell(row: int, column: int, cell: Any, names: Vocabulary) -> Setting | None:
    parts = _IN_ONE_CELL.fullmatch(cell) if isinstance(cell, str) and not names.match(cell) else None
    if parts and (name := names.match(parts[1].rstrip())):
        return Setting(name.field, name.unit, parts[2], (row, column), ((row, column),))
    return None


def _across(row: int, cells: FilledCells, names: Vocabulary) -> Setting | None:
    """The setting that is written across a row, if there is one. The first of `cells` is the name."""
    (column, key), *rest = cells
    name = names.match(key)
    assert name is not None
    entry, unit, taken = PROJECT.fields[name.field], name.unit, [(row, column)]
    for at, cell in rest[:2]:
        if (
            isinstance(cell, str)
            and not unit
            and key_of(cell)
            and not cell[0].isdigit()
            and is_unit(entry, cell.strip("[]()"))
        ):
            unit, taken = cell.strip("[]()"), [*taken, (row, at)]
    rest = [(at, cell) for at, cell in rest if (row, at) not in taken]
    if not rest:
        return None
    at, value = rest[0]
    apart = at > column + 1
    is_help = value == entry.help or (apart and _is_help(name.field, value, unit))
    # Text is free in the title block, so a project may be called "Client".
    is_next_name = names.match(value) and (apart or not is_title_field(name.field) or len(rest) > 1)
    if is_help or is_next_name or key_of(value) in ("value", "values"):
        return None
    return Setting(name.field, unit, value, (row, at), (*taken, (row, at)))


def _is_help(name: str, cell: Any, unit: str) -> bool:
    """Whether a cell is a setting's help.

    It is for one that stands past a blank cell, where a new workbook has its help.
    """
    if not isinstance(cell, str):
        return False
    # An earlier release's help may go on differently, and a setting such as Exposure reads any text.
    if cell.startswith(PROJECT.fields[name].help.partition(". ")[0] + ". "):
        return True
    if _is_free_text(name):
        return cell.endswith(".") and len(cell.split()) >= 3
    return (is_sentence(cell) or cell.endswith(".")) and not reads_as(name, cell, unit)


def _down(row: int, column: int, key: Any, below: Mapping[int, Any], names: Vocabulary, any_value: bool) -> Setting:
    name, value = names.match(key), below.get(column)
    assert name is not None
    suits = any_value or (not _is_free_text(name.field) and reads_as(name.field, value, name.unit))
    if value is not None and suits and not names.match(value) and value not in PROJECT_HEADINGS:
        return Setting(name.field, name.unit, value, (row + 1, column), ((row, column), (row + 1, column)))
    return Setting(name.field, name.unit, None, (row, column), ((row, column),))
