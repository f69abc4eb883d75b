"""What `schedule` returns."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from colcalc.results.job import JobResult


@dataclass(frozen=True)
class ScheduleResult:
    """A job's schedule: its checks, quantities and files.

    `job` has each column's check. The quantities are rows, with units in their keys.
    """

    job: JobResult
    by_storey: list[dict[str, Any]]
    by_column: list[dict[str, Any]]
    files: tuple[Path, ...] = ()
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def exit_code(self) -> int:
        """That of the command: 0 if every column passes, 1 if one fails, and 2 for a fault or a column not checked."""
        return self.job.exit_code
