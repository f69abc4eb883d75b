"""Section strength: the capacity along a ray, P–M curves, Mx–My contours and the whole surface.

Each function gives the bare strength for `concrete_law`, or the design strength for a `code`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from calc import notebook
from calc.errors import InputError
from calc.models.base import expect
from calc.models.laws import ConcreteLaw
from calc.models.section import Section
from calc.section import curves
from calc.section.capacity import solve_rays
from calc.section.internal_forces import neutral_axes
from calc.section.response import SectionModel
from calc.units import FORCE, LENGTH, MOMENT, Dimension, Dimensions, Quantity, magnitude, quantity
from codes.checking.utilisation import DesignSection
from codes.register import design_code
from colcalc.mechanics.arguments import (
    Fibres,
    degrees,
    given_back,
    measure,
    measures,
    solved,
    strength_model,
    together,
    unit_system,
)
from reports.figures.axes import on_axes
from reports.figures.curves import Series, draw_series
from reports.figures.section import section_drawing
from reports.figures.strength import draw_surface
from reports.figures.style import Axes, new_axes
from reports.figures.vector import svg

notebook.painters["plot"] = lambda section, ax, units: on_axes(section_drawing(section.plain(), unit_system(units)), ax)
notebook.painters["svg"] = lambda section: svg(section_drawing(section.plain(), unit_system("SI")), 80, 72)


def _basis(
    section: Section,
    concrete_law: ConcreteLaw | None = None,
    code: str | None = None,
    units: str = "SI",
    fibres: Fibres = None,
    deduct_bars: bool = True,
    **options: Any,
) -> tuple[SectionModel, DesignSection | None]:
    if code is None:
        if options:
            raise InputError(f"{', '.join(options)}: not known here. A code's options need code= as well.")
        return strength_model(section, concrete_law, fibres, deduct_bars), None
    if concrete_law or fibres or not deduct_bars:
        raise InputError(
            "A code has its own law, and deducts the bars. Give either code, or concrete_law and its options."
        )
    expect("section", section, Section)
    chosen = design_code(code, units, options)
    if obstacles := list(chosen.unfit_materials(section.plain())):
        raise InputError(" ".join(obstacles))
    design = DesignSection.of(chosen, section.plain())
    return design.model, design


@dataclass(frozen=True)
class SectionCapacity:
    """A section's capacity along the ray of each load.

    `P`, `Mx` and `My` are the nominal strength on the load's ray. `utilisation` takes in φ and any cap. It,
    `phi` and the angle are floats for one load, and arrays for many.
    """

    utilisation: Any
    P: Quantity
    Mx: Quantity
    My: Quantity
    phi: Any
    neutral_axis_depth: Quantity
    neutral_axis_angle: Any  # degrees anticlockwise from x


def section_capacity(
    section: Section, *, P: Dimensions = 0, Mx: Dimensions = 0, My: Dimensions = 0, **basis: Any
) -> SectionCapacity:
    """The exact capacity along the ray through each load. Loads may be single values or arrays."""
    model, design = _basis(section, **basis)
    rays, single = together(measures("P", P, FORCE), measures("Mx", Mx, MOMENT), measures("My", My, MOMENT))
    if not rays.any(axis=0).all():
        raise InputError("A load with P, Mx and My all zero has no direction. Give one of them.")
    point = solve_rays(model, rays)
    factor = solved(point.factor, "The section's equilibrium was not found.")
    phi, share = (design.factors(point)[0], design.reduction(point)) if design else (np.ones(len(factor)), 1.0)
    depth, angle = neutral_axes(model.geometry, point.planes)
    values = zip(
        (1 / (factor * share), *point.forces, phi, depth, angle),
        (None, FORCE, MOMENT, MOMENT, None, LENGTH, None),
        strict=True,
    )
    return SectionCapacity(*(given_back(value, kind, single) for value, kind in values))


@dataclass(frozen=True)
class StrengthPoints:
    """Points on the failure surface, as arrays."""

    P: Quantity
    Mx: Quantity
    My: Quantity

    @classmethod
    def _of(cls, forces: Any) -> Any:
        solved(forces, "The section cannot carry this axial force, or its equilibrium was not found.")
        return cls(quantity(forces[0], FORCE), quantity(forces[1], MOMENT), quantity(forces[2], MOMENT))

    def _plain(self) -> Any:
        return np.array([magnitude(self.P, FORCE), magnitude(self.Mx, MOMENT), magnitude(self.My, MOMENT)])


class InteractionCurve(StrengthPoints):
    def plot(self, ax: Axes = None, *, units: str = "SI", label: str | None = None) -> Axes:
        P, Mx, My = self._plain()
        return draw_series(
            new_axes(ax), [Series(label, np.hypot(Mx, My), P)], ("M", MOMENT), ("P", FORCE), unit_system(units)
        )


class MomentContour(StrengthPoints):
    def plot(self, ax: Axes = None, *, units: str = "SI", label: str | None = None) -> Axes:
        _, Mx, My = self._plain()
        series = [Series(label, np.append(Mx, Mx[0]), np.append(My, My[0]))]
        return draw_series(new_axes(ax), series, ("Mx", MOMENT), ("My", MOMENT), unit_system(units))


class FailureSurface(StrengthPoints):
    """The failure surface, as arrays of (direction, point), from tension to compression."""

    def plot(self, ax: Axes = None, *, units: str = "SI") -> Axes:
        """Draw the surface. `ax` must be three-dimensional."""
        forces = self._plain()
        return draw_surface(
            new_axes(ax, projection="3d"), np.concatenate([forces, forces[:, :1]], axis=1), unit_system(units)
        )


def _around(count: int) -> Any:
    return np.linspace(0, 2 * np.pi, count, endpoint=False)


def interaction_curve(section: Section, *, angle: float = 0, points: int = 61, **basis: Any) -> InteractionCurve:
    """The P–M curve for moments at `angle` degrees from Mx towards My."""
    model, design = _basis(section, **basis)
    return InteractionCurve._of(
        curves.interaction_curves(
            model, np.radians([degrees("angle", angle)]), points, design.reduction if design else None
        )[:, 0]
    )


def moment_contour(section: Section, *, P: Dimension, points: int = 48, **basis: Any) -> MomentContour:
    """The Mx–My contour at constant P, in evenly spaced directions from Mx."""
    model, design = _basis(section, **basis)
    axial = measure("P", P, FORCE)
    moments = curves.contour(model, axial, _around(points), design.reduction if design else None)
    return MomentContour._of(np.vstack([np.full(points, axial), moments]))


def failure_surface(section: Section, *, directions: int = 36, points: int = 31, **basis: Any) -> FailureSurface:
    """The three-dimensional surface, as P–M curves in evenly spaced directions."""
    model, design = _basis(section, **basis)
    return FailureSurface._of(
        curves.interaction_curves(model, _around(directions), points, design.reduction if design else None)
    )
