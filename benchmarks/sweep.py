"""Each code's hand method against the nonlinear analysis, on seeded columns: python -m benchmarks.sweep [count]

Each column is loaded, at fixed eccentricities, to the most that the code allows. The
ratio is the nonlinear utilisation there: above one the code is unsafe, and below one it is wasteful.
"""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from joblib import Parallel, delayed

from calc.arrays import Array
from calc.plain import ColumnData, LoadTable
from codes.checking.utilisation import DesignSection, assess
from codes.formulas.workings import FAIL, NOT_CHECKED
from codes.methods.crosschecks import NOT_CONVERGED
from codes.register import design_code
from codes.verdict.column import check_column
from colcalc import Column, Concrete, Section, Steel

_STRENGTH_ALONE = "ACI, without the 1.4 limit"
METHODS: dict[str, tuple[str, dict[str, Any]]] = {
    "ACI 318-19": ("ACI 318-19", {}),
    _STRENGTH_ALONE: ("ACI 318-19", {}),
    "EN, curvature": ("EN 1992-1-1:2004", {}),
    "EN, stiffness": ("EN 1992-1-1:2004", {"second_order": "nominal stiffness"}),
    "IS 456": ("IS 456:2000", {}),
    "IS 456, without k": ("IS 456:2000", {"reduce_by_k": False}),
}
OKADA = {"Okada, ACI's terms": "ACI 318-19", "Okada, EN's terms": "EN 1992-1-1:2004"}
TITLES = [*METHODS, *OKADA]


@dataclass(frozen=True)
class Sample:
    column: ColumnData
    eccentricities: Array  # (axis, end)
    sustained: float
    slenderness: float
    steel: float
    end_ratio: float
    relative_eccentricity: float
    aspect: float

    def loads(self, P: Array) -> LoadTable:
        Mx, My = self.eccentricities[..., None] * P
        return LoadTable.from_fields(
            {"name": [""] * len(P), "P": P, "Mx": Mx, "My": My, "sustained": self.sustained + 0 * P}
        )


def sample(seed: int) -> Sample:
    random = np.random.default_rng(seed)
    b, aspect = random.uniform(300, 600), random.choice([1, 1, 1.5, 2, 3])
    steel, circular = random.uniform(0.01, 0.04), random.random() < 0.2
    parts: dict[str, Any] = {
        "cover": "35 mm",
        "tie": "10 mm",
        "concrete": Concrete(fc=f"{random.uniform(25, 80):.0f} MPa"),
        "steel": Steel(fy="500 MPa"),
    }
    if circular:
        aspect = 1
        section = Section.circle(diameter=f"{b} mm", bars=8, bar=f"{b * (steel / 8) ** 0.5} mm", **parts)
    else:
        along = int(2 + 1.5 * aspect)
        bar = (4 / np.pi * steel * aspect * b * b / (2 * along + 2)) ** 0.5
        section = Section.rectangle(
            b=f"{b} mm", h=f"{aspect * b} mm", bars_along_b=3, bars_along_h=along, bar=f"{bar} mm", **parts
        )
    slenderness, sustained = random.uniform(15, 120), random.uniform(0, 0.9)
    length = slenderness * b * (0.25 if circular else 12**-0.5)
    column = Column(name=str(seed), section=section, length=f"{length} mm", creep=2 * sustained)
    size = 10 ** random.uniform(-1.7, 0.2)
    angle = random.uniform(0, np.pi / 2)
    end_ratio = random.choice([1, 1, 0.5, 0, -0.5, -1])
    eccentricities = np.outer([size * aspect * b * np.sin(angle), size * b * np.cos(angle)], [end_ratio, 1])
    return Sample(column.plain(), eccentricities, sustained, slenderness, steel, end_ratio, size, aspect)


