"""The ties as geometry: which bars the hoops hold, and where cross-ties go. For checks and drawings alike."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.geometry.limbs import limbs
from calc.geometry.outline import is_convex, turns
from calc.geometry.perimeter import BarRun, Restraint, rows_of_bars

Legs = tuple[int | None, int | None]  # along x and along y; None for as many as are needed

_HELD_BY_A_BEND = math.radians(44)  # an included angle of 135°, with a degree to spare
_HELD_BY_A_CROSSING = math.radians(80)  # of two hoops, at a re-entrant corner
_WIDEST_SKEW = math.cos(math.radians(46))
_ALONG_AN_AXIS = math.cos(math.radians(20))
_PARTNERS_TRIED = 12


@dataclass(frozen=True, eq=False)
class Cage:
    """The layout of a section's hoops and cross-ties, and the bars that they hold.

    `rows` are the bars beside the outside, and then beside each hole, in order round it. `legs` are those that carry
    shear along x and along y. `spans` go from each held bar to the next. A bundle counts as one bar, so bars are
    numbered as in `Geometry.bundled`.
    """

    rows: tuple[Array, ...]
    is_circular: bool
    held: Array
    cross_ties: tuple[tuple[int, int], ...]
    legs: tuple[int, int]
    spans: tuple[BarRun, ...]
    takes_legs: bool  # a solid section with its bars in a rectangle, whose cross-ties can be counted as legs
    has_hooks: bool = True  # they are not known in an existing column, and so are not drawn
    has_closed_ties: bool = False  # each cross-tie is a closed tie round its two bars

    @property
    def inner_bars(self) -> int:
        """How many bars stand away from every face."""
        return len(self.held) - sum(map(len, self.rows))

    @property
    def widest_span(self) -> float:
        return max((span.length for span in self.spans), default=0.0)

    def legs_in_shear(self, geometry: Geometry, along: int) -> float:
        """Those of a hoop round a hole count for their share of the depth, as a crack crosses only so much of them."""
        if self.takes_legs or self.legs[along] <= 2:
            return self.legs[along]
        outer, inner = (float(np.ptp(geometry.bundled.bar_points[row, along])) for row in self.rows)
        return min(self.legs[along], 2 + round(2 * inner / max(outer, inner), 2))


def tie_up(geometry: Geometry, spiral: bool, rule: Restraint, legs: Legs = (None, None)) -> Cage:
    """The cage of a section.

    It has the legs given, or as many of them as have a bar to hold; or else the fewest that meet the rule.
    """
    geometry = geometry.bundled
    in_a_circle = (spiral or geometry.is_rectangle) and _stand_in_a_circle(geometry.bar_points)
    rows = (
        rows_of_bars(geometry) if not in_a_circle or len(geometry.rings) > 1 else (np.arange(len(geometry.bar_points)),)
    )
    circular = spiral or geometry.is_round or in_a_circle
    tying = _CageBuilder(geometry, rows, rule)
    tying.held[rows[0] if circular else rows[0][_at_a_corner(geometry.bar_points[rows[0]])]] = True
    if not circular:
        tying.held |= _at_a_limbs_corner(geometry)
    has_one_hoop = len(geometry.rings) == 1 and is_convex(geometry) and not circular
    faces = list(tying.runs(rows[0])) if has_one_hoop else []
    takes_legs = len(faces) == 4 and all(face.along is not None for face in faces)
    if takes_legs:
        for along in range(2):
            tying.across([face for face in faces if face.along != along], legs[along])
        counted = tying.legs_along(0), tying.legs_along(1)
    else:
        tying.as_needed()
        both = 4 if len(rows) == 2 and len(rows[1]) >= 4 and not circular else 2  # a hollow section's two hoops
        counted = min(legs[0] or both, both), min(legs[1] or both, both)
    spans = [span for row in rows[circular:] for span in tying.runs(row)]
    return Cage(rows, circular, tying.held, tuple(tying.cross_ties), counted, tuple(spans), takes_legs)


def _stand_in_a_circle(points: Array) -> bool:
    radii = np.hypot(*(points - points.mean(axis=0)).T)
    return len(points) >= 6 and bool(np.ptp(radii) <= 0.01 * radii.max()) and _are_spread_round(points)


def _are_spread_round(points: Array) -> bool:
    """Whether the points are spread evenly round their centre.

    Pairs of bars at a rectangle's corners also lie on one circle.
    """
    angles = np.sort(np.arctan2(*(points - points.mean(axis=0)).T))
    return bool(np.diff(angles, append=angles[0] + 2 * np.pi).max() <= 1.1 * 2 * np.pi / len(points))


def _at_a_corner(points: Array) -> Array:
    if len(points) < 3:
        return np.ones(len(points), bool)
    turn = turns(points)
    return (turn >= _HELD_BY_A_BEND) | (turn <= -_HELD_BY_A_CROSSING)


def _at_a_limbs_corner(geometry: Geometry) -> Array:
    held = np.zeros(len(geometry.bar_points), bool)
    for limb in limbs(geometry):
        if limb.geom_type == "Polygon" and len(corners := np.array(limb.exterior.coords)[:-1]) == 4:
            held |= np.abs(geometry.bar_points[:, None] - corners).max(axis=2).min(axis=1) <= geometry.bar_diameters
    return held


class _CageBuilder:
    """A cage while its cross-ties are put in."""

    def __init__(self, geometry: Geometry, rows: Sequence[Array], rule: Restraint) -> None:
        self.geometry, self.rows, self.rule, self.points = geometry, rows, rule, geometry.bar_points
        self.held = np.zeros(len(self.points), bool)
        self.cross_ties: list[tuple[int, int]] = []

    def runs(self, row: Array) -> Iterator[BarRun]:
        """A row's runs of bars, from each held bar to the next. A row with none is one run, right round."""
        stops = np.flatnonzero(self.held[row]).tolist() or [0]
        for start, end in pairwise([*stops, stops[0] + len(row)]) if len(row) > 1 else ():
            yield BarRun.of(self.geometry, row[np.arange(start, end + 1) % len(row)])

    def legs_along(self, along: int) -> int:
        steps = [self.points[end] - self.points[start] for start, end in self.cross_ties]
        return 2 + sum(bool(abs(step[along]) >= _ALONG_AN_AXIS * math.hypot(*step)) for step in steps)

    def across(self, faces: Sequence[BarRun], legs: int | None) -> None:
        """Puts in the cross-ties between two opposite faces of a rectangle."""
        fuller, other = sorted(faces, key=lambda face: -len(face.bars))
        for bar in fuller.bars[fuller.choose(self.rule, None if legs is None else legs - 2)]:
            self._tie_to_the_nearest(bar, other)
        for span in other.between(self.held) if legs is None else ():
            for bar in span.bars[span.choose(self.rule)]:
                self._tie_to_the_nearest(bar, fuller)

    def _tie_to_the_nearest(self, bar: int, face: BarRun) -> None:
        """Nearest along the face: across a long blade, a thicker corner bar can be nearer than the one opposite."""
        self._add(bar, face.bars[np.argmin(np.abs(face.points - self.points[bar])[:, face.along])])

    def _add(self, bar: int, partner: int) -> None:
        self.cross_ties.append((int(bar), int(partner)))
        self.held[[bar, partner]] = True

    def as_needed(self) -> None:
        """Puts in the cross-ties that the rule needs, for any shape.

        A hoop round a hole holds no bar from buckling into it, so its corners are tied back too.
        """
        if not self.rule.applies:
            return
        inward = np.zeros_like(self.points)
        for row in self.rows:
            chord = np.roll(self.points[row], -1, axis=0) - np.roll(self.points[row], 1, axis=0)
            inward[row] = chord[:, ::-1] * [-1, 1] / np.maximum(np.hypot(*chord.T), 1e-9)[:, None]
        for row in (row for row in self.rows if len(row) > 2):
            corners = row[np.abs(turns(self.points[row])) >= _HELD_BY_A_CROSSING]
            for bar in corners[~self.held[corners]]:
                self._tie_through(bar, inward)
            if not self.held[row].any():
                self._tie_through(row[0], inward)
            for face in list(self.runs(row)):
                for span in face.between(self.held):
                    for bar in span.bars[span.choose(self.rule)]:
                        self._tie_through(bar, inward)

    @cached_property
    def _within_the_cover(self) -> Any:
        return self.geometry.shape().buffer(-float(self.geometry.bar_covers.min()))

    def _tie_through(self, bar: int, inward: Array) -> None:
        """Ties a bar to the one most nearly opposite, within the cover all the way.

        If there is none, the bar stays free.
        """
        import shapely

        steps = self.points - self.points[bar]
        lengths = np.maximum(np.hypot(*steps.T), 1e-9)
        squareness = steps @ inward[bar] / lengths
        faces_it = -np.sum(steps * inward, axis=1) / lengths >= _WIDEST_SKEW
        found = np.flatnonzero((squareness >= _WIDEST_SKEW) & faces_it)
        found = found[np.argsort(lengths[found], kind="stable")[:_PARTNERS_TRIED]]
        for partner in found[np.argsort(-squareness[found].round(6), kind="stable")]:
            if self._within_the_cover.covers(shapely.LineString(self.points[[bar, partner]])):
                self._add(bar, partner)
                return
