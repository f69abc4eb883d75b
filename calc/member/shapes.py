"""How curvature becomes deflection between pinned ends."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from calc.arrays import Array


@dataclass(frozen=True, eq=False)
class DeflectedShape:
    """The nodes along a column, and how their curvatures give their deflections."""

    positions: Array  # of the nodes, 0 at the bottom and 1 at the top
    spacing: float  # as a share of the length
    influence: Array  # deflection of each node for unit curvature at each node, over (spacing × length)²


@cache
def cosine() -> DeflectedShape:
    """Warner's (1969) half wave: only the mid-height section is in equilibrium."""
    return DeflectedShape(np.array([0.5]), 1 / np.pi, np.ones((1, 1)))


@cache
def segments(count: int = 16) -> DeflectedShape:
    """Equilibrium at evenly spaced nodes, joined by Numerov's fourth-order rule."""
    neighbours = np.eye(count + 1, k=1) + np.eye(count + 1, k=-1)
    weights = (10 * np.eye(count + 1) + neighbours)[1:-1] / 12
    influence = np.zeros((count + 1, count + 1))
    influence[1:-1] = np.linalg.solve((2 * np.eye(count + 1) - neighbours)[1:-1, 1:-1], weights)
    return DeflectedShape(np.linspace(0, 1, count + 1), 1 / count, influence)
