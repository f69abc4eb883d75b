"""A section in torsion as thin-walled tubes, one for each closed hoop: the whole, or each limb of an L, T or cross."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.geometry.cage import Cage
from calc.geometry.geometry import Geometry
from calc.geometry.hoops import hoop_lines
from calc.geometry.limbs import limb_outlines
from calc.geometry.outline import is_convex, least_axis_distance
from calc.geometry.webs import Ring, ring_of

_NEARLY_A_BOX = 0.97  # of its bounding box: a hoop's bends lose less than this


@dataclass(frozen=True)
class Loop:
    """A closed line: the area within it, its length and its least width. A rectangle has `sides`, and a circle one."""

    area: float
    length: float
    width: float
    sides: tuple[float, ...] = ()

    @classmethod
    def rectangle(cls, b: float, h: float) -> "Loop":
        return cls(b * h, 2 * (b + h), min(b, h), (b, h))

    @classmethod
    def circle(cls, diameter: float) -> "Loop":
        return cls(math.pi * diameter**2 / 4, math.pi * diameter, diameter, (diameter,))

    @classmethod
    def of(cls, polygon: Any) -> "Loop":
        """A loop from a convex shapely polygon."""
        corners = np.array(polygon.exterior.coords)
        edges = np.diff(corners, axis=0)
        normals = edges[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*edges.T), 1e-9)[:, None]
        widths = np.ptp(corners @ normals.T, axis=0)
        return cls(polygon.area, polygon.length, float(widths[widths > 0].min(initial=polygon.length)))

    def inset(self, by: float) -> "Loop":
        """The loop that far within this one, which must be a rectangle or a circle."""
        sides = [side - 2 * by for side in self.sides]
        return Loop.rectangle(*sides) if len(sides) == 2 else Loop.circle(*sides)


@dataclass(frozen=True, eq=False)
class Tube:
    """The part of a section that one closed hoop makes into a tube.

    `hoop` is the centre line of the closed tie, and `bars` runs through the centres of its corner bars.
    """

    corners: Array  # of the outside
    outside: Loop
    hoop: Loop
    bars: Loop
    wall: float | None = None  # the thinnest, if it is hollow
    stiffness: float = 1.0  # a limb's J
    rest: float = 0.0  # the J of the other limbs, less what they share with this one
    bare_corners: int = 0  # of a limb's hoop

    def inset(self, by: float) -> Loop:
        """The line that far within the outside."""
        import shapely

        if self.outside.sides:
            return self.outside.inset(by)
        inner = shapely.Polygon(self.corners).buffer(-by, join_style="mitre")
        return Loop(0.0, 0.0, 0.0) if inner.is_empty else Loop.of(inner)


def tubes_of(geometry: Geometry, cage: Cage, tie: float) -> tuple[Tube, ...]:
    """A section's tubes. There are none where no closed hoops can follow the outline, or the bars enclose nothing."""
    if ring := ring_of(geometry, cage):
        found = [_round_tube(geometry, cage, ring, tie)]
    elif is_convex(geometry) and len(cage.rows[0]) >= 3:
        found = [_convex_tube(geometry, cage, tie)]
    else:
        found = _limb_tubes(geometry, tie) if len(geometry.rings) == 1 and not is_convex(geometry) else []
    return tuple(tube for tube in found if tube.bars.width > 1)


def _round_tube(geometry: Geometry, cage: Cage, ring: Ring, tie: float) -> Tube:
    import shapely

    points = geometry.bundled.bar_points[cage.rows[0]]
    centre = np.array(shapely.Polygon(geometry.rings[0]).centroid.coords[0])
    corners = np.array(shapely.Point(centre).buffer(ring.diameter / 2).exterior.coords)[:-1]
    hoop = Loop.circle(2 * ring.outer_radius + tie)
    return Tube(corners, Loop.circle(ring.diameter), hoop, _hull(points), ring.wall)


def _hull(points: Array) -> Loop:
    import shapely

    hull = shapely.MultiPoint(points).convex_hull
    return Loop.of(hull) if hull.geom_type == "Polygon" else Loop(0.0, 0.0, 0.0)


def _convex_tube(geometry: Geometry, cage: Cage, tie: float) -> Tube:
    import shapely

    corners, concrete, bundled = geometry.rings[0], geometry.shape(), geometry.bundled
    outside, box = Loop.of(shapely.Polygon(corners)), Loop.rectangle(geometry.width, geometry.depth)
    wall = min((concrete.exterior.distance(hole) for hole in concrete.interiors), default=None)
    line = next(hoop_lines(geometry, cage, tie))
    hoop, bars = _hull(line), _hull(bundled.bar_points[cage.rows[0]])
    if hoop.area >= _NEARLY_A_BOX * (round_it := Loop.rectangle(*np.ptp(line, axis=0).tolist())).area:
        hoop, bars = round_it, round_it.inset((tie + float(bundled.bar_diameters.max())) / 2)
    return Tube(corners, box if math.isclose(outside.area, box.area) else outside, hoop, bars, wall)


def _limb_tubes(geometry: Geometry, tie: float) -> list[Tube]:
    import shapely

    inset, outlines, tubes = least_axis_distance(geometry), limb_outlines(geometry), []
    for limb in outlines:
        corners, outside = np.array(limb.exterior.coords)[:-1], Loop.rectangle(*_sides(limb))
        bars = outside.inset(inset)
        hoop = bars.inset(-(tie + float(geometry.bar_diameters.min())) / 2)
        turns = shapely.get_coordinates(limb.buffer(-inset, join_style="mitre"))[:-1]
        nearest = np.hypot(*(turns[:, None] - geometry.bar_points).transpose(2, 0, 1)).min(axis=1)
        tube = Tube(corners, outside, hoop, bars, stiffness=_stiffness(*outside.sides))
        tubes.append(replace(tube, bare_corners=int(np.sum(nearest > inset))))
    closed = [(limb, tube) for limb, tube in zip(outlines, tubes, strict=True) if tube.bars.width > 1]
    return [replace(tube, rest=_rest(limb, [other for other, _ in closed])) for limb, tube in closed]


def _sides(rectangle: Any) -> list[float]:
    """A rectangle's two sides, the shorter first."""
    corners = np.array(rectangle.minimum_rotated_rectangle.exterior.coords)
    return sorted(np.hypot(*np.diff(corners[:3], axis=0).T).tolist())


def _stiffness(thickness: float, length: float) -> float:
    """Saint-Venant's J of a rectangle, to within 1 %."""
    ratio = thickness / length
    return length * thickness**3 * (1 / 3 - 0.21 * ratio * (1 - ratio**4 / 12))


def _rest(whole: Any, limbs: list[Any]) -> float:
    """The J of the other limbs, less what they share with this one.

    A limb's share of the torque is greatest when it keeps the junction, and the others are stubs off it.
    """
    import shapely

    taken, total = whole.buffer(0.01, join_style="mitre"), 0.0
    for limb in sorted(limbs, key=lambda each: -each.area):
        stubs = (part for part in shapely.get_parts(limb.difference(taken)) if part.area > 1)
        # One that is no rectangle is left out, which only adds to this limb's share.
        total += sum(_stiffness(*sides) for stub in stubs if stub.area > 0.99 * math.prod(sides := _sides(stub)))
        taken = taken.union(limb.buffer(0.01, join_style="mitre"))
    return total
