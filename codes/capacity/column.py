"""One column's spare capacity. Batches of trials find the limit, and the whole check confirms it."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from codes.capacity.scan import GREATEST, LEAST, ONE, Bracket, Scan, ladder
from codes.capacity.trials import GrownLoads, HeldColumn
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.verdict.outcome import Outcome

# From one rung to the next. A trial of the whole column, or of the analysis, costs far more than one of a case.
_CASE_STEP, _COLUMN_STEP, _ANALYSIS_STEP = 0.1, 0.25, 0.5
_MOST_COLUMN_RUNGS = 4
_CASES_AT_ONCE, _ANALYSES_AT_ONCE = 120, 12


@dataclass(frozen=True)
class SpareCapacity:
    """How far a column's loads can grow.

    `factor` is None if the column is not checked, and 0 if nothing up to the given loads passes. `passing` is the check
    at the factor, and `beyond` that just above it; None if nothing fails.
    """

    given: Outcome
    factor: float | None = None
    passing: Outcome | None = None
    beyond: Outcome | None = None
    nonlinear_factor: float | None = None
    least_factor: float | None = None  # the least that was found to pass, where the column fails under less


def spare_capacity(given: Outcome, grown: GrownLoads) -> SpareCapacity:
    """The first failure above the given loads; or, if the column fails under those, above the least that pass."""
    if given.status == NOT_CHECKED:
        return SpareCapacity(given)
    held = HeldColumn(given, grown)
    cases = Scan(held.try_cases, len(held.cases), _CASES_AT_ONCE)
    whole, nonlinear = Scan(held.try_column, len(held.column_topics), 1), _nonlinear_factor(held)
    start, end = (ONE, GREATEST) if given.status == PASS else (_least_passing(cases, whole), ONE)
    if start is None:
        return SpareCapacity(given, 0.0, None, _lasting_failure(given, held.outcome(LEAST)), nonlinear)

    found = cases.first_failure(ladder(start, end, _CASE_STEP), looks_between=True)
    if (of_the_column := whole.first_failure(_column_rungs(start, found.passing))).failing:
        found = of_the_column
    if found.failing is None and given.status != PASS:  # what fails is the choice of its ties, and not a load
        return SpareCapacity(given, 0.0, None, given, nonlinear)
    passing, beyond = _outcomes(held, found)
    if passing.status != PASS or (beyond and beyond.status == PASS):
        found = _by_whole_checks(held, start, end)
        passing, beyond = _outcomes(held, found)
    if passing.status != PASS:
        return SpareCapacity(given, 0.0, None, passing, nonlinear)
    least_factor = start / ONE if LEAST < start < ONE else None
    return SpareCapacity(given, found.passing / ONE, passing, beyond, nonlinear, least_factor)


def _lasting_failure(given: Outcome, least: Outcome) -> Outcome:
    """The check under the least load, if what fails there fails under the given loads too; or else the latter."""
    failing = {check.topic.key for check in given.made if check.status == FAIL}
    return least if least.status == FAIL and least.deciding and least.deciding.topic.key in failing else given


def _outcomes(held: HeldColumn, found: Bracket) -> tuple[Outcome, Outcome | None]:
    return held.outcome(found.passing), held.outcome(found.failing) if found.failing else None


def _least_passing(cases: Scan, whole: Scan) -> int | None:
    """The lowest rung below the given loads that passes. With too little compression a column can fail too."""
    for rungs in np.split(ladder(LEAST, ONE, _CASE_STEP)[:-1], [1]):
        for rung in rungs[cases.passes(rungs)]:
            if whole.passes(np.array([rung])).all():
                return int(rung)
    return None


def _column_rungs(start: int, end: int) -> Array:
    rungs = ladder(start, end, _COLUMN_STEP)
    return rungs[np.unique(np.linspace(0, len(rungs) - 1, _MOST_COLUMN_RUNGS + 1).round().astype(int))]


def _by_whole_checks(held: HeldColumn, start: int, end: int) -> Bracket:
    """The search by the whole check alone. It is slow, and is for where the batches disagree with it."""

    def trial(_: Array, factors: Array) -> tuple[Array, Array]:
        return np.array([held.outcome(each).status != PASS for each in factors]), np.full(len(factors), np.nan)

    return Scan(trial, 1, 1).first_failure(ladder(start, end, _CASE_STEP))


def _nonlinear_factor(held: HeldColumn) -> float | None:
    """The factor at which the nonlinear analysis first fails. None if it is not solved there, or never fails."""
    unsolved = set[int]()

    def trial(cases: Array, factors: Array) -> tuple[Array, Array]:
        stops, utilisation = held.try_analysis(cases, factors)
        unsolved.update(set(factors[stops].tolist()) - set(factors[utilisation > 1].tolist()))
        return stops, utilisation

    scan = Scan(trial, len(held.cases), _ANALYSES_AT_ONCE)
    if scan.passes(np.array([ONE])).all():
        found = scan.first_failure(ladder(ONE, GREATEST, _ANALYSIS_STEP))
    else:
        rungs = ladder(LEAST, ONE, _ANALYSIS_STEP)
        if not (passes := scan.passes(rungs)).any():
            return None if unsolved else 0.0
        found = scan.first_failure(rungs[passes.argmax() :])
    return None if found.failing is None or found.failing in unsolved else found.passing / ONE
