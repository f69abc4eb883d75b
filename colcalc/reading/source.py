"""An input file, recognised by its content. It is read once, into memory, and never written to."""

import hashlib
import io
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias
from zipfile import ZipFile

from calc.errors import Fault, InputError
from calc.inputs.entries import key_of
from colcalc.reading import limits
from colcalc.reading.delimited import read_csv
from colcalc.reading.earlier_folders import earlier_folders
from colcalc.reading.grid import Grid, Rows, SheetSurvey, refuse_far_cells
from colcalc.reading.keyed import is_keyed, is_whole, read_keyed
from colcalc.reading.ods import read_ods
from colcalc.reading.statements import is_text_model, read_text_model
from colcalc.reading.xls import XlsBook
from colcalc.reading.xlsx import is_sparse, sheet_part, sparse_rows, survey_xlsx

_REMEDY = "Open it in Excel or LibreOffice, and save it as .xlsx without a password."
_SMALL_SHEET = 5_000_000  # bytes of XML


class Snapshot:
    """A workbook that is held in memory. `path` is where it stood, or would stand, for the files that it names.

    If it was made from a script's tables, `row_names` has what the script calls each row of each sheet.
    """

    def __init__(self, path: Path, content: bytes, row_names: Mapping[str, Sequence[str]] | None = None) -> None:
        self._path, self._content, self._row_names = path, content, row_names


WorkbookLike: TypeAlias = str | Path | Snapshot


def path_of(workbook: WorkbookLike) -> Path:
    if isinstance(workbook, Snapshot):
        return workbook._path
    if not isinstance(workbook, str | os.PathLike):
        remedy = "Give a workbook's path, or a Job: colcalc.Job(columns=…, loads=…) takes tables and objects."
        raise InputError([Fault("workbook", f"A {type(workbook).__name__} will not do here. {remedy}")])
    return Path(workbook)


