"""What every check is given."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from calc.arrays import Array, gathered
from calc.plain import ColumnData, LoadTable, SectionData
from codes.checking.rules import CodeRules
from codes.checking.ties import Ties
from codes.checking.utilisation import Assessment, DesignSection, assess
from codes.formulas.workings import NOT_CHECKED

T = TypeVar("T")
DESIGN_SECTION = "design section"


@dataclass(frozen=True)
class Subject:
    """A column and its loads under a code. Make one with `code.subject`.

    Its `code` has the persistent factors, and so have `design` and `assessment`, whatever a case's situation. So a
    check of the whole column sees every cold case, and none is eased. A check by case is given each of `batches`.

    `verdict` is the column's status, once it is being worked for its sheet.
    """

    code: CodeRules
    column: ColumnData
    loads: LoadTable
    settle: Callable[["Subject"], Ties] = field(repr=False)
    verdict: str | None = None
    trial_ties: Ties | None = None
    kept: dict[Hashable, Any] = field(default_factory=dict, repr=False)
    loads_in_fire: LoadTable | None = None  # the column's fire cases, if it has any; they are not among `loads`
    is_cross_checked: bool = False  # by the nonlinear analysis

    @property
    def section(self) -> SectionData:
        return self.column.section

    @property
    def design(self) -> DesignSection:
        return self.once(DESIGN_SECTION, lambda: DesignSection.for_column(self.code, self.section))

    @property
    def assessment(self) -> Assessment:
        """Each case's design moments, and its utilisation in axial force and bending."""
        return self.once("assessment", lambda: assess(self.design, self.column, self.loads))

    @cached_property
    def ties(self) -> Ties:
        """The ties: as given; and where they are blank, the least that every check accepts."""
        return self.trial_ties or self.settle(self)

    def once(self, key: Hashable, work: Callable[[], T]) -> T:
        """The result of `work`, worked once and kept.

        It is for something slow that does not depend on the ties, so that settling them does not repeat it.
        """
        if key not in self.kept:
            self.kept[key] = work()
        return self.kept[key]

    @property
    def has_plain_bars(self) -> bool:
        return any(size.is_mild for size in self.section.geometry.bar_sizes)

    @property
    def tie_diameter(self) -> float:
        return self.section.tie.diameter if self.section.tie else 0.0

    @property
    def refused(self) -> Array:
        """The cases that cannot be checked."""
        return self.assessment.cases_with(NOT_CHECKED)

    def batches(self) -> list[tuple[Array, "Subject"]]:
        """The cases that share their partial factors: their numbers, and a subject with those factors."""
        situations = self.code.by_situation(self.column, self.loads)
        if situations[-1][1] is self.code:
            return [(np.arange(len(self.loads)), self)]
        batches = []
        for number, (cases, code) in enumerate(situations):
            kept: dict[Hashable, Any] = self.once(("batch", number), dict)
            batch = replace(self, code=code, loads=self.loads.take(cases), settle=lambda _: self.ties, kept=kept)
            batches.append((cases, batch))
        return batches

    def by_case(self, figure: Callable[["Subject"], Array], blank: object = np.nan) -> Array:
        """A figure for each case, worked with the factors of its own situation. `blank` gives its type."""
        return gathered(len(self.loads), [(cases, figure(batch)) for cases, batch in self.batches()], blank)

    def of_case(self, case: int) -> "Subject":
        return replace(self, loads=self.loads.take([case]), trial_ties=self.ties, kept={})
