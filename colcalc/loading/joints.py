"""Which member stands on which, and the joints at which nothing seems to hold the column."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.arrays import Array
from colcalc.exports import model_tables as forms
from colcalc.exports.records import MX, MY, VX, VY, Forces, LoadSet, P

_WIDEST_GAP = 1500.0  # mm between one member's last station and the next one's first: a deep beam
_SAME_P, _SAME_MOMENT, _SAME_SHEAR = 0.003, 0.01, 0.02  # of the larger
_FORCE_NOISE, _MOMENT_NOISE = 20.0, 2e4  # N and N·mm
_LEAST_ECCENTRICITY = 2.0  # mm; a smaller moment proves nothing
_HOLDS = 0.5  # the cosine between a beam and a plane of bending, below which it is taken not to hold the column


@dataclass(frozen=True)
class Joint:
    """`free` is by axis. If it is not `sure`, the members may not even meet."""

    lower: str
    upper: str
    gap: float = 0.0
    free: tuple[bool, bool] = (False, False)
    why: str = ""
    sure: bool = True
    evidence: float = 0.0
    is_bare: bool = False  # a load comes in, but no beam: it is taken to be a slab's


@dataclass(frozen=True)
class _Flow:
    """What runs on unchanged through a joint, in every case. Pairs are by axis."""

    gap: float
    axial: bool
    moment: Array
    shear: Array
    size: Array  # of the moments, where they are large enough to tell by; else 0
    at_joint: float


def _flow(lower: Forces, upper: Forces, gap: float | None) -> _Flow | None:
    places = {step: n for n, step in enumerate(upper.steps)}
    pairs = np.array([(n, places[step]) for n, step in enumerate(lower.steps) if step in places], int).reshape(-1, 2).T
    if not pairs.size:
        return None
    steady = ~(lower.half[:VX, :, pairs[0]].any(axis=(0, 1)) | upper.half[:VX, :, pairs[1]].any(axis=(0, 1)))
    pairs = pairs[:, steady] if steady.any() else pairs
    below, above = ((f.centre + f.half)[..., steps] for f, steps in zip((lower, upper), pairs, strict=True))
    before = int(np.searchsorted(lower.stations, lower.stations[-1] - 1)) - 1
    slope = (below[:, -1] - below[:, before]) / (lower.stations[-1] - lower.stations[before])
    jump, sizes = above[:, 0] - below[:, -1], np.maximum(np.abs(below).max(axis=1), np.abs(above).max(axis=1))

    moments, slopes = jump[MX:VX], slope[MX:VX]
    fitted = np.clip((moments * slopes).sum(axis=1) / np.maximum((slopes**2).sum(axis=1), 1e-9), 0, _WIDEST_GAP)
    gaps = fitted if gap is None else np.full(2, gap)
    moment = (np.abs(moments - slopes * gaps[:, None]) <= _SAME_MOMENT * sizes[MX:VX] + _MOMENT_NOISE).all(axis=1)
    onward = (above[MX:VX, 1] - above[MX:VX, 0]) / (upper.stations[1] - upper.stations[0]) - slopes
    change = np.where(np.isnan(jump[[VY, VX]]), onward, jump[[VY, VX]])
    shear = (np.abs(change) <= _SAME_SHEAR * np.fmax(sizes[[VY, VX]], np.abs(slopes)) + _FORCE_NOISE).all(axis=1)
    own_weight = np.abs(slope[P]) * (_WIDEST_GAP if gap is None else gap)
    axial = bool((np.abs(jump[P]) <= _SAME_P * sizes[P] + own_weight + _FORCE_NOISE).all())
    size = sizes[[MX, MY]].max(axis=1)
    size = np.where(size > _LEAST_ECCENTRICITY * sizes[P].max() + 25 * _MOMENT_NOISE, size, 0)
    found_gap = gaps[int(np.argmax(size * moment))] if (size * moment).any() else gap or 0.0
    return _Flow(float(found_gap), axial, moment, shear, size, float(np.abs(below[MX:VX, -1]).max()))


class Stack:
    """`above` and `below` give the joint at each end of a member, where one is known."""

    def __init__(self, found: LoadSet, names: Iterable[str]) -> None:
        self._found, self._model, self._names = found, found.model, list(names)
        self.above: dict[str, Joint] = {}
        self.below: dict[str, Joint] = {}
        for joint in sorted(self._joints(), key=lambda joint: (not any(joint.free), -joint.evidence)):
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

    def _forces(self, name: str) -> Forces | None:
        return self._found.members[name].forces if name in self._found.members else None

    def _joints(self) -> Iterator[Joint]:
        starting: dict[str, list[str]] = defaultdict(list)
        ends = {name: pair for name in self._names if (pair := self._ends(name))}
        for name, (start, _) in ends.items():
            starting[start].append(name)
        for lower, (_, node) in ends.items():
            for upper in starting.get(node, ()):
                are_columns = all(self._is_column(name) for name in (lower, upper))
                if (joint := self._judged(lower, upper, node)) and (are_columns or self._runs_on(lower, upper)):
                    yield joint
        lines: dict[str, list[str]] = defaultdict(list)
        for name in (name for name in self._names if name not in ends and self._forces(name)):
            member = self._found.members[name]
            lines[member.label if member.storey else ""].append(name)
        yield from self._by_forces_alone(lines.pop("", []))
        for line in lines.values():
            yield from self._in_line(line)

    def _is_column(self, name: str) -> bool:
        member, frame = self._found.members.get(name), self._model.frames.get(name)
        return bool((member and member.storey) or (frame and self._model.is_column(frame)))

    def _runs_on(self, lower: str, upper: str) -> bool:
        """For members that may be beams: a straight one carries its axial force on, and its moments about an axis."""
        flow = self._flow(lower, upper)
        return bool(flow and ((flow.axial and flow.moment.all()) or (flow.moment & flow.shear & (flow.size > 0)).any()))

    def _in_line(self, line: Sequence[str]) -> Iterator[Joint]:
        """One label on several storeys. With no list of storeys, the forces must show which stands on which."""
        level = {name: n for n, name in enumerate(self._model.storeys)}
        storeys = {level.get(self._found.members[name].storey): name for name in line}
        if None not in storeys:
            yield from (
                self._judged(name, storeys[n + 1]) for n, name in storeys.items() if n is not None and n + 1 in storeys
            )
            return
        by_load = sorted(line, key=lambda name: -self._load(name))
        near = [
            (a, b) for order in (by_load, line) for apart in (1, 2) for a, b in zip(order, order[apart:], strict=False)
        ]
        for lower, upper in dict.fromkeys([*near, *((b, a) for a, b in near)]):
            if self._could_meet(lower, upper) and any((joint := self._judged(lower, upper)).free):
                yield joint

    def _load(self, name: str) -> float:
        forces = self._forces(name)
        return float(forces.centre[P, 0].max()) if forces else 0.0

    def _could_meet(self, lower: str, upper: str) -> bool:
        """A quick look at the first case, which spares the whole comparison."""
        below, above = self._forces(lower), self._forces(upper)
        if not (below and above) or below.steps[0] != above.steps[0]:
            return True
        top, foot = below.centre[:, -1, 0].tolist(), above.centre[:, 0, 0].tolist()
        same_P = abs(top[P] - foot[P]) <= 0.1 * abs(top[P]) + abs(top[P] - below.centre[P, 0, 0]) + _FORCE_NOISE
        return same_P or any(not abs(top[V] - foot[V]) > 0.1 * abs(top[V]) + _FORCE_NOISE for V in (VX, VY))

    def _by_forces_alone(self, names: Sequence[str]) -> Iterator[Joint]:
        """Frames with no connectivity: one's last row is another's first."""

        def mark(name: str, end: int) -> tuple[float, ...]:
            forces = self._forces(name)
            assert forces is not None
            return tuple(((forces.centre + forces.half)[:VX, end, 0] / (100, 1e5, 1e5)).round().tolist())

        starting: dict[tuple[float, ...], list[str]] = defaultdict(list)
        for name in names:
            starting[mark(name, 0)].append(name)
        for lower in (name for name in names if any(mark(name, -1))):
            twins = starting.get(mark(lower, -1), [])
            if upper := next((name for name in twins[:2] if name != lower), None):
                twins.remove(upper)
                if any((joint := self._judged(lower, upper)).free):
                    yield replace(joint, sure=mark(lower, 0) != mark(lower, -1))

    def _flow(self, lower: str, upper: str) -> _Flow | None:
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

    def _judged(self, lower: str, upper: str, node: str | None = None) -> Joint:
        flow, unheld = self._flow(lower, upper), self._unheld(lower, node)
        storey = self._model.frames[lower].storey if lower in self._model.frames else ""
        has_floor = storey in self._floors
        if flow is None:
            free = unheld & (not has_floor)
            why = "no beam frames in" if free.all() else "beams frame in from one direction only"
            return Joint(lower, upper, self._gap(lower, upper) or 0.0, (bool(free[0]), bool(free[1])), why)
        runs_on = flow.moment & (flow.axial | (flow.shear & ((flow.size > 0) | (unheld & (not has_floor)))))
        free = runs_on | (unheld.all() and flow.axial)
        why = "the forces run on unchanged" if runs_on.any() else "nothing frames in"
        is_bare = bool(unheld.all()) and not has_floor and not free.any()
        return Joint(lower, upper, flow.gap, (bool(free[0]), bool(free[1])), why, True, flow.at_joint, is_bare)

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
