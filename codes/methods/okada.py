"""Okada, Kojima and Hirasawa (1974): the modified additional moment method."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array, find_roots, nonzero
from calc.geometry.geometry import Geometry
from calc.section.curves import UniaxialCurves
from calc.section.response import SectionModel

SCOPE = "Only for solid rectangles"
# The curvature falls with l/h, and far beyond the tests it would make a longer column stronger.
_GREATEST_LENGTH = 60  # depths, past which the curvature is held
_CLEARLY_STRONGER = 0.15


def applies(geometry: Geometry) -> bool:
    return geometry.is_rectangle


@dataclass(frozen=True)
class UltimateLoad:
    """The load, and its final eccentricities (ey, ex): in the order of Mx and My."""

    load: Array
    eccentricities: Array


def combine(loads: Array, eccentricities: Array, direction: Array) -> UltimateLoad:
    """Eqs. 1 to 9, from each axis's uniaxial load and final eccentricity.

    `direction` is the unit vector of the first-order (Mx, My). Eq. 4 is not symmetric: it holds with
    the strong axis on its left, so the axes are told apart by capacity. As the capacities draw
    together, the answer passes to the lower of the two orders.
    """
    final = eccentricities * direction
    used = np.abs(final) / (loads * eccentricities)  # M/M0 about each axis, for a unit load

    def load(strong: int) -> Array:
        # The root of (P·s)² + P·w = 1. This is eq. 7 with √(A² + 1) for its misprinted √(A + 1).
        s, weak = used[strong], used[1 - strong]
        return 2 / (weak + np.sqrt(weak**2 + 4 * s**2))

    by_strength, lower = np.where(loads[0] > loads[1], load(0), load(1)), np.minimum(load(0), load(1))
    clarity = np.minimum((loads.max(axis=0) / loads.min(axis=0) - 1) / _CLEARLY_STRONGER, 1)
    return UltimateLoad(lower + clarity * (by_strength - lower), final)


def uniaxial(model: SectionModel, curves: UniaxialCurves, axis: int, length: float, e: Array) -> tuple[Array, Array]:
    """Load and final eccentricity by the CEB-FIP additional moment, in the form inferred from Table 1."""
    depth = (model.geometry.depth, model.geometry.width)[axis]
    strain = max(0.005, 0.003 + model.steel.yield_stress / model.steel.modulus)
    full = length**2 / 10 * (strain - min(length / depth, _GREATEST_LENGTH) / 50000) / depth

    def final(N: Array, first_order: Array) -> Array:
        K = np.minimum((curves.squash - N) / (curves.squash - curves.balanced_loads[axis]), 1)
        return first_order + K * full

    e = np.maximum(e, 1e-4 * depth)
    load = find_roots(lambda N, cases: N * final(N, e[cases]) - curves.moment(axis, N), 0 * e, 0 * e + curves.squash)
    return load, final(load, e)


def ultimate(model: SectionModel, curves: UniaxialCurves, lengths: Array, eccentricities: Array) -> UltimateLoad:
    """The whole method, for first-order eccentricities (ey, ex) that are equal at both ends."""
    resultant = np.hypot(*eccentricities)
    loads, finals = np.stack([uniaxial(model, curves, n, lengths[n], resultant) for n in range(2)], axis=1)
    weaker = np.array([loads[0] <= loads[1], loads[0] > loads[1]])
    return combine(loads, finals, np.where(resultant > 0, eccentricities / nonzero(resultant), weaker))


def equivalent_eccentricities(ends: Array) -> Array:
    """0.6 e2 + 0.4 e1, and at least 0.4 e2, as in the additional-moment method that the paper builds on."""
    larger = np.abs(ends).max(axis=1)
    smaller = np.abs(ends).min(axis=1) * np.sign(ends[:, 0] * ends[:, 1])
    return np.maximum(0.6 * larger + 0.4 * smaller, 0.4 * larger)


def at_each_place(model: SectionModel, lengths: Array, ends: Array) -> UltimateLoad:
    """For eccentricities (axis, end, case): the load (place, case) at mid-length, then at each end.

    The method knows no sense of bending, so unsymmetrical bars count in their weaker one.
    """
    curves = UniaxialCurves.of(model) if model.geometry.is_doubly_symmetric else UniaxialCurves.weaker_sense(model)
    middle = ultimate(model, curves, lengths, equivalent_eccentricities(ends))
    at_ends = ultimate(model, curves, np.zeros(2), np.abs(ends).reshape(2, -1))
    return UltimateLoad(
        np.vstack([middle.load, at_ends.load.reshape(2, -1)]),
        np.concatenate([middle.eccentricities[:, None], at_ends.eccentricities.reshape(ends.shape)], axis=1),
    )
