"""Section 3 and 6.1: design strengths, stress–strain diagrams and strain limits."""

from collections.abc import Iterator

from calc.laws import ElasticPlastic, ParabolaRectangle, SarginCurve
from calc.plain import SectionData
from calc.section.response import SectionModel
from calc.units import STRESS
from codes.en1992.parameters import Parameters
from codes.formulas.expressions import BareNumber, Constant, Symbol, least, ln
from codes.formulas.workings import Workings


def material_limits(section: SectionData) -> Iterator[str]:
    if not 12 <= round(section.fc, 6) <= 90:
        yield "3.1.2: fck is outside the code's classes, C12/15 to C90/105."
    if not 400 <= round(section.fy, 6) <= 600:
        yield "3.2.2(3): fyk is outside the code's range, 400 to 600 MPa."


def design_strengths(p: Parameters, section: SectionData, w: Workings) -> tuple[Symbol, Symbol]:
    """3.1.6(1) and 3.2.7(2): fcd and fyd."""
    fck, fyk = Symbol("f_ck", section.fc, STRESS), Symbol("f_yk", section.fy, STRESS)
    alpha_cc = Symbol("α_cc", p.alpha_cc)
    gamma_c = Symbol("γ_c", p.gamma_c)
    gamma_s = Symbol("γ_s", p.gamma_s)
    return (
        w.let("3.1.6(1)", "Design strength of the concrete", "f_cd", alpha_cc * fck / gamma_c, STRESS),
        w.let("3.2.7(2)", "Design strength of the bars", "f_yd", fyk / gamma_s, STRESS),
    )


def fck_in_mpa(section: SectionData) -> BareNumber:
    return BareNumber(Symbol("f_ck", section.fc, STRESS), "MPa")


def tensile_strength(p: Parameters, fck: float, name: str, w: Workings) -> Symbol:
    """Table 3.1 and 3.1.6(2), with αct = 1."""
    bare = BareNumber(Symbol("f_ck", fck, STRESS), "MPa")
    mean = 0.3 * bare ** (Constant(2) / 3) if round(fck, 6) <= 50 else 2.12 * ln(1 + (bare + 8) / 10)
    design = Constant(0.7, "MPa", STRESS) * mean / Symbol("γ_c", p.gamma_c)
    return w.let("3.1.6(2)", "Tensile strength, with f_ck in MPa", name, design, STRESS)


def design_modulus(p: Parameters, section: SectionData, w: Workings) -> Symbol:
    """Table 3.1 and 5.8.6(3): Ecm and Ecd."""
    mean = Constant(22000, "MPa", STRESS) * ((fck_in_mpa(section) + 8) / 10) ** 0.3
    Ecm = w.let("Table 3.1", "Secant modulus, with f_ck in MPa", "E_cm", mean, STRESS)
    return w.let("5.8.6(3)", "", "E_cd", Ecm / Symbol("γ_cE", p.gamma_cE), STRESS)


def section_model(p: Parameters, section: SectionData, w: Workings) -> SectionModel:
    """3.1.7(1) and 6.1."""
    fcd, fyd = design_strengths(p, section, w)
    fck, strong = fck_in_mpa(section), round(section.fc, 6) > 50
    fall = ((90 - fck) / 100) ** 4
    text = "Ultimate strain" + (", with f_ck in MPa" if strong else "")
    limit = w.let("Table 3.1", text, "ε_cu2", (2.6 + 35 * fall) / 1000 if strong else Constant(0.0035))
    peak = least((2 + 0.085 * (fck - 50) ** 0.53) / 1000, limit) if strong else Constant(0.002)
    pivot = w.let("Table 3.1", "Strain at peak stress, and the limit under uniform compression", "ε_c2", peak)
    n = w.let(
        "Table 3.1", "Exponent of the parabola, the table's n", "n_c", 1.4 + 23.4 * fall if strong else Constant(2)
    )
    law = ParabolaRectangle(float(fcd), float(pivot), float(limit), float(n))
    return SectionModel(section.geometry, law, ElasticPlastic(float(fyd), section.Es), pivot_strain=float(pivot))


def analysis_model(p: Parameters, section: SectionData, w: Workings) -> SectionModel:
    """5.8.6(3): curve (3.14) with fcd for fcm and Ecd for Ecm."""
    fcd, fyd = design_strengths(p, section, w.unprinted)
    Ecd, fck = design_modulus(p, section, w), fck_in_mpa(section)
    peak = w.let("Table 3.1", "Strain at peak stress", "ε_c1", least(0.7 * (fck + 8) ** 0.31, 2.8) / 1000)
    ultimate = (2.8 + 27 * ((90 - fck) / 100) ** 4) / 1000 if round(section.fc, 6) > 50 else Constant(0.0035)
    limit = w.let("Table 3.1", "Ultimate strain", "ε_cu1", ultimate)
    k = w.let("3.1.5(1)", "Shape of curve (3.14)", "k", 1.05 * Ecd * peak / fcd)
    law = SarginCurve(float(fcd), float(peak), float(k), float(limit))
    return SectionModel(section.geometry, law, ElasticPlastic(float(fyd), section.Es))
