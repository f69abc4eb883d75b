"""The slender column as bare mechanics: no safety factor, and no imperfection or creep unless asked for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from calc.arrays import Array
from calc.errors import InputError
from calc.member.equations import SlenderMember
from calc.member.path import EquilibriumPath, trace
from calc.member.peak import find_peak
from calc.member.shapes import DeflectedShape, cosine
from calc.member.shapes import segments as in_segments
from calc.models.base import expect
from calc.models.column import Column
from calc.models.laws import ConcreteLaw
from calc.models.section import Section
from calc.units import (
    ANGLE,
    FORCE,
    LENGTH,
    MOMENT,
    NUMBER,
    Dimension,
    Dimensions,
    EndDimensions,
    Quantity,
    magnitude,
    quantity,
)
from codes.methods import reduction_factor
from colcalc.mechanics.arguments import (
    Fibres,
    degrees,
    given_back,
    measure,
    measures,
    response_model,
    solved,
    together,
    unit_system,
)
from reports.figures.axes import on_axes
from reports.figures.curves import Series, deflection_chart, draw_series
from reports.figures.style import Axes, new_axes

_Eccentricities: TypeAlias = Dimensions | tuple[Dimensions, Dimensions]
_NO_PEAK = "The column's equilibrium path could not be followed to its peak."


def parts(column: Column) -> tuple[Section, Array]:
    """The section, and the effective lengths for Mx and My."""
    expect("column", column, Column)
    data = column.plain()
    if any(f.k is None and (f.sway or f.psi or f.flexibility) for f in data.framing):
        raise InputError("Only a design code turns end restraints or sway into an effective length. Give kx and ky.")
    return column.section, np.array([framing.k or 1.0 for framing in data.framing]) * data.lengths


def _member(
    section: Section,
    lengths: Array,
    ends: Array,
    bow: Array | None = None,
    *,
    concrete_law: ConcreteLaw | None = None,
    shape: str = "integrated",
    creep: float = 0.0,
    fibres: Fibres = None,
    segments: int = 16,
    deduct_bars: bool = True,
) -> SlenderMember:
    """The member under a reference load of 1 N, so that a load factor is a load.

    `ends` are (ey, ex) by end and case.
    """
    if shape not in ("integrated", "cosine"):
        raise InputError(f"'{shape}' is not a shape. Use integrated or cosine.")
    if shape == "cosine" and not np.allclose(ends[:, 0], ends[:, 1]):
        raise InputError("The cosine shape needs equal eccentricities at both ends. Use shape='integrated'.")
    if not (0 <= creep <= 10 and 4 <= segments <= 200):
        raise InputError("creep is from 0 to 10, and segments from 4 to 200.")
    scheme: DeflectedShape = cosine() if shape == "cosine" else in_segments(segments)
    model = response_model(section, concrete_law, fibres, deduct_bars)
    return SlenderMember.loaded(model, scheme, lengths, np.ones(ends.shape[2]), ends, bow, creep)


def _ends(name: str, value: Any) -> list[Array]:
    """An argument's lengths at the bottom and the top. A tuple is (bottom, top)."""
    pair = value if isinstance(value, tuple) else (value, value)
    if len(pair) != 2:
        raise InputError(f"{name}: Give one value for both ends, or a pair: (bottom, top).")
    return [measures(name, end, LENGTH) for end in pair]


def end_eccentricities(ex: Any, ey: Any) -> Array:
    """One load's (ey, ex), by end."""
    ex, ey = (tuple(e) if isinstance(e, list) else e for e in (ex, ey))
    ends, single = together(*_ends("ey", ey), *_ends("ex", ex))
    if not single:
        raise InputError("This takes one load. For many, use peak_loads.")
    return ends.reshape(2, 2)


@dataclass(frozen=True)
class LoadPath:
    """The load–deflection path, the falling branch included.

    `u` (along x) and `v` (along y) are at the level that moves most, and positive where they add to
    the eccentricity. `failure` is "material" or "instability".
    """

    peak_load: Quantity
    failure: str
    loads: Quantity
    u: Quantity
    v: Quantity
    peak_index: int
    heights: Quantity
    shape_u: Quantity  # along the column, at the peak
    shape_v: Quantity
    _path: EquilibriumPath = field(repr=False)

    def plot(self, ax: Axes = None, *, units: str = "SI", label: str | None = None) -> Axes:
        """Both deflections; or, given a label, their resultant, so that paths can share the axes."""
        if label is None:
            return on_axes(deflection_chart(self._path, 1.0, unit_system(units)), ax)
        series = Series(label, np.hypot(magnitude(self.u, LENGTH), magnitude(self.v, LENGTH)), self._path.factors)
        return draw_series(new_axes(ax), [series], ("Deflection", LENGTH), ("P", FORCE), unit_system(units))


def analyse(
    column: Column,
    *,
    ex: EndDimensions = 0,
    ey: EndDimensions = 0,
    imperfection: tuple[Dimension, Dimension] | None = None,
    **options: Any,
) -> LoadPath:
    """Load a pin-ended column at fixed eccentricities, up to its peak and beyond.

    An eccentricity is one value or (bottom, top). `imperfection` is an initial bow (x, y) at mid-height.
    Options: `concrete_law` (default `WarnerLaw.for_strength(fc)`), `shape` ("integrated" along the
    length, or Warner's "cosine"), `creep` (strains times 1 + creep), `fibres`, `segments` and `deduct_bars`.
    """
    ends = end_eccentricities(ex, ey)
    bow = None if imperfection is None else measures("imperfection", imperfection, LENGTH)[::-1]
    member = _member(*parts(column), ends[..., None], bow, **options)
    path = trace(member)
    v, u = path.deflections
    node, heights = path.farthest_node, member.shape.positions * column.plain().length
    u_path, v_path, levels, u_shape, v_shape = (
        quantity(a, LENGTH) for a in (u[node], v[node], heights, u[:, path.peak], v[:, path.peak])
    )
    peak, loads = quantity(float(path.factors[path.peak]), FORCE), quantity(path.factors, FORCE)
    return LoadPath(peak, path.failure, loads, u_path, v_path, path.peak, levels, u_shape, v_shape, path)


