"""Every filled cell of a table's sheet is used, or is plainly a title or a remark, or is reported here."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from calc.errors import Fault
from calc.inputs.entries import Measure, key_of
from calc.units import FORCE, MOMENT, kind_of_unit
from colcalc.reading.blocks import Block
from colcalc.reading.cells import is_number
from colcalc.reading.grid import BadCell, Grid, cell_name
from colcalc.reading.headers import Vocabulary, split_unit
from colcalc.reading.titles_and_notes import (
    FilledCells,
    could_be_a_value,
    is_footnote,
    is_sentence,
    is_summary_label,
    is_title_label,
    pairs_in,
    unexplained_numbers,
)
from colcalc.workbook.schema import GROUP_MARK, Sheet
from colcalc.workbook.unread.unknown_headers import (
    LOAD_WORDS,
    UnknownHeader,
    advice_for,
    belongs_elsewhere,
    doubt_about,
    is_remarks_header,
)

_ADDRESSES_SHOWN = 6
_ABOUT_THE_FRAME = re.compile(r"unbraced|(?<!non-)\bsway|cantilever", re.IGNORECASE)
_ABOUT_THE_LOADS = re.compile(
    r"unfactored|service loads?|\bSLS\b|(compression|tension)\W+(\w+ )?\W*(negative|-ve)", re.I
)


@dataclass
class StrayCells:
    """The faults and warnings about a sheet's stray cells.

    `faults` could touch any column. `faults_by_name` are those whose cells name a column, in lower case.
    """

    faults: list[Fault] = field(default_factory=list)
    faults_by_name: dict[str, list[Fault]] = field(default_factory=lambda: defaultdict(list))
    warnings: list[str] = field(default_factory=list)

    def add(self, fault: Fault, names: Iterable[str]) -> None:
        for faults in [self.faults_by_name[name] for name in names] or [self.faults]:
            faults.append(fault)


def name_of(cell: Any) -> str:
    """A cell as a column's name is looked up."""
    return (str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)).casefold()


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;:=|()]+", text)


def names_in(cells: FilledCells, names: Collection[str]) -> set[str]:
    """The columns that these cells name. A number is taken for a name only where it comes first."""
    candidates = [name_of(cell) for n, (_, cell) in enumerate(cells) if isinstance(cell, str) or n == 0]
    candidates += [word for text in candidates for word in _words(text) if len(word) > 1 and not is_number(word)]
    return {name for name in candidates if name in names}


def _addresses(grid: Grid, places: Sequence[tuple[int, int]]) -> str:
    more = [cell_name(grid.indices[row], column) for row, column in places[1:_ADDRESSES_SHOWN]]
    rest = f" and {len(places) - _ADDRESSES_SHOWN} more" if len(places) > _ADDRESSES_SHOWN else ""
    return ", ".join([grid.at(*places[0]), *more]) + rest


