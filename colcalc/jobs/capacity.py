"""`capacity`: how much more a column, or each column of a job, can carry."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from calc.errors import Fault, InputError
from calc.models.column import Column
from calc.models.load import Load, listed_loads, plain_loads
from calc.plain import LoadTable
from codes.capacity.column import SpareCapacity, spare_capacity
from codes.formulas.messages import Message
from codes.formulas.workings import NOT_CHECKED
from codes.register import DEFAULT_CODE
from codes.verdict.outcome import Outcome
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.check import check
from colcalc.jobs.tasks import PROCESS_LOST, ColumnTask, unexpected
from colcalc.jobs.workers import Progress, spread
from colcalc.loading.growth import ALL, AXIAL, cases_that_can_grow, growth_of, has_unfactored_case, is_a_way_to_grow
from colcalc.loading.plan import listed
from colcalc.results.capacity import CapacityResult, JobCapacityResult
from colcalc.workbook.read.job import Paths, read_job
from colcalc.workbook.scripted.job import Job
from reports.excel.capacity import write_capacity
from reports.output_folder import OutputFolder

_FILE = "capacity.xlsx"
_CHECKS_A_SEARCH = 8  # roughly, in time


def capacity(
    column: Column,
    loads: Load | Iterable[Load],
    code: str = DEFAULT_CODE,
    *,
    grow: str = ALL,
    units: str = "SI",
    **options: Any,
) -> CapacityResult:
    """Find the factor on a column's loads at which its first check fails. For a whole job, use `job_capacity`.

    `grow` is "all", for every force of every load; "P", for the axial forces alone; or the name of one of the loads.
    The ties and the splice stay as they are for the given loads. The other arguments are those of `check`.
    """
    if not isinstance(column, Column):
        problem = f"A Column is needed here, not {type(column).__name__}. For a workbook or a Job, use job_capacity."
        raise InputError([Fault("column", problem)])
    if "methods" in options:
        raise InputError([Fault("methods", "Leave it out: capacity always gives the nonlinear analysis's factor.")])
    cases = listed_loads(loads)
    given, table = check(column, cases, code, methods="none", units=units, **options)._outcome, plain_loads(cases)
    _refuse_unknown(grow, [table], "grow")
    return CapacityResult._of(*_search(given, table, grow, is_unfactored=False))


def job_capacity(
    workbook: str | Path | Job,
    out: str | Path | None = None,
    *,
    grow: str = ALL,
    loads: Paths = None,
    cases: Names = None,
    only: Names = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> JobCapacityResult:
    """Find the spare capacity of every column of a job, and write capacity.xlsx to `out` if given.

    `grow` is "all", "P", or the name of a case. An unfactored case, such as "Live", grows in every combination that has
    it. The other arguments are those of `run`.
    """
    job = read_job(workbook, loads, split_names(cases), split_names(only))
    tables = [each.loads for each in job.columns if each.loads]
    _refuse_unknown(grow, tables, "--grow")
    is_unfactored, columns = has_unfactored_case(tables, grow), []
    tasks = [_Task(ColumnTask(each, job.code, ()), grow, is_unfactored) for each in job.columns]
    seconds = _CHECKS_A_SEARCH * sum(task.check.seconds for task in tasks)
    with closing(spread(_do, tasks, _lost, jobs, seconds)) as results:
        for found, grown in results:
            columns.append(CapacityResult._of(found, grown))
            if progress:
                progress(len(columns), len(tasks))
    result = JobCapacityResult(tuple(columns), job.remarks.faults, job.remarks.warnings, job.remarks.notes)
    if out is None:
        return result
    with OutputFolder(Path(out), "capacity", [_FILE], job.files).writing() as folder:
        write_capacity(folder.path(_FILE), result.records(), job.remarks, job.title)
    return replace(result, files=(Path(out) / _FILE,), warnings=(*result.warnings, *folder.warnings))


def _refuse_unknown(grow: object, tables: Sequence[LoadTable], where: str) -> None:
    """Raises InputError unless `grow` names something to grow. With no loads, the columns have their own faults."""
    names = cases_that_can_grow(tables)
    if not isinstance(grow, str) or (names and not is_a_way_to_grow(grow, names)):
        problem = f"{grow!r} is not a load to grow. Give '{ALL}', '{AXIAL}', or one of these: {listed(names, 12)}."
        raise InputError([Fault(where, problem)])


def _search(given: Outcome, loads: LoadTable | None, grow: str, is_unfactored: bool) -> tuple[SpareCapacity, str]:
    """A column's spare capacity, and what was grown."""
    if given.status == NOT_CHECKED or given.column is None or loads is None:
        return SpareCapacity(given), ""
    growth = growth_of(given.column, loads, grow, is_unfactored)
    if growth.obstacle:
        return SpareCapacity(Outcome(given.name, given.code, NOT_CHECKED, (Message(growth.obstacle),))), ""
    return spare_capacity(given, growth.at), growth.description


@dataclass(frozen=True)
class _Task:
    check: ColumnTask
    grow: str
    is_unfactored: bool


def _do(task: _Task) -> tuple[SpareCapacity, str]:
    try:
        return _search(task.check.outcome(), task.check.entered.loads, task.grow, task.is_unfactored)
    except Exception as error:  # one column's mishap stops no other
        return _lost(task, unexpected(error))


def _lost(task: _Task, reason: str = PROCESS_LOST) -> tuple[SpareCapacity, str]:
    return SpareCapacity(task.check.refused(reason)), ""
