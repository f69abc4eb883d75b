"""Worked examples to ACI 318 by StructurePoint and CSI. Inches, kips and kip·ft."""

from collections.abc import Iterator
from typing import Any

from calc.models.column import Column
from calc.models.laws import StressBlockLaw
from calc.models.load import Load
from calc.models.section import Section
from calc.units import FOOT, INCH, KIP, LENGTH, MOMENT, Quantity, magnitude
from colcalc.jobs.check import check
from colcalc.mechanics.sections import moment_contour, section_capacity
from colcalc.validation.clause_values import clause_values
from colcalc.validation.specimens import kips, rectangle
from reports.validation.comparisons import ComparedSeries, Comparison

_TOLERANCE = 0.005
_CODE: dict[str, Any] = {"code": "ACI 318-19", "units": "US"}
_SIZES = {"": 1.0, "in": INCH, "in⁴": INCH**4, "kip": KIP, "kip·ft": KIP * FOOT, "kip·in²": KIP * INCH**2}
_SECOND_HAND = "Seen in a third party's transcription, not in the original."
# c, Pn, Mn, φPn, φMn
_POINTS_16 = {
    "Pure compression": (None, 1534.0, 0, 997.1, 0),
    "fs = 0": (13.5, 957.4, 261.33, 622.3, 169.86),
    "fs = 0.5 fy": (10.04, 649.1, 338.54, 421.9, 220.05),
    "Balanced": (7.99, 416.8, 385.81, 270.9, 250.77),
    "εt = εy + 0.003": (5.02, 190.7, 318.61, 171.6, 286.75),
    "Pure bending": (3.25, 0, 237.73, 0, 213.96),
    "Pure tension": (None, -480, 0, -432, 0),
}


def _section(b: float, h: float, inset: float, along: tuple[int, int], bar: str, fc: float) -> Section:
    return rectangle(b * INCH, h * INCH, inset * INCH, along, bar, f"{fc} ksi", "60 ksi", "29000 ksi")


def _case(name: str, published: float, ours: float, unit: str = "") -> Comparison:
    return Comparison(name, published, ours, unit, _TOLERANCE)


def _kip_feet(moment: Quantity) -> float:
    return float(magnitude(moment, MOMENT)) / (KIP * FOOT)


def _on_ray(section: Section, P: float, Mx: float, My: float = 0) -> Any:
    return section_capacity(section, P=f"{P} kip", Mx=f"{Mx} kip*ft", My=f"{My} kip*ft", **_CODE)


def _depth(point: Any) -> float:
    return float(magnitude(point.neutral_axis_depth, LENGTH)) / INCH


def _clauses(values: dict[str, float], *rows: tuple[str, str, float, str]) -> list[Comparison]:
    return [_case(name, published, values[key] / _SIZES[unit], unit) for name, key, published, unit in rows]


def series() -> Iterator[ComparedSeries]:
    yield from (_interaction(), _biaxial(), _non_sway(), _sway())
    column = Column(name="CSI", section=_section(14, 22, 2.5, (4, 2), "#9", 4), length="4 ft")
    utilisation = check(column, Load(name="1", P="398.4 kip", Mx="332 kip*ft"), methods="none", **_CODE).utilisation
    source = "CSI Software Verification, SAP2000, ACI 318-08 Example 002"
    yield ComparedSeries(
        "CSI, 14 × 22 in",
        source,
        [_case("Demand over capacity", 1.0, utilisation or 0.0)],
        "A short column, compression-controlled, so the later editions agree.",
    )


def _interaction() -> ComparedSeries:
    section, cases = _section(16, 16, 2.5, (4, 2), "#9", 5), []
    for name, (c, Pn, Mn, design_P, design_M) in _POINTS_16.items():
        point = _on_ray(section, Pn, Mn)
        P, M = kips(point.P), _kip_feet(point.Mx)
        rows = [("c", c, _depth(point), "in"), ("Pn", Pn, P, "kip"), ("Mn", Mn, M, "kip·ft")]
        rows += [("φPn", design_P, point.phi * P, "kip"), ("φMn", design_M, point.phi * M, "kip·ft")]
        cases += [
            _case(f"{name}: {symbol}", published, ours, unit) for symbol, published, ours, unit in rows if published
        ]
    source = "StructurePoint (2022), Interaction Diagram - Tied RC Column Design Strength (ACI 318-19)"
    return ComparedSeries(
        "StructurePoint, 16 × 16 in",
        source,
        cases,
        f"Each point is solved for on the ray through the published one. {_SECOND_HAND}",
    )


