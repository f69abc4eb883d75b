"""`colcalc design`: choosing the cages, and any blank sizes, of a workbook's columns."""

import contextlib
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from calc.errors import InputError
from calc.units import Dimension
from codes.formulas.workings import NOT_CHECKED, PASS
from colcalc.job import JobColumn, JobData
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.designing.cells import cells_as_before
from colcalc.jobs.designing.choices import office_choices
from colcalc.jobs.designing.designer import Designer
from colcalc.jobs.staleness import named
from colcalc.jobs.workers import Progress
from colcalc.results.design import ColumnDesign, DesignResult
from colcalc.workbook.read.job import JobWorkbook, Paths, read_workbook
from colcalc.workbook.scripted.job import Job
from colcalc.workbook.write.copying.new_cells import Changes
from colcalc.workbook.write.designed_copy import copy_name, write_revised
from reports.excel.book import RATIO, new_book
from reports.output_folder import OutputFolder


def design(
    workbook: str | Path | Job,
    out: str | Path | None = None,
    *,
    bars: str | Sequence[Dimension | float] | None = None,
    target: float | None = None,
    max_spacing: Dimension | None = None,
    allowance: float | None = None,
    sizes: str | Sequence[Dimension | float] | None = None,
    steel_ratio: float | str | None = None,
    types: int | None = None,
    nonlinear: bool | None = None,
    loads: Paths = None,
    cases: Names = None,
    only: Names = None,
    keep: bool = False,
    afresh: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> DesignResult:
    """Find the cheapest cage for each column of a standard shape, and write a new workbook to `out`.

    The arguments from `bars` to `nonlinear` take the place of the Project sheet's cells. With `keep`, each cage
    that passes is left as it is, and one that fails is chosen again with its ties. With `afresh`, the ties are chosen
    too wherever a row gives them.
    """
    chosen_cases = split_names(cases)
    original = read_workbook(workbook, loads, chosen_cases, split_names(only), choosing_bars=True)
    job = original.job
    given = {"bar_sizes": bars, "target": target, "max_spacing": max_spacing, "allowance": allowance, "sizes": sizes}
    choices, types = office_choices(job, given | {"steel_ratio": steel_ratio, "types": types, "nonlinear": nonlinear})
    names = [copy_name(original.source.path, original), "steel.xlsx"]
    writing = contextlib.nullcontext() if out is None else OutputFolder(Path(out), "design", names, job.files).writing()
    with writing as folder:
        last_copy = folder.folder / names[0] if folder and (keep or only) else None
        earlier = _earlier_designs(original.whole, last_copy, loads, chosen_cases)
        designed = {each.name for each in job.columns}
        others = {each.name: each.brief for each in original.whole.columns if each.brief and each.name not in designed}
        left_out = [each for each in original.whole.columns if each.name not in designed]
        designer = Designer(job, choices, left_out, earlier, jobs, progress)
        columns, warnings = tuple(designer.run(types, keep, afresh)), list(job.remarks.warnings)
        if barless := [name for name, own in others.items() if not own.cage and name not in earlier]:
            warnings.append(f"These were left out, and have no bars yet: {named(barless)}. Design them with --keep.")
        if taken := [name for name in earlier if keep or name not in designed]:
            designer.notes.append(f"{named(taken)} had no bars, so their cages were first taken from {last_copy}.")
        changes = {column.name: column.cells for column in columns if column.cells}
        for name in (name for name in others if name in earlier):
            changes[name] = cells_as_before(others[name], earlier[name], job.code.units)
        if folder is not None:
            warnings += write_revised(folder.path(names[0]), original, changes, folder.folder)
        stale = _left_stale(original, changes, loads, chosen_cases)
        columns = tuple(_not_passed(each, stale[each.name]) if each.name in stale else each for each in columns)
        notes = tuple(designer.notes)
        result = DesignResult(columns, job.code.units.name, job.remarks.faults, tuple(warnings), notes=notes)
        if folder is None:
            return result
        _write_steel(folder.path(names[1]), result, job)
    files = tuple(folder.folder / name for name in names)
    return replace(result, warnings=(*result.warnings, *folder.warnings), workbook=files[0], files=files)


def _left_stale(original: JobWorkbook, changes: Changes, loads: Paths, cases: Sequence[str]) -> dict[str, str]:
    """The columns whose input is worked out from a designed cell, and so is not known yet; each with the fault."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        trial = Path(folder, copy_name(original.source.path, original))
        if not changes or not write_revised(trial, original, changes):  # it warns of every result that it removes
            return {}
        try:
            faults = {
                each.name: each.faults for each in read_workbook(trial, loads, cases, choosing_bars=True).job.columns
            }
        except InputError as error:
            return dict.fromkeys(original.rows, str(error))
    # A column whose very name is stale is not in the copy at all.
    return {
        name: " ".join(faults.get(name, ("Its name is a formula.",)))
        for name in original.rows
        if faults.get(name, True)
    }


def _not_passed(design: ColumnDesign, fault: str) -> ColumnDesign:
    if design.status != PASS:
        return design
    advice = "Its input depends on a designed cell. Open the new workbook, save it, and design it again with --keep."
    return replace(design, status=NOT_CHECKED, messages=(advice, fault, *design.messages))


def _earlier_designs(job: JobData, path: Path | None, loads: Paths, cases: Sequence[str]) -> dict[str, JobColumn]:
    """The rows that have no cage, as they stand in the last designed workbook, if it gives them one."""
    barless = {each.name: each.brief.is_circle for each in job.columns if each.brief and not each.brief.cage}
    if path is None or not barless or not path.is_file():
        return {}
    try:
        columns = read_workbook(path, loads, cases, choosing_bars=True).job.columns
    except InputError:
        return {}
    caged = (each for each in columns if each.brief and each.brief.cage)
    return {each.name: each for each in caged if each.brief and barless.get(each.name) == each.brief.is_circle}


def _write_steel(target: Path, result: DesignResult, job: JobData) -> None:
    rows = result.records()
    widths = {"Messages": 70, "Status": 13, "Bars before": 20, "Bars after": 20, "Type": 19, "Section": 16, "Ties": 60}
    widths["Governed by"] = 40
    formats = {"Utilisation before": RATIO, "Utilisation after": RATIO, "Change": "+0%;-0%;0%"}
    with new_book(target, job.title) as book:
        book.table("Steel", list(rows[0]), [list(row.values()) for row in rows], widths, formats)
        if result.notes:
            book.table("Notes", ["Note"], [[note] for note in result.notes], {"Note": 140})