def _peaks(section: Section, lengths: Array, ends: Array, **options: Any) -> Array:
    return solved(find_peak(_member(section, lengths, ends, **options)).factor, _NO_PEAK)


def peak_loads(column: Column, *, ex: _Eccentricities = 0, ey: _Eccentricities = 0, **options: Any) -> Quantity:
    """The peak load for many eccentricities at once: lists or arrays, or a (bottom, top) tuple of them."""
    ends, single = together(*_ends("ey", ey), *_ends("ex", ex))
    return given_back(_peaks(*parts(column), ends.reshape(2, 2, -1), **options), FORCE, single)


def _equal_ends(e: Array | float, angles: Array) -> Array:
    angle = np.radians(angles)
    return np.repeat(together(np.asarray(e * np.sin(angle)), np.asarray(e * np.cos(angle)))[0][:, None], 2, axis=1)


@dataclass(frozen=True)
class AngleCurve:
    """The peak load against the angle of the eccentricity."""

    angles: Array
    loads: Quantity

    def plot(self, ax: Axes = None, *, units: str = "SI", label: str | None = None) -> Axes:
        series = [Series(label, self.angles, magnitude(self.loads, FORCE))]
        return draw_series(
            new_axes(ax), series, ("Angle of eccentricity", ANGLE), ("Peak load", FORCE), unit_system(units)
        )


def strength_against_angle(
    column: Column, *, e: Dimension, angles: Sequence[float] = range(0, 91, 5), **options: Any
) -> AngleCurve:
    """Peak load as the eccentricity `e` turns from x towards y, in degrees (Iwai et al. 1986, Fig. 14)."""
    turns = np.atleast_1d(degrees("angles", angles))
    loads = _peaks(*parts(column), _equal_ends(measure("e", e, LENGTH), turns), **options)
    return AngleCurve(turns, quantity(loads, FORCE))


@dataclass(frozen=True)
class LongColumnCurve:
    """The peak load against the end moment. `M` is the first-order end moment at the peak load."""

    P: Quantity
    M: Quantity

    def plot(self, ax: Axes = None, *, units: str = "SI", label: str | None = None) -> Axes:
        series = [Series(label, magnitude(self.M, MOMENT), magnitude(self.P, FORCE))]
        return draw_series(new_axes(ax), series, ("End moment", MOMENT), ("P", FORCE), unit_system(units))


def long_column_interaction(column: Column, *, angle: float = 0, points: int = 31, **options: Any) -> LongColumnCurve:
    """Peak load against end moment, for eccentricities at `angle` from x (Iwai et al. 1986, Fig. 13)."""
    size = math.sqrt(parts(column)[0].plain().geometry.area)
    e = 0.4 * size * np.tan(np.linspace(0, 0.9999 * np.pi / 2, points))
    loads = _peaks(*parts(column), _equal_ends(e, degrees("angle", angle)), **options)
    return LongColumnCurve(quantity(loads, FORCE), quantity(loads * e, MOMENT))


@dataclass(frozen=True)
class SlendernessCurve:
    """The peak load against slenderness.

    `ratios` are over `P0`, the strength at zero length. `R` is ACI 318-63's line, NaN past its range.
    """

    slenderness: Array
    loads: Quantity
    P0: Quantity
    ratios: Array
    R: Array

    def plot(self, ax: Axes = None, *, label: str | None = None, with_R: bool = True) -> Axes:
        series = [Series(label, self.slenderness, self.ratios)]
        if with_R:
            series.append(Series("ACI 318-63 R", self.slenderness, self.R))
        return draw_series(new_axes(ax), series, ("l/b", NUMBER), ("P/P0", NUMBER), unit_system("SI"))


def strength_against_slenderness(
    section: Section,
    *,
    ex: Dimension = 0,
    ey: Dimension = 0,
    slenderness: Sequence[float] = range(0, 101, 2),
    shape: str = "cosine",
    **options: Any,
) -> SlendernessCurve:
    """Peak load against length over the least side (Warner 1969, Fig. 6)."""
    expect("section", section, Section)
    geometry, ratios = section.plain().geometry, np.append(0.0, np.abs(measures("slenderness", slenderness, NUMBER)))
    lengths = ratios * geometry.least_dimension
    ends = np.array([measure("ey", ey, LENGTH), measure("ex", ex, LENGTH)])[:, None, None] * np.ones((2, len(ratios)))
    loads = _peaks(section, np.array([lengths, lengths]), ends, shape=shape, **options)
    l_over_r = lengths[1:] / reduction_factor.radii_of_gyration(geometry).min()
    R = np.where(
        l_over_r <= reduction_factor.GREATEST_SLENDERNESS + 1e-9,
        reduction_factor.long_column_factor(l_over_r).value,
        np.nan,
    )
    return SlendernessCurve(
        ratios[1:], quantity(loads[1:], FORCE), quantity(float(loads[0]), FORCE), loads[1:] / loads[0], R
    )
