"""Shear, torsion, development length and a special frame's column, to ACI 318. Inches and kips unless marked.

Several are beams: the formula is the same, so it is given the book's web.
"""

from collections.abc import Iterator
from typing import Any

from calc.models.column import Column
from calc.models.load import Load
from calc.units import AREA, FOOT, FORCE, INCH, KIP, LENGTH
from codes.aci318 import development, shear
from codes.aci318.parameters import Edition
from codes.checking.subject import Subject
from codes.formulas.expressions import Symbol
from codes.formulas.workings import Workings
from colcalc.validation.clause_values import check_values, subject_of
from colcalc.validation.specimens import rectangle
from reports.validation.comparisons import ComparedSeries, Comparison

_SECOND_HAND = "Seen in third parties' transcriptions, not in the originals."
_PHI = float(shear.PHI)


def series() -> Iterator[ComparedSeries]:
    source = "Wight and MacGregor (2016); PCA Notes on ACI 318-11; ACI SP-17(14); CSI's verification of SAFE"
    yield ComparedSeries("ACI 318: shear and torsion", source, [*_concrete(), *_ties(), *_torsion()], _SECOND_HAND)
    yield ComparedSeries("ACI 318-19: shear, against another program", "The tests of mento", list(_mento()))
    source = "PCA Notes on ACI 318-08; the commentary to ACI 318-19"
    note = f"{_SECOND_HAND} Ours is for a column's bar, so it is multiplied by the book's ψt ψe/λ."
    yield ComparedSeries("ACI 318: development length", source, list(_development()), note)
    source = "Wight and MacGregor (2016), Example 19-2"
    yield ComparedSeries("ACI 318-14: a column of a special moment frame", source, list(_special_frame()), _SECOND_HAND)


def _subject(
    b: float, h: float, fc: str, fy: str = "60 ksi", year: int = 14, size: float = INCH, **load: Any
) -> Subject:
    section = rectangle(b * size, h * size, 60, (2, 2), "#6", fc, fy, tie="#3")
    load.setdefault("P", "0 kip")
    case = Load(name="1", **load)
    column = Column(name="1", section=section, length="10 ft")
    return subject_of(column, [case], f"ACI 318-{year}", "US" if size == INCH else "SI")


def _strengths(
    s: Subject, d: float, Av: float = 0, spacing: float = 1, As: float = 0, size: float = INCH
) -> tuple[float, float, float]:
    """Vc, Vs and the greatest Vs, in N."""
    w, geometry = Workings(), s.section.geometry
    m, centres = shear.materials(s, Symbol("N_u", s.loads.P, FORCE), w), Symbol("s", spacing * size, LENGTH)
    areas = Symbol("A_s", As * size**2, AREA), Symbol("A_v", Av * size**2, AREA)
    web = shear.ACIWeb(Symbol("b_w", geometry.width, LENGTH), Symbol("d", d * size, LENGTH), *areas, (1,))
    Vc = shear.concrete_strength(m, web, shear.has_least_steel(m, web, centres, w), w)
    Vs, most = shear.steel_strength(m, web, centres, w)
    return float(Vc), float(Vs), float(most)


def _concrete() -> Iterator[Comparison]:
    Vc = _strengths(_subject(10.5, 18, "3600 psi", P="-26.7 kip"), 16)[0]
    yield Comparison("PCA 12.2: φVc in tension", 9.2, 0.85 * _PHI * Vc / KIP, "kip", 0.01, "Times λ = 0.85, inferred")
    Vc = _strengths(_subject(24, 24, "4 ksi", P="499 kip"), 21.5)[0]
    yield Comparison("Wight 19-2: Vc in compression", 93.5, Vc / KIP, "kip", 0.005)
    yield Comparison("SP-17, beam 1: Vc", 70.0, _strengths(_subject(18, 30, "5 ksi"), 27.5)[0] / KIP, "kip", 0.005)


def _ties() -> Iterator[Comparison]:
    Vc, Vs, most = (_PHI * V / KIP for V in _strengths(_subject(12, 18, "4 ksi"), 15, Av=0.25, spacing=6))
    yield Comparison("CSI RC-BM-001: φVc", 17.076, Vc, "kip", 0.002)
    yield Comparison("CSI RC-BM-001: φVmax", 85.381, Vc + most, "kip", 0.002)
    yield Comparison("CSI RC-BM-001: Av/s for 50.4 kip", 0.592, 0.5 * (50.4 - Vc) / Vs, "in²/ft", 0.002)
    beam, rounded = _subject(300, 675, "25 MPa", "300 MPa", size=1), "The book has 1/6 and 2/3 for 0.17 and 0.66"
    Vc, Vs, most = (V / 1e3 for V in _strengths(beam, 610, Av=142, spacing=300, size=1))
    yield Comparison("Wight 6-1M: Vc", 153, Vc, "kN", 0.02, rounded)
    yield Comparison("Wight 6-1M: Vs", 86.6, Vs, "kN", 0.002)
    yield Comparison("Wight 6-1M: greatest Vs", 610, most, "kN", 0.02, rounded)
    yield Comparison("Wight 6-1M: spacing of 258 mm²", 215, 300 * 258 / 142 * Vs / (373 - Vc), "mm", 0.02, rounded)