class Source:
    """An input file and its sheets. `named` puts the file's name in every cell address."""

    def __init__(self, path: WorkbookLike, named: bool = False) -> None:
        self.path, self.warnings = path_of(path), list[str]()
        self._row_names = path._row_names if isinstance(path, Snapshot) else None
        self.name = self.path.name if self._row_names is None else "Python"
        self._prefix = f"[{self.path.name}]" if named else ""
        self._grids: dict[str, Grid] = {}
        self.content = content = path._content if isinstance(path, Snapshot) else self._read()
        self.digest = hashlib.sha256(content).hexdigest()
        self.is_csv = not content.startswith((b"PK", b"\xd0\xcf\x11\xe0"))
        self._content = b""  # of a zip archive
        self._xls: XlsBook | None = None
        self._ods: dict[str, tuple[Rows, SheetSurvey]] = {}
        with self._readable():
            if self.is_csv:
                self._open_csv(content)
            elif content.startswith(b"PK"):
                self._open_zip(content)
            else:
                self._xls = XlsBook(content)
                self.sheet_names = self._xls.sheet_names

    def snapshot(self) -> Snapshot:
        return Snapshot(self.path, self.content, self._row_names)

    def _fault(self, problem: str) -> InputError:
        return InputError([Fault(str(self.path), problem)])

    def _read(self) -> bytes:
        try:
            if not self.path.is_file():
                raise self._fault("There is no such file. Check the name and the folder.")
            limits.refuse_above(self.path.stat().st_size, limits.FILE_BYTES, str(self.path), "bytes", "Split the job.")
            content = self.path.read_bytes()
        except OSError as error:
            raise self._fault(
                f"It cannot be opened ({error.strerror}). Close it elsewhere, or check your rights."
            ) from None
        if not content:
            raise self._fault("The file is empty. Save it again.")
        return content

    @contextmanager
    def _readable(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # each reader has errors of its own, and calamine may panic
            raise self._fault(f"It is damaged, protected or not a spreadsheet ({error}). {_REMEDY}") from None

    def _open_csv(self, content: bytes) -> None:
        if self.path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
            raise ValueError("it is not a zip archive")
        if is_text_model(self.path, content):
            self.sheet_names, self._grids = [self.name], {self.name: read_text_model(content, self.name)}
            return
        if is_keyed(content):
            self._grids = read_keyed(content, self.name)
            if not is_whole(content):
                self.warnings.append(f"{self.name} has no END TABLE DATA, so it may be cut short. Export it again.")
            self.sheet_names = list(self._grids)
            for grid in self._grids.values():
                grid.prefix = self._prefix
            return
        grid, code_page = read_csv(content, self.path.name)
        self.sheet_names, self._grids = [grid.name], {grid.name: grid}
        if code_page:
            self.warnings.append(
                f"{self.path.name} is not UTF-8, and was read as {code_page}. If "
                "names look wrong, save it as CSV UTF-8."
            )

    def _open_zip(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook

        self._content, self._archive = content, ZipFile(io.BytesIO(content))
        size = sum(part.file_size for part in self._archive.infolist())
        limits.refuse_above(
            size, limits.UNPACKED_BYTES, str(self.path), "bytes unpacked", "Delete the sheets not needed."
        )
        if damaged := self._archive.testzip():  # this also holds each part to its stated size
            raise ValueError(f"{damaged} is corrupt")
        if "xl/workbook.bin" in self._archive.namelist():
            raise self._fault(f"In an .xlsb file, error cells cannot be told from blanks. {_REMEDY}")
        if "content.xml" in self._archive.namelist():
            self._ods = read_ods(self._archive)
            self.sheet_names = list(self._ods)
            return
        self._calamine = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheet_names = [s.name for s in self._calamine.sheets_metadata if "chart" not in str(s.typ).lower()]

    @property
    def package(self) -> ZipFile | None:
        """The archive of an .xlsx or .xlsm workbook, as it was read."""
        return None if self.is_csv or self._xls or self._ods else self._archive

    @cached_property
    def earlier_folders(self) -> list[Path]:
        return earlier_folders(io.BytesIO(self._content), self.path.parent)

    def locate(self, name: str) -> Path:
        """A file that a cell names: beside the workbook, or else beside the one that it was designed from."""
        name = name.replace("\\", "/")
        beside = self.path.parent / name
        earlier = (Path(os.path.normpath(folder / name)) for folder in self.earlier_folders)
        return next(filter(os.path.isfile, (beside, *earlier)), beside)

    def grid(self, name: str) -> Grid:
        if name not in self._grids:
            with self._readable():
                rows, survey = self._sheet(name)
                refuse_far_cells(name, survey.height, survey.width)
                self._grids[name] = Grid.of(name, rows, survey)
            self._grids[name].prefix = self._prefix
            self._grids[name].row_names = (self._row_names or {}).get(name, ())
        return self._grids[name]

    def has_given(self, name: str, grid: Grid) -> bool:
        return self._grids.get(name) is grid

    def copy_of(self, name: str) -> tuple[list[tuple[int, int, Any]], SheetSurvey]:
        """A sheet that is only to be written again: its (row, column, value), however far they stray."""
        with self._readable():
            rows, survey = self._sheet(name)
            if self._xls:
                survey.formulas = self._xls.formulas(name)
            cells = [(n, column, cell) for n, row in rows for column, cell in enumerate(row) if cell not in (None, "")]
        return cells + [(*place, cell) for place, cell in survey.bad.items()], survey

    def glance(self, name: str) -> Grid | None:
        """A sheet that is no input, if it is small and sound: enough to tell whether it was meant to be one."""
        try:
            with self._readable():
                large = self.package and self._archive.getinfo(sheet_part(self._archive, name)).file_size > _SMALL_SHEET
            return None if large else self.grid(name)
        except InputError:
            return None

    def find(self, wanted: str) -> Grid | None:
        """The sheet of that name, in any letter case, singular or plural."""
        found = [
            name for name in self.sheet_names if key_of(name).removesuffix("s") == key_of(wanted).removesuffix("s")
        ]
        if len(found) > 1:
            raise self._fault(f"The sheets {' and '.join(map(repr, found))} could each be {wanted}. Rename one.")
        return self.grid(found[0]) if found else None

    def resembling(self, wanted: str) -> list[str]:
        """The other sheets whose names hold this one's, such as "Loads (2)"."""
        stem = key_of(wanted).removesuffix("s")
        return [name for name in self.sheet_names if stem in key_of(name) and key_of(name).removesuffix("s") != stem]

    def _sheet(self, name: str) -> tuple[Rows, SheetSurvey]:
        if self._xls:
            return self._xls.sheet(name)
        if self._ods:
            return self._ods[name]
        survey = survey_xlsx(self._archive, name)
        return sparse_rows(self._content, name) if is_sparse(survey) else self._dense_rows(name), survey

    def _dense_rows(self, name: str) -> Rows:
        sheet = self._calamine.get_sheet_by_name(name, load_merged_cells=False)  # the survey has those
        # A row at a time takes far less memory, but leaves out the empty columns on the left.
        yield from enumerate(sheet.iter_rows() if sheet.start == (0, 0) else sheet.to_python(skip_empty_area=False))
