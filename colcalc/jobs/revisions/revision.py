"""A revision in the making, beside the last that was filed."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from codes.verdict.outcome import Outcome
from colcalc.job import JobData
from colcalc.jobs.digests import digest
from colcalc.jobs.revisions import comparison
from colcalc.jobs.revisions.record import RevisionRecord, SheetRecord
from reports.printing.pages import PageSetup
from reports.schedule.cells import ScheduleCell
from reports.sheet.revisions import RevisionHistory, RevisionRow


class Revision:
    """What is new in a job, whose title has the new mark. `last` is the folder and the record of the one before."""

    def __init__(
        self,
        job: JobData,
        page_setup: PageSetup,
        methods: tuple[str, ...],
        note: str,
        last: tuple[Path, RevisionRecord] | None,
    ) -> None:
        title = job.title
        self._job, self.mark = job, title.revision
        self._folder, self._last = last or (Path(), RevisionRecord((), {}, {}, {}, {}))
        row = RevisionRow(self.mark, title.date, note, title.status, title.engineer, title.checker, title.approved_by)
        self._rows = (*self._last.rows, row)
        self._of_every_sheet = comparison.facts_of_every_sheet(job, page_setup, methods)
        self._facts = self._of_every_sheet | comparison.facts_of_the_front(job)
        self.sheets: dict[str, SheetRecord] = {}
        self._cells: dict[str, str] = {}

    def compare(self, outcomes: Sequence[Outcome]) -> tuple[RevisionHistory, dict[int, bytes]]:
        """What has changed; and the filed sheets that still hold, by their columns' numbers."""
        unchanged, before = {}, self._last.sheets
        for number, (entered, outcome) in enumerate(zip(self._job.columns, outcomes, strict=True)):
            sheet = comparison.sheet_record(self.mark, entered, outcome, self._of_every_sheet)
            was = before.get(entered.name)
            if was and was.meaning == sheet.meaning and (content := self._filed(was)):
                unchanged[number], sheet = content, replace(sheet, mark=was.mark)
            self.sheets[entered.name] = sheet
        of_the_job = comparison.differences(self._last.facts, self._facts) if self._last.rows else ()
        is_explained = any(what in self._of_every_sheet for what, *_ in of_the_job)
        changes = tuple(comparison.column_changes(before, self.sheets, is_explained)) if self._last.rows else ()
        marks = {name: sheet.mark for name, sheet in self.sheets.items()}
        return RevisionHistory(self._rows, marks, changes, of_the_job), unchanged

    def _filed(self, sheet: SheetRecord) -> bytes | None:
        """A filed sheet, if it is still as it was written."""
        try:
            content = (self._folder / sheet.file).read_bytes()
        except OSError:
            return None
        return content if hashlib.sha256(content).hexdigest() == sheet.sha256 else None

    def marked(self, cells: Sequence[ScheduleCell]) -> tuple[list[ScheduleCell], str]:
        """The schedule's cells, with the mark on those that have changed; and a line that says so."""
        places = [f"{c.storey}/{c.line}" if c.storey and c.line else c.outcome.name for c in cells]
        by_place: dict[str, list[object]] = {place: [] for place in places}
        for place, cell in zip(places, cells, strict=True):
            by_place[place].append(cell.content)
        self._cells = {place: digest(contents, rounded=True)[:12] for place, contents in by_place.items()}
        if not self._last.rows:
            return list(cells), ""
        changed = {place for place, content in self._cells.items() if content != self._last.cells.get(place)}
        which = "the clouded cells have" if changed else "no cell has"
        said = f"Revision {self.mark}: {which} changed since {self._last.mark}."
        if gone := [place for place in self._last.cells if place not in self._cells]:
            said += f" Withdrawn: {', '.join(gone)}."
        marks = [self.mark if place in changed else "" for place in places]
        return [replace(cell, revised_in=mark) for cell, mark in zip(cells, marks, strict=True)], said

    def record(self, filing: Path, files: Sequence[str], basis: dict[str, str]) -> RevisionRecord:
        """The record of the revision, whose sheets are those `files` in `filing`."""
        sheets = {
            name: replace(sheet, file=file, sha256=hashlib.sha256((filing / file).read_bytes()).hexdigest())
            for (name, sheet), file in zip(self.sheets.items(), files, strict=True)
        }
        return RevisionRecord(self._rows, self._facts, sheets, self._cells, basis)
