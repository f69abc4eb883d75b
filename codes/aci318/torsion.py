"""22.7: torsion with shear and bending, by the rules for beams to which 10.5.4 refers. The struts stand at 45°."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.geometry.outline import perimeter, void_area
from calc.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from codes.aci318 import shear
from codes.aci318.parameters import Edition
from codes.aci318.shear import PHI
from codes.checking import torsion
from codes.checking.shear_forces import each_direction, marked, resultant
from codes.checking.spacing import widest_bar_spacing
from codes.checking.subject import Subject
from codes.checking.ties import TOO_SMALL, MoreTies
from codes.checking.torsion import TRACE, TubeShare
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least, sqrt, total
from codes.formulas.workings import FAIL, When, Workings


@dataclass(frozen=True)
class ACIShearShare:
    """One direction's shear beside the torque. `leg` is the area that it needs of each leg."""

    along: int | None
    web: shear.ACIWeb
    Vu: Symbol
    Vc: Symbol
    stress: Symbol
    concrete: Symbol
    leg: Symbol


@dataclass(frozen=True)
class Hoop:
    """One tube's closed tie. `At` is the area that torsion needs of one leg."""

    part: TubeShare
    Aoh: Symbol
    ph: Symbol
    At: Symbol


def check(s: Subject, w: Workings) -> Term:
    Tu = torsion.torque(s, "T_u")
    with w.only(Tu.value == 0):
        w.remark("", "This case has no torque.")
    with w.only(Tu.value > 0):
        below, designed = _against_the_threshold(s, Tu, w)
    if not designed.any():
        return below
    with w.only(designed):
        w.cite("22.7.6, 22.7.7")
        can_be = torsion.require_closed_ties(s, "9.7.6.3.1", w)
        return torsion.where_designed(designed, _design(s, Tu, w) if can_be else Symbol("", np.nan), below)


def designed_torques(s: Subject) -> Array:
    """By case, the torque that the steel must carry; NaN below the threshold. `check` states the conditions."""

    def work() -> Array:
        w, Tu = Workings(len(s.loads)), torsion.torque(s, "T_u")
        return np.where(_against_the_threshold(s, Tu, w)[1], _redistributed(s, Tu, w).value, np.nan)

    return s.once("designed torques", work) if np.nan_to_num(s.loads.torque).any() else np.full(len(s.loads), np.nan)


def _cracking_terms(s: Subject, w: Workings) -> tuple[Symbol, Symbol, Symbol]:
    """22.7.4.1 and 22.7.5.1: √f'c, pcp, and the factor for axial force."""
    edition, geometry = Edition.of(s.code), s.section.geometry
    root, Ag = edition.roots(s.section, "22.7.2.1", w)[1], Symbol("A_g", geometry.area, AREA)
    pcp, Nu = (
        w.state("", "Outside perimeter", "p_cp", perimeter(geometry), LENGTH),
        Symbol("N_u", s.loads.least_P, FORCE),
    )
    axial = sqrt(greatest(1 + Nu / (edition.number(0.33, 4) * Ag * root), 0))
    return root, pcp, w.let("22.7.4.1", "From the axial force", "k_N", axial)


def _against_the_threshold(s: Subject, Tu: Symbol, w: Workings) -> tuple[Symbol, Array]:
    """22.7.4.1: how much of the threshold is used, and the cases that reach it."""
    geometry, (root, pcp, axial) = s.section.geometry, _cracking_terms(s, w)
    area = Symbol("A_g" if void_area(geometry) else "A_cp", geometry.area, AREA)
    plain, floor = Edition.of(s.code).number(0.083, 1) * root * area**2 / pcp, 4 * TRACE
    with w.only(axial.value >= floor):
        Tth = w.let("22.7.4.1", "Threshold torsion", "T_th", plain * axial, MOMENT)
    with w.only(axial.value < floor):
        trace = w.let(
            "", "The tension leaves no threshold, so we neglect only a trace", "T_trace", floor * plain, MOMENT
        )
        lowered = w.let("", "Share of that", "r_trace", Tu / (PHI * trace))
    with w.only(axial.value >= floor):
        ratio = w.let("22.7.4.1", "Share of the threshold", "r_th", Tu / (PHI * Tth))
        w.test("22.7.1.1", "", ratio < 1, "neglected", "design for it")
    U = Symbol("U_t", np.where(axial.value >= floor, ratio.value, lowered.value))
    return U, ~(U < 1).holds & (Tu.value > 0)


