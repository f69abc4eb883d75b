"""41 and 26.5.1.7: torsion as an equivalent shear and moment. The clause is for solid rectangular beams.

A limb counts as a rectangle. For any other shape, the stress is that of a thin-walled tube, which is higher.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from calc.arrays import Array
from calc.geometry.outline import least_axis_distance, perimeter
from calc.plain import AXES
from calc.units import AREA, LENGTH, MOMENT, STRESS
from codes.checking import torsion
from codes.checking.bending import show_the_section
from codes.checking.planes import PrincipalAxes
from codes.checking.rules import Demand
from codes.checking.shear_forces import each_direction, marked, resultant
from codes.checking.shear_webs import Web, has_a_web, web_of
from codes.checking.subject import Subject
from codes.checking.ties import MoreTies
from codes.checking.torsion import TubeShare
from codes.checking.utilisation import reassess
from codes.formulas.expressions import Constant, Symbol, Term, greatest, least, total
from codes.formulas.workings import FAIL, NOT_CHECKED, When, Workings
from codes.is456 import shear
from codes.is456.parameters import mm

_NEGLIGIBLE = 0.05  # of the concrete's shear strength. It is ours: the code has no threshold.
_LEAST_TABULATED = Constant(0.28, "MPa", STRESS)  # Table 19


@dataclass(frozen=True)
class ISShearShare:
    """One direction: its shear, the stresses of that and of the torque, and the concrete's τc."""

    along: int | None
    Vu: Symbol
    web: Web
    of_shear: Symbol
    of_torque: Symbol
    tau_c: Symbol


def check(s: Subject, w: Workings) -> Term:
    Tu = torsion.torque(s, "T_u")
    with w.only(Tu.value == 0):
        w.remark("", "This case has no torque.")
    with w.only(Tu.value > 0):
        if not (torsion.tubes_in(s) and has_a_web(s)):
            return _in_any_shape(s, Tu, w)
        parts, ways, delta, below, designed = _stresses(s, Tu, w)
    if not designed.any():
        return below
    with w.only(designed):
        w.cite("41.3, 41.4")
        if torsion.is_from_compatibility(s):
            return torsion.where_designed(designed, _from_compatibility(w), below)
        if not torsion.require_closed_ties(s, "26.5.1.7", w):
            return torsion.where_designed(designed, Symbol("", np.nan), below)
        utilisations = _struts_and_ties(s, parts, ways, delta, w)
        U = w.let("", "Utilisation in torsion", "U_t", greatest(*utilisations, _equivalent_moments(s, parts, w)))
    return torsion.where_designed(designed, U, below)


def needs_steel(s: Subject) -> bool:
    """Whether any case's torque is designed for."""
    Tu, w = torsion.torque(s, "T_u"), Workings(len(s.loads))
    if not (Tu.value.any() and torsion.tubes_in(s) and has_a_web(s)) or torsion.is_from_compatibility(s):
        return False
    return bool(_stresses(s, Tu, w)[-1].any())


def struts_and_ties_alone(s: Subject, w: Workings) -> list[Term]:
    """The utilisations of one case's struts and ties, without its bars; none if its torque is not designed for."""
    if not torsion.tubes_in(s):
        return []
    parts, ways, delta, _, designed = _stresses(s, torsion.torque(s, "T_u"), w)
    if not designed.any():
        return []
    if torsion.is_from_compatibility(s):
        _from_compatibility(w)
        return []
    return _struts_and_ties(s, parts, ways, delta, w) if torsion.require_closed_ties(s, "26.5.1.7", w) else []


def _in_any_shape(s: Subject, Tu: Symbol, w: Workings) -> Term:
    """The utilisation in torsion of a shape with no tube. Only a torque that is negligible can pass."""
    A, u = Symbol("A_g", s.section.geometry.area, AREA), Symbol("u", perimeter(s.section.geometry), LENGTH)
    stress = w.let("", "Torsional stress, after ACI 318", "τ_t", Tu * u / A**2, STRESS)
    used = w.let("", "Share of the least τ_c of Table 19", "r_t", stress / _LEAST_TABULATED)
    slight = w.test("", "Our own threshold", used <= 5 * _NEGLIGIBLE, "negligible", "not negligible")
    w.find(NOT_CHECKED, "41", "Torsion is not checked: no closed ties can follow this shape", ~slight)
    return Symbol("U_t", np.where(slight, used.value, np.nan))


