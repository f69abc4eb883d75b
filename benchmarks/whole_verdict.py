"""Properties of the whole verdict, on seeded columns with every check: python -m benchmarks.whole_verdict [columns]

- A column's status follows from its checks, and it never passes with a check unmade that was asked for.
- On a symmetrical section, more of one axis's moments, of a shear or of the torque never turns a fail into a pass,
  even from nil, except where one of `RELIEFS` makes it so.

The tests run the same functions on fewer columns.
"""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from joblib import Parallel, delayed

from benchmarks.random_columns import subject
from calc.plain import ColumnData, LoadTable
from codes.checking.interface import DesignCode
from codes.formulas.workings import FAIL, NOT_ASKED, NOT_CHECKED, PASS
from codes.verdict.column import check_column
from codes.verdict.outcome import Outcome
from reports.text.messages import reasons_of

FACTORS = (0, 0.02, 0.3, 0.7, 1, 1.4, 3)
FORCES = ("Mx", "My", "Vx", "Vy", "T")
RELIEFS = {
    "6.2.5": "ACI 318-14: a column with no moment is slender from 22, and one in double curvature from 40",
    "6.2.5.1": "ACI 318-19 and -25: likewise",
    "6.6.4.5.4": "ACI: Cm is 1 only while the minimum moment governs",
    "6.2.6": "ACI 318-14: the 1.4 limit takes Cm as 1 on an axis with no moment, and less in double curvature",
    "6.2.5.3": "ACI 318-19 and -25: likewise",
    "5.8.3.1(1)": "Eurocode: the limit on slenderness rises once the end moments outweigh the imperfection",
}


@dataclass(frozen=True)
class Sample:
    code: DesignCode
    column: ColumnData
    loads: LoadTable

    def outcome(self) -> Outcome:
        return check_column(self.code, self.column, self.loads)

    def scaled(self, force: str, factor: float) -> "Sample":
        loads, by_axis = self.loads, np.where(np.arange(2) == "xy".find(force[-1]), factor, 1)[:, None]
        if force == "T":
            return replace(self, loads=replace(loads, torque=loads.torque * factor))
        if force[0] == "V":
            return replace(self, loads=replace(loads, shears=loads.shears * by_axis))
        moments = {name: getattr(loads, name) * by_axis[..., None] for name in ("moments", "sway_moments")}
        return replace(self, loads=replace(loads, mid_moments=loads.mid_moments * by_axis, **moments))


def sample(seed: int) -> Sample:
    """One of the random columns under one case, with shears, a torque and some requirements added."""
    each, random = subject(seed, 1), np.random.default_rng([seed, 2])
    column, loads = each.column(), each.loads

    def sometimes(share: float) -> bool:
        return bool(random.random() < share)

    geometry, root = column.section.geometry, math.sqrt(each.fc)
    lighter = random.uniform(0.3, 1)  # or bending would decide nearly every column
    forces = {name: getattr(loads, name) * lighter for name in ("P", "moments", "sway_moments", "mid_moments")}
    shears = 0.4 * root * geometry.area * 10 ** random.uniform(-1.5, 0, (2, 1))
    torque = 0.1 * root * geometry.area**1.5 * 10 ** random.uniform(-2, 0, 1)
    loads = replace(
        loads,
        shears=np.where(random.random((2, 1)) < 0.8, shears, np.nan),
        torque=torque if sometimes(0.8) else np.full(1, np.nan),
        **forces,
    )
    inputs = column.inputs.changed(
        exposure=str(random.choice(each.code.exposures[:3])) if sometimes(0.2) else None,
        fire=float(random.choice([60, 120])) if sometimes(0.15) else None,
        frame=str(random.choice(["ordinary", "intermediate", "special", "gravity"])) if sometimes(0.15) else None,
        splice=str(random.choice(["lap", "staggered lap", "coupler"])) if sometimes(0.2) else None,
        checked_elsewhere=tuple(name for name in ("shear", "torsion", "fire", "seismic") if sometimes(0.1)),
    )
    section = replace(
        column.section,
        tie=None if sometimes(0.05) else column.section.tie,
        tie_spacing=float(random.choice([75, 125, 200])) if sometimes(0.5) else None,
    )
    return Sample(each.code, replace(column, section=section, inputs=inputs), loads)


def _asked(each: Sample) -> set[str]:
    """Worked from the input alone, and not from the code's own list."""
    asked = each.column.inputs
    optional = {"cover": asked.exposure, "fire": asked.fire, "seismic": asked.frame}
    optional["torsion"] = not np.isnan(each.loads.torque).all()
    return {"slenderness", "bending", "shear", "detailing", "laps", *(key for key, cell in optional.items() if cell)}


def unsound_verdicts(each: Sample) -> Iterator[str]:
    outcome = each.outcome()
    checks, elsewhere = {check.topic.key: check for check in outcome.checks}, each.column.inputs.checked_elsewhere
    for key, check in checks.items():
        figure = check.utilisation
        if figure is not None and (math.isnan(figure) or (figure > 1 + 1e-9 and check.status != FAIL)):
            yield f"{key} is {check.status} at {figure}"
    unmade = [key for key in _asked(each) if checks[key].status in (NOT_CHECKED, NOT_ASKED)]
    failing, left_out = FAIL in [check.status for check in checks.values()], set(unmade) - set(elsewhere)
    if outcome.status != (FAIL if failing else NOT_CHECKED if left_out else PASS):
        yield f"the status is {outcome.status}, with {unmade} unmade"
    if outcome.status == PASS and len(unmade) != sum("elsewhere" in condition.kind for condition in outcome.conditions):
        yield f"{unmade} are checked elsewhere, but the conditions do not say so"
    if outcome.status != PASS and not outcome.reasons:
        yield f"{outcome.status}, with no reason"


def _sides(each: Sample) -> list[str]:
    """Which way each of `RELIEFS` went."""
    lines = each.code.subject(each.column, each.loads).assessment.demand_workings.lines()
    return [line.outcome for line in lines if line.clause in RELIEFS and line.outcome]


def reliefs(each: Sample, force: str) -> Iterator[str]:
    if not each.column.section.geometry.is_doubly_symmetric:
        return
    steps = [each.scaled(force, factor) for factor in FACTORS]
    outcomes = [step.outcome() for step in steps]
    for less, more in combinations(range(len(steps)), 2):
        if (outcomes[less].status, outcomes[more].status) == (FAIL, PASS) and _sides(steps[less]) == _sides(
            steps[more]
        ):
            why = " ".join(reasons_of(outcomes[less]))
            yield f"{force} × {FACTORS[less]} fails, and × {FACTORS[more]} passes: {why}"
            return


def examine(seed: int) -> list[str]:
    each = sample(seed)
    found = [*unsound_verdicts(each), *(text for force in FORCES for text in reliefs(each, force))]
    return [f"Seed {seed}, {each.code.name}: {text}" for text in found]


def main(columns: int, first_seed: int = 0) -> int:
    seeds, count = range(first_seed, first_seed + columns), 0
    for found in Parallel(n_jobs=-1, return_as="generator")(map(delayed(examine), seeds)):
        count += len(found)
        for line in found:
            print(line, flush=True)
    print(f"{columns} columns: {count} breaches")
    return int(bool(count))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:] or ["2000"])))
