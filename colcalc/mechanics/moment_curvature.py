"""Moment–curvature–thrust by tangent stiffness (Chen and Shoraka 1975)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.errors import InputError
from calc.models.laws import ConcreteLaw
from calc.models.section import Section
from calc.section.paths import bend_to_failure, follow_forces
from calc.section.response import SectionModel
from calc.units import ANGLE, CURVATURE, FORCE, MOMENT, NUMBER, Dimension, Dimensions, Quantity, magnitude, quantity
from colcalc.mechanics.arguments import Fibres, degrees, measure, measures, response_model, together, unit_system
from reports.figures.curves import Series, draw_series
from reports.figures.style import Axes, new_axes

_STRAIGHT = 1e-14  # a curvature below this, in 1/mm, has no direction


@dataclass(frozen=True)
class SectionPath:
    """The states of a section along a path, in order.

    `strain` is at the centroid; `curvature_x` goes with Mx. `tangent` is (point, 3, 3): d(P, Mx, My)/d(strain,
    curvature_x, curvature_y), in N and mm.
    """

    P: Quantity
    Mx: Quantity
    My: Quantity
    strain: Array
    curvature_x: Quantity
    curvature_y: Quantity
    extreme_strain: Array
    tangent: Array

    @classmethod
    def _of(cls, model: SectionModel, planes: Array) -> "SectionPath":
        (P, Mx, My), tangent = model.respond(planes)
        curvatures = quantity(planes[1], CURVATURE), quantity(planes[2], CURVATURE)
        forces = quantity(P, FORCE), quantity(Mx, MOMENT), quantity(My, MOMENT)
        return cls(*forces, planes[0], *curvatures, model.geometry.peak_strain(planes), tangent.transpose(2, 0, 1))

    def _vectors(self) -> tuple[Array, Array]:
        moment = magnitude(self.Mx, MOMENT) + 1j * magnitude(self.My, MOMENT)
        return moment, magnitude(self.curvature_x, CURVATURE) + 1j * magnitude(self.curvature_y, CURVATURE)

    @property
    def peak_moment(self) -> Quantity:
        """The greatest resultant moment."""
        return quantity(float(np.abs(self._vectors()[0]).max()), MOMENT)

    @property
    def angle_between(self) -> Array:
        """Degrees from the curvature's direction to the moment's; zero where there is no bending."""
        moment, curvature = self._vectors()
        return np.where(np.abs(curvature) > _STRAIGHT, np.degrees(np.angle(moment * curvature.conj())), 0.0)

    def plot(self, ax: Axes = None, *, about: str = "resultant", units: str = "SI", label: str | None = None) -> Axes:
        """Moment against curvature: `about` "x", "y" or the "resultant"."""
        parts = {"x": np.real, "y": np.imag, "resultant": np.abs}
        if about not in parts:
            raise InputError(f"about is one of: {', '.join(parts)}.")
        moment, curvature = (parts[about](vector) for vector in self._vectors())  # type: ignore[operator]
        axis = about if len(about) == 1 else ""
        return draw_series(
            new_axes(ax),
            [Series(label, curvature, moment)],
            (f"κ{axis}", CURVATURE),
            (f"M{axis}", MOMENT),
            unit_system(units),
        )

    def plot_angle(self, ax: Axes = None, *, units: str = "SI", label: str | None = None) -> Axes:
        """`angle_between` against the resultant curvature, where there is any."""
        curvature = np.abs(self._vectors()[1])
        bent = curvature > _STRAIGHT
        series = [Series(label, curvature[bent], self.angle_between[bent])]
        return draw_series(
            new_axes(ax), series, ("κ", CURVATURE), ("Moment's angle to curvature", ANGLE), unit_system(units)
        )


def moment_curvature(
    section: Section,
    *,
    P: Dimension,
    My: Dimension = 0,
    moment_angle: float | None = None,
    curvature_angle: float | None = None,
    concrete_law: ConcreteLaw | None = None,
    fibres: Fibres = None,
    steps: int = 60,
) -> SectionPath:
    """Apply P, then My, then bend past the peak to the law's strain limit.

    By default Mx alone grows: the force path. `moment_angle` grows both moments in proportion, and
    `curvature_angle` both curvatures: the mixed path. Angles are degrees from x towards y.
    """
    if moment_angle is not None and curvature_angle is not None:
        raise InputError("Give moment_angle or curvature_angle, not both.")
    model = response_model(section, concrete_law, fibres)
    held = np.array([measure("P", P, FORCE), 0, measure("My", My, MOMENT)])
    angle = math.radians(degrees("angle", moment_angle or curvature_angle or 0))
    direction = np.array([math.cos(angle), math.sin(angle)])
    return SectionPath._of(model, bend_to_failure(model, held, direction, curvature_angle is not None, steps))


def force_path(
    section: Section,
    *,
    P: Dimensions = 0,
    Mx: Dimensions = 0,
    My: Dimensions = 0,
    concrete_law: ConcreteLaw | None = None,
    fibres: Fibres = None,
) -> SectionPath:
    """The deformations along any path of forces. Raises NotSolvedError if the section fails on the way."""
    model = response_model(section, concrete_law, fibres)
    forces, _ = together(measures("P", P, FORCE), measures("Mx", Mx, MOMENT), measures("My", My, MOMENT))
    return SectionPath._of(model, follow_forces(model, forces))


def deformation_path(
    section: Section,
    *,
    strain: float | Sequence[float] | Array = 0,
    curvature_x: Dimensions = 0,
    curvature_y: Dimensions = 0,
    concrete_law: ConcreteLaw | None = None,
    fibres: Fibres = None,
) -> SectionPath:
    """The forces and tangent stiffness along any path of deformations. The strain limit is not applied."""
    curvatures = measures("curvature_x", curvature_x, CURVATURE), measures("curvature_y", curvature_y, CURVATURE)
    planes, _ = together(measures("strain", strain, NUMBER), *curvatures)
    return SectionPath._of(response_model(section, concrete_law, fibres), planes)
