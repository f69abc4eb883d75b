"""The formulas whose saved results no longer hold once some cells have changed."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping

from colcalc.workbook.write.copying.areas import Address, Area
from colcalc.workbook.write.copying.precedents import Precedents


def stale_cells(formulas: Mapping[Area, str | None], changed: Iterable[Address], traced: Precedents) -> set[Address]:
    """The cells of every formula that depends on a changed cell, directly or through others.

    `formulas` are by the cells that each fills.
    """
    by_cell: dict[Address, list[Area]] = defaultdict(list)
    by_range: dict[Area, list[Area]] = defaultdict(list)
    for filled, formula in formulas.items():
        for area in traced.of(formula, filled.sheet, filled.top):
            if (area.top, area.left) == (area.bottom, area.right):
                by_cell[area.sheet, area.top, area.left].append(filled)
            else:
                by_range[area].append(filled)
    stale: set[Address] = set()
    waiting = list(changed)

    def spoil(readers: Iterable[Area]) -> None:
        for filled in readers:
            if (filled.sheet, filled.top, filled.left) not in stale:
                cells = [(filled.sheet, *place) for place in filled.places()]
                stale.update(cells)
                waiting.extend(cells)

    while waiting:
        # Single cells are followed to their end first, so that the ranges are gone through only a few times.
        rows: dict[str, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        while waiting:
            sheet, row, column = cell = waiting.pop()
            rows[sheet][column].append(row)
            spoil(by_cell.pop(cell, ()))
        for columns in rows.values():
            for some in columns.values():
                some.sort()
        for area in [area for area in by_range if _meets(area, rows[area.sheet])]:
            spoil(by_range.pop(area))
    return stale


def _meets(area: Area, rows_by_column: Mapping[int, list[int]]) -> bool:
    return any(
        area.left <= column <= area.right and bisect_left(rows, area.top) < bisect_left(rows, area.bottom + 1)
        for column, rows in rows_by_column.items()
    )
