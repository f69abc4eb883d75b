"""What the engineer adds to the pages: a logo, sketches and attachments. A slip in these warns, and stops no column."""

import io
import os
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from calc.errors import InputError
from calc.inputs.entries import Entry
from colcalc.pictures import SKETCH, read_picture
from colcalc.project import DETAIL
from colcalc.reading.grid import BadCell, Grid, cell_name
from colcalc.reading.source import Source
from colcalc.reading.styles import Style
from colcalc.workbook.read.columns import ColumnRow
from reports.project import BRIEF, AttachedPdf, AttachedSheet, Attachment, SheetChoices

_MOST_ROWS, _MOST_COLUMNS, _MOST_BYTES = 3000, 80, 100_000_000
_TEXT = Entry("", "")


@dataclass
class NamedFiles:
    """Reads the files that a workbook names. `opening` is told of each before it is read."""

    source: Source
    opening: Callable[[Path], None]
    warnings: list[str]
    paths: list[Path] = field(default_factory=list)
    _pictures: dict[tuple[Path, str], str] = field(default_factory=dict)

    def _path(self, name: str) -> Path:
        self.paths.append(path := self.source.locate(name))
        self.opening(path)
        return path

    def picture(self, name: str | None, kind: str, where: str) -> str:
        """A picture as a data URI; blank if none is named, or it cannot be read."""
        try:
            if name and (key := (self._path(name), kind)) not in self._pictures:
                self._pictures[key] = read_picture(*key)
        except InputError as error:
            self.warnings.append(f"{where}: {error}")
            return ""
        return self._pictures[key] if name else ""

    def sheet_choices(self, row: ColumnRow, where: Callable[[str], str]) -> SheetChoices:
        """What a row asks of its sheet. One that asks for no detail has the least, so that the job's holds."""
        try:
            detail = DETAIL.read(row.values.get("detail", BRIEF))
        except ValueError as error:
            self.warnings.append(f"{where('detail')}: Detail: {error}")
            detail = BRIEF
        sketch = self.picture(row.values["sketch"], SKETCH, where("sketch")) if "sketch" in row.values else ""
        return SheetChoices(detail, row.values.get("sheet_text", ""), sketch)

    def attachments(self, names: tuple[str, ...]) -> Iterator[Attachment]:
        sheets = {name.casefold(): name for name in self.source.sheet_names}
        for name in names:
            try:
                if name.casefold() in sheets:
                    yield _as_text(self.source.grid(sheets[name.casefold()]))
                else:
                    yield _read_pdf(self._path(name))
            except InputError as error:
                self.warnings.append(f"Project: '{name}' is not attached. {error}")


def _read_pdf(path: Path) -> AttachedPdf:
    import pikepdf

    if not os.path.isfile(path):
        raise InputError(f"The workbook has no such sheet, and there is no file {path}. Put semicolons between names.")
    try:
        if path.stat().st_size > _MOST_BYTES:
            raise InputError("It is over 100 MB. Attach only the pages that are needed.")
        with pikepdf.open(io.BytesIO(content := path.read_bytes())) as document:
            if not document.pages:
                raise InputError("It has no pages.")
            for page in document.pages:
                pikepdf.Rectangle(page.cropbox)
    except InputError:
        raise
    except Exception:  # a damaged file can raise nearly anything
        raise InputError("It is damaged, has a password, or is not a PDF. Print it to a new PDF.") from None
    return AttachedPdf(path.name, content)


def _as_text(grid: Grid) -> AttachedSheet:
    columns = sorted({column for row in range(len(grid.rows)) for column, _ in grid.filled(row)})
    if not columns or len(grid.rows) > _MOST_ROWS or len(columns) > _MOST_COLUMNS:
        raise InputError(f"It is empty, or has over {_MOST_ROWS} rows or {_MOST_COLUMNS} columns. Attach a PDF of it.")
    rows = [
        (grid.indices[row] + 1, tuple(_shown(cells[column], grid.style(row, column)) for column in columns))
        for row, cells in enumerate(grid.rows)
    ]
    return AttachedSheet(grid.name, tuple(cell_name(0, column).removesuffix("1") for column in columns), tuple(rows))


def _shown(cell: Any, style: Style | None) -> str:
    """A cell's value, with the unit or the per cent sign that its format gives it."""
    if cell is None or isinstance(cell, BadCell):
        return "" if cell is None else "(no value)"
    text = _TEXT.read(cell)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        form = (style or Style()).shown
        number = cell * (100 if form.percent else 1)
        figures = f"{number:.0f}" if 1e5 <= abs(number) < 1e15 else f"{number + 0.0:.6g}"
        # A format that shows thousands has the unit of those, and not of the number itself.
        text = figures if form.scaled else f"{form.prefix}{figures}{'%' * form.percent} {form.suffix}".strip()
    return f"(struck out: {text})" if style and style.struck else text
