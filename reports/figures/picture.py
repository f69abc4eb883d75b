"""A figure or a drawing as plain marks.

`vector.py` writes one as SVG, `axes.py` draws it on matplotlib's axes for a script, and the schedule writes a DXF.
Places are in the figure's own units, and sizes in points. Later marks lie over earlier ones. `layer` is a DXF's.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calc.arrays import Array
from reports.figures.style import INK, LABEL_SIZE

POINTS = 72 / 25.4  # in a mm
Span = tuple[float, float]


@dataclass(frozen=True)
class Trace:
    """A line or markers at points (2, n), joined unless `width` is nil.

    A NaN breaks the line. `dash` and `marker` are matplotlib's.
    """

    points: Array
    colour: str = INK
    width: float = 0.5
    dash: str = "-"
    marker: str = ""
    size: float = 3.0
    is_hollow: bool = False
    label: str = ""
    layer: str = ""


@dataclass(frozen=True)
class AxisLine:
    """A line right across a chart, at `value` on the axis of x (0) or y (1)."""

    axis: int
    value: float
    colour: str = INK
    width: float = 0.5
    dash: str = "-"
    label: str = ""


@dataclass(frozen=True)
class Area:
    """An area within rings of rows (x, y), with a hole's the other way round."""

    rings: Sequence[Array]
    fill: str = "none"
    edge: float = 0.0
    colour: str = INK  # of the edge
    layer: str = ""


@dataclass(frozen=True)
class Circle:
    """A circle: solid, unless it has an `edge`."""

    centre: Sequence[float] | Array
    radius: float
    colour: str = INK
    edge: float = 0.0
    layer: str = ""


@dataclass(frozen=True)
class Label:
    """Text, centred on `at` or starting there. `at` is at its mid-height, unless it is `on_its_baseline`."""

    at: Sequence[float] | Array
    text: str
    size: float = LABEL_SIZE
    is_centred: bool = True
    is_vertical: bool = False
    is_italic: bool = False
    is_bold: bool = False
    on_its_baseline: bool = False
    colour: str = INK
    layer: str = ""


PaperMark = Trace | Area | Circle | Label
Mark = PaperMark | AxisLine


@dataclass(frozen=True)
class Drawing:
    """Marks within fixed limits, with no axes."""

    marks: Sequence[Mark]
    limits: tuple[Span, Span]
    to_scale: bool = True


@dataclass(frozen=True)
class Chart:
    titles: tuple[str, str]
    marks: list[Trace | AxisLine | Label] = field(default_factory=list)
    from_zero: bool = False  # in y
    is_for_reading: bool = False  # values off it: it has a close grid, and room for a long legend


def strokes(lines: Iterable[Any]) -> Array:
    """Separate lines, each of rows (x, y), as the points of one trace."""
    return np.vstack([np.empty((0, 2)), *(part for line in lines for part in (line, (np.nan, np.nan)))]).T
