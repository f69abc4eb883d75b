"""A round cage, which may stand at any turn on site.

A turn is the angle by which the cage stands anticlockwise of its drawing. Turning the cage is the
same as turning the forces the other way, so one section model serves every turn.
"""

import math
from collections.abc import Callable

import numpy as np

from calc.arrays import Array
from calc.geometry.geometry import Geometry

_FIRST_SPACING = math.radians(6)
_HALVINGS = 3


def rotated(vectors: Array, angles: Array | float) -> Array:
    """Forces (P, Mx, My) or strain planes, turned anticlockwise about the column's axis."""
    cos, sin = np.cos(angles), np.sin(angles)
    return np.array([vectors[0], vectors[1] * cos + vectors[2] * sin, vectors[2] * cos - vectors[1] * sin])


def turn_to_face(geometry: Geometry, moments: Array) -> Array:
    """The turn that puts the first bar where (Mx, My) compresses most."""
    x, y = geometry.bar_points[0]
    return np.arctan2(moments[0], moments[1]) - math.atan2(y, x)


def worst_turns(geometry: Geometry, forces: Array, weakness: Callable[[Array], Array]) -> Array:
    """For each (P, Mx, My), the turn at which `weakness` of the forces on the cage is greatest."""
    facing, half = turn_to_face(geometry, forces[1:]), geometry.cage_period / 2
    # An even ring mirrors about each bar, so one side of a bar serves for both.
    lowest = 0.0 if geometry.is_even_ring else -half
    steps = math.ceil(half / _FIRST_SPACING) * (1 if geometry.is_even_ring else 2)
    cases = np.arange(forces.shape[1])

    def scores(offsets: Array) -> Array:
        on_cage = rotated(np.repeat(forces[:, None], len(offsets), axis=1), -(facing + offsets))
        return np.nan_to_num(weakness(on_cage.reshape(3, -1)), nan=np.inf).reshape(offsets.shape)

    offsets = np.outer(np.linspace(lowest, half, steps + 1), np.ones(len(cases)))
    found, spacing = scores(offsets), (half - lowest) / steps
    for _ in range(_HALVINGS):
        spacing /= 2
        nearby = np.clip(offsets[found.argmax(axis=0), cases] + [[-spacing], [spacing]], lowest, half)
        offsets, found = np.vstack([offsets, nearby]), np.vstack([found, scores(nearby)])
    return facing + offsets[found.argmax(axis=0), cases]


def trial_offsets(geometry: Geometry) -> Array:
    """The few turns, from facing the moment, at which a whole column is analysed: at most 22.5° apart."""
    count = 2 * math.ceil(geometry.cage_period / math.radians(45) - 1e-9)
    return np.arange(count) * geometry.cage_period / count
