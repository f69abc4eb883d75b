"""A picture on matplotlib's axes."""

import numpy as np

from reports.figures.picture import Area, AxisLine, Chart, Circle, Drawing, Label, Mark, Trace
from reports.figures.style import Axes, frame, new_axes


def on_axes(picture: Chart | Drawing, ax: Axes = None) -> Axes:
    ax = new_axes(ax)
    for mark in picture.marks:
        _draw(mark, ax)
    if isinstance(picture, Chart):
        if picture.from_zero:
            ax.set_ylim(bottom=0)
        return frame(ax, *picture.titles, legend="above")
    ax.set(xlim=picture.limits[0], ylim=picture.limits[1], aspect="equal" if picture.to_scale else "auto")
    ax.set_axis_off()
    return ax


def _draw(mark: Mark, ax: Axes) -> None:
    from matplotlib.patches import Circle as Disc
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    match mark:
        case Trace():
            line = {"linewidth": mark.width, "linestyle": mark.dash if mark.width else "none"}
            marker = {"marker": mark.marker, "markersize": mark.size, "markeredgewidth": 0.6}
            fill = "none" if mark.is_hollow else mark.colour
            ax.plot(*mark.points, color=mark.colour, label=mark.label, markerfacecolor=fill, **line, **marker)
        case AxisLine():
            across = ax.axhline if mark.axis else ax.axvline
            across(mark.value, color=mark.colour, linewidth=mark.width, linestyle=mark.dash, label=mark.label)
        case Area() if len(mark.rings):
            rings = Path.make_compound_path(*(Path(np.vstack([ring, ring[:1]]), closed=True) for ring in mark.rings))
            ax.add_artist(PathPatch(rings, facecolor=mark.fill, edgecolor=mark.colour, linewidth=mark.edge, zorder=2))
        case Circle():
            centre = float(mark.centre[0]), float(mark.centre[1])
            ax.add_artist(
                Disc(centre, mark.radius, color=mark.colour, fill=not mark.edge, linewidth=mark.edge, zorder=2)
            )
        case Label():
            place = {"ha": "center" if mark.is_centred else "left", "va": "center", "rotation": 90 * mark.is_vertical}
            font = {"fontsize": mark.size, "style": "italic" if mark.is_italic else "normal"}
            ax.text(*mark.at, mark.text, color=mark.colour, parse_math=False, **place, **font)
