"""The Sources sheet, on which `new` says where each value came from."""

from collections.abc import Iterable, Sequence
from typing import Any

from colcalc.reading.source import Source
from colcalc.workbook.schema import SOURCES
from colcalc.workbook.writing import put, style_header

_HEADERS = {"Taken for": 28, "Header": 22, "Value": 18, "File, table and cell": 110}


def write_sources(sheet: Any, rows: Iterable[Sequence[Any]]) -> None:
    for column, (header, width) in enumerate(_HEADERS.items()):
        style_header(cell := put(sheet, 0, column, header), None)
        sheet.column_dimensions[cell.column_letter].width = width
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(row):
            put(sheet, number, column, value)
    sheet.freeze_panes = "A2"


def is_sources_sheet(source: Source, name: str) -> bool:
    grid = source.glance(name) if name == SOURCES else None
    return bool(grid and grid.rows and grid.rows[0][: len(_HEADERS)] == list(_HEADERS))
