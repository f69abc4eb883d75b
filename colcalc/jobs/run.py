"""`run`: checking a whole job."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from codes.methods.crosschecks import choose_methods
from codes.verdict.outcome import Outcome
from colcalc.job import JobData
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.publishing import Publisher, RunPlan
from colcalc.jobs.tasks import ColumnTask, each_done
from colcalc.jobs.workers import Progress
from colcalc.results.job import JobResult
from colcalc.workbook.read.job import Paths, read_job
from reports.printing.pages import read_overrides, template_files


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
) -> RunPlan:
    """Reads a job, and plans its run. `opening` is told of each input that is not an argument, before it is read."""
    for path in template_files(Path(templates)) if templates else ():
        opening(path)
    chosen, overrides, some = choose_methods(methods), read_overrides(templates), split_names(only)
    job = read_job(workbook, loads, split_names(cases), some, opening=opening)
    return replace(RunPlan.of(job, chosen, bool(some), pdf_engine, overrides), only_cases=split_names(cases))


def check_job(
    job: JobData, jobs: int | None, progress: Progress | None, methods: tuple[str, ...] = ()
) -> list[Outcome]:
    """Checks every column of a job, with nothing written."""
    outcomes = []
    with each_done([ColumnTask(entered, job.code, methods) for entered in job.columns], jobs) as results:
        for done in results:
            outcomes.append(done.outcome)
            if progress:
                progress(len(outcomes), len(job.columns))
    return outcomes
