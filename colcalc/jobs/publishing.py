"""A run into a folder: reuse what has not changed, work out the rest, and write the files."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from calc.arrays import Array
from calc.errors import OutputError
from codes.verdict.outcome import Outcome
from colcalc.jobs.cache.columns import CachedColumn, Memory
from colcalc.jobs.cache.standings import keep_standings, last_standings
from colcalc.jobs.cache.store import Store
from colcalc.jobs.etabs_comparison import compare_with_etabs
from colcalc.jobs.plan import RunPlan
from colcalc.jobs.staleness import basis_of, flag_stale_outputs, warning_of_a_filed_revision
from colcalc.jobs.tasks import ColumnOutput, ColumnTask, each_done
from colcalc.jobs.workers import Progress, spread
from colcalc.results.changes import changes, standing_of
from colcalc.results.job import JobResult
from reports.excel.summary import design_curve, write_summary
from reports.output_folder import OutputFolder
from reports.overview.page import BuildingGrid, write_overview
from reports.printing.pages import PageSetup
from reports.printing.pdf import NO_ENGINE
from reports.results_json import column_line, written_to_results
from reports.sheet.binding import bind
from reports.sheet.combinations import matrix_of
from reports.sheet.front import Front, PageKey
from reports.sheet.revisions import RevisionHistory

OVERVIEW = "overview.html"
_FRONT_PAGES = "front-pages"
_FEW = 10  # tasks


def _no_progress(done: int, total: int) -> None:
    pass


class Publisher:
    """Carries out a run into a folder.

    A watch gives its `memory`. Then the overview looks out for its next edition, and a locked file is passed by.
    """

    def __init__(self, plan: RunPlan, out: Path, fresh: bool, jobs: int | None, memory: Memory | None = None) -> None:
        self.plan = plan = plan.with_warnings(warning_of_a_filed_revision(out, plan.job, plan.is_partial))
        self._jobs, self._is_watched, self._memory = jobs, memory is not None, {} if memory is None else memory
        names = [*plan.bound, "summary.xlsx", "results.json", *plan.sheets]
        self.folder = OutputFolder(out, "run", names, plan.job.files, passes_by_locked=self._is_watched)
        self.folder.add_if_free(OVERVIEW)
        self.edition = ""  # of the overview
        self._store = Store(out, fresh)
        tasks = [ColumnTask(entered, plan.job.code, plan.methods, with_card=True) for entered in plan.job.columns]
        self._kept = [CachedColumn(self._store, task, plan.look) for task in tasks]
        self._done: dict[int, ColumnOutput] = {}
        self._printed: set[int] = set()
        self._redone: set[int] = set()
        self._basis: dict[str, str] = {}
        self._seconds_spread = 0.0  # of the work that was last handed out, if there was much

    def all_at_once(self, progress: Progress | None) -> JobResult:
        with self.folder.writing():
            self._recall()
            with self._working(self.plan.page_setup, progress or _no_progress) as outcomes:
                self._write_results(outcomes)
            self._bind()
        return self._result()

    def as_a_revision(
        self,
        progress: Progress | None,
        compare: Callable[[Sequence[Outcome]], tuple[RevisionHistory, Mapping[int, bytes]]],
        filing: Path,
    ) -> JobResult:
        """Writes the outputs, and copies them to `filing`. `compare` gives the sheets to keep, by their numbers."""
        with self.folder.writing():
            self._recall()
            with self._working(None, progress or _no_progress) as outcomes:
                self._write_results(outcomes)
            history, unchanged = compare(self._outcomes)
            for number, sheet in unchanged.items():
                self._write_sheet(number, sheet)
            with self._working(self.plan.page_setup, progress or _no_progress) as outcomes:
                for number, outcome in enumerate(outcomes):
                    if self._done[number].is_mishap:
                        raise OutputError(f"Nothing is issued. {outcome.name}: {outcome.reasons[0].text}")
            self._bind(history)
            self.folder.copy_to(filing)
        return self._result(is_drawing_next=True)

    def results_first(self, progress: Progress, on_results: Callable[[JobResult], None]) -> None:
        """Writes the results, and then the sheets.

        The sheets that are out of date go when the results come, so that the folder never contradicts itself.
        """
        with self.folder.writing():
            self._recall()
            with self._working(None, progress) as outcomes:
                self._write_results(outcomes)
            self._memory.clear()
            for number, kept in enumerate(self._kept):
                kept.remember(self._done[number], self._memory)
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
            if done := kept.check(self._memory):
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
                if len(tasks) > _FEW and number == waiting[0]:
                    self._basis = self._basis or basis_of(self.plan.job)  # while the workers are busy
                progress(number + 1, total)
                yield self._done[number].outcome
            next(results, None)  # lets the workers finish in peace

        self._seconds_spread = sum(task.seconds for task in tasks) if len(tasks) > _FEW else 0.0
        # After one edit, starting the processes that were asked for would take longer than the work.
        with each_done(tasks, 1 if self._jobs and len(tasks) == 1 else self._jobs) as results:
            yield in_turn(results)

    def _curves(self, outcomes: Sequence[Outcome]) -> Iterator[Array]:
        """The summary's curves. Any workers have the engines loaded, and then this process need never load them."""
        jobs = self._jobs if self._seconds_spread else 1
        return spread(design_curve, outcomes, design_curve, jobs, self._seconds_spread)

    def _with_lines(self, arriving: Iterable[Outcome]) -> Iterator[tuple[Outcome, str]]:
        """Each outcome with its line of results.json. Only a watch holds on to those."""
        for number, outcome in enumerate(arriving):
            line = self._done[number].line or column_line(outcome)
            if self._is_watched:
                self._done[number] = replace(self._done[number], line=line)
            yield outcome, line

    def _take(self, number: int, done: ColumnOutput) -> None:
        self._kept[number].keep(done, is_new_check=number not in self._done)
        self._done[number] = replace(done, sheet=b"")
        self._redone.add(number)
        if done.sheet:
            self._write_sheet(number, done.sheet)

    def _write_results(self, arriving: Iterable[Outcome]) -> None:
        plan, title = self.plan, self.plan.job.title
        results, compared = self.folder.path("results.json"), compare_with_etabs(plan.job)
        columns = self._with_lines(arriving)
        with closing(written_to_results(results, columns, plan.job.code.name, plan.remarks, title)) as outcomes:
            summary, loads = self.folder.path("summary.xlsx"), (plan.job.combinations, plan.job.foundations)
            write_summary(
                summary, outcomes, plan.methods, plan.remarks, title, plan.sheets, self._curves, *loads, compared
            )
        if OVERVIEW in self.folder.names:
            cards = [self._done[number].card for number in range(len(self._kept))]
            places = [(place, n) for n, each in enumerate(plan.job.columns) for place in each.places]
            unmapped = [(p.storey or p.line, n) for p, n in places if bool(p.storey) != bool(p.line)]
            storeys = BuildingGrid(plan.job.storeys, plan.job.lines(), plan.job.storey_notes, unmapped)
            # The overview is passed around without the notes being read, and must not look like the whole check.
            narrowed = [f"Only these cases were run: {', '.join(plan.only_cases)}."] if plan.only_cases else []
            about = plan.job.code, title, replace(plan.remarks, warnings=(*narrowed, *plan.remarks.warnings))
            self.edition = write_overview(
                self.folder.path(OVERVIEW), cards, *about, storeys, plan.sheets, self._is_watched, compared
            )

    def _bind(self, history: RevisionHistory | None = None) -> None:
        plan, page_setup = self.plan, self.plan.page_setup
        if page_setup is None:
            return
        target, job = self.folder.path(plan.bound[0]), plan.job
        own_words = job.design_basis, job.attachments
        front = Front(
            self._outcomes, plan.remarks, job.places_in_order(), matrix_of(job.combinations), *own_words, history
        )
        if page_setup.engine == NO_ENGINE:
            links: dict[PageKey, str] = dict(enumerate(plan.sheets))
            target.write_text(front.html(page_setup, links, {}), "utf-8")
            return
        try:
            guess = {part: int(page) for part, page in json.loads(self._store.get(_FRONT_PAGES) or "").items()}
        except (ValueError, TypeError, AttributeError):
            guess = {}
        sheets = list(map(self.folder.latest, plan.sheets))
        found = bind(target, front, sheets, page_setup, guess)
        self._store.put(_FRONT_PAGES, json.dumps(found).encode())

    def _result(self, is_drawing_next: bool = False) -> JobResult:
        """The job's result. It also notes how each column now stands, for the next run to compare with."""
        plan, outcomes, before = self.plan, self._outcomes, last_standings(self._store)
        now = {outcome.name: standing_of(outcome) for outcome in outcomes}
        now = (before or {}) | now if plan.is_partial else now
        keep_standings(self._store, now)
        self._store.prune(max(len(now), len(before or ()), len(outcomes)))
        stale = flag_stale_outputs(self.folder.folder, "run", plan.job, plan.is_partial, self._basis)
        return JobResult(
            outcomes,
            plan.methods,
            replace(
                plan.remarks,
                warnings=(*plan.remarks.warnings, *self.folder.warnings, *([] if is_drawing_next else stale)),
            ),
            plan.job.title,
            [self.folder.folder / name for name in self.folder.names if name != OVERVIEW],
            overview=self.folder.folder / OVERVIEW if OVERVIEW in self.folder.names else None,
            changes=None if before is None else changes(before, now),
            reused=[each.name for n, each in enumerate(outcomes) if n not in self._redone and each.column],
            sheets=[each.sheet for each in plan.job.columns],
        )
