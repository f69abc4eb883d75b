"""The summary's sheet ETABS: that program's answer beside ours."""

import math
from collections.abc import Sequence
from typing import Any

from calc.units import UnitSystem
from reports.etabs_comparison import NOTES, MemberComparison, steel_headers, steel_of
from reports.excel.book import RATIO, ExcelBook

_FORMATS = {"Difference": "+0.0%;-0.0%;0.0%", "ETABS's ratio": "0.000", "Our utilisation": RATIO}
_WIDTHS = {
    "Member": 17,
    "Column": 17,
    "Both with": 23,
    "Our case": 31,
    "ETABS's section": 17,
    "ETABS's messages": 40,
    "Remark": 45,
}


def write_etabs_comparison(book: ExcelBook, compared: Sequence[MemberComparison], units: UnitSystem) -> None:
    areas = steel_headers(units)
    headers = ["Member", "Column", *_FORMATS, "Both with", *areas]
    headers += ["ETABS's case", "Our case", "ETABS's section", "ETABS's messages", "Remark"]
    formats = _FORMATS | dict.fromkeys(areas, "0.00" if units.name == "US" else "0")
    sheet = book.table("ETABS", headers, (_row(each, units) for each in compared), _WIDTHS, formats)
    bounds = {"type": "formula", "criteria": '=RIGHT($F2,13)="minimum steel"'}
    sheet.conditional_format(1, 3, len(compared), 3, bounds | {"format": book.format(num_format='"≤ "0.000')})
    book.notes_under(sheet, len(compared), NOTES)


def _row(each: MemberComparison, units: UnitSystem) -> list[Any]:
    buckles = each.ours == math.inf
    figures = [
        None if buckles else each.difference,
        "O/S" if each.is_overstressed else each.theirs,
        "buckles" if buckles else each.ours,
    ]
    texts = each.their_case, each.our_case, each.their_section, "; ".join(each.messages), each.remark
    return [each.member, each.column, *figures, each.basis, *steel_of(each, units), *(text or None for text in texts)]
