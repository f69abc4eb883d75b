"""A column with another size, cage or length."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calc.errors import Fault, InputError
from calc.geometry.geometry import Geometry
from calc.inputs.grades import BarSize
from calc.models.layouts import CircleLayout, RectangleLayout
from calc.plain import ColumnData, SectionData
from calc.units import LENGTH, quantity

_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


@dataclass(frozen=True)
class Bars:
    """The main bars of a cage. With no `count`, there are as many as the section has."""

    size: BarSize
    count: int | None = None


@dataclass(frozen=True)
class Layout:
    """A standard arrangement: `counts` along b and h, or round a circle."""

    sides: tuple[float, float]
    counts: tuple[int, ...]
    bar: BarSize
    corner: BarSize
    bundle: int = 1

    def geometry(self, section: SectionData) -> Geometry:
        """The outline and bars, with the section's cover and tie. Raises InputError if they do not fit."""
        b, h = (quantity(side, LENGTH) for side in self.sides)
        common: dict[str, Any] = {"cover": quantity(section.cover, LENGTH), "tie": section.tie, "bar": self.bar}
        if len(self.counts) == 1:
            points = CircleLayout(diameter=b, bars=self.counts[0], **common).bar_points()
            return Geometry.circle(self.sides[0] / 2, points, [self.bar] * len(points))
        along: dict[str, Any] = {"bars_along_b": self.counts[0], "bars_along_h": self.counts[1]}
        layout = RectangleLayout(b=b, h=h, corner_bar=self.corner, corner_bundle=self.bundle, **along, **common)
        bars = layout.placed_bars()
        return Geometry.polygon([_CORNERS * self.sides], np.array([bar[:2] for bar in bars]), [bar[2] for bar in bars])


def layout_of(section: SectionData) -> Layout | None:
    """The standard arrangement that gives this section, if one does."""
    own = section.geometry
    if section.cover is None or section.tie is None or not (own.radius or own.is_rectangle):
        return None
    reach, count, bundle = np.hypot(*own.bar_points.T), len(own.bar_sizes), own.largest_bundle
    bar, corner = own.bar_sizes[reach.argmin()], own.bar_sizes[reach.argmax()]
    on_two_faces = (count - 4 * (bundle - 1)) // 2 + 2
    choices: list[tuple[int, ...]] = [(n, on_two_faces - n) for n in range(2, on_two_faces - 1)]
    for counts in [(count,)] if own.radius else choices:
        layout = Layout((own.width, own.depth), counts, bar, corner, bundle)
        try:
            made = layout.geometry(section)
        except InputError:
            continue
        apart = np.abs(made.bar_points[:, None] - own.bar_points).max(axis=2).min(axis=0)
        if apart.max() < 1e-3 and np.isclose(made.steel_area, own.steel_area):
            return layout
    return None


def varied(
    section: SectionData, layout: Layout | None, sides: tuple[float, float] | None, bars: Bars | None
) -> SectionData:
    """The section with other sides or bars. `layout` is its own. Raises InputError if they cannot be placed."""
    if sides is None and bars is None:
        return section
    if layout is None:
        if sides or bars is None or bars.count:
            problem = "Only a rectangle or a circle with evenly spaced bars can change its size or its number of bars."
            raise InputError(
                [Fault("sizes" if sides else "bars", f"{problem} Give bar sizes alone, such as '20, 25'.")]
            )
        return _at_the_same_centres(section, bars.size)
    layout = replace(layout, sides=sides or layout.sides)
    if bars:
        layout = replace(layout, bar=bars.size, corner=bars.size)
    if bars and bars.count:
        layout = replace(layout, counts=_spread(layout, bars.count), bundle=1)
        section = replace(section, legs=(None, None))
    return replace(section, geometry=layout.geometry(section))


def _spread(layout: Layout, count: int) -> tuple[int, ...]:
    """The bars on each face, as evenly spaced as they can be."""
    if len(layout.counts) == 1:
        return (count,)
    if count < 4 or count % 2:
        raise InputError([Fault("bars", f"A rectangle cannot have {count} bars. Give an even number, 4 or more.")])
    (b, h), gaps = layout.sides, count // 2
    along_b = min(range(1, gaps), key=lambda n: max(b / n, h / (gaps - n)))
    return along_b + 1, gaps - along_b + 1


def _at_the_same_centres(section: SectionData, size: BarSize) -> SectionData:
    own = section.geometry
    geometry = replace(own, bar_sizes=(size,) * len(own.bar_sizes))
    lost = max(float(own.bar_covers.min() - geometry.bar_covers.min()), 0.0)
    cover = None if section.cover is None else section.cover - lost
    if np.tril(geometry.bar_gaps < -1e-6, -1).any() or geometry.bar_covers.min() < 0 or (cover or 0) < 0:
        raise InputError([Fault("bars", f"{size.name} bars do not fit at this section's centres. Use smaller ones.")])
    return replace(section, geometry=geometry, cover=cover)


def with_length(column: ColumnData, length: float | None) -> ColumnData:
    """The column with this unsupported length about both axes. A length in fire changes in proportion."""
    if length is None:
        return column
    x, y = (replace(each, length=None) for each in column.framing)
    inputs = column.inputs
    if inputs.fire_length is not None:
        inputs = inputs.changed(fire_length=inputs.fire_length * length / column.shortest_length)
    return replace(column, length=length, framing=(x, y), inputs=inputs)
