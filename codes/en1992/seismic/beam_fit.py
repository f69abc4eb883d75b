"""What a DCM column's size allows its beams: their width (5.4.1.2.1), and the size of their bars (5.6.2.2)."""

from collections.abc import Sequence

from calc.plain import AXES
from calc.units import AREA, LENGTH, STRESS
from codes.checking.check import TOO_SMALL_A_JOINT
from codes.checking.seismic.ends import HEAD
from codes.en1992.seismic.floor import FrameJoint, mean_tensile_strength
from codes.en1992.seismic.frames import axial_range
from codes.en1992.strength import design_strengths
from codes.formulas.expressions import Inequality, Symbol, Term, greatest, least, sqrt
from codes.formulas.workings import FAIL, OURS, PASS, ValuesOnly, Workings

_BOND = "5.6.2.2"
_PUSHED_THROUGH = 1.5  # 1 + 0.75 kD ρ′/ρmax at its most, with kD = 2/3


def check(joint: FrameJoint, w: Workings) -> None:
    """A joint has the section of the column under it, so only a head can fail."""
    if joint.end == HEAD:
        _width(joint, w)
    largest = safe = _largest_allowed(joint, w)
    bar, passes_through = Symbol("d_bL", _largest_bar(joint), LENGTH), len(joint.beams) > 1
    if passes_through:
        text = "The same through the joint, with ρ′ = ρ_max"
        safe = w.let(_BOND, text, "d_bL,safe", largest / _PUSHED_THROUGH, LENGTH)
    if not float(bar):
        return
    if passes_through and joint.end == HEAD:
        text = f"The beams' bars for M{AXES[joint.about]} would slip in the joint. Use smaller ones, or a larger column"
        _require(w, _BOND, "The beams' largest bar", bar <= largest, text)
    w.test(_BOND, "Bond alone is enough for the beams' bars", bar <= safe, "yes", "see the condition")


def limit_the_bars(joints: Sequence[FrameJoint], w: Workings) -> None:
    """One condition for the joints whose bond is not settled: ρ′/ρmax and an end's anchorage are the beams' own."""
    sizes = []
    for joint in joints:
        safe = float(_largest_allowed(joint, ValuesOnly())) / (_PUSHED_THROUGH if len(joint.beams) > 1 else 1)
        if not (joint.has_bars and joint.joint.floor.fc and _largest_bar(joint) <= safe):
            sizes.append((safe, joint.sections[0].fc))
    if sizes:
        text = "Beams' bars above {} need a check of bond in its joints. All do, if the floor is weaker than {}"
        size, fc = Symbol("", int(min(sizes)[0]), LENGTH), Symbol("", max(fc for _, fc in sizes), STRESS)
        w.stipulate("beams' bars in the joint", _BOND, text, size, fc)


def _require(w: Workings, clause: str, text: str, rule: Inequality, otherwise: str) -> None:
    """Only a larger section mends it, which `design` must know."""
    w.find(FAIL, clause, otherwise, ~w.test(clause, text, rule, PASS, FAIL), kind=TOO_SMALL_A_JOINT)


def _largest_bar(joint: FrameJoint) -> float:
    return max((bar.diameter for beam in joint.beams for bar in (*beam.top, *beam.bottom)), default=0.0)


def _sides(joint: FrameJoint) -> tuple[float, float]:
    """The column's size along the beams, and across them."""
    geometry = joint.s.section.geometry
    return (geometry.width, geometry.depth) if joint.about else (geometry.depth, geometry.width)


def _width(joint: FrameJoint, w: Workings) -> None:
    """5.4.1.2.1(3). The limit on the offset is recalled from (2), and not confirmed."""
    bc, axis = Symbol("b_c", _sides(joint)[1], LENGTH), AXES[joint.about]
    for width, depth in dict.fromkeys((beam.width, beam.depth) for beam in joint.beams):
        fits = Symbol("b_w", width, LENGTH) <= least(bc + Symbol("h_w", depth, LENGTH), 2 * bc)
        _require(w, "5.4.1.2.1(3)", "The beam's width", fits, f"A beam for M{axis} is too wide for the column")
    text = f"A beam for M{axis} is {{}} or more off the column's axis. Check that it can pass on its moment"
    is_off = any(abs(beam.offset) >= float(bc) / 4 for beam in joint.beams)
    w.stipulate("beam off the axis", OURS, text, Symbol("", float(bc) / 4, LENGTH), cases=is_off)


def _largest_allowed(joint: FrameJoint, w: Workings) -> Term:
    """5.6.2.2(2), with γRd = 1 and no bars in compression. We take a circle as the square of its area."""
    s, beam = joint.s, joint.sections[0]
    Ac, fcd = Symbol("A_c", s.section.geometry.area, AREA), design_strengths(joint.p, s.section, ValuesOnly())[0]
    hc = sqrt(Ac) if s.section.geometry.is_round else Symbol("h_c", _sides(joint)[0], LENGTH)
    fctm = Symbol("f_ctm", mean_tensile_strength(joint.p, beam.fc), STRESS)
    fyd = Symbol("f_yd", beam.fy / joint.p.gamma_s, STRESS)
    clamping = greatest(1 + 0.8 * axial_range(s).least / (Ac * fcd), 0)
    return w.let(_BOND, "The largest bar that bond anchors", "d_bL,max", 7.5 * fctm / fyd * clamping * hc, LENGTH)
