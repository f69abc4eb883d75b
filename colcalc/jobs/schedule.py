"""`colcalc schedule`: the drawing that goes to site, and its quantities."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from codes.verdict.joints import JointOutcome, check_joints
from codes.verdict.outcome import Outcome
from colcalc.job import JobData, natural
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.run import check_job
from colcalc.jobs.workers import Progress
from colcalc.results.job import JobResult
from colcalc.results.schedule import ScheduleResult
from colcalc.workbook.read.job import Paths, read_job
from reports.figures.picture import Label
from reports.files import OutputFolder
from reports.printing.fonts import missing_font_warning
from reports.printing.pdf import NO_ENGINE, choose_engine, print_pages
from reports.schedule.cells import ScheduleCell
from reports.schedule.drawing import draw_schedule
from reports.schedule.dxf import write_dxf
from reports.schedule.page import schedule_html
from reports.schedule.quantities import quantities, write_quantities


def _cells(outcomes: Sequence[Outcome], job: JobData) -> Iterator[ScheduleCell]:
    at_the_foot: dict[tuple[str, str, str], JointOutcome] = {}
    for joint, found in check_joints(job.joints, outcomes):
        at_the_foot.setdefault((joint.upper, joint.storey, joint.line), found)
    for outcome, column in zip(outcomes, job.columns, strict=True):
        for place in column.places:
            foot = at_the_foot.get((column.name, place.storey, place.line))
            yield ScheduleCell(outcome, place.storey, place.line, place.height, place.through, foot)


def _shared_places(job: JobData) -> Iterator[str]:
    for mark, line in job.lines().items():
        for storey, rows in line.items():
            if len(names := dict.fromkeys(job.columns[row].name for row in rows)) > 1:
                yield f"{' and '.join(names)} all stand at {storey}/{mark}. Each is drawn and counted: keep one."


def _left_out(cases: Sequence[str], only: Sequence[str]) -> str:
    said = []
    if only:
        said.append("NOT FOR CONSTRUCTION: only some columns are drawn, and laps onto the others are not checked.")
    if cases:
        said.append(f"Checked for these cases only: {', '.join(cases)}.")
    return " ".join(said)


def schedule(
    workbook: str | Path,
    out: str | Path | None = None,
    *,
    loads: Paths = None,
    cases: Names = None,
    only: Names = None,
    jobs: int | None = None,
    pdf_engine: str = "auto",
    progress: Progress | None = None,
) -> ScheduleResult:
    """Check every column, and write schedule.pdf, schedule.dxf and quantities.xlsx to `out` if given."""
    filters = split_names(cases), split_names(only)
    job = read_job(workbook, loads, *filters)
    engine, no_pdf = choose_engine(pdf_engine) if out is not None else (NO_ENGINE, None)
    outcomes, storeys, units = check_job(job, jobs, progress), job.storeys, job.code.units
    columns = sorted(_cells(outcomes, job), key=lambda built: natural(built.line if built.storey else ""))
    by_storey, by_column = quantities(columns, storeys, units)
    warnings, files = [*job.remarks.warnings, *_shared_places(job)], []
    partial = _left_out(*filters)
    warnings += [partial] if partial else []
    if out is not None:
        pages = draw_schedule(columns, storeys, job.title, job.code, partial)
        no_font = missing_font_warning({each.text for page in pages for each in page.marks if isinstance(each, Label)})
        names = ["schedule.html" if engine == NO_ENGINE else "schedule.pdf", "schedule.dxf", "quantities.xlsx"]
        with OutputFolder(Path(out), "schedule", names, job.files).writing() as folder:
            folder.path(names[0]).write_bytes(print_pages(schedule_html(pages), engine))
            write_dxf(folder.path(names[1]), pages, units)
            write_quantities(folder.path(names[2]), by_storey, by_column, job.title)
        warnings += filter(None, (no_pdf, no_font, *folder.warnings))
        files = [folder.folder / name for name in names]
    checked = JobResult(outcomes, (), job.remarks, job.title, [])
    return ScheduleResult(checked, by_storey, by_column, tuple(files), tuple(warnings), job.storey_notes)