def _stresses(s: Subject, Tu: Symbol, w: Workings) -> tuple[list[TubeShare], list[ISShearShare], Symbol, Symbol, Array]:
    """41.3.1 and 41.3.2. The last two are the utilisation with no steel for torsion, and the cases that need some."""
    is_rectangle = s.ties.cage.takes_legs
    parts, stresses = [], []
    for part in torsion.each_tube(s, Tu, w):
        parts.append(part)
        stresses += [] if is_rectangle else [_tube_stress(part, w)]
    ways = []
    for along, Vu in each_direction(s, "V_u", w):
        web = web_of(s, along, w)
        with w.only(Vu.value > 0):
            of_shear = w.let("40.1", "Shear stress", marked("τ_v", along), Vu / (web.bw * web.d), STRESS)
        stress = 1.6 * Tu / (web.bw**2 * web.d) if is_rectangle else greatest(*stresses)
        of_torque = w.let("41.3.1", "The torque's part of τ_ve", marked("τ_t", along), stress, STRESS)
        ways.append(
            ISShearShare(along, Vu, web, of_shear, of_torque, shear.concrete_stress(s, web, w, marked("τ_c", along)))
        )
    w.heading("Torsion with shear")
    alone = w.let("", "The torque's share of τ_c", "r_t", greatest(*(each.of_torque / each.tau_c for each in ways)))
    slight = w.test("", "Our own threshold", alone <= _NEGLIGIBLE, "negligible", "not negligible") | (Tu.value == 0)
    with w.only(~slight):
        delta = shear.axial_factor(s, w)
        with w.only(delta.value > 0):
            of_shear = w.let("", "The shear's share, both ways", "r_v", resultant([e.of_shear / e.tau_c for e in ways]))
            with_shear = w.let("41.3.2", "Together. Only the shear gains from δ", "r_tv", alone + of_shear / delta)
            holds = w.test("41.3.2", "", with_shear <= 1, "no more steel", "design for it")
    return parts, ways, delta, Symbol("U_t", np.where(slight, alone.value, with_shear.value)), ~slight & ~holds


def _tube_stress(part: TubeShare, w: Workings) -> Symbol:
    tube, name, sides = part.tube, f"τ_tube{part.mark}", torsion.outside_sides(part)
    if part.mark:
        d = w.state(
            "",
            "Its depth to the farthest bars",
            f"d_limb{part.mark}",
            (tube.outside.sides[1] + tube.bars.sides[1]) / 2,
            LENGTH,
        )
        return w.let("41.3.1", "Its torque's part of τ_ve", name, 1.6 * part.T / (sides[0] ** 2 * d), STRESS)
    A, u = part.measure(tube.outside, [*sides], "the outside", ("A_outer", "u_outer"), w)
    thickness = least(A / u, Symbol("t_wall", tube.wall, LENGTH)) if tube.wall else A / u
    t = w.let("", "No rule for this shape, so we take a tube with a wall of", "t_ef", thickness, LENGTH)
    Ak = part.measure(tube.inset(float(t) / 2), [side - t for side in sides], "its centre line", ("A_k", "u_k"), w)[0]
    return w.let("", "Its stress", name, part.T / (2 * Ak * t), STRESS)


def _from_compatibility(w: Workings) -> Term:
    """41.1."""
    text = (
        "The torque is not designed for, as Torsion from is compatibility. The frame must stand with no torsional "
        "stiffness in this column"
    )
    w.remark("41.1", f"{text}.")
    w.stipulate("torque redistributed", "41.1", text)
    return Constant(0)


