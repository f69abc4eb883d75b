"""What `run` returns."""

from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.verdict.outcome import Outcome
from colcalc.results.changes import Change
from colcalc.results.column import ColumnResult
from reports import records
from reports.printing.pages import PageSetup
from reports.project import JobRemarks, SheetChoices, TitleBlock


def exit_code(statuses: Collection[str], faults: Sequence[str]) -> int:
    """The exit status of the commands: 0 all pass, 1 a column fails, 2 a fault or a column not checked."""
    return 2 if faults or NOT_CHECKED in statuses else int(FAIL in statuses)


class JobResult:
    """A run: its columns in order, and by name as `job["C1"]`.

    `changes` are since the last run into the same folder, or None if there was none. `reused` names the columns that
    needed no work.
    """

    def __init__(
        self,
        outcomes: Sequence[Outcome],
        methods: Sequence[str],
        remarks: JobRemarks,
        title: TitleBlock,
        files: Sequence[Path],
        overview: Path | None = None,
        changes: Sequence[Change] | None = None,
        reused: Sequence[str] = (),
        sheets: Sequence[SheetChoices] = (),
    ) -> None:
        self._outcomes, self._methods = outcomes, methods
        self.columns = tuple(ColumnResult(outcome, title, sheet) for outcome, sheet in zip_longest(outcomes, sheets))
        self._by_name = {column.name: column for column in self.columns}
        self.faults, self.warnings, self.notes = remarks.faults, remarks.warnings, remarks.notes
        self.files = tuple(files)  # scripts count on their places, so the overview stands apart
        self.overview, self.changes, self.reused = overview, changes, tuple(reused)

    def __iter__(self) -> Iterator[ColumnResult]:
        return iter(self.columns)

    def __len__(self) -> int:
        return len(self.columns)

    def __getitem__(self, key: str | int) -> ColumnResult:
        if not isinstance(key, int) and key not in self._by_name:
            raise KeyError(f"{key!r} is not a column of this job. It has: {', '.join(list(self._by_name)[:12])}.")
        return self.columns[key] if isinstance(key, int) else self._by_name[key]

    @property
    def status(self) -> str:
        """The worst of the columns: "fail", else "not checked", else "pass"."""
        return next((status for status in (FAIL, NOT_CHECKED) if any(c.status == status for c in self)), PASS)

    @property
    def exit_code(self) -> int:
        """That of the command: 0 if every column passes, 1 if one fails, and 2 for a fault or a column not checked."""
        return exit_code({column.status for column in self}, self.faults)

    def records(self) -> list[dict[str, Any]]:
        """A plain row for each column."""
        return [records.column_record(outcome, outcome.code.units, self._methods) for outcome in self._outcomes]

    def case_records(self) -> list[dict[str, Any]]:
        """A plain row for each case of each column."""
        return [record for column in self for record in column.records()]

    def check_records(self) -> list[dict[str, Any]]:
        """A plain row for each check of each column."""
        return [record for column in self for record in column.check_records()]

    def __repr__(self) -> str:
        return f"<JobResult: {len(self)} columns, {self.status}>"

    def _repr_html_(self) -> str:
        headers = "Column", "Status", "Governing check", "Its utilisation", "Its case", "Messages", "Conditions"
        rows = [{header: row[header] for header in headers} for row in self.records()]
        rows.sort(key=lambda row: row["Status"] == PASS)
        title = f"{len(self)} columns: {self.status}"
        return PageSetup().render("records.html", title, rows=rows, said=(*self.faults, *self.warnings))
