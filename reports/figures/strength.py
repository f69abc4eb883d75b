"""Cuts through the failure surface, the surface itself, and loads on them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from calc.arrays import Array
from calc.units import FORCE, MOMENT, UnitSystem
from codes.formulas.workings import FAIL
from codes.verdict.governing import StrengthCurves
from codes.verdict.outcome import Outcome
from reports.figures.picture import AxisLine, Chart, Trace, strokes
from reports.figures.style import ACCENT, ALARM, INK, MUTED, Axes
from reports.text.maths import plain_prose
from reports.text.numbers import measured

_MARKER_GRID = 45  # loads closer than this share of the plot's range are drawn as one
_LEGEND_ROOM, _OTHERS = 4, "Other cases"  # the entries that fit above a chart, and the one that can best be spared


def _distinct(points: Array) -> Array:
    if not points.shape[1]:
        return points
    span = np.maximum(np.abs(points).max(axis=1, keepdims=True), 1e-9)
    return points[:, np.unique(np.round(points / span * _MARKER_GRID / 2), axis=1, return_index=True)[1]]


def _loads(outcome: Outcome, points: Array) -> Iterator[Trace]:
    assert outcome.cases is not None and outcome.governing is not None
    others = np.isfinite(points).all(axis=0) & (np.arange(points.shape[1]) != outcome.governing)
    fails = outcome.cases.status == FAIL
    for cases, name, marker, colour in (
        (others & ~fails, _OTHERS, "o", MUTED),
        (others & fails, "Failing cases", "x", ALARM),
    ):
        if cases.any():
            yield Trace(_distinct(points[:, cases]), colour, 0, marker=marker, size=2.8, is_hollow=True, label=name)
    governing = points[:, outcome.governing]
    if np.isfinite(governing).all():
        yield Trace(strokes([[(0, 0), governing]]), dash=":")
        colour, name = (ALARM, "Governs: fails") if fails[outcome.governing] else (INK, "Governing")
        yield Trace(governing[:, None], colour, 0, marker="D", size=3.8, label=name)


def _axial_line(outcome: Outcome, curves: StrengthCurves) -> Iterator[Trace]:
    """A line at the axial force that decides, if the column buckles or its peak load governs."""
    assert outcome.cases is not None and outcome.governing is not None
    P, name = outcome.peak_loads[outcome.governing], "Peak load"
    if outcome.utilisation == np.inf:
        P, name = outcome.cases.design[0, outcome.governing], "Buckles"
    if np.isfinite(P):
        line = np.array([[0, np.nanmax(curves.design[0])], [P, P]])
        colour = ALARM if outcome.cases.status[outcome.governing] == FAIL else INK
        yield Trace(_in_units(line, outcome.code.units), colour, 0.8, "--", label=name)


def _in_units(curve: Array, units: UnitSystem) -> Array:
    return np.array([units.convert(curve[0], MOMENT), units.convert(curve[1], FORCE)])


def interaction_chart(outcome: Outcome, curves: StrengthCurves) -> Chart:
    """The P–M curve in the direction of the governing moment."""
    assert outcome.cases is not None
    units, names = outcome.code.units, [plain_prose(name) for name in outcome.code.notation.demand]
    chart, design = Chart((units.heading(names[3], MOMENT), units.heading(names[0], FORCE))), outcome.cases.design
    if not np.allclose(curves.nominal, curves.design):
        chart.marks.append(Trace(_in_units(curves.nominal, units), MUTED, 0.8, "--", label="Nominal"))
    chart.marks.append(Trace(_in_units(curves.design, units), ACCENT, 1.3, label="Design"))
    chart.marks.extend(_axial_line(outcome, curves))
    chart.marks.extend(_loads(outcome, _in_units(np.array([np.hypot(design[1], design[2]), design[0]]), units)))
    chart.marks.append(AxisLine(1, 0))
    named = {mark.label: n for n, mark in enumerate(chart.marks) if isinstance(mark, Trace) and mark.label}
    if len(named) > _LEGEND_ROOM and _OTHERS in named:
        others = chart.marks[named[_OTHERS]]
        assert isinstance(others, Trace)
        chart.marks[named[_OTHERS]] = replace(others, label="")
    return chart


def contour_chart(outcome: Outcome, curves: StrengthCurves) -> Chart:
    """The Mx–My contour at the governing axial force."""
    assert outcome.cases is not None and outcome.governing is not None
    units, names = outcome.code.units, [plain_prose(name) for name in outcome.code.notation.demand]
    chart = Chart((units.heading(names[1], MOMENT), units.heading(names[2], MOMENT)))
    if curves.contour is not None:
        at = measured(outcome.cases.design[0, outcome.governing], FORCE, units)
        chart.marks.append(Trace(units.convert(curves.contour, MOMENT), ACCENT, 1.3, label=f"At {at}"))
    chart.marks.extend(
        [*_loads(outcome, units.convert(outcome.cases.design[1:], MOMENT)), AxisLine(1, 0), AxisLine(0, 0)]
    )
    return chart


def draw_surface(ax: Axes, forces: Array, units: UnitSystem) -> Axes:
    """Forces (3, angle, point) as a wireframe, on three-dimensional axes."""
    P, (Mx, My) = units.convert(forces[0], FORCE), units.convert(forces[1:], MOMENT)
    ax.plot_surface(Mx, My, P, color="white", edgecolor=ACCENT, linewidth=0.3, shade=False, rstride=1, cstride=1)
    ax.set(xlabel=units.heading("Mx", MOMENT), ylabel=units.heading("My", MOMENT), zlabel=units.heading("P", FORCE))
    ax.locator_params(nbins=4)
    ax.set_box_aspect(None, zoom=0.88)
    return ax
