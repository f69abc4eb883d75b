"""A section's whole design strength, as P–M curves all round it."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from codes.checking.utilisation import DesignSection

_QUARTER, _POINTS = 12, 49  # curves in a quarter turn, and points on each


@dataclass(frozen=True)
class Surface:
    """A section's design strength, as P–M curves.

    `curves` are (curve, [M, P], point), from tension up. At each of `angles`, from Mx to My, stands one of them.
    """

    curves: Array
    angles: Array
    curve_at: Array


def design_surface(design: DesignSection) -> Surface | None:
    """A section's design surface. A round cage is at its worst turn for each point. None if a point is not found."""
    geometry, steps = design.section.geometry, np.arange(4 * _QUARTER)
    around = steps * np.pi / (2 * _QUARTER)
    angles, curve_at = np.arctan2(geometry.width * np.sin(around), geometry.depth * np.cos(around)), steps
    if geometry.is_round:
        curve_at = 0 * steps
    elif geometry.is_doubly_symmetric:
        curve_at = _QUARTER - np.abs(steps % (2 * _QUARTER) - _QUARTER)
    own = angles[: curve_at.max() + 1]
    moments, rise = np.array([0 * own, np.cos(own), np.sin(own)]), np.linspace(-np.pi / 2, np.pi / 2, _POINTS)
    rays = (moments / design.model.force_size(moments))[..., None] * np.cos(rise)
    rays[0] = np.sin(rise)
    point, _ = design.solve(rays.reshape(3, -1))
    phi, cap = design.factors(point)
    P, Mx, My = rays * (phi * point.factor).reshape(rays.shape[1:])
    if np.isnan(P).any():
        return None
    return Surface(
        np.array([_capped(*curve, cap) for curve in zip(np.hypot(Mx, My), P, strict=True)]), angles, curve_at
    )


def _capped(M: Array, P: Array, cap: float) -> Array:
    """One P–M curve under the axial cap.

    Points above the cap come down along their rays, but for the first, which marks the corner.
    """
    curve = np.array([M, P]) * np.minimum(1, cap / np.maximum(P, 1.0))
    if (first := int(np.argmax(cap < P))) and first < len(P) - 1:
        curve[0, first] = np.interp(cap, P[first - 1 : first + 1], M[first - 1 : first + 1])
    return curve
