"""Line charts: load against deflection, and the papers' families of curves."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.member.path import EquilibriumPath
from calc.units import FORCE, LENGTH, QuantityKind, UnitSystem
from reports.figures.picture import AxisLine, Chart, Label, Trace
from reports.figures.style import ACCENT, DASHES, INK, MARKERS, MUTED, Axes, frame


@dataclass(frozen=True)
class Series:
    name: str | None
    x: Array
    y: Array
    points_only: bool = False


def draw_series(
    ax: Axes,
    series: Sequence[Series],
    x: tuple[str, QuantityKind],
    y: tuple[str, QuantityKind],
    units: UnitSystem,
    legend: str = "best",
) -> Axes:
    """Draws series on the axes. It adds to what they already hold, each series in the next dash or marker."""
    for each in series:
        number = len(ax.lines)
        style = {"linestyle": DASHES[number % len(DASHES)], "linewidth": 1.2}
        if each.points_only:
            style = {
                "linestyle": "none",
                "marker": MARKERS[number % len(MARKERS)],
                "markersize": 4,
                "markerfacecolor": "none",
            }
        colour = (ACCENT, INK, MUTED)[number % 3]
        ax.plot(units.convert(each.x, x[1]), units.convert(each.y, y[1]), color=colour, label=each.name, **style)
    return frame(ax, units.heading(*x), units.heading(*y), legend)


def deflection_chart(
    path: EquilibriumPath, unit_load: float, units: UnitSystem, design_load: float | None = None
) -> Chart:
    """Deflections along x and y where the column moves most, against the axial load."""
    loads = units.convert(path.factors * unit_load, FORCE)
    v, u = units.convert(path.deflections[:, path.farthest_node], LENGTH)
    u, v = (np.where(np.abs(each) < 1e-6, 0, np.abs(each)) for each in (u, v))
    peaks = np.array([[u[path.peak], v[path.peak]], [loads[path.peak]] * 2])
    marks: list[Trace | AxisLine | Label] = [
        Trace(np.array([u, loads]), ACCENT, 1.3, label="Along x"),
        Trace(np.array([v, loads]), INK, 1.1, "--", label="Along y"),
        Trace(peaks, INK, 0, marker="o", size=3.5, label="Peak"),
    ]
    if design_load is not None:
        marks.append(AxisLine(1, units.convert(design_load, FORCE), MUTED, 0.9, ":", "Design load"))
    return Chart((units.heading("Deflection", LENGTH), units.heading("P", FORCE)), marks, from_zero=True)


def draw_agreement(
    ax: Axes, series: Sequence[Series], x: tuple[str, QuantityKind], y: tuple[str, QuantityKind]
) -> Axes:
    """Points against the line of equality."""
    units = UnitSystem()
    draw_series(ax, series, x, y, units, "above")
    top = 1.05 * max(max(units.convert(each.x, x[1]).max(), units.convert(each.y, y[1]).max()) for each in series)
    ax.plot([0, top], [0, top], color=INK, linewidth=0.6)
    ax.set(xlim=(0, top), ylim=(0, top))
    return ax
