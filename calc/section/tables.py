"""A section's shape and laws, laid out in the one table that the compiled loops read."""

from functools import cache

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.laws import ConcreteCurve, SteelCurve

_CIRCLE_POINTS = 10  # Gauss points along the arc of each piece of the law: about 1e-9 of the force


@cache
def _gauss(count: int) -> Array:
    points, weights = np.polynomial.legendre.leggauss(count)
    return np.column_stack([(points + 1) / 2, weights / 2])


def _edges(geometry: Geometry) -> Array:
    if geometry.radius:
        return np.empty((0, 4))
    return np.vstack([np.hstack([ring, np.diff(ring, axis=0, append=ring[:1])]) for ring in geometry.rings])


def _fibres(geometry: Geometry, across: int, down: int) -> Array:
    """The papers' grid. A cell cut by the outline keeps its true area and centroid."""
    import shapely

    concrete = geometry.shape()
    left, bottom, right, top = concrete.bounds
    x, y = np.meshgrid(np.linspace(left, right, across + 1), np.linspace(bottom, top, down + 1))
    cells = shapely.intersection(shapely.box(x[:-1, :-1], y[:-1, :-1], x[1:, 1:], y[1:, 1:]), concrete)
    cells = cells[shapely.area(cells) > 0]
    areas = shapely.area(cells) * (geometry.area / concrete.area)
    return np.column_stack([shapely.get_coordinates(shapely.centroid(cells)), areas])


def section_table(
    geometry: Geometry, concrete: ConcreteCurve, steel: SteelCurve, fibres: tuple[int, int] | None
) -> tuple[Array, list[int]]:
    """The table of a `SectionRecord`, and the row at which each part after the first begins."""
    strains, stresses = np.array(steel.corners).T
    parts = [
        np.column_stack([strains, stresses, np.diff(stresses, prepend=0) / np.diff(strains, prepend=0)]),
        _gauss(_CIRCLE_POINTS if geometry.radius else concrete.gauss_points),
        _fibres(geometry, *fibres) if fibres else _edges(geometry),
        np.empty((0, 2)) if geometry.radius else geometry.rings[0],
        np.column_stack([geometry.bar_points, geometry.bar_areas]),
    ]
    starts = np.cumsum([0, *map(len, parts)]).tolist()
    table = np.zeros((starts[-1], 4))
    for start, part in zip(starts, parts, strict=False):
        table[start : start + len(part), : part.shape[1]] = part
    return table, starts[1:-1]
