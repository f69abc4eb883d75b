"""A small elevation: the zones of the ties, and the lap. Heights are to scale, and the width is not."""

import numpy as np

from calc.plain import ColumnData
from calc.units import LENGTH, UnitSystem
from codes.checking.ties import Ties
from reports.figures.style import ACCENT, INK, LABEL_SIZE, MUTED, Axes
from reports.numbers import measured, shown

_MOST_TIES_DRAWN = 120  # in a zone; any more would print as a solid block


def draw_elevation(ax: Axes, column: ColumnData, ties: Ties, units: UnitSystem) -> Axes:
    height, text = column.length, {"fontsize": LABEL_SIZE - 0.5, "color": INK, "va": "center", "parse_math": False}
    ax.fill_between([-1, 1], 0, height, facecolor="#f4f4f4", edgecolor=INK, linewidth=0.8)
    ax.hlines([0, height], -1.7, 1.7, color=INK, linewidth=0.8)
    ax.vlines([-0.7, 0.7], 0, height, color=INK, linewidth=1)
    for low, high, spacing in ties.zones(height) if column.section.tie else ():
        count = int(min(max(np.ceil((high - low) / spacing - 1e-9), 1), _MOST_TIES_DRAWN))
        ax.hlines(low + (np.arange(count) + 0.5) * (high - low) / count, -0.82, 0.82, color=MUTED, linewidth=0.5)
        ax.plot([2.1, 2.1], [low, high], color=INK, linewidth=0.5, marker="_", markersize=4, markeredgewidth=0.5)
        apart = "\n" if high - low > 0.09 * height else " "
        ax.text(
            2.5,
            (low + high) / 2,
            f"{shown(high - low, LENGTH, units)}{apart}at {shown(spacing, LENGTH, units)}",
            **text,
        )
    if lap := ties.lap:
        top = lap.start + lap.length
        ax.vlines([-0.5, 0.5], lap.start, top, color=ACCENT, linewidth=1.4)
        ax.plot(
            [-1.5, -1.5], [lap.start, top], color=ACCENT, linewidth=0.5, marker="_", markersize=4, markeredgewidth=0.5
        )
        middle = max((lap.start + top) / 2, 0.13 * height)
        ax.text(-2.1, middle, f"lap {measured(lap.length, LENGTH, units)}", rotation=90, ha="center", **text)
    ax.set_xlim(-2.8, 6.2)
    ax.set_ylim(-0.03 * height, 1.03 * height)
    ax.set_axis_off()
    return ax
