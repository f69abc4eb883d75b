"""STAAD.Pro's beam end forces: actions on each end, in local axes, so that every sign flips at the far node."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.errors import Fault
from calc.inputs.entries import Entry, Measure
from calc.inputs.names import Common, Name
from calc.models.load import MAX_FORCE, MAX_MOMENT
from calc.units import FORCE, MOMENT
from colcalc.exports.records import MX, MY, VX, VY, CaseType, LoadSet, MemberLoads, P
from colcalc.exports.stations import UNBALANCED, UNLESS_A_SPECTRUM, ForceRows, StepKey
from colcalc.reading.blocks import Block, SheetLayout, find_blocks
from colcalc.reading.grid import Grid
from colcalc.reading.headers import Vocabulary
from colcalc.reading.table import Table
from colcalc.reading.titles_and_notes import unexplained_numbers

_FIELDS: dict[str, Entry] = {
    "beam": Name("Beam", ""),
    "case": Name("L/C", ""),
    "node": Name("Node", ""),
    **{name: Measure(name, "", FORCE, -MAX_FORCE, MAX_FORCE) for name in ("Fx", "Fy", "Fz")},
    **{name: Measure(name, "", MOMENT, -MAX_MOMENT, MAX_MOMENT) for name in ("Mx", "My", "Mz")},
}
# At the start node, for our P, Mx, My, Vx, Vy and T. So signed, each shear is the slope of its moment.
_OURS = (("Fx", 1), ("Mz", -1), ("My", 1), ("Fz", 1), ("Fy", 1), ("Mx", 1))
_PLANES = ((MX, VY), (MY, VX))
_LEAST_SHEAR = 50.0  # N: less is mostly the table's rounding
_LEAST_MOMENT = 2e4  # N·mm, likewise
_MOST_DRIFT, _USUAL_DRIFT = 1 / 50, 1 / 500
_MOST_FROM_DRIFT = 0.3  # of the shear's moment: a storey with more is hardly stable
_MOST_PAIRED = 40
_UNKNOWN_LENGTH = 1000.0  # mm, only to set the two ends apart
_PLACES = 20  # along the member, at which a side load's peak may stand
_SIGNS = Common(
    "From STAAD.Pro's end forces: P = Fx, M_x is from Mz and M_y from My, so h is YD and b is ZD. The signs are "
    "reversed at the far node. Its Mx is the torque, and the start node is taken as the bottom."
)
_SIDE_LOAD = (
    "Where the end shears differ, a load acts between the ends. It is taken as one point load, which gives "
    "the largest moment there."
)


@dataclass(frozen=True)
class StaadSheet:
    grid: Grid
    layout: SheetLayout

    @classmethod
    def of(cls, grid: Grid) -> "StaadSheet | None":
        """The sheet as STAAD.Pro's end forces, but only if its headers stand at the top."""
        vocabulary = Vocabulary(_FIELDS)
        named = {found.field for row in grid.rows[:20] for cell in row if (found := vocabulary.match(cell))}
        if not {"beam", "case", "node", "Fx"} <= named:
            return None
        return cls(grid, find_blocks(grid, vocabulary, _FIELDS))


def read_end_forces(exports: Sequence[StaadSheet], found: LoadSet) -> None:
    rows, unknown = ForceRows(), list[str]()
    for export in exports:
        grid, layout = export.grid, export.layout
        for row in (*layout.loose, *(row for others in layout.others.values() for row in others)):
            if len(unexplained_numbers(grid.filled(row))) > 1:
                found.faults.append(Fault(grid.row_at(row), "These numbers have no header. Move them under one."))
        for block in layout.blocks:
            table = Table(grid, _FIELDS, [block])
            table.require_headers(block, _FIELDS)
            if not block.faults and (bare := [name for name, _ in _OURS if name not in block.units]):
                problem = f"No unit is given for {', '.join(bare)}. Copy the table with its units, as in 'Fx kN'."
                block.faults.append(Fault(grid.row_at(block.header), problem))
            found.faults += block.faults
            if not block.faults:
                unknown += _read_rows(table, block, found, rows)
    rows.settle(found)
    for name in unknown:
        found.members[name].span = 0.0


