"""A column's two planes of bending, and the first-order moments in each.

Codes treat each plane apart. That is sound only about principal axes, so for a section such as an L
the moments are resolved onto those axes, named x′ and y′, and turned back afterwards.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from calc.arrays import Array, nonzero
from calc.geometry.geometry import Geometry
from calc.plain import AXES, ColumnData, LoadTable
from calc.units import ANGLE, INERTIA, LENGTH, MOMENT
from codes.formulas.expressions import Symbol, Term, least
from codes.formulas.workings import Workings

ENDS = ("bot", "top")
NO_ECCENTRICITY = 1e-6  # mm; an analysis program's rounding is not a moment
_RESIDUE = 1e-9  # of a moment: what rounding leaves about the other principal axis


@dataclass(frozen=True)
class Plane:
    """The gross section and its bars, for bending about one axis."""

    number: int
    name: str
    depth: float
    inertia: float
    steel_inertia: float
    steel_offset: float  # of the bars' centroid, towards the face that a positive moment compresses

    @property
    def h(self) -> Symbol:
        """The section's size in the plane of this moment."""
        return Symbol(f"h_{self.name}", self.depth, LENGTH)

    @property
    def reversed_label(self) -> str:
        """The words for this moment at its other extreme, for the name of a place."""
        return f"M{self.name} at its other extreme"


@dataclass(frozen=True)
class PrincipalAxes:
    geometry: Geometry

    @cached_property
    def angle(self) -> float:
        return self.geometry.principal_angle

    @cached_property
    def _turn(self) -> Array:
        cos, sin = math.cos(self.angle), math.sin(self.angle)
        return np.array([[cos, -sin], [sin, cos]])

    @cached_property
    def planes(self) -> list[Plane]:
        geometry, levers = self.geometry, self.geometry.bar_levers[:, 1:]
        bars = (levers.T * geometry.bar_areas) @ levers
        centroid = np.round(geometry.bar_areas @ levers / geometry.steel_area, 6)
        if geometry.is_round:  # the cage may stand at its worst for either plane
            bars, centroid = np.linalg.eigvalsh(bars)[0] * np.eye(2), np.full(2, np.hypot(*centroid))
        return [
            Plane(
                number,
                name,
                depth=geometry.extent(lever[::-1]),
                inertia=float(lever @ geometry.gross_moments[1:, 1:] @ lever),
                steel_inertia=float(lever @ bars @ lever),
                steel_offset=float(lever @ centroid),
            )
            for number, (name, lever) in enumerate(zip(("x′", "y′") if self.angle else AXES, self._turn, strict=True))
        ]

    @property
    def signs_matter(self) -> bool:
        """Whether the section's strength changes when a moment is reversed."""
        return not (self.geometry.is_doubly_symmetric or self.geometry.is_round)

    def resolve(self, moments: Array) -> Array:
        """(Mx, My, …) as moments about the principal axes."""
        if not self.angle:
            return moments
        resolved = np.tensordot(self._turn, moments, 1)
        return np.where(np.abs(resolved) <= _RESIDUE * np.hypot(*moments), 0.0, resolved)

    def restore(self, moments: Array) -> Array:
        return np.tensordot(self._turn.T, moments, 1) if self.angle else moments

    def per_plane(self, values: list[float]) -> list[float]:
        """Values for x and y as they apply to the planes: the larger serves both skew ones."""
        return [max(values)] * 2 if self.angle else values

    def lengths(self, column: ColumnData) -> list[float]:
        """The unsupported length in each plane."""
        return self.per_plane(list(column.lengths))

    def show_resolved(self, w: Workings, ends: Array, M: str = "M") -> None:
        if not self.angle:
            return
        w.heading("Principal axes")
        (Ix, Ixy), (_, Iy) = self.geometry.gross_moments[1:, 1:]
        for name, value in (("I_x", Ix), ("I_y", Iy), ("I_xy", Ixy)):
            w.state("", "Gross section", name, value, INERTIA)
        text = "The section buckles about its principal axes x′ and y′, turned anticlockwise from x and y by"
        w.state("", text, "θ", math.degrees(self.angle), ANGLE)
        cos, sin = Symbol("cos θ", self._turn[0, 0]), Symbol("sin θ", self._turn[1, 0])
        for end, (about_x, about_y) in zip(ENDS, ends.swapaxes(0, 1), strict=True):
            Mx, My = Symbol(f"{M}_x,{end}", about_x, MOMENT), Symbol(f"{M}_y,{end}", about_y, MOMENT)
            w.let("", "", f"{M}_x′,{end}", Mx * cos - My * sin, MOMENT)
            w.let("", "", f"{M}_y′,{end}", Mx * sin + My * cos, MOMENT)
        back = "M_x = M_x′ cos θ + M_y′ sin θ, and M_y = M_y′ cos θ − M_x′ sin θ"
        w.remark("", f"The design moments below are turned back for the table of places: {back}.")


