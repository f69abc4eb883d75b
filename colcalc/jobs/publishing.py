"""A run into a folder: reuse what has not changed, work out the rest, and write the files."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path

from codes.verdict.outcome import Outcome
from colcalc.job import JobData
from colcalc.jobs.cache.columns import CachedColumn, look_of
from colcalc.jobs.cache.standings import keep_standings, last_standings
from colcalc.jobs.cache.store import Store
from colcalc.jobs.tasks import ColumnOutput, ColumnTask, each_done
from colcalc.jobs.workers import Progress
from colcalc.results.changes import changes, standing_of
from colcalc.results.job import JobResult
from reports.excel.summary import write_summary
from reports.files import OutputFolder, file_stems
from reports.job_loads import cases_in
from reports.overview.page import BuildingGrid, write_overview
from reports.printing.fonts import missing_font_warning
from reports.printing.pages import Overrides, PageSetup
from reports.printing.pdf import NO_ENGINE, choose_engine
from reports.project import JobRemarks
from reports.results_json import written_to_results
from reports.sheet import binding

OVERVIEW = "overview.html"
_FRONT_PAGES = "front-pages"


@dataclass(frozen=True)
class RunPlan:
    """What a run is to check and to write.

    With no `page_setup` there are no sheets. `is_partial` if some of the workbook's columns are left out.
    """

    job: JobData
    methods: tuple[str, ...]
    remarks: JobRemarks
    is_partial: bool
    page_setup: PageSetup | None = None
    look: str = ""
    only_cases: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, job: JobData, methods: tuple[str, ...], is_partial: bool, engine: str | None, own: Overrides
    ) -> "RunPlan":
        if engine is None:
            return cls(job, methods, job.remarks, is_partial)
        (engine, warning), fonts = choose_engine(engine), missing_font_warning(_users_text(job))
        remarks = replace(job.remarks, warnings=(*job.remarks.warnings, *filter(None, (warning, fonts))))
        page_setup = PageSetup(job.title, own, engine)
        look = look_of(page_setup, job.is_dated, fonts)
        return cls(job, methods, remarks, is_partial, page_setup, look)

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


def _users_text(job: JobData) -> set[str]:
    texts = set(astuple(replace(job.title, logo="")))
    for each in job.columns:
        texts |= {each.name, *(each.loads.names if each.loads else ()), *(each.loads.members if each.loads else ())}
    return texts | set(cases_in(job.combinations))


class Publisher:
    """Carries out a run into a folder.

    With `is_watched`, the overview looks out for its next edition, and a locked file is passed by.
    """

    def __init__(self, plan: RunPlan, out: Path, fresh: bool, jobs: int | None, is_watched: bool = False) -> None:
        self.plan, self._jobs, self._is_watched = plan, jobs, is_watched
        names = [*plan.bound, "summary.xlsx", "results.json", *plan.sheets]
        self.folder = OutputFolder(out, "run", names, plan.job.files, passes_by_locked=is_watched)
        self.folder.add_if_free(OVERVIEW)
        self.edition = ""  # of the overview
        self._store = Store(out, fresh)
        tasks = [ColumnTask(entered, plan.job.code, plan.methods, with_card=True) for entered in plan.job.columns]
        self._kept = [CachedColumn(self._store, task, plan.look) for task in tasks]
        self._done: dict[int, ColumnOutput] = {}
        self._printed: set[int] = set()
        self._redone: set[int] = set()

    def all_at_once(self, progress: Progress | None) -> JobResult:
        with self.folder.writing():
            self._recall()
            with self._working(self.plan.page_setup, progress or (lambda done, total: None)) as outcomes:
                self._write_results(outcomes)
            self._bind()
        return self._result()

    def results_first(self, progress: Progress, on_results: Callable[[JobResult], None]) -> None:
        """Writes the results, and then the sheets.

        The sheets that are out of date go when the results come, so that the folder never contradicts itself.
        """
        with self.folder.writing():
            self._recall()
            with self._working(None, progress) as outcomes:
                self._write_results(outcomes)
            progress(len(self._kept), len(self._kept))  # a last chance to be stopped
            waiting = {*self.plan.bound, *(name for n, name in enumerate(self.plan.sheets) if n not in self._printed)}
            self.folder.publish([name for name in self.folder.names if name not in waiting])
            on_results(result := self._result())
            with self._working(self.plan.page_setup, progress) as outcomes:
                statuses = [outcome.status for outcome in outcomes]
            if statuses != [column.status for column in result]:  # a sheet met a mishap
                self._write_results(self._outcomes)
                self.folder.publish([name for name in self.folder.names if name not in self.plan.bound])
                on_results(self._result())
            self._bind()

    @property
    def _outcomes(self) -> list[Outcome]:
        return [self._done[number].outcome for number in range(len(self._kept))]

    def _recall(self) -> None:
        for number, kept in enumerate(self._kept):
            if done := kept.check():
                self._done[number] = done
                if self.plan.page_setup and (sheet := kept.sheet()):
                    self._write_sheet(number, sheet)

    def _write_sheet(self, number: int, sheet: bytes) -> None:
        """Writes a sheet as it comes, so that a large job never holds them all."""
        self.folder.path(self.plan.sheets[number]).write_bytes(sheet)
        self._printed.add(number)

    @contextmanager
    def _working(self, page_setup: PageSetup | None, progress: Progress) -> Iterator[Iterator[Outcome]]:
        """Gives every column's outcome in turn, as it is finished."""
        ready, total = set(self._printed if page_setup else self._done), len(self._kept)
        waiting = [number for number in range(total) if number not in ready]
        tasks = [replace(self._kept[n].task, page_setup=page_setup, known=self._done.get(n)) for n in waiting]

        def in_turn(results: Iterator[ColumnOutput]) -> Iterator[Outcome]:
            for number in range(total):
                if number not in ready:
                    self._take(number, next(results))
                progress(number + 1, total)
                yield self._done[number].outcome
            next(results, None)  # lets the workers finish in peace

        # After one edit, starting the processes that were asked for would take longer than the work.
        with each_done(tasks, 1 if self._jobs and len(tasks) == 1 else self._jobs) as results:
            yield in_turn(results)

    def _take(self, number: int, done: ColumnOutput) -> None:
        self._kept[number].keep(done, is_new_check=number not in self._done)
        self._done[number] = replace(done, sheet=b"")
        self._redone.add(number)
        if done.sheet:
            self._write_sheet(number, done.sheet)

    def _write_results(self, arriving: Iterable[Outcome]) -> None:
        plan, title = self.plan, self.plan.job.title
        results = self.folder.path("results.json")
        with closing(written_to_results(results, arriving, plan.job.code.name, plan.remarks, title)) as outcomes:
            summary, loads = self.folder.path("summary.xlsx"), (plan.job.combinations, plan.job.foundations)
            write_summary(summary, outcomes, plan.methods, plan.remarks, title, plan.sheets, *loads)
        if OVERVIEW in self.folder.names:
            cards = [self._done[number].card for number in range(len(self._kept))]
            storeys = BuildingGrid(plan.job.storeys, plan.job.lines(), plan.job.storey_notes)
            # The overview is passed around without the notes being read, and must not look like the whole check.
            narrowed = [f"Only these cases were run: {', '.join(plan.only_cases)}."] if plan.only_cases else []
            about = plan.job.code, title, replace(plan.remarks, warnings=(*narrowed, *plan.remarks.warnings))
            self.edition = write_overview(
                self.folder.path(OVERVIEW), cards, *about, storeys, plan.sheets, self._is_watched
            )

    def _bind(self) -> None:
        plan, page_setup = self.plan, self.plan.page_setup
        if page_setup is None:
            return
        target = self.folder.path(plan.bound[0])
        if page_setup.engine == NO_ENGINE:
            target.write_text(binding.front_matter(self._outcomes, plan.remarks, page_setup, plan.sheets, {}), "utf-8")
            return
        try:
            guess = {part: int(page) for part, page in json.loads(self._store.get(_FRONT_PAGES) or "").items()}
        except (ValueError, TypeError, AttributeError):
            guess = {}
        sheets = list(map(self.folder.latest, plan.sheets))
        found = binding.bind(target, self._outcomes, sheets, plan.remarks, page_setup, guess)
        self._store.put(_FRONT_PAGES, json.dumps(found).encode())

    def _result(self) -> JobResult:
        """The job's result. It also notes how each column now stands, for the next run to compare with."""
        plan, outcomes, before = self.plan, self._outcomes, last_standings(self._store)
        now = {outcome.name: standing_of(outcome) for outcome in outcomes}
        now = (before or {}) | now if plan.is_partial else now
        keep_standings(self._store, now)
        self._store.prune(max(len(now), len(before or ()), len(outcomes)))
        return JobResult(
            outcomes,
            plan.methods,
            replace(plan.remarks, warnings=(*plan.remarks.warnings, *self.folder.warnings)),
            plan.job.title,
            [self.folder.folder / name for name in self.folder.names if name != OVERVIEW],
            overview=self.folder.folder / OVERVIEW if OVERVIEW in self.folder.names else None,
            changes=None if before is None else changes(before, now),
            reused=[each.name for n, each in enumerate(outcomes) if n not in self._redone and each.column],
        )
