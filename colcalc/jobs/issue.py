"""`issue`: a run and its schedule, filed as a revision."""

import hashlib
import os
from dataclasses import replace
from pathlib import Path

from calc.errors import InputError, OutputError
from calc.inputs.entries import Entry
from colcalc.jobs.arguments import Names
from colcalc.jobs.plan import RunPlan, plan_run
from colcalc.jobs.publishing import Publisher
from colcalc.jobs.revisions.inputs import copy_inputs
from colcalc.jobs.revisions.record import ISSUED, RevisionRecord, last_revision, next_mark
from colcalc.jobs.revisions.revision import Revision
from colcalc.jobs.schedule import cells_of, write_schedule
from colcalc.jobs.staleness import basis_of
from colcalc.jobs.workers import Progress
from colcalc.reading.source import Source
from colcalc.results.issue import IssueResult
from colcalc.workbook.read.job import Paths, paths_of
from colcalc.workbook.scripted.job import Job
from reports.files import file_stems, whole_folder
from reports.printing.pdf import NO_ENGINE, install_step


def issue(
    workbook: str | Path | Job,
    out: str | Path = "out",
    *,
    note: str = "",
    loads: Paths = None,
    cases: Names = None,
    methods: Names = None,
    detail: str | None = None,
    jobs: int | None = None,
    pdf_engine: str = "auto",
    templates: str | Path | None = None,
    progress: Progress | None = None,
) -> IssueResult:
    """Run a job and draw its schedule in `out`, and file both, with the input, in `out`/issued/<revision>.

    The revision is Project's, or if that is blank the next in turn. One that is filed already is never overwritten,
    and a job with a fault is not filed. A sheet that has not changed is taken from the last revision, with its mark.
    """
    out, inputs = Path(out), dict[Path, str]()

    def opening(path: Path) -> None:
        inputs.setdefault(path, _hash_of(path))

    source = Source(workbook)  # read once, so that what is filed is what was checked
    for path in paths_of(loads):
        opening(path)
    last = last_revision(out)
    plan = plan_run(source.snapshot(), loads, cases, methods, None, pdf_engine, templates, detail, opening)
    plan, folder = _with_its_mark(plan, last[1] if last else None, out)
    assert plan.page_setup is not None
    revision = Revision(plan.job, plan.page_setup, plan.methods, Entry("", "").read(note), last)

    with whole_folder(folder) as filing:
        copy_inputs(source, [path for path, found in inputs.items() if found], filing / "input")
        if changed := [path for path, found in inputs.items() if _hash_of(path) != found]:
            raise InputError(f"{changed[0]} was saved while it was being read. Issue the job again.")
        job = Publisher(plan, out, False, jobs).as_a_revision(progress, revision.compare, filing)
        cells, said = revision.marked(cells_of([column._outcome for column in job], plan.job))
        _, warnings = write_schedule(plan.job, cells, out, plan.page_setup.engine, plan.only_cases, (), said, filing)
        revision.record(filing, plan.sheets, basis_of(plan.job)).write(filing)
    revised = tuple(name for name, sheet in revision.sheets.items() if sheet.mark == revision.mark)
    return IssueResult(
        job, revision.mark, folder, revised, tuple(each for each in warnings if each not in job.warnings)
    )


def _hash_of(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:  # reading the job says what is wrong with it
        return ""


def _with_its_mark(plan: RunPlan, last: RevisionRecord | None, out: Path) -> tuple[RunPlan, Path]:
    """The plan with the revision's mark in its title, and the folder to file it in. It refuses what cannot be filed."""
    job, page_setup, in_turn = plan.job, plan.page_setup, next_mark(last.mark if last else "")
    if page_setup is None or page_setup.engine == NO_ENGINE:
        raise OutputError(f"Nothing is issued, as this computer has no PDF engine. {install_step()}")
    if faults := job.remarks.faults:
        raise InputError("\n".join((*faults, "Nothing is issued while the input has a fault.")))
    mark = job.title.revision or in_turn
    folder = out / ISSUED / file_stems([mark])[0]
    if last and last.has(mark):
        raise OutputError(f"Revision {mark} is filed already, and is never overwritten. Set Revision to {in_turn}.")
    if os.path.lexists(folder):
        raise OutputError(f"{folder} is there already, and is never overwritten. Choose another Revision on Project.")
    title = replace(job.title, revision=mark)
    plan = replace(plan, job=replace(job, title=title), page_setup=replace(page_setup, title=title))
    if last and job.is_dated and title.date == last.rows[-1].date:
        plan = plan.with_warnings(f"Project's Date is still that of revision {last.mark}.")
    return plan, folder
