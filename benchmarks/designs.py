"""Whether `design` finds the cheapest cage, and whether its cages pass: python -m benchmarks.designs"""

import math
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import colcalc
from benchmarks.random_jobs import write_job
from calc.inputs.grades import BarSize
from calc.models.load import plain_loads
from codes.design.cages import DesignMember, OfficeChoices
from codes.design.quantities import steel_in
from codes.design.selection import select
from codes.formulas.workings import Workings
from codes.register import CODES, design_code

CODE_NAMES = list({kind: name for name, kind in CODES.items()}.values())


def every_cage(size: dict[str, float], bars: tuple[int, ...], ties: tuple[int, ...]) -> Iterator[dict[str, Any]]:
    """All that the manual allows, with no order and no shortcuts. A thicker tie does not make bars close enough."""
    for (n, bar), tie in product(enumerate(bars), ties):
        if "diameter" in size:
            for count in range(6, 60):
                apart = (size["diameter"] - 80 - 2 * tie - bar) * math.sin(math.pi / count)
                if bar + max(40, 1.5 * bar) <= apart <= 300 - 2 * (tie - ties[0]) * math.sin(math.pi / count):
                    yield {"bar": f"{bar} mm", "tie": f"{tie} mm", "bars": count}
            continue
        for corner, b, h in product(bars[n : n + 2], range(2, 20), range(2, 20)):
            centres = [(size[side] - 80 - 2 * tie - corner) / (count - 1) for side, count in (("b", b), ("h", h))]
            widest = max(each + 2 * (tie - ties[0]) / (count - 1) for each, count in zip(centres, (b, h), strict=True))
            if (bar + corner) / 2 + max(40, 1.5 * corner) <= min(centres) and widest <= 300:
                sizes = {"bar": f"{bar} mm", "corner_bar": f"{corner} mm", "tie": f"{tie} mm"}
                yield sizes | {"bars_along_b": b, "bars_along_h": h}


def agrees_with_exhaustive_search(seed: int, small: bool = False, frame: str | None = None) -> tuple[float, float]:
    """The cost of the search's cage for a random column, and of the cheapest that the public check passes.

    A `small` section has fewer cages. A seismic `frame` is under ACI 318.
    """
    random, code = np.random.default_rng(seed), CODE_NAMES[0 if frame else seed % len(CODE_NAMES)]
    sides = random.choice([300, 350, 400] if small else [300, 350, 400, 450, 500], 2).tolist()
    size = {"diameter": sides[0] + 50.0} if seed % 4 == 3 else {"b": sides[0], "h": sides[1]}
    bars, ties = (16, 20, 25, 32), (10, 12)
    force, length = 30 * sides[0] * sides[1] / 1e3, f"{random.uniform(2.6, 4.5):.1f} m"
    loads = [
        colcalc.Load(
            name=str(n),
            P=f"{force * random.uniform(0.05, 0.42):.0f} kN",
            Mx=tuple(f"{force * sides[1] * M / 1e3:.1f} kN*m" for M in random.normal(0, 0.05, 2)),
            My=tuple(f"{force * sides[0] * M / 1e3:.1f} kN*m" for M in random.normal(0, 0.04, 2)),
        )
        for n in range(4)
    ]
    common = {name: f"{side} mm" for name, side in size.items()} | {"cover": "40 mm"}
    materials = {"concrete": colcalc.Concrete(fc="30 MPa"), "steel": colcalc.Steel(fy="500 MPa")}

    def column_with(cage: dict[str, Any]) -> colcalc.Column:
        make: Any = colcalc.Section.circle if "diameter" in size else colcalc.Section.rectangle
        return colcalc.Column(name="C", section=make(**common, **materials, **cage), length=length, frame=frame)

    passing: list[tuple[float, colcalc.Column]] = []
    waiting = list(every_cage(size, bars, ties))
    outline = column_with(waiting[0]).plain()
    while waiting:
        column = column_with(cage := waiting.pop())
        outcome = colcalc.check(column, loads, code, methods="none")._outcome
        on_the_whole = outcome.code.effective_section(column.plain().section, Workings()).concrete_share == 1
        if outcome.status == "pass" and outcome.ties and on_the_whole:
            passing.append((steel_in(column.plain(), outcome.ties, outline.length).cost(1), column))
            if outcome.ties.cage.takes_legs and "legs_along_b" not in cage:
                (b, h), most = outcome.ties.cage.legs, (cage["bars_along_h"], cage["bars_along_b"])
                more = [(b + 1, h), (b, h + 1), (b + 1, h + 1)]
                waiting += [
                    cage | {"legs_along_b": x, "legs_along_h": y} for x, y in more if x <= most[0] and y <= most[1]
                ]

    def analysis_passes(column: colcalc.Column) -> bool:
        return not any("nonlinear" in text for text in colcalc.check(column, loads, code, methods="nonlinear").warnings)

    best = next(
        (cost for cost, column in sorted(passing, key=lambda each: each[0]) if analysis_passes(column)), math.inf
    )
    choices = OfficeChoices(*([BarSize.of_diameter(each) for each in sizes] for sizes in (bars, ties)))  # type: ignore[arg-type]
    found = select(design_code(code), [DesignMember(outline, plain_loads(loads), outline.length)], choices)
    costs = (steel_in(each.column, each.ties, outline.length).cost(1) for each in found.fitted)
    return min(costs, default=math.inf), best


def design_and_run(
    folder: Path, code: str, columns: int, cases: int, jobs: int | None = None
) -> tuple[colcalc.DesignResult, colcalc.JobResult]:
    workbook, _, loads = write_job(folder, columns, cases, ("rectangle", "rectangle", "circle"), code=code)
    designs = colcalc.design(workbook, folder / "out", loads=loads, jobs=jobs)
    assert designs.workbook is not None
    return designs, colcalc.run(designs.workbook, loads=loads, methods="nonlinear", jobs=jobs)


if __name__ == "__main__":
    from joblib import Parallel, delayed

    frames = [None] * 24 + ["ordinary", "intermediate", "special"] * 4
    pairs = Parallel(-1)(delayed(agrees_with_exhaustive_search)(n, frame=frame) for n, frame in enumerate(frames))
    over = {seed: f"{ours / best - 1:.1%}" for seed, (ours, best) in enumerate(pairs) if ours > best * (1 + 1e-9)}
    print(
        f"{len(pairs)} columns, {sum(math.isinf(best) for _, best in pairs)} with no cage. Dearer than the best: {over}"
    )
    for name in CODE_NAMES:
        with tempfile.TemporaryDirectory() as scratch:
            designs, rerun = design_and_run(Path(scratch), name, 60, 10)
        made = [rerun[each.name] for each in designs if each.status == "pass"]
        sound = [each for each in made if each.status == "pass" and not any("nonlinear" in t for t in each.warnings)]
        print(f"{name}: {len(made)} of {len(rerun)} designed; {len(sound)} pass run with no nonlinear warning")