class StrayCellFinder:
    """Finds and reports the stray cells of one sheet. `names` are the job's columns, in lower case."""

    def __init__(self, grid: Grid, sheet: Sheet, names: Collection[str], found: StrayCells) -> None:
        self.grid, self.sheet, self.names, self.found = grid, sheet, names, found
        self._vocabulary = Vocabulary(sheet.fields)
        self.units: set[str] = set()  # of the headers
        self._unread: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by column

    def headers(self, block: Block) -> None:
        """Reports the headers that are not ours. A fault goes to the block."""
        self.units |= {key_of(unit).rstrip("s") for unit in block.units.values()}
        for column, header in enumerate(block.headers):
            if header is None or isinstance(header, BadCell) or is_remarks_header(header):
                continue
            twin = self._vocabulary.match(header)
            if twin and (column in block.columns.values() or header == block.headers[block.columns[twin.field]]):
                continue
            where, cells = self.grid.at(block.header, column), [self.grid.rows[n][column] for n in block.rows]
            is_filled = any(cell is not None for cell in cells)
            if str(header).startswith(GROUP_MARK):
                if is_filled:
                    problem = "This only names a group of headers. Open the group with its +, and move the cells there."
                    block.faults.append(Fault(where, problem))
            elif advice := self._advice(block, column, cells) if is_filled else None:
                problem = f"'{header}' is not a known header. {advice} If it is only a note, call it Note."
                block.faults.append(Fault(where, problem))
            else:
                self.found.warnings.append(f"{where}: '{header}' is not a known header, so its cells were not read.")

    def _advice(self, block: Block, column: int, cells: Sequence[Any]) -> str | None:
        name, unit = split_unit(str(block.headers[column]))
        unit = unit or str((block.units_row and block.units_row[column]) or "").strip("[]() -")
        if twin := self._vocabulary.match(block.headers[column]):
            entry, first = self.sheet.fields[twin.field], block.columns[twin.field]
            same = cells == [self.grid.rows[n][first] for n in block.rows]
            could_differ = isinstance(entry, Measure) and (
                twin.unit or unit or (any(map(is_number, cells)) and key_of(name) != "n")
            )
            other = f"It is another name for '{entry.header}', which is at {self.grid.at(block.header, first)}."
            return other if could_differ and not same else None
        if not unit and (words := name.rpartition(" "))[0] and kind_of_unit(words[2]) and len(words[2]) > 1:
            name, unit = words[0], words[2]
        return advice_for(UnknownHeader(name, unit, set(cells) - {None}, block.columns), self.sheet)

    def beside(self, block: Block) -> dict[int, FilledCells]:
        """The cells with no header above them, by row. Numbers right in the table are a fault of the block."""
        headed = [column for column, header in enumerate(block.headers) if header is not None]
        last, strays = max(block.columns.values(), default=0), dict[int, FilledCells]()
        for row in block.rows if len(headed) < len(block.headers) else ():
            cells = self.grid.rows[row]
            if len(cells) - cells.count(None) > sum(cells[column] is not None for column in headed):
                strays[row] = [(n, cell) for n, cell in self.grid.filled(row) if block.headers[n] is None]
        inside = range(min(block.columns.values(), default=0), last + 2)
        numbered = {n for cells in strays.values() for n, cell in cells if n in inside and could_be_a_value(cell)}
        for column in sorted(numbered):
            problem = "The numbers below have no header. Give them one; Note if they are not input."
            block.faults.append(Fault(self.grid.at(block.header, column), problem))
        return {row: rest for row, cells in strays.items() if (rest := [c for c in cells if c[0] not in numbered])}

    def loose(self, row: int, cells: FilledCells, span: range, beside: Block | None) -> None:
        """Reports cells under no header, perhaps `beside` a block's row.

        `span` is the columns that the tables cover.
        """
        in_a_row_of_data = beside is not None
        if in_a_row_of_data and cells[0][0] < span.start and is_number(cells[0][1]):
            self._unread[cells[0][0]].append((row, cells[0][0]))  # it counts the rows
            cells = cells[1:]
        if not cells:
            return
        problem = self._problem(cells, span)
        if beside and not problem:
            owners = (beside.columns[name] for name in ("column", "name") if name in beside.columns)
            in_the_table = {name_of(self.grid.rows[row][column]) for column in owners}
            if names_in(cells, self.names) - in_the_table:
                problem = "This names a column, but stands outside the table. Check that its row has not slipped."
        if problem:
            where = _addresses(self.grid, [(row, column) for column, _ in cells])
            self.found.add(Fault(where, problem), names_in(cells, self.names))
            return
        for column, cell in cells:
            if isinstance(cell, str) and self._speaks_of_loads(cell):
                self.found.warnings.append(f"{self.grid.at(row, column)}: This remark has no effect: '{cell[:120]}'.")
        if in_a_row_of_data or (unexplained_numbers(cells) and not is_footnote(cells)):
            for column, _ in cells:
                self._unread[column].append((row, column))

    def _problem(self, cells: FilledCells, span: range) -> str | None:
        move, texts = "Move it into a table, under its headers, or delete it.", [c for _, c in cells if type(c) is str]
        if any(map(self._is_a_row_in_one_cell, texts)):
            return f"This looks like a row of data in one cell, so it was not read. {move}"
        for label, value in (
            *pairwise(cell for _, cell in cells),
            *(pair for text in texts for pair in pairs_in(text)),
        ):
            labelled = isinstance(label, str) and (could_be_a_value(value) or key_of(value) in ("yes", "no"))
            if labelled and (advice := self._as_an_input(label)):
                return f"'{label}' stands outside the table, so it was not read. {advice}"
        numbers, first = unexplained_numbers(cells), cells[0][1]
        if numbers and not names_in(cells, self.names) and (is_footnote(cells) or is_summary_label(first)):
            return None
        if len(numbers) == 1 and not names_in(cells, self.names) and not _has_load_unit(numbers[0][1]):
            astray = len(cells) == 1 and numbers[0][0] not in span
            # "Model | 21" at the head of a sheet; not a case with its force, which has a column's name before it.
            titled = cells[0][0] <= span.start and len(cells) > 1 and (len(cells) == 2 or is_sentence(first))
            if astray or (titled and not LOAD_WORDS.search(str(first))):
                return None
        return f"This could be a load, a size or a setting, but it has no header. {move}" if numbers else None

    def _as_an_input(self, label: str) -> str | None:
        own, doubt = self._vocabulary.match(label), doubt_about(key_of(split_unit(label)[0]))
        if own and own.field not in ("name", "column"):
            return "Give it under its header, in each row."
        return belongs_elsewhere(label, self.sheet) or (doubt.advice if doubt else None)

    def _is_a_row_in_one_cell(self, text: str) -> bool:
        words = _words(text)
        numbers = sum(map(is_number, words))
        if numbers and len(words) >= 3 and words[0].casefold() in self.names:
            return numbers >= 3 or bool(re.search(r"\S[,;\t|]\S|=", text))
        return numbers >= 3 and 2 * numbers >= len(words) and not is_title_label(words[0])

    def _speaks_of_loads(self, text: str) -> bool:
        """Whether a text speaks of a force, a unit that no header has, or the frame.

        A reader would take those as input.
        """
        units = re.findall(r"\d ?([^\W\d][\w·-]+)", text)
        units += [unit for unit in re.findall(r"\bin ([\w·-]+)", text) if key_of(unit).rstrip("s") not in self.units]
        named = _ABOUT_THE_LOADS.search(text) or _ABOUT_THE_FRAME.search(text)
        return bool(named) or any(kind_of_unit(unit) in (FORCE, MOMENT) for unit in units)

    def close(self) -> None:
        for places in self._unread.values():
            self.found.warnings.append(
                f"{_addresses(self.grid, places)}: These cells have no header, so they were not read."
            )


def _has_load_unit(cell: Any) -> bool:
    return isinstance(cell, str) and kind_of_unit(cell.lstrip("-−+0123456789., ")) in (FORCE, MOMENT)
