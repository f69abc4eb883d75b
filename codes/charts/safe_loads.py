"""The load at which a column first fails, as it grows from nil at a fixed eccentricity."""

import math
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.plain import ColumnData, LoadTable
from calc.units import FORCE, UnitSystem
from codes.charts.sections import depth_of, senses_of
from codes.checking.check import BENDING, Topic
from codes.checking.interface import DesignCode
from codes.checking.utilisation import DesignSection, assess
from codes.formulas.workings import FAIL, NOT_CHECKED, PASS
from codes.methods.crosschecks import CrossChecks
from codes.verdict.column import check_column
from codes.verdict.outcome import Outcome

TOLERANCE = 1e-3  # of a safe load
_FIRST_STEPS, _LATER_STEPS = 24, 12
_NIL = 2e-3  # of the squash load; under much less, the fire check cannot find its load ratio
_NONE = 1e-5  # of the squash load, where the search gives up
_SHARES = np.array([0, 0.25, 0.5, 0.75, 1])  # of a safe load, at which every check is made


def eccentric_loads(column: ColumnData, axis: int, P: Array, e: Array) -> LoadTable:
    """Loads with the same eccentricity at both ends. If the sense matters, they all come again in the other."""
    senses = senses_of(column.section.geometry)
    M = np.concatenate([sense * P * e for sense in senses])
    names = [str(number + 1) for number in range(len(M))]
    return LoadTable.from_fields({"name": names, "P": np.tile(P, len(senses)), ("Mx", "My")[axis]: np.array([M, M])})


def squash_load(column: ColumnData) -> float:
    """More than any code lets the column carry."""
    section = column.section
    return section.fc * section.geometry.area + section.fy * section.geometry.steel_area


def nil_load(column: ColumnData) -> float:
    """The load that stands for almost none."""
    return _NIL * squash_load(column)


def bending_limits(code: DesignCode, column: ColumnData, axis: int, e: Array) -> tuple[Array, Array]:
    """For each eccentricity, the last load before slenderness or bending first fails, and whether it is bending.

    Each round tries a ladder of loads for all the eccentricities at once, between the last pass and the first failure.
    """
    design, none = DesignSection.for_column(code, column.section), _NONE * squash_load(column)
    low, high, by_bending = np.zeros(len(e)), np.full(len(e), squash_load(column)), np.zeros(len(e), bool)
    steps = _FIRST_STEPS
    while len(rows := np.flatnonzero((high - low > TOLERANCE * low) & (high > none))):
        ladder = np.linspace(low[rows], high[rows], steps + 1, axis=1)
        found = assess(design, column, eccentric_loads(column, axis, ladder[:, 1:].ravel(), np.repeat(e[rows], steps)))
        stops = found.cases_with(FAIL) | found.cases_with(NOT_CHECKED) | ~(found.utilisation <= 1)
        overloaded = np.isfinite(found.utilisation) & (found.utilisation > 1)
        stops, overloaded = np.array([stops, overloaded]).reshape(2, -1, len(rows), steps).max(axis=1)
        stops[:, -1] = True
        first, each_row = stops.argmax(axis=1), np.arange(len(rows))
        low[rows], high[rows] = ladder[each_row, first], ladder[each_row, first + 1]
        by_bending[rows], steps = overloaded[each_row, first], _LATER_STEPS
    return low, by_bending


@dataclass(frozen=True)
class SafeLoad:
    """A factored load up to which every check holds, and the check that stops it there.

    `outcome` is the whole check at that load. If no load passes, `P` is nil and `outcome` says why.
    """

    P: float
    limit: Topic | None
    outcome: Outcome


def safe_loads(code: DesignCode, column: ColumnData, axis: int, eccentricities: Array) -> list[SafeLoad]:
    """The safe load at each eccentricity, rounded down to four figures in the code's units."""
    if any(code.out_of_scope(column)):
        return [SafeLoad(0.0, None, checked_up_to(code, column, axis, nil_load(column), 0.0))] * len(eccentricities)
    topics = {topic.key: topic for topic in code.topics}
    loads, by_bending = bending_limits(code, column, axis, eccentricities)
    return [
        _held_to_every_check(code, column, axis, e, P, topics[BENDING if is_bending else "slenderness"])
        for e, P, is_bending in zip(eccentricities.tolist(), loads.tolist(), by_bending.tolist(), strict=True)
    ]


def checked_up_to(code: DesignCode, column: ColumnData, axis: int, P: float, e: float) -> Outcome:
    """The whole check under a load and some lesser ones."""
    loads = np.maximum(P * _SHARES, min(P, nil_load(column)))
    return check_column(code, column, eccentric_loads(column, axis, loads, np.full(len(loads), e)))


def _held_to_every_check(code: DesignCode, column: ColumnData, axis: int, e: float, P: float, limit: Topic) -> SafeLoad:
    """Confirms a load, or else finds the lesser one that another check allows.

    Checks of the whole column, such as the least steel or fire, take all the cases together, so these go one by one.
    """
    high = _rounded_down(P or nil_load(column), code.units)
    low = min(_rounded_down(nil_load(column), code.units), high)
    above = checked_up_to(code, column, axis, high, e)
    if above.status == PASS:
        return SafeLoad(high, limit, above)
    below = checked_up_to(code, column, axis, low, e)
    if below.status != PASS:
        return SafeLoad(0.0, _deciding(below), below)
    while high - low > TOLERANCE * low and (middle := _rounded_down((low + high) / 2, code.units)) > low:
        outcome = checked_up_to(code, column, axis, middle, e)
        if outcome.status == PASS:
            low, below = middle, outcome
        else:
            high, above = middle, outcome
    return SafeLoad(low, _deciding(above), below)


def _deciding(outcome: Outcome) -> Topic | None:
    return outcome.deciding.topic if outcome.deciding else None


def _rounded_down(P: float, units: UnitSystem) -> float:
    shown = float(units.convert(P, FORCE))
    step = 10.0 ** (math.floor(math.log10(shown)) - 3)
    return math.floor(shown / step) * step / float(units.convert(1.0, FORCE))


def slender_curves(code: DesignCode, column: ColumnData, axis: int) -> tuple[Array, Array]:
    """Rows (first-order M, P) by the code's method, and by the nonlinear analysis at the same eccentricities.

    An eccentricity at which a method gives no load is left out of its curve.
    """
    e = 0.25 * depth_of(column.section.geometry, axis) * np.tan(np.linspace(0, 0.99 * np.pi / 2, 48))
    P = bending_limits(code, column, axis, e)[0]
    trials = eccentric_loads(column, axis, np.where(P > 0, P, nil_load(column)), e)
    peak = CrossChecks(code.subject(column, trials)).nonlinear().capacity.reshape(-1, len(e)).min(axis=0)
    return np.array([P * e, P])[:, P > 0], np.array([peak * e, peak])[:, peak > 0]
