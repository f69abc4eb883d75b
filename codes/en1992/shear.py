"""6.2: shear, with vertical links. A circle follows Orr et al. (2010), since the code has no rule for one."""

import math
from dataclasses import dataclass

import numpy as np

from calc.plain import AXES
from calc.units import AREA, FORCE, LENGTH, STRESS
from calc.webs import Ring, rectangular_webs, ring_of
from codes.checking.shear_forces import (
    design_shear,
    has_a_web,
    has_shear,
    heading,
    resultant_shear,
    where_there_is_shear,
)
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.en1992.parameters import Parameters
from codes.formulas.expressions import Bare, Constant, Symbol, Term, greatest, least, pi, sqrt
from codes.formulas.workings import FAIL, OMITTED, When, Workings

_MPA = Constant(1, "MPa", STRESS)


@dataclass(frozen=True)
class Materials:
    """What both directions share. `mean_stress` is the greatest along the column, and `sigma_cp` from the least."""

    p: Parameters
    fck: Bare
    fcd: Symbol
    fywk: Symbol
    nu: Symbol
    sigma_cp: Symbol
    mean_stress: Term


@dataclass(frozen=True)
class Web:
    """`efficiency` is that of round links. `along` is the direction of the legs, or nothing for a circle."""

    bw: Symbol
    d: Symbol
    Asl: Symbol
    Asw: Symbol
    along: tuple[int, ...] = ()
    efficiency: Term | None = None


def check(s: Subject, w: Workings) -> Term | None:
    if not has_a_web(s):
        w.find(OMITTED, "6.2", "Shear is not checked: the code has no rule for this shape")
        return None
    sheared = has_shear(s)
    with w.only(sheared):
        m = materials(s, w)
    with w.only(~sheared):
        w.remark("", "This case has no shear.")
    if s.ties.cage.is_circular:
        return _one_way(s, m, None, resultant_shear(s, "V_Ed", w), w)
    utilisations = []
    for along, axis in enumerate(AXES):
        w.heading(heading(along), axis)
        utilisations.append(_one_way(s, m, along, design_shear(s, along, "V_Ed", w), w))
    return _both_ways(s, utilisations[0], utilisations[1], w)


def materials(s: Subject, w: Workings) -> Materials:
    p, section = Parameters.of(s.code), s.section
    fck = Symbol("f_ck", section.fc, STRESS)
    fcd = Symbol("f_cd", p.alpha_cc * section.fc / p.gamma_c, STRESS)
    if p.national_annex == "UK" and round(section.fc, 6) > 50:
        fck = w.state("UK annex", "The greatest strength in shear", "f_ck,v", 50, STRESS)
        fcd = w.let("", "", "f_cd,v", Symbol("α_cc", p.alpha_cc) * fck / Symbol("γ_c", p.gamma_c), STRESS)
    fywk, Ac = Symbol("f_ywk", section.fyt or section.fy, STRESS), Symbol("A_c", section.geometry.area, AREA)
    if round(float(fywk), 6) > 600:
        fywk = w.state("3.2.2(3)", "The greatest strength within the code", "f_ywk", 600, STRESS)
    varies = ~np.isnan(s.loads.other_P).all()
    low, high = (
        Symbol("N_Ed,min" if varies else "N_Ed", s.loads.least_P, FORCE),
        Symbol("N_Ed,high" if varies else "N_Ed", s.loads.greatest_P, FORCE),
    )
    sigma_cp = w.let("6.2.2(1)", "From the axial force", "σ_cp", least(low / Ac, 0.2 * fcd), STRESS)
    nu = w.let("(6.6N)", "Concrete cracked in shear", "ν", 0.6 * (1 - fck / Constant(250, "MPa", STRESS)))
    return Materials(p, Bare(fck, "MPa"), fcd, fywk, nu, sigma_cp, high / Ac)


