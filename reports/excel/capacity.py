"""capacity.xlsx: each column's spare capacity."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from textwrap import wrap
from typing import Any

from reports.excel.book import new_book
from reports.project import JobRemarks, TitleBlock

_WIDTHS = {"Column": 14, "Status": 13, "First to fail": 13, "Its case": 22, "Why": 60, "Grown": 40}
_WIDTHS |= {"Conditions": 70, "Warnings": 60}
_LINE, _TALLEST = 15, 409  # points


def write_capacity(target: Path, rows: Sequence[Mapping[str, Any]], remarks: JobRemarks, title: TitleBlock) -> None:
    said = {"Fault": remarks.faults, "Warning": remarks.warnings, "Note": remarks.notes}
    with new_book(target, title) as book:
        sheet = book.sheet("Capacity")
        for number, row in enumerate(rows, start=1):  # LibreOffice does not fit these rows to their text
            lines = max(len(wrap(str(row[header]), width - 4)) for header, width in _WIDTHS.items() if width >= 40)
            sheet.set_row(number, min(_LINE * max(lines, 1), _TALLEST))
        formats = {"Factor": "0.000", "Nonlinear factor": "0.000"}
        book.table("Capacity", list(rows[0]), (list(row.values()) for row in rows), _WIDTHS, formats)
        book.table("Notes", ("Kind", "Text"), ((kind, text) for kind in said for text in said[kind]), {"Text": 150})
