"""Pieces of one column that are drawn in opposite directions, with the downward ones turned to run upward."""

from copy import copy
from dataclasses import replace

import numpy as np

from calc.arrays import Array
from colcalc.exports.model import ModelFrame
from colcalc.exports.records import MX, MY, LoadSet, StationForces
from colcalc.loading.connections import Connections

# The signs of Mx and My. With local 1 reversed, one other axis is too, as the three stay right-handed.
_WAYS = ((1, -1), (-1, 1))
_SAME, _NOISE = 0.02, 2e4  # of the largest moment, and N·mm
_TELLING = 25 * _NOISE  # a smaller moment proves nothing


def drawn_upward(found: LoadSet) -> LoadSet:
    """The loads, with each downward piece turned that runs on into an upward one.

    The joints' coordinates must show which is which, and the moments at the joint which axis is reversed.
    """
    if not any(_rise(found, name) < 0 for name in found.members):
        return found
    found = replace(found, members=dict(found.members), model=copy(found.model))
    found.model.frames = dict(found.model.frames)
    while _turn_some(found):
        pass  # a turned piece may now oppose the next
    return found


def ends_of(found: LoadSet, name: str) -> tuple[str, str] | None:
    """A member's first and last joints, if they are known."""
    frame = found.model.frames.get(name)
    return (frame.ends if frame else None) or found.members[name].nodes


def _rise(found: LoadSet, name: str) -> float:
    """How far a column's last joint is above its first; 0 if that is not known, or it is no column."""
    frame = found.model.frames.get(name)
    along = found.model.direction(frame) if frame and found.model.is_column(frame) else None
    return 0.0 if along is None else float(along[2])


def _turn_some(found: LoadSet) -> bool:
    """Turns, in place, the pieces that oppose an upward one. Whether there were any."""
    names, has_turned = [name for name, member in found.members.items() if member.forces], False
    for name, other in Connections(found, names).opposed.items():
        for down, up in ((name, other), (other, name)):
            if _rise(found, down) < 0 < _rise(found, up) and (signs := _signs(found, down, up)):
                _turn(found, down, up, signs)
                has_turned = True
    return has_turned


def _signs(found: LoadSet, down: str, up: str) -> tuple[int, int] | None:
    """The signs with which a downward piece's moments run on into an upward one's; None if they do not show it."""
    own, other = found.members[down].forces, found.members[up].forces
    own_ends, other_ends = ends_of(found, down), ends_of(found, up)
    assert own and other and own_ends and other_ends
    if np.abs(own.centre[[MX, MY]]).max() <= _NOISE:
        return _WAYS[0]
    end = 0 if own_ends[0] == other_ends[0] else -1
    reach = min(np.ptp(own.stations), np.ptp(other.stations))
    ours, theirs = _at_the_joint(own, end, reach), _at_the_joint(other, end, -reach)
    size = np.abs(theirs).max(axis=1, keepdims=True)

    def runs_on(signs: tuple[int, int]) -> bool:
        astray = np.abs(np.array(signs)[:, None, None] * ours - theirs)
        return bool(((astray <= _SAME * size + _NOISE).all(axis=(1, 2)) & (size.max(axis=(1, 2)) > _TELLING)).any())

    fitting = [signs for signs in _WAYS if runs_on(signs)]
    return fitting[0] if len(fitting) == 1 else None


def _at_the_joint(forces: StationForces, end: int, reach: float) -> Array:
    """As (axis, 2, step): the moments at one end, and what their slope there adds over `reach` into the member."""
    away = np.abs(forces.stations - forces.stations[end])
    moments, beside = forces.centre[[MX, MY]], int(np.argmin(np.where(away > 0, away, np.inf)))
    return np.stack([moments[:, end], (moments[:, beside] - moments[:, end]) * reach / away[beside]], axis=1)


def _turn(found: LoadSet, name: str, like: str, signs: tuple[int, int]) -> None:
    """Gives a piece the direction and the axes of the one that it is `like`."""
    member, frame, frames = found.members[name], found.model.frames[name], found.model.frames
    forces, along = member.forces, found.model.direction(frame)
    assert forces is not None and along is not None
    x, y = signs
    turn = np.array([1, x, y, -y, -x, 1])[:, None, None]  # a shear is its moment's slope
    stations = max(float(np.linalg.norm(along)), forces.stations[-1]) - forces.stations[::-1]
    rows = tuple(replace(each, numbers=each.numbers * np.append(1, turn)[:, None]) for each in forces.rows)
    found.members[name] = replace(
        member,
        forces=replace(
            forces, stations=stations, centre=turn * forces.centre[:, ::-1], half=forces.half[:, ::-1], rows=rows
        ),
        nodes=member.nodes and (member.nodes[1], member.nodes[0]),
        # The model's section is mirrored in this piece, so the user's drawing may be of either.
        unsure_signs=(member.unsure_signs[0] or x < 0, member.unsure_signs[1] or y < 0),
    )
    told = {field: record for field, record in frame.told.items() if field not in ("offset_i", "offset_j", "angle")}
    told |= {field: record for field, record in frames[like].told.items() if field == "angle"}
    frames[name] = ModelFrame(frame.storey, frame.label, told, [(end, start) for start, end in frame.elements])
