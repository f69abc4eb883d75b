"""An L, a T or a cross by its sizes: its outline, and where its bars stand."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry

ELL, TEE, CROSS = KINDS = "L", "T", "cross"
# Where the limbs may meet, along x and y. The first of each kind is the way that its letter is written.
JUNCTIONS = {
    ELL: {"bottom left": (-1, -1), "bottom right": (1, -1), "top left": (-1, 1), "top right": (1, 1)},
    TEE: {"top": (0, 1), "bottom": (0, -1), "left": (-1, 0), "right": (1, 0)},
    CROSS: {"middle": (0, 0)},
}
_SLACK = 1e-6  # of a gap, so that a spacing which has been through other units adds no bar


@dataclass(frozen=True)
class LimbShape:
    """Two limbs at right angles, which overlap at the `junction`. Sizes are in mm, and `b` and `h` are overall.

    The flange runs along x and the web along y, except in a T that lies on its side.
    """

    kind: str
    b: float
    h: float
    web: float
    flange: float
    junction: str

    @classmethod
    def of(cls, geometry: Geometry) -> "LimbShape | None":
        """The shape that an outline is, if it is one of these, however it was given."""
        ring = geometry.rings[0]
        if len(geometry.rings) > 1 or len(ring) not in (6, 8, 12):
            return None
        ring = ring - (ring.min(axis=0) + ring.max(axis=0)) / 2
        b, h = np.ptp(ring, axis=0).round(6).tolist()
        along_x, along_y = _thinner_end(ring, 0), _thinner_end(ring, 1)
        for kind, junction in [(name, place) for name in KINDS for place in JUNCTIONS[name]]:
            web, flange = (along_x, along_y) if junction in ("left", "right") else (along_y, along_x)
            shape = cls(kind, b, h, web, flange, junction)
            own = shape.outline()
            if len(own) == len(ring) and np.abs(own[:, None] - ring).max(axis=2).min(axis=0).max() < 1e-5:
                return shape
        return None

    @property
    def is_on_its_side(self) -> bool:
        return self.junction in ("left", "right")

    @property
    def thicknesses(self) -> tuple[float, float]:
        """The size of the junction, along x and along y."""
        return (self.flange, self.web) if self.is_on_its_side else (self.web, self.flange)

    def stops(self, axis: int, inset: float = 0.0) -> list[float]:
        """Along x or y, from the middle: the first face, the junction's two sides, and the last face."""
        half, thickness = (self.b, self.h)[axis] / 2, self.thicknesses[axis]
        side = JUNCTIONS[self.kind][self.junction][axis]
        low, high = {-1: (-half, thickness - half), 0: (-thickness / 2, thickness / 2), 1: (half - thickness, half)}[
            side
        ]
        return [inset - half, low + inset, high - inset, half - inset]

    def _path(self, inset: float) -> list[tuple[float, float]]:
        """The corners of both limbs, and the places where their sides cross, anticlockwise."""
        xs, ys = self.stops(0, inset), self.stops(1, inset)
        order = (1, 0), (2, 0), (2, 1), (3, 1), (3, 2), (2, 2), (2, 3), (1, 3), (1, 2), (0, 2), (0, 1), (1, 1)
        return list(dict.fromkeys((round(xs[i], 9), round(ys[j], 9)) for i, j in order))

    def outline(self) -> Array:
        """The corners, anticlockwise, from the middle of b and h."""
        path = np.array(self._path(0.0))
        return path[np.all(np.roll(path, 1, axis=0) != np.roll(path, -1, axis=0), axis=1)]

    def runs(self, inset: float) -> tuple[float, ...]:
        """The lengths between corner bars: across the junction and along an outstand, for x and then for y."""
        stops = self.stops(0, inset), self.stops(1, inset)
        return tuple(run for a, b, c, d in stops for run in (c - b, max(b - a, d - c)))

    def gaps(self, inset: float, spacing: float) -> tuple[int, ...]:
        """The number of gaps between bars in each of `runs`."""
        return tuple(_gaps(run, spacing) for run in self.runs(inset))

    def centres(self, inset: float, spacing: float) -> list[float]:
        """The centres of the bars in each of `runs`."""
        return [run / _gaps(run, spacing) for run in self.runs(inset)]

    def bar_points(self, inset: float, spacing: float) -> Array:
        """A bar at each corner of each hoop, and where the hoops cross; and others evenly between, along the faces.

        `inset` is from a face to their centres, and `spacing` is the most between them.
        """
        path = self._path(inset)
        faces = pairwise([*path, path[0]])
        return np.vstack([np.linspace(a, b, _gaps(math.dist(a, b), spacing), endpoint=False) for a, b in faces])

    def spacings(self, inset: float, closest: float, widest: float) -> Iterator[float]:
        """A spacing for each different set of bars whose centres are within those limits, from the fewest bars."""
        spacing = widest
        while min(centres := self.centres(inset, spacing)) >= closest:
            yield max(centres)
            spacing = max(centres) * (1 - 10 * _SLACK)

    def round_spacing(self, inset: float, spacing: float, steps: Sequence[float]) -> float:
        """A spacing that gives the same bars, and is a multiple of the first of `steps` that allows it."""
        widest = max(self.centres(inset, spacing))
        rounded = (step * math.ceil(widest / step - 1e-9) for step in steps)
        return next((each for each in rounded if self.gaps(inset, each) == self.gaps(inset, spacing)), widest)


def _thinner_end(ring: Array, axis: int) -> float:
    """The shorter of an outline's two end faces along x or y."""
    at = ring[:, axis]
    return round(min(float(np.ptp(ring[np.abs(at - end) < 1e-6, 1 - axis])) for end in (at.min(), at.max())), 6)


def _gaps(run: float, spacing: float) -> int:
    return max(math.ceil(run / spacing - _SLACK), 1)
