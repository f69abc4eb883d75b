"""Checking one column from a script, and running a whole job."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from calc.errors import InputError
from calc.models.base import expect
from calc.models.column import Column
from calc.models.load import Load, load_table
from codes.checking.column import check_column, with_advice_on_units
from codes.checking.outcome import Outcome
from codes.methods.crosschecks import choose_methods
from codes.register import DEFAULT_CODE, design_code
from colcalc.loading.kinds import unfactored_among
from colcalc.loading.plan import listed
from colcalc.publishing import Plan, Publisher
from colcalc.results import ColumnResult, JobResult
from colcalc.reuse.digests import fingerprint
from colcalc.tasks import Task, each_done
from colcalc.workbook.job import Job, Paths, read_job
from colcalc.workers import Progress
from reports.pages import read_overrides, template_files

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
    `national_annex="UK"` or `second_order="general"`; or any code's `torsion_from` and `if_analysis_fails`.
    """
    expect("column", column, Column)
    cases = list(loads) if isinstance(loads, Iterable) and not isinstance(loads, Load) else [loads]
    for case in cases:
        expect("loads", case, Load)
    chosen, data, table = design_code(code, units, options), column.plain(), load_table(cases)
    # A wrong Exposure leaves the column not checked, as scripts that pass one have never been stopped.
    if faults := [fault for fault in chosen.input_faults(data) if fault.where == "checked_elsewhere"]:
        raise InputError(faults)
    outcome = with_advice_on_units(check_column(chosen, data, table, choose_methods(methods)), table)
    doubts = (
        [f"{listed(names)} looks unfactored, but is checked as a factored case."]
        if (names := unfactored_among(table))
        else []
    )
    return ColumnResult(
        replace(outcome, warnings=(*outcome.warnings, *doubts), fingerprint=fingerprint(chosen, data, table))
    )


def split_names(names: Names) -> tuple[str, ...]:
    return tuple(
        filter(None, (str(name).strip() for name in (names.split(",") if isinstance(names, str) else names or ())))
    )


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
    fresh: bool = False,
) -> JobResult:
    """Check every column of a workbook, and write the sheets, summary, results and overview to `out` if given.

    A faulty column comes back "not checked". InputError is raised only if nothing can be read.
    `progress(done, total)` is called after each column. Unless `fresh`, one that has not changed since an earlier run
    into `out` is reused.
    """
    engine = pdf_engine if out is not None and pdf else None
    plan = plan_run(workbook, loads, cases, methods, only, engine, templates)
    if out is None:
        return JobResult(
            check_job(plan.job, jobs, progress, plan.methods), plan.methods, plan.remarks, plan.job.title, []
        )
    return Publisher(plan, Path(out), fresh, jobs).all_at_once(progress)


def plan_run(
    workbook: str | Path,
    loads: Paths,
    cases: Names,
    methods: Names,
    only: Names,
    pdf_engine: str | None,
    templates: str | Path | None,
    opening: Callable[[Path], None] = lambda path: None,
) -> Plan:
    """`opening` is told of each input that is not an argument, before it is read."""
    for path in template_files(Path(templates)) if templates else ():
        opening(path)
    chosen, overrides, some = choose_methods(methods), read_overrides(templates), split_names(only)
    job = read_job(workbook, loads, split_names(cases), some, opening=opening)
    return replace(Plan.of(job, chosen, bool(some), pdf_engine, overrides), only_cases=split_names(cases))


def check_job(job: Job, jobs: int | None, progress: Progress | None, methods: tuple[str, ...] = ()) -> list[Outcome]:
    """With nothing written."""
    outcomes = []
    with each_done([Task(entered, job.code, methods) for entered in job.columns], jobs) as results:
        for done in results:
            outcomes.append(done.outcome)
            if progress:
                progress(len(outcomes), len(job.columns))
    return outcomes
