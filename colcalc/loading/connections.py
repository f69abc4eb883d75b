"""Which member stands on which, and the joints at which nothing seems to hold the column."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from calc.arrays import Array
from colcalc.exports import model_tables as forms
from colcalc.exports.records import MX, MY, VX, VY, LoadSet, P, StationForces, T

_WIDEST_GAP = 1500.0  # mm between one member's last station and the next one's first: a deep beam
_SAME_P, _SAME_MOMENT, _SAME_SHEAR = 0.003, 0.01, 0.02  # of the larger
_STUB = 20.0  # mm: along a shorter piece, the change of a force is mostly rounding
_NEARLY = 0.15
_FORCE_NOISE, _MOMENT_NOISE = 20.0, 2e4  # N and N·mm
_LEAST_ECCENTRICITY = 2.0  # mm; a smaller moment proves nothing
_MOST_AT_A_NODE = 8
_HOLDS = 0.5  # the cosine between a beam and a plane of bending, below which it is taken not to hold the column


@dataclass(frozen=True)
class Connection:
    """The joint between two members, one on the other.

    `free` is by axis. If it is not `sure`, the members may not even meet.
    """

    lower: str
    upper: str
    gap: float = 0.0
    free: tuple[bool, bool] = (False, False)
    why: str = ""
    sure: bool = True
    evidence: float = 0.0
    is_bare: bool = False  # about some axis, only a slab that the export does not show can be holding it


@dataclass(frozen=True)
class _Continuity:
    """What runs on unchanged through a joint, in every case. Pairs are by axis."""

    gap: float
    axial: bool
    moment: Array
    shear: Array
    nearly: Array  # both the moment and the shear, but for what a beam's twist could take
    size: Array  # of the moments, where they are large enough to tell by; else 0
    at_joint: Array


def _is_stub(forces: StationForces | None) -> bool:
    return forces is not None and bool(np.ptp(forces.stations) < _STUB)


def _slope(stations: Array, values: Array) -> Array:
    """The slope of each force, from the first station to the next that is clear of it. A stub has none to tell."""
    clear = np.flatnonzero(np.abs(stations - stations[0]) >= _STUB)
    return (values[:, clear[0]] - values[:, 0]) / (stations[clear[0]] - stations[0]) if len(clear) else 0 * values[:, 0]


def _flow(lower: StationForces, upper: StationForces, gap: float | None) -> _Continuity | None:
    places = {step: n for n, step in enumerate(upper.steps)}
    pairs = np.array([(n, places[step]) for n, step in enumerate(lower.steps) if step in places], int).reshape(-1, 2).T
    if not pairs.size:
        return None
    steady = ~(lower.half[:VX, :, pairs[0]].any(axis=(0, 1)) | upper.half[:VX, :, pairs[1]].any(axis=(0, 1)))
    pairs = pairs[:, steady] if steady.any() else pairs
    below, above = ((f.centre + f.half)[..., steps] for f, steps in zip((lower, upper), pairs, strict=True))
    slope, slope_above = _slope(lower.stations[::-1], below[:, ::-1]), _slope(upper.stations, above)
    jump, sizes = above[:, 0] - below[:, -1], np.maximum(np.abs(below).max(axis=1), np.abs(above).max(axis=1))

    moments, slopes = jump[MX:VX], slope[MX:VX]
    fitted = np.clip((moments * slopes).sum(axis=1) / np.maximum((slopes**2).sum(axis=1), 1e-9), 0, _WIDEST_GAP)
    gaps = fitted if gap is None else np.full(2, gap)
    onward = (slope_above[MX:VX] - slopes) * (not _is_stub(lower) and not _is_stub(upper))
    change = np.where(np.isnan(jump[[VY, VX]]), onward, jump[[VY, VX]])
    of_moment = ((np.abs(moments - slopes * gaps[:, None]) - _MOMENT_NOISE) / (sizes[MX:VX] + 1)).max(axis=1)
    shear_size = np.fmax(sizes[[VY, VX]], np.abs(slopes)) + 1e-3
    of_shear = ((np.abs(change) - _FORCE_NOISE) / shear_size).max(axis=1)
    # The change of shear counts by the moment that it would build up along the piece.
    by_moment = (np.abs(change) * np.ptp(lower.stations) / (sizes[MX:VX] + _MOMENT_NOISE)).max(axis=1)
    moment, shear = of_moment <= _SAME_MOMENT, of_shear <= _SAME_SHEAR
    nearly = (of_moment <= _NEARLY) & (np.minimum(of_shear, by_moment) <= _NEARLY)
    own_weight = np.abs(slope[P]) * (_WIDEST_GAP if gap is None else gap)
    axial = bool((np.abs(jump[P]) <= _SAME_P * sizes[P] + own_weight + _FORCE_NOISE).all())
    size = sizes[[MX, MY]].max(axis=1)
    size = np.where(size > _LEAST_ECCENTRICITY * sizes[P].max() + 25 * _MOMENT_NOISE, size, 0)
    found_gap = gaps[int(np.argmax(size * moment))] if (size * moment).any() else gap or 0.0
    return _Continuity(float(found_gap), axial, moment, shear, nearly, size, np.abs(below[MX:VX, -1]).max(axis=1))


def _alike_in_size(one: StationForces | None, other: StationForces | None, end: int) -> bool:
    if one is None or other is None or one.steps != other.steps:
        return False
    a, b = (np.abs(each.centre[:, end]) + each.half[:, end] for each in (one, other))
    noise = np.array([_FORCE_NOISE, _MOMENT_NOISE, _MOMENT_NOISE, _FORCE_NOISE, _FORCE_NOISE])[:, None]
    same, large = (np.abs(a - b)[:T] <= _SAME_P * a[:T] + noise).all(axis=1), (a[:T] > 50 * noise).any(axis=1)
    return bool(large[P] and (same[P] or any(same[M] and same[V] and large[M] for M, V in ((MX, VY), (MY, VX)))))


class Connections:
    """The joints among some members. `above` and `below` give the joint at each end of a member, where one is known."""

    def __init__(self, found: LoadSet, names: Iterable[str]) -> None:
        self._found, self._model, self._names = found, found.model, list(names)
        self.above: dict[str, Connection] = {}
        self.below: dict[str, Connection] = {}
        for joint in sorted(self._joints(), key=lambda joint: (-sum(joint.free), not joint.sure, -joint.evidence)):
            is_open = joint.lower not in self.above and joint.upper not in self.below
            if is_open and joint.lower not in self._upwards(joint.upper):
                self.above[joint.lower] = self.below[joint.upper] = joint

    def _upwards(self, name: str) -> Iterator[str]:
        yield name
        while name in self.above:
            yield (name := self.above[name].upper)

    def _ends(self, name: str) -> tuple[str, str] | None:
        frame, member = self._model.frames.get(name), self._found.members.get(name)
        return (frame.ends if frame else None) or (member.nodes if member else None)

    def _forces(self, name: str) -> StationForces | None:
        """A member's forces, unless they are at one station alone, which is a fault that is told elsewhere."""
        forces = self._found.members[name].forces if name in self._found.members else None
        return forces if forces and np.ptp(forces.stations) > 0.01 else None

    def _joints(self) -> Iterator[Connection]:
        starting: dict[str, list[str]] = defaultdict(list)
        ends = {name: pair for name in self._names if (pair := self._ends(name))}
        for name, (start, _) in ends.items():
            starting[start].append(name)
        for lower, (_, node) in ends.items():
            for upper in starting.get(node, ()):
                are_columns = all(self._is_column(name) for name in (lower, upper))
                if (joint := self._connection(lower, upper, node)) and (are_columns or self._runs_on(lower, upper)):
                    yield joint
        lines: dict[str, list[str]] = defaultdict(list)
        for name in (name for name in self._names if name not in ends and self._forces(name)):
            member = self._found.members[name]
            lines[member.label if member.storey else ""].append(name)
        for line in (line for label, line in lines.items() if label):
            yield from self._in_line(line)
        yield from self._by_forces_alone([name for line in lines.values() for name in line])

    @cached_property
    def opposed(self) -> dict[str, str]:
        """Members that meet end to end or start to start, where the forces run on. Their axes do not match."""
        meeting: dict[tuple[str, int], list[str]] = defaultdict(list)
        for name in filter(self._forces, self._names):
            for end, node in zip((0, -1), self._ends(name) or (), strict=False):
                meeting[node, end].append(name)
        pairs = (
            (*pair, end) for (_, end), names in meeting.items() for pair in combinations(names[:_MOST_AT_A_NODE], 2)
        )
        found = [(a, b) for a, b, end in pairs if _alike_in_size(self._forces(a), self._forces(b), end)]
        return dict(found) | {b: a for a, b in found}

    def _is_column(self, name: str) -> bool:
        member, frame = self._found.members.get(name), self._model.frames.get(name)
        return bool((member and member.storey) or (frame and self._model.is_column(frame)))

    def _runs_on(self, lower: str, upper: str) -> bool:
        """Whether the forces run on through a joint, for members that may be beams.

        A straight one carries its axial force on, and its moments about an axis.
        """
        flow = self._flow(lower, upper)
        return bool(flow and ((flow.axial and flow.moment.all()) or (flow.moment & flow.shear & (flow.size > 0)).any()))

    def _in_line(self, line: Sequence[str]) -> Iterator[Connection]:
        """The joints among the members of one label on several storeys.

        The forces show which stands on which, even if the storeys are re-sorted.
        """
        level = {name: n for n, name in enumerate(self._model.storeys)}
        storeys = {level.get(self._found.members[name].storey): name for name in line}
        if None not in storeys:
            yield from (
                self._connection(name, storeys[n + 1])
                for n, name in storeys.items()
                if n is not None and n + 1 in storeys
            )
        by_load = sorted(line, key=lambda name: -self._load(name))
        near = [
            (a, b) for order in (by_load, line) for apart in (1, 2) for a, b in zip(order, order[apart:], strict=False)
        ]
        for lower, upper in dict.fromkeys([*near, *((b, a) for a, b in near)]):
            if self._could_meet(lower, upper) and any((joint := self._connection(lower, upper)).free):
                yield joint

    def _load(self, name: str) -> float:
        forces = self._forces(name)
        return float(forces.centre[P, 0].max()) if forces else 0.0

    def _could_meet(self, lower: str, upper: str) -> bool:
        """Whether two members could meet, by a quick look at the first case, which spares the whole comparison."""
        below, above = self._forces(lower), self._forces(upper)
        if not (below and above) or below.steps[0] != above.steps[0]:
            return True
        top, foot = below.centre[:, -1, 0].tolist(), above.centre[:, 0, 0].tolist()
        same_P = abs(top[P] - foot[P]) <= 0.1 * abs(top[P]) + abs(top[P] - below.centre[P, 0, 0]) + _FORCE_NOISE
        return same_P or any(not abs(top[V] - foot[V]) > 0.1 * abs(top[V]) + _FORCE_NOISE for V in (VX, VY))

    def _by_forces_alone(self, names: Sequence[str]) -> Iterator[Connection]:
        """The joints found with no connectivity, whatever the labels: one member's last row is another's first."""

        def mark(name: str, end: int) -> tuple[float, ...]:
            forces = self._forces(name)
            assert forces is not None
            return tuple(((forces.centre + forces.half)[:VX, end].sum(axis=1) / (100, 1e5, 1e5)).round().tolist())

        starting: dict[tuple[float, ...], list[str]] = defaultdict(list)
        for name in sorted(names, key=lambda name: not _is_stub(self._forces(name))):
            starting[mark(name, 0)].append(name)
        for lower in (name for name in names if any(mark(name, -1))):
            twins = starting.get(mark(lower, -1), [])
            if upper := next((name for name in twins[:2] if name != lower), None):
                twins.remove(upper)
                # A member whose forces never change would match any twin of itself, and so may one beside it.
                varies = mark(lower, 0) != mark(lower, -1) or _is_stub(self._forces(lower))
                a, b = (self._found.members[n].storey for n in (lower, upper))
                is_beside = bool(a) and a == b
                if (varies or not is_beside) and any((joint := self._connection(lower, upper)).free):
                    yield replace(joint, sure=varies and not is_beside)

    def _flow(self, lower: str, upper: str) -> _Continuity | None:
        below, above = self._forces(lower), self._forces(upper)
        return _flow(below, above, self._gap(lower, upper)) if below and above else None

    def _gap(self, lower: str, upper: str) -> float | None:
        frames = [self._model.frames.get(name) for name in (lower, upper)]
        offsets = [frame and frame.get(name) for frame, name in zip(frames, ("offset_j", "offset_i"), strict=True)]
        if isinstance(offsets[0], float) and isinstance(offsets[1], float):
            return offsets[0] + offsets[1]
        below, above, length = self._forces(lower), self._forces(upper), frames[0] and frames[0].get("length")
        if below and above and isinstance(length, float):
            return max(0.0, length - float(below.stations[-1])) + float(above.stations[0])
        return 0.0 if lower in self._found.members and self._found.members[lower].nodes else None

    def _connection(self, lower: str, upper: str, node: str | None = None) -> Connection:
        """The joint where these two members meet: for each axis, whether anything holds the column there."""
        flow, no_beam = self._flow(lower, upper), self._unheld(lower, node)
        frame = self._model.frames.get(lower)
        has_floor = (frame.storey if frame else "") in self._floors
        if flow is None:
            free = no_beam & (not has_floor)
            why = "no beam frames in" if free.all() else "beams frame in from one direction only"
            return Connection(lower, upper, self._gap(lower, upper) or 0.0, (bool(free[0]), bool(free[1])), why)

        is_bent = flow.size > 0
        runs_on = flow.moment & (flow.axial | (flow.shear & is_bent))
        # With no beam at all, a load that comes in is a slab's. With one, it may be that beam's alone.
        has_a_beam_the_other_way = not has_floor and not no_beam.all()
        nearly_runs_on = no_beam & (is_bent | has_a_beam_the_other_way) & flow.nearly
        nothing_comes_in = no_beam.all() and flow.axial
        free = runs_on | nearly_runs_on | nothing_comes_in

        why = "the forces run on unchanged" if runs_on.any() else "no beam holds it that way"
        is_held_by_nothing_known = bool((no_beam & ~free).any()) and not has_floor
        evidence = float((flow.at_joint * free).max())
        by_axis = bool(free[0]), bool(free[1])
        return Connection(lower, upper, flow.gap, by_axis, why, True, evidence, is_held_by_nothing_known)

    @cached_property
    def _floors(self) -> set[str]:
        return {record.get("storey") for record in self._model.records(forms.FLOORS)}

    @cached_property
    def _beams_at(self) -> dict[str, list[Array | None]] | None:
        """The direction of each beam or brace at a node. None if the model lists none, and so may only omit them."""
        at: dict[str, list[Array | None]] = defaultdict(list)
        for frame in self._model.frames.values():
            if frame.elements and not self._model.is_column(frame):
                for node in {node for element in frame.elements for node in element}:
                    at[node].append(self._model.direction(frame))
        return at or None

    def _unheld(self, lower: str, node: str | None) -> Array:
        """By axis: whether the connectivity shows no beam that could hold the column at that node."""
        if node is None or self._beams_at is None or not self._is_column(lower):
            return np.zeros(2, bool)
        beams, angle = self._beams_at.get(node, []), self._model.angle(lower)
        if not beams or angle is None or any(each is None for each in beams):
            return np.full(2, not beams)
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        along = np.array([each[:2] / max(np.linalg.norm(each), 1e-9) for each in beams if each is not None])
        return np.abs(along @ np.array([[cos, -sin], [sin, cos]])).max(axis=0) < _HOLDS