def _redistributed(s: Subject, Tu: Symbol, w: Workings) -> Symbol:
    """22.7.3.2."""
    if not torsion.is_from_compatibility(s):
        return Tu
    geometry, (root, pcp, axial) = s.section.geometry, _cracking_terms(s, w.unprinted)
    Acp = Symbol("A_cp", geometry.area + void_area(geometry), AREA)
    cracking = Edition.of(s.code).number(0.33, 4) * root * Acp**2 / pcp * axial
    Tcr = w.let("22.7.5.1", "Cracking torsion", "T_cr", cracking, MOMENT)
    text = "The torque is cut to φTcr, as Torsion from is compatibility. The adjoining members must take the rest"
    w.stipulate("torque redistributed", "22.7.3.3", text, cases=(Tu > PHI * Tcr).holds)
    return w.let("22.7.3.2", "Torque from compatibility", "T_u,c", least(Tu, PHI * Tcr), MOMENT)


def _design(s: Subject, Tu: Symbol, w: Workings) -> Term:
    Tu, m = _redistributed(s, Tu, w), shear.materials(s, Symbol("N_u", s.loads.least_P, FORCE), w)
    shears = []
    for along, Vu in each_direction(s, "V_u", w):
        web = shear.web_of(s, along, w)
        shears.append(beside_the_torque(m, along, web, Vu, shear.concrete_strength(m, web, True, w), PHI, s.ties.s, w))
    w.heading("Struts at 45°, and ties")
    hoops, utilisations = struts_and_ties(s, m, Tu, shears, s.ties.s, MoreTies(), w)
    with w.only(~w.cases_with(FAIL)):
        utilisations += _shear_both_ways(m, hoops, shears, s, w)
    w.heading("Longitudinal steel, and detailing")
    Al = _longitudinal_steel(s, m, hoops, shears, w)
    _detailing(s, m, hoops, shears, w)
    return w.let(
        "", "Utilisation in torsion", "U_t", greatest(*utilisations, torsion.check_the_bars(s, "9.5.4.3", Al, w))
    )


def beside_the_torque(
    m: shear.ACIShearTerms,
    along: int | None,
    web: shear.ACIWeb,
    Vu: Symbol,
    Vc: Symbol,
    phi: Symbol,
    s: Symbol,
    w: Workings,
) -> ACIShearShare:
    """22.5.8.5.3, for the ties at centres `s`."""
    with w.only(Vu.value > 0):
        stress = w.let("22.7.7.1", "Shear stress", marked("v_u", along), Vu / (web.bw * web.d), STRESS)
        needed = When((Vu / phi > Vc).holds, (Vu / phi - Vc) * s / (m.fyt * web.d * web.legs))
        none, text = When(None, Constant(0), "none, as φV_c is enough"), "Area that the shear needs of each leg"
        leg = w.choose("22.5.8.1", text, marked("A_leg", along), needed, none, kind=AREA)
    concrete = w.let("", "The concrete's stress", marked("v_c", along), Vc / (web.bw * web.d), STRESS)
    return ACIShearShare(along, web, Vu, Vc, stress, concrete, leg)


def _capped(strength: Symbol, name: str, m: shear.ACIShearTerms, w: Workings) -> Symbol:
    """22.7.2.2."""
    cap = m.edition.stress(420, 60_000)
    return (
        strength
        if (strength <= cap).holds
        else w.let("22.7.2.2", "Its cap in torsion", name, least(strength, cap), STRESS)
    )


