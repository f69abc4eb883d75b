"""The rows of a long table, written straight as a sheet's XML. XlsxWriter takes five times as long over each cell.

XlsxWriter still makes the sheet, with two rows of samples in their place: one of numbers, and one of texts. Those
show which style it has given to each.
"""

import os
import re
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from html import escape
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

CELL_LIMIT = 32000  # letters
_MARK = "\x01"  # each side of our own number for a style, until XlsxWriter's is known; no escaped text has it
_UNWRITABLE = re.compile(r"_(?=x[0-9a-fA-F]{4}_)|[\x00-\x08\x0b-\x1f\ufffe\uffff]")
_SAMPLES = re.compile(rb'<row r="2".*?(?=</sheetData>)', re.DOTALL)
_BLOCK = 1 << 20
_MOST_FOR_PLAIN_ZIP = 1.5e9  # bytes, with room for the styles


@lru_cache(maxsize=4096)
def _text(value: str) -> str:
    text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value[:CELL_LIMIT], quote=False))
    space = "" if text == text.strip() else ' xml:space="preserve"'
    return f' t="inlineStr"><is><t{space}>{text}</t></is></c>'


@dataclass(frozen=True)
class WrittenRows:
    """Rows that wait in a scratch file. `samples` gives, for each of our styles, a cell that has that style."""

    path: Path
    count: int
    samples: Mapping[int, str]

    def fill(self, sheet: bytes, target: IO[bytes]) -> None:
        """Writes a sheet's XML, with these rows in place of its samples."""
        cells = dict(re.findall(rb'<c r="(\w+)"( s="\d+"|)', sheet))
        styles = {b"%d" % number: cells[address.encode()] for number, address in self.samples.items()}
        head, tail = _SAMPLES.split(sheet)
        target.write(re.sub(rb'(<dimension ref="A1:[A-Z]+)\d+', rb"\g<1>%d" % (self.count + 1), head))
        with self.path.open("rb") as file:
            while block := file.read(_BLOCK) + file.readline():
                parts = block.split(_MARK.encode())
                parts[1::2] = map(styles.__getitem__, parts[1::2])
                target.write(b"".join(parts))
        target.write(tail)


def write_rows(scratch: Path, rows: Iterable[Sequence[Any]], styles: Sequence[tuple[Any, Any]]) -> WrittenRows:
    """Writes rows as they come. `styles` has each column's format for a number, and that for a text."""
    from xlsxwriter.utility import xl_col_to_name

    numbers, samples, columns = dict[int, int](), dict[int, str](), []
    for column, pair in enumerate(styles):
        letters = xl_col_to_name(column)
        own = [numbers.setdefault(id(style), len(numbers)) for style in pair]
        samples |= {each: f"{letters}{row}" for row, each in enumerate(own, start=2)}
        columns.append((f'<c r="{letters}', *(f'"{_MARK}{each}{_MARK}' for each in own)))
    last = 1
    with scratch.open("w", encoding="utf-8", newline="") as file:
        for last, row in enumerate(rows, start=2):
            at = str(last)
            cells = [
                f"{start}{at}{text}{_text(value)}"
                if isinstance(value, str)
                else f"{start}{at}{number}><v>{value:.16G}</v></c>"
                for (start, number, text), value in zip(columns, row, strict=True)
                if value is not None
            ]
            file.write(f'<row r="{at}">{"".join(cells)}</row>\n')
    return WrittenRows(scratch, last - 1, samples)


def fill_in(workbook: Path, sheets: Mapping[int, WrittenRows], scratch: Path) -> None:
    """Puts the rows into a saved workbook. The first sheet is number 1."""
    parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in sheets.items()}
    with ZipFile(workbook) as frame, ZipFile(scratch, "w", ZIP_DEFLATED, compresslevel=2) as whole:
        for name in frame.namelist():
            is_huge = name in parts and parts[name].path.stat().st_size > _MOST_FOR_PLAIN_ZIP
            with frame.open(name) as source, whole.open(name, "w", force_zip64=is_huge) as target:
                if name in parts:
                    parts[name].fill(source.read(), target)
                else:
                    shutil.copyfileobj(source, target)
    os.replace(scratch, workbook)
