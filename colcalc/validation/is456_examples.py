"""IS 456: examples from SP 16 and a textbook, all second-hand, and another library's sections. mm, kN and kN·m."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from calc.models.column import Column
from calc.models.load import Load
from calc.models.materials import Concrete, Steel
from calc.models.section import Section
from calc.section.curves import moments_at
from calc.section.response import SectionModel
from codes.formulas.workings import Workings
from codes.register import design_code
from colcalc.validation.clause_values import clause_values
from reports.validation.comparisons import ComparedSeries, Comparison

_CODE = "IS 456:2000"
_Points = Sequence[tuple[float, float]]


def _section(b: float, D: float, grades: tuple[str, str], points: _Points, steel: float) -> Section:
    """A rectangle with equal bars of that total area, placed from the centre."""
    size = math.sqrt(4 * steel / len(points) / math.pi)
    return Section.polygon(
        outline=[(-b / 2, -D / 2), (b / 2, -D / 2), (b / 2, D / 2), (-b / 2, D / 2)],
        bars=[(x, y, size) for x, y in points],
        unit="mm",
        concrete=Concrete(fc=grades[0]),
        steel=Steel(fy=grades[1]),
    )


def _two_faces(x: float, y: float) -> _Points:
    return [(across, level) for across in (-x, 0, x) for level in (-y, y)]


def _four_faces(x: float, y: float) -> _Points:
    """Twenty bars, six to a side: our model of SP 16's four-sided charts."""
    steps = np.linspace(-1, 1, 6).tolist()
    return [(a * x, b * y) for a in steps for b in steps if 1 in (abs(a), abs(b))]


def _model(section: Section) -> SectionModel:
    return design_code(_CODE).section_model(section.plain(), Workings())


def _strength(section: Section, P: float, axis: int) -> float:
    return float(moments_at(_model(section), np.array([P * 1e3]), np.eye(2)[:, [axis]])[0]) / 1e6


def _slender(section: Section, P: float, length: float, effective: tuple[float, float]) -> dict[str, float]:
    column = Column(
        name="C", section=section, length=f"{length} mm", kx=effective[0] / length, ky=effective[1] / length
    )
    return clause_values(column, Load(name="1", P=f"{P} kN"), _CODE)


def _sp16() -> Iterator[Comparison]:
    for name, bars, steel in (("two", _two_faces, 4556.25), ("four", _four_faces, 5062.5)):
        section = _section(450, 450, ("M25", "Fe 415"), bars(157.5, 157.5), steel)
        yield Comparison(f"Example 6, {name} faces: Mu", 200, _strength(section, 2500, 0), "kN·m", 0.03, "Chart")
    section = _section(300, 400, ("M30", "Fe 415"), _four_faces(90, 140), 3600)
    found = _slender(section, 1500, 7000, (6000, 5000))
    for n, (axis, M1, Ma, e) in enumerate((("x", 149.8, 67.8, 27.3), ("y", 103.7, 63.0, 24.0))):
        yield Comparison(f"Example 9: Mu{axis}1", M1, _strength(section, 1500, n), "kN·m", 0.035, "Chart")
        yield Comparison(f"Example 9: Ma{axis}", Ma, found[f"{axis}.M_a{axis}"] / 1e6, "kN·m", 0.01, "Table I")
        yield Comparison(f"Example 9: emin,{axis}", e, found[f"{axis}.e_min,{axis}"], "mm", 0.01)
    yield Comparison("Example 9: Puz", 2700, found["P_uz"] / 1e3, "kN", 0.01, "Chart")


def _at_depths(
    name: str, section: Section, published: dict[int, tuple[float, float]], tolerance: float
) -> Iterator[Comparison]:
    """The comparisons of P and M for each depth of the neutral axis."""
    model = _model(section)
    for depth, (P, M) in published.items():
        forces = model.respond(model.at_limit(np.array([[depth - model.geometry.depth / 2], [1], [0]])))[0][:, 0]
        yield Comparison(f"{name}xu = {depth}: P", P, float(forces[0]) / 1e3, "kN", tolerance)
        yield Comparison(f"{name}xu = {depth}: M", M, float(forces[1]) / 1e6, "kN·m", tolerance)


def _textbook() -> Iterator[Comparison]:
    section = _section(225, 500, ("M20", "Fe 500"), _two_faces(65, 200), 3040)
    yield from _at_depths("18.5, ", section, {650: (1813.1, 81.54), 400: (1143.1, 206.37)}, 0.03)
    found = _slender(_section(250, 500, ("M15", "Fe 250"), _two_faces(75, 200), 2944), 300, 4000, (4000, 4000))
    for axis, Ma in (("x", 4.8), ("y", 9.6)):
        yield Comparison(f"18.9: k Ma{axis}", Ma, found[f"{axis}.M_a{axis},k"] / 1e6, "kN·m", 0.001, "k is capped at 1")
    yield Comparison("18.9: Puz", 1375.9, found["P_uz"] / 1e3, "kN", 0.001)


def series() -> list[ComparedSeries]:
    other = {225: (368.85, 122.311), 270: (469.46, 119.606), 450: (1002.18, 56.943), 675: (1211.94, 20.474)}
    section = _section(230, 450, ("M20", "Fe 415"), _two_faces(65, 175), 2 * 603.19)
    return [
        ComparedSeries(
            "IS 456: SP 16",
            "SP 16 (1980), Examples 6 and 9, as transcribed in two public test suites",
            list(_sp16()),
            "The bars stand at the charts' depths. Their four-sided layout is modelled as twenty equal bars.",
        ),
        ComparedSeries(
            "IS 456: a textbook's examples",
            "FOSSEE's Scilab textbook companion 3683, chapter 18; the book itself was not seen",
            list(_textbook()),
            "At xu = 650 the source deducts no concrete for the far bars, which explains its moment.",
        ),
        ComparedSeries(
            "IS 456: sections, against another program",
            "rcdesign 0.4.13; not a publication",
            list(_at_depths("", section, other, 0.001)),
        ),
    ]
