"""Bresler (1960): the reciprocal load (eq. 4) and the load contour (eqs. 5 to 7)."""

import numpy as np

from calc.arrays import Array
from calc.inputs.grades import CYLINDER
from calc.plain import SectionData
from calc.section.capacity import solve_rays
from calc.section.curves import UniaxialCurves, moments_at
from calc.section.response import SectionModel
from codes.methods.rays import factor_on_ray

SCOPE = "Only for sections symmetrical about both axes"


def least_load(section: SectionData, specimen: str = CYLINDER) -> float:
    """The load below which the ACI commentary gives up eq. 4. Its strength is a cylinder's."""
    return 0.1 * section.cylinder_strength(specimen) * section.geometry.area


def reciprocal_load(Px: Array, Py: Array, Po: Array) -> Array:
    return 1 / (1 / Px + 1 / Py - 1 / Po)


def uniaxial_loads(model: SectionModel, ex: Array, ey: Array) -> Array:
    """Px, Py and Po: the capacities at ex alone, at ey alone, and with no eccentricity."""
    one, zero = np.ones(len(ex)), np.zeros(len(ex))
    rays = np.hstack([[one, zero, ex], [one, ey, zero], [[1], [0], [0]]])
    loads = solve_rays(model, rays).factor
    return np.array([loads[: len(ex)], loads[len(ex) : -1], loads[-1] * one])


def contour_exponent(model: SectionModel, P: Array) -> Array:
    """The α whose contour meets the exact one where Mx/Mx0 = My/My0; NaN if P alone fails the section."""
    count = len(P)
    uniaxial = moments_at(model, np.tile(P, 2), np.repeat(np.eye(2), count, axis=1)).reshape(2, count)
    share = moments_at(model, np.where(np.isnan(uniaxial).any(axis=0), np.nan, P), uniaxial)
    return np.log(0.5) / np.log(np.minimum(share, 0.99))


def contour_factor(
    model: SectionModel, curves: UniaxialCurves, forces: Array, alpha: float | None = None
) -> tuple[Array, Array]:
    """The factor that brings each (P, Mx, My) onto the contour surface, and the α there."""
    levels = np.concatenate([np.array([0.8, 0.4]) * curves.tension, np.linspace(0, 0.9, 13) * curves.squash])
    exponents = contour_exponent(model, levels) if alpha is None else np.full(len(levels), alpha)
    levels, exponents = levels[~np.isnan(exponents)], exponents[~np.isnan(exponents)]

    def used(P: Array, Mx: Array, My: Array) -> Array:
        a = np.interp(P, levels, exponents)
        return ((Mx / curves.moment(0, P)) ** a + (My / curves.moment(1, P)) ** a) ** (1 / a)

    factor = factor_on_ray(curves, forces, used)
    return factor, np.interp(factor * forces[0], levels, exponents)
