"""Ramamurthy's rule for square sections, as Iwai et al. (1986) give it in their eq. 7."""

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.section.curves import UniaxialCurves
from codes.methods.rays import factor_on_ray

SCOPE = "Only for square sections with eight or more bars, equal on all faces"


def applies(geometry: Geometry) -> bool:
    return geometry.is_square and len(geometry.bar_areas) >= 8


def moment_share(Mx: Array, My: Array) -> Array:
    """Mu/Mu0 = 1 − 0.1 θ/45°, with θ measured from the nearer axis."""
    theta = np.degrees(np.arctan2(np.abs(Mx), np.abs(My)))
    return 1 - 0.1 * np.minimum(theta, 90 - theta) / 45


def load_factor(curves: UniaxialCurves, forces: Array) -> Array:
    return factor_on_ray(
        curves, forces, lambda P, Mx, My: np.hypot(Mx, My) / (moment_share(Mx, My) * curves.moment(0, P))
    )