def _read_rows(table: Table, block: Block, found: LoadSet, rows: ForceRows) -> Iterator[str]:
    """Reads a table's end forces into `rows`. Yields the members whose length cannot be told."""
    forces = np.array([sign * table.numbers(name) for name, sign in _OURS])
    lines = np.array(table.grid.indices)[block.rows]
    pairs = _pairs(table, forces, found)
    for name, by_case in pairs.items():
        member, cases, at = found.members[name], list(by_case), np.array(list(by_case.values())).T
        start, end = forces[:, at[0]], -forces[:, at[1]]
        length = _length(start, end)
        if length is None:
            yield name
        else:
            _doubt_the_balance(name, member, cases, start, end, length)
        each = [_along(name, member, case, start[:, n], end[:, n], length) for n, case in enumerate(cases)]
        keys = [StepKey(case, "", "") for case, numbers in zip(cases, each, strict=True) for _ in numbers.T]
        where = [at[min(n, 1), case] for case, numbers in enumerate(each) for n in range(numbers.shape[1])]
        rows.add(table.grid, [name] * len(keys), keys, lines[where], np.hstack(each))
    found.notes.append(f"Read {len(table)} rows for {len(pairs)} members from {table.grid.label}.")


def _pairs(table: Table, forces: Array, found: LoadSet) -> dict[str, dict[str, list[int]]]:
    """The rows of the start and the end node, by member and case."""
    names, cases = (table.values(name, fill_down=True) for name in ("beam", "case"))
    nodes = table.values("node")
    rows_of: dict[tuple[str, str], list[int]] = defaultdict(list)
    for row, (name, case) in enumerate(zip(names, cases, strict=True)):
        if row in table.blocks[0].doubtful and not unexplained_numbers(table.grid.filled(table.place(row))):
            continue
        if name is None or case is None:
            table.require(row, "beam" if name is None else "case")
            found.faults += table.row_faults[row]
        else:
            rows_of[name, case].append(row)
    pairs: dict[str, dict[str, list[int]]] = defaultdict(dict)
    for (name, case), rows in rows_of.items():
        if (member := found.members.get(name)) is None:
            member = found.members[name] = MemberLoads(table.at(rows[0], "beam"), is_exported=True, label=name)
            member.unsure_signs, member.assumptions = (False, True), [_SIGNS]
        member.tables.add(table.grid.label)
        found.count(case, "", CaseType.UNTOLD, len(rows)).tables.add(table.grid.label)
        for row in (row for row in rows if nodes[row] is None or np.isnan(forces[:, row]).any()):
            table.require_under_header(row, ("node", *(header for header, _ in _OURS)))
        own = tuple(nodes[row] for row in rows)
        if faults := table.faults_of(rows):
            member.case_faults[case] += faults
        elif len(set(own)) != 2 or own != (member.nodes or own[:2]):
            problem = f"{case} of {name} needs one row for each node, the start first. Copy the table whole, unsorted."
            member.case_faults[case].append(Fault(table.at(rows[0], "node"), problem))
        else:
            member.nodes, pairs[name][case] = (own[0], own[1]), rows
    return pairs


def _is_loaded(start: Array, end: Array) -> Array:
    """Whether a side load acts, by the shears at the two ends."""
    return np.abs(start - end) > _LEAST_SHEAR + 0.02 * np.maximum(np.abs(start), np.abs(end))


