"""A linear analysis of a small space frame, in kN and m. It gives the example model its forces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array


@dataclass(frozen=True)
class Member:
    """Local 2 of a column is global X, and of a beam is up, as in ETABS."""

    start: int
    end: int
    EA: float
    GJ: float
    EI33: float
    EI22: float

    def axes(self, points: Array) -> tuple[float, Array]:
        along = points[self.end] - points[self.start]
        length = float(np.linalg.norm(along))
        second = np.array([1.0, 0, 0] if along[2] else [0, 0, 1.0])
        return length, np.kron(np.eye(4), [along / length, second, np.cross(along / length, second)])

    def stiffness(self, length: float) -> Array:
        k, spring = np.zeros((12, 12)), np.array([[1, -1], [-1, 1]]) / length
        k[np.ix_((0, 6), (0, 6))], k[np.ix_((3, 9), (3, 9))] = self.EA * spring, self.GJ * spring
        bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) / length**3
        for places, EI, sense in (((1, 5, 7, 11), self.EI33, 1), ((2, 4, 8, 10), self.EI22, -1)):
            scale = np.array([1, sense * length, 1, sense * length])
            k[np.ix_(places, places)] = EI * bending * np.outer(scale, scale)
        return k

    @property
    def freedoms(self) -> list[int]:
        return [6 * node + n for node in (self.start, self.end) for n in range(6)]


def _held(load: Array, length: float) -> Array:
    """The end actions that hold a member still under a uniform load, in its own axes."""
    moment = np.array([0, load[2], -load[1]]) * length**2 / 12
    return np.concatenate([-load * length / 2, moment, -load * length / 2, -moment])


def analyse(
    points: Array, members: Sequence[Member], on_joints: Array, downward: Mapping[int, float]
) -> tuple[Array, list[Array]]:
    """The joints' movements, and the actions on each member's start. Joints at level 0 are fixed."""
    size = 6 * len(points)
    K, forces, each = np.zeros((size, size)), on_joints.ravel().copy(), []
    for n, member in enumerate(members):
        length, turn = member.axes(points)
        k, held = member.stiffness(length) @ turn, _held(turn[:3, :3] @ [0, 0, -downward.get(n, 0)], length)
        K[np.ix_(member.freedoms, member.freedoms)] += turn.T @ k
        forces[member.freedoms] -= turn.T @ held
        each.append((k, held))
    free, moved = np.repeat(points[:, 2] > 0, 6), np.zeros(size)
    moved[free] = np.linalg.solve(K[np.ix_(free, free)], forces[free])
    actions = [(k @ moved[member.freedoms] + held)[:6] for member, (k, held) in zip(members, each, strict=True)]
    return moved.reshape(-1, 6), actions
