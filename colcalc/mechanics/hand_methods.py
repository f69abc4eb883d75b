"""The papers' hand methods as bare strengths, each beside the exact answer.

Every function takes `concrete_law` (default a parabola-rectangle at the full fc), `fibres` and
`deduct_bars`, and raises InputError outside the method's scope.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calc.arrays import Array, take_worst
from calc.errors import InputError
from calc.models.column import Column
from calc.models.section import Section
from calc.section.capacity import solve_rays
from calc.section.curves import UniaxialCurves
from calc.section.response import SectionModel
from calc.section.turning import rotated
from calc.units import ANGLE, FORCE, LENGTH, Dimension, Dimensions, EndDimensions, Quantity, quantity
from codes.formulas.expressions import Symbol
from codes.formulas.workings import ValuesOnly
from codes.methods import bresler, reduction_factor
from codes.methods import okada as okada_method
from codes.methods import ramamurthy as ramamurthy_rule
from colcalc.mechanics.arguments import given_back, measure, measures, solved, strength_model, together, unit_system
from colcalc.mechanics.members import end_eccentricities, parts
from reports.figures.curves import Series, draw_series
from reports.figures.style import Axes, new_axes

# From rays (1, ey, ex): the loads, and other values of interest for the first ray.
_Method = Callable[[Array], tuple[Array, dict[str, Any]]]


@dataclass(frozen=True)
class Estimate:
    """A hand method's failure `load`, and the section's `exact` strength at the same first-order eccentricities."""

    method: str
    load: Quantity
    exact: Quantity
    values: Mapping[str, Any]
    _model: SectionModel = field(repr=False)
    _solve: _Method = field(repr=False)
    _eccentricity: float = field(repr=False)

    def plot(self, ax: Axes = None, *, units: str = "SI", with_exact: bool = True) -> Axes:
        """Both loads as the same resultant eccentricity turns from x to y."""
        degrees = np.linspace(0, 90, 37)
        rays = np.array(
            [np.ones(37), *self._eccentricity * np.array([np.sin(np.radians(degrees)), np.cos(np.radians(degrees))])]
        )
        series = [Series(self.method, degrees, self._solve(rays)[0])]
        if with_exact:
            series.insert(0, Series("Exact section strength", degrees, solve_rays(self._model, rays).factor))
        return draw_series(
            new_axes(ax), series, ("Angle of eccentricity", ANGLE), ("Failure load", FORCE), unit_system(units)
        )


def _estimate(name: str, model: SectionModel, ex: Dimension, ey: Dimension, solve: _Method) -> Estimate:
    ray = np.array([[1], [measure("ey", ey, LENGTH)], [measure("ex", ex, LENGTH)]])
    loads, values = solve(ray)
    load, exact = solved(np.append(loads, solve_rays(model, ray).factor), f"{name} did not converge.")
    return Estimate(
        name, quantity(load, FORCE), quantity(exact, FORCE), values, model, solve, float(np.hypot(*ray[1:, 0]))
    )


def _within_scope(applies: bool, scope: str) -> None:
    if not applies:
        raise InputError(f"The method does not apply. {scope}.")


def bresler_reciprocal(section: Section, *, ex: Dimension = 0, ey: Dimension = 0, **options: Any) -> Estimate:
    """Bresler's eq. 4. `values` has Px, Py, Po, and `in_range`: whether the load is at least 0.1 fc Ag."""
    model, data = strength_model(section, **options), section.plain()
    _within_scope(model.geometry.is_doubly_symmetric, bresler.SCOPE)

    def solve(rays: Array) -> tuple[Array, dict[str, Any]]:
        load, parts = bresler.reciprocal_load(model, rays[2], rays[1], ValuesOnly(rays.shape[1]))
        values = {name: quantity(float(part), FORCE) for name, part in parts.items()}
        return load.value, values | {"in_range": float(load) >= float(bresler.least_load(data))}

    return _estimate("Bresler, reciprocal load", model, ex, ey, solve)