def _okada_ratios(each: Sample) -> dict[str, float]:
    """Both methods give the capacity at fixed eccentricities, so any load shows their ratio. NaN for a circle."""
    section, ratios = each.column.section, {}
    for title, name in OKADA.items():
        loads = each.loads(np.array([0.1 * section.fc * section.geometry.area]))
        cases = check_column(design_code(name), each.column, loads, ["nonlinear", "okada"]).cases
        assert cases is not None
        ratios[title] = float(cases.methods["nonlinear"].utilisation[0] / cases.methods["okada"].utilisation[0])
    return ratios


def compare(seed: int) -> tuple[Sample, dict[str, float], int]:
    """The sample, each method's ratio, and how many solutions were not found."""
    each, ratios, unsolved = sample(seed), {}, 0
    for title, (name, options) in METHODS.items():
        code, section = design_code(name, "SI", options), each.column.section
        design = DesignSection.for_column(code, section)
        low, high = 1e-3 * section.fc * section.geometry.area, 2 * section.fc * section.geometry.area
        for _ in range(3):  # the first load that fails, to within 0.1 %
            P = np.geomspace(low, high, 24)
            found = assess(design, each.column, each.loads(P))
            unsolved += int(found.cases_with(NOT_CHECKED).sum())
            fails = found.utilisation > 1 if title == _STRENGTH_ALONE else found.cases_with(FAIL)
            first = max(int(np.argmax(fails)), 1)
            low, high = P[first - 1], P[first]
        cases = check_column(code, each.column, each.loads(np.array([low])), ["nonlinear"]).cases
        assert cases is not None
        unsolved += int(cases.methods["nonlinear"].reasons[0] == NOT_CONVERGED)
        ratios[title] = float(cases.methods["nonlinear"].utilisation[0])
    return each, ratios | _okada_ratios(each), unsolved


GROUPS: dict[str, Callable[[Sample], bool]] = {
    "All": lambda s: True,
    "λ below 35": lambda s: s.slenderness < 35,
    "λ 35 to 70": lambda s: 35 <= s.slenderness < 70,
    "λ above 70": lambda s: s.slenderness >= 70,
    "λ above 35, uniform moment": lambda s: s.slenderness >= 35 and s.end_ratio == 1,
    "λ above 35, double curvature": lambda s: s.slenderness >= 35 and s.end_ratio < 0,
    "λ above 35, e/h below 0.1": lambda s: s.slenderness >= 35 and s.relative_eccentricity < 0.1,
    "λ above 35, e/h above 0.5": lambda s: s.slenderness >= 35 and s.relative_eccentricity > 0.5,
    "λ above 35, h/b of 2 or 3": lambda s: s.slenderness >= 35 and s.aspect >= 2,
    "λ above 35, steel below 2 %": lambda s: s.slenderness >= 35 and s.steel < 0.02,
}


def main(count: int) -> None:
    results = Parallel(n_jobs=-1)(delayed(compare)(seed) for seed in range(count))
    print(f"{count} columns; unsolved: {sum(unsolved for _, _, unsolved in results)}")
    print("Each cell: mean (lowest to highest), and the share above 1.05.\n")
    print(f"| Columns | Count | {' | '.join(TITLES)} |\n" + "|---" * (len(TITLES) + 2) + "|")
    for name, belongs in GROUPS.items():
        ratios = np.array([list(found.values()) for each, found, _ in results if belongs(each)])
        if not len(ratios):
            continue
        applying = [column[~np.isnan(column)] for column in ratios.T]
        cells = [
            f"{r.mean():.2f} ({r.min():.2f} to {r.max():.2f}), {np.mean(r > 1.05):.0%}" if r.size else ""
            for r in applying
        ]
        print(f"| {name} | {len(ratios)} | {' | '.join(cells)} |")
    for title in TITLES:
        s, found, _ = max(results, key=lambda result: np.nan_to_num(result[1][title]))
        print(
            f"Worst for {title}: {found[title]:.2f}, seed {s.column.name}: λ "
            f"{s.slenderness:.0f}, e/h {s.relative_eccentricity:.2f}, "
            f"end ratio {s.end_ratio:g}, h/b {s.aspect:g}, steel {s.steel:.1%}, fc "
            f"{s.column.section.fc:.0f}, sustained {s.sustained:.2f}"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
