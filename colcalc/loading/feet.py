"""One member's unfactored forces at its foot."""

from collections.abc import Iterator

import numpy as np

from calc.arrays import Array
from calc.plain import LoadTable
from codes.checking.combinations import SPECTRUM
from colcalc.exports.records import LoadSet, MemberLoads
from colcalc.exports.stations import UNLESS_A_SPECTRUM, step_name
from colcalc.loading.plan import LoadPlan


def is_drawn_downward(found: LoadSet, name: str) -> bool:
    frame = found.model.frames.get(name)
    along = found.model.direction(frame) if frame else None
    return along is not None and bool(along[2] < 0)


def forces_at_the_foot(found: LoadSet, plan: LoadPlan, name: str) -> Iterator[tuple[str, Array]]:
    """Each unfactored case's label, with its P, Mx, My, Vx, Vy and T."""
    member = found.members[name]
    if member.loads:
        yield from _typed(member.loads, plan)
    yield from _exported(member, plan, -1 if is_drawn_downward(found, name) else 0)


def unsound_cases(member: MemberLoads, plan: LoadPlan) -> list[str]:
    """The unfactored cases whose rows have a fault. One that is not checked has stopped no column."""
    return [
        case
        for case, faults in member.case_faults.items()
        if case in plan.unfactored
        and any(fault.kind != UNLESS_A_SPECTRUM or plan.kinds[case].kind != SPECTRUM for fault in faults)
    ]


def _typed(loads: LoadTable, plan: LoadPlan) -> Iterator[tuple[str, Array]]:
    forces = np.vstack([loads.P, loads.end_moments[:, 0], loads.shears, loads.torque])
    for case, own in zip(loads.names, forces.T, strict=True):
        if case in plan.unfactored:
            yield (f"± {case}", np.abs(own)) if plan.kinds[case].kind == SPECTRUM else (case, own)


def _exported(member: MemberLoads, plan: LoadPlan, station: int) -> Iterator[tuple[str, Array]]:
    if (forces := member.forces) is None:
        return
    sound = plan.unfactored.difference(unsound_cases(member, plan))
    for n, (case, number) in ((n, step) for n, step in enumerate(forces.steps) if step[0] in sound):
        label, centre, half = step_name(case, number), forces.centre[:, station, n], forces.half[:, station, n]
        if plan.kinds[case].kind == SPECTRUM:
            yield f"± {label}", np.abs(centre) + half
        elif np.nan_to_num(half).any():
            yield f"{label} [max]", centre + half
            yield f"{label} [min]", centre - half
        else:
            yield label, centre
