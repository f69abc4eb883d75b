"""A code's load contour: the strength about each axis alone, and the sum of the moments' shares of it."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.plain import AXES
from calc.section.curves import moments_at
from calc.section.response import SectionModel
from calc.section.turning import rotated, worst_turns
from calc.units import MOMENT
from codes.formulas.expressions import Symbol, Term
from codes.formulas.workings import Workings


@dataclass(frozen=True)
class ContourNotation:
    """A code's own clauses and words. {} stands for the axis."""

    clause: str
    moment: str
    strength: str
    strength_text: str
    strength_clause: str


@dataclass(frozen=True)
class LoadContour:
    """A code's load contour, by case.

    It is NaN where it does not apply: in tension, above the squash load, or for a shape with no exponent.
    """

    P: Array
    moments: Array
    resistances: list[Array]

    @classmethod
    def of(cls, model: SectionModel, forces: Array) -> "LoadContour":
        geometry = model.geometry
        covered = geometry.is_even_ring or (geometry.is_rectangle and geometry.is_doubly_symmetric)
        P = np.where(covered & (forces[0] >= 0) & np.isfinite(forces).all(axis=0), forces[0], np.nan)
        return cls(P, np.abs(forces[1:]), _uniaxial_resistances(model, P))

    @property
    def applies(self) -> Array:
        return ~np.isnan(self.resistances[0] + self.resistances[1])

    def total(self, exponent: Symbol, notation: ContourNotation, w: Workings) -> Symbol:
        def share(axis: str, moment: Array, strength: Array) -> Term:
            text, name = notation.strength_text.format(axis), notation.strength.format(axis)
            alone = w.state(notation.strength_clause, text, name, strength, MOMENT)
            return Symbol(notation.moment.format(axis), moment, MOMENT) / alone

        x, y = map(share, AXES, self.moments, self.resistances)
        return w.let(notation.clause, "For information; the exact surface decides", "Σ", x**exponent + y**exponent)


def _uniaxial_resistances(model: SectionModel, P: Array) -> list[Array]:
    """The strengths about x and about y, at each P. For a circle, both are those of the cage's worst turn."""
    if not model.geometry.is_even_ring:
        return [moments_at(model, P, np.outer(axis, np.ones(len(P)))) for axis in np.eye(2)]
    unit = np.array([P, np.ones(len(P)), np.zeros(len(P))])
    turns = worst_turns(model.geometry, unit, lambda forces: -moments_at(model, forces[0], forces[1:]))
    return [moments_at(model, P, rotated(unit, -turns)[1:])] * 2
