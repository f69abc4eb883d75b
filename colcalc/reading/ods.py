"""An OpenDocument spreadsheet, in one pass. calamine would fill out every sheet at once, and give errors as blanks."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree
from zipfile import ZipFile

from colcalc.reading import limits
from colcalc.reading.grid import CALCULATED_BY_HAND, NOT_CALCULATED, BadCell, Rows, SheetSurvey
from colcalc.reading.styles import Style

_OFFICE, _TABLE, _TEXT, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "table", "text", "style", "datastyle")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_FORMULA_PART = re.compile(r""""[^"]*"|\[((?:'[^']*'|[^\]'])*)\]|;""")
_REFERENCE = re.compile(r"\$?('(?:[^']|'')*'|[^.':]*)\.([$A-Z0-9]+)(?::(?:\$?\1)?\.([$A-Z0-9]+))?")


def _count(element: ElementTree.Element, name: str) -> int:
    return int(element.get(f"{_TABLE}number-{name}", 1))


def _text(element: ElementTree.Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)


def _value(cell: ElementTree.Element) -> Any:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    if cell.get(_CALC_TYPE) == "error":
        return BadCell.error("of a formula")
    if kind in ("float", "percentage", "currency"):
        return float(cell.attrib[f"{_OFFICE}value"])
    if kind == "date":
        return datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    # LibreOffice saves a formula that gives empty text with no type, but with a paragraph.
    if not kind and not paragraphs and f"{_TABLE}formula" in cell.attrib:
        return NOT_CALCULATED
    return cell.get(f"{_OFFICE}string-value") or "\n".join(map(_text, paragraphs)) or None


def _as_in_excel(formula: str) -> str | None:
    """A formula with Excel's references and separators; None if it has a reference that is not a plain one."""

    def part(match: re.Match[str]) -> str:
        if match[1] is None:
            return "," if match[0] == ";" else match[0]
        if not (reference := _REFERENCE.fullmatch(match[1])):
            raise ValueError(match[1])
        sheet, first, last = reference.groups()
        return (f"{sheet}!" if sheet else "") + first + (f":{last}" if last else "")

    try:
        return _FORMULA_PART.sub(part, formula.partition("=")[2])
    except ValueError:
        return None


def _number_format(style: ElementTree.Element) -> str:
    """A style's number format, as Excel would write it."""
    if style.tag == f"{_NUMBER}percentage-style":
        return "0.0%"
    parts = []
    for part in style:
        if part.tag == f"{_NUMBER}text":
            parts += ["\\" + letter for letter in part.text or ""]
        elif part.tag in (f"{_NUMBER}number", f"{_NUMBER}fraction", f"{_NUMBER}scientific-number"):
            parts.append("0.0," if part.get(f"{_NUMBER}display-factor", "1") != "1" else "General")
    return "".join(parts)


@dataclass
class _OdsSheet:
    """One sheet as it is read. Each row is kept as its filled cells, with its index and how often it repeats."""

    survey: SheetSurvey
    rows: list[tuple[int, int, dict[int, Any]]] = field(default_factory=list)
    column_styles: list[str] = field(default_factory=list)
    height: int = 0

    def __iter__(self) -> Iterator[tuple[int, Sequence[Any]]]:
        for first, repeats, cells in self.rows:
            row = [cells.get(column) for column in range(max(cells) + 1)]
            yield from ((index, row) for index in range(first, first + repeats))


