"""`colcalc design`: choosing the bars of a workbook's rectangles and circles."""

import contextlib
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from calc.errors import Fault, InputError
from calc.units import AREA, Quantity, UnitSystem, quantity
from codes.checking.column import check_column
from codes.checking.interface import DesignCode
from codes.design.bars import Choices, select_bars
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from colcalc.results import exit_code
from colcalc.running import PROCESS_LOST, Names, split_names, unexpected
from colcalc.workbook.job import Job, Paths, read_job
from colcalc.workbook.members import Entered
from colcalc.workbook.revised import write_revised
from colcalc.workbook.schema import DesignChoices
from colcalc.workers import Progress, spread
from reports.excel import RATIO, new_book
from reports.files import OutputFolder, file_stems
from reports.records import finite
from reports.sheet_tables import describe_bars

_USUAL_BARS = {"US": "#5, #6, #7, #8, #9, #10, #11", "SI": "16, 20, 25, 32, 40 mm"}
_USUAL_TIES = {"US": "#3, #4, #5", "SI": "8, 10, 12, 16 mm"}
_STEEL_DENSITY = 7850e-9  # kg/mm³
_POUND = 0.45359237  # kg


@dataclass(frozen=True)
class Steelwork:
    """A column's main bars, and how it fares with them."""

    bars: str
    area_mm2: float
    utilisation: float | None


@dataclass(frozen=True)
class ColumnDesign:
    """`cells` are the values written to the new workbook; None if the row is left as it was."""

    name: str
    status: str
    before: Steelwork | None = None
    after: Steelwork | None = None
    cells: Mapping[str, Any] | None = None
    messages: tuple[str, ...] = ()
    length_mm: float = 0.0

    @property
    def steel_area(self) -> Quantity:
        return quantity(self.after.area_mm2, AREA) if self.after else None

    @property
    def utilisation(self) -> float | None:
        return self.after.utilisation if self.after else None


@dataclass(frozen=True)
class DesignResult:
    """`workbook` is the new workbook, ready for `run`."""

    columns: tuple[ColumnDesign, ...]
    units: str
    faults: tuple[str, ...]
    warnings: tuple[str, ...]
    workbook: Path | None = None
    files: tuple[Path, ...] = ()

    def __iter__(self) -> Iterator[ColumnDesign]:
        return iter(self.columns)

    def __getitem__(self, name: str) -> ColumnDesign:
        return self._by_name[name]

    @cached_property
    def _by_name(self) -> dict[str, ColumnDesign]:
        return {column.name: column for column in self.columns}

    @property
    def exit_code(self) -> int:
        return exit_code({column.status for column in self}, self.faults)

    def records(self) -> list[dict[str, Any]]:
        """The table of steel before and after. Mass is of the main bars over the clear length."""
        units = UnitSystem(self.units)
        mass_unit, mass = ("lb", _STEEL_DENSITY / _POUND) if self.units == "US" else ("kg", _STEEL_DENSITY)
        rows = []
        for column in self.columns:
            row: dict[str, Any] = {"Column": column.name, "Status": column.status}
            for when, steel in (("before", column.before), ("after", column.after)):
                row[f"Bars {when}"] = steel and steel.bars
                row[units.heading(f"Steel {when}", AREA)] = steel and units.convert(steel.area_mm2, AREA)
                row[f"Mass {when} [{mass_unit}]"] = steel and steel.area_mm2 * column.length_mm * mass
                row[f"Utilisation {when}"] = steel and finite(steel.utilisation)
            row["Change"] = (
                column.after.area_mm2 / column.before.area_mm2 - 1 if column.before and column.after else None
            )
            rows.append(row | {"Messages": " ".join(column.messages) or None})
        return rows


@dataclass(frozen=True)
class _Task:
    entered: Entered
    code: DesignCode
    choices: Choices


