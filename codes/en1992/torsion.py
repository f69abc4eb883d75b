"""6.3.2 and 9.2.3: torsion with shear and bending, on thin-walled tubes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.geometry.outline import least_axis_distance, perimeter
from calc.units import AREA, LENGTH, MOMENT, STRESS
from codes.checking import torsion
from codes.checking.shear_forces import each_direction, marked, resultant
from codes.checking.shear_webs import Web, has_a_web, web_of
from codes.checking.spacing import widest_bar_spacing
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.checking.torsion import TRACE, TubeShare
from codes.en1992 import shear
from codes.en1992.parameters import Parameters
from codes.en1992.strength import design_strengths, tensile_strength
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least, sqrt, total
from codes.formulas.workings import FAIL, NOT_CHECKED, When, Workings

# Of the cracking torque. An analysis leaves a trace of torsion in every column, whatever its shear.
_NEGLIGIBLE = 0.05
_SMALL = 0.25  # what ACI 318 neglects in any shape. Up to it, we apply (6.31) to shapes other than solid rectangles.


@dataclass(frozen=True)
class TubeWall:
    """One tube's effective wall. `used` is its share of its cracking torque."""

    part: TubeShare
    t: Symbol
    Ak: Symbol
    uk: Symbol
    used: Symbol


@dataclass(frozen=True)
class ENShearShare:
    """One direction's shear beside the torque, with its web."""

    along: int | None
    VEd: Symbol
    web: Web


def check(s: Subject, w: Workings) -> Term:
    TEd = torsion.torque(s, "T_Ed")
    with w.only(TEd.value == 0):
        w.remark("", "This case has no torque.")
    with w.only(TEd.value > 0):
        fctd = tensile_strength(Parameters.of(s.code), s.section.fc, "f_ctd", w)
        if not (torsion.tubes_in(s) and has_a_web(s)):
            return _in_any_shape(s, TEd, fctd, w)
        walls = [_wall(s, part, fctd, w) for part in torsion.each_tube(s, TEd, w)]
        w.heading("The threshold")
        used = (
            walls[0].used
            if len(walls) == 1
            else w.let("", "The most of any limb", "r_c", greatest(*(each.used for each in walls)))
        )
        slight = w.test("", "By our judgement", used <= _NEGLIGIBLE, "negligible", "not negligible") | (TEd.value == 0)
    if slight.all():
        return Symbol("U_t", np.where(TEd.value > 0, used.value, 0))
    with w.only(~slight):
        m, shears, uncracked = _with_the_shear(s, used, w)
        designed = _needs_steel(s, used, uncracked, w)
    below = Symbol("U_t", np.where(TEd.value > 0, np.where(slight, used.value, uncracked.value), 0))
    if not designed.any():
        return below
    with w.only(designed):
        w.cite("6.3.2")
        if not torsion.require_closed_ties(s, "9.2.3", w):
            return torsion.where_designed(designed, Symbol("", np.nan), below)
        _detailing(s, m, walls, shears, w)
        U = leave_to_the_frame(w) if torsion.is_from_compatibility(s) else _design(s, m, walls, shears, w)
    return torsion.where_designed(designed, U, below)


def _in_any_shape(s: Subject, TEd: Symbol, fctd: Symbol, w: Workings) -> Term:
    """The utilisation in torsion of a shape with no tube. Only a torque that is negligible can pass."""
    geometry = s.section.geometry
    A, u = Symbol("A_c", geometry.area, AREA), Symbol("u", perimeter(geometry), LENGTH)
    used = w.let("", "Share of the cracking torque, after ACI 318", "r_c", TEd / (fctd * A**2 / u))
    slight = w.test("", "By our judgement", used <= _NEGLIGIBLE, "negligible", "not negligible")
    w.find(NOT_CHECKED, "6.3.2", "Torsion is not checked: no closed links can follow this shape", ~slight)
    return Symbol("U_t", np.where(slight, used.value, np.nan))


