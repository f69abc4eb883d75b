"""The moment magnifier along the length (6.6.4.4 and 6.6.4.5) and its limits (6.2.5): a function a clause."""

from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.plain import ColumnData
from calc.units import AREA, FORCE, INERTIA, LENGTH, MOMENT, RIGIDITY
from codes.aci318.parameters import Edition
from codes.aci318.strength import concrete_modulus, squash_load
from codes.checking.planes import ENDS, NO_ECCENTRICITY, MomentDiagram, Plane
from codes.formulas.expressions import Constant, Symbol, greatest, least, pi, sqrt
from codes.formulas.workings import WARNING, When, Workings


@dataclass(frozen=True)
class MagnifierPlane:
    """What the clauses are given, for one plane."""

    edition: Edition
    column: ColumnData
    plane: Plane
    Pu: Symbol
    k: Symbol
    beta_dns: Symbol
    lu: Symbol

    @property
    def Ag(self) -> Symbol:
        return Symbol("A_g", self.column.section.geometry.area, AREA)

    @property
    def Ig(self) -> Symbol:
        return Symbol("I_g", self.plane.inertia, INERTIA)


@dataclass(frozen=True)
class EndMoments:
    """M2, and M1/M2. `mark` tells the symbols of a sway column's first-order moments from the others."""

    diagram: MomentDiagram
    M2: Symbol
    ratio: Symbol
    no_moment: Array
    mark: str


def end_moments(b: MagnifierPlane, diagram: MomentDiagram, w: Workings, mark: str = "") -> EndMoments:
    """6.6.4.5.3: M1/M2 is negative in single curvature."""
    before = ", first-order" if mark else ""
    M2 = w.state("6.6.4.5", f"Larger moment{before}", f"M_2{mark}", np.abs(diagram.peak), MOMENT)
    no_moment = M2.value <= NO_ECCENTRICITY * np.abs(b.Pu.value)
    with w.only(~diagram.may_be_uniform & ~no_moment):
        text = f"Smaller end moment{before}, negative in single curvature"
        M1 = w.state("6.6.4.5.3", text, f"M_1{mark}", -diagram.smaller_end, MOMENT)
    ratio = w.choose(
        "",
        "End moment ratio",
        f"M_1{mark}/M_2{mark}",
        When(diagram.loaded, -Constant(1), "transverse load, so as for uniform moment"),
        When(diagram.is_envelope, -Constant(1), "an envelope, so as for uniform moment"),
        When(no_moment, -Constant(1), "no end moments, so as for uniform moment"),
        When(None, M1 / M2),
    )
    return EndMoments(diagram, M2, ratio, no_moment, mark)


def slender_if_braced(b: MagnifierPlane, ends: EndMoments, w: Workings) -> Array:
    """6.2.5.1(b) and (c)."""
    clause = b.edition.slenderness_clause
    r = w.let(b.edition.gyration_clause, "Radius of gyration", "r", sqrt(b.Ig / b.Ag), LENGTH)
    slenderness = w.let("", "Slenderness ratio", "kℓ_u/r", b.k * b.lu / r)
    limit = w.let(clause, "Limit for a braced column", "limit", least(34 + 12 * ends.ratio, 40))
    return ~w.test(clause, "", slenderness <= limit, "short", "slender")


def minimum_moment(b: MagnifierPlane, w: Workings) -> Symbol:
    """6.6.4.5.4."""
    eccentricity = b.edition.constants.least_eccentricity + 0.03 * b.plane.h
    in_tension = When(b.Pu.value < 0, -b.Pu * eccentricity, "in tension, only as a floor for the 1.4 limit")
    return w.choose("6.6.4.5.4", "Minimum moment", "M_2,min", in_tension, When(None, b.Pu * eccentricity), kind=MOMENT)


def effective_stiffness(b: MagnifierPlane, Mu: Symbol, w: Workings) -> Symbol:
    """6.6.4.4.4."""
    fc, _, Es = b.edition.materials(b.column.section)
    Ec = concrete_modulus(b.edition, fc, w)
    if b.edition.stiffness == "gross":
        rigidity = 0.4 * Ec * b.Ig
    elif b.edition.stiffness == "with bars":
        Ise = w.state("", "Bars, about the centroid", "I_se", b.plane.steel_inertia, INERTIA)
        rigidity = 0.2 * Ec * b.Ig + Es * Ise
    else:
        rigidity = Ec * _detailed_inertia(b, Mu, w)
    return w.let(f"6.6.4.4.4({b.edition.stiffness_item})", "Stiffness", "EI_eff", rigidity / (1 + b.beta_dns), RIGIDITY)


def _detailed_inertia(b: MagnifierPlane, Mu: Symbol, w: Workings) -> Symbol:
    """Table 6.6.3.1.1(b)."""
    Ast = Symbol("A_st", b.column.section.geometry.steel_area, AREA)
    Po = squash_load(b.edition, b.column.section, w)
    share = (0.80 + 25 * Ast / b.Ag) * (1 - Mu / (b.Pu * b.plane.h) - 0.5 * b.Pu / Po)
    return w.let("Table 6.6.3.1.1(b)", "", "I", least(greatest(share, 0.35), 0.875) * b.Ig, INERTIA)