@dataclass(frozen=True)
class MomentDiagram:
    """Moments along the column in one plane. `mid` is NaN where none is given."""

    ends: Array
    mid: Array
    loaded: Array  # a load acts between the ends
    is_envelope: Array  # each end is at its own extreme, so the curvature is not known

    @classmethod
    def pair(cls, axes: PrincipalAxes, ends: Array, mid: Array, loads: LoadTable) -> list["MomentDiagram"]:
        """The two principal planes' diagrams, from moments about x and y."""
        given, transverse = ~np.isnan(mid), loads.transverse
        if axes.angle:
            resolved = axes.resolve(np.where(given, mid, ends.mean(axis=1)))
            mid = np.where(given.any(axis=0), resolved, np.nan)
            transverse = np.broadcast_to(transverse.any(axis=0), given.shape)
        planes = zip(axes.resolve(ends), mid, transverse | ~np.isnan(mid), strict=True)
        return [cls(*each, loads.is_envelope) for each in planes]

    @property
    def may_be_uniform(self) -> Array:
        """The cases in which the ends do not tell the diagram's shape."""
        return self.loaded | self.is_envelope

    @cached_property
    def larger_end(self) -> Array:
        return np.where(np.abs(self.ends[0]) > np.abs(self.ends[1]), self.ends[0], self.ends[1])

    @cached_property
    def smaller_end(self) -> Array:
        """Positive in single curvature and negative in double."""
        return np.abs(self.ends).min(axis=0) * np.sign(self.ends[0] * self.ends[1])

    @cached_property
    def peak(self) -> Array:
        """The largest moment anywhere, with its sign."""
        return np.where(np.abs(self.mid) > np.abs(self.larger_end), self.mid, self.larger_end)

    @cached_property
    def sign(self) -> Array:
        return np.where(self.peak < 0, -1.0, 1.0)

    @cached_property
    def other_peak(self) -> Array:
        """The far end of the moments' range, with its sign. A load between the ends may act either way."""
        return np.where(self.loaded, -self.peak, self.sign * self.smaller_end)

    @cached_property
    def envelope(self) -> Array:
        """End moments for an analysis. Under a transverse load the shape is not known, so the peak acts all along."""
        return np.where(self.loaded, self.peak, self.ends)


@dataclass(frozen=True)
class MomentOption:
    """A moment that one plane may carry, for the cases in which it can govern.

    It is one value a case at a section, and (end, case) for a whole column.
    """

    moment: Array
    label: str = ""
    cases: Array | bool = True


def with_sway(axes: PrincipalAxes, diagrams: Sequence[MomentDiagram], added: Sequence[Array]) -> Array:
    """Each plane's diagram, grown in proportion until its peak has `added`: (axis, bottom/between/top, case)."""
    grown = [
        np.array([each.ends[0], each.mid, each.ends[1]]) * (1 + np.nan_to_num(more) / nonzero(np.abs(each.peak)))
        for each, more in zip(diagrams, added, strict=True)
    ]
    return axes.restore(np.array(grown))


def uniform(moment: Array) -> Array:
    """End moments that are both `moment`."""
    return np.array([moment, moment])


def reversed_minimum(minimum: Term, moment: Term) -> Term:
    """The minimum, against a negative moment. The codes are silent: it acts whole against a smaller one, then fades."""
    return least(minimum, 3 * minimum + 2 * moment)


def as_analysed(axes: PrincipalAxes, plane: Plane, diagram: MomentDiagram, unbraced: bool) -> list[MomentOption]:
    """One plane's end moments for an analysis. An unbraced column's largest moment acts where it deflects most."""
    all_along = diagram.loaded | unbraced
    given = np.where(all_along, uniform(diagram.peak), diagram.ends)
    other = np.where(all_along, uniform(diagram.other_peak), diagram.ends)
    return [
        MomentOption(given),
        MomentOption(other, plane.reversed_label, axes.signs_matter & np.any(other != given, axis=0)),
    ]


def pairings(
    axes: PrincipalAxes | None, name: str, options: Sequence[Sequence[MomentOption]], cases: Array | bool = True
) -> Iterator[tuple[str, Array, Array]]:
    """Each option of one plane with each of the other: its name, its (Mx, My), and the cases that need it.

    Without `axes`, the options are about x and y already.
    """
    for first, second in product(*options):
        moments = np.array(np.broadcast_arrays(first.moment, second.moment))
        needed = np.broadcast_to(first.cases & second.cases & cases, moments.shape[-1])
        if needed.any():
            label = ", ".join(filter(None, (name, first.label, second.label)))
            yield label, moments if axes is None else axes.restore(moments), needed