def _wall(s: Subject, part: TubeShare, fctd: Symbol, w: Workings) -> TubeWall:
    """6.3.2(1) and (5)."""
    tube, mark, geometry = part.tube, part.mark, s.section.geometry
    sides = torsion.outside_sides(part)
    A, u = part.measure(tube.outside, [*sides], "the outside", ("A_outer", "u_outer"), w)
    a = w.state("", "From a face to the nearest bar's centre", "a_bar", least_axis_distance(geometry), LENGTH)
    thickness = greatest(A / u, 2 * a)
    if tube.wall:
        thickness = least(thickness, Symbol("t_wall", tube.wall, LENGTH))
    t = w.let("6.3.2(1)", "Effective wall", f"t_ef{mark}", thickness, LENGTH)
    line = tube.inset(float(t) / 2)
    if line.area <= tube.hoop.area:
        Ak, uk = part.measure(line, [side - t for side in sides], "its centre line", ("A_k", "u_k"), w)
    else:
        Ak, uk = part.measure(tube.hoop, [], "the links, which lie inside its centre line", ("A_k", "u_k"), w)
    pull = Symbol("σ_t", np.maximum(-s.loads.least_P, 0) / geometry.area, STRESS)
    lowered = 2 * Ak * t * fctd * greatest(sqrt(greatest(1 - pull / fctd, 0)), TRACE / _NEGLIGIBLE)
    branches = When(pull.value > 0, lowered, "lowered by us for the mean tension"), When(None, 2 * Ak * t * fctd)
    TRdc = w.choose("6.3.2(5)", "Cracking torque", f"T_Rd,c{mark}", *branches, kind=MOMENT)
    return TubeWall(part, t, Ak, uk, w.let("", "Share of it", f"r_c{mark}", part.T / TRdc))


def _with_the_shear(s: Subject, used: Symbol, w: Workings) -> tuple[shear.ENShearTerms, list[ENShearShare], Symbol]:
    """(6.31), with the two directions taken together as in the check of shear."""
    w.heading("Shear, on the uncracked section")
    m, shears, shares = shear.materials(s, w), [], []
    for along, VEd in each_direction(s, "V_Ed", w):
        shears.append(ENShearShare(along, VEd, web := web_of(s, along, w)))
        with w.only(VEd.value > 0):
            VRdc = shear.concrete_resistance(m, web, w)
            with w.only(VRdc.value > 0):
                share = w.let("", "Share of it", marked("r_v", along), VEd / VRdc)
        shares.append(Symbol(share.name, np.where(VEd.value > 0, share.value, 0)))
    w.heading("Torsion with shear")
    with w.only(np.isfinite(resultant(shares).value)):
        return m, shears, w.let("(6.31)", "Share of the uncracked strength", "r_tv", used + resultant(shares))


def _needs_steel(s: Subject, used: Symbol, uncracked: Symbol, w: Workings) -> Array:
    """6.3.2(5). Where tension alone cracks the section, there is no uncracked strength."""
    pull = np.maximum(-s.loads.least_P, 0) / s.section.geometry.area
    fctd = tensile_strength(Parameters.of(s.code), s.section.fc, "", w.unprinted)
    can_hold = np.isfinite(uncracked.value) & (pull < float(fctd) * (1 - (TRACE / _NEGLIGIBLE) ** 2))
    with w.only(~can_hold):
        w.remark("", "The tension leaves no uncracked strength, so the torsion is designed for.")
    with w.only(can_hold):
        holds = can_hold & w.test("6.3.2(5)", "", uncracked <= 1, "no more steel", "design for it")
    if not (len(s.section.geometry.rings) == 1 and s.ties.cage.takes_legs):
        with w.only(holds):
            text = "(6.31) is for solid rectangles. For this shape we also ask"
            holds = holds & w.test("", text, used <= _SMALL, "no more steel", "design for it")
    return w.cases & ~holds


def leave_to_the_frame(w: Workings) -> Term:
    """6.3.1(2)."""
    text = "The torque is not designed for, as Torsion from is compatibility. The frame must stand without it"
    w.remark("6.3.1(2)", f"{text}.")
    w.stipulate("torque redistributed", "6.3.1(2)", text)
    return Constant(0)


def _design(
    s: Subject, m: shear.ENShearTerms, walls: Sequence[TubeWall], shears: Sequence[ENShearShare], w: Workings
) -> Term:
    """6.3.2(2) to (4). One angle serves shear and torsion, so each share is first worked without it."""
    of_links, of_struts = _shares_of_shear(s, m, shears, w)
    w.heading("Struts and links")
    assert s.section.tie is not None
    alpha, fywd = shear.strut_factor(m, w), m.fywk / Symbol("γ_s", m.p.gamma_s)
    leg = Symbol("A_tie", s.section.tie.area, AREA)
    links: list[Term] = []
    struts: list[Term] = []
    for each in walls:
        mark = each.part.mark
        Tw = w.let("6.3.2(2)", "One outer leg, at cot θ = 1", f"T_w{mark}", 2 * each.Ak * leg * fywd / s.ties.s, MOMENT)
        Tc = w.let(
            "(6.30)", "Struts, before their angle", f"T_c{mark}", 2 * m.nu * alpha * m.fcd * each.Ak * each.t, MOMENT
        )
        links.append(each.part.T / Tw)
        struts.append(each.part.T / Tc)
    by_torque = greatest(*links)
    rw = w.let(
        "6.3.2(2)", "Share of an outer leg. The shear's is spread over all the legs", "r_link", by_torque + of_links
    )
    rs = w.let("(6.29)", "Share of the struts", "r_strut", greatest(*struts) + of_struts)
    crushes = ~(2 * rs <= 1).holds
    w.find(FAIL, "6.3.2(4)", "The section is too small for the torsion and shear, whatever its links", crushes)

    fyd = design_strengths(m.p, s.section, w.unprinted)[1]
    forces = [each.part.T * each.uk / (2 * each.Ak * fyd) for each in walls]
    steel = total(forces)
    cot, is_mendable = _angle(s, m, rw, rs, steel.value, w)
    U_links = w.let("6.3.2(2)", "Links", "U_link", rw / cot)
    U_struts = w.let("(6.29)", "Struts", "U_strut", rs * (cot + 1 / cot))
    with w.only((U_links > 1).holds & ~crushes):
        more_legs = w.highest(of_links) > 0 and w.highest(by_torque / cot) < 1
        remedy = MoreTies(
            along=tuple(n for each in shears if more_legs and w.highest(each.VEd) > 0 for n in each.web.along)
        )
        w.find(FAIL, "6.3.2(2)", "The links are too light for the torsion and shear", remedy=remedy)
    Asl = w.let("(6.28)", "Longitudinal steel for torsion", "A_sl,T", steel * cot, AREA)
    bars = torsion.check_the_bars(s, "6.3.2(3)", Asl, w, is_mendable & ~crushes)
    return w.let("", "Utilisation in torsion", "U_t", greatest(U_links, U_struts, bars))


