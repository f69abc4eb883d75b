"""Filled cells that have no effect on a column: because of its code, or because another cell is blank."""

from collections.abc import Iterator

import numpy as np

from calc.plain import AXES, COUPLER, NO_SPLICE, ColumnData, LoadTable
from codes.checking.check import JOINT
from codes.checking.interface import DesignCode
from codes.checking.p_delta import is_p_delta, sway_in_the_forces
from codes.checking.rules import INPUTS


def unused_inputs(code: DesignCode, column: ColumnData, loads: LoadTable) -> Iterator[str]:
    """The warnings about filled cells that have no effect: one for each reason."""
    filled = column.given | set(_filled_for_some_case(loads))
    foreign = [name for name, entry in INPUTS.items() if name in filled and not entry.is_read_by(code.family)]
    if foreign:
        yield f"{_listed(foreign)} not used under {code.name}. Check Code, or clear {'them' if foreign[1:] else 'it'}."
    for names, why in _idle(column):
        if idle := [name for name in names if name in column.given - column.inherited and name not in foreign]:
            yield f"{_listed(idle)} not used, as {why}."
    if idle := [name for name in _left_to_the_analysis(code, column) if name in filled and name not in foreign]:
        yield f"{_listed(idle)} not used for sway, as Analysis is P-delta."
    if _has_idle_beams(code, column, loads):
        yield "The beams' bars on Joints are not used, as the column has no Frame."
    if column.section.lap_tie_spacing and column.inputs.existing:
        yield "Lap tie spacing is not used, as the lap of an existing column is not known."
    elif column.section.lap_tie_spacing and column.inputs.splice in (COUPLER, NO_SPLICE):
        yield from [] if "lap_tie_spacing" in column.inherited else ["Lap tie spacing is not used, as there is no lap."]


def _has_idle_beams(code: DesignCode, column: ColumnData, loads: LoadTable) -> bool:
    """Whether beams at its head have bars, under a code that checks no joint outside a seismic frame."""
    if column.inputs.frame or any(topic.key == JOINT.key and topic.is_asked(column, loads) for topic in code.topics):
        return False
    heads = (head for head in column.heads if not (head.beyond and head.beyond.frame))
    return any(beam.top for head in heads for beams in head.floor.beams for beam in beams or ())


def _listed(names: list[str]) -> str:
    *others, last = (INPUTS[name].header for name in names)
    return f"{', '.join(others)} and {last} are" if others else f"{last} is"


def _filled_for_some_case(loads: LoadTable) -> Iterator[str]:
    values = {"sustained": loads.sustained, "sum_Pu": loads.storey_load}
    for axis, index, critical in zip(AXES, loads.stability_index, loads.storey_critical_load, strict=True):
        values |= {f"Q{axis}": index, f"sum_Pc{axis}": critical}
    return (name for name, by_case in values.items() if not np.isnan(by_case).all())


def _left_to_the_analysis(code: DesignCode, column: ColumnData) -> Iterator[str]:
    """The inputs that serve only to add sway, where the forces have it already."""
    analysed = sway_in_the_forces(column, is_p_delta(code))
    for axis, framing, is_in in zip(AXES, column.framing, analysed, strict=True):
        if is_in:
            yield from (f"Q{axis}", f"sum_Pc{axis}")
        if is_in and framing.sway:
            yield f"k{axis}"
            if framing.k_braced or not code.asks_for(f"k{axis}_braced"):
                yield from (f"psi_{axis}", f"flexibility_{axis}")
    if any(analysed) and all(is_in or not f.sway for f, is_in in zip(column.framing, analysed, strict=True)):
        yield "sum_Pu"


def _idle(column: ColumnData) -> Iterator[tuple[list[str], str]]:
    """The inputs that the column's other cells leave with nothing to do, and why."""
    asked = column.inputs
    if asked.fire is None:
        yield ["fire_length", "fire_load_ratio"], "Fire is blank"
    if asked.frame not in ("special", "gravity", "ductile", "DCM"):
        beams = [f"beams_{moment}_{axis}" for moment in ("Mn", "Mpr") for axis in AXES]
        yield [*beams, "joint_share"], "Frame is not special, gravity, ductile or DCM"
    if asked.frame != "DCM":
        yield ["steel_class"], "Frame is not DCM"
    if asked.frame != "gravity" and asked.drift_forces:
        yield ["drift_forces"], "Frame is not gravity"
    for axis, framing in zip(AXES, column.framing, strict=True):
        if not framing.sway:
            yield [f"k{axis}_braced"], f"the column is braced for M{axis}, and so takes k{axis}"
        if framing.k is not None and not framing.sway:
            yield [f"psi_{axis}"] * (asked.frame is None) + [f"flexibility_{axis}"], f"k{axis} is given"
