"""Reads a sheet's XML for what calamine does not give: errors, uncalculated formulas, merges and styles."""

import io
import posixpath
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import IO, Any
from xml.etree import ElementTree
from zipfile import ZipFile

from calc.errors import Fault, InputError
from colcalc.reading.grid import (
    CALCULATED_BY_HAND,
    NOT_CALCULATED,
    OUTDATED_BY_DESIGN,
    BadCell,
    SheetSurvey,
    column_number,
    refuse_far_cells,
)
from colcalc.reading.styles import Style

_CHUNK = 1 << 22
_DENSE_CELLS = 1_000_000
_PERCENTAGES = {"9": "0%", "10": "0.00%"}  # built in, so not listed in the file
_STYLE = re.compile(rb"\bs=[\"'](\d+)")
_FILLED_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*[^/>])?>(?!</)")
_ADDRESS = re.compile(rb"\br=[\"']([A-Z]+)(\d+)")
_SUSPECT = re.compile(rb"<(?:\w+:)?f[ />]|t=[\"']e[\"']")
_WHOLE_CELL = re.compile(rb"<(?:\w+:)?c( [^>]*[^/>])?>(.*?)</(?:\w+:)?c>", re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v(?: [^>]*[^/>])?>([^<]*)<")
_TYPE = re.compile(rb"\bt=[\"'](\w+)")
_MERGE = re.compile(rb"mergeCell ref=[\"']([A-Z]+)(\d+):([A-Z]+)(\d+)")
_ARRAY = re.compile(rb"<(?:\w+:)?f (?=[^>]*\bt=[\"'](?:array|dataTable))[^>]*\bref=[\"'][A-Z]+\d+:([A-Z]+)(\d+)")
_ROW_END = re.compile(rb".*(?:</(?:\w+:)?row>|<(?:\w+:)?row [^>]*/>)", re.DOTALL)


def _column(letters: bytes) -> int:
    return column_number(letters.decode())


def _whole_rows(file: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := file.read(_CHUNK):
        text = rest + chunk
        if match := _ROW_END.match(text):
            end = match.end()
        else:  # wait for the row's end, but not for ever
            end = 0 if len(text) < 4 * _CHUNK else len(text)
        yield text[:end]
        rest = text[end:]
    yield rest


def sheet_part(archive: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == name)
    link = next(value for key, value in sheet.attrib.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _styles(archive: ZipFile) -> dict[bytes, Style]:
    """The styles that matter, by their number."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    formats = _PERCENTAGES | {f.get("numFmtId", ""): f.get("formatCode", "") for f in root.iterfind("{*}numFmts/*")}
    strikes = (font.find("{*}strike") for font in root.iterfind("{*}fonts/*"))
    struck = {str(n) for n, line in enumerate(strikes) if line is not None and line.get("val") not in ("0", "false")}
    styles = (
        Style(formats.get(each.get("numFmtId", ""), "General"), each.get("fontId") in struck)
        for each in root.iterfind("{*}cellXfs/*")
    )
    return {b"%d" % number: style for number, style in enumerate(styles) if style.matters}


def survey_xlsx(archive: ZipFile, name: str) -> SheetSurvey:
    survey, styles = SheetSurvey(name), _styles(archive)
    settings = ElementTree.fromstring(archive.read("xl/workbook.xml")).find("{*}calcPr")
    calculation = {} if settings is None else settings.attrib
    with archive.open(sheet_part(archive, name)) as file:
        for text in _whole_rows(file):
            filled = _FILLED_CELL.findall(text)
            survey.filled += len(filled)
            if places := _ADDRESS.findall(b"".join(filled)):
                survey.reach(int(places[-1][1]) - 1, max(map(_column, {letters for letters, _ in places})))
            for attributes in filled if styles else ():
                number = _STYLE.search(attributes)
                if number and number[1] in styles and (address := _ADDRESS.search(attributes)):
                    survey.styles[_column(address[1])][int(address[2]) - 1] = styles[number[1]]
            if _SUSPECT.search(text):
                for attributes, content in _WHOLE_CELL.findall(text):
                    _inspect(survey, attributes, content, calculation)
            for a, top, b, bottom in _MERGE.findall(text):
                survey.merged.append((int(top) - 1, _column(a), int(bottom) - 1, _column(b)))
    return survey


def _is_by_hand(calculation: Mapping[str, str]) -> bool:
    """Whether the workbook is calculated only by hand.

    Unless it is told not to, Excel recalculates on saving even in manual mode.
    """
    return calculation.get("calcMode") == "manual" and calculation.get("calcOnSave") in ("0", "false")


def _inspect(survey: SheetSurvey, attributes: bytes, content: bytes, calculation: Mapping[str, str]) -> None:
    # Some programs save 0 as every formula's result, and ask Excel to recalculate on opening.
    stale = calculation.get("fullCalcOnLoad") in ("1", "true")
    kind = match[1] if (match := _TYPE.search(attributes)) else b"n"
    value = match[1] if (match := _VALUE.search(content)) else b""
    is_text = kind in (b"str", b"inlineStr") and re.search(rb"<(?:\w+:)?(v|is)\b", content)
    if kind == b"e":
        bad = BadCell.error(value.decode(errors="replace"))
    elif _SUSPECT.search(content) and not is_text and (not value or (stale and value == b"0")):
        bad = OUTDATED_BY_DESIGN if calculation.get("calcId") == "0" else NOT_CALCULATED
    elif _SUSPECT.search(content) and _is_by_hand(calculation):
        bad = CALCULATED_BY_HAND
    else:
        return
    if not (address := _ADDRESS.search(attributes)):
        raise InputError([Fault(survey.where, f"A cell cannot be read. {bad.problem}")])
    bottom, right = top, left = int(address[2]) - 1, _column(address[1])
    if kind != b"e" and (array := _ARRAY.search(content)):  # its other cells have no formula, and would pass as blank
        bottom, right = int(array[2]) - 1, _column(array[1])
        refuse_far_cells(survey.where, bottom + 1, right + 1)
    survey.reach(bottom, right)
    survey.bad |= {(row, column): bad for row in range(top, bottom + 1) for column in range(left, right + 1)}


def is_sparse(survey: SheetSurvey) -> bool:
    """Whether a sheet is too sparse for calamine.

    That fills the whole rectangle out to the last value, so one stray cell can cost a gigabyte.
    """
    return survey.height * survey.width > max(_DENSE_CELLS, 10 * survey.filled)


def sparse_rows(content: bytes, name: str) -> Iterator[tuple[int, Sequence[Any]]]:
    """A sheet's rows, read by openpyxl. It is slower than calamine, but it holds only the row in hand."""
    import openpyxl

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the features that it would drop on saving
        sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)[name]
        sheet.reset_dimensions()
        yield from enumerate(sheet.iter_rows(values_only=True))
