"""The capacity shear of a DCM column (5.4.2.3), with its resistance to EN 1992-1-1."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np

from calc.units import FORCE, MOMENT
from codes.checking.planes import ENDS
from codes.checking.seismic.ends import FOOT
from codes.checking.seismic.hinges import HINGE_NAMES
from codes.checking.subject import Subject
from codes.en1992 import shear, torsion
from codes.en1992.seismic.floor import FrameJoint, frame_joints
from codes.en1992.seismic.frames import axial_range, why_at_the_base
from codes.en1992.seismic.hinges import ENHinges
from codes.formulas.expressions import Symbol, Term, greatest, least
from codes.formulas.workings import FAIL, NOT_CHECKED, Workings

CLAUSE = "5.4.2.3"
_OVERSTRENGTH = Symbol("γ_Rd", 1.1)


def check(h: ENHinges, w: Workings) -> list[Term]:
    MRc = h.peaks(CLAUSE, "Greatest design moment in the range", "M_Rc", 1.0, w)
    bottom, top = (_end_moment(h, end, MRc[end], limited, w) for end, limited in enumerate(h.limited_ends(w)))
    VEd = w.let(CLAUSE, "Design shear", "V_Ed", greatest((bottom + top) / h.lu, h.analysed_shear(w)), FORCE)
    w.remark("", "The resistance is that of EN 1992-1-1, at the worse end of the range, with the links at s.")
    return [_resistance(h, VEd, w), *_with_torsion(h, VEd, w)]


def _end_moment(h: ENHinges, end: int, MRc: Symbol, is_limited: bool, w: Workings) -> Symbol:
    """(5.9). Where the beams are both typed and on the Joints sheet, the greater moment holds."""
    ratios = _ratios(h, end, MRc) if is_limited else []
    text, name = f"At the {HINGE_NAMES[end]}", f"M_d,{ENDS[end]}"
    if not ratios:
        return w.let("(5.9)", f"{text}, with no limit from beams", name, _OVERSTRENGTH * MRc, MOMENT)
    if any(each.has_bars for each in frame_joints(h.s, end, h.about)):
        text += ", with the floor's strengths as under Joints"
    return w.let("(5.9)", text, name, _OVERSTRENGTH * MRc * least(1, max(ratios, key=float)), MOMENT)


def _ratios(h: ENHinges, end: int, MRc: Symbol) -> list[Term]:
    """ΣMRb/ΣMRc in each way that it is known; none if the beams of some joint at that end set no limit.

    At the base, whatever is below holds the foot until it hinges, however weak the beams there.
    """
    joints, typed = frame_joints(h.s, end, h.about), h.s.column.framing[h.about].beams
    has_none_beyond = any(each.joint.beyond is None for each in joints)
    if (end == FOOT and why_at_the_base(h.s.column)) or float(MRc) <= 0:
        return []
    ratios = [_of_a_floor(each, MRc) for each in joints if each.has_bars]
    if typed and typed[end]:
        beams = Symbol(f"ΣM_Rb,{ENDS[end]}", typed[end], MOMENT)
        ratios.append(beams / MRc if has_none_beyond else h.share(end) * beams / MRc)
    elif typed or not all(each.has_all_its_steel for each in joints):
        return []
    return ratios if np.isfinite([float(each) for each in ratios]).all() else []


def _of_a_floor(joint: FrameJoint, MRc: Symbol) -> Term:
    """The column beyond is at its weakest, which leaves the most to this one."""
    beams = Symbol(f"ΣM_Rb,{ENDS[joint.end]},floor", float(joint.beams_strength), MOMENT)
    if joint.is_open:
        return beams / (2 * MRc)
    beyond = joint.strength_beyond
    return beams / (MRc + Symbol("M_Rc,beyond", beyond.moment, MOMENT)) if beyond else beams / MRc


def _resistance(h: ENHinges, VEd: Symbol, w: Workings) -> Term:
    """One case stands for the range: its least force gives σcp, and its greatest αcw."""
    loads = axial_range(h.s)
    first = h.s.loads.take(np.flatnonzero(h.s.loads.seismic_cases)[:1])
    case = replace(first, P=np.array([float(loads.greatest)]), other_P=np.array([float(loads.least)]))
    s = replace(h.s, loads=case, trial_ties=h.s.ties, kept={})
    before = len(w.findings)
    U = shear.one_way(s, shear.materials(s, w), h.along, Symbol(VEd.name, np.array([float(VEd)]), FORCE), w)
    w.findings[before:] = [
        replace(each, text=f"Under the capacity shear for M{h.axis}: {each.text[0].lower()}{each.text[1:]}")
        for each in w.findings[before:]
    ]
    return U


def _with_torsion(h: ENHinges, VEd: Symbol, w: Workings) -> list[Term]:
    """The check of torsion, made again for each seismic case with the capacity shear in place of its own."""
    cases = h.s.loads.seismic_cases & (np.nan_to_num(h.s.loads.torque) != 0)
    if not cases.any():
        return []
    found = Workings(len(cases))
    with found.only(cases):
        U = np.broadcast_to(torsion.check(_under(h, VEd), found).value, cases.shape)[cases].max()
    w.conditions += found.conditions
    for each in (each for each in found.findings if each.level in (FAIL, NOT_CHECKED)):
        text = f"With the capacity shear for M{h.axis}: {each.text[0].lower()}{each.text[1:]}"
        w.findings.append(replace(each, text=text, cases=w.cases))
    return [w.state("", "Torsion of the seismic cases with that shear, worked as under Torsion", "U_t,E", U)]


def _under(h: ENHinges, VEd: Symbol) -> Subject:
    shears = h.s.loads.shears.copy()
    shears[1 - h.about] = float(VEd)
    kept: dict[Hashable, Any] = h.s.once(("under the capacity shear", h.about), dict)
    kept["assessment"] = h.s.assessment
    return replace(h.s, loads=replace(h.s.loads, shears=shears), trial_ties=h.s.ties, kept=kept)
