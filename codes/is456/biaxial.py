"""The load contour of 39.6, shown beside the exact surface."""

from calc.arrays import Array
from calc.plain import AXES, SectionData
from calc.section.response import SectionModel
from calc.units import FORCE, MOMENT
from codes.checking.contour import ContourNotation, LoadContour
from codes.formulas.expressions import Symbol, Term, greatest, least
from codes.formulas.workings import Workings
from codes.is456.strength import axial_strength

_NOTATION = ContourNotation("39.6", "M_u{}", "M_u{}1", "Strength about {} alone, at P_u", "39.6")


def load_contour(section: SectionData, model: SectionModel, forces: Array, passes: Array, w: Workings) -> Term:
    contour = LoadContour.of(model, forces)
    with w.only(contour.applies):
        w.heading("Beside the verdict: the load contour", "39.6")
        moments = (Symbol(f"M_u{axis}", moment, MOMENT) for axis, moment in zip(AXES, contour.moments, strict=True))
        w.state_all("", "At the governing place", *moments)
        share = Symbol("P_u", contour.P, FORCE) / axial_strength(section, w)
        alpha = w.let("39.6", "Exponent", "α_n", least(greatest(1 + (share - 0.2) / 0.6, 1), 2))
        total = contour.total(alpha, _NOTATION, w)
        with w.only(passes & (total.value > 1)):
            w.remark(
                "39.6",
                "Σ is above 1, yet the column passes. The contour is the code's alternative to finding the neutral "
                "axis from 38.1 and 39.1. Here it is found, and U is at most 1.",
            )
    return total
