"""The table that traces a checked case: to its unfactored cases, or to its rows of the force table."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from calc.arrays import Array
from calc.origins import AXIAL, MX_MID, MY_MID, SHEAR_X, TORQUE, ExportedCases, ExportRows, Origin, Terms, TypedCases
from calc.plain import AXES, LoadTable
from calc.units import FORCE, LENGTH, MOMENT, UnitSystem
from codes.verdict.outcome import Outcome
from reports.sheet.tables import PrintedTable, headers_in
from reports.text.numbers import shown, significant

_MOMENTS = [(f"M_{axis},{place}", MOMENT) for axis in AXES for place in ("bot", "top", "mid")]
_SHEARS = [("V_x", FORCE), ("V_y", FORCE), ("T", MOMENT)]
_ROWS_SHOWN = 10
_SUM = "The forces are unfactored. The last row is the sum of each times its factor."
_NO_SUM = "The forces are unfactored. The last row is the case as checked, which is not their sum."
_ONE_WAY = (
    "The pieces are joined for one axis. Each moment and its shear are from the pieces named for it, and the axial "
    "force and torque from the longer."
)


def trace_of(outcome: Outcome, case: int) -> PrintedTable | None:
    """Where a case came from; None if it was typed as a factored one.

    In the table of a sum, only the first column holds words. In that of a force table's rows, so does the second.
    """
    if outcome.cases is None:
        return None
    loads, units = outcome.cases.loads, outcome.code.units
    origin = next((each for each in loads.origins if each.holds(case)), None)
    if origin is None:
        return None
    if isinstance(origin.given, ExportedCases) and (name := origin.exported_name(case)) is not None:
        return _exported_rows(origin, origin.given, name, loads.take([case]), units)
    return _sum(origin, case, loads.take([case]), units)


def _sum(origin: Origin, case: int, load: LoadTable, units: UnitSystem) -> PrintedTable:
    moments = np.concatenate([load.end_moments, load.mid_moments[:, None]], axis=1)
    checked = np.concatenate([load.P, moments.ravel(), load.shears.ravel(), load.torque])
    terms, columns = origin.terms(case, checked), [("P", FORCE), *_MOMENTS, *_SHEARS]
    is_listed = ~np.isnan(checked) & ~np.isnan(terms.forces).any(axis=1)
    is_listed[AXIAL + 1 :] &= (terms.forces.any(axis=1) | (checked != 0))[AXIAL + 1 :]
    listed = np.flatnonzero(is_listed)
    adds_up = np.allclose(terms.forces[listed] @ terms.factors, checked[listed], rtol=1e-9, atol=1e-3)

    def cells(forces: Array) -> list[str]:
        return [shown(forces[n], columns[n][1], units) for n in listed]

    rows = [
        [name, significant(factor, 6), *cells(forces)]
        for name, factor, forces in zip(terms.names, terms.factors, terms.forces.T, strict=True)
    ]
    rows.append(["Sum" if adds_up else "As checked", "", *cells(checked)])
    notes = [_SUM if adds_up else _NO_SUM]
    if terms.has_range.any():
        notes.append("A spectrum, or a case with a Max and a Min, is shown in the sense that this case takes.")
    if isinstance(origin.given, TypedCases):
        notes += _notes_on_typed(terms, is_listed, load)
    else:
        notes += _notes_on_exported(origin.given, terms, is_listed, load)
    if not np.isnan(load.sway_moments).all():
        notes.append("End moments include their sway parts.")
    if turned := _reversed(origin):
        notes.append(f"The force table's sign is reversed for {turned}.")
    headers = headers_in(units, "Case", "Factor", *(columns[n] for n in listed))
    return PrintedTable(headers, rows, {len(rows) - 1: "strong"}, " ".join(notes))


def _notes_on_typed(terms: Terms, is_listed: Array, load: LoadTable) -> Iterator[str]:
    if is_listed[SHEAR_X:].any():
        yield "Typed shears and torques add by size, so each is shown with the sign of its factor."
    if terms.has_implied_shear and is_listed[SHEAR_X:TORQUE].any():
        yield "A shear that was left blank is from that case's end moments."
    if not np.isnan(load.mid_moments).all():
        yield (
            "The moment between the ends is not a plain sum: each side load's largest moment is added to the worse "
            "end moment of the other cases."
        )


def _notes_on_exported(given: ExportedCases, terms: Terms, is_listed: Array, load: LoadTable) -> Iterator[str]:
    yield from _notes_on_joining(given)
    if not np.isnan(load.other_P[0]):
        place = {0.0: "at the bottom", 1.0: "at the top"}.get(terms.axial_place, "between the ends")
        yield f"P varies along the column, and is worst {place}."
    if is_listed[[MX_MID, MY_MID]].any():
        yield "A mid moment is where the sum peaks between the ends; with no such peak, at mid-height."
    if is_listed[SHEAR_X:].any():
        yield "Shears and torque are where their sum is greatest, with the signs that make it positive."
    if terms.has_implied_shear:
        yield "A shear that the force table lacks is the most that the end moments can cause."


def _notes_on_joining(given: ExportedCases) -> Iterator[str]:
    if given.is_joined_one_way:
        yield _ONE_WAY
    elif given.pieces > 1:
        yield "The pieces are one column, from the bottom of the first to the top of the last."


def _reversed(origin: Origin) -> str:
    return " and ".join(f"M_{axis}" for axis, sign in zip(AXES, origin.signs, strict=True) if sign < 0)


class _ExportRow(NamedTuple):
    table: str
    number: int
    member: str
    bound: str
    place: str
    forces: Array
    is_at_an_end: bool


def _rows_of(piece: ExportRows, name: str, units: UnitSystem) -> Iterator[_ExportRow]:
    for run in np.flatnonzero(piece.names == name):
        first, last = piece.starts[run], piece.starts[run + 1] - 1
        for row in (first, last) if piece.nodes else range(first, last + 1):  # between two nodes, stations are ours
            (table, number), (station, *forces) = piece.places[:, row], piece.numbers[:, row]
            place = piece.nodes[int(row == last)] if piece.nodes else shown(station, LENGTH, units)
            bound = piece.bounds[run].capitalize()
            yield _ExportRow(
                piece.tables[table], number, piece.member, bound, place, np.array(forces), row in (first, last)
            )


def _exported_rows(origin: Origin, given: ExportedCases, name: str, load: LoadTable, units: UnitSystem) -> PrintedTable:
    found = [row for piece in given.rows for row in _rows_of(piece, name, units)]
    forces, tables = np.array([row.forces for row in found]), list(dict.fromkeys(row.table for row in found))
    known, has_nodes = np.nan_to_num(forces), given.rows[0].nodes is not None
    extremes = {*known.argmin(axis=0), *known.argmax(axis=0)}
    kept = [row for n, row in enumerate(found) if len(found) <= _ROWS_SHOWN or row.is_at_an_end or n in extremes]
    columns = [("P", FORCE), ("M_x", MOMENT), ("M_y", MOMENT), *_SHEARS]
    listed = [n for n in range(len(columns)) if n == 0 or known[:, n].any()]
    rows = [
        [
            row.member,
            ", ".join(filter(None, (name, row.bound))),
            f"{row.number} of table {tables.index(row.table) + 1}" if tables[1:] else str(row.number),
            row.place,
            *(shown(row.forces[n], columns[n][1], units) for n in listed),
        ]
        for row in kept
    ]
    notes = ["The rows are factored already, and are shown in this sheet's axes and signs."]
    if len(kept) < len(found):
        notes.append(f"Of {len(found)} rows, these are at the ends or hold an extreme.")
    notes += _notes_on_joining(given)
    if load.is_envelope[0]:
        notes.append("They are bounds. The case is the corner in its name, where P max is the most compression.")
    elif not np.isnan(load.other_P[0]):
        notes.append("The case takes the worse extreme of P.")
    if listed[-1] > 2:
        notes.append("The case takes the greatest size of each shear, and of the torque.")
    if has_nodes and not np.isnan(load.mid_moments).all():
        notes.append("A moment between the ends is worked out from these.")
    if turned := _reversed(origin):
        notes.append(f"The case has {turned} with the opposite sign to these.")
    place = "Node" if has_nodes else ("Station", LENGTH)
    headers = headers_in(units, "Member", "Case", "Row", place, *(columns[n] for n in listed))
    source = "; ".join(f"{table} (table {n})" for n, table in enumerate(tables, start=1)) if tables[1:] else tables[0]
    return PrintedTable(headers, rows, note=" ".join(notes), source=source)
