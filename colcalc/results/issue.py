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
        return self.job.exit_code