def bresler_contour(
    section: Section, *, ex: Dimension = 0, ey: Dimension = 0, alpha: float | None = None, **options: Any
) -> Estimate:
    """Bresler's eq. 7, with `alpha` given, or fitted to the section at the failure load."""
    model = strength_model(section, **options)
    _within_scope(model.geometry.is_doubly_symmetric, bresler.SCOPE)
    _within_scope(alpha is None or 0.5 <= alpha <= 5, "alpha is from 0.5 to 5")

    def solve(rays: Array) -> tuple[Array, dict[str, Any]]:
        forces, w = [Symbol("", each) for each in rays], ValuesOnly(rays.shape[1])
        loads, exponents = bresler.contour_factor(model, UniaxialCurves.of(model), forces, w, alpha)
        return loads.value, {"alpha": float(exponents)}

    return _estimate("Bresler, load contour", model, ex, ey, solve)


def fit_contour_exponent(section: Section, *, P: Dimensions, **options: Any) -> Any:
    """The α of (Mx/Mx0)^α + (My/My0)^α = 1 at each P, fitted where the two terms are equal.

    It is a float for one P, and an array for many.
    """
    model = strength_model(section, **options)
    _within_scope(model.geometry.is_doubly_symmetric, bresler.SCOPE)
    (loads,), single = together(measures("P", P, FORCE))
    return given_back(
        solved(bresler.contour_exponent(model, loads), "The section cannot carry this axial force."), None, single
    )


def ramamurthy(section: Section, *, ex: Dimension = 0, ey: Dimension = 0, **options: Any) -> Estimate:
    """Ramamurthy's rule for square sections."""
    model = strength_model(section, **options)
    _within_scope(ramamurthy_rule.applies(model.geometry), ramamurthy_rule.SCOPE)
    return _estimate(
        "Ramamurthy", model, ex, ey, lambda rays: (ramamurthy_rule.load_factor(UniaxialCurves.of(model), rays), {})
    )


def okada(column: Column, *, ex: EndDimensions = 0, ey: EndDimensions = 0, **options: Any) -> Estimate:
    """The modified additional moment. An eccentricity is one value or (bottom, top); `values` has the final ones."""
    section, lengths = parts(column)
    model = strength_model(section, **options)
    _within_scope(okada_method.applies(model.geometry), okada_method.SCOPE)
    ends, curves = end_eccentricities(ex, ey), okada_method.curves_of(model)
    larger = ends[:, np.argmax(np.hypot(*ends))]

    def solve(rays: Array) -> tuple[Array, dict[str, Any]]:
        # A ray gives the end of greater eccentricity. The other end turns with it.
        turns = np.arctan2(rays[1], rays[2]) - np.arctan2(*larger)
        turned = rotated(np.vstack([np.ones(2), ends])[..., None] * np.ones(len(turns)), turns)
        places, moments = np.repeat(np.arange(3), len(turns)), np.tile(turned[1:], 3)
        found = okada_method.ultimate(model, curves, lengths, Symbol("P", 1), moments, places, ValuesOnly(len(places)))
        loads = found.load.value.reshape(3, -1)
        loads, finals = take_worst(-loads, loads, found.eccentricities.reshape(2, 3, -1))
        finals = np.copysign(finals[:, 0], larger)
        return loads, {name: quantity(e, LENGTH) for name, e in zip(("ey", "ex"), finals, strict=True)}

    return _estimate("Okada, additional moment", model, quantity(larger[1], LENGTH), quantity(larger[0], LENGTH), solve)


def aci_reduction_factor(
    column: Column, *, ex: Dimension = 0, ey: Dimension = 0, contraflexure: bool = False, **options: Any
) -> Estimate:
    """The section's strength times R of ACI 318-63. `contraflexure` is for braced, restrained ends."""
    section, lengths = parts(column)
    model = strength_model(section, **options)
    slenderness = max(
        map(float, reduction_factor.slenderness(model.geometry, np.array(column.plain().lengths), lengths))
    )
    _within_scope(slenderness <= reduction_factor.GREATEST_SLENDERNESS * (1 + 1e-9), reduction_factor.SCOPE)

    def solve(rays: Array) -> tuple[Array, dict[str, Any]]:
        point = solve_rays(model, rays)
        in_compression = reduction_factor.long_column_factor(slenderness, contraflexure)
        R = reduction_factor.with_tension(in_compression, model, point, "P_n", ValuesOnly(rays.shape[1]))
        return R.value * point.factor, {"R": float(R)}

    return _estimate("ACI 318-63, factor R", model, ex, ey, solve)