def web_of(s: Subject, along: int | None, w: Workings) -> Web:
    geometry, cage, tie = s.section.geometry, s.ties.cage, s.section.tie
    legs = Symbol("A_sw", (2 if along is None else cage.legs[along]) * (tie.area if tie else 0), AREA)
    if along is None:
        ring = ring_of(geometry, cage)
        assert ring is not None
        return _round_web(s, ring, legs, w)
    webs = rectangular_webs(geometry, cage)
    assert webs is not None
    web = webs[along]
    bw = w.state("", "The walls together" if len(geometry.rings) > 1 else "Width", "b_w", web.width, LENGTH)
    d = w.state("", "Depth to the centroid of the farthest layer of bars, which is A_sl", "d_v", web.depth, LENGTH)
    return Web(bw, d, Symbol("A_sl", web.outer_steel, AREA), legs, (along,))


def _round_web(s: Subject, ring: Ring, legs: Symbol, w: Workings) -> Web:
    """Half of the bars are in tension. The web is the lesser chord, at the centre of compression or of tension."""
    D, rs = Symbol("D", ring.diameter, LENGTH), Symbol("r_s", ring.bar_radius, LENGTH)
    inside = Symbol("r_w", ring.outer_radius, LENGTH)
    w.remark(
        "", "With no rule for a round cage, we follow Orr et al. (2010). The bars lie on r_s, and the links on r_w."
    )
    d = w.let("", "Depth to the centre of half the bars, as in AASHTO", "d_v", D / 2 + 2 * rs / pi, LENGTH)
    chords = [2 * sqrt(0.1 * d * (D - 0.1 * d)), 2 * sqrt(inside**2 - (d - D / 2) ** 2)]
    chords += [] if ring.wall is None else [2 * Symbol("t", ring.wall, LENGTH)]
    bw = w.let("", "The least chord", "b_w", least(*chords), LENGTH)
    efficiency: Term = Constant(0.85)
    if s.section.spiral:
        efficiency /= sqrt(1 + (s.ties.s / (2 * pi * inside)) ** 2)
    return Web(bw, d, Symbol("A_sl", ring.steel / 2, AREA), legs, efficiency=efficiency)


def concrete_resistance(m: Materials, web: Web, w: Workings) -> Symbol:
    """6.2.2(1), and the limit of 6.2.2(6)."""
    k = w.let("6.2.2(1)", "Size effect", "k_d", least(1 + sqrt(Constant(200, "mm", LENGTH) / web.d), 2))
    rho = w.let("6.2.2(1)", "", "ρ_l", least(web.Asl / (web.bw * web.d), 0.02))
    by_steel = 0.18 / Symbol("γ_c", m.p.gamma_c) * k * (100 * rho * m.fck) ** (Constant(1) / 3)
    floor = 0.035 * k**1.5 * sqrt(m.fck)
    branches = When(by_steel.value >= floor.value, by_steel * _MPA, "above v_min"), When(None, floor * _MPA, "v_min")
    stress = w.choose("(6.2), (6.3N)", "With f_ck in MPa", "v_c", *branches, kind=STRESS)
    total, crushing = stress + 0.15 * m.sigma_cp, 0.5 * m.nu * m.fcd
    return w.choose(
        "6.2.2(1)",
        "Without links",
        "V_Rd,c",
        When(total.value <= 0, Constant(0), "the tension leaves none"),
        When(total.value > crushing.value, crushing * web.bw * web.d, "capped by 6.2.2(6)"),
        When(None, total * web.bw * web.d),
        kind=FORCE,
    )