def _design_column(task: _Task) -> ColumnDesign:
    row, loads = task.entered.row, task.entered.loads
    if task.entered.faults or loads is None:
        return ColumnDesign(row.name, NOT_CHECKED, messages=task.entered.faults)
    design = ColumnDesign(row.name, FAIL, length_mm=row.values["length"])
    if row.column:
        given, geometry = check_column(task.code, row.column, loads), row.column.section.geometry
        design = replace(design, before=Steelwork(describe_bars(geometry), geometry.steel_area, given.utilisation))
        if not row.layout:
            kept = "Its bars are placed freely, so they are kept as given."
            return replace(design, status=given.status, after=design.before, messages=(kept, *given.messages))
    choices = replace(task.choices, ties=[row.values["tie"]]) if "tie" in row.values else task.choices
    assert row.outline is not None
    found = select_bars(task.code, row.outline, loads, choices)
    if (chosen := found.arrangement) is None:
        return replace(design, status=NOT_CHECKED if found.refused else FAIL, messages=found.messages)
    counts = dict(
        zip(("bars",) if row.layout == "circle" else ("bars_along_b", "bars_along_h"), chosen.counts, strict=True)
    )
    cells = {"bar": chosen.bar.name, **counts} | ({} if "tie" in row.values else {"tie": chosen.tie.name})
    if "corner_bar" in row.values:
        cells["corner_bar"] = chosen.bar.name
        found = replace(found, messages=("Corner bar is set to the size of the others.", *found.messages))
    if "bars" in row.values:  # a rectangle's count, which must go on agreeing with its faces
        cells["bars"] = chosen.number
    after = Steelwork(f"{chosen.number} × {chosen.bar.name}", chosen.area, found.utilisation)
    return replace(design, status=PASS, after=after, cells=cells, messages=found.messages)


def _do(task: _Task) -> ColumnDesign:
    try:
        return _design_column(task)
    except Exception as error:
        where = task.entered.row.name
        return ColumnDesign(
            where, NOT_CHECKED, messages=(str(error) if isinstance(error, InputError) else unexpected(error),)
        )


def _choices(job: Job, given: Mapping[str, Any]) -> Choices:
    entries, system = DesignChoices.entries(), "US" if job.code.units.name == "US" else "SI"
    values = {name: job.project.values[name] for name in entries if name in job.project.values}
    for name, value in given.items():
        if value is None:
            continue
        try:
            values[name] = entries[name].read(value, "mm" if name == "bar_sizes" and system == "SI" else "")
        except ValueError as error:
            raise InputError([Fault(entries[name].header, str(error))]) from None
    sizes = entries["bar_sizes"]
    bars = values.get("bar_sizes") or sizes.read(_USUAL_BARS[system])
    return Choices(
        bars, sizes.read(_USUAL_TIES[system]), values.get("target", 1.0), values.get("max_spacing", math.inf)
    )


def design(
    workbook: str | Path,
    out: str | Path | None = None,
    *,
    bars: str | Sequence[Any] | None = None,
    target: float | None = None,
    max_spacing: Quantity = None,
    loads: Paths = None,
    cases: Names = None,
    only: Names = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> DesignResult:
    """Find the lightest symmetric bars for each rectangle and circle, and write a new workbook to `out`.

    `bars`, `target` and `max_spacing` take the place of the Project sheet's cells.
    """
    job = read_job(workbook, loads, split_names(cases), split_names(only), choosing_bars=True)
    choices = _choices(job, {"bar_sizes": bars, "target": target, "max_spacing": max_spacing})
    tasks = [_Task(entered, job.code, choices) for entered in job.columns]
    names = [f"{file_stems([Path(workbook).stem])[0]}-designed.xlsx", "steel.xlsx"]

    def lost(task: _Task) -> ColumnDesign:
        return ColumnDesign(task.entered.row.name, NOT_CHECKED, messages=(PROCESS_LOST,))

    columns: list[ColumnDesign] = []
    with contextlib.ExitStack() as stack:
        folder = (
            None if out is None else stack.enter_context(OutputFolder(Path(out), "design", names, job.files).writing())
        )
        for column in stack.enter_context(contextlib.closing(spread(_do, tasks, lost, jobs, 0.4 * len(tasks)))):
            columns.append(column)
            if progress:
                progress(len(columns), len(tasks))
        result = DesignResult(tuple(columns), job.code.units.name, job.remarks.faults, job.remarks.warnings)
        if folder is None:
            return result
        changes = {e.row.row: c.cells for e, c in zip(job.columns, columns, strict=True) if c.cells}
        unwritten = write_revised(folder.path(names[0]), job, changes)
        rows = result.records()
        with new_book(folder.path(names[1]), job.title) as book:
            formats = {"Utilisation before": RATIO, "Utilisation after": RATIO, "Change": "+0%;-0%;0%"}
            book.table(
                "Steel", list(rows[0]), [list(row.values()) for row in rows], {"Messages": 70, "Status": 13}, formats
            )
    files = tuple(folder.folder / name for name in names)
    return replace(result, warnings=(*result.warnings, *unwritten, *folder.warnings), workbook=files[0], files=files)
