"""Bresler (1960), Tables 1 to 3. Inches and kips."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from calc.inputs.grades import named_bar
from calc.models.column import Column
from calc.models.laws import JensenLaw, StressBlockLaw
from calc.models.section import Section
from calc.units import INCH
from colcalc.mechanics.hand_methods import bresler_reciprocal, fit_contour_exponent
from colcalc.mechanics.members import peak_loads
from colcalc.mechanics.sections import section_capacity
from colcalc.validation import bounds
from colcalc.validation.specimens import kips, rectangle
from reports.validation.comparisons import ComparedSeries, Comparison

# size along x and y, bars on a side, bar, α. Column C is printed as 8 #11, but its p and Po are those of 8 #10.
_TABLE_1 = {
    "A": (15, 15, 2, "#7", 1.48), "B": (15, 15, 3, "#7", 1.35), "C": (15, 15, 3, "#10", 1.15),
    "D": (20, 12, 2, "#7", 1.55), "E": (20, 12, 3, "#7", 1.45),
}  # fmt: skip
# x, y, Pu
_TABLE_2 = {
    "A": ((8.1, 8.1, 105), (5.8, 5.8, 170), (4.0, 4.0, 260), (2.8, 2.8, 365), (1.7, 1.7, 515), (11.1, 4.2, 100),
          (8.4, 3.5, 150), (7.0, 2.7, 200), (4.9, 1.8, 300), (3.5, 1.3, 400), (2.4, 0.9, 500), (1.5, 0.6, 600)),
    "B": ((6.8, 6.8, 170), (4.9, 4.9, 260), (3.6, 3.6, 365), (2.5, 2.5, 475), (10.5, 4.8, 150), (7.8, 3.6, 200),
          (5.6, 2.5, 300), (4.6, 2.1, 400), (3.0, 1.2, 500)),
    "C": ((6.8, 6.8, 250), (5.3, 5.3, 300), (3.9, 3.9, 400), (2.9, 2.9, 500), (2.1, 2.1, 600), (9.1, 4.3, 250),
          (7.2, 3.4, 300), (5.1, 2.4, 400), (3.8, 1.8, 500), (2.8, 1.3, 600)),
    "E": ((11.2, 3.3, 200), (7.5, 2.2, 300), (5.4, 1.6, 400), (4.1, 1.2, 500), (3.0, 0.9, 600), (6.8, 5.7, 200),
          (4.5, 3.8, 300), (3.2, 2.7, 400), (2.4, 2.1, 500), (1.8, 1.5, 600)),
}  # fmt: skip
_MISPRINTS = {
    ("B", 4.6): "Probable misprint: out of line with its neighbours.",
    ("C", 6.8): "Misprint: column C has 8 #10, not 8 #11.",
    ("E", 6.8): "Misprint: Px and Py are exchanged in this row.",
}
# f'c, x, y, test load, the paper's eq. 4
_TABLE_3 = {
    "B-1": (3.7, 6, 0, 24, 23.6), "B-2": (3.9, 3, 0, 60, 63.8), "B-3": (3.7, 0, 4, 70, 71.3),
    "B-4": (4.6, 0, 8, 32, 31.1), "B-5": (3.2, 3, 4, 32, 35.3), "B-6": (3.7, 6, 8, 17, 14.2),
    "B-7": (3.5, 6, 4, 21, 18.8), "B-8": (3.6, 3, 8, 24, 21.6),
}  # fmt: skip
JENSEN: dict[str, Any] = {"concrete_law": JensenLaw(fc="3 ksi"), "deduct_bars": False}
_INFERRED = "Inferred from the table's Po and Px: 6 in (x) by 8 in (y), with bar centres 1.75 in from the faces."


def specimen(name: str) -> Section:
    b, h, count, bar, _ = _TABLE_1[name]
    size = named_bar(bar)
    assert size is not None
    return rectangle(
        b * INCH, h * INCH, 2 * INCH + size.diameter / 2, (count, count), size, "3 ksi", "50 ksi", "30000 ksi"
    )


def series() -> Iterator[ComparedSeries]:
    cases = []
    for name, rows in _TABLE_2.items():
        moments = {"Mx": [f"{y} kip*in" for _, y, _ in rows], "My": [f"{x} kip*in" for x, _, _ in rows]}
        loads = section_capacity(specimen(name), P="1 kip", **moments, **JENSEN).P
        for (x, y, published), load in zip(rows, loads, strict=True):
            misprint = _MISPRINTS.get((name, x), "")
            tolerance = 0.2 if misprint else None
            cases.append(Comparison(f"{name}: x = {x}, y = {y} in", published, kips(load), "kip", tolerance, misprint))
    note = (
        "Jensen's law at the full f'c, with no deduction for the bars. The rows with a misprint are allowed "
        "twice the error of the others, and count in the mean."
    )
    yield ComparedSeries(
        "Bresler, Pu", "Bresler (1960), Table 2", cases, note, mean_tolerance=0.04, bounds=bounds.SLIDE_RULE
    )

    cases = []
    for name, (*_, alpha) in _TABLE_1.items():
        loads = section_capacity(specimen(name), P="1 kip", **JENSEN).P * np.linspace(0.1, 0.6, 6)
        alphas = fit_contour_exponent(specimen(name), P=loads, **JENSEN)
        cases.append(
            Comparison(
                f"Column {name}", alpha, float(alphas.mean()), note=f"From {alphas.min():.2f} to {alphas.max():.2f}."
            )
        )
    note = (
        "The paper gives one α for each column, and not the load. Ours is the mean from 0.1 Po to 0.6 Po. Where "
        "ours is higher, the paper's contour lies inside the exact one, on the safe side."
    )
    yield ComparedSeries("Bresler, α", "Bresler (1960), Table 1", cases, note, bounds=bounds.CONTOUR_EXPONENT)
    yield from _tests()


def _tests() -> Iterator[ComparedSeries]:
    paper, reciprocal, nonlinear = [], [], []
    for name, (fc, x, y, test, published) in _TABLE_3.items():
        section = rectangle(6 * INCH, 8 * INCH, 1.75 * INCH, (2, 2), "#5", f"{fc} ksi", "52.3 ksi", "30000 ksi")
        load = kips(
            bresler_reciprocal(
                section, ex=f"{x} in", ey=f"{y} in", concrete_law=StressBlockLaw(stress=f"{0.85 * fc} ksi")
            ).load
        )
        peak = kips(peak_loads(Column(name=name, section=section, length="48 in"), ex=f"{x} in", ey=f"{y} in"))
        paper.append(Comparison(name, published, load, "kip"))
        reciprocal.append(Comparison(name, test, load, "kip"))
        nonlinear.append(Comparison(name, test, peak, "kip"))
    source, group = "Bresler (1960), Table 3", "Bresler's 8 tests"
    note = (
        "Ours takes Px and Py by strain compatibility with a block at 0.85 f'c; the "
        f"paper's are from the formulas of ACI 318-56. {_INFERRED}"
    )
    yield ComparedSeries("Bresler, eq. 4", source, paper, note, bounds=bounds.EARLIER_FORMULAS)
    yield ComparedSeries(
        f"{group}: nonlinear",
        source,
        nonlinear,
        f"Warner's law at the full f'c, 48 in long. {_INFERRED}",
        True,
        group=group,
        bounds=bounds.ANALYSIS_AGAINST_TESTS,
    )
    yield ComparedSeries(
        f"{group}: reciprocal load", source, reciprocal, "", True, group=group, bounds=bounds.HAND_METHOD_AGAINST_TESTS
    )
