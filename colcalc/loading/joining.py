"""Members joined end to end, for one axis or both, as one member with its whole moment diagram."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from calc.arrays import Array
from calc.inputs.names import Verbatim
from calc.origins import ExportRows
from calc.plain import AXES
from calc.units import LENGTH, UnitSystem
from colcalc.exports.records import MX, MY, VX, VY, LoadSet, P, StationForces, Step
from colcalc.loading.connections import Connection, Connections
from colcalc.loading.directions import ends_of
from colcalc.loading.remarks import LoadRemarks
from reports.text.numbers import measured

BOTH, NO = "both", "no"
JOINS = (*AXES, BOTH, NO)
Run: TypeAlias = tuple[Connection, ...]  # from the bottom up
_COVERS = 0.95  # of a run's span, for a length to be meant for all of it
_DRAW_UPWARD = "They are joined only if the joints' coordinates and the moments show how. Draw both upward"
_ONE_AXIS = (
    "Where pieces are joined for one axis, each piece's own end moments are paired with the whole's both ways round."
)


def members_of(run: Run, alone: str = "") -> tuple[str, ...]:
    return (run[0].lower, *(joint.upper for joint in run)) if run else (alone,)


def run_through(name: str, above: Callable[[str], Connection | None], below: Callable[[str], Connection | None]) -> Run:
    joints: list[Connection] = []
    while joint := below(joints[0].lower if joints else name):
        joints.insert(0, joint)
    while joint := above(joints[-1].upper if joints else name):
        if joint in joints:
            break
        joints.append(joint)
    return tuple(joints)


def free_run(stack: Connections, name: str, axis: int | None = None) -> Run:
    """A member's run through every joint that is free about that axis; with none, about either."""

    def if_free(joint: Connection | None) -> Connection | None:
        return joint if joint and (any(joint.free) if axis is None else joint.free[axis]) else None

    return run_through(name, lambda n: if_free(stack.above.get(n)), lambda n: if_free(stack.below.get(n)))


