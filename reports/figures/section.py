"""The section to scale: dimensions, bars, ties, axes and the neutral axis."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.geometry.cage import Cage, tie_up
from calc.geometry.geometry import Geometry
from calc.geometry.hoops import cross_tie_lines, hoop_lines
from calc.geometry.perimeter import Restraint
from calc.plain import SectionData
from calc.section.internal_forces import InternalForces
from calc.units import LENGTH, UnitSystem
from codes.checking.shear_webs import ShadedSection
from reports.figures.picture import Area, Drawing, Label, Mark, Trace, strokes
from reports.figures.style import ACCENT, INK, MUTED
from reports.text.numbers import measured, shown

_SHADE = "#c3cfdb"


def section_drawing(
    section: SectionData, units: UnitSystem, internal_forces: InternalForces | None = None, cage: Cage | None = None
) -> Drawing:
    geometry, tie = section.geometry, section.tie
    low, high, gap = _frame(geometry)
    compressed, neutral_axis = (
        _strained(geometry, internal_forces, low - gap / 2, high + gap / 2) if internal_forces else ([], [])
    )
    ties = (
        _ties(geometry, cage or tie_up(geometry, section.spiral, Restraint(), section.legs), tie.diameter)
        if tie
        else []
    )
    return _drawing(
        geometry, units, [Area(compressed, _SHADE)], ties, [Trace(strokes(neutral_axis), ACCENT, 1.2, "--")]
    )


def shaded_drawing(shaded: ShadedSection, units: UnitSystem) -> Drawing:
    """The section with a web, or the limbs, marked."""
    geometry, parts = shaded.geometry, shaded.parts
    outlines = Trace(strokes(np.vstack([part, part[:1]]) for part in parts), ACCENT, 0.9, "--")
    labels = [Label(_clear_of_the_others(part, parts), text) for part, text in zip(parts, shaded.labels, strict=False)]
    ties = _ties(geometry, shaded.cage, shaded.tie) if shaded.tie else []
    return _drawing(geometry, units, [Area([part], _SHADE) for part in parts], ties, [outlines, *labels])


def _clear_of_the_others(part: Array, parts: Sequence[Array]) -> Array:
    import shapely

    whole = shapely.Polygon(part)
    own = whole.difference(shapely.union_all([shapely.Polygon(each) for each in parts if each is not part]))
    return np.array(max(shapely.get_parts(whole if own.is_empty else own), key=shapely.area).centroid.coords[0])


def _frame(geometry: Geometry) -> tuple[Array, Array, float]:
    """The corners of the section's bounding box, and the unit of every offset.

    That scales with the longer side, as the text's share does.
    """
    low, high = geometry.rings[0].min(axis=0), geometry.rings[0].max(axis=0)
    return low, high, 0.07 * max(high - low)


def _ties(geometry: Geometry, cage: Cage, size: float) -> list[Mark]:
    return [Trace(strokes([*hoop_lines(geometry, cage, size), *cross_tie_lines(geometry, cage, size)]), "#555555", 0.8)]


def _drawing(
    geometry: Geometry, units: UnitSystem, shading: Sequence[Mark], ties: Sequence[Mark], over: Sequence[Mark]
) -> Drawing:
    low, high, gap = _frame(geometry)
    marks: list[Mark] = [Area(geometry.rings, "#f4f4f4"), *shading, Area(geometry.rings, edge=1), *ties]
    turn = np.linspace(0, 2 * np.pi, 17)[:-1]
    circle = np.column_stack([np.cos(turn), np.sin(turn)])
    # A bar stays visible on a very large section.
    radii = np.maximum(geometry.bar_diameters / 2, gap / 16)
    marks.append(Area([at + r * circle for at, r in zip(geometry.bar_points, radii, strict=True)], INK))

    reach = np.zeros(2)
    for axis, name in enumerate("xy"):
        tip = np.eye(2)[axis] * (high[axis] + 1.2 * gap)
        marks.append(Trace(strokes([[(0, 0), tip]]), MUTED, dash="-."))
        marks.append(Trace(tip[:, None], MUTED, 0, marker=">^"[axis]))
        marks.append(Label(tip + np.eye(2)[axis] * 0.6 * gap, name, is_italic=True))
        chains = _chains(geometry, axis, gap)
        for number, chain in enumerate(chains):
            marks += _dimensions(geometry, axis, chain, low[1 - axis] - gap * (0.9 + 1.3 * number), gap, units)
        reach[axis] = gap * (0.9 + 1.3 * len(chains))
    marks += over
    centre, half = (low - reach[::-1] + high + 2.3 * gap) / 2, (high - low + reach[::-1] + 2.3 * gap) / 2
    half = np.maximum(half, 0.5 * half[::-1])
    return Drawing(marks, ((centre[0] - half[0], centre[0] + half[0]), (centre[1] - half[1], centre[1] + half[1])))


def _rings_of(shape: Any) -> Iterator[Array]:
    from shapely.geometry.polygon import orient

    for part in getattr(shape, "geoms", [shape]):
        if part.geom_type == "Polygon" and not part.is_empty:
            part = orient(part)
            yield from (np.array(ring.coords) for ring in (part.exterior, *part.interiors))


def _strained(
    geometry: Geometry, internal_forces: InternalForces, low: Array, high: Array
) -> tuple[list[Array], list[Array]]:
    """The rings of the part in compression; and the neutral axis between `low` and `high`, if it cuts the section."""
    import shapely

    level, size = -internal_forces.plane[0] / max(internal_forces.curvature, 1e-20), 4 * max(high - low)
    if not internal_forces.cracked:
        return list(geometry.rings) if level < 0 else [], []
    normal = internal_forces.plane[:0:-1] / internal_forces.curvature
    along = np.array([-normal[1], normal[0]]) * size
    line = np.array([level * normal - along, level * normal + along])
    compressed = geometry.shape() & shapely.Polygon([*line, *(line[::-1] + 2 * size * normal)])
    visible = shapely.LineString(line) & shapely.box(*low, *high)
    return list(_rings_of(compressed)), [shapely.get_coordinates(visible)]


def _chains(geometry: Geometry, axis: int, gap: float) -> list[Array]:
    """The stops of each dimension line along an axis: at every corner if there is room, and overall."""
    stops = np.unique(np.concatenate(geometry.rings)[:, axis].round(3))
    has_room = geometry.radius is None and len(stops) > 2 and np.diff(stops).min() > 1.5 * gap
    return [stops, stops[[0, -1]]] if has_room else [stops[[0, -1]]]


def _dimensions(
    geometry: Geometry, axis: int, chain: Array, level: float, gap: float, units: UnitSystem
) -> Iterator[Mark]:
    order = slice(None, None, -1 if axis else 1)
    yield Trace(np.array([chain, np.full(len(chain), level)])[order], marker="|_"[axis], size=5)
    for start, end in pairwise(chain):
        text = (measured if len(chain) == 2 else shown)(end - start, LENGTH, units)
        at = np.array([(start + end) / 2, level - 0.55 * gap])[order]
        yield Label(at, ("Ø" if geometry.radius else "") + text, is_vertical=bool(axis))