def _biaxial() -> ComparedSeries:
    point = _on_ray(_section(16, 20, 2.5, (3, 4), "#8", 6), 283.72, 214.29, 133.83)
    cases = [
        _case("16 × 20: φPn", 283.72, point.phi * kips(point.P), "kip"),
        _case("16 × 20: φMnx", 214.29, point.phi * _kip_feet(point.Mx), "kip·ft"),
        _case("16 × 20: φMny", 133.83, point.phi * _kip_feet(point.My), "kip·ft"),
        _case("16 × 20: neutral-axis depth", 12.5, _depth(point), "in"),
        _case("16 × 20: neutral-axis angle", 43.9, -point.neutral_axis_angle, "°"),
    ]
    section = _section(24, 24, 2.0, (2, 2), "#11", 5)
    uniaxial = moment_contour(
        section, P="1846 kip", points=4, concrete_law=StressBlockLaw(stress="4.25 ksi", beta1=0.8)
    )
    exact = _on_ray(section, 1846, 608.0, 245.4)
    cases += [
        _case("24 × 24: Mnox at Pn = 1846 kip", 682.8, _kip_feet(uniaxial.Mx[0]), "kip·ft"),
        _case("24 × 24: Pox at Mnx = 461.5 kip·ft", 2241, kips(_on_ray(section, 2241, 461.5).P), "kip"),
        _case("24 × 24: biaxial Pn", 1846, kips(exact.P), "kip"),
        _case("24 × 24: biaxial Mnx", 608.0, _kip_feet(exact.Mx), "kip·ft"),
        _case("24 × 24: biaxial Mny", 245.4, _kip_feet(exact.My), "kip·ft"),
    ]
    source = (
        "StructurePoint, Biaxial Bending Interaction Diagrams for Rectangular RC Column Design, and "
        "Manual Design Procedure for Columns and Walls with Biaxial Bending"
    )
    return ComparedSeries(
        "StructurePoint, biaxial bending",
        source,
        cases,
        f"Inferred: the 24 × 24 column's 2.0 in is to the bar centres. {_SECOND_HAND}",
    )


def _non_sway() -> ComparedSeries:
    column = Column(name="17", section=_section(17, 17, 2.5, (5, 2), "#9", 3), length="120 in", psi_x=("pinned", 4.32))
    load = Load(name="1", P="525 kip", Mx=(0, "105 kip*ft"), sustained=0.4)
    cases = _clauses(
        clause_values(column, load, **_CODE),
        ("k", "x.k", 0.959, ""),
        ("r", "x.r", 4.91, "in"),
        ("k lu/r", "x.kℓ_u/r", 23.45, ""),
        ("Its limit", "x.limit", 34, ""),
        ("EI", "x.EI_eff", 10.56e6, "kip·in²"),
        ("Pc", "x.P_c", 7871, "kip"),
        ("Cm", "x.C_m", 0.6, ""),
        ("δ", "x.δ", 1, ""),
        ("M2,min", "x.M_2,min", 48.56, "kip·ft"),
        ("Mc", "x.M_cx", 105, "kip·ft"),
    )
    source = "StructurePoint, Slenderness Effects for Columns in Non-Sway Frame (ACI 318-19)"
    return ComparedSeries(
        "StructurePoint, non-sway 17 × 17 in",
        source,
        cases,
        f"Inferred from Ise = 360 in⁴: five bars on each of two faces. {_SECOND_HAND}",
    )


def _sway() -> ComparedSeries:
    section = _section(18, 18, 2.5, (3, 3), "#6", 4)
    column = Column(name="18", section=section, length="14 ft", sway_x=True, psi_x=("fixed", 2.027))
    load = Load(
        name="6",
        P="381.8 kip",
        Mx=("-47.6 kip*ft", "50.2 kip*ft"),
        Mx_sway=("-46.3 kip*ft", "53.8 kip*ft"),
        sum_Pu="2031 kip",
        sum_Pcx="49976.83 kip",
    )
    cases = _clauses(
        clause_values(column, load, **_CODE),
        ("Ise", "x.I_se", 111.5, "in⁴"),
        ("k, sway", "x.k", 1.282, ""),
        ("k, non-sway", "x.k_ns", 0.656, ""),
        ("δs", "x.δ_s", 1.057, ""),
        ("M, one end", "x.M*_x,top", 107.1, "kip·ft"),
        ("M, the other", "x.M*_x,bot", -96.6, "kip·ft"),
    )
    moment = _kip_feet(moment_contour(section, P="381.8 kip", points=4, **_CODE).Mx[0])
    cases.append(_case("c at φPn = Pu", 10.679, _depth(_on_ray(section, 381.8, moment)), "in"))
    source = "StructurePoint, Slender Concrete Column Design in Sway Frames (ACI 318-19)"
    note = (
        "The transcribed length is doubtful. 14 ft is used; no value compared depends "
        "on it. Partly seen in a third party's transcription."
    )
    return ComparedSeries("StructurePoint, sway 18 × 18 in", source, cases, note)
