"""ACI 318-63 section 916: the long-column reduction factor R. Withdrawn; not the factor φ."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.plain import ColumnData, LoadTable
from calc.section.capacity import Capacity
from calc.section.curves import balanced_planes, failure_forces
from calc.section.response import SectionModel
from calc.units import FORCE, LENGTH, MOMENT
from codes.checking.planes import ENDS, NO_ECCENTRICITY, MomentDiagram, PrincipalAxes
from codes.formulas.expressions import Symbol, Term, greatest, least
from codes.formulas.workings import OURS, When, Workings

CLAUSE = "916"
GREATEST_SLENDERNESS = 100
SCOPE = "Only for l/r up to 100"
BALANCED = "the load with the concrete at its strain limit and the farthest bar at yield"


def _radius_of_gyration(geometry: Geometry, n: int) -> Term:
    """r for Mx or My: 0.3 t for a rectangle, else computed (0.25 D for a circle); the least if skew."""
    if geometry.is_rectangle:
        return 0.3 * Symbol("t", (geometry.depth, geometry.width)[n], LENGTH)
    inertia = geometry.gross_moments[1:, 1:]
    own = np.linalg.eigvalsh(inertia)[0] if geometry.principal_angle else inertia[n, n]
    return Symbol("r", math.sqrt(own / geometry.area), LENGTH)


def radii_of_gyration(geometry: Geometry) -> Array:
    return np.array([float(_radius_of_gyration(geometry, n)) for n in range(2)])


def slenderness(geometry: Geometry, lengths: Array, effective_lengths: Array) -> list[Term]:
    """l/r for Mx and My. The method gives no credit for k below one."""
    return [
        greatest(Symbol("ℓ_u", lengths[n], LENGTH), Symbol("ℓ_e", effective_lengths[n], LENGTH))
        / _radius_of_gyration(geometry, n)
        for n in range(2)
    ]


def _first_form(slenderness: Term) -> Term:
    return least(1.07 - 0.008 * slenderness, 1)


def _second_form(slenderness: Term) -> Term:
    return least(1.32 - 0.006 * slenderness, 1)


def long_column_factor(slenderness: Array | float, contraflexure: bool = False) -> Symbol:
    """R where compression governs. `contraflexure` is for a braced column with restrained ends."""
    form = _second_form if contraflexure else _first_form
    return Symbol("R_c", form(Symbol("ℓ/r", slenderness)).value)


@dataclass(frozen=True)
class LongColumn:
    """A column in its frame, as section 916 sees it. `effective_lengths` allow for sway."""

    column: ColumnData
    effective_lengths: Array

    @cached_property
    def axes(self) -> PrincipalAxes:
        return PrincipalAxes(self.column.section.geometry)

    @cached_property
    def slenderness(self) -> list[Term]:
        lengths = self.axes.lengths(self.column), self.axes.per_plane(list(self.effective_lengths))
        return slenderness(self.axes.geometry, *map(np.array, lengths))

    @property
    def applies(self) -> bool:
        return bool((greatest(*self.slenderness) <= GREATEST_SLENDERNESS).holds)

    def factor(self, loads: LoadTable, w: Workings) -> Symbol:
        """R where compression governs.

        Its form goes by the real end moments. A minimum moment or an imperfection would make it go by their size.
        """
        diagrams = MomentDiagram.pair(self.axes, loads.end_moments, loads.mid_moments, loads)
        sways = self.axes.per_plane([framing.sway for framing in self.column.framing])
        radius = "t is the side in the plane of bending. " if self.axes.geometry.is_rectangle else "r = √(I/A). "
        w.remark("", f"ℓ_u is unsupported; ℓ_e is effective, with any sway. {radius}{SCOPE}.")
        factors, doubles = [], []
        for plane, diagram, formula, sway in zip(self.axes.planes, diagrams, self.slenderness, sways, strict=True):
            M = f"M_{plane.name}"
            ratio = w.let(CLAUSE, f"Slenderness, for {M}", "ℓ/r", formula)
            ends = (Symbol(f"{M},{end}", moment, MOMENT) for end, moment in zip(ENDS, diagram.ends, strict=True))
            w.state_all("", "End moments, before any minimum or imperfection", *ends)
            first, rounding = _first_form(ratio), NO_ECCENTRICITY * loads.P
            is_double = (diagram.smaller_end < -rounding) & ~diagram.may_be_uniform & (not sway)
            branches = (
                When(is_double, _second_form(ratio), "Second form: contraflexure"),
                When(bool(sway), first, "First form: it sways"),
                When(diagram.loaded, first, "First form (our choice): a transverse load"),
                When(diagram.is_envelope, first, "First form (our choice): an envelope"),
                When(diagram.smaller_end > rounding, first, "First form: single curvature"),
                When(None, first, "First form: no contraflexure"),
            )
            factors.append(w.choose(CLAUSE, "", f"R_{plane.name}", *branches))
            doubles.append(is_double)
        with w.only(doubles[0] | doubles[1]):
            w.remark(
                OURS, "The second form is for a braced column with restrained ends. We take its ends as restrained."
            )
        return w.let(CLAUSE, "The worse axis", "R_c", least(*factors))


def with_tension(R: Symbol, model: SectionModel, point: Capacity, name: str, w: Workings) -> Symbol:
    """R, corrected where tension governs. `name` is that of the axial force at `point`."""
    load, balanced = Symbol(name, point.forces[0], FORCE), failure_forces(model, balanced_planes(model, point.planes))
    Pb = w.state("", f"Balanced, at the same angle of the neutral axis: {BALANCED}", "P_b", balanced[0], FORCE)
    return w.choose(
        CLAUSE,
        "",
        "R",
        When(load < Pb, 1 - (1 - R) * (load / Pb), "Tension governs"),
        When(load >= Pb, R, "Compression governs"),
    )