def struts_and_ties(
    s: Subject,
    m: shear.ACIShearTerms,
    Tu: Symbol,
    shears: Sequence[ACIShearShare],
    spacing: Symbol,
    zone: MoreTies,
    w: Workings,
) -> tuple[list[Hoop], list[Term]]:
    """22.7.7.1, 22.7.6.1(a) and 9.5.4.3. The code is silent on shear both ways, so its stresses make a resultant."""
    assert s.section.tie is not None
    fyt, leg, hoops = _capped(m.fyt, "f_yt,v", m, w), Symbol("A_tie", s.section.tie.area, AREA), []
    v, for_shear = [each.stress for each in shears], greatest(*(each.leg for each in shears))
    concrete = least(*(each.concrete for each in shears))
    limit = w.let("22.7.7.1", "Greatest stress", "v_max", PHI * (concrete + m.edition.number(0.66, 8) * m.root), STRESS)
    utilisations: list[Term] = []
    for part in torsion.each_tube(s, Tu, w):
        sides = part.stated_sides(part.tube.hoop, "Across the closed tie, between centres", ("x_o", "y_o", "D_o"), w)
        Aoh, ph = part.measure(part.tube.hoop, [*sides], "the closed tie's centre line", ("A_oh", "p_h"), w)
        struts = w.let("22.7.7.1", "Struts", f"U_strut{part.mark}", _combined_stress(part, Aoh, ph, v, w) / limit)
        crushes = (struts > 1).holds
        text = "The section is too small for the torsion and shear, whatever its ties"
        w.find(FAIL, "22.7.7.1", text, crushes, kind=TOO_SMALL)
        needed = part.T * spacing / (2 * PHI * 0.85 * Aoh * fyt)
        At = w.let("22.7.6.1(a)", "Area that the torque needs of one leg", f"A_t{part.mark}", needed, AREA)
        ties = w.let("9.5.4.3", "The outer leg", f"U_tie{part.mark}", (At + for_shear) / leg)
        with w.only((ties > 1).holds & ~crushes):
            more_legs = [n for each in shears if w.highest(each.leg) > 0 for n in each.web.along]
            along = tuple(more_legs) if w.highest(At) < float(leg) else ()
            remedy = MoreTies(zone.at_the_ends, float(spacing) / w.highest(ties), along)
            w.find(FAIL, "22.7.6.1", "The ties are too light for the torsion and shear", remedy=remedy)
        hoops.append(Hoop(part, Aoh, ph, At))
        utilisations += [struts, ties]
    return hoops, utilisations


def _combined_stress(part: TubeShare, Aoh: Symbol, ph: Symbol, of_shear: Sequence[Term], w: Workings) -> Term:
    """22.7.7.1(a); or for a hollow section (b), with 22.7.7.3 for a thin wall."""
    name, wall = f"v_t{part.mark}", Symbol("t_wall", part.tube.wall or np.inf, LENGTH)
    if (wall < Aoh / ph).holds:
        text = "Torsional stress in a thin wall"
        return resultant(of_shear) + w.let("22.7.7.3", text, name, part.T / (1.7 * Aoh * wall), STRESS)
    of_torsion = w.let("22.7.7.1", "Torsional stress", name, part.T * ph / (1.7 * Aoh**2), STRESS)
    return resultant(of_shear) + of_torsion if part.tube.wall else resultant([*of_shear, of_torsion])


def _shear_both_ways(
    m: shear.ACIShearTerms, hoops: Sequence[Hoop], shears: Sequence[ACIShearShare], s: Subject, w: Workings
) -> list[Term]:
    """22.5.1.11, on what torsion leaves of the ties."""
    if len(shears) < 2 or m.edition.year == 14 or s.section.tie is None:
        return []
    left, ratios = Symbol("A_tie", s.section.tie.area, AREA) - greatest(*(hoop.At for hoop in hoops)), []
    for each in shears:
        Vs = left * each.web.legs * m.fyt * each.web.d / s.ties.s
        ratios.append(each.Vu / (PHI * (each.Vc + Vs)))
    with w.only((ratios[0] > 0.5).holds & (ratios[1] > 0.5).holds):
        for each, ratio in zip(shears, ratios, strict=True):
            w.heading(f"Shear on what torsion leaves of the ties, for M_{'yx'[each.along or 0]}")
            ratios[each.along or 0] = w.let("22.5.1.1", "Utilisation", marked("U_v,T", each.along), ratio)
        w.heading("Both ways at once")
        U = w.let("22.5.1.11", "As each is above 0.5", "U_both", (ratios[0] + ratios[1]) / 1.5)
        too_much = "The shears along x and y together exceed what torsion leaves of the strength"
        w.find(FAIL, "22.5.1.11", too_much, (U > 1).holds, remedy=MoreTies(along=(0, 1)))
        return [Symbol("U_both", np.where(w.cases, U.value, 0))] if w.cases.any() else []


