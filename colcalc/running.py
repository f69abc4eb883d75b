"""Checking one column from a script, and running a whole job: plan, check, write."""

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from calc.errors import InputError, OutputError
from calc.models.base import expect
from calc.models.column import Column
from calc.models.load import Load, load_table
from codes.checking.column import check_column
from codes.checking.interface import DesignCode
from codes.checking.outcome import Outcome
from codes.formulas.workings import NOT_CHECKED
from codes.methods.crosschecks import choose_methods
from codes.register import DEFAULT_CODE, design_code
from colcalc.results import ColumnResult, JobResult
from colcalc.workbook.job import Job, Paths, read_job
from colcalc.workbook.members import Entered
from colcalc.workers import Progress, spread
from reports import job_pdf
from reports.files import OutputFolder, file_stems
from reports.fonts import missing_font_warning
from reports.pages import Overrides, Stationery, read_overrides
from reports.pdf import NO_ENGINE, choose_engine, print_pages
from reports.project import Remarks
from reports.results_json import write_results
from reports.sheet import sheet_html
from reports.summary import write_summary

Names = str | Iterable[str] | None


def check(
    column: Column,
    loads: Load | Iterable[Load],
    code: str = DEFAULT_CODE,
    *,
    methods: Names = None,
    units: str = "SI",
    **options: Any,
) -> ColumnResult:
    """Check a column for its load cases.

    `methods` picks the cross-checks (default all; "none" for the code check alone). `units` are those
    of the sheet; "US" also selects inch-pound constants. `options` are the code's own, such as
    `national_annex="UK"` or `second_order="general"`.
    """
    expect("column", column, Column)
    cases = list(loads) if isinstance(loads, Iterable) and not isinstance(loads, Load) else [loads]
    for case in cases:
        expect("loads", case, Load)
    outcome = check_column(
        design_code(code, units, options), column.plain(), load_table(cases), choose_methods(methods)
    )
    return ColumnResult(outcome)


def split_names(names: Names) -> tuple[str, ...]:
    return tuple(
        filter(None, (str(name).strip() for name in (names.split(",") if isinstance(names, str) else names or ())))
    )


def unexpected(error: Exception) -> str:
    return f"colcalc met an unexpected error ({type(error).__name__}: {error}). Please report it, with this input."


PROCESS_LOST = "The process working on this column stopped, perhaps for lack of memory. Run it alone with --only."


@dataclass(frozen=True)
class _Task:
    entered: Entered
    code: DesignCode
    methods: tuple[str, ...]
    stationery: Stationery | None

    def refused(self, *reasons: str) -> Outcome:
        return Outcome(self.entered.row.name, self.code, NOT_CHECKED, reasons, tuple(self.entered.row.warnings))

    def outcome(self) -> Outcome:
        row, loads = self.entered.row, self.entered.loads
        if self.entered.faults or row.column is None or loads is None:
            return self.refused(*self.entered.faults)
        outcome = check_column(self.code, row.column, loads, self.methods, self.entered.assumptions)
        return replace(outcome, warnings=(*outcome.warnings, *row.warnings))

    def with_sheet(self, outcome: Outcome) -> tuple[Outcome, bytes]:
        if self.stationery is None:
            return outcome, b""
        html = sheet_html(outcome, self.stationery)
        return outcome, print_pages(html, self.stationery.engine)


def _do(task: _Task) -> tuple[Outcome, bytes]:
    try:
        return task.with_sheet(task.outcome())
    except (InputError, OutputError):
        raise  # a broken template or PDF engine is no fault of this column
    except Exception as error:
        return task.with_sheet(task.refused(unexpected(error)))


def _lost(task: _Task) -> tuple[Outcome, bytes]:
    return task.with_sheet(task.refused(PROCESS_LOST))


@dataclass(frozen=True)
class _Plan:
    """What a run will do, and what it will write. With no `stationery` there are no sheets."""

    job: Job
    methods: tuple[str, ...]
    remarks: Remarks
    stationery: Stationery | None = None

    @property
    def _page_suffix(self) -> str:
        return "html" if self.stationery and self.stationery.engine == NO_ENGINE else "pdf"

    @cached_property
    def sheets(self) -> list[str]:
        stems = file_stems(each.row.name for each in self.job.columns) if self.stationery else []
        return [f"sheets/{stem}.{self._page_suffix}" for stem in stems]

    @property
    def files(self) -> list[str]:
        bound = [f"calculations.{self._page_suffix}"] if self.stationery else []
        return [*bound, "summary.xlsx", "results.json", *self.sheets]

    @property
    def seconds(self) -> float:
        """Roughly, on one core: enough to tell whether more are worth starting."""
        columns, cases = len(self.job.columns), sum(len(each.loads or ()) for each in self.job.columns)
        seconds = 0.03 * columns
        if self.methods:
            seconds += 0.1 * columns + 1e-3 * cases
        if self.stationery:
            seconds += 1.5 * columns
        return seconds


