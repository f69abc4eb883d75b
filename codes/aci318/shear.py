"""One-way shear (22.5), with a column's least shear steel (10.6.2) and its spacing (10.7.6.5)."""

from dataclasses import dataclass

import numpy as np

from calc.geometry.outline import least_thickness
from calc.plain import AXES
from calc.units import AREA, FORCE, LENGTH, STRESS
from codes.aci318.parameters import Edition
from codes.checking.departures import DEPARTURE
from codes.checking.shear_forces import each_way, has_shear, where_there_is_shear
from codes.checking.shear_webs import (
    NO_WEB,
    area_of_legs,
    existing_ties_count,
    has_a_web,
    ring_in,
    straight_web,
    warn_of_wide_legs,
)
from codes.checking.spacing import is_a_wall
from codes.checking.subject import Subject
from codes.checking.ties import TOO_SMALL, MoreTies
from codes.formulas.expressions import Constant, Inequality, Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, WARNING, When, Workings

PHI = Symbol("φ_v", 0.75)  # Table 21.2.1
_TWO_LEGS = Symbol("legs", 2)
WALL = 3  # 2.3: a member longer than so many times its thickness


@dataclass(frozen=True)
class ACIShearTerms:
    """The terms for shear that both directions share. `root` is √f'c as a stress, and `capped_root` the same for Vc."""

    edition: Edition
    Nu: Symbol
    Ag: Symbol
    fc: Symbol
    root: Symbol
    capped_root: Symbol
    fyt: Symbol


@dataclass(frozen=True)
class ACIWeb:
    """The web that carries shear in one direction.

    `along` is the direction of its legs, or nothing for a circle. `wall_length` is set in a wall's plane.
    """

    bw: Symbol
    d: Symbol
    As: Symbol
    Av: Symbol
    along: tuple[int, ...]
    wall_length: Symbol | None = None
    legs: Symbol = _TWO_LEGS


def check(s: Subject, w: Workings) -> Term | None:
    if not has_a_web(s):
        w.find(NOT_CHECKED, "22.5", NO_WEB, has_shear(s))
        return None
    with w.only(has_shear(s)):
        m = materials(s, Symbol("N_u", s.loads.least_P, FORCE), w)
    found = each_way(s, "V_u", lambda along, Vu: _one_way(s, m, along, Vu, w), w)
    if len(found) == 1:
        return found[0]
    return (
        both_ways(m.edition, found[0], found[1], "U_v", w)
        if s.section.tie or s.section.is_existing
        else greatest(*found)
    )


def materials(s: Subject, Nu: Symbol, w: Workings, special: bool = False) -> ACIShearTerms:
    """22.5.3, and Table 20.2.2.4(a) for the ties."""
    edition, section = Edition.of(s.code), s.section
    root, capped_root = edition.roots(section, "22.5.3.1", w)
    fyt, cap = edition.tie_strength(section), edition.stress(420, 60_000)
    if special and edition.year > 14:
        cap = edition.stress(550, 80_000)
    if section.tie and not (fyt <= cap).holds:
        fyt = w.let(
            "Table 20.2.2.4(a)",
            "Strength of the ties in shear",
            "f_yt,e" if special else "f_yt,v",
            least(fyt, cap),
            STRESS,
        )
    Ag = Symbol("A_g", section.geometry.area, AREA)
    return ACIShearTerms(edition, Nu, Ag, edition.materials(section)[0], root, capped_root, fyt)


def web_of(s: Subject, along: int | None, w: Workings) -> ACIWeb:
    """22.5.2: bw and d."""
    edition, geometry = Edition.of(s.code), s.section.geometry
    clause = "22.5.2.1" if edition.year == 25 else "22.5.2.2"
    if along is None:
        ring = ring_in(s)
        assert ring is not None
        D = Symbol("D", ring.diameter, LENGTH)
        with w.only(not geometry.is_round):
            w.remark("", "The cage is round, so the section is taken as the circle within it.")
        bw = w.let(clause, "Web", "b_w", D if ring.wall is None else 2 * Symbol("t", ring.wall, LENGTH), LENGTH)
        d = w.let(clause, "Effective depth", "d", 0.8 * D, LENGTH)
        return ACIWeb(bw, d, Symbol("A_s", ring.deep_steel, AREA), area_of_legs(s, 2, "A_v", w), ())
    web, bw = straight_web(s, along, w)
    h = Symbol("h_web" if web.strips else f"h_{AXES[1 - along]}", web.height, LENGTH)
    if edition.year == 25 and web.depth < 0.8 * web.height and not web.strips:
        d = w.let(clause, "Effective depth", "d", 0.8 * h, LENGTH)
    else:
        d = w.state("", "Depth to the centroid of the farthest layer of bars", "d", web.depth, LENGTH)
    in_a_walls_plane = is_a_wall(geometry, WALL) and web.height > WALL * least_thickness(geometry)
    As, Av = Symbol("A_s", web.deep_steel, AREA), area_of_legs(s, web.legs, "A_v", w)
    return ACIWeb(bw, d, As, Av, (along,), h if in_a_walls_plane else None, Symbol("legs", web.legs))


