"""Finding the tables of a sheet: each header, on one row or two, with its units and the rows under it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from calc.errors import Fault
from calc.inputs.entries import Measure
from calc.units import NUMBER
from colcalc.reading.cells import is_number
from colcalc.reading.grid import BadCell, Grid
from colcalc.reading.headers import Vocabulary, is_unit, split_unit

_NO_UNIT = "-–— "


@dataclass
class Block:
    """One table of a sheet: a header and the rows under it.

    Rows are places in the grid. `headers` are by column, with two rows already joined.
    """

    header_rows: list[int]
    headers: list[Any]
    columns: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    units_row: list[Any] | None = None
    units_at: int | None = None
    unusable: set[str] = field(default_factory=set)  # fields whose unit is wrong
    faults: list[Fault] = field(default_factory=list)
    repeats: list[int] = field(default_factory=list)  # of the header
    rows: list[int] = field(default_factory=list)
    doubtful: set[int] = field(default_factory=set)  # those of `rows` with no number where one is due

    @property
    def header(self) -> int:
        return self.header_rows[-1]


@dataclass
class SheetLayout:
    """The tables of a sheet, and the rows that are in none.

    `loose` rows stand under no header. `others` are the rows of each titled table with none of our headers.
    """

    blocks: list[Block] = field(default_factory=list)
    loose: list[int] = field(default_factory=list)
    others: dict[int, list[int]] = field(default_factory=dict)


def find_blocks(grid: Grid, vocabulary: Vocabulary, needed: Collection[str] = ()) -> SheetLayout:
    finder = _BlockFinder(grid, vocabulary)
    layout = finder.run()
    # Two of our words in a title, with no numbers under them, are not a table.
    for block in layout.blocks if len(layout.blocks) > 1 else ():
        if not set(needed) <= set(block.columns) and not any(_has_number(grid.rows[row]) for row in block.rows):
            layout.loose += [*block.header_rows, *block.rows]
            block.header_rows = []
    layout.blocks = [block for block in layout.blocks if block.header_rows]
    return layout


def is_table_title(cells: Sequence[Any]) -> bool:
    """Whether a row starts with "TABLE:", as an analysis program starts each table."""
    first = next(cell for cell in cells if cell is not None)
    return isinstance(first, str) and first.upper().startswith("TABLE:")


def _has_number(cells: Sequence[Any]) -> bool:
    return any(is_number(cell) for cell in cells if cell is not None)


class _BlockFinder:
    def __init__(self, grid: Grid, vocabulary: Vocabulary) -> None:
        self.grid, self.match, self.fields = grid, vocabulary.match, vocabulary.fields

    def run(self) -> SheetLayout:
        layout, rows, row = SheetLayout(), self.grid.rows, 0
        block: Block | None = None
        probe, title = None, None
        while row < len(rows):
            if block and probe is not None and is_number(rows[row][probe]):
                block.rows.append(row)
            elif (started := self._block_at(row, block)) is not None:
                row, title = max(row, started.header), None
                if row + 1 < len(rows) and self._is_units_row(started, row + 1):
                    row += 1
                    self._read_units(started, row)
                block = self._joined_or_added(layout, started)
                probe = min(self._measures(block).values(), default=None)
            elif is_table_title(rows[row]):
                layout.others[row] = []
                block, title = None, row
            elif block:
                block.rows.append(row)
                block.doubtful.add(row)
            elif title is None:
                layout.loose.append(row)
            else:
                layout.others[title].append(row)
            row += 1
        return layout

    def _measures(self, block: Block) -> dict[str, int]:
        return {name: column for name, column in block.columns.items() if isinstance(self.fields[name], Measure)}

    @staticmethod
    def _joined_or_added(layout: SheetLayout, block: Block) -> Block:
        """Adds a block to the layout, or joins it to the last; and returns the one in use.

        A header that is only repeated, as at a page break, carries the table on.
        """
        last = layout.blocks[-1] if layout.blocks else None
        if last and last.headers == block.headers and block.units_row in (None, last.units_row):
            last.repeats.append(block.header)
            return last
        layout.blocks.append(block)
        return block

    def _block_at(self, row: int, above: Block | None) -> Block | None:
        cells = self.grid.rows[row]
        if above and self._is_units_row(above, row):  # new units under the old header
            block = self._headed(above.header_rows, above.headers)
            self._read_units(block, row)
            return block
        joined = self._two_rows(row)
        if joined and self._named(joined) != self._named(cells):  # or else the second row only gives units
            return self._headed([row, row + 1], joined)
        named = len(self._named(cells))
        if named >= 2 and named > sum(map(is_number, cells)):
            return self._headed([row], cells)
        return self._headed([row], cells) if above and self._words_for_numbers(above, cells) else None

    def _named(self, cells: Sequence[Any]) -> set[str]:
        return {found.field for cell in cells if cell is not None and (found := self.match(cell))}

    def _words_for_numbers(self, block: Block, cells: Sequence[Any]) -> bool:
        """Whether a row is a header that we do not know.

        Were it passed over, its rows would be read under the last one.
        """
        words = {cells[column] for name, column in self._measures(block).items() if self._is_word(name, cells[column])}
        return (
            len(words) >= 2
            and not _has_number(cells)
            and sum(cell is not None for cell in cells) >= len(block.columns) - 1
        )

    def _is_word(self, name: str, cell: Any) -> bool:
        if not isinstance(cell, str) or not cell[0].isalpha():
            return False
        try:
            self.fields[name].read(cell)
        except ValueError:
            return True
        return False

    def _two_rows(self, row: int) -> list[Any] | None:
        """This row and the next as one header, if they say more together than either does alone."""
        rows = self.grid.rows
        if row + 1 == len(rows) or _has_number(rows[row + 1]) or _has_number(rows[row]):
            return None
        joined, group, gained = [], None, False
        for upper, lower in zip(rows[row], rows[row + 1], strict=True):
            group = upper if upper is not None or lower is None else group  # a group's name runs on to the right
            both = self._both(group, lower) if isinstance(group, str) and isinstance(lower, str) else None
            joined.append(both or (upper if lower is None or (self.match(upper) and not self.match(lower)) else lower))
            gained |= both is not None
            # Nothing may be dropped: not a header above another, nor a word under a header.
            if not both and None not in (upper, lower) and upper != lower and self._would_lose(upper, lower):
                return None
        alone = max(len(self._named(rows[row])), len(self._named(rows[row + 1])))
        named = len(self._named(joined))
        return joined if named >= 2 and (named > alone or (gained and named == alone)) else None

    def _would_lose(self, upper: Any, lower: Any) -> bool:
        found = self.match(upper)
        return found is not None and isinstance(self.fields[found.field], Measure) and not self.match(lower)

    def _both(self, upper: str, lower: str) -> str | None:
        """The header that two cells make together: a name with its end, or a name with a unit from either."""
        if upper == lower:
            return None
        for text in (f"{upper} {lower}", f"{lower} {upper}"):
            found = self.match(text)
            if found and (not found.unit or is_unit(self.fields[found.field], found.unit)):
                alone = self.match(lower) or self.match(upper)
                return None if alone == found else text
        found, unit = self.match(lower), split_unit(upper)[1]
        return (
            f"{lower} [{unit}]"
            if found and not found.unit and unit and is_unit(self.fields[found.field], unit)
            else None
        )

    def _headed(self, header_rows: list[int], headers: list[Any]) -> Block:
        block = Block(header_rows, headers)
        found = [(column, header) for column, cell in enumerate(headers) if (header := self.match(cell))]
        ranks: dict[str, int] = {}
        # A field's own header comes before another name for it, which is then left as unknown.
        for column, header in sorted(found, key=lambda each: each[1].rank):
            if header.field not in ranks:
                ranks[header.field], block.columns[header.field] = header.rank, column
                self._set_unit(block, header.field, header.unit, block.header)
            elif ranks[header.field] == header.rank:
                first = self.grid.at(block.header, block.columns[header.field])
                problem = f"'{self.fields[header.field].header}' is also at {first}. Keep one."
                block.faults.append(Fault(self.grid.at(block.header, column), problem))
        for column, cell in enumerate(headers):
            if isinstance(cell, BadCell):
                block.faults.append(Fault(self.grid.at(block.header, column), cell.problem))
        return block

    def _set_unit(self, block: Block, name: str, unit: str, row: int) -> None:
        entry, earlier = self.fields[name], block.units.get(name)
        if not isinstance(entry, Measure) or not unit.strip(_NO_UNIT):
            return
        try:
            size = entry.kind.size_of(unit)
            if earlier and entry.kind.size_of(earlier) != size:
                raise ValueError(f"The header says {earlier}, but this says {unit}. Keep one.")
            block.units[name] = unit
        except ValueError as error:
            if entry.kind is NUMBER and not any(sign in unit for sign in "%‰") and len(unit) > 3:
                return  # a remark, as in "Bars (total)"
            block.faults.append(Fault(self.grid.at(row, block.columns[name]), str(error)))
            block.unusable.add(name)

    def _unit_texts(self, block: Block, row: int) -> dict[str, Any]:
        cells, above = self.grid.rows[row], self.grid.rows[block.header]
        given = {name: cells[n] for name, n in self._measures(block).items() if cells[n] not in (None, above[n])}
        return {name: cell.strip("[]() ") if isinstance(cell, str) else cell for name, cell in given.items()}

    def _is_units_row(self, block: Block, row: int) -> bool:
        """Whether a row gives the units: its measures hold only words, and at least one of them is a unit."""
        texts = self._unit_texts(block, row)
        if not all(isinstance(text, str) and (text == "1" or not text[:1].isdigit()) for text in texts.values()):
            return False
        return any(text.strip(_NO_UNIT + "1") and is_unit(self.fields[name], text) for name, text in texts.items())

    def _read_units(self, block: Block, row: int) -> None:
        block.units_row, block.units_at = self.grid.rows[row], row
        for name, text in self._unit_texts(block, row).items():
            self._set_unit(block, name, text, row)