def run(
    workbook: str | Path,
    out: str | Path | None = None,
    *,
    loads: Paths = None,
    cases: Names = None,
    methods: Names = None,
    only: Names = None,
    pdf: bool = True,
    jobs: int | None = None,
    pdf_engine: str = "auto",
    templates: str | Path | None = None,
    progress: Progress | None = None,
) -> JobResult:
    """Check every column of a workbook, and write the sheets, summary and results to `out` if given.

    A faulty column comes back "not checked". InputError is raised only if nothing can be read.
    `progress(done, total)` is called after each column.
    """
    chosen, overrides = choose_methods(methods), read_overrides(templates)
    job = read_job(workbook, loads, split_names(cases), split_names(only))
    plan = _plan(job, chosen, pdf_engine if out is not None and pdf else None, overrides)
    if out is None:
        return JobResult(_check(plan, None, jobs, progress), chosen, plan.remarks, job.title, [])
    with OutputFolder(Path(out), "run", plan.files, job.files).writing() as folder:
        outcomes = _check(plan, folder, jobs, progress)
        _write(plan, outcomes, folder)
    remarks = replace(plan.remarks, warnings=(*plan.remarks.warnings, *folder.warnings))
    return JobResult(outcomes, chosen, remarks, job.title, [folder.folder / name for name in plan.files])


def check_job(job: Job, jobs: int | None, progress: Progress | None) -> list[Outcome]:
    """The code check alone, with nothing written."""
    return _check(_Plan(job, (), job.remarks), None, jobs, progress)


def _plan(job: Job, methods: tuple[str, ...], pdf_engine: str | None, overrides: Overrides) -> _Plan:
    if pdf_engine is None:
        return _Plan(job, methods, job.remarks)
    engine, warning = choose_engine(pdf_engine)
    warnings = [text for text in (warning, missing_font_warning(_users_text(job))) if text]
    remarks = replace(job.remarks, warnings=(*job.remarks.warnings, *warnings))
    return _Plan(job, methods, remarks, Stationery(job.title, overrides, engine))


def _check(plan: _Plan, folder: OutputFolder | None, jobs: int | None, progress: Progress | None) -> list[Outcome]:
    """Each sheet is written as it comes back, so that a large job never holds them all."""
    tasks = [_Task(entered, plan.job.code, plan.methods, plan.stationery) for entered in plan.job.columns]
    outcomes: list[Outcome] = []
    with contextlib.closing(spread(_do, tasks, _lost, jobs, plan.seconds)) as results:
        for outcome, sheet in results:
            if folder and plan.stationery:
                folder.path(plan.sheets[len(outcomes)]).write_bytes(sheet)
            outcomes.append(outcome)
            if progress:
                progress(len(outcomes), len(tasks))
    return outcomes


def _write(plan: _Plan, outcomes: Sequence[Outcome], folder: OutputFolder) -> None:
    title = plan.job.title
    write_results(folder.path("results.json"), outcomes, plan.remarks, title)
    write_summary(folder.path("summary.xlsx"), outcomes, plan.methods, plan.remarks, title, plan.sheets)
    if plan.stationery:
        _write_calculations(folder, outcomes, plan.sheets, plan.remarks, plan.stationery)


def _write_calculations(
    folder: OutputFolder, outcomes: Sequence[Outcome], sheets: Sequence[str], remarks: Remarks, stationery: Stationery
) -> None:
    if stationery.engine == NO_ENGINE:
        html = job_pdf.front_matter(outcomes, remarks, stationery, sheets, {})
        folder.path("calculations.html").write_text(html, encoding="utf-8")
    else:
        job_pdf.bind(
            folder.path("calculations.pdf"), outcomes, [folder.path(name) for name in sheets], remarks, stationery
        )


def _users_text(job: Job) -> set[str]:
    texts = {value for value in job.project.values.values() if isinstance(value, str)} | {job.title.source}
    for each in job.columns:
        texts |= {each.row.name, *(each.loads.names if each.loads else ()), *(each.loads.members if each.loads else ())}
    return texts
