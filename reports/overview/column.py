"""All that the overview shows of one column, as JSON in the report's units."""

import json
import math
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.units import FORCE, FORCE_KINDS, MOMENT
from codes.checking.check import ANALYSIS
from codes.checking.utilisation import DesignSection
from codes.formulas.workings import FAIL, WARNING
from codes.methods.crosschecks import METHODS
from codes.verdict.outcome import CaseOutcomes, Outcome, worst_case
from codes.verdict.surface import design_surface
from reports.figures.section import section_drawing
from reports.figures.vector import svg
from reports.records import numbers
from reports.sheet.tables import result_of
from reports.text.messages import conditions_of, reasons_of, warnings_of
from reports.text.numbers import ratio
from reports.text.plots import plot_notes
from reports.text.sections import describe_bars, describe_shape
from reports.text.ties import describe_splice, describe_ties

_BUCKLED = 1e6  # stands for a utilisation without a bound, which JSON lacks
_STEPS = 9999  # in the greatest force and the greatest moment of a surface


def _rating(status: str, utilisation: float | None) -> dict[str, Any]:
    value = None if utilisation is None or math.isnan(utilisation) else round(min(utilisation, _BUCKLED), 5)
    return {"status": status, "value": value, "text": ratio(utilisation)}


def column_card(outcome: Outcome) -> str:
    units, column, cases = outcome.code.units, outcome.column, outcome.cases
    checks = {
        check.topic.title: _rating(result_of(check), check.utilisation)
        | {"clause": check.clause, "case": outcome.case_of(check) or ""}
        for check in outcome.checks
    }
    governing = outcome.deciding
    card: dict[str, Any] = _rating(outcome.status, outcome.deciding_utilisation) | {
        "name": outcome.name,
        "check": governing.topic.title if governing else "",
        "case": outcome.case_of(governing) or "",
        "bending": _rating(outcome.status, outcome.utilisation),
        "reasons": reasons_of(outcome),
        "warnings": warnings_of(outcome),
        "conditions": conditions_of(outcome),
        "checks": checks,
        "fingerprint": outcome.fingerprint,
    }
    if column:
        geometry = column.section.geometry
        card |= {"section": describe_shape(geometry, units), "bars": describe_bars(geometry)}
        card |= {"drawing": svg(section_drawing(column.section, units, None, outcome.cage), 72, 66)}
    if cases:
        card |= {"ties": describe_ties(outcome), "splice": describe_splice(outcome), "cases": _cases(outcome, cases)}
        card |= {"surface": _surface(outcome)}
        if "nonlinear" in cases.methods and not math.isnan(worst := cases.methods["nonlinear"].worst):
            analysed = cases.methods["nonlinear"].utilisation
            [case] = cases.loads.take([worst_case(cases.loads, analysed, ~np.isnan(analysed))]).labels
            beside = _rating(WARNING if worst > 1 else "cross-check", worst) | {"clause": "", "case": case}
            checks.setdefault(
                ANALYSIS.title if outcome.code.fails_with_the_analysis else METHODS["nonlinear"].title, beside
            )
    return json.dumps(card, separators=(",", ":"), allow_nan=False)


def _short(values: Array) -> list[float | None]:
    """The values, rounded to five figures of the greatest."""
    greatest = np.abs(values[np.isfinite(values)]).max(initial=1e-3)
    return numbers(values.round(4 - math.floor(math.log10(greatest))))


def _cases(outcome: Outcome, cases: CaseOutcomes) -> dict[str, Any]:
    """A column's cases, for its card. The worst in bending come first."""
    units = outcome.code.units
    order = np.argsort(-np.nan_to_num(cases.utilisation, nan=-1), kind="stable")
    order = np.array(sorted(order, key=lambda case: case != cases.governing))
    forces = zip(("P", "Mx", "My"), cases.design[:, order], FORCE_KINDS, strict=True)
    # The axial force to mark with a line: the peak load where that governs, and the case's own if it buckles.
    marked = np.where(np.isinf(cases.utilisation), cases.design[0], outcome.peak_loads)[order]
    notes, noted = plot_notes(outcome), dict[str, list[int]]()
    for place, case in enumerate(order):
        if notes[case]:
            noted.setdefault(notes[case], []).append(place)
    return {name: _short(units.convert(values, kind)) for name, values, kind in forces} | {
        "labels": cases.loads.take(order).labels,
        "texts": [ratio(value) for value in cases.utilisation[order].tolist()],
        "failing": np.flatnonzero(cases.status[order] == FAIL).tolist(),
        "marked": {n: P for n, P in enumerate(_short(units.convert(marked, FORCE))) if P is not None},
        "notes": noted,
    }


def _surface(outcome: Outcome) -> dict[str, Any] | None:
    assert outcome.column is not None
    surface, units = design_surface(DesignSection.for_column(outcome.code, outcome.column.section)), outcome.code.units
    if surface is None:
        return None
    steps = np.abs(surface.curves).max(axis=(0, 2)) / _STEPS
    return {
        "curves": np.rint(surface.curves / steps[:, None]).astype(int).tolist(),
        "steps": [float(units.convert(steps[0], MOMENT)), float(units.convert(steps[1], FORCE))],
        "angles": surface.angles.round(5).tolist(),
        "curveAt": surface.curve_at.tolist(),
        "isRound": outcome.column.section.geometry.is_round,
    }
