"""The hoops of a DCM column: its critical regions, their spacing, and confinement (5.4.3.2.2, 5.4.3.3)."""

import math
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from calc.geometry.perimeter import Restraint
from calc.geometry.webs import ring_of
from calc.units import AREA, LENGTH, STRESS
from codes.checking.seismic.ends import FOOT, HEAD, beams_are_known, is_captive
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies, rounded_up
from codes.en1992.parameters import Parameters
from codes.en1992.seismic import starters
from codes.en1992.seismic.frames import is_checked_as_dcm, is_dcm, why_at_the_base
from codes.en1992.seismic.splices import hoop_strength
from codes.en1992.strength import design_strengths
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least, total
from codes.formulas.messages import Message
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, When, Workings

_HELD_APART = 200  # mm
_NO_DUCTILITY = "Seismic design is not checked: confinement at the base needs q0, T1 and TC. Give them on Project"


def _mm(length: float) -> Constant:
    return Constant(length, "mm", LENGTH)


def restraint(s: Subject, ordinary: Restraint) -> Restraint:
    """5.4.3.2.2(11). The same legs run the whole height."""
    return replace(ordinary, widest=_HELD_APART) if is_dcm(s.column) else ordinary


@dataclass(frozen=True)
class CriticalRegion:
    """The hoops of the critical regions. `core` is to their centre line: along b and h, or a diameter."""

    spacing: Symbol
    is_whole: bool
    core: tuple[Symbol, ...]


def check(s: Subject, nu: Symbol, w: Workings) -> list[Term]:
    w.heading("Hoops")
    length = _critical_length(s, w)
    region = CriticalRegion(s.ties.s if length is None else s.ties.s_end, length is None, _core(s, w))
    is_laid_out = _size_and_spacing(s, region, w) & _held_bars(s, w)
    _through_the_joints(s, region, w)
    reach = starters.check(s, region.spacing, not region.is_whole, w)
    drawn = math.inf if length is None else rounded_up(max(length, reach), s.code.units)
    w.provide(end_length=min(drawn, s.column.length / 2))
    if not (why := why_at_the_base(s.column)):
        text = "It is not confined as a base. If it stands on a rigid basement, set Frame to none for the column below"
        w.stipulate("not at the base", "5.4.3.2.2(6)", text)
        return []
    w.heading("Confinement at the base")
    w.remark("", why)
    if not is_laid_out:
        w.remark("", "It is worked once the hoops meet the limits above.")
        return []
    return _confinement(s, region, nu, w)


def _critical_length(s: Subject, w: Workings) -> float | None:
    """5.4.3.2.2(4) and (5): from each end of Length. None if the whole height is critical."""
    column, geometry = s.column, s.section.geometry
    hc = Symbol("h_c", max(geometry.width, geometry.depth), LENGTH)
    longest, shortest = (
        Symbol("ℓ_cl,max", max(column.lengths), LENGTH),
        Symbol("ℓ_cl,min", column.shortest_length, LENGTH),
    )
    if w.test("5.4.3.2.2(5)", "A short column", shortest / hc < 3, "all critical", "not short").all():
        return None
    if is_captive(column, shortest, "all critical", w):
        return None
    length = w.let("(5.14)", "Critical region at each end", "ℓ_cr", greatest(hc, longest / 6, _mm(450)), LENGTH)
    if column.length > column.shortest_length:
        from_the_end = length + Symbol("Length", column.length, LENGTH) - shortest
        length = w.let("", "From the ends of Length, as one way is shorter", "ℓ_end", from_the_end, LENGTH)
    return float(length)


def _core(s: Subject, w: Workings) -> tuple[Symbol, ...]:
    geometry, text = s.section.geometry, "Core, to the centre line of the hoops"
    if ring := ring_of(geometry, s.ties.cage):
        return (w.state("", text, "D_0", 2 * ring.outer_radius + s.tie_diameter, LENGTH),)
    reach = ((geometry.bar_diameters + s.tie_diameter) / 2)[:, None]
    b0, h0 = (geometry.bar_points + reach).max(axis=0) - (geometry.bar_points - reach).min(axis=0)
    return w.state("", text, "b_0", b0, LENGTH), w.state("", "", "h_0", h0, LENGTH)