def _longitudinal_steel(
    s: Subject, m: shear.ACIShearTerms, hoops: Sequence[Hoop], shears: Sequence[ACIShearShare], w: Workings
) -> Symbol:
    """22.7.6.1(b) and 9.6.4.3. No credit is taken for the compression zone (9.5.4.5)."""
    e, fyt = m.edition, _capped(m.fyt, "f_yt,v", m, w.unprinted)
    fy, areas = _capped(e.materials(s.section)[1], "f_y,t", m, w), []
    bw = Symbol("b_w,min", min(float(each.web.bw) for each in shears), LENGTH)
    for hoop in hoops:
        mark, spacing = hoop.part.mark, s.ties.s
        is_whole = math.isclose(hoop.part.tube.outside.area, s.section.geometry.area)
        Acp = Symbol("A_cp" if is_whole else f"A_outer{mark}", hoop.part.tube.outside.area, AREA)
        needed = w.let("22.7.6.1(b)", "For the torque", f"A_l,T{mark}", hoop.At * hoop.ph * fyt / (spacing * fy), AREA)
        by_the_ties = greatest(hoop.At / spacing, e.stress(0.175, 25) * bw / fyt)
        rate = w.let("9.6.4.3", "A_t/s, and no less than its floor", f"a_t{mark}", by_the_ties, LENGTH)
        floor = w.let(
            "9.6.4.3",
            "The least",
            f"A_l,min{mark}",
            (e.number(0.42, 5) * m.root * Acp - rate * hoop.ph * fyt) / fy,
            AREA,
        )
        areas.append(greatest(needed, floor))
    return w.let("9.5.4.3", "Longitudinal steel for torsion", "A_l", total(areas), AREA)


def _detailing(
    s: Subject, m: shear.ACIShearTerms, hoops: Sequence[Hoop], shears: Sequence[ACIShearShare], w: Workings
) -> None:
    """9.6.4.2, 9.7.5 and 9.7.6.3."""
    e, geometry, spacing = m.edition, s.section.geometry, s.ties.s
    limit = least(*(hoop.ph / 8 for hoop in hoops), e.length(300, 12))
    w.require(
        "9.7.6.3.3",
        "Centres of the ties",
        spacing <= limit,
        "The ties are too far apart for torsion",
        MoreTies(spacing=float(limit)),
    )
    smallest = Symbol("d_b,min", geometry.bar_diameters.min(), LENGTH)
    thick_enough = smallest >= greatest(0.042 * spacing, e.constants.small_tie)
    remedy = MoreTies(spacing=float(smallest) / 0.042) if (smallest >= e.constants.small_tie).holds else None
    w.require(
        "9.7.5.2", "Size of the bars", thick_enough, "The bars are too thin for torsion at this tie spacing", remedy
    )
    close = widest_bar_spacing(geometry, s.ties.cage) <= e.length(300, 12)
    w.require("9.7.5.1", "Centres of the bars round the tie", close, "The bars are too far apart for torsion. Add bars")
    if wall := hoops[0].part.tube.wall:
        inside = Symbol(
            "t_inner", wall - geometry.bundled.bar_covers[s.ties.cage.rows[0]].max() + s.tie_diameter / 2, LENGTH
        )
        thick = inside >= 0.5 * hoops[0].Aoh / hoops[0].ph
        w.require("9.7.6.3.4", "From the tie to the wall's inner face", thick, "The wall is too thin for torsion")
    for each in shears:
        w.heading("Least ties" + ("" if each.along is None else f", for M_{'yx'[each.along]}"))
        enough = shear.least_steel(m, each.web, spacing)
        w.require(
            "9.6.4.2",
            "For shear and torsion",
            enough,
            "There are too few ties for torsion",
            MoreTies(along=each.web.along),
        )
