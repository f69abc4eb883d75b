"""ACI 318-63 section 916: the long-column reduction factor R. Withdrawn; not the factor φ."""

import math

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry
from calc.section.capacity import Capacity
from calc.section.curves import balanced_planes, failure_forces
from calc.section.response import SectionModel

GREATEST_SLENDERNESS = 100
SCOPE = "Only for l/r up to 100"


def radii_of_gyration(geometry: Geometry) -> Array:
    """The radii of gyration for Mx and My.

    They are 0.3 t for a rectangle, else computed (0.25 D for a circle); the least if skew.
    """
    if geometry.is_rectangle:
        return 0.3 * np.array([geometry.depth, geometry.width])
    inertia = geometry.gross_moments[1:, 1:]
    if geometry.principal_angle:
        return np.full(2, math.sqrt(np.linalg.eigvalsh(inertia)[0] / geometry.area))
    return np.sqrt(np.diag(inertia) / geometry.area)


def slenderness(geometry: Geometry, lengths: Array, effective_lengths: Array) -> Array:
    """l/r for Mx and My. The method gives no credit for k below one."""
    return np.maximum(effective_lengths, lengths) / radii_of_gyration(geometry)


def long_column_factor(slenderness: Array, contraflexure: Array | bool = False) -> Array:
    """R where compression governs. `contraflexure` is for a braced column with restrained ends."""
    return np.minimum(np.where(contraflexure, 1.32 - 0.006 * slenderness, 1.07 - 0.008 * slenderness), 1)


def with_tension(R: Array, model: SectionModel, point: Capacity) -> Array:
    """R, corrected where tension governs. Below the balanced load, R rises linearly to one at zero load."""
    load, balanced = point.forces[0], failure_forces(model, balanced_planes(model, point.planes))[0]
    return 1 - (1 - R) * np.where(load < balanced, load / np.maximum(balanced, 1e-9), 1)
