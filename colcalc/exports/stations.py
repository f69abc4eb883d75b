"""Rows of forces by station, from any program and in any order, gathered into each member's `StationForces`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from calc.arrays import Array
from calc.errors import Fault
from calc.origins import ExportRows
from colcalc.exports.records import VX, VY, LoadSet, MemberLoads, StationForces, Step
from colcalc.reading.grid import Grid

MAX, MIN, SPECTRUM = "max", "min", "spectrum"
UNLESS_A_SPECTRUM = "unless a spectrum"  # the kind of fault that is none once Cases says that it is one
_ONE_BOUND = "Export both Max and Min; or give a spectrum its Kind on Cases; or leave it out with --cases."
UNBALANCED = "Give a spectrum its Kind on Cases, and combine it on Combinations; or type this case on Loads."
_APART = 1e-3  # mm between two rows at one station, so that a jump there can be interpolated
_ROWS_LISTED = 4


class StepKey(NamedTuple):
    """One step of a case, with its bound. `bound` is MAX, MIN, SPECTRUM or blank."""

    case: str
    number: str
    bound: str


def step_name(case: str, number: str) -> str:
    """The name of one step of a case. ETABS numbers a design combination's parts -1, -2 and so on."""
    return case + number if number[:1] in ("", "-") else f"{case} step {number}"


@dataclass
class ForceRows:
    """Gathers rows of forces into each member's own. Add each table's sound rows, and then `settle`."""

    _members: dict[str, int] = field(default_factory=dict)
    _keys: dict[StepKey, int] = field(default_factory=dict)
    _tables: list[str] = field(default_factory=list)
    _numbers: list[Array] = field(default_factory=list)
    _tags: list[Array] = field(default_factory=list)
    _cut_short: dict[str, str] = field(default_factory=dict)  # tables with no last line break, by last member

    def add(self, grid: Grid, members: Sequence[str], keys: Sequence[StepKey], lines: Array, numbers: Array) -> None:
        """Adds one table's rows.

        `numbers` has a row each for the station, the order of two at one station, and the six forces.
        """
        owners = [self._members.setdefault(name, len(self._members)) for name in members]
        steps = [self._keys.setdefault(key, len(self._keys)) for key in keys]
        self._tags.append(np.array([owners, steps, [len(self._tables)] * len(owners), lines], dtype=int))
        self._numbers.append(numbers)
        self._tables.append(grid.label)
        if grid.ends_in_a_row and len(lines):  # the piece of a row that is left may read as a closing line of text
            self._cut_short[members[int(lines.argmax())]] = grid.label

    def settle(self, found: LoadSet) -> None:
        if not self._members:
            return
        numbers, tags, keys = np.hstack(self._numbers), np.hstack(self._tags), list(self._keys)
        numbers[0] = numbers[0].round(2)
        order = np.lexsort((np.nan_to_num(numbers[1]), numbers[0], tags[1], tags[0]))
        bounds = np.searchsorted(tags[0, order], np.arange(len(self._members) + 1))
        for name, start, stop in zip(self._members, bounds, bounds[1:], strict=False):
            own = order[start:stop]
            self._fill(name, found.members[name], numbers[:, own], tags[:, own], keys)

    def _fill(self, name: str, member: MemberLoads, numbers: Array, tags: Array, keys: Sequence[StepKey]) -> None:
        steps, starts = np.unique(tags[1], return_index=True)
        own, member.span = tuple(keys[step] for step in steps), float(np.ptp(numbers[0]))
        stations, values, problems = _on_common_stations(numbers[0], numbers[2:], starts)
        pairing = _pairing(own)
        for n, fault in ({n: Fault("", text) for n, text in problems.items()} | pairing.problems).items():
            text = f"{step_name(*own[n][:2])} of {name} {fault.problem}"
            member.case_faults[own[n].case].append(Fault(member.where, text, fault.kind))
        if name in self._cut_short:
            doubt = f"{self._cut_short[name]} ends with {name}, and no line break, so it may be cut short"
            member.warnings.append(f"{doubt}. Check its last row.")
        # A member with nodes has only end forces, and any station between them is ours.
        counts = np.diff([*starts, len(tags[1])])
        is_sparse = (counts < counts.max()) & _may_bend(stations, values) & (member.nodes is None)
        if sparse := [step_name(*own[n][:2]) for n in np.flatnonzero(is_sparse) if n not in problems]:
            member.warnings.append(f"{sparse[0]} of {name} has fewer stations than its other cases. Check the export.")
        upper = values[..., pairing.upper]
        lower = values[..., pairing.lower] * pairing.lower_sign
        lines = [each.tolist() for each in np.split(tags[3] + 1, starts[1:])]
        places = tuple(
            _place(self._tables[tags[2, starts[a]]], lines[a] + lines[b])
            for a, b in zip(pairing.upper, pairing.lower, strict=True)
        )
        whole = "; ".join(_place(self._tables[n], (tags[3, tags[2] == n] + 1).tolist()) for n in np.unique(tags[2]))
        rows = ExportRows(
            member=name,
            nodes=member.nodes,
            tables=tuple(self._tables),
            names=pairing.names,
            bounds=pairing.bounds,
            starts=np.append(starts, len(tags[1])).astype(np.int32),
            numbers=np.delete(numbers, 1, axis=0),
            places=np.array([tags[2], tags[3] + 1], np.int32),
        )
        member.forces = StationForces(
            stations, (upper + lower) / 2, np.abs(upper - lower) / 2, pairing.steps, places, whole, (rows,)
        )