def _size_and_spacing(s: Subject, region: CriticalRegion, w: Workings) -> bool:
    """5.4.3.2.2(10) and (11). Returns whether the spacing is within its limit."""
    large_enough = Symbol("φ_w", s.tie_diameter, LENGTH) >= _mm(6)
    w.require("5.4.3.2.2(10)", "Hoop size", large_enough, "The hoops are too small")
    w.stipulate(
        "hooks", "5.6.1", "The hoops must be closed. They and the cross-ties need 135° hooks, 10 diameters long"
    )
    smallest = Symbol("φ_min", s.section.geometry.bar_diameters.min(), LENGTH)
    limit = least(min(region.core, key=float) / 2, _mm(175), 8 * smallest)
    too_wide = "The hoops are too far apart " + ("for so short a column" if region.is_whole else "at the ends")
    closer = MoreTies(not region.is_whole, float(limit))
    return bool(w.require("(5.18)", "Hoops in a critical region", region.spacing <= limit, too_wide, closer).all())


def _held_bars(s: Subject, w: Workings) -> bool:
    """5.4.3.2.2(11). We hold the bars of a round hoop to the same distance."""
    cage = s.ties.cage
    if cage.is_circular:
        points = s.section.geometry.bundled.bar_points[cage.rows[0]]
        apart = np.hypot(*(points[:, None] - points).T) + np.diag(np.full(len(points), np.inf))
        clause, widest, remedy = OURS, np.sort(apart, axis=1)[:, :2].max(), "Add bars"
    else:
        clause, widest, remedy = "5.4.3.2.2(11)", cage.widest_span, "Add legs, or bars"
    close = Symbol("b_i,max", widest, LENGTH) <= _mm(_HELD_APART)
    return bool(w.require(clause, "Between held bars", close, f"The held bars are too far apart. {remedy}").all())


def _through_the_joints(s: Subject, region: CriticalRegion, w: Workings) -> None:
    """5.4.3.3. The wider spacing that beams on four sides allow is not taken."""
    w.provide(joint_spacing=float(region.spacing))
    text = "The hoops, with all their legs, must go on through the joint at the head, at {} or closer"
    w.stipulate("ties in the joint", "5.4.3.3", text, region.spacing)
    if not s.column.feet or any(foot.beyond and not is_checked_as_dcm(foot.beyond) for foot in s.column.feet):
        text = "Any joint at its foot needs hoops at {} or closer, with a bar between the corners on each face"
        w.stipulate("ties in the joint below", "5.4.3.3", text, region.spacing)
    if not all(beams_are_known(s.column, end, about) for end in (FOOT, HEAD) for about in range(2)):
        text = "Beams that are not on the Joints sheet must suit the column: in width, and in the bond of their bars"
        w.stipulate("beams in the joint", "5.4.1.2.1, 5.6.2.2", text)


def awaited_input(s: Subject) -> Message | None:
    p = Parameters.of(s.code)
    is_lacking = is_dcm(s.column) and why_at_the_base(s.column) and None in (p.q0, p.T1, p.TC)
    return Message(_NO_DUCTILITY, "EN 1998-1, (5.15)") if is_lacking else None


def _curvature_ductility(s: Subject, w: Workings) -> Symbol | None:
    """5.2.3.4(3) and (4). There is no safe value for a blank: μφ has no bound as T1 falls."""
    p = Parameters.of(s.code)
    if p.q0 is None or p.T1 is None or p.TC is None:
        w.find(NOT_CHECKED, "(5.15)", _NO_DUCTILITY)
        return None
    q0, T1, TC = Symbol("q_0", p.q0), Symbol("T_1", p.T1), Symbol("T_C", p.TC)
    branches = When(T1 >= TC, 2 * q0 - 1, "a long period"), When(None, 1 + 2 * (q0 - 1) * TC / T1, "a short period")
    mu = w.choose("5.2.3.4(3)", "Curvature ductility", "μ_φ", *branches)
    if s.column.inputs.steel_class == "C":
        return mu
    text = "For steel of class B" + ("" if s.column.inputs.steel_class else ", as Steel class is blank")
    return w.let("5.2.3.4(4)", text, "μ_φ,B", 1.5 * mu)


