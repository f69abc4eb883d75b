"""The bars in order round each face, and how far a free bar stands from those that ties hold."""

import math
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise, starmap

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry

_SAME_LAYER = 35  # mm, or a bar if that is more: less than any second layer stands behind the first
_SLACK = 1 + 1e-9


@dataclass(frozen=True)
class Restraint:
    """A code's limits on the bars that no tie holds.

    `reach` is between centres, to the nearer held bar. With `clear_each_side` or `centres_each_side` it is to the
    farther, and is clear or between centres as they say.
    """

    reach: float = math.inf
    clear_each_side: bool = False
    most_free: float = math.inf  # in a row
    widest: float = math.inf  # between held bars
    centres_each_side: bool = False

    @property
    def applies(self) -> bool:
        return self != Restraint()


@dataclass(frozen=True, eq=False)
class BarRun:
    """Neighbouring bars along a face, of which the first and the last are held."""

    bars: Array
    points: Array
    radii: Array

    @classmethod
    def of(cls, geometry: Geometry, bars: Array) -> "BarRun":
        return cls(bars, geometry.bar_points[bars], geometry.bar_diameters[bars] / 2)

    @cached_property
    def _stations(self) -> list[float]:
        """Each bar's distance along the run. They are plain numbers, as NumPy is slow on so few."""
        return list(accumulate(starmap(math.dist, pairwise(self.points.tolist())), initial=0.0))

    @cached_property
    def _radii(self) -> list[float]:
        return list(self.radii.tolist())

    @property
    def length(self) -> float:
        return self._stations[-1]

    @property
    def free(self) -> int:
        return len(self.bars) - 2

    @property
    def along(self) -> int | None:
        """The axis that it runs along: 0 for x, 1 for y, and None if it is skew."""
        step = np.abs(self.points[-1] - self.points[0])
        return int(step.argmax()) if step.min() <= 0.1 * step.max() else None

    def part(self, first: int, last: int) -> "BarRun":
        return BarRun(*(values[first : last + 1] for values in (self.bars, self.points, self.radii)))

    def between(self, held: Array) -> Iterator["BarRun"]:
        stops = [0, *(1 + np.flatnonzero(held[self.bars[1:-1]])).tolist(), len(self.bars) - 1]
        return (self.part(first, last) for first, last in pairwise(stops))

    def reach(self, rule: Restraint) -> float:
        """The reach of its worst free bar, as the rule measures it."""
        return self._reach(rule, 0, self.free + 1)

    def _reach(self, rule: Restraint, first: int, last: int) -> float:
        stations, radii = self._stations, self._radii

        def of(bar: int) -> float:
            back, on = stations[bar] - stations[first], stations[last] - stations[bar]
            if rule.clear_each_side:
                return max(back - radii[first], on - radii[last]) - radii[bar]
            return max(back, on) if rule.centres_each_side else min(back, on)

        return max(map(of, range(first + 1, last)), default=0.0)

    def meets(self, rule: Restraint) -> bool:
        return self._meets(rule, 0, self.free + 1)

    def _meets(self, rule: Restraint, first: int, last: int) -> bool:
        """Whether the part between two held bars meets the rule."""
        span = self._stations[last] - self._stations[first]
        within = last - first - 1 <= rule.most_free and span <= rule.widest * _SLACK
        return within and self._reach(rule, first, last) <= rule.reach * _SLACK

    def choose(self, rule: Restraint, count: int | None = None) -> list[int]:
        """The places of the free bars to hold: `count` of them, or the fewest that meet the rule."""
        needed = self._fewest(rule)
        count = len(needed) if count is None else min(count, self.free)
        even = self._evenly(count)
        if count < len(needed) or all(self._meets(rule, *ends) for ends in pairwise([0, *even, self.free + 1])):
            return even
        spare = [place for place in (*even, *range(1, self.free + 1)) if place not in needed]
        return sorted([*needed, *list(dict.fromkeys(spare))[: count - len(needed)]])

    def _fewest(self, rule: Restraint) -> list[int]:
        chosen, first = [], 0
        for place in range(1, self.free + 1):
            if not self._meets(rule, first, place + 1):
                chosen.append(first := place)
        return chosen

    def _evenly(self, count: int) -> list[int]:
        chosen: list[int] = []
        middle = self.length / 2
        for number in range(1, count + 1):
            # A tie between two bars goes to the inner one, which keeps the cage symmetrical.
            target = middle + (self.length * number / (count + 1) - middle) * (1 - 1e-6)
            first, last = (chosen or [0])[-1] + 1, self.free - (count - number)
            beyond = bisect(self._stations, target, first, last)
            is_nearer = beyond > first and target - self._stations[beyond - 1] <= self._stations[beyond] - target
            chosen.append(beyond - is_nearer)
        return chosen


def rows_of_bars(geometry: Geometry) -> tuple[Array, ...]:
    """For the outside and each hole, the bars beside it, in order with the concrete on the left."""
    points, rings = geometry.bar_points, geometry.rings
    if geometry.is_rectangle and np.ptp(points, axis=0).min() > 0:  # its faces may have different covers
        (left, low), (right, high) = points.min(axis=0), points.max(axis=0)
        rings = (np.array([(left, low), (right, low), (right, high), (left, high)]),)
    distances, stations = np.array([_nearest_on(ring, points) for ring in rings]).swapaxes(0, 1)
    # A single layer in the middle of a wall belongs to the outside.
    owner = np.argmin(distances * np.where(np.arange(len(rings)), 1.2, 1)[:, None], axis=0)
    depth = max(_SAME_LAYER, geometry.bar_diameters.max())
    rows = []
    for number in range(len(rings)):
        own = owner == number
        beside = np.flatnonzero(own & (distances[number] <= distances[number, own].min(initial=np.inf) + depth))
        rows.append(beside[np.argsort(stations[number, beside], kind="stable")])
    return tuple(rows)


def _nearest_on(ring: Array, points: Array) -> tuple[Array, Array]:
    """Each point's distance from a ring, and how far round the ring that is, counted in edges."""
    edges = np.roll(ring, -1, axis=0) - ring
    offsets = points[:, None] - ring
    shares = np.clip(np.sum(offsets * edges, axis=2) / np.sum(edges**2, axis=1), 0, 1)
    distances = np.hypot(*(offsets - shares[..., None] * edges).transpose(2, 0, 1))
    edge, each = distances.argmin(axis=1), np.arange(len(points))
    return distances[each, edge], edge + shares[each, edge]
