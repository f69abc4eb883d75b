"""Strong columns and weak beams (4.4.2.3). The joint's check has the beams of a floor; the seismic check, the rest."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from calc.inputs.names import Verbatim
from calc.plain import AXES, ColumnData, Joint, LoadTable
from calc.units import AREA, LENGTH, MOMENT, STRESS
from codes.checking.beams import BeamSection
from codes.checking.planes import ENDS
from codes.checking.seismic.columns import joint_strength
from codes.checking.seismic.ends import END_NAMES, FOOT, HEAD, joints_at
from codes.checking.seismic.hinges import doubt_the_share
from codes.checking.subject import Subject
from codes.en1992.seismic import beam_fit
from codes.en1992.seismic.floor import BEAM_COVER, FrameJoint, beam_moment, frame_joints, weakest
from codes.en1992.seismic.frames import axial_range, is_dcm, naming_the_standard
from codes.en1992.seismic.hinges import ENHinges
from codes.formulas.expressions import Symbol, Term, greatest
from codes.formulas.messages import named_places
from codes.formulas.workings import FAIL, NOT_CHECKED, OURS, Workings

CLAUSE = "(4.29)"
RATIO = 1.3


def _is_the_roof(column: ColumnData, joints: Sequence[Joint]) -> bool:
    """4.4.2.3(6): whether these heads are at the top. A typed Joint share must agree, or say so if none is known."""
    share = column.inputs.joint_share
    if share and share[HEAD] < 1:
        return False
    return all(joint.beyond is None for joint in joints) if joints else share is not None


def _waive(w: Workings) -> None:
    w.remark("4.4.2.3(6)", "At the top of the building, the column may be weaker than its beams.")
    w.stipulate(
        "no column above", "4.4.2.3(6)", "It may be weaker than the beams at its head, so no column may stand above it"
    )


def _own_strength(h: ENHinges, w: Workings) -> Symbol:
    return h.moment(CLAUSE, "Least design moment in the range", "M_Rc,min", h.extreme(highest=False), w)


def check_without_a_floor(h: ENHinges, w: Workings) -> list[Term]:
    """For beams whose moments are typed or not known. If each column has 1.3 times its share, the joint has too."""
    column = h.s.column
    typed, utilisations, unknown = column.framing[h.about].beams, list[Term](), list[str]()
    for end, name in enumerate(END_NAMES):
        joints = joints_at(column, end)
        if end == HEAD and _is_the_roof(column, joints):
            _waive(w)
        elif typed and typed[end]:
            utilisations += _against_typed_beams(h, end, Symbol(f"ΣM_Rb,{ENDS[end]}", typed[end], MOMENT), w)
        elif not typed and (not joints or any(_has_unknown_beams(joint, end, h.about) for joint in joints)):
            unknown.append(name)
    if unknown:
        MRc = _own_strength(h, w)
        alone = w.let(CLAUSE, "The most that the beams may have, on this column alone", "ΣM_Rb,1", MRc / RATIO, MOMENT)
        paired = w.let(CLAUSE, "With a like column beyond the joint", "ΣM_Rb,2", 2 * MRc / RATIO, MOMENT)
        text = (
            f"Beams Mn {h.axis} is blank. For M{h.axis}, the design strengths of the beams at its "
            f"{' and at its '.join(unknown)} must total no more than {{}}, or {{}} with a like column beyond"
        )
        w.stipulate("limit on the beams", CLAUSE, text, alone, paired)
    return utilisations


def _has_unknown_beams(joint: Joint, end: int, about: int) -> bool:
    return joint.floor.beams[about] is None and not (end == FOOT and joint.beyond is None)


def _against_typed_beams(h: ENHinges, end: int, beams: Symbol, w: Workings) -> list[Term]:
    MRc = _own_strength(h, w)
    doubt_the_share(h.s, end, w)
    name, where = END_NAMES[end], f"for M{h.axis} at its {END_NAMES[end]}"
    U = w.let(CLAUSE, f"Strong column, at the {name}", f"U_sc,{ENDS[end]}", RATIO * h.share(end) * beams / MRc)
    if h.s.column.inputs.joint_share is None and 1 < float(U) <= 2:
        asked = f"The beams {where} ask {float(U):.2f} times the strength of this column alone"
        w.find(NOT_CHECKED, CLAUSE, f"{asked}. Give Joint share")
        return []
    w.find(FAIL, CLAUSE, f"The column is weaker than the beams allow, {where}", (U > 1).holds)
    return [U]


def is_asked(column: ColumnData, loads: LoadTable) -> bool:
    return is_dcm(column) and any(joint.floor.has_beams for joint in (*column.feet, *column.heads))


def check_at_the_floors(s: Subject, w: Workings) -> Term | None:
    """Checks each joint whose beams are on the Joints sheet, with the real column beyond it."""
    w.remark(
        "", "The clauses here are those of EN 1998-1:2004, whose text was not seen. DCM joints need no shear check."
    )
    joints = [each for end in (HEAD, FOOT) for about in range(2) for each in frame_joints(s, end, about) if each.beams]
    names = _write_the_beams(joints, w)
    utilisations = list[Term]()
    for each in joints:
        axis, places = AXES[each.about], named_places(each.joint.places)
        w.heading(Verbatim(f"{END_NAMES[each.end].capitalize()} of {places}, for M{axis}"), f"{ENDS[each.end]}.{axis}")
        with w.at(each.joint.places), naming_the_standard(w):
            utilisations += _at_one_joint(each, names, w)
            beam_fit.check(each, w)
    with naming_the_standard(w):
        beam_fit.limit_the_bars(joints, w)
    return greatest(*utilisations) if utilisations else None


def _write_the_beams(joints: Sequence[FrameJoint], w: Workings) -> dict[BeamSection, str]:
    """Returns the name by which the sheet knows each."""
    w.heading("The beams at the joints")
    w.state(OURS, "Cover to the beams' bars, which are in one layer", "c_beam", BEAM_COVER, LENGTH)
    w.remark(
        "",
        "Their design moments are by strain compatibility, with both layers. A sagging beam is b_f wide: b_w and a "
        "quarter of its span, or of 16 h if that is blank; b_w alone if Slab bars is 0. A_top includes the slab's "
        "bars. A layer that is not given has the least steel of (5.12).",
    )
    solved = {beam: each.p for each in joints if math.isfinite(float(each.beams_strength)) for beam in each.sections}
    names = {beam: f"Beam {number}" for number, beam in enumerate(solved, start=1)}
    for beam, p in solved.items():
        sizes = {"b_w": beam.width, "h": beam.depth, "b_f": beam.flange}
        sizes |= {"d_top": beam.depth - beam.top_inset, "d_bot": beam.depth - beam.bottom_inset}
        steel = Symbol("A_top", beam.top, AREA), Symbol("A_bot", beam.bottom, AREA)
        grades = Symbol("f_ck", beam.fc, STRESS), Symbol("f_yk", beam.fy, STRESS)
        w.state_all("", names[beam], *(Symbol(n, size, LENGTH) for n, size in sizes.items()), *steel, *grades)
        w.state_all("", "", beam_moment(p, beam, True), beam_moment(p, beam, False))
    return names


def _at_one_joint(joint: FrameJoint, names: Mapping[BeamSection, str], w: Workings) -> list[Term]:
    where = f"for M{AXES[joint.about]} at its {END_NAMES[joint.end]}"
    if not np.isfinite(float(joint.beams_strength)):
        w.find(NOT_CHECKED, CLAUSE, f"The beams {where} have no strength that can be worked. Check their sizes")
        return []
    first, *others = (names[beam] for beam in joint.sections)
    which = (
        f"{first} alone"
        if not others
        else f"{first} on both faces"
        if others == [first]
        else f"{first} and {others[0]}"
    )
    text = f"{which}, in the stronger sense" + ("" if joint.has_bars else ", with the least steel")
    beams = w.let(CLAUSE, text, "ΣM_Rb", joint.beams_strength, MOMENT)
    _state_the_grades(joint, w)
    if joint.end == HEAD and _is_the_roof(joint.s.column, [joint.joint]):
        _waive(w)
        return []
    if joint.is_open:
        return []
    columns = _columns_strength(joint, w)
    U = w.let(CLAUSE, "Strong column", "U_sc", RATIO * beams / columns)
    if (U > 1).holds and (why := joint.why_not_counted) and not joint.typed_share:
        text = f"Alone it is too weak for the beams {where}, and the column beyond is not counted, as {why}"
        w.find(NOT_CHECKED, CLAUSE, text)
        return []
    which = "the beams" if joint.has_bars else "beams with the least steel"
    w.find(FAIL, CLAUSE, f"The columns have less than 1.3 times the strength of {which}, {where}", (U > 1).holds)
    if not joint.has_all_its_steel and not (U > 1).holds:
        most = w.let(CLAUSE, "The most that the beams may have", "ΣM_Rb,max", columns / RATIO, MOMENT)
        text = f"With the slab's bars, the design strengths of the beams {where} must total no more than {{}}"
        w.stipulate("limit on the beams", CLAUSE, text, most)
    return [U] if joint.has_bars else []


def _state_the_grades(joint: FrameJoint, w: Workings) -> None:
    text = "No grade is given for the beams' bars. They must be no stronger than {}"
    is_assumed = joint.has_bars and joint.joint.floor.fy is None
    w.stipulate("grade of the beams' bars", "", text, Symbol("", joint.sections[0].fy, STRESS), cases=is_assumed)


def _columns_strength(joint: FrameJoint, w: Workings) -> Symbol:
    """ΣMRc, with each column at the axial force of its seismic cases that gives the least."""
    own = _own_strength(ENHinges(joint.s, joint.about), w)
    by_share = None
    if joint.typed_share:
        doubt_the_share(joint.s, joint.end, w)
        by_share = own / Symbol(f"share_{ENDS[joint.end]}", joint.typed_share)
    return joint_strength(CLAUSE, ("M_Rc", "N"), joint.end, own, by_share, joint.strength_beyond, w)


def shares(s: Subject, foot: Joint) -> tuple[list[float], list[float]] | None:
    """MRc of the column below and of this one, over what the two must have, for Mx and My. Infinite if not asked."""
    below, own, loads = [math.inf] * 2, [math.inf] * 2, axial_range(s)
    for about in range(2):
        joint = FrameJoint(s, foot, FOOT, about)
        if is_dcm(s.column) and joint.beams and (beyond := joint.strength_beyond) and float(joint.beams_strength) > 0:
            needed = RATIO * float(joint.beams_strength)
            strength = weakest(joint.p, s.section, (float(loads.least), float(loads.greatest)), about)
            below[about], own[about] = beyond.moment / needed, strength.moment / needed
    return (below, own) if min(own) < math.inf else None