def _struts_and_ties(
    s: Subject, parts: Sequence[TubeShare], ways: Sequence[ISShearShare], delta: Symbol, w: Workings
) -> list[Term]:
    """41.3.1, 41.4.3 and 26.5.1.7. The torque falls on the outer legs, and the shear on them all."""
    assert s.section.tie is not None
    stress = resultant([each.of_shear for each in ways]) + greatest(*(each.of_torque for each in ways))
    tau_ve = w.let("41.3.1", "Equivalent shear stress", "τ_ve", stress, STRESS)
    struts = w.let("41.3.1", "Struts", "U_strut", tau_ve / shear.greatest_stress(s, w))
    w.find(FAIL, "41.3.1", "The section is too small for the torsion and shear, whatever its ties", (struts > 1).holds)
    fyd, spacing = w.let("40.4", "The ties' design strength", "f_yd,t", 0.87 * shear.tie_strength(s), STRESS), s.ties.s
    shares = []
    for part in parts:
        sides = part.stated_sides(part.tube.bars, "Between the corner bars", ("b_1", "d_1", ""), w)
        within = (
            sides[0] * sides[1]
            if sides
            else w.state("", "Area within the bars' centres", "A_1", part.tube.bars.area, AREA)
        )
        needed = part.T * spacing / (2 * within * fyd * Symbol("A_tie", s.section.tie.area, AREA))
        shares.append(w.let("41.4.3", "The torque's share of an outer leg", f"r_leg{part.mark}", needed))
    of_shear, whole = [], []
    for each in ways:
        w.heading("Ties" + ("" if each.along is None else f", for M_{'yx'[each.along]}"))
        web, rate = each.web, each.web.Asw * fyd / spacing
        rate = web.efficiency * rate if web.efficiency else rate
        with w.only(each.Vu.value > 0):
            d1 = w.state("", "Between the outer layers of bars", "d_layers", _between_the_layers(s, each), LENGTH)
            text = "The shear's share of each leg. By our reading, all the legs take it"
            of_shear.append(w.let("41.4.3", text, marked("r_leg,V", each.along), each.Vu / (2.5 * d1 * rate)))
        stress = each.of_shear + each.of_torque
        in_tension = When(delta.value == 0, stress, "in tension, all of τ_ve")
        text, name = "For the ties", marked("τ_s", each.along)
        beyond = w.choose("41.4.3", text, name, in_tension, When(None, stress - each.tau_c), kind=STRESS)
        needed = greatest(beyond, Constant(0.4, "MPa", STRESS)) * web.bw / rate
        whole.append(w.let("41.4.3, 26.5.1.6", "All the legs", marked("U_leg", each.along), needed))
    w.heading("Ties, and their spacing")
    outer = w.let("41.4.3", "The outer leg", "U_tie", greatest(*shares) + resultant(of_shear))
    ties = greatest(outer, *whole)
    with w.only((ties > 1).holds & (struts <= 1).holds):
        helps = w.highest(greatest(*shares)) < 1
        along = tuple(
            n
            for each, U in zip(ways, whole, strict=True)
            if helps and (w.highest(each.Vu) > 0 or w.highest(U) > 1)
            for n in each.web.along
        )
        remedy = MoreTies(spacing=float(spacing) / w.highest(ties), along=along)
        w.find(FAIL, "41.4.3", "The ties are too light for the torsion and shear", remedy=remedy)
    x1 = w.state("", "The tie's short side", "x_1", min(part.tube.hoop.width for part in parts), LENGTH)
    u = w.state("", "Its length, which is 2(x_1 + y_1)", "u_tie", min(part.tube.hoop.length for part in parts), LENGTH)
    limit = least(x1, u / 8, mm(300))
    too_wide = "The ties are too far apart for torsion"
    w.require("26.5.1.7", "Centres", spacing <= limit, too_wide, MoreTies(spacing=float(limit)))
    return [struts, outer, *whole]


def _between_the_layers(s: Subject, way: ISShearShare) -> float:
    """d1: between the corner bars of a rectangle; otherwise d, less the bars' distance from the compressed face."""
    sides = torsion.tubes_in(s)[0].bars.sides
    if s.ties.cage.takes_legs and sides and way.along is not None:
        return sides[way.along]
    return float(way.web.d) - least_axis_distance(s.section.geometry)


def _equivalent_moment(s: Subject, parts: Sequence[TubeShare], about: int) -> Term:
    """41.4.2. In any shape, it is the tubes' pull along the column, T u/2A, times the depth over 1.7."""
    geometry = s.section.geometry
    sides = Symbol("b", geometry.width, LENGTH), Symbol("h", geometry.depth, LENGTH)
    if geometry.is_rectangle:
        return parts[0].T * (1 + sides[1 - about] / sides[about]) / 1.7
    pulls = []
    for part in parts:
        outside, mark = part.tube.outside, part.mark
        pulls.append(
            part.T
            * Symbol(f"u_outer{mark}", outside.length, LENGTH)
            / (2 * Symbol(f"A_outer{mark}", outside.area, AREA))
        )
    return total(pulls) * sides[1 - about] / 1.7


def _equivalent_moments(s: Subject, parts: Sequence[TubeShare], w: Workings) -> Symbol:
    """41.4.2, about each axis in turn."""
    found = s.assessment
    w.heading(torsion.AGAIN + "with the equivalent moments")
    w.remark("", "The clause is for a beam. By practice, its moment is added about each axis in turn.")
    added = [
        w.let("41.4.2", f"To add to M_{axis}", f"M_t{axis}", _equivalent_moment(s, parts, n), MOMENT).value
        for n, axis in enumerate(AXES)
    ]
    key = ("with equivalent moments", w.cases.tobytes())
    again = s.once(key, lambda: reassess(found, found.design, _with_each_added(s, added), w.cases))
    if s.verdict and w.cases.all():
        show_the_section(again, w)
        w.include(again.strength_workings)
    U = Symbol("U", again.utilisation)
    too_few = "The bars cannot carry the torsion with the axial force and bending"
    w.find(FAIL, "41.4.2", too_few, (U > 1).holds & np.isfinite(U.value), remedy=torsion.MoreBars(U.value))
    return U


def _with_each_added(s: Subject, added: Sequence[Array]) -> Iterator[Demand]:
    """41.4.2.1 also has it against the moment, which matters only if the section is not symmetrical."""
    senses = {"with": 1, "against": -1} if PrincipalAxes(s.section.geometry).signs_matter else {"with": 1}
    for demand in s.assessment.demands.sections:
        for n, axis in enumerate(AXES):
            for word, sense in senses.items():
                moments = demand.moments.astype(float)
                moments[n] += sense * np.where(moments[n] < 0, -1, 1) * added[n]
                yield Demand(f"{demand.place}, Mt {word} M{axis}", moments, demand.cases)
