"""Telling a title, a remark or a setting from a row of data."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from calc.inputs.entries import key_of
from colcalc.reading import limits
from colcalc.reading.cells import is_number
from colcalc.reading.grid import BadCell

FilledCells = Sequence[tuple[int, Any]]  # cells that hold something, each with its column

_TITLE_LABEL = re.compile(
    r"(project|job|contract|drawing|dwg|document|doc|calc|sheet|page|revision|rev|version|issue|date|year|client"
    r"|level|floor|store?y|block|phase|table|of|tel|phone|fax|ref|model|levels|floors|store?ys)(no|nr|number|ref|name)?"
    r"|(prepared|made|calculated|calcs?|designed|drawn|checked|approved)?by|engineer|checker|title|subject"
)
_TOTAL = re.compile(r"(?:(.*?)[\s:-]+)??(?:grand |sub ?-?)?(?:totals?|sum|Σ|∑)(?:[\s:-]+(.*))?:?", re.IGNORECASE)
_SUMMARY_LABEL = re.compile(r"(grand|sub)?(totals?|sum|σ|max|min|maximum|minimum|mean|average|avg|count|check).{0,12}")


def is_title_label(cell: object) -> bool:
    return isinstance(cell, str) and bool(_TITLE_LABEL.fullmatch(key_of(cell)))


def is_summary_label(cell: object) -> bool:
    return isinstance(cell, str) and bool(_SUMMARY_LABEL.fullmatch(key_of(cell)))


def is_total_label(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) <= limits.LABEL and bool(_TOTAL.fullmatch(cell))


def is_sentence(cell: object) -> bool:
    """Whether a cell is a footnote, by its mark or by its length."""
    if not isinstance(cell, str):
        return False
    marked = re.match(r"\*|†|(notes?|remarks?|comments?|source|n\.?b\.?)\b", cell, re.IGNORECASE)
    return bool(marked) or len(re.findall(r"[^\W\d]{2,}", cell)) >= 4


def could_be_a_value(cell: object) -> bool:
    return is_number(cell) or isinstance(cell, BadCell)


def unexplained_numbers(cells: FilledCells) -> list[tuple[int, Any]]:
    """The numbers that no label such as "Job no." stands before, and that do not just number the columns."""
    values = [cell for _, cell in cells]
    if len(values) > 2 and values == list(range(1, len(values) + 1)):
        return []
    labels = [None, *values]
    return [
        each
        for each, label in zip(cells, labels, strict=False)
        if could_be_a_value(each[1]) and not is_title_label(label)
    ]


def is_title_row(cells: FilledCells) -> bool:
    """Whether a row is part of a title, such as "Checked by | AB | Rev | 2"."""
    return is_title_label(cells[0][1]) and not unexplained_numbers(cells)


def is_footnote(cells: FilledCells) -> bool:
    """Whether a row is a footnote: one sentence, or a mark such as "Note" with its text."""
    values = [cell for _, cell in cells]
    if len(values) == 2 and re.fullmatch(r"\(?\d{1,2}[.)]?(0)?", str(values[0])):
        return isinstance(values[1], str) and len(re.findall(r"[^\W\d]{2,}", values[1])) >= 3
    if len(values) > 1 and not (isinstance(values[0], str) and len(values[0].split()) == 1):
        return False
    return is_sentence(values[0]) and not unexplained_numbers(cells)


def without_revision_tables(rows: Mapping[int, FilledCells]) -> dict[int, FilledCells]:
    """The rows, less each "Rev | Date | Description" row, and the revisions listed under it."""
    kept, last_listed = {}, None
    for row, cells in rows.items():
        keys = [key_of(cell) for _, cell in cells]
        heads_one = keys[:1] in (["rev"], ["revision"], ["issue"]) and "description" in keys
        short_mark = bool(cells) and len(str(cells[0][1])) <= 3 and not unexplained_numbers(cells[1:])
        if heads_one or (last_listed == row - 1 and short_mark):
            last_listed = row
        else:
            kept[row] = cells
    return kept


def pairs_in(text: str) -> list[tuple[str, str]]:
    """The names and values of "kx: 2, ky = 1.5"."""
    found = re.findall(r"([^:=,;()]+)(?:[:=] ?([^\s,;]+))?", text)  # words with no value match too, and so only once
    return [(name.strip(), value) for name, value in found if value]
