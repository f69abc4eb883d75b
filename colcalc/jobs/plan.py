"""What a run is to check and to write."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path

from codes.methods.crosschecks import choose_methods
from colcalc.job import JobData
from colcalc.jobs.arguments import Names, split_names
from colcalc.jobs.cache.columns import look_of
from colcalc.project import detail_of
from colcalc.reading.source import WorkbookLike
from colcalc.workbook.read.job import Paths, read_job
from reports.files import file_stems
from reports.job_loads import cases_in
from reports.printing.fonts import missing_font_warning
from reports.printing.pages import Overrides, PageSetup, read_overrides, template_files
from reports.printing.pdf import NO_ENGINE, choose_engine
from reports.project import FULL, AttachedSheet, JobRemarks


@dataclass(frozen=True)
class RunPlan:
    """A job with the choices for its run.

    With no `page_setup` there are no sheets. `is_partial` if some of the workbook's columns are left out.
    """

    job: JobData
    methods: tuple[str, ...]
    remarks: JobRemarks
    is_partial: bool
    only_cases: tuple[str, ...] = ()
    page_setup: PageSetup | None = None
    font_warning: str | None = None

    def with_sheets(self, wanted: str, own: Overrides) -> "RunPlan":
        job, fonts = self.job, missing_font_warning(_users_text(self.job))
        engine, warning = engine_for(job, wanted, bool(own))
        # An office's own front may know nothing of the common assumptions.
        page_setup = PageSetup(job.title, own, engine, has_front="job.html" not in dict(own))
        return replace(self, page_setup=page_setup, font_warning=fonts).with_warnings(warning, fonts)

    def with_warnings(self, *warnings: str | None) -> "RunPlan":
        return replace(self, remarks=replace(self.remarks, warnings=(*self.remarks.warnings, *filter(None, warnings))))

    @cached_property
    def look(self) -> str:
        return look_of(self.page_setup, self.job.is_dated, self.font_warning) if self.page_setup else ""

    @property
    def _page_suffix(self) -> str:
        return "html" if self.page_setup and self.page_setup.engine == NO_ENGINE else "pdf"

    @cached_property
    def sheets(self) -> list[str]:
        stems = file_stems(each.name for each in self.job.columns) if self.page_setup else []
        return [f"sheets/{stem}.{self._page_suffix}" for stem in stems]

    @property
    def bound(self) -> list[str]:
        return [f"calculations.{self._page_suffix}"] if self.page_setup else []


def plan_run(
    workbook: WorkbookLike,
    loads: Paths,
    cases: Names,
    methods: Names,
    only: Names,
    pdf_engine: str | None,
    templates: str | Path | None,
    detail: str | None,
    opening: Callable[[Path], None] = lambda path: None,
) -> RunPlan:
    """Reads a job, and plans its run. An argument that is left at its default takes Project's choice.

    With no `pdf_engine` there are no sheets. `opening` is told of each further input, before it is read.
    """
    for path in template_files(Path(templates)) if templates else ():
        opening(path)
    chosen, length = choose_methods(methods), detail and detail_of(detail)
    overrides, some = read_overrides(templates), split_names(only)
    job = read_job(workbook, loads, split_names(cases), some, opening=opening)
    if methods is None:
        chosen = choose_methods(job.page_choices.get("methods"))
    length = length or job.page_choices.get("detail", FULL)
    job = replace(job, columns=tuple(replace(each, sheet=each.sheet.with_at_least(length)) for each in job.columns))
    plan = RunPlan(job, chosen, job.remarks, bool(some), split_names(cases))
    return plan if pdf_engine is None else plan.with_sheets(pdf_engine, overrides)


def engine_for(job: JobData, wanted: str, has_templates: bool = False) -> tuple[str, str | None]:
    """A job's PDF engine, and any warning about it."""
    wanted = job.page_choices.get("pdf_engine", wanted) if wanted == "auto" else wanted
    engine, warning = choose_engine(wanted, len(job.columns), has_templates)
    if engine == NO_ENGINE and job.attachments:
        warning = f"{warning} Until then, nothing is attached."
    return engine, warning


def _users_text(job: JobData) -> set[str]:
    texts = {*astuple(replace(job.title, logo="")), job.design_basis, *cases_in(job.combinations)}
    for each in job.columns:
        texts |= {each.name, each.sheet.text, *((*each.loads.names, *each.loads.members) if each.loads else ())}
    for attached in job.attachments:
        rows = attached.rows if isinstance(attached, AttachedSheet) else ()
        texts |= {attached.name, *(cell for _, cells in rows for cell in cells)}
    return texts
