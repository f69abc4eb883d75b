"""The Sources sheet, on which `new` says where each value came from."""

from collections.abc import Iterable, Sequence
from typing import Any

from colcalc.workbook.schema import SOURCE_HEADERS
from colcalc.workbook.write.sheets import put, style_header

_WIDTHS = (28, 22, 18, 110)


def write_sources(sheet: Any, rows: Iterable[Sequence[Any]]) -> None:
    for column, (header, width) in enumerate(zip(SOURCE_HEADERS, _WIDTHS, strict=True)):
        style_header(cell := put(sheet, 0, column, header), None)
        sheet.column_dimensions[cell.column_letter].width = width
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(row):
            put(sheet, number, column, value)
    sheet.freeze_panes = "A2"