def concrete_strength(m: ACIShearTerms, web: ACIWeb, has_least_steel: bool, w: Workings) -> Symbol:
    return _concrete_to_2014(m, web, w) if m.edition.year == 14 else _concrete_from_2019(m, web, has_least_steel, w)


def _concrete_to_2014(m: ACIShearTerms, web: ACIWeb, w: Workings) -> Symbol:
    """22.5.6.1 and 22.5.7.1 of 318-14."""
    e = m.edition
    pressed, pulled = (
        e.number(0.17, 2) * (1 + m.Nu / (stress * m.Ag)) * m.capped_root * web.bw * web.d
        for stress in (e.stress(14, 2000), e.stress(3.5, 500))
    )
    branches = When(m.Nu.value >= 0, pressed), When(pulled.value > 0, pulled, "in tension")
    nil = When(None, Constant(0), "the tension leaves none")
    return w.choose("22.5.6.1, 22.5.7.1", "Concrete", "V_c", *branches, nil, kind=FORCE)


def _concrete_from_2019(m: ACIShearTerms, web: ACIWeb, has_least_steel: bool, w: Workings) -> Symbol:
    """Table 22.5.5.1 and its limits. 318-25 adds a floor, but not in tension."""
    e, root, clause = m.edition, m.capped_root, "Table 22.5.5.1"
    axial = w.let("22.5.5.1", "From the axial force", "v_N", least(m.Nu / (6 * m.Ag), 0.05 * m.fc), STRESS)
    by_steel = e.number(0.66, 8) * Symbol("ρ_w", (web.As / (web.bw * web.d)).value) ** (Constant(1) / 3)
    plain = has_least_steel and float(by_steel) <= float(e.number(0.17, 2))
    with w.only(not plain):
        w.let("", "With the bars deeper than 2h/3", "ρ_w", web.As / (web.bw * web.d))
    if has_least_steel:
        stress, item = (e.number(0.17, 2) * root, "(a)") if plain else (by_steel * root, "(b)")
    else:
        size = w.let("22.5.5.1.3", "Size effect", "λ_s", least(sqrt(2 / (1 + web.d / e.length(250, 10))), 1))
        stress, item = size * by_steel * root, "(c)"
    total, floor, cap = stress + axial, e.number(0.083, 1) * root, e.number(0.42, 5) * root
    return w.choose(
        clause + item,
        "Concrete",
        "V_c",
        When((total > cap).holds, least(total, cap) * web.bw * web.d, "at its cap"),
        When(
            (e.year == 25) & (m.Nu.value >= 0) & (total < floor).holds,
            greatest(total, floor) * web.bw * web.d,
            "at its floor",
        ),
        When(total.value > 0, total * web.bw * web.d),
        When(None, Constant(0), "the tension leaves none"),
        kind=FORCE,
    )


def has_least_steel(m: ACIShearTerms, web: ACIWeb, spacing: Symbol, w: Workings) -> bool:
    with w.only(float(web.Av) > 0):
        return bool(w.test("10.6.2.2", "Least shear steel", least_steel(m, web, spacing), "met", "not met").all())


def least_steel(m: ACIShearTerms, web: ACIWeb, spacing: Symbol) -> Inequality:
    """10.6.2.2, which 9.6.4.2 repeats for torsion."""
    e = m.edition
    return web.Av >= greatest(e.number(0.062, 0.75) * m.root, e.stress(0.35, 50)) * web.bw * spacing / m.fyt


