"""Iwai, Minami and Wakabayashi (1986). Tonnes-force, kgf/cm² and mm."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from calc.models.column import Column
from calc.models.laws import StressBlockLaw, WarnerLaw
from calc.units import LENGTH, magnitude
from colcalc.mechanics.hand_methods import bresler_reciprocal, ramamurthy
from colcalc.mechanics.members import analyse
from colcalc.validation import bounds
from colcalc.validation.laboratory import Specimen, against_tests
from colcalc.validation.specimens import eccentricities, rectangle, tonnes
from reports.validation.comparisons import ComparedSeries, Comparison

# Table 1: Fc, strain at peak, lower yield strength. Then the width along x, and the length.
_SERIES = {
    "C": (275, 0.00259, 3540, 120, 680), "B": (281, 0.00230, 3620, 120, 1880), "A": (311, 0.00241, 3490, 120, 3080),
    "RS": (316, 0.00243, 3680, 180, 1200), "RL": (316, 0.00243, 3680, 180, 3000),
}  # fmt: skip


class _IwaiTest(NamedTuple):
    angle: float
    e: float
    tests: tuple[float, ...]  # Table 2
    strength: float  # σc of the paper's analysis
    computed: float  # Tables 3 to 5
    u: float = math.nan
    v: float = math.nan


ROWS = {
    "C000": _IwaiTest(0, 0, (57.1,), 275, 56.5),
    "C205": _IwaiTest(22.5, 6, (51.4,), 275, 49.6),
    "C210": _IwaiTest(22.5, 12, (43.3,), 275, 43.3),
    "C220": _IwaiTest(22.5, 24, (30.0,), 275, 33.3),
    "C250": _IwaiTest(22.5, 60, (18.0,), 275, 17.2),
    "C020": _IwaiTest(0, 24, (33.4,), 275, 33.9),
    "C420": _IwaiTest(45, 24, (33.3,), 275, 33.0),
    "B000": _IwaiTest(0, 0, (47.9,), 280, 52.8),
    "B205": _IwaiTest(22.5, 6, (46.2,), 280, 42.1, 7.42, 3.39),
    "B210": _IwaiTest(22.5, 12, (35.8, 34.4), 280, 34.9, 9.19, 4.48),
    "B220": _IwaiTest(22.5, 24, (25.4,), 280, 25.4, 14.30, 7.64),
    "B250": _IwaiTest(22.5, 60, (13.4,), 280, 13.2, 17.88, 9.24),
    "B020": _IwaiTest(0, 24, (27.7,), 280, 26.1, 13.45, 0),
    "B420": _IwaiTest(45, 24, (23.2,), 280, 24.9, 10.93, 10.93),
    "A000": _IwaiTest(0, 0, (55.4, 54.9), 310, 39.1),
    "A205": _IwaiTest(22.5, 6, (32.6,), 310, 30.5, 16.1, 7.6),
    "A210": _IwaiTest(22.5, 12, (28.0,), 310, 24.2, 19.2, 9.7),
    "A220": _IwaiTest(22.5, 24, (18.9,), 310, 17.3, 28.9, 14.7),
    "A250": _IwaiTest(22.5, 60, (10.9,), 310, 9.8, 38.7, 18.4),
    "A020": _IwaiTest(0, 24, (18.8,), 310, 18.0, 38.1, 0),
    "A420": _IwaiTest(45, 24, (17.2,), 310, 16.9, 22.0, 22.0),
    "RS300": _IwaiTest(0, 30, (61.4,), 340, 58.7, 5.35, 0),
    "RS322": _IwaiTest(22.5, 30, (59.1,), 340, 53.0, 3.83, 5.12),
    "RS345": _IwaiTest(45, 30, (50.0,), 340, 46.4, 2.68, 6.58),
    "RS367": _IwaiTest(67.5, 30, (43.4,), 340, 42.7, 1.53, 8.23),
    "RS390": _IwaiTest(90, 30, (42.8,), 340, 41.4, 0, 9.87),
    "RL300": _IwaiTest(0, 30, (48.4,), 230, 34.2, 18.77, 0),
    "RL322": _IwaiTest(22.5, 30, (35.5,), 280, 27.2, 10.98, 20.43),
    "RL345": _IwaiTest(45, 30, (28.4,), 320, 23.9, 7.95, 30.15),
    "RL367": _IwaiTest(67.5, 30, (24.1,), 330, 21.6, 3.92, 35.00),
    "RL390": _IwaiTest(90, 30, (23.5,), 340, 21.1, 0, 37.72),
    "RL622": _IwaiTest(22.5, 60, (18.7,), 270, 17.1, 15.83, 26.22),
    "RL645": _IwaiTest(45, 60, (14.5,), 280, 13.8, 10.96, 37.22),
    "RL667": _IwaiTest(67.5, 60, (12.5,), 340, 13.1, 5.02, 38.41),
}
# Table 3: Bresler's load and Ramamurthy's for each block, given as (σc/Fc, εu).
_BLOCKS = ((0.85, 0.003), (1, 0.003), (1, 0.004), (1, 0.005))
_TABLE_3 = {
    "C000": (53.9, 53.9, 59.8, 59.8, 59.8, 59.8, 59.8, 59.8),
    "C205": (45.7, 47.2, 50.8, 52.6, 51.3, 52.9, 51.4, 53.0),
    "C210": (39.6, 41.6, 44.1, 46.3, 44.8, 46.7, 44.8, 46.7),
    "C220": (30.0, 31.9, 33.4, 35.4, 34.2, 36.0, 34.5, 36.6),
    "C250": (15.7, 17.2, 17.3, 18.9, 17.8, 18.9, 18.0, 18.9),
    "C020": (32.7, 32.7, 36.3, 36.3, 36.9, 36.9, 37.4, 37.4),
    "C420": (29.3, 31.0, 32.6, 34.3, 33.5, 35.0, 33.5, 35.6),
}
_PAPER = "Iwai, Minami and Wakabayashi (1986)"
_INFERRED = (
    "Inferred from Table 3: bar centres 20 mm from the faces, three a side, "
    "with the 180 mm side along x. The paper's law "
    "is in a lost figure; Warner's stands for it, with γ1 = 2, γ2 = 4 and a limit of twice the strain at peak."
)


def specimen(name: str, strength: float | None = None) -> tuple[Column, WarnerLaw]:
    """A tested column and its concrete law, with Table 1's cylinder strength, unless another is given."""
    cylinder, strain, fy, width, length = _SERIES[name.rstrip("0123456789ab")]
    fc = f"{strength or cylinder} kgf/cm2"
    section = rectangle(width, 120, 20, (3, 3), "D10", fc, f"{fy} kgf/cm2", "2100 tf/cm2")
    law = WarnerLaw(peak_stress=fc, peak_strain=strain, gamma1=2, gamma2=4, strain_limit=2 * strain)
    return Column(name=name, section=section, length=f"{length} mm"), law


