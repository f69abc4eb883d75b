"""An Excel 97 workbook, through xlrd; and from its own records, the formulas whose results may be out of date."""

import io
import struct
from collections.abc import Iterator
from typing import Any

from colcalc.reading.grid import CALCULATED_BY_HAND, BadCell, Rows, SheetSurvey, Span
from colcalc.reading.styles import Style
from colcalc.reading.xls_formulas import sheets_read

_FORMULA, _END, _CALCULATION_MODE, _RECALCULATE_ON_SAVING, _SHEET = 0x06, 0x0A, 0x0D, 0x5F, 0x85
_LINKS, _SHARED_FORMULA = 0x17, 0x4BC


class XlsBook:
    def __init__(self, content: bytes) -> None:
        import xlrd
        from xlrd.compdoc import CompDoc

        self._book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
        self.sheet_names: list[str] = self._book.sheet_names()
        container = CompDoc(content, logfile=io.StringIO())
        self._stream = container.get_named_stream("Workbook") or container.get_named_stream("Book")

    def sheet(self, name: str) -> tuple[Rows, SheetSurvey]:
        book, sheet = self._book, self._book.sheet_by_name(name)
        merged = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        survey = SheetSurvey(name, dict.fromkeys(self._formulas_by_hand(name), CALCULATED_BY_HAND), merged)
        formats = {key: each.format_str or "General" for key, each in book.format_map.items()}
        styles = [
            Style(formats.get(each.format_key, "General"), bool(book.font_list[each.font_index].struck_out))
            for each in book.xf_list
        ]
        mattering = {number for number, style in enumerate(styles) if style.matters}
        for index, row in enumerate(sheet.get_rows()):
            for column, cell in enumerate(row):
                if cell.xf_index in mattering and cell.value != "":
                    survey.styles[column][index] = styles[cell.xf_index]
        return enumerate([self._value(cell) for cell in row] for row in sheet.get_rows()), survey

    def _value(self, cell: Any) -> Any:
        import xlrd

        if cell.ctype == xlrd.XL_CELL_ERROR:
            return BadCell.error(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def _records(self, start: int) -> Iterator[tuple[int, bytes]]:
        """Each record with its type, up to the end of the book's own part or of a sheet's."""
        while start + 4 <= len(self._stream) and (head := struct.unpack_from("<HH", self._stream, start))[0] != _END:
            yield head[0], self._stream[start + 4 : start + 4 + head[1]]
            start += 4 + head[1]

    def _records_of(self, name: str) -> Iterator[tuple[int, bytes]]:
        starts = [data[:4] for kind, data in self._records(0) if kind == _SHEET and data[5] == 0]
        return self._records(int.from_bytes(starts[self.sheet_names.index(name)], "little"))

    def formulas(self, name: str) -> dict[Span, str | None]:
        """Each formula's cell, with text that reads the whole of every sheet that the formula reads."""
        is_traceable = self._book.biff_version >= 80
        links, tokens, shared, place = self._links() if is_traceable else [], {}, {}, (0, 0)
        for kind, data in self._records_of(name):
            if kind == _FORMULA:
                place = struct.unpack_from("<HH", data)
                tokens[place] = data[22 : 22 + int.from_bytes(data[20:22], "little")]
            elif kind == _SHARED_FORMULA:  # it follows the first of its cells, which all hold the same pointer to it
                shared[tokens[place]] = data[10 : 10 + int.from_bytes(data[8:10], "little")]
        names = [each.raw_formula[: each.basic_formula_len] for each in self._book.name_obj_list]
        found: dict[Span, str | None] = {}
        for place, own in tokens.items():
            sheets = sheets_read(shared.get(own, own), name, links, names) if is_traceable else None
            quoted = (sheet.replace("'", "''") for sheet in sheets or ())
            found[*place, *place] = None if sheets is None else "+".join(["0", *(f"'{s}'!A:XFD" for s in quoted)])
        return found

    def _links(self) -> list[list[str]]:
        """The sheets behind each number by which a formula refers to other sheets."""
        names, records = iter(self.sheet_names), list(self._records(0))
        sheets = [next(names) if data[5] == 0 else "" for kind, data in records if kind == _SHEET]
        listing = next((data[2:] for kind, data in records if kind == _LINKS), b"")
        spans = struct.iter_unpack("<HHH", listing[: len(listing) // 6 * 6])
        return [list(filter(None, sheets[first : last + 1])) or self.sheet_names for _, first, last in spans]

    def _formulas_by_hand(self, name: str) -> Iterator[tuple[int, int]]:
        """The row and column of each formula, if the sheet is calculated by hand and not on saving."""
        switched_off = set()
        for kind, data in self._records_of(name):
            if kind in (_CALCULATION_MODE, _RECALCULATE_ON_SAVING) and not any(data):
                switched_off.add(kind)
            elif kind == _FORMULA and len(switched_off) == 2:
                yield struct.unpack_from("<HH", data)
