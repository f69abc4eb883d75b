"""What `issue` returns."""

from dataclasses import dataclass
from pathlib import Path

from colcalc.results.job import JobResult


@dataclass(frozen=True)
class IssueResult:
    """A revision as it was filed in `folder`.

    `job` has each column's check. `revised` names the columns whose sheets bear this revision; the rest keep their own.
    """

    job: JobResult
    revision: str
    folder: Path
    revised: tuple[str, ...]
    warnings: tuple[str, ...] = ()

    @property
    def exit_code(self) -> int:
        """That of the command: 0 if every column passes, 1 if one fails, and 2 for a fault or a column not checked."""
        return self.job.exit_code