def _effectiveness(s: Subject, region: CriticalRegion, w: Workings) -> Symbol:
    """(5.16) and (5.17)."""
    spacing = region.spacing
    if s.ties.cage.is_circular:
        between = 1 - spacing / (2 * region.core[0])
        return w.let("(5.17)", "Effectiveness, with α_n = 1", "α", between if s.section.spiral else between**2)
    b0, h0 = region.core
    counts = Counter(round(span.length, 6) for span in s.ties.cage.spans)
    squares = total(
        [count * Symbol(f"b_{n}", apart, LENGTH) ** 2 for n, (apart, count) in enumerate(counts.items(), 1)]
    )
    in_plan = 1 - w.let("", "Of the distances between held bars", "Σb_i²", squares, AREA) / (6 * b0 * h0)
    alpha_n = w.let("(5.16)", "Effectiveness in plan", "α_n", in_plan)
    alpha_s = w.let("(5.17)", "Between the hoops", "α_s", (1 - spacing / (2 * b0)) * (1 - spacing / (2 * h0)))
    return w.let("", "", "α", alpha_n * alpha_s)


def _mechanical_ratio(s: Subject, region: CriticalRegion, w: Workings) -> Symbol:
    """ωwd of 5.4.3.2.2(8)."""
    assert s.section.tie is not None
    leg, fcd = (
        Symbol("A_link", s.section.tie.area, AREA),
        design_strengths(Parameters.of(s.code), s.section, w.unprinted)[0],
    )
    if s.ties.cage.is_circular:
        volume = 4 * leg / (region.core[0] * region.spacing)
    else:
        (b0, h0), (along_b, along_h) = region.core, s.ties.cage.legs
        volume = leg * (Symbol("legs_b", along_b) * b0 + Symbol("legs_h", along_h) * h0) / (b0 * h0 * region.spacing)
    rho = w.let("", "Volume of the hoops, over that of the core", "ρ_w", volume)
    return w.let("5.4.3.2.2(8)", "Mechanical ratio of the hoops", "ω_wd", rho * hoop_strength(s) / fcd)


def _confinement(s: Subject, region: CriticalRegion, nu: Symbol, w: Workings) -> list[Term]:
    """5.4.3.2.2(8) and (9). The waiver of (12), for a light column and a low q, is not taken."""
    geometry, is_round = s.section.geometry, s.ties.cage.is_circular
    more = MoreTies(not region.is_whole, along=() if is_round else (0, 1))
    omega = _mechanical_ratio(s, region, w)
    w.require("5.4.3.2.2(9)", "", omega >= 0.08, "ωwd is below 0.08 at the base", more)
    if (mu := _curvature_ductility(s, w)) is None:
        return []
    fyd = design_strengths(Parameters.of(s.code), s.section, w.unprinted)[1]
    strain = w.let("", "Yield strain", "ε_sy,d", fyd / Symbol("E_s", s.section.Es, STRESS))
    sides = Symbol("b", geometry.width, LENGTH), Symbol("h", geometry.depth, LENGTH)
    ratios = (side / core for side, core in zip(sides, region.core * (1 + is_round), strict=True))
    shell = w.let("", "The section over its core, the worse way", "b_c/b_0", greatest(*ratios))
    needed = w.let("(5.15)", "Confinement needed", "αω_wd,req", greatest(30 * mu * nu * strain * shell - 0.035, 0))
    alpha = _effectiveness(s, region, w)
    if float(alpha) <= 0:
        w.find(FAIL, "(5.15)", "The core is too small to be confined")
        return []
    U = w.let("(5.15)", "Utilisation", "U_conf", needed / (alpha * omega))
    w.find(FAIL, "(5.15)", "The hoops confine the core at the base too little", (U > 1).holds, remedy=more)
    return [U]