def series() -> Iterator[ComparedSeries]:
    yield from _computed()
    yield from _table_3()
    source = f"{_PAPER}, Table 2"
    yield from against_tests(
        "Iwai's 32 eccentric tests", source, f"With the cylinder strengths of Table 1. {_INFERRED}", _tests(True)
    )
    note = (
        "The same tests, with the strengths σc that the paper's analysis assumed (Tables "
        "4 and 5). For the rectangles these differ from Table 1."
    )
    yield from against_tests(
        "Iwai's 32 eccentric tests, assumed σc", source, note, _tests(True, assumed=True), ["nonlinear"]
    )
    note = "Analysed as perfectly straight and concentric, which no real column is."
    yield from against_tests("Iwai's 4 concentric tests", source, note, _tests(False))


def _tests(eccentric: bool, assumed: bool = False) -> list[Specimen]:
    return [
        Specimen(
            *specimen(name + letter * (len(row.tests) > 1), row.strength if assumed else None),
            eccentricities(row.e, row.angle),
            load,
        )
        for name, row in ROWS.items()
        if bool(row.e) == eccentric
        for letter, load in zip("ab", row.tests, strict=False)
    ]


def _computed() -> Iterator[ComparedSeries]:
    loads, concentric, deflections = [], [], []
    for name, row in ROWS.items():
        column, law = specimen(name, row.strength)
        path = analyse(column, **eccentricities(row.e, row.angle), concrete_law=law)
        if row.e:
            loads.append(Comparison(name, row.computed, tonnes(path.peak_load), "tf", 0.04, f"{path.failure} failure"))
        else:
            concentric.append(Comparison(name, row.computed, tonnes(path.peak_load), "tf"))
        if not math.isnan(row.u):
            u, v = (float(magnitude(each[path.peak_index], LENGTH)) for each in (path.u, path.v))
            note = f"u, v: {u:.1f}, {abs(v):.1f} against {row.u:g}, {row.v:g}"
            deflections.append(Comparison(name, math.hypot(row.u, row.v), math.hypot(u, v), "mm", note=note))
    source = f"{_PAPER}, Tables 3 to 5"
    yield ComparedSeries(
        "Iwai, computed loads", source, loads, f"Integrated along the length, with the paper's σc. {_INFERRED}"
    )
    note = (
        "The resultant at mid-height. The load is nearly constant about its peak, so the "
        "deflection there is far less sharply defined than the load."
    )
    yield ComparedSeries("Iwai, computed deflections at the peak", source, deflections, note, bounds=bounds.FLAT_PEAK)
    note = "The paper computed these with an imperfection that it does not state. Ours have none, so they are higher."
    yield ComparedSeries("Iwai, computed concentric loads", source, concentric, note, bounds=bounds.PERFECTLY_STRAIGHT)


def _table_3() -> Iterator[ComparedSeries]:
    cases = []
    for name, published in _TABLE_3.items():
        section, at = specimen(name)[0].section, eccentricities(ROWS[name].e, ROWS[name].angle)
        methods = product(_BLOCKS, (("Bresler", bresler_reciprocal), ("Ramamurthy", ramamurthy)))
        for ((share, strain), (title, method)), load in zip(methods, published, strict=True):
            law = StressBlockLaw(stress=f"{share * 275} kgf/cm2", beta1=0.85, strain_limit=strain)
            ours = tonnes(method(section, **at, concrete_law=law, deduct_bars=False).load)
            cases.append(Comparison(f"{name}, {title}, σc = {share:g} Fc, εu = {strain}", load, ours, "tf"))
    note = (
        "A block over 0.85 of the compressed depth, with no deduction for the "
        "bars, as the table's concentric loads show."
    )
    yield ComparedSeries(
        "Iwai, Bresler's and Ramamurthy's loads", f"{_PAPER}, Table 3", cases, note, bounds=bounds.SAME_FORMULAS
    )