def _shares_of_shear(
    s: Subject, m: shear.ENShearTerms, shears: Sequence[ENShearShare], w: Workings
) -> tuple[Term, Term]:
    """The shear's shares of the links and of the struts, before their angle. The links carry all of it."""
    links, struts = list[Term](), list[Term]()
    for each in shears:
        w.heading("The shear's share" + ("" if each.along is None else f", for M_{'yx'[each.along]}"))
        with w.only(each.VEd.value > 0):
            z = w.let("6.2.3(1)", "Lever arm, taken as without axial force", "z", 0.9 * each.web.d, LENGTH)
            for found, name, force in zip(
                (links, struts), ("r_link", "r_strut"), shear.truss(m, each.web, s.ties.s, z, w), strict=True
            ):
                share = w.let("", "Share of it", marked(f"{name},V", each.along), each.VEd / force)
                found.append(Symbol(share.name, np.where(each.VEd.value > 0, share.value, 0)))
    return resultant(links), resultant(struts)


def _angle(
    s: Subject, m: shear.ENShearTerms, rw: Symbol, rs: Symbol, steel: Array, w: Workings
) -> tuple[Symbol, Array]:
    """cot θ, and the cases that closer links would mend. `steel` is what torsion needs of the bars at cot θ = 1."""
    best = shear.best_angle(m, sqrt(greatest(rw / rs - 1, 1)), "cot θ_T", w)
    steepest = least(greatest(rw, 1), best)
    too_few_bars = ~(torsion.bending_without(s, steel * best.value, w.cases) <= 1) & (steepest.value < best.value)
    with w.only(too_few_bars):
        steeper = w.let("(6.7N)", "The bars need it steeper, as far as the links allow", "cot θ_T,s", steepest)
    cot = Symbol(steeper.name if too_few_bars.all() else best.name, np.where(too_few_bars, steeper.value, best.value))
    still = w.cases & ~(torsion.bending_without(s, steel * cot.value, w.cases) <= 1) & (cot.value > 1)
    return cot, still & (torsion.bending_without(s, steel, still) <= 1)


def _detailing(
    s: Subject, m: shear.ENShearTerms, walls: Sequence[TubeWall], shears: Sequence[ENShearShare], w: Workings
) -> None:
    """9.2.3."""
    spacing, d = s.ties.s, Symbol("d_min", min(float(each.web.d) for each in shears), LENGTH)
    u = Symbol("u_min", min(each.part.tube.outside.length for each in walls), LENGTH)
    side = Symbol("b_least", min(each.part.tube.outside.width for each in walls), LENGTH)
    limit = least(u / 8, 0.75 * d, side)
    w.require(
        "9.2.3(3)",
        "Centres of the links",
        spacing <= limit,
        "The links are too far apart for torsion",
        MoreTies(spacing=float(limit)),
    )
    close = widest_bar_spacing(s.section.geometry, s.ties.cage) <= Constant(350, "mm", LENGTH)
    w.require(
        "9.2.3(4)", "Centres of the bars round the link", close, "The bars are too far apart for torsion. Add bars"
    )
    for each in shears:
        w.heading("Least links" + ("" if each.along is None else f", for M_{'yx'[each.along]}"))
        enough = shear.least_links(m, each.web, spacing)
        w.require(
            "9.2.3(2)", "As for shear", enough, "There are too few links for torsion", MoreTies(along=each.web.along)
        )
