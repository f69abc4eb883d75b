"""Expression (5.39), shown beside the exact surface."""

from calc.arrays import Array
from calc.plain import AXES
from calc.section.response import SectionModel
from calc.units import AREA, FORCE, MOMENT, STRESS
from codes.checking.contour import ContourNotation, LoadContour
from codes.formulas.expressions import Constant, Symbol, Term
from codes.formulas.workings import When, Workings

_NOTATION = ContourNotation("(5.39)", "M_Ed{}", "M_Rd{},0", "Resistance about {} alone, at N_Ed", "6.1")


def expression_5_39(model: SectionModel, forces: Array, passes: Array, w: Workings) -> Term:
    contour = LoadContour.of(model, forces)
    with w.only(contour.applies):
        w.heading("Beside the verdict: the simplified biaxial check", "5.39")
        moments = (Symbol(f"M_Ed{axis}", moment, MOMENT) for axis, moment in zip(AXES, contour.moments, strict=True))
        w.state_all("", "At the governing place", *moments)
        a = _exponent(model, Symbol("N_Ed", contour.P, FORCE), w)
        total = contour.total(a, _NOTATION, w)
        with w.only(passes & (total.value > 1)):
            w.remark(
                "5.8.9(4)",
                "Σ is above 1, yet the column passes. (5.39) is an approximation, for use where the section is not "
                "designed accurately for biaxial bending. Here it is, on the exact surface, and U is at most 1.",
            )
    return total


def _exponent(model: SectionModel, NEd: Symbol, w: Workings) -> Symbol:
    """5.8.9(4)."""
    Ac, As = Symbol("A_c", model.geometry.area, AREA), Symbol("A_s", model.geometry.steel_area, AREA)
    fcd, fyd = Symbol("f_cd", model.concrete.peak_stress, STRESS), Symbol("f_yd", model.steel.yield_stress, STRESS)
    with w.only(model.geometry.radius is None):
        ratio = w.let("5.8.9(4)", "Over the squash load", "N_Ed/N_Rd,0", NEd / (Ac * fcd + As * fyd))
    return w.choose(
        "5.8.9(4)",
        "Exponent",
        "a",
        When(model.geometry.radius is not None, Constant(2), "circle"),
        When(ratio <= 0.1, Constant(1)),
        When(ratio <= 0.7, 1 + 0.5 * (ratio - 0.1) / 0.6),
        When(None, 1.5 + 0.5 * (ratio - 0.7) / 0.3),
    )
