"""Properties that every verdict and cross-check must have, on seeded columns: python -m benchmarks.properties [cases]

- Upside down, mirrored, or with x and y exchanged, the answer is the same.
- More length, k, Q, creep or sustained share, or all loads scaled up, never turns a fail into a pass.
- A 0.1 % change of one input moves the utilisation by under 2 %, except near buckling and at `STEPS`.

The tests run the same functions on fewer columns.
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from joblib import Parallel, delayed

from benchmarks.random_columns import RandomColumn, subject
from calc.arrays import Array
from codes.checking.interface import DesignCode
from codes.checking.planes import PrincipalAxes
from codes.checking.utilisation import DesignSection, assess
from codes.formulas.workings import FAIL, PASS
from codes.methods.crosschecks import METHODS
from codes.verdict.column import check_column

CASES_A_COLUMN = 100
# The peak search stops within 0.03 %, and a tie in rounding can change its last step.
SAME = 1e-3
NUDGE, GREATEST_MOVE = 1.001, 0.02
# Of the critical load. The magnifier then moves three times as fast as the stiffness, which goes with a size's
# fourth power; and an end ratio or φ can add half as much again.
NEAR_BUCKLING = 0.75

STEPS = {
    "6.2.5": "ACI 318-14: short or slender",
    "6.2.5.1": "ACI 318-19 and -25: short or slender",
    "6.6.4.5.4": "ACI: Cm becomes 1 where the minimum moment governs",
    "10.3.1.2": "ACI: no reduced area below 0.5 % of steel",
    "21.2.2.3": "ACI 318-25: the limit on φ ends at 0.1 f'c Ag",
    "22.2.2.4.1": "ACI: the edge of the stress block passes a bar",
    "5.8.3.1(1)": "Eurocode: short or slender",
    "25.1.2": "IS 456: short or slender",
    "916": "ACI 318-63: with contraflexure or without",
}
_AT_THE_PEAK = 0.03  # of the general method's peak load, where the deflection has no bound on its rate
_BUCKLING = ("6.6.4.5.2", "6.6.4.6.2", "5.8.7.3(1)")


def _in_bending_alone(code: DesignCode) -> DesignCode:
    """Shear has not these properties: between the same end moments, a longer column has less."""
    topics = tuple(topic for topic in code.topics if topic.key in ("slenderness", "bending"))
    members = {"topics": topics, "lacking_topics": lambda self: ()}
    return type("InBending", (type(code),), members)(code.name, code.units, code.options)


@dataclass(frozen=True)
class Answers:
    """The utilisations by method, the verdict's among them, and the verdict's statuses."""

    utilisations: dict[str, Array]
    status: Array

    @classmethod
    def of(cls, each: RandomColumn, methods: Sequence[str]) -> "Answers":
        cases = check_column(_in_bending_alone(each.code), each.column(), each.loads, methods).cases
        assert cases is not None
        found = {key: method.utilisation for key, method in cases.methods.items()}
        return cls({"verdict": cases.utilisation} | found, cases.status)


@dataclass(frozen=True)
class Breach:
    seed: int
    change: str
    method: str
    case: int
    before: float
    after: float


Change = Callable[[RandomColumn, float], RandomColumn]

SYMMETRIES: dict[str, Callable[[RandomColumn], RandomColumn]] = {
    "upside down": RandomColumn.upside_down,
    "mirrored": RandomColumn.mirrored,
    "x and y exchanged": RandomColumn.exchanged,
}


def _scaled(name: str) -> Change:
    return lambda each, factor: replace(each, **{name: getattr(each, name) * factor})


def _one_axis(name: str, axis: int) -> Change:
    return lambda each, factor: replace(each, **{name: getattr(each, name) * np.where(np.arange(2) == axis, factor, 1)})


def _loads(*names: str) -> Change:
    def change(each: RandomColumn, factor: float) -> RandomColumn:
        loads = replace(each.loads, **{name: getattr(each.loads, name) * factor for name in names})
        return replace(each, loads=replace(loads, sustained=np.minimum(loads.sustained, 1)))

    return change


def _one_moment(axis: int, end: int) -> Change:
    def change(each: RandomColumn, factor: float) -> RandomColumn:
        moments = each.loads.moments.copy()
        moments[axis, end] *= factor
        return replace(each, loads=replace(each.loads, moments=moments))

    return change


WORSENINGS: dict[str, Change] = {
    "length": _scaled("length"),
    "kx": _one_axis("k", 0),
    "ky": _one_axis("k", 1),
    "Q": _loads("stability_index"),
    "creep": _scaled("creep"),
    "sustained share": _loads("sustained"),
    "all loads": _loads("P", "moments", "sway_moments", "mid_moments", "storey_load", "stability_index"),
}
INPUTS: dict[str, Change] = WORSENINGS | {
    "P": _loads("P"),
    "Mx bottom": _one_moment(0, 0),
    "My top": _one_moment(1, 1),
    "sway moments": _loads("sway_moments"),
    "fc": _scaled("fc"),
    "fy": _scaled("fy"),
    "width": _scaled("width"),
    "bar size": _scaled("bar_diameters"),
}


def _breaches(seed: int, change: str, key: str, cases: Array, before: Answers, after: Answers) -> Iterator[Breach]:
    for case in np.flatnonzero(cases).tolist():
        yield Breach(seed, str(change), key, case, *(float(each.utilisations[key][case]) for each in (before, after)))


def asymmetries(each: RandomColumn, before: Answers, change: str) -> Iterator[Breach]:
    after = Answers.of(SYMMETRIES[change](each), list(before.utilisations)[1:])
    for key, values in before.utilisations.items():
        differs = ~np.isclose(values, after.utilisations[key], rtol=SAME, equal_nan=True)
        if key == "verdict":
            differs |= (before.status != after.status) & (np.abs(values - 1) > SAME)
        yield from _breaches(each.seed, change, key, differs, before, after)


def reliefs(each: RandomColumn, before: Answers, change: str, factor: float) -> Iterator[Breach]:
    after = Answers.of(WORSENINGS[change](each, factor), list(before.utilisations)[1:])
    for key, values in before.utilisations.items():
        worse = after.utilisations[key]
        relieved = (values > 1) & (worse <= 1)
        if key == "verdict":
            relieved = (before.status == FAIL) & (after.status == PASS)
        within_the_search = (values > 1) & (values <= worse * (1 + SAME))
        yield from _breaches(each.seed, f"more {change}", key, relieved & ~within_the_search, before, after)


def jumps(each: RandomColumn, before: Answers, change: str) -> Iterator[Breach]:
    nudged = INPUTS[change](each, NUDGE)
    after = Answers.of(nudged, list(before.utilisations)[1:])
    for key, values in before.utilisations.items():
        with np.errstate(invalid="ignore"):
            jumped = np.abs(after.utilisations[key] - values) > GREATEST_MOVE * values
        for breach in _breaches(each.seed, f"0.1 % of {change}", key, jumped, before, after):
            one, other = _branches(each, breach.case, key), _branches(nudged, breach.case, key)
            if one is not None and one == other:
                yield breach


def _branches(each: RandomColumn, case: int, method: str) -> dict[str, object] | None:
    """Which side of each of `STEPS` the case is on; None if it is near buckling."""
    column = each.column()
    design = DesignSection.for_column(each.code, column.section)
    found = assess(design, column, each.loads.take([case]))
    lines = found.demand_workings.lines() + found.strength_workings.lines()
    for line in lines:
        rule = line.condition
        if rule and line.clause in _BUCKLING and float(rule.left) > NEAR_BUCKLING * float(rule.right):
            return None
    if found.demands.member and abs(float(found.demands.member) - 1) < _AT_THE_PEAK:
        return None
    sides: dict[str, object] = {c: [(n.text, n.outcome) for n in lines if n.clause == c and n.outcome] for c in STEPS}
    sides["10.3.1.2"] = design.section.concrete_share < 1
    sides["21.2.2.3"] = [line.text for line in lines if line.clause == "21.2.2.3"]
    sides["22.2.2.4.1"] = None if found.point.in_block is None else int(found.point.in_block.sum())
    if method == "aci_reduction_factor":
        sides["916"] = (
            PrincipalAxes(column.section.geometry).resolve(each.loads.take([case]).end_moments).prod(axis=1) < 0
        ).tolist()
    return sides


def examine(seed: int, cases: int = CASES_A_COLUMN, methods: Sequence[str] = tuple(METHODS)) -> list[Breach]:
    """One column, with a change of each kind. Successive seeds take the codes, shapes and changes in turn."""
    each, random = subject(seed, cases), np.random.default_rng([seed, 1])
    before = Answers.of(each, methods)
    worsening = random.choice([name for name in WORSENINGS if name not in each.unused])
    return [
        *asymmetries(each, before, random.choice(list(SYMMETRIES))),
        *reliefs(each, before, worsening, 1 + 10 ** random.uniform(-1.7, 0)),
        *jumps(each, before, random.choice([name for name in INPUTS if name not in each.unused])),
    ]


def main(cases: int, first_seed: int = 0) -> int:
    seeds = range(first_seed, first_seed + cases // CASES_A_COLUMN)
    found: list[Breach] = []
    for done, some in enumerate(Parallel(n_jobs=-1, return_as="generator")(map(delayed(examine), seeds)), start=1):
        found += some
        for line in (*some, *([f"{done} columns done"] if done % 50 == 0 else [])):
            print(line, flush=True)
    print(f"{len(seeds)} columns of {CASES_A_COLUMN} cases: {len(found)} breaches")
    for (method, change), count in Counter((each.method, each.change) for each in found).most_common():
        print(f"{count:6} {method}: {change}")
    return int(bool(found))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:] or ["100000"])))