def _may_bend(stations: Array, values: Array) -> Array:
    """By key, whether a station that it lacks could matter: its shear changes, or the forces jump somewhere."""
    shears = values[VX : VY + 1]
    is_steady = np.ptp(shears, axis=1) <= 0.02 * np.abs(shears).max(axis=1)
    return ~is_steady.all(axis=0) | (np.diff(stations) < 2 * _APART).any()


def _place(table: str, lines: Sequence[int]) -> str:
    rows = sorted(set(lines))
    if rows[-1] - rows[0] < len(rows):
        return f"{table}, rows {rows[0]} to {rows[-1]}"
    if len(rows) <= _ROWS_LISTED:
        return f"{table}, rows {', '.join(map(str, rows))}"
    return f"{table}, among rows {rows[0]} to {rows[-1]}"


class _Pairing(NamedTuple):
    """For each step, which keys hold its two bounds."""

    steps: tuple[Step, ...]
    upper: list[int]
    lower: list[int]
    lower_sign: Array
    problems: dict[int, Fault]
    names: Array  # by key
    bounds: Array


@lru_cache(maxsize=16)
def _pairing(keys: tuple[StepKey, ...]) -> _Pairing:
    """The pairing of the keys' bounds. Most members have the same keys."""
    places, problems = {key: n for n, key in enumerate(keys)}, {}
    pairs: dict[Step, tuple[int, int, int]] = {}
    for n, key in enumerate(keys):
        other = places.get(key._replace(bound={MAX: MIN, MIN: MAX}.get(key.bound, key.bound)))
        if other is None:
            problems[n] = Fault("", f"has {key.bound.title()} rows only. {_ONE_BOUND}", UNLESS_A_SPECTRUM)
            pairs.setdefault(key[:2], (n, n, 1))
        elif {n, other} != set(pairs.setdefault(key[:2], (n, other, -1 if key.bound == SPECTRUM else 1))[:2]):
            problems[n] = Fault("", "is there twice, with different step types. Export it once.")
    upper, lower, signs = ([pair[n] for pair in pairs.values()] for n in range(3))
    names, bounds = np.array([(step_name(key.case, key.number), key.bound) for key in keys], dtype=object).T
    return _Pairing(tuple(pairs), upper, lower, np.array(signs), problems, names, bounds)


def _on_common_stations(stations: Array, forces: Array, starts: Array) -> tuple[Array, Array, dict[int, str]]:
    """The stations; the forces as (force, station, key); and what is wrong with any key."""
    count = len(stations) // len(starts)
    is_regular = np.array_equal(starts, count * np.arange(len(starts))) and len(stations) == count * len(starts)
    if is_regular and (stations.reshape(-1, count) == stations[:count]).all():
        values = forces.reshape(6, -1, count).swapaxes(1, 2)
        return _parted(stations[:count]), values, _end_problems(stations[:count], values, np.ptp(stations))
    each = list(zip(np.split(stations, starts[1:]), np.split(forces, starts[1:], axis=1), strict=True))
    common = np.unique(np.concatenate([_parted(at) for at, _ in each]))
    values = np.array([[np.interp(common, _parted(at), force) for force in own] for at, own in each])
    found = (_end_problems(at, own[..., None], np.ptp(stations)).get(0) for at, own in each)
    return common, values.transpose(1, 2, 0), {n: problem for n, problem in enumerate(found) if problem}


def _parted(stations: Array) -> Array:
    return stations + _APART * (np.arange(len(stations)) - np.searchsorted(stations, stations))


def _end_problems(stations: Array, values: Array, span: float) -> dict[int, str]:
    if span == 0 or np.ptp(stations) < 0.98 * span:
        return dict.fromkeys(range(values.shape[-1]), "lacks an end station. Export every station.")
    differs = np.zeros(values.shape[-1], bool)
    for end in (0, -1):
        if (repeated := stations == stations[end]).sum() > 1:
            differs |= ~np.isclose(values[:VX, repeated], values[:VX, [end]], rtol=1e-3, atol=1).all(axis=(0, 1))
    text = "has two different rows for one end station. Export it once, with its step numbers."
    return dict.fromkeys(np.flatnonzero(differs).tolist(), text)
