"""`colcalc schedule`: the drawing that goes to site, and its quantities."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from codes.verdict.outcome import Outcome
from colcalc.job import JobData, natural
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.plan import engine_for
from colcalc.jobs.run import check_job
from colcalc.jobs.staleness import flag_stale_outputs
from colcalc.jobs.workers import Progress
from colcalc.results.job import JobResult
from colcalc.results.schedule import ScheduleResult
from colcalc.workbook.read.job import Paths, read_job
from colcalc.workbook.scripted.job import Job
from reports.figures.picture import Label
from reports.output_folder import OutputFolder
from reports.printing.fonts import missing_font_warning
from reports.printing.pdf import NO_ENGINE, print_pages
from reports.schedule.cells import ScheduleCell, under_their_starters
from reports.schedule.drawing import draw_schedule
from reports.schedule.dxf import write_dxf
from reports.schedule.page import schedule_html
from reports.schedule.quantities import quantities, write_quantities


def cells_of(outcomes: Sequence[Outcome], job: JobData) -> list[ScheduleCell]:
    """Each column at each of its places, in the order of their lines."""
    cells = [
        ScheduleCell(outcome, place.storey, place.line, place.height, place.through)
        for outcome, column in zip(outcomes, job.columns, strict=True)
        for place in column.places
    ]
    cells.sort(key=lambda built: natural(built.line if built.storey else ""))
    return under_their_starters(cells, job.storeys)


def _shared_places(job: JobData) -> Iterator[str]:
    for mark, line in job.lines().items():
        for storey, rows in line.items():
            if len(names := dict.fromkeys(job.columns[row].name for row in rows)) > 1:
                yield f"{' and '.join(names)} all stand at {storey}/{mark}. Each is drawn and counted: keep one."


def _left_out(cases: Sequence[str], only: Sequence[str]) -> str:
    said = []
    if only:
        said.append("NOT FOR CONSTRUCTION: only some columns are drawn. What the others need of them is not shown.")
    if cases:
        said.append(f"Checked for these cases only: {', '.join(cases)}.")
    return " ".join(said)


def schedule(
    workbook: str | Path | Job,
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
    engine, no_pdf = engine_for(job, pdf_engine) if out is not None else (NO_ENGINE, None)
    outcomes = check_job(job, jobs, progress)
    cells = cells_of(outcomes, job)
    by_storey, by_column = quantities(cells, job.storeys, job.code.units)
    if out is None:
        files, found = list[Path](), [*_shared_places(job), _left_out(*filters)]
    else:
        files, found = write_schedule(job, cells, Path(out), engine, *filters)
    warnings = tuple(filter(None, (*job.remarks.warnings, *found, no_pdf)))
    checked = JobResult(outcomes, (), job.remarks, job.title, [])
    return ScheduleResult(checked, by_storey, by_column, tuple(files), warnings, job.storey_notes)


def write_schedule(
    job: JobData,
    cells: Sequence[ScheduleCell],
    out: Path,
    engine: str,
    cases: Sequence[str],
    only: Sequence[str] = (),
    revised: str = "",
    filing: Path | None = None,
) -> tuple[list[Path], list[str]]:
    """Writes the drawing and the quantities, with copies in `filing`. Returns the files, and the warnings."""
    partial, units = _left_out(cases, only), job.code.units
    pages = draw_schedule(cells, job.storeys, job.title, job.code, partial, revised)
    no_font = missing_font_warning({each.text for page in pages for each in page.marks if isinstance(each, Label)})
    names = ["schedule.html" if engine == NO_ENGINE else "schedule.pdf", "schedule.dxf", "quantities.xlsx"]
    with OutputFolder(out, "schedule", names, job.files).writing() as folder:
        folder.path(names[0]).write_bytes(print_pages(schedule_html(pages), engine))
        write_dxf(folder.path(names[1]), pages, units)
        write_quantities(folder.path(names[2]), *quantities(cells, job.storeys, units), job.title)
        if filing:
            folder.copy_to(filing)
    stale = flag_stale_outputs(out, "schedule", job, bool(only))
    warnings = *_shared_places(job), partial, no_font, *folder.warnings, *stale
    return [out / name for name in names], list(filter(None, warnings))
