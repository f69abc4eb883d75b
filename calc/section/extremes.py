"""The greatest and the least moment that a section can take within a range of axial force."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.section.curves import moments_at
from calc.section.response import SectionModel

_LOADS, _NARROWINGS, _TURNS = 13, 3, 7


@dataclass(frozen=True)
class ExtremeMoment:
    """A point on the failure surface. The moment is zero if the axial force alone is beyond it."""

    P: float
    moment: float


def _directions(model: SectionModel, axis: int) -> Array:
    """The directions of moment to try: both senses about the axis; for a round section, the turns of its cage."""
    geometry = model.geometry
    if geometry.is_round:
        angles = np.linspace(0, geometry.cage_period, 2 * _TURNS - 1 if geometry.cage_period < 2 else 37)[:-1]
    else:
        angles = axis * np.pi / 2 + np.array([0] if geometry.is_doubly_symmetric else [0, np.pi])
    return np.array([np.cos(angles), np.sin(angles)]).round(15)


def _moments(model: SectionModel, axis: int, loads: Array) -> Array:
    """The moments at failure, by direction and load."""
    directions = _directions(model, axis)
    found = moments_at(model, np.tile(loads, directions.shape[1]), np.repeat(directions, len(loads), axis=1))
    return found.reshape(-1, len(loads))


def greatest_moment(model: SectionModel, axis: int, low: float, high: float) -> ExtremeMoment:
    """The greatest moment about an axis, within a range of axial force.

    It lies at the balanced point if that is within the range, so the range's ends alone will not do.
    """
    best = ExtremeMoment(low, 0.0)
    for _ in range(_NARROWINGS if high > low else 1):
        loads = np.unique(np.linspace(low, high, _LOADS))
        moments = np.nan_to_num(_moments(model, axis, loads)).max(axis=0)
        peak = int(moments.argmax())
        best = max(best, ExtremeMoment(float(loads[peak]), float(moments[peak])), key=lambda each: each.moment)
        low, high = loads[max(peak - 1, 0)], loads[min(peak + 1, len(loads) - 1)]
    return best


def least_moment(model: SectionModel, axis: int, low: float, high: float) -> ExtremeMoment:
    loads = np.unique(np.linspace(low, high, _LOADS))
    moments = np.nan_to_num(_moments(model, axis, loads)).min(axis=0)
    return ExtremeMoment(float(loads[moments.argmin()]), float(moments.min()))
