"""Rows that add up the loads above them, and so are not load cases."""

from bisect import bisect_left
from collections.abc import Sequence

import numpy as np

from calc.arrays import Array
from colcalc.reading.table import Table
from colcalc.reading.titles_and_notes import is_total_label


def find_totals(
    table: Table, owners: Sequence[str | None], forces: Array, names: set[str]
) -> dict[int, set[str | None]]:
    """Each totals row, with the columns whose loads it adds up. `forces` are (figure, row), P first, NaN if blank.

    The label is not enough, since a load case may be called Total: each figure must also be the sum. And the
    sum of one column's rows may be its real load, so it stays unless the label stands in place of the name.
    """
    own_cells, cases = table.cells("column"), table.cells("name")
    labels = {cell for cell in {*own_cells, *cases} if is_total_label(cell) and cell.casefold() not in names}
    if not labels:
        return {}
    labelled = [n for n, own in enumerate(own_cells) if own in labels or (own is None and cases[n] in labels)]
    plain = np.nan_to_num(forces)
    plain[:, labelled] = 0
    running, run_starts = np.pad(np.cumsum(plain, axis=1), ((0, 0), (1, 0))), _run_starts(owners)
    totals, previous = {}, -1
    for row in labelled:
        given = ~np.isnan(forces[:, row])
        for start in (previous + 1, run_starts[max(row - 1, 0)], _block_start(table, row), 0):
            sums = running[given, row] - running[given, start]
            # Each figure may have been rounded before it was added.
            if start < row and given[0] and np.allclose(forces[given, row], sums, rtol=2e-3, atol=1):
                added = {owners[n] for n in range(start, row) if plain[:, n].any()}
                if len(added) > 1 or own_cells[row] is not None:
                    totals[row] = added
                break
        previous = row
    return totals


def _run_starts(owners: Sequence[str | None]) -> list[int]:
    """For each row, the first of the rows next above it that have the same owner."""
    starts: list[int] = []
    for row, owner in enumerate(owners):
        starts.append(starts[-1] if row and owners[row - 1] == owner else row)
    return starts


def _block_start(table: Table, row: int) -> int:
    return row - bisect_left(table.block(row).rows, table.place(row))