def _length(start: Array, end: Array) -> float | None:
    """A member's length between its nodes.

    It is the change of moment over the shear, as most of the cases with no side load give it. A spectrum gives a false
    one, but it drops out of the sum of the two combinations that have it with opposite signs.
    """
    changes, shears = [], []
    for moment, shear in _PLANES:
        usable = np.flatnonzero(~_is_loaded(start[shear], end[shear]))
        change, force = (end[moment] - start[moment])[usable], start[shear, usable]
        first, second = np.triu_indices(min(len(usable), _MOST_PAIRED), 1)
        changes += [change, change[first] + change[second]]
        shears += [force, force[first] + force[second]]
    dM, V = np.concatenate(changes), np.concatenate(shears)
    dM, V = dM[np.abs(V) > 10 * _LEAST_SHEAR], V[np.abs(V) > 10 * _LEAST_SHEAR]
    common = Counter(length for length in (dM / V).round().tolist() if 50 <= length <= 150e3).most_common(_MOST_PAIRED)
    if not common:
        return None
    lengths = np.array(sorted(common, reverse=True))[:, :1]  # of two with as much support, the longer is the safer
    agrees = np.abs(dM - V * lengths) <= (0.002 * np.abs(V) + 0.2 * _LEAST_SHEAR) * lengths + _LEAST_MOMENT
    best = agrees[agrees.sum(axis=1).argmax()]
    return round(float(dM[best] @ V[best] / (V[best] @ V[best])))


def _doubt_the_balance(
    name: str, member: MemberLoads, cases: Sequence[str], start: Array, end: Array, L: float
) -> None:
    """Reports the cases whose end moments and shears do not balance.

    A spectrum's forces have no signs, and do not act together. The table does not mark them, but statics does.
    """
    false, doubtful = np.zeros((2, len(cases)), bool)
    for moment, shear in _PLANES:
        change, size = end[moment] - start[moment], np.abs(start[moment]) + np.abs(end[moment])
        astray = np.abs(change - start[shear] * L), np.abs(change - end[shear] * L)
        is_loaded, noise = _is_loaded(start[shear], end[shear]), 0.02 * size + _LEAST_SHEAR * L + _LEAST_MOMENT
        is_off = ~is_loaded & (astray[0] > noise) & (size > _LEAST_MOMENT)
        PL = np.abs(start[P]) * L
        by_drift = np.clip(_MOST_FROM_DRIFT * np.abs(start[shear]) * L, _USUAL_DRIFT * PL, _MOST_DRIFT * PL)
        # Where the far node has the spectrum with the same sign, it looks like a side load that stands on a node.
        on_a_node = is_loaded & (np.minimum(*astray) < 0.005 * np.abs(start[shear] - end[shear]) * L)
        false |= (is_off & (astray[0] > noise + by_drift)) | on_a_node
        doubtful |= is_off
    for case in np.array(cases)[false].tolist():
        problem = f"In {case}, the end moments and shears of {name} do not balance, as under a response spectrum."
        member.case_faults[case].append(Fault(member.where, f"{problem} {UNBALANCED}", UNLESS_A_SPECTRUM))
    for case in np.array(cases)[doubtful & ~false][:1]:
        member.warnings.append(
            f"In {case}, the end moments and shears of {name} do not quite balance. That is taken as P-delta. If it "
            f"is a response spectrum, its forces do not act together. {UNBALANCED}"
        )


def _along(name: str, member: MemberLoads, case: str, start: Array, end: Array, length: float | None) -> Array:
    """One case as `ForceRows` takes it. Under a side load, the tangents at the two ends bound the moment."""
    peaks: dict[int, tuple[float, float]] = {}
    for moment, shear in (plane for plane in _PLANES if _is_loaded(start[plane[1]], end[plane[1]])):
        if length is None:
            problem = f"A load acts between the ends of {name} in {case}, and its length cannot be told. "
            member.case_faults[case].append(Fault(member.where, problem + "Type its cases on Loads, with Mx mid."))
            continue
        meet = (end[moment] - start[moment] - end[shear] * length) / (start[shear] - end[shear])
        meet = float(np.clip(meet, 0, length))
        place = float(np.clip(round(_PLACES * meet / length), 1, _PLACES - 1)) / _PLACES
        peaks[moment] = place, start[moment] + start[shear] * meet
        member.assumptions += [] if _SIDE_LOAD in member.assumptions else [_SIDE_LOAD]
    shares = np.unique([0, 1, *(place for place, _ in peaks.values())])
    values = start[:, None] + shares * (end - start)[:, None]
    for moment, (place, peak) in peaks.items():
        values[moment] = np.interp(shares, (0, place, 1), (start[moment], peak, end[moment]))
    return np.vstack([shares * (length or _UNKNOWN_LENGTH), 0 * shares, values])
