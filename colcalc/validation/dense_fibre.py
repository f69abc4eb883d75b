"""Figures from an independent dense-fibre calculation, in mm, kN and kN·m. They are not published.

`tests/independent/` works each of them without colcalc.
"""

from collections.abc import Iterator
from typing import Any

from calc.models.column import Column
from calc.models.laws import WarnerLaw
from calc.models.materials import Concrete, Steel
from calc.models.section import Section
from calc.units import FORCE, magnitude
from colcalc.mechanics.members import peak_loads
from colcalc.mechanics.sections import section_capacity
from colcalc.validation.specimens import rectangle
from reports.validation.comparisons import ComparedSeries, Comparison

# section, P, Mx, My, utilisation
SECTION_CASES = (
    ("R", 2000, 250, 120, 0.6652), ("R", 500, 500, 250, 1.2336), ("R", -800, 200, 100, 0.7672),
    ("R", 0, -25, 1, 0.0461), ("R", 4800, 10, 5, 0.9780), ("R", 0, 400, 0, 0.7310),
    ("L", 1500, 150, 0, 0.4681), ("L", 1500, -150, 0, 0.4604), ("L", 1500, 150, -150, 0.4743),
    ("L", -350, 25, 0, 0.3131), ("H", 3000, 700, 400, 0.9232),
)  # fmt: skip
# section, length, ex and ey as (bottom, top), peak load, what the case tries
MEMBER_CASES = (
    ("R", 8000, (60, 60), (90, 90), 3430, "limit point"),
    ("R", 3000, (60, 60), (90, 90), 4973, "strain limit"),
    ("R", 8000, (300, 300), (400, 400), 912, "large eccentricity"),
    ("R", 8000, (60, -30), (90, 45), 4933, "unequal ends"),
    ("R", 14000, (0, 0), (90, 90), 3372, "buckles about the weak axis"),
    ("R", 14000, (60, -60), (0, 0), 4118, "unwinds from double curvature"),
    ("R", 14000, (0, 0), (0, 0), 4162, "tangent-modulus load"),
    ("R", 6000, (200, -200), (0, 0), 2864, "end section governs"),
    ("L", 8000, (80, 80), (0, 0), 3830, "unsymmetric section"),
    ("L", 8000, (-80, -80), (0, 0), 3740, "unsymmetric section, reversed"),
    ("H", 14000, (100, 50), (150, -75), 5752, "hollow section"),
)
LAW = WarnerLaw(peak_stress="30 MPa", peak_strain=0.002, gamma1=2, gamma2=4, strain_limit=0.004)
_SOURCE = "An independent dense-fibre calculation made for this project; not published"


def specimen(name: str) -> Section:
    if name == "R":
        return rectangle(400, 600, 60, (4, 4), "25 mm", "35 MPa", "420 MPa")
    if name == "H":
        return rectangle(
            600,
            800,
            60,
            (4, 5),
            "25 mm",
            "35 MPa",
            "420 MPa",
            holes=[[(-180, -240), (180, -240), (180, 240), (-180, 240)]],
        )
    bars = [(60, 60), (300, 60), (540, 60), (540, 180), (180, 180), (180, 540), (60, 540), (60, 300)]
    return Section.polygon(
        outline=[(0, 0), (600, 0), (600, 240), (240, 240), (240, 600), (0, 600)],
        bars=[(x, y, 25) for x, y in bars],
        unit="mm",
        concrete=Concrete(fc="35 MPa"),
        steel=Steel(fy="420 MPa"),
    )


def series() -> Iterator[ComparedSeries]:
    cases = []
    for name, P, Mx, My, expected in SECTION_CASES:
        found = section_capacity(specimen(name), P=f"{P} kN", Mx=f"{Mx} kN*m", My=f"{My} kN*m", code="ACI 318-19")
        cases.append(Comparison(f"{name}: {P} kN, {Mx} and {My} kN·m", expected, found.utilisation, "", 0.005))
    note = "Utilisation to ACI 318-19 of a 400 × 600 mm rectangle (R), an L, and a hollow 600 × 800 mm section (H)."
    yield ComparedSeries("Dense fibres, sections", _SOURCE, cases, note)
    cases = []
    for name, length, ex, ey, peak, what in MEMBER_CASES:
        column = Column(name=name, section=specimen(name), length=f"{length} mm")
        at: dict[str, Any] = {axis: tuple(f"{e} mm" for e in ends) for axis, ends in (("ex", ex), ("ey", ey))}
        ours = magnitude(peak_loads(column, **at, concrete_law=LAW), FORCE) / 1e3
        cases.append(Comparison(f"{name}, {length / 1000:g} m: {what}", peak, ours, "kN", 0.01))
    yield ComparedSeries(
        "Dense fibres, slender columns", _SOURCE, cases, "Peak loads of pin-ended columns, with Warner's law."
    )