class _OdsReader:
    def __init__(self, is_by_hand: bool) -> None:
        self._is_by_hand = is_by_hand
        self.sheets: dict[str, _OdsSheet] = {}
        self._sheet = _OdsSheet(SheetSurvey(""))
        self._named_ranges: dict[str, str] = {}
        self._formats: dict[str, str] = {}
        self._styles: dict[str, tuple[str, bool]] = {}

    def read(self, archive: ZipFile, part: str) -> None:
        with archive.open(part) as file:
            for event, element in ElementTree.iterparse(file, ("start", "end")):
                if event == "end":
                    self._finish(element)
                elif element.tag == f"{_TABLE}table":
                    name = element.attrib[f"{_TABLE}name"]
                    self._sheet = self.sheets[name] = _OdsSheet(SheetSurvey(name, named_ranges=self._named_ranges))

    def _finish(self, element: ElementTree.Element) -> None:
        if element.tag == f"{_TABLE}table-row":
            self._add_row(element)
            element.clear()
        elif element.tag == f"{_TABLE}table-column":
            repeats = min(_count(element, "columns-repeated"), limits.WIDTH - len(self._sheet.column_styles))
            self._sheet.column_styles += [element.get(f"{_TABLE}default-cell-style-name", "")] * repeats
        elif element.tag in (f"{_NUMBER}number-style", f"{_NUMBER}percentage-style"):
            self._formats[element.attrib[f"{_STYLE}name"]] = _number_format(element)
        elif element.tag in (f"{_TABLE}named-range", f"{_TABLE}named-expression"):
            name, address = element.attrib[f"{_TABLE}name"].lower(), element.get(f"{_TABLE}cell-range-address", "")
            is_plain = address.startswith("$") and name not in self._named_ranges  # on one sheet, with one meaning
            self._named_ranges[name] = (_as_in_excel(f"=[{address}]") or "") if is_plain else ""
        elif element.tag == f"{_STYLE}style":
            inherited, struck = self._styles.get(element.get(f"{_STYLE}parent-style-name", ""), ("", False))
            for text in element.iterfind(f"{_STYLE}text-properties[@{_STYLE}text-line-through-style]"):
                struck = text.get(f"{_STYLE}text-line-through-style") != "none"
            self._styles[element.attrib[f"{_STYLE}name"]] = element.get(f"{_STYLE}data-style-name", inherited), struck

    def _add_row(self, row: ElementTree.Element) -> None:
        sheet, survey, repeats = self._sheet, self._sheet.survey, _count(row, "rows-repeated")
        first, sheet.height, cells, end = sheet.height, sheet.height + repeats, {}, 0
        for cell in row:
            start, end = end, end + _count(cell, "columns-repeated")
            value = CALCULATED_BY_HAND if self._is_by_hand and f"{_TABLE}formula" in cell.attrib else _value(cell)
            if formula := cell.get(f"{_TABLE}formula"):
                bottom = first + repeats + _count(cell, "matrix-rows-spanned") - 2
                right = end + _count(cell, "matrix-columns-spanned") - 2
                survey.formulas[first, start, bottom, right] = _as_in_excel(formula)
            if value is None:
                continue
            survey.reach(first + repeats - 1, end - 1)
            survey.filled += repeats * (end - start)
            limits.refuse_above(survey.filled, limits.CELLS, survey.where, "filled cells or more", "Split the job.")
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                survey.merged.append((first, start, first + down - 1, start + across - 1))
            for column in range(start, end):
                cells[column] = value
                default = sheet.column_styles[column] if column < len(sheet.column_styles) else ""
                number_format, struck = self._styles.get(cell.get(f"{_TABLE}style-name", default), ("", False))
                style = Style(self._formats.get(number_format, "General"), struck)
                if (number_format or struck) and style.matters:
                    survey.styles[column] |= dict.fromkeys(range(first, first + repeats), style)
        if cells:
            sheet.rows.append((first, repeats, cells))


def read_ods(archive: ZipFile) -> dict[str, tuple[Rows, SheetSurvey]]:
    settings = archive.read("settings.xml") if "settings.xml" in archive.namelist() else b""
    reader = _OdsReader(is_by_hand=bool(re.search(rb'name="AutoCalculate"[^>]*>false<', settings)))
    for part in ("styles.xml", "content.xml"):
        if part in archive.namelist():
            reader.read(archive, part)
    return {name: (sheet, sheet.survey) for name, sheet in reader.sheets.items()}