def steel_strength(m: ACIShearTerms, web: ACIWeb, spacing: Symbol, w: Workings) -> tuple[Symbol, Term]:
    """22.5.8.5.3: Vs; and the most that 22.5.1.2 lets it be. Ties wider apart than d/2 may miss a crack."""
    most = m.edition.number(0.66, 8) * m.root * web.bw * web.d
    of_the_ties, counted = web.Av * m.fyt * web.d / spacing, spacing <= web.d / 2
    Vs = w.choose(
        "22.5.10.5.3" if m.edition.year == 14 else "22.5.8.5.3",
        "Ties",
        "V_s",
        When(float(web.Av) == 0, Constant(0), "none is given"),
        When(spacing > web.d / 2, Constant(0), "not counted"),
        When(counted.holds & (of_the_ties <= most).holds, of_the_ties),
        When(None, least(of_the_ties, most), "capped by 22.5.1.2"),
        kind=FORCE,
    )
    return Vs, most


@dataclass(frozen=True)
class ShearStrength:
    """One zone's strength. `remedy` is what to ask for if it falls short."""

    Vc: Symbol
    Vs: Symbol
    greatest_Vs: Term
    has_least_steel: bool
    spacing: Symbol
    remedy: MoreTies


def resistance(
    s: Subject, m: ACIShearTerms, web: ACIWeb, w: Workings, end_without_concrete: bool = False
) -> ShearStrength:
    """The shear strength of one zone.

    That is the middle, where the ties are widest; or an end zone in which the concrete is not counted.
    """
    spacing = s.ties.s_end if end_without_concrete else s.ties.s
    enough = has_least_steel(m, web, spacing, w)
    Vc = Symbol("V_c", 0.0, FORCE) if end_without_concrete else concrete_strength(m, web, enough, w)
    Vs, most = steel_strength(m, web, spacing, w)
    return ShearStrength(Vc, Vs, most, enough, spacing, MoreTies(end_without_concrete, along=web.along))


def judge(
    m: ACIShearTerms, web: ACIWeb, r: ShearStrength, Vu: Symbol, phi: Symbol, name: str, clause: str, w: Workings
) -> Symbol:
    """22.5.1.1, and the rules for ties that carry shear. Closer ties may earn a better `phi`."""
    Vn, crushes = r.Vc + r.Vs, np.zeros(len(w.cases), bool)
    best_Vc = r.Vc if r.remedy.at_the_ends else concrete_strength(m, web, True, w.unprinted)
    limits = {"22.5.1.2": best_Vc + r.greatest_Vs}
    if web.wall_length:
        most = m.edition.number(0.66, 8) * m.root * web.bw * web.wall_length
        limits = {"11.5.4": w.let("11.5.4", "The most in a wall's plane", "V_n,wall", most, FORCE)} | limits
        Vn = least(Vn, limits["11.5.4"])
    U = w.let(clause, "Utilisation", name, Vu / (phi * Vn))
    for number, limit in limits.items():
        too_small = (Vu > PHI * limit).holds & ~crushes
        # Blank ties are brought up to a wall's cap, so that the utilisation is that of the cap.
        short = number == "11.5.4" and bool(np.any(too_small & (r.Vc + r.Vs < least(*limits.values())).holds))
        remedy = r.remedy if short and float(web.Av) > 0 else None
        text = "The section is too small for the shear, whatever its ties"
        w.find(FAIL, number, text, too_small, remedy=remedy, kind=TOO_SMALL)
        w.cite(number, too_small)
        crushes |= too_small
    needs_steel = w.test("10.6.2.1", "Shear steel", Vu > 0.5 * phi * r.Vc, "needed", "not needed")
    if float(web.Av) == 0:
        w.find(NOT_CHECKED, "10.6.2.1", "Shear is not checked: it needs ties. Give Tie", needs_steel & ~crushes)
        return Symbol(name, np.where(needs_steel & ~crushes, np.nan, U.value))
    w.find(FAIL, clause, "The shear exceeds the design strength", (U > 1).holds & ~crushes, remedy=r.remedy)
    with w.only(needs_steel & ~crushes):
        w.find(FAIL, "10.6.2.2", "There is less shear steel than Av,min", not r.has_least_steel, remedy=r.remedy)
        _limit_spacing(m, web, r, Vu / phi - r.Vc, w)
    return U


def _limit_spacing(m: ACIShearTerms, web: ACIWeb, r: ShearStrength, needed: Term, w: Workings) -> None:
    """Table 10.7.6.5.2, by the Vs that is needed."""
    e, clause = m.edition, "Table 10.7.6.5.2"
    light = needed <= e.number(0.33, 4) * m.root * web.bw * web.d
    is_light = w.test(clause, "Shear on the ties", light, "light", "heavy")
    too_wide, at_the_ends = "The ties are too far apart to carry shear", r.remedy.at_the_ends
    with w.only(is_light):
        limit = least(web.d / 2, e.length(600, 24))
        w.require(clause, "Spacing", r.spacing <= limit, too_wide, MoreTies(at_the_ends, float(limit)))
    with w.only(~is_light):  # closer ties may raise Vc, and so make the shear light
        w.require(clause, "Spacing", r.spacing <= least(web.d / 4, e.length(300, 12)), too_wide, MoreTies(at_the_ends))