@dataclass(frozen=True)
class Joiner:
    """Joins the members of a row end to end, as Join and their joints say."""

    found: LoadSet
    stack: Connections
    units: UnitSystem

    def span(self, run: Run) -> float:
        """The length of a run; 0 if it is not known."""
        spans = [self.found.members[name].span for name in members_of(run)] if run else [0]
        return sum(spans) + sum(joint.gap for joint in run) if all(spans) else 0.0

    def members(
        self, names: Sequence[str], join: str | None, lengths: tuple[float, float], said: LoadRemarks
    ) -> Iterator[tuple[str, StationForces, Sequence[str]]]:
        """What a row checks: each with its label, its forces, and the members that are in it."""
        asked = self._asked(names, said) if join not in (None, NO) else {}
        pairs: dict[tuple[Run | str, ...], None] = {}
        told: dict[tuple[Run, Run], dict[str, None]] = defaultdict(dict)
        for name in names:
            if join != NO and (other := self.stack.opposed.get(name)):
                said.problems.append(
                    f"{name} and {other} may be one column, as the forces run on, but they are drawn in opposite "
                    f"directions. {_DRAW_UPWARD}; or if it is held there, set Join to no."
                )
            runs = []
            for n, axis in enumerate(AXES):
                own = asked.get(name, ()) if join in (axis, BOTH) else ()
                whole = self._with_free_joints(name, n, own)
                runs.append(whole if join != NO and 0 < _COVERS * self.span(whole) <= lengths[n] else own)
                told[whole, runs[-1]][axis] = None
                said.problems += self._problems(runs[-1], axis, lengths[n])
            pairs[runs[0] or name, runs[1] or name] = None
            ends = filter(None, (self.stack.above.get(name), self.stack.below.get(name)))
            slabs = [joint.lower for joint in ends if joint.is_bare and not any(joint in run for run in runs)]
            said.assumptions += [Verbatim(f"Where no beam holds the top of {each}, a slab does.") for each in slabs]
        for (whole, taken), axes in told.items():
            self._tell(whole, taken, list(axes), join, said)
        for about_x, about_y in pairs:
            if about_x == about_y:
                said.wholes += [] if isinstance(about_x, str) else [members_of(about_x)]
                yield self._label(about_x), self._whole(about_x), self._names(about_x)
                continue
            said.assumptions.append(_ONE_AXIS)
            inside = list(dict.fromkeys([*self._names(about_x), *self._names(about_y)]))
            label = f"{self._label(about_x)} for Mx, {self._label(about_y)} for My"
            for exchanged in (False, True):
                forces = _overlaid(self._whole(about_x), self._whole(about_y), exchanged)
                yield label + (", ends exchanged" if exchanged else ""), forces, inside

    @staticmethod
    def _names(run: Run | str) -> tuple[str, ...]:
        return (run,) if isinstance(run, str) else members_of(run)

    def _label(self, run: Run | str) -> str:
        return " + ".join(self._names(run))

    def _whole(self, run: Run | str) -> StationForces:
        pieces = [forces for name in self._names(run) if (forces := self.found.members[name].forces)]
        return pieces[0] if isinstance(run, str) else _end_to_end(pieces, [joint.gap for joint in run])

    def _asked(self, names: Sequence[str], said: LoadRemarks) -> dict[str, Run]:
        """The runs that Join asks for. Members whose joints are not known are stacked as listed, or by their load."""
        own = set(names)
        above = {name: joint for name in names if (joint := self.stack.above.get(name)) and joint.upper in own}
        lines: dict[str, list[str]] = defaultdict(list)
        for name in names:
            member = self.found.members[name]
            lines[member.label if member.storey else ""].append(name)
        linked = {*above, *(joint.upper for joint in above.values())}
        for line in [list(names)] if len(lines) == len(names) and not above else lines.values():
            if sum(name in above for name in line) < len(line) - 1 and not (
                set(line) <= linked and self.found.model.storeys
            ):
                ordered = (
                    sorted(line, key=lambda name: -self._load(name)) if self.found.members[line[0]].storey else line
                )
                above = {name: joint for name, joint in above.items() if name not in line}
                above |= {a: self._joint(a, b) for a, b in pairwise(ordered)}
        below = {joint.upper: joint for joint in above.values()}
        runs = {name: run_through(name, above.get, below.get) for name in names}
        if alone := [name for name, run in runs.items() if not run]:
            said.problems.append(f"Join is set, but {alone[0]} has no other piece in Members. List them, bottom first.")
        return runs

    def _joint(self, lower: str, upper: str) -> Connection:
        known = self.stack.above.get(lower)
        return known if known and known.upper == upper else Connection(lower, upper)

    def _load(self, name: str) -> float:
        forces = self.found.members[name].forces
        return float(forces.centre[P, 0].max()) if forces else 0.0

    def _with_free_joints(self, name: str, axis: int, run: Run) -> Run:
        """A run, carried on at each end for as long as nothing seems to hold the column about that axis."""
        first, last = members_of(run, name)[0], members_of(run, name)[-1]
        below, above = free_run(self.stack, first, axis), free_run(self.stack, last, axis)
        return (*below[: members_of(below, first).index(first)], *run, *above[members_of(above, last).index(last) :])

    def _tell(self, whole: Run, taken: Run, axes: Sequence[str], join: str | None, said: LoadRemarks) -> None:
        """Reports what is joined, and what perhaps should be."""
        moments, span = " and ".join(f"M{axis}" for axis in axes), self.span(whole)
        if taken:
            said.assumptions.append(Verbatim(f"For {moments}, {self._label(taken)} is one column, from the bottom up."))
        if not (free := [joint for joint in whole if joint not in taken]):
            return
        long = f", {measured(span, LENGTH, self.units)} long" if span else ""
        doubt = (
            f"{self._label(whole)} may be one column for {moments}{long}: {free[0].why} at the top of {free[0].lower}. "
            "Put them in one row's Members, with Join and the whole length; or if it is held there, set Join to no."
        )
        if join == NO:
            held = f"{self._label(whole)} is held between its pieces for {moments}, as Join says."
            said.assumptions.append(Verbatim(held))
        elif all(joint.sure for joint in free) and join in (None, BOTH, *axes):
            said.problems.append(doubt)
        else:
            said.warnings.append(doubt)

    def _problems(self, run: Run, axis: str, length: float) -> Iterator[str]:
        for joint in run:
            lower, upper = ends_of(self.found, joint.lower), ends_of(self.found, joint.upper)
            if (
                lower
                and upper
                and joint.lower not in self.stack.opposed
                and (lower[0] == upper[0] or lower[1] == upper[1])
            ):
                yield f"{joint.lower} and {joint.upper} are drawn in opposite directions. {_DRAW_UPWARD}."
        if run and length < _COVERS * self.span(run):
            whole, given = (measured(each, LENGTH, self.units) for each in (self.span(run), length))
            problem = f"{self._label(run)} is {whole} long, but the row gives {given} for M{axis}."
            yield f"{problem} Give the whole as Length {axis}, or as Length."
        if run and len({self.found.model.angle(name) for name in members_of(run)} - {None}) > 1:
            yield f"The pieces of {self._label(run)} have different local axes. Give them one angle in the model."