def critical_load(b: MagnifierPlane, EI: Symbol, w: Workings) -> Symbol:
    """6.6.4.4.2."""
    return w.let("6.6.4.4.2", "Critical load", "P_c", pi**2 * EI / (b.k * b.lu) ** 2, FORCE)


def stands(b: MagnifierPlane, Pc: Symbol, w: Workings) -> Array:
    """6.6.4.5.2 has no value once Pu reaches 0.75 Pc."""
    buckles = f"The column buckles about {b.plane.name}: Pu ≥ 0.75 Pc"
    return w.require_stability("6.6.4.5.2", "Stability", b.Pu < 0.75 * Pc, buckles)


def moment_factor(ends: EndMoments, w: Workings) -> Symbol:
    """6.6.4.5.3."""
    transverse = When(ends.diagram.loaded, Constant(1), "Transverse load")
    return w.choose("6.6.4.5.3", "", f"C_m{ends.mark}", transverse, When(None, 0.6 - 0.4 * ends.ratio))


def magnifier(b: MagnifierPlane, Cm: Symbol, Pc: Symbol, w: Workings, name: str = "δ") -> Symbol:
    """6.6.4.5.2."""
    return w.let("6.6.4.5.2", "Magnifier", name, greatest(Cm / (1 - b.Pu / (0.75 * Pc)), 1))


def magnified_moment(b: MagnifierPlane, ends: EndMoments, delta: Symbol, w: Workings) -> Symbol:
    """6.6.4.5.1."""
    return w.let("6.6.4.5.1", "Magnified moment", f"M_c{b.plane.name}{ends.mark}", delta * ends.M2, MOMENT)


def magnified_smaller_moment(b: MagnifierPlane, ends: EndMoments, delta: Symbol, w: Workings) -> Symbol:
    """6.6.4.5.1 again: an unsymmetrical section may be weaker under the smaller end moment."""
    M1 = Symbol(f"M_1{ends.mark}", -ends.diagram.smaller_end, MOMENT)
    text = "The section is not symmetrical, so the smaller end moment is magnified too"
    return w.let("", text, f"M_c{b.plane.name}{ends.mark},1", delta * M1, MOMENT)


def magnified_minimum(b: MagnifierPlane, minimum: Symbol, Pc: Symbol, w: Workings) -> Symbol:
    """6.6.4.5.4, with Cm = 1."""
    delta = w.let("6.6.4.5.4", "Magnifier on the minimum, with C_m = 1", "δ_min", 1 / (1 - b.Pu / (0.75 * Pc)))
    return w.let("6.6.4.5.1", "Applied about this axis alone", f"M_c{b.plane.name},min", delta * minimum, MOMENT)


def limit_magnifier(b: MagnifierPlane, ends: EndMoments, delta: Symbol, minimum: Symbol, w: Workings) -> None:
    """6.2.5.3 along the length. 6.6.4.5.4 lets the real end moments give Cm, even where the minimum governs."""
    clause, axis, within = b.edition.moment_limit_clause, b.plane.name, delta <= 1.4
    only_notional = ~within.holds & (delta * ends.M2 <= 1.4 * minimum).holds
    with w.only(~only_notional):
        w.require(clause, "Second-order over first-order moment", within, _too_large(b))
    text = "Second-order over first-order moment, for the notional minimum"
    tripped = "only the notional minimum moment is magnified more than 1.4 times"
    for cases, message, remedy in (
        (ends.no_moment, f"No M{axis} is given, and {tripped}", f"Give the end moments M{axis}"),
        (~ends.no_moment, f"M{axis} is small, and {tripped}", "Enlarge the column"),
    ):
        with w.only(only_notional & cases):
            if b.edition.limit_on_minimum:
                w.require(clause, text, within, f"{message}. {remedy}, or set 1.4 limit to analysed moments")
            else:
                w.test(clause, text, within, "within the limit", "warning")
                w.find(WARNING, clause, message)


def limit_swayed_moment(
    b: MagnifierPlane, where: str, second: Symbol, first: Symbol, minimum: Symbol, w: Workings
) -> None:
    """6.2.5.3 at one place of a sway column: against its first-order moment, and no less than the minimum."""
    within = second <= 1.4 * greatest(first, minimum)
    w.require(b.edition.moment_limit_clause, f"The 1.4 limit, {where}", within, f"{_too_large(b)}, {where}")


def limit_swayed_ends(
    b: MagnifierPlane, swayed: MomentDiagram, first_order: MomentDiagram, minimum: Symbol, w: Workings
) -> None:
    for end, where, second, first in zip(ENDS, ("bottom", "top"), swayed.ends, first_order.ends, strict=True):
        after = Symbol(f"|M*_{b.plane.name},{end}|", np.abs(second), MOMENT)
        before = Symbol(f"|M_{b.plane.name},{end},0|", np.abs(first), MOMENT)
        with w.only(second != first):
            limit_swayed_moment(b, f"at the {where}", after, before, minimum, w)


def _too_large(b: MagnifierPlane) -> str:
    return f"The second-order M{b.plane.name} is more than 1.4 times the first-order moment"
