"""A sheet of the workbook, set out to be bound in."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from reports.printing.pages import PageSetup
from reports.project import AttachedSheet

_ACROSS = 118  # characters that a page has room for, beside the rows' numbers
_WIDEST = 30  # characters, beyond which a cell's text is wrapped


def attached_html(sheet: AttachedSheet, page_setup: PageSetup) -> str:
    tables = [cells for _, cells in sheet.rows if _is_in_columns(cells)]
    lengths = [max((len(cells[n]) for cells in tables), default=0) for n in range(len(sheet.letters))]
    widths = [min(length, _WIDEST) + 3 for length in lengths]
    bands = [_band(sheet, columns, widths, is_first=not n) for n, columns in enumerate(_side_by_side(widths))]
    return page_setup.render("attached.html", sheet.name, bands=bands, subject_kind="Attachment")


def _is_in_columns(cells: Sequence[str]) -> bool:
    """Whether a row is part of a table. A long text alone in its row is a title or a note, and runs across."""
    filled = list(filter(None, cells))
    return len(filled) > 1 or len("".join(filled)) <= 16


def _side_by_side(widths: Sequence[int]) -> Iterator[list[int]]:
    """The columns in groups that fit across a page. The first column, which names the rows, is in each."""
    columns = [0]
    for column in range(1, len(widths)):
        if sum(widths[n] for n in (*columns, column)) > _ACROSS:
            yield columns
            columns = [0]
        columns.append(column)
    yield columns


def _band(sheet: AttachedSheet, columns: list[int], widths: Sequence[int], is_first: bool) -> dict[str, Any]:
    rows: list[tuple[int, Any]] = []
    for number, cells in sheet.rows:
        if not _is_in_columns(cells):
            rows += [(number, "".join(cells))] if is_first else []
        elif is_first or any(cells[n] for n in columns[1:]):
            rows.append(
                (number, [(cells[n], bool(re.fullmatch(r"[-−]?\d[\d.e+-]*( ?\S{0,6})", cells[n]))) for n in columns])
            )
    total = sum(widths[n] for n in columns)
    return {"columns": [(sheet.letters[n], round(95 * widths[n] / total, 1)) for n in columns], "rows": rows}
