"""A section's P–M curve about one axis, and where a column's loads stand against a family of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.arrays import Array
from calc.errors import NotSolvedError
from calc.geometry.geometry import Geometry
from calc.plain import ColumnData, LoadTable, SectionData
from codes.checking.interface import DesignCode
from codes.checking.utilisation import DesignSection
from codes.formulas.workings import ValuesOnly
from codes.verdict.column import check_column
from codes.verdict.outcome import Outcome

_POINTS, _HALVINGS = 121, 20


def senses_of(geometry: Geometry) -> tuple[int, ...]:
    """The signs of moment that must be tried to find the weaker."""
    return (1,) if geometry.is_doubly_symmetric or geometry.is_round else (1, -1)


def uniaxial_utilisation(design: DesignSection, axis: int, M: Array, P: Array, is_nominal: bool = False) -> Array:
    """The utilisation under P and a moment about one axis, in its worse sense. `is_nominal` leaves φ out."""
    found = []
    for sense in senses_of(design.section.geometry):
        forces = np.zeros((3, len(P)))
        forces[0], forces[1 + axis] = np.where((P == 0) & (M == 0), 1e-9, P), sense * M
        point, turns = design.solve(forces)
        utilisation = design.utilisation(forces, point, ValuesOnly(len(P)), turns=turns).value
        found.append(utilisation * design.factors(point)[0] if is_nominal else utilisation)
    return np.max(found, axis=0)


def strength_curve(design: DesignSection, axis: int, is_nominal: bool = False) -> Array:
    """Rows (M, P) at a utilisation of 1, from tension to compression."""
    geometry, rise = design.section.geometry, np.linspace(-np.pi / 2, np.pi / 2, _POINTS)
    rays = np.array([0.25 * depth_of(geometry, axis) * np.cos(rise).round(12), np.sin(rise).round(12)])
    rays *= design.section.fc * geometry.area
    curve = rays / uniaxial_utilisation(design, axis, rays[0], rays[1], is_nominal)
    if not np.isfinite(curve).all():
        raise NotSolvedError("The section's equilibrium was not found at every point of its curve.")
    return curve


def depth_of(geometry: Geometry, axis: int) -> float:
    """The section's depth in bending about an axis."""
    return (geometry.depth, geometry.width)[axis]


@dataclass(frozen=True)
class FamilyCage:
    """One cage of a family, with the whole check of each column if it had that cage."""

    design: DesignSection
    section: SectionData
    outcomes: tuple[Outcome, ...]

    @classmethod
    def checked(
        cls, code: DesignCode, section: SectionData, columns: Sequence[tuple[ColumnData, LoadTable]]
    ) -> "FamilyCage":
        outcomes = tuple(check_column(code, replace(column, section=section), loads) for column, loads in columns)
        return cls(DesignSection.for_column(code, section), section, outcomes)


def load_points(own: FamilyCage, others: Sequence[FamilyCage], number: int, axis: int) -> Array:
    """Rows (M, P) for the cases of one column. M is NaN if the case buckles or is not checked.

    M is the moment about `axis` that alone gives the case's utilisation with the column's own cage. Design moments
    differ a little from cage to cage, so a point is moved out of the curve of any cage with which it fails.
    """
    cases = own.outcomes[number].cases
    assert cases is not None
    P, M = cases.design[0], np.hypot(*cases.design[1:])
    drawn = np.isfinite(cases.utilisation)
    M = np.where(drawn, M, np.nan)
    if drawn.any():
        M[drawn] = _equivalent_moments(own.design, axis, M[drawn], P[drawn], cases.utilisation[drawn])
    for cage in others:
        theirs = cage.outcomes[number].cases
        if theirs is None:
            continue
        fails = np.flatnonzero(drawn & np.isfinite(theirs.utilisation) & (theirs.utilisation > 1))
        if len(fails):
            fails = fails[uniaxial_utilisation(cage.design, axis, M[fails], P[fails]) <= 1]
        if len(fails):
            M[fails] = _equivalent_moments(cage.design, axis, M[fails], P[fails], theirs.utilisation[fails])
    return np.array([M, P])


def _equivalent_moments(design: DesignSection, axis: int, M: Array, P: Array, utilisation: Array) -> Array:
    """The moments about one axis that give these utilisations. M stays where it does so already."""
    moments = M.copy()
    differs = ~np.isclose(uniaxial_utilisation(design, axis, M, P), utilisation, rtol=1e-6)
    if differs.any():
        section, P, wanted = design.section, P[differs], utilisation[differs]
        force = section.fc * section.geometry.area + section.fy * section.geometry.steel_area
        low, high = 0 * wanted, wanted * force * depth_of(section.geometry, axis)
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            is_less = uniaxial_utilisation(design, axis, middle, P) < wanted
            low, high = np.where(is_less, middle, low), np.where(is_less, high, middle)
        moments[differs] = high
    return moments
