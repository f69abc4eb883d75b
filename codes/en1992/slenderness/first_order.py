"""5.2, 5.8.3 and 6.1(4): effective length, imperfection, least moment and the slenderness limit."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.plain import AXES, ColumnData, SectionData
from calc.units import AREA, FORCE, INERTIA, LENGTH, MOMENT
from codes.checking.planes import MomentDiagram, Plane
from codes.en1992.parameters import DEFAULT_CREEP, Parameters
from codes.en1992.strength import design_strengths
from codes.formulas.expressions import BareNumber, Constant, Symbol, greatest, least, sqrt
from codes.formulas.workings import When, Workings

_LEAST_FLEXIBILITY = 0.1


@dataclass(frozen=True)
class ColumnTerms:
    """What both planes of bending have in common."""

    section: SectionData
    NEd: Symbol
    Ac: Symbol
    fyd: Symbol
    creep: Symbol
    n: Symbol
    omega: Symbol
    A: Symbol
    B: Symbol
    inclinations: tuple[Symbol, Symbol]


@dataclass(frozen=True)
class FirstOrderPlane:
    """One plane's effective length and first-order moments.

    `larger` and `smaller` are from the loads alone; M01 and M02 have the imperfection.
    """

    plane: Plane
    diagram: MomentDiagram
    unbraced: bool
    l0: Symbol
    larger: Symbol
    smaller: Symbol
    M01: Symbol
    M02: Symbol
    Mi: Symbol
    minimum: Symbol


def shared_values(p: Parameters, column: ColumnData, P: Array, w: Workings) -> ColumnTerms:
    """The factors of 5.8.3.1(1) that do not depend on the plane, and the inclination."""
    section = column.section
    fcd, fyd = design_strengths(p, section, w.unprinted)
    Ac, As = Symbol("A_c", section.geometry.area, AREA), Symbol("A_s", section.geometry.steel_area, AREA)
    NEd = Symbol("N_Ed", P, FORCE)
    creep = Symbol("φ_ef", DEFAULT_CREEP if column.creep is None else column.creep)
    n = w.let("5.8.3.1(1)", "Relative normal force", "n", NEd / (Ac * fcd))
    omega = w.let("5.8.3.1(1)", "Mechanical reinforcement ratio", "ω", As * fyd / (Ac * fcd))
    with w.only(p.second_order != "general"):
        A = w.let("5.8.3.1(1)", "", "A", 1 / (1 + 0.2 * creep))
        B = w.let("5.8.3.1(1)", "", "B", sqrt(1 + 2 * omega))
    about_x = inclination(p, column, 0, w)
    about_y = about_x if about_x.name == "θ_i" else inclination(p, column, 1, w)
    return ColumnTerms(section, NEd, Ac, fyd, creep, n, omega, A, B, (about_x, about_y))


def inclination(p: Parameters, column: ColumnData, n: int, w: Workings) -> Symbol:
    """5.2(5), from that axis's own length. About skew axes the shorter serves both, as it gives the greater."""
    if len(set(column.lengths)) == 1:
        name, mark, length = "ℓ", "", column.lengths[n]
    elif column.section.geometry.principal_angle:
        name, mark, length = "ℓ_short", "", min(column.lengths)
    else:
        name, mark, length = f"ℓ_{AXES[n]}", f",{AXES[n]}", column.lengths[n]
    bounded = least(greatest(2 / sqrt(BareNumber(Symbol(name, length, LENGTH), "m")), Constant(2) / 3), 1)
    alpha_h = w.let("5.2(5)", "Reduction for length, with ℓ in m", f"α_h{mark}", bounded)
    return w.let("5.2(5)", "Inclination", f"θ_i{mark}", Symbol("θ_0", p.theta_0) * alpha_h)


