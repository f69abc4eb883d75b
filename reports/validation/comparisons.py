"""Our values beside published ones: the data of the validation report."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from codes.formulas.workings import FAIL, PASS

REPORTED = "reported"


@dataclass(frozen=True)
class Comparison:
    """`tolerance` is a share of the published value, or a difference if `absolute`; None only reports."""

    name: str
    published: float
    ours: float
    unit: str = ""
    tolerance: float | None = None
    note: str = ""
    absolute: bool = False

    @property
    def status(self) -> str:
        if not math.isfinite(self.ours):
            return FAIL
        if self.tolerance is None:
            return REPORTED
        allowed = self.tolerance * (1 if self.absolute else abs(self.published))
        return PASS if abs(self.ours - self.published) <= allowed else FAIL


@dataclass(frozen=True)
class ComparedSeries:
    """For tests the ratio is test over ours, so below one is unsafe; otherwise ours over published."""

    title: str
    source: str
    cases: Sequence[Comparison]
    note: str = ""
    against_tests: bool = False
    mean_tolerance: float | None = None  # on the mean size of the differences
    group: str = ""  # the series of one group share a table and a plot

    def ratio(self, case: Comparison) -> float | None:
        over, under = (case.published, case.ours) if self.against_tests else (case.ours, case.published)
        return over / under if abs(under) > 1e-9 and math.isfinite(case.ours) else None

    @property
    def ratios(self) -> list[float]:
        return [ratio for ratio in map(self.ratio, self.cases) if ratio is not None]

    @property
    def mean(self) -> float:
        return statistics.fmean(self.ratios)

    @property
    def scatter(self) -> float:
        """The standard deviation of the ratios."""
        return statistics.stdev(self.ratios) if len(self.ratios) > 1 else 0.0

    @property
    def mean_difference(self) -> float:
        return statistics.fmean(abs(ratio - 1) for ratio in self.ratios)

    @property
    def status(self) -> str:
        statuses = {case.status for case in self.cases}
        if self.mean_tolerance is not None:
            statuses.add(PASS if self.mean_difference <= self.mean_tolerance else FAIL)
        return next(status for status in (FAIL, PASS, REPORTED) if status in statuses)

    @property
    def warning(self) -> str:
        """Said wherever we are above the tests."""
        above = sum(ratio < 1 for ratio in self.ratios)
        if not self.against_tests or not above:
            return ""
        side = "Unsafe on average. " if self.mean < 1 else ""
        return (
            f"{side}The calculated load is above the test in {above} of "
            f"{len(self.ratios)}, by up to {1 / min(self.ratios) - 1:.0%}."
        )