def _as_it_exists(s: Subject, m: ACIShearTerms, web: ACIWeb, Vu: Symbol, name: str, w: Workings) -> Symbol:
    """22.5.1.1 for an existing column. Ties count only if they meet 10.6.2.2 and Table 10.7.6.5.2."""
    e, spacing, table = m.edition, s.ties.s, "Table 10.7.6.5.2"
    close, enough = spacing <= least(web.d / 2, e.length(600, 24)), least_steel(m, web, spacing)
    counted = existing_ties_count(s, {table: ("Spacing", close), "10.6.2.2": ("Least shear steel", enough)}, w)
    Vn: Term = concrete_strength(m, web, counted, w)
    if counted:
        Vs: Term = steel_strength(m, web, spacing, w)[0]
        if not (spacing <= least(web.d / 4, e.length(300, 12))).holds:
            light = least(Vs, e.number(0.33, 4) * m.root * web.bw * web.d)
            Vs = w.let(table, "The most at this spacing", "V_s,light", light, FORCE)
        Vn = Vn + Vs
    elif e.year == 14:
        text = "This edition has no size effect, so we keep to the shear that needs no ties by 10.6.2.1"
        Vn = w.let(OURS, text, "V_n", 0.5 * Vn, FORCE)
    elif (needs_steel := (Vu > 0.5 * PHI * Vn).holds & w.cases).any():
        text = "Departure. The shear, up to {}, calls for the least shear steel, and none is counted"
        w.stipulate(DEPARTURE, "10.6.2.1", text, Symbol("", Vu.value[needs_steel].max(), FORCE))
    if web.wall_length:
        most = e.number(0.66, 8) * m.root * web.bw * web.wall_length
        Vn = least(Vn, w.let("11.5.4", "The most in a wall's plane", "V_n,wall", most, FORCE))
    U = w.let("22.5.1.1", "Utilisation", name, Vu / (PHI * Vn))
    w.find(FAIL, "22.5.1.1", "The shear exceeds the design strength", (U > 1).holds)
    return U


def _one_way(s: Subject, m: ACIShearTerms, along: int | None, Vu: Symbol, w: Workings) -> Symbol:
    with w.only(Vu.value > 0):
        web = web_of(s, along, w)
        name = "U_v" if along is None else f"U_v{AXES[along]}"
        if s.section.is_existing:
            return where_there_is_shear(_as_it_exists(s, m, web, Vu, name, w), Vu)
        U = judge(m, web, r := resistance(s, m, web, w), Vu, PHI, name, "22.5.1.1", w)
        with w.only((Vu > PHI * r.Vc).holds & (m.edition.year > 14)):
            warn_of_wide_legs(s, along, "Table 9.7.6.2.2", least(web.d, m.edition.length(600, 24)), w)
        return where_there_is_shear(U, Vu)


def both_ways(edition: Edition, Ux: Symbol, Uy: Symbol, name: str, w: Workings) -> Term:
    """22.5.1.10 and 22.5.1.11. 318-14 has no such rule, so there it only warns."""
    together, alone = (Ux > 0.5).holds & (Uy > 0.5).holds & np.isfinite(Ux.value + Uy.value), greatest(Ux, Uy)
    summed = (Ux + Uy) / 1.5
    if edition.year == 14:
        later = "Shear along x and y together would fail 22.5.1.11 of later editions. 318-14 has no such rule"
        w.find(WARNING, "", later, together & (summed > 1).holds & (alone <= 1).holds)
        return alone
    with w.only(together):
        w.heading("Both ways at once")
        U = w.let("22.5.1.11", "Utilisation, as each is above 0.5", name, greatest(Ux, Uy, summed))
        w.cite("22.5.1.11", (summed > alone).holds)
        too_much, remedy = (U > 1).holds & (alone <= 1).holds, MoreTies(along=(0, 1))
        w.find(FAIL, "22.5.1.11", "The shears along x and y together exceed the strength", too_much, remedy=remedy)
    return Symbol(name, np.where(together, U.value, alone.value))