def link_resistance(m: Materials, web: Web, spacing: Symbol, z: Symbol, w: Workings) -> tuple[Symbol, Term]:
    """6.2.3(3) at its best angle; and the most that the struts could take with any links."""
    alpha = w.let(
        "(6.11N)",
        "No gain from axial force, but its loss",
        "α_cw",
        greatest(least(2.5 * (1 - m.mean_stress / m.fcd), 1), 0),
    )
    links = web.Asw / spacing * m.fywk / Symbol("γ_s", m.p.gamma_s) * z
    F_links = w.let("(6.8)", "Links, at cot θ = 1", "F_w", web.efficiency * links if web.efficiency else links, FORCE)
    struts = w.let("(6.9)", "Struts, before their angle", "F_c", alpha * web.bw * z * m.nu * m.fcd, FORCE)
    balanced = sqrt(greatest(struts / F_links - 1, 1))
    in_uk_tension = (m.p.national_annex == "UK") & (m.sigma_cp.value < 0)
    flattest = (
        When(in_uk_tension, least(balanced, 1.25), "in tension, to the UK annex"),
        When(None, least(balanced, 2.5)),
    )
    cot = w.choose("(6.7N)", "The best angle", "cot θ", *flattest)
    VRd = w.let(
        "6.2.3(3)",
        "With links: the lesser of V_Rd,s and V_Rd,max",
        "V_Rd,w",
        least(F_links * cot, struts / (cot + 1 / cot)),
        FORCE,
    )
    return VRd, struts / 2


def _one_way(s: Subject, m: Materials, along: int | None, VEd: Symbol, w: Workings) -> Symbol:
    name = "U_v" if along is None else f"U_v{AXES[along]}"
    with w.only(VEd.value > 0):
        web = web_of(s, along, w)
        VRdc = concrete_resistance(m, web, w)
        needs_links = (VEd > VRdc).holds
        if s.section.tie is None:
            w.find(OMITTED, "6.2.1(5)", "Shear is not checked: it needs links, but no Tie is given", needs_links)
            return where_there_is_shear(w.let("6.2.1(3)", "Utilisation", name, VEd / VRdc), VEd)

        spacing, remedy = s.ties.s, MoreTies(along=web.along)
        close = spacing <= 0.75 * web.d
        enough = web.Asw / (spacing * web.bw) >= 0.08 * sqrt(m.fck) * _MPA / m.fywk
        z = Symbol("z", 0.9 * web.d.value, LENGTH)
        stronger = link_resistance(m, web, spacing, z, Workings(len(w.cases)))[0].value > VRdc.value
        counted = close.holds & enough.holds & stronger
        with w.only(needs_links | counted):
            w.let("6.2.3(1)", "Lever arm, taken as without axial force", "z", 0.9 * web.d, LENGTH)
            VRdw, most = link_resistance(m, web, spacing, z, w)
        crushes = needs_links & (VEd > most).holds
        with w.only((needs_links | counted) & ~crushes):
            too_wide, closer = "The links are too far apart to carry shear", MoreTies(spacing=float(0.75 * web.d))
            w.require("9.2.2(6)", "Links that carry shear", close, too_wide, closer)
            w.require("9.2.2(5)", "", enough, "The links are too light to carry shear", remedy)
        by_links = (needs_links | counted) & stronger
        U = w.choose("6.2.1", "Utilisation", name, When(by_links, VEd / VRdw), When(None, VEd / VRdc))
        w.cite("6.2.3", by_links)
        w.find(FAIL, "6.2.3(3)", "The section is too small for the shear, whatever its links", crushes)
        w.find(FAIL, "6.2.3(3)", "The shear exceeds the design resistance", (U > 1).holds & ~crushes, remedy=remedy)
        return where_there_is_shear(U, VEd)


def _both_ways(s: Subject, Ux: Symbol, Uy: Symbol, w: Workings) -> Term:
    """The code has no rule. An ellipse is common practice."""
    alone = greatest(Ux, Uy)
    with w.only((Ux.value > 0) & (Uy.value > 0) & (alone.value < math.inf)):
        w.heading("Both ways at once")
        U = w.let("", "Utilisation, by practice: the code has no rule", "U_v", sqrt(Ux**2 + Uy**2))
        too_much, text = (U > 1).holds & (alone <= 1).holds, "the shears along x and y together exceed the resistance"
        if s.section.tie:
            w.find(FAIL, "6.2", f"By the usual ellipse, {text}", too_much, remedy=MoreTies(along=(0, 1)))
        else:
            w.find(OMITTED, "6.2", f"Shear is not checked: no Tie is given, and without links {text}", too_much)
    return U
