"""Recorded outputs of the Concrete Centre's spreadsheets TCC53 and TCC54. mm, kN and kN·m."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from calc.models.column import Column
from calc.models.laws import StressBlockLaw
from calc.models.load import Load
from calc.models.materials import Concrete, Steel
from calc.models.section import Section
from calc.units import MOMENT, magnitude
from colcalc.jobs.check import check
from colcalc.mechanics.sections import moment_contour
from colcalc.validation import bounds
from colcalc.validation.clause_values import clause_values
from reports.validation.comparisons import ComparedSeries, Comparison

_CODE: dict[str, Any] = {"code": "EN 1992-1-1:2004", "national_annex": "UK"}
_SOURCE = "The Concrete Centre's spreadsheet {}, as run and recorded by a third party (L. Gardner, EngineeringTools)"


class _PublishedAxis(NamedTuple):
    moments: tuple[float, float]  # top, bottom
    length: float
    flexibility: tuple[float, float]
    l0: float
    slenderness: float
    limit: float
    Kphi: float
    M2: float
    M02: float
    MEd: float
    MRd: float


class _PublishedColumn(NamedTuple):
    b: float
    h: float
    fck: float
    cover: float
    link: float
    bar: float
    along: tuple[int, int]  # b, h
    braced: bool
    NEd: float
    creep: float
    omega: float
    n: float
    biaxial_sum: float
    axes: tuple[_PublishedAxis, _PublishedAxis]  # the spreadsheet's y and z: our x and y


_RECORDS = {
    0: _PublishedColumn(300, 500, 50, 40, 10, 12, (2, 4), True, 2645, 0.825, 0.0925605, 0.622353, 0.618439, (
        _PublishedAxis((7.3, -7.3), 5400, (0.28023, 3.360215),
              4357.04, 30.1864, 27.3592, 1.32897, 53.1462, 32.0965, 79.4027, 285.208),
        _PublishedAxis((20.2, -16.6), 5750, (0.764903, 0.1),
              3989.82, 46.0705, 37.2394, 1.24161, 71.0329, 42.2047, 98.5176, 174.985))),
    3: _PublishedColumn(300, 500, 50, 30, 8, 12, (3, 3), True, 1155, 1.65, 0.0925605, 0.271765, 0.718872, (
        _PublishedAxis((15, 15), 5700, (5.847953, 1.56953),
              5276.25, 36.5549, 21.9817, 1.5879, 67.6129, 27.7626, 95.3755, 276.857),
        _PublishedAxis((14.6, 14.6), 5550, (0.211977, 0.1),
              3466.26, 40.0249, 21.9817, 1.54973, 50.7293, 23.097, 73.8263, 160.76))),
    6: _PublishedColumn(250, 450, 30, 25, 10, 32, (2, 3), False, 1070, 1.1, 1.097013, 0.559477, 0.941617, (
        _PublishedAxis((24.8, 24.8), 4550, (0.1, 1.266226),
              7737.01, 59.5595, 27.4187, 1.11323, 102.219, 44.2053, 146.424, 331.466),
        _PublishedAxis((15.5, 15.5), 4400, (0.1, 0.1),
              5388.88, 74.6705, 27.4187, 1.00242, 82.6674, 29.2444, 111.912, 189.981))),
    14: _PublishedColumn(400, 300, 40, 30, 8, 12, (2, 3), True, 435, 1.65, 0.108469, 0.159926, 0.458139, (
        _PublishedAxis((15.8, 15.8), 4400, (0.1, 1.115702),
              3129.86, 36.1405, 29.0369, 1.50995, 15.1776, 19.0453, 34.2229, 84.5841),
        _PublishedAxis((2.3, 2.3), 4700, (0.1, 0.449407),
              3128.54, 27.0939, 29.0369, 1.60947, 0, 5.43871, 8.7, 118.245))),
}  # fmt: skip


def _materials(fck: float) -> dict[str, Any]:
    return {"concrete": Concrete(fc=f"{fck} MPa"), "steel": Steel(fy="500 MPa")}


def _resistance(
    name: str, published: float, tolerance: float, section: Section, NEd: float, axis: int
) -> Iterator[Comparison]:
    """The comparisons of one published moment of resistance.

    It is judged with the spreadsheet's block of 3.1.7(3), and reported with the parabola-rectangle of a run.
    """
    block = StressBlockLaw(stress=section.concrete.fc * 0.85 / 1.5, beta1=0.8, strain_limit=0.0035)
    factored = section.replace(steel=Steel(fy=section.steel.fy / 1.15))
    rings = (
        moment_contour(factored, P=f"{NEd} kN", points=4, concrete_law=block),
        moment_contour(section, P=f"{NEd} kN", points=4, **_CODE),
    )
    by_block, as_run = (magnitude((ring.Mx, ring.My)[axis][axis], MOMENT) / 1e6 for ring in rings)
    yield Comparison(f"{name}, with its block", published, by_block, "kN·m", tolerance)
    yield Comparison(f"{name}, as run", published, as_run, "kN·m", note="Parabola-rectangle.")


def series() -> Iterator[ComparedSeries]:
    note = (
        "UK annex, nominal curvature. The spreadsheet takes d to the outer bars, where (5.35) gives h/2 + is; it reads "
        "n_bal from a chart, and uses π² for c = 10. So 6 % is allowed on M2 "
        "and 3 % on MEd where n > 0.4. In the other "
        "records d is the only difference: they are judged with its d, and held to the bounds with ours."
    )
    cases = [case for number, record in _RECORDS.items() for case in _rectangle(number, record)]
    yield ComparedSeries("Concrete Centre, TCC53", _SOURCE.format("TCC53"), cases, note, bounds=bounds.AS_RUN)

    section = Section.circle(diameter="400 mm", cover="45 mm", tie="8 mm", bar="25 mm", bars=6, **_materials(50))
    column = Column(name="0", section=section, length="6 m", creep=0.868074, flexibility_x=(0.957438, 1.196797))
    values = clause_values(column, Load(name="0", P="1130 kN", Mx="9.1 kN*m"), **_CODE)
    cases = [
        Comparison("l0", 5110.04, values["ℓ_0x"], "mm", 0.005),
        Comparison("ei NEd", 11.7868, values["x.M_i"] / 1e6, "kN·m", 0.005),
        *_resistance("MRd", 229.374, 0.03, section, 1130, 0),
    ]
    note = (
        "Its slenderness and second-order moment are left out: the recorder reports that they do not follow the code."
    )
    yield ComparedSeries("Concrete Centre, TCC54", _SOURCE.format("TCC54"), cases, note, bounds=bounds.AS_RUN)


def _rectangle(number: int, r: _PublishedColumn) -> Iterator[Comparison]:
    sizes: dict[str, Any] = {
        name: f"{size} mm"
        for name, size in zip(("b", "h", "cover", "tie", "bar"), (r.b, r.h, r.cover, r.link, r.bar), strict=True)
    }
    section = Section.rectangle(**sizes, bars_along_b=r.along[0], bars_along_h=r.along[1], **_materials(r.fck))
    for axis, published, depth in zip("xy", r.axes, (r.h, r.b), strict=True):
        # The spreadsheet has a length for each axis, so each is a column of its own here.
        framing: dict[str, Any] = {f"flexibility_{axis}": published.flexibility, f"sway_{axis}": not r.braced}
        column = Column(name=str(number), section=section, length=f"{published.length} mm", creep=r.creep, **framing)
        moments: dict[str, Any] = {f"M{axis}": tuple(f"{moment} kN*m" for moment in reversed(published.moments))}
        values = clause_values(column, Load(name="1", P=f"{r.NEd} kN", **moments), **_CODE)
        if axis == "x":
            yield Comparison(f"Record {number}: n", r.n, values["n"], "", 0.005)
            yield Comparison(f"Record {number}: ω", r.omega, values["ω"], "", 0.005)
        outer_depth = depth - r.cover - r.link - r.bar / 2
        yield from _one_axis(f"Record {number}, {axis}", published, values, axis, outer_depth, r.n > 0.4)
        yield from _resistance(f"Record {number}, {axis}: MRd", published.MRd, 0.005, section, r.NEd, "xy".index(axis))
    # The spreadsheet's own design moments, on a stub too short to add any.
    stub = Column(name="stub", section=section, length="50 mm")
    load = Load(name="1", P=f"{r.NEd} kN", Mx=f"{r.axes[0].MEd} kN*m", My=f"{r.axes[1].MEd} kN*m")
    total = check(stub, load, methods="none", **_CODE).cases[0].beside["expression_5_39"]
    yield Comparison(f"Record {number}: sum (5.39)", r.biaxial_sum, total or math.nan, note="With its MEd and our MRd.")


def _one_axis(
    name: str, published: _PublishedAxis, values: dict[str, float], axis: str, outer_depth: float, heavy: bool
) -> Iterator[Comparison]:
    def ours(symbol: str) -> float:
        return values[f"{axis}.{symbol}"]

    yield Comparison(f"{name}: l0", published.l0, values[f"ℓ_0{axis}"], "mm", 0.005)
    yield Comparison(f"{name}: λ", published.slenderness, ours("λ"), "", 0.005)
    ratio = ours("M_01") / ours("M_02")
    limit = (
        ours("λ_lim") * (1.7 - ratio) / (1.7 - ours("r_m"))
        if published.moments[0] != published.moments[1]
        else ours("λ_lim")
    )
    yield Comparison(
        f"{name}: λlim", published.limit, limit, "", 0.005, "" if limit == ours("λ_lim") else "With rm = M01/M02."
    )
    if not math.isclose(limit, ours("λ_lim")):
        yield Comparison(
            f"{name}: λlim, as run",
            published.limit,
            ours("λ_lim"),
            tolerance=1 - 0.7 / 2.7,
            note="The imperfection predominates, so we take rm = 1: safe side. C then falls to 0.7, from at most 2.7.",
        )
    yield Comparison(f"{name}: Kφ", published.Kphi, ours("K_φ"), "", 0.005)
    yield Comparison(f"{name}: M02", published.M02, ours("M_02") / 1e6, "kN·m", 0.005)
    MEd, M2 = max(ours(f"M_Ed{axis}"), ours("M_02")) / 1e6, ours("M_2") / 1e6 * (ours("λ") >= ours("λ_lim"))
    if heavy:
        yield Comparison(f"{name}: M2", published.M2, M2, "kN·m", 0.06)
        yield Comparison(f"{name}: MEd", published.MEd, MEd, "kN·m", 0.03)
        return
    rescaled = M2 * ours("d") / outer_depth
    yield Comparison(f"{name}: M2, with its d", published.M2, rescaled, "kN·m", 0.005)
    yield Comparison(f"{name}: MEd, with its d", published.MEd, MEd - M2 + rescaled, "kN·m", 0.005)
    if not math.isclose(rescaled, M2):
        yield Comparison(
            f"{name}: MEd, as run",
            published.MEd,
            MEd,
            "kN·m",
            note=f"d = {ours('d'):.0f} mm against {outer_depth:.0f} mm: safe side.",
        )