def _common(pieces: Sequence[StationForces]) -> tuple[tuple[Step, ...], list[list[int]]]:
    places = [{step: n for n, step in enumerate(piece.steps)} for piece in pieces]
    steps = tuple(step for step in places[0] if all(step in each for each in places))
    return steps, [[each[step] for step in steps] for each in places]


def _traced(
    pieces: Sequence[StationForces], picks: Sequence[Sequence[int]]
) -> tuple[tuple[str, ...], str, tuple[ExportRows, ...]]:
    def together(places: Sequence[str]) -> str:
        return "; ".join(dict.fromkeys(part for place in places for part in place.split("; ")))

    by_step = zip(*([piece.places[n] for n in own] for piece, own in zip(pieces, picks, strict=True)), strict=True)
    rows = dict.fromkeys(each for piece in pieces for each in piece.rows)
    return tuple(map(together, by_step)), together([piece.place for piece in pieces]), tuple(rows)


def _end_to_end(pieces: Sequence[StationForces], gaps: Sequence[float]) -> StationForces:
    steps, picks = _common(pieces)
    stations = [pieces[0].stations]
    for piece, gap in zip(pieces[1:], gaps, strict=True):
        stations.append(piece.stations - piece.stations[0] + stations[-1][-1] + max(gap, 0.01))
    centre, half = (
        np.concatenate([getattr(piece, name)[..., own] for piece, own in zip(pieces, picks, strict=True)], axis=1)
        for name in ("centre", "half")
    )
    return StationForces(np.concatenate(stations), centre, half, steps, *_traced(pieces, picks))


def _overlaid(about_x: StationForces, about_y: StationForces, exchanged: bool) -> StationForces:
    """Mx from one and My from the other, each drawn out to one length: the shorter, which is safe for shear."""
    runs, spans = (about_x, about_y), (np.ptp(about_x.stations), np.ptp(about_y.stations))
    steps, picks = _common(runs)
    shares = [(run.stations - run.stations[0]) / span for run, span in zip(runs, spans, strict=True)]
    shorter = int(np.argmin(spans))
    shares[shorter] = 1 - shares[shorter] if exchanged else shares[shorter]
    common = np.unique(np.concatenate(shares).round(12))

    def drawn_out(name: str) -> Array:
        each = [
            _resampled(getattr(run, name)[..., own], at, common)
            for run, own, at in zip(runs, picks, shares, strict=True)
        ]
        values = each[1 - shorter].copy()  # P and T are the longer one's
        values[[MX, VY]], values[[MY, VX]] = each[0][[MX, VY]], each[1][[MY, VX]]
        return values

    stations, centre, half = common * spans[shorter], drawn_out("centre"), drawn_out("half")
    return StationForces(stations, centre, half, steps, *_traced(runs, picks), is_joined_one_way=True)


def _resampled(values: Array, at: Array, wanted: Array) -> Array:
    order = np.argsort(at)
    weights = np.array([np.interp(wanted, at[order], unit) for unit in np.eye(len(at))])
    return np.einsum("fsc,sw->fwc", values[:, order], weights)
