"""An L, a T or a cross as overlapping limbs, since a hoop cannot be bent round a re-entrant corner."""

import math
from itertools import combinations
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry, rotation
from calc.geometry.outline import is_convex, least_axis_distance

_MOST_CORNERS = 16  # of an outline that is split into rectangles
_SQUARE = 1.0  # mm by which a face may be out of line, as when a turned outline's corners are rounded off


def limbs(geometry: Geometry) -> list[Any]:
    """The limbs, as shapely polygons through the centres of the outermost bars; none for a convex outline."""
    if is_convex(geometry):
        return []
    import shapely

    parts = limb_outlines(geometry) or [shapely.Polygon(geometry.rings[0])]
    return [each.buffer(-0.999 * least_axis_distance(geometry), join_style="mitre") for each in parts]


def limb_outlines(geometry: Geometry) -> list[Any]:
    """The largest rectangles that make up a square-cornered outline, less its chamfers; none for any other."""
    import shapely

    ring = geometry.rings[0]
    edges = np.roll(ring, -1, axis=0) - ring
    dx, dy = edges[np.argmax(np.hypot(*edges.T))]
    turn = (math.atan2(dy, dx) + math.pi / 4) % (math.pi / 2) - math.pi / 4
    upright = _square_cornered(ring @ rotation(-turn), least_axis_distance(geometry))
    if upright is None or len(upright) > _MOST_CORNERS:
        return []
    return [shapely.transform(box, lambda points: points @ rotation(turn)) for box in _rectangles(upright)]


def _square_cornered(ring: Array, greatest_chamfer: float) -> Array | None:
    """The corners where its faces meet, if they run along x and y in turn."""
    steps = np.abs(np.roll(ring, -1, axis=0) - ring)
    is_face = steps.min(axis=1) <= _SQUARE
    starts, along = ring[is_face], steps[is_face].argmax(axis=1)
    if np.any(steps[~is_face] > greatest_chamfer) or np.any(along == np.roll(along, 1)):
        return None
    before = np.roll(starts, 1, axis=0)
    corners = np.where(along[:, None] == np.arange(2), before, starts)
    for values in corners.T:  # faces in one line share one figure
        values[:] = values[np.argmax(np.abs(values[:, None] - values) <= _SQUARE, axis=1)]
    return corners


def _rectangles(outline: Array) -> list[Any]:
    import shapely

    whole = shapely.Polygon(outline)
    if not whole.is_valid:
        return []
    xs, ys = (np.unique(outline[:, n]) for n in range(2))
    boxes = [
        shapely.box(left, low, right, high) for left, right in combinations(xs, 2) for low, high in combinations(ys, 2)
    ]
    inside, limbs, left_over = [box for box in boxes if box.difference(whole).area < 1], [], whole
    while left_over.area >= 1 and inside:
        limbs.append(max(inside, key=lambda box: (round(box.intersection(left_over).area), box.area)))
        inside.remove(limbs[-1])
        left_over = left_over.difference(limbs[-1])
    return limbs