def _torsion() -> Iterator[Comparison]:
    for grade, published in ((3000, 61.0), (4000, 70.44)):
        threshold = check_values(_subject(14, 24, f"{grade} psi", T="1 kip*ft"), "torsion")["T_th"]
        yield Comparison(f"Wight 7-2: φTth at {grade} psi", published, _PHI * threshold / (KIP * INCH), "kip·in", 0.005)
    section = rectangle(
        14 * INCH, 24 * INCH, 2.5 * INCH, (2, 3), "#8", "3000 psi", "60 ksi", tie="#4", tie_spacing="6 in"
    )
    case = Load(name="1", P="0 kip", Vy="57.1 kip", T="28 kip*ft")
    found = check_values(
        subject_of(Column(name="1", section=section, length="10 ft"), [case], "ACI 318-14", "US"), "torsion"
    )
    psi = KIP / 1000 / INCH**2
    yield Comparison("Wight 7-2: Aoh", 215, found["A_oh"] / INCH**2, "in²", 0.005)
    yield Comparison("Wight 7-2: ph", 62, found["p_h"] / INCH, "in", 0.005)
    yield Comparison("Wight 7-2: stress on the struts", 326, found["U_strut"] * found["v_max"] / psi, "psi", 0.005)
    yield Comparison("Wight 7-2: its limit at 3000 psi", 411, found["v_max"] / psi, "psi", 0.005)
    yield Comparison("Wight 7-2: At/s", 0.0204, found["A_t"] / (6 * INCH) / INCH, "in", 0.005)
    yield Comparison("Wight 7-2: Al", 1.27, found["A_l,T"] / INCH**2, "in²", 0.005)


def _mento() -> Iterator[Comparison]:
    for axial, concrete, whole in ((0, 58.288, 291.44), (20, 67.888, 301.041)):
        beam = _subject(10, 16, "4 ksi", year=19, P=f"{axial} kip")
        Vc, Vs, most = (_PHI * V / 1e3 for V in _strengths(beam, 13.8125, Av=0.3927, spacing=6))
        yield Comparison(f"φVc with {axial} kip", concrete, Vc, "kN", 0.002)
        yield Comparison(f"φVmax with {axial} kip", whole, Vc + most, "kN", 0.002)
    yield Comparison("φVs", 180.956, Vs, "kN", 0.002)
    Vc = _strengths(_subject(10, 16, "4 ksi", year=19), 14.1875, As=0.6136)[0]
    yield Comparison("φVc with the size effect", 35.48, _PHI * Vc / 1e3, "kN", 0.002)


def _development() -> Iterator[Comparison]:
    s, w = _subject(24, 24, "4 ksi", year=19), Workings()

    def inches(value: float) -> Symbol:
        return Symbol("", value * INCH, LENGTH)

    def length(db: float, term: Symbol) -> float:
        return float(development.tension_development(Edition.of(s.code), s.section, inches(db), term, w)) / INCH

    stirrups = development.transverse_index(Symbol("", 0.4 * INCH**2 / 2, AREA), inches(10), "", w)
    term = development.confinement_term(inches((1.33 + 1) / 2), stirrups, inches(1), "", w)
    yield Comparison("PCA 4.3", 47.0, 1.3 * length(1, term), "in", 0.005)
    term = development.confinement_term(inches(3 + 1.128 / 2), None, inches(1.128), "", w)
    yield Comparison("PCA 4.1", 72.8, 1.7 / 0.75 * length(1.128, term), "in", 0.005)
    for given, published in ((1.0, 71), (1.5, 47), (2.5, 28)):
        name = f"Commentary: ℓd/db for (cb + Ktr)/db = {given}"
        yield Comparison(name, published, length(1, Symbol("", given)), "", 0.02, "Printed to whole diameters")


def _special_frame() -> Iterator[Comparison]:
    ties = {"tie": "#4", "tie_spacing": "6 in", "legs_along_b": 4, "legs_along_h": 4}
    section = rectangle(24 * INCH, 24 * INCH, 2.5 * INCH, (4, 4), "#8", "4 ksi", "60 ksi", "29000 ksi", **ties)
    joints: dict[str, Any] = {"beams_Mpr_x": "817 kip*ft", "joint_share": 0.5}
    column = Column(name="1", section=section, length="10 ft", frame="special", **joints)
    loads = [Load(name=str(P), P=f"{P} kip", Vy="40 kip") for P in (499, 918.4)]
    found = check_values(subject_of(column, loads, "ACI 318-14", "US"), "seismic")
    yield Comparison("ℓo", 24, found["ℓ_o"] / INCH, "in", 0.005)
    yield Comparison("hx", 6.333, found["h_held"] / INCH, "in", 0.005)
    yield Comparison("kn", 1.2, found["k_n"], "", 0.005)
    for item, published in (("a", 0.129), ("b", 0.126), ("c", 0.175)):
        yield Comparison(f"Ash/s by ({item})", published, found[f"ρ_{item}"] * found["b_c"] / INCH, "in", 0.005)
    yield Comparison("Mpr", 835, found["x.M_pr"] / (KIP * FOOT), "kip·ft", 0.02, "Read from a chart")
    yield Comparison("Ve from the column", 167, found["y.V_e"] / KIP, "kip", 0.02, "From that Mpr")
    yield Comparison("Ve from the beams", 81.7, found["x.V_e"] / KIP, "kip", 0.005)
    needed = found["x.A_v"] / (6 * INCH) * found["x.V_e"] / (_PHI * found["x.V_s"])
    yield Comparison("Av/s for that Ve", 0.0845, needed / INCH, "in", 0.005, "The book chooses Vc = 0")