def effective_length(column: ColumnData, n: int, w: Workings) -> float:
    """5.8.3.2."""
    axis, framing = AXES[n], column.framing[n]
    length = Symbol("ℓ" if len(set(column.lengths)) == 1 else f"ℓ_{axis}", column.lengths[n], LENGTH)
    text, name = f"Effective length for M_{axis}, {'unbraced' if framing.sway else 'braced'}", f"ℓ_0{axis}"
    if framing.k is not None or framing.flexibility is None:
        return float(w.let("5.8.3.2", text, name, Symbol(f"k_{axis}", framing.k or 1.0) * length, LENGTH))
    k1, k2 = (_flexibility(f"k_{end}{axis}", given, w) for end, given in enumerate(framing.flexibility, start=1))
    if framing.sway:
        ratio = greatest(sqrt(1 + 10 * k1 * k2 / (k1 + k2)), (1 + k1 / (1 + k1)) * (1 + k2 / (1 + k2)))
        return float(w.let("(5.16)", text, name, length * ratio, LENGTH))
    ratio = sqrt((1 + k1 / (0.45 + k1)) * (1 + k2 / (0.45 + k2)))
    return float(w.let("(5.15)", text, name, 0.5 * length * ratio, LENGTH))


def _flexibility(name: str, given: float, w: Workings) -> Symbol:
    """5.8.3.2(3), note: full fixity does not occur in practice."""
    if given >= _LEAST_FLEXIBILITY:
        return Symbol(name, given)
    return w.state("5.8.3.2(3)", "No end is fully fixed, so the least flexibility", name, _LEAST_FLEXIBILITY)


def imperfection_moment(s: ColumnTerms, plane: Plane, l0: Symbol, w: Workings) -> Symbol:
    """5.2(7)."""
    return w.let("5.2(7)", "From the imperfection", "M_i", s.NEd * s.inclinations[plane.number] * l0 / 2, MOMENT)


def minimum_moment(s: ColumnTerms, plane: Plane, w: Workings) -> Symbol:
    """6.1(4)."""
    e0 = greatest(plane.h / 30, Constant(20, "mm", LENGTH))
    return w.let("6.1(4)", "Minimum moment", "M_min", s.NEd * e0, MOMENT)


def first_order_moments(
    p: Parameters, s: ColumnTerms, plane: Plane, diagram: MomentDiagram, length: float, unbraced: bool, w: Workings
) -> FirstOrderPlane:
    """5.8.8.2(2): the end moments with the imperfection."""
    l0 = Symbol("ℓ_0", length, LENGTH)
    Mi, minimum = imperfection_moment(s, plane, l0, w), minimum_moment(s, plane, w)
    at_an_end = "An end with the imperfection in this plane takes its own moment plus M_i, and at least M_min."
    w.remark("5.8.9(2)", at_an_end)
    larger, smaller = Symbol("M_large", np.abs(diagram.peak), MOMENT), Symbol("M_small", diagram.smaller_end, MOMENT)
    M02 = w.let("5.8.8.2(2)", "Larger first-order moment", "M_02", larger + Mi, MOMENT)
    with w.only(~diagram.may_be_uniform & (p.second_order != "general")):
        M01 = w.let("5.8.8.2(2)", "Smaller end moment, positive in single curvature", "M_01", smaller + Mi, MOMENT)
    return FirstOrderPlane(plane, diagram, unbraced, l0, larger, smaller, M01, M02, Mi, minimum)


def slenderness_ratio(s: ColumnTerms, b: FirstOrderPlane, w: Workings) -> Symbol:
    """5.8.3.2(1)."""
    Ic = w.state("", "Gross section", "I_c", b.plane.inertia, INERTIA)
    return w.let("(5.14)", "Slenderness", "λ", b.l0 / sqrt(Ic / s.Ac))


def is_slender(p: Parameters, s: ColumnTerms, b: FirstOrderPlane, slenderness: Symbol, w: Workings) -> Array:
    """5.8.3.1(1)."""
    rm = w.choose(
        "5.8.3.1(1)",
        "Moment ratio",
        "r_m",
        When(b.unbraced, Constant(1), "unbraced"),
        When(b.diagram.loaded, Constant(1), "transverse load"),
        When(b.diagram.is_envelope, Constant(1), "an envelope"),
        When(b.Mi > b.larger, Constant(1), "the imperfection predominates"),
        When(None, b.M01 / b.M02),
    )
    limit = w.let("(5.13N)", "Limit, with C = 1.7 − r_m", "λ_lim", p.lambda_factor * s.A * s.B * (1.7 - rm) / sqrt(s.n))
    short = w.test("5.8.3.1(1)", "", slenderness < limit, "short", "slender")
    return ~short & (s.NEd.value > 0)
